//! Keeping the best L candidates.

use std::cmp::Ordering;

use polarsoft_core::arithmetic::{Arithmetic, Work};

/// The order of values that are never NaN.
pub(super) fn ascending<T: PartialOrd>(one: T, other: T) -> Ordering {
    one.partial_cmp(&other).unwrap_or(Ordering::Equal)
}

// A sort is much code, so each of these is compiled once for a type and not again for each caller.

/// Fills `ranking` with the indices of `metrics`, best first. Of equals the earlier wins.
#[inline(never)]
pub(super) fn rank<T: Copy + PartialOrd>(ranking: &mut Vec<usize>, metrics: &[T]) {
    ranking.clear();
    ranking.extend(0..metrics.len());
    ranking.sort_unstable_by(|&one, &other| ascending((metrics[one], one), (metrics[other], other)));
}

#[inline(never)]
pub(super) fn sort<T: PartialOrd>(values: &mut [T]) {
    values.sort_unstable_by(|one, other| ascending(one, other));
}

/// One split of every path into the same number of candidates.
#[derive(Debug, Clone, Default)]
pub(super) struct Selection<T> {
    paths: usize,
    /// Candidate `choice` of `path` is at `choice * paths + path`. Of two equal metrics the earlier wins.
    metrics: Vec<T>,
    ranking: Vec<usize>,
    kept: Vec<bool>,
}

impl<T: Copy + PartialOrd> Selection<T> {
    /// Ranks `choices` candidates of each path by `metric(path, choice)`.
    pub fn run(
        &mut self,
        a: &impl Arithmetic<Value = T>,
        list_size: usize,
        (paths, choices): (usize, usize),
        metric: impl Fn(usize, usize) -> T,
    ) {
        let count = paths * choices;
        self.paths = paths;
        self.metrics.clear();
        self.metrics.extend((0..count).map(|at| a.saturate_metric(metric(at % paths, at / paths))));
        rank(&mut self.ranking, &self.metrics);
        self.ranking.truncate(list_size);
        self.kept.clear();
        self.kept.resize(count, false);
        self.ranking.iter().for_each(|&at| self.kept[at] = true);
        if count > list_size {
            a.record(Work::MetricSort(choices));
        }
    }

    /// Forgets the last run.
    pub fn clear(&mut self) {
        self.paths = 0;
    }

    /// The metric, path and choice of each survivor, best first.
    pub fn survivors(&self) -> impl Iterator<Item = (T, usize, usize)> {
        self.ranking.iter().map(|&at| (self.metrics[at], at % self.paths, at / self.paths))
    }

    /// For each path, the metrics of its candidates that did not survive.
    pub fn discarded(&self) -> impl Iterator<Item = impl Iterator<Item = T>> {
        (0..self.paths).map(move |path| {
            (path..self.metrics.len()).step_by(self.paths).filter(|&at| !self.kept[at]).map(|at| self.metrics[at])
        })
    }
}
