//! The functions on a code.

use std::ffi::{CStr, CString, c_char};

use polarsoft::{CodeSpec, Encoder};

use crate::description::{Given, lines, refused, to_json};
use crate::pointers::{array, cleared, present, room, span_of, string};
use crate::status::{Result, Status, guarded};

/// A code and its encoder. It never changes, so any number of threads may use it at once.
pub struct Code {
    pub(crate) spec: CodeSpec,
    pub(crate) built: polarsoft::Code,
    description: CString,
    warnings: CString,
}

impl Code {
    fn new(json: &CStr) -> Result<Self> {
        let given = Given::<CodeSpec>::parse(json)?;
        let spec = given.spec.resolved();
        let built = spec.build().map_err(refused)?;
        let warnings = lines(given.warnings(&spec).chain(spec.warnings()));
        Ok(Self { description: to_json(&spec)?, spec, built, warnings })
    }
}

/// Makes a code from its description in JSON, such as {"codeword_len": 1024, "message_len": 512, "crc": "11"}.
/// After an error, *code is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarsoft_code_new(description: *const c_char, code: Option<&mut *mut Code>) -> Status {
    guarded(|| {
        let code = cleared("the code", code)?;
        // SAFETY: the header asks for a string.
        let description = unsafe { string("the description", description) }?;
        *code = Box::into_raw(Box::new(Code::new(description)?));
        Ok(())
    })
}

/// Frees a code, or does nothing with NULL. Its decoders go on working.
#[unsafe(no_mangle)]
pub extern "C" fn polarsoft_code_free(code: Option<Box<Code>>) {
    drop(code);
}

/// N, the transmitted bits of one frame, or 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn polarsoft_codeword_len(code: Option<&Code>) -> usize {
    code.map_or(0, |code| code.built.codeword_len())
}

/// K, the payload bits of one frame without any CRC, or 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn polarsoft_message_len(code: Option<&Code>) -> usize {
    code.map_or(0, |code| code.built.message_len())
}

/// The code's description with its defaults spelled out, or "" for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn polarsoft_code_description(code: Option<&Code>) -> *const c_char {
    code.map_or(c"", |code| &code.description).as_ptr()
}

/// What is probably a mistake in the code's description: a line for each warning, or "".
#[unsafe(no_mangle)]
pub extern "C" fn polarsoft_code_warnings(code: Option<&Code>) -> *const c_char {
    code.map_or(c"", |code| &code.warnings).as_ptr()
}

/// Encodes any number of messages. `messages_len` is K times that number, and `codewords_len` N times it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarsoft_encode(
    code: Option<&Code>,
    messages: *const u8,
    messages_len: usize,
    codewords: *mut u8,
    codewords_len: usize,
) -> Status {
    guarded(|| {
        let code = present("the code", code)?;
        // SAFETY: the header asks for arrays of the lengths given.
        let messages = unsafe { array("message bits", messages, messages_len) }?;
        // SAFETY: likewise, and the call has no other array.
        let codewords = unsafe { room("codeword bits", codewords, codewords_len, &[span_of(messages)]) }?;
        Ok(code.built.encode_into(messages, codewords)?)
    })
}
