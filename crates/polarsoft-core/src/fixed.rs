use std::f64::consts::LN_2;
use std::fmt;
use std::str::FromStr;

use crate::{Error, Result, check};

/// The word widths of the fixed-point decoder.
///
/// An LLR of w bits, sign included, saturates at ±(2^(w-1) - 1), so the most negative value never
/// occurs. A path metric of w bits is unsigned and saturates at 2^w - 2, as all ones marks an
/// empty place in the list. All share one binary point.
///
/// As text, the four arguments of [`FixedFormat::new`] with commas between, such as `7,9,10,2`.
///
/// ```
/// use polarsoft_core::FixedFormat;
///
/// let format = FixedFormat::new(6, 8, 10, 1)?;
/// assert_eq!([0.3, -0.8, 100.0, -100.0].map(|llr| format.quantize(llr)), [1, -2, 31, -31]);
/// # Ok::<(), polarsoft_core::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct FixedFormat {
    channel_bits: u32,
    internal_bits: u32,
    metric_bits: u32,
    fraction_bits: u32,
}

impl FixedFormat {
    /// Widths of the channel LLRs, of the internal and output LLRs and of the path metrics, and how
    /// many of those bits are fractional.
    pub fn new(channel_bits: u32, internal_bits: u32, metric_bits: u32, fraction_bits: u32) -> Result<Self> {
        check::range("the width of channel LLRs", channel_bits, 2..=13)?;
        check::range("the width of internal LLRs", internal_bits, channel_bits..=13)?;
        check::range("the width of path metrics", metric_bits, 2..=13)?;
        check::range("the number of fractional bits", fraction_bits, 0..=channel_bits.min(7) - 1)?;
        Ok(Self { channel_bits, internal_bits, metric_bits, fraction_bits })
    }

    /// The width of a channel LLR, sign included.
    pub fn channel_bits(self) -> u32 {
        self.channel_bits
    }

    /// The width of an internal or output LLR, sign included.
    pub fn internal_bits(self) -> u32 {
        self.internal_bits
    }

    /// The width of a path metric.
    pub fn metric_bits(self) -> u32 {
        self.metric_bits
    }

    /// The bits after the binary point.
    pub fn fraction_bits(self) -> u32 {
        self.fraction_bits
    }

    /// A channel LLR as the decoder reads it: scaled, rounded to nearest with ties to even, saturated.
    #[inline]
    pub fn quantize(self, llr: f32) -> i16 {
        let limit = f32::from(self.max_channel());
        (llr * self.scale()).clamp(-limit, limit).round_ties_even() as i16
    }

    #[doc(hidden)]
    #[inline]
    pub fn scale(self) -> f32 {
        f32::from(1u16 << self.fraction_bits)
    }

    #[doc(hidden)]
    #[inline]
    pub fn max_channel(self) -> i16 {
        (1 << (self.channel_bits - 1)) - 1
    }

    #[doc(hidden)]
    #[inline]
    pub fn max_internal(self) -> i16 {
        (1 << (self.internal_bits - 1)) - 1
    }

    #[doc(hidden)]
    #[inline]
    pub fn max_metric(self) -> i16 {
        (1 << self.metric_bits) - 2
    }

    /// The correction is (knee - x) / 4, rounded down, or 0 past the knee.
    #[doc(hidden)]
    pub fn knee(self) -> i16 {
        // The added half makes the shift round to nearest.
        (4.0 * LN_2 * f64::from(self.scale())) as i16 + 2
    }
}

impl Default for FixedFormat {
    /// `7,9,10,2`.
    fn default() -> Self {
        Self { channel_bits: 7, internal_bits: 9, metric_bits: 10, fraction_bits: 2 }
    }
}

impl fmt::Display for FixedFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{},{},{},{}", self.channel_bits, self.internal_bits, self.metric_bits, self.fraction_bits)
    }
}

impl FromStr for FixedFormat {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let widths: Result<Vec<u32>, _> = text.split(',').map(|width| width.trim().parse()).collect();
        match widths.as_deref() {
            Ok(&[channel, internal, metric, fraction]) => Self::new(channel, internal, metric, fraction),
            _ => Err(Error::out_of_range(
                "the fixed-point format",
                format_args!("{text:?}"),
                "four widths (channel, internal, metric, fraction) such as 7,9,10,2",
            )),
        }
    }
}
