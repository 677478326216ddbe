use std::fmt;

use polarsoft_channel::{Channel, Detection, Reception};
use polarsoft_core::{Batch, Decoder, Encoder, Outputs, Result, check};
use polarsoft_iterative::{Interleaver, IterativeReceiver, ReceiverBuilder};

pub(crate) use crate::transmitter::Transmitter;
use crate::{Counts, Frames, Link, Noise};

type Receiver<'a> = Box<dyn FnMut(&Reception, &mut Batch) -> Result<()> + Send + 'a>;
type Remake<'a> = Box<dyn Fn() -> Result<CodedLink<'a>> + Send + 'a>;

/// The usual [`Link`]: random messages, an encoder, a channel, and any number of decoders on the same frames.
pub struct CodedLink<'a> {
    encoder: Box<dyn Encoder + 'a>,
    transmitter: Transmitter,
    /// Each with the outputs that it is asked for.
    receivers: Vec<(Receiver<'a>, Outputs)>,
    decoded: Batch,
    for_bpsk: Option<Remake<'a>>,
}

impl<'a> CodedLink<'a> {
    /// A link with no decoder yet. For a channel without an Eb/N0, `ebn0_db` is its probability.
    pub fn new(encoder: impl Encoder + 'a, channel: Channel, ebn0_db: f64) -> Self {
        let transmitter = Transmitter::new(channel, ebn0_db);
        Self { encoder: Box::new(encoder), transmitter, receivers: Vec::new(), decoded: Batch::new(), for_bpsk: None }
    }

    /// Like [`new`](Self::new), with an interleaver between the encoder and the channel.
    pub fn interleaved(
        encoder: impl Encoder + 'a,
        interleaver: &Interleaver,
        channel: Channel,
        ebn0_db: f64,
    ) -> Result<Self> {
        check::length("entries in the interleaver", interleaver.codeword_len(), encoder.codeword_len())?;
        let mut link = Self::new(encoder, channel, ebn0_db);
        link.transmitter.interleaver = Some(interleaver.clone());
        Ok(link)
    }

    /// Adds a decoder, which gets the exact LLRs of the channel.
    pub fn decoder(self, decoder: impl Decoder + 'a) -> Result<Self> {
        check::length("codeword bits in the decoder", decoder.codeword_len(), self.encoder.codeword_len())?;
        check::length("message bits in the decoder", decoder.message_len(), self.encoder.message_len())?;
        self.iterative(IterativeReceiver::builder(decoder).detector(Detection::Map))
    }

    /// Adds an [`IterativeReceiver`], which is given the link's interleaver.
    pub fn iterative(self, receiver: ReceiverBuilder<impl Decoder + 'a>) -> Result<Self> {
        let mut receiver = self.transmitter.interleaver.iter().fold(receiver, ReceiverBuilder::interleaver).build()?;
        Ok(self.receiver(move |reception, decoded| receiver.receive_into(reception, decoded)))
    }

    /// Adds a whole receiver, which turns what the channel delivers into decisions in any way it likes.
    #[must_use]
    pub fn receiver(mut self, receive: impl FnMut(&Reception, &mut Batch) -> Result<()> + Send + 'a) -> Self {
        self.receivers.push((Box::new(receive), Outputs::default()));
        self
    }

    /// Asks the decoders added so far only for the outputs that are counted.
    ///
    /// It is not the default, as a user's decoder may wrap one of ours and read any output that that gives.
    #[doc(hidden)]
    #[must_use]
    pub fn sparing(mut self) -> Self {
        self.receivers.iter_mut().for_each(|(_, wanted)| *wanted = Outputs::NONE.codeword(true).app(true));
        self
    }

    /// The link that takes this one's place in a run whose codes are [designed for
    /// BPSK](crate::Scheduler::designed_for_bpsk).
    #[doc(hidden)]
    #[must_use]
    pub fn or_designed_for_bpsk(self, make: impl Fn() -> Result<Self> + Send + 'a) -> Self {
        Self { for_bpsk: Some(Box::new(make)), ..self }
    }
}

impl Link for CodedLink<'_> {
    fn simulate(&mut self, frames: &Frames, counts: &mut [Counts]) -> Result<()> {
        if let Some(make) = self.for_bpsk.as_ref().filter(|_| frames.designed_for_bpsk) {
            *self = make()?;
        }
        check::length("decoders (one for each label of the plan)", self.receivers.len(), counts.len())?;
        let sent = &mut self.transmitter;
        sent.send(&*self.encoder, frames)?;
        for ((receive, wanted), counts) in self.receivers.iter_mut().zip(counts) {
            self.decoded.want(*wanted);
            receive(&sent.reception, &mut self.decoded)?;
            counts.record(&sent.messages, &sent.codewords, &self.decoded)?;
            counts.record_ml_errors(sent.ml_errors(&*self.encoder, self.decoded.messages())?);
        }
        Ok(())
    }

    /// Enough to fill the SIMD lanes and few enough to stay in the cache; for a very long code, fewer still.
    fn batch_len(&self) -> usize {
        let n = self.encoder.codeword_len().max(1).next_power_of_two();
        ((1 << 15) / n).clamp(16, 256).min((1 << 20) / n).max(1)
    }

    fn noise(&self) -> Option<Noise> {
        self.transmitter.noise(&*self.encoder)
    }
}

impl fmt::Debug for CodedLink<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CodedLink")
            .field("channel", &self.transmitter.channel)
            .field("point", &self.transmitter.point)
            .field("decoders", &self.receivers.len())
            .finish_non_exhaustive()
    }
}
