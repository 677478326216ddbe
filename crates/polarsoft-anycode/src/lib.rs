#![doc = include_str!("../README.md")]
//!
//! | decoder | is for |
//! |---|---|
//! | [`Osd`] | Any short code, at maximum likelihood and with an error probability |
//! | [`Sogrand`] | Any code with few parity bits, as in the literature |
//! | [`Chase`] | BCH and Hamming codes, as in industry |
//! | [`SparseBp`] | LDPC codes of any length |
//!
//! [`entries`] gives them names and options, for the command line and Python. This crate uses only the documented items
//! of the others, so it is also a worked example of decoders from outside.

/// Compiles a block for the widest vectors that the processor has. That reaches only what is inlined into it.
macro_rules! vectorized {
    ($work:expr) => {
        polarsoft_core::vectorized(
            #[inline(always)]
            || $work,
        )
    };
}

mod bp;
mod chase;
mod elementary;
mod entries;
mod list;
mod osd;
mod packed;
mod posterior;
mod received;
mod sogrand;
mod systematic;

use polarsoft_core::{Result, Simd, check_range};

pub use bp::{SparseBp, SparseBpBuilder};
pub use chase::{Chase, ChaseBuilder};
pub use entries::entries;
pub use osd::{Effort, Osd, OsdBuilder, ScalarOsd};
pub use sogrand::{Sogrand, SograndBuilder};

/// The longest code of every decoder here but belief propagation.
pub const MAX_LEN: usize = 4096;

const DEFAULT_LIST_SIZE: usize = 4;
const DEFAULT_MAX_UNLISTED: f64 = 1e-4;

/// The own output of the guessing decoders.
const PATTERNS: &[&str; 1] = &["patterns"];

/// When a guessing decoder ends, and how many words it returns.
#[derive(Debug, Clone, Copy)]
struct Limits {
    list_size: usize,
    /// `None` for the default.
    max_unlisted: Option<f64>,
    max_patterns: u64,
}

impl Limits {
    fn with_budget(max_patterns: u64) -> Self {
        Self { list_size: DEFAULT_LIST_SIZE, max_unlisted: None, max_patterns }
    }

    fn share(self) -> f64 {
        self.max_unlisted.unwrap_or(DEFAULT_MAX_UNLISTED)
    }

    /// -ln of the unlisted mass, as a multiple of the listed mass, at which a search ends.
    fn depth(self) -> f64 {
        (1.0 / self.share() - 1.0).ln()
    }

    fn checked(self) -> Result<Self> {
        check_range("the unlisted share", self.share(), 0.0..=1.0)?;
        check_range("the most patterns", self.max_patterns, 1..=1 << 31)?;
        Ok(self)
    }
}

/// The instruction set that `vectorized!` runs on.
fn simd() -> Simd {
    Simd::Avx2.resolve().unwrap_or(Simd::Portable)
}
