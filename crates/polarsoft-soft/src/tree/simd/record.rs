//! What the decoder did in each subtree, and which of the mass lost there matters to a frame.
//!
//! All of a frame's masses are relative to its *reference*, which is near the largest mass that one node has lost.

use std::ops::Range;

use polarsoft_code::Node;
use polarsoft_core::arithmetic::Exact;
use polarsoft_core::simd::{FloatMath, Floats, outlined, words, words_mut, zeros};
use polarsoft_list::Setup;
use polarsoft_list::simd::{Fork, Step};

use crate::constants::{Constants, Rules};
use crate::tree::vector::masses::NO_REFERENCE;

/// The length of a block that is no node: one packed word, and a whole number of any vector.
pub(super) const BLOCK: usize = 32;

/// SO-FSCL's sum of a node's loss and ours differ by rounding. So that no term of ours exceeds the reference, its
/// metric is lowered by this much.
const ROUNDING: f32 = 0.5;
/// And lest all terms underflow, it is raised by this share of itself, which exceeds what a key's tag takes away.
const RELATIVE_ROUNDING: f32 = 1e-4;

#[derive(Clone, Copy)]
pub(super) enum Kind {
    Node(Node),
    /// The index of its left child. The right child stands just before it.
    Fork {
        left: usize,
    },
}

pub(super) struct Subtree<V> {
    pub kind: Kind,
    pub start: usize,
    pub len: usize,
    parent: usize,
    /// Whether any of its nodes has more words than the list keeps.
    pub loses: bool,
    /// The LLRs of the paths that entered, if a block's weighing reads them.
    pub llrs: Vec<V>,
    /// The survivors of a node, or of a fork's left child.
    pub survivors: Survivors<V>,
    /// A node's [`Step::frozen`].
    pub frozen: Vec<V>,
    /// The metrics of the paths that entered a node, and their number.
    pub entered: (V, usize),
    /// The reference's metric, on the scale of those.
    pub reference: V,
    /// By how much it fell in that node.
    fall: V,
    /// By how much the metric of a node's loss exceeds it. For any other subtree, the least of its nodes'.
    excess: V,
    /// Once a block is weighed, the same for what each entering path has lost in it.
    pub path_excess: Option<V>,
    /// For the frame being written, a bit for each entering path whose loss matters.
    pub chosen: u32,
}

pub(super) struct Survivors<V> {
    pub count: usize,
    pub origin: V,
    /// Packed.
    pub words: Vec<V>,
}

impl<V> Subtree<V> {
    /// The index of its left child, if it is above the blocks.
    #[inline(always)]
    pub fn left_of_upper(&self) -> Option<usize> {
        match self.kind {
            Kind::Fork { left } if self.len > BLOCK => Some(left),
            _ => None,
        }
    }
}

impl<V: Floats> Survivors<V> {
    /// The origin of each survivor of the frame that has these `lanes`.
    #[inline(always)]
    pub fn origins(&self, lanes: &Range<usize>) -> impl Iterator<Item = usize> {
        let (origins, slots) = (&words(std::slice::from_ref(&self.origin))[lanes.start..][..self.count], lanes.len());
        origins.iter().map(move |&origin| origin as usize & (slots - 1))
    }
}

pub(super) struct Record<V> {
    /// In the order in which they are finished, so children come before their parent.
    pub subtrees: Vec<Subtree<V>>,
    /// The indices of the blocks and of the forks above them.
    outline: Vec<usize>,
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
        let (mut subtrees, mut left_children) = (Vec::<Subtree<V>>::new(), Vec::new());
        for (index, &node) in setup.nodes.iter().enumerate() {
            let (mut kind, mut len) = (Kind::Node(node), node.len);
            let mut loses = node.info_len > 0 && constants.has_lost(index);
            let (mut llrs, mut bits) = (if loses { len } else { 0 }, len);
            // A right child finishes its parent too.
            loop {
                let (start, zero) = ((node.start + node.len) - len, V::zero());
                subtrees.push(Subtree {
                    kind,
                    start,
                    len,
                    parent: 0,
                    loses,
                    llrs: zeros(llrs),
                    survivors: Survivors { count: 0, origin: zero, words: zeros(bits.div_ceil(V::BITS)) },
                    frozen: Vec::with_capacity(usize::from(setup.code.has_dynamic_frozen()) * bits.div_ceil(V::BITS)),
                    entered: (zero, 0),
                    reference: zero,
                    fall: zero,
                    excess: zero,
                    path_excess: None,
                    chosen: 0,
                });
                let Some(left) = left_children.pop_if(|_| start & len != 0) else { break };
                let parent = subtrees.len();
                let children: [usize; 2] = [left, parent - 1];
                children.into_iter().for_each(|child| subtrees[child].parent = parent);
                (kind, bits, len, loses) = (Kind::Fork { left }, len, 2 * len, loses || subtrees[left].loses);
                llrs = if len <= BLOCK && subtrees[left].loses { len } else { 0 };
            }
            left_children.push(subtrees.len() - 1);
        }
        let root = subtrees.len() - 1;
        let outline = (0..=root).filter(|&at| at == root || subtrees[at].len >= BLOCK).collect();
        Self { subtrees, outline, halvings: constants.halvings, finished: 0, paths: 0, reference: V::zero() }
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
            let metric = metric.abs().mul_add(V::number(RELATIVE_ROUNDING), metric.sub(V::number(ROUNDING)));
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

    /// A frame has `slots` lanes.
    #[inline(never)]
    pub fn right_decoded(&mut self, fork: &Fork<'_, V>, slots: usize) {
        let llrs = &mut self.subtrees[self.finished].llrs;
        self.finished += 1;
        if fork.is_shared {
            // The one path that entered has the first lane of its frame.
            for (position, llr) in llrs.chunks_mut(1).enumerate() {
                let shared = &words(fork.llrs)[position / slots * V::COUNT + position % slots..];
                words_mut(llr).iter_mut().zip(shared).step_by(slots).for_each(|(llr, &shared)| *llr = shared);
            }
        } else if !llrs.is_empty() {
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

    /// Chooses the paths of the frame with these `lanes` that have lost more than e^-`depth` of its largest loss.
    ///
    /// A block that may have such paths is the last of the subtrees that `weigh` is given. Whether another frame has
    /// had it weighed changes nothing for this one.
    #[inline(never)]
    pub fn choose(&mut self, lanes: Range<usize>, depth: f32, weigh: &mut dyn FnMut(&mut [Subtree<V>])) {
        let mut least = NO_REFERENCE;
        for &at in &self.outline {
            let block = &mut self.subtrees[at];
            let matters = block.loses && f32::from_bits(block.excess.lane(lanes.start)) <= depth;
            block.chosen = u32::from(matters && block.left_of_upper().is_none());
            if block.chosen != 0 {
                if block.path_excess.is_none() {
                    weigh(&mut self.subtrees[..=at]);
                }
                least = path_excesses(&self.subtrees[at], &lanes).fold(least, f32::min);
            }
        }
        for &at in &self.outline {
            let subtree = &self.subtrees[at];
            self.subtrees[at].chosen = match subtree.left_of_upper() {
                Some(left) => {
                    let (of_left, of_right) = (self.subtrees[left].chosen, self.subtrees[at - 1].chosen);
                    let origins = subtree.survivors.origins(&lanes).enumerate();
                    origins.fold(of_left, |chosen, (path, origin)| chosen | (of_right >> path & 1) << origin)
                }
                None if subtree.chosen == 0 => 0,
                None => {
                    let excesses = path_excesses(subtree, &lanes).enumerate();
                    excesses.fold(0, |chosen, (path, excess)| chosen | u32::from(excess <= least + depth) << path)
                }
            };
        }
    }
}

#[inline(always)]
fn path_excesses<V: Floats>(block: &Subtree<V>, lanes: &Range<usize>) -> impl Iterator<Item = f32> {
    words(block.path_excess.as_slice())[lanes.clone()].iter().map(|&bits| f32::from_bits(bits))
}

/// Copies packed words from their bit `first` on. Only a single word begins elsewhere than at 0.
#[inline(always)]
fn copy_words<V: Floats>(to: &mut [V], from: &[V], first: usize) {
    match to {
        [word] => *word = from[0].shr(first),
        _ => to.copy_from_slice(from),
    }
}
