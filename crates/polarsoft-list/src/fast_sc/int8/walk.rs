//! SC on a frame in each lane.
//!
//! A *run* is eight positions, whose bits make one packed word. A subtree of one run stays in registers. The walk
//! is a recursion and not the [program](crate::program), whose dispatch would take as long as the arithmetic.

use polarsoft_code::PolarCode;
use polarsoft_core::bits;
use polarsoft_core::simd::{Bytes, outlined};

use super::MAX_LLR;
use crate::Schedule;

type Run<V> = [V; 8];

/// The frozen bits of a Rate0 subtree.
const ALL: u8 = u8::MAX;

/// Stands for the frozen bits of a longer subtree that is neither Rate0 nor Rate1.
const SOME: u8 = 1;

pub(super) struct Tree {
    /// The frozen bits of each subtree down to the runs. The children of subtree i are 2i and 2i + 1.
    frozen: Vec<u8>,
    /// Whether a Rate1 subtree takes its hard decisions. Bit by bit it would differ only beside an LLR of 0.
    takes_rate1: bool,
}

impl Tree {
    /// For a code of at least two runs.
    pub fn new(code: &PolarCode, schedule: Schedule) -> Self {
        let mask = Vec::from_iter(code.frozen_mask().into_iter().map(u8::from));
        let mut frozen = vec![0; mask.len() / 8];
        frozen.extend(mask.chunks(8).map(|run| bits::word(run) as u8));
        for index in (1..mask.len() / 8).rev() {
            frozen[index] = match (frozen[2 * index], frozen[2 * index + 1]) {
                (0, 0) => 0,
                (ALL, ALL) => ALL,
                _ => SOME,
            };
        }
        Self { frozen, takes_rate1: schedule == Schedule::FicNodes }
    }

    /// Writes the packed codewords for the LLRs in `root`. `levels` is scratch memory of the same length.
    pub fn decode<V: Bytes>(&self, root: &[V], levels: &mut [V], words: &mut [V]) {
        self.fork(1, root.as_chunks().0, levels.as_chunks_mut().0, words);
    }

    #[inline(always)]
    fn is_rate1(&self, frozen: u8) -> bool {
        frozen == 0 && self.takes_rate1
    }

    /// Decodes subtree `index`, of at least two runs.
    #[inline(always)]
    fn fork<V: Bytes>(&self, index: usize, llrs: &[Run<V>], levels: &mut [Run<V>], words: &mut [V]) {
        match (llrs, words) {
            ([low, high], [left, right]) => self.two_runs(index, [low, high], [left, right]),
            (_, words) => self.many_runs(index, llrs, levels, words),
        }
    }

    fn many_runs<V: Bytes>(&self, index: usize, llrs: &[Run<V>], levels: &mut [Run<V>], words: &mut [V]) {
        outlined!(V, {
            let (half, [left_frozen, right_frozen]) = (llrs.len() / 2, self.frozen.as_chunks().0[index]);
            let (low, high, (child, deeper)) = (&llrs[..half], &llrs[half..][..half], levels.split_at_mut(half));
            let (left, right) = words[..2 * half].split_at_mut(half);
            if self.is_rate1(left_frozen | right_frozen) {
                for at in 0..half {
                    (left[at], right[at]) = (signs(&low[at]), signs(&high[at]));
                }
                return;
            }
            if left_frozen == ALL {
                for at in 0..half {
                    child[at] = sums(&low[at], &high[at]);
                }
                self.fork(2 * index + 1, child, deeper, right);
                left.copy_from_slice(right);
                return;
            }
            for at in 0..half {
                child[at] = f(&low[at], &high[at]);
            }
            self.fork(2 * index, child, deeper, left);
            if self.is_rate1(right_frozen) {
                for at in 0..half {
                    right[at] = signs(&g(&low[at], &high[at], left[at]));
                    left[at] = left[at].xor(right[at]);
                }
                return;
            }
            for at in 0..half {
                child[at] = saturate_all(g(&low[at], &high[at], left[at]));
            }
            self.fork(2 * index + 1, child, deeper, right);
            for at in 0..half {
                left[at] = left[at].xor(right[at]);
            }
        })
    }

    #[inline(never)]
    fn two_runs<V: Bytes>(&self, index: usize, [low, high]: [&Run<V>; 2], [first, second]: [&mut V; 2]) {
        outlined!(V, {
            let [left_frozen, right_frozen] = self.frozen.as_chunks().0[index];
            if self.is_rate1(left_frozen | right_frozen) {
                return (*first, *second) = (signs(low), signs(high));
            }
            let (left, llrs) = if left_frozen == ALL {
                (V::zero(), sums(low, high))
            } else {
                let left = self.of_8(left_frozen, f(low, high));
                (left, saturate_all(g(low, high, left)))
            };
            let right = self.of_8(right_frozen, llrs);
            (*first, *second) = (left.xor(right), right);
        })
    }

    #[inline(always)]
    fn of_1<V: Bytes>(&self, frozen: u8, [llr]: [V; 1]) -> V {
        if frozen == 0 { llr.negative() } else { V::zero() }
    }
}

/// Writes the method for a subtree in registers, from that for its children. It returns the subtree's bits, repeated
/// over a word, so combining needs no shift: `$first_halves` are the places of the left child's.
macro_rules! in_registers {
    ($name:ident of $half:literal by $child:ident, $first_halves:literal) => {
        impl Tree {
            #[inline(always)]
            fn $name<V: Bytes>(&self, frozen: u8, llrs: [V; 2 * $half]) -> V {
                if self.is_rate1(frozen) {
                    return signs(&llrs);
                }
                let ([low, high], _) = llrs.as_chunks::<$half>() else { unreachable!() };
                let all = (1 << $half) - 1;
                let (left, llrs) = if frozen & all == all {
                    (V::zero(), sums(low, high))
                } else {
                    let left = self.$child(frozen & all, f(low, high));
                    (left.and(V::splat($first_halves)), saturate_all(g(low, high, left)))
                };
                left.xor(self.$child(frozen >> $half, llrs))
            }
        }
    };
}

in_registers!(of_2 of 1 by of_1, 0x55);
in_registers!(of_4 of 2 by of_2, 0x33);
in_registers!(of_8 of 4 by of_4, 0x0f);

/// The array of `$value` at each index. Unlike a closure, this is compiled for the instruction set of its place.
macro_rules! each {
    ($at:ident in $like:expr => $value:expr) => {{
        let mut values = *$like;
        for $at in 0..values.len() {
            values[$at] = $value;
        }
        values
    }};
}

/// Eq. (4), min-sum.
#[inline(always)]
fn f<V: Bytes, const LEN: usize>(a: &[V; LEN], b: &[V; LEN]) -> [V; LEN] {
    each!(at in a => a[at].min(b[at]).max(V::zero().wrapping_sub(a[at].max(b[at]))))
}

/// Eq. (3), with the left child's bits in `word`. It can be -128.
#[inline(always)]
fn g<V: Bytes, const LEN: usize>(a: &[V; LEN], b: &[V; LEN], word: V) -> [V; LEN] {
    each!(at in a => a[at].flip_by_bit(word, at).add(b[at]))
}

/// Eq. (3) after a Rate0 child.
#[inline(always)]
fn sums<V: Bytes, const LEN: usize>(a: &[V; LEN], b: &[V; LEN]) -> [V; LEN] {
    each!(at in a => saturate(a[at].add(b[at])))
}

#[inline(always)]
fn saturate_all<V: Bytes, const LEN: usize>(llrs: [V; LEN]) -> [V; LEN] {
    each!(at in &llrs => saturate(llrs[at]))
}

/// Raises -128, which has no negation, to -127.
#[inline(always)]
pub(super) fn saturate<V: Bytes>(llr: V) -> V {
    llr.max(V::splat(MAX_LLR.wrapping_neg().into()))
}

/// The hard decisions, repeated over a word.
#[inline(always)]
fn signs<V: Bytes, const LEN: usize>(llrs: &[V; LEN]) -> V {
    let (mut word, repeats) = (V::zero(), 0xff / ((1 << LEN) - 1));
    for (at, llr) in llrs.iter().enumerate() {
        word = word.or(llr.negative().and(V::splat(repeats << at)));
    }
    word
}
