//! Fast SC: the list decoders at L = 1, where there is no list to keep.
//!
//! | module | arithmetic | its lanes hold |
//! |---|---|---|
//! | [`single`] | Min-sum in floating point | Consecutive positions of one frame |
//! | [`fixed`] | Fixed point | A frame each, in 16 bits |
//! | [`int8`] | Min-sum on bytes | A frame each, in 8 bits |
//!
//! With a frame in each lane, a batch is decoded like this:
//!
//! ```text
//! for each group of as many frames as there are lanes:
//!     transpose the LLRs, so that a vector holds one position of all frames
//!     walk the tree, with the same instructions for every frame
//!     cut out the messages and check the CRC, still in lanes
//!     gather each frame's bits, and spread them to bytes
//! ```
//!
//! The walk moves nothing between lanes, so a frame cannot depend on its neighbours. The partial sums are
//! [packed](crate::simd::packed) along each lane, which makes them cheap to combine and to gather.

pub(crate) mod fixed;
pub(crate) mod int8;
mod plan;
pub(crate) mod single;
