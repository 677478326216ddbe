//! Vectors for a single frame on x86-64: four lanes for up to four paths, and one lane for one path.
//!
//! Its levels then lie densely in memory, so that a loop over positions can take four of them at a time in the
//! vector that [`Floats::Bulk`] names.

use std::arch::x86_64::*;
use std::mem::transmute;

use bytemuck::{Pod, Zeroable};

use super::avx2::{F32x8, with_avx2};
use super::avx512::{F32x16, with_avx512};
use super::lanes::{Floats, Lanes, SIGN, intrinsics, on_floats, register, widened};
use super::list_size::Span;
use super::pair::Pair;

// It computes just as the wider vectors do, so that a frame may go to either.
register!(F32x4<const AVX512>(__m128i));

impl<const AVX512: bool> Lanes for F32x4<AVX512> {
    type Word = u32;

    #[inline(always)]
    fn outlined<R>(work: impl FnOnce() -> R) -> R {
        // SAFETY: `dispatch` checks for these features before it lets any code name this type.
        unsafe { if AVX512 { with_avx512(work) } else { with_avx2(work) } }
    }

    #[inline(always)]
    fn any(self) -> bool {
        // SAFETY: as for `outlined`.
        unsafe { _mm_movemask_epi8(self.0) != 0 }
    }

    #[inline(always)]
    fn spread_word(word: u32) -> [u8; 32] {
        if AVX512 { F32x16::spread_word(word) } else { F32x8::spread_word(word) }
    }

    intrinsics! {
        fn and(self, other: Self) = _mm_and_si128(self.0, other.0);
        fn or(self, other: Self) = _mm_or_si128(self.0, other.0);
        fn xor(self, other: Self) = _mm_xor_si128(self.0, other.0);
        fn splat(bits: u32) = _mm_set1_epi32(bits as i32);
        fn wrapping_add(self, other: Self) = _mm_add_epi32(self.0, other.0);
        fn wrapping_sub(self, other: Self) = _mm_sub_epi32(self.0, other.0);
        fn min_unsigned(self, other: Self) = _mm_min_epu32(self.0, other.0);
        fn max_unsigned(self, other: Self) = _mm_max_epu32(self.0, other.0);
        fn equal(self, other: Self) = _mm_cmpeq_epi32(self.0, other.0);
        fn shl(self, count: usize) = _mm_sll_epi32(self.0, _mm_cvtsi32_si128(count as i32));
        fn shr(self, count: usize) = _mm_srl_epi32(self.0, _mm_cvtsi32_si128(count as i32));
        fn one_hot(self) = _mm_sllv_epi32(Self::splat(1).0, self.0);
        fn select(self, yes: Self, no: Self) = on_floats!(_mm_blendv_ps, no, yes, self);
        fn permute<S: Span>(self, index: Self) =
            transmute(_mm_permutevar_ps(transmute(self), widened::<_, S, 4>(index).0));
        fn add(self, other: Self) = on_floats!(_mm_add_ps, self, other);
        fn sub(self, other: Self) = on_floats!(_mm_sub_ps, self, other);
        fn min(self, other: Self) = on_floats!(_mm_min_ps, self, other);
        fn max(self, other: Self) = on_floats!(_mm_max_ps, self, other);
        fn positive_part(self) = _mm_max_epi32(self.0, Self::zero().0);
        fn abs(self) = self.and(Self::splat(!SIGN)).0;
        fn negative(self) = on_floats!(_mm_cmp_ps::<_CMP_LT_OQ>, self, Self::zero());
        fn flip(self, signs: Self) = self.xor(signs.and(Self::splat(SIGN))).0;
    }
}

macro_rules! products {
    () => {
        intrinsics! {
            fn mul(self, other: Self) = on_floats!(_mm_mul_ps, self, other);
            fn div(self, other: Self) = on_floats!(_mm_div_ps, self, other);
            fn convert(self) = transmute(_mm_cvtepi32_ps(self.0));
            fn mul_add(self, factor: Self, term: Self) = on_floats!(_mm_fmadd_ps, self, factor, term);
            fn mul_sub_from(self, factor: Self, term: Self) = on_floats!(_mm_fnmadd_ps, self, factor, term);
            fn shrink(self) = _mm_mulhi_epu16(self.0, Self::splat(0xf000_f000).0);
        }
    };
}

impl Floats for F32x4<false> {
    type Bulk = Pair<F32x8>;
    type Register = Self;

    products!();

    #[inline(always)]
    fn tile(self) -> Self::Bulk {
        // SAFETY: as for `outlined`.
        bytemuck::cast([F32x8(unsafe { _mm256_broadcastsi128_si256(self.0) }); 2])
    }
}

impl Floats for F32x4<true> {
    type Bulk = F32x16;
    type Register = Self;

    products!();

    #[inline(always)]
    fn tile(self) -> F32x16 {
        // SAFETY: as for `outlined`.
        F32x16(unsafe { _mm512_broadcast_i32x4(self.0) })
    }
}

/// The first lane of an [`F32x4`]. The compiler drops the work on the others.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(super) struct F32x1(f32);

// SAFETY: an `f32` is plain bits.
unsafe impl Zeroable for F32x1 {}
// SAFETY: as above.
unsafe impl Pod for F32x1 {}

macro_rules! on_first_lane {
    ($($name:ident($($other:ident),*)),*) => {$(
        #[cfg_attr(not(unoptimized), inline(always))]
        fn $name(self, $($other: Self),*) -> Self {
            Self::splat(self.tile().$name($($other.tile()),*).lane(0))
        }
    )*};
}

impl Lanes for F32x1 {
    type Word = u32;

    on_first_lane!(and(other), or(other), xor(other), wrapping_add(other), wrapping_sub(other), equal(other));
    on_first_lane!(min_unsigned(other), max_unsigned(other), one_hot(), select(yes, no), flip(signs));
    on_first_lane!(add(other), sub(other), min(other), max(other), positive_part(), abs(), negative());

    #[inline(always)]
    fn outlined<R>(work: impl FnOnce() -> R) -> R {
        F32x8::outlined(work)
    }

    #[inline(always)]
    fn spread_word(word: u32) -> [u8; 32] {
        F32x8::spread_word(word)
    }

    #[inline(always)]
    fn splat(bits: u32) -> Self {
        Self(f32::from_bits(bits))
    }

    #[inline(always)]
    fn shl(self, count: usize) -> Self {
        Self::splat(self.0.to_bits() << count)
    }

    #[inline(always)]
    fn shr(self, count: usize) -> Self {
        Self::splat(self.0.to_bits() >> count)
    }

    #[inline(always)]
    fn any(self) -> bool {
        self.0.to_bits() != 0
    }

    #[inline(always)]
    fn permute<S: Span>(self, _index: Self) -> Self {
        self
    }
}

impl Floats for F32x1 {
    type Bulk = F32x4<false>;
    type Register = Self;

    on_first_lane!(mul(other), div(other), convert(), mul_add(factor, term), mul_sub_from(factor, term), shrink());

    #[inline(always)]
    fn tile(self) -> Self::Bulk {
        F32x4::number(self.0)
    }
}
