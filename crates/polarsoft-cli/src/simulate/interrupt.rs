//! Ctrl-C, and the polite kill that a cluster sends when a job's time is up.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use anyhow::Result;
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

/// The signal that has come, or 0.
pub struct Signals(Arc<AtomicUsize>);

impl Signals {
    /// From now on a first signal is only noted. A second one ends the program at once.
    pub fn catch() -> Result<Self> {
        let (caught, is_second) = (Arc::new(AtomicUsize::new(0)), Arc::new(AtomicBool::new(false)));
        for signal in [SIGINT, SIGTERM] {
            flag::register_conditional_default(signal, is_second.clone())?;
            flag::register(signal, is_second.clone())?;
            flag::register_usize(signal, caught.clone(), signal as usize)?;
        }
        Ok(Self(caught))
    }

    /// Fails with [`Interrupted`] once a signal has come.
    pub fn check(&self, saved_in: Option<&Path>) -> Result<()> {
        match self.0.load(Ordering::Relaxed) {
            0 => Ok(()),
            signal => Err(Interrupted { signal: signal as u8, saved_in: saved_in.map(Into::into) }.into()),
        }
    }
}

#[derive(Debug)]
pub struct Interrupted {
    signal: u8,
    saved_in: Option<PathBuf>,
}

impl Interrupted {
    /// As a shell reports a program that the signal ended.
    pub fn exit_status(&self) -> u8 {
        128 + self.signal
    }
}

impl fmt::Display for Interrupted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.saved_in {
            Some(path) => write!(f, "interrupted; the same command resumes from {}", path.display()),
            None => write!(f, "interrupted; with --out FILE a run can be resumed"),
        }
    }
}

impl std::error::Error for Interrupted {}
