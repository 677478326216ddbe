//! Exact decoding of a small block, by weighing all its 2^A messages.

use polarsoft_core::{Arrays, Batch, Decoder, FrameMut, MAX_INPUT_LLR, MAX_OUTPUT_LLR, Result, Shape};
use polarsoft_core::{SoftDecoder, check};
use polarsoft_linear::likelihood::{ln_mass_of_random_words, probability};

use super::code::{NrSmallBlockCode, Placeholder};
use super::weights::Weights;
use crate::output::write_llrs;

/// The longest word that rate matching repeats.
const MAX_PERIOD: usize = 32;

/// Decodes an [`NrSmallBlockCode`]: the likeliest message, with its exact error probability and exact APP LLRs.
///
/// Its false alarm probability weighs a codeword against random bits, which is a test for DTX. It gives no list.
///
/// ```
/// use polarsoft_core::Decoder;
/// use polarsoft_nr::{NrSmallBlockCode, NrSmallBlockDecoder};
///
/// let code = NrSmallBlockCode::new(4, 1, 2)?;
/// let decoded = NrSmallBlockDecoder::new(&code).decode(&[-1.0, 0.5, -2.0, -0.5])?;
/// assert_eq!((decoded.message(), decoded.app()), (&[1][..], &[-3.0; 4][..]));
/// # Ok::<(), polarsoft_core::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct NrSmallBlockDecoder {
    code: NrSmallBlockCode,
    weights: Weights,
    /// The LLRs and the decided bits, for the false alarm probability.
    llr: Vec<f32>,
    word: Vec<u8>,
}

impl NrSmallBlockDecoder {
    /// It has no options.
    pub fn new(code: &NrSmallBlockCode) -> Self {
        let e = code.codeword_len();
        Self { code: code.clone(), weights: Weights::new(code), llr: vec![0.0; e], word: vec![0; e] }
    }

    fn decode_frame(&mut self, llr: &[f32], out: &mut FrameMut<'_>) {
        let (mut sums, period) = ([0.0; MAX_PERIOD], self.code.period.len());
        for copy in llr.chunks(period) {
            // Opposite infinities cancel.
            sums.iter_mut()
                .zip(copy)
                .for_each(|(sum, llr)| *sum += f64::from(llr.clamp(-MAX_INPUT_LLR, MAX_INPUT_LLR)));
        }
        let (best, rivals) = self.weights.weigh(&sums[..period]);
        out.message.iter_mut().enumerate().for_each(|(at, bit)| *bit = (best >> at & 1) as u8);
        self.code.write_codeword(best, &mut self.word);
        out.codeword.iter_mut().zip(&self.word).for_each(|(out, &bit)| *out = bit);
        out.verdict.error_probability = Some((rivals / (1.0 + rivals)) as f32);
        out.verdict.false_alarm_probability = Some(probability(self.ln_odds_of_random_bits(llr) - rivals.ln_1p()));

        self.weights.write_message_llrs(out.message_llr);
        write_llrs(out, llr, |app| {
            // That of an x, which is all that stays unwritten.
            let mut first = [-MAX_OUTPUT_LLR; MAX_PERIOD];
            self.weights.write_coded_llrs(&mut first);
            app.chunks_mut(period).for_each(|app| app.copy_from_slice(&first[..app.len()]));
        });
    }

    /// An x takes no part: as an erasure it halves the word's probability, just as it halves that of random bits.
    fn ln_odds_of_random_bits(&mut self, llr: &[f32]) -> f64 {
        self.llr.copy_from_slice(llr);
        let period = &self.code.period;
        for first in (0..period.len()).filter(|&at| period[at].placeholder == Some(Placeholder::X)) {
            self.llr.iter_mut().skip(first).step_by(period.len()).for_each(|llr| *llr = 0.0);
        }
        ln_mass_of_random_words(&self.llr, &self.word, self.code.message_len())
    }
}

impl Decoder for NrSmallBlockDecoder {
    fn message_len(&self) -> usize {
        self.code.message_len()
    }

    fn codeword_len(&self) -> usize {
        self.code.codeword_len()
    }

    fn decode_into(&mut self, llrs: &[f32], out: &mut Batch) -> Result<()> {
        self.decode_to(llrs, Arrays::new(), out)
    }

    fn decode_to(&mut self, llrs: &[f32], arrays: Arrays<'_>, rest: &mut Batch) -> Result<()> {
        let (e, a) = (self.codeword_len(), self.message_len());
        let mut sink = rest.sink(Shape::new(e, a).soft().message_llr(), check::llrs(llrs, e)?, arrays)?;
        for (index, llr) in llrs.chunks_exact(e).enumerate() {
            self.decode_frame(llr, &mut sink.frame_mut(index));
        }
        Ok(())
    }
}

impl SoftDecoder for NrSmallBlockDecoder {}
