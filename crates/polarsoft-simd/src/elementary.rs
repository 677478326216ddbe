//! The exponential and the logarithm on `f32` lanes.
//!
//! Both split a number into a power of two, which is a sum or a difference of exponent fields, and a rest near 1,
//! which a short polynomial serves. Their scalar twins are `f64::exp` and `f64::ln`.

use std::f32::consts::{LN_2, LOG2_E};

use super::Floats;

/// Adding this rounds a small `f32` to an integer, which lands in the low bits.
pub const ROUNDER: f32 = 12_582_912.0;

/// A polynomial by Horner's rule, highest power first.
#[inline(always)]
fn polynomial<V: Floats, const TERMS: usize>(x: V, coefficients: [f32; TERMS]) -> V {
    let mut sum = V::number(coefficients[0]);
    for &coefficient in &coefficients[1..] {
        sum = sum.mul_add(x, V::number(coefficient));
    }
    sum
}

/// e^-x within a relative 1e-5 for x >= 0, but at least 2^-`max_halvings`; a limit of 127 gives 0.
///
/// The floor keeps products clear of subnormal numbers, which some processors are very slow on.
#[inline(always)]
pub fn exp_neg<V: Floats>(x: V, max_halvings: u8) -> V {
    debug_assert!(max_halvings <= 127, "the exponent field would borrow from the sign");
    // As bits, a negative x is above the limit too, so lanes that hold rubbish stay finite.
    let halvings = x.mul(V::number(LOG2_E)).min_unsigned(V::number(max_halvings.into()));
    let rounded = V::number(ROUNDER).sub(halvings);
    let fraction = V::number(ROUNDER).sub(rounded).sub(halvings);
    // 2^fraction for |fraction| <= 1/2; the whole halvings then go straight into its exponent field.
    polynomial(fraction, [9.582_887e-3, 5.590_651e-2, 0.240_240_99, 0.693_124_2, 1.0]).wrapping_add(rounded.shl(23))
}

/// ln(a / b) within 2e-5 for positive normal numbers, even where the quotient would overflow.
#[inline(always)]
pub fn ln_ratio<V: Floats>(a: V, b: V) -> V {
    // The difference of the bits, rounded at the exponent, is the power of two that brings b nearest to a.
    let exponent = a.wrapping_sub(b).wrapping_add(V::splat(1 << 22)).and(V::splat(u32::MAX << 23));
    let b = b.wrapping_add(exponent);
    // What is left is 2 atanh z, with |z| <= 1/5.
    let z = a.sub(b).div(a.add(b));
    let per_unit = V::number(LN_2 / (1 << 23) as f32);
    exponent.convert().mul_add(per_unit, z.mul(polynomial(z.mul(z), [0.4, 2.0 / 3.0, 2.0])))
}
