use std::cmp::Ordering;
use std::ops::RangeBounds;

use polarsoft_core::{Batch, Decoded, Error, Result, Verdict, check, vectorized};
use serde::{Deserialize, Serialize};

use crate::populations::Populations;
use crate::prediction::ProbabilitySum;
use crate::splitting::Outcome;
use crate::{CalibrationBin, Erasures, Estimate, ListCounts, MAX_FRAMES, PredictionDoubt};

/// What one decoder did on some frames. Everything is an integer, so counts add up exactly in any order.
///
/// A [rare](crate::Plan#structfield.rare) plan counts no errors, but [estimates](Self::is_estimated) their rates.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Counts {
    frames: u64,
    block_errors: u64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) ml_errors: Option<u64>,
    message: BitErrors,
    codeword: BitErrors,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    predicted: Option<ProbabilitySum>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    iterations: Option<u64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) lists: Option<ListCounts>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    crc: Option<Erasures>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    erasures: Vec<Erasures>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    calibration: Vec<CalibrationBin>,
    /// Of a rare plan, which counts nothing else but its decodings as frames.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    populations: Option<Populations>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct BitErrors {
    /// The bits of one frame.
    len: u64,
    errors: u64,
    /// The sum over frames of the squared number of errors.
    squares: u64,
}

impl BitErrors {
    fn of_frame(len: usize, errors: u32) -> Self {
        Self { len: len as u64, errors: errors.into(), squares: u64::from(errors).pow(2) }
    }

    fn add(&mut self, other: Self) {
        self.len = self.len.max(other.len);
        self.errors = self.errors.saturating_add(other.errors);
        self.squares = self.squares.saturating_add(other.squares);
    }

    fn estimate(self, frames: u64) -> Estimate {
        Estimate::clustered(self.errors, self.squares, frames, self.len)
    }
}

impl Counts {
    pub(crate) fn new(calibration: bool, erasure_thresholds: &[f64]) -> Self {
        Self {
            erasures: erasure_thresholds.iter().copied().map(Erasures::blank).collect(),
            calibration: if calibration { CalibrationBin::blanks().into() } else { Vec::new() },
            ..Self::default()
        }
    }

    pub(crate) fn of_rare_plan() -> Self {
        Self { populations: Some(Populations::default()), ..Self::default() }
    }

    pub(crate) fn record_population(&mut self, outcome: Outcome, codeword_len: usize, message_len: usize) {
        self.frames += outcome.decodings;
        (self.codeword.len, self.message.len) = (codeword_len as u64, message_len as u64);
        self.populations.get_or_insert_default().record(outcome, message_len);
    }

    /// How many of the units that a chunk consists of it holds: frames, or the populations of a rare plan.
    pub(crate) fn progress(&self) -> u64 {
        self.populations.as_ref().map_or(self.frames, Populations::len)
    }

    /// Whether [`bler`](Self::bler) and [`ber`](Self::ber) are the estimates of a rare plan. Then
    /// [`frames`](Self::frames) counts the decodings, and nothing else is known.
    pub fn is_estimated(&self) -> bool {
        self.populations.is_some()
    }

    /// Counts a decoded batch against the messages and codewords that were sent.
    pub fn record(&mut self, messages: &[u8], codewords: &[u8], decoded: &Batch) -> Result<()> {
        check::length("sent message bits", messages.len(), decoded.messages().len())?;
        check::length("sent codeword bits", codewords.len(), decoded.codewords().len())?;
        for (index, (frame, verdict)) in decoded.iter().zip(decoded.verdicts()).enumerate() {
            let (k, n) = (frame.message().len(), frame.codeword().len());
            self.record_frame(&messages[index * k..][..k], &codewords[index * n..][..n], &frame, verdict)?;
        }
        Ok(())
    }

    /// Tells whether the frame is wrong.
    pub(crate) fn record_frame(
        &mut self,
        message: &[u8],
        codeword: &[u8],
        frame: &Decoded<&Batch>,
        verdict: &Verdict,
    ) -> Result<bool> {
        let bit_errors = differences(message, frame.message());
        let code_bit_errors = match frame.app() {
            [] => differences(codeword, frame.codeword()),
            app => wrong_signs(codeword, app),
        };
        self.frames += 1;
        self.block_errors += u64::from(bit_errors > 0);
        self.message.add(BitErrors::of_frame(message.len(), bit_errors));
        self.codeword.add(BitErrors::of_frame(codeword.len(), code_bit_errors));
        self.record_verdict(verdict, bit_errors > 0).map(|()| bit_errors > 0)
    }

    fn record_verdict(&mut self, verdict: &Verdict, wrong: bool) -> Result<()> {
        if let Some(iterations) = verdict.iterations {
            self.iterations = Some(self.iterations.unwrap_or(0).saturating_add(iterations.into()));
        }
        if let Some(size) = verdict.list_size {
            self.lists.get_or_insert_default().sizes += u64::from(size);
        }
        if let Some(crc_ok) = verdict.crc_ok {
            self.crc.get_or_insert(Erasures::blank(1.0)).record(!crc_ok, wrong);
        }
        if let Some(probability) = verdict.error_probability.map(f64::from) {
            check::range("a decoder's error probability", probability, 0.0..=1.0)?;
            self.predicted.get_or_insert_default().add(ProbabilitySum::of(probability));
            CalibrationBin::record(&mut self.calibration, probability, wrong);
            for erasures in &mut self.erasures {
                erasures.record(probability > erasures.threshold || verdict.crc_ok == Some(false), wrong);
            }
        }
        Ok(())
    }

    /// Takes how the likelihood of a frame's decision compares with that of the word sent.
    pub(crate) fn record_likelihood(&mut self, decision: Ordering, verdict: &Verdict) {
        *self.ml_errors.get_or_insert(0) += u64::from(decision.is_gt());
        if let Some(size) = verdict.list_size.filter(|_| decision.is_lt()) {
            *self.lists.get_or_insert_default().avoidable_errors.entry(size).or_default() += 1;
        }
    }

    /// How many frames were decoded.
    pub fn frames(&self) -> u64 {
        self.frames
    }

    /// How many frames had a wrong payload.
    pub fn block_errors(&self) -> u64 {
        self.block_errors
    }

    /// How many frames had a wrong payload whose codeword is likelier than the one sent, so that a
    /// maximum-likelihood decoder would have failed too.
    ///
    /// A [`CodedLink`](crate::CodedLink) counts them. It is `None` if they were not counted in every frame, as in a
    /// run that release 0.1.0 began, or on a channel that gives no likelihoods.
    pub fn ml_errors(&self) -> Option<u64> {
        self.ml_errors
    }

    /// The rate of [`ml_errors`](Self::ml_errors): a lower bound on the block error rate of any decoder of the code.
    pub fn ml_bound(&self) -> Option<Estimate> {
        self.ml_errors.map(|errors| Estimate::binomial(errors, self.frames))
    }

    /// How many payload bits were wrong.
    pub fn bit_errors(&self) -> u64 {
        self.message.errors
    }

    /// How many APP LLRs had the wrong sign, or after a hard-output decoder how many codeword bits were wrong.
    pub fn code_bit_errors(&self) -> u64 {
        self.codeword.errors
    }

    /// The block error rate.
    pub fn bler(&self) -> Estimate {
        self.populations.as_ref().map_or(Estimate::binomial(self.block_errors, self.frames), Populations::bler)
    }

    /// The error rate of the payload bits. Its interval allows for errors that come in bursts.
    pub fn ber(&self) -> Estimate {
        self.populations.as_ref().map_or(self.message.estimate(self.frames), Populations::ber)
    }

    /// The rate of [`code_bit_errors`](Self::code_bit_errors), with an interval like that of [`ber`](Self::ber).
    pub fn code_ber(&self) -> Estimate {
        self.codeword.estimate(if self.is_estimated() { 0 } else { self.frames })
    }

    /// The mean error probability, from a decoder that estimates it. It has a resolution of 2^-84.
    /// Before quoting it as an error rate, see [`prediction_doubt`](Self::prediction_doubt).
    pub fn predicted_bler(&self) -> Option<f64> {
        self.predicted.map(|sum| sum.mean(self.frames))
    }

    /// Why the [predicted rate](Self::predicted_bler) is not to be trusted, if there is one and it is not.
    pub fn prediction_doubt(&self) -> Option<PredictionDoubt> {
        PredictionDoubt::of(self.predicted_bler()?, self.bler(), self.frames)
    }

    /// The mean number of iterations, from a decoder that iterates.
    pub fn mean_iterations(&self) -> Option<f64> {
        self.iterations.map(|sum| sum as f64 / self.frames.max(1) as f64)
    }

    /// The mean size of the list that decided a frame, from a decoder whose list grows on demand.
    pub fn mean_list_size(&self) -> Option<f64> {
        self.lists.as_ref().map(|lists| lists.sizes as f64 / self.frames.max(1) as f64)
    }

    /// How many wrong decisions of such a decoder were less likely than the word sent, so that the code is not to
    /// blame, and came from a list of one of these `sizes`. A [`CodedLink`](crate::CodedLink) counts them.
    pub fn avoidable_errors(&self, sizes: impl RangeBounds<usize>) -> u64 {
        let all = self.lists.iter().flat_map(|lists| &lists.avoidable_errors);
        all.filter(|&(&size, _)| sizes.contains(&(size as usize))).map(|(_, errors)| errors).sum()
    }

    /// What the CRC alone erases and misses, if the decoder checks one.
    pub fn crc(&self) -> Option<Erasures> {
        self.crc
    }

    /// One entry for each of the plan's erasure thresholds. Empty unless the decoder gives an error probability.
    pub fn erasures(&self) -> &[Erasures] {
        if self.predicted.is_some() { &self.erasures } else { &[] }
    }

    /// The bins around 10^-0.5, 10^-1, ..., 10^-8, some of which may hold no frame.
    /// Empty unless the plan asks for them and the decoder gives an error probability.
    pub fn calibration(&self) -> &[CalibrationBin] {
        if self.predicted.is_some() { &self.calibration } else { &[] }
    }

    /// N and K.
    pub(crate) fn code_size(&self) -> (usize, usize) {
        (self.codeword.len as usize, self.message.len as usize)
    }

    /// Both sides must have passed [`check`](Self::check) against the same blank.
    pub(crate) fn add(&mut self, other: &Self) {
        let earlier_ml_errors = if self.frames == 0 { Some(0) } else { self.ml_errors };
        self.ml_errors = earlier_ml_errors.zip(other.ml_errors).map(|(earlier, more)| earlier + more);
        self.frames += other.frames;
        self.block_errors += other.block_errors;
        self.message.add(other.message);
        self.codeword.add(other.codeword);
        if let Some(predicted) = other.predicted {
            self.predicted.get_or_insert_default().add(predicted);
        }
        if let Some(iterations) = other.iterations {
            self.iterations = Some(iterations.saturating_add(self.iterations.unwrap_or(0)));
        }
        self.populations.iter_mut().zip(&other.populations).for_each(|(sum, other)| sum.add(other));
        if let Some(lists) = &other.lists {
            self.lists.get_or_insert_default().add(lists);
        }
        if let Some(crc) = &other.crc {
            self.crc.get_or_insert(Erasures::blank(1.0)).add(crc);
        }
        self.erasures.iter_mut().zip(&other.erasures).for_each(|(sum, other)| sum.add(other));
        self.calibration.iter_mut().zip(&other.calibration).for_each(|(sum, other)| sum.add(other));
    }

    /// Refuses counts from elsewhere unless they could have come of that much [`progress`](Self::progress) from `blank`.
    pub(crate) fn check(&self, blank: &Self, progress: u64) -> Result<()> {
        let frames = self.frames;
        check::range("the number of frames", frames, 0..=MAX_FRAMES)?;
        if self.is_estimated() != blank.is_estimated() {
            return Err(Error::Invalid("only a rare plan has populations, and it has nothing else".into()));
        }
        self.populations.iter().try_for_each(Populations::check)?;
        if self.progress() != progress {
            return Err(Error::Invalid(format!("a decoder counted {} frames instead of {progress}", self.progress())));
        }
        check::range("the number of block errors", self.block_errors, 0..=frames)?;
        check::range("the number of ML errors", self.ml_errors.unwrap_or(0), 0..=self.block_errors)?;
        self.lists.iter().try_for_each(|lists| lists.check(self.block_errors))?;
        for bits in [self.message, self.codeword] {
            check::range("the number of bit errors", bits.errors, 0..=bits.len.saturating_mul(frames))?;
        }
        for erasures in self.erasures.iter().chain(&self.crc) {
            check::range("the number of erased frames", erasures.erased, 0..=frames)?;
            check::range("the number of undetected errors", erasures.undetected_errors, 0..=self.block_errors)?;
        }
        for bin in &self.calibration {
            check::range("the number of frames in a calibration bin", bin.frames, 0..=frames)?;
            check::range("the number of errors in a calibration bin", bin.block_errors, 0..=bin.frames)?;
        }
        if !self.layout().eq(blank.layout()) {
            return Err(Error::Invalid("the erasure thresholds or calibration bins are not those of the plan".into()));
        }
        Ok(())
    }

    fn layout(&self) -> impl Iterator<Item = (&str, f64)> {
        let thresholds = self.erasures.iter().map(|erasures| ("threshold", erasures.threshold));
        thresholds.chain(self.calibration.iter().map(|bin| ("bin", bin.exponent)))
    }
}

pub(crate) fn differences(sent: &[u8], decided: &[u8]) -> u32 {
    // Most frames are right, and comparing is faster than counting.
    if sent == decided { 0 } else { count_differences(sent, decided, |bit| bit) }
}

fn wrong_signs(sent: &[u8], llrs: &[f32]) -> u32 {
    count_differences(sent, llrs, |llr| u8::from(llr < 0.0))
}

fn count_differences<T: Copy>(sent: &[u8], decided: &[T], bit: impl Fn(T) -> u8) -> u32 {
    vectorized(
        #[inline(always)]
        || {
            let mut count = 0;
            for (&sent, &decided) in sent.iter().zip(decided) {
                count += u32::from(sent != bit(decided));
            }
            count
        },
    )
}
