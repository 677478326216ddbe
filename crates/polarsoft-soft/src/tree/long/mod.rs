//! Tree marginals on the rows of the decoder for long lists. The scalar twin is [`TreeDecoder`](super::TreeDecoder).
//!
//! ```text
//! after an FIC node:     weigh what it lost, one block of paths after another                node
//! after an inner node:   divide the left child's masses by g, and add the right child's      join
//! after the root:        take its masses as the split, and have SO-FSCL write the LLRs
//! ```
//!
//! The reference of the masses is the largest term lost so far. When a larger one takes its place, masses that were
//! written before are scaled down as they are next read.
//!
//! A subtree's masses are a table in the lanes of the paths that entered it. The same paths enter its left child,
//! whose masses therefore stand in the first half of that table. A right child has the table of its level.
//!
//! ```text
//! level 3   | root: 0 . . 3, then all 8 |
//! level 2   | 4 5, then 4 . . 7 |
//! level 1   | 2 3 |, later | 6 7 |
//! ```

mod join;
mod node;

use polarsoft_code::Node;
use polarsoft_core::arithmetic::Exact;
use polarsoft_core::simd::outlined;
use polarsoft_core::simd::rows::{RowKernel, RowLanes, RowMath, with_rows};
use polarsoft_core::{Decoder, FrameMut, Math, Simd};
use polarsoft_list::long::{AddOn, Flips, Fork, Observer, Selection, Step, blocks, word_count};
use polarsoft_list::{Rounds, Setup};

use super::vector::masses::{Masses, Metrics, NO_REFERENCE, Probabilities};
use super::vector::pairs::{bit_at, swapped};
use super::vector::split::{Split, copy_lane};
use crate::constants::{Constants, Rules};
use join::{Children, Lost};
use node::NodeLoss;

/// The decoder for long lists in a floating-point `math`, unless `level` is scalar.
pub(super) fn decoder(setup: &Setup, math: Math, level: Simd, blend: f64, rules: Rules) -> Option<Box<dyn Decoder>> {
    polarsoft_list::long::decoder(setup, math, level, Some(with_rows(level, Build { setup, math, blend, rules })?))
}

struct Build<'a> {
    setup: &'a Setup,
    math: Math,
    blend: f64,
    rules: Rules,
}

impl RowKernel for Build<'_> {
    type Output = AddOn;

    fn run<V: RowLanes>(self) -> AddOn {
        let (n, paths) = (self.setup.code.codeword_len(), self.setup.listed().next_power_of_two());
        AddOn::new::<V>(if self.math == Math::Exact {
            Box::new(Marginals::new(&self, Probabilities::new(n, paths)))
        } else {
            Box::new(Marginals::new(&self, Metrics(self.math)))
        })
    }
}

struct Marginals<V, M> {
    /// Finds the total of the unlisted mass, and writes the output.
    so_fscl: Box<dyn Observer<V>>,
    masses: M,
    /// For each node, the metric that its frozen bits add to the mass lost before it.
    halvings: Vec<f32>,
    node: NodeLoss<V, M>,
    lost: Lost<V, M>,
    /// By how much the reference's metric fell in each finished subtree that is not yet part of a larger one.
    falls: Vec<f32>,
    split: Split<V>,
}

impl<V: RowLanes, M: Masses> Marginals<V, M> {
    fn new(&Build { setup, math, blend, rules }: &Build<'_>, masses: M) -> Self {
        let n = setup.code.codeword_len();
        Self {
            so_fscl: crate::long::observer(setup, math, rules),
            masses,
            halvings: Constants::new(setup, rules, &Exact, |metric| metric as f32).halvings,
            node: NodeLoss::new(setup, masses, RowMath::new(math)),
            lost: Lost::new(masses, n, setup.listed()),
            falls: Vec::with_capacity(n.ilog2() as usize + 1),
            split: Split::new(n, blend),
        }
    }

    /// Eq. (23) for the lost words.
    #[inline(always)]
    fn restore_frozen_bits(&mut self, step: &Step<'_, V>) {
        let frozen_words = step.frozen.chunks_exact(word_count(step.node.len)).take(step.before.blocks());
        for (lost, word) in self.lost.of(step.node.start).zip(frozen_words) {
            for (at, masses) in lost[..step.node.frozen_len()].iter_mut().enumerate() {
                *masses = swapped(*masses, bit_at(word, at));
            }
        }
    }
}

impl<V: RowLanes, M: Masses> Observer<V> for Marginals<V, M> {
    fn rounds(&self) -> Rounds {
        self.so_fscl.rounds()
    }

    fn start(&mut self) {
        self.so_fscl.start();
        self.node.reference = NO_REFERENCE;
        self.falls.clear();
    }

    fn starts_chosen(&mut self, node: &Node, selection: &Selection<V>) {
        self.so_fscl.starts_chosen(node, selection);
    }

    fn round_decided(&mut self, node: &Node, flips: &Flips<V>, selection: &Selection<V>) {
        self.so_fscl.round_decided(node, flips, selection);
    }

    fn node_decoded(&mut self, step: &Step<'_, V>) {
        self.so_fscl.node_decoded(step);
        // Each frozen bit halves all mass lost before it. As that is relative to the reference, this one step does it.
        self.node.reference += self.halvings[step.index] - step.shift;
        self.falls.push(self.node.weigh(step, &mut self.lost));
        self.node.reference -= step.best;
        outlined!(V, self.restore_frozen_bits(step));
    }

    fn fork_decoded(&mut self, fork: &Fork<'_, V>) {
        let [.., left_fall, fall] = &mut self.falls[..] else { return };
        *left_fall += *fall;
        let children = Children {
            start: fork.start,
            half: fork.half,
            entered: fork.counts[0],
            llrs: fork.llrs,
            is_shared: fork.is_shared,
            origins: &fork.left.origins[..blocks::<V>(fork.counts[1])],
            left_words: &fork.left.words,
            stride: word_count(fork.half),
            fall: *fall,
        };
        self.lost.join(&children);
        self.falls.pop();
    }

    fn write(&mut self, llr: &[f32], out: &mut FrameMut<'_>) {
        copy_lane(self.lost.of_root(), 0, &mut self.split.masses);
        self.split.write(self.masses, llr, out, &mut |split, out| self.so_fscl.write(split, out));
    }
}
