use std::ffi::{CStr, CString, c_char};
use std::ptr;

use polarsoft::prelude::*;

use crate::code::{Code, polarsoft_code_new};
use crate::decoder::{Decoder, polarsoft_decode, polarsoft_decode_int8, polarsoft_decoder_new, polarsoft_output_size};
use crate::field::Field;
use crate::outputs::Output;
use crate::status::{Status, polarsoft_last_error};

/// Every family of codes and every decoder, as pairs of descriptions.
pub fn setups() -> Vec<(String, String)> {
    let code = |n: usize, k: usize, rest: &str| format!(r#"{{"codeword_len": {n}, "message_len": {k}{rest}}}"#);
    let family = |kind: &str, n, k| code(n, k, &format!(r#", "kind": "{kind}""#));
    let with_crc = code(32, 10, r#", "crc": "6""#);
    let kinds = DecoderKind::ALL.iter().map(|kind| (code(32, 26, ""), format!(r#"{{"kind": "{kind}"}}"#)));
    let others = [
        (code(2048, 1000, r#", "dynamic_frozen": "3""#), "{}"),
        (code(64, 20, r#", "systematic": true, "bit_reversed": true"#), r#"{"math": "hwf"}"#),
        (code(128, 64, ""), r#"{"list_size": 100}"#),
        (code(128, 64, ""), r#"{"kind": "sc", "math": "min-sum"}"#),
        (code(128, 64, ""), r#"{"math": "fixed"}"#),
        (code(128, 64, ""), r#"{"kind": "sc", "math": "int8:2"}"#),
        (code(32, 16, ""), r#"{"simd": "scalar"}"#),
        (with_crc.clone(), r#"{"list_size": 8, "first_list_size": 1}"#),
        (with_crc, r#"{"kind": "fscl", "list_size": 8, "first_list_size": 4}"#),
        (code(50, 20, ""), "{}"),
        (family("pac", 64, 32), r#"{"list_size": "auto", "max_list_size": 64}"#),
        (family("bch", 31, 21), r#"{"kind": "osd"}"#),
        (family("pac", 32, 16), "{}"),
        (family("ebch", 32, 21), r#"{"kind": "tree-fscl"}"#),
        (family("product", 64, 16), r#"{"outer_iterations": 3}"#),
        (family("gldpc", 256, 130), r#"{"outer_iterations": 2}"#),
        (family("nr-uci", 20, 5), "{}"),
        (family("nr-uci", 54, 12), r#"{"list_size": 8, "first_list_size": 2}"#),
        (family("nr-uci", 1089, 361), "{}"),
        (family("nr-bch", 108, 32), r#"{"kind": "scan"}"#),
        (family("nr-ldpc", 100, 40), r#"{"iterations": 5}"#),
        (code(108, 9, r#", "kind": "nr-dci", "rntis": "any", "scrambling_id": 7"#), "{}"),
        (code(108, 39, r#", "kind": "nr-dci", "rntis": "5,9,700""#), "{}"),
        (r#"{"kind": "nr-pbch", "lmax": 64, "ssb_index": 43, "sfn": 5, "half_frame": 1, "k_ssb": 2}"#.into(), "{}"),
        (r#"{"kind": "linear", "parity_check": "1010101 0110011 0001111"}"#.into(), "{}"),
    ];
    kinds.chain(others.map(|(code, decoder)| (code, decoder.into()))).collect()
}

pub fn text(text: *const c_char) -> String {
    // SAFETY: the interface gives only strings.
    unsafe { CStr::from_ptr(text) }.to_str().unwrap().into()
}

pub fn last_error() -> String {
    text(polarsoft_last_error())
}

pub fn made<T>(json: &str, make: impl FnOnce(*const c_char, Option<&mut *mut T>) -> Status) -> Box<T> {
    let (json, mut handle) = (CString::new(json).unwrap(), ptr::null_mut());
    assert_eq!(make(json.as_ptr(), Some(&mut handle)), Status::OK, "{json:?}: {}", last_error());
    // SAFETY: a handle is a box.
    unsafe { Box::from_raw(handle) }
}

pub fn code(json: &str) -> Box<Code> {
    // SAFETY: `made` gives a string.
    made(json, |json, place| unsafe { polarsoft_code_new(json, place) })
}

pub fn decoder(code: &Code, json: &str) -> Box<Decoder> {
    // SAFETY: `made` gives a string.
    made(json, |json, place| unsafe { polarsoft_decoder_new(Some(code), json, place) })
}

/// The true LLRs of random frames.
pub fn noisy(code: &Code, frames: usize, ebn0_db: f64) -> Vec<f32> {
    let (code, channel, mut random) = (&code.built, Channel::awgn(Modulation::Bpsk), Random::new(7));
    let mut messages = vec![0; frames * code.message_len()];
    random.fill_bits(&mut messages);
    let variance = channel.noise_variance(ebn0_db, code.message_len() as f64 / code.codeword_len() as f64);
    channel.llrs(&code.encode(&messages).unwrap(), variance, &mut random).unwrap()
}

pub fn quantise(llrs: &[f32], scale: f32) -> Vec<i8> {
    llrs.iter().map(|llr| (llr / scale).round() as i8).collect()
}

pub fn fields_of(decoder: &Decoder) -> Vec<Field> {
    Field::ALL.into_iter().filter(|&field| polarsoft_output_size(Some(decoder), field as i32) > 0).collect()
}

/// Arrays for some outputs of so many frames.
pub struct Call<'a> {
    decoder: &'a Decoder,
    outputs: Vec<Output>,
    arrays: Vec<Vec<u64>>,
}

impl<'a> Call<'a> {
    pub fn new(decoder: &'a Decoder, fields: &[Field], frames: usize) -> Self {
        let output = |&field: &Field| {
            let size = frames * polarsoft_output_size(Some(decoder), field as i32);
            let mut array = vec![u64::MAX; size.div_ceil(8)];
            (Output { field: field as i32, values: array.as_mut_ptr().cast(), size }, array)
        };
        let (outputs, arrays) = fields.iter().map(output).unzip();
        Self { decoder, outputs, arrays }
    }

    pub fn decode(&mut self, llrs: &[f32]) -> Status {
        let Self { decoder, outputs, .. } = self;
        // SAFETY: the outputs lead to `self.arrays`.
        unsafe { polarsoft_decode(Some(decoder), llrs.as_ptr(), llrs.len(), outputs.as_ptr(), outputs.len()) }
    }

    pub fn decode_int8(&mut self, llrs: &[i8], scale: f32) -> Status {
        let Self { decoder, outputs, .. } = self;
        // SAFETY: the outputs lead to `self.arrays`.
        unsafe {
            polarsoft_decode_int8(Some(decoder), llrs.as_ptr(), llrs.len(), scale, outputs.as_ptr(), outputs.len())
        }
    }

    pub fn bytes(&self, output: usize) -> &[u8] {
        &bytemuck::cast_slice(&self.arrays[output])[..self.outputs[output].size]
    }
}
