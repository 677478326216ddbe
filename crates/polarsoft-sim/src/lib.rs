#![doc = include_str!("../README.md")]
//!
//! A [`Plan`] says how long to simulate at which points, a [`Link`] simulates frames, and a [`Scheduler`]
//! splits the plan into [`Chunk`]s and merges their [`Counts`] into [`Results`].
//!
//! Each frame is decided by the seed, the point and its own number, and all counts are integers. So the
//! results do not depend on the number of threads or machines, nor on where a run was stopped and resumed.
//!
//! A [rare](Plan#structfield.rare) plan estimates error rates far below what can be counted. [`Bounds`] tells what the best code of a size would do.

mod bench;
mod bounds;
mod chunk;
mod coded;
mod counts;
mod estimate;
mod link;
mod list_counts;
mod plan;
mod point;
mod populations;
mod prediction;
mod results;
mod scheduler;
mod splitting;
mod threads;
mod transmitter;

pub use bench::{BenchMode, Benchmark, Timing};
pub use bounds::Bounds;
pub use chunk::{Chunk, ChunkCounts};
pub use coded::CodedLink;
pub use counts::Counts;
pub use estimate::Estimate;
#[doc(hidden)]
pub use link::EarlierRules;
pub use link::{Frames, Link, Noise};
#[doc(hidden)]
pub use list_counts::ListCounts;
pub use plan::Plan;
pub use point::Point;
#[doc(no_inline)]
pub use polarsoft_channel::Parameter;
pub use prediction::{CalibrationBin, Erasures, PredictionDoubt};
#[doc(hidden)]
pub use results::LaterCounts;
pub use results::Results;
pub use scheduler::Scheduler;

/// The most frames at one point.
pub const MAX_FRAMES: u64 = 10_000_000_000_000;

/// The most points in a plan, over the curves of all its decoders.
pub const MAX_POINTS: usize = 2048;

/// The most decoders on one link.
pub const MAX_DECODERS: usize = 64;

/// The most erasure thresholds in a plan.
pub const MAX_ERASURE_THRESHOLDS: usize = 32;

/// The most threads of one run.
pub const MAX_THREADS: usize = 1024;

/// The most memory that the frames of a [`Benchmark`] and their outputs may take.
pub const MAX_BENCH_BYTES: usize = 1 << 30;
