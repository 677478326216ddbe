//! A detector as the decoder sees it: behind the interleaver, and with its outputs checked.

use polarsoft_channel::Detect;
use polarsoft_core::{Error, Result, check};

use crate::Interleaver;

/// All LLRs and words that pass through it are in the decoder's order.
#[derive(Debug)]
pub struct Deinterleaved<T> {
    detector: T,
    interleaver: Option<Interleaver>,
    /// In the channel's order.
    priors: Vec<f32>,
    extrinsic: Vec<f32>,
    words: Vec<u8>,
}

impl<T: Detect> Deinterleaved<T> {
    pub fn new(detector: T, interleaver: Option<Interleaver>) -> Self {
        Self { detector, interleaver, priors: Vec::new(), extrinsic: Vec::new(), words: Vec::new() }
    }

    /// See [`Detect::detect_frames`].
    pub fn detect(
        &mut self,
        reception: &T::Reception,
        frames: &[usize],
        priors: Option<&[f32]>,
        out: &mut [f32],
    ) -> Result<()> {
        let Some(interleaver) = &self.interleaver else {
            return detect_checked(&mut self.detector, reception, frames, priors, out);
        };
        if let Some(priors) = priors {
            self.priors.resize(priors.len(), 0.0);
            interleaver.interleave_into(priors, &mut self.priors)?;
        }
        self.extrinsic.resize(out.len(), 0.0);
        detect_checked(&mut self.detector, reception, frames, priors.and(Some(&self.priors)), &mut self.extrinsic)?;
        interleaver.deinterleave_into(&self.extrinsic, out)
    }

    /// See [`Detect::ready_llrs`].
    pub fn ready_llrs<'a>(&self, reception: &'a T::Reception, codeword_len: usize) -> Option<&'a [f32]> {
        self.detector.ready_llrs(reception, codeword_len).filter(|_| self.interleaver.is_none())
    }

    /// See [`Detect::log_likelihoods`].
    pub fn log_likelihoods(
        &mut self,
        reception: &T::Reception,
        frames: &[usize],
        words: &[u8],
        out: &mut [f64],
    ) -> Result<()> {
        let mut words = words;
        if let Some(interleaver) = &self.interleaver {
            self.words.resize(words.len(), 0);
            interleaver.interleave_into(words, &mut self.words)?;
            words = &self.words;
        }
        out.fill(f64::NAN);
        self.detector.log_likelihoods(reception, frames, words, out)?;
        match out.iter().position(|value| value.is_nan()) {
            None => Ok(()),
            Some(word) => {
                Err(Error::Invalid(format!("the likelihood of a word of frame {} is NaN or missing", frames[word])))
            }
        }
    }
}

fn detect_checked<T: Detect>(
    detector: &mut T,
    reception: &T::Reception,
    frames: &[usize],
    priors: Option<&[f32]>,
    out: &mut [f32],
) -> Result<()> {
    if frames.is_empty() {
        return Ok(());
    }
    // What a detector leaves unwritten must not pass for an LLR.
    out.fill(f32::NAN);
    detector.detect_frames(reception, frames, priors, out)?;
    check::llrs(out, out.len() / frames.len()).map(drop).map_err(|error| match error {
        Error::NotANumber { frame: slot, index } => {
            Error::Invalid(format!("the detector's LLR at index {index} of frame {} is NaN or missing", frames[slot]))
        }
        other => other,
    })
}
