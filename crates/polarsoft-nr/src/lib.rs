#![doc = include_str!("../README.md")]
//!
//! [`NrPolarCode`] is the whole polar chain of UCI, DCI, BCH or SCI, and [`NrPolarDecoder`] undoes it.
//! [`Pbch`] and [`Pdcch`] make such a code with the scrambling around it, [`PdcchSearch`] tries a slot's candidates,
//! and [`Combining`] joins repetitions. UCI below 12 bits is an [`NrSmallBlockCode`].
//! [`NrLdpcCode`] and [`LdpcBp`] encode and decode one LDPC code block.

mod combining;
mod lanes;
mod ldpc;
mod output;
mod pbch;
mod pdcch;
mod polar;
mod rntis;
mod scrambling;
mod search;
mod selection;
mod small_block;

pub use combining::Combining;
pub use ldpc::{BaseGraph, LdpcBp, LdpcBpBuilder, NrLdpcCode, NrLdpcCodeBuilder};
#[doc(hidden)]
pub use pbch::MibField;
pub use pbch::{Mib, Pbch};
pub use pdcch::Pdcch;
pub use polar::{NrChannel, NrPolarCode, NrPolarDecoder, RateMatching};
pub use polarsoft_core::Adaptive;
pub use rntis::Rntis;
pub use search::{FoundDci, PdcchSearch};
pub use small_block::{NrSmallBlockCode, NrSmallBlockDecoder, Placeholder};
