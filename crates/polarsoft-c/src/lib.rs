//! The C interface. cbindgen makes `polarsoft.h` of the public items here, with their documentation.
//!
//! The functions in `code`, `decoder` and `search` turn pointers into references, by the rules at the top of the header
//! (`cbindgen.toml`), and all below them is safe Rust. A handle arrives as an `Option<&T>`, which is a nullable pointer.

#![allow(unsafe_code)]

mod code;
mod decoder;
mod description;
mod field;
mod outputs;
mod pieces;
mod pointers;
mod search;
mod status;
#[cfg(test)]
mod tests;

use std::ffi::c_char;

/// The version of the library that is running, such as "0.3.0".
#[unsafe(no_mangle)]
pub extern "C" fn polarsoft_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
