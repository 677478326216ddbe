//! Runs the program on one group of frames after another. The scalar twin is `ListDecoder::decode_frame`.
//!
//! The program walks the tree. At a node the paths take their hard decisions, the node's search picks the survivors,
//! the observer is told, and the best metric is subtracted from all.

use polarsoft_core::Sink;
use polarsoft_core::simd::{LaneMath, Lanes, ListSize, Prefetcher, apart, outlined, prefetch_outputs, zeros};

use super::dynamic::DynamicBits;
use super::flips::Flips;
use super::general::{Context, General};
use super::low_rate;
use super::observer::{Observer, Searched, Step};
use super::output::Output;
use super::paths::{Paths, vacant};
use super::routine::{Routine, plan};
use super::selection::Selection;
use super::tree::Tree;
use crate::program::{Instruction, compile, work};
use crate::signs::Signs;
use crate::{Rounds, Setup, across};

/// Decodes as many frames at a time as its vector holds.
pub(super) trait GroupDecoder: Send {
    fn frames(&self) -> usize;

    /// Decodes from one frame to that many, into `out` from `first_frame` on. `next` holds LLRs to prefetch.
    fn decode(&mut self, llrs: &[f32], next: Option<&[f32]>, first_frame: usize, out: &mut Sink<'_>);
}

pub(super) struct Kernel<M: LaneMath, L: ListSize> {
    setup: Setup,
    math: M,
    program: Vec<Instruction>,
    /// The work of the whole program.
    work: usize,
    list: L,
    routines: Vec<Routine>,
    rounds: Rounds,
    observer: Option<Box<dyn Observer<M>>>,
    follows_tree: bool,
    tree: Tree<M, L>,
    dynamic: Option<DynamicBits<M::V>>,
    selection: Selection<M::V>,
    flips: Flips<M>,
    general: General<M>,
    node_words: Vec<M::V>,
    output: Output<M>,
    paths: Paths<M::V>,
    /// All that has been subtracted from each frame's metrics.
    offset: M::V,
    /// The mask of the frames whose first path has taken nothing but hard decisions, while there are any.
    follows_signs: Option<M::V>,
    signs: Option<Signs>,
}

impl<M: LaneMath, L: ListSize> Kernel<M, L> {
    pub(super) fn new(setup: &Setup, math: M, list: L, observer: Option<Box<dyn Observer<M>>>) -> Self {
        let (routines, longest) = plan(&setup.nodes, M::V::BITS);
        let observed = observer.as_ref().map(|observer| observer.rounds());
        let follows_tree = observer.as_ref().is_some_and(|observer| observer.follows_tree());
        let (zero, program) = (M::V::zero(), compile(&setup.nodes));
        Self {
            setup: setup.clone(),
            math,
            list,
            work: work(&program, list.get()),
            program,
            rounds: observed.unwrap_or(Rounds::Enough),
            follows_tree,
            observer,
            tree: Tree::new(list, setup.code.codeword_len(), &setup.nodes, follows_tree),
            dynamic: setup.code.has_dynamic_frozen().then(|| DynamicBits::new(setup)),
            selection: Selection::new(),
            flips: Flips::new(math, longest.flips, longest.type4, observed),
            general: General::new(longest.general),
            node_words: zeros(longest.any.div_ceil(M::V::BITS)),
            output: Output::new(&setup.code),
            paths: Paths { metric: zero, origin: zero, count: 0 },
            offset: zero,
            routines,
            follows_signs: None,
            signs: math.keeping_signs().map(|_| Signs::new(&setup.code)),
        }
    }

    #[inline(always)]
    fn decode_group(&mut self, llrs: &[f32], ahead: &mut Prefetcher<'_>) {
        let list = self.list;
        let math = self.math;
        self.tree.load(&math, llrs);
        self.paths.metric = vacant::<M::V>(list, 1).and(M::V::splat(M::ABSENT));
        self.paths.count = 1;
        self.offset = M::V::zero();
        self.follows_signs = math.keeps_signs().then_some(M::V::zero().not());
        if let Some(dynamic) = &mut self.dynamic {
            dynamic.start();
        }
        if let Some(observer) = &mut self.observer {
            observer.start();
        }
        let mut origin = M::V::zero();
        for at in 0..self.program.len() {
            let instruction = self.program[at];
            if const { !M::IS_NARROW } && matches!(instruction, Instruction::G { .. } | Instruction::Node(_)) {
                ahead.step(instruction.work());
            }
            match instruction {
                Instruction::F { start, half } => self.tree.f(&math, start, half, ahead),
                Instruction::G { start, half } => {
                    if let Some(observer) = self.observer.as_mut().filter(|_| self.follows_tree) {
                        observer.left_decoded(&self.tree.fork(start, half, origin));
                    }
                    self.tree.g(&math, start, half, origin);
                }
                Instruction::Combine { start, half } => {
                    if let Some(observer) = self.observer.as_mut().filter(|_| self.follows_tree) {
                        observer.right_decoded(&self.tree.fork(start, half, origin));
                    }
                    origin = self.tree.combine(start, half, origin);
                }
                Instruction::Node(index) => origin = outlined!(M::V, self.decode_node(index)),
            }
        }
        self.output.prepare(list, &math, &self.paths, &self.tree.words);
        if let Some(observer) = &mut self.observer {
            observer.finish(&self.output.ranked);
        }
    }

    /// Returns the lane that each survivor came from.
    #[inline(always)]
    fn decode_node(&mut self, index: usize) -> M::V {
        let list = self.list;
        let Self { math, selection, flips, rounds, .. } = self;
        let (node, routine) = (&self.setup.nodes[index], self.routines[index]);
        let shared = self.tree.first_node_shared(node.len).filter(|_| index == 0);
        let of_shared = shared.map(
            #[inline(always)]
            |llrs| apart!(M::V, across!(list, math.add_corrections(M::V::zero(), llrs), |a, b| a.add(b))),
        );
        let llrs = self.tree.node_llrs(node.len);
        let words = &mut self.node_words[..node.len.div_ceil(M::V::BITS)];
        if let Some(dynamic) = &mut self.dynamic {
            dynamic.remove_from(index, llrs);
        }

        // Only what a path's corrections exceed the smallest by is counted. `scalar::metrics` gives the reasons.
        let mut corrections = match of_shared {
            Some(corrections) => corrections,
            None => math.add_corrections(M::V::zero(), llrs),
        };
        if let Some(follows_signs) = self.follows_signs {
            // No path may pay less than one that has followed every sign, whatever rounding says.
            corrections = corrections.max(corrections.broadcast(0, list).and(follows_signs));
        }
        // What is left in a vacant lane can depend on the other frames, so it must not count.
        let of_paths = corrections.or(vacant::<M::V>(list, self.paths.count));
        let shift = if math.keeps_signs() { across!(list, of_paths, |a, b| a.min_unsigned(b)) } else { M::V::zero() };
        let hard = Paths {
            metric: self.paths.metric.add(corrections.sub(shift)),
            origin: M::V::slots(list),
            count: self.paths.count,
        };
        let before = &Paths { metric: self.paths.metric.sub(shift), ..self.paths };
        let after = match routine {
            Routine::Rate0 | Routine::Rep => {
                low_rate::repetition(list, math, llrs, routine == Routine::Rep, hard, selection, words)
            }
            Routine::LowRate(kind) => low_rate::any(list, math, llrs, Some(kind), &hard, selection, words),
            Routine::Rate1 | Routine::Spc => flips.decode::<1>(list, math, llrs, routine == Routine::Spc, hard, words),
            Routine::Type3 => apart!(M::V, flips.decode::<2>(list, math, llrs, true, hard, words)),
            Routine::Type4 => apart!(M::V, flips.decode::<4>(list, math, llrs, true, hard, words)),
            Routine::General => {
                let mut context = Context { list, math, rounds: *rounds, selection };
                self.general.decode(&mut context, node, llrs, &hard, words)
            }
        };

        if let Some(follows_signs) = self.follows_signs {
            let follows_signs = follows_signs.and(after.metric.broadcast(0, list).equal(M::V::zero()));
            self.follows_signs = follows_signs.any().then_some(follows_signs);
        }

        // The best metric is subtracted from all: small ones lose little to a tag, and fit their width in fixed point.
        let vacant = vacant::<M::V>(list, after.count);
        let best = across!(list, after.metric.or(vacant), |a, b| a.min_unsigned(b));
        if let Some(observer) = &mut self.observer {
            let searched = match routine {
                Routine::Rate0 => Searched::Rate0,
                Routine::Rep | Routine::LowRate(_) => Searched::LowRate(selection),
                Routine::Rate1 | Routine::Spc | Routine::Type3 | Routine::Type4 => Searched::HighRate(flips),
                Routine::General => Searched::General(selection),
            };
            let frozen = self.dynamic.as_ref().map_or(&[][..], |dynamic| dynamic.frozen_words(index));
            observer.node_decoded(&Step {
                index,
                node,
                llrs,
                words,
                frozen,
                before,
                after: &after,
                shift,
                best,
                searched,
            });
        }
        self.paths = Paths { metric: math.mark_vacant(after.metric.sub(best), vacant), ..after };
        self.offset = self.offset.add(shift).add(best);

        if let Some(dynamic) = &mut self.dynamic {
            dynamic.restore_to(list, index, after.origin, words);
        }
        self.tree.put(node, words, after.origin);
        after.origin
    }

    /// Writes those frames of the group that have a bit in `wanted`.
    fn write(&mut self, llrs: &[f32], first_frame: usize, wanted: u32, out: &mut Sink<'_>) {
        outlined!(M::V, self.write_group(llrs, first_frame, wanted, out));
    }

    fn run(&mut self, llrs: &[f32], ahead: &mut Prefetcher<'_>) {
        outlined!(M::V, self.decode_group(llrs, ahead));
    }

    #[inline(always)]
    fn write_group(&mut self, llrs: &[f32], first_frame: usize, wanted: u32, out: &mut Sink<'_>) {
        let list = self.list;
        for (frame, llr) in llrs.chunks_exact(self.setup.code.codeword_len()).enumerate() {
            if wanted >> frame & 1 == 0 {
                continue;
            }
            let mut out = out.frame_mut(first_frame + frame);
            *out.metric_offset = self.math.to_f32(self.offset.lane(frame * list.get()));
            self.output.write(&self.math, &self.tree.words, frame * list.get(), &mut out);
            if let Some(observer) = &mut self.observer {
                observer.write(frame, llr, &mut out);
            }
        }
    }
}

impl<M: LaneMath, L: ListSize> GroupDecoder for Kernel<M, L> {
    fn frames(&self) -> usize {
        M::V::COUNT / self.list.get()
    }

    fn decode(&mut self, llrs: &[f32], next: Option<&[f32]>, first_frame: usize, out: &mut Sink<'_>) {
        let frames = first_frame..first_frame + self.frames();
        let mut ahead = next.map(|next| prefetch_outputs(out, frames, next, self.work)).unwrap_or_default();
        self.run(llrs, &mut ahead);
        self.write(llrs, first_frame, u32::MAX, out);

        // In fixed point, the group runs again if a frame has missed its hard decisions. Only those frames are
        // rewritten.
        let (Some(variant), Some(signs)) = (self.math.keeping_signs(), &mut self.signs) else { return };
        let mut missed = 0;
        for (frame, llr) in llrs.chunks_exact(self.setup.code.codeword_len()).enumerate() {
            let out = out.frame_mut(first_frame + frame);
            missed |= u32::from(signs.are_a_missed_codeword(&variant.scalar(), llr, &out)) << frame;
        }
        if missed != 0 {
            let math = std::mem::replace(&mut self.math, variant);
            self.run(llrs, &mut Prefetcher::default());
            self.write(llrs, first_frame, missed, out);
            self.math = math;
        }
    }
}
