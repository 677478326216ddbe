//! How an error or a panic becomes a status and a message.

use std::cell::Cell;
use std::ffi::c_char;
use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};

use polarsoft::Error;

/// How a call went. Anything but POLARSOFT_OK is an error, which polarsoft_last_error() explains.
/// Later releases may add more.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[repr(i32)]
#[allow(non_camel_case_types, clippy::upper_case_acronyms, reason = "these are the names in C")]
pub enum Status {
    /// All went well.
    OK = 0,
    /// A pointer is NULL or misaligned, or two arrays overlap.
    BAD_POINTER = 1,
    /// An array does not have the length that it must have.
    BAD_LENGTH = 2,
    /// A description is no JSON object, has an unknown key, or describes what cannot be built.
    BAD_DESCRIPTION = 3,
    /// An LLR is NaN, a bit is neither 0 nor 1, or another argument is out of its range.
    BAD_VALUE = 4,
    /// The decoder does not give an output that was asked for.
    NO_SUCH_OUTPUT = 5,
    /// A fault in polarsoft itself. A decoder that it happened in can only be freed.
    INTERNAL_ERROR = 6,
}

#[derive(Debug)]
pub(crate) struct Failure(Status, String);

pub(crate) type Result<T> = std::result::Result<T, Failure>;

impl Status {
    #[cold]
    pub(crate) fn because(self, cause: impl Display) -> Failure {
        Failure(self, cause.to_string())
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Length { .. } | Error::PartialFrame { .. } => Status::BAD_LENGTH.because(error),
            _ => Status::BAD_VALUE.because(error),
        }
    }
}

const MESSAGE_ROOM: usize = 1024;

thread_local! {
    // No String: a destructor to be run when the thread ends would keep the library from being unloaded.
    static LAST_ERROR: Cell<[u8; MESSAGE_ROOM]> = const { Cell::new([0; MESSAGE_ROOM]) };
}

/// The message of the last error on this thread, in UTF-8, or "" if there was none. The next error overwrites it.
#[unsafe(no_mangle)]
pub extern "C" fn polarsoft_last_error() -> *const c_char {
    LAST_ERROR.with(|message| message.as_ptr().cast_const().cast())
}

/// Runs the body of a function that gives a status.
pub(crate) fn guarded(body: impl FnOnce() -> Result<()>) -> Status {
    // All that a panic can leave half done is a decoder, whose lock is then poisoned.
    match catch_unwind(AssertUnwindSafe(body)) {
        Ok(Ok(())) => Status::OK,
        Ok(Err(failure)) => report(failure),
        Err(panic) => {
            let cause = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
            report(Status::INTERNAL_ERROR.because(format_args!("a fault in polarsoft: {}", cause.unwrap_or("unknown"))))
        }
    }
}

#[cold]
fn report(Failure(status, text): Failure) -> Status {
    let mut message = [0; MESSAGE_ROOM];
    let len = (0..MESSAGE_ROOM).rfind(|&len| text.is_char_boundary(len)).unwrap_or(0);
    message[..len].copy_from_slice(&text.as_bytes()[..len]);
    LAST_ERROR.set(message);
    status
}
