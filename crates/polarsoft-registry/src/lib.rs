#![doc = include_str!("../README.md")]

mod entry;
mod options;
mod registry;

pub use entry::{DecoderEntry, Gives};
pub use options::{DecoderOption, Options};
pub use registry::Registry;
