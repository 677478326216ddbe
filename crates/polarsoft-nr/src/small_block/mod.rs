//! UCI of 1 to 11 bits: TS 38.212, 5.3.3 and 5.4.3.

mod code;
mod decoder;
mod parities;
mod weights;

pub use code::{NrSmallBlockCode, Placeholder};
pub use decoder::NrSmallBlockDecoder;
