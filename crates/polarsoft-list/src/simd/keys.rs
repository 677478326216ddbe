//! The candidates of a list as keys, and the networks that sort those in registers.
//!
//! A candidate's *key* is its metric with a tag in the low bits, so that a tie goes to the lower tag:
//!
//! ```text
//! | metric | 0: from the list so far, 1: from the new choice | slot |
//! ```
//!
//! With the list ascending and the new keys descending, the lane-wise minimum is exactly the better half:
//!
//! ```text
//! list     1 3 6 9
//! new      8 7 4 2
//! minimum  1 3 4 2   rises and then falls, so log L more steps sort it
//! maximum  8 7 6 9   is dropped
//! ```
//!
//! In fixed point a key can *overflow* its 16 bits and lose the top of its metric. The same networks then move the
//! metrics along in a second vector, and look at the keys only to break ties.

use polarsoft_core::simd::{LaneMath, Lanes, ListSize, outlined};

use super::paths::vacant;

/// The width of a key's tag.
#[inline(always)]
pub fn tag_bits(list: impl ListSize) -> usize {
    list.bits() + 1
}

/// The mask of the keys that come from the new choice.
#[inline(always)]
pub(super) fn is_new<V: Lanes>(list: impl ListSize, keys: V) -> V {
    keys.has(V::splat(list.get() as u32))
}

/// A vector of keys, with their metrics beside them.
#[derive(Clone, Copy)]
pub(super) struct Keys<V> {
    pub tagged: V,
    /// In floating point, without the bits that have made way for the tag.
    pub metric: V,
}

impl<V: Lanes> Keys<V> {
    #[inline(always)]
    pub fn new<M: LaneMath<V = V>>(list: impl ListSize, metric: V, tag: V) -> Self {
        let tagged = M::key(metric, tag, tag_bits(list));
        Self { tagged, metric: if const { V::BITS == 16 } { metric } else { M::value(metric, tag_bits(list)) } }
    }

    /// The keys of a candidate of each of `count` paths. The other lanes get keys above all of those.
    #[inline(always)]
    pub fn of<M: LaneMath<V = V>>(list: impl ListSize, math: &M, metric: V, count: usize, is_new: bool) -> Self {
        let vacant = vacant::<V>(list, count);
        debug_assert!(metric.negative().and(vacant.not()).not().all(), "keys order as unsigned integers");
        let tag = V::slots(list).or(V::splat(if is_new { list.get() as u32 } else { 0 }));
        Self::new::<M>(list, math.mark_vacant(metric, vacant), tag)
    }

    /// From keys that have not overflowed.
    #[inline(always)]
    fn whole<M: LaneMath<V = V>>(list: impl ListSize, tagged: V) -> Self {
        Self { tagged, metric: M::value(tagged, tag_bits(list)) }
    }

    /// Each frame's keys, ascending.
    #[inline(always)]
    pub fn sorted<M: LaneMath<V = V>, L: ListSize>(self, list: L, math: &M) -> Self {
        if const { V::BITS == 16 } && overflows(list, math) {
            return self.sorted_by_metric(list, true);
        }
        let keys = self.tagged;
        let sorted = if const { L::MAX > 8 } { outlined!(V, sort(list, keys, true)) } else { sort(list, keys, true) };
        Self::whole::<M>(list, sorted)
    }

    /// The best L of these ascending keys and any `others`, ascending, and the rest.
    #[inline(always)]
    pub fn merge<M: LaneMath<V = V>, L: ListSize>(self, list: L, math: &M, others: Self) -> (Self, V) {
        if const { V::BITS == 16 } && overflows(list, math) {
            return self.merge_by_metric(list, others.sorted_by_metric(list, false));
        }
        let (sorted, others) = (self.tagged, others.tagged);
        let (better, worse) = if const { L::MAX > 8 } {
            outlined!(V, merge(list, sorted, sort(list, others, false)))
        } else {
            merge(list, sorted, sort(list, others, false))
        };
        (Self::whole::<M>(list, better), worse)
    }

    #[inline(always)]
    fn sorted_by_metric(self, list: impl ListSize, ascending: bool) -> Self {
        V::apart(
            #[inline(always)]
            move || sort(list, self, ascending),
        )
    }

    #[inline(always)]
    fn merge_by_metric(self, list: impl ListSize, descending: Self) -> (Self, V) {
        let (better, worse) = V::apart(
            #[inline(always)]
            move || merge(list, self, descending),
        );
        (better, worse.tagged)
    }

    /// The mask of the keys that rank no later than `other`.
    #[inline(always)]
    pub fn at_most(self, other: Self) -> V {
        // A set mask is -1, so a key that wins ties has 1 taken off its metric, and must then be strictly smaller.
        let lowered = self.metric.wrapping_add(self.tagged.at_most(other.tagged));
        lowered.wrapping_sub(other.metric).bit(V::BITS - 1)
    }
}

#[inline(always)]
fn overflows<M: LaneMath>(list: impl ListSize, math: &M) -> bool {
    tag_bits(list) > math.metric_tag_bits()
}

/// What a network sorts: bare keys, or [`Keys`] that may have overflowed.
trait Sortable<V>: Copy {
    /// The lane-wise minimum and maximum.
    fn ordered(self, other: Self) -> (Self, Self);
    /// `self` where `mask` is set, `other` elsewhere.
    fn or_else(self, mask: V, other: Self) -> Self;
    /// Orders lane i with lane i XOR `PATTERN`.
    fn compare<const PATTERN: usize>(self, ascending: bool) -> Self;
}

impl<V: Lanes> Sortable<V> for V {
    #[inline(always)]
    fn ordered(self, other: V) -> (V, V) {
        (self.min_unsigned(other), self.max_unsigned(other))
    }

    #[inline(always)]
    fn or_else(self, mask: V, other: V) -> V {
        mask.select(self, other)
    }

    #[inline(always)]
    fn compare<const PATTERN: usize>(self, ascending: bool) -> V {
        let (low, high) = self.ordered(self.exchange::<PATTERN>());
        let (earlier, later) = if ascending { (low, high) } else { (high, low) };
        V::indices().bit(const { PATTERN.ilog2() as usize }).select(later, earlier)
    }
}

impl<V: Lanes> Sortable<V> for Keys<V> {
    #[inline(always)]
    fn ordered(self, other: Self) -> (Self, Self) {
        let is_less = self.at_most(other);
        (self.or_else(is_less, other), other.or_else(is_less, self))
    }

    #[inline(always)]
    fn or_else(self, mask: V, other: Self) -> Self {
        Self { tagged: mask.select(self.tagged, other.tagged), metric: mask.select(self.metric, other.metric) }
    }

    #[inline(always)]
    fn compare<const PATTERN: usize>(self, ascending: bool) -> Self {
        let partner = Self { tagged: self.tagged.exchange::<PATTERN>(), metric: self.metric.exchange::<PATTERN>() };
        let is_later = V::indices().bit(const { PATTERN.ilog2() as usize });
        let takes_greater = is_later.xor(V::splat(u32::from(!ascending).wrapping_neg()));
        self.or_else(self.at_most(partner).xor(takes_greater), partner)
    }
}

// The networks are spelled out, so that every shuffle has a constant pattern. The long ones are compiled only once.

/// The better half of two sorted vectors, ascending, and the worse half.
#[inline(always)]
fn merge<V: Lanes, K: Sortable<V>, L: ListSize>(list: L, ascending: K, descending: K) -> (K, K) {
    let (mut better, worse) = ascending.ordered(descending);
    macro_rules! distances {
        ($($distance:literal)*) => {$(
            if const { L::MAX > $distance } && list.reaches(2 * $distance) {
                better = better.compare::<$distance>(true);
            }
        )*};
    }
    distances!(16 8 4 2 1);
    if list.kept() == list.get() {
        return (better, worse);
    }
    // L is no power of two. In the slots past L the maximum is vacant, so a swap drops the keys that rank there.
    let spare = vacant::<V>(list, list.kept());
    (worse.or_else(spare, better), better.or_else(spare, worse))
}

/// Batcher's bitonic sort.
#[inline(always)]
fn sort<V: Lanes, K: Sortable<V>, L: ListSize>(list: L, mut keys: K, ascending: bool) -> K {
    macro_rules! runs_of {
        ($($run:literal: $($distance:literal)*;)*) => {$(
            if const { L::MAX >= $run } && list.reaches($run) {
                keys = keys.compare::<{ $run - 1 }>(ascending);
                $(keys = keys.compare::<$distance>(ascending);)*
            }
        )*};
    }
    runs_of!(2:; 4: 1; 8: 2 1; 16: 4 2 1; 32: 8 4 2 1;);
    keys
}
