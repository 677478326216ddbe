use crate::{Batch, Error, Outputs, Result, check};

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

    /// Whether there is room for the messages.
    #[doc(hidden)]
    pub fn has_messages(&self) -> bool {
        self.messages.is_some()
    }

    /// `wanted`, and what these arrays are for.
    #[doc(hidden)]
    pub fn beside(&self, wanted: Outputs) -> Outputs {
        wanted
            .codeword(wanted.has_codeword() || self.codewords.is_some())
            .app(wanted.has_app() || self.app.is_some())
            .extrinsic(wanted.has_extrinsic() || self.extrinsic.is_some())
            .message_llr(wanted.has_message_llr() || self.message_llrs.is_some())
    }

    /// The same arrays, lent for a shorter time.
    pub(crate) fn reborrow(&mut self) -> Arrays<'_> {
        Arrays {
            messages: self.messages.as_deref_mut(),
            codewords: self.codewords.as_deref_mut(),
            app: self.app.as_deref_mut(),
            extrinsic: self.extrinsic.as_deref_mut(),
            message_llrs: self.message_llrs.as_deref_mut(),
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
