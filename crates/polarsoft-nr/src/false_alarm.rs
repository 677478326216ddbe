//! The probability that a frame holds no codeword of the code at all.
//!
//! Up to three cases are equally likely beforehand: a codeword, a DCI for some other RNTI, and random bits. The
//! likelihood of a case is the mean of P(word | LLRs) over its words, which for E random bits is just 2^-E. The list
//! gives the masses relative to one word, and that word's own comes from the LLRs, whatever the decoder's arithmetic.

use std::f64::consts::LN_2;

use polarsoft_core::MAX_INPUT_LLR;
use polarsoft_core::simd::vectorized;

use crate::lanes::{LANES, Lanes, abs, add, exp_neg, min, mul, zip};
use crate::output::flipped;

/// The logarithm of a mass of zero. Unlike -∞, two of them can be subtracted.
pub(crate) const LN_NOTHING: f64 = -1e300;

/// The probability that has these odds, as a logarithm.
pub(crate) fn probability(ln_odds: f64) -> f32 {
    (1.0 / (1.0 + (-ln_odds).exp())) as f32
}

/// The likelihood of random bits over that of a code of `message_len` bits whose whole mass is that of `word`, as a
/// logarithm.
pub(crate) fn ln_odds_of_random_bits(llr: &[f32], word: &[u8], message_len: usize) -> f64 {
    (message_len as f64 - llr.len() as f64) * LN_2 - ln_probability(llr, word)
}

/// ln P(word | LLRs): each bit loses ln(1 + e^-|LLR|), and |LLR| more if its sign is wrong.
fn ln_probability(llr: &[f32], word: &[u8]) -> f64 {
    // A lane multiplies factors of at most 2, so it holds a hundred of them, and an `f64` the product of eight lanes.
    const RUN: usize = 100 * LANES;
    let of_run = |(llr, word): (&[f32], &[u8])| {
        let (product, against) = vectorized(
            #[inline(always)]
            || losses(llr, word),
        );
        let ln_product = |lanes: &[f32]| lanes.iter().map(|&factor| f64::from(factor)).product::<f64>().ln();
        f64::from(against.iter().sum::<f32>()) - product.chunks(8).map(ln_product).sum::<f64>()
    };
    llr.chunks(RUN).zip(word.chunks(RUN)).map(of_run).sum()
}

/// In each lane, the product of 1 + e^-|LLR|, and the negative sum of the magnitudes that speak against `word`.
#[inline(always)]
fn losses(llr: &[f32], word: &[u8]) -> (Lanes, Lanes) {
    let ((llrs, last_llrs), (words, last_bits)) = (llr.as_chunks::<LANES>(), word.as_chunks::<LANES>());
    // A known bit loses nothing.
    let mut last = ([f32::INFINITY; LANES], [0; LANES]);
    last.0[..last_llrs.len()].copy_from_slice(last_llrs);
    last.1[..last_bits.len()].copy_from_slice(last_bits);
    let mut sums = ([1.0; LANES], [0.0; LANES]);
    for (llr, bits) in llrs.iter().zip(words) {
        sums = with_losses_of(llr, bits, sums);
    }
    with_losses_of(&last.0, &last.1, sums)
}

#[inline(always)]
fn with_losses_of(llr: &Lanes, bits: &[u8; LANES], (product, against): (Lanes, Lanes)) -> (Lanes, Lanes) {
    let mut backing = *llr;
    for lane in 0..LANES {
        backing[lane] = flipped(llr[lane], bits[lane]);
    }
    let factor = add(exp_neg(min(abs(backing), [40.0; LANES])), [1.0; LANES]);
    let loss = zip(min(backing, [0.0; LANES]), [-MAX_INPUT_LLR; LANES], |a, b| if a > b { a } else { b });
    (mul(product, factor), add(against, loss))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_probability_of_a_word_is_the_product_over_its_bits() {
        for (len, scale) in [(1, 1.0), (21, 100.0), (864, 3.0), (8192, 0.01)] {
            let llr = Vec::from_iter((0..len).map(|at| scale * (at as f32 + 1.0).powi(2).sin()));
            let word = Vec::from_iter((0..len).map(|at| u8::from(at % 3 == 0)));
            let of_bit = |(&llr, &bit): (&f32, &u8)| -f64::from(-flipped(llr, bit)).exp().ln_1p();
            let expected: f64 = llr.iter().zip(&word).map(of_bit).sum();
            assert!((ln_probability(&llr, &word) - expected).abs() < 1e-5 * len as f64, "{len}");
        }
    }
}
