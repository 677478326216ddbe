//! Brings memory into the cache a little at a time, while the processor is busy decoding.

use std::ops::Range;

use bytemuck::{Pod, cast_slice};

use crate::Sink;
use crate::sink::Rows;

const LINE: usize = 64;

/// More than this would leave the second-level cache again before it is used.
const MAX_BYTES: usize = 512 << 10;

/// The memory that a decoder is going to touch, to be fetched as the work goes on.
#[derive(Default)]
pub struct Prefetcher<'a> {
    ranges: [&'a [u8]; 5],
    /// How many of the ranges are not yet fetched whole.
    left: usize,
    /// In 256ths, the bytes for each unit of work, and those that are due.
    rate: usize,
    due: usize,
}

impl<'a> Prefetcher<'a> {
    /// Spreads the outputs of these `frames`, and the LLRs that come next, over so many units of `work`.
    pub fn new(out: &'a Sink<'_>, frames: Range<usize>, next_llrs: &'a [f32], work: usize) -> Self {
        let [messages, codewords] = [&out.messages, &out.codewords].map(|rows| bytes_of(rows, &frames));
        let [app, extrinsic] = [&out.app, &out.extrinsic].map(|rows| bytes_of(rows, &frames));
        let ranges = [messages, codewords, cast_slice(next_llrs), app, extrinsic];
        let bytes: usize = ranges.iter().map(|range| range.len()).sum();
        if bytes > MAX_BYTES {
            return Self::default();
        }
        Self { ranges, left: ranges.len(), rate: (256 * bytes).div_ceil(work), due: 0 }
    }

    /// Whether nothing is left to fetch.
    #[inline(always)]
    pub fn is_done(&self) -> bool {
        self.left == 0
    }

    /// Asks for the share of so many units of `work`.
    #[inline(always)]
    pub fn step(&mut self, work: usize) {
        let Some(range) = self.ranges.get_mut(self.left.wrapping_sub(1)) else { return };
        self.due += work * self.rate;
        let (now, later) = range.split_at((self.due / 256 / LINE * LINE).min(range.len()));
        let mut line = now.as_ptr();
        while line < later.as_ptr() {
            prefetch(line);
            line = line.wrapping_add(LINE);
        }
        self.due -= 256 * now.len();
        *range = later;
        self.left -= usize::from(later.is_empty());
    }
}

fn bytes_of<'a, T: Pod>(rows: &'a Rows<'_, T>, frames: &Range<usize>) -> &'a [u8] {
    cast_slice(&rows.values[frames.start * rows.per_frame..frames.end * rows.per_frame])
}

#[inline(always)]
#[allow(unused_variables, reason = "stable Rust has a prefetch for x86-64 only")]
fn prefetch(address: *const u8) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has SSE, and a prefetch changes nothing that a program can see.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T1>(address.cast());
    }
}
