//! The vectorised list decoder for L up to 32.
//!
//! ```text
//! for each group of frames that fills a vector:
//!     transpose their LLRs into the lanes
//!     for each instruction of the program:
//!         f:        the left child's LLRs, lane by lane
//!         g:        the right child's, from the parent's LLRs permuted by the left child's origins
//!         node:     charge the hard decisions; keep the best L words by sorting networks; tell the observer
//!         combine:  XOR the children's packed words, and chain their origins
//!     rank the paths, and read the messages and check the CRC in all lanes at once
//! ```
//!
//! Lanes are frames times paths: with L = 4, sixteen lanes hold four frames of four paths, and every
//! stage runs at full width down to the smallest node. No path is ever copied. A subtree returns the
//! lane that each survivor came from, and what was computed before it is read through that permute.
//!
//! ```text
//!                frame a        frame b        ...
//! position 0     p0 p1 p2 p3    p0 p1 p2 p3          one vector
//! position 1     p0 p1 p2 p3    p0 p1 p2 p3          the next
//! ```
//!
//! A frame has a power of two of lanes, its *slots*, and those past L stay vacant. Nothing that is computed for it
//! depends on another frame. The scalar twin is [`crate::scalar`].

mod bins;
mod decoder;
mod dynamic;
mod flips;
mod g;
mod general;
mod input;
mod kernel;
mod keys;
mod low_rate;
mod observer;
mod output;
pub mod packed;
mod paths;
mod routine;
mod selection;
mod tabled;
mod tree;

use polarsoft_core::arithmetic::Arithmetic;
use polarsoft_core::simd::LaneMath;

pub use bins::{Bins, Least};
pub use decoder::{AddOn, decoder};
pub use flips::{Flips, Round, is_flipped};
pub use g::{Bits, g};
pub use keys::tag_bits;
pub use low_rate::costs;
pub(crate) use low_rate::{add_costs, word_of};
pub use observer::{Fork, Observer, Searched, Step};
pub use paths::{Paths, Ranked, across, vacant};
pub use selection::Selection;

/// A scalar value of the arithmetic `M`.
pub type Value<M> = <<M as LaneMath>::Scalar as Arithmetic>::Value;
