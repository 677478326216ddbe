//! What this processor can run.

/// An instruction set that kernels are compiled for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum InstructionSet {
    /// x86-64 with AVX-512 F, BW, DQ and VL.
    Avx512,
    /// x86-64 with AVX2, FMA and BMI2.
    Avx2,
    /// 64-bit Arm.
    Neon,
    /// Plain arrays, for any processor.
    Portable,
}

impl InstructionSet {
    /// Whether this processor has it, and no choice of Cargo features has left it out.
    #[inline]
    pub fn is_available(self) -> bool {
        match self {
            Self::Avx512 if cfg!(disabled = "avx512") => false,
            Self::Avx2 if cfg!(disabled = "avx2") => false,
            Self::Neon if cfg!(disabled = "neon") => false,
            Self::Portable if cfg!(disabled = "portable") => false,
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => {
                Self::Avx2.is_available()
                    && is_x86_feature_detected!("avx512f")
                    && is_x86_feature_detected!("avx512bw")
                    && is_x86_feature_detected!("avx512dq")
                    && is_x86_feature_detected!("avx512vl")
            }
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => {
                is_x86_feature_detected!("avx2")
                    && is_x86_feature_detected!("fma")
                    && is_x86_feature_detected!("popcnt")
                    && is_x86_feature_detected!("lzcnt")
                    && is_x86_feature_detected!("bmi1")
                    && is_x86_feature_detected!("bmi2")
            }
            #[cfg(not(target_arch = "x86_64"))]
            Self::Avx512 | Self::Avx2 => false,
            Self::Neon => cfg!(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")),
            Self::Portable => true,
        }
    }

    /// The set that `level` names, if it names one and this processor has it. Every vector type is behind this check.
    pub(crate) fn checked(level: impl TryInto<Self>) -> Option<Self> {
        level.try_into().ok().filter(|set| set.is_available())
    }
}

/// Runs `work` compiled for AVX2 if this processor has it, so that its plain loops vectorise at that width.
///
/// That reaches only what is inlined, so mark the closure and all that it calls `#[inline(always)]`. The result is the
/// same on every processor.
#[inline]
pub fn vectorized<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    if InstructionSet::Avx2.is_available() {
        // SAFETY: that set stands for just these features.
        return unsafe { crate::avx2::with_avx2(work) };
    }
    work()
}

/// [`vectorized`] up to AVX-512, for code that is written on sixteen `f32` at a time.
#[inline]
pub fn vectorized_wide<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    if !cfg!(without_avx512) && InstructionSet::Avx512.is_available() {
        // SAFETY: that set stands for just these features.
        return unsafe { crate::avx512::with_avx512(work) };
    }
    vectorized(work)
}
