//! The caller's pointers, checked as far as they can be.

use std::ffi::{CStr, c_char};
use std::fmt::Display;
use std::ops::Range;
use std::{ptr, slice};

use crate::status::{Failure, Result, Status};

pub(crate) fn present<T>(what: impl Display, pointer: Option<T>) -> Result<T> {
    pointer.ok_or_else(|| Status::BAD_POINTER.because(format_args!("{what} is NULL")))
}

/// The place for a new handle. It holds NULL unless the call succeeds, so the caller may always free what is there.
pub(crate) fn cleared<'a, T>(what: &str, place: Option<&'a mut *mut T>) -> Result<&'a mut *mut T> {
    let place = present(format_args!("the place for {what}"), place)?;
    *place = ptr::null_mut();
    Ok(place)
}

/// # Safety
/// `text` is null, or a string that ends in a zero.
pub(crate) unsafe fn string<'a>(what: &str, text: *const c_char) -> Result<&'a CStr> {
    // SAFETY: it is not null, and the caller promises the rest.
    present(what, (!text.is_null()).then(|| unsafe { CStr::from_ptr(text) }))
}

/// The addresses of an array, unless it cannot be one.
fn span<T>(what: impl Display, start: *const T, len: usize) -> Result<Range<usize>> {
    if len == 0 {
        return Ok(0..0);
    }
    present(format_args!("the array of {what}"), (!start.is_null()).then_some(()))?;
    if !start.is_aligned() {
        return Err(misaligned(what));
    }
    let size = len.checked_mul(size_of::<T>()).filter(|&size| isize::try_from(size).is_ok());
    match size.and_then(|size| start.addr().checked_add(size)) {
        Some(end) => Ok(start.addr()..end),
        None => Err(Status::BAD_LENGTH.because(format_args!("the array of {what} cannot be {len} long"))),
    }
}

pub(crate) fn misaligned(what: impl Display) -> Failure {
    Status::BAD_POINTER.because(format_args!("the array of {what} is not aligned for its type"))
}

pub(crate) fn span_of<T>(values: &[T]) -> Range<usize> {
    let Range { start, end } = values.as_ptr_range();
    start.addr()..end.addr()
}

/// # Safety
/// `start` is null, or leads to `len` values that nothing changes during `'a`.
pub(crate) unsafe fn array<'a, T>(what: &str, start: *const T, len: usize) -> Result<&'a [T]> {
    if span(what, start, len)?.is_empty() {
        return Ok(&[]);
    }
    // SAFETY: `span` has checked the pointer and the size, and the caller promises the rest.
    Ok(unsafe { slice::from_raw_parts(start, len) })
}

/// An array to be written. It is refused if it overlaps one of the `others` of the call.
///
/// # Safety
/// `start` is null, or leads to `len` values that nothing but `others` refers to during `'a`.
pub(crate) unsafe fn room<'a, T>(
    what: impl Display,
    start: *mut T,
    len: usize,
    others: &[Range<usize>],
) -> Result<&'a mut [T]> {
    let own = span(&what, start, len)?;
    if own.is_empty() {
        return Ok(&mut []);
    }
    if others.iter().any(|other| other.start.max(own.start) < other.end.min(own.end)) {
        return Err(Status::BAD_POINTER.because(format_args!("the array of {what} overlaps another of the call")));
    }
    // SAFETY: the pointer, the size and the overlaps are checked above, and the caller promises the rest.
    Ok(unsafe { slice::from_raw_parts_mut(start, len) })
}
