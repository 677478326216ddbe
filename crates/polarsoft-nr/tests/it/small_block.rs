use polarsoft_core::{Batch, Decoder, Encoder, Outputs};
use polarsoft_nr::{NrSmallBlockCode, NrSmallBlockDecoder, Placeholder};

use crate::{Vector, assert_extreme_llrs_decode, noise, noiseless, noisy_frames};

#[test]
fn reference_vectors_encode_and_decode() {
    for case in Vector::read("nr_small_uci") {
        let code = NrSmallBlockCode::new(case.number("e"), case.number("a"), case.number("qm")).unwrap();
        let codeword = code.encode(&case.bits("message")).unwrap();
        let shown = code.placeholders().enumerate().map(|(at, placeholder)| match placeholder {
            Some(Placeholder::X) if codeword[at] == 1 => 'x',
            Some(Placeholder::Y) if codeword[at] == codeword[at - 1] => 'y',
            _ => char::from(b'0' + codeword[at]),
        });
        assert_eq!(case.0["codeword"], String::from_iter(shown), "{code:?}");
        let decoded = NrSmallBlockDecoder::new(&code).decode(&noiseless(&codeword, 4.0)).unwrap();
        assert_eq!(decoded.codeword(), codeword);
        assert!(decoded.message() == case.bits("message") || decoded.error_probability() >= Some(0.5), "{code:?}");
    }
}

#[test]
fn every_output_is_that_of_brute_force() {
    for (e, a, qm, ebn0_db) in
        [(8, 1, 4, 0.0), (7, 2, 1, 3.0), (42, 2, 6, 5.0), (20, 5, 2, 8.0), (70, 11, 2, 1.0), (32, 11, 1, 9.0)]
    {
        let code = NrSmallBlockCode::new(e, a, qm).unwrap();
        let messages = Vec::from_iter((0..1 << a).flat_map(|word: u32| (0..a).map(move |bit| (word >> bit & 1) as u8)));
        let (codebook, mut llrs) = (code.encode(&messages).unwrap(), noisy_frames(&code, ebn0_db, 5).1);
        // A known bit must not drown the others.
        llrs[0] *= f32::INFINITY;
        let mut batch = Batch::wanting(Outputs::ALL);
        NrSmallBlockDecoder::new(&code).decode_into(&llrs, &mut batch).unwrap();
        for (llr, decoded) in llrs.chunks(e).zip(batch.iter()) {
            let mass = |word: &[u8]| {
                let bits =
                    word.iter().zip(llr).zip(code.placeholders()).filter(|(_, kind)| *kind != Some(Placeholder::X));
                bits.map(|((&bit, &llr), _)| 2.0 / (1.0 + (f64::from(llr) * (2.0 * f64::from(bit) - 1.0)).exp()))
                    .product()
            };
            let masses: Vec<f64> = codebook.chunks(e).map(mass).collect();
            for (words, given) in [(codebook.chunks(e), decoded.app()), (messages.chunks(a), decoded.message_llr())] {
                for (at, &given) in given.iter().enumerate() {
                    let mut sums = [0.0; 2];
                    words.clone().zip(&masses).for_each(|(word, mass)| sums[usize::from(word[at])] += mass);
                    let expected = f64::ln(sums[0] / sums[1]).clamp(-80.0, 80.0);
                    assert!((f64::from(given) - expected).abs() < 1e-4, "{code:?}: {given} against {expected}");
                }
            }
            let rivals = messages.chunks(a).zip(&masses).filter(|(message, _)| *message != decoded.message());
            let (rivals, total) = (rivals.map(|(_, mass)| mass).sum::<f64>(), masses.iter().sum::<f64>());
            assert!(masses.iter().all(|&other| other <= mass(decoded.codeword())));
            let expected = [rivals / total, 1.0 / (1.0 + total / masses.len() as f64)];
            for (given, expected) in
                [decoded.error_probability(), decoded.false_alarm_probability()].iter().zip(expected)
            {
                assert!(
                    (f64::from(given.unwrap()) - expected).abs() <= 1e-3 * expected + 1e-37,
                    "{code:?}: {expected}"
                );
            }
        }
    }
}

#[test]
fn ties_go_to_the_lowest_message_and_llrs_of_any_size_keep_their_precision() {
    let shapes: [fn(f32) -> f32; 7] =
        [|x| x * 1e-6, |x| x, |x| x + 12.0, |x| x * 30.0, |x| x * 1e20, f32::round, |x| 2.2f32.copysign(x)];
    for (a, e) in (3..=11).flat_map(|a| [a, 20, 32, 75].map(|e| (a, e))) {
        let code = NrSmallBlockCode::new(e, a, 1).unwrap();
        let messages = Vec::from_iter((0..1 << a).flat_map(|word: u32| (0..a).map(move |bit| (word >> bit & 1) as u8)));
        let (codebook, mut decoder) = (code.encode(&messages).unwrap(), NrSmallBlockDecoder::new(&code));
        for (shape, noise) in shapes.iter().zip(noise(&code, 0.0, shapes.len()).chunks(e)) {
            let (llr, mut batch) = (Vec::from_iter(noise.iter().copied().map(shape)), Batch::wanting(Outputs::ALL));
            decoder.decode_into(&llr, &mut batch).unwrap();
            let against =
                |(&bit, &llr): (&u8, &f32)| if (llr < 0.0) == (bit == 1) { 0.0 } else { f64::from(llr.abs()) };
            let costs = Vec::from_iter(codebook.chunks(e).map(|word| word.iter().zip(&llr).map(against).sum::<f64>()));
            let best = (0..costs.len()).min_by(|&one, &other| costs[one].total_cmp(&costs[other])).unwrap();
            assert_eq!(batch.messages(), &messages[best * a..][..a], "{code:?}, {llr:?}");

            let masses = Vec::from_iter(costs.iter().map(|cost| (costs[best] - cost).exp()));
            let rivals: f64 = masses[..best].iter().chain(&masses[best + 1..]).sum();
            let assert_near = |given: f32, expected: f64, floor: f64| {
                let error = (f64::from(given) - expected).abs();
                assert!(error <= 2e-7 * expected.abs() + floor, "{code:?}, {llr:?}: {given} against {expected}");
            };
            assert_near(batch.verdicts()[0].error_probability.unwrap(), rivals / (1.0 + rivals), 1e-44);
            for (words, given) in [(codebook.chunks(e), batch.app()), (messages.chunks(a), batch.message_llrs())] {
                for (at, &given) in given.iter().enumerate() {
                    let mut sums = [0.0; 2];
                    words.clone().zip(&masses).for_each(|(word, mass)| sums[usize::from(word[at])] += mass);
                    assert_near(given, f64::ln(sums[0] / sums[1]).clamp(-80.0, 80.0), 1e-13);
                }
            }
        }
    }
}

#[test]
fn extreme_llrs_decode() {
    for (e, a, qm) in [(8, 1, 8), (12, 2, 4), (32, 11, 1), (16385, 3, 2)] {
        let code = NrSmallBlockCode::new(e, a, qm).unwrap();
        assert_extreme_llrs_decode(&code, &mut NrSmallBlockDecoder::new(&code));
    }
}

#[test]
fn other_sizes_are_refused() {
    for (e, a, qm) in [(32, 0, 1), (32, 12, 1), (4, 5, 1), (usize::MAX, 5, 1), (32, 2, 3), (32, 2, 0)] {
        assert!(NrSmallBlockCode::new(e, a, qm).is_err());
    }
}
