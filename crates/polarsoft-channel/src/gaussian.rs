//! Box and Muller's method: two independent Gaussians from 64 random bits.
//!
//! [`box_muller`] defines the values, and [`on_lanes`] gives the very same bits a vector at a time.

use std::f32::consts::{FRAC_1_SQRT_2, FRAC_PI_4, LN_2};

use polarsoft_core::Simd;
use polarsoft_core::simd::{Floats, Lanes, VectorKernel, Within, outlined, with_vectors, words_mut};

use crate::elementary::{COS_SERIES, LN_SERIES, MANTISSA_BITS, SIN_SERIES, ln, max, sin_cos};

/// Replaces each pair, whose bits are random, by two Gaussians of mean 0 and variance 1.
pub fn from_random_bits(pairs: &mut [[f32; 2]]) {
    if with_vectors(Simd::Auto, Kernel(pairs.as_flattened_mut())).is_none() {
        // This build has no kernels.
        for pair in bytemuck::cast_slice_mut::<_, [u32; 2]>(pairs) {
            *pair = box_muller(*pair).map(f32::to_bits);
        }
    }
}

/// -ln u, where u is uniform on 31 bits of `coarse` followed by 9 bits of `fine`.
#[inline(always)]
pub fn exponential(coarse: u32, fine: u32) -> f32 {
    let steps = (coarse >> 1) as i32 as f32 + ((fine & 511) as i32 as f32 + 0.5) / 512.0;
    max(-ln(steps / (1u32 << 31) as f32), 0.0)
}

/// 40 bits give the radius, 22 an angle in a quarter circle, and 2 the quarter.
#[inline(always)]
pub fn box_muller([low, high]: [u32; 2]) -> [f32; 2] {
    let radius = (2.0 * exponential(low, high)).sqrt();
    let signed_radius = f32::from_bits(radius.to_bits() | low << 31);
    let (sin, cos) = sin_cos(((high as i32 >> 10) as f32 + 0.5) * (FRAC_PI_4 / (1 << 21) as f32));
    let (x, y) = if high & 512 == 0 { (cos, sin) } else { (sin, cos) };
    [signed_radius * x, signed_radius * y]
}

struct Kernel<'a>(&'a mut [f32]);

impl VectorKernel for Kernel<'_> {
    type Output = ();

    fn run<F: Floats, S: Lanes>(self) {
        let step = 2 * F::Bulk::COUNT;
        let (whole, rest) = self.0.split_at_mut(self.0.len() / step * step);
        whole_vectors::<F::Bulk>(whole);
        if !rest.is_empty() {
            let mut padded = [0.0; 64];
            padded[..rest.len()].copy_from_slice(rest);
            whole_vectors::<F::Bulk>(&mut padded[..step]);
            rest.copy_from_slice(&padded[..rest.len()]);
        }
    }
}

#[inline(never)]
fn whole_vectors<V: Floats>(values: &mut [f32]) {
    outlined!(V, {
        for values in values.chunks_exact_mut(2 * V::COUNT) {
            let (first, second) = values.split_at_mut(V::COUNT);
            let [x, y] = zip(on_lanes(unzip([V::load(first), V::load(second)])));
            x.store(first);
            y.store(second);
        }
    });
}

/// In every four lanes, `a0 a1 a2 a3` and `b0 b1 b2 b3` become `a0 a2 b0 b2` and `a1 a3 b1 b3`.
#[inline(always)]
fn unzip<V: Lanes>([a, b]: [V; 2]) -> [V; 2] {
    let (is_b, even) = (V::indices().bit(1), V::indices().shl(1));
    [pick(is_b, a, b, even), pick(is_b, a, b, even.or(V::splat(1)))]
}

/// The inverse of [`unzip`].
#[inline(always)]
fn zip<V: Lanes>([a, b]: [V; 2]) -> [V; 2] {
    let (is_b, early) = (V::indices().bit(0), V::indices().shr(1).and(V::splat(1)));
    [pick(is_b, a, b, early), pick(is_b, a, b, early.or(V::splat(2)))]
}

#[inline(always)]
fn pick<V: Lanes>(is_b: V, a: V, b: V, index: V) -> V {
    is_b.select(b.permute::<Within<4>>(index), a.permute::<Within<4>>(index))
}

/// [`box_muller`] in fewer steps. A factor that is a power of two changes no rounding, so each moves into a constant.
#[inline(always)]
fn on_lanes<V: Floats>([low, high]: [V; 2]) -> [V; 2] {
    const MANTISSA: u32 = (1 << MANTISSA_BITS) - 1;
    // The last place of this number is worth 1/512.
    const FINE_BASE: f32 = 16384.0;
    let (one, root_half) = (V::number(1.0), FRAC_1_SQRT_2.to_bits());

    let fine = high.and(V::splat(511)).or(V::number(FINE_BASE)).sub(V::number(FINE_BASE - 0.5 / 512.0));
    let steps = low.shr(1).convert().add(fine);
    // As in `ln`, u = steps / 2^31 = 2^exponent m.
    let fields = steps.wrapping_sub(V::splat(root_half + (31 << MANTISSA_BITS)));
    let (exponent, m) =
        (fields.and(V::splat(!MANTISSA)), fields.and(V::splat(MANTISSA)).wrapping_add(V::splat(root_half)));
    let s = one.sub(m).div(one.add(m));
    let of_exponent = exponent.convert().mul(V::number(-2.0 * LN_2 / (1 << MANTISSA_BITS) as f32));
    let mut radius = [of_exponent.add(s.mul(polynomial(s.mul(s), LN_SERIES, 2.0)))];
    for lane in words_mut(&mut radius) {
        *lane = f32::from_bits(*lane).sqrt().to_bits();
    }
    let signed_radius = radius[0].or(low.shl(31));

    let angle = high.and(V::splat(!511)).or(V::splat(512)).convert().mul(V::number(FRAC_PI_4 / (1u32 << 31) as f32));
    let square = angle.mul(angle);
    let (sin, cos) = (angle.mul(polynomial(square, SIN_SERIES, 1.0)), polynomial(square, COS_SERIES, 1.0));
    let is_mirrored = high.bit(9);
    [signed_radius.mul(is_mirrored.select(sin, cos)), signed_radius.mul(is_mirrored.select(cos, sin))]
}

/// Horner's rule without fused operations, on `factor` times the coefficients.
#[inline(always)]
fn polynomial<V: Floats, const N: usize>(x: V, coefficients: [f32; N], factor: f32) -> V {
    let mut sum = V::number(factor * coefficients[N - 1]);
    for power in (0..N - 1).rev() {
        sum = sum.mul(x).add(V::number(factor * coefficients[power]));
    }
    sum
}

#[cfg(test)]
mod tests {
    use rand_chacha::ChaCha8Rng;
    use rand_chacha::rand_core::{Rng, SeedableRng};

    use super::*;

    #[test]
    fn the_extreme_draws_give_the_extreme_radii() {
        let radius = |draw| box_muller(draw).iter().map(|x| x * x).sum::<f32>().sqrt();
        assert!((radius([0; 2]) - (2.0 * 41.0 * 2f32.ln()).sqrt()).abs() < 1e-5);
        assert_eq!(radius([u32::MAX; 2]), 0.0);
    }

    #[test]
    fn every_instruction_set_gives_the_bits_of_the_definition() {
        let mut random = ChaCha8Rng::seed_from_u64(1);
        // The shifts reach every exponent, and both ends of the radius and of the angle.
        let ends = [0, u32::MAX, 1 << 31, u32::MAX >> 1];
        let mut word =
            || ends[random.next_u32() as usize % 4] ^ random.next_u32().unbounded_shr(random.next_u32() % 33);
        for len in (0..70).chain([200_000]) {
            let draws = Vec::from_iter((0..len).map(|_| [word(), word()]));
            let expected = Vec::from_iter(draws.iter().map(|&draw| box_muller(draw).map(f32::to_bits)));
            for level in Simd::available() {
                let mut pairs = draws.clone();
                let ran = with_vectors(level, Kernel(bytemuck::cast_slice_mut(&mut pairs))).is_some();
                assert!(!ran || pairs == expected, "{level}, {len} pairs");
            }
        }
    }
}
