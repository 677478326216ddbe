//! From packed codewords to their messages and the verdicts of their CRC: for one frame, and for a frame in each lane.

use polarsoft_code::{PolarCode, transform_packed};
use polarsoft_core::bits;
use polarsoft_core::simd::{Lanes, apart, zeros};

use crate::crc::Checks;
use crate::simd::packed::{low_bits, transform};

/// Message bits that go from one word of u to one word of the message, all by the same distance.
struct Run {
    from: usize,
    to: usize,
    rotation: u32,
    mask: u32,
}

pub(crate) struct MessageReader {
    is_systematic: bool,
    runs: Vec<Run>,
    pub checks: Checks,
    inputs: Vec<u64>,
    message: Vec<u32>,
}

impl MessageReader {
    pub fn new(code: &PolarCode) -> Self {
        let mut runs: Vec<Run> = Vec::new();
        for (to, &from) in code.data_positions()[..code.message_len()].iter().enumerate() {
            let run = Run {
                from: from / 64,
                to: to / 32,
                rotation: (from.wrapping_sub(to % 32) % 64) as u32,
                mask: 1 << (to % 32),
            };
            match runs.last_mut() {
                Some(last) if (last.from, last.to, last.rotation) == (run.from, run.to, run.rotation) => {
                    last.mask |= run.mask
                }
                _ => runs.push(run),
            }
        }
        Self {
            is_systematic: code.is_systematic(),
            runs,
            checks: Checks::new(code, 32),
            inputs: vec![0; code.codeword_len().div_ceil(64)],
            message: vec![0; code.message_len().div_ceil(32)],
        }
    }

    /// Writes the message, and says whether the codeword passes the CRC, if there is one.
    #[inline(always)]
    pub fn read(&mut self, codeword: &[u32], message: &mut [u8]) -> Option<bool> {
        for (input, halves) in self.inputs.iter_mut().zip(codeword.chunks(2)) {
            *input = u64::from(halves[0]) | u64::from(halves.get(1).copied().unwrap_or(0)) << 32;
        }
        if !self.is_systematic {
            transform_packed(&mut self.inputs);
        }
        self.message.fill(0);
        for run in &self.runs {
            self.message[run.to] |= self.inputs[run.from].rotate_right(run.rotation) as u32 & run.mask;
        }
        bits::unpack(&self.message, message);
        self.checks.verdict(codeword)
    }
}

/// Message bits that stand side by side both in a word of u and in a word of the message.
struct LaneRun {
    from: usize,
    to: usize,
    len: usize,
}

/// [`MessageReader`] for codewords that are [packed](crate::simd::packed) in lanes.
pub(crate) struct LaneReader<V> {
    is_systematic: bool,
    runs: Vec<LaneRun>,
    pub checks: Checks,
    inputs: Vec<V>,
    /// The last messages, in a multiple of 32 bits.
    pub messages: Vec<V>,
}

impl<V: Lanes> LaneReader<V> {
    pub fn new(code: &PolarCode) -> Self {
        Self {
            is_systematic: code.is_systematic(),
            runs: lane_runs(code, V::BITS),
            checks: Checks::new(code, V::BITS),
            inputs: zeros(code.codeword_len().div_ceil(V::BITS)),
            messages: zeros(code.message_len().next_multiple_of(32) / V::BITS),
        }
    }

    /// Cuts out the messages, and returns [`Checks::failures`].
    pub fn read(&mut self, codewords: &[V]) -> V {
        apart!(V, {
            // Captured from outside, this would be no constant, and each use a division.
            let width = V::BITS;
            if !self.is_systematic {
                transform(&mut self.inputs, codewords);
            }
            let inputs = if self.is_systematic { codewords } else { &self.inputs };
            let mut word = V::zero();
            for run in &self.runs {
                let mut bits = inputs[run.from / width];
                if run.len < width {
                    bits = bits.shr(run.from % width).and(V::splat(low_bits(run.len))).shl(run.to % width);
                }
                word = if run.to % width == 0 { bits } else { word.or(bits) };
                self.messages[run.to / width] = word;
            }
            self.checks.failures(codewords)
        })
    }
}

/// The runs of the message, for words of `width` bits.
fn lane_runs(code: &PolarCode, width: usize) -> Vec<LaneRun> {
    let mut runs: Vec<LaneRun> = Vec::new();
    for (to, &from) in code.data_positions()[..code.message_len()].iter().enumerate() {
        match runs.last_mut() {
            Some(run) if run.from + run.len == from && from % width != 0 && to % width != 0 => run.len += 1,
            _ => runs.push(LaneRun { from, to, len: 1 }),
        }
    }
    runs
}
