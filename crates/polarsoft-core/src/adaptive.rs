//! A short list first, and longer ones for the frames that need them.
//!
//! ```text
//! decode all frames with the first list, straight into the outputs
//! for each longer list, while frames are left:
//!     pack the frames that have failed so far, and decode them
//!     write those that now pass, or all if this list is the last, over their first results
//! ```

use std::fmt;
use std::ops::RangeInclusive;

use crate::simd::MAX_LANES;
use crate::{Arrays, Batch, Decoder, FrameMut, MAX_LIST_SIZE, Outputs, Result, Shape, Simd, SoftDecoder, check};

/// The sizes double, and a frame goes up two of them at a time. So all its shorter lists cost a third of its last.
const SIZES_PER_STEP: usize = 2;

/// A retry takes about so many listed bits at a time, which stay in the cache.
const PIECE_BITS: usize = 1 << 18;

type Make<D> = Box<dyn Fn(usize) -> Result<D> + Send + Sync>;

/// Tries a cheap decoder on every frame, and stronger ones only on the frames that fail.
///
/// A frame fails if it does not pass its CRC, or if the decoder doubts it, for a short CRC alone lets too many wrong
/// words through. Any code will do, given one of the two signs. Each frame has the outputs and the list of the decoder
/// that decided it.
pub struct Adaptive<D> {
    /// Cheapest first. All but the first of a growing list are made when a frame first needs them.
    decoders: Vec<Option<D>>,
    make: Option<Make<D>>,
    /// Their list sizes, if the list grows.
    sizes: Vec<usize>,
    /// The indices of those that may be used.
    allowed: RangeInclusive<usize>,
    doubt: Doubt,
    /// The outputs that all of them have, with the longest list.
    shape: Shape,
    /// The frames that have failed so far.
    failed: Vec<usize>,
    retried_llrs: Vec<f32>,
    retried: Batch,
}

/// What sends a frame on although it passes the CRC.
#[derive(Debug, Clone, Copy)]
enum Doubt {
    ErrorProbabilityAbove(f32),
    /// Without a share, the [default](default_max_unlisted) for the list's size.
    UnlistedShareAbove(Option<f32>),
}

/// Going on costs time in proportion to the list, so a longer list needs more doubt to be worth it. At a low error rate
/// nearly all frames end with a short one, and so under the strictest limit. docs/list-on-demand.md has the counts.
fn default_max_unlisted(list_size: usize) -> f32 {
    (5e-7 * (list_size as f32).powi(2)).min(2e-3)
}

impl Doubt {
    fn for_list(self, size: usize) -> Self {
        match self {
            Self::UnlistedShareAbove(None) => Self::UnlistedShareAbove(Some(default_max_unlisted(size))),
            given => given,
        }
    }

    fn fails(self, frame: &FrameMut<'_>) -> bool {
        let error_probability = frame.verdict.error_probability;
        frame.verdict.crc_ok == Some(false)
            || match self {
                Self::ErrorProbabilityAbove(limit) => error_probability > Some(limit),
                // The share is at most the error probability, which is cheaper to look at.
                Self::UnlistedShareAbove(limit) => {
                    (error_probability.is_none() || error_probability > limit) && frame.unlisted_share() > limit
                }
            }
    }

    /// What to ask of a decoder that is not the last, if the caller wants these outputs.
    fn needs(self, wanted: Outputs) -> Outputs {
        match self {
            Self::UnlistedShareAbove(limit) => wanted.list(true).retrying_above(limit),
            Self::ErrorProbabilityAbove(_) => wanted,
        }
    }
}

impl<D: Decoder> Adaptive<D> {
    /// Two decoders of the same code. The second gets the frames whose error probability is above a
    /// [threshold](Self::threshold).
    pub fn new(mut cheap: D, mut strong: D) -> Result<Self> {
        check::length("codeword bits in the second decoder", strong.codeword_len(), cheap.codeword_len())?;
        check::length("message bits in the second decoder", strong.message_len(), cheap.message_len())?;
        let (first, second) = (Shape::of(&mut cheap)?, Shape::of(&mut strong)?);
        let list_len = if first.list_len.min(second.list_len) > 0 { first.list_len.max(second.list_len) } else { 0 };
        let shape = first.shared_with(second).list(list_len);
        Ok(Self::of(vec![Some(cheap), Some(strong)], shape, Doubt::ErrorProbabilityAbove(1e-3)))
    }

    /// A list on demand. It grows, up to `max_list_size`, while too much of the mass is [unlisted](Self::max_unlisted).
    ///
    /// `make` gives the decoder for a list size, and is called when a frame first needs that size. Soft output should
    /// have its near-word term, without which it is too sure of some codes. A frame that the longest list does not
    /// settle says so by its error probability.
    pub fn up_to(max_list_size: usize, make: impl Fn(usize) -> Result<D> + Send + Sync + 'static) -> Result<Self> {
        check::range("the longest list", max_list_size, 1..=MAX_LIST_SIZE)?;
        let shorter = (0..).map(|power| 1 << power).take_while(|&size| 2 * size <= max_list_size);
        let sizes = Vec::from_iter(shorter.chain([max_list_size]));
        let mut first = make(1)?;
        let shape = Shape::of(&mut first)?;
        let shape = shape.list(if shape.list_len > 0 { max_list_size } else { 0 });
        let decoders = [Some(first)].into_iter().chain(sizes[1..].iter().map(|_| None)).collect();
        let doubt = Doubt::UnlistedShareAbove(None);
        Ok(Self { make: Some(Box::new(make)), sizes, ..Self::of(decoders, shape, doubt) })
    }

    fn of(decoders: Vec<Option<D>>, shape: Shape, doubt: Doubt) -> Self {
        let (make, sizes, failed, retried_llrs, retried) = Default::default();
        Self { allowed: 0..=decoders.len() - 1, decoders, make, sizes, doubt, shape, failed, retried_llrs, retried }
    }

    /// Retries the frames whose error probability is above this, as [`new`](Self::new) does with 0.001. At 1 only
    /// the CRC counts.
    pub fn threshold(self, threshold: f32) -> Result<Self> {
        check::range("the threshold on the error probability", threshold, 0.0..=1.0)?;
        Ok(Self { doubt: Doubt::ErrorProbabilityAbove(threshold), ..self })
    }

    /// Retries the frames of which more than this share of the mass is unlisted. Unlike a threshold on the error
    /// probability, it lets two listed words tie, which no longer list would mend.
    ///
    /// By default [`up_to`](Self::up_to) allows a list of L words 5e-7 L², and at most 0.002.
    pub fn max_unlisted(self, share: f64) -> Result<Self> {
        check::range("the largest unlisted share", share, 0.0..=1.0)?;
        Ok(Self { doubt: Doubt::UnlistedShareAbove(Some(share as f32)), ..self })
    }

    /// What makes a frame fail at `level`. At the last one nothing does.
    fn doubt_at(&self, level: usize) -> Option<Doubt> {
        (level < *self.allowed.end()).then(|| self.doubt.for_list(self.sizes.get(level).copied().unwrap_or(1)))
    }

    /// Decodes with the decoder at `level`, and notes its list size in the verdicts.
    fn decode_at(&mut self, level: usize, llrs: &[f32], arrays: Arrays<'_>, out: &mut Batch) -> Result<()> {
        let size = self.sizes.get(level).copied();
        if let (None, Some(make), Some(size)) = (&self.decoders[level], &self.make, size) {
            self.decoders[level] = Some(make(size)?);
        }
        let wanted = out.wanted();
        out.want(self.doubt_at(level).map_or(wanted, |doubt| doubt.needs(wanted)));
        let decoded = self.decoders[level].as_mut().map(|decoder| decoder.decode_to(llrs, arrays, out));
        out.want(wanted);
        if let Some(size) = size {
            out.verdicts.iter_mut().for_each(|verdict| verdict.list_size = Some(size as u32));
        }
        decoded.unwrap_or(Ok(()))
    }

    /// Decodes the failed frames at `level`, writes those that are settled into `out`, and leaves the others as failed.
    fn retry(&mut self, level: usize, llrs: &[f32], arrays: &mut Arrays<'_>, out: &mut Batch) -> Result<()> {
        let (n, size) = (self.shape.codeword_len, self.sizes.get(level).copied().unwrap_or(1));
        let per_piece = (PIECE_BITS / (size * n)).max(1).next_multiple_of(MAX_LANES.div_ceil(size));
        let (mut packed, mut retried) = (std::mem::take(&mut self.retried_llrs), std::mem::take(&mut self.retried));
        retried.want(arrays.beside(out.wanted()));
        let (doubt, mut still_failed) = (self.doubt_at(level), 0);
        for start in (0..self.failed.len()).step_by(per_piece) {
            let piece = start..self.failed.len().min(start + per_piece);
            packed.clear();
            self.failed[piece.clone()].iter().for_each(|index| packed.extend_from_slice(&llrs[index * n..][..n]));
            self.decode_at(level, &packed, Arrays::new(), &mut retried)?;
            for at in piece {
                let (index, frame) = (self.failed[at], retried.frame_mut(at - start));
                if doubt.is_some_and(|doubt| doubt.fails(&frame)) {
                    self.failed[still_failed] = index;
                    still_failed += 1;
                } else {
                    out.replace_frame(index, &frame, arrays.reborrow())?;
                }
            }
        }
        self.failed.truncate(still_failed);
        (self.retried_llrs, self.retried) = (packed, retried);
        Ok(())
    }
}

impl<D: Decoder> Decoder for Adaptive<D> {
    fn message_len(&self) -> usize {
        self.shape.message_len
    }

    fn codeword_len(&self) -> usize {
        self.shape.codeword_len
    }

    fn decode_into(&mut self, llrs: &[f32], out: &mut Batch) -> Result<()> {
        self.decode_to(llrs, Arrays::new(), out)
    }

    fn decode_to(&mut self, llrs: &[f32], mut arrays: Arrays<'_>, rest: &mut Batch) -> Result<()> {
        let step = if self.sizes.is_empty() { 1 } else { SIZES_PER_STEP };
        let (lowest, last) = self.allowed.clone().into_inner();
        let first = lowest + (last - lowest) % step;
        self.decode_at(first, llrs, arrays.reborrow(), rest)?;

        self.failed.clear();
        if let Some(doubt) = self.doubt_at(first) {
            self.failed.extend((0..rest.len()).filter(|&index| doubt.fails(&rest.frame_mut(index))));
        }
        rest.prepare_replacing(self.shape.sparing_list(rest.wanted()), arrays.reborrow())?;
        for level in (first..=last).step_by(step).skip(1) {
            self.retry(level, llrs, &mut arrays, rest)?;
        }
        if self.sizes.is_empty() {
            rest.lists.pad();
        }
        Ok(())
    }

    fn simd(&self) -> Simd {
        self.decoders[0].as_ref().map_or(Simd::Scalar, D::simd)
    }

    fn list_sizes(&self) -> &[usize] {
        &self.sizes
    }

    fn limit_list(&mut self, sizes: RangeInclusive<usize>) {
        if !self.sizes.is_empty() {
            let last = self.sizes.partition_point(|size| size <= sizes.end()).saturating_sub(1);
            self.allowed = self.sizes.partition_point(|size| size < sizes.start()).min(last)..=last;
        }
    }
}

impl<D: SoftDecoder> SoftDecoder for Adaptive<D> {}

impl<D: fmt::Debug> fmt::Debug for Adaptive<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Adaptive").field("decoders", &self.decoders).field("doubt", &self.doubt).finish_non_exhaustive()
    }
}

impl Batch {
    /// Keeps of the results that it holds only the outputs of `shape`, and lets a frame have a list as long as that has.
    fn prepare_replacing(&mut self, shape: Shape, arrays: Arrays<'_>) -> Result<()> {
        self.shape = shape.shared_with(self.shape).list(shape.list_len);
        match shape.list_len {
            0 => self.lists.make_room(self.shape, 0),
            room => self.lists.widen(room, self.verdicts.len()),
        }
        self.reopen(self.shape, arrays).map(drop)
    }

    fn replace_frame(&mut self, index: usize, from: &FrameMut<'_>, arrays: Arrays<'_>) -> Result<()> {
        /// `to` is empty if that output is not wanted.
        fn copy<T: Copy>(from: &[T], to: &mut [T]) {
            if to.len() == from.len() {
                to.copy_from_slice(from);
            }
        }
        if self.shape.list_len > 0 {
            self.lists.replace(index, from.list, from.list_words);
        }
        let mut sink = self.reopen(self.shape.list(0), arrays)?;
        let to = sink.frame_mut(index);
        copy(from.message, to.message);
        copy(from.codeword, to.codeword);
        copy(from.app, to.app);
        copy(from.extrinsic, to.extrinsic);
        copy(from.message_llr, to.message_llr);
        (*to.verdict, *to.metric_offset) = (*from.verdict, *from.metric_offset);
        Ok(())
    }
}
