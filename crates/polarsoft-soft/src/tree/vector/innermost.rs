//! The innermost part of a node, whose 2, 4 or 8 words repeat one of the [`blocks`] of bits.

use polarsoft_core::simd::Floats;

use super::kernel;
use super::masses::Masses;
use super::pairs::ByBit;
use crate::tree::parts::blocks;

/// Fills `metrics` with those of the words, for the paths that come with these `llrs` and the metrics `entered`.
#[inline(never)]
pub(crate) fn metrics<V: Floats>(m: impl Masses, info_len: usize, llrs: &[V], entered: &V, metrics: &mut [V; 8]) {
    kernel!(V, {
        // What the hard decisions cost, and beyond that a 0 and a 1 at each bit of the block.
        let (period, mut hard, mut costs) = (info_len.next_power_of_two(), *entered, [[V::zero(); 2]; 4]);
        for (j, costs) in costs[..period].iter_mut().enumerate() {
            let [mut zeros, mut ones] = *costs;
            for llrs in llrs.chunks_exact(period) {
                let llr = llrs[j];
                hard = hard.add(m.correction(llr));
                (zeros, ones) = (zeros.add(llr.positive_part().sub(llr)), ones.add(llr.positive_part()));
            }
            *costs = [zeros, ones];
        }
        match info_len {
            1 => add_costs::<V, 1>(hard, &costs, metrics),
            2 => add_costs::<V, 2>(hard, &costs, metrics),
            _ => add_costs::<V, 3>(hard, &costs, metrics),
        }
    });
}

#[inline(always)]
fn add_costs<V: Floats, const INFO_LEN: usize>(hard: V, costs: &[ByBit<V>; 4], metrics: &mut [V; 8]) {
    for (metric, &block) in metrics.iter_mut().zip(blocks(INFO_LEN)) {
        *metric = hard;
        for (j, cost) in costs[..INFO_LEN.next_power_of_two()].iter().enumerate() {
            *metric = metric.add(cost[(block >> j & 1) as usize]);
        }
    }
}

/// Fills `lost` with the sums over the words that have these `metrics`, which it overwrites.
#[inline(never)]
pub(crate) fn masses<V: Floats>(
    m: impl Masses,
    info_len: usize,
    metrics: &mut [V; 8],
    reference: &V,
    lost: &mut [ByBit<V>],
) {
    kernel!(V, {
        let reference = *reference;
        for metric in &mut metrics[..1 << info_len] {
            *metric = m.of_metric(metric.sub(reference));
        }
        match info_len {
            1 => sum_by_bit::<V, _, 1, 1>(m, metrics, lost),
            2 => sum_by_bit::<V, _, 2, 2>(m, metrics, lost),
            _ => sum_by_bit::<V, _, 3, 4>(m, metrics, lost),
        }
    });
}

#[inline(always)]
fn sum_by_bit<V: Floats, M: Masses, const INFO_LEN: usize, const PERIOD: usize>(
    m: M,
    masses: &[V; 8],
    lost: &mut [ByBit<V>],
) {
    for j in 0..PERIOD {
        let mut sums = [V::number(M::NONE); 2];
        for (&mass, &block) in masses.iter().zip(blocks(INFO_LEN)) {
            let sum = &mut sums[(block >> j & 1) as usize];
            *sum = m.plus(*sum, mass);
        }
        for repeat in lost.as_chunks_mut::<PERIOD>().0 {
            repeat[j] = sums;
        }
    }
}
