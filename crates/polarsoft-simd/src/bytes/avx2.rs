//! 32 bytes for x86-64.

use std::arch::x86_64::*;

use super::{BLOCK, Bytes};
use crate::avx2::{F32x8, with_avx2};
use crate::lanes::{intrinsics, register};
use crate::{Lanes, Span};

register!(I8x32(__m256i));

impl Lanes for I8x32 {
    type Word = u8;

    #[inline(always)]
    fn outlined<R>(work: impl FnOnce() -> R) -> R {
        // SAFETY: `with_bytes` checks for these features before it lets any code name this type.
        unsafe { with_avx2(work) }
    }

    #[inline(always)]
    fn any(self) -> bool {
        F32x8(self.0).any()
    }

    #[inline(always)]
    fn spread_word(word: u32) -> [u8; 32] {
        F32x8::spread_word(word)
    }

    intrinsics! {
        fn splat(bits: u32) = _mm256_set1_epi8(bits as i8);
        fn and(self, other: Self) = _mm256_and_si256(self.0, other.0);
        fn or(self, other: Self) = _mm256_or_si256(self.0, other.0);
        fn xor(self, other: Self) = _mm256_xor_si256(self.0, other.0);
        fn wrapping_add(self, other: Self) = _mm256_add_epi8(self.0, other.0);
        fn wrapping_sub(self, other: Self) = _mm256_sub_epi8(self.0, other.0);
        fn min_unsigned(self, other: Self) = _mm256_min_epu8(self.0, other.0);
        fn max_unsigned(self, other: Self) = _mm256_max_epu8(self.0, other.0);
        fn equal(self, other: Self) = _mm256_cmpeq_epi8(self.0, other.0);
        // Only pairs of bytes can be shifted, so the bits that cross between them are cleared.
        fn shl(self, count: usize) =
            Self(_mm256_sll_epi16(self.0, _mm_cvtsi32_si128(count as i32))).and(Self::splat(0xff << count)).0;
        fn shr(self, count: usize) =
            Self(_mm256_srl_epi16(self.0, _mm_cvtsi32_si128(count as i32))).and(Self::splat(0xff >> count)).0;
        fn one_hot(self) = super::one_hot(self).0;
        fn select(self, yes: Self, no: Self) = _mm256_blendv_epi8(no.0, yes.0, self.0);
        fn permute<S: Span>(self, index: Self) = super::permute::<_, S>(self, index).0;
        fn add(self, other: Self) = _mm256_adds_epi8(self.0, other.0);
        fn sub(self, other: Self) = _mm256_subs_epi8(self.0, other.0);
        fn min(self, other: Self) = _mm256_min_epi8(self.0, other.0);
        fn max(self, other: Self) = _mm256_max_epi8(self.0, other.0);
        fn positive_part(self) = self.max(Self::zero()).0;
        fn abs(self) = _mm256_abs_epi8(self.0);
        fn negative(self) = _mm256_cmpgt_epi8(Self::zero().0, self.0);
        fn flip(self, signs: Self) = _mm256_blendv_epi8(self.0, Self::zero().wrapping_sub(self).0, signs.0);
    }
}

impl Bytes for I8x32 {
    intrinsics! {
        fn from_blocks(blocks: [&[i8; BLOCK]; 2]) =
            _mm256_set_m128i(bytemuck::must_cast(*blocks[1]), bytemuck::must_cast(*blocks[0]));
        // The instruction also clears a lane whose sign is 0, which a set low bit rules out. Bits that cross between
        // bytes do no harm.
        fn flip_by_bit(self, bits: Self, index: usize) = {
            let (one, count) = (Self::splat(1), _mm_cvtsi32_si128(7 - index as i32));
            let signs = match index {
                0 => Self(_mm256_sll_epi16(bits.0, count)).or(one).0,
                _ => _mm256_sll_epi16(bits.or(one).0, count),
            };
            _mm256_sign_epi8(self.0, signs)
        };
    }

    #[inline(always)]
    fn interleave(self, other: Self) -> [Self; 2] {
        // SAFETY: as for `outlined`.
        unsafe { [Self(_mm256_unpacklo_epi8(self.0, other.0)), Self(_mm256_unpackhi_epi8(self.0, other.0))] }
    }
}
