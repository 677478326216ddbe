//! [`polarsoft_core::arithmetic::Fixed`] on lanes, with the metric of a single path.

use polarsoft_core::FixedFormat;
use polarsoft_core::simd::Lanes;

/// Subtracting the best metric after each node leaves a single path at 0, so only the sum of all that is kept.
#[derive(Clone, Copy)]
pub(super) struct Fixed<V> {
    knee: V,
    max_llr: V,
    max_metric: V,
    /// Whether this is the second pass.
    pub keeps_signs: bool,
    /// The sum of the metrics of the nodes so far.
    pub total: V,
}

impl<V: Lanes> Fixed<V> {
    #[inline(always)]
    pub fn new(format: FixedFormat, keeps_signs: bool) -> Self {
        Self {
            knee: V::splat(format.knee() as u32),
            max_llr: V::splat(format.max_internal() as u32),
            max_metric: V::splat(format.max_metric() as u32),
            keeps_signs,
            total: V::zero(),
        }
    }

    #[inline(always)]
    fn correction(&self, magnitude: V) -> V {
        self.knee.max_unsigned(magnitude).wrapping_sub(magnitude).shr(2)
    }

    /// Eq. (4) in the first pass. Min-sum is half of |a + b| - |a - b|, and both halves round alike.
    #[inline(always)]
    pub fn f(&self, a: V, b: V) -> V {
        let (sum, gap) = (a.wrapping_add(b).abs(), a.wrapping_sub(b).abs());
        sum.shr(1).wrapping_add(self.correction(sum)).wrapping_sub(gap.shr(1).wrapping_add(self.correction(gap)))
    }

    /// Eq. (3), with the left bit at the top of `signs`.
    #[inline(always)]
    pub fn g(&self, a: V, b: V, signs: V) -> V {
        a.flip(signs).wrapping_add(b).saturate(self.max_llr)
    }

    /// The metric of a node's hard decisions. The second pass subtracts it at once.
    #[inline(always)]
    pub fn take_hard_decisions<const W: usize>(&mut self, runs: &[[V; W]]) -> V {
        let mut metric = V::zero();
        for run in runs {
            // No correction reaches 64.
            let mut sum = V::zero();
            for llr in run {
                sum = sum.wrapping_add(self.correction(llr.abs()));
            }
            metric = metric.add(sum);
        }
        if self.keeps_signs {
            (self.total, metric) = (self.total.add(metric), V::zero());
        }
        metric
    }

    /// A word's metric as it enters a selection.
    #[inline(always)]
    pub fn saturate_metric(&self, metric: V) -> V {
        metric.min(self.max_metric)
    }
}
