//! Any FIC node, by reducing it to a shorter one, its *source*. The scalar twins are `Search::repeat_source`,
//! `Search::flip_weakest` and `scalar::flips`.
//!
//! A node of rate 1/2 or less repeats a word of its source. In any other the positions fall into groups by their
//! remainder, the parities of the groups are a word of the source, and flip rounds begin from the best L of those.
//!
//! ```text
//! position  0 1 2 3 4 5 6 7 8 9 ...
//! group     0 1 2 3 0 1 2 3 0 1 ...   four frozen bits: all four parities are 0
//! ```
//!
//! The usual constructions make no such nodes, so this is written to be short. Where [`super::flips`] has keys, it has
//! packed words with a bit for each position, which set no limit on the length or on the number of groups.

use polarsoft_code::{Method, Node};
use polarsoft_core::simd::{LaneMath, Lanes, ListSize, apart, zeros};

use super::keys::is_new;
use super::low_rate::{self, add_costs};
use super::packed::{permute_all, repeat};
use super::paths::{Paths, vacant};
use super::selection::Selection;
use crate::{Rounds, across};

/// The search of nodes up to some length.
pub(super) struct General<M: LaneMath> {
    /// The source's search, LLRs and words.
    source: Option<Box<Self>>,
    source_llrs: Vec<M::V>,
    source_words: Vec<M::V>,
    /// Packed: the hard decisions, each group's weakest position, and what a round offers to flip.
    hard: Vec<M::V>,
    weakest: Vec<M::V>,
    offer: Vec<M::V>,
    /// Packed, a bit for each group.
    groups: Vec<M::V>,
    /// For each position: its |LLR|, and what flipping it costs the start, or all ones once it has been drawn.
    magnitudes: Vec<M::V>,
    costs: Vec<M::V>,
}

/// What the search of a node needs at every depth.
pub(super) struct Context<'a, M: LaneMath, L> {
    pub list: L,
    pub math: &'a M,
    pub rounds: Rounds,
    pub selection: &'a mut Selection<M::V>,
}

impl<M: LaneMath> General<M> {
    pub fn new(longest: usize) -> Self {
        let words = longest.div_ceil(M::V::BITS);
        Self {
            source: (longest > 1).then(|| Box::new(Self::new(longest / 2))),
            source_llrs: zeros(longest.div_ceil(2)),
            source_words: zeros(words),
            hard: zeros(words),
            weakest: zeros(words),
            offer: zeros(words),
            groups: zeros(words),
            magnitudes: zeros(longest),
            costs: zeros(longest),
        }
    }

    /// Decodes `node`. `hard` holds the paths at their hard decisions.
    pub fn decode<L: ListSize>(
        &mut self,
        context: &mut Context<'_, M, L>,
        node: &Node,
        llrs: &[M::V],
        hard: &Paths<M::V>,
        words: &mut [M::V],
    ) -> Paths<M::V> {
        let (list, math) = (context.list, context.math);
        match node.method() {
            Method::Rate0 => low_rate::any(list, math, llrs, None, hard, context.selection, words),
            Method::LowRate(kind) => low_rate::any(list, math, llrs, Some(kind), hard, context.selection, words),
            Method::Repetition { source } => {
                let hard = Paths { metric: self.fold(llrs, source.len, hard.metric), ..*hard };
                let survivors = self.decode_source(context, &source, &hard);
                apart!(M::V, repeat(words, &self.source_words, source.len, node.len));
                survivors
            }
            Method::HighRate(kind) => {
                // Rate1 is treated as one group that has no weakest position.
                let groups = kind.groups().max(1);
                self.find_weakest(llrs, groups, kind.source().is_some());
                let starts = kind.source().map_or(*hard, |source| self.decode_source(context, &source, hard));
                let count = context.rounds.count(starts.count, list.kept(), node.len - kind.groups());
                apart!(M::V, self.flip(context, node.len, groups, starts, count, words))
            }
        }
    }

    fn decode_source<L: ListSize>(
        &mut self,
        context: &mut Context<'_, M, L>,
        node: &Node,
        hard: &Paths<M::V>,
    ) -> Paths<M::V> {
        let source = self.source.as_mut().expect("a source is at most half as long as its node");
        let words = &mut self.source_words[..node.len.div_ceil(M::V::BITS)];
        source.decode(context, node, &self.source_llrs[..node.len], hard, words)
    }

    /// Sums the LLRs that carry the same bit into the source's. Returns the metric at the source's hard decisions.
    fn fold(&mut self, llrs: &[M::V], period: usize, mut metric: M::V) -> M::V {
        apart!(M::V, {
            for (place, folded) in self.source_llrs[..period].iter_mut().enumerate() {
                let mut costs = [M::V::zero(); 2];
                for &llr in llrs[place..].iter().step_by(period) {
                    costs = add_costs(costs, llr);
                }
                *folded = costs[1].sub(costs[0]);
                metric = metric.add(costs[0].min(costs[1]));
            }
            metric
        })
    }

    /// Takes the hard decisions and the groups' parities. A group takes the other parity most cheaply at its weakest
    /// position, so that position's magnitude is the source's LLR.
    fn find_weakest(&mut self, llrs: &[M::V], groups: usize, is_checked: bool) {
        let (zero, words) = (M::V::zero(), llrs.len().div_ceil(M::V::BITS));
        apart!(M::V, {
            for packed in [&mut self.hard, &mut self.weakest, &mut self.groups, &mut self.source_words] {
                packed[..words].fill(zero);
            }
            for group in 0..groups {
                let (mut odd, mut least) = (zero, zero.not());
                for at in (group..llrs.len()).step_by(groups) {
                    self.magnitudes[at] = llrs[at].abs();
                    set_bit(&mut self.hard, at, llrs[at].negative());
                    (odd, least) = (odd.xor(llrs[at].negative()), least.min_unsigned(llrs[at].abs()));
                }
                // A second pass marks the first position that has the least magnitude.
                let mut searching = if is_checked { zero.not() } else { zero };
                self.source_llrs[group] = least.flip(odd).and(searching);
                set_bit(&mut self.groups, group, odd);
                for at in (group..llrs.len()).step_by(groups) {
                    let is_first = self.magnitudes[at].equal(least).and(searching);
                    set_bit(&mut self.weakest, at, is_first);
                    searching = searching.xor(is_first);
                }
            }
        })
    }

    /// Runs `count` flip rounds from `starts`. Until the end, `words` hold where a path differs from the hard
    /// decisions.
    #[inline(always)]
    fn flip<L: ListSize>(
        &mut self,
        context: &mut Context<'_, M, L>,
        len: usize,
        groups: usize,
        starts: Paths<M::V>,
        count: usize,
        words: &mut [M::V],
    ) -> Paths<M::V> {
        let (list, zero, word_count) = (context.list, M::V::zero(), words.len());
        let (hard, weakest, parities) =
            (&mut self.hard[..word_count], &mut self.weakest[..word_count], &mut self.groups[..word_count]);
        for vectors in [&mut self.magnitudes[..len], &mut self.source_llrs[..groups], hard, weakest, parities] {
            reorder(list, vectors, starts.origin);
        }
        self.begin(len, groups, words);

        let (mut paths, mut start, mut is_open) = (starts, M::V::slots(list), zero.not());
        for _ in 0..count {
            let mut drawn = self.draw(len, groups);
            reorder(list, &mut drawn, start);
            // If a path has already flipped the offer's partner, the offer flips it back and gains its magnitude.
            let mut undoes = zero;
            reorder(list, &mut self.offer[..word_count], start);
            for (offer, word) in self.offer.iter().zip(&*words) {
                undoes = undoes.or(offer.and(*word));
            }
            let cost = drawn[0].add(drawn[1].flip(undoes.equal(zero).not()));
            let flipped = is_open.select(paths.metric.add(cost), M::V::splat(M::ABSENT));
            paths = context.selection.of_many(list, context.math, paths.count, &[paths.metric, flipped]);

            let is_flipped = is_new(list, paths.origin).and(vacant::<M::V>(list, paths.count).not());
            for vectors in [&mut *words, &mut self.offer[..word_count], std::slice::from_mut(&mut start)] {
                reorder(list, vectors, paths.origin);
            }
            for (word, offer) in words.iter_mut().zip(&self.offer) {
                *word = word.xor(offer.and(is_flipped));
            }
            if context.rounds == Rounds::Enough {
                // Later offers cost more still. A frame that has refused one gets no more, whatever its neighbours do.
                is_open = across!(list, is_flipped, |a, b| a.or(b));
                if !is_open.any() {
                    break;
                }
            }
        }
        paths.origin = starts.origin;
        for vectors in [&mut self.hard[..word_count], std::slice::from_mut(&mut paths.origin)] {
            reorder(list, vectors, start);
        }
        for (word, hard) in words.iter_mut().zip(&self.hard) {
            *word = word.xor(*hard);
        }
        paths
    }

    /// Flips the weakest position of each group whose parity is not the source word's, and prices the others.
    fn begin(&mut self, len: usize, groups: usize, words: &mut [M::V]) {
        apart!(M::V, {
            for (parities, wanted) in self.groups.iter_mut().zip(&self.source_words[..groups.div_ceil(M::V::BITS)]) {
                *parities = parities.xor(*wanted);
            }
            repeat(words, &self.groups, groups, len);
            for (word, weakest) in words.iter_mut().zip(&self.weakest) {
                *word = word.and(*weakest);
            }
            for at in 0..len {
                let group = at & (groups - 1);
                let partner = self.source_llrs[group].abs().flip(bit(&self.groups, group));
                self.costs[at] = self.magnitudes[at].add(partner).or(bit(&self.weakest, at));
            }
        })
    }

    /// Puts each start's cheapest position into the offer, with its partner, and returns the magnitudes of the two.
    /// Ties go to the lower group, then to the lower position.
    fn draw(&mut self, len: usize, groups: usize) -> [M::V; 2] {
        let (zero, words) = (M::V::zero(), len.div_ceil(M::V::BITS));
        apart!(M::V, {
            let mut least = zero.not();
            for cost in &self.costs[..len] {
                least = least.min_unsigned(*cost);
            }
            let (mut searching, mut magnitude, mut partner) = (zero.not(), zero, zero);
            self.source_words[..words].fill(zero);
            self.groups[..words].fill(zero);
            for group in 0..groups {
                let before = searching;
                for at in (group..len).step_by(groups) {
                    let is_first = self.costs[at].equal(least).and(searching);
                    set_bit(&mut self.source_words, at, is_first);
                    self.costs[at] = self.costs[at].or(is_first);
                    (searching, magnitude) = (searching.xor(is_first), magnitude.or(self.magnitudes[at].and(is_first)));
                }
                set_bit(&mut self.groups, group, before.xor(searching));
                partner = partner.or(self.source_llrs[group].abs().and(before.xor(searching)));
            }
            debug_assert!(!searching.any());
            repeat(&mut self.offer[..words], &self.groups, groups, len);
            for ((offer, weakest), position) in
                self.offer[..words].iter_mut().zip(&self.weakest).zip(&self.source_words)
            {
                *offer = offer.and(*weakest).or(*position);
            }
            [magnitude, partner]
        })
    }
}

#[inline(always)]
fn set_bit<V: Lanes>(words: &mut [V], at: usize, mask: V) {
    words[at / V::BITS] = words[at / V::BITS].or(mask.and(V::splat(1 << (at % V::BITS))));
}

#[inline(always)]
fn bit<V: Lanes>(words: &[V], at: usize) -> V {
    words[at / V::BITS].bit(at % V::BITS)
}

/// [`permute_all`], compiled only once.
fn reorder<V: Lanes>(list: impl ListSize, vectors: &mut [V], origin: V) {
    apart!(V, permute_all(list, vectors, origin));
}
