//! Iterative detection and decoding.

use std::ops::Range;

use polarsoft_channel::{Detect, Detection, Detector, Received};
use polarsoft_core::{Batch, Decoded, Decoder, Outputs, Result, Shape, SoftDecoder, check, named_enum};

use crate::detection::Deinterleaved;
use crate::rerank::Reranker;
use crate::scales::Scales;
use crate::{EarlyStop, Interleaver, MAX_ITERATIONS, growth};

named_enum! {
    /// Which of the decoder's LLRs become the detector's priors.
    #[derive(Default)]
    Feedback, "the feedback" {
        /// What the decoder adds to its input, as the turbo principle asks.
        #[default]
        Extrinsic = "extrinsic";
        /// All that the decoder knows, which helps MMSE-PIC to cancel more interference.
        App = "app";
    }
}

/// A detector and a decoder that take turns, each with the other's extrinsic LLRs.
///
/// Results are the decoder's, in its own bit order, from each frame's last iteration, unless
/// [re-ranking](ReceiverBuilder::rerank) overrules it. The error probability is worked out anew from the true
/// likelihoods of the words listed, and is `None` if a detector of your own gives none.
/// [`Decoded::iterations`](polarsoft_core::Decoded::iterations)
/// counts this loop's iterations. No list is passed on. The detector is one of ours, or
/// [your own](ReceiverBuilder::custom_detector).
///
/// ```
/// use polarsoft_channel::{Antennas, Channel, Modulation, Random};
/// use polarsoft_code::PolarCode;
/// use polarsoft_core::Encoder;
/// use polarsoft_iterative::{Interleaver, IterativeReceiver};
/// use polarsoft_soft::SoFscl;
///
/// let code = PolarCode::builder(256, 128).build()?;
/// let interleaver = Interleaver::random(256, 0)?;
/// let channel = Channel::mimo(Modulation::Qpsk, Antennas::new(4, 4)?);
///
/// let (mut random, mut messages) = (Random::new(1), vec![0; 16 * 128]);
/// random.fill_bits(&mut messages);
/// let sent = interleaver.interleave(&code.encode(&messages)?)?;
/// let reception = channel.transmit(&sent, 256, channel.noise_variance(6.0, code.rate()), &mut random)?;
///
/// let decoder = SoFscl::new(&code, 4)?;
/// let mut receiver = IterativeReceiver::builder(decoder).interleaver(&interleaver).outer_iterations(5).build()?;
/// assert_eq!(receiver.receive(&reception)?.messages(), messages);
/// # Ok::<(), polarsoft_core::Error>(())
/// ```
#[derive(Debug)]
pub struct IterativeReceiver<D, T = Detector> {
    decoder: D,
    detector: Deinterleaved<T>,
    options: Options,
    reranker: Reranker,
    /// The frames still in the loop.
    active: Vec<usize>,
    /// Their inputs to the detector and to the decoder, and the decoder's outputs.
    priors: Vec<f32>,
    llrs: Vec<f32>,
    decoded: Batch,
}

/// The options of an [`IterativeReceiver`].
#[derive(Debug, Clone)]
#[must_use]
pub struct ReceiverBuilder<D, T = Detector> {
    decoder: D,
    detector: T,
    options: Options,
}

#[derive(Debug, Clone)]
struct Options {
    interleaver: Option<Interleaver>,
    iterations: usize,
    scales: Scales,
    feedback: Feedback,
    early_stop: EarlyStop,
    max_unlisted: Option<f64>,
    rerank: bool,
}

impl<D: Decoder> ReceiverBuilder<D> {
    /// Which of our detectors it uses; max-log by default.
    pub fn detector(self, detection: Detection) -> Self {
        self.custom_detector(Detector::new(detection))
    }

    /// A detector of your own. The receiver then takes that detector's kind of reception.
    pub fn custom_detector<T: Detect>(self, detector: T) -> ReceiverBuilder<D, T> {
        ReceiverBuilder { decoder: self.decoder, detector, options: self.options }
    }
}

impl<D: Decoder, T: Detect> ReceiverBuilder<D, T> {
    /// The interleaver that the codewords went through before the channel; none by default.
    pub fn interleaver(mut self, interleaver: &Interleaver) -> Self {
        self.options.interleaver = Some(interleaver.clone());
        self
    }

    /// Whether to decide among all the words that the decoder lists in any pass, by their true distance
    /// |y - Hx|² from what was received; off by default. A word that passes the CRC comes before any that fails it.
    /// The decoder must keep a list, and a channel or detector of your own must give
    /// [likelihoods](Detect::log_likelihoods).
    ///
    /// Where the last pass decided on the same word, the LLRs are that pass's. Elsewhere every APP LLR gets the sign
    /// of the word chosen.
    pub fn rerank(mut self, rerank: bool) -> Self {
        self.options.rerank = rerank;
        self
    }

    /// Checks the options and makes the receiver.
    pub fn build(self) -> Result<IterativeReceiver<D, T>> {
        let Self { mut decoder, detector, options } = self;
        check::range("the number of outer iterations", options.iterations, 1..=MAX_ITERATIONS)?;
        options.scales.check()?;
        if let EarlyStop::ErrorProbability(most) = options.early_stop {
            check::range("the error probability to stop at", most, 0.0..=1.0)?;
        }
        check::range("the largest unlisted share", options.max_unlisted.unwrap_or(0.0), 0.0..=1.0)?;
        if let Some(interleaver) = &options.interleaver {
            check::length("entries in the interleaver", interleaver.codeword_len(), decoder.codeword_len())?;
        }
        let detector = Deinterleaved::new(detector, options.interleaver.clone());
        let reranker = Reranker::new(&mut decoder, options.rerank)?;
        let (active, priors, llrs, decoded) = Default::default();
        Ok(IterativeReceiver { decoder, detector, options, reranker, active, priors, llrs, decoded })
    }
}

impl<D: SoftDecoder, T: Detect> ReceiverBuilder<D, T> {
    /// How often a frame is detected and decoded at most; once by default.
    ///
    /// A list [on demand](polarsoft_core::Adaptive::up_to) grows over these passes, from 2 in the first to its longest
    /// in the last. [`passes_for_list`](crate::passes_for_list) tells how many suit it.
    pub fn outer_iterations(mut self, iterations: usize) -> Self {
        self.options.iterations = iterations;
        self
    }

    /// The factor on the LLRs that go back to the detector; 1 by default.
    pub fn scale(self, scale: f32) -> Self {
        self.scales(&[scale])
    }

    /// That factor after the first decoding, the second, and so on. The last one holds from then on.
    pub fn scales(mut self, scales: &[f32]) -> Self {
        self.options.scales = Scales(scales.to_vec());
        self
    }

    /// Which LLRs go back; the extrinsic ones by default.
    pub fn feedback(mut self, feedback: Feedback) -> Self {
        self.options.feedback = feedback;
        self
    }

    /// When a frame leaves the loop; [`EarlyStop::Settled`] by default.
    pub fn early_stop(mut self, early_stop: EarlyStop) -> Self {
        self.options.early_stop = early_stop;
        self
    }

    /// Where the list grows from pass to pass, a frame has also settled once the words of all its passes leave at most
    /// this share of the probability unlisted. By default that rises from 1e-6 in the first pass to 1e-3 in the fourth.
    pub fn max_unlisted(mut self, share: f64) -> Self {
        self.options.max_unlisted = Some(share);
        self
    }
}

impl<D: Decoder> IterativeReceiver<D> {
    /// Begins a receiver. Any decoder serves for one pass; iterating takes a [`SoftDecoder`].
    pub fn builder(decoder: D) -> ReceiverBuilder<D> {
        let (interleaver, feedback, early_stop, max_unlisted, rerank) = Default::default();
        let options = Options {
            interleaver,
            iterations: 1,
            scales: Scales(vec![1.0]),
            feedback,
            early_stop,
            max_unlisted,
            rerank,
        };
        ReceiverBuilder { decoder, detector: Detector::default(), options }
    }
}

impl<D: Decoder, T: Detect> IterativeReceiver<D, T> {
    /// Detects and decodes all frames into a new batch.
    pub fn receive(&mut self, reception: &T::Reception) -> Result<Batch> {
        let mut batch = Batch::new();
        self.receive_into(reception, &mut batch).map(|()| batch)
    }

    /// Detects and decodes all frames, replacing what `out` held and reusing its memory.
    ///
    /// With one iteration and no re-ranking, `out` is just what the decoder gives.
    pub fn receive_into(&mut self, reception: &T::Reception, out: &mut Batch) -> Result<()> {
        self.receive_frames_into(reception, 0..reception.frames(), out)
    }

    /// Like [`receive_into`](Self::receive_into), for these `frames` of the reception alone.
    pub fn receive_frames_into(
        &mut self,
        reception: &T::Reception,
        frames: Range<usize>,
        out: &mut Batch,
    ) -> Result<()> {
        check::range("the end of the frames to receive", frames.end, 0..=reception.frames())?;
        let (n, is_one_pass) = (self.decoder.codeword_len(), self.options.iterations == 1 && !self.options.rerank);
        if let Some(llrs) = self.detector.ready_llrs(reception, n).filter(|_| is_one_pass && !frames.is_empty()) {
            return self.decoder.decode_into(&llrs[frames.start * n..frames.end * n], out);
        }
        self.active.clear();
        self.active.extend(frames.clone());
        self.detect(reception, 0)?;
        if is_one_pass {
            return self.decoder.decode_into(&self.llrs, out);
        }

        // The loop lives on soft output, whatever the caller asks for.
        self.decoded.want(Outputs::default().message_llr(out.wanted().has_message_llr()));
        self.decode(0)?;
        out.start(self.shape(), &self.llrs)?;
        self.reranker.start(frames.clone());
        for pass in 0.. {
            self.reranker.admit(&mut self.detector, reception, pass, &self.active, &self.decoded)?;
            self.stop_or_feed_back(pass, frames.start, out);
            if self.active.is_empty() {
                break;
            }
            self.detect(reception, pass + 1)?;
            self.decode(pass + 1)?;
        }
        self.reranker.finish(&mut self.decoder, out)
    }

    fn detect(&mut self, reception: &T::Reception, pass: usize) -> Result<()> {
        self.llrs.resize(self.active.len() * self.decoder.codeword_len(), 0.0);
        self.detector.detect(reception, &self.active, (pass > 0).then_some(&self.priors), &mut self.llrs)
    }

    fn decode(&mut self, pass: usize) -> Result<()> {
        if self.options.iterations > 1 {
            growth::limit_list(&mut self.decoder, pass, self.options.iterations);
        }
        self.decoder.decode_into(&self.llrs, &mut self.decoded)?;
        if self.options.iterations > 1 {
            check::length("APP LLRs from the decoder", self.decoded.app().len(), self.llrs.len())?;
        }
        Ok(())
    }

    /// The outputs that the decoder has just given, less its list.
    fn shape(&self) -> Shape {
        let shape = Shape::new(self.decoder.codeword_len(), self.decoder.message_len());
        let shape = if self.decoded.app().is_empty() { shape } else { shape.soft() };
        if self.decoded.message_llrs().is_empty() { shape } else { shape.message_llr() }
    }

    /// Whether a frame may leave the loop after this pass. `earlier` is the decision of the pass before.
    fn is_done(&self, frame: usize, pass: usize, decoded: &Decoded<&Batch>, earlier: Option<&[u8]>) -> bool {
        let stops = self.options.early_stop.stops(decoded, earlier);
        let is_growing = self.options.early_stop == EarlyStop::Settled && !self.decoder.list_sizes().is_empty();
        let Some(share) = is_growing.then(|| self.reranker.unlisted_share(frame)).flatten() else { return stops };
        let most = self.options.max_unlisted.unwrap_or(growth::default_max_unlisted(pass));
        match decoded.crc_ok() {
            Some(passes) => passes && share <= most.max(growth::MAX_UNLISTED_WITH_CRC),
            None => stops || share <= most,
        }
    }

    /// Moves each decoded frame either to `out`, which begins with frame `first`, or to the detector's next priors.
    fn stop_or_feed_back(&mut self, pass: usize, first: usize, out: &mut Batch) {
        let (options, mut kept) = (&self.options, 0);
        let scale = options.scales.after(pass);
        self.priors.clear();
        for (slot, decoded) in self.decoded.iter().enumerate() {
            let frame = self.active[slot];
            let result = out.frame_mut(frame - first);
            let earlier = (pass > 0).then_some(&*result.codeword);
            let stops = pass + 1 == options.iterations || self.is_done(frame, pass, &decoded, earlier);
            result.codeword.copy_from_slice(decoded.codeword());
            if stops {
                result.message.copy_from_slice(decoded.message());
                result.app.copy_from_slice(decoded.app());
                result.extrinsic.copy_from_slice(decoded.extrinsic());
                result.message_llr.copy_from_slice(decoded.message_llr());
                *result.verdict = self.decoded.verdicts()[slot];
                if options.iterations > 1 {
                    result.verdict.iterations = Some(pass as u32 + 1);
                }
            } else {
                let feedback = if options.feedback == Feedback::App { decoded.app() } else { decoded.extrinsic() };
                self.priors.extend(feedback.iter().map(|llr| scale * llr));
                self.active[kept] = frame;
                kept += 1;
            }
        }
        self.active.truncate(kept);
    }
}
