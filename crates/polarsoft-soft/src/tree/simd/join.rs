//! Joins what two children have lost. The scalar twin is `Lost::join`.
//!
//! The left child's mass is in the lanes of the paths that entered the subtree. The right child's is in the lanes of
//! the left child's survivors, and goes back to their origins.

use polarsoft_core::simd::{Floats, ListSize, outlined};

use super::origins::Origins;
use super::scatter;
use crate::tree::vector::masses::Masses;
use crate::tree::vector::pairs::{ByBit, bit_at, from_left, from_right};

/// Takes the place for the masses of `len` positions off the front of `room`.
#[inline(always)]
pub(super) fn take<'a, V>(room: &mut &'a mut [V], len: usize) -> &'a mut [ByBit<V>] {
    let (taken, rest) = std::mem::take(room).split_at_mut(2 * len);
    *room = rest;
    taken.as_chunks_mut().0
}

#[inline(never)]
pub(super) fn clear<V: Floats, M: Masses>(_: M, lost: &mut [ByBit<V>]) {
    outlined!(V, lost.fill([V::number(M::NONE); 2]));
}

/// Fills `lost` with what the right child's masses, in its second half, give the subtree.
#[inline(never)]
pub(super) fn right_to_origins<V: Floats, L: ListSize, M: Masses>(
    list: L,
    m: M,
    origins: &mut Origins<V>,
    left_words: &[V],
    lost: &mut [ByBit<V>],
) {
    let (firsts, seconds) = lost.split_at_mut(lost.len() / 2);
    if const { scatter::is_used::<V, L, M>() } {
        return outlined!(
            V,
            scatter::right_to_origins(m, origins.origin, left_words, firsts, seconds, &mut origins.sums)
        );
    }
    outlined!(V, {
        let (hops, first_survivor) = (&*origins.hops, origins.first);
        for (j, (first, second)) in firsts.iter_mut().zip(seconds).enumerate() {
            let mut masses = from_right(*second, bit_at(left_words, j));
            for hop in hops {
                for mass in &mut masses {
                    *mass = hop.add(list, m, *mass);
                }
            }
            for mass in &mut masses {
                *mass = first_survivor.fetch(list, m, *mass);
            }
            (*first, *second) = ([masses[0], masses[1]], [masses[2], masses[3]]);
        }
    });
}

/// Adds what the `left` child's masses give to those of the subtree with these `llrs`, whatever the lanes hold.
#[inline(never)]
pub(super) fn add_left<V: Floats>(m: impl Masses, left: &[ByBit<V>], llrs: &[V], lost: &mut [ByBit<V>]) {
    let ((firsts, seconds), (a1, a2)) = (lost.split_at_mut(left.len()), llrs.split_at(left.len()));
    outlined!(V, {
        for ((first, second), (left, (&a1, &a2))) in
            firsts.iter_mut().zip(seconds).zip(left.iter().zip(a1.iter().zip(a2)))
        {
            let masses = from_left(m, [m.flushed(left[0]), m.flushed(left[1])], a1, a2);
            for bit in 0..2 {
                (first[bit], second[bit]) = (m.plus(first[bit], masses[bit]), m.plus(second[bit], masses[2 + bit]));
            }
        }
    });
}
