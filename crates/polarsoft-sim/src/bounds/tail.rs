//! Tails of distributions, in logarithms where they would underflow.

use std::f64::consts::{SQRT_2, TAU};

/// The probability that a standard Gaussian exceeds `x`.
pub fn q(x: f64) -> f64 {
    libm::erfc(x / SQRT_2) / 2.0
}

pub fn ln_q(x: f64) -> f64 {
    if x < 30.0 { q(x).ln() } else { ln_scaled_q(x) - x * x / 2.0 }
}

/// ln(Q(x) e^(x²/2)), by its asymptotic series where Q is about to underflow.
pub fn ln_scaled_q(x: f64) -> f64 {
    if x < 30.0 { q(x).ln() + x * x / 2.0 } else { ((1.0 - x.powi(-2) + 3.0 * x.powi(-4)) / (x * TAU.sqrt())).ln() }
}

/// Where `is_past` turns true between `low` and `high`, or the end nearest to that.
pub fn bisect(mut low: f64, mut high: f64, steps: u32, is_past: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..steps {
        let middle = (low + high) / 2.0;
        *(if is_past(middle) { &mut high } else { &mut low }) = middle;
    }
    (low + high) / 2.0
}
