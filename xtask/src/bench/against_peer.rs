//! Our speed as a multiple of AFF3CT's, over codes, list sizes and instruction sets.

use std::ops::RangeInclusive;

use anyhow::Result;
use polarsoft::FixedFormat;
use polarsoft::prelude::*;
use polarsoft::sim::BenchMode;
use polarsoft_plot::{Axis, Chart, Curve, Figure};
use polarsoft_report::Table;

use super::peer::Peer;
use super::race::{Entry, Runner, frames, microseconds, race};

pub const CODES: [(usize, usize); 3] = [(256, 85), (512, 256), (1024, 512)];
/// Long lists are for short codes above all.
const SHORT_CODE: (usize, usize) = (128, 64);
const LIST_SIZES: [usize; 10] = [2, 4, 8, 16, 32, 64, 128, 256, 512, 1024];
const PLOTTED: (usize, usize) = (1024, 512);

/// One way to decode, and the list sizes of AFF3CT that it is set against.
struct Style {
    title: &'static str,
    decoder: DecoderSpec,
    mode: BenchMode,
    sizes: RangeInclusive<usize>,
    /// Its own list size, if that is not AFF3CT's.
    own_size: Option<usize>,
}

fn styles() -> [Style; 6] {
    let batch = |title, decoder, sizes| Style { title, decoder, mode: BenchMode::Batch, sizes, own_size: None };
    let (exact, min_sum) = (DecoderSpec::default(), DecoderSpec::new(DecoderKind::Fscl).math(Math::MinSum));
    [
        batch("SO-FSCL, exact", exact.clone(), 2..=1024),
        Style { mode: BenchMode::Single, ..batch("the same, one frame at a time", exact.clone(), 2..=8) },
        batch("SO-FSCL, fixed point", exact.math(Math::Fixed(FixedFormat::default())), 2..=32),
        batch("Tree-FSCL, exact", DecoderSpec::new(DecoderKind::TreeFscl), 2..=1024),
        batch("FSCL, min-sum", min_sum.clone(), 2..=1024),
        Style {
            mode: BenchMode::Single,
            own_size: Some(1),
            ..batch("the same, L = 1, one frame at a time", min_sum, 4..=4)
        },
    ]
}

/// The rows of the summary: a title, the index of its style, and the list sizes.
const SUMMARY: [(&str, usize, RangeInclusive<usize>); 9] = [
    ("SO-FSCL, exact, batch, L = 2 to 32", 0, 2..=32),
    ("SO-FSCL, exact, L = 64 to 1024, also on (128,64)", 0, 64..=1024),
    ("SO-FSCL, exact, one frame, L = 4", 1, 4..=4),
    ("SO-FSCL, exact, one frame, L = 2", 1, 2..=2),
    ("SO-FSCL, fixed point, batch, L = 2 to 32", 2, 2..=32),
    ("Tree-FSCL, exact, batch, L = 2 to 32", 3, 2..=32),
    ("Tree-FSCL, exact, L = 64 to 1024, also on (128,64)", 3, 64..=1024),
    ("FSCL, min-sum, batch, L = 2 to 32", 4, 2..=32),
    ("FSCL, min-sum, L = 1, one frame, against AFF3CT at L = 4", 5, 4..=4),
];

/// One code and list size.
struct Case {
    code: (usize, usize),
    list_size: usize,
    peer_us: Option<f64>,
    /// Each instruction set, index of a style, and time.
    ours: Vec<(Simd, usize, f64)>,
}

impl Case {
    /// A case that is not yet timed, and its runners: ours in order, and then any peer's.
    fn new<'a>(
        code: (usize, usize),
        list_size: usize,
        levels: &[Simd],
        peer: Option<&'a Peer>,
    ) -> Result<(Self, Vec<Runner<'a>>)> {
        let (mut ours, mut runners) = (Vec::new(), Vec::<Runner>::new());
        for (index, style) in styles().into_iter().enumerate().filter(|(_, style)| style.sizes.contains(&list_size)) {
            for &level in levels {
                let decoder = style.decoder.clone().simd(level).list_size(style.own_size.unwrap_or(list_size));
                runners.push(Entry { mode: style.mode, ..Entry::new(code, decoder) }.runner()?);
                ours.push((level, index, f64::NAN));
            }
        }
        if let Some(peer) = peer {
            let polar = PolarCode::builder(code.0, code.1).build()?;
            runners.push(Box::new(move || peer.time(&polar, list_size, frames(code.0, list_size))));
        }
        Ok((Self { code, list_size, peer_us: None, ours }, runners))
    }

    fn timed(mut self, times: Vec<f64>) -> Self {
        self.ours.iter_mut().zip(&times).for_each(|(ours, &us)| ours.2 = us);
        Self { peer_us: times.get(self.ours.len()).copied(), ..self }
    }

    fn us(&self, level: Simd, style: usize) -> Option<f64> {
        self.ours.iter().find(|ours| (ours.0, ours.1) == (level, style)).map(|ours| ours.2)
    }

    fn speedup(&self, level: Simd, style: usize) -> Option<f64> {
        Some(self.peer_us? / self.us(level, style)?)
    }
}

pub struct Comparison {
    levels: Vec<Simd>,
    cases: Vec<Case>,
}

impl Comparison {
    pub fn measure(levels: &[Simd], peer: Option<&Peer>, rounds: u16) -> Result<Self> {
        let cases = [SHORT_CODE].into_iter().chain(CODES).flat_map(|code| LIST_SIZES.map(|size| (code, size)));
        let cases = cases.filter(|&(code, size)| code != SHORT_CODE || size > 32);
        let cases = cases.map(|(code, size)| Case::new(code, size, levels, peer));
        let (cases, heats): (Vec<_>, _) = cases.collect::<Result<_>>()?;
        let times = race("the cases beside AFF3CT", heats, rounds)?;
        let cases = cases.into_iter().zip(times).map(|(case, times)| case.timed(times));
        Ok(Self { levels: levels.to_vec(), cases: cases.collect() })
    }

    /// The lowest and the highest multiple over the cases of each row.
    pub fn summary(&self) -> Table {
        let mut table = Table::new("times AFF3CT's speed", &self.levels);
        for (title, style, sizes) in SUMMARY {
            let range = |&level: &Simd| {
                let cases = self.cases.iter().filter(|case| sizes.contains(&case.list_size));
                let speedups = cases.filter_map(|case| case.speedup(level, style)).map(|speedup| (speedup, speedup));
                let ends = speedups.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
                ends.map_or("-".into(), |(low, high)| format!("{low:.1} to {high:.1}"))
            };
            table.row(title, self.levels.iter().map(range));
        }
        table
    }

    /// Every case, in one table for each instruction set.
    pub fn details(&self) -> String {
        let of_level = |&level: &Simd| {
            let titles = styles().map(|style| style.title);
            let mut table = Table::new("µs per frame (times AFF3CT's speed)", ["AFF3CT"].into_iter().chain(titles));
            for case in &self.cases {
                let ours = (0..titles.len()).map(|style| {
                    let speedup = case.speedup(level, style).map(|speedup| format!(" ({speedup:.1}x)"));
                    case.us(level, style).map(microseconds).unwrap_or_default() + &speedup.unwrap_or_default()
                });
                let ((n, k), peer) = (case.code, case.peer_us.map_or("-".into(), microseconds));
                table.row(format!("({n},{k}), L = {}", case.list_size), [peer].into_iter().chain(ours));
            }
            format!("## {level}\n\n{}\n", table.to_markdown())
        };
        Vec::from_iter(self.levels.iter().map(of_level)).join("\n")
    }

    /// Speed against L.
    pub fn figure(&self) -> Figure {
        let chart = |&level: &Simd| {
            let styles = styles().into_iter().enumerate().filter(|(_, style)| style.own_size.is_none());
            let curves = styles.map(|(index, style)| {
                let cases = self.cases.iter().filter(|case| case.code == PLOTTED).enumerate();
                Curve::line(style.title, cases.filter_map(|(at, case)| Some((at as f64, case.speedup(level, index)?))))
            });
            let (x, y) = (
                Axis::categories("L", LIST_SIZES.map(|size| size.to_string())),
                Axis::linear("times the speed of AFF3CT's hard output"),
            );
            Chart::new(x, y).title(format!("({},{}) on {level}", PLOTTED.0, PLOTTED.1)).curves(curves)
        };
        Figure::new(self.levels.iter().map(chart)).columns(2)
    }
}
