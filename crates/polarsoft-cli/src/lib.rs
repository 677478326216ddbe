#![doc = include_str!("../README.md")]

// Each subcommand is a module with an `Options` struct and a `run` function.
mod bench;
mod bounds;
mod construct;
mod cost;
mod decode;
mod encode;
mod export;
mod invocation;
mod options;
mod output;
mod plot;
mod search_pdcch;
mod search_scale;
mod simulate;
mod spectrum;
mod trace;

use std::ffi::OsString;
use std::io::{self, ErrorKind};
use std::process::ExitCode;

use anyhow::{Result, ensure};
use clap::{CommandFactory, Parser, Subcommand};
use polarsoft::Registry;

use crate::output::{Output, note};

const SUCCESS: u8 = 0;
const FAILURE: u8 = 1;
const BAD_USAGE: u8 = 2;

/// Soft-output decoding of polar codes.
///
/// An LLR is ln P(0)/P(1), indices start at 0, and there is no bit reversal unless asked for.
#[derive(Parser)]
#[command(name = "polarsoft", version, args_override_self = true)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Print one JSON object per line, and nothing else
    #[arg(long, global = true, help_heading = "Output")]
    json: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Show a code's frozen set and its FIC nodes
    Construct(construct::Options),
    /// Turn messages, such as lines of 1011, into codewords
    Encode(encode::EncodeOptions),
    /// Turn LLRs into decisions and soft output
    Decode(decode::Options),
    /// Turn words of N bits into their syndromes, which decode --syndrome takes
    Syndrome(encode::Options),
    /// Find the DCIs among the candidates of a 5G PDCCH
    SearchPdcch(search_pdcch::Options),

    /// Measure error rates
    Simulate(Box<simulate::Options>),
    /// Find the best factor on the extrinsic LLRs in a loop
    SearchScale(Box<search_scale::Options>),
    /// Show the block error rates that the best code of a size can reach
    Bounds(bounds::Options),
    /// Find a code's minimum distance, and count its words of the lowest weights
    Spectrum(spectrum::Options),
    /// Plot saved results as one SVG
    Plot(plot::Options),
    /// Print each node's fixed-point inputs and outputs, for an RTL test bench
    Trace(trace::Options),
    /// Time a decoder
    Bench(bench::Options),
    /// Count a decoder's time steps and operations
    Cost(cost::Options),
}

fn parse_and_run(arguments: &[OsString]) -> Result<()> {
    refuse_flags_declared_twice()?;
    let Cli { command, json } = Cli::try_parse_from(arguments)?;
    let output = Output { json };
    match command {
        Command::Construct(options) => construct::run(options, output),
        Command::Encode(options) => encode::run(options, output),
        Command::Decode(options) => decode::run(options, output),
        Command::Syndrome(options) => encode::syndromes(options, output),
        Command::SearchPdcch(options) => search_pdcch::run(options, output),

        Command::Simulate(options) => simulate::run(*options, output),
        Command::SearchScale(options) => search_scale::run(*options, output),
        Command::Bounds(options) => bounds::run(options, output),
        Command::Spectrum(options) => spectrum::run(options, output),
        Command::Plot(options) => plot::run(options, output),
        Command::Trace(options) => trace::run(options, output),
        Command::Bench(options) => bench::run(options, output),
        Command::Cost(options) => cost::run(options, output),
    }
}

/// A registered decoder may have named an option like one of a command.
fn refuse_flags_declared_twice() -> Result<()> {
    for command in Cli::command().get_subcommands() {
        let mut flags = vec!["help", "json"];
        for flag in command.get_arguments().filter_map(|argument| argument.get_long()) {
            ensure!(!flags.contains(&flag), "a decoder cannot have an option --{flag}, as {command} has one");
            flags.push(flag);
        }
    }
    Ok(())
}

/// Runs one command line, whose first word is the program's name. `--decoder` also takes the decoders of `registry`.
///
/// It prints results, warnings and errors as the `polarsoft` command does, and returns that command's exit status.
pub fn run(registry: &Registry, arguments: impl IntoIterator<Item: Into<OsString>>) -> ExitCode {
    exit_status_of(registry, arguments).into()
}

/// [`run`] for Python, which needs the status as a number.
#[doc(hidden)]
pub fn exit_status_of(registry: &Registry, arguments: impl IntoIterator<Item: Into<OsString>>) -> u8 {
    let arguments = Vec::from_iter(arguments.into_iter().map(Into::into));
    invocation::begin(registry, &arguments);
    match parse_and_run(&arguments) {
        Ok(()) => SUCCESS,
        Err(error) if error.chain().any(is_closed_pipe) => SUCCESS,
        Err(error) if error.is::<clap::Error>() => error.downcast_ref().map_or(FAILURE, usage_error),
        Err(error) => match error.downcast_ref::<simulate::Interrupted>() {
            Some(interrupted) => {
                note(interrupted);
                interrupted.exit_status()
            }
            None => {
                note(format_args!("error: {error:#}"));
                FAILURE
            }
        },
    }
}

/// Shows help as it is, and an error as one line, without the usage that follows it.
fn usage_error(error: &clap::Error) -> u8 {
    let text = error.to_string();
    if !text.starts_with("error:") {
        error.print().ok();
        return if error.use_stderr() { BAD_USAGE } else { SUCCESS };
    }
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    let lines = lines.take_while(|line| !line.starts_with("Usage:") && !line.starts_with("For more information"));
    note(lines.collect::<Vec<_>>().join(" ").replace(" tip:", ";"));
    BAD_USAGE
}

fn is_closed_pipe(error: &(dyn std::error::Error + 'static)) -> bool {
    let of_file = match error.downcast_ref() {
        Some(polarsoft_results::Error::Write(error)) => Some(error),
        _ => error.downcast_ref::<polarsoft_io::Error>(),
    };
    let io_error = of_file.and_then(polarsoft_io::Error::io_error).or(error.downcast_ref::<io::Error>());
    io_error.is_some_and(|error| error.kind() == ErrorKind::BrokenPipe)
}
