//! Chase's second algorithm with Pyndiah's soft output, written from the description of the method.
//!
//! Every way of flipping the p least reliable bits goes through an algebraic decoder, and the likeliest result is the
//! decision. A bit's LLR is the cost of the best *competitor*, a result that differs in that bit, less the decision's.
//! Where there is none Pyndiah takes a constant for each iteration. We take the rule in AFF3CT's manual, which needs no
//! schedule: the bit's own reliability, plus that of the p bits, less the cost of the decision.

mod algebraic;

use std::sync::Arc;

use polarsoft_core::{Batch, Decoder, Error, FrameMut, Outputs, Result, SoftDecoder, check_range};
use polarsoft_linear::LinearCode;

use crate::elementary::signed;
use crate::list::List;
use crate::received::Received;
use crate::systematic::Systematic;
use crate::{DEFAULT_LIST_SIZE, packed};
use algebraic::Algebraic;

/// The Chase-Pyndiah decoder of a BCH or Hamming code, which may be extended or shortened, or carry a CRC.
///
/// Its LLRs are meant for the loop of a product code, and are no probabilities. Its own output `candidates` counts the
/// codewords that it has found. If there is none it returns the hard decisions, and extrinsic LLRs of zero.
#[derive(Debug, Clone)]
pub struct Chase {
    code: Arc<Systematic>,
    algebraic: Algebraic,
    received: Received,
    list: List,
    test_bits: usize,
    /// The least reliable positions, with one to spare for the extension bit, which is never tested.
    weakest: Vec<u16>,
    is_tested: Vec<bool>,
    /// The syndrome of the hard decisions in all checks of the code.
    syndrome: Vec<u64>,
    /// The latest candidate's errors, as positions and as a pattern, and the best pattern.
    positions: Vec<usize>,
    errors: Vec<u64>,
    best: Vec<u64>,
    best_cost: f64,
    /// The cost of each bit's best competitor.
    competitors: Vec<f64>,
}

/// The options of a [`Chase`]. Nothing is checked until [`build`](Self::build).
#[derive(Debug, Clone)]
#[must_use]
pub struct ChaseBuilder {
    code: LinearCode,
    test_bits: usize,
    list_size: usize,
}

impl ChaseBuilder {
    /// The number p of least reliable bits, which make 2^p test patterns; 5 by default, and at most 20.
    pub fn test_bits(self, test_bits: usize) -> Self {
        Self { test_bits, ..self }
    }

    /// How many of the words that it finds are returned; 4 by default. The soft output rests on all of them.
    pub fn list_size(self, list_size: usize) -> Self {
        Self { list_size, ..self }
    }

    /// Checks the options and makes the decoder.
    pub fn build(self) -> Result<Chase> {
        check_range("the number of test bits", self.test_bits, 0..=20)?;
        let structure = self.code.bch_structure().ok_or_else(|| {
            Error::Unsupported("Chase decoding needs a BCH or Hamming code; osd decodes any linear code".into())
        })?;
        let (code, algebraic) =
            (Arc::new(Systematic::of(&self.code)?.with_crc_of(&self.code)?), Algebraic::new(structure));
        let (n, spare) = (code.len(), usize::from(algebraic.extension().is_some()));
        let test_bits = self.test_bits.min(n - spare);
        Ok(Chase {
            received: Received::new(n),
            list: List::new(&code, self.list_size)?,
            test_bits,
            weakest: vec![0; test_bits + spare],
            is_tested: vec![false; n],
            syndrome: vec![0; code.plane_count()],
            positions: Vec::with_capacity(test_bits + algebraic.correctable_errors() + 1),
            errors: packed::zeros(n),
            best: packed::zeros(n),
            best_cost: f64::INFINITY,
            competitors: vec![0.0; n],
            algebraic,
            code,
        })
    }
}

impl Chase {
    /// The default of [`ChaseBuilder::test_bits`].
    pub const DEFAULT_TEST_BITS: usize = 5;

    /// The decoder with 32 test patterns.
    pub fn new(code: &LinearCode) -> Result<Self> {
        Self::builder(code).build()
    }

    /// Begins a decoder with other options.
    pub fn builder(code: &LinearCode) -> ChaseBuilder {
        ChaseBuilder { code: code.clone(), test_bits: Self::DEFAULT_TEST_BITS, list_size: DEFAULT_LIST_SIZE }
    }

    /// The error pattern of the best candidate, if there is any.
    pub(crate) fn best_errors(&mut self, llr: &[f32]) -> Option<&[u64]> {
        (self.search(llr) > 0).then_some(&self.best)
    }

    fn decode_frame(&mut self, llr: &[f32], wanted: Outputs, out: &mut FrameMut<'_>) {
        let candidates = self.search(llr);
        if wanted.has_list() {
            // Only the metrics need the probabilities.
            self.received.weigh();
        }
        self.list.write(&self.received, wanted, out);
        self.write_llrs(llr, out);
        out.verdict.set_own_outputs(&["candidates"], [candidates as f32]);
    }

    /// Returns the number of candidates.
    fn search(&mut self, llr: &[f32]) -> usize {
        self.begin(llr);
        let mut candidates = 0;
        for step in 0..1usize << self.test_bits {
            // In Gray's order each test pattern is one flip from the last.
            if step > 0 {
                self.algebraic.flip(self.weakest[step.trailing_zeros() as usize].into());
            }
            if self.find_candidate(step ^ step >> 1) {
                self.add_candidate();
                candidates += 1;
            }
        }
        candidates
    }

    fn begin(&mut self, llr: &[f32]) {
        self.received.read(llr);
        self.received.rank(&mut self.weakest);
        if let Some(rank) = self.weakest.iter().position(|&at| Some(at.into()) == self.algebraic.extension()) {
            self.weakest[rank..].rotate_left(1);
        }
        self.is_tested.fill(false);
        self.weakest[..self.test_bits].iter().for_each(|&at| self.is_tested[usize::from(at)] = true);
        self.algebraic.load(&self.received.hard);
        for (plane, syndrome) in self.syndrome.iter_mut().enumerate() {
            *syndrome = vectorized!(self.code.syndrome(plane, &self.received.hard));
        }
        self.list.clear();
        self.competitors.fill(f64::INFINITY);
        self.best_cost = f64::INFINITY;
    }

    /// Leaves in `positions` the errors of the codeword that this test pattern leads to, if that is a new one.
    fn find_candidate(&mut self, pattern: usize) -> bool {
        self.positions.clear();
        // If a tested bit is corrected, the pattern that has it the other way leads to the same word.
        if self.algebraic.locate(&mut self.positions).is_none() || self.positions.iter().any(|&at| self.is_tested[at]) {
            return false;
        }
        packed::for_ones([pattern as u64], |rank| self.positions.push(self.weakest[rank].into()));
        if !self.is_codeword() {
            self.positions.extend(self.algebraic.extension());
            return self.is_codeword();
        }
        true
    }

    /// The code may have checks that the algebraic decoder does not know: an overall parity, or a CRC.
    fn is_codeword(&self) -> bool {
        self.syndrome.iter().enumerate().all(|(plane, &syndrome)| {
            self.positions.iter().fold(syndrome, |sum, &at| sum ^ self.code.plane(plane)[at]) == 0
        })
    }

    fn add_candidate(&mut self) {
        self.errors.fill(0);
        self.positions.iter().for_each(|&at| packed::flip(&mut self.errors, at));
        let cost = self.positions.iter().fold(0.0, |sum, &at| sum + f64::from(self.received.reliabilities[at]));
        self.list.add(&self.errors, cost);
        // Where this word and the best differ, the loser competes.
        let loser = cost.max(self.best_cost);
        let is_best = cost < self.best_cost;
        packed::for_ones(packed::difference(&self.errors, &self.best), |at| {
            self.competitors[at] = if is_best { loser } else { self.competitors[at].min(loser) };
        });
        if is_best {
            std::mem::swap(&mut self.best, &mut self.errors);
            self.best_cost = cost;
        }
    }

    fn write_llrs(&self, llr: &[f32], out: &mut FrameMut<'_>) {
        let reliabilities = &self.received.reliabilities;
        let tested: f32 = self.weakest[..self.test_bits].iter().map(|&at| reliabilities[usize::from(at)]).sum();
        let (unrivalled, best_cost) = ((tested - self.best_cost as f32).max(0.0), self.best_cost);
        let bits = out.app.iter_mut().zip(&*out.codeword).zip(self.competitors.iter().zip(reliabilities));
        vectorized!(for ((app, &bit), (&competitor, reliability)) in bits {
            let (gap, otherwise) = ((competitor - best_cost) as f32, reliability + unrivalled);
            *app = signed(bit, if gap < f32::INFINITY { gap } else { otherwise });
        });
        out.derive_extrinsic(llr);
        out.message_llr.iter_mut().zip(&self.code.info_positions).for_each(|(llr, &at)| *llr = out.app[at]);
    }
}

impl Decoder for Chase {
    fn message_len(&self) -> usize {
        self.code.dimension()
    }

    fn codeword_len(&self) -> usize {
        self.code.len()
    }

    fn decode_into(&mut self, llrs: &[f32], out: &mut Batch) -> Result<()> {
        let (wanted, shape) = (out.wanted(), self.list.shape(out.wanted()));
        out.start(if self.code.messages.is_none() { shape.message_llr() } else { shape }, llrs)?;
        for (index, llr) in llrs.chunks_exact(self.code.len()).enumerate() {
            self.decode_frame(llr, wanted, &mut out.frame_mut(index));
        }
        Ok(())
    }
}

impl SoftDecoder for Chase {}
