//! The decoders that users name, and the choice of an implementation for them.

use std::fmt;

use polarsoft_code::PolarCode;
use polarsoft_core::arithmetic::{Exact, Fixed, PiecewiseLinear};
use polarsoft_core::{Decoder, Error, Math, Result, Simd, forward_decoder};

use crate::scalar::ListDecoder;
use crate::{Schedule, Setup, fast_sc, long, simd};

/// Successive cancellation, bit by bit. [`Fscl`] with L = 1 is its fast form.
pub struct Sc(Box<dyn Decoder>);

/// Successive cancellation list decoding, bit by bit. A CRC picks from the list.
pub struct Scl(Box<dyn Decoder>);

/// Fast SCL: list decoding one FIC node at a time, keeping the best L words of each. A CRC picks from the list.
pub struct Fscl(Box<dyn Decoder>);

impl Sc {
    /// The decoder with exact arithmetic, on the fastest instruction set.
    pub fn new(code: &PolarCode) -> Result<Self> {
        Self::builder(code).build()
    }

    /// Begins a decoder with other options.
    pub fn builder(code: &PolarCode) -> ListBuilder<Self> {
        ListBuilder::new(code, 1, Schedule::BitByBit, Self)
    }
}

impl Scl {
    /// The decoder with exact arithmetic, on the fastest instruction set.
    pub fn new(code: &PolarCode, list_size: usize) -> Result<Self> {
        Self::builder(code, list_size).build()
    }

    /// Begins a decoder with other options.
    pub fn builder(code: &PolarCode, list_size: usize) -> ListBuilder<Self> {
        ListBuilder::new(code, list_size, Schedule::BitByBit, Self)
    }
}

impl Fscl {
    /// The decoder with exact arithmetic, on the fastest instruction set.
    pub fn new(code: &PolarCode, list_size: usize) -> Result<Self> {
        Self::builder(code, list_size).build()
    }

    /// Begins a decoder with other options.
    pub fn builder(code: &PolarCode, list_size: usize) -> ListBuilder<Self> {
        ListBuilder::new(code, list_size, Schedule::FicNodes, Self)
    }
}

/// Implements `Decoder` and `Debug` for wrappers of a `Box<dyn Decoder>`.
#[doc(hidden)]
#[macro_export]
macro_rules! boxed_decoders {
    ($($name:ident),*) => {$(
        impl Decoder for $name {
            forward_decoder!(self => self.0);
        }

        impl fmt::Debug for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_struct(stringify!($name))
                    .field("n", &self.codeword_len())
                    .field("k", &self.message_len())
                    .field("simd", &self.simd())
                    .finish_non_exhaustive()
            }
        }
    )*};
}

boxed_decoders!(Sc, Scl, Fscl);

/// The options of [`Sc`], [`Scl`] or [`Fscl`].
#[derive(Debug)]
#[must_use]
pub struct ListBuilder<D> {
    code: PolarCode,
    list_size: usize,
    schedule: Schedule,
    math: Math,
    simd: Simd,
    wrap: fn(Box<dyn Decoder>) -> D,
}

impl<D> Clone for ListBuilder<D> {
    fn clone(&self) -> Self {
        Self { code: self.code.clone(), ..*self }
    }
}

impl<D> ListBuilder<D> {
    fn new(code: &PolarCode, list_size: usize, schedule: Schedule, wrap: fn(Box<dyn Decoder>) -> D) -> Self {
        Self { code: code.clone(), list_size, schedule, math: Math::Exact, simd: Simd::Auto, wrap }
    }

    /// The arithmetic; exact by default.
    pub fn math(self, math: Math) -> Self {
        Self { math, ..self }
    }

    /// The instruction set; by default the fastest. [`Decoder::simd`] tells which one runs.
    pub fn simd(self, simd: Simd) -> Self {
        Self { simd, ..self }
    }

    /// Checks the options and makes the decoder.
    pub fn build(self) -> Result<D> {
        let setup = Setup::new(&self.code, self.list_size, self.schedule)?;
        let decoder = match (self.math, self.simd.resolve()?) {
            (Math::Int8 { fraction_bits }, level) => fast_sc::int8::decoder(setup, self.schedule, fraction_bits, level),
            (math, level) => implementation(setup, math, level),
        };
        decoder.map(self.wrap)
    }
}

fn implementation(setup: Setup, math: Math, level: Simd) -> Result<Box<dyn Decoder>> {
    if let Some(decoder) = fast_sc::fixed::decoder(&setup, math, level) {
        return Ok(decoder);
    }
    if let Some(decoder) =
        simd::decoder(&setup, math, level, &|_| None).or_else(|| long::decoder(&setup, math, level, None))
    {
        return Ok(fast_sc::single::around(decoder, &setup, math));
    }
    Ok(match math {
        Math::Exact => Box::new(ListDecoder::with_setup(setup, Exact)),
        Math::Hwf | Math::MinSum => Box::new(ListDecoder::with_setup(setup, PiecewiseLinear::new(math))),
        Math::Fixed(format) => Box::new(ListDecoder::with_setup(setup, Fixed::new(format))),
        other => return Err(Error::Unsupported(format!("the list decoders have no {other} arithmetic"))),
    })
}
