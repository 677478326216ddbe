//! From the masses at the root to one frame's APP and extrinsic LLRs. The scalar twin is `Marginals::write_split`.

use std::mem;

use polarsoft_core::simd::{ABSENT, Floats, MAX_LANES, outlined, words_mut, zeros};
use polarsoft_core::{FrameMut, MAX_INPUT_LLR, MAX_OUTPUT_LLR};

use super::masses::Masses;
use super::pairs::ByBit;
use crate::tree::parts::MAX_SPLIT;

/// Copies one `lane` of the masses at each position `from`, `to` vectors with positions in the lanes.
#[inline(never)]
pub(crate) fn copy_lane<V: Floats, W: Floats>(from: &[ByBit<V>], lane: usize, to: &mut [ByBit<W>]) {
    for (to, from) in to.iter_mut().zip(from.chunks(W::COUNT)) {
        let (zeros, ones) = words_mut(to).split_at_mut(W::COUNT);
        for ((zero, one), masses) in zeros.iter_mut().zip(ones).zip(from) {
            (*zero, *one) = (masses[0].lane(lane % V::COUNT), masses[1].lane(lane % V::COUNT));
        }
    }
}

/// One frame's unlisted mass with positions in the lanes.
pub(crate) struct Split<V> {
    /// The metrics of the shares that go by the tree and by the channel.
    blend: [f32; 2],
    /// The root's masses.
    pub masses: Vec<ByBit<V>>,
    llrs: Vec<f32>,
}

impl<V: Floats> Split<V> {
    #[inline(never)]
    pub fn new(n: usize, blend: f64) -> Self {
        Self {
            blend: [1.0 - blend, blend].map(|share| (share.recip().ln() as f32).min(ABSENT)),
            masses: zeros(n.div_ceil(V::COUNT)),
            llrs: vec![0.0; n.max(V::COUNT)],
        }
    }

    /// Has `write_app` find the APP LLRs with the split in place of the channel's `llr`, and adds the extrinsic ones.
    #[inline(never)]
    pub fn write(
        &mut self,
        m: impl Masses,
        llr: &[f32],
        out: &mut FrameMut<'_>,
        write_app: &mut dyn FnMut(&[f32], &mut FrameMut<'_>),
    ) {
        let mut padded = [0.0; MAX_LANES];
        let whole_vectors = if llr.len() < V::COUNT {
            padded[..llr.len()].copy_from_slice(llr);
            &padded
        } else {
            llr
        };
        outlined!(V, self.blend(m, whole_vectors));

        // If only the extrinsic LLRs are wanted, the APP LLRs pass through their place.
        let wants_app = !out.app.is_empty();
        if !wants_app {
            mem::swap(&mut out.app, &mut out.extrinsic);
        }
        let extrinsic = mem::take(&mut out.extrinsic);
        write_app(&self.llrs[..llr.len()], out);
        out.extrinsic = extrinsic;
        if wants_app {
            outlined!(V, out.derive_extrinsic(llr));
        } else {
            mem::swap(&mut out.app, &mut out.extrinsic);
            let pairs = out.extrinsic.iter_mut().zip(llr);
            pairs.for_each(|(extrinsic, llr)| *extrinsic -= llr.clamp(-MAX_OUTPUT_LLR, MAX_OUTPUT_LLR));
        }
    }

    /// Finds the split, which for a known bit is its channel LLR.
    #[inline(always)]
    fn blend(&mut self, m: impl Masses, llr: &[f32]) {
        let ([by_tree, _], by_channel) = (m.scaling(V::number(self.blend[0])), m.scaling(V::number(self.blend[1])));
        // The two masses have the same sum at every position.
        let [zero, one] = &self.masses[0];
        let blended = m.scaled(m.plus(V::splat(zero.lane(0)), V::splat(one.lane(0))), by_channel);
        let llrs = self.llrs.chunks_exact_mut(V::COUNT).zip(llr.chunks_exact(V::COUNT));
        for ((out, llr), &[zero, one]) in llrs.zip(&self.masses) {
            let channel = V::load(llr);
            let shares = m.share(blended, channel);
            let split = m.llr([m.plus_gated(shares[0], zero, by_tree), m.plus_gated(shares[1], one, by_tree)]);
            let is_known = V::number(MAX_INPUT_LLR).at_most(channel.abs());
            is_known.select(channel, split.saturate(V::number(MAX_SPLIT))).store(out);
        }
    }
}
