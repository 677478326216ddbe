//! Eq. (3): a right child's LLRs, from its parent's and from the words of its left sibling.
//!
//! The parent is still in the lanes of the paths that entered it, so most of the work is moving it to those of the
//! survivors. Each way to do that has its kernel here, and all give the same bits.

use std::convert::identity;

use polarsoft_core::simd::{LaneMath, Lanes, ListSize, Span, Unaligned, Whole, Within, apart, outlined};
use polarsoft_core::simd::{registers, registers_mut, unaligned, unaligned_mut};

use crate::for_list_size;

/// The two halves of a parent's LLRs.
type Halves<'a, V> = (&'a [V], &'a [V]);

/// A shorter child does not repay the branches of [`by_registers`].
const SHORTEST_BY_REGISTERS: usize = 8;

/// The left child's words.
#[derive(Clone, Copy)]
pub struct Bits<'a, V> {
    /// Packed, in the lanes of its survivors.
    pub words: &'a [V],
    /// The bit of its first position.
    pub offset: usize,
    /// 1 if the levels are folded, so that a vector of LLRs has two positions, and 0 if not.
    pub fold: usize,
}

/// The left child's survivors came from the lanes `origin`.
#[inline(always)]
pub fn g<M: LaneMath, L: ListSize>(
    math: &M,
    list: L,
    child: &mut [M::V],
    (low, high): Halves<'_, M::V>,
    left: Bits<'_, M::V>,
    origin: M::V,
) {
    let (bits, run, origin) = (M::V::BITS, child.len().min(M::V::BITS), M::V::index_of(origin, list));
    debug_assert!(run + left.offset <= bits, "a subtree shorter than a word lies within one");
    let math = *math;
    if const { M::IS_NARROW } {
        let parent = (low, high);
        return if const { M::V::COUNT == 1 } && child.len() >= M::Widest::COUNT {
            several_positions::<_, M::Widest, L>(child, parent, left, origin, |one| Lanes::splat(one.lane(0)))
        } else if child.len() >= 4 {
            several_positions::<_, _, L>(child, parent, left, origin, M::tile)
        } else {
            several_positions::<_, _, L>(child, parent, left, origin, identity)
        };
    }
    if const { L::MAX == M::V::COUNT && L::MAX > 2 * M::Register::COUNT } && child.len() >= SHORTEST_BY_REGISTERS {
        return apart!(M::V, by_registers(&math, child, (low, high), left, origin));
    }
    for (index, word) in left.words.iter().enumerate() {
        // Going backwards, one doubling brings each bit to the top.
        let mut signs = word.shl(bits - run - left.offset);
        let first = index * bits;
        let (child, low, high) = (&mut child[first..][..run], &low[first..][..run], &high[first..][..run]);
        macro_rules! each {
            ($span:ty) => {
                for at in (0..run).rev() {
                    child[at] = math.saturate_llr(g_of_position::<_, $span>(low[at], high[at], signs, origin));
                    signs = signs.wrapping_add(signs);
                }
            };
        }
        if list.reaches(2) { each!(L) } else { each!(Within<1>) }
    }
}

/// Eq. (3) at one position, whose left bit is the top bit of `signs`.
#[inline(always)]
fn g_of_position<V: Lanes, S: Span>(low: V, high: V, signs: V, origin: V) -> V {
    if const { S::LANES == 1 } {
        return low.flip(signs).add(high);
    }
    if const { V::BITS == 16 || S::LANES <= 4 } {
        return low.permute_in_loop::<S>(origin).flip(signs).add(high.permute_in_loop::<S>(origin));
    }
    // With the sums first no permute reads from memory, which some processors do at half the rate.
    signs.bit(V::BITS - 1).select(high.sub(low).permute::<S>(origin), high.add(low).permute::<S>(origin))
}

/// For a narrow vector, which is `tile`d into a `W`. The lanes of each position test their own bit of the word.
#[inline(always)]
fn several_positions<V: Lanes, W: Lanes, S: Span>(
    child: &mut [V],
    (low, high): Halves<'_, V>,
    Bits { words, offset, fold }: Bits<'_, V>,
    origin: V,
    tile: impl Fn(V) -> W,
) {
    let (origin, positions) = (tile(origin), (W::COUNT / V::COUNT) << fold);
    let first_bits = W::indices().shr(V::COUNT.ilog2() as usize - fold).one_hot().shl(offset);
    let (mut word, mut bits) = (origin, first_bits);
    let inputs = unaligned::<W, _>(low).iter().zip(unaligned::<W, _>(high));
    for (at, (child, (low, high))) in unaligned_mut(child).iter_mut().zip(inputs).enumerate() {
        if at * positions % V::BITS == 0 {
            (word, bits) = (tile(words[at * positions / V::BITS]), first_bits);
        }
        *child = Unaligned(g_of_position::<_, S>(low.0, high.0, word.has(bits), origin));
        bits = bits.shl(positions);
    }
}

/// For a list over four registers or more, where a general permute has every register read all the others.
///
/// The list is in order, so the paths of one register mostly come from one or two. Only those are read, each in a
/// pass of its own.
#[inline(always)]
fn by_registers<M: LaneMath>(
    math: &M,
    child: &mut [M::V],
    (low, high): Halves<'_, M::V>,
    left: Bits<'_, M::V>,
    origin: M::V,
) {
    let (bits, lanes, run) = (M::V::BITS, M::Register::COUNT, child.len().min(M::V::BITS));
    let (registers, origin) = (M::V::COUNT / lanes, origin.and(M::V::splat(M::V::COUNT as u32 - 1)));
    for (index, word) in left.words.iter().enumerate() {
        let (first, signs) = (index * bits, word.shl(bits - run - left.offset));
        let (child, low, high) = (&mut child[first..][..run], &low[first..][..run], &high[first..][..run]);
        for to in 0..registers {
            let (origin, signs) = (register::<M>(&origin, to), register::<M>(&signs, to));
            macro_rules! pass {
                ($from:expr, |$llr:ident, $earlier:ident| $result:expr) => {
                    let (from, mut signs) = ($from, signs);
                    for at in (0..run).rev() {
                        let (low, high) = (register::<M>(&low[at], from), register::<M>(&high[at], from));
                        let child = &mut registers_mut::<M::Register, _>(&mut child[at])[to];
                        let ($llr, $earlier) =
                            (math.saturate_llr(g_of_position::<_, Whole>(low, high, signs, origin)), *child);
                        (*child, signs) = ($result, signs.wrapping_add(signs));
                    }
                };
            }
            let (source, best) = (origin.shr(lanes.ilog2() as usize), origin.lane(0) as usize / lanes);
            let here = source.equal(M::Register::splat(best as u32));
            pass!(best % registers, |llr, _earlier| llr.and(here));
            for from in (0..registers).filter(|&from| from != best) {
                let here = source.equal(M::Register::splat(from as u32));
                if here.any() {
                    // A select would become a masked store, which is slow on some processors.
                    pass!(from, |llr, earlier| earlier.or(llr.min_unsigned(here)));
                }
            }
        }
    }
}

#[inline(always)]
fn register<M: LaneMath>(vector: &M::V, index: usize) -> M::Register {
    registers(vector)[index]
}

/// Below a shared level, whose vectors hold L positions of the one path. L is at least 2.
#[inline(always)]
pub(super) fn g_of_shared<M: LaneMath, L: ListSize>(
    math: &M,
    list: L,
    child: &mut [M::V],
    parent: Halves<'_, M::V>,
    left: Bits<'_, M::V>,
) {
    for_list_size!(L, list, |LANES| if const { LANES > 1 } {
        outlined!(M::V, pick_from_shared::<M, L, LANES>(math, list, child, parent, left));
    });
}

/// A position has only two possible results. Both are found for `LANES` positions at once, and each path picks one.
#[inline(always)]
fn pick_from_shared<M: LaneMath, L: ListSize, const LANES: usize>(
    math: &M,
    list: L,
    child: &mut [M::V],
    (low, high): Halves<'_, M::V>,
    left: Bits<'_, M::V>,
) {
    let (math, list, bits, run) = (*math, list.known::<LANES>(), M::V::BITS, LANES.min(M::V::BITS));
    let fold = if const { M::IS_NARROW && LANES == 2 } { left.fold } else { 0 };
    // Folded, a vector has two positions. The lanes of the earlier one double the word, so both bits reach the top at
    // once.
    let is_earlier = M::V::indices().bit(1).not().and(M::V::splat((fold as u32).wrapping_neg()));
    for (index, (child, word)) in child.chunks_mut(bits >> fold).zip(left.words).enumerate() {
        let mut signs = word.wrapping_add(word.and(is_earlier)).shl(bits - (child.len() << fold));
        let first = index * (bits >> fold);
        let parent = low[first / LANES..].iter().zip(&high[first / LANES..]);
        for (child, (&low, &high)) in child.chunks_exact_mut(run).zip(parent).rev() {
            let (if_zero, if_one) = (math.saturate_llr(high.add(low)), math.saturate_llr(high.sub(low)));
            for (slot, child) in child.iter_mut().enumerate().rev() {
                let slot = first % LANES + slot;
                *child = signs.bit(bits - 1).select(if_one.broadcast(slot, list), if_zero.broadcast(slot, list));
                signs = signs.shl(1 << fold);
            }
        }
    }
}
