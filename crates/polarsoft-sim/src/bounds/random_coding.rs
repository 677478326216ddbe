//! The random-coding union bound E min(1, X), where X is 2^K - 1 times the probability, given the channel's output,
//! that a random word is at least as likely as the one sent.
//!
//! It is a saddlepoint approximation in two steps. The first gives the moments E X^ρ for ρ from 0 to 1, with
//! Gallager's exponent. The second takes ln X as Gaussian under the tilt X^ρ that centres it on 0. Counting the tie
//! with the word sent, and pinning the first moment to its exact value, are our own additions; they keep it accurate
//! for short codes and at a high SNR.

use std::f64::consts::LN_2;

use libm::lgamma;

use polarsoft_core::logarithms::ln_sum_of;

use super::llr::Llr;
use super::tail::{bisect, ln_q, ln_scaled_q};

pub fn union_bound(n: f64, k: f64, llr: &Llr) -> f64 {
    const STEP: f64 = 1e-3;
    // The other codewords, as a share of all 2^N words.
    let ln_share = (k - n) * LN_2 + (-(-k).exp2()).ln_1p();
    if k == n {
        // Any wrong sign makes a second word at least as likely, and X at least 1.
        return ln_share.exp() - ln_share.exp_m1() * llr.uncoded_error_rate(n);
    }
    let ln_mean = ln_share + ln_rivals(n, llr.esn0);
    let approximate = |rho: f64| rho * ln_share + ln_moment_of_rivals(n, llr, rho);
    let shortfall = ln_mean - approximate(1.0);
    let ln_moment = |rho: f64| approximate(rho) + rho * shortfall;

    let rho = bisect(0.0, 1.0, 20, |rho| ln_moment(rho + STEP) > ln_moment(rho - STEP));
    let [before, here, after] = [rho - STEP, rho, rho + STEP].map(ln_moment);
    let mean = (after - before) / (2.0 * STEP);
    let variance = ((after + before - 2.0 * here) / (STEP * STEP)).max(1e-9);
    // ln E[e^(-rate Z); Z > 0] for a Gaussian Z of that variance.
    let side =
        |rate: f64, mean: f64| rate * (rate * variance / 2.0 - mean) + ln_q((rate * variance - mean) / variance.sqrt());
    // X is never below the share, as the word sent is its own rival.
    (here + ln_sum_of(&[side(rho, mean), side(1.0 - rho, -mean)])).min(ln_mean).clamp(ln_share, 0.0).exp()
}

/// ln E R^ρ, where R is the number of words that are at least as likely as the one sent.
///
/// Chernoff's bound on R is the exponential of the summed losses, best at the scale 1 / (1 + ρ).
fn ln_moment_of_rivals(n: f64, llr: &Llr, rho: f64) -> f64 {
    let scale = 1.0 / (1.0 + rho);
    let tilted = llr.tilted(scale, rho);
    // A rival drawn under that tilt agrees with the word sent in a bit with the probability e^-loss.
    let spread = tilted.expect(|llr, loss| llr * llr * (-loss).exp() * -(-loss).exp_m1());
    let tie = tilted.expect(|_, loss| (-loss).exp()).powf(n);
    let share_of_chernoff = ln_scaled_q(scale * (n * spread).sqrt()).exp() + tie / 2.0;
    // The last term is for the best scale's varying from one output to the next.
    n * tilted.cumulant + rho * share_of_chernoff.ln() + scale.ln() / 2.0
}

/// ln E R exactly: the word itself, and Q(√(2 d Es/N0)) for each word at distance d.
fn ln_rivals(n: f64, esn0: f64) -> f64 {
    let term = |d: f64| lgamma(n + 1.0) - lgamma(d + 1.0) - lgamma(n - d + 1.0) + ln_q((2.0 * d * esn0).sqrt());
    // The terms have one peak, narrower than that of the binomial coefficients alone.
    let peak = (n / (1.0 + esn0.exp())).round();
    let reach = 10.0 * peak.sqrt() + 30.0;
    let distances = (peak - reach).max(1.0) as u32..=(peak + reach).min(n) as u32;
    ln_sum_of(&Vec::from_iter(distances.map(|d| term(d.into())).chain([0.0])))
}
