//! `cargo xtask bench`: our speed beside AFF3CT's and beside an earlier release's from the same run, and each kernel's
//! distance from the machine's limit.

mod against_peer;
mod build_time;
mod kernels;
pub mod on_demand;
mod peer;
mod program;
mod race;
mod relative;
mod targets;

use std::path::PathBuf;

use anyhow::Result;
use polarsoft::prelude::*;
use polarsoft_io::AtomicFile;

use against_peer::Comparison;
use peer::Peer;
use program::Program;
use targets::Targets;

#[derive(clap::Args)]
pub struct Options {
    /// How often each comparison is repeated
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u16).range(1..))]
    rounds: u16,
    /// The instruction set: auto, avx512, avx2, neon, portable
    #[arg(long, default_value_t, value_name = "LEVEL")]
    simd: Simd,
    /// Leave AFF3CT out. Otherwise it is fetched from PyPI into target/peer
    #[arg(long)]
    no_peer: bool,
    /// The command line of release 0.2.0, which most speed targets are set against
    #[arg(long, value_name = "PATH")]
    against: Option<PathBuf>,
    /// Also time the README's first command in clean copies of HEAD and of this Git revision, which takes minutes
    #[arg(long, value_name = "REVISION")]
    build_against: Option<String>,
    /// Time only the speed targets
    #[arg(long, conflicts_with = "docs")]
    targets_only: bool,
    /// Also rewrite docs/performance.md with its chart and tables
    #[arg(long, conflicts_with = "no_peer")]
    docs: bool,
}

pub fn run(Options { rounds, simd, no_peer, against, build_against, targets_only, docs }: Options) -> Result<()> {
    let simd = simd.resolve()?;
    let levels: &[Simd] = if simd == Simd::Avx512 { &[Simd::Avx512, Simd::Avx2] } else { &[simd] };
    let peer = match (!no_peer).then(Peer::prepare).transpose() {
        Err(error) if !docs => {
            eprintln!("going on without AFF3CT: {error:#}");
            None
        }
        peer => peer?,
    };
    let earlier = against.map(Program::at).transpose()?;
    let targets = Targets::measure(simd, earlier.as_ref(), peer.as_ref(), rounds)?;
    let build = build_against.as_deref().map(build_time::paragraph).transpose()?.unwrap_or_default();
    if targets_only {
        println!("{}\n\n{build}{}", targets.summary().to_markdown(), targets.details().to_markdown());
        return Ok(());
    }
    let comparison = Comparison::measure(levels, peer.as_ref(), rounds)?;
    let page = format!(
        include_str!("page.md"),
        processor = crate::processor(),
        sets = instruction_sets(simd),
        rounds = rounds,
        summary = comparison.summary().to_markdown(),
        targets = targets.summary().to_markdown(),
        build = build,
        decoders = relative::decoders(levels, rounds)?,
        options = relative::options(levels, rounds)?,
        detectors = crate::detectors::table()?,
    );
    let tables = format!(
        include_str!("tables.md"),
        cases = comparison.details(),
        targets = targets.details().to_markdown(),
        kernels = kernels::table(simd)?
    );
    print!("{page}\n{tables}");
    if docs {
        let folder = crate::workspace_root().join("docs");
        AtomicFile::write(folder.join("performance.md"), page)?;
        AtomicFile::write(folder.join("performance-tables.md"), tables)?;
        AtomicFile::write(folder.join("performance.svg"), comparison.figure().to_svg())?;
    }
    Ok(())
}

/// The vectorised instruction sets of this processor, from `fastest` down.
fn levels_from(fastest: Simd) -> Vec<Simd> {
    Simd::available().skip_while(|&level| level != fastest).filter(|&level| level != Simd::Scalar).collect()
}

/// A sentence on what was timed and what was not.
fn instruction_sets(fastest: Simd) -> String {
    let sets = [(Simd::Avx512, "AVX-512"), (Simd::Avx2, "AVX2"), (Simd::Neon, "NEON")];
    let untimed = sets.iter().filter(|(level, _)| !levels_from(fastest).contains(level)).map(|(_, name)| *name);
    format!(
        "It has figures only for the instruction sets that were timed, and none for {}.",
        Vec::from_iter(untimed).join(" or ")
    )
}
