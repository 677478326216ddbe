#![doc = include_str!("../README.md")]
//!
//! [`CostModel::time_steps`] and [`Operations`] state the rules of each count.

mod algorithm;
mod counting;
mod latency;
mod model;
mod word_metrics;

pub use algorithm::Algorithm;
pub use counting::Operations;
pub use latency::NodeSteps;
pub use model::{CostModel, CostModelBuilder, MAX_COUNTED_FRAMES};
