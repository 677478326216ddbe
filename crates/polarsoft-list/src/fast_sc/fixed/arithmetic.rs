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
    keeps_signs: bool,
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

    /// Eq. (4) in the first pass, as the difference of one function at |a + b| and at |a - b|.
    #[inline(always)]
    pub fn f<const ODD_KNEE: bool>(&self, a: V, b: V) -> V {
        let (sum, gap) = (a.wrapping_add(b).abs(), a.wrapping_sub(b).abs());
        self.half_corrected::<ODD_KNEE>(sum).wrapping_sub(self.half_corrected::<ODD_KNEE>(gap))
    }

    /// x / 2, rounded down, plus the correction of x. With an odd knee, a single rounding gives the same.
    #[inline(always)]
    fn half_corrected<const ODD_KNEE: bool>(&self, x: V) -> V {
        if ODD_KNEE {
            x.max(self.knee.wrapping_sub(V::splat(1))).wrapping_add(x).shr(2)
        } else {
            x.shr(1).wrapping_add(self.correction(x))
        }
    }

    /// Limits the result of g to the width of an LLR.
    #[inline(always)]
    pub fn saturate_llr(&self, sum: V) -> V {
        sum.saturate(self.max_llr)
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
