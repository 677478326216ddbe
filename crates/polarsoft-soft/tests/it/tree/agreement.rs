//! The vectorised decoder against the scalar one, and against itself.

use polarsoft_code::{DynamicFrozen, PolarCode};
use polarsoft_core::{Batch, Decoder, Math, Outputs, Simd};
use proptest::prelude::*;
use rand::RngExt;

use super::*;
use crate::support::*;

/// How many frames have an APP LLR further than `tolerance` from the scalar decoder's. A near tie between two
/// paths, which the two break differently, can put a rare frame anywhere.
fn frames_apart(code: &PolarCode, list_size: usize, math: Math, llrs: &[f32], tolerance: f32) -> usize {
    frames_apart_with_blend(code, list_size, math, 0.0, llrs, tolerance)
}

fn frames_apart_with_blend(
    code: &PolarCode,
    list_size: usize,
    math: Math,
    blend: f64,
    llrs: &[f32],
    tolerance: f32,
) -> usize {
    let scalar = tree_fscl(code, list_size, math, Simd::Scalar, blend).decode_batch(llrs).unwrap();
    // The engine for long lists adds HWF's terms in an order of its own, which `crate::long` tests.
    let is_comparable = |&simd: &Simd| math != Math::Hwf || simd != Simd::Portable || list_size <= 8;
    let apart = vector_levels().filter(is_comparable).map(|simd| {
        let batch = tree_fscl(code, list_size, math, simd, blend).decode_batch(llrs).unwrap();
        batch.iter().zip(scalar.iter()).filter(|(one, other)| largest_gap(one.app(), other.app()) > tolerance).count()
    });
    apart.max().unwrap_or(0)
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn lanes_agree_with_the_scalar_decoder(seed: u64, levels in 1..=8u32, list_size in 1..=32usize, ebn0_db in 1.0..12.0) {
        let mut rng = rng(seed);
        let info = rng.random_range(1..=1 << levels);
        let code = random_code(&mut rng, 1 << levels, info);
        let list_size = [list_size, 1 << (list_size % 6)][rng.random_range(0..2)];
        let (_, llrs) = noisy_frames(&mut rng, &code, 4, ebn0_db);
        prop_assert!(frames_apart(&code, list_size, Math::MinSum, &llrs, 0.02) <= 1);
        // Where a random mask puts information on nearly useless bits, the exact f makes every choice a near tie.
        let usual = PolarCode::builder(1 << levels, info).build().unwrap();
        let (_, llrs) = noisy_frames(&mut rng, &usual, 4, ebn0_db + 3.0);
        prop_assert!(frames_apart(&usual, list_size, Math::Exact, &llrs, 0.02) <= 1);
        prop_assert!(frames_apart(&usual, list_size, Math::Hwf, &llrs, 0.02) <= 1);
    }
}

#[test]
fn long_nodes_of_every_rate_agree() {
    for (n, k) in [(32, 21), (64, 37), (64, 60), (128, 128), (128, 125), (256, 255), (256, 77)] {
        let code = one_node(n, k);
        let (_, llrs) = noisy_frames(&mut rng(5), &code, 3, 7.0);
        assert_eq!(frames_apart(&code, 4, Math::Exact, &llrs, 0.02), 0, "({n},{k})");
    }
}

#[test]
fn lists_over_several_registers_agree() {
    for (n, k, list_size) in [(4, 3, 16), (16, 11, 9), (64, 57, 32), (128, 64, 16), (512, 300, 21), (1024, 170, 32)] {
        let code = PolarCode::builder(n, k).dynamic_frozen(DynamicFrozen::FirstPerNode(3)).build().unwrap();
        let (_, llrs) = noisy_frames(&mut rng(7), &code, 4, 4.0);
        assert_eq!(frames_apart(&code, list_size, Math::Exact, &llrs, 0.02), 0, "({n},{k})");
    }
}

/// Failed, doubtful and clean frames by turns, each of which needs other parts of the tree.
fn mixed_frames(code: &PolarCode, seed: u64, rounds: usize) -> Vec<f32> {
    let (mut rng, ebn0s_db) = (rng(seed), [-1.0, 2.5, 1.0, 6.0].repeat(rounds));
    ebn0s_db.into_iter().flat_map(|ebn0_db| noisy_frames(&mut rng, code, 1, ebn0_db).1).collect()
}

#[test]
fn the_mass_that_is_left_out_changes_no_llr() {
    for (n, k, list_size) in [(256, 85, 4), (512, 256, 2), (512, 400, 7), (1024, 512, 1), (256, 128, 8)] {
        let code = PolarCode::builder(n, k).build().unwrap();
        let llrs = mixed_frames(&code, 8, 2);
        for (math, blend) in [(Math::Exact, 0.15), (Math::Exact, 1e-6), (Math::Hwf, 0.15)] {
            let apart = frames_apart_with_blend(&code, list_size, math, blend, &llrs, 0.005);
            assert_eq!(apart, 0, "({n},{k}), {math}, blend {blend}");
        }
    }
}

#[test]
fn overconfident_and_known_bits_agree() {
    let code = PolarCode::builder(256, 128).build().unwrap();
    let mut rng = rng(9);
    let (messages, llrs) = noisy_frames(&mut rng, &code, 8, -1.0);
    // The frames fail, and their metrics run far beyond the range of an `f32` probability.
    let overconfident: Vec<f32> = llrs.iter().map(|llr| 10.0 * llr).collect();
    let mut partly_known = llrs;
    for (llr, bit) in partly_known.iter_mut().zip(code.encode(&messages).unwrap()).step_by(3) {
        *llr = if bit == 0 { f32::INFINITY } else { f32::NEG_INFINITY };
    }
    for (llrs, list_size) in [(&overconfident, 2), (&overconfident, 8), (&partly_known, 2), (&partly_known, 8)] {
        assert_eq!(frames_apart_with_blend(&code, list_size, Math::Exact, 0.15, llrs, 0.02), 0, "L = {list_size}");
    }
}

#[test]
fn a_frame_does_not_depend_on_what_its_neighbours_need() {
    let code = PolarCode::builder(512, 256).build().unwrap();
    let llrs = mixed_frames(&code, 10, 4);
    for (list_size, simd) in [1, 2, 4, 8].into_iter().flat_map(|l| vector_levels().map(move |s| (l, s))) {
        let mut decoder = tree_fscl(&code, list_size, Math::Exact, simd, 0.15);
        let batch = decoder.decode_batch(&llrs).unwrap();
        for (frame, llr) in batch.iter().zip(llrs.chunks(512)) {
            assert_eq!(decoder.decode(llr).unwrap().app(), frame.app(), "{simd}, L = {list_size}");
        }
    }
}

#[test]
fn a_frame_depends_on_neither_its_neighbours_nor_the_outputs_asked_for() {
    let code = PolarCode::builder(128, 70).build().unwrap();
    let (_, llrs) = noisy_frames(&mut rng(6), &code, 19, 2.0);
    for (math, simd) in [Math::Exact, Math::Hwf].into_iter().flat_map(|m| vector_levels().map(move |s| (m, s))) {
        for list_size in [1, 3, 4, 8, 16, 27] {
            let mut decoder = tree_fscl(&code, list_size, math, simd, 0.1);
            let batch = decoder.decode_batch(&llrs).unwrap();
            for (frame, llr) in batch.iter().zip(llrs.chunks(128)) {
                assert_eq!(decoder.decode(llr).unwrap().app(), frame.app(), "{math}, {simd}, L = {list_size}");
            }
            let mut only_extrinsic = Batch::wanting(Outputs::NONE.extrinsic(true));
            decoder.decode_into(&llrs, &mut only_extrinsic).unwrap();
            assert_eq!(only_extrinsic.extrinsic(), batch.extrinsic());
        }
    }
}
