//! From the codewords in their lanes to each frame's list, CRC verdict and message.
//!
//! The message is cut out of u, and the CRC checked, for all paths at once while they are still
//! packed in lanes. Only then is each frame's share gathered. The scalar twin is `ListDecoder::write_list`.

use polarsoft_code::PolarCode;
use polarsoft_core::simd::{LaneMath, Lanes, ListSize, apart, zeros};
use polarsoft_core::{FrameMut, Listed, bits};

use super::keys::Keys;
use super::packed::{low_bits, transform};
use super::paths::{Paths, Ranked, vacant};
use crate::crc::Checks;

/// Message bits that stand side by side both in a word of u and in a word of the message.
struct Run {
    from: usize,
    to: usize,
    len: usize,
}

/// The runs of the message, for words of `width` bits.
fn runs(code: &PolarCode, width: usize) -> Vec<Run> {
    let mut runs: Vec<Run> = Vec::new();
    for (to, &from) in code.data_positions()[..code.message_len()].iter().enumerate() {
        match runs.last_mut() {
            Some(run) if run.from + run.len == from && from % width != 0 && to % width != 0 => run.len += 1,
            _ => runs.push(Run { from, to, len: 1 }),
        }
    }
    runs
}

pub(super) struct Output<M: LaneMath> {
    systematic: bool,
    runs: Vec<Run>,
    checks: Checks,
    inputs: Vec<M::V>,
    messages: Vec<M::V>,
    pub ranked: Ranked<M::V>,
    /// The lane of each rank.
    lanes: M::V,
    message: Vec<u32>,
}

impl<M: LaneMath> Output<M> {
    pub fn new(code: &PolarCode) -> Self {
        let (width, k) = (M::V::BITS, code.message_len());
        let zero = M::V::zero();
        Self {
            systematic: code.is_systematic(),
            runs: runs(code, width),
            checks: Checks::new(code, width),
            inputs: zeros(code.codeword_len().div_ceil(width)),
            messages: zeros(k.next_multiple_of(32) / width),
            ranked: Ranked { metric: zero, listed: zero, valid: zero },
            lanes: zero,
            message: vec![0; k.div_ceil(32)],
        }
    }

    /// Ranks the paths, and reads the message and checks the CRC of all of them at once.
    #[inline(always)]
    pub fn prepare(&mut self, list: impl ListSize, math: &M, paths: &Paths<M::V>, codewords: &[M::V]) {
        let Keys { tagged: keys, metric } = Keys::of(list, math, paths.metric, paths.count, false).sorted(list, math);
        self.lanes = keys.and(M::V::splat(list.get() as u32 - 1));
        let failed = self.read(codewords);
        let listed = vacant::<M::V>(list, paths.count).not();
        let valid = listed.and(failed.follow(keys, list).bit(0).not());
        self.ranked = Ranked { metric, listed, valid };
    }

    /// Cuts out the messages, and returns [`Checks::failures`]. One copy serves every list size.
    fn read(&mut self, codewords: &[M::V]) -> M::V {
        let width = M::V::BITS;
        apart!(M::V, {
            if !self.systematic {
                transform(&mut self.inputs, codewords);
            }
            let inputs = if self.systematic { codewords } else { &self.inputs };
            let mut word = M::V::zero();
            for run in &self.runs {
                let bits = inputs[run.from / width].shr(run.from % width).and(M::V::splat(low_bits(run.len)));
                word = if run.to % width == 0 { bits } else { word.or(bits.shl(run.to % width)) };
                self.messages[run.to / width] = word;
            }
            self.checks.failures(codewords)
        })
    }

    /// Writes the hard outputs of the frame whose lanes begin at `first`.
    #[inline(always)]
    pub fn write(&mut self, math: &M, codewords: &[M::V], first: usize, out: &mut FrameMut<'_>) {
        let words = (codewords.len() * M::V::BITS).div_ceil(32);
        let mut chosen = None;
        for (rank, listed) in out.list.iter_mut().enumerate() {
            let lane = first + self.lanes.lane(first + rank) as usize;
            *listed = Listed {
                metric: math.to_f32(self.ranked.metric.lane(first + rank)),
                valid: self.ranked.valid.lane(first + rank) != 0,
            };
            gather(codewords, lane, &mut out.list_words[rank * words..][..words]);
            chosen = chosen.or(listed.valid.then_some(rank));
        }
        out.verdict.crc_ok = (!self.checks.is_empty()).then_some(chosen.is_some());
        let rank = chosen.unwrap_or(0);
        bits::unpack_by(M::V::spread_word, &out.list_words[rank * words..], out.codeword);
        gather(&self.messages, first + self.lanes.lane(first + rank) as usize, &mut self.message);
        bits::unpack_by(M::V::spread_word, &self.message, out.message);
    }
}

/// One lane's bits, 32 to a word.
#[inline(always)]
fn gather<V: Lanes>(vectors: &[V], lane: usize, words: &mut [u32]) {
    let lane = lane % V::COUNT;
    if let ([word], [vector]) = (&mut *words, vectors) {
        *word = vector.lane(lane);
    } else if V::BITS == 32 {
        words.iter_mut().zip(vectors).for_each(|(word, vector)| *word = vector.lane(lane));
    } else {
        let halves = vectors.as_chunks().0;
        words.iter_mut().zip(halves).for_each(|(word, [low, high])| *word = low.lane(lane) | high.lane(lane) << 16);
    }
}
