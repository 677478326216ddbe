//! From frames that follow each other in memory to lanes, where each frame's L lanes hold L consecutive positions.
//!
//! That is a [`transpose`] of runs of L. The scalar decoder takes one frame at a time, and needs no twin of this.

use polarsoft_core::simd::{LaneMath, Lanes, ListSize, Within, apart, transpose};

use crate::for_list_size;

pub(super) struct Input {
    n: usize,
    /// Room behind frames that are shorter than a vector, for it to reach into.
    padded: Vec<f32>,
}

impl Input {
    pub fn new<V: Lanes>(n: usize) -> Self {
        Self { n, padded: vec![0.0; if n < V::COUNT { (n + 1) * V::COUNT } else { 0 }] }
    }

    /// Fills `root`, which is at least `COUNT / L` vectors. Spare lanes repeat the last frame, which costs no extra
    /// rounds.
    #[inline(always)]
    pub fn load<M: LaneMath, L: ListSize>(&mut self, math: &M, list: L, llrs: &[f32], root: &mut [M::V]) {
        let last = llrs.len() - self.n;
        let llrs = if self.n < M::V::COUNT {
            self.padded[..llrs.len()].copy_from_slice(llrs);
            &self.padded
        } else {
            llrs
        };
        for_list_size!(L, list, |LANES| apart!(M::V, interleave::<M, LANES>(math, llrs, self.n, last, root)));
    }
}

/// One frame as two, of its even positions and of its odd ones, in a vector of four lanes.
#[inline(always)]
pub(super) fn load_folded<M: LaneMath>(math: &M, llr: &[f32], root: &mut [M::V]) {
    let lanes = M::V::indices();
    let order = lanes.shl(1).or(lanes.shr(1));
    for (root, llr) in root.iter_mut().zip(llr.chunks_exact(M::V::COUNT)) {
        *root = math.load(llr).permute::<Within<4>>(order);
    }
}

/// Quantizes frames of `n` LLRs and deals their runs of `RUN` positions into the lanes of `root`.
/// The last frame begins at `last`.
#[inline(always)]
fn interleave<M: LaneMath, const RUN: usize>(math: &M, llrs: &[f32], n: usize, last: usize, root: &mut [M::V]) {
    let (math, frames) = (*math, M::V::COUNT / RUN);
    // A vector from each frame makes a square of runs, to be transposed.
    for (index, square) in root.chunks_exact_mut(frames).enumerate() {
        for (frame, row) in square.iter_mut().enumerate() {
            *row = math.load(&llrs[last.min(frame * n) + index * M::V::COUNT..]);
        }
        transpose::<_, RUN>(square);
    }
}
