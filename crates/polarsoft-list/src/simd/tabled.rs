//! The right child of a shared level, where a frame fills whole registers. It is never written out path by path.
//!
//! Whatever the paths, each of its positions has one of two LLRs, as the left sibling's bit is 0 or 1, and so the f of
//! two positions has one of four. Those stand in a *table* with positions in the lanes, and each path picks by its
//! bits:
//!
//! ```text
//! | low if 0 | high if 0 | low if 1 | high if 1 | f if 00 | f if 01 | f if 10 | f if 11 |
//! ```
//!
//! That saves most of the largest f stages and all their permutes, and gives the same bits as [`super::tree`] would.

use std::marker::PhantomData;

use polarsoft_code::Node;
use polarsoft_core::simd::{LaneMath, Lanes, ListSize, apart, registers_mut, words as lanes};

/// Each half of a tabled subtree is whole words and whole vectors.
const SHORTEST: usize = 64;

/// Whether a register holds the paths of just one frame, and more of them than a table has values for a position.
pub(super) const fn pays<M: LaneMath, L: ListSize>() -> bool {
    L::FIXED && L::MIN >= M::Register::COUNT && L::MIN > 4
}

/// The lengths of the subtrees to table, as a set of bits: the right children of a shared level that are no nodes.
pub(super) fn subtrees(nodes: &[Node], first_spread: usize) -> usize {
    let is_first_of_several = |node: &&Node| node.start.is_power_of_two() && node.len < node.start;
    let starts = nodes.iter().filter(is_first_of_several).map(|node| node.start);
    starts.filter(|&start| start >= first_spread.max(SHORTEST)).sum()
}

/// Writes the whole `table`, from the halves of the shared parent.
pub(super) fn fill<M: LaneMath>(math: &M, table: &mut [M::V], low: &[M::V], high: &[M::V]) {
    let rows = low.len() / 2;
    let (llrs, fs) = table.split_at_mut(4 * rows);
    apart!(M::V, {
        for (at, (&low, &high)) in low.iter().zip(high).enumerate() {
            (llrs[at], llrs[2 * rows + at]) = (math.saturate_llr(high.add(low)), math.saturate_llr(high.sub(low)));
        }
        for (bits, fs) in fs[..4 * rows].chunks_exact_mut(rows).enumerate() {
            math.f(fs, &llrs[(bits & 2) * rows..], &llrs[(bits % 2 * 2 + 1) * rows..]);
        }
    });
}

/// Eq. (2). The left sibling's bits are the first of `words`.
pub(super) fn f<M: LaneMath, L: ListSize>(child: &mut [M::V], table: &[M::V], words: &[M::V]) {
    apart!(M::V, {
        let (half, bits) = (child.len(), M::V::BITS);
        for (index, child) in child.chunks_exact_mut(bits).enumerate() {
            let (mut low, mut high) = (words[index], words[half / bits + index]);
            let fs = Columns::<M, L>::new(table, 4 * half + index * bits, half);
            for at in (0..bits).rev() {
                let (if_zero, if_one) = (fs.pick(high, [0, 1], at), fs.pick(high, [2, 3], at));
                child[at] = low.bit(bits - 1).select(if_one, if_zero);
                (low, high) = (low.wrapping_add(low), high.wrapping_add(high));
            }
        }
    });
}

/// Eq. (3). In `words` the bits of the left child, whose paths came from the lanes `origin`, follow the sibling's.
pub(super) fn g<M: LaneMath, L: ListSize>(
    math: &M,
    list: L,
    child: &mut [M::V],
    table: &[M::V],
    words: &[M::V],
    origin: M::V,
) {
    apart!(M::V, {
        let (math, half, bits) = (*math, child.len(), M::V::BITS);
        for (index, child) in child.chunks_exact_mut(bits).enumerate() {
            let (mut low, mut high) =
                (words[index].follow(origin, list), words[half / bits + index].follow(origin, list));
            let mut signs = words[2 * half / bits + index];
            let llrs = Columns::<M, L>::new(table, index * bits, half);
            for at in (0..bits).rev() {
                let (first, second) = (llrs.pick(low, [0, 2], at), llrs.pick(high, [1, 3], at));
                child[at] = math.saturate_llr(first.flip(signs).add(second));
                (low, high, signs) = (low.wrapping_add(low), high.wrapping_add(high), signs.wrapping_add(signs));
            }
        }
    });
}

/// A word's worth of positions, in each of four parts of the table.
struct Columns<'a, M: LaneMath, L>([&'a [M::V]; 4], PhantomData<L>);

impl<'a, M: LaneMath, L: ListSize> Columns<'a, M, L> {
    /// From position `first` on, in parts that are `half` long.
    #[inline(always)]
    fn new(table: &'a [M::V], first: usize, half: usize) -> Self {
        Self(
            [0, 1, 2, 3].map(|part| &table[(first + part * half) / L::MAX..][..M::V::BITS.div_ceil(L::MAX)]),
            PhantomData,
        )
    }

    /// In each lane the value at `position` in that one of two `parts` which the top bit of `word` names.
    #[inline(always)]
    fn pick(&self, word: M::V, parts: [usize; 2], position: usize) -> M::V {
        word.bit(M::V::BITS - 1).select(self.value(parts[1], position), self.value(parts[0], position))
    }

    /// Each frame's value in all its lanes, straight from memory.
    #[inline(always)]
    fn value(&self, part: usize, position: usize) -> M::V {
        let (values, mut vector) = (lanes(self.0[part]), M::V::zero());
        for (index, register) in registers_mut::<M::Register, _>(&mut vector).iter_mut().enumerate() {
            let frame = index * M::Register::COUNT / L::MAX;
            let lane = position / L::MAX * M::V::COUNT + frame * L::MAX + position % L::MAX;
            *register = Lanes::splat(values[lane].into());
        }
        vector
    }
}
