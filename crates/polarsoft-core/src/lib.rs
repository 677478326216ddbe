#![doc = include_str!("../README.md")]

mod adaptive;
pub mod arithmetic;
mod arrays;
mod batch;
#[doc(hidden)]
pub mod bits;
#[doc(hidden)]
pub mod check;
mod codec;
mod decoded;
mod error;
mod fixed;
mod frame;
#[doc(hidden)]
pub mod gather;
mod lists;
#[doc(hidden)]
pub mod logarithms;
#[doc(hidden)]
pub mod named;
mod options;
mod outputs;
mod parallel;
mod shape;
#[doc(hidden)]
pub mod simd;
mod sink;
mod verdict;

pub use adaptive::Adaptive;
pub use arrays::Arrays;
pub use batch::Batch;
#[doc(inline)]
pub use check::range as check_range;
pub use codec::{Decoder, Encoder, SoftDecoder};
pub use decoded::{Candidate, Decoded};
pub use error::{Error, Result};
pub use fixed::FixedFormat;
pub use frame::FrameMut;
#[doc(hidden)]
pub use lists::Listed;
pub use options::{Math, Simd};
pub use outputs::Outputs;
pub use parallel::Parallel;
#[doc(hidden)]
pub use parallel::thread_count;
pub use polarsoft_simd::vectorized;
pub use shape::Shape;
#[doc(hidden)]
pub use sink::Sink;
pub use verdict::Verdict;

/// The largest list size L of any decoder.
pub const MAX_LIST_SIZE: usize = 1 << 15;

/// APP LLRs saturate at this magnitude, so that a bit known for certain still has a finite LLR.
pub const MAX_OUTPUT_LLR: f32 = 80.0;

/// Decoders read a larger magnitude, infinity included, as this one, so that no sum overflows.
pub const MAX_INPUT_LLR: f32 = 1e24;

/// The finite stand-in for the logarithm of a probability of zero.
pub const LN_ZERO: f32 = -1e30;
