use std::fmt;
use std::str::FromStr;

use polarsoft_simd::InstructionSet;

use crate::{Error, FixedFormat, named_enum};

/// The arithmetic that a decoder computes in.
///
/// As text: `exact`, `hwf`, `min-sum`, `fixed`, `fixed:` and a [`FixedFormat`], `int8`, or `int8:` and its fractional
/// bits.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Math {
    /// The true softplus, ln(1 + e^x).
    #[default]
    Exact,
    /// The paper's hardware-friendly version (eq. (34) and eq. (35)), in floating point.
    Hwf,
    /// The hardware-friendly version with max(0, x) for the softplus.
    MinSum,
    /// The hardware-friendly version in bit-true fixed point.
    Fixed(FixedFormat),
    /// Min-sum on bytes that saturate at ±127, for hard decisions at L = 1. It is the fastest by far.
    Int8 {
        /// An LLR is multiplied by 2 to this power, from 0 to 6, and rounded. With 0,
        /// [`decode_i8_to`](crate::Decoder::decode_i8_to) takes its bytes as they are.
        fraction_bits: u32,
    },
}

impl fmt::Display for Math {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exact => f.pad("exact"),
            Self::Hwf => f.pad("hwf"),
            Self::MinSum => f.pad("min-sum"),
            Self::Fixed(format) => f.pad(&format!("fixed:{format}")),
            Self::Int8 { fraction_bits: 0 } => f.pad("int8"),
            Self::Int8 { fraction_bits } => f.pad(&format!("int8:{fraction_bits}")),
        }
    }
}

impl FromStr for Math {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text {
            "exact" => Ok(Self::Exact),
            "hwf" => Ok(Self::Hwf),
            "min-sum" => Ok(Self::MinSum),
            "fixed" => Ok(Self::Fixed(FixedFormat::default())),
            "int8" => Ok(Self::Int8 { fraction_bits: 0 }),
            _ => match text.split_once(':') {
                Some(("fixed", format)) => format.parse().map(Self::Fixed),
                Some(("int8", bits)) => match bits.trim().parse() {
                    Ok(fraction_bits @ 0..=6) => Ok(Self::Int8 { fraction_bits }),
                    _ => {
                        Err(Error::out_of_range("the fractional bits of int8", format_args!("{bits:?}"), "from 0 to 6"))
                    }
                },
                _ => {
                    let allowed = "exact, hwf, min-sum, fixed or int8";
                    Err(Error::out_of_range("the arithmetic", format_args!("{text:?}"), allowed))
                }
            },
        }
    }
}

named_enum! {
    /// The instruction set that a decoder runs on.
    #[derive(Default)]
    Simd, "the SIMD level" {
        /// The fastest that this processor has.
        #[default]
        Auto = "auto";
        /// x86-64 with AVX-512 F, BW, DQ and VL.
        Avx512 = "avx512";
        /// x86-64 with AVX2, FMA and BMI2: Haswell, Excavator and later.
        Avx2 = "avx2";
        /// 64-bit Arm.
        Neon = "neon";
        /// The vectorised decoder for any processor: on SSE2 for x86-64, and on plain arrays elsewhere.
        Portable = "portable";
        /// The readable decoder, one value at a time.
        Scalar = "scalar";
    }
}

impl Simd {
    const FASTEST_FIRST: [Self; 5] = [Self::Avx512, Self::Avx2, Self::Neon, Self::Portable, Self::Scalar];

    /// What this processor can run, fastest first, ending with [`Simd::Scalar`].
    pub fn available() -> impl Iterator<Item = Self> {
        Self::FASTEST_FIRST.into_iter().filter(|level| level.instruction_set().is_none_or(InstructionSet::is_available))
    }

    /// Turns [`Simd::Auto`] into the fastest level, and refuses one that this processor or this build lacks.
    pub fn resolve(self) -> Result<Self, Error> {
        match Self::available().find(|&level| self == level || self == Self::Auto) {
            // Only Cargo features can leave no vectors at all, and the scalar decoder is too slow to stand in unasked.
            Some(Self::Scalar) if self == Self::Auto => Err(Error::Unsupported(
                "this build has no kernels for this processor; add the Cargo feature \"portable\"".into(),
            )),
            Some(level) => Ok(level),
            None => {
                let levels = Vec::from_iter(Self::available().map(Self::name)).join(", ");
                Err(Error::Unsupported(format!("this processor or this build lacks {self}; it can run {levels}")))
            }
        }
    }

    fn instruction_set(self) -> Option<InstructionSet> {
        match self {
            Self::Avx512 => Some(InstructionSet::Avx512),
            Self::Avx2 => Some(InstructionSet::Avx2),
            Self::Neon => Some(InstructionSet::Neon),
            Self::Portable => Some(InstructionSet::Portable),
            Self::Auto | Self::Scalar => None,
        }
    }
}

/// What the kernels run on at a level. There is none for [`Simd::Scalar`], or for a level that this processor lacks.
#[doc(hidden)]
impl TryFrom<Simd> for InstructionSet {
    type Error = ();

    fn try_from(level: Simd) -> Result<Self, ()> {
        level.resolve().ok().and_then(Simd::instruction_set).ok_or(())
    }
}
