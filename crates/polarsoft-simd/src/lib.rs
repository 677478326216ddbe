#![doc = include_str!("../README.md")]
//!
//! The hidden items serve polarsoft's own kernels, and may change in any release. A kernel is written once, against
//! the trait `Lanes`. The types that implement it are private, and `with_floats` and its like hand one out only after
//! checking the processor. Being able to name a type thus proves that its instructions exist, so its methods are safe.
//!
//! A kernel gets those instructions only in code that is inlined into an `outlined!` block. Its functions are
//! therefore `#[inline(always)]`, and keep vector work out of ordinary closures.

#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod bytes;
mod correction;
mod dispatch;
mod elementary;
mod instruction_set;
mod lanes;
mod list_size;
#[cfg(target_arch = "x86_64")]
mod narrow;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
mod neon;
mod pair;
mod portable;
mod prefetch;
#[doc(hidden)]
pub mod rows;
mod slices;
#[cfg(target_arch = "x86_64")]
mod sse2;
#[cfg(test)]
mod tests;
mod transpose;

pub use instruction_set::vectorized;
#[doc(hidden)]
pub use {
    bytes::{BLOCK, ByteKernel, Bytes, transpose_blocks, transpose_rows, with_bytes},
    correction::{correction, exact_f, plus_correction_of_sum, plus_corrections},
    dispatch::{FloatKernel, ShortKernel, VectorKernel, Width, with_floats, with_shorts, with_vectors},
    elementary::{ROUNDER, exp_neg, ln_ratio},
    instruction_set::{InstructionSet, vectorized_wide},
    lanes::{Floats, Lanes, Widest, Word, spread_word},
    list_size::{ListSize, Span, Whole, Within},
    prefetch::Prefetcher,
    slices::{
        Aligned, Unaligned, quarters, registers, registers_mut, unaligned, unaligned_mut, words, words_mut, zeros,
    },
    transpose::transpose,
};
