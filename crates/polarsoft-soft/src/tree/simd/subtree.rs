//! The tree, with a place for what the decoder does in each subtree.

use std::ops::Range;

use polarsoft_code::Node;
use polarsoft_core::simd::{Floats, words, zeros};
use polarsoft_list::Setup;

/// The length of a block that is no node: one packed word, and a whole number of any vector.
pub(super) const BLOCK: usize = 32;

#[derive(Clone, Copy)]
pub(super) enum Kind {
    Node(Node),
    /// `left` is the index of its left child. The right child stands just before it.
    Fork {
        left: usize,
    },
}

pub(super) struct Subtree<V> {
    pub kind: Kind,
    pub start: usize,
    pub len: usize,
    pub parent: usize,
    /// Whether any of its nodes has more words than the list keeps.
    pub loses: bool,
    /// The LLRs of the paths that entered. There are none unless a block's weighing reads them.
    pub llrs: Vec<V>,
    /// The survivors of a node, or of a fork's left child.
    pub survivors: Survivors<V>,
    /// What dynamic frozen bits add to the words of each path that entered a node, packed. Missing words are 0.
    pub frozen: Vec<V>,
    /// The metrics of the paths that entered a node, and their number.
    pub entered: (V, usize),
    /// The reference's metric, on the scale of those.
    pub reference: V,
    /// By how much it fell in that node.
    pub fall: V,
    /// By how much the metric of a node's loss exceeds it. For a fork, the least of its nodes'.
    pub excess: V,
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

/// All subtrees in the order in which they are finished. No node before the one at `first_loss` loses a word.
pub(super) fn plan<V: Floats>(setup: &Setup, first_loss: Option<usize>) -> Vec<Subtree<V>> {
    let mut subtrees = Vec::with_capacity(2 * setup.nodes.len());
    descend(setup, first_loss.unwrap_or(usize::MAX), &mut 0, setup.code.codeword_len(), &mut subtrees);
    subtrees
}

/// Appends the subtree of `len` positions that begins with the node at `next`, after all that it holds.
fn descend<V: Floats>(setup: &Setup, first_loss: usize, next: &mut usize, len: usize, subtrees: &mut Vec<Subtree<V>>) {
    let (node, zero) = (setup.nodes[*next], V::zero());
    let (kind, loses, keeps_llrs, word_len) = if node.len == len {
        let loses = node.info_len > 0 && *next >= first_loss;
        *next += 1;
        (Kind::Node(node), loses, loses, len)
    } else {
        let [left, right] = [(); 2].map(|()| {
            descend(setup, first_loss, next, len / 2, subtrees);
            subtrees.len() - 1
        });
        (subtrees[left].parent, subtrees[right].parent) = (right + 1, right + 1);
        let loses = subtrees[left].loses || subtrees[right].loses;
        (Kind::Fork { left }, loses, len <= BLOCK && subtrees[left].loses, len / 2)
    };
    let words = word_len.div_ceil(V::BITS);
    subtrees.push(Subtree {
        kind,
        start: node.start,
        len,
        parent: 0,
        loses,
        llrs: zeros(if keeps_llrs { len } else { 0 }),
        survivors: Survivors { count: 0, origin: zero, words: zeros(words) },
        frozen: Vec::with_capacity(if setup.code.has_dynamic_frozen() { words } else { 0 }),
        entered: (zero, 0),
        reference: zero,
        fall: zero,
        excess: zero,
        path_excess: None,
        chosen: 0,
    });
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
