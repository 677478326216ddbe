//! Joins what two children have lost, on rows. [`crate::tree::vector::pairs`] explains the sums.
//!
//! The right child's masses go back to the origins of the paths that entered it. The survivors of one origin stand
//! side by side, so each lane adds the next and then the next but one, and the origin fetches the sum from the first.
//!
//! ```text
//! origin   4      4    4    7
//! hop 1    a+b    b+c  c    d
//! hop 2    a+b+c  b+c  c    d
//! ```

use std::slice::ChunksExactMut;

use polarsoft_core::simd::rows::{Reach, RowLanes};
use polarsoft_core::simd::{Whole, outlined, words, zeros};
use polarsoft_list::long::blocks;

use crate::tree::vector::masses::Masses;
use crate::tree::vector::pairs::{AtPair, ByBit, bit_at, from_left, from_right};

/// A subtree whose children are finished.
pub(super) struct Children<'a, V> {
    /// Its first position.
    pub start: usize,
    /// The length of each child.
    pub half: usize,
    /// How many paths entered it.
    pub entered: usize,
    /// A table of their LLRs.
    pub llrs: &'a [V],
    /// Whether `llrs` are those of a single path, one after another.
    pub is_shared: bool,
    /// A row of the origins of the left child's survivors.
    pub origins: &'a [V],
    /// A table of their words, with `stride` vectors for each block.
    pub left_words: &'a [V],
    pub stride: usize,
    /// By how much the reference's metric has fallen since the left child's masses were written.
    pub fall: f32,
}

/// The masses that each subtree on the way has lost.
pub(super) struct Lost<V, M> {
    masses: M,
    /// By level.
    tables: Vec<Vec<ByBit<V>>>,
    /// The sums over whole blocks of survivors of one path.
    carried: Vec<AtPair<V>>,
}

impl<V: RowLanes, M: Masses> Lost<V, M> {
    /// For a code of `n` bits and up to `capacity` paths.
    pub fn new(masses: M, n: usize, capacity: usize) -> Self {
        let table = |len| zeros(if len < n { blocks::<V>(capacity) * len } else { n });
        Self { masses, tables: (0..=n.ilog2()).map(|level| table(1 << level)).collect(), carried: zeros(n / 2) }
    }

    /// The level of the table of the subtrees that begin at `start`.
    #[inline(always)]
    fn level(&self, start: usize) -> usize {
        (start.trailing_zeros() as usize).min(self.tables.len() - 1)
    }

    /// Block by block, the room of the subtrees that begin at `start`.
    #[inline(always)]
    pub fn of(&mut self, start: usize) -> ChunksExactMut<'_, ByBit<V>> {
        let level = self.level(start);
        self.tables[level].chunks_exact_mut(1 << level)
    }

    /// The root's masses, in the first lane.
    pub fn of_root(&self) -> &[ByBit<V>] {
        &self.tables[self.tables.len() - 1]
    }

    /// Replaces the left child's masses by the subtree's.
    #[inline(never)]
    pub fn join(&mut self, children: &Children<'_, V>) {
        outlined!(V, self.share_left(children));
        outlined!(V, self.add_right(children));
    }

    #[inline(always)]
    fn share_left(&mut self, children: &Children<'_, V>) {
        let (m, half) = (self.masses, children.half);
        let scaling = m.scaling(V::number(children.fall));
        for (block, lost) in self.of(children.start).take(blocks::<V>(children.entered)).enumerate() {
            let (first, second) = lost[..2 * half].split_at_mut(half);
            for (j, (first, second)) in first.iter_mut().zip(second).enumerate() {
                let (a1, a2) = match children.is_shared {
                    true => (V::splat(words(children.llrs)[j]), V::splat(words(children.llrs)[half + j])),
                    false => (children.llrs[2 * block * half + j], children.llrs[(2 * block + 1) * half + j]),
                };
                let sums = from_left(m, [m.scaled(first[0], scaling), m.scaled(first[1], scaling)], a1, a2);
                (*first, *second) = ([sums[0], sums[1]], [sums[2], sums[3]]);
            }
        }
    }

    #[inline(always)]
    fn add_right(&mut self, children: &Children<'_, V>) {
        let (m, half, level) = (self.masses, children.half, self.level(children.start));
        let (lower, upper) = self.tables.split_at_mut(level);
        let (rights, carried) = (lower[half.ilog2() as usize].chunks_exact(half), &mut self.carried[..half]);
        let mut carries = false;
        for (block, (origins, right)) in children.origins.iter().zip(rights).enumerate() {
            let word = &children.left_words[block * children.stride..][..children.stride];
            // Near the root most blocks have one origin. Their lanes are added up only in the last of them.
            let goes_on =
                children.origins.get(block + 1).is_some_and(|next| next.lane(V::COUNT - 1) == origins.lane(0));
            let Hops { hops, count } = Hops::of(m, *origins);
            let hops = &hops[..if goes_on { 0 } else { count }];
            for (j, (&right, carried)) in right.iter().zip(&mut *carried).enumerate() {
                let mut sums = from_right(right, bit_at(word, j));
                if carries {
                    for (sum, &carried) in sums.iter_mut().zip(&*carried) {
                        *sum = m.plus(*sum, carried);
                    }
                }
                for &(next, gate) in hops {
                    for sum in &mut sums {
                        *sum = m.plus_gated(*sum, sum.permute::<Whole>(next), gate);
                    }
                }
                *carried = sums;
            }
            carries = goes_on;
            // Origins ascend, so a block's sums go to a short run of blocks.
            let reach = Reach::new(origins);
            for target in if goes_on { 0..0 } else { reach.first..reach.last + 1 } {
                let (lane, exists) = first_survivors(*origins, target);
                let (first, second) = upper[0][target << level..][..2 * half].split_at_mut(half);
                let gate = m.gate(exists);
                for ((first, second), sums) in first.iter_mut().zip(second).zip(&*carried) {
                    for bit in 0..2 {
                        first[bit] = m.plus_gated(first[bit], sums[bit].permute::<Whole>(lane), gate);
                        second[bit] = m.plus_gated(second[bit], sums[2 + bit].permute::<Whole>(lane), gate);
                    }
                }
            }
        }
    }
}

/// The hops that add up the survivors in one block.
struct Hops<V> {
    /// For each lane the one 1, 2, 4 and so on places later, and a gate that is open where that is a sibling.
    hops: [(V, V); 5],
    count: usize,
}

impl<V: RowLanes> Hops<V> {
    #[inline(always)]
    fn of(m: impl Masses, origins: V) -> Self {
        let mut found = Self { hops: [(V::zero(), V::zero()); 5], count: 0 };
        for level in 0..V::COUNT.ilog2() {
            let next = V::indices().wrapping_add(V::splat(1 << level));
            let exists = origins.permute::<Whole>(next).equal(origins).and(next.less(V::splat(V::COUNT as u32)));
            found.hops[level as usize] = (next, m.gate(exists));
            found.count += usize::from(exists.any());
        }
        found
    }
}

/// For each path of the block `target`, the lane of its first survivor; and the mask of the paths that have one.
#[inline(always)]
fn first_survivors<V: RowLanes>(origins: V, target: usize) -> (V, V) {
    let (paths, mut lane) = (V::indices().wrapping_add(V::splat((target * V::COUNT) as u32)), V::zero());
    // A binary search in every lane.
    for level in (0..V::COUNT.ilog2()).rev() {
        let is_later = origins.permute::<Whole>(lane.wrapping_add(V::splat((1 << level) - 1))).less(paths);
        lane = lane.wrapping_add(is_later.and(V::splat(1 << level)));
    }
    (lane, origins.permute::<Whole>(lane).equal(paths))
}
