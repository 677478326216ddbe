//! What every polarsoft crate shares: the [`Encoder`] and [`Decoder`] traits, the [`Batch`] that
//! decoders fill, LLR [`arithmetic`], and the [`Error`] type.
//!
//! An LLR is ln P(0)/P(1). Bits are `u8` 0 or 1. A batch is a flat slice, one frame after another.
//!
//! A soft decoder for the repetition code:
//!
//! ```
//! use polarsoft_core::{Batch, Decoder, Result, Shape, SoftDecoder};
//!
//! struct Repetition(usize);
//!
//! impl Decoder for Repetition {
//!     fn message_len(&self) -> usize { 1 }
//!     fn codeword_len(&self) -> usize { self.0 }
//!     fn decode_into(&mut self, llrs: &[f32], out: &mut Batch) -> Result<()> {
//!         out.start(Shape::new(self.0, 1).soft(), llrs)?;
//!         for (index, llr) in llrs.chunks(self.0).enumerate() {
//!             let sum: f32 = llr.iter().map(|x| x.clamp(-1e6, 1e6)).sum();
//!             let mut frame = out.frame_mut(index);
//!             frame.message.fill(u8::from(sum < 0.0));
//!             frame.codeword.fill(u8::from(sum < 0.0));
//!             frame.app.fill(sum);
//!             frame.derive_extrinsic(llr);
//!         }
//!         Ok(())
//!     }
//! }
//! impl SoftDecoder for Repetition {}
//!
//! let decoded = Repetition(3).decode(&[-2.0, 0.5, -1.0])?;
//! assert_eq!(decoded.message(), [1]);
//! assert_eq!(decoded.extrinsic(), [-0.5, -3.0, -1.5]);
//! # Ok::<(), polarsoft_core::Error>(())
//! ```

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
