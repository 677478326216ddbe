//! Fast SC with min-sum on bytes, with a frame in each lane.
//!
//! It is defined as the scalar decoder in fixed point without corrections. A byte cannot hold the costs of a node's
//! words, so FSCL takes only Rate0 and Rate1 nodes whole, whose best word needs no search. No metric is carried:
//! that of the decision is summed in the end.

mod lanes;
mod walk;

use polarsoft_code::Node;
use polarsoft_core::arithmetic::Fixed;
use polarsoft_core::simd::{ROUNDER, spread_word, vectorized};
use polarsoft_core::{Arrays, Batch, Decoder, Error, FixedFormat, Result, Shape, Simd, Sink, check};

use crate::scalar::ListDecoder;
use crate::{Schedule, Setup};

/// The largest magnitude of an LLR.
const MAX_LLR: u8 = 127;

/// On lanes where they can serve the code, and otherwise scalar.
pub fn decoder(setup: Setup, schedule: Schedule, fraction_bits: u32, level: Simd) -> Result<Box<dyn Decoder>> {
    if setup.list_size > 1 {
        return Err(Error::out_of_range("the list size L", setup.list_size, "1 in int8 arithmetic"));
    }
    let format = FixedFormat::new(8, 8, 8, fraction_bits)?;
    let (codeword_len, message_len, shape) = (setup.code.codeword_len(), setup.code.message_len(), setup.shape());
    let (kernel, level) = match lanes::kernel(&setup.code, schedule, level) {
        Some(kernel) => (kernel, level),
        None => (Scalar::boxed(setup, format), Simd::Scalar),
    };
    let quantized = vec![0; kernel.frames() * codeword_len];
    Ok(Box::new(Int8Sc { codeword_len, message_len, shape, format, level, kernel, quantized }))
}

/// Decodes a group of quantized frames.
trait Kernel: Send {
    /// The most frames of a group.
    fn frames(&self) -> usize;

    /// Writes all outputs but the metric, from the `first` frame of `out` on.
    fn decode(&mut self, group: &[i8], first: usize, out: &mut Sink<'_>) -> Result<()>;
}

struct Int8Sc {
    codeword_len: usize,
    message_len: usize,
    shape: Shape,
    format: FixedFormat,
    level: Simd,
    kernel: Box<dyn Kernel>,
    /// Room for a group.
    quantized: Vec<i8>,
}

impl Int8Sc {
    /// `quantize` gives the bytes of a group, either where they are or in the room that it is lent.
    fn decode_groups<T>(
        &mut self,
        llrs: &[T],
        arrays: Arrays<'_>,
        rest: &mut Batch,
        quantize: impl for<'a> Fn(&'a [T], &'a mut [i8]) -> &'a [i8],
    ) -> Result<()> {
        let (n, frames, wanted) = (self.codeword_len, self.kernel.frames(), rest.wanted());
        let mut out = rest.sink(self.shape.sparing_list(wanted), check::frames("LLRs", llrs.len(), n)?, arrays)?;
        for (index, group) in llrs.chunks(frames * n).enumerate() {
            let group = quantize(group, &mut self.quantized[..group.len()]);
            self.kernel.decode(group, index * frames, &mut out)?;
            if wanted.has_list() {
                write_metrics(group, n, self.format, index * frames, &mut out);
            }
        }
        Ok(())
    }
}

impl Decoder for Int8Sc {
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
        check::llrs(llrs, self.codeword_len)?;
        let format = self.format;
        self.decode_groups(llrs, arrays, rest, |group, room| quantize_all(format, group, room))
    }

    fn decode_i8_to(&mut self, llrs: &[i8], arrays: Arrays<'_>, rest: &mut Batch) -> Result<()> {
        let format = self.format;
        self.decode_groups(llrs, arrays, rest, |group, room| match format.fraction_bits() {
            0 => group,
            _ => quantize_all(format, group, room),
        })
    }

    fn simd(&self) -> Simd {
        self.level
    }
}

/// [`FixedFormat::quantize`], in a form that vectorises.
fn quantize_all<'a>(format: FixedFormat, llrs: &[impl Copy + Into<f32>], bytes: &'a mut [i8]) -> &'a [i8] {
    vectorized(
        #[inline(always)]
        || {
            let (scale, limit) = (format.scale(), f32::from(MAX_LLR));
            let quantize = |llr: f32| {
                let scaled = if llr * scale < limit { llr * scale } else { limit };
                let rounded = (if scaled > -limit { scaled } else { -limit } + ROUNDER).to_bits();
                // This clamp changes nothing, but lets the compiler narrow with saturating packs.
                (rounded.wrapping_sub(ROUNDER.to_bits()) as i32).clamp(-128, 127) as i8
            };
            let ((whole, short), (runs, rest)) = (bytes.as_chunks_mut::<32>(), llrs.as_chunks::<32>());
            for (bytes, run) in whole.iter_mut().zip(runs) {
                *bytes = std::array::from_fn(|at| quantize(run[at].into()));
            }
            short.iter_mut().zip(rest).for_each(|(byte, &llr)| *byte = quantize(llr.into()));
        },
    );
    bytes
}

/// Gives each decision its min-sum metric: the sum of the magnitudes of the LLRs that it goes against.
fn write_metrics(group: &[i8], n: usize, format: FixedFormat, first: usize, out: &mut Sink<'_>) {
    #[inline(always)]
    fn add_against(sums: &mut [u16; 32], llrs: &[i8], word: u32) {
        for ((sum, &llr), bit) in sums.iter_mut().zip(llrs).zip(spread_word(word)) {
            *sum += u16::from(if (llr < 0) == (bit == 0) { llr.unsigned_abs().min(MAX_LLR) } else { 0 });
        }
    }
    /// So many runs cannot overflow a sum.
    const RUNS: usize = 256;
    vectorized(
        #[inline(always)]
        || {
            for (index, llr) in group.chunks_exact(n).enumerate() {
                let (frame, mut metric) = (out.frame_mut(first + index), 0);
                for (llr, words) in llr.chunks(32 * RUNS).zip(frame.list_words.chunks(RUNS)) {
                    let (mut sums, (runs, short)) = ([0; 32], llr.as_chunks::<32>());
                    for (run, &word) in runs.iter().zip(words) {
                        add_against(&mut sums, run, word);
                    }
                    metric += sums.into_iter().map(u32::from).sum::<u32>();
                    if !short.is_empty() {
                        let mut sums = [0; 32];
                        add_against(&mut sums, short, words[0]);
                        metric += sums.into_iter().map(u32::from).sum::<u32>();
                    }
                }
                *frame.metric_offset = metric as f32 / format.scale();
            }
        },
    );
}

/// The definition, one frame at a time.
struct Scalar {
    decoder: ListDecoder<Fixed>,
    /// The LLR that a byte of 1 stands for.
    unit: f32,
    llr: Vec<f32>,
    batch: Batch,
}

impl Scalar {
    fn boxed(setup: Setup, format: FixedFormat) -> Box<dyn Kernel> {
        let mut nodes = Vec::new();
        setup.nodes.iter().for_each(|&node| split_until_uniform(node, &mut nodes));
        let decoder = ListDecoder::with_setup(Setup { nodes, ..setup }, Fixed::min_sum(format));
        Box::new(Self { decoder, unit: format.scale().recip(), llr: Vec::new(), batch: Batch::new() })
    }
}

/// Halves `node` until every part is Rate0 or Rate1.
fn split_until_uniform(node: Node, nodes: &mut Vec<Node>) {
    if node.info_len == 0 || node.info_len == node.len {
        return nodes.push(node);
    }
    let half = node.len / 2;
    split_until_uniform(Node::new(node.start, half, node.info_len.saturating_sub(half)), nodes);
    split_until_uniform(Node::new(node.start + half, half, node.info_len.min(half)), nodes);
}

impl Kernel for Scalar {
    fn frames(&self) -> usize {
        1
    }

    fn decode(&mut self, group: &[i8], first: usize, out: &mut Sink<'_>) -> Result<()> {
        self.llr.clear();
        self.llr.extend(group.iter().map(|&llr| f32::from(llr) * self.unit));
        self.decoder.decode_into(&self.llr, &mut self.batch)?;
        let (from, to) = (self.batch.frame_mut(0), out.frame_mut(first));
        // What nobody asked for has no room.
        to.codeword.copy_from_slice(&from.codeword[..to.codeword.len()]);
        to.list.copy_from_slice(&from.list[..to.list.len()]);
        to.list_words.copy_from_slice(&from.list_words[..to.list_words.len()]);
        to.message.copy_from_slice(from.message);
        *to.verdict = *from.verdict;
        Ok(())
    }
}
