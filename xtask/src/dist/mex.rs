//! The `+polarsoft` package: its M-files, and the MEX function with the static library inside.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use super::libraries::Libraries;
use crate::succeed;

pub enum Compiler {
    Octave,
    /// With its matlabroot. The `mex` on the PATH is as likely to be TeX's.
    Matlab(PathBuf),
}

impl Compiler {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Octave => "octave",
            Self::Matlab(_) => "matlab",
        }
    }

    pub fn build(&self, source: &Path, include: &Path, libraries: &Libraries, folder: &Path) -> Result<()> {
        copy_folder(&source.join("+polarsoft"), &folder.join("+polarsoft"))?;
        let (mut command, options, cure) = match self {
            Self::Octave => (Command::new("mkoctfile"), ["--mex"], "on Debian, mkoctfile is in octave-dev"),
            Self::Matlab(root) => {
                let mex = std::path::absolute(root.join("bin/mex"))?;
                (Command::new(mex), ["-silent"], "MATLAB's `mex -setup C` chooses a C compiler")
            }
        };
        // mkoctfile hands its arguments to a shell, so none has a user's path.
        let work = tempfile::tempdir()?;
        copy_folder(&source.join("mex"), work.path())?;
        copy_folder(include, work.path())?;
        fs::copy(&libraries.archive, work.path().join("libpolarsoft.a"))?;
        // Both name the function after its first source.
        command.args(options).args(["polarsoft_mex.c", "kept.c", "fail.c", "libpolarsoft.a"]).args(&libraries.system);
        succeed(command.current_dir(work.path()))
            .with_context(|| format!("the MEX function was not built ({cure})"))?;

        let mut names = work.path().read_dir()?.flatten().map(|entry| entry.file_name());
        let built = names
            .find(|name| name.to_string_lossy().starts_with("polarsoft_mex.mex"))
            .context("no MEX file came out")?;
        fs::copy(work.path().join(&built), folder.join("+polarsoft/+internal").join(built))?;
        Ok(())
    }
}

fn copy_folder(from: &Path, to: &Path) -> Result<()> {
    fs::create_dir_all(to)?;
    for entry in from.read_dir()? {
        let entry = entry?;
        if entry.path().is_dir() {
            copy_folder(&entry.path(), &to.join(entry.file_name()))?;
        } else {
            fs::copy(entry.path(), to.join(entry.file_name()))?;
        }
    }
    Ok(())
}
