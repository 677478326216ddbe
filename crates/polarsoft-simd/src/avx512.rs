//! 512-bit lanes for x86-64. Masks are held as vectors; the compiler moves them to mask registers.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::lanes::{Floats, Lanes, SIGN, intrinsics, on_floats, register, widened};
use super::list_size::Span;

register!(F32x16(__m512i));
register!(I16x32(__m512i));

/// What `vrangeps` picks. It gives that the sign of its first operand, unless told otherwise.
const LEAST_MAGNITUDE: i32 = 0b0010;
const GREATEST_MAGNITUDE: i32 = 0b0011;
const NO_SIGN: i32 = 0b1000;

#[target_feature(enable = "avx2,fma,popcnt,lzcnt,bmi1,bmi2,avx512f,avx512bw,avx512dq,avx512vl")]
pub(super) fn with_avx512<R>(work: impl FnOnce() -> R) -> R {
    work()
}

/// What does not depend on the width of a lane.
macro_rules! whole_register {
    () => {
        #[inline(always)]
        fn outlined<R>(work: impl FnOnce() -> R) -> R {
            // SAFETY: `dispatch` checks for these features before it lets any code name this type.
            unsafe { with_avx512(work) }
        }

        #[inline(always)]
        fn any(self) -> bool {
            // SAFETY: as for `outlined`.
            unsafe { _mm512_test_epi32_mask(self.0, self.0) != 0 }
        }

        #[inline(always)]
        fn spread_word(word: u32) -> [u8; 32] {
            // SAFETY: as for `outlined`.
            bytemuck::cast(unsafe { _mm256_maskz_set1_epi8(word, 1) })
        }

        intrinsics! {
            fn and(self, other: Self) = _mm512_and_si512(self.0, other.0);
            fn or(self, other: Self) = _mm512_or_si512(self.0, other.0);
            fn xor(self, other: Self) = _mm512_xor_si512(self.0, other.0);
        }
    };
}

impl Lanes for F32x16 {
    type Word = u32;

    whole_register!();

    intrinsics! {
        fn splat(bits: u32) = _mm512_set1_epi32(bits as i32);
        fn wrapping_add(self, other: Self) = _mm512_add_epi32(self.0, other.0);
        fn wrapping_sub(self, other: Self) = _mm512_sub_epi32(self.0, other.0);
        fn min_unsigned(self, other: Self) = _mm512_min_epu32(self.0, other.0);
        fn max_unsigned(self, other: Self) = _mm512_max_epu32(self.0, other.0);
        fn equal(self, other: Self) = _mm512_movm_epi32(_mm512_cmpeq_epi32_mask(self.0, other.0));
        fn shl(self, count: usize) = _mm512_sll_epi32(self.0, _mm_cvtsi32_si128(count as i32));
        fn shr(self, count: usize) = _mm512_srl_epi32(self.0, _mm_cvtsi32_si128(count as i32));
        fn one_hot(self) = _mm512_sllv_epi32(Self::splat(1).0, self.0);
        fn select(self, yes: Self, no: Self) = _mm512_mask_blend_epi32(_mm512_movepi32_mask(self.0), no.0, yes.0);
        fn permute<S: Span>(self, index: Self) = if const { S::LANES <= 4 } {
            transmute(_mm512_permutevar_ps(transmute(self), widened::<_, S, 4>(index).0))
        } else {
            _mm512_permutexvar_epi32(widened::<_, S, 16>(index).0, self.0)
        };
        fn permute_with(self, later: Self, index: Self) = _mm512_permutex2var_epi32(self.0, index.0, later.0);
        fn add(self, other: Self) = on_floats!(_mm512_add_ps, self, other);
        fn sub(self, other: Self) = on_floats!(_mm512_sub_ps, self, other);
        fn min(self, other: Self) = on_floats!(_mm512_min_ps, self, other);
        fn max(self, other: Self) = on_floats!(_mm512_max_ps, self, other);
        fn min_sum(self, other: Self) = Self(on_floats!(_mm512_range_ps::<LEAST_MAGNITUDE>, self, other)).flip(other).0;
        fn saturate(self, limit: Self) = on_floats!(_mm512_range_ps::<LEAST_MAGNITUDE>, self, limit);
        fn positive_part(self) = _mm512_max_epi32(self.0, Self::zero().0);
        fn abs(self) = self.and(Self::splat(!SIGN)).0;
        fn negative(self) =
            _mm512_movm_epi32(_mm512_cmp_ps_mask::<_CMP_LT_OQ>(transmute(self), transmute(Self::zero())));
        fn flip(self, signs: Self) = self.xor(signs.and(Self::splat(SIGN))).0;
        fn mask_of(bits: u32) = _mm512_movm_epi32(bits as u16);
        fn indices() = _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    }
}

impl Floats for F32x16 {
    type Bulk = Self;
    type Register = Self;

    intrinsics! {
        fn mul(self, other: Self) = on_floats!(_mm512_mul_ps, self, other);
        fn div(self, other: Self) = on_floats!(_mm512_div_ps, self, other);
        fn convert(self) = transmute(_mm512_cvtepi32_ps(self.0));
        fn mul_add(self, factor: Self, term: Self) = on_floats!(_mm512_fmadd_ps, self, factor, term);
        fn mul_sub_from(self, factor: Self, term: Self) = on_floats!(_mm512_fnmadd_ps, self, factor, term);
        fn abs_up_to(self, limit: Self) = self.least_magnitude(limit).0;
        fn least_magnitude(self, other: Self) = on_floats!(_mm512_range_ps::<{ LEAST_MAGNITUDE | NO_SIGN }>, self, other);
        fn greatest_magnitude(self, other: Self) =
            on_floats!(_mm512_range_ps::<{ GREATEST_MAGNITUDE | NO_SIGN }>, self, other);
        // Each half of a lane on its own, which loses only a carry.
        fn shrink(self) = _mm512_mulhi_epu16(self.0, Self::splat(0xf000_f000).0);
    }
}

impl Lanes for I16x32 {
    type Word = u16;

    whole_register!();

    intrinsics! {
        fn splat(bits: u32) = _mm512_set1_epi16(bits as i16);
        fn wrapping_add(self, other: Self) = _mm512_add_epi16(self.0, other.0);
        fn wrapping_sub(self, other: Self) = _mm512_sub_epi16(self.0, other.0);
        fn min_unsigned(self, other: Self) = _mm512_min_epu16(self.0, other.0);
        fn max_unsigned(self, other: Self) = _mm512_max_epu16(self.0, other.0);
        fn equal(self, other: Self) = _mm512_movm_epi16(_mm512_cmpeq_epi16_mask(self.0, other.0));
        fn shl(self, count: usize) = _mm512_sll_epi16(self.0, _mm_cvtsi32_si128(count as i32));
        fn shr(self, count: usize) = _mm512_srl_epi16(self.0, _mm_cvtsi32_si128(count as i32));
        fn one_hot(self) = _mm512_sllv_epi16(Self::splat(1).0, self.0);
        fn select(self, yes: Self, no: Self) = _mm512_mask_blend_epi16(_mm512_movepi16_mask(self.0), no.0, yes.0);
        fn permute<S: Span>(self, index: Self) = _mm512_permutexvar_epi16(widened::<_, S, 32>(index).0, self.0);
        fn add(self, other: Self) = _mm512_adds_epi16(self.0, other.0);
        fn sub(self, other: Self) = _mm512_subs_epi16(self.0, other.0);
        fn min(self, other: Self) = _mm512_min_epi16(self.0, other.0);
        fn max(self, other: Self) = _mm512_max_epi16(self.0, other.0);
        fn positive_part(self) = _mm512_max_epi16(self.0, Self::zero().0);
        fn abs(self) = _mm512_abs_epi16(self.0);
        fn negative(self) = _mm512_srai_epi16::<15>(self.0);
        fn flip(self, signs: Self) = signs.negative().select(Self::zero().wrapping_sub(self), self).0;
        fn mask_of(bits: u32) = _mm512_movm_epi16(bits);
        fn indices() = _mm512_set_epi16(
            31, 30, 29, 28, 27, 26, 25, 24, 23, 22, 21, 20, 19, 18, 17, 16, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0,
        );
    }
}
