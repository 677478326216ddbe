//! From frames of `f32` to 16-bit lanes.
//!
//! Two frames are quantized into the halves of 32-bit lanes, which narrows them without a shuffle. What is left is to
//! [`transpose`] runs of two lanes.

use std::marker::PhantomData;

use polarsoft_core::FixedFormat;
use polarsoft_core::simd::{Floats, Lanes, ROUNDER, apart, transpose, unaligned, unaligned_mut};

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

    /// Fills `root`, and says whether all LLRs were finite. Spare lanes keep LLRs of earlier frames.
    pub fn load<V: Lanes<Word = u16>>(&mut self, format: FixedFormat, group: &[f32], root: &mut [V]) -> bool {
        apart!(V, {
            let (n, scale, limit) = (root.len(), format.scale(), f32::from(format.max_channel()));
            // Times 0, only an infinity or a NaN leaves a trace.
            let mut traces = [F::zero(); 2];
            for (frames, row) in group.chunks(2 * n).zip(self.pairs.chunks_exact_mut(n + GAP)) {
                let (first, second) = (unaligned::<F, _>(&frames[..n]), unaligned::<F, _>(&frames[frames.len() - n..]));
                let (low, high) = if cfg!(target_endian = "little") { (first, second) } else { (second, first) };
                for (pair, (low, high)) in unaligned_mut::<F, _>(&mut row[..n]).iter_mut().zip(low.iter().zip(high)) {
                    let (low, high) = (low.0, high.0);
                    traces = [low.mul_add(F::zero(), traces[0]), high.mul_add(F::zero(), traces[1])];
                    let (low, high) = (quantize(low, scale, limit), quantize(high, scale, limit));
                    pair.0 = low.and(F::splat(0xffff)).or(high.shl(16));
                }
            }
            let (rows, stride) = (unaligned::<V, _>(&self.pairs), (n + GAP) / (V::COUNT / 2));
            for (index, square) in root.chunks_exact_mut(V::COUNT / 2).enumerate() {
                let mut vectors = [V::zero(); 16];
                let vectors = &mut vectors[..V::COUNT / 2];
                for (row, vector) in vectors.iter_mut().enumerate() {
                    *vector = rows[row * stride + index].0;
                }
                transpose::<_, 2>(vectors);
                square.copy_from_slice(vectors);
            }
            traces[0].add(traces[1]).equal(F::zero()).all()
        })
    }
}

/// [`FixedFormat::quantize`] into the low half of each lane.
#[inline(always)]
fn quantize<F: Floats>(llr: F, scale: f32, limit: f32) -> F {
    llr.min(F::number(limit / scale)).max(F::number(-limit / scale)).mul_add(F::number(scale), F::number(ROUNDER))
}
