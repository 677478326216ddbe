//! The static and the shared library: building them, and what a program must know to link them.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use anyhow::{Context, Result};
use serde::Deserialize;

use crate::succeed;

/// As cargo has left them.
pub struct Libraries {
    pub archive: PathBuf,
    /// The linker's options for what the archive needs.
    pub system: Vec<String>,
    shared: PathBuf,
    /// The name under which programs load the shared library.
    soname: String,
    /// What a program for Windows links in place of the shared library.
    import_library: Option<PathBuf>,
}

const ARCHIVE: &str = if cfg!(windows) { "polarsoft-static.lib" } else { "libpolarsoft.a" };

/// What matters here of one line of cargo's output.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Message {
    package_id: String,
    filenames: Vec<PathBuf>,
    env: Vec<(String, String)>,
}

impl Libraries {
    pub fn build(dev: bool) -> Result<Self> {
        // The packages chosen decide the features of shared dependencies, and other features would compile the kernels
        // anew. An example of the workspace has the features of its tests, and xtask those of `cargo xtask` itself.
        let choice: &[&str] = match dev {
            true => &["--workspace", "--example=c_overhead"],
            false => &["--release", "--lib", "--package=polarsoft-c", "--package=xtask"],
        };
        let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
        cargo.args(["build", "--message-format=json-render-diagnostics"]).args(choice);
        let output = succeed(cargo.current_dir(crate::workspace_root()).stdout(Stdio::piped()))?;

        let messages = serde_json::Deserializer::from_slice(&output.stdout).into_iter();
        let mut messages: Vec<Message> = messages.collect::<Result<_, _>>()?;
        messages.retain(|message| message.package_id.contains("/polarsoft-c#"));
        let file = |ending: &str| {
            let mut files = messages.iter().flat_map(|message| &message.filenames);
            files.find(|file| file.to_string_lossy().ends_with(&format!("polarsoft_c.{ending}"))).cloned()
        };
        let soname = messages.iter().flat_map(|message| &message.env).find(|(name, _)| name == "SONAME");
        Ok(Self {
            soname: soname.context("dist knows only the libraries of Unix systems and of MSVC")?.1.clone(),
            archive: file(if cfg!(windows) { "lib" } else { "a" }).context("cargo built no static library")?,
            shared: file(env::consts::DLL_EXTENSION).context("cargo built no shared library")?,
            import_library: file("dll.lib"),
            system: system_libraries()?,
        })
    }

    pub fn install(&self, folder: &Path) -> Result<()> {
        fs::copy(&self.archive, folder.join(ARCHIVE))?;
        fs::copy(&self.shared, folder.join(&self.soname))?;
        if let Some(import_library) = &self.import_library {
            fs::copy(import_library, folder.join("polarsoft.lib"))?;
        }
        #[cfg(unix)]
        std::os::unix::fs::symlink(
            &self.soname,
            folder.join("libpolarsoft").with_extension(env::consts::DLL_EXTENSION),
        )?;
        Ok(())
    }

    pub fn fill_in(&self, template: &str) -> String {
        let template = template.replace("@VERSION@", env!("CARGO_PKG_VERSION")).replace("@SONAME@", &self.soname);
        template.replace("@ARCHIVE@", ARCHIVE).replace("@SYSTEM_LIBRARIES@", &self.system.join(" "))
    }
}

/// Those of Rust's standard library, as polarsoft has no other native code.
fn system_libraries() -> Result<Vec<String>> {
    let folder = tempfile::tempdir()?;
    let list = folder.path().join("list");
    let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()));
    rustc.args(["-", "--crate-type=staticlib", "--print"]).arg(format!("native-static-libs={}", list.display()));
    succeed(rustc.arg("--out-dir").arg(folder.path()).stdin(Stdio::null()).stderr(Stdio::null()))?;
    // A C compiler adds these itself, and libgcc_s has no static form.
    let is_needed = |option: &&str| !matches!(*option, "-lc" | "-lgcc_s" | "/defaultlib:msvcrt");
    Ok(fs::read_to_string(list)?.split_whitespace().filter(is_needed).map(String::from).collect())
}
