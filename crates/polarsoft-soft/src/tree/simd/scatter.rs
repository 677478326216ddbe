//! From survivors back to their origins, where one frame spans several registers of eight lanes. There a permute
//! would have every register read all the others.
//!
//! The four masses of two positions make a square with eight survivors. Transposed, each survivor has a register of its
//! own, which one addition in memory brings to its origin. The sums are then transposed back.

use polarsoft_core::simd::{Floats, Lanes, ListSize, registers, registers_mut, transpose, words};

use crate::tree::vector::masses::Masses;
use crate::tree::vector::pairs::{ByBit, from_right};

const SIDE: usize = 8;
/// The additions to one origin wait for each other, so this many squares take turns.
const SQUARES: usize = 4;
/// The positions that those hold.
const RUN: usize = 2 * SQUARES;
/// The most paths. One more place takes what the vacant lanes hold.
const PATHS: usize = 32;

/// For each square, a register for each origin. Between joins they are 0.
pub(super) type Sums<R> = [[R; PATHS + 1]; SQUARES];

#[inline(never)]
pub(super) fn sums<R: Lanes>() -> Box<Sums<R>> {
    Box::new([[R::zeroed(); PATHS + 1]; SQUARES])
}

/// Whether this takes the place of the hops.
pub(super) const fn is_used<V: Floats, L: ListSize, M: Masses>() -> bool {
    M::ADDS_IN_ANY_ORDER && L::MIN == V::COUNT && V::Register::COUNT == SIDE && V::COUNT > SIDE
}

/// Fills the two halves of a subtree's masses from the right child's, which are in the second.
#[inline(always)]
pub(super) fn right_to_origins<V: Floats>(
    m: impl Masses,
    origin: V,
    left_words: &[V],
    firsts: &mut [ByBit<V>],
    seconds: &mut [ByBit<V>],
    sums: &mut Sums<V::Register>,
) {
    for (run, (firsts, seconds)) in firsts.chunks_mut(RUN).zip(seconds.chunks_mut(RUN)).enumerate() {
        let start = run * RUN;
        distribute(m, seconds, left_words[start / V::BITS].shr(start % V::BITS), origin, sums);
        collect(sums, firsts, seconds);
    }
}

/// Adds the right child's masses to the `sums` of their origins. The left child's bits are the lowest of `word`.
#[inline(always)]
fn distribute<V: Floats>(m: impl Masses, rights: &[ByBit<V>], word: V, origin: V, sums: &mut Sums<V::Register>) {
    let places = [origin.min_unsigned(V::splat(PATHS as u32))];
    for (at, places) in words(&places).as_chunks::<SIDE>().0.iter().enumerate() {
        let mut word: V::Register = registers(&word)[at];
        for (pair, sums) in rights.chunks(2).zip(&mut *sums) {
            // A single position fills both halves of its square.
            let mut square = [[word; 4]; 2];
            for (masses, [zero, one]) in square.iter_mut().zip([&pair[0], &pair[pair.len() - 1]]) {
                *masses = from_right([registers(zero)[at], registers(one)[at]], word.bit(0));
                word = word.shr(1);
            }
            transpose::<_, 1>(square.as_flattened_mut());
            for (&place, &masses) in places.iter().zip(square.as_flattened()) {
                sums[place as usize] = m.plus(sums[place as usize], masses);
            }
        }
    }
}

/// Empties the `sums` into the two halves of the subtree's masses.
#[inline(always)]
fn collect<V: Floats>(sums: &mut Sums<V::Register>, lefts: &mut [ByBit<V>], rights: &mut [ByBit<V>]) {
    for ((lefts, rights), sums) in lefts.chunks_mut(2).zip(rights.chunks_mut(2)).zip(sums) {
        sums[PATHS] = V::Register::zero();
        for (at, sums) in sums[..V::COUNT].as_chunks_mut::<SIDE>().0.iter_mut().enumerate() {
            let mut square = std::mem::replace(sums, [V::Register::zero(); SIDE]);
            transpose::<_, 1>(&mut square);
            for ((of_survivors, [a, b]), [c, d]) in square.as_chunks::<4>().0.iter().zip(&mut *lefts).zip(&mut *rights)
            {
                for (mass, &of_survivors) in [a, b, c, d].into_iter().zip(of_survivors) {
                    registers_mut(mass)[at] = of_survivors;
                }
            }
        }
    }
}

/// For each path, the union of its survivors' `bits`.
#[inline(always)]
pub(super) fn union<V: Floats>(origin: V, bits: V) -> V {
    let mut unions = [0; PATHS + 1];
    for (&place, &bits) in words(&[origin]).iter().zip(words(&[bits])) {
        unions[PATHS.min(place as usize)] |= bits;
    }
    V::load(&unions)
}
