use std::ops::Range;

use crate::outputs::{APP, CODEWORDS, EXTRINSIC, MESSAGE_LLRS, MESSAGES, not_given};
use crate::sink::{Rows, Sink};
use crate::{Arrays, Decoded, MAX_OUTPUT_LLR, Outputs, Result, check};

/// Which outputs a decoder gives for each frame, and their sizes.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Shape {
    pub(crate) codeword_len: usize,
    message_len: usize,
    soft_len: usize,
    message_llr_len: usize,
    pub(crate) list_len: usize,
}

impl Shape {
    /// Hard decisions for an (N, K) code.
    pub fn new(codeword_len: usize, message_len: usize) -> Self {
        Self { codeword_len, message_len, soft_len: 0, message_llr_len: 0, list_len: 0 }
    }

    /// Adds APP and extrinsic LLRs.
    #[must_use]
    pub fn soft(self) -> Self {
        Self { soft_len: self.codeword_len, ..self }
    }

    /// Adds the APP LLRs of the payload, which get room only if the batch [asks](Batch::wanting) for them.
    #[must_use]
    pub fn message_llr(self) -> Self {
        Self { message_llr_len: self.message_len, ..self }
    }

    /// Adds a list of `len` codewords, of which the last may be [absent](Listed::ABSENT).
    #[doc(hidden)]
    #[must_use]
    pub fn list(self, len: usize) -> Self {
        Self { list_len: len, ..self }
    }

    /// Drops the list unless it is `wanted`, for a decoder that would have to copy or translate it.
    #[doc(hidden)]
    #[must_use]
    pub fn sparing_list(self, wanted: Outputs) -> Self {
        if wanted.has_list() { self } else { self.list(0) }
    }

    /// The outputs that two decoders of one code both have, without a list.
    pub(crate) fn shared_with(self, other: Self) -> Self {
        let (soft_len, message_llr_len) =
            (self.soft_len.min(other.soft_len), self.message_llr_len.min(other.message_llr_len));
        Self { soft_len, message_llr_len, list_len: 0, ..self }
    }

    #[inline]
    pub(crate) fn words_per_codeword(self) -> usize {
        self.codeword_len.div_ceil(32)
    }
}

/// What a decoder says of a frame as a whole. It leaves `None` in what it does not know.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct Verdict {
    /// The probability that the decision is wrong.
    pub error_probability: Option<f32>,
    /// The logarithm of the probability mass of the codewords outside the list.
    pub ln_unlisted: Option<f32>,
    /// Whether the decision passes the CRC.
    pub crc_ok: Option<bool>,
    /// How many iterations ran.
    pub iterations: Option<u32>,
    /// From a 5G polar decoder, the probability that the frame holds no codeword of this code and RNTI at all.
    pub false_alarm_probability: Option<f32>,
    /// From a DCI decoder, the RNTI that the decision carries.
    pub rnti: Option<u16>,
    /// From a PBCH decoder, the whole system frame number.
    pub sfn: Option<u16>,
    /// From a PBCH decoder, 0 or 1 for the first or second half of that frame.
    pub half_frame: Option<u8>,
    /// From a PBCH decoder, the whole subcarrier offset k_SSB.
    pub k_ssb: Option<u8>,
    /// From a PBCH decoder, the whole index of the SS/PBCH block.
    pub ssb_index: Option<u8>,
}

/// One listed codeword, apart from its bits.
#[doc(hidden)]
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Listed {
    /// The path metric, less the frame's `metric_offset`.
    pub metric: f32,
    /// False only if the word fails a CRC.
    pub valid: bool,
}

impl Listed {
    /// Fills the end of a list that is shorter than the batch has room for. It has no mass.
    pub const ABSENT: Self = Self { metric: f32::INFINITY, valid: false };

    /// How many entries of a frame's list are words.
    pub fn count_present(list: &[Self]) -> usize {
        list.partition_point(|&listed| listed != Self::ABSENT)
    }
}

/// The results of decoding any number of frames.
///
/// The plural accessors give flat slices, one frame after another; [`Batch::iter`] gives the frames
/// one at a time. Passing the same batch to [`Decoder::decode_into`](crate::Decoder::decode_into)
/// again reuses its memory.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Batch {
    pub(crate) shape: Shape,
    wanted: Outputs,
    messages: Vec<u8>,
    codewords: Vec<u8>,
    app: Vec<f32>,
    extrinsic: Vec<f32>,
    message_llrs: Vec<f32>,
    verdicts: Vec<Verdict>,
    pub(crate) list: Vec<Listed>,
    pub(crate) list_words: Vec<u32>,
    pub(crate) metric_offsets: Vec<f32>,
}

impl Batch {
    /// A batch of no frames, which has allocated nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// A batch of no frames that asks decoders for these outputs.
    pub fn wanting(wanted: Outputs) -> Self {
        Self { wanted, ..Self::default() }
    }

    /// Asks for other outputs from the next call on.
    pub fn want(&mut self, wanted: Outputs) {
        self.wanted = wanted;
    }

    /// The outputs that it asks for.
    pub fn wanted(&self) -> Outputs {
        self.wanted
    }

    /// The number of frames.
    pub fn len(&self) -> usize {
        self.verdicts.len()
    }

    /// Whether there are no frames.
    pub fn is_empty(&self) -> bool {
        self.verdicts.is_empty()
    }

    /// The frame at `index`, if there is one.
    pub fn get(&self, index: usize) -> Option<Decoded<&Self>> {
        (index < self.len()).then(|| Decoded::new(self, index))
    }

    /// The frames in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Decoded<&Self>> {
        (0..self.len()).map(move |index| Decoded::new(self, index))
    }

    /// The decided messages, K bits per frame.
    pub fn messages(&self) -> &[u8] {
        &self.messages
    }

    /// The decided codewords, N bits per frame.
    pub fn codewords(&self) -> &[u8] {
        &self.codewords
    }

    /// The APP LLRs, N per frame. Empty after a hard-output decoder.
    pub fn app(&self) -> &[f32] {
        &self.app
    }

    /// The extrinsic LLRs, N per frame. Empty after a hard-output decoder.
    pub fn extrinsic(&self) -> &[f32] {
        &self.extrinsic
    }

    /// The APP LLRs of the payload, K per frame. Empty unless [asked for](Batch::wanting) and the decoder has them.
    pub fn message_llrs(&self) -> &[f32] {
        &self.message_llrs
    }

    /// One verdict per frame.
    pub fn verdicts(&self) -> &[Verdict] {
        &self.verdicts
    }

    /// The most words that a frame's [list](Decoded::list) can have; 0 from a decoder that keeps none.
    pub fn list_len(&self) -> usize {
        self.shape.list_len
    }

    /// The lists of all frames, and their packed words.
    #[doc(hidden)]
    pub fn lists(&self) -> (&[Listed], &[u32]) {
        (&self.list, &self.list_words)
    }

    /// For a decoder's use: checks `llrs`, makes room for their frames and returns how many they are.
    ///
    /// Verdicts are cleared. Bits and LLRs keep stale values, so the decoder must write them all.
    pub fn start(&mut self, shape: Shape, llrs: &[f32]) -> Result<usize> {
        let frames = check::llrs(llrs, shape.codeword_len)?;
        self.make_room(shape, frames);
        Ok(frames)
    }

    /// [`Batch::start`] for a decoder that checks the LLRs itself.
    #[doc(hidden)]
    pub fn make_room(&mut self, shape: Shape, frames: usize) {
        let shape = if self.wanted.has_message_llr() { shape } else { Shape { message_llr_len: 0, ..shape } };
        self.messages.resize(frames * shape.message_len, 0);
        self.codewords.resize(frames * shape.codeword_len, 0);
        self.app.resize(frames * shape.soft_len, 0.0);
        self.extrinsic.resize(frames * shape.soft_len, 0.0);
        self.message_llrs.resize(frames * shape.message_llr_len, 0.0);
        self.make_room_for_lists(shape, frames);
    }

    /// [`Batch::make_room`] for a decoder that can write into the caller's `arrays`, and skips what is empty.
    #[doc(hidden)]
    pub fn sink<'a>(&'a mut self, shape: Shape, frames: usize, arrays: Arrays<'a>) -> Result<Sink<'a>> {
        arrays.check(frames, shape.codeword_len, shape.message_len)?;
        self.make_room_for_lists(shape, frames);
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
            list: &mut self.list,
            list_words: &mut self.list_words,
            metric_offsets: &mut self.metric_offsets,
        })
    }

    fn make_room_for_lists(&mut self, shape: Shape, frames: usize) {
        self.shape = shape;
        self.list.resize(frames * shape.list_len, Listed::default());
        self.list_words.resize(frames * shape.list_len * shape.words_per_codeword(), 0);
        self.verdicts.clear();
        self.verdicts.resize(frames, Verdict::default());
        self.metric_offsets.clear();
        self.metric_offsets.resize(frames, 0.0);
    }

    /// For a decoder's use: the outputs of one frame, to be written.
    ///
    /// # Panics
    /// If `index` is not below what [`Batch::start`] returned.
    #[inline(always)]
    pub fn frame_mut(&mut self, index: usize) -> FrameMut<'_> {
        let shape = self.shape;
        FrameMut {
            message: row_if_held(&mut self.messages, index, shape.message_len),
            codeword: row_if_held(&mut self.codewords, index, shape.codeword_len),
            app: row_if_held(&mut self.app, index, shape.soft_len),
            extrinsic: row_if_held(&mut self.extrinsic, index, shape.soft_len),
            message_llr: row_if_held(&mut self.message_llrs, index, shape.message_llr_len),
            verdict: &mut self.verdicts[index],
            list: &mut self.list[row(index, shape.list_len)],
            list_words: &mut self.list_words[row(index, shape.list_len * shape.words_per_codeword())],
            metric_offset: &mut self.metric_offsets[index],
        }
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

#[inline(always)]
pub(crate) fn row(index: usize, len: usize) -> Range<usize> {
    index * len..(index + 1) * len
}

/// An output that a decoder skipped, or wrote elsewhere, has no rows.
#[inline(always)]
fn row_if_held<T>(rows: &mut [T], index: usize, len: usize) -> &mut [T] {
    rows.get_mut(row(index, len)).unwrap_or_default()
}

/// The outputs of one frame, as a decoder writes them.
#[derive(Debug)]
#[non_exhaustive]
pub struct FrameMut<'a> {
    /// The K decided payload bits.
    pub message: &'a mut [u8],
    /// The N decided codeword bits.
    pub codeword: &'a mut [u8],
    /// The N APP LLRs; empty unless the shape is [soft](Shape::soft).
    pub app: &'a mut [f32],
    /// The N extrinsic LLRs; empty unless the shape is [soft](Shape::soft).
    pub extrinsic: &'a mut [f32],
    /// The K APP LLRs of the payload; empty unless the shape [has them](Shape::message_llr) and the batch asks.
    pub message_llr: &'a mut [f32],
    /// What is known of the frame as a whole.
    pub verdict: &'a mut Verdict,
    /// The list, most likely first.
    #[doc(hidden)]
    pub list: &'a mut [Listed],
    /// The listed codewords, packed, one after another.
    #[doc(hidden)]
    pub list_words: &'a mut [u32],
    /// Kept apart from the listed metrics, whose differences would drown in it on a long code.
    #[doc(hidden)]
    pub metric_offset: &'a mut f32,
}

impl FrameMut<'_> {
    /// Saturates `app` at [`MAX_OUTPUT_LLR`] and sets `extrinsic` to `app` less the input.
    ///
    /// The input saturates likewise, so a known bit gets a finite extrinsic LLR.
    #[inline]
    pub fn derive_extrinsic(&mut self, llr: &[f32]) {
        for ((app, extrinsic), llr) in self.app.iter_mut().zip(self.extrinsic.iter_mut()).zip(llr) {
            *app = app.clamp(-MAX_OUTPUT_LLR, MAX_OUTPUT_LLR);
            *extrinsic = *app - llr.clamp(-MAX_OUTPUT_LLR, MAX_OUTPUT_LLR);
        }
    }
}
