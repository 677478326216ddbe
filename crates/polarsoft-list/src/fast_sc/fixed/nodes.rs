//! The best word of a node and its metric, in every lane. Ties go as in the scalar decoder's search.

use polarsoft_code::LowRate;
use polarsoft_core::simd::Lanes;

use super::arithmetic::Fixed;
use crate::fast_sc::plan::{Parities, Rule};
use crate::scalar::block;
use crate::simd::packed::low_bits;

/// ORs the node's word into `words`, from position `start` on, and returns its metric.
#[inline(always)]
pub(super) fn decide<V: Lanes, const W: usize>(
    a: &mut Fixed<V>,
    rule: Rule,
    llrs: &[V],
    words: &mut [V],
    start: usize,
) -> V {
    let runs = llrs.as_chunks::<W>().0;
    let mut metric = a.take_hard_decisions(runs);
    match rule {
        Rule::Rate0 => {
            for llr in runs.as_flattened() {
                metric = metric.sub(llr.min(V::zero()));
            }
            metric
        }
        Rule::LowRate(kind) => {
            let (word, metric) = best_repetition(a, kind, runs, metric);
            let (words, places) = (&mut words[start / V::BITS..], low_bits(llrs.len()) << (start % V::BITS));
            for to in &mut words[..llrs.len().div_ceil(V::BITS)] {
                *to = to.or(word.and(V::splat(places)));
            }
            metric
        }
        Rule::HighRate(required) => {
            write_signs(runs, words, start);
            // For each group, the bits that are its positions in a run.
            let groups: &[u32] = match required {
                Parities::OneEven if W == 4 => &[0b1111],
                Parities::TwoEven if W == 4 => &[0b0101, 0b1010],
                Parities::FourEqual if W == 4 => &[0b0001, 0b0010, 0b0100, 0b1000],
                _ => return metric,
            };
            correct_parities(a, groups, llrs.as_chunks().0, metric, words, start)
        }
    }
}

/// ORs the hard decisions into `words`, from position `start` on.
#[inline(always)]
pub(super) fn write_signs<V: Lanes, const W: usize>(runs: &[[V; W]], words: &mut [V], start: usize) {
    for (index, run) in runs.iter().enumerate() {
        let mut signs = V::zero();
        for (at, llr) in run.iter().enumerate() {
            signs = signs.or(llr.negative().and(V::splat(1 << at)));
        }
        toggle(words, start + W * index, signs);
    }
}

/// Adds `bits` to the positions from `first` on, which lie in one word.
#[inline(always)]
fn toggle<V: Lanes>(words: &mut [V], first: usize, bits: V) {
    let word = &mut words[first / V::BITS];
    *word = word.xor(bits.shl(first % V::BITS));
}

/// A low-rate node's word, repeated over a lane, and its metric. That of the hard decisions is `hard`.
#[inline(always)]
fn best_repetition<V: Lanes, const W: usize>(a: &Fixed<V>, kind: LowRate, runs: &[[V; W]], hard: V) -> (V, V) {
    // The costs of all zeros and of all ones, at the positions that are equal modulo 4.
    let (mut zeros, mut ones) = ([V::zero(); 4], [V::zero(); 4]);
    for run in runs {
        for (at, llr) in run.iter().enumerate() {
            (zeros[at], ones[at]) = (zeros[at].sub(llr.min(V::zero())), ones[at].add(llr.positive_part()));
        }
    }
    let costs = [zeros, ones];
    let mut best = (V::zero(), V::splat(i16::MAX as u32));
    // Each product with `$repeats` repeats a block.
    macro_rules! try_words {
        ($choices:literal, $period:literal, $repeats:literal) => {
            for choice in 0..$choices {
                let (word, mut metric) = (block(choice, $period) * $repeats, hard);
                for at in 0..W {
                    metric = metric.add(costs[word >> at & 1][at]);
                }
                metric = a.saturate_metric(metric);
                best = (best.1.at_most(metric).select(best.0, V::splat(word as u32)), best.1.min(metric));
            }
        };
    }
    match kind {
        LowRate::Rep => try_words!(2, 1, 0xffff),
        LowRate::Type1 => try_words!(4, 2, 0x5555),
        LowRate::Type2 => try_words!(8, 4, 0x1111),
    }
    best
}

/// Flips the first of the weakest positions in each of the `groups` whose parity is wrong, and returns the metric.
#[inline(always)]
fn correct_parities<V: Lanes>(
    a: &Fixed<V>,
    groups: &[u32],
    runs: &[[V; 4]],
    hard: V,
    words: &mut [V],
    start: usize,
) -> V {
    let (zero, (least, mut wrong)) = (V::zero(), least_and_odd(runs, groups.len()));
    let mut metric = hard;
    for group in 0..groups.len() {
        metric = metric.add(least[group].and(wrong[group]));
    }
    if groups.len() == 4 {
        // Type-IV may make the even groups odd instead.
        let mut rival = hard;
        for group in 0..4 {
            rival = rival.add(least[group].and(wrong[group].not()));
        }
        (metric, rival) = (a.saturate_metric(metric), a.saturate_metric(rival));
        for wrong in &mut wrong {
            *wrong = wrong.xor(metric.at_most(rival).not());
        }
        metric = metric.min(rival);
    }
    if !wrong[0].or(wrong[1]).or(wrong[2]).or(wrong[3]).any() {
        return metric;
    }
    for (index, run) in runs.iter().enumerate() {
        let (mut weakest, mut flips) = (zero, zero);
        for at in 0..4 {
            weakest = weakest.or(run[at].abs().equal(least[at]).and(V::splat(1 << at)));
        }
        for (wrong, &members) in wrong.iter_mut().zip(groups) {
            let offered = weakest.and(*wrong).and(V::splat(members));
            // Only the lowest bit is set both in a number and in its negation.
            flips = flips.or(offered.and(zero.wrapping_sub(offered)));
            *wrong = wrong.and(offered.equal(zero));
        }
        toggle(words, start + 4 * index, flips);
    }
    metric
}

/// For each position of a run, the least magnitude in its group, and the mask of the lanes where that group is odd.
#[inline(always)]
fn least_and_odd<V: Lanes>(runs: &[[V; 4]], groups: usize) -> ([V; 4], [V; 4]) {
    let (mut least, mut odd) = ([V::splat(u32::MAX); 4], [V::zero(); 4]);
    for run in runs {
        for at in 0..4 {
            (least[at], odd[at]) = (least[at].min_unsigned(run[at].abs()), odd[at].xor(run[at]));
        }
    }
    for distance in [2, 1] {
        if groups <= distance {
            let (magnitudes, signs) = (least, odd);
            for at in 0..4 {
                least[at] = magnitudes[at].min_unsigned(magnitudes[at ^ distance]);
                odd[at] = signs[at].xor(signs[at ^ distance]);
            }
        }
    }
    (least, [odd[0].negative(), odd[1].negative(), odd[2].negative(), odd[3].negative()])
}
