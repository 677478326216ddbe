//! Probable mistakes get one warning that names the cure, and right input gets none.

use polarsoft::InputCheck;
use polarsoft::prelude::*;

/// The LLRs of random messages, or of the all-zero one.
fn received(code: &polarsoft::Code, channel: Channel, ebn0_db: f64, frames: usize, is_zero: bool) -> Vec<f32> {
    let (n, k) = (code.codeword_len(), code.message_len());
    let (mut random, mut messages) = (Random::new(n as u64), vec![0; frames * k]);
    if !is_zero {
        random.fill_bits(&mut messages);
    }
    let variance = channel.noise_variance(ebn0_db, k as f64 / n as f64);
    let sent = channel.transmit(&code.encode(&messages).unwrap(), n, variance, &mut random).unwrap();
    Detector::new(Detection::MaxLog).detect(&sent).unwrap()
}

fn awgn() -> Channel {
    Channel::awgn(Modulation::Bpsk)
}

/// The warnings for these LLRs, handed over `frames` at a time.
fn warnings(code: &polarsoft::Code, spec: &DecoderSpec, llrs: &[f32], frames: usize) -> Vec<String> {
    let (mut decoder, mut check) = (spec.build(code).unwrap(), InputCheck::new(code, spec));
    let observe = |llrs| check.observe(llrs, decoder.decode_batch(llrs).unwrap().messages()).unwrap();
    llrs.chunks(frames * code.codeword_len()).filter_map(observe).map(|warning| warning.to_string()).collect()
}

fn advised<T: std::str::FromStr<Err: std::fmt::Debug>>(warning: &str, option: &str) -> T {
    warning.split_once(option).expect(warning).1.split_whitespace().next().unwrap().parse().unwrap()
}

#[test]
fn true_llrs_get_no_warning_on_any_code_at_any_snr() {
    let plain = [(2, 1), (4, 3), (8, 1), (8, 4), (8, 8), (16, 15), (32, 26), (128, 8), (512, 256), (1024, 1000)];
    let others = [(CodeKind::NrUci, 200, 100), (CodeKind::NrBch, 864, 32), (CodeKind::Product, 64, 16)];
    let others = others.map(|(kind, n, k)| CodeSpec::new(n, k).kind(kind));
    for spec in plain.map(|(n, k)| CodeSpec::new(n, k)).iter().chain(&others) {
        let code = spec.build().unwrap();
        let frames = (1 << 14) / code.codeword_len().max(64);
        for ebn0_db in [-20.0, -6.0, -1.0, 1.0, 3.0, 6.0, 20.0] {
            for (channel, is_zero) in [(awgn(), false), (awgn(), true), (Channel::rayleigh(Modulation::Qpsk), false)] {
                let llrs = received(&code, channel, ebn0_db, frames, is_zero);
                for (decoder, at_a_time) in
                    [(DecoderSpec::default(), 1), (DecoderSpec::default().math("fixed".parse().unwrap()), frames)]
                {
                    let found = warnings(&code, &decoder, &llrs, at_a_time);
                    assert!(found.is_empty(), "{} at {ebn0_db} dB: {found:?}", spec.label());
                }
            }
        }
    }
}

#[test]
fn decisions_that_are_no_codewords_prove_nothing() {
    let code = CodeSpec::new(256, 128).build().unwrap();
    for kind in [DecoderKind::Scan, DecoderKind::Bp, DecoderKind::Sc] {
        assert_eq!(warnings(&code, &DecoderSpec::new(kind), &received(&code, awgn(), -5.0, 32, false), 32), [""; 0]);
    }
}

#[test]
fn noiseless_words_and_erasures_get_no_warning() {
    let code = CodeSpec::new(64, 32).build().unwrap();
    let word = code.encode(&[1; 32]).unwrap().repeat(50);
    for magnitude in [1e-30, 0.1, 1.0, 127.0, f32::INFINITY] {
        let signs = Vec::from_iter(word.iter().map(|&bit| if bit == 0 { magnitude } else { -magnitude }));
        for llrs in [signs, vec![magnitude; 640], vec![0.0; 640]] {
            assert_eq!(warnings(&code, &DecoderSpec::default(), &llrs, 5), [""; 0], "{magnitude}");
        }
    }
}

#[test]
fn a_wrong_scale_gets_one_warning_with_about_the_right_factor() {
    let cases = [
        (CodeSpec::new(512, 256), 2.5),
        (CodeSpec::new(32, 16), 4.0),
        (CodeSpec::new(256, 128).kind(CodeKind::NrUci), 3.0),
    ];
    for (spec, ebn0_db) in cases {
        let code = spec.build().unwrap();
        for factor in [0.1, 0.3, 4.0, 10.0, 1000.0] {
            let llrs = Vec::from_iter(received(&code, awgn(), ebn0_db, 256, false).iter().map(|llr| llr * factor));
            let found = warnings(&code, &DecoderSpec::default(), &llrs, 64);
            assert_eq!(found.len(), 1, "{} times {factor}", spec.label());
            let restored = advised::<f32>(&found[0], "--llr-scale") * factor;
            assert!((0.7..1.5).contains(&restored), "{} times {factor}: {found:?}", spec.label());
        }
    }
}

#[test]
fn hard_output_by_min_sum_needs_no_scale() {
    let (code, spec) =
        (CodeSpec::new(512, 256).build().unwrap(), DecoderSpec::new(DecoderKind::Fscl).math(Math::MinSum));
    let llrs = Vec::from_iter(received(&code, awgn(), 2.5, 64, false).iter().map(|llr| llr * 10.0));
    assert_eq!(warnings(&code, &spec, &llrs, 64), [""; 0]);
}

#[test]
fn bits_wrapped_signs_and_probabilities_are_named() {
    let code = CodeSpec::new(128, 64).build().unwrap();
    let word = code.encode(&Vec::from_iter((0..64).map(|at| u8::from(at % 3 == 0)))).unwrap();
    for ((zero, one), cure) in [((0.0, 1.0), "--hard-input"), ((1.0, 255.0), "wrapped"), ((4.0, 65532.0), "wrapped")] {
        let values = Vec::from_iter(word.iter().map(|&bit| if bit == 0 { zero } else { one })).repeat(3);
        let found = warnings(&code, &DecoderSpec::default(), &values, 1);
        assert!(found.len() == 1 && found[0].contains(cure), "{found:?}");
    }
    let probabilities =
        Vec::from_iter(received(&code, awgn(), 3.0, 2, false).iter().map(|llr| 1.0 / (1.0 + llr.exp())));
    assert!(warnings(&code, &DecoderSpec::default(), &probabilities, 2)[0].contains("probabilities"));
}

#[test]
fn saturating_widths_get_widths_that_serve() {
    let code = CodeSpec::new(32768, 29492).construction(ConstructionKind::Ga).build_for(4.25).unwrap();
    let spec = DecoderSpec::new(DecoderKind::Fscl).list_size(1).math("fixed".parse().unwrap());
    let llrs = received(&code, awgn(), 4.25, 32, false);
    let found = warnings(&code, &spec, &llrs, 32);
    let wider = spec.math(advised(&found[0], "--math"));
    assert!(matches!(wider.math, Math::Fixed(_)) && warnings(&code, &wider, &llrs, 32).is_empty(), "{found:?}");
    let decided = |spec: DecoderSpec| spec.build(&code).unwrap().decode_batch(&llrs).unwrap();
    let (exact, fixed) = (decided(wider.clone().math(Math::Exact)), decided(wider));
    assert!(exact.iter().zip(fixed.iter()).filter(|(a, b)| a.message() != b.message()).count() <= 1);
}

#[test]
fn one_noiseless_frame_that_fixed_point_loses_gets_the_true_cause() {
    let spec = DecoderSpec::default().list_size(1).math("fixed".parse().unwrap());
    let dci = CodeSpec::new(216, 58).kind(CodeKind::NrDci);
    for (code, magnitude, cause) in [
        (CodeSpec::new(600, 100), 4.6, "saturate"),
        (dci.clone(), 0.5, "too coarsely"),
        (dci.rntis("any".parse().unwrap()), 0.5, "too coarsely"),
        (CodeSpec::new(128, 64), 0.1, "too coarsely"),
    ] {
        let (code, message) = (code.build().unwrap(), vec![1; code.message_len]);
        let word = code.encode(&message).unwrap();
        let llr = Vec::from_iter(word.iter().map(|&bit| if bit == 0 { magnitude } else { -magnitude }));
        let found = warnings(&code, &spec, &llr, 1);
        assert!(found.len() == 1 && found[0].contains(cause), "{code:?}: {found:?}");
        let cured = spec.clone().math(advised(&found[0], "--math"));
        assert_eq!(cured.build(&code).unwrap().decode(&llr).unwrap().message(), message);
    }
}

#[test]
fn int8_says_where_it_is_slow_or_loses_frames() {
    let sc = |math: &str| DecoderSpec::new(DecoderKind::Sc).math(math.parse().unwrap());
    for (math, cause) in [("int8", Some("coarsely")), ("int8:2", None), ("int8:3", None), ("int8:4", Some("saturates"))]
    {
        let found = Experiment::new(CodeSpec::new(64, 32)).decoders([sc(math)]).saturation_warnings(&[2.0]).unwrap();
        assert_eq!(found.len(), usize::from(cause.is_some()), "{math}");
        assert!(found.iter().zip(cause).all(|(warning, cause)| warning.to_string().contains(cause)), "{found:?}");
    }
    let is_slow = |code| sc("int8:3").warnings(&code).iter().any(|warning| warning.to_string().contains("vectorised"));
    assert!(is_slow(CodeSpec::new(64, 32).kind(CodeKind::Pac)));
    assert!(!is_slow(CodeSpec::new(64, 32)));
}

#[test]
fn an_arithmetic_whose_metrics_are_no_probabilities_says_so() {
    for (math, warns) in
        [("exact", false), ("hwf", false), ("fixed", false), ("min-sum", true), ("fixed:4,6,7,0", true)]
    {
        let spec = DecoderSpec::default().math(math.parse().unwrap());
        assert_eq!(spec.error_probability_warning(CodeKind::Polar).is_some(), warns, "{math}");
        assert!(spec.kind(DecoderKind::Fscl).error_probability_warning(CodeKind::Polar).is_none());
    }
}

#[test]
fn ldpc_warns_where_a_crc_would_change_the_base_graph() {
    let warns = |spec: CodeSpec| !spec.kind(CodeKind::NrLdpc).warnings().is_empty();
    for (n, k) in [(400, 293), (400, 308), (7000, 3825), (7000, 3840)] {
        assert!(warns(CodeSpec::new(n, k)) && !warns(CodeSpec::new(n, k).base_graph(1)), "({n},{k})");
    }
    for (n, k) in [(400, 292), (400, 309), (900, 300), (7000, 3824), (7000, 3841), (20, 10)] {
        assert!(!warns(CodeSpec::new(n, k)), "({n},{k})");
    }
}
