#![doc = include_str!("../README.md")]
//!
//! The experiment is whatever describes your link, in any type that serde can save.

mod error;
mod file;
mod row;
mod run;

pub use error::{Error, Result};
pub use file::{ResultFile, read_results};
pub use row::{Row, to_csv};
pub use run::{SavedRun, SavedRunBuilder};

/// The newest version of the format. This release reads every version up to it, and writes the oldest that can
/// hold a run: 3 for rare errors, 2 if its points are probabilities, and otherwise 1.
pub const FORMAT_VERSION: u64 = 3;

/// The largest result file.
pub const MAX_FILE_BYTES: u64 = 64 << 20;
