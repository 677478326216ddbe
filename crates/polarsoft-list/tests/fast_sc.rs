//! L = 1 has kernels of its own, which must give what the other engines give.

use std::borrow::Borrow;

use polarsoft_code::{Construction, DynamicFrozen, PolarCode};
use polarsoft_core::{Arrays, Batch, Decoded, Decoder, Encoder, Error, Math, Parallel, Simd};
use polarsoft_list::{Fscl, Sc};

/// Numbers that are the same on every run, evenly spread over 0..1.
fn uniform(state: &mut u64) -> f32 {
    *state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
    (*state >> 40) as f32 / (1 << 24) as f32
}

fn codes() -> impl Iterator<Item = PolarCode> {
    let sizes = [2, 4, 8, 16, 32, 64, 256, 1024]
        .into_iter()
        .flat_map(|n| [1, n / 4 + 1, n / 2, n - n / 8 - 1, n].map(|k| (n, k)));
    let others = [
        PolarCode::builder(128, 50).crc("11".parse().unwrap()),
        PolarCode::builder(128, 70).crc("6".parse().unwrap()).systematic(true),
        PolarCode::builder(4096, 3000).construction(Construction::Beta),
        PolarCode::builder(16, 5).info_positions(&[0, 2, 7, 8, 14]),
    ];
    sizes.map(|(n, k)| PolarCode::builder(n, k)).chain(others).map(|builder| builder.build().unwrap())
}

type Outputs = (Vec<u8>, Vec<u8>, Option<bool>, Vec<(Vec<u8>, f64, Option<bool>)>);

fn outputs(frame: &Decoded<impl Borrow<Batch>>) -> Outputs {
    let list = Vec::from_iter(frame.list().map(|word| (word.codeword(), word.metric(), word.crc_ok())));
    (frame.message().to_vec(), frame.codeword().to_vec(), frame.crc_ok(), list)
}

/// Frames from clean to hopeless.
fn received(code: &PolarCode, state: &mut u64) -> Vec<f32> {
    let messages = Vec::from_iter((0..24 * code.message_len()).map(|_| u8::from(uniform(state) < 0.5)));
    let noisy = |(at, &bit): (usize, &u8)| {
        let noise = (0..3).map(|_| uniform(state) - 0.5).sum::<f32>();
        1.0 - 2.0 * f32::from(bit) + noise * (0.7 + (at / code.codeword_len()) as f32 / 12.0)
    };
    code.encode(&messages).unwrap().iter().enumerate().map(noisy).collect()
}

fn decoder(code: &PolarCode, level: Simd) -> Fscl {
    Fscl::builder(code, 1).math(Math::MinSum).simd(level).build().unwrap()
}

#[test]
fn a_single_frame_decodes_as_in_a_batch_even_with_ties() {
    let shapes: [fn(f32) -> f32; 6] = [
        |x| x,
        f32::round,
        |x| (x * 40.0).round(),
        |x| x * 1e-30,
        |x| if x.abs() > 1.9 { x * f32::INFINITY } else { x },
        f32::signum,
    ];
    let mut state = 1;
    for code in codes() {
        let received = received(&code, &mut state);
        for mut decoder in Simd::available().filter(|&level| level != Simd::Scalar).map(|level| decoder(&code, level)) {
            for (index, shape) in shapes.iter().enumerate() {
                let llrs = Vec::from_iter(received.iter().map(|&x| shape(x)));
                for (llr, in_batch) in llrs.chunks(code.codeword_len()).zip(decoder.decode_batch(&llrs).unwrap().iter())
                {
                    assert_eq!(
                        outputs(&decoder.decode(llr).unwrap()),
                        outputs(&in_batch),
                        "{decoder:?}, shape {index}"
                    );
                }
            }
        }
    }
}

#[test]
fn it_gives_the_scalar_decoders_word_and_metric() {
    let mut state = 2;
    for code in codes().filter(|code| code.codeword_len() <= 256) {
        let (mut fast, mut scalar) = (decoder(&code, Simd::Auto), decoder(&code, Simd::Scalar));
        for llr in received(&code, &mut state).chunks(code.codeword_len()) {
            let [fast, scalar] = [&mut fast, &mut scalar].map(|decoder| outputs(&decoder.decode(llr).unwrap()));
            assert_eq!((&fast.0, &fast.1, fast.2), (&scalar.0, &scalar.1, scalar.2), "{code:?}");
            assert!((fast.3[0].1 - scalar.3[0].1).abs() < 1e-3, "{code:?}");
        }
    }
}

const INT8: Math = Math::Int8 { fraction_bits: 0 };

fn in_math(code: &PolarCode, math: &str, level: Simd) -> [Box<dyn Decoder>; 2] {
    let math = math.parse().unwrap();
    [
        Box::new(Fscl::builder(code, 1).math(math).simd(level).build().unwrap()),
        Box::new(Sc::builder(code).math(math).simd(level).build().unwrap()),
    ]
}

#[test]
fn integers_on_lanes_give_the_scalar_decoders_bits() {
    let formats = ["fixed", "fixed:4,4,3,0", "fixed:5,7,8,1", "fixed:13,13,13,6", "fixed:8,10,10,3", "int8", "int8:4"];
    let others = [
        PolarCode::builder(1024, 512),
        PolarCode::builder(64, 59),
        PolarCode::builder(64, 12).info_positions(&Vec::from_iter((11..16).chain(57..64))),
        PolarCode::builder(32, 27).info_positions(&Vec::from_iter(5..32)),
        PolarCode::builder(32, 29).info_positions(&Vec::from_iter(3..32)),
        PolarCode::builder(64, 32).dynamic_frozen(DynamicFrozen::All),
    ];
    let mut state = 3;
    for code in codes().filter(|code| code.codeword_len() <= 256).chain(others.map(|code| code.build().unwrap())) {
        // The weakest frames need the second pass of fixed point, and the strongest saturate.
        let frames =
            [0.3, 2.5, 90.0, 1e30].map(|scale| received(&code, &mut state).into_iter().map(move |llr| scale * llr));
        let llrs = Vec::from_iter(frames.into_iter().flatten().skip(code.codeword_len()));
        for math in formats {
            let expected = in_math(&code, math, Simd::Scalar).map(|mut scalar| scalar.decode_batch(&llrs).unwrap());
            for level in Simd::available().filter(|&level| level != Simd::Scalar) {
                for (mut decoder, expected) in in_math(&code, math, level).into_iter().zip(&expected) {
                    assert!(decoder.decode_batch(&llrs).unwrap() == *expected, "{code:?}, {math}, {level}");
                    let alone = decoder.decode(&llrs[..code.codeword_len()]).unwrap();
                    assert_eq!(outputs(&alone), outputs(&expected.iter().next().unwrap()));
                }
            }
        }
    }
}

/// SC with min-sum and sums that saturate, as a textbook has it.
fn textbook_sc(llrs: &[i32], frozen: &[bool]) -> Vec<u8> {
    if let [llr] = llrs {
        return vec![u8::from(!frozen[0] && *llr < 0)];
    }
    let half = llrs.len() / 2;
    let pairs = || llrs[..half].iter().zip(&llrs[half..]);
    let f = pairs().map(|(a, b)| a.signum() * b.signum() * a.abs().min(b.abs()));
    let left = textbook_sc(&Vec::from_iter(f), &frozen[..half]);
    let g = pairs().zip(&left).map(|((a, b), &bit)| (b + a * (1 - 2 * i32::from(bit))).clamp(-127, 127));
    let right = textbook_sc(&Vec::from_iter(g), &frozen[half..]);
    left.iter().zip(&right).map(|(left, right)| left ^ right).chain(right.iter().copied()).collect()
}

#[test]
fn sc_from_bytes_is_the_textbooks() {
    let mut state = 4;
    for code in codes() {
        let n = code.codeword_len();
        let bytes = Vec::from_iter(received(&code, &mut state).iter().map(|llr| (llr * 70.0) as i8));
        let mut batch = Batch::new();
        Sc::builder(&code).math(INT8).build().unwrap().decode_i8_to(&bytes, Arrays::new(), Some(&mut batch)).unwrap();
        for (bytes, frame) in bytes.chunks(n).zip(batch.iter()) {
            let llrs = Vec::from_iter(bytes.iter().map(|&llr| i32::from(llr).max(-127)));
            let codeword = textbook_sc(&llrs, &code.frozen_mask());
            let against = llrs.iter().zip(&codeword).filter(|&(&llr, &bit)| u8::from(llr < 0) != bit);
            let metric = against.map(|(llr, _)| f64::from(llr.abs())).sum::<f64>();
            assert_eq!((frame.codeword(), frame.list().next().unwrap().metric()), (&codeword[..], metric), "{code:?}");
        }
    }
}

#[test]
fn bytes_decode_as_the_same_numbers_do() {
    let (code, mut state) = (PolarCode::builder(128, 50).crc("11".parse().unwrap()).build().unwrap(), 5);
    let frames = (0..25).flat_map(|_| received(&code, &mut state));
    let bytes = Vec::from_iter(frames.map(|llr| (llr * 60.0) as i8));
    let llrs = Vec::from_iter(bytes.iter().map(|&llr| f32::from(llr)));
    assert!(bytes.contains(&i8::MIN));
    for math in [INT8, Math::Int8 { fraction_bits: 1 }, Math::MinSum] {
        let build = || Fscl::builder(&code, 1).math(math).build();
        let expected = build().unwrap().decode_batch(&llrs).unwrap();
        let decoders: [Box<dyn Decoder>; 2] = [Box::new(build().unwrap()), Box::new(Parallel::new(2, build).unwrap())];
        for mut decoder in decoders {
            let mut batch = Batch::new();
            decoder.decode_i8_to(&bytes, Arrays::new(), Some(&mut batch)).unwrap();
            assert!(batch == expected, "{math}");

            let (mut codewords, mut rest) = (vec![9; bytes.len()], Batch::wanting(polarsoft_core::Outputs::NONE));
            decoder.decode_i8_to(&bytes, Arrays::new().codewords(&mut codewords), Some(&mut rest)).unwrap();
            assert_eq!((&codewords[..], rest.verdicts()), (expected.codewords(), expected.verdicts()));

            let mut messages = vec![9; expected.messages().len()];
            codewords.fill(9);
            decoder.decode_i8_to(&bytes, Arrays::new().codewords(&mut codewords), None).unwrap();
            decoder.decode_i8_to(&bytes, Arrays::new().messages(&mut messages), None).unwrap();
            assert_eq!((&codewords[..], &messages[..]), (expected.codewords(), expected.messages()));

            let partial = decoder.decode_i8_to(&bytes[1..], Arrays::new(), Some(&mut batch));
            assert!(matches!(partial, Err(Error::PartialFrame { .. })));
            decoder.decode_i8_to(&[], Arrays::new(), Some(&mut batch)).unwrap();
            assert!(batch.is_empty());
        }
    }
}

#[test]
fn integers_refuse_a_nan_and_int8_refuses_a_list() {
    let code = PolarCode::builder(32, 16).build().unwrap();
    let mut llrs = vec![1.0; 100 * 32];
    llrs[70 * 32 + 5] = f32::NAN;
    for mut decoder in ["fixed", "int8"].into_iter().flat_map(|math| in_math(&code, math, Simd::Auto)) {
        assert_eq!(decoder.decode_batch(&llrs), Err(Error::NotANumber { frame: 70, index: 5 }));
    }
    assert!(Fscl::builder(&code, 2).math(INT8).build().is_err());
    assert!(Fscl::builder(&code, 1).math(Math::Int8 { fraction_bits: 7 }).build().is_err());
}
