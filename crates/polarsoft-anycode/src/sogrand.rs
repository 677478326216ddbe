//! Soft-output GRAND (Yuan, Médard, Galligan and Duffy, arXiv:2310.10737), written from the description of the method.
//!
//! It guesses error patterns on all N positions until one leaves a codeword. The order is that of 1-line ORBGRAND
//! (Duffy, An and Médard, arXiv:2202.13951): a line through the sorted reliabilities gives the position of rank r,
//! counted from 1, the weight `intercept + r`, and patterns go by the sum of their weights. Those of one sum and one
//! number of flips are the partitions of an integer into distinct parts.

use std::f64::consts::LN_2;
use std::ops::ControlFlow;
use std::sync::Arc;

use polarsoft_core::{Batch, Decoder, Encoder, FrameMut, Result, SoftDecoder, check_range};
use polarsoft_linear::LinearCode;

use crate::posterior::{Missing, Posterior};
use crate::received::Received;
use crate::systematic::Systematic;
use crate::{Limits, PATTERNS, packed};

/// The probability of the patterns not yet guessed is a difference, which below this share is lost in rounding.
const RESOLUTION: f64 = 1e-12;

/// Soft-output guessing random additive noise decoding, for any linear code with few parity bits.
///
/// A wrong codeword turns up about every 2^(N-K) guesses, so its time grows so. It ends once its list is full or the
/// unlisted share is small. If its budget ends before it has found a word, it returns the hard decisions, with an empty
/// list and an error probability of 1. Its own output `patterns` counts the guesses.
#[derive(Debug, Clone)]
pub struct Sogrand {
    code: Arc<Systematic>,
    limits: Limits,
    /// Then only the patterns of one parity need be guessed.
    is_even: bool,
    received: Received,
    posterior: Posterior,
    /// The positions, least reliable first, and what flipping each does. Ranks count from 1.
    order: Vec<u16>,
    flips: Vec<Guess>,
    /// The ranks of the pattern being built.
    path: Vec<usize>,
    errors: Vec<u64>,
    progress: Progress,
}

/// A pattern's syndrome and probability, or a flip's column and odds.
#[derive(Debug, Clone, Copy, Default)]
struct Guess {
    syndrome: u64,
    probability: f64,
}

impl Guess {
    fn with(self, flip: Self) -> Self {
        Self { syndrome: self.syndrome ^ flip.syndrome, probability: self.probability * flip.probability }
    }
}

/// How far the guessing of a frame has come.
#[derive(Debug, Clone, Copy, Default)]
struct Progress {
    guesses: u64,
    words: u64,
    /// The probability of all patterns that could be guessed, and of those that have been.
    possible: f64,
    guessed: f64,
    /// The logarithm of the mass of the latest word.
    ln_latest: f64,
}

/// The options of a [`Sogrand`]. Nothing is checked until [`build`](Self::build).
#[derive(Debug)]
#[must_use]
pub struct SograndBuilder {
    code: Result<Systematic>,
    limits: Limits,
}

impl SograndBuilder {
    /// It ends once it has found this many words; 4 by default.
    pub fn list_size(mut self, list_size: usize) -> Self {
        self.limits.list_size = list_size;
        self
    }

    /// It ends sooner if a word leaves no more than this share of the mass unlisted; 1e-4 by default.
    pub fn max_unlisted(mut self, share: f64) -> Self {
        self.limits.max_unlisted = Some(share);
        self
    }

    /// It gives up after this many guesses.
    pub fn max_patterns(mut self, patterns: u64) -> Self {
        self.limits.max_patterns = patterns;
        self
    }

    /// Has it report `crc_ok` if `code`, which must be the one being decoded, has a CRC. Every word that it finds passes.
    pub fn structure_of(self, code: &LinearCode) -> Self {
        Self { code: self.code.and_then(|own| own.with_crc_of(code)), ..self }
    }

    /// Checks the options and makes the decoder.
    pub fn build(self) -> Result<Sogrand> {
        let (code, limits) = (Arc::new(self.code?), self.limits.checked()?);
        let n = code.len();
        Ok(Sogrand {
            limits,
            is_even: code.is_even(),
            received: Received::new(n),
            posterior: Posterior::new(&code, limits.list_size)?,
            order: vec![0; n],
            flips: vec![Guess::default(); n + 1],
            path: Vec::with_capacity(n),
            errors: packed::zeros(n),
            progress: Progress::default(),
            code,
        })
    }
}

impl Sogrand {
    /// The most parity bits, N - K, with any CRC.
    pub const MAX_REDUNDANCY: usize = 64;

    /// The default of [`SograndBuilder::max_patterns`].
    pub const DEFAULT_MAX_PATTERNS: u64 = 1 << 24;

    /// The decoder with its defaults, for the codes that [`Osd::new`](crate::Osd::new) takes.
    pub fn new(code: &(impl Encoder + ?Sized)) -> Result<Self> {
        Self::builder(code).build()
    }

    /// Begins a decoder with other options.
    pub fn builder(code: &(impl Encoder + ?Sized)) -> SograndBuilder {
        let redundancy = code.codeword_len().saturating_sub(code.message_len());
        let fits = check_range("the parity bits N - K of a code for SOGRAND", redundancy, 0..=Self::MAX_REDUNDANCY);
        let code = fits.and_then(|()| Systematic::of(code));
        SograndBuilder { code, limits: Limits::with_budget(Self::DEFAULT_MAX_PATTERNS) }
    }

    fn decode_frame(&mut self, llr: &[f32], out: &mut FrameMut<'_>) {
        self.received.read(llr);
        self.received.weigh();
        self.received.rank(&mut self.order);
        self.posterior.clear();
        let Received { wrong, right, hard, metric, .. } = &self.received;
        for (flip, at) in self.flips[1..].iter_mut().zip(self.order.iter().map(|&at| usize::from(at))) {
            *flip = Guess { syndrome: self.code.plane(0)[at], probability: wrong[at] / right[at] };
        }
        let empty = Guess { syndrome: self.code.syndrome(0, hard), probability: (-metric).exp() };
        // The checks of an even code sum to the overall parity.
        let parity = self.is_even.then_some(empty.syndrome.count_ones() as usize % 2);
        let odd = wrong.iter().fold(0.0, |odd, wrong| odd + wrong * (1.0 - 2.0 * odd));
        let possible = parity.map_or(1.0, |parity| [1.0 - odd, odd][parity]);
        self.progress = Progress { possible, ..Progress::default() };

        let _ = self.guess_all(empty, parity);
        let missing = Missing { ln_mass: self.ln_unlisted(), flipped: &self.received.wrong };
        self.posterior.write(llr, &self.received, missing, out);
        out.verdict.set_own_outputs(PATTERNS, [self.progress.guesses as f32]);
    }

    /// Where the line through the least reliable position and the median one meets rank 0, in steps of its slope.
    fn intercept(&self) -> usize {
        let reliability = |index: usize| self.received.reliabilities[usize::from(self.order[index])];
        let (n, middle) = (self.order.len(), (self.order.len() / 2).saturating_sub(1));
        let slope = (reliability(middle) - reliability(0)).max(0.0) / middle.max(1) as f32;
        // A level line, as of hard input, asks for the order of the number of flips, which this cap keeps up to eight.
        ((reliability(0) / slope - 1.0).round() as usize).min(8 * n)
    }

    fn guess_all(&mut self, empty: Guess, parity: Option<usize>) -> ControlFlow<()> {
        let (n, intercept) = (self.order.len(), self.intercept());
        let least = |flips: usize| flips * (flips + 1) / 2;
        self.path.clear();
        if parity != Some(1) {
            self.guess(empty, &[])?;
        }
        for weight in intercept + 1..=n * intercept + least(n) {
            for flips in (1..=n).take_while(|&flips| flips * intercept + least(flips) <= weight) {
                if parity.is_none_or(|parity| flips % 2 == parity) {
                    self.partitions(empty, 1, weight - flips * intercept, flips)?;
                }
            }
        }
        ControlFlow::Continue(())
    }

    /// Guesses `pattern` with every set of `flips` more ranks, from `first` on, that add up to `sum`.
    fn partitions(&mut self, pattern: Guess, first: usize, sum: usize, flips: usize) -> ControlFlow<()> {
        let (n, later) = (self.order.len(), flips - 1);
        // The later ranks are at most n, n - 1 and so on, and at least one, two and so on above this one.
        let lowest = first.max((sum + later * flips / 2).saturating_sub(later * (n + 1)));
        for rank in lowest..=((sum - later * flips / 2) / flips).min(n) {
            let longer = pattern.with(self.flips[rank]);
            match later {
                0 => self.guess(longer, &[rank])?,
                1 => self.guess(longer.with(self.flips[sum - rank]), &[rank, sum - rank])?,
                _ => {
                    self.path.push(rank);
                    self.partitions(longer, rank + 1, sum - rank, later)?;
                    self.path.pop();
                }
            }
        }
        ControlFlow::Continue(())
    }

    /// Tests the pattern whose ranks are those of the path and `last`.
    #[inline(always)]
    fn guess(&mut self, pattern: Guess, last: &[usize]) -> ControlFlow<()> {
        self.progress.guesses += 1;
        self.progress.guessed += pattern.probability;
        let is_done = pattern.syndrome == 0 && self.list(last) || self.progress.guesses == self.limits.max_patterns;
        if is_done { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    /// Lists the codeword of that pattern. Returns whether that is enough.
    #[cold]
    fn list(&mut self, last: &[usize]) -> bool {
        self.errors.fill(0);
        self.path.iter().chain(last).for_each(|rank| packed::flip(&mut self.errors, self.order[rank - 1].into()));
        let cost = self.received.cost(&self.errors);
        self.posterior.add(&self.errors, cost);
        self.progress.words += 1;
        self.progress.ln_latest = -cost - self.received.metric;
        self.posterior.list().is_full()
            || self.ln_unlisted() <= self.posterior.ln_mass(&self.received) - self.limits.depth()
    }

    /// Each pattern not yet guessed leaves a codeword as often as it would in a random code.
    fn ln_unlisted(&self) -> f64 {
        let Progress { words, possible, guessed, ln_latest, .. } = self.progress;
        if words.unbounded_shr(self.code.dimension() as u32) > 0 {
            return f64::NEG_INFINITY;
        }
        let (left, floor) = (possible - guessed, possible * RESOLUTION);
        // Where the difference says nothing, the patterns to come are taken to be about as likely as the latest word.
        let ln_left = if left > floor { left.ln() } else { floor.ln().min(ln_latest + (self.order.len() as f64).ln()) };
        ln_left - (self.code.redundancy() - usize::from(self.is_even)) as f64 * LN_2
    }
}

impl Decoder for Sogrand {
    fn message_len(&self) -> usize {
        self.code.dimension()
    }

    fn codeword_len(&self) -> usize {
        self.code.len()
    }

    fn decode_into(&mut self, llrs: &[f32], out: &mut Batch) -> Result<()> {
        out.start(self.posterior.want(out.wanted()), llrs)?;
        for (index, llr) in llrs.chunks_exact(self.code.len()).enumerate() {
            self.decode_frame(llr, &mut out.frame_mut(index));
        }
        Ok(())
    }
}

impl SoftDecoder for Sogrand {}
