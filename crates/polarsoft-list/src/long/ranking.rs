//! Sorting the lanes of a list by their metrics.

/// The sort, and its scratch memory.
pub struct Ranking {
    /// The lanes, best first.
    pub order: Vec<u32>,
    /// A metric's bits, then the rank that it had, then its lane.
    entries: Vec<u64>,
}

impl Ranking {
    /// For up to `capacity` paths.
    pub fn new(capacity: usize) -> Self {
        Self { order: Vec::with_capacity(capacity), entries: Vec::with_capacity(capacity) }
    }

    /// Sorts `count` lanes, whose metrics have the bits that `metric` gives.
    ///
    /// Ties stay as `order` has them, followed by any lanes that it lacks. If that is right already, this is one pass.
    #[inline]
    pub fn sort(&mut self, count: usize, metric: impl Fn(usize) -> u32) {
        debug_assert!(self.order.len() <= count && count <= 1 << 16);
        self.order.extend(self.order.len() as u32..count as u32);
        let entry = |(&lane, rank): (&u32, u32)| u64::from(metric(lane as usize)) << 32 | u64::from(rank << 16 | lane);
        self.entries.clear();
        self.entries.extend(self.order.iter().zip(0..).map(entry));
        self.sort_entries();
    }

    /// A sort is much code, which this keeps from being compiled again for each caller.
    #[inline(never)]
    fn sort_entries(&mut self) {
        self.entries.sort_unstable();
        self.order.iter_mut().zip(&self.entries).for_each(|(lane, &entry)| *lane = u32::from(entry as u16));
    }
}
