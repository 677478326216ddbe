//! Joins one frame's blocks up to the root, with positions in the lanes. The scalar twin is `Lost::join`.
//!
//! It goes down the tree once for each chosen path, and finds that path's LLRs again on the way.

use std::ops::Range;

use polarsoft_core::simd::{FloatMath, Floats, LaneMath, words_mut, zeros};
use polarsoft_core::{MAX_INPUT_LLR, Math};
use polarsoft_list::Setup;

use super::join::{add_left, clear, take};
use super::subtree::Subtree;
use crate::tree::vector::kernel;
use crate::tree::vector::masses::Masses;
use crate::tree::vector::pairs::{ByBit, swapped};
use crate::tree::vector::split::copy_lane;

pub(super) struct Frame<W> {
    math: FloatMath<W>,
    llrs: Vec<W>,
    room: Vec<W>,
}

impl<W: Floats> Frame<W> {
    #[inline(never)]
    pub fn new(setup: &Setup, math: Math) -> Self {
        let vectors = setup.code.codeword_len().div_ceil(W::COUNT);
        // Each half on the way down takes its LLRs and its masses, and each level of a sum takes a subtree's masses.
        let room = zeros(vectors * (3 + 4 * setup.list_size.next_power_of_two().ilog2() as usize));
        Self { math: FloatMath::new(math), llrs: zeros(vectors), room }
    }

    /// Takes in the channel's LLRs, and returns the largest magnitude but for those of known bits.
    #[inline(never)]
    pub fn load(&mut self, llr: &[f32]) -> f32 {
        let limited = words_mut(&mut self.llrs);
        let largest = kernel!(W, {
            let (known, mut largest) = (MAX_INPUT_LLR.to_bits(), 0);
            for (limited, &llr) in limited.iter_mut().zip(llr) {
                let magnitude = llr.abs().to_bits();
                *limited = llr.to_bits() - magnitude + magnitude.min(known);
                largest = largest.max(magnitude * u32::from(magnitude < known));
            }
            largest
        });
        f32::from_bits(largest)
    }

    /// Fills the `root`'s masses for the frame with these `lanes`, from those of its `blocks`.
    #[inline(never)]
    pub fn join<V: Floats>(
        &mut self,
        masses: impl Masses,
        subtrees: &[Subtree<V>],
        blocks: &[ByBit<V>],
        lanes: Range<usize>,
        root: &mut [ByBit<W>],
    ) {
        let at = subtrees.len() - 1;
        if subtrees[at].chosen & 1 == 0 {
            return clear(masses, root);
        }
        Descent { masses, math: self.math, subtrees, blocks, lanes }.subtree(at, 0, &self.llrs, root, &mut self.room);
    }
}

struct Descent<'a, V, W, M> {
    masses: M,
    math: FloatMath<W>,
    subtrees: &'a [Subtree<V>],
    blocks: &'a [ByBit<V>],
    lanes: Range<usize>,
}

impl<V: Floats, W: Floats, M: Masses> Descent<'_, V, W, M> {
    /// Fills `lost` with what `path` has lost in the subtree `at`. A block needs no `llrs`.
    fn subtree(&self, at: usize, path: usize, llrs: &[W], lost: &mut [ByBit<W>], mut room: &mut [W]) {
        let (subtree, half) = (&self.subtrees[at], lost.len() / 2);
        let Some(left) = subtree.left_of_upper() else {
            return copy_lane(&self.blocks[subtree.start..][..subtree.len], self.lanes.start + path, lost);
        };
        let origins = subtree.survivors.origins(&self.lanes).enumerate();
        let siblings = origins.fold(0, |siblings, (survivor, origin)| siblings | u32::from(origin == path) << survivor);
        self.sum_right(at, siblings, llrs, lost, room);

        if self.subtrees[left].chosen >> path & 1 == 1 {
            let of_left = take(&mut room, half);
            let (child, room) = room.split_at_mut(half);
            if self.subtrees[left].left_of_upper().is_some() {
                self.math.f(child, &llrs[..half], &llrs[half..]);
            }
            self.subtree(left, path, child, of_left, room);
            add_left(self.masses, of_left, llrs, lost);
        }
    }

    /// Fills `lost` with what the right child has lost of the paths that have a bit in `siblings`.
    ///
    /// They are added as an adder tree would, because an approximate ⊞ is not associative.
    fn sum_right(&self, at: usize, siblings: u32, llrs: &[W], lost: &mut [ByBit<W>], mut room: &mut [W]) {
        let (right, half) = (&self.subtrees[at - 1], lost.len() / 2);
        let chosen = siblings & right.chosen;
        if chosen == 0 {
            return clear(self.masses, lost);
        }
        if chosen.is_power_of_two() {
            let path = chosen.ilog2() as usize;
            let x = Bits { words: &self.subtrees[at].survivors.words, lane: self.lanes.start + path };
            let (child, room) = room.split_at_mut(half);
            if right.left_of_upper().is_some() {
                x.g(llrs, child);
            }
            self.subtree(at - 1, path, child, &mut lost[half..], room);
            return x.fill_first_half(lost);
        }
        let later = (0..siblings.count_ones().next_power_of_two() / 2).fold(siblings, |rest, _| rest & (rest - 1));
        if chosen & later == 0 || chosen & later == chosen {
            return self.sum_right(at, if chosen & later == 0 { siblings ^ later } else { later }, llrs, lost, room);
        }
        self.sum_right(at, siblings ^ later, llrs, lost, room);
        let of_later = take(&mut room, lost.len());
        self.sum_right(at, later, llrs, of_later, room);
        add(self.masses, of_later.as_flattened(), lost.as_flattened_mut());
    }
}

/// One path's word in the left child.
#[derive(Clone, Copy)]
struct Bits<'a, V> {
    words: &'a [V],
    lane: usize,
}

impl<V: Floats> Bits<'_, V> {
    /// The mask of its ones in the vector `index`.
    #[inline(always)]
    fn mask<W: Floats>(self, index: usize) -> W {
        let position = index * W::COUNT;
        W::mask_of(self.words[position / V::BITS].lane(self.lane % V::COUNT) >> (position % V::BITS))
    }

    /// Eq. (3).
    #[inline(never)]
    fn g<W: Floats>(self, llrs: &[W], child: &mut [W]) {
        let (firsts, seconds) = llrs.split_at(child.len());
        kernel!(W, {
            for (index, (child, (first, second))) in child.iter_mut().zip(firsts.iter().zip(seconds)).enumerate() {
                *child = first.flip(self.mask(index)).add(*second);
            }
        });
    }

    /// From the masses of b in the second half, fills the first with those of x XOR b.
    #[inline(never)]
    fn fill_first_half<W: Floats>(self, lost: &mut [ByBit<W>]) {
        let (firsts, seconds) = lost.split_at_mut(lost.len() / 2);
        kernel!(W, {
            for (index, (first, &second)) in firsts.iter_mut().zip(&*seconds).enumerate() {
                *first = swapped(second, self.mask(index));
            }
        });
    }
}

#[inline(never)]
fn add<W: Floats>(m: impl Masses, terms: &[W], sums: &mut [W]) {
    kernel!(W, {
        for (sum, &term) in sums.iter_mut().zip(terms) {
            *sum = m.plus(*sum, term);
        }
    });
}
