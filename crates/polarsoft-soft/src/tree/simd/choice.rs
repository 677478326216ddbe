//! Which of the mass that a frame has lost can change its LLRs.
//!
//! The blend gives each side of a bit at least blend e^-|LLR| / 2 of all lost mass. So what a path has lost in a block
//! is left out if it is a negligible share of that, even at the frame's largest LLR.

use std::ops::Range;

use polarsoft_core::simd::{Floats, words};

use super::subtree::{BLOCK, Subtree};
use crate::tree::vector::masses::NO_REFERENCE;

const NEGLIGIBLE_SHARE: f32 = 1e-3;
/// Whatever the blend, a mass that is further below the largest changes no LLR within the limit of the output.
const MAX_DEPTH: f32 = 90.0;

pub(super) struct Choice {
    /// The indices of the blocks and of the forks above them, children first.
    outline: Vec<usize>,
    /// How far below the largest loss a mass still matters, as a metric, if all LLRs are 0.
    least_depth: f32,
}

impl Choice {
    pub fn new<V>(subtrees: &[Subtree<V>], blend: f64) -> Self {
        let root = subtrees.len() - 1;
        Self {
            outline: (0..=root).filter(|&at| at == root || subtrees[at].len >= BLOCK).collect(),
            least_depth: -(blend as f32 / 2.0 * NEGLIGIBLE_SHARE).ln(),
        }
    }

    /// Sets [`Subtree::chosen`] for the frame with these `lanes`.
    ///
    /// A block that may matter is the last of the subtrees that `weigh` is given. Whether another frame has had it
    /// weighed changes nothing for this one.
    #[inline(never)]
    pub fn mark<V: Floats>(
        &self,
        subtrees: &mut [Subtree<V>],
        lanes: &Range<usize>,
        largest_llr: f32,
        weigh: &mut dyn FnMut(&mut [Subtree<V>]),
    ) {
        let (depth, mut least) = (MAX_DEPTH.min(self.least_depth + largest_llr), NO_REFERENCE);
        let may_matter = |block: &Subtree<V>| block.loses && f32::from_bits(block.excess.lane(lanes.start)) <= depth;
        for &at in &self.outline {
            if may_matter(&subtrees[at]) && subtrees[at].left_of_upper().is_none() {
                if subtrees[at].path_excess.is_none() {
                    weigh(&mut subtrees[..=at]);
                }
                least = path_excesses(&subtrees[at], lanes).fold(least, f32::min);
            }
        }
        for &at in &self.outline {
            let subtree = &subtrees[at];
            subtrees[at].chosen = match subtree.left_of_upper() {
                _ if !may_matter(subtree) => 0,
                Some(left) => {
                    let (of_left, of_right) = (subtrees[left].chosen, subtrees[at - 1].chosen);
                    let origins = subtree.survivors.origins(lanes).enumerate();
                    origins.fold(of_left, |chosen, (path, origin)| chosen | (of_right >> path & 1) << origin)
                }
                None => {
                    let excesses = path_excesses(subtree, lanes).enumerate();
                    excesses.fold(0, |chosen, (path, excess)| chosen | u32::from(excess <= least + depth) << path)
                }
            };
        }
    }
}

#[inline(always)]
fn path_excesses<V: Floats>(block: &Subtree<V>, lanes: &Range<usize>) -> impl Iterator<Item = f32> {
    words(block.path_excess.as_slice())[lanes.clone()].iter().map(|&bits| f32::from_bits(bits))
}
