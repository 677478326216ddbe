//! What a block loses, with frames times paths in the lanes.

use polarsoft_core::Math;
use polarsoft_core::simd::{FloatMath, Floats, ListSize, outlined, zeros};
use polarsoft_list::Setup;

use super::join::{add_left, clear, right_to_origins, take};
use super::node::NodeLoss;
use super::origins::Origins;
use super::subtree::{BLOCK, Kind, Subtree};
use crate::constants::longest;
use crate::tree::vector::masses::Masses;
use crate::tree::vector::pairs::ByBit;

pub(super) struct Blocks<V: Floats, L, M> {
    /// Each block's masses at its own positions, in the lanes of the paths that entered it.
    pub lost: Vec<ByBit<V>>,
    room: Vec<V>,
    weigher: Weigher<V, L, M>,
}

/// What all steps of the weighing share.
pub(super) struct Weigher<V: Floats, L, M> {
    pub list: L,
    pub masses: M,
    pub math: FloatMath<V>,
    pub origins: Origins<V>,
}

impl<V: Floats, L: ListSize, M: Masses> Blocks<V, L, M> {
    pub fn new(setup: &Setup, math: Math, list: L, masses: M) -> Self {
        let weigher = Weigher { list, masses, math: FloatMath::new(math), origins: Origins::new() };
        // Each half on the way down takes its LLRs and its masses, and a node takes some words.
        let room = zeros(4 * longest(setup, |node| node.info_len > 0).max(BLOCK));
        Self { lost: zeros(setup.code.codeword_len()), room, weigher }
    }

    /// Weighs the last of `subtrees`.
    pub fn weigh(&mut self, subtrees: &mut [Subtree<V>]) {
        let (m, at) = (self.weigher.masses, subtrees.len() - 1);
        let lost = &mut self.lost[subtrees[at].start..][..subtrees[at].len];
        self.weigher.subtree(subtrees, lost, &mut self.room);
        outlined!(V, {
            // The two masses have the same sum at every position.
            let total = m.plus(lost[0][0], lost[0][1]);
            subtrees[at].path_excess = Some(m.llr([m.of_metric(V::zero()), total]));
        });
    }
}

impl<V: Floats, L: ListSize, M: Masses> Weigher<V, L, M> {
    /// Fills `lost` for the last of `subtrees`.
    #[inline(never)]
    fn subtree(&mut self, subtrees: &mut [Subtree<V>], lost: &mut [ByBit<V>], mut room: &mut [V]) {
        let (Some((subtree, earlier)), half) = (subtrees.split_last_mut(), lost.len() / 2) else { return };
        match subtree.kind {
            _ if !subtree.loses => clear(self.masses, lost),
            Kind::Node(node) => {
                self.origins.chain(self.list, self.masses, &subtree.survivors);
                NodeLoss::weigh(self, &node, subtree, lost, room);
            }
            Kind::Fork { left } => {
                let of_left = take(&mut room, half);
                self.subtree(&mut earlier[..=left], of_left, room);
                self.subtree(earlier, &mut lost[half..], room);
                self.origins.chain(self.list, self.masses, &subtree.survivors);
                right_to_origins(self.list, self.masses, &mut self.origins, &subtree.survivors.words, lost);
                if earlier[left].loses {
                    add_left(self.masses, of_left, &subtree.llrs, lost);
                }
            }
        }
    }
}
