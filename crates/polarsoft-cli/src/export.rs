//! The tables and figures that a command writes beside its report.

use std::path::Path;

use anyhow::Result;
use polarsoft_io::AtomicFile;

use crate::options::files::is_standard_stream;
use crate::output::{print, warn};

/// Writes them to their files. The first that is named `-` goes to standard output, in place of the report.
pub struct Exports {
    is_output_taken: bool,
    has_printed: bool,
}

impl Exports {
    /// Standard output is taken if the user has asked for something else there, such as JSON.
    pub fn new(is_output_taken: bool) -> Self {
        Self { is_output_taken, has_printed: false }
    }

    pub fn write(&mut self, path: &Path, text: &str) -> Result<()> {
        if is_standard_stream(path) {
            if !self.is_output_taken && !self.has_printed {
                self.has_printed = true;
                return print(text.trim_end());
            }
            warn(["standard output holds something else, so a file named - is written; name another file"]);
        }
        Ok(AtomicFile::write(path, text)?)
    }

    pub fn replace_the_report(&self) -> bool {
        self.has_printed
    }
}
