//! The decoder that users name, and the choice of an implementation for it.

use std::fmt;

use polarsoft_code::PolarCode;
use polarsoft_core::arithmetic::{Exact, PiecewiseLinear};
use polarsoft_core::{Decoder, Error, Math, Result, Simd, SoftDecoder, check, forward_decoder};
use polarsoft_list::{Schedule, Setup, boxed_decoders};

use super::scalar::TreeDecoder;
use super::{long, simd};
use crate::constants::Rules;
use crate::message::WithMessageLlrs;
use crate::near::{NearTerm, NearWords};

/// SO-FSCL with tree marginals: more accurate LLRs, by a rule of our own, in two to three times the time.
///
/// The list, the decision and the error probability are those of [`SoFscl`](crate::SoFscl), and a CRC is treated
/// as it is there. But the mass outside the list is divided between 0 and 1 by what the decoder knew of each word
/// when it dropped it, and not by the channel alone.
///
/// ```
/// use polarsoft_code::PolarCode;
/// use polarsoft_core::Decoder;
/// use polarsoft_soft::{SoFscl, TreeFscl};
///
/// let code = PolarCode::builder(8, 4).build()?;
/// let llr = [-2.0, 1.5, -1.0, -0.5, 2.5, -1.5, 1.0, -2.0];
/// let exact = SoFscl::new(&code, 16)?.decode(&llr)?.app()[3]; // the list holds the whole code
/// let paper = SoFscl::new(&code, 2)?.decode(&llr)?.app()[3];
/// let tree = TreeFscl::new(&code, 2)?.decode(&llr)?.app()[3];
/// assert!((tree - exact).abs() < (paper - exact).abs());
/// # Ok::<(), polarsoft_core::Error>(())
/// ```
pub struct TreeFscl(Box<dyn Decoder>);

impl TreeFscl {
    /// The [blend](TreeBuilder::blend) unless another is set.
    pub const DEFAULT_BLEND: f64 = 0.15;

    /// The decoder with exact arithmetic, on the fastest instruction set.
    pub fn new(code: &PolarCode, list_size: usize) -> Result<Self> {
        Self::builder(code, list_size).build()
    }

    /// Begins a decoder with other options.
    pub fn builder(code: &PolarCode, list_size: usize) -> TreeBuilder {
        TreeBuilder {
            code: code.clone(),
            list_size,
            math: Math::Exact,
            simd: Simd::Auto,
            blend: Self::DEFAULT_BLEND,
            near_words: NearWords::default(),
        }
    }
}

boxed_decoders!(TreeFscl);

impl SoftDecoder for TreeFscl {}

/// The options of [`TreeFscl`].
#[derive(Debug, Clone)]
#[must_use]
pub struct TreeBuilder {
    code: PolarCode,
    list_size: usize,
    math: Math,
    simd: Simd,
    blend: f64,
    near_words: NearWords,
}

impl TreeBuilder {
    /// The arithmetic; exact by default. There is none in fixed point.
    pub fn math(self, math: Math) -> Self {
        Self { math, ..self }
    }

    /// The instruction set, as for [`ListBuilder::simd`](polarsoft_list::ListBuilder::simd).
    pub fn simd(self, simd: Simd) -> Self {
        Self { simd, ..self }
    }

    /// The share of the unlisted mass, from 0 to 1, that is divided by the channel LLR all the same.
    ///
    /// At 0 the rule is pure, and too sure of some bits of a long frame that has failed. At 1 it is
    /// SO-FSCL without [list agreement](crate::SoftBuilder::list_agreement).
    pub fn blend(self, blend: f64) -> Self {
        Self { blend, ..self }
    }

    /// The weight of near words in the unlisted mass, as for [`SoftBuilder`](crate::SoftBuilder::near_words).
    pub fn near_words(self, near_words: NearWords) -> Self {
        Self { near_words, ..self }
    }

    /// Checks the options and makes the decoder.
    pub fn build(self) -> Result<TreeFscl> {
        check::range("the blend", self.blend, 0.0..=1.0)?;
        let setup = Setup::new(&self.code, self.list_size, Schedule::FicNodes)?;
        let shape = setup.shape();
        let rules = Rules { list_agreement: false, near: NearTerm::new(self.near_words, &setup)? };
        let decoder = implementation(setup, self.math, self.simd.resolve()?, self.blend, rules)?;
        Ok(TreeFscl(Box::new(WithMessageLlrs::new(decoder, &self.code, self.math, shape))))
    }
}

fn implementation(setup: Setup, math: Math, level: Simd, blend: f64, rules: Rules) -> Result<Box<dyn Decoder>> {
    let is_floating = matches!(math, Math::Exact | Math::Hwf | Math::MinSum);
    let vectorized = || {
        simd::decoder(&setup, math, level, blend, rules).or_else(|| long::decoder(&setup, math, level, blend, rules))
    };
    if let Some(decoder) = is_floating.then(vectorized).flatten() {
        return Ok(decoder);
    }
    Ok(match math {
        Math::Exact => Box::new(TreeDecoder::with_setup(setup, blend, Exact, rules)),
        Math::Hwf | Math::MinSum => Box::new(TreeDecoder::with_setup(setup, blend, PiecewiseLinear::new(math), rules)),
        _ => {
            let reason =
                "tree-fscl has no fixed-point arithmetic: choose exact, hwf or min-sum, or the decoder so-fscl";
            return Err(Error::Unsupported(reason.into()));
        }
    })
}
