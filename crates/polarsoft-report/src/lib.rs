#![doc = include_str!("../README.md")]

mod category;
mod costs;
mod table;
mod tree;

#[doc(hidden)]
pub use category::Category;
pub use costs::Costs;
#[doc(hidden)]
pub use table::Table;
pub use tree::{MAX_DRAWN_NODES, tree_svg};

/// The `version` field of the JSON and CSV that [`Costs`] writes.
pub const FORMAT_VERSION: u32 = 1;
