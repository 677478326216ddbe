//! Fast SC in fixed point of any format, with a frame in each 16-bit lane.
//!
//! It equals the scalar [`ListDecoder`](crate::scalar::ListDecoder) bit for bit, in ties and in the metric too.

mod arithmetic;
mod input;
mod nodes;
mod walk;

use std::ops::Range;

use polarsoft_core::simd::{Floats, Lanes, VectorKernel, apart, with_vectors, zeros};
use polarsoft_core::{Arrays, Batch, Decoder, FixedFormat, Listed, Math, Result, Shape, Simd, Sink, bits, check};

use super::plan::Plan;
use crate::Setup;
use crate::message::LaneReader;
use crate::simd::packed::{gather, transform};
use input::Input;
use nodes::write_signs;
use walk::Walk;

/// A whole number of any vector.
const MIN_CODEWORD_LEN: usize = 32;

/// `None` unless the arithmetic is fixed point, `level` has vectors, and this engine can serve the setup.
pub fn decoder(setup: &Setup, math: Math, level: Simd) -> Option<Box<dyn Decoder>> {
    let Math::Fixed(format) = math else { return None };
    let plan = Plan::new(setup).filter(|plan| plan.codeword_len() >= MIN_CODEWORD_LEN)?;
    with_vectors(level, Build { setup, plan, format, level })
}

struct Build<'a> {
    setup: &'a Setup,
    plan: Plan,
    format: FixedFormat,
    level: Simd,
}

impl VectorKernel for Build<'_> {
    type Output = Box<dyn Decoder>;

    fn run<F: Floats, V: Lanes<Word = u16>>(self) -> Self::Output {
        let Self { setup, plan, format, level } = self;
        let (n, words) = (setup.code.codeword_len(), setup.code.codeword_len() / V::BITS);
        let frozen = Vec::from_iter(setup.code.frozen_mask().into_iter().map(u8::from));
        Box::new(FixedSc::<F, V> {
            codeword_len: n,
            message_len: setup.code.message_len(),
            shape: setup.shape(),
            format,
            level,
            input: Input::new::<V>(n),
            walk: Walk::new(plan),
            reader: LaneReader::new(&setup.code),
            frozen: frozen.chunks(V::BITS).map(|frozen| bits::word(frozen) as u32).collect(),
            signs: zeros(words),
            scratch: zeros(words),
            message: vec![0; setup.code.message_len().div_ceil(32)],
        })
    }
}

struct FixedSc<F, V> {
    codeword_len: usize,
    message_len: usize,
    shape: Shape,
    format: FixedFormat,
    level: Simd,
    input: Input<F>,
    walk: Walk<V>,
    reader: LaneReader<V>,
    /// The frozen positions of each word.
    frozen: Vec<u32>,
    /// The hard decisions on the channel LLRs, packed.
    signs: Vec<V>,
    scratch: Vec<V>,
    message: Vec<u32>,
}

impl<F: Floats, V: Lanes<Word = u16>> Decoder for FixedSc<F, V> {
    fn message_len(&self) -> usize {
        self.message_len
    }

    fn codeword_len(&self) -> usize {
        self.codeword_len
    }

    fn decode_into(&mut self, llrs: &[f32], out: &mut Batch) -> Result<()> {
        self.decode_to(llrs, Arrays::new(), out)
    }

    fn decode_to(&mut self, llrs: &[f32], arrays: Arrays<'_>, rest: &mut Batch) -> Result<()> {
        let n = self.codeword_len;
        let mut out = rest.sink(self.shape, check::frames("LLRs", llrs.len(), n)?, arrays)?;
        for (index, group) in llrs.chunks(V::COUNT * n).enumerate() {
            if self.input.load(self.format, group, self.walk.root()).is_err() {
                rest.make_room(self.shape, 0);
                return check::llrs(llrs, n).map(drop);
            }
            let metrics = self.decide();
            self.write(metrics, index * V::COUNT..index * V::COUNT + group.len() / n, &mut out);
        }
        Ok(())
    }

    fn simd(&self) -> Simd {
        self.level
    }
}

impl<F: Floats, V: Lanes<Word = u16>> FixedSc<F, V> {
    /// Leaves the codewords in the walk, and returns their metrics.
    fn decide(&mut self) -> V {
        let metrics = self.walk.run(self.format, false);
        apart!(V, {
            let missed = self.missed_codewords();
            if !missed.any() {
                return metrics;
            }
            self.scratch.copy_from_slice(&self.walk.words);
            let keeping_signs = self.walk.run(self.format, true);
            for (word, &first) in self.walk.words.iter_mut().zip(&self.scratch) {
                *word = missed.select(*word, first);
            }
            missed.select(keeping_signs, metrics)
        })
    }

    /// The mask of the frames that need a second pass, as [`crate::signs`] defines them.
    #[inline(always)]
    fn missed_codewords(&mut self) -> V {
        let (root, zero) = (&*self.walk.root(), V::zero());
        // The first 8 bits of u depend only on the sums of the bits that lie 8 apart. They turn noisy frames away.
        let mut sums = [zero; 8];
        for run in root.as_chunks::<8>().0 {
            for at in 0..8 {
                sums[at] = sums[at].xor(run[at]);
            }
        }
        if !meets_frozen_bits(&sums, &self.frozen[..1], &mut self.signs[..1], &mut self.scratch[..1]).any() {
            return zero;
        }
        let mut missed = meets_frozen_bits(root, &self.frozen, &mut self.signs, &mut self.scratch);
        let (mut least, mut differences) = (V::splat(1), zero);
        for llr in root {
            least = least.min(llr.abs());
        }
        for (signs, &decision) in self.signs.iter().zip(&self.walk.words) {
            differences = differences.or(signs.xor(decision));
        }
        missed = missed.and(least.equal(zero).or(differences.equal(zero)).not());
        if missed.any() { missed.and(self.reader.read(&self.signs).bit(0).not()) } else { missed }
    }

    fn write(&mut self, metrics: V, frames: Range<usize>, out: &mut Sink<'_>) {
        let failures = self.reader.read(&self.walk.words);
        apart!(V, {
            for (lane, index) in frames.enumerate() {
                let frame = out.frame_mut(index);
                let valid = failures.lane(lane) & 1 == 0;
                frame.verdict.crc_ok = (!self.reader.checks.is_empty()).then_some(valid);
                frame.list[0] = Listed { metric: 0.0, valid };
                *frame.metric_offset = metrics.lane(lane) as f32 / self.format.scale();
                gather(&self.walk.words, lane, frame.list_words);
                bits::unpack_by(V::spread_word, frame.list_words, frame.codeword);
                gather(&self.reader.messages, lane, &mut self.message);
                bits::unpack_by(V::spread_word, &self.message, frame.message);
            }
        })
    }
}

/// Packs the `signs` of `llrs`, and returns the mask of the lanes where their `inputs` are 0 at all `frozen` bits.
fn meets_frozen_bits<V: Lanes>(llrs: &[V], frozen: &[u32], signs: &mut [V], inputs: &mut [V]) -> V {
    apart!(V, {
        signs.fill(V::zero());
        write_signs::<_, 4>(llrs.as_chunks().0, signs, 0);
        transform(inputs, signs);
        let mut violations = V::zero();
        for (input, &frozen) in inputs.iter().zip(frozen) {
            violations = violations.or(input.and(V::splat(frozen)));
        }
        violations.equal(V::zero())
    })
}
