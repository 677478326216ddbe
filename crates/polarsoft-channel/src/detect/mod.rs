//! From a reception and priors to extrinsic LLRs.
//!
//! Every method scores each amplitude of each stream by its log-probability, priors included. The priors go
//! in and the LLRs come out the same way for all, and that is done here.

mod map;
mod mmse;
mod psk;

use polarsoft_core::simd::vectorized_wide;
use polarsoft_core::{Error, MAX_INPUT_LLR, Result, check, named_enum};

use crate::lanes::{self, F32x16, LANES, either, labels};
use crate::reception::Layout;
use crate::{Antennas, Detect, MAX_PRIOR_LLR, MAX_SEARCHED_BITS, Modulation, Reception};

named_enum! {
    /// How a [`Detector`] works. Where bits do not interfere, as with QPSK and single antennas, all give the exact LLRs.
    #[derive(Default)]
    Detection, "the detector" {
        /// Compares the likeliest vector of symbols in which a bit is 0 with the likeliest in which it is 1.
        #[default]
        MaxLog = "max-log";
        /// Exact: sums over all vectors of symbols.
        Map = "map";
        /// Cancels the interference that the priors predict, filters the rest by MMSE, and demaps exactly.
        MmsePic = "mmse-pic";
        /// The same with max-log demapping.
        MmsePicMaxLog = "mmse-pic-max-log";
    }
}

impl Detection {
    /// Refuses a channel that is too large for this method: see [`MAX_SEARCHED_BITS`].
    pub fn check(self, modulation: Modulation, antennas: Antennas) -> Result<()> {
        let most = MAX_SEARCHED_BITS / modulation.bits_per_symbol() + 1;
        if self.is_exhaustive() && antennas.transmit() > most {
            return Err(Error::Unsupported(format!(
                "{self} detection of {modulation} serves at most {most} transmit antennas, not {}; mmse-pic serves more",
                antennas.transmit()
            )));
        }
        Ok(())
    }

    fn is_exhaustive(self) -> bool {
        matches!(self, Self::MaxLog | Self::Map)
    }
}

/// A soft-input soft-output detector. It owns its scratch memory, so each thread needs its own.
///
/// Its output is extrinsic: add the prior for the APP LLR.
#[derive(Debug, Clone, Default)]
pub struct Detector {
    detection: Detection,
    /// By bit of the channel use: the priors, and then the extrinsic LLRs.
    llrs: Vec<F32x16>,
    /// By stream, or for 8-PSK by antenna; then by label.
    scores: Vec<F32x16>,
    scratch: Vec<F32x16>,
}

impl Detector {
    /// A detector for any reception.
    pub fn new(detection: Detection) -> Self {
        Self { detection, ..Self::default() }
    }

    /// Its method.
    pub fn detection(&self) -> Detection {
        self.detection
    }

    /// The LLRs of all frames, without priors.
    pub fn detect(&mut self, reception: &Reception) -> Result<Vec<f32>> {
        let mut llrs = vec![0.0; reception.len() * reception.codeword_len()];
        self.detect_into(reception, &mut llrs)?;
        Ok(llrs)
    }

    /// Writes the LLRs of all frames, without priors, into `llrs`, which must have room for exactly as many.
    pub fn detect_into(&mut self, reception: &Reception, llrs: &mut [f32]) -> Result<()> {
        check::length("LLRs", llrs.len(), reception.len() * reception.codeword_len())?;
        for (frame, llr) in llrs.chunks_mut(reception.codeword_len().max(1)).enumerate() {
            self.run(reception, frame, None, llr)?;
        }
        Ok(())
    }

    /// The extrinsic LLRs of all frames, given a prior LLR for each bit.
    pub fn detect_with_priors(&mut self, reception: &Reception, priors: &[f32]) -> Result<Vec<f32>> {
        let n = reception.codeword_len().max(1);
        check::length("prior LLRs", priors.len(), reception.len() * n)?;
        check::llrs(priors, n)?;
        let mut llrs = vec![0.0; priors.len()];
        for (frame, (prior, llr)) in priors.chunks(n).zip(llrs.chunks_mut(n)).enumerate() {
            self.run(reception, frame, Some(prior), llr)?;
        }
        Ok(llrs)
    }

    /// Writes the extrinsic LLRs of one frame, for a loop that frames leave at different times.
    pub fn detect_frame(
        &mut self,
        reception: &Reception,
        frame: usize,
        prior: &[f32],
        extrinsic: &mut [f32],
    ) -> Result<()> {
        reception.check_frame(frame)?;
        check::length("prior LLRs", prior.len(), reception.codeword_len())?;
        check::length("extrinsic LLRs", extrinsic.len(), reception.codeword_len())?;
        check::llrs(prior, prior.len()).map_err(|error| match error {
            Error::NotANumber { index, .. } => Error::NotANumber { frame, index },
            other => other,
        })?;
        self.run(reception, frame, Some(prior), extrinsic)
    }

    fn run(&mut self, reception: &Reception, frame: usize, prior: Option<&[f32]>, out: &mut [f32]) -> Result<()> {
        if reception.statistics.is_empty() {
            out.copy_from_slice(&reception.llrs[frame * out.len()..][..out.len()]);
            return Ok(());
        }
        let layout = reception.layout;
        self.detection.check(layout.modulation, layout.antennas)?;
        let scratch_len = if self.detection.is_exhaustive() { map::scratch_len } else { mmse::scratch_len };
        self.scratch.resize(scratch_len(layout), F32x16::ZERO);
        self.llrs.resize(layout.bits_per_use(), F32x16::ZERO);
        self.scores.resize(layout.streams() * layout.modulation.levels().len(), F32x16::ZERO);

        let kernel = match self.detection {
            Detection::MaxLog | Detection::MmsePicMaxLog => Self::kernel::<false>(layout.modulation),
            Detection::Map | Detection::MmsePic => Self::kernel::<true>(layout.modulation),
        };
        let (width, block_len) = (layout.bits_per_use(), layout.block_len());
        let blocks = reception.statistics[frame * layout.blocks() * block_len..].chunks(block_len);
        for (block, (statistics, out)) in blocks.zip(out.chunks_mut(LANES * width)).enumerate() {
            self.load_priors(prior.map(|prior| &prior[block * LANES * width..][..out.len()]), out.len());
            kernel(self, layout, statistics);
            lanes::to_rows(&self.llrs, out);
        }
        Ok(())
    }

    fn load_priors(&mut self, prior: Option<&[f32]>, bits: usize) {
        let width = self.llrs.len();
        lanes::from_rows(prior.unwrap_or_default(), &mut self.llrs);
        if !bits.is_multiple_of(width) {
            self.llrs[bits % width..].iter_mut().for_each(|padding| padding.0[bits / width] = MAX_PRIOR_LLR);
        }
    }

    fn kernel<const EXACT: bool>(modulation: Modulation) -> fn(&mut Self, Layout, &[F32x16]) {
        match modulation {
            Modulation::Bpsk => Self::detect_block::<EXACT, 1, 2>,
            Modulation::Qpsk => Self::detect_block::<EXACT, 2, 2>,
            Modulation::Qam16 => Self::detect_block::<EXACT, 2, 4>,
            Modulation::Qam64 => Self::detect_block::<EXACT, 2, 8>,
            Modulation::Qam256 => Self::detect_block::<EXACT, 2, 16>,
            Modulation::Qam1024 => Self::detect_block::<EXACT, 2, 32>,
            Modulation::Pam4 => Self::detect_block::<EXACT, 1, 4>,
            Modulation::Psk8 => Self::detect_psk_block::<EXACT>,
        }
    }

    /// Turns the priors in `self.llrs` into extrinsic LLRs, for symbols of `AXES` axes with `M` levels each.
    fn detect_block<const EXACT: bool, const AXES: usize, const M: usize>(
        &mut self,
        layout: Layout,
        statistics: &[F32x16],
    ) {
        let levels: [f32; M] = std::array::from_fn(|label| layout.modulation.levels()[label]);
        let (matched, gram) = statistics.split_at(layout.streams());
        let (scores, _) = self.scores.as_chunks_mut::<M>();
        let (llrs, scratch, exhaustive) = (&mut self.llrs[..], &mut self.scratch[..], self.detection.is_exhaustive());
        if !exhaustive {
            equalize::<AXES, M>(matched, gram, levels, llrs, scores, scratch);
        }
        vectorized_wide(
            #[inline(always)]
            || {
                if exhaustive {
                    score_priors::<AXES, M>(llrs, scores);
                    map::score::<EXACT, AXES, M>(matched, gram, levels, scores, scratch);
                }
                demap::<EXACT, AXES, M>(scores, llrs);
            },
        );
    }

    /// The same for 8-PSK, whose symbols are labelled as if they had one axis of eight levels.
    fn detect_psk_block<const EXACT: bool>(&mut self, layout: Layout, statistics: &[F32x16]) {
        let (axes, (matched, gram)) = (psk::axes(), statistics.split_at(layout.streams()));
        let (scores, _) = self.scores.as_chunks_mut::<{ psk::POINTS }>();
        let (llrs, scratch, exhaustive) = (&mut self.llrs[..], &mut self.scratch[..], self.detection.is_exhaustive());
        vectorized_wide(
            #[inline(always)]
            || {
                score_priors::<1, { psk::POINTS }>(llrs, scores);
                if exhaustive {
                    psk::search::<EXACT>(matched, gram, axes, scores, scratch);
                } else {
                    psk::equalize(matched, gram, axes, scores, scratch);
                }
                demap::<EXACT, 1, { psk::POINTS }>(scores, llrs);
            },
        );
    }
}

impl Detect for Detector {
    type Reception = Reception;

    fn detect_frames(
        &mut self,
        reception: &Reception,
        frames: &[usize],
        priors: Option<&[f32]>,
        extrinsic: &mut [f32],
    ) -> Result<()> {
        let n = reception.codeword_len().max(1);
        if !frames.is_empty() {
            check::length("bits in each received frame", n, extrinsic.len() / frames.len())?;
        }
        check::length("extrinsic LLRs", extrinsic.len(), frames.len() * n)?;
        check::length("prior LLRs", priors.map_or(extrinsic.len(), <[f32]>::len), extrinsic.len())?;
        frames.iter().zip(extrinsic.chunks_mut(n)).enumerate().try_for_each(|(slot, (&frame, out))| match priors {
            Some(priors) => self.detect_frame(reception, frame, &priors[slot * n..][..n], out),
            None => reception.check_frame(frame).and_then(|()| self.run(reception, frame, None, out)),
        })
    }

    fn ready_llrs<'a>(&self, reception: &'a Reception, codeword_len: usize) -> Option<&'a [f32]> {
        (reception.statistics.is_empty() && reception.codeword_len() == codeword_len).then_some(&reception.llrs)
    }
}

/// Scores the priors and filters. It is compiled once for both ways to demap.
#[inline(never)]
fn equalize<const AXES: usize, const M: usize>(
    matched: &[F32x16],
    gram: &[F32x16],
    levels: [f32; M],
    priors: &mut [F32x16],
    scores: &mut [[F32x16; M]],
    scratch: &mut [F32x16],
) {
    vectorized_wide(
        #[inline(always)]
        || {
            score_priors::<AXES, M>(priors, scores);
            mmse::score::<AXES, M>(matched, gram, levels, scores, scratch);
        },
    );
}

/// The place in a channel use of the bit that is `digit` of a stream's label.
#[inline(always)]
fn place<const AXES: usize, const M: usize>(stream: usize, digit: usize) -> usize {
    (stream / AXES * M.ilog2() as usize + digit) * AXES + stream % AXES
}

/// The favoured label scores 0, so that a large prior costs the likely hypotheses no precision.
#[inline(always)]
fn score_priors<const AXES: usize, const M: usize>(priors: &mut [F32x16], scores: &mut [[F32x16; M]]) {
    for (stream, scores) in scores.iter_mut().enumerate() {
        *scores = [F32x16::ZERO; M];
        for digit in 0..M.ilog2() as usize {
            let prior = &mut priors[place::<AXES, M>(stream, digit)];
            *prior = prior.max(F32x16::splat(-MAX_PRIOR_LLR)).min(F32x16::splat(MAX_PRIOR_LLR));
            let by_bit = [prior.min(F32x16::ZERO), (F32x16::ZERO - *prior).min(F32x16::ZERO)];
            for (label, score) in scores[..labels::<false, M>()].iter_mut().enumerate() {
                *score += by_bit[label >> digit & 1];
            }
        }
    }
}

#[inline(always)]
fn demap<const EXACT: bool, const AXES: usize, const M: usize>(scores: &[[F32x16; M]], llrs: &mut [F32x16]) {
    for (stream, scores) in scores.iter().enumerate() {
        for digit in 0..M.ilog2() as usize {
            let mask = 1 << digit;
            let (mut zero, mut one) = (scores[0], scores[mask]);
            for label in 1..labels::<EXACT, M>() {
                if label & mask == 0 {
                    zero = either::<EXACT>(zero, scores[label]);
                    one = either::<EXACT>(one, scores[label | mask]);
                }
            }
            let llr = &mut llrs[place::<AXES, M>(stream, digit)];
            *llr = zero - one - *llr;
            // An MMSE filter that is singular to within rounding can overflow; it then knows nothing.
            for value in &mut llr.0 {
                *value = if value.is_nan() { 0.0 } else { value.clamp(-MAX_INPUT_LLR, MAX_INPUT_LLR) };
            }
        }
    }
}
