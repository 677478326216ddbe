//! Where the results of `simulate` go.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use clap::Args;
use polarsoft::linear::SpectrumSearch;
use polarsoft::prelude::*;
use polarsoft_io::AtomicFile;
use polarsoft_plot::{Metric, Overlays};
use polarsoft_results::SavedRun;

use crate::invocation;
use crate::options::tell_picks;
use crate::output::{note, warn};
use crate::plot::figure_path;

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct FileOptions {
    /// The result file, saved as the run goes; the same command resumes from it. FILE.csv gets CSV, with the result file beside it
    #[arg(short, long, value_name = "FILE", value_parser = file_path)]
    pub out: Option<PathBuf>,
    /// Also save the results as CSV
    #[arg(long, value_name = "FILE", value_parser = file_path)]
    csv: Option<PathBuf>,
    /// Start afresh, and replace what those files hold
    #[arg(long)]
    overwrite: bool,
    /// Plot the results: FILE.svg, or FILE.tex for pgfplots
    #[arg(long, value_name = "FILE", value_parser = plot_path)]
    plot: Option<PathBuf>,
    /// What to plot: bler, ber, code-ber, erasures, calibration
    #[arg(long, default_value_t, requires = "plot")]
    pub metric: Metric,
    /// Plot the normal approximation, the RCU bound and the meta-converse for BPSK on AWGN too
    #[arg(long, requires = "plot")]
    bounds: bool,
    /// Plot the union bound for BPSK on AWGN too, from the lowest weights of the code's spectrum
    #[arg(long, requires = "plot")]
    union_bound: bool,
    /// Show the lower bound on the errors of maximum-likelihood decoding in the table and the plot
    #[arg(long)]
    pub ml_bound: bool,
    /// A name for the run [default: the code and the channel]
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub title: Option<String>,
    /// A name for a decoder; give one for each
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub label: Vec<String>,
}

fn file_path(text: &str) -> Result<PathBuf> {
    ensure!(!["", "-"].contains(&text), "name a file; --json prints the results on standard output");
    Ok(text.into())
}

/// A plot cannot go to standard output, where the results are.
fn plot_path(text: &str) -> Result<PathBuf> {
    file_path(text).and(figure_path(text))
}

impl FileOptions {
    /// Finds out now, not after the run, whether the files can be written. The experiment that comes back has
    /// the settings of the run that it resumes, and any factors that were still to be found.
    pub fn open(
        &self,
        mut experiment: Experiment,
        mut plan: Plan,
        threads: usize,
    ) -> Result<(Experiment, SavedRun<Experiment>)> {
        if let Some(plot) = &self.plot {
            self.overlays().check(self.metric, plan.parameter)?;
            if self.union_bound {
                crate::plot::check_union_bound(self.metric, &experiment, plan.parameter)?;
                // A code whose spectrum is out of reach is refused now, not after the run.
                experiment.code.build()?.spectrum(&SpectrumSearch::new().weights(1).effort(0.01))?;
            }
            let is_plot = |path: &Path| std::path::absolute(path).ok() == std::path::absolute(plot).ok();
            ensure!(!self.out.iter().chain(&self.csv).any(|path| is_plot(path)), "the plot needs a file of its own");
            AtomicFile::create(plot)?;
        }
        let command = std::iter::once("polarsoft".to_owned()).chain(invocation::arguments());
        let mut builder = SavedRun::builder().command(command).overwrite(self.overwrite);
        if let Some(out) = &self.out {
            builder = builder.out(out);
        }
        if let Some(csv) = &self.csv {
            builder = builder.csv(csv);
        }
        let described = experiment.decoders.clone();
        if let Some((saved, out)) = builder.saved_experiment::<Experiment>().zip(self.out.as_ref()) {
            if let Some(part) = saved.lacking(&invocation::registry()) {
                let cure = "it can be plotted, but only a program that has it can resume it";
                bail!("{} was made with {part}, which this program lacks; {cure}", out.display());
            }
            experiment = experiment.resuming(&saved);
            if self.label.is_empty() {
                plan.labels = experiment.labels();
            }
        }
        let experiment = experiment.with_scales_found(plan.seed, threads)?;
        let run = builder.open(experiment.clone(), plan)?;
        if let (Some(out), frames @ 1..) = (&self.out, run.resumed_frames()) {
            note(format_args!("resuming {}, which holds {frames} frames", out.display()));
        }
        for (decoder, label) in experiment.decoders.iter().zip(&run.results().plan().labels) {
            if let Some(factors) = decoder.scale.as_ref().filter(|_| decoder.auto_scale) {
                note(format_args!(
                    "{label}: found --scale {}",
                    Vec::from_iter(factors.iter().map(f64::to_string)).join(",")
                ));
            }
        }
        tell_picks(&experiment.decoders, experiment.code.kind);
        let pairs = experiment.decoders.iter().zip(&described);
        if pairs.filter(|(decoder, _)| decoder.first_list_size.is_some()).any(|(a, b)| a.near_words != b.near_words) {
            warn(["as when this run began, --adaptive goes by the paper's error probability, which can leave an \
                 error floor; --overwrite starts afresh with the term for near words"]);
        }
        if !experiment.design_for_channel {
            warn(["as when this run began, its codes are designed for BPSK on AWGN; \
                 --overwrite starts afresh with codes designed for this channel"]);
        }
        Ok((experiment, run))
    }

    fn overlays(&self) -> Overlays {
        Overlays::default().bounds(self.bounds).ml_bound(self.ml_bound)
    }

    pub fn plot(&self, experiment: &Experiment, results: &Results) -> Result<()> {
        let Some(path) = &self.plot else { return Ok(()) };
        let mut chart = self.overlays().chart([results], self.metric)?;
        if self.union_bound {
            chart = crate::plot::with_union_bounds(chart, self.metric, &[(experiment, results)])?;
        }
        crate::plot::write(path, chart)
    }
}
