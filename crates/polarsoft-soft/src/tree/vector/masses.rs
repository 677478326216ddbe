//! The two ways to hold a mass in a lane: as a probability in exact arithmetic, and as a metric in the others.
//!
//! Either way it is relative to the frame's *reference*, a mass that no single term exceeds.

use std::f32::consts::{LN_2, LOG2_E};

use polarsoft_core::Math;
use polarsoft_core::simd::{ABSENT, FloatMath, Floats, LaneMath, correction, exp_neg, ln_ratio};

use crate::mass::TINY;

/// The reference's metric until a frame loses a word: beyond every real metric, yet far below [`ABSENT`].
pub(crate) const NO_REFERENCE: f32 = 1e32;

/// Arithmetic on masses.
pub(crate) trait Masses: Copy + Send + 'static {
    /// No mass.
    const NONE: f32;
    /// Whether the order of a sum changes only its rounding.
    const ADDS_IN_ANY_ORDER: bool;

    /// The mass whose metric exceeds the reference's by `excess`.
    fn of_metric<V: Floats>(self, excess: V) -> V;
    /// The sum.
    fn plus<V: Floats>(self, one: V, other: V) -> V;
    /// The factor 1 in the lanes of `mask`, and 0 elsewhere.
    fn gate<V: Floats>(self, mask: V) -> V;
    /// As much of `mass` as a `gate` lets through.
    fn gated<V: Floats>(self, mass: V, gate: V) -> V;
    /// `sum` plus as much of `term` as a `gate` lets through.
    fn plus_gated<V: Floats>(self, sum: V, term: V, gate: V) -> V;
    /// Prepares to multiply masses by e^-`metric`, which is at most 1. The first of the two also serves as a gate.
    fn scaling<V: Floats>(self, metric: V) -> [V; 2];
    /// Multiplies a mass by that factor.
    fn scaled<V: Floats>(self, mass: V, scaling: [V; 2]) -> V;
    /// The mass less a negligible one, which leaves none that is too small to divide.
    fn flushed<V: Floats>(self, mass: V) -> V;
    /// Divides a mass between 0 and 1 as an LLR says. Its terms must be fresh from `of_metric`, `scaled` or `flushed`.
    fn share<V: Floats>(self, mass: V, llr: V) -> [V; 2];
    /// The LLR of the masses with a 0 and with a 1.
    fn llr<V: Floats>(self, masses: [V; 2]) -> V;
    /// ln(1 + e^-|x|) in the decoder's arithmetic.
    fn correction<V: Floats>(self, llr: V) -> V;
}

/// Probabilities, in which a sum is one instruction and not a softplus.
///
/// An LLR of 80 is a ratio of 2^115, and the product of a small mass and a small share must not be subnormal, which
/// some processors are very slow on. So the reference stands near the top of an `f32`, a share is at least
/// 2^-[`SHARE_BITS`], and a mass below [`NEGLIGIBLE`] counts as none.
#[derive(Clone, Copy)]
pub(crate) struct Probabilities {
    /// The binary logarithm of the reference.
    reference_bits: f32,
}

const SHARE_BITS: f32 = 121.0;
const NEGLIGIBLE: f32 = 1.0 / 16.0;

impl Probabilities {
    /// Leaves room above the reference for every term of a frame: under three for each bit of each path.
    pub fn new(n: usize, lanes: usize) -> Self {
        Self { reference_bits: 126.0 - (n * lanes).ilog2() as f32 }
    }
}

/// e^-x times 2^`doublings`, a whole number, within a relative 8e-5 if the result is a normal number.
///
/// Unlike [`exp_neg`] it takes either sign, and it is three operations shorter.
#[inline(always)]
fn scaled_exp_neg<V: Floats>(x: V, doublings: f32) -> V {
    // Adding this rounds to an integer, which lands in the low bits.
    let rounder = V::number(12_582_912.0 + doublings);
    let rounded = x.mul_add(V::number(-LOG2_E), rounder);
    let fraction = x.mul_add(V::number(-LOG2_E), rounder.sub(rounded));
    let cubic = fraction.mul_add(V::number(0.055_171_67), V::number(0.242_611_12));
    let cubic = cubic.mul_add(fraction, V::number(0.693_261)).mul_add(fraction, V::number(0.999_928_1));
    cubic.wrapping_add(rounded.shl(23))
}

impl Masses for Probabilities {
    const NONE: f32 = 0.0;
    const ADDS_IN_ANY_ORDER: bool = true;

    #[inline(always)]
    fn gate<V: Floats>(self, mask: V) -> V {
        mask.and(V::number(1.0))
    }

    #[inline(always)]
    fn gated<V: Floats>(self, mass: V, gate: V) -> V {
        mass.mul(gate)
    }

    #[inline(always)]
    fn plus_gated<V: Floats>(self, sum: V, term: V, gate: V) -> V {
        term.mul_add(gate, sum)
    }

    #[inline(always)]
    fn of_metric<V: Floats>(self, excess: V) -> V {
        // Beyond the limit the result means nothing. Only the rounding of a huge metric makes the excess negative.
        let excess = excess.positive_part();
        let limit = V::number((self.reference_bits - NEGLIGIBLE.log2()) * LN_2);
        scaled_exp_neg(excess, self.reference_bits).and(excess.at_most(limit))
    }

    #[inline(always)]
    fn plus<V: Floats>(self, one: V, other: V) -> V {
        one.add(other)
    }

    /// The factor, and the least mass that it leaves something of.
    #[inline(always)]
    fn scaling<V: Floats>(self, metric: V) -> [V; 2] {
        let factor = exp_neg(metric, 126);
        [factor, V::number(NEGLIGIBLE).div(factor)]
    }

    #[inline(always)]
    fn scaled<V: Floats>(self, mass: V, [factor, least]: [V; 2]) -> V {
        mass.and(least.at_most(mass)).mul(factor)
    }

    #[inline(always)]
    fn flushed<V: Floats>(self, mass: V) -> V {
        mass.sub(V::number(NEGLIGIBLE)).positive_part()
    }

    #[inline(always)]
    fn share<V: Floats>(self, mass: V, llr: V) -> [V; 2] {
        let odds = scaled_exp_neg(llr.saturate(V::number(SHARE_BITS * LN_2)), 0.0);
        let zero = mass.div(odds.add(V::number(1.0)));
        [zero, zero.mul(odds)]
    }

    #[inline(always)]
    fn llr<V: Floats>(self, [zero, one]: [V; 2]) -> V {
        let least = V::number(TINY);
        ln_ratio(zero.max_unsigned(least), one.max_unsigned(least))
    }

    #[inline(always)]
    fn correction<V: Floats>(self, llr: V) -> V {
        correction(llr)
    }
}

/// Metrics with the piecewise linear softplus of this arithmetic, as hardware would hold them.
#[derive(Clone, Copy)]
pub(crate) struct Metrics(pub Math);

impl Masses for Metrics {
    const NONE: f32 = ABSENT;
    const ADDS_IN_ANY_ORDER: bool = false;

    #[inline(always)]
    fn gate<V: Floats>(self, mask: V) -> V {
        mask.not().and(V::number(ABSENT))
    }

    #[inline(always)]
    fn gated<V: Floats>(self, mass: V, gate: V) -> V {
        mass.add(gate)
    }

    #[inline(always)]
    fn plus_gated<V: Floats>(self, sum: V, term: V, gate: V) -> V {
        self.plus(sum, term.add(gate))
    }

    #[inline(always)]
    fn of_metric<V: Floats>(self, excess: V) -> V {
        excess
    }

    #[inline(always)]
    fn plus<V: Floats>(self, one: V, other: V) -> V {
        FloatMath::<V>::new(self.0).either(one, other)
    }

    #[inline(always)]
    fn scaling<V: Floats>(self, metric: V) -> [V; 2] {
        [metric; 2]
    }

    #[inline(always)]
    fn scaled<V: Floats>(self, mass: V, [metric, _]: [V; 2]) -> V {
        mass.add(metric)
    }

    #[inline(always)]
    fn flushed<V: Floats>(self, mass: V) -> V {
        mass
    }

    #[inline(always)]
    fn share<V: Floats>(self, mass: V, llr: V) -> [V; 2] {
        let larger = mass.add(self.correction(llr));
        [larger.add(llr.positive_part().sub(llr)), larger.add(llr.positive_part())]
    }

    #[inline(always)]
    fn llr<V: Floats>(self, [zero, one]: [V; 2]) -> V {
        one.sub(zero)
    }

    #[inline(always)]
    fn correction<V: Floats>(self, llr: V) -> V {
        FloatMath::<V>::new(self.0).linear_correction(llr.abs())
    }
}
