//! `polarsoft search-scale`.

use anyhow::{Context, Result, ensure};
use clap::Args;
use polarsoft::prelude::*;
use polarsoft::sim::{Counts, MAX_DECODERS, MAX_THREADS, Scheduler};
use serde_json::json;

use crate::options::numbers::{self, Sweep};
use crate::options::{ChannelOptions, CodeOptions, DecoderOptions};
use crate::output::{Output, note, print, print_json};
use crate::simulate::{Progress, threads_that_fit};

/// A short run, with this share of the errors or frames, first weeds out the hopeless factors. They cost the
/// most, since their frames never stop early.
const SCREENING_SHARE: u64 = 10;

#[derive(Args)]
#[command(after_help = "All factors see the same frames. The winner is then measured on new frames, beside the \
                        default or --scale, since the count that chose it flatters it.")]
pub struct Options {
    /// The point to optimise for
    #[arg(long, value_name = "DB", allow_negative_numbers = true, required_unless_present = "probability")]
    ebn0: Option<f64>,
    /// The same for --channel bsc or bec
    #[arg(long, value_name = "P", conflicts_with = "ebn0")]
    probability: Option<f64>,
    /// The factors to try: a list, or FIRST:STEP:LAST
    #[arg(long, value_name = "FACTORS", default_value = "0.2:0.05:1", value_parser = numbers::sweep)]
    factors: Sweep,
    /// Give this many passes of the decoder (half-iterations of product and gldpc) their own factor, chosen in turn
    #[arg(long, value_name = "COUNT", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..=2000))]
    passes: u16,
    /// End a comparison after this many frames
    #[arg(long, value_name = "COUNT", default_value = "1e6", value_parser = numbers::count)]
    max_frames: u64,
    /// End a comparison once every factor has this many block errors; 0 runs every frame
    #[arg(long, value_name = "COUNT", default_value = "300", value_parser = numbers::count)]
    min_errors: u64,
    /// Decides every message and noise sample
    #[arg(long, default_value_t)]
    seed: u64,
    /// Threads, which do not change the counts [default: every core]
    #[arg(long, value_name = "COUNT", value_parser = clap::value_parser!(u16).range(..=MAX_THREADS as i64))]
    threads: Option<u16>,

    #[command(flatten)]
    code: CodeOptions,
    #[command(flatten)]
    decoder: DecoderOptions,
    #[command(flatten)]
    channel: ChannelOptions,
}

/// The factors of a loop's first passes, and their counts.
type Trial = (Vec<f64>, Counts);

pub fn run(options: Options, output: Output) -> Result<()> {
    let experiment = options.channel.experiment(options.code.spec()?, &options.decoder)?.resolved();
    let decoders = &experiment.decoders;
    let points = options.channel.points(Vec::from_iter(options.ebn0), Vec::from_iter(options.probability))?;
    let point = *points.first().context("give --ebn0, or --probability for the bsc and the bec")?;
    ensure!(decoders.len() == 1, "this command takes one decoder, and the options name {}", decoders.len());
    ensure!(options.factors.len() <= MAX_DECODERS, "--factors names more than {MAX_DECODERS} factors");
    let experiment = experiment.with_scales_found(options.seed, options.threads.unwrap_or(0).into())?;
    let reference = experiment.decoders[0]
        .scale
        .clone()
        .context("there is no loop to scale: give --code product or gldpc, or a soft decoder with --channel mimo")?;
    let search = Search { options: &options, experiment, point };

    let mut best = Vec::new();
    for pass in 0..options.passes {
        let candidates = options.factors.iter().map(|&factor| [&best[..], &[factor]].concat()).collect();
        let trials = search.screen_and_compare(candidates)?;
        if pass == 0 && !output.json {
            let plan = search.experiment.plan([point])?;
            print(format_args!("{} at {}", plan.title, plan.parameter.describe(point)))?;
            print("stage          frames  block errors       BLER  iterations  scale")?;
        }
        trials.iter().try_for_each(|trial| show("search", trial, output))?;
        let merit = |(_, counts): &Trial| (counts.block_errors(), counts.mean_iterations().map(f64::to_bits));
        let most_frames = trials.iter().map(|trial| trial.1.frames()).max();
        let finalists = trials.into_iter().filter(|trial| Some(trial.1.frames()) == most_frames);
        let (winner, counts) = finalists.min_by_key(merit).context("--factors names no factor")?;
        if counts.block_errors() < 20 {
            note("warning: so few errors hardly tell the factors apart; choose a noisier point, or run more frames");
        }
        best = winner;
    }
    let confirmed = search.compare(vec![reference, best], options.seed.wrapping_add(1), 1)?;
    ["reference", "best"].into_iter().zip(&confirmed).try_for_each(|(stage, trial)| show(stage, trial, output))
}

struct Search<'a> {
    options: &'a Options,
    experiment: Experiment,
    point: f64,
}

impl Search<'_> {
    /// A candidate that is screened out keeps the counts of the short run.
    fn screen_and_compare(&self, candidates: Vec<Vec<f64>>) -> Result<Vec<Trial>> {
        let mut trials = self.compare(candidates, self.options.seed, SCREENING_SHARE)?;
        let fewest = trials.iter().map(|trial| trial.1.block_errors()).min().unwrap_or(0) as f64;
        let has_a_chance = |trial: &&mut Trial| {
            let errors = trial.1.block_errors() as f64;
            errors - fewest <= 3.0 * (errors + fewest).sqrt()
        };
        let finalists: Vec<_> = trials.iter_mut().filter(has_a_chance).collect();
        let deeper = self.compare(finalists.iter().map(|trial| trial.0.clone()).collect(), self.options.seed, 1)?;
        finalists.into_iter().zip(deeper).for_each(|(trial, deeper)| *trial = deeper);
        Ok(trials)
    }

    /// Simulates all candidates on the same frames, to one `share` of the depth asked for.
    fn compare(&self, candidates: Vec<Vec<f64>>, seed: u64, share: u64) -> Result<Vec<Trial>> {
        let Options { min_errors, max_frames, threads, .. } = *self.options;
        let decoders = candidates.iter().map(|scale| self.experiment.decoders[0].clone().scale(scale.clone()));
        let experiment = self.experiment.clone().decoders(decoders);
        let plan = experiment.plan([self.point])?.seed(seed);
        let plan = plan.min_errors(min_errors.div_ceil(share)).max_frames(max_frames.div_ceil(share));
        let threads = threads_that_fit(&experiment, self.point, threads)?;
        let mut scheduler = Scheduler::new(Results::new(plan)?);
        let progress = Progress::begin(scheduler.results());
        scheduler.run(threads, experiment.boxed_links(), |results| {
            progress.show(results);
            anyhow::Ok(())
        })?;
        Ok(candidates.into_iter().zip(scheduler.results().points()[0].counts.clone()).collect())
    }
}

fn show(stage: &str, (scale, counts): &Trial, output: Output) -> Result<()> {
    let (frames, block_errors, bler) = (counts.frames(), counts.block_errors(), counts.bler());
    let iterations = counts.mean_iterations().unwrap_or(1.0);
    if output.json {
        return print_json(&json!({
            "stage": stage,
            "scale": scale,
            "frames": frames,
            "block_errors": block_errors,
            "bler": bler.value,
            "bler_low": bler.low,
            "bler_high": bler.high,
            "mean_iterations": iterations,
        }));
    }
    let scale = scale.iter().map(f64::to_string).collect::<Vec<_>>().join(",");
    print(format_args!("{stage:9}{frames:12}{block_errors:14}{:11.2e}{iterations:12.2}  {scale}", bler.value))
}
