//! Rate1, SPC, Type-III and Type-IV nodes. The scalar twin is `scalar::flips`.
//!
//! The positions fall into Q groups by their remainder. Each path *starts* from its hard decisions, with the weakest
//! position of a group flipped where the parity needs it. In each round every path then offers a copy with the next
//! cheapest position flipped, together with its *partner*, the weakest of its group, and the best L are kept.
//!
//! The LLRs stay in the lanes of the starts. A path carries only its words and its *lineage*:
//!
//! ```text
//! | for each group: is its weakest position flipped? | the slot of its start |
//!   bit 8 ... bit 5                                     bit 4 ... bit 0
//! ```

use polarsoft_core::simd::{LaneMath, Lanes, ListSize, apart};

use super::bins::{Bins, Least};
use super::keys::{Keys, is_new};
use super::packed::{permute_all, toggle};
use super::paths::Paths;
use super::selection::Selection;
use crate::setup::paths_after;
use crate::{Rounds, across};

/// A lineage has its start in the bits below this one, and a flag for each group from this one up.
const FIRST_FLAG: usize = 5;

/// The mask of the paths whose `group` has its weakest position flipped.
#[inline(always)]
pub fn is_flipped<V: Lanes>(lineage: V, group: usize) -> V {
    lineage.bit(FIRST_FLAG + group)
}

/// For each lineage, the flag of the group that its start's `position` is in.
#[inline(always)]
fn flag_of<V: Lanes, const Q: usize>(list: impl ListSize, position: V, lineage: V) -> V {
    if const { Q == 1 } {
        return V::splat(1 << FIRST_FLAG);
    }
    position.follow(lineage, list).and(V::splat(Q as u32 - 1)).wrapping_add(V::splat(FIRST_FLAG as u32)).one_hot()
}

/// One flip round.
#[derive(Clone, Copy)]
pub struct Round<V> {
    /// The |LLR| of the position that each start offered.
    pub magnitude: V,
    /// That position.
    pub position: V,
    /// The lineages before the round.
    lineage: V,
    /// The keys of the words that it dropped.
    pub dropped: V,
    /// The mask of the frames whose list it changed. For the others it is as if it had not run.
    pub counts: V,
}

impl<V: Lanes> Round<V> {
    /// The lineages of the candidates with these keys.
    #[inline(always)]
    pub fn lineage_of<const Q: usize>(&self, list: impl ListSize, keys: V) -> V {
        let lineage = self.lineage.follow(keys, list);
        lineage.xor(flag_of::<V, Q>(list, self.position, lineage).and(is_new(list, keys)))
    }
}

/// The search of a high-rate node, and what it leaves behind.
pub struct Flips<M: LaneMath> {
    /// The positions, in the lanes of the starts.
    pub bins: Bins<M>,
    /// Each group's weakest position, in the lanes of the starts. For Rate1 its magnitude is 0.
    pub weakest: [Least<M::V>; 4],
    /// The rounds that changed a list.
    pub rounds: Vec<Round<M::V>>,
    /// The lineages of the survivors.
    pub lineage: M::V,
    /// The last round's selection, without `dropped`. Only [`Rounds::UntilDiscard`] fills it.
    pub last: Selection<M::V>,
    /// How Type-IV chose its starts.
    pub hypotheses: Hypotheses<M>,
    /// What the observer needs to see, if there is one.
    observed: Option<Rounds>,
}

/// Type-IV tries each entering path with all groups even and with all odd, and keeps L of those.
pub struct Hypotheses<M: LaneMath> {
    /// The positions, in the lanes of the entering paths.
    pub bins: Bins<M>,
    /// Each group's weakest position, in the same lanes.
    pub weakest: [Least<M::V>; 4],
    /// The choice among them.
    pub selection: Selection<M::V>,
    even: M::V,
}

impl<M: LaneMath> Hypotheses<M> {
    /// The lineages of the hypotheses with these keys, with the entering paths for starts.
    #[inline(always)]
    pub fn lineage_of(&self, list: impl ListSize, keys: M::V) -> M::V {
        self.even.follow(keys, list).xor(is_new(list, keys).and(M::V::splat(0b1111 << FIRST_FLAG)))
    }
}

impl<M: LaneMath> Flips<M> {
    /// For nodes up to `longest`, and Type-IV nodes up to `longest_type4`.
    pub(super) fn new(math: M, longest: usize, longest_type4: usize, observed: Option<Rounds>) -> Self {
        let (zero, bins) = (M::V::zero(), Bins::new(math, longest));
        let weakest = bins.least;
        Self {
            bins,
            weakest,
            rounds: Vec::with_capacity(32),
            lineage: zero,
            last: Selection::new(),
            hypotheses: Hypotheses {
                bins: Bins::new(math, longest_type4),
                weakest,
                selection: Selection::new(),
                even: zero,
            },
            observed,
        }
    }

    /// Decodes a node with `Q` groups, or a Rate1 node as one group that is not `checked`.
    #[inline(always)]
    pub(super) fn decode<const Q: usize>(
        &mut self,
        list: impl ListSize,
        math: &M,
        llrs: &[M::V],
        checked: bool,
        hard: Paths<M::V>,
        words: &mut [M::V],
    ) -> Paths<M::V> {
        let mut paths = self.begin::<Q>(list, math, llrs, checked, hard, words);
        let rounds = self.observed.unwrap_or(Rounds::Enough);
        let count = rounds.count(paths.count, list.kept(), llrs.len() - if checked { Q } else { 0 });
        self.run_rounds::<Q>(list, math, &mut paths, count, words);
        // The rounds have only flagged the partners. They enter the words now, once.
        if checked {
            for (group, weakest) in self.weakest[..Q].iter().enumerate() {
                toggle(words, weakest.position.follow(self.lineage, list), is_flipped(self.lineage, group));
            }
        }
        paths.origin = if Q == 4 { paths.origin.follow(self.lineage, list) } else { self.lineage };
        paths
    }

    /// Finds the starts, and each group's weakest position in their lanes.
    #[inline(always)]
    fn begin<const Q: usize>(
        &mut self,
        list: impl ListSize,
        math: &M,
        llrs: &[M::V],
        checked: bool,
        mut paths: Paths<M::V>,
        words: &mut [M::V],
    ) -> Paths<M::V> {
        let hypotheses = &mut self.hypotheses;
        let (bins, weakest) =
            if Q == 4 { (&mut hypotheses.bins, &mut hypotheses.weakest) } else { (&mut self.bins, &mut self.weakest) };
        weakest[0].magnitude = M::V::zero();
        let odd = bins.fill::<Q>(llrs, words, checked.then_some(weakest));
        let mut lineage = M::V::slots(list);
        // With all groups even, and with all odd.
        let mut metrics = [paths.metric; 2];
        if checked {
            for (group, weakest) in weakest[..Q].iter().enumerate() {
                lineage = lineage.or(odd[group].and(M::V::splat(1 << (FIRST_FLAG + group))));
                metrics[0] = metrics[0].add(weakest.magnitude.and(odd[group]));
                metrics[1] = metrics[1].add(weakest.magnitude.and(odd[group].not()));
            }
        }
        paths.metric = metrics[0];
        if const { Q == 4 } {
            hypotheses.even = lineage;
            paths = hypotheses.selection.of_many(list, math, paths.count, &metrics);
            let flags = hypotheses.lineage_of(list, paths.origin).and(M::V::splat(u32::MAX << FIRST_FLAG));
            lineage = flags.or(M::V::slots(list));
            self.bins.permuted(list, &hypotheses.bins, paths.origin);
            for (to, from) in self.weakest.iter_mut().zip(&hypotheses.weakest) {
                *to = from.follow(paths.origin, list);
            }
            permute_all::<M::V>(list, words, paths.origin);
        }
        self.lineage = lineage;
        paths
    }

    #[inline(always)]
    fn run_rounds<const Q: usize>(
        &mut self,
        list: impl ListSize,
        math: &M,
        paths: &mut Paths<M::V>,
        count: usize,
        words: &mut [M::V],
    ) {
        let starts = self.lineage;
        let (mut lineage, mut index) = (starts, 0);
        self.rounds.clear();
        while index < count {
            let (offer, partner, mut cost) = self.cheapest::<Q>(starts);
            // In the first round the paths are still the starts.
            if index > 0 {
                let undoes = lineage.has(flag_of::<M::V, Q>(list, offer.position, lineage));
                cost = offer.magnitude.follow(lineage, list).add(partner.follow(lineage, list).flip(undoes));
            }
            let kept = Keys::of(list, math, paths.metric, paths.count, false);
            // The cost is added to the metric as its key has rounded it, so that an offer once refused stays refused.
            let flipped = Keys::of(list, math, kept.metric.add(cost), paths.count, true);

            // After the first round the paths stand in order. An offer loses ties, so it must beat the last by 1.
            let mut sorted = if index == 0 { kept.sorted(list, math) } else { kept };
            let last = sorted.metric.broadcast(list.kept() - 1, list);
            let enters = flipped.metric.wrapping_add(M::V::splat(1)).at_most(last);
            let changes = enters.any();
            let (magnitude, position) = (offer.magnitude, offer.position);
            let mut round = Round { magnitude, position, lineage, dropped: flipped.tagged, counts: M::V::zero().not() };
            if changes {
                (sorted, round.dropped) = sorted.merge(list, math, flipped);
                paths.count = paths_after(paths.count, 1, list.kept());
            }
            if changes || index == 0 {
                paths.metric = sorted.metric;
                lineage = round.lineage_of::<Q>(list, sorted.tagged);
                permute_all::<M::V>(list, words, sorted.tagged);
                toggle(words, position.follow(lineage, list), is_new(list, sorted.tagged));
            }
            index += 1;

            // Later offers cost more still, so once a round changes nothing, none would. Eq. (35) needs the last round
            // all the same, and then we skip to it.
            if self.observed == Some(Rounds::UntilDiscard) {
                if index == count {
                    self.last.record([kept, flipped], sorted);
                    break;
                }
                if !changes {
                    self.skip::<Q>(starts, count - index);
                    index = count - 1;
                    continue;
                }
            } else if !changes || index == count && self.observed.is_none() {
                break;
            } else {
                round.counts = across!(list, enters, |a, b| a.or(b));
                self.rounds.push(round);
            }
            self.bins.draw::<Q>(&offer, round.counts);
        }
        self.lineage = lineage;
    }

    /// Draws the next `count` offers without weighing them.
    fn skip<const Q: usize>(&mut self, starts: M::V, count: usize) {
        apart!(
            M::V,
            for _ in 0..count {
                self.bins.draw::<Q>(&self.cheapest::<Q>(starts).0, M::V::zero().not());
            }
        );
    }

    /// The position that is cheapest for each start to flip next, the |LLR| of its partner, and the cost.
    #[inline(always)]
    fn cheapest<const Q: usize>(&self, starts: M::V) -> (Least<M::V>, M::V, M::V) {
        let (mut offer, mut partner) = (self.bins.least[0], self.weakest[0].magnitude);
        let mut lowest = offer.magnitude.add(partner.flip(is_flipped(starts, 0)));
        for group in 1..Q {
            let (other, weakest) = (self.bins.least[group], self.weakest[group].magnitude);
            let cost = other.magnitude.add(weakest.flip(is_flipped(starts, group)));
            // No cost is negative, so they order as their bits do.
            let stays = lowest.at_most(cost);
            (offer, partner) = (offer.or_else(stays, other), stays.select(partner, weakest));
            lowest = lowest.min_unsigned(cost);
        }
        (offer, partner, lowest)
    }
}
