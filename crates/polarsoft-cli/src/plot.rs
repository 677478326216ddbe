//! `polarsoft plot`.

use std::collections::BTreeSet;
use std::io::{self, BufRead, BufReader, IsTerminal};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use clap::Args;
use polarsoft::linear::SpectrumSearch;
use polarsoft::sim::Parameter;
use polarsoft::{Experiment, Results};
use polarsoft_io::{AtomicFile, RateTable};
use polarsoft_plot::{Axis, Chart, Curve, Figure, Metric, Overlays, Sample};
use polarsoft_results::{ResultFile, Row};
use serde::Deserialize;
use serde_json::Value;

use crate::options::files::{STANDARD_INPUT, is_standard_stream};
use crate::output::{Output, print, print_json, warn};

#[derive(Args)]
pub struct Options {
    /// Files that `simulate --out` wrote, or tables of error rates such as its CSV or a curve from a paper
    #[arg(value_name = "FILE", default_value = "-")]
    files: Vec<PathBuf>,
    /// Where the plot goes: FILE.svg, or FILE.tex for pgfplots [default: SVG on standard output]
    #[arg(short, long, alias = "plot", value_name = "FILE", value_parser = figure_path)]
    out: Option<PathBuf>,
    /// What to plot: bler, ber, code-ber, erasures, calibration
    #[arg(long, default_value_t)]
    metric: Metric,
    /// Draw the normal approximation, the RCU bound and the meta-converse for BPSK on AWGN
    #[arg(long)]
    bounds: bool,
    /// Draw the union bound of each code's lowest weights, for BPSK on AWGN
    #[arg(long)]
    union_bound: bool,
    /// Draw each decoder's lower bound on the errors of maximum-likelihood decoding
    #[arg(long)]
    ml_bound: bool,
    /// The title [default: the one that the runs share]
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    title: Option<String>,
    /// A name in the legend; give one for each decoder or curve of each file
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    label: Vec<String>,
}

enum Input {
    /// The experiment is parsed only if it is needed, so that any run can be plotted.
    Run(Box<ResultFile<Value>>),
    Table(RateTable),
}

pub fn run(options: Options, output: Output) -> Result<()> {
    let inputs = options.files.iter().map(|path| read(path, options.metric)).collect::<Result<Vec<_>>>()?;
    let experiments = inputs.iter().filter(|_| options.union_bound).filter_map(|input| match input {
        Input::Run(file) => Some(Experiment::deserialize(&file.experiment)),
        Input::Table(_) => None,
    });
    let experiments = experiments.collect::<Result<Vec<_>, _>>().context("a result file does not describe its code")?;
    let (runs, tables) = relabelled(inputs, &options.label)?;
    let overlays = Overlays::default().bounds(options.bounds).ml_bound(options.ml_bound);
    let mut chart = overlays.chart_with(&runs, tables.iter().flat_map(curves), options.metric)?;
    if options.union_bound {
        ensure!(!runs.is_empty(), "the union bound needs a result file, which tells the code");
        chart = with_union_bounds(chart, options.metric, &Vec::from_iter(experiments.iter().zip(&runs)))?;
    }
    if let Some(axis) = axis_of_tables(&runs, &tables)? {
        chart = chart.x_axis(axis);
    }
    if let Some(title) = options.title {
        chart = chart.title(title);
    }
    match options.out.filter(|path| !is_standard_stream(path)) {
        Some(path) => write(&path, chart)?,
        None if output.json => {}
        None => print(chart.to_svg().trim_end())?,
    }
    if output.json { runs.iter().flat_map(Row::all).try_for_each(|row| print_json(&row)) } else { Ok(()) }
}

/// Refuses a plot that the union bound does not fit, which can be known before a run.
pub fn check_union_bound(metric: Metric, experiment: &Experiment, parameter: Parameter) -> Result<()> {
    Overlays::default().bounds(true).check(metric, parameter)?;
    ensure!(
        !experiment.code.follows_channel(),
        "the union bound is that of one code, and this run designs one for each point; give it --design-ebn0"
    );
    Ok(())
}

/// Adds the union bound of each code. The chart's curves must begin with those of the runs' decoders.
pub fn with_union_bounds(mut chart: Chart, metric: Metric, runs: &[(&Experiment, &Results)]) -> Result<Chart> {
    let (curves, mut first_curve) = (chart.to_data().curves, 0);
    let has_one_code = runs.iter().all(|(experiment, _)| experiment.code == runs[0].0.code);
    for (at, (experiment, results)) in runs.iter().enumerate() {
        check_union_bound(metric, experiment, results.plan().parameter)?;
        if runs[..at].iter().all(|(earlier, _)| earlier.code != experiment.code) {
            let spectrum = experiment.code.build()?.spectrum(&SpectrumSearch::new())?;
            let name = if has_one_code { "" } else { &curves[first_curve].label };
            chart = chart.union_bound(name, &spectrum, first_curve);
        }
        first_curve += results.plan().labels.len();
    }
    Ok(chart)
}

/// Refuses another extension, which may be a wish for another format or, by a slip, a result file.
pub fn figure_path(text: &str) -> Result<PathBuf> {
    let path = PathBuf::from(text);
    let is_svg = path.extension().is_none_or(|extension| extension.eq_ignore_ascii_case("svg"));
    ensure!(is_svg || is_latex(&path), "plots are written as .svg, or as .tex for pgfplots");
    Ok(path)
}

pub fn write(path: &Path, figure: impl Into<Figure>) -> Result<()> {
    Ok(AtomicFile::write(path, text_for(path, figure))?)
}

/// A figure in the format that the extension stands for.
pub fn text_for(path: &Path, figure: impl Into<Figure>) -> String {
    let figure = figure.into();
    if is_latex(path) { figure.to_pgfplots() } else { figure.to_svg() }
}

fn is_latex(path: &Path) -> bool {
    path.extension().is_some_and(|extension| ["tex", "tikz"].iter().any(|latex| extension.eq_ignore_ascii_case(latex)))
}

/// A result file is told from a table by its opening brace.
fn read(path: &Path, metric: Metric) -> Result<Input> {
    let is_table = |head: &[u8]| head.trim_ascii_start().first().is_some_and(|first| !b"{<".contains(first));
    if is_standard_stream(path) {
        ensure!(!io::stdin().is_terminal(), "name the result files to plot");
        let mut stream = BufReader::new(io::stdin());
        return Ok(match is_table(stream.fill_buf()?) {
            true => Input::Table(RateTable::read_from(stream, STANDARD_INPUT, metric.name())?),
            false => Input::Run(ResultFile::read_from(stream, STANDARD_INPUT)?.into()),
        });
    }
    // The CSV of a run stands for the result file beside it, which holds more.
    let csv = path.extension().filter(|extension| extension.eq_ignore_ascii_case("csv"));
    let beside = csv.map(|csv| path.with_extension(format!("{}.json", csv.display()))).filter(|beside| beside.exists());
    match ResultFile::read(beside.as_deref().unwrap_or(path)) {
        Ok(file) => Ok(Input::Run(file.into())),
        Err(_) if path.is_file() && is_table(BufReader::new(std::fs::File::open(path)?).fill_buf()?) => {
            Ok(Input::Table(RateTable::read(path, metric.name())?))
        }
        Err(error) => Err(error.into()),
    }
}

/// The runs and the tables, under any `labels` that were given for them.
fn relabelled(inputs: Vec<Input>, labels: &[String]) -> Result<(Vec<Results>, Vec<RateTable>)> {
    let curve_count = |input: &Input| match input {
        Input::Run(file) => file.results.plan().labels.len(),
        Input::Table(table) => table.curves.len(),
    };
    let (needed, given) = (inputs.iter().map(curve_count).sum::<usize>(), labels.len());
    ensure!(given == 0 || given == needed, "--label needs one name for each decoder or curve: {needed}, not {given}");
    let (mut runs, mut tables, mut labels) = (Vec::new(), Vec::new(), labels.iter());
    for input in inputs {
        let labels = labels.by_ref().take(curve_count(&input));
        match input {
            Input::Run(file) if given == 0 => runs.push(file.results),
            Input::Run(file) => runs.push(file.results.extended(file.results.plan().clone().labels(labels))?),
            Input::Table(mut table) => {
                table.curves.iter_mut().zip(labels).for_each(|(curve, label)| curve.label.clone_from(label));
                tables.push(table);
            }
        }
    }
    // A title that is not shared would go in front of the labels.
    if given > 0 && runs.iter().any(|run| run.plan().title != runs[0].plan().title) {
        runs = runs.iter().map(|run| run.extended(run.plan().clone().title(""))).collect::<Result<_, _>>()?;
    }
    Ok((runs, tables))
}

fn curves(table: &RateTable) -> impl Iterator<Item = Curve> {
    table.curves.iter().map(|curve| {
        let samples = curve.points.iter().map(|point| {
            let sample = Sample::new(point.x, point.rate);
            point.interval.map_or(sample, |(low, high)| sample.interval(low, high))
        });
        Curve::line(&curve.label, samples).estimated(curve.is_estimated)
    })
}

/// The axis that the tables ask for, unless a run or Eb/N0 settles it. It warns of points that may be something else.
fn axis_of_tables(runs: &[Results], tables: &[RateTable]) -> Result<Option<Axis>> {
    let of_runs = runs.iter().map(|run| run.plan().parameter.is_probability().then_some("probability"));
    let parameters = Vec::from_iter(of_runs.chain(tables.iter().map(|table| table.parameter.as_deref())));
    let Some(name) = parameters.iter().flatten().next() else { return Ok(None) };
    let has_ebn0 = parameters.contains(&None);
    if has_ebn0 && parameters.contains(&Some("probability")) {
        bail!(
            "curves over Eb/N0 and over a probability cannot share a plot; name a table's first column as the others'"
        );
    }
    if has_ebn0 || parameters.iter().flatten().any(|other| other != name) {
        let names = Vec::from_iter(parameters.iter().map(|name| name.unwrap_or("Eb/N0")).collect::<BTreeSet<_>>());
        warn([format!(
            "{} share one axis; if they mean the same, give the tables' columns one name",
            names.join(" and ")
        )]);
    }
    let points = tables.iter().flat_map(|table| &table.curves).flat_map(|curve| &curve.points).map(|point| point.x);
    Ok((runs.is_empty() && !has_ebn0).then(|| match *name {
        "probability" => Axis::probabilities("Probability", points),
        name => Axis::linear(name),
    }))
}
