//! Times calls into the shared library beside the same calls in Rust, in turns and by the thread's CPU time.
//!
//! ```sh
//! cargo xtask dist && cargo run --release -p polarsoft-c --example c_overhead target/dist/lib/libpolarsoft.so
//! ```

#![allow(unsafe_code)]

use std::ffi::{CString, c_char, c_void};
use std::ptr::null_mut;

use anyhow::{Context, Result, ensure};
use cpu_time::ThreadTime;
use libloading::Library;
use polarsoft::prelude::*;
use polarsoft::{Arrays, Outputs};

const N: usize = 1024;
const K: usize = 512;
const FRAMES: usize = 512;
const ROUNDS: usize = 101;

/// The numbers of POLARSOFT_MESSAGE and POLARSOFT_APP.
const FIELDS: [i32; 2] = [1, 3];

type Handle = *mut c_void;
type NewCode = unsafe extern "C" fn(*const c_char, &mut Handle) -> i32;
type NewDecoder = unsafe extern "C" fn(Handle, *const c_char, &mut Handle) -> i32;
type Decode = unsafe extern "C" fn(Handle, *const f32, usize, *const Output, usize) -> i32;

#[repr(C)]
struct Output(i32, *mut c_void, usize);

/// Decodes LLRs into messages and APP LLRs, and says whether that went well.
type Call<'a> = Box<dyn FnMut(&[f32], &mut [u8], &mut [f32]) -> bool + 'a>;

fn in_rust(code: &CodeSpec, decoder: &DecoderSpec) -> Result<Call<'static>> {
    let (mut decoder, mut rest) = (decoder.build(&code.build()?)?, Batch::wanting(Outputs::NONE));
    Ok(Box::new(move |llrs, messages, app| {
        decoder.decode_to(llrs, Arrays::new().messages(messages).app(app), &mut rest).is_ok()
    }))
}

fn through_c<'a>(library: &'a Library, code: &CodeSpec, decoder: &DecoderSpec) -> Result<Call<'a>> {
    let code_json = CString::new(serde_json::to_string(code)?)?;
    let decoder_json = CString::new(serde_json::to_string(decoder)?)?;
    let (mut code, mut decoder) = (null_mut(), null_mut());
    // SAFETY: the functions have these types in the header.
    let decode = unsafe {
        ensure!(library.get::<NewCode>(b"polarsoft_code_new")?(code_json.as_ptr(), &mut code) == 0);
        ensure!(library.get::<NewDecoder>(b"polarsoft_decoder_new")?(code, decoder_json.as_ptr(), &mut decoder) == 0);
        library.get::<Decode>(b"polarsoft_decode")?
    };
    Ok(Box::new(move |llrs, messages, app| {
        let outputs = [
            Output(FIELDS[0], messages.as_mut_ptr().cast(), size_of_val(messages)),
            Output(FIELDS[1], app.as_mut_ptr().cast(), size_of_val(app)),
        ];
        // SAFETY: the arrays have these lengths.
        unsafe { decode(decoder, llrs.as_ptr(), llrs.len(), outputs.as_ptr(), outputs.len()) == 0 }
    }))
}

/// The best microseconds per frame of each, and the median ratio of the second's time to the first's in one round.
fn race(mut calls: [Call<'_>; 2], llrs: &[f32], per_call: usize) -> Result<([f64; 2], f64)> {
    let (mut messages, mut app) = (vec![0; per_call * K], vec![0.0; per_call * N]);
    let (mut best, mut ratios) = ([f64::INFINITY; 2], Vec::new());
    for round in 0..ROUNDS {
        let mut times = [0.0; 2];
        for side in [round % 2, 1 - round % 2] {
            let start = ThreadTime::now();
            ensure!(llrs.chunks(per_call * N).all(|llrs| calls[side](llrs, &mut messages, &mut app)));
            times[side] = 1e6 * start.elapsed().as_secs_f64() / FRAMES as f64;
            best[side] = best[side].min(times[side]);
        }
        ratios.push(times[1] / times[0]);
    }
    ratios.sort_by(f64::total_cmp);
    Ok((best, ratios[ROUNDS / 2]))
}

fn main() -> Result<()> {
    let path = std::env::args_os().nth(1).context("give the path of the shared library")?;
    // SAFETY: loading polarsoft runs none of its code.
    let library = unsafe { Library::new(path) }?;

    let (code, channel, mut random) = (CodeSpec::new(N, K), Channel::awgn(Modulation::Bpsk), Random::new(0));
    let mut messages = vec![0; FRAMES * K];
    random.fill_bits(&mut messages);
    let llrs = channel.llrs(&code.build()?.encode(&messages)?, channel.noise_variance(2.5, 0.5), &mut random)?;

    println!("({N},{K}) at 2.5 dB, exact SO-FSCL to messages and APP LLRs, in µs per frame\n");
    println!("| L | frames a call | Rust | C | median ratio |\n|--:|--:|--:|--:|--:|");
    for (list_size, per_call) in [1, 4, 8].into_iter().flat_map(|list_size| [(list_size, 1), (list_size, FRAMES)]) {
        let decoder = DecoderSpec::default().list_size(list_size);
        let calls = [in_rust(&code, &decoder)?, through_c(&library, &code, &decoder)?];
        let ([rust, c], ratio) = race(calls, &llrs, per_call)?;
        println!("| {list_size} | {per_call} | {rust:.2} | {c:.2} | {ratio:.3} |");
    }
    Ok(())
}
