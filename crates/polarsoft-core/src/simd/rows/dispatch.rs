//! Picks the vector for rows. Every arm is a compiled copy of the decoder for long lists.

use super::RowLanes;
use super::single::Single;
use crate::Simd;

/// Something to do with rows.
pub trait RowKernel {
    /// Its result.
    type Output;

    /// `V` is one register where that holds at least 8 lanes.
    fn run<V: RowLanes>(self) -> Self::Output;
}

/// Runs `kernel`, unless `level` is scalar or this processor lacks it.
pub fn with_rows<K: RowKernel>(level: Simd, kernel: K) -> Option<K::Output> {
    Some(match level.resolve().ok()? {
        #[cfg(target_arch = "x86_64")]
        Simd::Avx512 if !cfg!(without_avx512) => kernel.run::<crate::simd::avx512::F32x16>(),
        #[cfg(target_arch = "x86_64")]
        Simd::Avx2 if !cfg!(without_avx2) => kernel.run::<crate::simd::avx2::F32x8>(),
        #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
        Simd::Neon if !cfg!(without_neon) => kernel.run::<crate::simd::pair::Pair<crate::simd::neon::F32x4>>(),
        Simd::Portable if !cfg!(without_portable) => kernel.run::<Single>(),
        _ => return None,
    })
}
