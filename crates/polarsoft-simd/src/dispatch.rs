//! Picks the vector type for an instruction set and a list size.
//!
//! Every range of list sizes below is a compiled copy of the decoder, at several seconds of build time each.

use super::list_size::{Between, ListSize};
use super::pair::Pair;
use super::portable;
use super::{Floats, Lanes};
use crate::InstructionSet::{self, *};

/// Something to do with `f32` lanes.
pub trait FloatKernel {
    /// Its result.
    type Output;

    /// `V` has at least as many lanes as the list has paths.
    fn run<V: Floats, L: ListSize>(self, list: L) -> Self::Output;
}

/// Something to do with 16-bit lanes.
pub trait ShortKernel {
    /// Its result.
    type Output;

    /// `V` has at least as many lanes as the list has paths.
    fn run<V: Lanes<Word = u16>, L: ListSize>(self, list: L) -> Self::Output;
}

/// What a vector is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Width {
    /// The most frames a second. With two registers side by side, one works while the other waits.
    Batch,
    /// The least time for a single frame. Where no narrower vector would help, there is none.
    Few,
}

/// Runs `$kernel` on the first vector whose range of lanes for a frame is enough for `$list_size`.
macro_rules! by_list_size {
    ($kernel:ident, $list_size:ident: $($min:literal..=$max:literal => $vector:ty),* $(,)?) => {
        match $list_size.checked_next_power_of_two()? {
            $($min..=$max => Some($kernel.run::<$vector, _>(Between::<$min, $max>::new($list_size))),)*
            _ => None,
        }
    };
}

/// Runs `kernel`, unless this processor lacks `level` or no vector serves `list_size` at this width.
pub fn with_floats<K: FloatKernel>(
    level: impl TryInto<InstructionSet>,
    list_size: usize,
    width: Width,
    kernel: K,
) -> Option<K::Output> {
    #[cfg(target_arch = "x86_64")]
    use super::{avx2::F32x8, avx512::F32x16, narrow::F32x1, narrow::F32x4};

    match (InstructionSet::checked(level)?, width) {
        #[cfg(target_arch = "x86_64")]
        (Avx512, Width::Few) if !cfg!(without_avx512) => {
            by_list_size!(kernel, list_size: 1..=1 => F32x1, 2..=4 => F32x4<true>, 8..=8 => F32x8)
        }
        #[cfg(target_arch = "x86_64")]
        (Avx512, Width::Batch) if !cfg!(without_avx512) => {
            by_list_size!(kernel, list_size: 1..=4 => Pair<F32x16>, 8..=16 => Pair<F32x16>, 32..=32 => Pair<F32x16>)
        }
        #[cfg(target_arch = "x86_64")]
        (Avx2, Width::Few) if !cfg!(without_avx2) => {
            by_list_size!(kernel, list_size: 1..=1 => F32x1, 2..=4 => F32x4<false>, 8..=8 => F32x8)
        }
        #[cfg(target_arch = "x86_64")]
        (Avx2, Width::Batch) if !cfg!(without_avx2) => {
            type Two = Pair<F32x8>;
            by_list_size!(kernel, list_size: 1..=4 => Two, 8..=8 => Two, 16..=16 => Two, 32..=32 => Pair<Two>)
        }
        #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
        (Neon, Width::Batch) if !cfg!(without_neon) => {
            type Two = Pair<super::neon::F32x4>;
            by_list_size!(kernel, list_size: 1..=4 => Two, 8..=8 => Two, 16..=32 => Pair<Pair<Two>>)
        }
        // Longer lists are as fast in rows, which are compiled anyway.
        (Portable, Width::Batch) if !cfg!(without_portable) => {
            by_list_size!(kernel, list_size: 1..=8 => Pair<portable::F32x4>)
        }
        _ => None,
    }
}

/// Runs `kernel`, unless this processor lacks `level` or no vector serves `list_size` at this width.
pub fn with_shorts<K: ShortKernel>(
    level: impl TryInto<InstructionSet>,
    list_size: usize,
    width: Width,
    kernel: K,
) -> Option<K::Output> {
    match InstructionSet::checked(level)? {
        _ if width == Width::Few || cfg!(without_fixed) => None,
        #[cfg(target_arch = "x86_64")]
        Avx512 if !cfg!(without_avx512) => {
            use super::avx512::I16x32;
            by_list_size!(kernel, list_size: 1..=8 => I16x32, 16..=32 => I16x32)
        }
        #[cfg(target_arch = "x86_64")]
        Avx2 if !cfg!(without_avx2) => {
            type Two = Pair<super::avx2::I16x16>;
            by_list_size!(kernel, list_size: 1..=8 => Two, 16..=32 => Two)
        }
        #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
        Neon if !cfg!(without_neon) => {
            type Two = Pair<super::neon::I16x8>;
            by_list_size!(kernel, list_size: 1..=8 => Two, 16..=32 => Pair<Two>)
        }
        Portable if !cfg!(without_portable) => by_list_size!(kernel, list_size: 1..=32 => Pair<Pair<portable::I16x8>>),
        _ => None,
    }
}

/// Something to do with the vectors of an instruction set, whatever the list size.
pub trait VectorKernel {
    /// Its result.
    type Output;

    /// `F` has `f32` lanes and `S` 16-bit ones. Each is one register where that holds at least 8 lanes.
    fn run<F: Floats, S: Lanes<Word = u16>>(self) -> Self::Output;
}

/// Runs `kernel`, unless `level` is scalar or this processor lacks it.
pub fn with_vectors<K: VectorKernel>(level: impl TryInto<InstructionSet>, kernel: K) -> Option<K::Output> {
    Some(match InstructionSet::checked(level)? {
        #[cfg(target_arch = "x86_64")]
        Avx512 if !cfg!(without_avx512) => kernel.run::<super::avx512::F32x16, super::avx512::I16x32>(),
        #[cfg(target_arch = "x86_64")]
        Avx2 if !cfg!(without_avx2) => kernel.run::<super::avx2::F32x8, super::avx2::I16x16>(),
        #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
        Neon if !cfg!(without_neon) => kernel.run::<Pair<super::neon::F32x4>, super::neon::I16x8>(),
        Portable if !cfg!(without_portable) => kernel.run::<Pair<portable::F32x4>, portable::I16x8>(),
        _ => return None,
    })
}
