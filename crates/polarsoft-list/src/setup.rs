//! What a list decoder knows before it sees a frame.

use polarsoft_code::{Node, PolarCode};
pub use polarsoft_core::MAX_LIST_SIZE;
use polarsoft_core::{Error, Result, Shape, check};

/// The largest product L N, which sets a decoder's memory.
pub const MAX_LIST_BITS: usize = 1 << 27;

/// Where a list decoder stops on its way down the tree.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Schedule {
    /// At single bits: SCL.
    BitByBit,
    /// At the code's FIC nodes: FSCL.
    FicNodes,
}

/// A code, a list size within the limits, and the nodes to decode.
#[derive(Debug, Clone)]
pub struct Setup {
    /// The code.
    pub code: PolarCode,
    /// L.
    pub list_size: usize,
    /// The nodes in decoding order.
    pub nodes: Vec<Node>,
}

impl Setup {
    /// Checks the list size.
    pub fn new(code: &PolarCode, list_size: usize, schedule: Schedule) -> Result<Self> {
        check::range("the list size L", list_size, 1..=MAX_LIST_SIZE)?;
        let n = code.codeword_len();
        if list_size * n > MAX_LIST_BITS {
            let allowed = format_args!("at most {} for N = {n}", MAX_LIST_BITS / n);
            return Err(Error::out_of_range("the list size L", list_size, allowed));
        }
        let nodes = match schedule {
            Schedule::BitByBit => code.single_bit_nodes(),
            Schedule::FicNodes => code.nodes().to_vec(),
        };
        Ok(Self { code: code.clone(), list_size, nodes })
    }

    /// The length of the final list: L, unless the code has fewer words.
    pub fn listed(&self) -> usize {
        paths_after(1, self.code.info_positions().len(), self.list_size)
    }

    /// The hard outputs.
    pub fn shape(&self) -> Shape {
        Shape::new(self.code.codeword_len(), self.code.message_len()).list(self.listed())
    }
}

/// How many paths there are once each of `paths` has split on `bits` bits.
#[inline(always)]
pub(crate) fn paths_after(paths: usize, bits: usize, list_size: usize) -> usize {
    (paths << bits.min(MAX_LIST_SIZE.ilog2() as usize)).min(list_size)
}

/// How many flip rounds a high-rate node runs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Rounds {
    /// The L - 1 that finding the best L words can take.
    Enough,
    /// As many, but at least so many that the last discards a word, since eq. (35) is built on what it discards.
    /// This adds a round at L = 1, and at L = 2 on a single path. The list is the same.
    UntilDiscard,
}

impl Rounds {
    /// The rounds for so many entering `paths`, in a node with so many `positions` to flip.
    #[inline(always)]
    pub(crate) fn count(self, paths: usize, list_size: usize, positions: usize) -> usize {
        let to_overflow = match self {
            Self::Enough => 0,
            Self::UntilDiscard => (list_size / paths).ilog2() as usize + 1,
        };
        (list_size - 1).max(to_overflow).min(positions)
    }
}
