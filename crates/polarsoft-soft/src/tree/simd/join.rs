//! Joins what two children have lost, for a subtree whose word is (x XOR b, b). The scalar twin is `Lost::join`.
//!
//! The left child's mass is in the lanes of the paths that entered the subtree, and is shared out between b = 0
//! and 1 by g. The right child's is in the lanes of the left child's survivors, each of which knows its x, and goes
//! back to their origins. That gives four masses for each pair of positions: by x XOR b, and by b.

use polarsoft_core::simd::{Floats, Lanes, ListSize};
use polarsoft_list::outlined;

use super::heirs::Heirs;
use super::masses::Masses;
use super::scatter;

/// The masses with a 0 and with a 1 at one position.
pub(in crate::tree) type ByBit<V> = [V; 2];

/// The masses at a position of the first half, and then those at its partner in the second.
pub(in crate::tree) type AtPair<V> = [V; 4];

/// The mask of the lanes whose packed `words` have a 1 at `position`.
#[inline(always)]
pub(in crate::tree) fn bit_at<V: Lanes>(words: &[V], position: usize) -> V {
    words[position / V::BITS].and(V::splat(1 << (position % V::BITS))).equal(V::zero()).not()
}

/// Exchanges the two masses in the lanes of `mask`.
#[inline(always)]
pub(in crate::tree) fn swapped<V: Lanes>([zero, one]: ByBit<V>, mask: V) -> ByBit<V> {
    [mask.select(one, zero), mask.select(zero, one)]
}

/// A subtree whose children are finished.
pub(super) struct Children<'a, V> {
    /// The subtree's LLRs.
    pub llrs: &'a [V],
    /// The words of the left child's survivors, packed.
    pub left_words: &'a [V],
    /// By how much the unit's metric has fallen since the left child's masses were written.
    pub fall: V,
}

/// What the left child's masses at a position give.
#[inline(always)]
pub(in crate::tree) fn from_left<V: Floats>(
    m: impl Masses,
    left: ByBit<V>,
    (first, second): (V, V),
    fading: [V; 2],
) -> AtPair<V> {
    let [x0_b0, x0_b1] = m.share(m.faded(left[0], fading), second.add(first));
    let [x1_b0, x1_b1] = m.share(m.faded(left[1], fading), second.sub(first));
    [m.plus(x0_b0, x1_b1), m.plus(x0_b1, x1_b0), m.plus(x0_b0, x1_b0), m.plus(x0_b1, x1_b1)]
}

/// What the right child's give, with the mask of the lanes whose x is 1.
#[inline(always)]
pub(in crate::tree) fn from_right<V: Floats>(right: ByBit<V>, x: V) -> AtPair<V> {
    let [zero, one] = swapped(right, x);
    [zero, one, right[0], right[1]]
}

/// Replaces the children's masses, one half of `lost` each, by the subtree's.
#[inline(never)]
pub(super) fn join<V: Floats, L: ListSize, M: Masses>(
    (list, m): (L, M),
    children: &Children<'_, V>,
    heirs: &mut Heirs<V>,
    lost: &mut [ByBit<V>],
) {
    if const { scatter::is_used::<V, L, M>() } {
        return outlined!(V, scatter::join(m, children, heirs, lost));
    }
    outlined!(V, {
        let (left, right) = lost.split_at_mut(lost.len() / 2);
        let (firsts, seconds) = children.llrs.split_at(left.len());
        let (fading, left_words, hops, first) =
            (m.fading(children.fall), children.left_words, &*heirs.hops, heirs.first);
        for (j, ((left, right), (&a1, &a2))) in left.iter_mut().zip(right).zip(firsts.iter().zip(seconds)).enumerate() {
            let mut sums = from_left(m, *left, (a1, a2), fading);
            let mut of_heirs = from_right(*right, bit_at(left_words, j));
            for hop in hops {
                for mass in &mut of_heirs {
                    *mass = hop.add(list, m, *mass, *mass);
                }
            }
            for (sum, mass) in sums.iter_mut().zip(of_heirs) {
                *sum = first.add(list, m, *sum, mass);
            }
            (*left, *right) = ([sums[0], sums[1]], [sums[2], sums[3]]);
        }
    });
}
