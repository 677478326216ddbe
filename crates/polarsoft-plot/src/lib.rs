#![doc = include_str!("../README.md")]
//!
//! [`Chart::of_results`] plots simulations, and a [`Figure`] sets several charts over one legend.
//! The SVG is plain: real text, real dashes, no script and no font of its own, so that it edits well.
//! [`Chart::to_pgfplots`] gives the same for LaTeX, and [`Chart::to_data`] for any other program.

mod axis;
mod chart;
mod curve;
mod data;
mod figure;
mod overlays;
mod pgfplots;
mod results;
mod style;
#[doc(hidden)]
pub mod svg;

pub use axis::Axis;
pub use chart::Chart;
pub use curve::{Curve, Sample};
pub use data::{AxisData, ChartData, CurveData, PointData};
pub use figure::Figure;
pub use overlays::Overlays;
pub use results::Metric;
pub use style::{Dash, Style};
