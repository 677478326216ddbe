//! Eq. (24), in probabilities: at most one exponential and one logarithm per bit.
//!
//! The masses of the listed words and of the unlisted ones are weighed once for a frame. For a bit, the decision's
//! side then has the words that agree with it and the other side the rest, and each gets a share of the unlisted mass,
//! in the ratio e^|LLR| : 1. Where a whole vector of positions is undisputed, that comes down to one correction.
//! The scalar twin is `scalar::app`.

use polarsoft_core::simd::{Floats, ListSize, correction, exp_neg, ln_ratio, outlined, plus_correction_of_sum};
use polarsoft_core::{FrameMut, MAX_OUTPUT_LLR};
use polarsoft_list::across;
use polarsoft_list::simd::Ranked;

use super::positions::{Counted, opposed};
use crate::mass::{NOTHING, TINY};

/// 2^120, the weight of the largest mass, so that an `f32` holds the product of two small factors.
const SCALE: f32 = f32::from_bits((127 + 120) << 23);

/// The masses of a frame, `T` being a vector of frames or one frame's value.
#[derive(Clone, Copy)]
pub(super) struct Masses<T> {
    listed: T,
    unlisted: T,
    /// ln(total / unlisted) and ln(total / listed).
    ln_over_unlisted: T,
    ln_over_listed: T,
    pub error_probability: T,
}

impl<V: Floats> Masses<V> {
    /// Weighs the `counted` words against the `unlisted` metric. Also returns each word's weight.
    #[inline(always)]
    pub fn weigh(list: impl ListSize, ranked: &Ranked<V>, counted: V, unlisted: V) -> (Self, V) {
        let metric = counted.select(ranked.metric, V::number(NOTHING));
        let likeliest = across!(list, metric, |a, b| a.min_unsigned(b)).min(unlisted);
        let weights = exp_neg(metric.sub(likeliest), 127).mul(V::number(SCALE));
        let unlisted = exp_neg(unlisted.sub(likeliest), 127).mul(V::number(SCALE));

        let decision = across!(list, V::slots(list).or(counted.not()), |a, b| a.min_unsigned(b));
        let rivals = across!(list, weights.and(V::slots(list).equal(decision).not()), |a, b| a.add(b));
        let listed = rivals.add(weights.follow(decision, list));
        let total = listed.add(unlisted);
        let masses = Self {
            listed,
            unlisted,
            ln_over_unlisted: ln_ratio(total, unlisted.max_unsigned(V::number(TINY))),
            ln_over_listed: ln_ratio(total, listed.max_unsigned(V::number(TINY))).abs(),
            error_probability: rivals.add(unlisted).div(total).min_unsigned(V::number(1.0)),
        };
        (masses, weights)
    }

    #[inline(always)]
    pub fn lane(&self, lane: usize) -> Masses<f32> {
        let of = |vector: &V| f32::from_bits(vector.lane(lane));
        Masses {
            listed: of(&self.listed),
            unlisted: of(&self.unlisted),
            ln_over_unlisted: of(&self.ln_over_unlisted),
            ln_over_listed: of(&self.ln_over_listed),
            error_probability: of(&self.error_probability),
        }
    }
}

/// Writes the APP and extrinsic LLRs of one frame.
#[inline(always)]
pub(super) fn write<V: Floats>(
    counted: &mut Counted,
    masses: Masses<f32>,
    list_agreement: bool,
    llr: &[f32],
    out: &mut FrameMut<'_>,
) {
    outlined!(
        V,
        counted.for_each_run::<V>(
            llr,
            out,
            #[inline(always)]
            move |votes, llr, app, extrinsic| {
                let (channel, limit) = (V::load(llr), V::number(MAX_OUTPUT_LLR));
                let magnitude = channel.abs();
                let for_decision = if votes.disputed == 0 && list_agreement {
                    // The general case below, where only the smaller part of the unlisted mass opposes the decision.
                    let lean = magnitude.add(V::number(masses.ln_over_unlisted));
                    plus_correction_of_sum(lean, magnitude, masses.ln_over_listed).min(limit)
                } else if votes.disputed == 0 {
                    // The same where the channel may put the larger part against it.
                    let lean = channel.flip(V::mask_of(votes.decision));
                    let remainder = correction(lean.add(V::number(masses.ln_over_listed)));
                    let lean = lean.max(V::number(-masses.ln_over_listed));
                    lean.add(V::number(masses.ln_over_unlisted)).add(remainder).saturate(limit)
                } else {
                    let mut against = V::zero();
                    for (differs, weight) in votes.rivals() {
                        against = against.add(V::mask_of(differs).and(V::splat(weight)));
                    }
                    // The unlisted mass divides as 1 : odds, so the listed masses are scaled by the sum of the two.
                    let (odds, larger) = (exp_neg(magnitude, 120), V::number(masses.unlisted));
                    let (whole, smaller) = (odds.add(V::number(1.0)), larger.mul(odds));
                    let opposed = opposed(channel, &votes, list_agreement);
                    let with = V::number(masses.listed).sub(against).mul_add(whole, opposed.select(smaller, larger));
                    let against = against.mul_add(whole, opposed.select(larger, smaller));
                    ln_ratio(with.max_unsigned(V::number(TINY)), against.max_unsigned(V::number(TINY))).saturate(limit)
                };
                let llr = for_decision.flip(V::mask_of(votes.decision));
                llr.store(app);
                llr.sub(channel.saturate(limit)).store(extrinsic);
            }
        )
    );
}
