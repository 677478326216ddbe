#![doc = include_str!("../README.md")]

mod builder;
mod code;
mod constraint;
mod construction;
mod crc;
mod dynamic;
mod encode;
mod encoder_plan;
mod node;
#[doc(hidden)]
pub mod packed;
mod partial_order;
mod rate_matching;
mod register;
mod transform;

pub use builder::PolarCodeBuilder;
pub use code::PolarCode;
#[doc(hidden)]
pub use construction::bit_entropies;
pub use construction::{Construction, DesignChannel};
pub use crc::Crc;
pub use dynamic::DynamicFrozen;
#[doc(hidden)]
pub use node::{HighRate, LowRate, Method};
pub use node::{Node, NodeKind};
pub use partial_order::OrderMistake;
pub use rate_matching::RateMatching;
#[doc(hidden)]
pub use rate_matching::Sent;
#[doc(hidden)]
pub use register::ParityRegister;
pub use transform::transform;
#[doc(hidden)]
pub use transform::{polar_transform, transform_packed};

/// The longest code: N = 2^20.
pub const MAX_CODEWORD_LEN: usize = 1 << 20;

fn check_codeword_len(n: usize) -> polarsoft_core::Result<()> {
    if n.is_power_of_two() && (2..=MAX_CODEWORD_LEN).contains(&n) {
        return Ok(());
    }
    let allowed = format_args!("a power of two from 2 to {MAX_CODEWORD_LEN}");
    Err(polarsoft_core::Error::out_of_range("the code length N", n, allowed))
}
