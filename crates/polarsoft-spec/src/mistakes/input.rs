//! The checks of a decoder's input, together.

use super::evidence::ScaleEvidence;
use super::hard_bits::Unsigned;
use super::widths::Losses;
use crate::{Code, DecoderSpec, Encoder, Math, Result, Warning};

/// Watches the first frames that a decoder gets, for bits in place of LLRs, LLRs on the wrong scale, and
/// fixed-point widths that saturate or round too coarsely. It gives at most one warning, and costs nothing after a few hundred frames.
///
/// ```
/// use polarsoft::InputCheck;
/// use polarsoft::prelude::*;
///
/// let (code, spec) = (CodeSpec::new(8, 4).build()?, DecoderSpec::default());
/// let bits = [1.0, 0.0, 1.0, 0.0, 0.0, 1.0, 0.0, 1.0];
/// let decoded = spec.build(&code)?.decode_batch(&bits)?;
/// let warning = InputCheck::new(&code, &spec).observe(&bits, decoded.messages())?;
/// assert!(warning.unwrap().to_string().contains("--hard-input"));
/// # Ok::<(), polarsoft::Error>(())
/// ```
pub struct InputCheck {
    code: Code,
    decoder: DecoderSpec,
    applied_factor: f32,
    frames_left: usize,
    unsigned: Unsigned,
    /// `None` for a decoder that gives the same at any scale.
    scale: Option<ScaleEvidence>,
    /// `None` in floating point.
    widths: Option<Losses>,
}

impl InputCheck {
    /// For the input of this decoder of this code.
    pub fn new(code: &Code, decoder: &DecoderSpec) -> Self {
        let is_scale_free = matches!(decoder.math, Math::MinSum | Math::Int8 { .. })
            && decoder.kind.is_some_and(|kind| !kind.is_soft());
        let (widths, llrs) = match decoder.math {
            Math::Fixed(format) => (Some(Losses::new(format)), 1 << 20),
            _ => (None, 1 << 15),
        };
        Self {
            code: code.clone(),
            decoder: decoder.clone(),
            applied_factor: 1.0,
            frames_left: (llrs / code.codeword_len().max(1)).clamp(4, 256),
            unsigned: Unsigned::default(),
            scale: (!is_scale_free && code.follows_from_message()).then(ScaleEvidence::new),
            widths,
        }
    }

    /// Says that the LLRs are the user's times this factor, which the advice then takes into account.
    #[must_use]
    pub fn after_scaling(self, factor: f32) -> Self {
        Self { applied_factor: factor, ..self }
    }

    /// Checks only the widths, for LLRs that are known to be true ones.
    #[must_use]
    pub fn trusting_llrs(self) -> Self {
        Self { scale: None, frames_left: if self.widths.is_some() { self.frames_left } else { 0 }, ..self }
    }

    /// How many more frames it will look at.
    pub fn frames_left(&self) -> usize {
        self.frames_left
    }

    /// Takes in any number of frames, with the messages that they were decoded to.
    pub fn observe(&mut self, llrs: &[f32], messages: &[u8]) -> Result<Option<Warning>> {
        let (n, k) = (self.code.codeword_len(), self.code.message_len());
        let frames = polarsoft_core::check::frames("LLRs", llrs.len(), n)?;
        polarsoft_core::check::length("message bits", messages.len(), frames * k)?;
        let frames = frames.min(self.frames_left);
        if frames == 0 {
            return Ok(None);
        }
        let (llrs, messages) = (&llrs[..frames * n], &messages[..frames * k]);
        let warning = match self.unsigned.observe(llrs, self.applied_factor) {
            Some(warning) => Some(warning),
            None => self.weigh_decisions(llrs, messages)?,
        };
        self.frames_left = if warning.is_some() { 0 } else { self.frames_left - frames };
        Ok(warning)
    }

    fn weigh_decisions(&mut self, llrs: &[f32], messages: &[u8]) -> Result<Option<Warning>> {
        let (n, k) = (self.code.codeword_len(), self.code.message_len());
        let codewords = match &mut self.widths {
            Some(losses) => losses.observe(llrs, &self.code, &self.decoder)?,
            // Encoded anew, since what message passing decides on need not be a codeword.
            None => self.code.encode(messages)?,
        };
        if let Some(scale) = &mut self.scale {
            llrs.chunks(n).zip(codewords.chunks(n)).for_each(|(llr, codeword)| scale.observe(llr, codeword, k));
            if let Some(factor) = scale.factor() {
                return Ok(Some(self.wrong_scale(factor)));
            }
        }
        Ok(self.widths.as_ref().and_then(|losses| losses.warning(&self.code, &self.decoder)))
    }

    fn wrong_scale(&self, factor: f64) -> Warning {
        let two_digits = |x: f64| format!("{x:.1e}").parse().unwrap_or(x);
        let (times, way) = if factor > 1.0 { (factor, "small") } else { (1.0 / factor, "large") };
        Warning::new(format!(
            "the LLRs look about {} times too {way}, which falsifies soft output and error probabilities; try {{--llr-scale {}}}",
            two_digits(times),
            two_digits(factor * f64::from(self.applied_factor.abs())),
        ))
    }
}

impl std::fmt::Debug for InputCheck {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("InputCheck").field("frames_left", &self.frames_left).finish_non_exhaustive()
    }
}
