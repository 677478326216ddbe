//! Keeping the best L candidates. The scalar twin is `scalar::selection`.
//!
//! The choices are [merged](super::keys) into the list one at a time. A sorted vector of keys is also the permute that
//! fetches everything else about the survivors.

use polarsoft_core::simd::{LaneMath, Lanes, ListSize, apart};

use super::keys::{Keys, is_new};
use super::paths::Paths;
use crate::setup::paths_after;

/// One split of every path into the same number of candidates.
pub struct Selection<V> {
    /// That number: 2, 4 or 8.
    pub choices: usize,
    /// The metrics of each choice as its keys have them, in the lanes of the paths that split.
    candidates: [V; 8],
    /// Those of the survivors, ascending.
    survivors: V,
    /// In its low bits, each survivor's choice above the slot of its path.
    origin: V,
    /// The other keys, in no order: one vector fewer than there are choices. Only the first has its paths for tags.
    pub dropped: [V; 7],
}

impl<V: Lanes> Selection<V> {
    pub(super) fn new() -> Self {
        let zero = V::zero();
        Self { choices: 0, candidates: [zero; 8], survivors: zero, origin: zero, dropped: [zero; 7] }
    }

    /// Selects among two choices of `count` paths. A survivor's choice stands in its `origin`, above the slot.
    #[inline(always)]
    pub(super) fn of_two<M: LaneMath<V = V>>(
        &mut self,
        list: impl ListSize,
        math: &M,
        count: usize,
        metrics: [V; 2],
    ) -> Paths<V> {
        let keys = [Keys::of(list, math, metrics[0], count, false), Keys::of(list, math, metrics[1], count, true)];
        let (sorted, dropped) = keys[0].sorted(list, math).merge(list, math, keys[1]);
        self.record(keys, sorted);
        self.dropped[0] = dropped;
        Paths { metric: sorted.metric, origin: sorted.tagged, count: paths_after(count, 1, list.kept()) }
    }

    /// Notes a selection among two choices, for [`Self::lost`].
    #[inline(always)]
    pub(super) fn record(&mut self, candidates: [Keys<V>; 2], survivors: Keys<V>) {
        (self.candidates[0], self.candidates[1]) = (candidates[0].metric, candidates[1].metric);
        (self.choices, self.survivors, self.origin) = (2, survivors.metric, survivors.tagged);
    }

    /// [`Self::of_two`] for 2, 4 or 8 choices, compiled only once.
    pub(super) fn of_many<M: LaneMath<V = V>>(
        &mut self,
        list: impl ListSize,
        math: &M,
        count: usize,
        metrics: &[V],
    ) -> Paths<V> {
        debug_assert!(matches!(metrics.len(), 2 | 4 | 8));
        apart!(V, {
            let first = Keys::of(list, math, metrics[0], count, false);
            self.candidates[0] = first.metric;
            let mut sorted = first.sorted(list, math);
            let mut origin = sorted.tagged.and(V::splat(list.get() as u32 - 1));
            for (choice, &metric) in metrics.iter().enumerate().skip(1) {
                // In fixed point a tag has no room for the choice. The list so far is tagged by rank instead, so that
                // earlier choices still win ties, and `origin` keeps the choices.
                let ranked = if choice == 1 { sorted } else { Keys::new::<M>(list, sorted.metric, V::slots(list)) };
                let keys = Keys::of(list, math, metric, count, true);
                self.candidates[choice] = keys.metric;
                (sorted, self.dropped[choice - 1]) = ranked.merge(list, math, keys);
                let slot = sorted.tagged.and(V::splat(list.get() as u32 - 1));
                let earlier = if choice == 1 { slot } else { origin.follow(sorted.tagged, list) };
                origin = is_new(list, sorted.tagged).select(slot.or(V::splat((choice * list.get()) as u32)), earlier);
            }
            (self.choices, self.survivors, self.origin) = (metrics.len(), sorted.metric, origin);
            let count = paths_after(count, metrics.len().ilog2() as usize, list.kept());
            Paths { metric: sorted.metric, origin, count }
        })
    }

    /// The metric of each path's candidate `choice` if that was dropped, and `ABSENT` if not.
    #[inline(always)]
    pub fn lost<M: LaneMath<V = V>>(&self, list: impl ListSize, math: &M, choice: usize) -> V {
        let (metric, last) = (self.candidates[choice], list.kept() - 1);
        let own = Keys { metric, tagged: V::slots(list).or(V::splat((choice * list.get()) as u32)) };
        let tag = self.origin.broadcast(last, list).and(V::splat((self.choices * list.get() - 1) as u32));
        let worst = Keys { metric: self.survivors.broadcast(last, list), tagged: tag };
        own.at_most(worst).select(V::splat(M::ABSENT), math.vacant_to_absent(metric))
    }
}
