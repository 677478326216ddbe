//! The LLR of one channel use, as nodes and weights for integrating over it.
//!
//! All bounds are told in terms of the *loss* ln(1 + e^-LLR): how far the information density of a use falls short
//! of ln 2. With the all-zero word sent, the LLR is a Gaussian of mean 4 Es/N0 and twice that variance.

use polarsoft_core::logarithms::ln_sum_of;

use super::tail::q;

/// At this Es/N0 a bit is wrong with a probability below the least `f64`, so a higher one changes nothing.
const MAX_ESN0: f64 = 750.0;
/// With less energy than this in a whole frame, the bounds are within 0.1 % of guessing, and rounding would show.
const MIN_FRAME_SNR: f64 = 1e-6;

pub struct Llr {
    pub esn0: f64,
    values: Vec<f64>,
    ln_weights: Vec<f64>,
}

impl Llr {
    /// For a code of length `n`.
    pub fn new(esn0: f64, n: f64) -> Self {
        Self::with_density(esn0.clamp(MIN_FRAME_SNR / n, MAX_ESN0), 1.0)
    }

    /// The trapezoid rule, with `density` times the nodes that a smooth integrand needs.
    pub fn with_density(esn0: f64, density: f64) -> Self {
        let (mean, deviation) = (4.0 * esn0, (8.0 * esn0).sqrt());
        // A tilt moves the mass as far as the mirror image of the mean. The loss bends within a unit of 0.
        let (reach, step) = (mean + 12.0 * deviation, (deviation / 4.0).min(0.7) / density);
        let nodes = (reach / step) as i32;
        let values = Vec::from_iter((-nodes..=nodes).map(|node| f64::from(node) * step));
        let mut ln_weights = Vec::from_iter(values.iter().map(|llr| -((llr - mean) / deviation).powi(2) / 2.0));
        let ln_total = ln_sum_of(&ln_weights);
        ln_weights.iter_mut().for_each(|ln_weight| *ln_weight -= ln_total);
        Self { esn0, values, ln_weights }
    }

    /// The probability that any of `n` signs is wrong.
    pub fn uncoded_error_rate(&self, n: f64) -> f64 {
        -(n * (-q((2.0 * self.esn0).sqrt())).ln_1p()).exp_m1()
    }

    /// The distribution times e^(`tilt` loss), where the loss is that of `scale` times the LLR.
    pub fn tilted(&self, scale: f64, tilt: f64) -> Tilted<'_> {
        let loss = |llr: &f64| (-scale * llr).max(0.0) + (-scale * llr.abs()).exp().ln_1p();
        let losses = Vec::from_iter(self.values.iter().map(loss));
        let mut weights = Vec::from_iter(self.ln_weights.iter().zip(&losses).map(|(ln, loss)| ln + tilt * loss));
        let cumulant = ln_sum_of(&weights);
        weights.iter_mut().for_each(|weight| *weight = (*weight - cumulant).exp());
        Tilted { cumulant, llrs: &self.values, losses, weights }
    }
}

pub struct Tilted<'a> {
    /// ln E e^(tilt loss), which the weights were divided by.
    pub cumulant: f64,
    llrs: &'a [f64],
    pub losses: Vec<f64>,
    pub weights: Vec<f64>,
}

impl Tilted<'_> {
    /// The mean of a function of the LLR and its loss.
    pub fn expect(&self, of: impl Fn(f64, f64) -> f64) -> f64 {
        self.llrs
            .iter()
            .zip(&self.losses)
            .zip(&self.weights)
            .map(|((&llr, &loss), weight)| weight * of(llr, loss))
            .sum()
    }

    /// Of the loss.
    pub fn mean(&self) -> f64 {
        self.expect(|_, loss| loss)
    }

    /// Of the loss.
    pub fn central_moment(&self, order: i32) -> f64 {
        let mean = self.mean();
        self.expect(|_, loss| (loss - mean).powi(order))
    }
}
