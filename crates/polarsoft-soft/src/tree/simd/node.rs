//! What one FIC node loses, from its LLRs and its survivors alone. The scalar twin is `NodeLoss`.
//!
//! The node is taken apart as [`parts`](crate::tree::parts) says. The innermost part is weighed in the lanes of the
//! paths that entered, and each free half in those of the survivors, as the right child of a [join](super::join).
//!
//! On the way in, a survivor's word becomes its *decisions*: the innermost word, and then each free half, in the order
//! in which they are decided. On the way out, the first bits of that become the word of one part after another.

use polarsoft_code::Node;
use polarsoft_core::simd::{ABSENT, Floats, LaneMath, ListSize, outlined};
use polarsoft_list::simd::vacant;

use super::block::Weigher;
use super::join::{add_left, right_to_origins, take};
use super::subtree::Subtree;
use crate::simd::branches::find_taken;
use crate::tree::parts::{Part, Structure, blocks};
use crate::tree::vector::masses::Masses;
use crate::tree::vector::pairs::{ByBit, add_second_half, bit_at, pass_frozen_half, sum_branches, swapped};
use crate::tree::vector::{innermost, kernel};

pub(super) struct NodeLoss<'a, V: Floats, L, M> {
    weigher: &'a mut Weigher<V, L, M>,
    reference: V,
    /// The metrics of the paths that entered, with the frozen bits passed so far.
    entered: V,
    words: &'a mut [V],
    /// For each survivor, the decisions whose other branch it does not count. It is empty if no half is free.
    taken: &'a mut [V],
    /// Each survivor's metric as far as it has been decoded again.
    reached: V,
}

impl<V: Floats, L: ListSize, M: Masses> NodeLoss<'_, V, L, M> {
    /// Fills `lost`. The weigher's origins are those of the node's survivors.
    #[inline(always)]
    pub fn weigh(
        weigher: &mut Weigher<V, L, M>,
        node: &Node,
        subtree: &mut Subtree<V>,
        lost: &mut [ByBit<V>],
        room: &mut [V],
    ) {
        outlined!(V, {
            let (part, words) = (Part { len: node.len, info_len: node.info_len }, &mut subtree.survivors.words);
            let has_free_half = !matches!(part.structure(), Structure::FewWords { .. });
            let (taken, room) = room.split_at_mut(if has_free_half { words.len() } else { 0 });
            let (metrics, count) = subtree.entered;
            let entered = vacant::<V>(weigher.list, count).select(V::number(ABSENT), metrics);
            let mut loss = NodeLoss { weigher, reference: subtree.reference, entered, words, taken, reached: entered };
            loss.part(part, &subtree.llrs, lost, room);

            // Eq. (23) for the lost words.
            for (at, masses) in lost.iter_mut().enumerate().take(node.frozen_len().min(subtree.frozen.len() * V::BITS))
            {
                *masses = swapped(*masses, bit_at(&subtree.frozen, at));
            }
        });
    }

    #[inline(never)]
    fn part(&mut self, part: Part, llrs: &[V], lost: &mut [ByBit<V>], room: &mut [V]) {
        let (m, half) = (self.weigher.masses, part.len / 2);
        let (child, mut room) = room.split_at_mut(half);
        match part.structure() {
            Structure::FewWords { period } => outlined!(V, self.few_words(part.info_len, period, llrs, lost)),
            Structure::Twice(right) => {
                self.weigher.math.f(child, &llrs[..half], &llrs[half..]);
                pass_frozen_half(m, llrs, child, &mut self.entered);
                self.part(right, child, &mut lost[..half], room);
                // A word that is there twice keeps its second copy all along.
                lost.copy_within(..half, half);
            }
            Structure::WithFreeHalf(left) => {
                let of_left = take(&mut room, half);
                self.weigher.math.f(child, &llrs[..half], &llrs[half..]);
                outlined!(V, add_second_half(self.words, half));
                self.part(left, child, of_left, room);
                outlined!(V, self.free_half(llrs, child, &mut lost[half..]));
                right_to_origins(self.weigher.list, m, &mut self.weigher.origins, self.words, lost);
                add_left(m, of_left, llrs, lost);
                outlined!(V, add_second_half(self.words, half));
            }
        }
    }

    /// Weighs each word of the innermost part. Those that no survivor has are lost.
    #[inline(always)]
    fn few_words(&mut self, info_len: usize, period: usize, llrs: &[V], lost: &mut [ByBit<V>]) {
        let (&Weigher { list, masses: m, ref origins, .. }, absent) = (&*self.weigher, V::number(ABSENT));
        let (blocks, mut metrics) = (blocks(info_len), [absent; 8]);
        innermost::metrics(m, info_len, llrs, &self.entered, &mut metrics);

        let own_block = self.words[0].and(V::splat((1 << period) - 1));
        if !self.taken.is_empty() {
            let (mut reached, origin) = (absent, V::index_of(origins.origin, list));
            for (metric, &block) in metrics.iter().zip(blocks) {
                reached = own_block.equal(V::splat(block)).select(metric.permute::<L>(origin), reached);
            }
            self.reached = origins.origin.bit(V::BITS - 1).select(absent, reached);
            find_taken(list, origins.origin, self.words, self.taken);
        }
        let surviving_blocks = origins.union::<L, M>(list, own_block.one_hot());
        for (metric, &block) in metrics.iter_mut().zip(blocks) {
            *metric = surviving_blocks.bit(block as usize).select(absent, *metric);
        }
        innermost::masses(m, info_len, &mut metrics, &self.reference, lost);
    }

    /// Weighs the words that leave each survivor in the free half of a part with these `llrs`.
    #[inline(always)]
    fn free_half(&mut self, llrs: &[V], own_llrs: &mut [V], lost: &mut [ByBit<V>]) {
        let (list, (firsts, seconds)) = (self.weigher.list, llrs.split_at(lost.len()));
        let origin = V::index_of(self.weigher.origins.origin, list);
        // The LLRs in favour of the survivor's own bits.
        let words = &*self.words;
        for (j, (own, (first, second))) in own_llrs.iter_mut().zip(firsts.iter().zip(seconds)).enumerate() {
            let (first, second) = (first.permute::<L>(origin), second.permute::<L>(origin));
            *own = first.flip(sign_at(words, j)).add(second).flip(sign_at(words, lost.len() + j));
        }
        branches(self.weigher.masses, own_llrs, self.words, self.taken, &self.reference, &mut self.reached, lost);
    }
}

/// The masses of a free half, through which the survivors' metrics `reached` go on.
#[inline(never)]
fn branches<V: Floats>(
    m: impl Masses,
    own_llrs: &[V],
    words: &[V],
    taken: &[V],
    reference: &V,
    reached: &mut V,
    lost: &mut [ByBit<V>],
) {
    kernel!(V, {
        let mut metric = *reached;
        for (j, (&llr, [_, branch])) in own_llrs.iter().zip(&mut *lost).enumerate() {
            let hard = metric.add(m.correction(llr));
            metric = hard.add(llr.positive_part().sub(llr));
            *branch = bit_at(taken, own_llrs.len() + j).select(V::number(ABSENT), hard.add(llr.positive_part()));
        }
        *reached = metric;
        sum_branches(m, *reference, words, own_llrs, lost);
    });
}

/// Packed `words` with their bit at `position` moved to the top.
#[inline(always)]
fn sign_at<V: Floats>(words: &[V], position: usize) -> V {
    words[position / V::BITS].shl(V::BITS - 1 - position % V::BITS)
}
