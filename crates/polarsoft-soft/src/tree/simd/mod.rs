//! Tree marginals on the lanes of the vectorised list decoder. The scalar twin is [`TreeDecoder`](super::TreeDecoder).
//!
//! Most of what a long frame loses on the way cannot change an LLR. Each later frozen bit halves it, while the right
//! path pays little for that bit. Which part matters is known only at the end, so the work waits until then.
//!
//! ```text
//! while the decoder runs:   keep what entered and what survived each subtree                     record, subtree
//! for each frame:           find the blocks and the paths that matter to it                      choice
//!                           weigh those blocks, unless that is done already                      block, node, join
//!                           join them up to the root, along those paths                          frame
//!                           take the root's masses as the split, and have SO-FSCL write the LLRs
//! ```
//!
//! A *block* is a subtree of 32 positions, or a longer node. It is weighed in the decoder's lanes, for all frames and
//! paths at once. Above the blocks few paths of a frame matter, so there the lanes hold one path's positions.

mod block;
mod choice;
mod exchange;
mod frame;
mod join;
mod node;
mod origins;
mod record;
mod scatter;
mod subtree;

use polarsoft_core::simd::{FloatKernel, FloatMath, Floats, ListSize, Widest, with_floats};
use polarsoft_core::{Decoder, FrameMut, Math, Simd};
use polarsoft_list::simd::{AddOn, Fork, Observer, Ranked, Step};
use polarsoft_list::{Rounds, Setup};

use super::vector::masses::{Masses, Metrics, Probabilities};
use super::vector::split::Split;
use crate::constants::Rules;
use block::Blocks;
use choice::Choice;
use frame::Frame;
use record::Record;

/// The vectorised decoder in a floating-point `math`, unless `level` is scalar or the setup is beyond it.
pub(super) fn decoder(setup: &Setup, math: Math, level: Simd, blend: f64, rules: Rules) -> Option<Box<dyn Decoder>> {
    polarsoft_list::simd::decoder(setup, math, level, &|width| {
        with_floats(level, setup.list_size, width, Build { setup, math, blend, rules })
    })
}

struct Build<'a> {
    setup: &'a Setup,
    math: Math,
    blend: f64,
    rules: Rules,
}

impl FloatKernel for Build<'_> {
    type Output = AddOn;

    fn run<V: Floats, L: ListSize>(self, list: L) -> AddOn {
        let n = self.setup.code.codeword_len();
        AddOn::new::<FloatMath<V>>(if self.math == Math::Exact {
            Box::new(Marginals::new(&self, list, Probabilities::new(n, list.get())))
        } else {
            Box::new(Marginals::new(&self, list, Metrics(self.math)))
        })
    }
}

struct Marginals<V: Floats, L, M> {
    /// Finds the total of the unlisted mass, and writes the output.
    so_fscl: Box<dyn Observer<FloatMath<V>>>,
    list: L,
    masses: M,
    record: Record<V>,
    choice: Choice,
    blocks: Blocks<V, L, M>,
    frame: Frame<Widest<V>>,
    split: Split<Widest<V>>,
}

impl<V: Floats, L: ListSize, M: Masses> Marginals<V, L, M> {
    fn new(&Build { setup, math, blend, rules }: &Build<'_>, list: L, masses: M) -> Self {
        let record = Record::new(setup, rules);
        Self {
            so_fscl: crate::simd::observer::<V, L>(setup, math, list, rules),
            list,
            masses,
            choice: Choice::new(&record.subtrees, blend),
            record,
            blocks: Blocks::new(setup, math, list, masses),
            frame: Frame::new(setup, math),
            split: Split::new(setup.code.codeword_len(), blend),
        }
    }
}

impl<V: Floats, L: ListSize, M: Masses> Observer<FloatMath<V>> for Marginals<V, L, M> {
    fn rounds(&self) -> Rounds {
        self.so_fscl.rounds()
    }

    fn start(&mut self) {
        self.so_fscl.start();
        self.record.start();
    }

    fn node_decoded(&mut self, step: &Step<'_, FloatMath<V>>) {
        self.so_fscl.node_decoded(step);
        self.record.node_decoded(step, self.so_fscl.latest_loss().as_ref());
    }

    fn follows_tree(&self) -> bool {
        true
    }

    fn left_decoded(&mut self, fork: &Fork<'_, V>) {
        self.record.left_decoded(fork);
    }

    fn right_decoded(&mut self, fork: &Fork<'_, V>) {
        self.record.right_decoded(fork, self.list);
    }

    fn finish(&mut self, ranked: &Ranked<V>) {
        self.so_fscl.finish(ranked);
        self.record.finish();
    }

    fn write(&mut self, frame: usize, llr: &[f32], out: &mut FrameMut<'_>) {
        let lanes = frame * self.list.get()..(frame + 1) * self.list.get();
        let largest_llr = self.frame.load(llr);
        self.choice.mark(&mut self.record.subtrees, &lanes, largest_llr, &mut |subtrees| self.blocks.weigh(subtrees));
        self.frame.join(self.masses, &self.record.subtrees, &self.blocks.lost, lanes, &mut self.split.masses);
        self.split.write(self.masses, llr, out, &mut |split, out| self.so_fscl.write(frame, split, out));
    }
}
