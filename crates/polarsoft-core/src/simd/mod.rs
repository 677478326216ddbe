//! The vectors of [`polarsoft_simd`], and the decoders' arithmetic on them.

mod fixed;
mod float;
mod math;
mod prefetch;
pub mod rows;
mod vector_math;

pub use fixed::FixedMath;
pub use float::FloatMath;
pub use math::{ABSENT, LaneMath};
pub use polarsoft_simd::*;
pub use prefetch::prefetch_outputs;
pub use vector_math::VectorMath;

/// The lanes of the widest vector.
pub const MAX_LANES: usize = 32;
