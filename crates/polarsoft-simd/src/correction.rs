//! The correction c(x) = ln(1 + e^-|x|) on lanes, within 4e-5, and the exact f that is made of two of them.
//!
//! From `END` on, c counts as 0. Below it, four multiply-adds make a polynomial y of degree 10 in v = END - |x|, and
//! c is `SCALE` (y² - y(0)²). Of the chains that short, this one had the smallest minimax error. It uses no table, so
//! every processor with a fused multiply-add gives the same bits.
//!
//! The scalar twin is `Exact` in `polarsoft-core`.

use super::{Floats, Lanes, quarters, unaligned};

const END: f32 = 10.761_445;
const SCALE: f32 = 2.049_898_2e-22;
/// y(0).
const AT_END: f32 = -7.668_883_5e9;
/// The constant term that makes the chain y - y(0). It is a hair too large, so that c ends just below 0, not above.
const TO_ZERO: f32 = -17_025_100.0;

/// ln(1 + e^-|x|).
#[inline(always)]
pub fn correction<V: Floats>(x: V) -> V {
    plus_unscaled(V::zero(), x).positive_part().mul(V::number(SCALE))
}

/// `term` + ln(1 + e^-(x + `offset`)), where neither x nor `offset` is negative.
#[inline(always)]
pub fn plus_correction_of_sum<V: Floats>(term: V, x: V, offset: f32) -> V {
    let rise = chain(V::number(END - offset).sub(x).positive_part(), TO_ZERO);
    rise.mul(rise.add(V::number(2.0 * AT_END))).positive_part().mul_add(V::number(SCALE), term)
}

/// `sum` + ln(1 + e^-|x|) for each x.
///
/// The terms go by turns into four sums. A narrow vector can then take four positions at a time, and still round
/// as a wide one does.
#[inline(always)]
pub fn plus_corrections<V: Floats>(sum: V, llrs: &[V]) -> V {
    let (fours, rest) = llrs.as_chunks::<4>();
    let mut unscaled = V::zero();
    if const { V::Bulk::COUNT == 4 * V::COUNT } {
        let mut bulk = V::Bulk::zero();
        for llrs in unaligned::<V::Bulk, _>(fours.as_flattened()) {
            bulk = plus_unscaled(bulk, llrs.0);
        }
        let sums: [V; 4] = quarters(bulk);
        unscaled = sums[0].add(sums[2]).add(sums[1].add(sums[3]));
    } else {
        // Two sums at a time leave registers for the constants.
        for first in 0..2 {
            let mut sums = [V::zero(); 2];
            for llrs in fours {
                sums = [plus_unscaled(sums[0], llrs[first]), plus_unscaled(sums[1], llrs[first + 2])];
            }
            unscaled = unscaled.add(sums[0].add(sums[1]));
        }
    }
    for &llr in rest {
        unscaled = plus_unscaled(unscaled, llr);
    }
    unscaled.positive_part().mul_add(V::number(SCALE), sum)
}

/// `sum` + y² - y(0)², taken as a product so that large LLRs add nothing however many they are.
#[inline(always)]
fn plus_unscaled<V: Floats>(sum: V, x: V) -> V {
    let rise = chain(V::number(END).sub(x.abs_up_to(V::number(END))), TO_ZERO);
    rise.mul_add(rise.add(V::number(2.0 * AT_END)), sum)
}

/// The magnitude of the exact f, for magnitudes `least` <= `most`. It is 0 only if `least` is.
///
/// That is `least`, plus the correction of their sum, less that of their gap. For small values it is only
/// `least * most / 2`, which the rounding of two terms near ln 2 would drown. So the gap's term is made 3e-6 too
/// large, which puts the noise below zero, and a floor takes over: [`Floats::shrink`] of `least`. The floor is never
/// more than 2e-5 above the true value, keeps small values in their order, and cannot underflow.
#[inline(always)]
pub fn exact_f<V: Floats>(least: V, most: V) -> V {
    let room = V::number(END).sub(most);
    let of_sum = chain(room.sub(least).max(V::zero()), TO_ZERO + AT_END);
    let of_gap = chain(room.add(least).max(V::zero()), TO_ZERO + AT_END - 1.2e5);
    of_gap.mul_sub_from(of_gap, of_sum.mul(of_sum)).mul_add(V::number(SCALE), least).max(least.shrink())
}

/// y(v), with `constant` for its last term.
#[inline(always)]
fn chain<V: Floats>(v: V, constant: f32) -> V {
    let square = v.mul_add(v, V::number(-1.271_059_6));
    let fourth = square.mul_add(square, V::number(-23_010.83));
    let eighth = fourth.mul_add(fourth, V::number(-5.428_187e8));
    eighth.mul_add(square, V::number(constant))
}
