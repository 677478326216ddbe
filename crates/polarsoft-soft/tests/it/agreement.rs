//! The implementations against each other.

use polarsoft_code::{DynamicFrozen, PolarCode};
use polarsoft_core::arithmetic::Exact;
use polarsoft_core::{Batch, Decoded, Decoder, FixedFormat, Math, Simd};
use polarsoft_list::scalar::{ListDecoder, Observer, Step};
use polarsoft_list::{Fscl, Rounds, Schedule, Scl};
use polarsoft_soft::{SoScl, TreeFscl};
use proptest::prelude::*;
use rand::RngExt;

use crate::support::*;

fn maths() -> impl Strategy<Value = Math> {
    prop_oneof![Just(Math::Exact), Just(Math::Hwf), Just(Math::MinSum), Just(Math::Fixed(FixedFormat::default()))]
}

fn list_sizes() -> impl Strategy<Value = usize> {
    prop_oneof![(0..=5u32).prop_map(|bits| 1 << bits), 1..=32usize]
}

fn lists(batch: &Batch) -> Vec<Vec<Vec<u8>>> {
    batch.iter().map(|frame| frame.list().map(|candidate| candidate.codeword()).collect()).collect()
}

/// How many frames differ by more than rounding. Near-ties between paths explain a few.
fn frames_that_differ(one: &Batch, other: &Batch) -> usize {
    let differs = one.iter().zip(other.iter()).map(|(one, other)| {
        let ln_unlisted = [&one, &other].map(|frame| frame.ln_unlisted().unwrap());
        one.message() != other.message()
            || one.crc_ok() != other.crc_ok()
            || largest_gap(one.app(), other.app()) > 0.02
            || largest_gap(one.extrinsic(), other.extrinsic()) > 0.02
            || (ln_unlisted[0] - ln_unlisted[1]).abs() > 0.02 + 1e-4 * ln_unlisted[0].abs()
            || (one.error_probability().unwrap() - other.error_probability().unwrap()).abs() > 0.005
    });
    differs.filter(|&differs| differs).count()
}

/// Whether some selection hangs on less than single precision can tell. A shuffled mask puts
/// information on bits whose LLRs are all but 0, so there it often does.
fn has_a_tie(code: &PolarCode, list_size: usize, llr: &[f32]) -> bool {
    struct Ties(bool);
    impl Observer<Exact> for Ties {
        fn rounds(&self) -> Rounds {
            Rounds::UntilDiscard
        }

        fn node_decoded(&mut self, _: &Exact, step: &Step<'_, f64>) {
            let worst_kept = step.survivors.metrics.last().unwrap();
            self.0 |= step.selection.discarded().flatten().any(|metric| metric - worst_kept < 1e-3);
        }
    }
    let mut decoder = ListDecoder::new(code, list_size, Schedule::FicNodes, Exact).unwrap();
    let (mut batch, mut ties) = (Batch::new(), Ties(false));
    batch.start(decoder.setup().shape(), llr).unwrap();
    decoder.decode_frame(llr, &mut ties, &mut batch.frame_mut(0));
    ties.0
}

#[test]
fn simd_agrees_with_scalar_on_random_masks() {
    let mut rng = rng(3);
    let (mut frames, mut different) = (0, 0);
    for case in 0..540 {
        let n = 2 << rng.random_range(0..8);
        let info = rng.random_range(1..=n);
        let code = random_code(&mut rng, n, info);
        let (list_size, math) =
            ([1, 2, 3, 4, 7, 8, 16, 21, 32][case % 9], [Math::Exact, Math::Hwf, Math::MinSum][case / 9 % 3]);
        let ebn0_db = rng.random_range(2.0..9.0);
        let (_, llrs) = noisy_frames(&mut rng, &code, 5, ebn0_db);
        let clear = llrs.chunks(n).filter(|llr| math != Math::Exact || !has_a_tie(&code, list_size, llr));
        let llrs: Vec<f32> = clear.flatten().copied().collect();
        let expected = so_fscl(&code, list_size, math, Simd::Scalar).decode_batch(&llrs).unwrap();
        for simd in vector_levels() {
            let count =
                frames_that_differ(&so_fscl(&code, list_size, math, simd).decode_batch(&llrs).unwrap(), &expected);
            assert!(count <= 1, "case {case}: {code:?}, L = {list_size}, {math}, {simd}");
            (frames, different) = (frames + expected.len(), different + count);
        }
    }
    assert!(frames > 2000 && different * 200 < frames, "{different} of {frames} frames differ");
}

#[test]
fn simd_agrees_with_scalar_on_long_nodes() {
    let mut rng = rng(4);
    for (frozen, list_size) in
        [0, 1, 2, 3, 4, 37, 1021, 1022, 1023].into_iter().flat_map(|f| [1, 4, 16].map(|l| (f, l)))
    {
        let code = PolarCode::builder(1024, 1024 - frozen).info_positions(&(frozen..1024).collect::<Vec<_>>());
        let code = code.build().unwrap();
        let llrs: Vec<f32> =
            [0.0, 6.0, 14.0].into_iter().flat_map(|db| noisy_frames(&mut rng, &code, 1, db).1).collect();
        let expected = so_fscl(&code, list_size, Math::Exact, Simd::Scalar).decode_batch(&llrs).unwrap();
        for simd in vector_levels() {
            let found = so_fscl(&code, list_size, Math::Exact, simd).decode_batch(&llrs).unwrap();
            assert_eq!(frames_that_differ(&found, &expected), 0, "{frozen} frozen, L = {list_size}, {simd}");
        }
    }
}

/// The frozen bits of these nodes end in a REP node, whose two words FrzDec adds up for a path that leaves no survivor.
#[test]
fn eliminated_paths_of_general_nodes_have_their_exact_mass() {
    for frozen in [5, 7, 11] {
        let positions: Vec<_> = (12..16).chain(16 + frozen..32).collect();
        let code = PolarCode::builder(32, positions.len()).info_positions(&positions).build().unwrap();
        let (_, llrs) = noisy_frames(&mut rng(16), &code, 40, -3.0);
        let decode = |simd| so_fscl(&code, 4, Math::Exact, simd).decode_batch(&llrs).unwrap();
        let masses = |simd| Vec::from_iter(decode(simd).iter().map(|frame| frame.ln_unlisted().unwrap()));
        for simd in vector_levels() {
            assert!(largest_gap(&masses(simd), &masses(Simd::Scalar)) < 1e-3, "{frozen} frozen, {simd}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn fixed_point_is_bit_true(seed: u64, levels in 1..=9u32, list_size in list_sizes(), ebn0_db in -2.0..10.0, agreement: bool) {
        let mut rng = rng(seed);
        let info = rng.random_range(1..=1 << levels);
        let code = random_code(&mut rng, 1 << levels, info);
        let channel_bits = rng.random_range(2..=13);
        let (internal_bits, metric_bits) = (rng.random_range(channel_bits..=13), rng.random_range(2..=16).min(13));
        let fraction_bits = rng.random_range(0..channel_bits.min(7));
        let math = Math::Fixed(FixedFormat::new(channel_bits, internal_bits, metric_bits, fraction_bits).unwrap());
        // Only large LLRs reach the top bits of a wide format.
        let gain = [1.0, 1.0, 8.0, 200.0][rng.random_range(0..4)];
        let llrs = Vec::from_iter(noisy_frames(&mut rng, &code, 3, ebn0_db).1.iter().map(|llr| gain * llr));
        let decode = |simd| {
            let fast = polarsoft_soft::SoFscl::builder(&code, list_size).math(math).simd(simd);
            let mut decoders: [Box<dyn Decoder>; 3] = [
                Box::new(fast.list_agreement(agreement).build().unwrap()),
                Box::new(SoScl::builder(&code, list_size).math(math).simd(simd).build().unwrap()),
                Box::new(Fscl::builder(&code, list_size).math(math).simd(simd).build().unwrap()),
            ];
            decoders.each_mut().map(|decoder| decoder.decode_batch(&llrs).unwrap())
        };
        let expected = decode(Simd::Scalar);
        for simd in vector_levels() {
            for (which, (found, expected)) in decode(simd).iter().zip(&expected).enumerate() {
                prop_assert_eq!(lists(found), lists(expected), "{} {} {:?}", simd, which, code.nodes());
                prop_assert_eq!(found.verdicts(), expected.verdicts(), "{} {} {:?}", simd, which, code.nodes());
                prop_assert_eq!(found, expected, "{} {}", simd, which);
            }
        }
    }

    #[test]
    fn a_frame_does_not_depend_on_its_neighbours(seed: u64, levels in 1..=8u32, list_size in list_sizes(), math in maths()) {
        let mut rng = rng(seed);
        let info = rng.random_range(1..=1 << levels);
        let code = random_code(&mut rng, 1 << levels, info);
        let frames = rng.random_range(2..=40 >> (list_size.ilog2() / 2));
        let llrs: Vec<f32> = (0..frames).flat_map(|at| noisy_frames(&mut rng, &code, 1, f64::from(at % 5 * 4 - 4)).1).collect();
        for simd in vector_levels() {
            let mut decoder = so_fscl(&code, list_size, math, simd);
            let together = decoder.decode_batch(&llrs).unwrap();
            for (index, (among, llr)) in together.iter().zip(llrs.chunks(1 << levels)).enumerate() {
                let alone = decoder.decode_batch(llr).unwrap();
                prop_assert_eq!(alone.verdicts()[0], together.verdicts()[index]);
                prop_assert_eq!((alone.messages(), alone.app()), (among.message(), among.app()));
            }
        }
    }

    #[test]
    fn soft_output_leaves_the_list_as_it_is(seed: u64, levels in 1..=7u32, list_size in 1..=8usize, math in maths()) {
        let mut rng = rng(seed);
        let info = rng.random_range(1..=1 << levels);
        let code = random_code(&mut rng, 1 << levels, info);
        let (_, llrs) = noisy_frames(&mut rng, &code, 4, 3.0);
        for simd in Simd::available() {
            let hard = Fscl::builder(&code, list_size).math(math).simd(simd).build().unwrap().decode_batch(&llrs).unwrap();
            prop_assert!(hard.app().is_empty());
            prop_assert_eq!(lists(&hard), lists(&so_fscl(&code, list_size, math, simd).decode_batch(&llrs).unwrap()));
        }
    }
}

/// Tree-FSCL is shown every level, so none of its is folded or tabled.
#[test]
fn folded_and_tabled_levels_change_no_bit() {
    let mut rng = rng(15);
    for (n, k) in [(128, 100), (256, 85), (512, 400), (1024, 512), (2048, 300)] {
        for code in [PolarCode::builder(n, k).build().unwrap(), random_code(&mut rng, n, k)] {
            let (_, llrs) = noisy_frames(&mut rng, &code, 3, 1.0);
            let settings = [1, 2, 7, 8, 16, 27, 32].into_iter().flat_map(|size| every_math().map(|math| (size, math)));
            for ((list_size, math), simd) in settings.flat_map(|both| vector_levels().map(move |simd| (both, simd))) {
                let Ok(mut shown) = TreeFscl::builder(&code, list_size).math(math).simd(simd).build() else {
                    assert!(matches!(math, Math::Fixed(_)));
                    continue;
                };
                let (plain, mut decoder) = (shown.decode_batch(&llrs).unwrap(), so_fscl(&code, list_size, math, simd));
                let list = |frame: Decoded<&Batch>| Vec::from_iter(frame.list().map(|w| (w.metric(), w.codeword())));
                for (llr, expected) in llrs.chunks(n).zip(plain.iter()) {
                    let alone = decoder.decode_batch(llr).unwrap();
                    assert_eq!(alone.iter().map(list).next(), Some(list(expected)), "{n} {list_size} {math} {simd}");
                }
            }
        }
    }
}

#[test]
fn constraints_of_any_width_stay_on_lanes() {
    let mut rng = rng(13);
    for (n, k, sources) in [(16, 7, 3), (64, 30, 2), (128, 40, 30), (256, 128, 9), (512, 200, 100)] {
        // Every frozen bit that has bits before it is the sum of some, frozen ones among them.
        let plain = PolarCode::builder(n, k).build().unwrap();
        let mut builder = PolarCode::builder(n, k);
        for position in (plain.info_positions()[0]..n).filter(|&position| plain.is_frozen(position)) {
            let mut positions: Vec<usize> = (0..sources).map(|_| rng.random_range(0..position)).collect();
            positions.sort_unstable();
            positions.dedup();
            positions.push(position);
            builder = builder.constraint(&positions);
        }
        let code = builder.build().unwrap();
        let (messages, llrs) = noisy_frames(&mut rng, &code, 5, 4.5);
        for math in [Math::MinSum, Math::Fixed(FixedFormat::default())] {
            let expected =
                decoders(&code, 6, math, Simd::Scalar).map(|mut decoder| decoder.decode_batch(&llrs).unwrap());
            assert!(n < 128 || expected[4].messages() == messages);
            for simd in vector_levels() {
                for (mut decoder, expected) in decoders(&code, 6, math, simd).into_iter().zip(&expected) {
                    assert_eq!(decoder.simd(), so_fscl(&plain, 4, math, simd).simd());
                    assert_eq!(
                        lists(&decoder.decode_batch(&llrs).unwrap()),
                        lists(expected),
                        "({n},{k}), {math}, {simd}"
                    );
                }
            }
        }
    }
}

#[test]
fn fixed_point_takes_nodes_longer_than_a_lane_can_count() {
    let code = PolarCode::builder(1 << 16, (1 << 16) - 1).build().unwrap();
    let (_, llr) = noisy_frames(&mut rng(14), &code, 1, 9.0);
    let decode = |simd| so_fscl(&code, 3, Math::Fixed(FixedFormat::default()), simd).decode_batch(&llr).unwrap();
    assert!(decode(Simd::Auto) == decode(Simd::Scalar));
}

#[test]
fn fast_nodes_are_as_good_as_scl() {
    let code = PolarCode::builder(2048, 1024).dynamic_frozen(DynamicFrozen::None).build().unwrap();
    // At 2 dB both decode nearly everything, so a lower point is there to count real errors.
    for (ebn0_db, least_errors) in [(2.0, 0), (0.9, 20)] {
        let (messages, llrs) = noisy_frames(&mut rng(5), &code, 300, ebn0_db);
        let errors = |decoder: &mut dyn Decoder| {
            let batch = decoder.decode_batch(&llrs).unwrap();
            batch.iter().zip(messages.chunks(1024)).filter(|(frame, sent)| frame.message() != *sent).count()
        };
        let (fast, slow) = (errors(&mut Fscl::new(&code, 32).unwrap()), errors(&mut Scl::new(&code, 32).unwrap()));
        assert!(slow >= least_errors && fast <= slow + slow / 10, "{fast} errors against {slow}");
    }
}
