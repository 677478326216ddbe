//! The `polarsoft` command.

use std::ffi::OsString;
use std::io::{self, Write};

use pyo3::prelude::*;

/// Runs a command line, whose first word is the program's name, and gives its exit status.
#[pyfunction]
pub fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| {
        let status = polarsoft_cli::exit_status_of(&polarsoft::Registry::new(), arguments);
        // Rust flushes this when its own `main` returns, and there is none here.
        io::stdout().flush().ok();
        status
    })
}
