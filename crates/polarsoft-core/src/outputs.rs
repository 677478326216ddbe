//! Which outputs a caller wants, and where they go.

use crate::{Batch, Error, Result, check};

/// The outputs that a [`Batch`] asks for, beside the message and the rest of the verdict.
///
/// By default that is all but the message LLRs. A decoder may skip what is not asked for, which is then empty.
///
/// ```
/// use polarsoft_core::{Batch, Outputs};
///
/// let for_an_outer_code = Batch::wanting(Outputs::NONE.message_llr(true));
/// assert!(!for_an_outer_code.wanted().has_app());
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[must_use]
pub struct Outputs {
    codeword: bool,
    app: bool,
    extrinsic: bool,
    message_llr: bool,
    list: bool,
    false_alarm_probability: bool,
}

impl Default for Outputs {
    fn default() -> Self {
        Self::ALL.message_llr(false)
    }
}

macro_rules! switches {
    ($($field:ident, $getter:ident: $what:literal;)*) => {$(
        #[doc = concat!("Asks for ", $what, ", or not.")]
        pub const fn $field(self, $field: bool) -> Self {
            Self { $field, ..self }
        }

        #[doc = concat!("Whether it asks for ", $what, ".")]
        pub const fn $getter(self) -> bool {
            self.$field
        }
    )*};
}

impl Outputs {
    /// Only what is always given.
    pub const NONE: Self = Self::each(false);
    /// All that the decoder can give.
    pub const ALL: Self = Self::each(true);

    const fn each(on: bool) -> Self {
        Self { codeword: on, app: on, extrinsic: on, message_llr: on, list: on, false_alarm_probability: on }
    }

    switches! {
        codeword, has_codeword: "the decided codeword";
        app, has_app: "the APP LLRs of the codeword";
        extrinsic, has_extrinsic: "the extrinsic LLRs";
        message_llr, has_message_llr: "the APP LLRs of the payload";
        list, has_list: "the list";
        false_alarm_probability, has_false_alarm_probability: "the false alarm probability of a 5G code";
    }
}

/// The caller's own arrays, for [`Decoder::decode_to`](crate::Decoder::decode_to) to fill one frame after another.
#[derive(Debug, Default)]
#[must_use]
pub struct Arrays<'a> {
    pub(crate) messages: Option<&'a mut [u8]>,
    pub(crate) codewords: Option<&'a mut [u8]>,
    pub(crate) app: Option<&'a mut [f32]>,
    pub(crate) extrinsic: Option<&'a mut [f32]>,
    pub(crate) message_llrs: Option<&'a mut [f32]>,
}

impl<'a> Arrays<'a> {
    /// No arrays yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Room for K bits per frame.
    pub fn messages(self, messages: &'a mut [u8]) -> Self {
        Self { messages: Some(messages), ..self }
    }

    /// Room for N bits per frame.
    pub fn codewords(self, codewords: &'a mut [u8]) -> Self {
        Self { codewords: Some(codewords), ..self }
    }

    /// Room for N APP LLRs per frame.
    pub fn app(self, app: &'a mut [f32]) -> Self {
        Self { app: Some(app), ..self }
    }

    /// Room for N extrinsic LLRs per frame.
    pub fn extrinsic(self, extrinsic: &'a mut [f32]) -> Self {
        Self { extrinsic: Some(extrinsic), ..self }
    }

    /// Room for K APP LLRs per frame.
    pub fn message_llrs(self, message_llrs: &'a mut [f32]) -> Self {
        Self { message_llrs: Some(message_llrs), ..self }
    }

    /// Splits off the room of the first `frames` frames of an (N, K) code, or all that there is.
    pub fn split_off_frames(&mut self, frames: usize, codeword_len: usize, message_len: usize) -> Self {
        fn front<'a, T>(array: &mut Option<&'a mut [T]>, len: usize) -> Option<&'a mut [T]> {
            array.as_mut().and_then(|array| array.split_off_mut(..len.min(array.len())))
        }
        Self {
            messages: front(&mut self.messages, frames * message_len),
            codewords: front(&mut self.codewords, frames * codeword_len),
            app: front(&mut self.app, frames * codeword_len),
            extrinsic: front(&mut self.extrinsic, frames * codeword_len),
            message_llrs: front(&mut self.message_llrs, frames * message_len),
        }
    }

    /// Refuses an array that does not hold exactly `frames` frames of an (N, K) code.
    #[doc(hidden)]
    pub fn check(&self, frames: usize, n: usize, k: usize) -> Result<()> {
        fn holds<T>(what: &'static str, array: &Option<&mut [T]>, len: usize) -> Result<()> {
            array.as_ref().map_or(Ok(()), |array| check::length(what, array.len(), len))
        }
        holds(MESSAGES, &self.messages, frames * k)?;
        holds(CODEWORDS, &self.codewords, frames * n)?;
        holds(APP, &self.app, frames * n)?;
        holds(EXTRINSIC, &self.extrinsic, frames * n)?;
        holds(MESSAGE_LLRS, &self.message_llrs, frames * k)
    }

    /// `wanted`, and what these arrays are for.
    #[doc(hidden)]
    pub fn beside(&self, wanted: Outputs) -> Outputs {
        Outputs {
            codeword: wanted.codeword || self.codewords.is_some(),
            app: wanted.app || self.app.is_some(),
            extrinsic: wanted.extrinsic || self.extrinsic.is_some(),
            message_llr: wanted.message_llr || self.message_llrs.is_some(),
            ..wanted
        }
    }

    /// For a decoder that can only fill a batch.
    #[doc(hidden)]
    pub fn copy_from(self, batch: &Batch) -> Result<()> {
        fn copy<T: Copy>(what: &'static str, array: Option<&mut [T]>, values: &[T]) -> Result<()> {
            match array {
                Some(array) if array.len() != values.len() => return Err(not_given(what)),
                Some(array) => array.copy_from_slice(values),
                None => {}
            }
            Ok(())
        }
        copy(MESSAGES, self.messages, batch.messages())?;
        copy(CODEWORDS, self.codewords, batch.codewords())?;
        copy(APP, self.app, batch.app())?;
        copy(EXTRINSIC, self.extrinsic, batch.extrinsic())?;
        copy(MESSAGE_LLRS, self.message_llrs, batch.message_llrs())
    }
}

pub(crate) const MESSAGES: &str = "message bits";
pub(crate) const CODEWORDS: &str = "codeword bits";
pub(crate) const APP: &str = "APP LLRs";
pub(crate) const EXTRINSIC: &str = "extrinsic LLRs";
pub(crate) const MESSAGE_LLRS: &str = "message LLRs";

pub(crate) fn not_given(what: &str) -> Error {
    Error::Unsupported(format!("this decoder gives no {what}"))
}
