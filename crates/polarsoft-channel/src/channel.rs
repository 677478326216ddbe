use num_complex::Complex32;
use polarsoft_core::simd::vectorized;
use polarsoft_core::{Result, check};

use crate::lanes::{F32x16, LANES};
use crate::noise::{Factors, Whitening};
use crate::reception::{Block, Layout};
use crate::samples::KeptSamples;
use crate::{Antennas, Detection, Detector, Modulation, Parameter, Random, Reception, Transmit};

/// A simulated channel y = H x + w, with symbols of unit energy and H known to the receiver.
///
/// With fading, every entry of H is an independent complex Gaussian of variance 1, drawn anew for each use.
///
/// The [binary symmetric](Self::bsc) and the [erasure](Self::bec) channel have no symbols and no Eb/N0. They take
/// their probability wherever the others take a noise variance.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Channel {
    modulation: Modulation,
    antennas: Antennas,
    medium: Medium,
    pub(crate) keeps_samples: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Medium {
    Gaussian,
    Fading,
    Flipping,
    Erasing,
}

impl Channel {
    /// Additive white Gaussian noise alone.
    pub fn awgn(modulation: Modulation) -> Self {
        Self { modulation, antennas: Antennas::SINGLE, medium: Medium::Gaussian, keeps_samples: false }
    }

    /// Rayleigh fading, independent from symbol to symbol.
    pub fn rayleigh(modulation: Modulation) -> Self {
        Self::mimo(modulation, Antennas::SINGLE)
    }

    /// Rayleigh fading between every pair of antennas.
    pub fn mimo(modulation: Modulation, antennas: Antennas) -> Self {
        Self { antennas, medium: Medium::Fading, ..Self::awgn(modulation) }
    }

    /// The binary symmetric channel, which flips each bit with a probability p. Its LLRs are ±ln((1 - p) / p).
    pub fn bsc() -> Self {
        Self { medium: Medium::Flipping, ..Self::awgn(Modulation::Bpsk) }
    }

    /// The binary erasure channel. An erased bit has the LLR 0, and every other one an infinite LLR.
    ///
    /// ```
    /// use polarsoft_channel::{Channel, Random};
    ///
    /// let llrs = Channel::bec().llrs(&[1; 100], 0.3, &mut Random::new(1))?;
    /// assert!(llrs.contains(&0.0) && llrs.contains(&f32::NEG_INFINITY));
    /// # Ok::<(), polarsoft_core::Error>(())
    /// ```
    pub fn bec() -> Self {
        Self { medium: Medium::Erasing, ..Self::awgn(Modulation::Bpsk) }
    }

    /// The same channel with the same noise, whose receptions also hold their [samples](Reception::samples).
    /// A detector of your own needs those. Ours do not, and keeping them takes time.
    ///
    /// With BPSK or QPSK between single antennas, only what bears on the bits is drawn: a gain has no phase, and BPSK
    /// has no noise at right angles to its axis.
    #[must_use]
    pub fn keeping_samples(self) -> Self {
        Self { keeps_samples: true, ..self }
    }

    /// What says how noisy it is.
    pub fn parameter(&self) -> Parameter {
        match self.medium {
            Medium::Gaussian | Medium::Fading => Parameter::Ebn0,
            Medium::Flipping => Parameter::Crossover,
            Medium::Erasing => Parameter::Erasure,
        }
    }

    /// The constellation.
    pub fn modulation(&self) -> Modulation {
        self.modulation
    }

    /// The antennas.
    pub fn antennas(&self) -> Antennas {
        self.antennas
    }

    /// Whether H is random.
    pub fn is_fading(&self) -> bool {
        self.medium == Medium::Fading
    }

    /// Whether no bit bears on the LLR of another, as with BPSK or QPSK between single antennas.
    pub fn has_independent_bits(&self) -> bool {
        self.antennas == Antennas::SINGLE && self.modulation.levels().len() == 2
    }

    /// N0, which is E|w|² at one receive antenna, for a code of this `rate`. Each real axis has σ² = N0 / 2.
    ///
    /// Eb is the mean energy of a payload bit at all receive antennas together. A channel without an Eb/N0 gives NaN.
    pub fn noise_variance(&self, ebn0_db: f64, rate: f64) -> f64 {
        if self.parameter().is_probability() {
            return f64::NAN;
        }
        let bit_energy = self.antennas.receive() as f64 / (rate * self.modulation.bits_per_symbol() as f64);
        bit_energy * 10f64.powf(-ebn0_db / 10.0)
    }

    /// What [`transmit`](Self::transmit) takes at this value of the [parameter](Self::parameter): the noise
    /// variance, or the probability itself.
    pub fn noise_at(&self, point: f64, rate: f64) -> f64 {
        if self.parameter().is_probability() { point } else { self.noise_variance(point, rate) }
    }

    /// Es/N0 in dB, which is the mean signal-to-noise ratio at one receive antenna.
    pub fn esn0_db(&self, ebn0_db: f64, rate: f64) -> f64 {
        10.0 * (self.antennas.transmit() as f64 / self.noise_variance(ebn0_db, rate)).log10()
    }

    /// Sends `bits` as one frame and gives their exact LLRs.
    pub fn llrs(&self, bits: &[u8], noise_variance: f64, random: &mut Random) -> Result<Vec<f32>> {
        Detector::new(Detection::Map).detect(&self.transmit(bits, bits.len().max(1), noise_variance, random)?)
    }

    /// Sends any number of frames of `codeword_len` bits.
    pub fn transmit(
        &self,
        codewords: &[u8],
        codeword_len: usize,
        noise_variance: f64,
        random: &mut Random,
    ) -> Result<Reception> {
        let mut reception = Reception::new();
        self.transmit_into(codewords, codeword_len, noise_variance, random, &mut reception)?;
        Ok(reception)
    }

    /// Like [`transmit`](Self::transmit), for noise that differs from place to place.
    ///
    /// `noise_variances` has one value for all, or one for each frame, each channel use, or each receive antenna of
    /// each use. The binary channels take one probability for all.
    pub fn transmit_with_noise_variances(
        &self,
        codewords: &[u8],
        codeword_len: usize,
        noise_variances: &[f64],
        random: &mut Random,
    ) -> Result<Reception> {
        let mut reception = Reception::new();
        self.send(codewords, codeword_len, noise_variances, std::slice::from_mut(random), &mut reception)?;
        Ok(reception)
    }

    /// Sends any number of frames, replacing what `out` held and reusing its memory.
    ///
    /// A frame's noise does not depend on how the frames are split between calls.
    pub fn transmit_into(
        &self,
        codewords: &[u8],
        codeword_len: usize,
        noise_variance: f64,
        random: &mut Random,
        out: &mut Reception,
    ) -> Result<()> {
        self.send(codewords, codeword_len, &[noise_variance], std::slice::from_mut(random), out)
    }

    /// Like [`Channel::transmit_into`], but each frame draws from its own source in `randoms`.
    pub fn transmit_each_into(
        &self,
        codewords: &[u8],
        codeword_len: usize,
        noise_variance: f64,
        randoms: &mut [Random],
        out: &mut Reception,
    ) -> Result<()> {
        check::length("codeword bits", codewords.len(), randoms.len().saturating_mul(codeword_len))?;
        self.send(codewords, codeword_len, &[noise_variance], randoms, out)
    }

    /// The frames take turns at `randoms`.
    fn send(
        &self,
        codewords: &[u8],
        codeword_len: usize,
        noise_variances: &[f64],
        randoms: &mut [Random],
        out: &mut Reception,
    ) -> Result<()> {
        let layout = Layout::new(self.modulation, self.antennas, codeword_len)?;
        let frames = check::bits("codeword bits", codewords, codeword_len)?;
        if self.parameter().is_probability() {
            check::length("probabilities", noise_variances.len(), 1)?;
            let probability = noise_variances[0];
            self.parameter().check(probability)?;
            out.start(layout, frames, true)?;
            for (frame, (bits, llrs)) in
                codewords.chunks(codeword_len).zip(out.llrs.chunks_mut(codeword_len)).enumerate()
            {
                self.flip_or_erase(bits, probability, &mut randoms[frame % randoms.len()], llrs);
            }
            return Ok(());
        }
        let (uses, receive) = (layout.uses(), self.antennas.receive());
        let whitening = Whitening::new(noise_variances, frames, uses, receive)?;
        let bits_are_independent = self.has_independent_bits();
        out.start(layout, frames, bits_are_independent)?;
        if self.keeps_samples {
            out.samples = Some(KeptSamples { y: Vec::new(), h: Vec::new(), noise_variances: noise_variances.into() });
        }

        // Where each frame has its own source, the order in which the frames draw is free.
        let draws_together =
            bits_are_independent && !self.keeps_samples && randoms.len() == frames && codeword_len.is_multiple_of(2);
        if draws_together {
            Random::fill_gaussian_each(randoms, &mut out.llrs);
        }

        let mut blocks = out.statistics.chunks_mut(layout.block_len());
        for (frame, codeword) in codewords.chunks(codeword_len).enumerate() {
            let random = &mut randoms[frame % randoms.len()];
            let Factors { shared, each } = whitening.split(frame * uses * receive, uses * receive);
            if bits_are_independent {
                if let Some(kept) = &mut out.samples {
                    self.keep_single_antenna(codeword, &whitening, random.clone(), kept);
                }
                let llrs = &mut out.llrs[frame * codeword_len..][..codeword_len];
                if !draws_together {
                    random.fill_gaussian(llrs);
                }
                self.draw_llrs(codeword, Factors { shared, each }, random, llrs);
                continue;
            }
            let mut each = each.chunks(LANES * receive);
            for (bits, statistics) in codeword.chunks(LANES * layout.bits_per_use()).zip(&mut blocks) {
                let factors = Factors { shared, each: each.next().unwrap_or_default() };
                self.draw_block(bits, layout, factors, random, &mut out.block, statistics);
                if let Some(kept) = &mut out.samples {
                    out.block.keep(bits.len().div_ceil(layout.bits_per_use()), &whitening, kept);
                }
            }
        }
        Ok(())
    }

    fn flip_or_erase(&self, bits: &[u8], probability: f64, random: &mut Random, llrs: &mut [f32]) {
        // The LLR of a 0 that arrives, and of one that is hit.
        let (spared, hit) = if self.medium == Medium::Erasing {
            (f32::INFINITY, 0.0)
        } else {
            let llr = (libm::log1p(-probability) - libm::log(probability)) as f32;
            (llr, -llr)
        };
        random.fill_events(llrs, probability);
        vectorized(
            #[inline(always)]
            || {
                for (value, &bit) in llrs.iter_mut().zip(bits) {
                    let llr = if *value == 0.0 { spared } else { hit };
                    // Adding 0 turns -0 into 0, whose sign bit would otherwise give an erased bit away.
                    *value = f32::from_bits(llr.to_bits() ^ u32::from(bit) << 31) + 0.0;
                }
            },
        );
    }

    /// Turns the noise that `llrs` holds into LLRs, and draws any fading.
    fn draw_llrs(&self, bits: &[u8], factors: Factors<'_>, random: &mut Random, llrs: &mut [f32]) {
        const RUN: usize = 256;

        let amplitude = factors.shared * self.modulation.levels()[0];
        if !self.is_fading() && factors.each.is_empty() {
            return vectorized(
                #[inline(always)]
                || {
                    for (value, &bit) in llrs.iter_mut().zip(bits) {
                        *value = llr_of_bit(bit, amplitude, *value);
                    }
                },
            );
        }
        let (mut powers, width) = ([0.0; RUN], self.modulation.bits_per_symbol());
        let mut each = factors.each.chunks(RUN / width);
        for (llrs, bits) in llrs.chunks_mut(RUN).zip(bits.chunks(RUN)) {
            if self.is_fading() {
                random.fill_exponential(&mut powers[..bits.len()]);
            } else {
                powers.fill(1.0);
            }
            for (power, factor) in powers.iter_mut().step_by(width).zip(each.next().unwrap_or_default()) {
                *power *= factor * factor;
            }
            if self.modulation == Modulation::Qpsk {
                powers.as_chunks_mut().0.iter_mut().for_each(|[first, second]| *second = *first);
            }
            vectorized(
                #[inline(always)]
                || {
                    for ((value, &bit), power) in llrs.iter_mut().zip(bits).zip(&powers) {
                        *value = llr_of_bit(bit, amplitude * power.sqrt(), *value);
                    }
                },
            );
        }
    }

    /// Keeps the samples whose LLRs [`draw_llrs`](Self::draw_llrs) gives, by drawing the same numbers from a copy of
    /// its source.
    fn keep_single_antenna(&self, bits: &[u8], whitening: &Whitening, mut random: Random, kept: &mut KeptSamples) {
        let (mut noise, mut powers) = (vec![0.0; bits.len()], vec![1.0; bits.len()]);
        random.fill_gaussian(&mut noise);
        if self.is_fading() {
            random.fill_exponential(&mut powers);
        }
        let (axes, width) = (self.modulation.axes(), self.modulation.bits_per_symbol());
        for ((bits, noise), powers) in bits.chunks(width).zip(noise.chunks(width)).zip(powers.chunks(width)) {
            let (gain, deviation) = (powers[0].sqrt(), whitening.at(kept.y.len()).recip());
            let along =
                |axis| gain * self.modulation.amplitude(bits, axis) + deviation * noise.get(axis).unwrap_or(&0.0);
            kept.y.push(axes.iter().enumerate().map(|(axis, direction)| direction * along(axis)).sum());
            kept.h.push(Complex32::from(gain));
        }
    }

    /// Draws w and H for the uses of one block, a use to a lane, adds H x, and reduces y to its statistics.
    fn draw_block(
        &self,
        bits: &[u8],
        layout: Layout,
        factors: Factors<'_>,
        random: &mut Random,
        block: &mut Block,
        statistics: &mut [F32x16],
    ) {
        random.fill_lanes(block.samples.as_flattened_mut(), 1.0);
        if self.is_fading() {
            random.fill_lanes(block.gains.as_flattened_mut(), factors.shared * std::f32::consts::FRAC_1_SQRT_2);
        } else {
            block.gains.fill([F32x16::splat(factors.shared), F32x16::ZERO]);
        }
        block.scale_gains(factors.each, self.antennas.transmit());
        block.add_signal(bits, layout, statistics);
    }
}

/// A bit that arrives with amplitude a in noise of variance 1 has the LLR 2a(±a + noise).
#[inline(always)]
pub(crate) fn llr_of_bit(bit: u8, amplitude: f32, noise: f32) -> f32 {
    2.0 * amplitude * (f32::from_bits(amplitude.to_bits() | u32::from(bit) << 31) + noise)
}

impl Transmit for Channel {
    type Reception = Reception;

    fn transmit_frames(
        &mut self,
        codewords: &[u8],
        point: f64,
        rate: f64,
        randoms: &mut [Random],
        out: &mut Reception,
    ) -> Result<()> {
        let codeword_len = (codewords.len() / randoms.len().max(1)).max(1);
        self.transmit_each_into(codewords, codeword_len, self.noise_at(point, rate), randoms, out)
    }
}
