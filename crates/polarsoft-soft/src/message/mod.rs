//! The APP LLRs of the payload, as an add-on to any soft decoder that has a list.

mod elementwise;
mod rule;

use polarsoft_code::PolarCode;
use polarsoft_core::simd::MAX_LANES;
use polarsoft_core::{Arrays, Batch, Decoder, FrameMut, Math, Outputs, Result, Shape, Simd, check};

pub use rule::MessageLlrs;

/// So many LLRs are decoded at a time, for their outputs to be still in the cache when they are read again.
const CHUNK_LLRS: usize = 1 << 13;

/// A soft decoder that also gives message LLRs. Unless they are asked for, it hands everything on.
pub struct WithMessageLlrs<D> {
    decoder: D,
    rule: MessageLlrs,
    shape: Shape,
    /// All outputs of some frames, whichever of them the caller wants.
    chunk: Batch,
}

impl<D: Decoder> WithMessageLlrs<D> {
    /// `decoder` decodes `code` in `math`, and gives APP LLRs and what `shape` has.
    pub fn new(decoder: D, code: &PolarCode, math: Math, shape: Shape) -> Self {
        // Each instruction set rounds in its own way, and fixed point must give the same bits on all.
        let level = if matches!(math, Math::Fixed(_)) { Simd::Portable } else { decoder.simd() };
        Self { rule: MessageLlrs::new(code, level), decoder, shape: shape.soft().message_llr(), chunk: Batch::new() }
    }
}

impl<D: Decoder> Decoder for WithMessageLlrs<D> {
    fn message_len(&self) -> usize {
        self.decoder.message_len()
    }

    fn codeword_len(&self) -> usize {
        self.decoder.codeword_len()
    }

    fn decode_into(&mut self, llrs: &[f32], out: &mut Batch) -> Result<()> {
        if out.wanted().has_message_llr() {
            return self.decode_to(llrs, Arrays::new(), out);
        }
        self.decoder.decode_into(llrs, out)
    }

    fn decode_to(&mut self, llrs: &[f32], arrays: Arrays<'_>, rest: &mut Batch) -> Result<()> {
        if !arrays.beside(rest.wanted()).has_message_llr() {
            return self.decoder.decode_to(llrs, arrays, rest);
        }
        let n = self.codeword_len();
        self.chunk.want(Outputs::default().retrying_above(rest.wanted().retried_above()));
        let mut sink = rest.sink(self.shape, check::llrs(llrs, n)?, arrays)?;
        let frames = (CHUNK_LLRS / n).max(MAX_LANES);
        for (number, llrs) in llrs.chunks(frames * n).enumerate() {
            self.decoder.decode_into(llrs, &mut self.chunk)?;
            for index in 0..self.chunk.len() {
                let (decoded, mut out) = (self.chunk.frame_mut(index), sink.frame_mut(number * frames + index));
                if !decoded.will_be_retried() {
                    self.rule.write(&decoded, out.message_llr);
                }
                copy_wanted(&decoded, &mut out);
            }
        }
        Ok(())
    }

    fn simd(&self) -> Simd {
        self.decoder.simd()
    }
}

fn copy_wanted(from: &FrameMut<'_>, to: &mut FrameMut<'_>) {
    fn copy<T: Copy>(from: &[T], to: &mut [T]) {
        to.copy_from_slice(&from[..to.len()]);
    }
    copy(from.message, to.message);
    copy(from.codeword, to.codeword);
    copy(from.app, to.app);
    copy(from.extrinsic, to.extrinsic);
    copy(from.list, to.list);
    copy(from.list_words, to.list_words);
    (*to.verdict, *to.metric_offset) = (*from.verdict, *from.metric_offset);
}
