#![doc = include_str!("../README.md")]
//!
//! | decoder | soft output from | dynamic frozen bits |
//! |---|---|---|
//! | [`Scan`] | soft cancellation, iterated | no |
//! | [`Bp`] | belief propagation on the factor graph | no |
//! | [`SoftList`] | one sweep along the list's best path, signs from that path | yes |
//! | [`GScan`] | SCAN with that path's g function | yes |
//! | [`FastSol`] | a list of SCAN decoders | yes |
//! | [`Pyndiah`] | the list alone | yes |
//! | [`Map`] | BCJR: the true APP | yes |
//!
//! Each is a [`SoftDecoder`](polarsoft_core::SoftDecoder). All run in exact, HWF and min-sum arithmetic, give message
//! LLRs on request, and allocate nothing per frame.
//! All but [`Map`] are vectorised, and have a readable twin that `Simd::Scalar` selects.
//! [`GScan`] and [`FastSol`] are reconstructions: their pages say which parts are ours.

mod bp;
mod candidates;
mod driver;
mod fastsol;
mod frame;
mod guided;
mod listing;
mod map;
mod options;
mod passes;
mod pyndiah;
mod saturation;
mod scalar;
mod scan;
mod simd;
mod subtrees;

pub use bp::{Bp, BpBuilder};
pub use fastsol::{FastSol, FastSolBuilder, MAX_FASTSOL_SIZE};
pub use guided::{GScan, GScanBuilder, SoftList, SoftListBuilder};
pub use map::{MAX_MAP_BRANCHES, MAX_MAP_GENERATOR_BITS, Map, MapBuilder};
pub use options::MAX_ITERATIONS;
pub use pyndiah::{Pyndiah, PyndiahBuilder};
pub use saturation::Saturation;
pub use scan::{Scan, ScanBuilder};
