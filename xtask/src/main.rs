//! `cargo xtask COMMAND`: the tasks that regenerate the figures in `docs/`, build the C libraries and check the workspace.
//!
//! Each command is a module with an `Options` struct and a `run(Options)` function.

mod bench;
mod detectors;
mod dist;
#[cfg(test)]
mod layers;
mod options;
mod rank;
mod report;
mod reproduce;

use std::path::Path;
use std::process;

use anyhow::{Context, Result, ensure};
use clap::Parser;

/// Regenerates polarsoft's figures, builds its C libraries and checks its workspace.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Command {
    /// Computes the paper's Tables II to VI, or the same figures for your own code.
    Report(report::Options),
    /// Ranks every soft decoder by its distance from MAP.
    Rank(rank::Options),
    /// Simulates the paper's Table VII and Figs. 5 to 11, and judges its claims.
    Reproduce(reproduce::Options),
    /// Times the decoders beside AFF3CT, and their kernels beside the machine's limit.
    Bench(bench::Options),
    /// Compares --list auto with its longest list, and draws errors against time.
    ListOnDemand(bench::on_demand::Options),
    /// Times the MIMO detectors beside the decoder.
    Detectors,
    /// Rewrites the tables of options in docs/cli.md.
    Options,
    /// Builds the C header and libraries, and on request the MATLAB or Octave package, in target/dist.
    Dist(dist::Options),
}

fn main() -> Result<()> {
    match Command::parse() {
        Command::Report(options) => report::run(options),
        Command::Rank(options) => rank::run(options),
        Command::Reproduce(options) => reproduce::run(options),
        Command::Bench(options) => bench::run(options),
        Command::ListOnDemand(options) => bench::on_demand::run(options),
        Command::Detectors => detectors::run(),
        Command::Options => options::run(),
        Command::Dist(options) => dist::run(options),
    }
}

fn workspace_root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask lies inside the workspace")
}

fn processor() -> String {
    let info = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let field =
        |key| info.lines().find_map(|line| Some(line.strip_prefix(key)?.trim_start().strip_prefix(':')?.trim()));
    let name = field("model name").unwrap_or(std::env::consts::ARCH);
    // A virtual machine often gives only the brand.
    match (field("cpu family"), field("model")) {
        (Some(family), Some(model)) => format!("{name} (family {family}, model {model})"),
        _ => name.into(),
    }
}

/// Runs another program to its end, and gives what it wrote to any stream that was piped.
fn succeed(command: &mut process::Command) -> Result<process::Output> {
    let program = command.get_program().display().to_string();
    let output = command.spawn().and_then(process::Child::wait_with_output);
    let output = output.with_context(|| format!("running {program}"))?;
    ensure!(output.status.success(), "{program} failed: {}", output.status);
    Ok(output)
}
