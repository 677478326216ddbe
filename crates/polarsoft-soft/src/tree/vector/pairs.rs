//! The masses at the two positions that a butterfly pairs, in a subtree whose word is (x XOR b, b).
//!
//! The left child's mass knows x, and is divided between b = 0 and 1 by g. The right child's knows b, and is in the
//! lane of a path that knows x. Either gives four masses: two by the value of x XOR b, and two by that of b.

use polarsoft_core::simd::{Floats, Lanes};

use super::kernel;
use super::masses::Masses;

/// The masses with a 0 and with a 1 at one position.
pub(crate) type ByBit<V> = [V; 2];

/// The masses at a position of the first half, and then those at its partner in the second.
pub(crate) type AtPair<V> = [V; 4];

/// The mask of the lanes whose packed `words` have a 1 at `position`.
#[inline(always)]
pub(crate) fn bit_at<V: Lanes>(words: &[V], position: usize) -> V {
    words[position / V::BITS].and(V::splat(1 << (position % V::BITS))).equal(V::zero()).not()
}

/// Exchanges the two masses in the lanes of `mask`.
#[inline(always)]
pub(crate) fn swapped<V: Lanes>([zero, one]: ByBit<V>, mask: V) -> ByBit<V> {
    [mask.select(one, zero), mask.select(zero, one)]
}

/// What the left child's masses at a position give, where the subtree has the LLRs `first` and `second`.
#[inline(always)]
pub(crate) fn from_left<V: Floats>(m: impl Masses, left: ByBit<V>, first: V, second: V) -> AtPair<V> {
    let [x0_b0, x0_b1] = m.share(left[0], second.add(first));
    let [x1_b0, x1_b1] = m.share(left[1], second.sub(first));
    [m.plus(x0_b0, x1_b1), m.plus(x0_b1, x1_b0), m.plus(x0_b0, x1_b0), m.plus(x0_b1, x1_b1)]
}

/// What the right child's give, with the mask of the lanes whose x is 1.
#[inline(always)]
pub(crate) fn from_right<V: Floats>(right: ByBit<V>, x: V) -> AtPair<V> {
    let [zero, one] = swapped(right, x);
    [zero, one, right[0], right[1]]
}

/// Adds to `metric` what a frozen left half with the LLRs `child` costs, and replaces those by the right half's.
#[inline(never)]
pub(crate) fn pass_frozen_half<V: Floats>(m: impl Masses, llrs: &[V], child: &mut [V], metric: &mut V) {
    let (firsts, seconds) = llrs.split_at(child.len());
    kernel!(V, {
        let mut sum = *metric;
        for (llr, (first, second)) in child.iter_mut().zip(firsts.iter().zip(seconds)) {
            sum = sum.add(m.correction(*llr)).add(llr.positive_part().sub(*llr));
            *llr = first.add(*second);
        }
        *metric = sum;
    });
}

/// XORs the second `half` bits of packed words onto the first.
#[inline(always)]
pub(crate) fn add_second_half<V: Floats>(words: &mut [V], half: usize) {
    if half < V::BITS {
        words[0] = words[0].xor(words[0].shr(half).and(V::splat((1 << half) - 1)));
    } else {
        let (first, second) = words.split_at_mut(half / V::BITS);
        for (first, second) in first.iter_mut().zip(second) {
            *first = first.xor(*second);
        }
    }
}

/// Turns the metric of the branch that leaves a survivor at each position of a free half, in `lost[j][1]`, into masses.
///
/// At a position, the words that left earlier divide as its LLR says, those that leave there have the other bit, and
/// those that leave later have the survivor's. `llrs` favour the survivor's bits, which are the second half of `words`.
#[inline(always)]
pub(crate) fn sum_branches<V: Floats, M: Masses>(m: M, reference: V, words: &[V], llrs: &[V], lost: &mut [ByBit<V>]) {
    let (half, [mut later, mut earlier]) = (lost.len(), [V::number(M::NONE); 2]);
    for masses in lost.iter_mut().rev() {
        *masses = [later, m.of_metric(masses[1].sub(reference))];
        later = m.plus(later, masses[1]);
    }
    for (j, (masses, &llr)) in lost.iter_mut().zip(llrs).enumerate() {
        let ([later, here], [with, against]) = (*masses, m.share(earlier, llr));
        *masses = swapped([m.plus(later, with), m.plus(here, against)], bit_at(words, half + j));
        earlier = m.plus(earlier, here);
    }
}
