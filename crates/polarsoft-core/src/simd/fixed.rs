//! Fixed-point arithmetic on 16-bit lanes, bit for bit as its scalar twin [`Fixed`] has it.
//!
//! LLRs have at most 13 bits, so f and g never reach the limits of a lane. A key is a value shifted up to make room
//! for its tag. The wider the LLRs are, the shorter is the tag of a position.

use std::marker::PhantomData;

use polarsoft_simd::{Lanes, ROUNDER, outlined};

use super::math::LaneMath;
use crate::FixedFormat;
use crate::arithmetic::{Arithmetic, Fixed};

/// [`Fixed`] on lanes.
#[derive(Clone, Copy)]
pub struct FixedMath<V> {
    scalar: Fixed,
    position_tag_bits: usize,
    lanes: PhantomData<V>,
}

impl<V: Lanes<Word = u16>> FixedMath<V> {
    /// The arithmetic with these widths.
    pub fn new(format: FixedFormat) -> Self {
        // A key has room for four times the largest magnitude, as `NO_POSITION` needs.
        let position_tag_bits = 15 - format.internal_bits() as usize;
        Self { scalar: Fixed::new(format), position_tag_bits, lanes: PhantomData }
    }

    #[inline(always)]
    fn max_metric(&self) -> V {
        V::splat(self.scalar.format.max_metric() as u32)
    }
}

impl<V: Lanes<Word = u16>> LaneMath for FixedMath<V> {
    type V = V;
    type Bulk = V;
    type Widest = V;
    type Register = V;
    type Scalar = Fixed;

    const NO_POSITION: u32 = u16::MAX as u32;
    const ABSENT: u32 = i16::MAX as u32;

    fn scalar(&self) -> Fixed {
        self.scalar
    }

    #[inline(always)]
    fn keeps_signs(&self) -> bool {
        self.scalar.keeps_signs()
    }

    #[inline(always)]
    fn keeping_signs(&self) -> Option<Self> {
        Some(Self { scalar: self.scalar.keeping_signs()?, ..*self })
    }

    #[inline(always)]
    fn to_scalar(bits: u32) -> i16 {
        bits as i16
    }

    #[inline(always)]
    fn from_scalar(value: i16) -> u32 {
        (value as u16).into()
    }

    #[inline(always)]
    fn quantize(&self, llr: f32) -> u32 {
        // The same as `FixedFormat::quantize`, in a form that vectorises.
        let limit = f32::from(self.scalar.format.max_channel());
        let scaled = llr * self.scalar.format.scale();
        let scaled = if scaled < limit { scaled } else { limit };
        (if scaled > -limit { scaled } else { -limit } + ROUNDER).to_bits()
    }

    #[inline(always)]
    fn to_f32(&self, bits: u32) -> f32 {
        f32::from(bits as i16) * self.scalar.format.scale().recip()
    }

    #[inline(always)]
    fn tile(vector: V) -> V {
        vector
    }

    #[inline(always)]
    fn f(&self, out: &mut [V], first: &[V], second: &[V]) {
        for ((out, &a), &b) in out.iter_mut().zip(first).zip(second) {
            let corrections =
                self.linear_correction(a.add(b).abs()).wrapping_sub(self.linear_correction(a.sub(b).abs()));
            *out = a.min_sum(b).wrapping_add(corrections);
        }
        if self.keeps_signs() {
            outlined!(V, {
                for ((out, &a), &b) in out.iter_mut().zip(first).zip(second) {
                    *out = out.equal(V::zero()).select(a.min_sum(b).saturate(V::splat(1)), *out);
                }
            });
        }
    }

    #[inline(always)]
    fn add_corrections(&self, mut metric: V, llrs: &[V]) -> V {
        for llr in llrs {
            metric = metric.add(self.linear_correction(llr.abs()));
        }
        metric
    }

    #[inline(always)]
    fn linear_correction(&self, magnitude: V) -> V {
        V::splat(self.scalar.knee as u32).max_unsigned(magnitude).wrapping_sub(magnitude).shr(2)
    }

    #[inline(always)]
    fn saturate_llr<W: Lanes>(&self, llr: W) -> W {
        llr.saturate(W::splat(self.scalar.format.max_internal() as u32))
    }

    #[inline(always)]
    fn saturate_metric(&self, metric: V) -> V {
        metric.min(self.max_metric())
    }

    // A mask is -1, so the limit of a vacant lane is one higher.
    #[inline(always)]
    fn mark_vacant(&self, metric: V, vacant: V) -> V {
        metric.or(vacant).min_unsigned(self.max_metric().wrapping_sub(vacant))
    }

    #[inline(always)]
    fn vacant_to_absent(&self, metric: V) -> V {
        metric.at_most(self.max_metric()).select(metric, V::splat(Self::ABSENT))
    }

    #[inline(always)]
    fn position_tag_bits(&self) -> usize {
        self.position_tag_bits
    }

    #[inline(always)]
    fn metric_tag_bits(&self) -> usize {
        16 - self.scalar.format.metric_bits() as usize
    }

    #[inline(always)]
    fn key<W: Lanes>(value: W, tag: W, bits: usize) -> W {
        value.shl(bits).or(tag)
    }

    #[inline(always)]
    fn value<W: Lanes>(key: W, bits: usize) -> W {
        key.shr(bits)
    }
}
