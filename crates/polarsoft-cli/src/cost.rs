//! `polarsoft cost`.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::Args;
use polarsoft::prelude::*;
use polarsoft_report::Costs;

use crate::export::Exports;
use crate::options::{CodeOptions, DecoderOptions};
use crate::output::{Output, note, print};

#[derive(Args)]
pub struct Options {
    /// Compare all of the paper's decoders: so-scl, so-fscl, fastsol, fscl and pyndiah. --decoder tree-fscl adds ours
    #[arg(long)]
    all: bool,
    /// How many operations run at once, 2 or more [default: unlimited]
    #[arg(long, value_name = "N_PAR", allow_negative_numbers = true)]
    parallelism: Option<usize>,
    /// The Eb/N0 of the frames that operations are counted on
    #[arg(long, value_name = "DB", default_value_t = 3.0, allow_negative_numbers = true)]
    ebn0: f64,
    /// How many frames [default: 256, or fewer if N times L is above 2048]
    #[arg(long, value_name = "COUNT", allow_negative_numbers = true)]
    frames: Option<usize>,
    /// Decides the frames
    #[arg(long, default_value_t)]
    seed: u64,
    /// Count one softplus for all the words of a low-rate node, as polarsoft computes, not one each as the paper does
    #[arg(long)]
    shared_softplus: bool,
    /// Count exact SO-FSCL's unlisted mass as a sum of positive terms, as polarsoft computes, not by subtraction as
    /// the paper does
    #[arg(long)]
    positive_terms: bool,
    /// Also write the figures as CSV; - prints that in place of the table
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    csv: Option<PathBuf>,
    /// Also draw them as bar charts: FILE.svg, or FILE.tex for pgfplots
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    code: CodeOptions,
    #[command(flatten)]
    decoder: DecoderOptions,
}

pub fn run(options: Options, output: Output) -> Result<()> {
    let spec = options.code.spec()?;
    let code = spec.build_for(options.ebn0)?;
    let is_plain = code.as_polar().is_some();
    let code = code.underlying_polar().with_context(|| format!("{} has no cost model", spec.kind))?;

    // One table for each list size and arithmetic.
    let (mut algorithms, mut settings) = (if options.all { Algorithm::ALL.to_vec() } else { Vec::new() }, Vec::new());
    for decoder in options.decoder.specs(spec.kind)? {
        ensure!(!decoder.auto_list, "the cost models are for a list of one size, and not for --list auto");
        push_new(&mut algorithms, decoder.name_for(spec.kind).parse()?);
        push_new(&mut settings, (decoder.list_size, decoder.math));
    }
    let to_files = options.csv.is_some() || options.plot.is_some();
    ensure!(settings.len() == 1 || !to_files, "--csv and --plot take one list size and one arithmetic");
    let tables =
        settings.into_iter().map(|(list_size, math)| Costs::new(&options.model(code, list_size)?, &algorithms, math));
    let tables = tables.collect::<polarsoft::Result<Vec<_>>>()?;

    let mut exports = Exports::new(output.json);
    if let Some(path) = &options.csv {
        exports.write(path, &tables[0].to_csv())?;
    }
    if let Some(path) = &options.plot {
        exports.write(path, &crate::plot::text_for(path, tables[0].figure()))?;
    }
    if !is_plain {
        let (n, k) = (code.codeword_len(), code.message_len());
        note(format_args!("note: these are the costs of one word of the ({n},{k}) polar code that it is built on"));
    }
    if exports.replace_the_report() {
        return Ok(());
    }
    let show = |costs: &Costs| if output.json { costs.to_json_lines() } else { format!("{}; {costs}\n", spec.label()) };
    print(tables.iter().map(show).collect::<String>().trim_end())
}

impl Options {
    fn model(&self, code: &PolarCode, list_size: usize) -> polarsoft::Result<CostModel> {
        let builder = CostModel::builder(code, list_size).parallelism(self.parallelism);
        let builder = builder.ebn0_db(self.ebn0).seed(self.seed);
        let builder = builder.shared_softplus(self.shared_softplus).positive_terms(self.positive_terms);
        match self.frames {
            Some(frames) => builder.frames(frames).build(),
            None => builder.build(),
        }
    }
}

fn push_new<T: PartialEq>(items: &mut Vec<T>, item: T) {
    if !items.contains(&item) {
        items.push(item);
    }
}
