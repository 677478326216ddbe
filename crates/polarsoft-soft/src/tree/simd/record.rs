//! Keeps what the decoder does in each subtree.
//!
//! All of a frame's masses are relative to its *reference*, which is near the largest mass that one node has lost.

use polarsoft_core::arithmetic::Exact;
use polarsoft_core::simd::{FloatMath, Floats, ListSize, outlined};
use polarsoft_list::Setup;
use polarsoft_list::simd::{Fork, Step};

use super::subtree::{Kind, Subtree, plan};
use crate::constants::{Constants, Rules};
use crate::tree::vector::masses::NO_REFERENCE;

/// SO-FSCL's sum of a node's loss and ours differ by rounding. So that no term of ours exceeds the reference, its
/// metric is lowered by this much.
const ROUNDING: f32 = 0.5;
/// Keys lose less than this share of a metric to their tags, which makes SO-FSCL's sum the larger.
const TAG_ERROR: f32 = 1e-4;
/// Where that may be more than this, the reference's metric is raised by the rest, lest all our terms underflow.
const HARMLESS_ERROR: f32 = 20.0;

pub(super) struct Record<V> {
    /// In the order in which they are finished, so children come before their parent.
    pub subtrees: Vec<Subtree<V>>,
    /// For each node, the metric that its frozen bits add to the mass lost before it.
    halvings: Vec<f32>,
    /// How many subtrees are finished, and how many paths survive the last.
    finished: usize,
    paths: usize,
    /// The reference's metric so far.
    reference: V,
}

impl<V: Floats> Record<V> {
    #[inline(never)]
    pub fn new(setup: &Setup, rules: Rules) -> Self {
        let constants = Constants::new(setup, rules, &Exact, |metric| metric as f32);
        let subtrees = plan(setup, constants.first_loss);
        Self { subtrees, halvings: constants.halvings, finished: 0, paths: 0, reference: V::zero() }
    }

    pub fn start(&mut self) {
        (self.finished, self.reference) = (0, V::number(NO_REFERENCE));
    }

    /// `loss` is the metric of what the node has lost, if that is known.
    #[inline(never)]
    pub fn node_decoded(&mut self, step: &Step<'_, FloatMath<V>>, loss: Option<&V>) {
        outlined!(V, {
            let node = &mut self.subtrees[self.finished];
            // Each frozen bit halves all mass lost before it. As that is relative to the reference, this does it.
            let before = self.reference.sub(step.shift).add(V::number(self.halvings[step.index]));
            let metric = *loss.unwrap_or(&step.best);
            let error = metric.abs().mul_add(V::number(TAG_ERROR), V::number(-HARMLESS_ERROR)).positive_part();
            let metric = metric.add(error).sub(V::number(ROUNDING));
            node.reference = before.min(metric);
            node.fall = before.sub(node.reference);
            // A loss that is not known always matters.
            node.excess = if loss.is_some() { metric.sub(node.reference) } else { V::number(f32::MIN) };
            self.reference = node.reference.sub(step.best);
            (self.finished, self.paths) = (self.finished + 1, step.after.count);

            if node.loses {
                node.entered = (step.before.metric, step.before.count);
                (node.survivors.origin, node.survivors.count) = (step.after.origin, step.after.count);
                node.llrs.copy_from_slice(step.llrs);
                copy_words(&mut node.survivors.words, step.words, 0);
                step.frozen.clone_into(&mut node.frozen);
            }
        });
    }

    #[inline(never)]
    pub fn left_decoded(&mut self, fork: &Fork<'_, V>) {
        let parent = self.subtrees[self.finished - 1].parent;
        let survivors = &mut self.subtrees[parent].survivors;
        outlined!(V, {
            (survivors.origin, survivors.count) = (fork.origin, self.paths);
            copy_words(&mut survivors.words, fork.left_words, fork.start % V::BITS);
        });
    }

    #[inline(never)]
    pub fn right_decoded(&mut self, fork: &Fork<'_, V>, list: impl ListSize) {
        let llrs = &mut self.subtrees[self.finished].llrs;
        self.finished += 1;
        if llrs.is_empty() {
            return;
        }
        if fork.is_shared {
            outlined!(V, {
                for (position, llr) in llrs.iter_mut().enumerate() {
                    *llr = fork.llrs[position >> list.bits()].broadcast(position & (list.get() - 1), list);
                }
            });
        } else {
            llrs.copy_from_slice(fork.llrs);
        }
    }

    /// Gives each node the final reference. The falls are all positive, so huge metrics do not cancel.
    #[inline(never)]
    pub fn finish(&mut self) {
        outlined!(V, {
            let mut later = V::zero();
            for node in self.subtrees.iter_mut().rev().filter(|subtree| matches!(subtree.kind, Kind::Node(_))) {
                (node.reference, node.excess) = (node.reference.sub(later), node.excess.add(later));
                later = later.add(node.fall);
            }
            for at in 0..self.subtrees.len() {
                if let Kind::Fork { left } = self.subtrees[at].kind {
                    self.subtrees[at].excess = self.subtrees[left].excess.min(self.subtrees[at - 1].excess);
                }
                self.subtrees[at].path_excess = None;
            }
        });
    }
}

/// Copies packed words from their bit `first` on. Only a single word begins elsewhere than at 0.
#[inline(always)]
fn copy_words<V: Floats>(to: &mut [V], from: &[V], first: usize) {
    match to {
        [word] => *word = from[0].shr(first),
        _ => to.copy_from_slice(from),
    }
}
