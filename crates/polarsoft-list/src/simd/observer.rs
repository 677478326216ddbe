//! What soft output sees of the decoder.

use polarsoft_code::Node;
use polarsoft_core::FrameMut;
use polarsoft_core::simd::LaneMath;

use super::flips::Flips;
use super::paths::{Paths, Ranked};
use super::selection::Selection;
use crate::Rounds;

/// How a node was searched, with what that left behind.
pub enum Searched<'a, M: LaneMath> {
    /// Rate0 has one word.
    Rate0,
    /// Every word was tried.
    LowRate(&'a Selection<M::V>),
    /// Flip rounds.
    HighRate(&'a Flips<M>),
    /// Flip rounds from the words of a shorter node. This is the last round's selection.
    General(&'a Selection<M::V>),
}

/// What the decoder did in one node.
pub struct Step<'a, M: LaneMath> {
    /// The node's place in the setup.
    pub index: usize,
    /// The node.
    pub node: &'a Node,
    /// The LLRs of the paths that entered, as if all frozen bits were 0.
    pub llrs: &'a [M::V],
    /// The survivors' words in their own lanes, packed, as if all frozen bits were 0.
    pub words: &'a [M::V],
    /// What dynamic frozen bits add to the words of each path that entered, packed. Missing words are 0.
    pub frozen: &'a [M::V],
    /// The paths that entered.
    pub before: &'a Paths<M::V>,
    /// The survivors.
    pub after: &'a Paths<M::V>,
    /// What was subtracted from every metric as the node began. `before` is already without it.
    pub shift: M::V,
    /// Each frame's best metric, which is about to be subtracted from all.
    pub best: M::V,
    /// How the survivors were found.
    pub searched: Searched<'a, M>,
}

/// An inner node of the tree, one of whose children has just been decoded.
pub struct Fork<'a, V> {
    /// Its first position.
    pub start: usize,
    /// The length of each child.
    pub half: usize,
    /// Its LLRs, in the lanes of the paths that entered it. They mean nothing if it is longer than a word.
    pub llrs: &'a [V],
    /// Whether only one path entered, so that a frame's lanes of `llrs` hold L consecutive positions.
    pub is_shared: bool,
    /// After the left child, its survivors' words in their own lanes, packed from bit `start % V::BITS` on.
    pub left_words: &'a [V],
    /// The lane that each of that child's survivors had when it entered the child.
    pub origin: V,
}

/// Follows the decoder through a group of frames, and writes their soft output.
pub trait Observer<M: LaneMath>: Send {
    /// The flip rounds that it needs to see. With [`Rounds::Enough`] they stop once nothing changes.
    fn rounds(&self) -> Rounds;

    /// A group of frames begins.
    fn start(&mut self);

    /// A node has been decoded.
    fn node_decoded(&mut self, step: &Step<'_, M>);

    /// The metric of the mass that each frame lost in that node, if this observer finds the true one.
    fn latest_loss(&self) -> Option<M::V> {
        None
    }

    /// Whether it is to be told of inner nodes too.
    fn follows_tree(&self) -> bool {
        false
    }

    /// The left child of an inner node has been decoded.
    fn left_decoded(&mut self, _fork: &Fork<'_, M::V>) {}

    /// So has its right child.
    fn right_decoded(&mut self, _fork: &Fork<'_, M::V>) {}

    /// The last node has been decoded.
    fn finish(&mut self, list: &Ranked<M::V>);

    /// Completes a frame of the group, whose hard outputs are written. Outputs that are not wanted are empty.
    fn write(&mut self, frame: usize, llr: &[f32], out: &mut FrameMut<'_>);
}
