//! The list decoder as the paper's Algorithm 1 has it: one value at a time, in any [`Arithmetic`].
//!
//! This is the one to read and to change. The vectorised decoder is tested against it.
//!
//! ```
//! use polarsoft_code::PolarCode;
//! use polarsoft_core::{Decoder, arithmetic::MinSum};
//! use polarsoft_list::{Schedule, scalar::ListDecoder};
//!
//! let code = PolarCode::builder(8, 4).build()?;
//! let mut decoder = ListDecoder::new(&code, 3, Schedule::FicNodes, MinSum)?;
//! assert_eq!(decoder.decode(&[-4.0, 4.0, -4.0, 4.0, 4.0, -4.0, 4.0, -4.0])?.message(), [1, 0, 1, 1]);
//! # Ok::<(), polarsoft_core::Error>(())
//! ```

mod dynamic;
mod flips;
mod metrics;
mod search;
mod selection;
mod signs;
mod tree;

use polarsoft_code::{Node, PolarCode};
use polarsoft_core::arithmetic::Arithmetic;
use polarsoft_core::{Batch, Decoder, FrameMut, Listed, Result, bits};

use crate::{Rounds, Schedule, Setup};
use dynamic::DynamicBits;
use metrics::Metrics;
#[doc(hidden)]
pub use search::Search;
pub(crate) use search::block;
use selection::rank;
#[doc(hidden)]
pub use signs::Signs;
use tree::Tree;

/// What the decoder did in one node.
#[doc(hidden)]
pub struct Step<'a, T> {
    /// The node.
    pub node: &'a Node,
    /// Ns LLRs for each path that entered, as if all frozen bits were 0 (eq. 22).
    pub llrs: &'a [T],
    /// What dynamic frozen bits add to the Ns bits of each path that entered; empty if the code has none.
    pub frozen: &'a [u8],
    /// The metrics of the paths that entered.
    pub metrics: &'a [T],
    /// The survivors and the discarded.
    pub search: &'a Search<T>,
}

/// An inner node of the tree, both of whose children have been decoded. Rows past the last path are stale.
#[doc(hidden)]
pub struct Fork<'a, T> {
    /// The length of each child.
    pub half: usize,
    /// A row of LLRs for each path that entered it.
    pub llrs: &'a [T],
    /// A row of bits for each path that survived its left child.
    pub left_words: &'a [u8],
}

/// An add-on that follows the decoder and changes nothing in it.
#[doc(hidden)]
pub trait Observer<A: Arithmetic> {
    /// The flip rounds that it needs to see.
    fn rounds(&self) -> Rounds {
        Rounds::Enough
    }

    /// A node has been decoded.
    fn node_decoded(&mut self, _arithmetic: &A, _step: &Step<'_, A::Value>) {}

    /// That node has completed an inner node. If it completes several, the smallest comes first.
    fn fork_decoded(&mut self, _arithmetic: &A, _fork: &Fork<'_, A::Value>) {}

    /// `best` has been subtracted from every metric, just before a node or just after one.
    fn rebased(&mut self, _arithmetic: &A, _best: A::Value) {}

    /// The frame is going to be decoded again, which happens only in fixed point.
    fn restart(&mut self) {}
}

impl<A: Arithmetic> Observer<A> for () {}

/// SCL or FSCL in the arithmetic `A`.
#[derive(Debug, Clone)]
pub struct ListDecoder<A: Arithmetic> {
    setup: Setup,
    arithmetic: A,
    tree: Tree<A::Value>,
    dynamic: DynamicBits,
    search: Search<A::Value>,
    metrics: Metrics<A::Value>,
    signs: Option<Signs>,
    ranking: Vec<usize>,
    scratch: Vec<u8>,
}

impl<A: Arithmetic> ListDecoder<A> {
    /// A decoder that keeps `list_size` paths.
    pub fn new(code: &PolarCode, list_size: usize, schedule: Schedule, arithmetic: A) -> Result<Self> {
        Ok(Self::with_setup(Setup::new(code, list_size, schedule)?, arithmetic))
    }

    #[doc(hidden)]
    pub fn with_setup(setup: Setup, arithmetic: A) -> Self {
        let n = setup.code.codeword_len();
        Self {
            signs: arithmetic.keeping_signs().map(|_| Signs::new(&setup.code)),
            arithmetic,
            tree: Tree::new(n, setup.list_size),
            dynamic: DynamicBits::default(),
            search: Search::new(setup.list_size),
            metrics: Metrics::default(),
            ranking: Vec::new(),
            scratch: vec![0; n],
            setup,
        }
    }

    /// The arithmetic that it computes in.
    pub fn arithmetic(&self) -> &A {
        &self.arithmetic
    }

    #[doc(hidden)]
    pub fn setup(&self) -> &Setup {
        &self.setup
    }

    /// Decodes N LLRs, none of them NaN, into a frame of the setup's shape.
    #[doc(hidden)]
    pub fn decode_frame(&mut self, llr: &[f32], observer: &mut impl Observer<A>, frame: &mut FrameMut<'_>) {
        self.decode_nodes(None, llr, observer);
        self.write_list(frame);
        if self.signs.as_mut().is_some_and(|signs| signs.are_a_missed_codeword(&self.arithmetic, llr, frame)) {
            observer.restart();
            self.decode_nodes(self.arithmetic.keeping_signs().as_ref(), llr, observer);
            self.write_list(frame);
        }
    }

    /// Algorithm 1, in the decoder's arithmetic or a `variant` of it.
    fn decode_nodes(&mut self, variant: Option<&A>, llr: &[f32], observer: &mut impl Observer<A>) {
        let Self { setup, arithmetic, tree, dynamic, search, metrics, .. } = self;
        let a = variant.unwrap_or(arithmetic);
        // Line 1.
        tree.start(llr.iter().map(|&llr| a.quantize(llr)));
        dynamic.start(&setup.code);
        metrics.start();

        // Lines 2 and 3.
        for node in &setup.nodes {
            // Line 4: UpdLLR.
            let llrs = tree.update_llrs(a, node);
            // Lines 5 and 6: the dynamic frozen bits, and eq. (22).
            dynamic.remove_from(a, &setup.code, node, llrs);

            // Line 7: NodeDec.
            if let Some(shift) = metrics.take_hard_decisions(a, llrs) {
                observer.rebased(arithmetic, shift);
            }
            search.run(a, node, llrs, &metrics.hard, observer.rounds());

            // Lines 10 to 17 are the soft output's. They need the words as line 7 left them, so they come first.
            let frozen = dynamic.frozen_words();
            observer.node_decoded(arithmetic, &Step { node, llrs, frozen, metrics: &metrics.paths, search });

            // Lines 8 and 9: eq. (23), and the paths take on their new bits.
            dynamic.restore_to(a, &setup.code, node, &search.origins, &mut search.words);
            tree.update_bits(a, node, &search.origins, &search.words);
            for level in node.len.ilog2()..(node.start + node.len).trailing_zeros() {
                let (llrs, left_words) = tree.fork(level as usize);
                observer.fork_decoded(arithmetic, &Fork { half: 1 << level, llrs, left_words });
            }
            if let Some(best) = metrics.replace(a, &search.metrics) {
                observer.rebased(arithmetic, best);
            }
        }
    }

    /// The metric and the codeword of each path of the last frame, most likely first.
    #[doc(hidden)]
    pub fn paths(&self) -> impl ExactSizeIterator<Item = (A::Value, &[u8])> + Clone {
        self.ranking.iter().map(|&path| (self.metrics.paths[path], self.tree.codeword(path)))
    }

    fn write_list(&mut self, frame: &mut FrameMut<'_>) {
        let Self { setup: Setup { code, .. }, arithmetic: a, tree, metrics, ranking, scratch, .. } = self;
        let Metrics { paths: metrics, offset, .. } = metrics;
        rank(ranking, metrics);

        let best = a.to_f64(metrics[ranking[0]]);
        *frame.metric_offset = (a.to_f64(*offset) + best) as f32;
        let rows = frame.list_words.chunks_mut(code.codeword_len().div_ceil(32));
        for ((&path, listed), words) in ranking.iter().zip(&mut *frame.list).zip(rows) {
            let codeword = tree.codeword(path);
            let valid = code.crc().is_none() || code.read_message(codeword, scratch, frame.message) == Some(true);
            *listed = Listed { metric: (a.to_f64(metrics[path]) - best) as f32, valid };
            bits::pack(codeword, words);
        }
        let chosen = frame.list.iter().position(|listed| listed.valid).unwrap_or(0);
        frame.codeword.copy_from_slice(tree.codeword(ranking[chosen]));
        frame.verdict.crc_ok = code.read_message(frame.codeword, scratch, frame.message);
    }
}

impl<A: Arithmetic> Decoder for ListDecoder<A> {
    fn message_len(&self) -> usize {
        self.setup.code.message_len()
    }

    fn codeword_len(&self) -> usize {
        self.setup.code.codeword_len()
    }

    fn decode_into(&mut self, llrs: &[f32], out: &mut Batch) -> Result<()> {
        out.start(self.setup.shape(), llrs)?;
        for (index, llr) in llrs.chunks(self.codeword_len()).enumerate() {
            self.decode_frame(llr, &mut (), &mut out.frame_mut(index));
        }
        Ok(())
    }
}
