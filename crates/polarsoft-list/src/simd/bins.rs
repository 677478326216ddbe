//! The positions of a high-rate node, drawn one at a time from the least reliable up. The scalar twin sorts them,
//! in `scalar::flips`.
//!
//! Most nodes settle after a round or two, so nothing is sorted here, and a draw costs one pass. A position's key is
//! its |LLR| with a short tag, so positions go in *bins*: one for each group in each block of the node. With two
//! groups and tags of two bits:
//!
//! ```text
//! position  0 1 2 3 4 5 6 7   8 9 10 11 ...
//! bin       0 1 0 1 0 1 0 1   2 3  2  3 ...
//! tag       0 0 1 1 2 2 3 3   0 0  1  1 ...
//! ```
//!
//! Nothing is removed either. Within a bin no two keys are equal, so one *floor* tells which have been drawn.

use polarsoft_core::simd::{LaneMath, Lanes, ListSize, Unaligned, outlined, quarters, unaligned, unaligned_mut, zeros};

/// The keys of a node's positions, and how far each bin has been drawn.
pub struct Bins<M: LaneMath> {
    math: M,
    keys: Vec<M::V>,
    /// For each bin, the keys below this have been drawn.
    floors: Vec<M::V>,
    len: usize,
    /// The least reliable position left in each group; of equals, the first.
    /// An exhausted group has a magnitude beyond every real one.
    pub least: [Least<M::V>; 4],
}

/// The least reliable position not yet drawn.
#[derive(Clone, Copy)]
pub struct Least<V> {
    /// Its |LLR|.
    pub magnitude: V,
    /// Its place in the node.
    pub(super) position: V,
}

impl<V: Lanes> Least<V> {
    #[inline(always)]
    pub(super) fn follow(self, slot: V, list: impl ListSize) -> Self {
        Self { magnitude: self.magnitude.follow(slot, list), position: self.position.follow(slot, list) }
    }

    /// `self` where `mask` is set, `other` elsewhere.
    #[inline(always)]
    pub(super) fn or_else(self, mask: V, other: Self) -> Self {
        Self {
            magnitude: mask.select(self.magnitude, other.magnitude),
            position: mask.select(self.position, other.position),
        }
    }
}

impl<M: LaneMath> Bins<M> {
    pub(super) fn new(math: M, longest: usize) -> Self {
        let zero = M::V::zero();
        let least = [Least { magnitude: zero, position: zero }; 4];
        Self { math, keys: zeros(longest), floors: zeros((longest >> math.position_tag_bits()) + 4), len: 0, least }
    }

    /// The positions in a bin.
    #[inline(always)]
    fn size(&self) -> usize {
        1 << self.math.position_tag_bits()
    }

    #[inline(always)]
    fn block_count<const Q: usize>(&self) -> usize {
        ((self.len / Q) >> self.math.position_tag_bits()).max(1)
    }

    /// Each block's keys, by turns from its `Q` groups, and the floors of its `Q` bins.
    #[inline(always)]
    pub fn blocks<const Q: usize>(&self) -> impl Iterator<Item = (&[[M::V; Q]], &[M::V; Q])> {
        self.keys[..self.len].as_chunks::<Q>().0.chunks(self.size()).zip(self.floors.as_chunks::<Q>().0)
    }

    /// Takes in a node's LLRs. Writes their hard decisions, and returns each group's parity as a mask.
    /// If the groups have a parity to keep, it draws the `weakest` position of each.
    #[inline(always)]
    pub(super) fn fill<const Q: usize>(
        &mut self,
        llrs: &[M::V],
        words: &mut [M::V],
        weakest: Option<&mut [Least<M::V>; 4]>,
    ) -> [M::V; Q] {
        debug_assert!(llrs.len() >= 2 * Q && (llrs.len().ilog2() as usize) < M::V::BITS, "a position must fit a lane");
        outlined!(M::V, {
            self.len = llrs.len();
            let smallest = if const { M::IS_NARROW } && llrs.len() >= 8 {
                self.read_by_fours::<Q>(llrs, words)
            } else {
                self.read::<Q>(llrs, words)
            };
            self.floors[..Q].fill(M::V::zero());
            if self.has_one_block::<Q>() {
                for (group, key) in smallest.into_iter().enumerate() {
                    self.least[group] = self.least_of::<Q>(key, group);
                }
            } else {
                self.floors[..llrs.len() >> self.math.position_tag_bits()].fill(M::V::zero());
                self.scan::<Q>();
            }
            let mut parities = [M::V::zero(); Q];
            if let Some(weakest) = weakest {
                for (group, weakest) in weakest[..Q].iter_mut().enumerate() {
                    *weakest = self.least[group];
                    self.raise_floor::<Q>(weakest, M::V::zero().not());
                }
                self.scan::<Q>();
                // Folding the words in half, down to Q bits, adds up the bits of each group.
                let mut folded = words[0];
                for word in &words[1..] {
                    folded = folded.xor(*word);
                }
                for level in Q.ilog2()..M::V::BITS.ilog2() {
                    folded = folded.xor(folded.shr(1 << level));
                }
                for (group, parity) in parities.iter_mut().enumerate() {
                    *parity = folded.bit(group);
                }
            }
            parities
        })
    }

    /// Writes the keys and the hard decisions, and returns each group's smallest key.
    #[inline(always)]
    fn read<const Q: usize>(&mut self, llrs: &[M::V], words: &mut [M::V]) -> [M::V; Q] {
        let (tag_bits, last_tag) = (self.math.position_tag_bits(), self.size() as u32 - 1);
        let mut smallest = [M::V::zero().not(); Q];
        let by_word = llrs.chunks(M::V::BITS).zip(self.keys.chunks_mut(M::V::BITS)).zip(words);
        for (index, ((llrs, keys), word)) in by_word.enumerate() {
            let mut tag = M::V::splat(((index * M::V::BITS + llrs.len()) / Q - 1) as u32 & last_tag);
            let mut bits = M::V::zero();
            // Going backwards, a doubling makes room for each bit. A set mask is -1, so subtracting it adds 1.
            for (llrs, keys) in llrs.as_chunks::<Q>().0.iter().zip(keys.as_chunks_mut::<Q>().0).rev() {
                for group in (0..Q).rev() {
                    keys[group] = M::key(llrs[group].abs(), tag, tag_bits);
                    smallest[group] = smallest[group].min_unsigned(keys[group]);
                    bits = bits.wrapping_add(bits).wrapping_sub(llrs[group].negative());
                }
                tag = tag.wrapping_sub(M::V::splat(1));
                // In fixed point a word can span several bins.
                if const { M::V::BITS == 16 } {
                    tag = tag.and(M::V::splat(last_tag));
                }
            }
            *word = bits;
        }
        smallest
    }

    /// The same for a narrow vector. Each quarter of the bulk one reads every fourth position.
    #[inline(always)]
    fn read_by_fours<const Q: usize>(&mut self, llrs: &[M::V], words: &mut [M::V]) -> [M::V; Q] {
        let (tag_bits, size) = (self.math.position_tag_bits(), self.size());
        let (mut least, first_tags) =
            (M::Bulk::zero().not(), M::Bulk::indices().shr((M::V::COUNT * Q).ilog2() as usize));
        let by_word = llrs.chunks(M::V::BITS).zip(self.keys.chunks_mut(M::V::BITS)).zip(words);
        for (index, ((llrs, keys), word)) in by_word.enumerate() {
            let last = (index * M::V::BITS + llrs.len() - 4) / Q % size;
            let (mut tag, mut bits) = (first_tags.wrapping_add(M::Bulk::splat(last as u32)), M::Bulk::zero());
            for (llrs, keys) in unaligned::<M::Bulk, _>(llrs).iter().zip(unaligned_mut(&mut keys[..llrs.len()])).rev() {
                let (llrs, key) = (llrs.0, M::key(llrs.0.abs(), tag, tag_bits));
                (*keys, least) = (Unaligned(key), least.min_unsigned(key));
                bits = bits.shl(4).wrapping_sub(llrs.negative());
                tag = tag.wrapping_sub(M::Bulk::splat((4 / Q) as u32));
            }
            let [a, b, c, d] = quarters::<_, M::V>(bits);
            *word = a.or(b.shl(1)).or(c.or(d.shl(1)).shl(2));
        }
        let mut smallest = [M::V::zero().not(); Q];
        for (at, key) in quarters(least).into_iter().enumerate() {
            smallest[at % Q] = smallest[at % Q].min_unsigned(key);
        }
        smallest
    }

    /// Draws a position in the lanes of `mask`.
    #[inline(always)]
    pub(super) fn draw<const Q: usize>(&mut self, least: &Least<M::V>, mask: M::V) {
        self.raise_floor::<Q>(least, mask);
        self.scan::<Q>();
    }

    #[inline(always)]
    fn has_one_block<const Q: usize>(&self) -> bool {
        self.len <= self.size() * Q
    }

    #[inline(always)]
    fn raise_floor<const Q: usize>(&mut self, least: &Least<M::V>, mask: M::V) {
        let (tag_bits, size, blocks) = (self.math.position_tag_bits(), self.size(), self.block_count::<Q>());
        let tag = least.position.shr(Q.ilog2() as usize).and(M::V::splat(size as u32 - 1));
        let floor = M::key(least.magnitude, tag, tag_bits).wrapping_add(M::V::splat(1)).and(mask);
        let first_of_bin = least.position.and(M::V::splat(!(((size - 1) * Q) as u32)));
        if Q == 1 && blocks == 1 {
            self.floors[0] = self.floors[0].max_unsigned(floor);
            return;
        }
        for (block, floors) in self.floors.as_chunks_mut::<Q>().0[..blocks].iter_mut().enumerate() {
            for (group, old) in floors.iter_mut().enumerate() {
                let here = first_of_bin.equal(M::V::splat((block * size * Q + group) as u32));
                // An AND would become a masked store, which is slow on some processors.
                *old = old.max_unsigned(floor.min_unsigned(here));
            }
        }
    }

    /// Finds [`Self::least`].
    #[inline(always)]
    fn scan<const Q: usize>(&mut self) {
        let mut found = [self.least[0]; Q];
        for (block, (keys, floors)) in self.blocks::<Q>().enumerate() {
            // Less its floor, a key already drawn wraps around to the top.
            let mut above_floor = *floors;
            for above in &mut above_floor {
                *above = M::V::splat(M::NO_POSITION).wrapping_sub(*above);
            }
            for [keys, next] in keys.as_chunks::<2>().0 {
                for group in 0..Q {
                    let (one, other) =
                        (keys[group].wrapping_sub(floors[group]), next[group].wrapping_sub(floors[group]));
                    above_floor[group] = above_floor[group].min_unsigned(one.min_unsigned(other));
                }
            }
            for group in 0..Q {
                let key = above_floor[group].wrapping_add(floors[group]);
                let (earlier, least) = (found[group], self.least_of::<Q>(key, block * self.size() * Q + group));
                found[group] =
                    if block == 0 { least } else { earlier.or_else(earlier.magnitude.at_most(least.magnitude), least) };
            }
        }
        self.least[..Q].copy_from_slice(&found);
    }

    /// The position that has this key in the bin that begins at `first`.
    #[inline(always)]
    fn least_of<const Q: usize>(&self, key: M::V, first: usize) -> Least<M::V> {
        let within = key.and(M::V::splat(self.size() as u32 - 1)).shl(Q.ilog2() as usize);
        let magnitude = M::value(key, self.math.position_tag_bits());
        Least { magnitude, position: within.or(M::V::splat(first as u32)) }
    }

    /// Becomes `other`, which has four groups, with its paths reordered.
    #[inline(always)]
    pub(super) fn permuted(&mut self, list: impl ListSize, other: &Self, origin: M::V) {
        let bins = other.block_count::<4>() * 4;
        self.len = other.len;
        for (to, from) in [(&mut self.keys, &other.keys[..other.len]), (&mut self.floors, &other.floors[..bins])] {
            for (to, from) in to.iter_mut().zip(from) {
                *to = from.follow(origin, list);
            }
        }
        for (to, from) in self.least.iter_mut().zip(&other.least) {
            *to = from.follow(origin, list);
        }
    }
}
