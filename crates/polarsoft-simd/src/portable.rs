//! Lanes for any processor: SSE2 on x86-64, and elsewhere plain arrays, which the compiler vectorises as well as it can.
//!
//! Both give the same bits. The arrays also define what every other vector must compute.

#![cfg_attr(target_arch = "x86_64", allow(dead_code, reason = "there only the tests use the arrays"))]

use bytemuck::{Pod, Zeroable};

use super::Span;
use super::lanes::{Floats, Lanes, SIGN, permute_by_loads};

#[cfg(target_arch = "x86_64")]
pub(super) use super::sse2::{F32x4, I16x8};

#[cfg(not(target_arch = "x86_64"))]
pub(super) type F32x4 = Array<u32, 4>;
#[cfg(not(target_arch = "x86_64"))]
pub(super) type I16x8 = Array<u16, 8>;

#[derive(Clone, Copy)]
#[repr(transparent)]
pub(super) struct Array<W, const N: usize>(pub [W; N]);

// SAFETY: an array of a plain type has no padding and no invalid bits.
unsafe impl<W: Zeroable, const N: usize> Zeroable for Array<W, N> {}
// SAFETY: as above.
unsafe impl<W: Pod, const N: usize> Pod for Array<W, N> {}

/// Writes methods from what they do to one lane, as `name(lane, other lanes) = result;`.
macro_rules! lane_by_lane {
    ($($name:ident($a:ident $(, $other:ident)*) = $result:expr;)*) => {$(
        #[cfg_attr(not(unoptimized), inline(always))]
        fn $name(mut self, $($other: Self),*) -> Self {
            for lane in 0..N {
                let $a = self.0[lane];
                $(let $other = $other.0[lane];)*
                self.0[lane] = $result;
            }
            self
        }
    )*};
}

macro_rules! raw_bits {
    ($word:ty) => {
        type Word = $word;

        const PERMUTES_BY_LOADS: bool = true;

        #[inline(never)]
        fn outlined<R>(work: impl FnOnce() -> R) -> R {
            work()
        }

        lane_by_lane! {
            and(a, b) = a & b;
            or(a, b) = a | b;
            xor(a, b) = a ^ b;
            wrapping_add(a, b) = a.wrapping_add(b);
            wrapping_sub(a, b) = a.wrapping_sub(b);
            min_unsigned(a, b) = a.min(b);
            max_unsigned(a, b) = a.max(b);
            equal(a, b) = <$word>::from(a == b).wrapping_neg();
            one_hot(a) = <$word>::checked_shl(1, a.into()).unwrap_or(0);
            select(mask, yes, no) = mask & yes | !mask & no;
            not(a) = !a;
            has(a, bits) = <$word>::from(a & bits == bits).wrapping_neg();
            at_most(a, b) = <$word>::from(a <= b).wrapping_neg();
        }

        #[cfg_attr(not(unoptimized), inline(always))]
        fn splat(bits: u32) -> Self {
            Self([bits as $word; N])
        }

        #[cfg_attr(not(unoptimized), inline(always))]
        fn shl(mut self, count: usize) -> Self {
            self.0.iter_mut().for_each(|a| *a <<= count);
            self
        }

        #[cfg_attr(not(unoptimized), inline(always))]
        fn shr(mut self, count: usize) -> Self {
            self.0.iter_mut().for_each(|a| *a >>= count);
            self
        }

        #[cfg_attr(not(unoptimized), inline(always))]
        fn any(self) -> bool {
            self.0 != [0; N]
        }

        #[cfg_attr(not(unoptimized), inline(always))]
        fn permute<S: Span>(self, index: Self) -> Self {
            permute_by_loads::<_, S>(self, index)
        }

        #[cfg_attr(not(unoptimized), inline(always))]
        fn mask_of(bits: u32) -> Self {
            Self(std::array::from_fn(|lane| <$word>::from(bits & 1 << lane != 0).wrapping_neg()))
        }
    };
}

impl<const N: usize> Lanes for Array<u32, N> {
    raw_bits!(u32);

    lane_by_lane! {
        add(a, b) = (float(a) + float(b)).to_bits();
        sub(a, b) = (float(a) - float(b)).to_bits();
        min(a, b) = if float(a) < float(b) { a } else { b };
        max(a, b) = if float(a) > float(b) { a } else { b };
        positive_part(a) = (a as i32).max(0) as u32;
        abs(a) = a & !SIGN;
        negative(a) = u32::from(float(a) < 0.0).wrapping_neg();
        flip(a, signs) = a ^ signs & SIGN;
    }
}

impl<const N: usize> Floats for Array<u32, N> {
    type Bulk = Self;
    type Register = Self;

    lane_by_lane! {
        mul(a, b) = (float(a) * float(b)).to_bits();
        div(a, b) = (float(a) / float(b)).to_bits();
        convert(a) = (a as i32 as f32).to_bits();
        // A fused form would be a slow library call on a processor that lacks it.
        mul_add(a, factor, term) = (float(a) * float(factor) + float(term)).to_bits();
    }
}

impl<const N: usize> Lanes for Array<u16, N> {
    raw_bits!(u16);

    lane_by_lane! {
        add(a, b) = (a as i16).saturating_add(b as i16) as u16;
        sub(a, b) = (a as i16).saturating_sub(b as i16) as u16;
        min(a, b) = (a as i16).min(b as i16) as u16;
        max(a, b) = (a as i16).max(b as i16) as u16;
        positive_part(a) = (a as i16).max(0) as u16;
        abs(a) = (a as i16).unsigned_abs();
        negative(a) = (a as i16 >> 15) as u16;
        flip(a, signs) = if (signs as i16) < 0 { a.wrapping_neg() } else { a };
    }
}

#[inline(always)]
fn float(bits: u32) -> f32 {
    f32::from_bits(bits)
}
