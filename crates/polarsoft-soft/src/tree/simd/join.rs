//! Joins what two children have lost. The scalar twin is `Lost::join`.
//!
//! The left child's mass is in the lanes of the paths that entered the subtree. The right child's is in the lanes of
//! the left child's survivors, and goes back to their origins.

use polarsoft_core::simd::{Floats, ListSize};

use super::origins::Origins;
use super::scatter;
use crate::tree::vector::kernel;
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
    kernel!(V, lost.fill([V::number(M::NONE); 2]));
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
        return kernel!(
            V,
            scatter::right_to_origins(m, origins.origin, left_words, firsts, seconds, &mut origins.sums)
        );
    }
    kernel!(V, {
        for (j, (first, second)) in firsts.iter_mut().zip(seconds).enumerate() {
            let masses = origins.sum(list, m, from_right(*second, bit_at(left_words, j)));
            (*first, *second) = ([masses[0], masses[1]], [masses[2], masses[3]]);
        }
    });
}

/// Adds what the `left` child's masses give to those of the subtree with these `llrs`, whatever the lanes hold.
#[inline(never)]
pub(super) fn add_left<V: Floats>(m: impl Masses, left: &[ByBit<V>], llrs: &[V], lost: &mut [ByBit<V>]) {
    let ((firsts, seconds), (a1, a2)) = (lost.split_at_mut(left.len()), llrs.split_at(left.len()));
    kernel!(V, {
        let inputs = left.iter().zip(a1.iter().zip(a2));
        for (([a, b], [c, d]), (&[zero, one], (&a1, &a2))) in firsts.iter_mut().zip(seconds).zip(inputs) {
            let masses = from_left(m, [m.flushed(zero), m.flushed(one)], a1, a2);
            for (sum, mass) in [a, b, c, d].into_iter().zip(masses) {
                *sum = m.plus(*sum, mass);
            }
        }
    });
}
