//! Exact, HWF and min-sum arithmetic on `f32` lanes.
//!
//! Every f gives its result the sign that the hard decisions call for, and a magnitude that is 0 only beside an
//! erasure. A key is a metric whose lowest bits have made way for the tag. The scalar twins are `Exact`, `Hwf` and
//! `MinSum` in [`crate::arithmetic`].

use std::f32::consts::LN_2;
use std::marker::PhantomData;

use polarsoft_simd::{Floats, Lanes, Unaligned, Widest, exact_f, plus_corrections};
use polarsoft_simd::{unaligned, unaligned_mut, words, words_mut};

use super::math::{ABSENT, LaneMath};
use crate::arithmetic::PiecewiseLinear;
use crate::{MAX_INPUT_LLR, Math};

/// The floating-point arithmetics. They differ in three loops, so one compiled decoder serves them all.
#[derive(Clone, Copy)]
pub struct FloatMath<V> {
    math: Math,
    /// The piecewise linear correction is (knee - x) / 4, or 0 past the knee.
    knee: f32,
    lanes: PhantomData<V>,
}

impl<V> FloatMath<V> {
    /// `math` must be a floating-point one.
    pub fn new(math: Math) -> Self {
        Self { math, knee: if math == Math::MinSum { 0.0 } else { 4.0 * LN_2 }, lanes: PhantomData }
    }
}

impl<V: Floats> FloatMath<V> {
    /// [`LaneMath::f`] on one vector, to be inlined.
    #[inline(always)]
    pub fn f_of(&self, a: V, b: V) -> V {
        match self.math {
            Math::MinSum => a.min_sum(b),
            Math::Exact => exact_f(a.least_magnitude(b), a.greatest_magnitude(b)).flip(a.xor(b)),
            _ => linear_f(self.knee, a.least_magnitude(b), a.greatest_magnitude(b)).flip(a.xor(b)),
        }
    }
}

impl<V: Floats> LaneMath for FloatMath<V> {
    type V = V;
    type Bulk = V::Bulk;
    type Widest = Widest<V>;
    type Register = V::Register;
    type Scalar = PiecewiseLinear;

    const NO_POSITION: u32 = ABSENT.to_bits();
    const ABSENT: u32 = ABSENT.to_bits();

    fn scalar(&self) -> PiecewiseLinear {
        PiecewiseLinear { knee: self.knee.into() }
    }

    #[inline(always)]
    fn keeps_signs(&self) -> bool {
        true
    }

    #[inline(always)]
    fn keeping_signs(&self) -> Option<Self> {
        None
    }

    #[inline(always)]
    fn to_scalar(bits: u32) -> f64 {
        f32::from_bits(bits).into()
    }

    #[inline(always)]
    fn from_scalar(value: f64) -> u32 {
        (value as f32).to_bits()
    }

    #[inline(always)]
    fn quantize(&self, llr: f32) -> u32 {
        llr.clamp(-MAX_INPUT_LLR, MAX_INPUT_LLR).to_bits()
    }

    #[inline(always)]
    fn to_f32(&self, bits: u32) -> f32 {
        f32::from_bits(bits)
    }

    #[inline(always)]
    fn tile(vector: V) -> V::Bulk {
        vector.tile()
    }

    #[inline(always)]
    fn f(&self, out: &mut [V], first: &[V], second: &[V]) {
        let (first, second, out) = (words(&first[..out.len()]), words(&second[..out.len()]), words_mut(out));
        // The widest vector that divides the length takes it.
        if const { V::COUNT == Widest::<V>::COUNT } || out.len() % Widest::<V>::COUNT == 0 {
            f::<Widest<V>>(self.math, self.knee, out, first, second);
        } else if const { V::Bulk::COUNT < Widest::<V>::COUNT } && out.len() % V::Bulk::COUNT == 0 {
            f::<V::Bulk>(self.math, self.knee, out, first, second);
        } else {
            f::<V>(self.math, self.knee, out, first, second);
        }
    }

    #[inline(always)]
    fn add_corrections(&self, metric: V, llrs: &[V]) -> V {
        match self.math {
            Math::MinSum => metric,
            Math::Exact => plus_corrections(metric, llrs),
            _ => {
                let mut sum = V::zero();
                for llr in llrs {
                    sum = sum.add(self.linear_correction(llr.abs()));
                }
                metric.add(sum)
            }
        }
    }

    #[inline(always)]
    fn linear_correction(&self, magnitude: V) -> V {
        magnitude.mul_add(V::number(-0.25), V::number(self.knee / 4.0)).positive_part()
    }

    #[inline(always)]
    fn saturate_llr<W: Lanes>(&self, llr: W) -> W {
        llr
    }

    #[inline(always)]
    fn saturate_metric(&self, metric: V) -> V {
        metric
    }

    // A vacant lane starts at ABSENT, which no sum of LLRs can bring down.
    #[inline(always)]
    fn mark_vacant(&self, metric: V, _vacant: V) -> V {
        metric
    }

    #[inline(always)]
    fn vacant_to_absent(&self, metric: V) -> V {
        metric
    }

    #[inline(always)]
    fn position_tag_bits(&self) -> usize {
        6
    }

    fn metric_tag_bits(&self) -> usize {
        8
    }

    #[inline(always)]
    fn key<W: Lanes>(value: W, tag: W, bits: usize) -> W {
        Self::value(value, bits).or(tag)
    }

    #[inline(always)]
    fn value<W: Lanes>(key: W, bits: usize) -> W {
        key.and(W::splat(u32::MAX << bits))
    }
}

#[inline(always)]
fn f<V: Floats>(math: Math, knee: f32, out: &mut [u32], first: &[u32], second: &[u32]) {
    V::outlined(
        #[inline(always)]
        move || {
            let inputs = unaligned::<V, _>(first).iter().zip(unaligned(second));
            // Each arithmetic gets a loop of its own.
            macro_rules! each {
                ($math:expr) => {
                    for (out, (first, second)) in unaligned_mut(out).iter_mut().zip(inputs) {
                        *out = Unaligned(FloatMath { math: $math, knee, lanes: PhantomData }.f_of(first.0, second.0));
                    }
                };
            }
            match math {
                Math::MinSum => each!(Math::MinSum),
                Math::Exact => each!(Math::Exact),
                _ => each!(Math::Hwf),
            }
        },
    );
}

/// The magnitude of f with eq. (34), in the closed form that [`PiecewiseLinear`] has.
#[inline(always)]
fn linear_f<V: Floats>(knee: f32, least: V, most: V) -> V {
    let sloping = least.mul_add(V::number(0.75), most.mul_add(V::number(0.25), V::number(-knee / 4.0)));
    sloping.min(least).max(least.mul(V::number(0.5)))
}

#[cfg(test)]
mod tests {
    use polarsoft_simd::{FloatKernel, ListSize, Width, with_floats};

    use super::*;
    use crate::Simd;
    use crate::arithmetic::{Arithmetic, Exact, Hwf};

    struct CheckF;

    impl FloatKernel for CheckF {
        type Output = ();

        fn run<V: Floats, L: ListSize>(self, _: L) {
            let f = |math, a: f32, b: f32| {
                let mut out = [V::zero()];
                FloatMath::<V>::new(math).f(&mut out, &[V::number(a)], &[V::number(b)]);
                f32::from_bits(out[0].lane(0))
            };
            let magnitudes = || (-300..240).step_by(7).chain(-20..13).map(|tenths| 10f32.powf(tenths as f32 / 10.0));
            for a in magnitudes() {
                for b in magnitudes() {
                    let (wide_a, wide_b) = (f64::from(a), f64::from(-b));
                    for (math, expected) in [(Math::Exact, Exact.f(wide_a, wide_b)), (Math::Hwf, Hwf.f(wide_a, wide_b))]
                    {
                        let found = f64::from(f(math, a, -b));
                        assert!(expected < 0.0 && found < 0.0, "{math}: f({a}, -{b})");
                        assert!((found - expected).abs() < 9e-5 - 1e-6 * expected, "{math}: f({a}, -{b}) is {found}");
                    }
                }
                for math in [Math::Exact, Math::Hwf, Math::MinSum] {
                    assert_eq!(f(math, a, 0.0), 0.0);
                    assert!((0..20).fold(a, |x, _| f(math, x, x)) >= f32::MIN_POSITIVE, "{math}: {a}");
                }
                assert!((0..20).fold(f64::from(a), |x, _| Exact.f(x, x)) > 0.0);
            }
        }
    }

    #[test]
    fn f_is_near_its_scalar_twin_and_never_loses_a_sign() {
        for level in Simd::available() {
            for (list_size, width) in [(2, Width::Few), (8, Width::Few), (2, Width::Batch), (32, Width::Batch)] {
                with_floats(level, list_size, width, CheckF);
            }
        }
    }
}
