//! The likeliest codewords that a search has found, as error patterns.

use std::collections::BinaryHeap;
use std::sync::Arc;

use polarsoft_core::{FrameMut, MAX_LIST_SIZE, Outputs, Result, Shape, check_range};

use crate::packed;
use crate::received::Received;
use crate::systematic::Systematic;

/// A listed word. They sort by cost, and then by age, so that the first of two equal words stays ahead.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    /// Positive floats sort as their bits do.
    cost_bits: u64,
    age: u64,
    /// Where its pattern is kept.
    slot: usize,
}

#[derive(Debug, Clone)]
pub(crate) struct List {
    code: Arc<Systematic>,
    size: usize,
    entries: BinaryHeap<Entry>,
    patterns: Vec<u64>,
    added: u64,
    /// Scratch for writing.
    codewords: Vec<u8>,
    message: Vec<u64>,
}

impl List {
    pub fn new(code: &Arc<Systematic>, size: usize) -> Result<Self> {
        check_range("the list size L", size, 1..=MAX_LIST_SIZE)?;
        Ok(Self {
            code: code.clone(),
            size,
            entries: BinaryHeap::with_capacity(size),
            patterns: vec![0; size * code.len().div_ceil(64)],
            added: 0,
            codewords: vec![0; size * code.len()],
            message: packed::zeros(code.dimension()),
        })
    }

    /// The outputs of a soft list decoder, less those that are not wanted.
    pub fn shape(&self, wanted: Outputs) -> Shape {
        let shape = Shape::new(self.code.len(), self.code.dimension());
        let is_soft = wanted.has_app() || wanted.has_extrinsic() || wanted.has_message_llr();
        (if is_soft { shape.soft() } else { shape }).list(if wanted.has_list() { self.size } else { 0 })
    }

    pub fn clear(&mut self) {
        self.entries.clear();
        self.added = 0;
    }

    pub fn is_full(&self) -> bool {
        self.entries.len() == self.size
    }

    /// A word enters only if it costs less than this.
    pub fn admission(&self) -> f64 {
        self.entries.peek().filter(|_| self.is_full()).map_or(f64::INFINITY, |worst| f64::from_bits(worst.cost_bits))
    }

    /// Offers a word. Returns the cost of the one that had no room, if any.
    pub fn add(&mut self, errors: &[u64], cost: f64) -> Option<f64> {
        if cost >= self.admission() {
            return Some(cost);
        }
        let evicted = if self.is_full() { self.entries.pop() } else { None };
        let slot = evicted.map_or(self.entries.len(), |entry| entry.slot);
        self.patterns[slot * errors.len()..][..errors.len()].copy_from_slice(errors);
        self.entries.push(Entry { cost_bits: cost.to_bits(), age: self.added, slot });
        self.added += 1;
        evicted.map(|entry| f64::from_bits(entry.cost_bits))
    }

    /// Writes the decision, and the list if it is `wanted`. Of an empty list the decision is the hard decisions.
    pub fn write(&mut self, received: &Received, wanted: Outputs, out: &mut FrameMut<'_>) {
        let (n, width) = (self.code.len(), self.code.len().div_ceil(64));
        let spell = |entry: &Entry, codeword: &mut [u8]| {
            codeword.copy_from_slice(&received.hard);
            packed::for_ones(self.patterns[entry.slot * width..][..width].iter().copied(), |at| codeword[at] ^= 1);
        };
        let mut entries = std::mem::take(&mut self.entries).into_vec();
        entries.sort_unstable();
        out.verdict.crc_ok = self.code.has_crc.then_some(!entries.is_empty());
        match entries.first() {
            Some(best) => spell(best, out.codeword),
            None => out.codeword.copy_from_slice(&received.hard),
        }
        if wanted.has_list() {
            entries.iter().zip(self.codewords.chunks_exact_mut(n)).for_each(|(entry, word)| spell(entry, word));
            let metrics = entries.iter().map(|entry| received.metric + f64::from_bits(entry.cost_bits));
            out.set_list(self.codewords.chunks_exact(n).zip(metrics).map(|(word, metric)| (word, metric, true)));
        }
        entries.clear();
        self.entries = entries.into();

        let positions = &self.code.info_positions;
        let Some(messages) = &self.code.messages else {
            return out.message.iter_mut().zip(positions).for_each(|(bit, &at)| *bit = out.codeword[at]);
        };
        self.message.copy_from_slice(&messages.offset);
        for &position in positions.iter().filter(|&&position| out.codeword[position] == 1) {
            messages.add_row(position, &mut self.message);
        }
        out.message.iter_mut().enumerate().for_each(|(at, bit)| *bit = u8::from(packed::get(&self.message, at)));
    }
}
