#![doc = include_str!("../README.md")]
//!
//! [`IterativeReceiver`] and [`GldpcDecoder`] take any [`SoftDecoder`](polarsoft_core::SoftDecoder). Both decode all
//! unfinished frames of a batch together, which keeps a SIMD decoder's lanes full.

mod detection;
mod early_stop;
mod gldpc;
mod growth;
mod interleaver;
mod pool;
mod receiver;
mod rerank;
mod scales;

pub use early_stop::EarlyStop;
pub use gldpc::{GldpcBuilder, GldpcCode, GldpcDecoder};
pub use growth::passes_for_list;
pub use interleaver::Interleaver;
pub use receiver::{Feedback, IterativeReceiver, ReceiverBuilder};

/// The most iterations of a loop.
pub const MAX_ITERATIONS: usize = 1000;

/// The largest factor on extrinsic LLRs.
pub const MAX_SCALE: f32 = 4.0;

/// The longest interleaver.
pub const MAX_INTERLEAVER_LEN: usize = 1 << 24;

/// The longest component of a product code.
pub const MAX_PRODUCT_COMPONENT_LEN: usize = 1024;

/// The most bits in the parity-check matrix of a quasi-cyclic GLDPC code, which its encoder must reduce.
/// With a component of (n, k) the matrix has 2n³(n - k), so this admits (128,96) and all shorter components.
pub const MAX_GLDPC_MATRIX_BITS: usize = 1 << 27;
