//! A cheap decoder first, and a strong one where that fails.

use crate::{Arrays, Batch, Decoder, FrameMut, Listed, Result, Simd, SoftDecoder, Verdict, check};

/// Tries a cheap decoder on every frame, and a strong one only on the frames that fail.
///
/// A frame fails if it does not pass its CRC, or if the cheap decoder puts its error probability above
/// a [threshold](Self::threshold): a short CRC alone lets too many wrong words through. Any code will
/// do, given one of the two signs. Each frame has the outputs and the list of the decoder that decided it.
#[derive(Debug)]
pub struct Adaptive<D> {
    cheap: D,
    strong: D,
    threshold: f32,
    list_len: usize,
    first: Batch,
    second: Batch,
    retried_llrs: Vec<f32>,
}

impl<D: Decoder> Adaptive<D> {
    /// Both must decode the same code.
    pub fn new(mut cheap: D, mut strong: D) -> Result<Self> {
        check::length("codeword bits in the second decoder", strong.codeword_len(), cheap.codeword_len())?;
        check::length("message bits in the second decoder", strong.message_len(), cheap.message_len())?;
        // One frame shows how long the lists are, which a batch without retries would not.
        let (mut first, mut second, trial) = (Batch::new(), Batch::new(), vec![1.0; cheap.codeword_len()]);
        cheap.decode_into(&trial, &mut first)?;
        strong.decode_into(&trial, &mut second)?;
        let both_list = first.list_len() > 0 && second.list_len() > 0;
        let list_len = if both_list { first.list_len().max(second.list_len()) } else { 0 };
        Ok(Self { cheap, strong, threshold: 1e-3, list_len, first, second, retried_llrs: trial })
    }

    /// The highest error probability that is not retried; 0.001 by default. At 1 only the CRC counts.
    pub fn threshold(self, threshold: f32) -> Result<Self> {
        check::range("the threshold on the error probability", threshold, 0.0..=1.0)?;
        Ok(Self { threshold, ..self })
    }
}

impl<D: Decoder> Decoder for Adaptive<D> {
    fn message_len(&self) -> usize {
        self.cheap.message_len()
    }

    fn codeword_len(&self) -> usize {
        self.cheap.codeword_len()
    }

    fn decode_into(&mut self, llrs: &[f32], out: &mut Batch) -> Result<()> {
        self.decode_to(llrs, Arrays::new(), out)
    }

    fn decode_to(&mut self, llrs: &[f32], arrays: Arrays<'_>, rest: &mut Batch) -> Result<()> {
        let (n, threshold) = (self.codeword_len(), self.threshold);
        let fails = |verdict: &Verdict| verdict.crc_ok == Some(false) || verdict.error_probability > Some(threshold);
        self.first.want(arrays.beside(rest.wanted()));
        self.second.want(arrays.beside(rest.wanted()));
        self.cheap.decode_into(llrs, &mut self.first)?;
        self.retried_llrs.clear();
        for (llr, _) in llrs.chunks_exact(n).zip(self.first.verdicts()).filter(|(_, verdict)| fails(verdict)) {
            self.retried_llrs.extend_from_slice(llr);
        }
        self.strong.decode_into(&self.retried_llrs, &mut self.second)?;

        let shape = self.first.shape.shared_with(self.second.shape);
        let mut sink = rest.sink(shape.list(self.list_len).sparing_list(rest.wanted()), self.first.len(), arrays)?;
        let mut retried = 0;
        for index in 0..self.first.len() {
            let decided = if fails(&self.first.verdicts()[index]) {
                retried += 1;
                self.second.frame_mut(retried - 1)
            } else {
                self.first.frame_mut(index)
            };
            pass_on(&decided, sink.frame_mut(index));
        }
        Ok(())
    }

    fn simd(&self) -> Simd {
        self.cheap.simd()
    }
}

fn pass_on(from: &FrameMut<'_>, to: FrameMut<'_>) {
    /// `to` is empty if that output is not wanted, and longer than `from` if that is the shorter list.
    fn copy<T: Copy>(from: &[T], to: &mut [T], absent: T) {
        let (present, rest) = to.split_at_mut(from.len().min(to.len()));
        present.copy_from_slice(&from[..present.len()]);
        rest.fill(absent);
    }
    copy(from.message, to.message, 0);
    copy(from.codeword, to.codeword, 0);
    copy(from.app, to.app, 0.0);
    copy(from.extrinsic, to.extrinsic, 0.0);
    copy(from.message_llr, to.message_llr, 0.0);
    copy(from.list, to.list, Listed::ABSENT);
    copy(from.list_words, to.list_words, 0);
    (*to.verdict, *to.metric_offset) = (*from.verdict, *from.metric_offset);
}

impl<D: SoftDecoder> SoftDecoder for Adaptive<D> {}
