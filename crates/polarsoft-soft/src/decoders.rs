//! The decoders that users name, and the choice of an implementation for them.

use std::fmt;

use polarsoft_code::PolarCode;
use polarsoft_core::arithmetic::{Exact, Fixed, PiecewiseLinear};
use polarsoft_core::{Decoder, Error, Math, Result, Simd, SoftDecoder, forward_decoder};
use polarsoft_list::{Schedule, Setup, boxed_decoders};

use crate::constants::Rules;
use crate::message::WithMessageLlrs;
use crate::near::{NearTerm, NearWords};
use crate::scalar::SoftListDecoder;
use crate::simd;

/// Soft-output fast SCL (Shen et al., arXiv:2604.17482).
///
/// With a CRC, listed words that fail it carry no mass. If all fail, the error probability is 1 and
/// the LLRs are those of the code without its CRC, so that an iterative receiver can go on.
pub struct SoFscl(Box<dyn Decoder>);

/// Soft-output SCL (Yuan, Duffy and Médard, arXiv:2412.03623), bit by bit. It treats a CRC as [`SoFscl`] does.
pub struct SoScl(Box<dyn Decoder>);

impl SoFscl {
    /// The decoder with exact arithmetic, on the fastest instruction set.
    pub fn new(code: &PolarCode, list_size: usize) -> Result<Self> {
        Self::builder(code, list_size).build()
    }

    /// Begins a decoder with other options.
    pub fn builder(code: &PolarCode, list_size: usize) -> SoftBuilder<Self> {
        SoftBuilder::new(code, list_size, Schedule::FicNodes, Self)
    }
}

impl SoScl {
    /// The decoder with exact arithmetic, on the fastest instruction set.
    pub fn new(code: &PolarCode, list_size: usize) -> Result<Self> {
        Self::builder(code, list_size).build()
    }

    /// Begins a decoder with other options.
    pub fn builder(code: &PolarCode, list_size: usize) -> SoftBuilder<Self> {
        SoftBuilder::new(code, list_size, Schedule::BitByBit, Self)
    }
}

boxed_decoders!(SoFscl, SoScl);

impl SoftDecoder for SoFscl {}

impl SoftDecoder for SoScl {}

/// The options of [`SoFscl`] or [`SoScl`].
#[derive(Debug)]
#[must_use]
pub struct SoftBuilder<D> {
    code: PolarCode,
    list_size: usize,
    schedule: Schedule,
    math: Math,
    simd: Simd,
    list_agreement: bool,
    near_words: NearWords,
    wrap: fn(Box<dyn Decoder>) -> D,
}

impl<D> Clone for SoftBuilder<D> {
    fn clone(&self) -> Self {
        Self { code: self.code.clone(), ..*self }
    }
}

impl<D> SoftBuilder<D> {
    fn new(code: &PolarCode, list_size: usize, schedule: Schedule, wrap: fn(Box<dyn Decoder>) -> D) -> Self {
        Self {
            code: code.clone(),
            list_size,
            schedule,
            math: Math::Exact,
            simd: Simd::Auto,
            list_agreement: true,
            near_words: NearWords::default(),
            wrap,
        }
    }

    /// The arithmetic; exact by default.
    pub fn math(self, math: Math) -> Self {
        Self { math, ..self }
    }

    /// The instruction set, as for [`ListBuilder::simd`](polarsoft_list::ListBuilder::simd).
    pub fn simd(self, simd: Simd) -> Self {
        Self { simd, ..self }
    }

    /// Whether the unlisted mass leans towards a bit that the whole list agrees on (eq. 27), as it does
    /// by default, or always follows the channel, as in the original SO-SCL.
    pub fn list_agreement(self, list_agreement: bool) -> Self {
        Self { list_agreement, ..self }
    }

    /// The weight of near words in the unlisted mass. By default there is none, as in the paper.
    pub fn near_words(self, near_words: NearWords) -> Self {
        Self { near_words, ..self }
    }

    /// Checks the options and makes the decoder.
    pub fn build(self) -> Result<D> {
        let setup = Setup::new(&self.code, self.list_size, self.schedule)?;
        let shape = setup.shape();
        let rules = Rules { list_agreement: self.list_agreement, near: NearTerm::new(self.near_words, &setup)? };
        let decoder = implementation(setup, self.math, self.simd.resolve()?, rules)?;
        Ok((self.wrap)(Box::new(WithMessageLlrs::new(decoder, &self.code, self.math, shape))))
    }
}

fn implementation(setup: Setup, math: Math, level: Simd, rules: Rules) -> Result<Box<dyn Decoder>> {
    if let Some(decoder) =
        simd::decoder(&setup, math, level, rules).or_else(|| crate::long::decoder(&setup, math, level, rules))
    {
        return Ok(decoder);
    }
    Ok(match math {
        Math::Exact => Box::new(SoftListDecoder::with_setup(setup, Exact, rules)),
        Math::Hwf | Math::MinSum => Box::new(SoftListDecoder::with_setup(setup, PiecewiseLinear::new(math), rules)),
        Math::Fixed(format) => Box::new(SoftListDecoder::with_setup(setup, Fixed::new(format), rules)),
        other => return Err(Error::Unsupported(format!("the soft list decoders have no {other} arithmetic"))),
    })
}
