//! Belief propagation on a code's own parity checks.
//!
//! The schedule is layered. A *layer* is a few checks of about the same degree, side by side in the lanes of a vector.
//! It gathers the beliefs of its bits, works out new messages, and adds to each belief what its message has changed by.
//! Adding changes makes it harmless for two checks of a layer to share a bit, so H needs no structure.

use polarsoft_core::{
    Batch, Decoder, Error, FrameMut, MAX_INPUT_LLR, Math, Result, Shape, Simd, SoftDecoder, check_range,
};
use polarsoft_linear::{BitMatrix, LinearCode};

use crate::elementary::{exp_neg_single, ln_ratio_single};

const LANES: usize = 8;
type Lanes<T = f32> = [T; LANES];

/// A check with more bits than this is not sparse in a code of any length.
const MOST_SPARSE_DEGREE: usize = 64;

/// The factor on the messages of min-sum.
const NORMALISATION: f32 = 0.75;

/// Probabilities are taken up to the first magnitude. From the second on, a message is the least magnitude of its
/// inputs.
const MOST_RELIABLE: f32 = 80.0;
const MIN_SUM_FROM: f32 = 60.0;

/// Belief propagation for an LDPC code of any size, on the rows of the H that it was made from.
///
/// It ends once the signs of its APP LLRs pass every check. Those signs are the decision, so after a failure that is no
/// codeword, and its own output `failed_checks` is above zero. On a dense H it is far from maximum likelihood.
#[derive(Debug, Clone)]
pub struct SparseBp {
    options: SparseBpBuilder,
    message_positions: Option<Vec<usize>>,
    /// The degree of each layer, and the bits of all layers. A check of a lower degree is filled up with position N.
    degrees: Vec<usize>,
    edges: Vec<Lanes<u32>>,
    /// What each edge last told its bit.
    messages: Vec<Lanes>,
    /// The APP LLRs, and at position N a known zero.
    beliefs: Vec<f32>,
    inputs: Vec<Input>,
}

/// What one edge of each check in a layer brings, and what the edges before it do together.
#[derive(Debug, Clone, Copy, Default)]
struct Input {
    llr: Lanes,
    own: Summary,
    before: Summary,
}

/// Of some bits: their least reliability, and the probability that an odd number of their hard decisions are wrong.
#[derive(Debug, Clone, Copy, Default)]
struct Summary {
    least: Lanes,
    odd: Lanes,
}

impl Summary {
    const NONE: Self = Self { least: [MAX_INPUT_LLR; LANES], odd: [0.0; LANES] };

    #[inline(always)]
    fn with<const EXACT: bool>(mut self, other: &Self) -> Self {
        for lane in 0..LANES {
            self.least[lane] = lesser(self.least[lane], other.least[lane]);
            if EXACT {
                self.odd[lane] += other.odd[lane] * (1.0 - 2.0 * self.odd[lane]);
            }
        }
        self
    }
}

/// Unlike `f32::min`, which minds NaN, this is one instruction.
#[inline(always)]
fn lesser(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

/// The options of a [`SparseBp`]. Nothing is checked until [`build`](Self::build).
#[derive(Debug, Clone)]
#[must_use]
pub struct SparseBpBuilder {
    code: LinearCode,
    iterations: usize,
    math: Math,
}

impl SparseBpBuilder {
    /// The most iterations, each over all checks; 50 by default.
    pub fn iterations(self, iterations: usize) -> Self {
        Self { iterations, ..self }
    }

    /// [`Math::Exact`], the default, is sum-product. [`Math::MinSum`] is normalised by 3/4. There are no others.
    pub fn math(self, math: Math) -> Self {
        Self { math, ..self }
    }

    /// Checks the options and makes the decoder.
    pub fn build(self) -> Result<SparseBp> {
        check_range("the number of iterations", self.iterations, 1..=10_000)?;
        if !matches!(self.math, Math::Exact | Math::MinSum) {
            return Err(Error::Unsupported(format!("belief propagation on H is exact or min-sum, not {}", self.math)));
        }
        let (n, matrix) = (self.code.codeword_len(), self.code.parity_check()?);
        let mut checks = Vec::from_iter(matrix.rows().filter(|check| !check.is_empty()));
        checks.sort_by_key(|check| check.len());
        let (mut degrees, mut edges) = (Vec::new(), Vec::new());
        for layer in checks.chunks(LANES) {
            let degree = layer[layer.len() - 1].len();
            let bit =
                |lane: usize, edge: usize| *layer.get(lane).and_then(|check| check.get(edge)).unwrap_or(&(n as u32));
            edges.extend((0..degree).map(|edge| std::array::from_fn(|lane| bit(lane, edge))));
            degrees.push(degree);
        }
        Ok(SparseBp {
            message_positions: self.code.message_positions(),
            messages: vec![[0.0; LANES]; edges.len()],
            beliefs: vec![0.0; n + 1],
            inputs: vec![Input::default(); degrees.last().copied().unwrap_or(0)],
            degrees,
            edges,
            options: self,
        })
    }
}

impl SparseBp {
    /// The default of [`SparseBpBuilder::iterations`].
    pub const DEFAULT_ITERATIONS: usize = 50;

    /// Sum-product decoding with at most 50 iterations.
    pub fn new(code: &LinearCode) -> Result<Self> {
        Self::builder(code).build()
    }

    /// Begins a decoder with other options.
    pub fn builder(code: &LinearCode) -> SparseBpBuilder {
        SparseBpBuilder { code: code.clone(), iterations: Self::DEFAULT_ITERATIONS, math: Math::Exact }
    }

    /// Whether the checks of `code` are sparse enough for belief propagation. A few dense ones, as of a CRC, do no
    /// harm.
    pub fn suits(code: &LinearCode) -> bool {
        let most = (code.codeword_len() / 8).min(MOST_SPARSE_DEGREE);
        let is_sparse =
            |checks: BitMatrix| 2 * checks.rows().filter(|check| check.len() <= most).count() > checks.row_count();
        code.parity_check().is_ok_and(is_sparse)
    }

    /// The APP LLRs, if their signs are a codeword.
    pub(crate) fn codeword_llrs(&mut self, llr: &[f32]) -> Option<&[f32]> {
        (self.propagate(llr).1 == 0).then(|| &self.beliefs[..llr.len()])
    }

    /// Returns the number of iterations, and of the checks that fail in the end.
    fn propagate(&mut self, llr: &[f32]) -> (usize, u32) {
        self.beliefs.iter_mut().zip(llr).for_each(|(belief, llr)| *belief = llr.clamp(-MAX_INPUT_LLR, MAX_INPUT_LLR));
        // So large that no message changes it.
        self.beliefs[llr.len()] = f32::MAX / 2.0;
        self.messages.fill([0.0; LANES]);
        let mut iterations = 0;
        while iterations == 0 || iterations < self.options.iterations && self.failures().any(|failed| failed > 0) {
            match self.options.math {
                Math::MinSum => vectorized!(self.iterate::<false>()),
                _ => vectorized!(self.iterate::<true>()),
            }
            iterations += 1;
        }
        (iterations, if iterations == self.options.iterations { self.failures().sum() } else { 0 })
    }

    fn decode_frame(&mut self, llr: &[f32], out: &mut FrameMut<'_>) -> Result<()> {
        let (iterations, failed) = self.propagate(llr);
        out.verdict.iterations = Some(iterations as u32);
        out.verdict.crc_ok = self.options.code.crc().map(|_| failed == 0);
        out.verdict.set_own_outputs(&["failed_checks"], [failed as f32]);
        out.app.copy_from_slice(&self.beliefs[..llr.len()]);
        out.derive_extrinsic(llr);
        out.codeword.iter_mut().zip(&self.beliefs).for_each(|(bit, &belief)| *bit = u8::from(belief < 0.0));
        let Some(positions) = &self.message_positions else {
            return self.options.code.messages_into(out.codeword, out.message);
        };
        out.message.iter_mut().zip(positions).for_each(|(bit, &at)| *bit = out.codeword[at]);
        out.message_llr.iter_mut().zip(positions).for_each(|(llr, &at)| *llr = out.app[at]);
        Ok(())
    }

    /// How many checks of each layer the signs of the beliefs fail.
    fn failures(&self) -> impl Iterator<Item = u32> {
        self.degrees.iter().scan(0, |start, &degree| {
            let signs = |bits: &Lanes<u32>| {
                bits.iter().fold(0u32, |signs, &bit| signs << 1 | u32::from(self.beliefs[bit as usize] < 0.0))
            };
            *start += degree;
            Some(self.edges[*start - degree..*start].iter().fold(0, |sum, bits| sum ^ signs(bits)).count_ones())
        })
    }

    #[inline(always)]
    fn iterate<const EXACT: bool>(&mut self) {
        let mut start = 0;
        for &degree in &self.degrees {
            let layer = start..start + degree;
            let (edges, messages) = (&self.edges[layer.clone()], &mut self.messages[layer]);
            update_layer::<EXACT>(edges, messages, &mut self.beliefs, &mut self.inputs[..degree]);
            start += degree;
        }
    }
}

/// Each message combines all other inputs of its check: those before it, on the way forward, and those after, on the
/// way back.
#[inline(always)]
fn update_layer<const EXACT: bool>(
    edges: &[Lanes<u32>],
    messages: &mut [Lanes],
    beliefs: &mut [f32],
    inputs: &mut [Input],
) {
    const SIGN: u32 = 1 << 31;
    let (mut before, mut signs) = (Summary::NONE, [0; LANES]);
    for edge in 0..edges.len() {
        let (mut llr, mut own) = ([0.0; LANES], Summary::NONE);
        for lane in 0..LANES {
            llr[lane] = beliefs[edges[edge][lane] as usize];
        }
        let message = messages[edge];
        for lane in 0..LANES {
            llr[lane] -= message[lane];
            signs[lane] ^= llr[lane].to_bits();
            own.least[lane] = llr[lane].abs();
            if EXACT {
                let odds = exp_neg_single(lesser(own.least[lane], MOST_RELIABLE));
                own.odd[lane] = odds / (1.0 + odds);
            }
        }
        inputs[edge] = Input { llr, own, before };
        before = before.with::<EXACT>(&own);
    }

    let mut after = Summary::NONE;
    for edge in (0..edges.len()).rev() {
        let (input, old) = (inputs[edge], messages[edge]);
        let (Summary { least, odd }, mut new, mut change) = (input.before.with::<EXACT>(&after), old, old);
        for lane in 0..LANES {
            let magnitude = if EXACT {
                let exact = ln_ratio_single(1.0 - odd[lane], odd[lane]).abs();
                if least[lane] < MIN_SUM_FROM { lesser(exact, least[lane]) } else { least[lane] }
            } else {
                NORMALISATION * least[lane]
            };
            new[lane] = f32::from_bits(magnitude.to_bits() | (signs[lane] ^ input.llr[lane].to_bits()) & SIGN);
            change[lane] = new[lane] - old[lane];
        }
        messages[edge] = new;
        for lane in 0..LANES {
            beliefs[edges[edge][lane] as usize] += change[lane];
        }
        after = after.with::<EXACT>(&input.own);
    }
}

impl Decoder for SparseBp {
    fn message_len(&self) -> usize {
        self.options.code.message_len()
    }

    fn codeword_len(&self) -> usize {
        self.options.code.codeword_len()
    }

    fn decode_into(&mut self, llrs: &[f32], out: &mut Batch) -> Result<()> {
        let shape = Shape::new(self.codeword_len(), self.message_len()).soft();
        out.start(if self.message_positions.is_some() { shape.message_llr() } else { shape }, llrs)?;
        let mut frames = llrs.chunks_exact(self.codeword_len()).enumerate();
        frames.try_for_each(|(index, llr)| self.decode_frame(llr, &mut out.frame_mut(index)))
    }

    fn simd(&self) -> Simd {
        crate::simd()
    }
}

impl SoftDecoder for SparseBp {}
