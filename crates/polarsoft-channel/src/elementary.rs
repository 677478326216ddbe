//! Elementary functions to about 2e-7, as plain arithmetic without branches, so that loops over them vectorise.
//!
//! `polarsoft_core::simd` has an exp and a ln too, but those round as each instruction set does, and change when a
//! decoder gains by it. These may do neither. A seed must give the same noise and the same LLRs on every processor
//! and in every release, or a saved run would not resume to the counts of an unbroken one. So nothing here fuses a
//! multiplication with an addition, and no coefficient changes.

use std::f32::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E};

pub const MANTISSA_BITS: u32 = f32::MANTISSA_DIGITS - 1;

/// The series of 2 artanh(x) / x, sin(x) / x and cos(x), in powers of x².
pub const LN_SERIES: [f32; 4] = [2.0, 2.0 / 3.0, 2.0 / 5.0, 2.0 / 7.0];
pub const SIN_SERIES: [f32; 4] = [1.0, -1.0 / 6.0, 1.0 / 120.0, -1.0 / 5040.0];
pub const COS_SERIES: [f32; 5] = [1.0, -1.0 / 2.0, 1.0 / 24.0, -1.0 / 720.0, 1.0 / 40320.0];

/// One instruction, unlike [`f32::max`]. A NaN in `a` gives `b`.
#[inline(always)]
pub fn max(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

/// The logarithm of a positive normal number.
#[inline(always)]
pub fn ln(x: f32) -> f32 {
    // x = 2^exponent m with m within a factor √2 of 1, and ln m = 2 artanh s.
    let exponent = x.to_bits().wrapping_sub(FRAC_1_SQRT_2.to_bits()) as i32 >> MANTISSA_BITS;
    let m = f32::from_bits(x.to_bits().wrapping_sub((exponent as u32) << MANTISSA_BITS));
    let s = (m - 1.0) / (m + 1.0);
    exponent as f32 * LN_2 + s * polynomial(s * s, LN_SERIES)
}

/// e^x for x ≤ 0. It stops at e^-60, so that products of results stay clear of slow subnormal numbers.
#[inline(always)]
pub fn exp(x: f32) -> f32 {
    // Adding this leaves the nearest integer in the low bits of the mantissa.
    const ROUNDER: f32 = (3u32 << (MANTISSA_BITS - 1)) as f32;
    let x = max(x, -60.0);
    let rounded = x * LOG2_E + ROUNDER;
    let rest = x - (rounded - ROUNDER) * LN_2;
    let power = polynomial(rest, [1.0, 1.0, 1.0 / 2.0, 1.0 / 6.0, 1.0 / 24.0, 1.0 / 120.0, 1.0 / 720.0]);
    f32::from_bits(power.to_bits().wrapping_add(rounded.to_bits() << MANTISSA_BITS))
}

/// ln(e^a + e^b).
#[inline(always)]
pub fn log_sum(a: f32, b: f32) -> f32 {
    max(a, b) + ln(1.0 + exp(-(a - b).abs()))
}

/// The sine and cosine of an angle within ±π/4.
#[inline(always)]
pub fn sin_cos(x: f32) -> (f32, f32) {
    (x * polynomial(x * x, SIN_SERIES), polynomial(x * x, COS_SERIES))
}

#[inline(always)]
fn polynomial<const N: usize>(x: f32, coefficients: [f32; N]) -> f32 {
    let mut sum = coefficients[N - 1];
    for power in (0..N - 1).rev() {
        sum = sum * x + coefficients[power];
    }
    sum
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;

    #[test]
    fn agree_with_the_standard_library() {
        for step in 0..=10_000 {
            let t = step as f32 / 10_000.0;
            let x = (-30.0 * t).exp() * 4.0;
            assert_relative_eq!(ln(x), x.ln(), max_relative = 4e-7);
            assert_relative_eq!(exp(-60.0 * t), (-60.0 * t).exp(), max_relative = 3e-7 + 4e-6 * t);
            let angle = (t - 0.5) * std::f32::consts::FRAC_PI_2;
            assert_relative_eq!(sin_cos(angle).0, angle.sin(), epsilon = 5e-7);
            assert_relative_eq!(sin_cos(angle).1, angle.cos(), epsilon = 5e-7);
        }
    }
}
