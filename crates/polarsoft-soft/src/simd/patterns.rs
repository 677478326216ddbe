//! The mass of all the ways to flip the positions that a high-rate node has not tried.
//!
//! In a group whose weakest position is w, let x_i = e^-(|a_i| - |a_w|) and y = e^-2|a_w|, both at most 1.
//! Flipping k other positions, and w too if k is odd, multiplies a word's probability by the product of
//! their x_i and by y^(k/2), rounded up if w stood at its hard decision and down if not. So two sums,
//! over the odd and the even patterns, serve every word, and all their terms are positive.
//! Rate1 is the case |a_w| = 0. Letting in one more position takes
//!
//! ```text
//! odd  <- odd  + x (1 + even)
//! even <- even + x y odd
//! ```
//!
//! The lanes are those of the node's starts. The scalar decoder has no twin of this, and finds the same mass by
//! `LostMass::branches_not_taken`.

use polarsoft_core::simd::{
    FloatMath, Floats, LaneMath, Lanes, ListSize, apart, exp_neg, ln_ratio, quarters, unaligned, words,
};
use polarsoft_list::simd::{Bins, Least, Round, is_flipped};

use crate::mass::Mass;

/// Factors stop shrinking at 2^-30, which is lost in any sum with 1, and whose products stay normal.
const FLOOR: u8 = 30;

/// A longer node could have more mass than an `f32` holds, and is rescaled block by block.
const LONGEST_UNSCALED: usize = 64;

#[derive(Clone, Copy)]
struct Group<V> {
    weakest: V,
    y: V,
    /// The weight of the empty pattern: 1, unless rescaled.
    empty: V,
    odd: V,
    /// Without the empty pattern.
    even: V,
}

/// The never-tried patterns of a group, relative to its likeliest one, which may be far below what
/// an `f32` holds and still be all the mass there is.
#[derive(Clone, Copy)]
struct Tail<V> {
    /// The metric of the largest x.
    gap: V,
    odd: V,
    even: V,
}

/// A tail while it is being summed.
#[derive(Clone, Copy)]
struct Sums<V> {
    odd: V,
    even: V,
    /// The weight of the empty pattern.
    empty: V,
    /// The weight of two flips that have the largest x.
    pair: V,
}

impl<V: Floats> Sums<V> {
    /// The even patterns with the empty one.
    #[inline(always)]
    fn all_even(&self) -> V {
        self.even.mul_add(self.pair, self.empty)
    }

    /// Lets in a position, whose x is relative to the largest.
    #[inline(always)]
    fn include(&mut self, x: V) {
        (self.odd, self.even) = (x.mul_add(self.all_even(), self.odd), x.mul_add(self.odd, self.even));
    }
}

/// Lets in the positions of a block, whose `keys` are by turns from the groups, from each group's `lowest` key up.
///
/// A key serves as its magnitude, as its tag changes it little. A position that has been tried has a key below the
/// lowest. Its exponent is then negative, for which `exp_neg` gives the floor, so it needs no mask.
#[inline(always)]
fn include_block<V: Floats, const Q: usize>(sums: &mut [Sums<V>; Q], keys: &[[V; Q]], lowest: [V; Q]) {
    if const { FloatMath::<V>::IS_NARROW } && keys.len() * Q >= 4 {
        let lowest = V::Bulk::load(words(&[lowest[0], lowest[1 % Q], lowest[2 % Q], lowest[3 % Q]]));
        for keys in unaligned::<V::Bulk, _>(keys.as_flattened()) {
            for (at, x) in quarters(exp_neg(keys.0.sub(lowest), FLOOR)).into_iter().enumerate() {
                sums[at % Q].include(x);
            }
        }
        return;
    }
    for g in 0..Q {
        let mut sum = sums[g];
        for keys in keys {
            sum.include(exp_neg(keys[g].sub(lowest[g]), FLOOR));
        }
        sums[g] = sum;
    }
}

/// The sums of `Q` groups, in the lanes of the node's starts.
pub(super) struct Patterns<V, const Q: usize> {
    groups: [Group<V>; Q],
    tails: [Tail<V>; Q],
    /// The logarithm of what the sums have been divided by, if `is_scaled`.
    ln_scale: V,
    is_scaled: bool,
}

impl<V: Floats, const Q: usize> Patterns<V, Q> {
    /// Sums over the positions still in `bins`.
    #[inline(always)]
    pub fn of_undrawn(bins: &Bins<FloatMath<V>>, weakest: &[Least<V>; 4], len: usize) -> Self {
        if const { Q == 1 } { Self::sum(bins, weakest, len) } else { apart!(V, Self::sum(bins, weakest, len)) }
    }

    #[inline(always)]
    fn sum(bins: &Bins<FloatMath<V>>, weakest: &[Least<V>; 4], len: usize) -> Self {
        let (zero, one) = (V::zero(), V::number(1.0));
        let least = &bins.least;
        let mut groups = [Group { weakest: zero, y: zero, empty: one, odd: zero, even: zero }; Q];
        let mut tails = [Tail { gap: zero, odd: zero, even: zero }; Q];
        let (mut largest_x, mut sums) = ([zero; Q], [Sums { odd: zero, even: zero, empty: one, pair: zero }; Q]);
        for g in 0..Q {
            let weakest = weakest[g].magnitude;
            (groups[g].weakest, groups[g].y) = (weakest, exp_neg(weakest.add(weakest), FLOOR));
            tails[g].gap = least[g].magnitude.sub(weakest);
            debug_assert!(!tails[g].gap.negative().any(), "positions are drawn from the weakest up");
            largest_x[g] = exp_neg(tails[g].gap, FLOOR);
            sums[g].pair = groups[g].y.mul(largest_x[g]).mul(largest_x[g]);
        }

        let (mut ln_scale, is_scaled) = (zero, len > LONGEST_UNSCALED);
        for (keys, floors) in bins.blocks::<Q>() {
            let mut lowest = *floors;
            for g in 0..Q {
                lowest[g] = lowest[g].max_unsigned(least[g].magnitude);
            }
            include_block(&mut sums, keys, lowest);
            if is_scaled {
                for g in 0..Q {
                    let Sums { odd, even, empty, pair } = sums[g];
                    let total = largest_x[g].mul_add(odd, sums[g].all_even());
                    let scale = one.div(total);
                    sums[g] = Sums { odd: odd.mul(scale), even: even.mul(scale), empty: empty.mul(scale), pair };
                    ln_scale = ln_scale.add(ln_ratio(total, one));
                }
            }
        }
        for g in 0..Q {
            let Sums { odd, even, empty, pair } = sums[g];
            (groups[g].empty, groups[g].odd, groups[g].even) = (empty, odd.mul(largest_x[g]), even.mul(pair));
            (tails[g].odd, tails[g].even) = (odd, even.mul(largest_x[g]));
        }
        Self { groups, tails, ln_scale, is_scaled }
    }

    /// Lets in the position of a round, going back from the last round to the first.
    #[inline(always)]
    pub fn include(&mut self, round: &Round<V>) {
        for (g, group) in self.groups.iter_mut().enumerate() {
            let here = round.position.and(V::splat(Q as u32 - 1)).equal(V::splat(g as u32)).and(round.counts);
            let x = exp_neg(round.magnitude.sub(group.weakest), FLOOR).and(here);
            let Group { odd, even, .. } = *group;
            group.odd = x.mul_add(group.empty.add(even), odd);
            group.even = x.mul(group.y).mul_add(odd, even);
        }
    }

    /// The mass of a word and all its patterns.
    #[inline(always)]
    pub fn with_word(&self, list: impl ListSize, metric: V, lineage: V) -> Mass<V> {
        let mut factor = self.total(list, 0, lineage);
        for g in 1..Q {
            factor = factor.mul(self.total(list, g, lineage));
        }
        let metric = if self.is_scaled { metric.sub(self.ln_scale.follow(lineage, list)) } else { metric };
        Mass { metric, factor }
    }

    /// The mass of a word's never-tried patterns whose last non-empty group is `g`.
    #[inline(always)]
    pub fn beyond_word(&self, list: impl ListSize, g: usize, metric: V, lineage: V) -> Mass<V> {
        let (Group { weakest, y, .. }, Tail { gap, odd, even }) = (self.groups[g], self.tails[g]);
        let flipped = is_flipped(lineage, g);
        let gap = gap.sub(self.ln_scale);
        let gap = by_flag::<V>(list, flipped, gap, gap.add(weakest).add(weakest), lineage);
        let mut factor = by_flag::<V>(list, flipped, even.mul_add(y, odd), odd.add(even), lineage);
        for other in 0..Q {
            if other < g {
                factor = factor.mul(self.total(list, other, lineage));
            } else if other > g {
                factor = factor.mul(self.groups[other].empty.follow(lineage, list));
            }
        }
        Mass { metric: metric.add(gap), factor }
    }

    #[inline(always)]
    fn total(&self, list: impl ListSize, g: usize, lineage: V) -> V {
        let Group { y, empty, odd, even, .. } = self.groups[g];
        let rest = empty.add(even);
        by_flag::<V>(list, is_flipped(lineage, g), rest.add(odd), odd.mul_add(y, rest), lineage)
    }
}

/// Each path's pick between two values of its start.
#[inline(always)]
fn by_flag<V: Floats>(list: impl ListSize, flipped: V, if_flipped: V, otherwise: V, lineage: V) -> V {
    flipped.select(if_flipped.follow(lineage, list), otherwise.follow(lineage, list))
}
