//! `polarsoft simulate`.

mod files;
mod interrupt;
mod progress;
mod table;

use anyhow::{Result, ensure};
use clap::Args;
use polarsoft::Warning;
use polarsoft::prelude::*;
use polarsoft::sim::MAX_THREADS;
use polarsoft_plot::Metric;

use crate::options::numbers::{self, Sweep};
use crate::options::{ChannelOptions, CodeOptions, DecoderOptions};
use crate::output::{Output, warn};
use files::FileOptions;
pub use interrupt::Interrupted;
use interrupt::Signals;
pub use progress::Progress;
use table::Table;

#[derive(Args)]
#[command(
    after_help = "Lists such as --decoder so-fscl,scl, --list 2,8 or --math exact,hwf compare decoders on the same frames."
)]
pub struct Options {
    /// The points: 2, or 1,2, or FIRST:STEP:LAST such as 1:0.5:3
    #[arg(long, value_name = "DB", required_unless_present = "probability", value_parser = numbers::sweep, allow_hyphen_values = true)]
    ebn0: Vec<Sweep>,
    /// The points of --channel bsc or bec, such as 0.05:0.01:0.1
    #[arg(long, value_name = "P", value_parser = numbers::probabilities, allow_hyphen_values = true)]
    probability: Vec<Sweep>,
    /// End a point after this many frames; with --rare the default is 8e6 decodings
    #[arg(long, value_name = "COUNT", default_value = "1e6", default_value_if("rare", "true", "8e6"), value_parser = numbers::count, allow_negative_numbers = true)]
    max_frames: u64,
    /// End a point once every decoder has this many block errors; 0 runs every frame
    #[arg(long, value_name = "COUNT", default_value = "100", value_parser = numbers::count, allow_negative_numbers = true)]
    min_errors: u64,
    /// Estimate error rates too low to count, by splitting. A point goes on until it is as precise as --min-errors errors
    #[arg(long, conflicts_with_all = ["calibration", "erasure_threshold", "ml_bound"])]
    rare: bool,
    /// The failing frames in each of the 16 or more populations of --rare
    #[arg(long, value_name = "COUNT", default_value_t = 128, requires = "rare")]
    population: usize,
    /// Decides every message and noise sample
    #[arg(long, default_value_t, allow_negative_numbers = true)]
    seed: u64,
    /// Threads, which do not change the counts [default: every core]
    #[arg(long, value_name = "COUNT", value_parser = clap::value_parser!(u16).range(..=MAX_THREADS as i64))]
    threads: Option<u16>,
    /// Compare the predicted with the measured BLER, in bins of the error probability
    #[arg(long)]
    calibration: bool,
    /// Count the erasures and undetected errors if frames with a larger error probability are erased
    #[arg(long, value_name = "P", value_delimiter = ',', allow_negative_numbers = true)]
    erasure_threshold: Vec<f64>,

    #[command(flatten)]
    code: CodeOptions,
    #[command(flatten)]
    decoder: DecoderOptions,
    #[command(flatten)]
    channel: ChannelOptions,
    #[command(flatten)]
    files: FileOptions,
}

pub fn run(options: Options, output: Output) -> Result<()> {
    let given = options.channel.experiment(options.code.spec()?, &options.decoder)?;
    let (experiment, plan) = options.describe(&given)?;
    let threads = threads_that_fit(&experiment, plan.ebn0_db[0], options.threads)?;
    let (experiment, mut run) = options.files.open(experiment, plan, threads)?;
    warn(doubts(&given, &experiment, &run.results().plan().ebn0_db)?);
    let signals = Signals::catch()?;
    let mut table = Table::begin(&experiment, run.results().plan(), output, options.files.ml_bound)?;
    let progress = Progress::begin(run.results());
    let outcome = run.run(threads, experiment.boxed_links(), |results| {
        progress.show(results);
        if table.has_news(results) {
            progress.suspend(|| table.print_finished(results))?;
        }
        if results.is_finished() { Ok(()) } else { signals.check(options.files.out.as_deref()) }
    });
    drop(progress);
    if outcome.as_ref().is_err_and(|error| !error.is::<Interrupted>()) {
        return outcome;
    }
    let shown = table.end(&experiment, run.results());
    warn(experiment.list_warnings(run.results()));
    let plotted = options.files.plot(&experiment, run.results());
    // A closed pipe counts as success, so it must not hide anything else.
    outcome.and(plotted).and(shown)
}

/// As many of the `threads` asked for as have room for the decoders, with a warning if those are fewer.
pub fn threads_that_fit(experiment: &Experiment, point: f64, threads: Option<u16>) -> Result<usize> {
    let code = experiment.code_at(point)?;
    let (threads, warning) = DecoderSpec::threads_that_fit(&experiment.decoders, &code, threads.unwrap_or(0).into())?;
    warn(warning);
    Ok(threads)
}

impl Options {
    fn describe(&self, given: &Experiment) -> Result<(Experiment, Plan)> {
        let mut experiment = given.resolved();
        // A single pass is the same whatever the options of the loop.
        experiment.decoders.dedup();
        let mut plan = experiment.plan(self.channel.points(self.ebn0.concat(), self.probability.concat())?)?;
        plan = plan.seed(self.seed).max_frames(self.max_frames).min_errors(self.min_errors);
        plan = plan.calibration(self.calibration || self.files.metric == Metric::Calibration);
        plan = plan.erasure_thresholds(self.erasure_threshold.clone());
        plan = plan.rare(self.rare).population(self.population);
        let is_estimated = matches!(self.files.metric, Metric::Bler | Metric::Ber);
        ensure!(is_estimated || !self.rare, "--rare estimates only the bler and the ber");
        check_measures(&experiment, &plan, self.files.metric)?;
        if let Some(title) = &self.files.title {
            plan = plan.title(title);
        }
        if let labels @ [_, ..] = &self.files.label[..] {
            let decoders = experiment.decoders.len();
            ensure!(
                labels.len() == decoders,
                "--label needs one name for each decoder: {decoders}, not {}",
                labels.len()
            );
            plan = plan.labels(labels);
        }
        Ok((experiment, plan))
    }
}

/// What is probably not meant, each thing once. Only the decoders as they were `given` show what the user chose,
/// and a resumed run may have others.
fn doubts(given: &Experiment, experiment: &Experiment, points: &[f64]) -> Result<Vec<Warning>> {
    let mut distinct = Vec::new();
    let of_decoders =
        given.decoders.iter().chain(&experiment.decoders).flat_map(|decoder| decoder.warnings(&given.code));
    for warning in of_decoders.chain(experiment.saturation_warnings(points)?) {
        if !distinct.contains(&warning) {
            distinct.push(warning);
        }
    }
    Ok(distinct)
}

/// Refuses now what the run would turn out not to have measured. One frame shows what the decoders give.
fn check_measures(experiment: &Experiment, plan: &Plan, metric: Metric) -> Result<()> {
    let needs_probability = plan.calibration || !plan.erasure_thresholds.is_empty();
    if !needs_probability && metric != Metric::Erasures {
        return Ok(());
    }
    let trial = experiment.with_scales_assumed().run(&plan.clone().ebn0_db([plan.ebn0_db[0]]).max_frames(1))?;
    let counts = &trial.points()[0].counts;
    if needs_probability {
        ensure!(
            counts.iter().any(|counts| counts.predicted_bler().is_some()),
            "calibration and erasure thresholds need an error probability, which so-fscl and so-scl give for polar codes"
        );
    } else {
        ensure!(
            counts.iter().any(|counts| counts.crc().is_some()),
            "--metric erasures needs a CRC or --erasure-threshold"
        );
    }
    Ok(())
}
