//! The LLRs of a call, as floats or as bytes.

use std::ops::Range;

use numpy::PyReadonlyArray1;
use polarsoft::{Arrays, Batch, Decoder};
use pyo3::prelude::*;

use crate::error::Result;

#[derive(FromPyObject)]
pub enum Input<'py> {
    Floats(PyReadonlyArray1<'py, f32>),
    Bytes(PyReadonlyArray1<'py, i8>),
}

impl Input<'_> {
    pub fn as_slice(&self) -> Result<Llrs<'_>> {
        Ok(match self {
            Self::Floats(llrs) => Llrs::Floats(llrs.as_slice()?),
            Self::Bytes(llrs) => Llrs::Bytes(llrs.as_slice()?),
        })
    }
}

/// The same, for use without the GIL.
#[derive(Clone, Copy)]
pub enum Llrs<'a> {
    Floats(&'a [f32]),
    Bytes(&'a [i8]),
}

impl Llrs<'_> {
    pub fn len(self) -> usize {
        match self {
            Self::Floats(llrs) => llrs.len(),
            Self::Bytes(llrs) => llrs.len(),
        }
    }

    /// Has `decoder` decode a `piece` of them.
    pub fn decode(
        self,
        piece: Range<usize>,
        decoder: &mut dyn Decoder,
        arrays: Arrays<'_>,
        rest: &mut Batch,
    ) -> polarsoft::Result<()> {
        match self {
            Self::Floats(llrs) => decoder.decode_to(&llrs[piece], arrays, rest),
            Self::Bytes(llrs) => decoder.decode_i8_to(&llrs[piece], arrays, Some(rest)),
        }
    }
}
