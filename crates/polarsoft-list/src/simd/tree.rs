//! The LLRs and partial sums of every path, on the way between nodes.
//!
//! Until the first node all paths of a frame are one, so the levels above it are kept *shared*: a
//! frame's L lanes hold L consecutive positions. That includes the two largest f stages or more.
//!
//! ```text
//!            frame a        frame b
//! shared     a0 a1 a2 a3    b0 b1 b2 b3    a vector holds L positions of the one path
//! spread     a0 a0 a0 a0    b0 b0 b0 b0    a vector holds one position of L paths
//! ```
//!
//! A single frame with L = 2 would leave half of the narrowest vector idle, so its levels are *folded*: the even
//! positions take the lanes of one frame and the odd ones those of another. That works down to each node, because f and
//! g pair even positions with even ones.
//!
//! A level stays in the lanes of the paths that entered it, and g reads it through the origins that the left child
//! returned. The scalar twin is `scalar::tree`.

use polarsoft_code::Node;
use polarsoft_core::simd::{
    Aligned, LaneMath, Lanes, ListSize, Prefetcher, Unaligned, Within, apart, outlined, unaligned_mut, zeros,
};

use super::g::{Bits, g, g_of_shared};
use super::input::{Input, load_folded};
use super::observer::Fork;
use super::packed::low_bits;
use super::tabled;
use crate::for_list_size;

pub(super) struct Tree<M: LaneMath, L: ListSize> {
    n: usize,
    list: L,
    input: Input,
    /// The subtree of this length at position 0 is the first whose paths have lanes of their own.
    first_spread: usize,
    /// The lengths of the tabled subtrees, as a set of bits. A tabled subtree of length `len` begins at position `len`.
    tabled: usize,
    /// Whether the levels of a single frame are folded.
    folds_single: bool,
    /// Whether they are now. That halves every index into them.
    is_folded: bool,
    /// A subtree of length `len` has its LLRs at `len..2 * len`.
    llrs: Aligned<M::V>,
    /// The same for the shared levels, with every index divided by L.
    shared: Aligned<M::V>,
    /// The partial sums, packed, each at its own position.
    pub words: Vec<M::V>,
    /// For each level, the origins that its left child returned.
    left_origins: Vec<M::V>,
}

impl<M: LaneMath, L: ListSize> Tree<M, L> {
    /// If the tree `is_shown` to an observer, its levels are not folded.
    pub fn new(list: L, n: usize, nodes: &[Node], is_shown: bool) -> Self {
        let first_spread = nodes[0].len.max(list.get()).min(n);
        Self {
            n,
            list,
            input: Input::new::<M::V>(n),
            first_spread,
            tabled: tabled::subtrees(nodes, first_spread),
            folds_single: list.get() == 2 && !is_shown && nodes.iter().all(|node| node.len >= 4),
            is_folded: false,
            llrs: Aligned::new(n.max(2 * first_spread)),
            shared: Aligned::new(n.div_ceil(list.get()) + n.max(M::V::COUNT) / list.get()),
            words: zeros(n.div_ceil(M::V::BITS)),
            left_origins: zeros(n.ilog2() as usize),
        }
    }

    /// Takes in one to `COUNT / L` frames.
    #[inline(always)]
    pub fn load(&mut self, math: &M, llrs: &[f32]) {
        let (list, n) = (self.list, self.n);
        self.is_folded = self.folds_single && llrs.len() == n;
        if self.fold() > 0 {
            outlined!(M::V, load_folded(math, llrs, &mut self.shared[n / 4..n / 2]));
        } else {
            let root = &mut self.shared[n.div_ceil(list.get())..][..n.max(M::V::COUNT) / list.get()];
            self.input.load(math, list, llrs, root);
        }
        if self.first_spread == n {
            self.spread();
        }
    }

    /// 1 if the levels are folded, and 0 if not.
    #[inline(always)]
    fn fold(&self) -> usize {
        usize::from(const { M::IS_NARROW && L::MAX > 1 } && self.is_folded)
    }

    /// The LLRs of the current subtree of this length, a position to a vector.
    #[inline(always)]
    pub fn node_llrs(&mut self, len: usize) -> &mut [M::V] {
        if self.fold() == 0 {
            return &mut self.llrs[len..2 * len];
        }
        // A node needs its positions apart again. They go into the upper half, which the folded levels leave free.
        let (levels, free) = self.llrs.split_at_mut(self.first_spread.max(self.n / 2));
        let (fours, lanes) = (unaligned_mut(&mut free[..len]).iter_mut(), M::Bulk::indices());
        let (is_later, lane) = (lanes.bit(3), lanes.shr(1).and(M::Bulk::splat(2)).or(lanes.and(M::Bulk::splat(1))));
        for (four, &[earlier, later]) in fours.zip(levels[len / 2..len].as_chunks().0) {
            *four = Unaligned(is_later.select(M::tile(later), M::tile(earlier)).permute::<Within<4>>(lane));
        }
        &mut free[..len]
    }

    /// The LLRs of the first node as a shared level, if that saves work and is the same for a single frame.
    #[inline(always)]
    pub fn first_node_shared(&self, len: usize) -> Option<&[M::V]> {
        let rows = len >> self.list.bits();
        (self.list.reaches(4) && rows > 0).then(|| &self.shared[rows..2 * rows])
    }

    #[inline(always)]
    fn spread(&mut self) {
        let (list, len) = (self.list, self.first_spread >> self.fold());
        let (llrs, shared) = (&mut self.llrs[len..2 * len], &self.shared[len.div_ceil(list.get())..]);
        for_list_size!(L, list, |LANES| apart!(M::V, {
            let list = list.known::<LANES>();
            for (llrs, shared) in llrs.chunks_mut(LANES).zip(shared) {
                for (slot, llr) in llrs.iter_mut().enumerate() {
                    *llr = shared.broadcast(slot, list);
                }
            }
        }));
    }

    /// Whether the subtree at `start` with children of length `half` is [tabled](super::tabled).
    #[inline(always)]
    fn is_tabled(&self, start: usize, half: usize) -> bool {
        start == 2 * half && self.tabled & start != 0
    }

    /// Eq. (2).
    #[inline(always)]
    pub fn f(&mut self, math: &M, start: usize, half: usize, ahead: &mut Prefetcher<'_>) {
        if const { tabled::pays::<M, L>() } && self.is_tabled(start, half) {
            let (child, table) = self.llrs[half..4 * half].split_at_mut(half);
            ahead.step(half);
            return tabled::f::<M, L>(child, table, &self.words);
        }
        let (list, rows) = (self.list, half >> self.fold());
        let is_shared = start == 0 && half >= self.first_spread;
        let (child, low, high) = if is_shared {
            child_and_parent(&mut self.shared, rows >> list.bits())
        } else {
            child_and_parent(&mut self.llrs, rows)
        };
        // While there is memory to prefetch, f runs in pieces with a little of that before each. A single frame has none.
        let (len, piece) = (child.len(), child.len().min(if ahead.is_done() { usize::MAX } else { 16 }));
        if const { M::IS_NARROW } {
            math.f(child, low, high);
        } else {
            let mut first = 0;
            while first < len {
                ahead.step(piece);
                math.f(&mut child[first..][..piece], &low[first..], &high[first..]);
                first += piece;
            }
        }
        if is_shared && half == self.first_spread {
            self.spread();
        }
    }

    /// Eq. (3), for paths that came through the left child from the lanes `origin`.
    #[inline(always)]
    pub fn g(&mut self, math: &M, start: usize, half: usize, origin: M::V) {
        let (list, fold) = (self.list, self.fold());
        self.left_origins[half.ilog2() as usize] = origin;
        let words = &self.words[start / M::V::BITS..][..half.div_ceil(M::V::BITS)];
        let (left, rows) = (Bits { words, offset: start % M::V::BITS, fold }, half >> fold);
        let (child, low, high) = if start == 0 && half >= self.first_spread {
            let (_, low, high) = child_and_parent(&mut self.shared, rows >> list.bits());
            let child = &mut self.llrs[rows..2 * rows];
            if const { tabled::pays::<M, L>() } && self.tabled & half != 0 {
                return tabled::fill(math, child, low, high);
            }
            // With one path, a shared level is like any other.
            if list.reaches(2) {
                return g_of_shared(math, list, child, (low, high), left);
            }
            (child, low, high)
        } else if const { tabled::pays::<M, L>() } && self.is_tabled(start, half) {
            let (child, table) = self.llrs[half..4 * half].split_at_mut(half);
            return tabled::g(math, list, child, table, &self.words, origin);
        } else {
            child_and_parent(&mut self.llrs, rows)
        };
        g(math, list, child, (low, high), left, origin);
    }

    /// What an observer sees of a subtree, once a child has returned `origin`.
    #[inline(always)]
    pub fn fork(&self, start: usize, half: usize, origin: M::V) -> Fork<'_, M::V> {
        let is_shared = start == 0 && half >= self.first_spread;
        let (levels, rows) = if is_shared { (&self.shared, half >> self.list.bits()) } else { (&self.llrs, half) };
        let words = &self.words[start / M::V::BITS..][..half.div_ceil(M::V::BITS)];
        Fork { start, half, llrs: &levels[2 * rows..4 * rows], is_shared, left_words: words, origin }
    }

    /// Stores a node's words. A word that several nodes share is kept in the lanes of the latest.
    #[inline(always)]
    pub fn put(&mut self, node: &Node, words: &[M::V], origin: M::V) {
        let list = self.list;
        let (index, offset) = (node.start / M::V::BITS, node.start % M::V::BITS);
        if offset > 0 {
            self.words[index] = self.words[index].follow(origin, list).or(words[0].shl(offset));
        } else if let [word] = words {
            self.words[index] = *word;
        } else {
            self.words[index..][..words.len()].copy_from_slice(words);
        }
    }

    /// Eq. (5). Takes the origins of the right child and returns those of the whole subtree.
    #[inline(always)]
    pub fn combine(&mut self, start: usize, half: usize, origin: M::V) -> M::V {
        let list = self.list;
        let (index, level) = (start / M::V::BITS, half.ilog2() as usize);
        if half < M::V::BITS {
            let word = self.words[index];
            let left = low_bits(half) << (start % M::V::BITS);
            self.words[index] = word.xor(word.shr(half).and(M::V::splat(left)));
        } else {
            let (left, right) = self.words[index..].split_at_mut(half / M::V::BITS);
            for (left, right) in left.iter_mut().zip(right) {
                *left = left.follow(origin, list).xor(*right);
            }
        }
        self.left_origins[level].follow(origin, list)
    }
}

/// A child's place, and the two halves of its parent.
#[inline(always)]
fn child_and_parent<V>(levels: &mut [V], half: usize) -> (&mut [V], &[V], &[V]) {
    let (child, parent) = levels[half..4 * half].split_at_mut(half);
    let (low, high) = parent.split_at(half);
    (child, low, high)
}
