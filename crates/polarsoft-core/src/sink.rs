//! Where a decoder writes: each output in the batch, in an array of the caller's, or nowhere.

use crate::arrays::{APP, CODEWORDS, EXTRINSIC, MESSAGE_LLRS, MESSAGES, not_given};
use crate::shape::row;
use crate::{Arrays, Batch, FrameMut, Listed, Result, Shape, Verdict};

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
    retried_above: Option<f32>,
}

impl Batch {
    /// [`Batch::make_room`] for a decoder that can write into the caller's `arrays`, and skips what is empty.
    #[doc(hidden)]
    pub fn sink<'a>(&'a mut self, shape: Shape, frames: usize, arrays: Arrays<'a>) -> Result<Sink<'a>> {
        arrays.check(frames, shape.codeword_len, shape.message_len)?;
        self.make_room_for_lists(shape, frames);
        self.reopen(shape, arrays)
    }

    /// The outputs of the frames that it holds, to be written again. `shape` may drop some.
    pub(crate) fn reopen<'a>(&'a mut self, shape: Shape, arrays: Arrays<'a>) -> Result<Sink<'a>> {
        let frames = self.len();
        let Self { wanted, messages, codewords, app, extrinsic, message_llrs, .. } = self;
        let sized = |len: usize, wanted: bool| Room { frames, len, wanted };
        Ok(Sink {
            shape,
            messages: sized(shape.message_len, true).in_either(MESSAGES, arrays.messages, messages)?,
            codewords: sized(shape.codeword_len, wanted.has_codeword()).in_either(
                CODEWORDS,
                arrays.codewords,
                codewords,
            )?,
            app: sized(shape.soft_len, wanted.has_app()).in_either(APP, arrays.app, app)?,
            extrinsic: sized(shape.soft_len, wanted.has_extrinsic()).in_either(
                EXTRINSIC,
                arrays.extrinsic,
                extrinsic,
            )?,
            message_llrs: sized(shape.message_llr_len, wanted.has_message_llr()).in_either(
                MESSAGE_LLRS,
                arrays.message_llrs,
                message_llrs,
            )?,
            verdicts: &mut self.verdicts,
            list: &mut self.lists.entries,
            list_words: &mut self.lists.words,
            metric_offsets: &mut self.metric_offsets,
            retried_above: wanted.retried_above(),
        })
    }
}

/// What one output needs: `len` values for each frame, which is 0 if the decoder does not have it.
struct Room {
    frames: usize,
    len: usize,
    wanted: bool,
}

impl Room {
    /// In the caller's array if there is one, or else in the batch's own if it is wanted there.
    #[inline]
    fn in_either<'a, T: Copy + Default>(
        self,
        what: &str,
        lent: Option<&'a mut [T]>,
        own: &'a mut Vec<T>,
    ) -> Result<Rows<'a, T>> {
        let own_len = if self.wanted && lent.is_none() { self.len } else { 0 };
        own.resize(self.frames * own_len, T::default());
        match lent {
            Some(values) if values.len() != self.frames * self.len => Err(not_given(what)),
            Some(values) => Ok(Rows { values, per_frame: self.len }),
            None => Ok(Rows { values: own, per_frame: own_len }),
        }
    }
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
            retried_above: self.retried_above,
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
            retried_above: self.retried_above,
        }
    }

    /// Has a decoder of the same shape `decode` all its frames. `scratch` asks for what has no array.
    pub(crate) fn fill(
        self,
        scratch: &mut Batch,
        decode: impl FnOnce(Arrays<'_>, &mut Batch) -> Result<()>,
    ) -> Result<()> {
        let arrays = Arrays {
            messages: self.messages.unless_skipped(),
            codewords: self.codewords.unless_skipped(),
            app: self.app.unless_skipped(),
            extrinsic: self.extrinsic.unless_skipped(),
            message_llrs: self.message_llrs.unless_skipped(),
        };
        decode(arrays, scratch)?;
        self.verdicts.copy_from_slice(scratch.verdicts());
        if self.shape.list_len > 0 {
            scratch.lists.pad();
            crate::check::length("listed words", scratch.lists.entries.len(), self.list.len())?;
            self.list.copy_from_slice(&scratch.lists.entries);
            self.list_words.copy_from_slice(&scratch.lists.words);
        }
        self.metric_offsets.copy_from_slice(&scratch.metric_offsets);
        Ok(())
    }
}
