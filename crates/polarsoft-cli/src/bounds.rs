//! `polarsoft bounds`.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use polarsoft::sim::Bounds;
use polarsoft_plot::Chart;

use crate::export::Exports;
use crate::options::numbers::{self, Sweep};
use crate::output::{Output, print, print_json};
use crate::plot::{figure_path, text_for};

#[derive(Args)]
pub struct Options {
    /// The code length N
    #[arg(short = 'n', long, value_name = "N", allow_negative_numbers = true)]
    codeword_len: usize,
    /// The payload bits K
    #[arg(short = 'k', long, value_name = "K", allow_negative_numbers = true)]
    message_len: usize,
    /// The points: 2, or 1,2, or FIRST:STEP:LAST such as 1:0.5:3
    #[arg(long, value_name = "DB", required = true, value_parser = numbers::sweep, allow_hyphen_values = true)]
    ebn0: Vec<Sweep>,
    /// Plot them: FILE.svg, or FILE.tex for pgfplots; `plot --bounds` draws them over results
    #[arg(long, value_name = "FILE", value_parser = figure_path, help_heading = "Output")]
    plot: Option<PathBuf>,
}

pub fn run(options: Options, output: Output) -> Result<()> {
    let (n, k, points) = (options.codeword_len, options.message_len, options.ebn0.concat());
    let rows = points.iter().map(|&ebn0_db| Bounds::new(n, k, ebn0_db)).collect::<Result<Vec<_>, _>>()?;
    let mut exports = Exports::new(output.json);
    if let Some(path) = options.plot {
        exports.write(&path, &text_for(&path, Chart::of_bounds(n, k, points)?))?;
    }
    if exports.replace_the_report() {
        return Ok(());
    }
    if output.json {
        return rows.iter().try_for_each(print_json);
    }
    print(format_args!("Block error rates of the best ({n},{k}) code, BPSK, AWGN\n"))?;
    print(" Eb/N0     normal        RCU  meta-converse")?;
    for Bounds { ebn0_db, normal, rcu, meta_converse, .. } in rows {
        let [normal, rcu, meta_converse] = [normal, rcu, meta_converse].map(numbers::rate);
        print(format_args!("{:>6} {normal:>10} {rcu:>10} {meta_converse:>14}", numbers::point(ebn0_db)))?;
    }
    Ok(())
}
