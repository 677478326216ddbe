//! `cargo xtask dist`: all that a C, C++ or MATLAB user needs, in a folder that may be moved.

mod libraries;
mod mex;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};
use clap::Args;

use libraries::Libraries;
use mex::Compiler;

/// Files for build systems, by their places under `lib`. They find the rest from where they stand.
const TEMPLATES: [(&str, &str); 4] = [
    ("pkgconfig/polarsoft.pc", include_str!("polarsoft.pc")),
    ("pkgconfig/polarsoft-static.pc", include_str!("polarsoft-static.pc")),
    ("cmake/polarsoft/polarsoft-config.cmake", include_str!("polarsoft-config.cmake")),
    ("cmake/polarsoft/polarsoft-config-version.cmake", include_str!("polarsoft-config-version.cmake")),
];

#[derive(Args)]
pub struct Options {
    /// Also build the package for Octave, in target/dist/octave
    #[arg(long)]
    octave: bool,
    /// Also build the package for the MATLAB installed in this folder, its matlabroot, in target/dist/matlab
    #[arg(long, value_name = "FOLDER")]
    matlab: Option<PathBuf>,
    /// Use the dev profile, whose kernels `cargo test --workspace` has already compiled
    #[arg(long)]
    dev: bool,
}

pub fn run(options: Options) -> Result<()> {
    let root = crate::workspace_root();
    let (source, dist) = (root.join("crates/polarsoft-c"), root.join("target/dist"));
    let (include, lib) = (dist.join("include"), dist.join("lib"));

    let libraries = Libraries::build(options.dev)?;
    libraries.install(emptied(&lib)?)?;
    for (place, template) in TEMPLATES {
        let file = lib.join(place);
        fs::create_dir_all(file.parent().unwrap_or(&lib))?;
        fs::write(file, libraries.fill_in(template))?;
    }

    let config = cbindgen::Config::from_file(source.join("cbindgen.toml")).map_err(|error| anyhow!(error))?;
    let header = cbindgen::Builder::new().with_config(config).with_src(source.join("src/lib.rs")).generate()?;
    header.write_to_file(emptied(&include)?.join("polarsoft.h"));
    for licence in ["LICENSE-APACHE", "LICENSE-MIT"] {
        fs::copy(root.join(licence), dist.join(licence))?;
    }

    let compilers = options.octave.then_some(Compiler::Octave).into_iter().chain(options.matlab.map(Compiler::Matlab));
    for compiler in compilers {
        compiler.build(&source.join("matlab"), &include, &libraries, emptied(&dist.join(compiler.name()))?)?;
    }
    println!("wrote {}", dist.display());
    Ok(())
}

/// A library is never written over in place, which would crash the programs that have it loaded.
fn emptied(folder: &Path) -> Result<&Path> {
    let removed = if folder.exists() { fs::remove_dir_all(folder) } else { Ok(()) };
    removed.and_then(|()| fs::create_dir_all(folder)).with_context(|| format!("emptying {}", folder.display()))?;
    Ok(folder)
}
