//! From frames of `f32` to 16-bit lanes.
//!
//! Two frames are quantized into the halves of 32-bit lanes, which narrows them without a shuffle. What is left is to
//! [`transpose`] runs of two lanes.

use std::marker::PhantomData;

use polarsoft_core::simd::{Floats, Lanes, ROUNDER, apart, transpose, unaligned, unaligned_mut};
use polarsoft_core::{FixedFormat, Result, check};

/// A magnitude that 16 bits hold with room to spare.
const WIDEST: f32 = 32_000.0;

/// A cache line between the rows keeps them from competing for the same places in the cache.
const GAP: usize = 16;

pub(super) struct Input<F> {
    /// For each pair of frames, a row of their LLRs.
    pairs: Vec<u32>,
    floats: PhantomData<F>,
}

impl<F: Floats> Input<F> {
    pub fn new<V: Lanes>(n: usize) -> Self {
        Self { pairs: vec![0; V::COUNT / 2 * (n + GAP)], floats: PhantomData }
    }

    /// Fills `root`, unless an LLR is NaN. Spare lanes keep LLRs of earlier frames.
    pub fn load<V: Lanes<Word = u16>>(&mut self, format: FixedFormat, group: &[f32], root: &mut [V]) -> Result<()> {
        apart!(V, {
            let (n, scale, limit) = (root.len(), format.scale(), format.max_channel());
            for (frames, row) in group.chunks(2 * n).zip(self.pairs.chunks_exact_mut(n + GAP)) {
                let pair = [&frames[..n], &frames[frames.len() - n..]];
                // Ordinary LLRs fit 16 bits, where they are cheaper to limit. As bits, a NaN is above every number.
                let squares = round::<F, false>(pair, scale, &mut row[..n]);
                if !squares.at_most(F::number((WIDEST / scale).powi(2))).all() {
                    check::llrs(frames, n)?;
                    round::<F, true>(pair, scale, &mut row[..n]);
                }
            }
            let (rows, stride) = (unaligned::<V, _>(&self.pairs), (n + GAP) / (V::COUNT / 2));
            for (index, square) in root.chunks_exact_mut(V::COUNT / 2).enumerate() {
                let mut vectors = [V::zero(); 16];
                let vectors = &mut vectors[..V::COUNT / 2];
                for (row, vector) in vectors.iter_mut().enumerate() {
                    *vector = rows[row * stride + index].0.saturate(V::splat(limit as u32));
                }
                transpose::<_, 2>(vectors);
                square.copy_from_slice(vectors);
            }
            Ok(())
        })
    }
}

/// Scales and rounds the LLRs of two frames into `row`, and returns sums of their squares. Unless it `CLAMPS`, those
/// beyond [`WIDEST`] wrap around.
#[inline(always)]
fn round<F: Floats, const CLAMPS: bool>([first, second]: [&[f32]; 2], scale: f32, row: &mut [u32]) -> F {
    let (low, high) = if cfg!(target_endian = "little") { (first, second) } else { (second, first) };
    let llrs = unaligned::<F, _>(low).iter().zip(unaligned::<F, _>(high));
    let mut squares = [F::zero(); 2];
    for (to, (low, high)) in unaligned_mut::<F, _>(row).iter_mut().zip(llrs) {
        let mut pair = [low.0, high.0];
        for (llr, sum) in pair.iter_mut().zip(&mut squares) {
            *sum = llr.mul_add(*llr, *sum);
            if CLAMPS {
                *llr = llr.min(F::number(WIDEST / scale)).max(F::number(-WIDEST / scale));
            }
            *llr = llr.mul_add(F::number(scale), F::number(ROUNDER));
        }
        to.0 = pair[0].and(F::splat(0xffff)).or(pair[1].shl(16));
    }
    squares[0].add(squares[1])
}
