//! Fast SC with min-sum in floating point, for a single frame.
//!
//! ```text
//! for each instruction of the program, less those that only a Rate0 node needs:
//!     f, g or combine: the same step on consecutive positions
//!     node: write its best word, or give the frame to the `simd` engine if another word is nearly as good
//! metric = the sum of |LLR| wherever the codeword differs from the hard decisions
//! ```
//!
//! The [`simd`](crate::simd) engine gives each path a lane, so one path of one frame leaves all other lanes idle. Here
//! the lanes hold consecutive positions instead. There is no metric to carry, so a Rate0 child needs no LLRs at all.
//! The scalar twin is [`ListDecoder`](crate::scalar::ListDecoder).
//!
//! A frame must decode the same by itself as in a batch. Min-sum's f and g round alike in both engines, and both take
//! the best word of each node, so they could differ only where two words tie within rounding. That is why such a frame
//! goes to the other engine, and why the metric is summed anew, in the same order, after either.

mod nodes;
mod walk;

use polarsoft_core::simd::vectorized;
use polarsoft_core::{Arrays, Batch, Decoder, Listed, MAX_INPUT_LLR, Math, Result, Shape, Simd, bits, check};

use super::plan::Plan;
use crate::Setup;
use crate::message::MessageReader;
use walk::Walk;

/// The decoder `batches`, with this walk for single frames if it can serve the setup.
pub fn around(batches: Box<dyn Decoder>, setup: &Setup, math: Math) -> Box<dyn Decoder> {
    let Some(plan) = Plan::new(setup).filter(|_| math == Math::MinSum) else { return batches };
    let walk = Walk::new(plan.without_rate0());
    Box::new(FastSc { batches, shape: setup.shape(), walk, message: MessageReader::new(&setup.code) })
}

struct FastSc {
    batches: Box<dyn Decoder>,
    shape: Shape,
    walk: Walk,
    message: MessageReader,
}

impl Decoder for FastSc {
    fn message_len(&self) -> usize {
        self.batches.message_len()
    }

    fn codeword_len(&self) -> usize {
        self.batches.codeword_len()
    }

    fn decode_into(&mut self, llrs: &[f32], out: &mut Batch) -> Result<()> {
        self.decode_to(llrs, Arrays::new(), out)
    }

    fn decode_to(&mut self, llrs: &[f32], arrays: Arrays<'_>, rest: &mut Batch) -> Result<()> {
        let n = self.codeword_len();
        if llrs.len() == n
            && check::llrs(llrs, n).is_ok()
            && vectorized(
                #[inline(always)]
                || self.walk.decide(llrs),
            )
        {
            let mut sink = rest.sink(self.shape, 1, arrays)?;
            let (frame, codeword) = (sink.frame_mut(0), self.walk.codeword());
            vectorized(
                #[inline(always)]
                || {
                    frame.verdict.crc_ok = self.message.read(codeword, frame.message);
                    bits::unpack(codeword, frame.codeword);
                },
            );
            frame.list_words.copy_from_slice(codeword);
            frame.list[0] = Listed { metric: 0.0, valid: frame.verdict.crc_ok != Some(false) };
        } else {
            self.batches.decode_to(llrs, arrays, rest)?;
        }
        vectorized(
            #[inline(always)]
            || {
                for (index, llr) in llrs.chunks_exact(n).enumerate() {
                    let frame = rest.frame_mut(index);
                    *frame.metric_offset = discrepancy(llr, frame.list_words);
                }
            },
        );
        Ok(())
    }

    fn simd(&self) -> Simd {
        self.batches.simd()
    }
}

/// The min-sum metric of a whole word: the sum of the magnitudes of the LLRs that it goes against.
#[inline(always)]
fn discrepancy(llr: &[f32], word: &[u32]) -> f32 {
    let against = |llr: f32, bits: u32, at: usize| {
        // Negated wherever the bit is 0, an LLR is positive only if it contradicts the bit.
        let towards_other = f32::from_bits(llr.to_bits() ^ !(bits << (31 - at)) & 1 << 31);
        let positive = if towards_other > 0.0 { towards_other } else { 0.0 };
        if positive < MAX_INPUT_LLR { positive } else { MAX_INPUT_LLR }
    };
    let (mut sums, (runs, short)) = ([0.0; 32], llr.as_chunks::<32>());
    for (run, &bits) in runs.iter().zip(word) {
        for at in 0..32 {
            sums[at] += against(run[at], bits, at);
        }
    }
    for (at, &llr) in short.iter().enumerate() {
        sums[at] = against(llr, word[0], at);
    }
    nodes::fold::<32, 1>(sums)[0]
}
