#![doc = include_str!("../README.md")]
//!
//! A [`Channel`] turns bits into a [`Reception`], and a [`Detector`] turns that into LLRs.
//! Samples from a real receiver come in through [`Reception::from_samples`]. A channel of your own implements
//! [`Transmit`], and a detector [`Detect`].

mod antennas;
mod channel;
mod detect;
mod elementary;
mod gaussian;
mod given;
mod information;
mod lanes;
mod likelihood;
mod modulation;
mod noise;
mod parameter;
mod random;
mod reception;
mod samples;
mod streams;
mod traits;

pub use antennas::Antennas;
pub use channel::Channel;
pub use detect::{Detection, Detector};
#[doc(hidden)]
pub use given::Gaussians;
pub use modulation::Modulation;
#[doc(hidden)]
pub use noise::check_noise_variances;
#[doc(no_inline)]
pub use num_complex::Complex32;
pub use parameter::Parameter;
pub use random::Random;
pub use reception::Reception;
pub use samples::Samples;
pub use traits::{Detect, Received, Transmit};

/// The most transmit antennas.
pub const MAX_TRANSMIT_ANTENNAS: usize = 32;

/// The most receive antennas.
pub const MAX_RECEIVE_ANTENNAS: usize = 256;

/// The most bits that all transmit antennas but one may carry under MAP or max-log detection, which
/// tries every value of them. It admits 2 antennas with 1024-QAM, 4 with 64-QAM and 10 with QPSK.
pub const MAX_SEARCHED_BITS: usize = 18;

/// The most memory that one [`Reception`] may take.
pub const MAX_RECEPTION_BYTES: usize = 1 << 30;

/// Detectors read a prior LLR of larger magnitude, infinity included, as this one.
pub const MAX_PRIOR_LLR: f32 = 1e4;
