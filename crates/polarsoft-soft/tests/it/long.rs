//! The decoder for long lists, against the scalar one and brute force.

use allocation_counter::measure;
use polarsoft_code::{Crc, DynamicFrozen, PolarCode};
use polarsoft_core::{Arrays, Batch, Decoder, Encoder, FixedFormat, MAX_OUTPUT_LLR, Math, Outputs, Simd};
use polarsoft_list::{Fscl, MAX_LIST_SIZE};
use polarsoft_soft::{SoFscl, TreeFscl};
use rand::RngExt;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use crate::support::*;

const CASES: usize = 150;

fn list_size(rng: &mut ChaCha8Rng) -> usize {
    [33, 64, rng.random_range(33..=80), rng.random_range(33..=200)][rng.random_range(0..4)]
}

/// A code that is one FIC node.
fn single_node(n: usize, k: usize) -> PolarCode {
    PolarCode::builder(n, k).info_positions(&(n - k..n).collect::<Vec<_>>()).build().unwrap()
}

/// Two FIC nodes, so that a full list enters the second.
fn two_nodes(half: usize, k: usize) -> PolarCode {
    let positions: Vec<_> = (half - half.min(9)..half).chain(2 * half - k..2 * half).collect();
    PolarCode::builder(2 * half, positions.len()).info_positions(&positions).build().unwrap()
}

/// Frozen bits that hang on any earlier bits, so that the register is several words wide and has feedback.
fn constrained_code(rng: &mut ChaCha8Rng, n: usize) -> PolarCode {
    let plain = PolarCode::builder(n, n / 2).build().unwrap();
    let mut builder = PolarCode::builder(n, n / 2).info_positions(plain.info_positions());
    for frozen in (8..n).filter(|&at| plain.is_frozen(at)) {
        let mut positions: Vec<_> = (0..frozen).collect();
        positions.shuffle(rng);
        positions.truncate(frozen / 2);
        positions.sort_unstable();
        positions.push(frozen);
        builder = builder.constraint(&positions);
    }
    builder.build().unwrap()
}

fn every_codeword(code: &PolarCode) -> Vec<u8> {
    let k = code.message_len();
    let messages = (0..1usize << k).flat_map(|message| (0..k).map(move |bit| (message >> bit & 1) as u8));
    code.encode(&messages.collect::<Vec<_>>()).unwrap()
}

fn map_llrs(code: &PolarCode, llr: &[f32]) -> Vec<f32> {
    let mut masses = vec![[0.0; 2]; llr.len()];
    for word in every_codeword(code).chunks(llr.len()) {
        let mass = word.iter().zip(llr).map(|(&bit, &llr)| -f64::from(bit) * f64::from(llr)).sum::<f64>().exp();
        masses.iter_mut().zip(word).for_each(|(masses, &bit)| masses[usize::from(bit)] += mass);
    }
    masses.iter().map(|[zero, one]| (zero / one).ln() as f32).collect()
}

fn assert_bit_true(code: &PolarCode, list_size: usize, format: FixedFormat, llrs: &[f32], which: &[usize]) {
    let decode = |simd| {
        let mut decoders = decoders(code, list_size, Math::Fixed(format), simd);
        which.iter().map(|&which| decoders[which].decode_batch(llrs).unwrap()).collect::<Vec<_>>()
    };
    let expected = decode(Simd::Scalar);
    for simd in vector_levels() {
        for ((found, expected), which) in decode(simd).iter().zip(&expected).zip(which) {
            let case = format!("{simd}, decoder {which}, L = {list_size}, {format}, {code:?}, {:?}", code.nodes());
            assert_eq!(found.verdicts(), expected.verdicts(), "{case}");
            assert_eq!(found.app(), expected.app(), "{case}");
            assert!(found == expected, "{case}");
        }
    }
}

fn random_format(rng: &mut ChaCha8Rng) -> FixedFormat {
    let channel_bits = rng.random_range(3..=13);
    let (internal_bits, metric_bits) = (rng.random_range(channel_bits..=13), rng.random_range(3..=13));
    FixedFormat::new(channel_bits, internal_bits, metric_bits, rng.random_range(0..channel_bits.min(7))).unwrap()
}

#[test]
fn fixed_point_is_bit_true() {
    let mut rng = rng(21);
    for case in 0..CASES {
        let n = 2 << rng.random_range(0..8);
        let (info, ebn0_db) = (rng.random_range(1..=n), rng.random_range(-2.0..14.0));
        let code = match case % 4 {
            0 => two_nodes(n, info),
            1 if case % 3 == 0 => single_node(n, info),
            _ => random_code(&mut rng, n, info),
        };
        let format = if case % 3 == 1 { FixedFormat::default() } else { random_format(&mut rng) };
        let (_, llrs) = noisy_frames(&mut rng, &code, 1, ebn0_db);
        assert_bit_true(&code, list_size(&mut rng), format, &llrs, if case % 5 == 0 { &[2, 3, 4] } else { &[4] });
    }
}

#[test]
fn wide_registers_with_feedback_are_bit_true() {
    let mut rng = rng(22);
    for n in [32, 512] {
        let code = constrained_code(&mut rng, n);
        assert!(code.parity_register().has_feedback() && (n < 512 || code.parity_register().word_count() > 1));
        let (_, llrs) = noisy_frames(&mut rng, &code, 1, 1.5);
        assert_bit_true(&code, 40, FixedFormat::default(), &llrs, &[1, 4]);
    }
}

/// Whether a frame differs by more than rounding.
fn differs(one: &Batch, other: &Batch) -> bool {
    let [one, other] = [one, other].map(|batch| batch.get(0).unwrap());
    let ln_unlisted = [&one, &other].map(|frame| frame.ln_unlisted().unwrap());
    one.message() != other.message()
        || one.list().zip(other.list()).any(|(one, other)| (one.metric() - other.metric()).abs() > 0.02)
        || largest_gap(one.app(), other.app()) > 0.02
        || largest_gap(one.extrinsic(), other.extrinsic()) > 0.02
        || (ln_unlisted[0] - ln_unlisted[1]).abs() > 0.02 + 1e-5 * ln_unlisted[0].abs()
        || (one.error_probability().unwrap() - other.error_probability().unwrap()).abs() > 0.005
}

#[test]
fn floating_point_agrees_with_scalar() {
    let mut rng = rng(23);
    let (mut frames, mut different) = (0, Vec::new());
    for case in 0..CASES {
        let n: usize = 16 << rng.random_range(0..4);
        let (info, ebn0_db) = (rng.random_range(1..n), rng.random_range(2.0..9.0));
        // A shuffled mask would put information on bits whose LLRs are all but 0, where rounding decides.
        let code = match case % 4 {
            0 => two_nodes(n, info),
            1 => two_nodes(n, n - rng.random_range(0..4)),
            2 => PolarCode::builder(2 * n, info).crc(Crc::CRC6).dynamic_frozen(DynamicFrozen::All).build().unwrap(),
            _ => PolarCode::builder(2 * n, n / 2 + info).systematic(true).build().unwrap(),
        };
        let (list_size, math) = (list_size(&mut rng), every_math()[case / 4 % 3]);
        let (which, (_, llr)) = (if case % 5 == 0 { 3 } else { 4 }, noisy_frames(&mut rng, &code, 1, ebn0_db));
        let decode = |simd| decoders(&code, list_size, math, simd)[which].decode_batch(&llr).unwrap();
        let expected = decode(Simd::Scalar);
        for simd in vector_levels() {
            frames += 1;
            different.extend(differs(&decode(simd), &expected).then_some((case, math, simd)));
        }
    }
    // Near-ties explain a few: at the end of the list, and between neighbours in the sums of eq. (35).
    assert!(different.len() * 25 < frames, "of {frames} frames these differ: {different:?}");
}

#[test]
fn a_node_keeps_the_best_words_and_the_true_mass() {
    let mut rng = rng(24);
    let softplus = |x: f64| x.max(0.0) + (-x.abs()).exp().ln_1p();
    for (n, k) in [(8, 7), (8, 8), (16, 7), (16, 9), (16, 12), (16, 13), (16, 14), (16, 15), (16, 16), (64, 11)] {
        let code = single_node(n, k);
        let codewords = every_codeword(&code);
        for (ebn0_db, list_size) in [(-5.0, 33), (3.0, 1000), (25.0, 100)] {
            let (_, llr) = noisy_frames(&mut rng, &code, 1, ebn0_db);
            let penalties: Vec<_> = llr.iter().map(|&llr| [-llr, llr].map(|llr| softplus(llr.into()))).collect();
            let metric = |word: &[u8]| word.iter().zip(&penalties).map(|(&bit, of)| of[usize::from(bit)]).sum::<f64>();
            let mut metrics: Vec<f64> = codewords.chunks(n).map(metric).collect();
            metrics.sort_unstable_by(f64::total_cmp);
            let (kept, lost) = metrics.split_at(list_size.min(1 << k));
            for simd in vector_levels() {
                let decoded = so_fscl(&code, list_size, Math::Exact, simd).decode(&llr).unwrap();
                let close = |found: f64, expected: f64| (found - expected).abs() < 2e-3 + 1e-5 * expected.abs();
                assert_eq!(decoded.list().len(), kept.len());
                for (listed, &expected) in decoded.list().zip(kept) {
                    assert!(close(listed.metric(), expected) && close(metric(&listed.codeword()), expected));
                }
                let ln_mass = |best: &f64| lost.iter().map(|metric| (best - metric).exp()).sum::<f64>().ln() - best;
                let (found, expected) = (decoded.ln_unlisted().unwrap(), lost.first().map_or(-1e30, ln_mass));
                assert!(close(found.into(), expected), "({n},{k}), {simd}: {found}, not {expected}");
            }
        }
    }
}

#[test]
fn the_longest_list_gives_map_llrs() {
    let code = PolarCode::builder(32, 15).dynamic_frozen(DynamicFrozen::All).build().unwrap();
    let (_, llr) = noisy_frames(&mut rng(25), &code, 1, 0.0);
    let map = map_llrs(&code, &llr);
    for simd in Simd::available() {
        let decoded = so_fscl(&code, MAX_LIST_SIZE, Math::Exact, simd).decode(&llr).unwrap();
        assert!(largest_gap(decoded.app(), &map) < 0.01, "{simd}");
    }
    assert!(SoFscl::new(&code, MAX_LIST_SIZE + 1).is_err());
}

#[test]
fn long_nodes_agree_with_scalar() {
    let mut rng = rng(26);
    // With nearly equal magnitudes there are as many flip rounds as paths.
    for (frozen, spread) in [(0, 0.01), (1, 0.01), (2, 3.0), (3, 0.01), (7, 3.0), (509, 3.0)] {
        let code = single_node(512, 512 - frozen);
        let llr: Vec<f32> = (0..512).map(|at| rng.random_range(4.0..4.0 + spread) * [1.0, -1.0][at % 3 / 2]).collect();
        let expected = so_fscl(&code, 70, Math::Exact, Simd::Scalar).decode_batch(&llr).unwrap();
        for simd in vector_levels() {
            let found = so_fscl(&code, 70, Math::Exact, simd).decode_batch(&llr).unwrap();
            let gap = found.verdicts()[0].ln_unlisted.unwrap() - expected.verdicts()[0].ln_unlisted.unwrap();
            assert!(gap.abs() < 0.05, "{frozen} frozen, {simd}: {gap}");
        }
        assert_bit_true(&code, 70, FixedFormat::default(), &llr, &[4]);
    }
}

#[test]
fn signs_that_form_a_codeword_decode_to_it() {
    let mut rng = rng(27);
    for case in 0..60 {
        let n: usize = if case < 8 { 2048 } else { 2 << rng.random_range(0..8) };
        let info = [1, n - 1, rng.random_range(1..=n), rng.random_range(n / 2..=n)][rng.random_range(0..4)];
        let code =
            if case < 8 { PolarCode::builder(n, n - 40).build().unwrap() } else { random_code(&mut rng, n, info) };
        let (math, list_size) = (every_math()[case % 4], list_size(&mut rng));
        let lowest = if matches!(math, Math::Fixed(_)) { -0.8 } else { -30.0 * rng.random::<f32>().powi(2) };
        let decades = [0.0, 1.0, 70.0][case % 3];
        let codeword = code.encode(&noisy_frames(&mut rng, &code, 1, 0.0).0).unwrap();
        let mut llr_of = |bit: u8| 10f32.powf(lowest + decades * rng.random::<f32>()) * (1.0 - 2.0 * f32::from(bit));
        let llr: Vec<f32> = codeword.iter().map(|&bit| llr_of(bit)).collect();
        for simd in vector_levels() {
            let decoded =
                decoders(&code, list_size, math, simd)[if case % 5 == 4 { 3 } else { 4 }].decode(&llr).unwrap();
            assert!(decoded.codeword() == codeword, "case {case}, {simd}");
            assert!(decoded.app().iter().all(|app| app.abs() <= MAX_OUTPUT_LLR), "case {case}, {simd}");
        }
        if let (Math::Fixed(format), 8..) = (math, case) {
            assert_bit_true(&code, list_size, format, &llr, &[4]);
        }
    }
}

#[test]
fn erasures_and_known_bits_give_a_list_of_distinct_codewords() {
    let mut rng = rng(28);
    for case in 0..60 {
        let n: usize = 8 << rng.random_range(0..5);
        let info = rng.random_range(1..=n);
        let (code, list_size, math) = (random_code(&mut rng, n, info), list_size(&mut rng), every_math()[case % 4]);
        let values = &[0.0, f32::INFINITY, f32::NEG_INFINITY, 1.0, -1.0, -1e-20][..1 + case / 4 % 6];
        let llr: Vec<f32> = (0..n).map(|_| values[rng.random_range(0..values.len())]).collect();
        for simd in vector_levels() {
            let soft = so_fscl(&code, list_size, math, simd).decode(&llr).unwrap();
            let hard = Fscl::builder(&code, list_size).math(math).simd(simd).build().unwrap().decode(&llr).unwrap();
            let mut list: Vec<_> = soft.list().map(|listed| listed.codeword()).collect();
            assert!(hard.list().map(|listed| listed.codeword()).eq(list.iter().cloned()), "case {case}, {simd}");
            if code.crc().is_none() {
                assert!(code.encode(&code.messages_of(&list.concat()).unwrap()).unwrap() == list.concat());
            }
            list.sort();
            assert!(list.windows(2).all(|pair| pair[0] != pair[1]), "case {case}, {simd}");
            let kept = |(llr, app): (&f32, &f32)| app.is_finite() && (llr.is_finite() || app * llr.signum() > 0.0);
            assert!(llr.iter().zip(soft.app()).all(kept), "case {case}, {simd}");
            assert!(
                soft.ln_unlisted().unwrap().is_finite() && (0.0..=1.0).contains(&soft.error_probability().unwrap())
            );
        }
    }
}

#[test]
fn outputs_go_where_they_are_wanted_and_nothing_is_allocated() {
    let usual = PolarCode::builder(128, 60).crc(Crc::CRC11).dynamic_frozen(DynamicFrozen::All).build().unwrap();
    for code in [usual, two_nodes(32, 23)] {
        let (_, llrs) = noisy_frames(&mut rng(29), &code, 6, 2.0);
        let (warm_up, fresh) = llrs.split_at(llrs.len() / 2);
        for (simd, math) in vector_levels().flat_map(|simd| every_math().map(|math| (simd, math))) {
            let expected = so_fscl(&code, 50, math, simd).decode_batch(fresh).unwrap();
            let (mut decoder, mut rest) = (so_fscl(&code, 50, math, simd), Batch::wanting(Outputs::NONE));
            assert_eq!(decoder.simd(), simd);
            decoder.decode_into(warm_up, &mut rest).unwrap();
            let mut extrinsic = vec![0.0; fresh.len()];
            let decode = || decoder.decode_to(fresh, Arrays::new().extrinsic(&mut extrinsic), &mut rest).unwrap();
            assert_eq!(measure(decode).count_total, 0, "{math}, {simd}");
            assert_eq!((&extrinsic[..], rest.verdicts()), (expected.extrinsic(), expected.verdicts()));
            assert!(rest.messages() == expected.messages() && rest.app().is_empty() && rest.codewords().is_empty());
        }
    }
}

fn tree_fscl(code: &PolarCode, list_size: usize, math: Math, simd: Simd) -> TreeFscl {
    TreeFscl::builder(code, list_size).math(math).simd(simd).blend(0.0).build().unwrap()
}

#[test]
fn tree_marginals_agree_with_scalar() {
    let mut rng = rng(30);
    let (mut frames, mut different) = (0, Vec::new());
    for case in 0..92 {
        let n: usize = 8 << rng.random_range(0..5);
        let (info, ebn0_db) = (rng.random_range(1..n), rng.random_range(1.0..7.0));
        let (code, math) = match case % 4 {
            0 => (two_nodes(n, info), Math::Exact),
            1 => (random_code(&mut rng, n, info), Math::MinSum),
            2 => (PolarCode::builder(2 * n, info).dynamic_frozen(DynamicFrozen::All).build().unwrap(), Math::Exact),
            _ => (PolarCode::builder(2 * n, n / 2 + info).build().unwrap(), every_math()[case / 4 % 2]),
        };
        // HWF runs the code that exact and min-sum hold to 0.02. But its ⊞ is not associative, and the order in which
        // paths are added depends on the width of the vector, so it agrees closely only in the mean.
        let [largest, mean] = if math == Math::Hwf { [0.4, 0.06] } else { [0.02; 2] };
        // `portable` comes here from L = 9 on.
        let list_size = if case < 60 { list_size(&mut rng) } else { rng.random_range(9..=32) };
        let (_, llr) = noisy_frames(&mut rng, &code, 1, ebn0_db);
        let expected = tree_fscl(&code, list_size, math, Simd::Scalar).decode(&llr).unwrap();
        for simd in vector_levels() {
            let (mut decoder, mut batch) = (tree_fscl(&code, list_size, math, simd), Batch::new());
            decoder.decode_into(&vec![0.5; llr.len()], &mut batch).unwrap();
            assert_eq!(measure(|| decoder.decode_into(&llr, &mut batch).unwrap()).count_total, 0);
            let gap = largest_gap(batch.app(), expected.app());
            let gaps = batch.app().iter().zip(expected.app()).map(|(found, expected)| (found - expected).abs());
            let mean_gap = gaps.sum::<f32>() / llr.len() as f32;
            frames += 1;
            different.extend((gap > largest || mean_gap > mean).then_some((case, math, simd, gap)));
        }
    }
    assert!(different.len() * 25 < frames, "of {frames} frames these differ: {different:?}");
}

#[test]
fn tree_marginals_of_one_node_are_map() {
    for (n, k) in [(16, 13), (16, 16), (32, 11), (128, 9)] {
        let code = single_node(n, k);
        let (_, llr) = noisy_frames(&mut rng(31), &code, 1, 1.0);
        let map = map_llrs(&code, &llr);
        for simd in vector_levels() {
            let decoded = tree_fscl(&code, 100, Math::Exact, simd).decode(&llr).unwrap();
            assert!(largest_gap(decoded.app(), &map) < 0.01, "({n},{k}), {simd}");
        }
    }
}
