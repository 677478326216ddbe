//! 16 bytes for 64-bit Arm.

use std::arch::aarch64::*;

use super::{BLOCK, Bytes};
use crate::lanes::{intrinsics, register};
use crate::{Lanes, Span};

register!(I8x16(uint8x16_t));

/// Applies an `i8` intrinsic.
macro_rules! on_signed {
    ($intrinsic:expr, $($vector:expr),*) => {
        vreinterpretq_u8_s8($intrinsic($(vreinterpretq_s8_u8($vector.0)),*))
    };
}

impl Lanes for I8x16 {
    type Word = u8;

    #[inline(never)]
    fn outlined<R>(work: impl FnOnce() -> R) -> R {
        work()
    }

    #[inline(always)]
    fn any(self) -> bool {
        // SAFETY: this module is compiled only where NEON is part of the target.
        unsafe { vmaxvq_u8(self.0) != 0 }
    }

    intrinsics! {
        fn splat(bits: u32) = vdupq_n_u8(bits as u8);
        fn and(self, other: Self) = vandq_u8(self.0, other.0);
        fn or(self, other: Self) = vorrq_u8(self.0, other.0);
        fn xor(self, other: Self) = veorq_u8(self.0, other.0);
        fn wrapping_add(self, other: Self) = vaddq_u8(self.0, other.0);
        fn wrapping_sub(self, other: Self) = vsubq_u8(self.0, other.0);
        fn min_unsigned(self, other: Self) = vminq_u8(self.0, other.0);
        fn max_unsigned(self, other: Self) = vmaxq_u8(self.0, other.0);
        fn equal(self, other: Self) = vceqq_u8(self.0, other.0);
        fn shl(self, count: usize) = vshlq_u8(self.0, vdupq_n_s8(count as i8));
        fn shr(self, count: usize) = vshlq_u8(self.0, vdupq_n_s8(-(count as i8)));
        fn one_hot(self) = super::one_hot(self).0;
        fn select(self, yes: Self, no: Self) = vbslq_u8(self.0, yes.0, no.0);
        fn permute<S: Span>(self, index: Self) = super::permute::<_, S>(self, index).0;
        fn add(self, other: Self) = on_signed!(vqaddq_s8, self, other);
        fn sub(self, other: Self) = on_signed!(vqsubq_s8, self, other);
        fn min(self, other: Self) = on_signed!(vminq_s8, self, other);
        fn max(self, other: Self) = on_signed!(vmaxq_s8, self, other);
        fn positive_part(self) = self.max(Self::zero()).0;
        fn abs(self) = on_signed!(vabsq_s8, self);
        fn negative(self) = vcltzq_s8(vreinterpretq_s8_u8(self.0));
        fn flip(self, signs: Self) = signs.negative().select(Self::zero().wrapping_sub(self), self).0;
    }
}

impl Bytes for I8x16 {
    #[inline(always)]
    fn from_blocks([first, _]: [&[i8; BLOCK]; 2]) -> Self {
        bytemuck::must_cast(*first)
    }

    #[inline(always)]
    fn interleave(self, other: Self) -> [Self; 2] {
        // SAFETY: as for `any`.
        unsafe { [Self(vzip1q_u8(self.0, other.0)), Self(vzip2q_u8(self.0, other.0))] }
    }
}
