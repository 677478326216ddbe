//! Picks the vector for rows. Every arm is a compiled copy of the decoder for long lists.

use super::lanes::RowLanes;
use crate::InstructionSet::{self, *};

/// Something to do with rows.
pub trait RowKernel {
    /// Its result.
    type Output;

    /// `V` is one register, or two of NEON.
    fn run<V: RowLanes>(self) -> Self::Output;
}

/// Runs `kernel`, unless `level` is scalar or this processor lacks it.
pub fn with_rows<K: RowKernel>(level: impl TryInto<InstructionSet>, kernel: K) -> Option<K::Output> {
    Some(match InstructionSet::checked(level)? {
        #[cfg(target_arch = "x86_64")]
        Avx512 if !cfg!(without_avx512) => kernel.run::<crate::avx512::F32x16>(),
        #[cfg(target_arch = "x86_64")]
        Avx2 if !cfg!(without_avx2) => kernel.run::<crate::avx2::F32x8>(),
        #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
        Neon if !cfg!(without_neon) => kernel.run::<crate::pair::Pair<crate::neon::F32x4>>(),
        Portable if !cfg!(without_portable) => kernel.run::<crate::portable::F32x4>(),
        _ => return None,
    })
}
