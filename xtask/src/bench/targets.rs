//! The project's speed targets, each beside what is measured.

use std::time::Instant;

use anyhow::Result;
use polarsoft::Arrays;
use polarsoft::prelude::*;
use polarsoft_report::Table;

use super::against_peer::CODES;
use super::peer::Peer;
use super::program::Program;
use super::race::{Runner, frames, microseconds, race};

/// What is timed.
#[derive(Clone)]
enum Job {
    /// `polarsoft bench` with these options.
    Bench(String),
    /// `polarsoft simulate` with these options.
    Simulate(String),
    /// SC from bytes to codewords on an (N, K) code, which only the library offers.
    Bytes((usize, usize)),
}

/// What its time is compared with.
enum Reference {
    /// The same job in the earlier release.
    Earlier,
    /// AFF3CT at L = 4 on an (N, K) code.
    Peer((usize, usize)),
    /// `polarsoft bench` with other options.
    Ours(String),
}

struct Case {
    name: String,
    job: Job,
    reference: Reference,
    /// The frames of a pass.
    frames: usize,
}

#[derive(Clone, Copy)]
enum Target {
    /// At least so many times the reference's speed.
    Speed(f64),
    /// At most so many times the reference's time.
    Time(f64),
}

struct Row {
    title: &'static str,
    target: Target,
    /// The only instruction set that it is about, if there is one.
    only: Option<Simd>,
    cases: Vec<Case>,
}

/// A case for each code and list size. `compare` gets the options for those two.
fn cases(sizes: &[usize], compare: impl Fn(String) -> (Job, Reference)) -> Vec<Case> {
    let case = |(n, k), size| {
        let (job, reference) = compare(format!("-n {n} -k {k} --list {size}"));
        // So many LLRs that a simulation takes far longer than its start.
        let frames = if matches!(job, Job::Simulate(_)) { (1 << 25) / n } else { frames(n, size) };
        Case { name: format!("({n},{k}), L = {size}"), job, reference, frames }
    };
    CODES.iter().flat_map(|&code| sizes.iter().map(move |&size| (code, size))).map(|it| case(it.0, it.1)).collect()
}

fn rows() -> Vec<Row> {
    use Target::{Speed, Time};
    let row = |title, target, cases| Row { title, target, only: None, cases };
    let bench = |sizes, options| cases(sizes, |code| (Job::Bench(format!("{code} {options}")), Reference::Earlier));
    let beside = |sizes, options, others| {
        cases(sizes, |code| (Job::Bench(format!("{code} {options}")), Reference::Ours(format!("{code} {others}"))))
    };
    let simulate = |options| cases(&[1], |code| (Job::Simulate(format!("{code} {options}")), Reference::Earlier));
    let bytes = CODES.map(|code @ (n, k)| Case {
        name: format!("({n},{k})"),
        job: Job::Bytes(code),
        reference: Reference::Peer(code),
        frames: frames(n, 1),
    });
    let uci = [32, 108, 864].map(|sent| Case {
        name: format!("E = {sent}"),
        job: Job::Bench(format!("--code nr-uci -n {sent} -k 11")),
        reference: Reference::Ours(format!("--code nr-uci -n {sent} -k 12")),
        frames: 512,
    });
    let long_list = Case {
        name: "(128,64)".into(),
        job: Job::Bench("-n 128 -k 64 --list 4096".into()),
        reference: Reference::Ours("-n 128 -k 64 --list 256".into()),
        frames: 1,
    };
    let only = |level, row| Row { only: Some(level), ..row };
    vec![
        row("Hard SC in int8, from bytes to the codeword, against AFF3CT at L = 4", Speed(220.0), bytes.into()),
        row(
            "Hard SC in fixed point, with every default output",
            Speed(1.6),
            bench(&[1], "--decoder fscl --math fixed"),
        ),
        row("SO-FSCL, L = 1 and 2", Speed(1.3), bench(&[1, 2], "")),
        row("SO-FSCL, L = 1, one frame at a time", Speed(2.0), bench(&[1], "--mode single")),
        row("SO-FSCL, L = 4 to 32", Speed(1.15), bench(&[4, 8, 16, 32], "")),
        row(
            "Tree-FSCL, L = 2 to 32, against SO-FSCL",
            Time(2.0),
            beside(&[2, 4, 8, 16, 32], "--decoder tree-fscl", ""),
        ),
        row("`simulate` with hard SC in fixed point", Speed(1.7), simulate("--decoder fscl --math fixed")),
        row("`simulate` with hard SC in min-sum", Speed(1.7), simulate("--decoder fscl --math min-sum")),
        only(Simd::Portable, row("SO-FSCL, L = 4, on `portable`", Speed(4.0), bench(&[4], ""))),
        row(
            "`fixed:7,9,13,2`, L = 8 and 32, against the default widths",
            Time(3.0),
            beside(&[8, 32], "--math fixed:7,9,13,2", "--math fixed"),
        ),
        row("UCI of 11 bits, against 12 bits", Time(8.0), uci.into()),
        // L log L grows by 16 times 12 / 8.
        only(Simd::Scalar, row("SO-FSCL at L = 4096, against 256, where L² gives 256", Time(24.0), vec![long_list])),
    ]
}

/// One case on one instruction set.
struct Timed {
    row: usize,
    name: String,
    level: Simd,
    us: f64,
    reference_us: Option<f64>,
}

pub struct Targets {
    rows: Vec<Row>,
    levels: Vec<Simd>,
    timed: Vec<Timed>,
}

impl Targets {
    /// On every instruction set from the `fastest` down. A case whose reference is missing gets only our time.
    pub fn measure(fastest: Simd, earlier: Option<&Program>, peer: Option<&Peer>, rounds: u16) -> Result<Self> {
        let (ours, rows, mut levels) = (Program::ours()?, rows(), super::levels_from(fastest));
        levels.push(Simd::Scalar);
        let (mut timed, mut heats) = (Vec::new(), Vec::new());
        for (index, row) in rows.iter().enumerate() {
            for &level in levels.iter().filter(|&&level| row.only.map_or(level != Simd::Scalar, |only| only == level)) {
                for case in &row.cases {
                    heats.push(case.runners(level, &ours, earlier, peer)?);
                    timed.push(Timed { row: index, name: case.name.clone(), level, us: f64::NAN, reference_us: None });
                }
            }
        }
        for (timed, times) in timed.iter_mut().zip(race("the speed targets", heats, rounds)?) {
            (timed.us, timed.reference_us) = (times[0], times.get(1).copied());
        }
        Ok(Self { rows, levels, timed })
    }

    /// The range of each row over its cases.
    pub fn summary(&self) -> Table {
        let levels = self.levels.iter().map(Simd::to_string);
        let mut table = Table::new("case", ["target".into()].into_iter().chain(levels));
        for (index, row) in self.rows.iter().enumerate() {
            let cell = |&level: &Simd| {
                let timed = self.timed.iter().filter(move |timed| (timed.row, timed.level) == (index, level));
                let ratios = range(timed.clone().filter_map(|timed| row.target.ratio(timed)));
                let times = range(timed.map(|timed| timed.us)).map(|times| format!("{} µs", spelled(times)));
                ratios.map(spelled).or(times).unwrap_or_default()
            };
            let target = match row.target {
                Target::Speed(least) => format!("at least {least} times the speed"),
                Target::Time(most) => format!("at most {most} times the time"),
            };
            table.row(row.title, [target].into_iter().chain(self.levels.iter().map(cell)));
        }
        table
    }

    /// Every case.
    pub fn details(&self) -> Table {
        let mut table = Table::new("case", ["instruction set", "µs per frame", "the other's", "ratio"]);
        for timed in &self.timed {
            let row = &self.rows[timed.row];
            let figures = [Some(timed.us), timed.reference_us, row.target.ratio(timed)];
            let figures = figures.map(|figure| figure.map(microseconds).unwrap_or_default());
            table.row(format!("{}: {}", row.title, timed.name), [timed.level.to_string()].into_iter().chain(figures));
        }
        table
    }
}

impl Target {
    fn ratio(self, timed: &Timed) -> Option<f64> {
        timed.reference_us.map(|reference| match self {
            Self::Speed(_) => reference / timed.us,
            Self::Time(_) => timed.us / reference,
        })
    }
}

fn range(values: impl Iterator<Item = f64>) -> Option<[f64; 2]> {
    values.map(|value| [value; 2]).reduce(|one, other| [one[0].min(other[0]), one[1].max(other[1])])
}

fn spelled(range: [f64; 2]) -> String {
    let [low, high] = range.map(microseconds);
    if low == high { low } else { format!("{low} to {high}") }
}

impl Case {
    /// Ours, and then the reference's if that is at hand.
    fn runners<'a>(
        &self,
        level: Simd,
        ours: &'a Program,
        earlier: Option<&'a Program>,
        peer: Option<&'a Peer>,
    ) -> Result<Vec<Runner<'a>>> {
        // Fewer frames keep the run short. They are still a whole number of vectors.
        let frames = if level == Simd::Portable { (self.frames / 16).max(self.frames.min(32)) } else { self.frames };
        let runner = |program: &'a Program, job: Job| -> Result<Runner<'a>> {
            Ok(match job {
                Job::Bench(options) => Box::new(move || program.bench(&format!("{options} --simd {level}"), frames)),
                Job::Simulate(options) => {
                    Box::new(move || program.simulate(&format!("{options} --simd {level}"), frames))
                }
                Job::Bytes(code) => from_bytes(code, level, frames)?,
            })
        };
        let reference = match &self.reference {
            Reference::Earlier => earlier.map(|earlier| runner(earlier, self.job.clone())).transpose()?,
            Reference::Ours(options) => Some(runner(ours, Job::Bench(options.clone()))?),
            &Reference::Peer((n, k)) => {
                let code = PolarCode::builder(n, k).build()?;
                peer.map(|peer| Box::new(move || peer.time(&code, 4, frames)) as Runner<'a>)
            }
        };
        Ok([runner(ours, self.job.clone())?].into_iter().chain(reference).collect())
    }
}

/// The median of 7 passes, as AFF3CT's time is. The LLRs are those at 2.5 dB, with two fractional bits.
fn from_bytes((n, k): (usize, usize), level: Simd, frames: usize) -> Result<Runner<'static>> {
    let (code, channel) = (PolarCode::builder(n, k).build()?, Channel::awgn(Modulation::Bpsk));
    let (mut messages, mut random) = (vec![0; frames * k], Random::new(0));
    random.fill_bits(&mut messages);
    let mut codewords = code.encode(&messages)?;
    let llrs = channel.llrs(&codewords, channel.noise_variance(2.5, k as f64 / n as f64), &mut random)?;
    let bytes = Vec::from_iter(llrs.iter().map(|llr| (4.0 * llr).round() as i8));
    let mut decoder = Fscl::builder(&code, 1).math(Math::Int8 { fraction_bits: 0 }).simd(level).build()?;
    Ok(Box::new(move || {
        let mut times = [0.0; 7];
        for time in &mut times {
            let start = Instant::now();
            decoder.decode_i8_to(&bytes, Arrays::new().codewords(&mut codewords), None)?;
            *time = start.elapsed().as_secs_f64() * 1e6 / frames as f64;
        }
        times.sort_by(f64::total_cmp);
        Ok(times[3])
    }))
}
