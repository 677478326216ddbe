//! The arithmetic of the scalar decoders, which are written once and run in any of these.
//!
//! A *metric* is the negated logarithm of a probability, so a smaller one is more likely.
//!
//! ```
//! use polarsoft_core::arithmetic::{Arithmetic, Exact, MinSum};
//!
//! assert_eq!(MinSum.f(2.0, -3.0), -2.0);
//! assert!((Exact.f(2.0, -3.0) + 1.6935).abs() < 1e-4);
//! ```

use std::f64::consts::LN_2;
use std::fmt::Debug;

use crate::{FixedFormat, MAX_INPUT_LLR, Math};

/// Work that a decoder does beside its arithmetic, reported through [`Arithmetic::record`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Work {
    /// This many operations on single bits.
    BitOperations(usize),
    /// A selection of the best paths, where each path had this many candidates.
    MetricSort(usize),
    /// A sort of this many LLRs by reliability.
    LlrSort(usize),
}

/// The operations that a scalar decoder is made of.
pub trait Arithmetic: Clone + Send + 'static {
    /// An LLR or a metric. Never NaN.
    type Value: Copy + Default + PartialOrd + Debug + Send;

    /// Whether [`Arithmetic::correction`] is the true function, so that metrics are true probabilities.
    const EXACT: bool = false;

    /// A channel LLR, which may be infinite, as a finite value.
    fn quantize(&self, llr: f32) -> Self::Value;

    /// The value nearest to a constant.
    fn constant(&self, x: f64) -> Self::Value;

    /// What a value stands for.
    fn to_f64(&self, x: Self::Value) -> f64;

    /// a + b.
    fn add(&self, a: Self::Value, b: Self::Value) -> Self::Value;

    /// a - b.
    fn sub(&self, a: Self::Value, b: Self::Value) -> Self::Value;

    /// `count` times x.
    fn times(&self, x: Self::Value, count: usize) -> Self::Value;

    /// (1 - 2 bit) x.
    fn flip(&self, x: Self::Value, bit: u8) -> Self::Value;

    /// ln(1 + e^-x) for x >= 0: all that sets a softplus apart from max(0, x).
    fn correction(&self, magnitude: Self::Value) -> Self::Value;

    /// The metric of what cannot happen. No real metric comes near it.
    fn impossible(&self) -> Self::Value {
        self.constant(1e33)
    }

    /// Limits an internal LLR to its width.
    fn saturate_llr(&self, llr: Self::Value) -> Self::Value {
        llr
    }

    /// Limits a path metric to its width.
    fn saturate_metric(&self, metric: Self::Value) -> Self::Value {
        metric
    }

    /// Subtracts the best metric from all and returns it, in an arithmetic whose metrics would
    /// otherwise outgrow their width.
    fn rebase(&self, _metrics: &mut [Self::Value]) -> Option<Self::Value> {
        None
    }

    /// Whether f is 0 only beside an erasure, and has the sign of the hard decisions at any magnitude.
    /// A list decoder then guards small metrics too.
    #[doc(hidden)]
    fn keeps_signs(&self) -> bool {
        false
    }

    /// A variant that does keep signs, for the frames on which this one misses a codeword that stands in the signs.
    #[doc(hidden)]
    fn keeping_signs(&self) -> Option<Self> {
        None
    }

    /// The metric of `count` fair coins: `count` ln 2.
    fn halvings(&self, count: usize) -> Self::Value {
        self.times(self.constant(LN_2), count)
    }

    /// Does nothing, unless this arithmetic counts operations.
    fn record(&self, _work: Work) {}

    /// |x|.
    fn abs(&self, x: Self::Value) -> Self::Value {
        self.flip(x, u8::from(x < Self::Value::default()))
    }

    /// The smaller of two values.
    fn min(&self, a: Self::Value, b: Self::Value) -> Self::Value {
        if b < a { b } else { a }
    }

    /// The more likely bit; 0 on a tie.
    fn hard_decision(&self, llr: Self::Value) -> u8 {
        u8::from(llr < Self::Value::default())
    }

    /// The LLR of the XOR of two bits (eq. 2).
    fn f(&self, a: Self::Value, b: Self::Value) -> Self::Value {
        let sign = self.hard_decision(a) ^ self.hard_decision(b);
        self.flip(self.f_of_magnitudes(self.abs(a), self.abs(b)), sign)
    }

    /// f of two values that are not negative.
    #[doc(hidden)]
    fn f_of_magnitudes(&self, a: Self::Value, b: Self::Value) -> Self::Value {
        by_corrections(self, a, b)
    }

    /// The LLR of b's bit, given the XOR of both bits (eq. 3).
    fn g(&self, a: Self::Value, b: Self::Value, xor: u8) -> Self::Value {
        self.saturate_llr(self.add(self.flip(a, xor), b))
    }

    /// The metric of deciding on `bit`, ln(1 + e^-(1 - 2 bit) llr) (eq. 9).
    fn penalty(&self, llr: Self::Value, bit: u8) -> Self::Value {
        let magnitude = self.abs(llr);
        let correction = self.correction(magnitude);
        if self.hard_decision(llr) == bit { correction } else { self.add(correction, magnitude) }
    }

    /// The metric of either of two disjoint events: the paper's ⊞, on negated logarithms.
    fn either(&self, a: Self::Value, b: Self::Value) -> Self::Value {
        self.sub(self.min(a, b), self.correction(self.abs(self.sub(a, b))))
    }

    /// The metric of an event without a part of it: the paper's ⊟, on negated logarithms.
    fn without(&self, whole: Self::Value, part: Self::Value) -> Self::Value {
        let gap = self.to_f64(self.sub(part, whole));
        if gap > 0.0 { self.sub(whole, self.constant((-(-gap).exp_m1()).ln())) } else { self.impossible() }
    }
}

/// The magnitude of f as eq. (4) has it: the min-sum value and two corrections.
#[inline]
fn by_corrections<A: Arithmetic>(arithmetic: &A, a: A::Value, b: A::Value) -> A::Value {
    let (sum, gap) = (arithmetic.add(a, b), arithmetic.abs(arithmetic.sub(a, b)));
    arithmetic.add(arithmetic.min(a, b), arithmetic.sub(arithmetic.correction(sum), arithmetic.correction(gap)))
}

/// The same for a correction that falls to 0 at `knee`, with its three cases worked out so that nothing cancels.
#[inline]
fn piecewise_linear_f(knee: f64, a: f64, b: f64) -> f64 {
    let (least, most) = if b < a { (b, a) } else { (a, b) };
    (least + (most - least - knee).min(0.0) / 4.0).max(least / 2.0)
}

macro_rules! floating_point {
    () => {
        type Value = f64;

        #[inline]
        fn keeps_signs(&self) -> bool {
            true
        }

        #[inline]
        fn quantize(&self, llr: f32) -> f64 {
            llr.clamp(-MAX_INPUT_LLR, MAX_INPUT_LLR).into()
        }

        #[inline]
        fn constant(&self, x: f64) -> f64 {
            x
        }

        #[inline]
        fn to_f64(&self, x: f64) -> f64 {
            x
        }

        #[inline]
        fn add(&self, a: f64, b: f64) -> f64 {
            a + b
        }

        #[inline]
        fn sub(&self, a: f64, b: f64) -> f64 {
            a - b
        }

        #[inline]
        fn times(&self, x: f64, count: usize) -> f64 {
            x * count as f64
        }

        #[inline]
        fn flip(&self, x: f64, bit: u8) -> f64 {
            f64::from_bits(x.to_bits() ^ u64::from(bit) << 63)
        }

        #[inline]
        fn abs(&self, x: f64) -> f64 {
            x.abs()
        }
    };
}

/// The true softplus, in double precision.
#[derive(Debug, Clone, Copy, Default)]
pub struct Exact;

impl Arithmetic for Exact {
    floating_point!();

    const EXACT: bool = true;

    #[inline]
    fn correction(&self, magnitude: f64) -> f64 {
        // Past 37 the term is below the rounding error of any metric it could matter to.
        if magnitude > 37.0 { 0.0 } else { (-magnitude).exp().ln_1p() }
    }

    #[inline]
    fn f_of_magnitudes(&self, a: f64, b: f64) -> f64 {
        let magnitude = by_corrections(self, a, b);
        if magnitude > 1e-6 {
            return magnitude;
        }
        // Down here the corrections cancel, but eq. (2) is accurate. Each f then squares a value, so a floor stops
        // it from underflowing: the smaller input with a sixteenth taken off its bits.
        let least = a.min(b).to_bits();
        (2.0 * ((a / 2.0).tanh() * (b / 2.0).tanh()).atanh()).max(f64::from_bits(least - least / 16))
    }
}

/// The paper's piecewise linear softplus (eq. 34), in double precision.
#[derive(Debug, Clone, Copy, Default)]
pub struct Hwf;

impl Arithmetic for Hwf {
    floating_point!();

    #[inline]
    fn correction(&self, magnitude: f64) -> f64 {
        (LN_2 - magnitude / 4.0).max(0.0)
    }

    #[inline]
    fn f_of_magnitudes(&self, a: f64, b: f64) -> f64 {
        piecewise_linear_f(4.0 * LN_2, a, b)
    }
}

/// max(0, x) for the softplus, in double precision.
#[derive(Debug, Clone, Copy, Default)]
pub struct MinSum;

impl Arithmetic for MinSum {
    floating_point!();

    #[inline]
    fn correction(&self, _magnitude: f64) -> f64 {
        0.0
    }
}

/// [`Hwf`] or [`MinSum`] bit for bit, chosen at run time so that a decoder is compiled once for both.
#[doc(hidden)]
#[derive(Debug, Clone, Copy)]
pub struct PiecewiseLinear {
    pub(crate) knee: f64,
}

impl PiecewiseLinear {
    /// [`MinSum`] if `math` names it, and otherwise [`Hwf`].
    pub fn new(math: Math) -> Self {
        Self { knee: if math == Math::MinSum { 0.0 } else { 4.0 * LN_2 } }
    }
}

impl Arithmetic for PiecewiseLinear {
    floating_point!();

    #[inline]
    fn correction(&self, magnitude: f64) -> f64 {
        (self.knee - magnitude).max(0.0) / 4.0
    }

    #[inline]
    fn f_of_magnitudes(&self, a: f64, b: f64) -> f64 {
        piecewise_linear_f(self.knee, a, b)
    }
}

/// Eq. (34) on saturating 16-bit integers.
#[derive(Debug, Clone, Copy)]
pub struct Fixed {
    pub(crate) format: FixedFormat,
    /// The correction is (knee - x) / 4, rounded down, or 0 past the knee.
    pub(crate) knee: i16,
    /// Whether f gives ±1 where rounding would make it 0.
    keeps_signs: bool,
}

impl Fixed {
    /// The arithmetic with these widths.
    pub fn new(format: FixedFormat) -> Self {
        Self { format, knee: format.knee(), keeps_signs: false }
    }

    /// Min-sum with these widths, which has no correction.
    #[doc(hidden)]
    pub fn min_sum(format: FixedFormat) -> Self {
        Self { knee: 0, ..Self::new(format) }
    }
}

impl Arithmetic for Fixed {
    type Value = i16;

    #[inline]
    fn quantize(&self, llr: f32) -> i16 {
        self.format.quantize(llr)
    }

    #[inline]
    fn constant(&self, x: f64) -> i16 {
        (x * f64::from(self.format.scale())).round() as i16
    }

    #[inline]
    fn to_f64(&self, x: i16) -> f64 {
        f64::from(x) / f64::from(self.format.scale())
    }

    #[inline]
    fn add(&self, a: i16, b: i16) -> i16 {
        a.saturating_add(b)
    }

    #[inline]
    fn sub(&self, a: i16, b: i16) -> i16 {
        a.saturating_sub(b)
    }

    #[inline]
    fn times(&self, x: i16, count: usize) -> i16 {
        (f64::from(x) * count as f64) as i16
    }

    #[inline]
    fn flip(&self, x: i16, bit: u8) -> i16 {
        if bit == 0 { x } else { x.saturating_neg() }
    }

    #[inline]
    fn correction(&self, magnitude: i16) -> i16 {
        (self.knee - magnitude).max(0) >> 2
    }

    #[inline]
    fn keeps_signs(&self) -> bool {
        self.keeps_signs
    }

    #[inline]
    fn keeping_signs(&self) -> Option<Self> {
        Some(Self { keeps_signs: true, ..*self })
    }

    #[inline]
    fn f_of_magnitudes(&self, a: i16, b: i16) -> i16 {
        by_corrections(self, a, b).max(a.min(b).min(self.keeps_signs.into()))
    }

    #[inline]
    fn impossible(&self) -> i16 {
        i16::MAX / 2
    }

    #[inline]
    fn saturate_llr(&self, llr: i16) -> i16 {
        llr.clamp(-self.format.max_internal(), self.format.max_internal())
    }

    #[inline]
    fn saturate_metric(&self, metric: i16) -> i16 {
        metric.min(self.format.max_metric())
    }

    fn rebase(&self, metrics: &mut [i16]) -> Option<i16> {
        let best = *metrics.iter().min()?;
        metrics.iter_mut().for_each(|metric| *metric = self.saturate_metric(*metric - best));
        Some(best)
    }

    fn halvings(&self, count: usize) -> i16 {
        self.constant(count as f64 * LN_2)
    }
}
