//! Runs the program on a frame in each lane. Each step takes its positions in runs of `W`, which is 4, or 1 if they
//! are fewer.

use polarsoft_core::FixedFormat;
use polarsoft_core::simd::{Lanes, apart, zeros};

use super::arithmetic::Fixed;
use super::nodes;
use crate::fast_sc::plan::Plan;
use crate::program::Instruction;
use crate::simd::packed::low_bits;

pub(super) struct Walk<V> {
    plan: Plan,
    n: usize,
    /// A subtree of length `len` has its LLRs at `len..2 * len`.
    llrs: Vec<V>,
    /// The partial sums, packed, each at its own position. In the end they are the codewords.
    pub words: Vec<V>,
}

impl<V: Lanes> Walk<V> {
    pub fn new(plan: Plan) -> Self {
        let n = plan.codeword_len();
        Self { plan, n, llrs: zeros(2 * n), words: zeros(n / V::BITS) }
    }

    /// The channel LLRs.
    #[inline(always)]
    pub fn root(&mut self) -> &mut [V] {
        &mut self.llrs[self.n..]
    }

    /// Decodes the frames in the root, and returns their metrics. The second pass `keeps_signs`.
    pub fn run(&mut self, format: FixedFormat, keeps_signs: bool) -> V {
        apart!(V, {
            let (has_odd_knee, spare_bits) = (format.knee() % 2 == 1, format.internal_bits() - format.channel_bits());
            let (Plan { program, nodes }, llrs, words) = (&self.plan, &mut self.llrs[..], &mut self.words[..]);
            let mut a = Fixed::new(format, keeps_signs);
            words.fill(V::zero());
            for &instruction in program {
                match instruction {
                    Instruction::F { half, .. } => {
                        let levels = &mut llrs[half..4 * half];
                        match half {
                            4.. if has_odd_knee => f::<_, 4, true>(&a, levels, half),
                            4.. => f::<_, 4, false>(&a, levels, half),
                            _ => f::<_, 1, false>(&a, levels, half),
                        }
                        if keeps_signs {
                            keep_signs(levels, half);
                        }
                    }
                    Instruction::G { start, half } => {
                        let levels = &mut llrs[half..4 * half];
                        match half {
                            // Each g on the way here has widened the LLRs by a bit at most.
                            4.. if start.count_ones() < spare_bits => g::<_, 4, false>(&a, levels, half, words, start),
                            4.. => g::<_, 4, true>(&a, levels, half, words, start),
                            _ => g::<_, 1, true>(&a, levels, half, words, start),
                        }
                    }
                    Instruction::Combine { start, half } => combine(words, start, half),
                    Instruction::Node(index) => {
                        let (node, rule) = nodes[index];
                        let llrs = &llrs[node.len..2 * node.len];
                        let metric = match node.len {
                            4.. => nodes::decide::<_, 4>(&mut a, rule, llrs, words, node.start),
                            _ => nodes::decide::<_, 1>(&mut a, rule, llrs, words, node.start),
                        };
                        a.total = a.total.add(metric);
                    }
                }
            }
            a.total
        })
    }
}

/// A child's place and the two halves of its parent, which follow it in `levels`, run by run.
#[inline(always)]
fn child_and_parent<V, const W: usize>(
    levels: &mut [V],
    half: usize,
) -> impl Iterator<Item = (&mut [V; W], (&[V; W], &[V; W]))> {
    let (child, parent) = levels[..3 * half].split_at_mut(half);
    let (low, high) = parent.split_at(half);
    child.as_chunks_mut().0.iter_mut().zip(low.as_chunks().0.iter().zip(high.as_chunks().0))
}

#[inline(always)]
fn f<V: Lanes, const W: usize, const ODD_KNEE: bool>(a: &Fixed<V>, levels: &mut [V], half: usize) {
    for (child, (low, high)) in child_and_parent::<_, W>(levels, half) {
        for at in 0..W {
            child[at] = a.f::<ODD_KNEE>(low[at], high[at]);
        }
    }
}

/// Where f has rounded to 0, gives it the sign of min-sum.
fn keep_signs<V: Lanes>(levels: &mut [V], half: usize) {
    apart!(V, {
        for ([child], ([low], [high])) in child_and_parent(levels, half) {
            *child = child.equal(V::zero()).select(low.min_sum(*high).saturate(V::splat(1)), *child);
        }
    })
}

/// Eq. (3). The left child's bits are in `words` from position `start` on.
#[inline(always)]
fn g<V: Lanes, const W: usize, const SATURATES: bool>(
    a: &Fixed<V>,
    levels: &mut [V],
    half: usize,
    words: &[V],
    start: usize,
) {
    for (run, (child, (low, high))) in child_and_parent::<_, W>(levels, half).enumerate() {
        let first = start + W * run;
        let bits = words[first / V::BITS].shr(first % V::BITS);
        for at in 0..W {
            let sum = low[at].flip(bits.shl(V::BITS - 1 - at)).wrapping_add(high[at]);
            child[at] = if SATURATES { a.saturate_llr(sum) } else { sum };
        }
    }
}

/// Eq. (5): the right child's bits are added to the left one's.
#[inline(always)]
fn combine<V: Lanes>(words: &mut [V], start: usize, half: usize) {
    let words = &mut words[start / V::BITS..];
    if half < V::BITS {
        words[0] = words[0].xor(words[0].shr(half).and(V::splat(low_bits(half) << (start % V::BITS))));
    } else {
        let (left, right) = words.split_at_mut(half / V::BITS);
        for (left, right) in left.iter_mut().zip(right) {
            *left = left.xor(*right);
        }
    }
}
