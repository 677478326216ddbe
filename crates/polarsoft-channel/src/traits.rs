//! What the iterative receiver and the simulator ask of a channel and of a detector.

use polarsoft_core::{Error, Result};

use crate::Random;

/// A channel, as the simulator uses it. [`Channel`](crate::Channel) is one, and yours can be another.
pub trait Transmit: Send {
    /// What arrives. The simulator makes one by `default()` and has it filled again and again.
    type Reception: Received + Default;

    /// Sends `codewords`, one frame for each entry of `randoms`, and replaces what `out` held.
    ///
    /// `point` is the simulation's point, usually Eb/N0 in dB, and `rate` is K/N. Take all randomness from `randoms`,
    /// and carry nothing over from one call to the next: the counts then depend on the seed alone.
    fn transmit_frames(
        &mut self,
        codewords: &[u8],
        point: f64,
        rate: f64,
        randoms: &mut [Random],
        out: &mut Self::Reception,
    ) -> Result<()>;
}

/// Any number of frames as a channel delivers them, with whatever the receiver knows of that channel.
pub trait Received: Send {
    /// The number of frames.
    fn frames(&self) -> usize;

    /// ln p(y | `word`) for one frame, but for a constant of that frame. The bits are in the order they were sent in.
    ///
    /// By default it is unknown. Then the simulator counts no maximum-likelihood errors, and the receiver re-ranks
    /// only if its [detector](Detect::log_likelihoods) can tell.
    fn word_log_likelihood(&self, frame: usize, word: &[u8]) -> Option<f64> {
        let _ = (frame, word);
        None
    }
}

/// A soft-input soft-output detector, as the iterative receiver uses it. [`Detector`](crate::Detector) is one, and
/// yours can be another. All bits and LLRs are in the order they were sent in.
pub trait Detect: Send {
    /// What it works on.
    type Reception: Received;

    /// Writes N extrinsic LLRs for each of `frames`, which are the frames of `reception` that are still in the loop.
    ///
    /// `priors` has N LLRs for each of them too. In the first pass there are none.
    fn detect_frames(
        &mut self,
        reception: &Self::Reception,
        frames: &[usize],
        priors: Option<&[f32]>,
        extrinsic: &mut [f32],
    ) -> Result<()>;

    /// The first pass's LLRs of all frames, if the reception holds them as they are, so that nothing need be copied.
    #[doc(hidden)]
    fn ready_llrs<'a>(&self, reception: &'a Self::Reception, codeword_len: usize) -> Option<&'a [f32]> {
        let _ = (reception, codeword_len);
        None
    }

    /// Writes ln p(y | word) for each of `words`, but for a constant of its frame. Word i is a candidate for
    /// `frames[i]`, and a frame may be named more than once.
    ///
    /// By default it asks the [reception](Received::word_log_likelihood). [`Error::Unsupported`] says that the
    /// likelihoods are unknown.
    fn log_likelihoods(
        &mut self,
        reception: &Self::Reception,
        frames: &[usize],
        words: &[u8],
        out: &mut [f64],
    ) -> Result<()> {
        let unknown =
            || Error::Unsupported("neither the channel nor the detector gives the likelihood of a word".into());
        let words = words.chunks((words.len() / frames.len().max(1)).max(1));
        for ((&frame, word), out) in frames.iter().zip(words).zip(out) {
            *out = reception.word_log_likelihood(frame, word).ok_or_else(unknown)?;
        }
        Ok(())
    }
}

impl<C: Transmit + ?Sized> Transmit for Box<C> {
    type Reception = C::Reception;

    fn transmit_frames(
        &mut self,
        codewords: &[u8],
        point: f64,
        rate: f64,
        randoms: &mut [Random],
        out: &mut C::Reception,
    ) -> Result<()> {
        (**self).transmit_frames(codewords, point, rate, randoms, out)
    }
}

impl<T: Detect + ?Sized> Detect for Box<T> {
    type Reception = T::Reception;

    fn detect_frames(
        &mut self,
        reception: &T::Reception,
        frames: &[usize],
        priors: Option<&[f32]>,
        extrinsic: &mut [f32],
    ) -> Result<()> {
        (**self).detect_frames(reception, frames, priors, extrinsic)
    }

    fn ready_llrs<'a>(&self, reception: &'a T::Reception, codeword_len: usize) -> Option<&'a [f32]> {
        (**self).ready_llrs(reception, codeword_len)
    }

    fn log_likelihoods(
        &mut self,
        reception: &T::Reception,
        frames: &[usize],
        words: &[u8],
        out: &mut [f64],
    ) -> Result<()> {
        (**self).log_likelihoods(reception, frames, words, out)
    }
}
