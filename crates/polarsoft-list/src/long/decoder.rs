//! Runs the program on one frame after another.

use std::any::Any;

use polarsoft_core::simd::rows::{ABSENT, REAL, RowKernel, RowLanes, RowMath, with_rows};
use polarsoft_core::simd::{outlined, words};
use polarsoft_core::{Arrays, Batch, Decoder, FrameMut, Math, Result, Simd, check};

use super::dynamic::DynamicBits;
use super::observer::{Fork, Observer, Step};
use super::output::Output;
use super::paths::{Paths, limited};
use super::search::{Job, Search, Source};
use super::tree::{Stage, stages};
use crate::Setup;
use crate::program::{Instruction, compile};
use crate::signs::Signs;

/// An [`Observer`] made for the vector that [`with_rows`] picks.
///
/// Its type is hidden, so that the decoder is compiled once, here, and not again for each observer.
pub struct AddOn(Box<dyn Any>);

impl AddOn {
    /// Hides the type of `observer`.
    pub fn new<V: RowLanes>(observer: Box<dyn Observer<V>>) -> Self {
        Self(Box::new(observer))
    }
}

/// The decoder for long lists, unless `level` is scalar or it lacks `math`.
/// It has soft output if there is an `add_on`.
pub fn decoder(setup: &Setup, math: Math, level: Simd, add_on: Option<AddOn>) -> Option<Box<dyn Decoder>> {
    match math {
        Math::Exact | Math::Hwf | Math::MinSum | Math::Fixed(_) => {
            with_rows(level, Build { setup, math, level, add_on })?
        }
        _ => None,
    }
}

struct Build<'a> {
    setup: &'a Setup,
    math: Math,
    level: Simd,
    add_on: Option<AddOn>,
}

impl RowKernel for Build<'_> {
    type Output = Option<Box<dyn Decoder>>;

    fn run<V: RowLanes>(self) -> Self::Output {
        let Self { setup, level, .. } = self;
        let observer = self.add_on.map(|add_on| add_on.0.downcast().map(|observer| *observer)).transpose().ok()?;
        let (math, capacity) = (RowMath::<V>::new(self.math), setup.listed());
        let (search, sources) = Search::new(setup, math, capacity);
        Some(Box::new(LongDecoder {
            setup: setup.clone(),
            level,
            math,
            program: compile(&setup.nodes),
            stages: stages(setup, capacity),
            search,
            sources,
            dynamic: DynamicBits::new(setup, capacity),
            output: Output::new(&setup.code, capacity),
            signs: math.is_fixed().then(|| Signs::new(&setup.code)),
            observer,
            list: Paths::new(capacity),
            entering: Paths::new(capacity),
            offset: 0.0,
            follows_signs: true,
        }))
    }
}

struct LongDecoder<V> {
    setup: Setup,
    level: Simd,
    math: RowMath<V>,
    program: Vec<Instruction>,
    stages: Vec<Stage<V>>,
    search: Search<V>,
    sources: Vec<Source<V>>,
    dynamic: Option<DynamicBits<V>>,
    output: Output<V>,
    signs: Option<Signs>,
    observer: Option<Box<dyn Observer<V>>>,
    list: Paths<V>,
    /// The paths that entered the current node.
    entering: Paths<V>,
    /// All that has been subtracted from the metrics.
    offset: f64,
    /// Whether some path has taken nothing but hard decisions.
    follows_signs: bool,
}

impl<V: RowLanes> LongDecoder<V> {
    fn decode_frame(&mut self, llr: &[f32], out: &mut FrameMut<'_>) {
        self.decode_list(llr, out);
        let math = self.math;
        if let (Some(signs), Some(fixed)) = (&mut self.signs, math.fixed())
            && signs.are_a_missed_codeword(&fixed, llr, out)
        {
            self.math = math.keeping_signs();
            self.decode_list(llr, out);
            self.math = math;
        }
        self.observer.iter_mut().for_each(|observer| observer.write(llr, out));
    }

    fn decode_list(&mut self, llr: &[f32], out: &mut FrameMut<'_>) {
        let top = self.stages.len() - 1;
        (self.offset, self.follows_signs) = (0.0, true);
        self.list.start(self.math.is_fixed());
        outlined!(V, {
            self.stages[top].load(&self.math, llr);
            if let Some(dynamic) = &mut self.dynamic {
                dynamic.start();
            }
        });
        self.observer.iter_mut().for_each(|observer| observer.start());
        for at in 0..self.program.len() {
            match self.program[at] {
                Instruction::F { half, .. } => self.f(half),
                Instruction::G { half, .. } => self.g(half),
                Instruction::Combine { start, half } => self.combine(start, half),
                Instruction::Node(index) => self.node(index),
            }
        }
        *out.metric_offset = (self.offset as f32).min(self.math.max_sum) * self.math.unit;
        self.output.write(&self.math, &self.list, &self.stages[top].survivors.words, out);
    }

    fn f(&mut self, half: usize) {
        let (math, (child, parent)) = (self.math, child_and_parent(&mut self.stages, half));
        if parent.is_shared && !Stage::<V>::can_share(2 * half) {
            outlined!(V, parent.spread());
        }
        parent.counts[0] = self.list.count;
        outlined!(V, child.f(&math, parent, self.list.blocks()));
    }

    fn g(&mut self, half: usize) {
        let (math, (child, parent)) = (self.math, child_and_parent(&mut self.stages, half));
        parent.counts[1] = self.list.count;
        // Both children use one stage, so what the left one returned is put aside.
        std::mem::swap(&mut child.left, &mut child.survivors);
        outlined!(V, child.g(&math, parent, self.list.count));
    }

    fn combine(&mut self, start: usize, half: usize) {
        let (child, parent) = child_and_parent(&mut self.stages, half);
        outlined!(V, parent.combine(child, self.list.blocks()));
        if let Some(observer) = &mut self.observer {
            let Stage { counts, is_shared, .. } = *parent;
            let llrs = if is_shared { &parent.shared_llrs } else { &parent.llrs };
            observer.fork_decoded(&Fork { start, half, counts, llrs, is_shared, left: &child.left });
        }
    }

    fn node(&mut self, index: usize) {
        let Self { setup, math, stages, search, sources, dynamic, observer, list, entering, .. } = self;
        let node = &setup.nodes[index];
        let stage = &mut stages[node.len.ilog2() as usize];
        if stage.is_shared {
            outlined!(V, stage.spread());
        }
        let Stage { llrs, survivors, .. } = stage;
        let llrs = &mut llrs[..list.blocks() * node.len];
        if let Some(dynamic) = dynamic {
            outlined!(V, dynamic.remove_from(index, node.len, llrs));
        }
        std::mem::swap(list, entering);
        let shift = outlined!(V, take_hard_decisions(math, node.len, llrs, self.follows_signs, entering, list));
        search.run(&mut Job { node, list, observer: observer.as_deref_mut() }, node, llrs, sources, survivors);

        let best = outlined!(V, list.best()).min(math.max_sum);
        if let Some(observer) = observer {
            let (selection, flips) = (&search.selection, &search.flips);
            let frozen = dynamic.as_ref().map_or(&[][..], |dynamic| dynamic.frozen_words(index));
            let (before, after) = (&*entering, &*list);
            observer.node_decoded(&Step {
                index,
                node,
                llrs,
                frozen,
                before,
                after,
                survivors,
                selection,
                flips,
                shift,
                best,
            });
        }
        if let Some(dynamic) = dynamic {
            outlined!(V, dynamic.restore_to(index, node.len, list.blocks(), survivors));
        }
        // Small metrics keep their precision, and fit their width in fixed point.
        outlined!(V, {
            for metrics in list.row_mut() {
                *metrics = limited(limited(*metrics, math.max_sum).sub(V::number(best)), math.max_metric);
            }
        });
        self.offset += f64::from(shift) + f64::from(best);
        self.follows_signs &= best <= 0.0;
    }
}

/// The stage of subtrees of length `half`, and that of their parent.
fn child_and_parent<V>(stages: &mut [Stage<V>], half: usize) -> (&mut Stage<V>, &mut Stage<V>) {
    let (lower, upper) = stages.split_at_mut(half.ilog2() as usize + 1);
    (&mut lower[half.ilog2() as usize], &mut upper[0])
}

/// Eq. (10): `list` becomes the `entering` paths at the hard decisions of their `llrs`.
///
/// Returns what it has subtracted from the metrics of both. `scalar::metrics` gives the reasons for that.
#[inline(always)]
fn take_hard_decisions<V: RowLanes>(
    math: &RowMath<V>,
    len: usize,
    llrs: &[V],
    follows_signs: bool,
    entering: &mut Paths<V>,
    list: &mut Paths<V>,
) -> f32 {
    list.count = entering.count;
    list.order.clone_from(&entering.order);
    // The list's row holds each path's corrections at first.
    let mut least = V::number(ABSENT);
    for ((cost, llrs), metrics) in list.row_mut().iter_mut().zip(llrs.chunks_exact(len)).zip(entering.row()) {
        *cost = math.corrections(llrs);
        least = least.min(metrics.less(V::number(REAL)).select(*cost, least));
    }
    let shift = if !math.keeps_signs() {
        0.0
    } else if follows_signs {
        // The path that has followed every sign is the one whose metric is still 0.
        list.metric(words(entering.row()).iter().position(|&metric| metric == 0).unwrap_or(0))
    } else {
        least.least()
    };
    for (cost, metrics) in list.row_mut().iter_mut().zip(entering.row_mut()) {
        *cost = metrics.add(cost.sub(V::number(shift)).positive_part());
        *metrics = metrics.sub(V::number(shift));
    }
    shift
}

impl<V: RowLanes> Decoder for LongDecoder<V> {
    fn message_len(&self) -> usize {
        self.setup.code.message_len()
    }

    fn codeword_len(&self) -> usize {
        self.setup.code.codeword_len()
    }

    fn decode_into(&mut self, llrs: &[f32], out: &mut Batch) -> Result<()> {
        self.decode_to(llrs, Arrays::new(), out)
    }

    fn decode_to(&mut self, llrs: &[f32], arrays: Arrays<'_>, batch: &mut Batch) -> Result<()> {
        let n = self.codeword_len();
        let shape = if self.observer.is_some() { self.setup.shape().soft() } else { self.setup.shape() };
        let mut out = batch.sink(shape, check::llrs(llrs, n)?, arrays)?;
        for (index, llr) in llrs.chunks_exact(n).enumerate() {
            self.decode_frame(llr, &mut out.frame_mut(index));
        }
        Ok(())
    }

    fn simd(&self) -> Simd {
        self.level
    }
}
