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
            let (word, metric) = match kind {
                LowRate::Type1 if W == 4 => best_repetition::<_, W, 2>(a, runs, metric),
                LowRate::Type2 if W == 4 => best_repetition::<_, W, 4>(a, runs, metric),
                _ => best_repetition::<_, W, 1>(a, runs, metric),
            };
            let (words, places) = (&mut words[start / V::BITS..], low_bits(llrs.len()) << (start % V::BITS));
            for to in &mut words[..llrs.len().div_ceil(V::BITS)] {
                *to = to.or(word.and(V::splat(places)));
            }
            metric
        }
        Rule::HighRate(required) => {
            write_signs(runs, words, start);
            match required {
                Parities::OneEven if W == 4 => correct_parities::<_, 1>(a, llrs, metric, words, start),
                Parities::TwoEven if W == 4 => correct_parities::<_, 2>(a, llrs, metric, words, start),
                Parities::FourEqual if W == 4 => correct_parities::<_, 4>(a, llrs, metric, words, start),
                _ => metric,
            }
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

/// The word of a low-rate node that repeats a block of `PERIOD` bits, over a whole lane, and its metric.
#[inline(always)]
fn best_repetition<V: Lanes, const W: usize, const PERIOD: usize>(a: &Fixed<V>, runs: &[[V; W]], hard: V) -> (V, V) {
    // The costs of all zeros and of all ones, at each place in the block.
    let [mut zeros, mut ones] = [[V::zero(); PERIOD]; 2];
    for run in runs {
        for (at, llr) in run.iter().enumerate() {
            zeros[at % PERIOD] = zeros[at % PERIOD].sub(llr.min(V::zero()));
            ones[at % PERIOD] = ones[at % PERIOD].add(llr.positive_part());
        }
    }
    let (mut word, mut best) = (V::zero(), V::zero());
    for choice in 0..2 * PERIOD {
        let (block, mut metric) = (block(choice, PERIOD) as u32, hard);
        for at in 0..PERIOD {
            metric = metric.add(if block >> at & 1 == 0 { zeros[at] } else { ones[at] });
        }
        metric = a.saturate_metric(metric);
        let repeated = V::splat(block * (u32::MAX / low_bits(PERIOD)));
        (word, best) = match choice {
            0 => (repeated, metric),
            _ => (best.at_most(metric).select(word, repeated), best.min(metric)),
        };
    }
    (word, best)
}

/// Flips the first of the weakest positions in each group whose parity is wrong, and returns the metric.
#[inline(always)]
fn correct_parities<V: Lanes, const GROUPS: usize>(
    a: &Fixed<V>,
    llrs: &[V],
    hard: V,
    words: &mut [V],
    start: usize,
) -> V {
    let (zero, runs) = (V::zero(), llrs.as_chunks::<4>().0);
    let (mut least, mut wrong) = ([V::splat(u32::MAX); GROUPS], [zero; GROUPS]);
    for run in runs {
        for (at, llr) in run.iter().enumerate() {
            let group = at % GROUPS;
            (least[group], wrong[group]) = (least[group].min_unsigned(llr.abs()), wrong[group].xor(*llr));
        }
    }
    let (mut metric, mut rival) = (hard, hard);
    for (least, wrong) in least.iter().zip(&mut wrong) {
        *wrong = wrong.negative();
        (metric, rival) = (metric.add(least.and(*wrong)), rival.add(least.and(wrong.not())));
    }
    if GROUPS == 4 {
        // Type-IV may make the even groups odd instead.
        (metric, rival) = (a.saturate_metric(metric), a.saturate_metric(rival));
        for wrong in &mut wrong {
            *wrong = wrong.xor(metric.at_most(rival).not());
        }
        metric = metric.min(rival);
    }
    for (index, run) in runs.iter().enumerate() {
        let (mut flips, mut pending) = (zero, zero);
        for (at, llr) in run.iter().enumerate() {
            let is_flipped = llr.abs().equal(least[at % GROUPS]).and(wrong[at % GROUPS]);
            wrong[at % GROUPS] = wrong[at % GROUPS].xor(is_flipped);
            flips = flips.or(is_flipped.and(V::splat(1 << at)));
        }
        toggle(words, start + 4 * index, flips);
        for &wrong in &wrong {
            pending = pending.or(wrong);
        }
        if !pending.any() {
            break;
        }
    }
    metric
}
