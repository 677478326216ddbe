//! Runs the program on one frame. Plain loops of a constant length, which the compiler vectorises.

use std::array::from_fn;

use polarsoft_core::MAX_INPUT_LLR;

use super::nodes;
use crate::fast_sc::plan::Plan;
use crate::program::Instruction;

pub(super) struct Walk {
    plan: Plan,
    /// A subtree of length `len` has its LLRs at `len..2 * len`.
    llrs: Vec<f32>,
    /// The partial sums, packed, each at its own position.
    words: Vec<u32>,
}

/// Calls a function that takes `len` values in runs of `W`, which is 32 (one packed word), or `len` if that is less.
macro_rules! in_runs {
    ($len:expr, $($function:ident)::+($($argument:expr),*)) => {
        match $len {
            1 => $($function)::+::<1>($($argument),*),
            2 => $($function)::+::<2>($($argument),*),
            4 => $($function)::+::<4>($($argument),*),
            8 => $($function)::+::<8>($($argument),*),
            16 => $($function)::+::<16>($($argument),*),
            _ => $($function)::+::<32>($($argument),*),
        }
    };
}

impl Walk {
    pub fn new(plan: Plan) -> Self {
        let n = plan.codeword_len();
        Self { plan, llrs: vec![0.0; 2 * n], words: vec![0; n.div_ceil(32)] }
    }

    /// The last decision, packed.
    pub fn codeword(&self) -> &[u32] {
        &self.words
    }

    /// Decodes a frame, unless two words of some node are too close to tell apart.
    #[inline(always)]
    pub fn decide(&mut self, llr: &[f32]) -> bool {
        let Self { plan, llrs, words } = self;
        llrs[llr.len()..].iter_mut().zip(llr).for_each(|(to, from)| *to = from.clamp(-MAX_INPUT_LLR, MAX_INPUT_LLR));
        words.fill(0);
        for &instruction in &plan.program {
            match instruction {
                Instruction::F { half, .. } => in_runs!(half, f(&mut llrs[half..4 * half])),
                Instruction::G { start, half } => {
                    in_runs!(half, g(&mut llrs[half..4 * half], &words[start / 32..], start % 32))
                }
                Instruction::Combine { start, half } if half < 32 => {
                    let word = &mut words[start / 32];
                    *word ^= *word >> half & ((1 << half) - 1) << (start % 32);
                }
                Instruction::Combine { start, half } => {
                    let (left, right) = words[start / 32..].split_at_mut(half / 32);
                    left.iter_mut().zip(right).for_each(|(left, right)| *left ^= *right);
                }
                Instruction::Node(index) => {
                    let (node, rule) = plan.nodes[index];
                    let (llrs, words) = (&llrs[node.len..2 * node.len], &mut words[node.start / 32..]);
                    if in_runs!(node.len, nodes::decide(&node, rule, llrs, words)).is_none() {
                        return false;
                    }
                }
            }
        }
        true
    }
}

/// A child's place and the two halves of its parent, which follow it in `levels`, run by run.
#[inline(always)]
fn child_and_parent<const W: usize>(
    levels: &mut [f32],
) -> impl Iterator<Item = (&mut [f32; W], (&[f32; W], &[f32; W]))> {
    let half = if W < 32 { W } else { levels.len() / 3 };
    let (child, parent) = levels[..3 * half].split_at_mut(half);
    let (low, high) = parent.split_at(half);
    child.as_chunks_mut().0.iter_mut().zip(low.as_chunks().0.iter().zip(high.as_chunks().0))
}

/// Eq. (4), min-sum.
#[inline(always)]
fn f<const W: usize>(levels: &mut [f32]) {
    for (child, (&low, &high)) in child_and_parent::<W>(levels) {
        *child = from_fn(|at| {
            let (a, b) = (low[at].to_bits(), high[at].to_bits());
            // Magnitudes order as their bits do.
            f32::from_bits((a & !SIGN).min(b & !SIGN) | (a ^ b) & SIGN)
        });
    }
}

/// Eq. (3), with the left child's bits in `words` from `offset` on.
#[inline(always)]
fn g<const W: usize>(levels: &mut [f32], words: &[u32], offset: usize) {
    for ((child, (&low, &high)), word) in child_and_parent::<W>(levels).zip(words) {
        let bits = word >> offset;
        *child = from_fn(|at| f32::from_bits(low[at].to_bits() ^ bits << (31 - at) & SIGN) + high[at]);
    }
}

const SIGN: u32 = 1 << 31;
