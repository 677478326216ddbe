//! Where a decoder writes: each output in the batch, in an array of the caller's, or nowhere.

use crate::batch::row;
use crate::{Arrays, Batch, Decoder, FrameMut, Listed, Result, Shape, Verdict};

/// One output of all frames. It has no values if it is skipped.
#[derive(Debug)]
pub(crate) struct Rows<'a, T> {
    pub values: &'a mut [T],
    pub per_frame: usize,
}

fn front<'a, T>(values: &mut &'a mut [T], len: usize) -> &'a mut [T] {
    values.split_off_mut(..len).unwrap_or_default()
}

impl<'a, T> Rows<'a, T> {
    fn split_off(&mut self, frames: usize) -> Self {
        Self { values: front(&mut self.values, frames * self.per_frame), per_frame: self.per_frame }
    }

    fn unless_skipped(self) -> Option<&'a mut [T]> {
        (self.per_frame > 0).then_some(self.values)
    }

    #[inline(always)]
    fn frame(&mut self, index: usize) -> &mut [T] {
        &mut self.values[row(index, self.per_frame)]
    }
}

/// The outputs of a batch, from [`Batch::sink`](crate::Batch::sink).
#[derive(Debug)]
pub struct Sink<'a> {
    pub(crate) shape: Shape,
    pub(crate) messages: Rows<'a, u8>,
    pub(crate) codewords: Rows<'a, u8>,
    pub(crate) app: Rows<'a, f32>,
    pub(crate) extrinsic: Rows<'a, f32>,
    pub(crate) message_llrs: Rows<'a, f32>,
    pub(crate) verdicts: &'a mut [Verdict],
    pub(crate) list: &'a mut [Listed],
    pub(crate) list_words: &'a mut [u32],
    pub(crate) metric_offsets: &'a mut [f32],
}

impl Sink<'_> {
    /// The outputs of one frame. Those that nobody asked for are empty.
    #[inline(always)]
    pub fn frame_mut(&mut self, index: usize) -> FrameMut<'_> {
        let shape = self.shape;
        FrameMut {
            message: self.messages.frame(index),
            codeword: self.codewords.frame(index),
            app: self.app.frame(index),
            extrinsic: self.extrinsic.frame(index),
            message_llr: self.message_llrs.frame(index),
            verdict: &mut self.verdicts[index],
            list: &mut self.list[row(index, shape.list_len)],
            list_words: &mut self.list_words[row(index, shape.list_len * shape.words_per_codeword())],
            metric_offset: &mut self.metric_offsets[index],
        }
    }

    /// Splits off the outputs of the first `frames` frames.
    pub(crate) fn split_off(&mut self, frames: usize) -> Self {
        let listed = frames * self.shape.list_len;
        Self {
            shape: self.shape,
            messages: self.messages.split_off(frames),
            codewords: self.codewords.split_off(frames),
            app: self.app.split_off(frames),
            extrinsic: self.extrinsic.split_off(frames),
            message_llrs: self.message_llrs.split_off(frames),
            verdicts: front(&mut self.verdicts, frames),
            list: front(&mut self.list, listed),
            list_words: front(&mut self.list_words, listed * self.shape.words_per_codeword()),
            metric_offsets: front(&mut self.metric_offsets, frames),
        }
    }

    /// Has a decoder of the same shape write all its frames. `scratch` asks for what has no array.
    pub(crate) fn fill(self, decoder: &mut impl Decoder, llrs: &[f32], scratch: &mut Batch) -> Result<()> {
        let arrays = Arrays {
            messages: self.messages.unless_skipped(),
            codewords: self.codewords.unless_skipped(),
            app: self.app.unless_skipped(),
            extrinsic: self.extrinsic.unless_skipped(),
            message_llrs: self.message_llrs.unless_skipped(),
        };
        decoder.decode_to(llrs, arrays, scratch)?;
        self.verdicts.copy_from_slice(scratch.verdicts());
        if self.shape.list_len > 0 {
            crate::check::length("listed words", scratch.list.len(), self.list.len())?;
            self.list.copy_from_slice(&scratch.list);
            self.list_words.copy_from_slice(&scratch.list_words);
        }
        self.metric_offsets.copy_from_slice(&scratch.metric_offsets);
        Ok(())
    }
}
