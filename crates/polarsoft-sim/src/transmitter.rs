//! The sending half of a link, which alone knows what was sent.

use std::cmp::Ordering;

use polarsoft_channel::{Random, Received, Transmit};
use polarsoft_core::{Encoder, Error, Result, bits, check, vectorized};
use polarsoft_iterative::Interleaver;

use crate::Frames;

/// Makes frames and keeps the last of them.
pub(crate) struct Transmitter<'a, R> {
    channel: Box<dyn Transmit<Reception = R> + 'a>,
    /// The value of the channel's parameter.
    pub point: f64,
    pub interleaver: Option<Interleaver>,
    /// The frames that it holds.
    sent: Option<Frames>,
    randoms: Vec<Random>,
    /// The messages as they are drawn, 32 bits to a word.
    words: Vec<u32>,
    pub messages: Vec<u8>,
    pub codewords: Vec<u8>,
    /// The codewords in the channel's order, if that is another.
    interleaved: Vec<u8>,
    pub reception: R,
    /// The codeword of a wrong decision, before and after the interleaver.
    rival: [Vec<u8>; 2],
}

impl<'a, R: Received + Default> Transmitter<'a, R> {
    pub fn new(channel: impl Transmit<Reception = R> + 'a, point: f64) -> Self {
        let (interleaver, sent, randoms, words, messages, codewords, interleaved, reception, rival) =
            Default::default();
        let channel = Box::new(channel);
        Self { channel, point, interleaver, sent, randoms, words, messages, codewords, interleaved, reception, rival }
    }

    /// Does nothing if it holds these frames already.
    pub fn send(&mut self, encoder: &dyn Encoder, frames: &Frames) -> Result<()> {
        if self.sent == Some(*frames) {
            return Ok(());
        }
        self.forget();
        let (n, k) = (encoder.codeword_len(), encoder.message_len());
        check::range("the encoder's message length", k, 1..=usize::MAX)?;
        self.randoms.clear();
        self.randoms.extend(frames.randoms());
        self.rival.iter_mut().for_each(|word| word.resize(n, 0));
        self.draw_messages(k);
        self.encode(encoder)?;
        let sent = if self.interleaver.is_some() { &self.interleaved } else { &self.codewords };
        self.channel.transmit_frames(sent, self.point, rate(encoder), &mut self.randoms, &mut self.reception)?;
        check::length("frames from the channel", self.reception.frames(), self.randoms.len())?;
        self.sent = Some(*frames);
        Ok(())
    }

    fn draw_messages(&mut self, len: usize) {
        self.messages.resize(self.randoms.len() * len, 0);
        self.words.resize(self.randoms.len() * len.div_ceil(32), 0);
        Random::fill_words_each(&mut self.randoms, &mut self.words);
        vectorized(
            #[inline(always)]
            || {
                for (words, message) in self.words.chunks(len.div_ceil(32)).zip(self.messages.chunks_mut(len)) {
                    bits::unpack(words, message);
                }
            },
        );
    }

    /// Encodes its messages. Gives the words in the channel's order, and the reception that they are to fill.
    pub fn encode(&mut self, encoder: &dyn Encoder) -> Result<(&[u8], &mut R)> {
        self.forget();
        self.codewords.resize(self.messages.len() / encoder.message_len() * encoder.codeword_len(), 0);
        encoder.encode_into(&self.messages, &mut self.codewords)?;
        let Some(interleaver) = &self.interleaver else { return Ok((&self.codewords, &mut self.reception)) };
        self.interleaved.resize(self.codewords.len(), 0);
        interleaver.interleave_into(&self.codewords, &mut self.interleaved)?;
        Ok((&self.interleaved, &mut self.reception))
    }

    /// Makes the next [`send`](Self::send) do its work, whichever frames it is for.
    pub fn forget(&mut self) {
        self.sent = None;
    }

    /// Whether the reception tells how likely a word is.
    pub fn knows_likelihoods(&self, codeword_len: usize) -> bool {
        self.reception.word_log_likelihood(0, self.sent_word(0, codeword_len)).is_some()
    }

    /// How the likelihood of `message` in `frame` compares with that of the one sent.
    ///
    /// It is encoded anew, since a decoder's own word need not be a codeword: it may fail a CRC or a check.
    pub fn compare(&mut self, encoder: &dyn Encoder, frame: usize, message: &[u8]) -> Result<Ordering> {
        let [codeword, interleaved] = &mut self.rival;
        encoder.encode_into(message, codeword)?;
        if let Some(interleaver) = &self.interleaver {
            interleaver.interleave_into(codeword, interleaved)?;
        }
        let likelihood = |word| {
            let value = self.reception.word_log_likelihood(frame, word).filter(|value| !value.is_nan());
            value.ok_or_else(|| Error::Invalid("the channel's likelihood of a word is NaN or missing".into()))
        };
        let rival = &self.rival[usize::from(self.interleaver.is_some())];
        Ok(likelihood(rival)?.partial_cmp(&likelihood(self.sent_word(frame, rival.len()))?).unwrap_or(Ordering::Equal))
    }

    /// In the channel's order.
    fn sent_word(&self, frame: usize, len: usize) -> &[u8] {
        &(if self.interleaver.is_some() { &self.interleaved } else { &self.codewords })[frame * len..][..len]
    }
}

pub(crate) fn rate(encoder: &dyn Encoder) -> f64 {
    encoder.message_len() as f64 / encoder.codeword_len() as f64
}
