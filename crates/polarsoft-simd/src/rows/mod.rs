//! Lanes for lists that are longer than a register.
//!
//! A *block* is as many paths as a vector has lanes, and a *row* is one value of every path, block after block.
//! A *table* holds several values of each path, with those of a block side by side:
//!
//! ```text
//!            block 0             block 1
//! table:  | v0 | v1 | v2 |    | v0 | v1 | v2 |   ...      each cell is a vector; here the stride is 3
//! ```

mod dispatch;
mod lanes;
mod reach;

pub use dispatch::{RowKernel, with_rows};
pub use lanes::RowLanes;
pub use reach::Reach;
