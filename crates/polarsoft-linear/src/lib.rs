#![doc = include_str!("../README.md")]
//!
//! Every linear code of length 2^n is a polar code with dynamic frozen bits, and a shorter one is such a code
//! shortened. A [`LinearCode`] holds that *mother code*, and how the user's messages and codewords map to it.
//! A [`LinearDecoder`] carries any decoder of the mother code over to the user's code.

mod annealing;
mod bch;
mod bch_structure;
mod code;
mod column_order;
mod coset;
mod decoder;
#[doc(hidden)]
pub mod dense;
mod false_alarms;
mod field;
mod generator_polynomial;
#[doc(hidden)]
pub mod likelihood;
mod limits;
mod matrix;
mod matrix_code;
mod message_llr;
mod messages;
mod mother;
mod pac;
mod pac_polynomial;
mod placement;
mod random;
mod sparse;
mod spectrum;
mod triangulation;

pub use bch_structure::BchStructure;
pub use code::LinearCode;
pub use coset::{CosetDecoder, Cosets};
pub use decoder::LinearDecoder;
pub use false_alarms::FalseAlarms;
pub use generator_polynomial::GeneratorPolynomial;
pub use limits::{MAX_MATRIX_COLUMNS, MAX_MATRIX_ONES, MAX_MATRIX_ROWS, MAX_SPARSE_LEN};
pub use matrix::BitMatrix;
pub use pac_polynomial::PacPolynomial;
pub use spectrum::{Spectrum, SpectrumSearch, WeightCount};
