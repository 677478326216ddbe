#![doc = include_str!("../README.md")]
//!
//! An error that an option would settle names the option as the `polarsoft` command spells it:
//! `--skip-lines` is [`ReaderBuilder::skip_lines`].

mod atomic;
mod curves;
mod error;
mod format;
mod frozen;
mod matrix;
mod read;
mod write;

pub use atomic::AtomicFile;
pub use curves::{RateCurve, RatePoint, RateTable};
pub use error::{Error, Result};
pub use format::{Format, Layout};
pub use frozen::{BitOrder, FrozenFormat, FrozenReader, FrozenSet};
pub use matrix::{BinaryMatrix, MatrixFormat, MatrixReader, SparseMatrix, read_constraints};
pub use read::{FrameReader, ReaderBuilder};
pub use write::{Field, FrameWriter, Value};

/// The most values in one frame or frozen set.
pub const MAX_FRAME_LEN: usize = 1 << 22;

/// The most cells in a [`BinaryMatrix`]: 4096 x 4096.
pub const MAX_MATRIX_CELLS: usize = 1 << 24;

/// The most bytes in one line of text: room for 2^20 values written to full precision, twice over.
pub const MAX_LINE_LEN: usize = 64 << 20;

/// The most bytes that a `.npy` header, or the shape or name of a `.mat` variable, may claim.
pub const MAX_HEADER_LEN: usize = 1 << 16;
