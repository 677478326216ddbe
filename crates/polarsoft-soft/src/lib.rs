#![doc = include_str!("../README.md")]
//!
//! [`SoFscl`], [`SoScl`] and [`TreeFscl`] are add-ons to the decoders of `polarsoft-list`, and give the same list.
//!
//! An outer code wants LLRs of the payload, not of the codeword. Only a batch that asks for them gets them:
//!
//! ```
//! use polarsoft_code::PolarCode;
//! use polarsoft_core::{Batch, Decoder, Outputs};
//! use polarsoft_soft::TreeFscl;
//!
//! let mut decoder = TreeFscl::new(&PolarCode::builder(8, 4).build()?, 4)?;
//! let mut batch = Batch::wanting(Outputs::NONE.message_llr(true));
//! decoder.decode_into(&[-2.0, 1.5, -1.0, -0.5, 2.5, -1.5, 1.0, -2.0], &mut batch)?;
//! let bits: Vec<u8> = batch.message_llrs().iter().map(|&llr| u8::from(llr < 0.0)).collect();
//! assert_eq!(bits, [1, 0, 1, 1]);
//! # Ok::<(), polarsoft_core::Error>(())
//! ```

mod constants;
mod decoders;
mod frozen;
mod long;
mod mass;
mod message;
mod near;
pub mod scalar;
mod simd;
mod terms;
mod tree;
mod verdict;

pub use decoders::{SoFscl, SoScl, SoftBuilder};
#[doc(hidden)]
pub use message::{MessageLlrs, WithMessageLlrs};
pub use near::NearWords;
#[doc(hidden)]
pub use tree::TreeDecoder;
pub use tree::{TreeBuilder, TreeFscl};
