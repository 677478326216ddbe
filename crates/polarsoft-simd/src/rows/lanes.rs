//! What rows need of a vector beyond [`Floats`].

use crate::portable::Array;
use crate::{Floats, Whole, words_mut};

/// Combines all lanes pairwise, far ones first, and gives the number that results.
macro_rules! reduce {
    ($vector:expr, $combine:ident) => {{
        let mut all = $vector;
        reduce!(@ all, $combine, 16 8 4 2 1);
        f32::from_bits(all.lane(0))
    }};
    (@ $all:ident, $combine:ident, $($distance:literal)*) => {$(
        if const { $distance < Self::COUNT } {
            $all = $all.$combine($all.exchange::<$distance>());
        }
    )*};
}

/// Lanes of `f32` that can be packed into a row.
pub trait RowLanes: Floats {
    /// The mask of the lanes that are below `other` as signed integers, which numbers that are not negative order as.
    fn less(self, other: Self) -> Self;
    /// A bit for each lane of this mask.
    fn to_bits(self) -> u32;
    /// The lanes whose bit is set, in order, and then anything.
    fn compress(self, bits: u32) -> Self;

    /// Appends the lanes whose bit is set to the first `len` of `row`. It writes a whole vector there.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn append(self, bits: u32, row: &mut [Self], len: usize) {
        self.compress(bits).store(&mut words_mut(row)[len..]);
    }

    /// The lanes of both vectors in turn: a0 b0 a1 b1 and so on.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn zip(self, other: Self) -> [Self; 2] {
        let mut zipped = [self; 2];
        for (part, zipped) in zipped.iter_mut().enumerate() {
            let places = Self::indices().wrapping_add(Self::splat((part * Self::COUNT) as u32));
            let from = places.shr(1);
            *zipped = places.bit(0).select(other.permute::<Whole>(from), self.permute::<Whole>(from));
        }
        zipped
    }

    /// The inverse of [`Self::zip`]: the even lanes of both vectors, and the odd ones.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn unzip(self, other: Self) -> [Self; 2] {
        let mut parts = [self; 2];
        for (parity, part) in (0..).zip(&mut parts) {
            *part = self.permute_with(other, Self::indices().shl(1).or(Self::splat(parity)));
        }
        parts
    }

    /// The smallest number.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn least(self) -> f32 {
        reduce!(self, min)
    }

    /// The largest number.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn greatest(self) -> f32 {
        reduce!(self, max)
    }

    /// The sum of the numbers.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn total(self) -> f32 {
        reduce!(self, add)
    }
}

/// For each byte, the places of its set bits.
static SET_BITS: [[u8; 8]; 256] = {
    let mut table = [[0; 8]; 256];
    let mut byte = 0_usize;
    while byte < 256 {
        let (mut rest, mut len) = (byte, 0);
        while rest != 0 {
            table[byte][len] = rest.trailing_zeros() as u8;
            (rest, len) = (rest & (rest - 1), len + 1);
        }
        byte += 1;
    }
    table
};

/// [`RowLanes::compress`] of four lanes.
#[cfg_attr(not(unoptimized), inline(always))]
fn compress_four<V: Floats>(vector: V, bits: u32) -> V {
    let [a, b, c, d, ..] = SET_BITS[bits as usize % 16];
    vector.permute::<Whole>(V::load::<u32>(&[a.into(), b.into(), c.into(), d.into()]))
}

impl RowLanes for Array<u32, 4> {
    #[cfg_attr(not(unoptimized), inline(always))]
    fn less(self, other: Self) -> Self {
        Self(std::array::from_fn(|lane| u32::from((self.0[lane] as i32) < other.0[lane] as i32).wrapping_neg()))
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn to_bits(self) -> u32 {
        let [a, b, c, d] = self.0;
        a & 1 | b & 2 | c & 4 | d & 8
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn compress(self, bits: u32) -> Self {
        compress_four(self, bits)
    }
}

/// Writes methods whose bodies are intrinsics, as `fn name(arguments) -> type = body;`.
#[allow(unused_macros, reason = "only the architecture-specific lanes use it")]
macro_rules! row_intrinsics {
    ($(fn $name:ident($($argument:tt)*) -> $output:ty = $body:expr;)*) => {$(
        #[cfg_attr(not(unoptimized), inline(always))]
        #[allow(unused_unsafe)]
        fn $name($($argument)*) -> $output {
            // SAFETY: the intrinsics touch no memory, and need only the instruction set that
            // `dispatch` checks before it lets any code name this type.
            unsafe { $body }
        }
    )*};
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use bytemuck::cast;

    use super::{RowLanes, SET_BITS, compress_four};
    use crate::avx2::F32x8;
    use crate::avx512::F32x16;
    use crate::sse2::F32x4;

    impl RowLanes for F32x16 {
        row_intrinsics! {
            fn less(self, other: Self) -> Self = Self(_mm512_movm_epi32(_mm512_cmplt_epi32_mask(self.0, other.0)));
            fn to_bits(self) -> u32 = _mm512_movepi32_mask(self.0).into();
            // Merging into itself avoids the false dependency that the zeroing form has on AMD's processors.
            fn compress(self, bits: u32) -> Self = Self(_mm512_mask_compress_epi32(self.0, bits as u16, self.0));
        }
    }

    impl RowLanes for F32x4 {
        row_intrinsics! {
            fn less(self, other: Self) -> Self = Self(_mm_cmpgt_epi32(other.0, self.0));
            fn to_bits(self) -> u32 = _mm_movemask_ps(cast(self)) as u32;
            fn compress(self, bits: u32) -> Self = compress_four(self, bits);
        }
    }

    impl RowLanes for F32x8 {
        row_intrinsics! {
            fn less(self, other: Self) -> Self = Self(_mm256_cmpgt_epi32(other.0, self.0));
            fn to_bits(self) -> u32 = _mm256_movemask_ps(_mm256_castsi256_ps(self.0)) as u32;
            fn compress(self, bits: u32) -> Self = {
                let places = _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(cast(SET_BITS[bits as usize % 256])));
                Self(_mm256_permutevar8x32_epi32(self.0, places))
            };
        }
    }
}

#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
mod arm {
    use bytemuck::cast;

    use super::{RowLanes, SET_BITS};
    use crate::neon::F32x4;
    use crate::pair::Pair;
    use crate::{Lanes, Whole};

    impl RowLanes for Pair<F32x4> {
        #[cfg_attr(not(unoptimized), inline(always))]
        fn less(self, other: Self) -> Self {
            // In this form the compiler vectorises it.
            let (mut lanes, other): ([i32; 8], [i32; 8]) = (cast(self), cast(other));
            for lane in 0..8 {
                lanes[lane] = -i32::from(lanes[lane] < other[lane]);
            }
            cast(lanes)
        }

        #[cfg_attr(not(unoptimized), inline(always))]
        fn to_bits(self) -> u32 {
            cast::<_, [u32; 8]>(self.and(Self::indices().one_hot())).into_iter().fold(0, u32::wrapping_add)
        }

        #[cfg_attr(not(unoptimized), inline(always))]
        fn compress(self, bits: u32) -> Self {
            self.permute::<Whole>(cast(SET_BITS[bits as usize % 256].map(u32::from)))
        }
    }
}
