//! The mass of every message, and from those the LLR of every bit.
//!
//! A coded bit is the parity of `sources & message`. The code of 11 bits is the first-order Reed-Muller code of
//! length 32 plus one of 32 masks, and the shorter ones are parts of it:
//!
//! ```text
//! message bit    0            1 2 3 4 5          6 7 8 9 10
//! selects        complement   a Walsh function   a mask
//! in the table   even or odd  the row            the column
//! ```
//!
//! So a message's place in the table is its bits in reverse. Each coded bit starts in the row that its sources name,
//! as the factors of a 0 and of a 1, exchanged in the columns whose mask flips it. One transform down the columns then
//! multiplies them into the masses of all messages, with no exponential of their own. The same steps backwards, adding,
//! give the masses of each coded bit.

use std::iter::successors;

use polarsoft_core::MAX_OUTPUT_LLR;
use polarsoft_core::simd::vectorized;

use super::code::NrSmallBlockCode;
use super::parities::{Parities, reduce};

/// The message bits that select a word of the Reed-Muller code.
const REED_MULLER_BITS: usize = 6;
const MAX_ROWS: usize = 1 << (REED_MULLER_BITS - 1);

/// A message that costs this much more than the best changes no output, as those saturate.
const NEGLIGIBLE_COST: f64 = 110.0;

/// Masses stop here, so that no product of two is subnormal, which some processors are very slow on.
const LEAST_MASS: f64 = 1e-150;

/// Beside a best mass below this one, [`LEAST_MASS`] is not negligible.
const LEAST_BEST_MASS: f64 = 1e-100;

#[derive(Debug, Clone)]
pub(super) struct Weights {
    message_len: usize,
    /// The row of each bit of the period. An x has none.
    rows: Vec<Option<usize>>,
    /// For each row and column, whether the mask flips the bit.
    flips: Vec<bool>,
    /// For each row, the sums of the magnitudes that speak against a 0 and against a 1.
    row_costs: Vec<[f64; 2]>,
    masses: Parities,
    /// Scratch for the sums of those magnitudes over each message.
    costs: Parities,
}

impl Weights {
    pub fn new(code: &NrSmallBlockCode) -> Self {
        let message_len = code.message_len();
        // The code of two bits lacks the word of all ones, so its messages take the even values alone.
        let pairs = if message_len == 2 { 4 } else { 1 << (message_len - 1) };
        let columns = 1 << message_len.saturating_sub(REED_MULLER_BITS);
        let (mut rows, mut flips) = (vec![None; code.period.len()], vec![false; pairs]);
        for (row, bit) in rows.iter_mut().zip(code.period.iter()).filter(|(_, bit)| bit.sources != 0) {
            let place = usize::from(reversed(bit.sources, message_len)) % pairs;
            // Where there are masks, each row has just one coded bit.
            for (mask, flip) in flips[place / columns * columns..][..columns].iter_mut().enumerate() {
                *flip = (place & mask).count_ones() % 2 == 1;
            }
            *row = Some(place / columns);
        }
        let (row_costs, table) = (vec![[0.0; 2]; pairs / columns], Parities::new(pairs / columns, columns));
        Self { message_len, rows, flips, row_costs, masses: table.clone(), costs: table }
    }

    /// Weighs all messages by the LLRs of one period. Gives the likeliest, the lowest of equals, and the mass of all
    /// others over its own.
    pub fn weigh(&mut self, llrs: &[f64]) -> (u16, f64) {
        self.row_costs.fill([0.0; 2]);
        for (row, llr) in self.rows.iter().zip(llrs).filter_map(|(&row, &llr)| Some((row?, llr))) {
            self.row_costs[row][usize::from(llr > 0.0)] += llr.abs();
        }
        let factor = |cost: f64| if cost == 0.0 { 1.0 } else { (-cost).exp().max(LEAST_MASS) };
        let mut factors = [[0.0; 2]; MAX_ROWS];
        factors.iter_mut().zip(&self.row_costs).for_each(|(factors, costs)| *factors = costs.map(factor));
        self.masses.fill(&factors, &self.flips);
        self.masses.transform(|a, b| larger(a * b, LEAST_MASS));
        let (masses, no_messages) = self.masses.values.split_at_mut(1 << self.message_len);
        no_messages.fill(0.0);

        let largest = vectorized(
            #[inline(always)]
            || reduce(masses, 0.0, larger),
        );
        let best = find(largest, masses, 0).unwrap_or(0);
        let rivals = rivals_of(best, masses);
        if largest >= LEAST_BEST_MASS && rivals < 0.99 {
            return (reversed(best as u16, self.message_len), rivals);
        }

        // Products would break a tie by their rounding, and have a narrow range. Sums of costs do neither.
        self.costs.fill(&self.row_costs, &self.flips);
        self.costs.transform(|a, b| a + b);
        let costs = &self.costs.values[..masses.len()];
        let least = vectorized(
            #[inline(always)]
            || reduce(costs, f64::MAX, |a, b| if a < b { a } else { b }),
        );
        let cheapest = successors(find(least, costs, 0), |place| find(least, costs, place + 1));
        let message = cheapest.map(|place| reversed(place as u16, self.message_len)).min().unwrap_or(0);
        if largest < LEAST_BEST_MASS {
            for (mass, cost) in masses.iter_mut().zip(costs) {
                *mass = if cost - least < NEGLIGIBLE_COST { (least - cost).exp() } else { 0.0 };
            }
        }
        (message, rivals_of(reversed(message, self.message_len).into(), masses))
    }

    /// The next message bit tells the two halves of the masses apart, and adding those leaves the bits after it.
    pub fn write_message_llrs(&mut self, llrs: &mut [f32]) {
        if llrs.is_empty() {
            return;
        }
        self.costs.values.copy_from_slice(&self.masses.values);
        let mut masses = &mut self.costs.values[..1 << self.message_len];
        for llr in llrs {
            let (zeros, ones) = masses.split_at_mut(masses.len() / 2);
            *llr = llr_of(zeros, ones);
            zeros.iter_mut().zip(ones).for_each(|(sum, mass)| *sum += *mass);
            masses = zeros;
        }
    }

    /// Writes the LLR of each bit of the period but an x. It uses up the masses.
    pub fn write_coded_llrs(&mut self, llrs: &mut [f32]) {
        self.masses.transform(|a, b| a + b);
        self.masses.swap(&self.flips);
        let mut of_rows = [0.0; MAX_ROWS];
        of_rows.iter_mut().zip(self.masses.rows()).for_each(|(llr, (zeros, ones))| *llr = llr_of(zeros, ones));
        for (llr, row) in llrs.iter_mut().zip(&self.rows) {
            *llr = row.map_or(*llr, |row| of_rows[row]);
        }
    }
}

/// The mass of all others over that of the one at `place`. Taking it off the total would lose the tail.
fn rivals_of(place: usize, masses: &[f64]) -> f64 {
    (sum(&masses[..place]) + sum(&masses[place + 1..])) / masses[place]
}

fn llr_of(zeros: &[f64], ones: &[f64]) -> f32 {
    ((sum(zeros) / sum(ones)).ln() as f32).clamp(-MAX_OUTPUT_LLR, MAX_OUTPUT_LLR)
}

fn sum(masses: &[f64]) -> f64 {
    reduce(masses, 0.0, |a, b| a + b)
}

/// The first place of `value` from `start` on. Whole runs are compared at once.
fn find(value: f64, values: &[f64], start: usize) -> Option<usize> {
    let has_value = |run: &[f64]| run.iter().fold(false, |found, &other| found | (other == value));
    let run = start + 32 * values[start..].chunks(32).position(has_value)?;
    Some(run + values[run..].iter().position(|&other| other == value)?)
}

/// One instruction, unlike [`f64::max`].
#[inline(always)]
fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

fn reversed(bits: u16, len: usize) -> u16 {
    bits.reverse_bits() >> (u16::BITS as usize - len)
}
