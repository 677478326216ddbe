//! What one FIC node loses, on rows. The steps are those of `tree::simd::node`, which explains them.

use polarsoft_core::simd::rows::{Reach, RowLanes, RowMath};
use polarsoft_core::simd::{ABSENT, outlined, words, words_mut, zeros};
use polarsoft_list::Setup;
use polarsoft_list::long::{Step, blocks, word_count};

use super::join::{Children, Lost};
use crate::constants::longest;
use crate::long::siblings::Siblings;
use crate::tree::parts::{self, Part, Structure};
use crate::tree::vector::innermost;
use crate::tree::vector::masses::Masses;
use crate::tree::vector::pairs::{add_second_half, bit_at, pass_frozen_half, sum_branches};

pub(super) struct NodeLoss<V, M> {
    masses: M,
    math: RowMath<V>,
    /// The metric that all masses are relative to.
    pub reference: f32,
    /// By level, a table of the LLRs of a part that is shorter than its node.
    levels: Vec<Vec<V>>,
    /// A table of the survivors' decisions, which turn back into their words.
    words: Vec<V>,
    siblings: Siblings<V>,
    /// The entering paths' metrics after the frozen bits passed so far.
    entered: Vec<V>,
    /// A table of the metrics of each entering path's innermost words, by block of bits.
    innermost: Vec<[V; 8]>,
    /// For each entering path, a bit for each such block that a survivor has.
    surviving: Vec<V>,
    /// Each survivor's metric as far as it has been decoded again.
    reached: Vec<V>,
    /// One block's LLRs in a free half.
    free_llrs: Vec<V>,
}

/// The table of the LLRs of a node's part of `len` positions.
#[inline(always)]
fn part_llrs<'a, V>(levels: &'a [Vec<V>], step: &Step<'a, V>, len: usize) -> &'a [V] {
    if len == step.node.len { step.llrs } else { &levels[len.ilog2() as usize] }
}

impl<V: RowLanes, M: Masses> NodeLoss<V, M> {
    pub fn new(setup: &Setup, masses: M, math: RowMath<V>) -> Self {
        let longest = longest(setup, |node| node.info_len > 0).max(1);
        let blocks = blocks::<V>(setup.listed());
        Self {
            masses,
            math,
            reference: 0.0,
            levels: (0..longest.ilog2()).map(|level| zeros(blocks << level)).collect(),
            words: zeros(blocks * word_count(longest)),
            siblings: Siblings::new(setup.listed(), longest),
            entered: zeros(blocks),
            innermost: zeros(blocks),
            surviving: zeros(blocks),
            reached: zeros(blocks),
            free_llrs: zeros(longest / 2),
        }
    }

    /// Writes the node's masses, as if all frozen bits were 0, and returns by how much the reference fell.
    pub fn weigh(&mut self, step: &Step<'_, V>, lost: &mut Lost<V, M>) -> f32 {
        let (start, len, stride, entering) =
            (step.node.start, step.node.len, word_count(step.node.len), step.before.blocks());
        if step.node.info_len == 0 {
            outlined!(V, {
                for lost in lost.of(start).take(entering) {
                    lost[..len].fill([V::number(M::NONE); 2]);
                }
            });
            return 0.0;
        }
        let table = step.after.blocks() * stride;
        self.words[..table].copy_from_slice(&step.survivors.words[..table]);
        self.entered[..entering].copy_from_slice(step.before.row());
        let (part, free_halves) = outlined!(V, self.take_apart(step));
        let mut fall = outlined!(V, self.few_words(step, part, lost));
        let origins = &step.survivors.origins[..step.after.blocks()];
        if free_halves != 0 {
            self.siblings.find_open(&self.words, &words(origins)[..step.after.count], 0..len);
        }
        for half in (part.len.ilog2()..len.ilog2()).map(|level| 1 << level) {
            if free_halves & half == 0 {
                lost.of(start).take(entering).for_each(|lost| lost.copy_within(..half, half));
                continue;
            }
            let latest = outlined!(V, self.free_half(step, half, lost));
            let (llrs, left_words) = (part_llrs(&self.levels, step, 2 * half), &self.words[..]);
            let entered = step.before.count;
            lost.join(&Children {
                start,
                half,
                entered,
                llrs,
                is_shared: false,
                origins,
                left_words,
                stride,
                fall: latest,
            });
            fall += latest;
            outlined!(V, self.add_second_halves(step, half));
        }
        fall
    }

    /// Goes down to the innermost part. Also gives the lengths of the free halves, as the set bits of one number.
    #[inline(always)]
    fn take_apart(&mut self, step: &Step<'_, V>) -> (Part, usize) {
        let (mut part, mut free_halves) = (Part { len: step.node.len, info_len: step.node.info_len }, 0);
        loop {
            let (child, left_is_frozen) = match part.structure() {
                Structure::FewWords { .. } => return (part, free_halves),
                Structure::Twice(half) => (half, true),
                Structure::WithFreeHalf(left) => (left, false),
            };
            let (half, mut children) = (child.len, std::mem::take(&mut self.levels[child.len.ilog2() as usize]));
            let tables =
                children.chunks_exact_mut(half).zip(part_llrs(&self.levels, step, part.len).chunks_exact(part.len));
            for ((llrs, parent), metric) in tables.zip(&mut self.entered[..step.before.blocks()]) {
                self.math.f(llrs, &parent[..half], &parent[half..]);
                if left_is_frozen {
                    pass_frozen_half(self.masses, parent, llrs, metric);
                }
            }
            self.levels[half.ilog2() as usize] = children;
            if !left_is_frozen {
                self.add_second_halves(step, half);
                free_halves |= half;
            }
            part = child;
        }
    }

    #[inline(always)]
    fn add_second_halves(&mut self, step: &Step<'_, V>, half: usize) {
        for word in self.words.chunks_exact_mut(word_count(step.node.len)).take(step.after.blocks()) {
            add_second_half(word, half);
        }
    }

    /// Makes the `least` metric the reference, if it is lower, and returns by how much the reference fell.
    #[inline(always)]
    fn update_reference(&mut self, least: V) -> f32 {
        let before = self.reference;
        self.reference = before.min(least.least());
        before - self.reference
    }

    /// Weighs each word of the innermost `part`. Those that no survivor has are lost.
    #[inline(always)]
    fn few_words(&mut self, step: &Step<'_, V>, Part { len, info_len }: Part, lost: &mut Lost<V, M>) -> f32 {
        let (m, absent, entering, stride) =
            (self.masses, V::number(ABSENT), step.before.blocks(), word_count(step.node.len));
        let (choices, period, innermost) = (parts::blocks(info_len), info_len.next_power_of_two(), &mut self.innermost);
        let tables = part_llrs(&self.levels, step, len).chunks_exact(len).zip(&mut *innermost);
        for ((llrs, metrics), entered) in tables.zip(&self.entered[..entering]) {
            innermost::metrics(m, info_len, llrs, entered, metrics);
        }

        // Each survivor marks its own word in its origin's lane, and starts from that word's metric.
        self.surviving[..entering].fill(V::zero());
        for (block, origins) in step.survivors.origins[..step.after.blocks()].iter().enumerate() {
            let (own, mut reached) = (self.words[block * stride].and(V::splat((1 << period) - 1)), absent);
            for (&origin, &bit) in words(std::slice::from_ref(origins)).iter().zip(words(&[own.one_hot()])) {
                words_mut(&mut self.surviving)[origin as usize] |= bit;
            }
            for (metric, &bits) in Reach::new(origins).fetch_rows(innermost, 1, 0).into_iter().zip(choices) {
                reached = own.equal(V::splat(bits)).select(metric, reached);
            }
            self.reached[block] = step.after.metrics[block].less(absent).select(reached, absent);
        }
        // A word that survives is not lost, so it must neither be summed nor become the reference.
        let mut least = absent;
        for (metrics, surviving) in innermost.iter_mut().zip(&self.surviving[..entering]) {
            for (metric, &bits) in metrics.iter_mut().zip(choices) {
                *metric = surviving.bit(bits as usize).select(absent, *metric);
                least = least.min(*metric);
            }
        }

        let fall = self.update_reference(least);
        for (lost, metrics) in lost.of(step.node.start).zip(&mut self.innermost[..entering]) {
            innermost::masses(m, info_len, metrics, &V::number(self.reference), &mut lost[..len]);
        }
        fall
    }

    /// The words that leave each survivor in the free half of `half` positions.
    #[inline(always)]
    fn free_half(&mut self, step: &Step<'_, V>, half: usize, lost: &mut Lost<V, M>) -> f32 {
        let (m, absent, stride) = (self.masses, V::number(ABSENT), word_count(step.node.len));
        let (parent, start) = (part_llrs(&self.levels, step, 2 * half), step.node.start + half);
        // Masses need the reference, which is not known yet. Until then a position holds its LLR in favour of the
        // survivor's bit, and the metric of the other branch.
        let mut least = absent;
        for (block, (lost, reached)) in lost.of(start).zip(&mut self.reached[..step.after.blocks()]).enumerate() {
            let (word, open) = (&self.words[block * stride..][..stride], self.siblings.open(block));
            Reach::new(&step.survivors.origins[block]).copy(lost.as_flattened_mut(), parent);
            let (firsts, seconds) = lost.as_flattened().split_at(half);
            for (j, llr) in self.free_llrs[..half].iter_mut().enumerate() {
                *llr = firsts[j].flip(bit_at(word, j)).add(seconds[j]).flip(bit_at(word, half + j));
            }
            for (j, (place, &llr)) in lost.iter_mut().zip(&self.free_llrs).enumerate() {
                let correction = m.correction(llr);
                let branch = bit_at(open, half + j).select(reached.add(correction.add(llr.positive_part())), absent);
                *reached = reached.add(correction.add(llr.positive_part().sub(llr)));
                (*place, least) = ([llr, branch], least.min(branch));
            }
        }
        let fall = self.update_reference(least);

        for (lost, word) in lost.of(start).zip(self.words.chunks_exact(stride)).take(step.after.blocks()) {
            self.free_llrs.iter_mut().zip(&lost[..half]).for_each(|(llr, place)| *llr = place[0]);
            sum_branches(m, V::number(self.reference), word, &self.free_llrs, &mut lost[..half]);
        }
        fall
    }
}
