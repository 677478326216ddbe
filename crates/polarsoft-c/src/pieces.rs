//! Decoding a batch of any length without allocating.
//!
//! A decoder's buffers grow with the frames of a call, and never shrink. So it gets at most one piece at a time, and
//! decodes a piece of noise, with every output, when it is made.

use polarsoft::prelude::*;
use polarsoft::{Arrays, Code, Error, Outputs, Result};

use crate::field::Field;
use crate::outputs::{Rooms, Sizes};

/// So many LLRs stay in the cache between their conversion and their use.
const PIECE_LLRS: usize = 1 << 16;

/// The frames that the widest vector holds.
const LANES: usize = 32;

/// The LLRs of a call.
#[derive(Clone, Copy)]
pub(crate) enum Llrs<'a> {
    Floats(&'a [f32]),
    Quantised { steps: &'a [i8], scale: f32 },
}

impl<'a> Llrs<'a> {
    pub fn len(self) -> usize {
        match self {
            Self::Floats(llrs) => llrs.len(),
            Self::Quantised { steps, .. } => steps.len(),
        }
    }

    /// The values from `start` on, as many as `converted` has room for. Floats are not copied.
    pub fn piece(self, start: usize, converted: &'a mut [f32]) -> &'a [f32] {
        let end = self.len().min(start + converted.len());
        match self {
            Self::Floats(llrs) => &llrs[start..end],
            Self::Quantised { steps, scale } => {
                converted.iter_mut().zip(&steps[start..end]).for_each(|(llr, &step)| *llr = scale * f32::from(step));
                &converted[..end - start]
            }
        }
    }
}

pub(crate) struct PieceDecoder {
    decoder: Box<dyn Decoder>,
    frames: usize,
    /// Any other decoder would allocate to convert them.
    reads_bytes: bool,
    converted: Vec<f32>,
    rest: Batch,
}

impl PieceDecoder {
    /// The decoder, and the sizes of the outputs that it has shown to give.
    pub fn new(mut decoder: Box<dyn Decoder>, spec: &DecoderSpec, code: &Code) -> Result<(Self, Sizes)> {
        let n = decoder.codeword_len();
        let frames = spec.frames_per_call(match decoder.simd() {
            Simd::Scalar => 1,
            _ if n > PIECE_LLRS => 4,
            _ => (PIECE_LLRS / n).clamp(1, 8 * LANES).next_multiple_of(LANES),
        });
        // An adaptive decoder must retry a whole piece, though some frames of noise pass a short CRC.
        let trials = if spec.first_list_size.is_some() { 2 * frames + 2 } else { frames };
        let mut noise = noise(trials * n);
        let single = noise[..n].to_vec();
        if spec.kind == Some(DecoderKind::Bp) || spec.auto_list || spec.entry.is_some() {
            // On noise these would spend their whole budget, which takes seconds for a piece.
            noise.fill(8.0);
        }

        // Message LLRs take another way through a decoder, as does a single frame. The whole list leaves room for a 5G
        // decoder, which otherwise keeps each frame's words only as far as its decision.
        let mut rest = Batch::new();
        for (llrs, wanted) in [(&single, Outputs::default()), (&noise, Outputs::default()), (&noise, Outputs::ALL)] {
            rest.want(wanted);
            decoder.decode_to(llrs, Arrays::new(), &mut rest)?;
        }
        let sizes = Field::ALL.map(|field| field.size_in(&rest));
        rest.want(Outputs::NONE);
        noise.truncate(frames * n);
        let is_wrapped = spec.false_alarm || spec.auto_list || spec.first_list_size.is_some() || spec.entry.is_some();
        let reads_bytes = matches!((spec.math, code), (Math::Int8 { .. }, Code::Polar(_))) && !is_wrapped;
        Ok((Self { decoder, frames, reads_bytes, converted: noise, rest }, sizes))
    }

    /// `rooms` are for just the frames of `llrs`.
    pub fn decode(&mut self, llrs: Llrs<'_>, rooms: &mut Rooms<'_>) -> Result<()> {
        let (n, k) = (self.decoder.codeword_len(), self.decoder.message_len());
        self.rest.want(rooms.wanted());
        for start in (0..llrs.len()).step_by(self.frames * n) {
            let arrays = rooms.arrays.split_off_frames(self.frames, n, k);
            let decoded = match llrs {
                Llrs::Quantised { steps, scale: 1.0 } if self.reads_bytes => {
                    let piece = &steps[start..steps.len().min(start + self.frames * n)];
                    self.decoder.decode_i8_to(piece, arrays, Some(&mut self.rest))
                }
                _ => self.decoder.decode_to(llrs.piece(start, &mut self.converted), arrays, &mut self.rest),
            };
            decoded.map_err(|error| match error {
                Error::NotANumber { frame, index } => Error::NotANumber { frame: start / n + frame, index },
                other => other,
            })?;
            rooms.write(&self.rest);
        }
        Ok(())
    }

    /// The messages of some frames, for which it may allocate.
    pub fn messages(&mut self, llrs: &[f32]) -> Result<&[u8]> {
        self.decoder.decode_into(llrs, &mut self.rest).map(|()| self.rest.messages())
    }
}

/// Weak LLRs of random signs, on which a decoder takes its longest way.
fn noise(len: usize) -> Vec<f32> {
    let mut bits = vec![0; len];
    Random::new(0).fill_bits(&mut bits);
    bits.into_iter().map(|bit| 1.0 - 2.0 * f32::from(bit)).collect()
}
