//! 128-bit lanes that every x86-64 processor has.
//!
//! SSE2 has no permute by a vector of indices, no shift by lanes, no unsigned comparison and no fused multiply-add.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::lanes::{Floats, Lanes, SIGN, intrinsics, on_floats, permute_by_loads, register};
use super::list_size::Span;
use super::pair::Pair;

register!(F32x4(__m128i));
register!(I16x8(__m128i));

/// What does not depend on the width of a lane.
macro_rules! whole_register {
    () => {
        const PERMUTES_BY_LOADS: bool = true;

        #[inline(never)]
        fn outlined<R>(work: impl FnOnce() -> R) -> R {
            work()
        }

        #[inline(always)]
        fn any(self) -> bool {
            // SAFETY: SSE2 is part of x86-64.
            unsafe { _mm_movemask_epi8(self.0) != 0 }
        }

        intrinsics! {
            fn and(self, other: Self) = _mm_and_si128(self.0, other.0);
            fn or(self, other: Self) = _mm_or_si128(self.0, other.0);
            fn xor(self, other: Self) = _mm_xor_si128(self.0, other.0);
            fn select(self, yes: Self, no: Self) = _mm_or_si128(self.and(yes).0, _mm_andnot_si128(self.0, no.0));
            fn permute<S: Span>(self, index: Self) = permute_by_loads::<_, S>(self, index).0;
        }
    };
}

impl F32x4 {
    intrinsics! {
        fn above_unsigned(self, other: Self) =
            _mm_cmpgt_epi32(self.xor(Self::splat(SIGN)).0, other.xor(Self::splat(SIGN)).0);
        fn truncate(self) = _mm_cvttps_epi32(transmute(self));
    }
}

impl Lanes for F32x4 {
    type Word = u32;

    whole_register!();

    #[inline(always)]
    fn exchange<const PATTERN: usize>(self) -> Self {
        // SAFETY: SSE2 is part of x86-64.
        Self(unsafe {
            match const { PATTERN % 4 } {
                0 => self.0,
                1 => _mm_shuffle_epi32::<0b10_11_00_01>(self.0),
                2 => _mm_shuffle_epi32::<0b01_00_11_10>(self.0),
                _ => _mm_shuffle_epi32::<0b00_01_10_11>(self.0),
            }
        })
    }

    intrinsics! {
        fn splat(bits: u32) = _mm_set1_epi32(bits as i32);
        fn wrapping_add(self, other: Self) = _mm_add_epi32(self.0, other.0);
        fn wrapping_sub(self, other: Self) = _mm_sub_epi32(self.0, other.0);
        fn min_unsigned(self, other: Self) = self.above_unsigned(other).select(other, self).0;
        fn max_unsigned(self, other: Self) = self.above_unsigned(other).select(self, other).0;
        fn at_most(self, other: Self) = self.above_unsigned(other).not().0;
        fn equal(self, other: Self) = _mm_cmpeq_epi32(self.0, other.0);
        fn shl(self, count: usize) = _mm_sll_epi32(self.0, _mm_cvtsi32_si128(count as i32));
        fn shr(self, count: usize) = _mm_srl_epi32(self.0, _mm_cvtsi32_si128(count as i32));
        // The lane becomes the exponent of a number. 2^31 overflows to just the right bits.
        fn one_hot(self) = self.shl(23).wrapping_add(Self::number(1.0)).truncate().and(self.shr(5).equal(Self::zero())).0;
        fn add(self, other: Self) = on_floats!(_mm_add_ps, self, other);
        fn sub(self, other: Self) = on_floats!(_mm_sub_ps, self, other);
        fn min(self, other: Self) = on_floats!(_mm_min_ps, self, other);
        fn max(self, other: Self) = on_floats!(_mm_max_ps, self, other);
        fn positive_part(self) = self.max(Self::zero()).0;
        fn abs(self) = self.and(Self::splat(!SIGN)).0;
        fn negative(self) = on_floats!(_mm_cmplt_ps, self, Self::zero());
        fn flip(self, signs: Self) = self.xor(signs.and(Self::splat(SIGN))).0;
    }
}

impl Floats for F32x4 {
    type Bulk = Pair<Self>;
    type Register = Self;

    intrinsics! {
        fn mul(self, other: Self) = on_floats!(_mm_mul_ps, self, other);
        fn div(self, other: Self) = on_floats!(_mm_div_ps, self, other);
        fn convert(self) = transmute(_mm_cvtepi32_ps(self.0));
        fn mul_add(self, factor: Self, term: Self) = self.mul(factor).add(term).0;
        fn least_magnitude(self, other: Self) = self.abs().min(other.abs()).0;
        fn greatest_magnitude(self, other: Self) = self.abs().max(other.abs()).0;
        fn abs_up_to(self, limit: Self) = self.abs().min(limit).0;
    }
}

impl Lanes for I16x8 {
    type Word = u16;

    whole_register!();

    #[inline(always)]
    fn exchange<const PATTERN: usize>(self) -> Self {
        const SWAP: i32 = 0b10_11_00_01;
        let pairs = match const { PATTERN % 8 / 2 } {
            0 => F32x4(self.0),
            1 => F32x4(self.0).exchange::<1>(),
            2 => F32x4(self.0).exchange::<2>(),
            _ => F32x4(self.0).exchange::<3>(),
        };
        if const { PATTERN.is_multiple_of(2) } {
            return Self(pairs.0);
        }
        // SAFETY: SSE2 is part of x86-64.
        Self(unsafe { _mm_shufflehi_epi16::<SWAP>(_mm_shufflelo_epi16::<SWAP>(pairs.0)) })
    }

    intrinsics! {
        fn splat(bits: u32) = _mm_set1_epi16(bits as i16);
        fn wrapping_add(self, other: Self) = _mm_add_epi16(self.0, other.0);
        fn wrapping_sub(self, other: Self) = _mm_sub_epi16(self.0, other.0);
        fn min_unsigned(self, other: Self) = _mm_sub_epi16(self.0, _mm_subs_epu16(self.0, other.0));
        fn max_unsigned(self, other: Self) = _mm_add_epi16(other.0, _mm_subs_epu16(self.0, other.0));
        fn equal(self, other: Self) = _mm_cmpeq_epi16(self.0, other.0);
        fn shl(self, count: usize) = _mm_sll_epi16(self.0, _mm_cvtsi32_si128(count as i32));
        fn shr(self, count: usize) = _mm_srl_epi16(self.0, _mm_cvtsi32_si128(count as i32));
        // The lane becomes the upper half of an `f32`, whose power of two is negative so that 2^15 can be packed again.
        fn one_hot(self) = {
            let (zero, upper) = (Self::zero(), self.shl(7).wrapping_add(Self::splat((-1f32).to_bits() >> 16)));
            let (low, high) = (F32x4(_mm_unpacklo_epi16(zero.0, upper.0)), F32x4(_mm_unpackhi_epi16(zero.0, upper.0)));
            zero.wrapping_sub(Self(_mm_packs_epi32(low.truncate().0, high.truncate().0))).and(self.shr(4).equal(zero)).0
        };
        fn add(self, other: Self) = _mm_adds_epi16(self.0, other.0);
        fn sub(self, other: Self) = _mm_subs_epi16(self.0, other.0);
        fn min(self, other: Self) = _mm_min_epi16(self.0, other.0);
        fn max(self, other: Self) = _mm_max_epi16(self.0, other.0);
        fn positive_part(self) = self.max(Self::zero()).0;
        fn abs(self) = self.max(Self::zero().wrapping_sub(self)).0;
        fn negative(self) = _mm_srai_epi16::<15>(self.0);
        fn flip(self, signs: Self) = self.xor(signs.negative()).wrapping_sub(signs.negative()).0;
    }
}
