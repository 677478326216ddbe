#![doc = include_str!("../README.md")]
//!
//! [`Sc`], [`Scl`] and [`Fscl`] are vectorised by default. [`scalar`] has their readable form, which takes any
//! arithmetic, and rules for soft output and for pruning from outside.

mod crc;
mod decoders;
mod fast_sc;
#[doc(hidden)]
pub mod long;
mod maps;
mod message;
mod program;
pub mod scalar;
mod setup;
mod signs;
#[doc(hidden)]
pub mod simd;

pub use decoders::{Fscl, ListBuilder, Sc, Scl};
pub use setup::{MAX_LIST_BITS, MAX_LIST_SIZE, Schedule};
#[doc(hidden)]
pub use setup::{Rounds, Setup};
