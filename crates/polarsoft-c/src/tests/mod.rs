//! The interface as C calls it, against the facade. The tests in C, with the error paths, are in `tests/`.

mod agreement;
mod memory;
mod search;
mod support;
mod warnings;

use crate::status::{Status, guarded};

#[test]
fn a_panic_becomes_a_status_with_a_message() {
    assert_eq!(guarded(|| panic!("the {} broke", "sky".to_owned())), Status::INTERNAL_ERROR);
    assert_eq!(support::last_error(), "a fault in polarsoft: the sky broke");
}

#[test]
fn a_long_message_is_cut_between_characters_and_stays_on_its_thread() {
    guarded(|| Err(Status::BAD_VALUE.because("é".repeat(2000))));
    assert_eq!(support::last_error(), "é".repeat(511));
    assert_eq!(std::thread::spawn(support::last_error).join().unwrap(), "");
}
