//! 256-bit lanes for x86-64.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::lanes::{Floats, Lanes, SIGN, intrinsics, on_floats, register, widened};
use super::list_size::Span;
use super::pair::Pair;

// It computes just as `F32x16` does, so that a frame may go to either.
register!(F32x8(__m256i));
register!(I16x16(__m256i));

const FIRST_BYTE_OF_LANE: __m256i = bytemuck::must_cast([[0u32, 0x0404_0404, 0x0808_0808, 0x0c0c_0c0c]; 2]);

#[target_feature(enable = "avx2,fma,popcnt,lzcnt,bmi1,bmi2")]
pub(super) fn with_avx2<R>(work: impl FnOnce() -> R) -> R {
    work()
}

/// What does not depend on the width of a lane.
macro_rules! whole_register {
    () => {
        #[inline(always)]
        fn outlined<R>(work: impl FnOnce() -> R) -> R {
            // SAFETY: `dispatch` checks for these features before it lets any code name this type.
            unsafe { with_avx2(work) }
        }

        #[inline(always)]
        fn any(self) -> bool {
            // SAFETY: as for `outlined`.
            unsafe { _mm256_movemask_epi8(self.0) != 0 }
        }

        #[inline(always)]
        fn spread_word(word: u32) -> [u8; 32] {
            // SAFETY: as for `outlined`.
            bytemuck::cast(unsafe {
                let byte_of_bit =
                    _mm256_setr_epi64x(0, 0x0101_0101_0101_0101, 0x0202_0202_0202_0202, 0x0303_0303_0303_0303);
                let bytes = _mm256_shuffle_epi8(_mm256_set1_epi32(word as i32), byte_of_bit);
                let bits = _mm256_and_si256(bytes, _mm256_set1_epi64x(0x8040_2010_0804_0201_u64 as i64));
                _mm256_min_epu8(bits, _mm256_set1_epi8(1))
            })
        }

        intrinsics! {
            fn and(self, other: Self) = _mm256_and_si256(self.0, other.0);
            fn or(self, other: Self) = _mm256_or_si256(self.0, other.0);
            fn xor(self, other: Self) = _mm256_xor_si256(self.0, other.0);
        }
    };
}

impl Lanes for F32x8 {
    type Word = u32;

    whole_register!();

    intrinsics! {
        fn splat(bits: u32) = _mm256_set1_epi32(bits as i32);
        fn wrapping_add(self, other: Self) = _mm256_add_epi32(self.0, other.0);
        fn wrapping_sub(self, other: Self) = _mm256_sub_epi32(self.0, other.0);
        fn min_unsigned(self, other: Self) = _mm256_min_epu32(self.0, other.0);
        fn max_unsigned(self, other: Self) = _mm256_max_epu32(self.0, other.0);
        fn equal(self, other: Self) = _mm256_cmpeq_epi32(self.0, other.0);
        fn shl(self, count: usize) = _mm256_sll_epi32(self.0, _mm_cvtsi32_si128(count as i32));
        fn shr(self, count: usize) = _mm256_srl_epi32(self.0, _mm_cvtsi32_si128(count as i32));
        fn one_hot(self) = _mm256_sllv_epi32(Self::splat(1).0, self.0);
        fn select(self, yes: Self, no: Self) = on_floats!(_mm256_blendv_ps, no, yes, self);
        // Permutes that stay within 128 bits are several times cheaper.
        fn permute<S: Span>(self, index: Self) = if const { S::LANES <= 4 } {
            transmute(_mm256_permutevar_ps(transmute(self), widened::<_, S, 4>(index).0))
        } else {
            _mm256_permutevar8x32_epi32(self.0, index.0)
        };
        // On several processors a shuffle of bytes runs at two to four times the rate of one of lanes.
        fn permute_in_loop<S: Span>(self, index: Self) = if const { S::LANES <= 4 } {
            let first_bytes = widened::<_, S, 4>(index).and(Self::splat(3)).shl(2);
            let in_every_byte = _mm256_shuffle_epi8(first_bytes.0, FIRST_BYTE_OF_LANE);
            _mm256_shuffle_epi8(self.0, Self(in_every_byte).or(Self::splat(0x0302_0100)).0)
        } else {
            self.permute::<S>(index).0
        };
        fn add(self, other: Self) = on_floats!(_mm256_add_ps, self, other);
        fn sub(self, other: Self) = on_floats!(_mm256_sub_ps, self, other);
        fn min(self, other: Self) = on_floats!(_mm256_min_ps, self, other);
        fn max(self, other: Self) = on_floats!(_mm256_max_ps, self, other);
        fn positive_part(self) = _mm256_max_epi32(self.0, Self::zero().0);
        fn abs(self) = self.and(Self::splat(!SIGN)).0;
        fn negative(self) = on_floats!(_mm256_cmp_ps::<_CMP_LT_OQ>, self, Self::zero());
        fn flip(self, signs: Self) = self.xor(signs.and(Self::splat(SIGN))).0;
    }
}

impl Floats for F32x8 {
    type Bulk = Pair<Self>;
    type Register = Self;

    intrinsics! {
        fn mul(self, other: Self) = on_floats!(_mm256_mul_ps, self, other);
        fn div(self, other: Self) = on_floats!(_mm256_div_ps, self, other);
        fn convert(self) = transmute(_mm256_cvtepi32_ps(self.0));
        fn mul_add(self, factor: Self, term: Self) = on_floats!(_mm256_fmadd_ps, self, factor, term);
        fn mul_sub_from(self, factor: Self, term: Self) = on_floats!(_mm256_fnmadd_ps, self, factor, term);
        // Each half of a lane on its own, which loses only a carry.
        fn shrink(self) = _mm256_mulhi_epu16(self.0, Self::splat(0xf000_f000).0);
    }
}

impl Lanes for I16x16 {
    type Word = u16;

    whole_register!();

    intrinsics! {
        fn splat(bits: u32) = _mm256_set1_epi16(bits as i16);
        fn wrapping_add(self, other: Self) = _mm256_add_epi16(self.0, other.0);
        fn wrapping_sub(self, other: Self) = _mm256_sub_epi16(self.0, other.0);
        fn min_unsigned(self, other: Self) = _mm256_min_epu16(self.0, other.0);
        fn max_unsigned(self, other: Self) = _mm256_max_epu16(self.0, other.0);
        fn equal(self, other: Self) = _mm256_cmpeq_epi16(self.0, other.0);
        fn shl(self, count: usize) = _mm256_sll_epi16(self.0, _mm_cvtsi32_si128(count as i32));
        fn shr(self, count: usize) = _mm256_srl_epi16(self.0, _mm_cvtsi32_si128(count as i32));
        // There is no shift by lanes at this width, so each of the two bytes is looked up.
        fn one_hot(self) = {
            let powers = 0x8040_2010_0804_0201_u64 as i64;
            let bytes = self.or(self.shl(8)).xor(Self::splat(0x0800));
            let found = Self(_mm256_shuffle_epi8(_mm256_set_epi64x(0, powers, 0, powers), bytes.0));
            found.and(self.at_most(Self::splat(15))).0
        };
        fn select(self, yes: Self, no: Self) = _mm256_blendv_epi8(no.0, yes.0, self.0);
        fn permute<S: Span>(self, index: Self) = {
            let in_half = widened::<_, S, 8>(index).and(Self::splat(7));
            let bytes = Self(_mm256_mullo_epi16(in_half.0, Self::splat(0x0202).0)).wrapping_add(Self::splat(0x0100));
            let near = Self(_mm256_shuffle_epi8(self.0, bytes.0));
            if const { S::LANES <= 8 } {
                return near;
            }
            let far = Self(_mm256_shuffle_epi8(_mm256_permute2x128_si256::<1>(self.0, self.0), bytes.0));
            index.xor(Self::indices()).bit(3).select(far, near).0
        };
        fn add(self, other: Self) = _mm256_adds_epi16(self.0, other.0);
        fn sub(self, other: Self) = _mm256_subs_epi16(self.0, other.0);
        fn min(self, other: Self) = _mm256_min_epi16(self.0, other.0);
        fn max(self, other: Self) = _mm256_max_epi16(self.0, other.0);
        fn positive_part(self) = _mm256_max_epi16(self.0, Self::zero().0);
        fn abs(self) = _mm256_abs_epi16(self.0);
        fn negative(self) = _mm256_srai_epi16::<15>(self.0);
        fn flip(self, signs: Self) = _mm256_sign_epi16(self.0, signs.or(Self::splat(1)).0);
    }
}
