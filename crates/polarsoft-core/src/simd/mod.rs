//! The SIMD layer: the only place where `unsafe` is allowed.
//!
//! A kernel is written once, against [`Lanes`]. The types that implement it are private, and
//! [`with_floats`] and [`with_shorts`] hand one out only after checking the processor. So being able
//! to name a type proves that its instructions exist, and every method of it is safe.
//!
//! A kernel gets those instructions only in code that is inlined into [`Lanes::outlined`]. Its
//! functions are therefore `#[inline(always)]`, and keep vector work out of ordinary closures.

#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod correction;
mod dispatch;
mod elementary;
mod fixed;
mod float;
mod lanes;
mod list_size;
mod math;
#[cfg(target_arch = "x86_64")]
mod narrow;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
mod neon;
mod pair;
mod portable;
mod prefetch;
pub mod rows;
mod slices;
#[cfg(test)]
mod tests;
mod transpose;

pub use correction::correction;
pub use dispatch::{FloatKernel, ShortKernel, VectorKernel, Width, with_floats, with_shorts, with_vectors};
pub use elementary::{exp_neg, ln_ratio};
pub use fixed::FixedMath;
pub use float::FloatMath;
pub use lanes::{Floats, Lanes, Word};
pub use list_size::{ListSize, Span, Whole, Within};
pub use math::LaneMath;
pub use prefetch::Prefetcher;
pub use slices::{
    Aligned, Unaligned, quarters, registers, registers_mut, unaligned, unaligned_mut, words, words_mut, zeros,
};
pub use transpose::transpose;

/// Runs `work` compiled for AVX2 if this processor has it, so that its plain loops
/// vectorise at that width. That reaches only what is inlined: mark the closure and all it calls
/// `#[inline(always)]`.
#[inline]
pub fn vectorized<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    if crate::Simd::Avx2.is_available() {
        // SAFETY: that level stands for just these features.
        return unsafe { avx2::with_avx2(work) };
    }
    work()
}

/// [`vectorized`] up to AVX-512, for code that is written on sixteen `f32` at a time.
#[inline]
pub fn vectorized_wide<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    if crate::Simd::Avx512.is_available() {
        // SAFETY: that level stands for just these features.
        return unsafe { avx512::with_avx512(work) };
    }
    vectorized(work)
}
