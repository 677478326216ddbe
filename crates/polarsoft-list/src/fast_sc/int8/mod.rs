//! Fast SC with min-sum on bytes, with a frame in each lane.
//!
//! It is defined as the scalar decoder in fixed point without corrections. A byte cannot hold the costs of a node's
//! words, so FSCL takes only Rate0 and Rate1 nodes whole, whose best word needs no search. No metric is carried.
//! That of the decision is summed in the end, from the magnitudes of the LLRs that it goes against.

mod lanes;
mod walk;

use polarsoft_code::Node;
use polarsoft_core::arithmetic::Fixed;
use polarsoft_core::simd::{ROUNDER, vectorized};
use polarsoft_core::{Arrays, Batch, Decoder, Error, FixedFormat, Outputs, Result, Shape, Simd, Sink, check};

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
    let unit = format.scale().recip();
    let (kernel, level) = match lanes::kernel(&setup.code, schedule, unit, level) {
        Some(kernel) => (kernel, level),
        None => (Scalar::boxed(setup, format), Simd::Scalar),
    };
    let (quantized, unread) = (vec![0; kernel.frames() * codeword_len], Batch::wanting(Outputs::NONE));
    Ok(Box::new(Int8Sc { codeword_len, message_len, shape, format, level, kernel, quantized, unread }))
}

/// Decodes a group of quantized frames.
trait Kernel: Send {
    /// The most frames of a group.
    fn frames(&self) -> usize;

    /// Writes the outputs from the `first` frame of `out` on. If it has no messages, it needs no verdicts either.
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
    /// Stands in for the batch of a caller who has none.
    unread: Batch,
}

impl Int8Sc {
    /// `quantize` gives the bytes of a group, either where they are or in the room that it is lent.
    fn decode_groups<T>(
        &mut self,
        llrs: &[T],
        arrays: Arrays<'_>,
        rest: Option<&mut Batch>,
        quantize: impl for<'a> Fn(&'a [T], &'a mut [i8]) -> &'a [i8],
    ) -> Result<()> {
        let (n, frames) = (self.codeword_len, self.kernel.frames());
        let shape = if rest.is_some() || arrays.has_messages() { self.shape } else { Shape::new(n, 0) };
        let rest = rest.unwrap_or(&mut self.unread);
        let mut out = rest.sink(shape.sparing_list(rest.wanted()), check::frames("LLRs", llrs.len(), n)?, arrays)?;
        for (index, group) in llrs.chunks(frames * n).enumerate() {
            self.kernel.decode(quantize(group, &mut self.quantized[..group.len()]), index * frames, &mut out)?;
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
        self.decode_groups(llrs, arrays, Some(rest), |group, room| quantize_all(format, group, room))
    }

    fn decode_i8_to(&mut self, llrs: &[i8], arrays: Arrays<'_>, rest: Option<&mut Batch>) -> Result<()> {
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
        to.message.copy_from_slice(&from.message[..to.message.len()]);
        *to.verdict = *from.verdict;
        let against = group.iter().zip(&*from.codeword).filter(|&(&llr, &bit)| u8::from(llr < 0) != bit);
        let metric = against.map(|(llr, _)| u32::from(llr.unsigned_abs().min(MAX_LLR))).sum::<u32>();
        *to.metric_offset = if to.list.is_empty() { 0.0 } else { metric as f32 * self.unit };
        Ok(())
    }
}
