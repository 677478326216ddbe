//! Sums of probabilities whose range no `f32` holds, without a logarithm for each term.

use polarsoft_core::simd::rows::RowLanes;
use polarsoft_core::simd::{ABSENT, Floats, ListSize, correction, exp_neg, ln_ratio};
use polarsoft_list::across;

/// A term with this metric leaves a sum exactly as it is, even an empty one.
pub(crate) const NOTHING: f32 = 1e36;

/// Stands in for a weight of 0, which has no logarithm. The LLR saturates either way.
pub(crate) const TINY: f32 = 1e-30;

/// The exact ⊞.
#[inline(always)]
pub(crate) fn either<V: Floats>(a: V, b: V) -> V {
    a.min(b).sub(correction(a.sub(b)))
}

/// In each lane the mass `factor * e^-metric`, where `metric` is that of the largest term.
#[derive(Clone, Copy)]
pub(crate) struct Mass<V> {
    pub metric: V,
    pub factor: V,
}

impl<V: Floats> Mass<V> {
    #[inline(always)]
    pub fn of(metric: V) -> Self {
        Self { metric, factor: V::number(1.0) }
    }

    #[inline(always)]
    pub fn none() -> Self {
        Self::of(V::number(ABSENT))
    }

    /// Adds the mass that has this metric.
    #[inline(always)]
    pub fn add(&mut self, metric: V) {
        self.absorb(Self::of(metric));
    }

    /// Adds another mass.
    #[inline(always)]
    pub fn absorb(&mut self, Self { metric, factor }: Self) {
        let gap = metric.sub(self.metric);
        let leads = gap.negative();
        let (larger, smaller) = (leads.select(factor, self.factor), leads.select(self.factor, factor));
        self.factor = smaller.mul_add(exp_neg(gap.abs(), 127), larger);
        self.metric = self.metric.min(metric);
    }

    /// The same mass once `amount` is subtracted from every metric.
    #[inline(always)]
    pub fn rebased(self, amount: V) -> Self {
        Self { metric: self.metric.sub(amount), ..self }
    }

    /// The metric of each frame's lanes together, in all of them.
    #[inline(always)]
    pub fn of_frames(&self, list: impl ListSize) -> V {
        let metric = across!(list, self.metric, |a, b| a.min(b));
        let factor = self.factor.mul(exp_neg(self.metric.sub(metric), 127));
        metric.sub(ln_ratio(across!(list, factor, |a, b| a.add(b)), V::number(1.0)))
    }
}

impl<V: RowLanes> Mass<V> {
    /// The metric of all lanes together.
    #[inline(always)]
    pub fn of_all_lanes(&self) -> f32 {
        let least = self.metric.least();
        least - self.factor.mul(exp_neg(self.metric.sub(V::number(least)), 127)).total().ln()
    }
}
