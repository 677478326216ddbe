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
    let scalar = tree_fscl(code, list_size, math, Simd::Scalar, 0.0).decode_batch(llrs).unwrap();
    let apart = vector_levels().map(|simd| {
        let batch = tree_fscl(code, list_size, math, simd, 0.0).decode_batch(llrs).unwrap();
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
