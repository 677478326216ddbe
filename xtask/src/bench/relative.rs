//! Our decoders and options beside each other.

use std::time::Instant;

use anyhow::Result;
use polarsoft::prelude::*;
use polarsoft_report::Table;

use super::race::{Entry, Runner, microseconds, race};

const CODE: (usize, usize) = (1024, 512);

/// Entries by title, each with the one that it is compared with.
type Pairs = Vec<(String, Entry, Entry)>;

/// One row for each pair: the first one's time, and its multiple of the second's.
fn table(what: &str, heading: &str, pairs: Pairs, levels: &[Simd], rounds: u16) -> Result<String> {
    let at = |level, entry: &Entry| Entry { decoder: entry.decoder.clone().simd(level), ..entry.clone() }.runner();
    let heats = pairs.iter().map(|(_, entry, reference)| {
        levels.iter().flat_map(|&level| [at(level, entry), at(level, reference)]).collect()
    });
    let times = race(what, heats.collect::<Result<_>>()?, rounds)?;
    let mut table = Table::new(heading, levels);
    for ((title, ..), times) in pairs.into_iter().zip(times) {
        table.row(title, times.chunks(2).map(|pair| format!("{} ({:.2}x)", microseconds(pair[0]), pair[0] / pair[1])));
    }
    Ok(table.to_markdown())
}

fn so_fscl(code: (usize, usize), list_size: usize) -> Entry {
    Entry::new(code, DecoderSpec::default().list_size(list_size))
}

pub fn decoders(levels: &[Simd], rounds: u16) -> Result<String> {
    use DecoderKind::*;
    let pair = |kind: DecoderKind, (n, k)| {
        (format!("{}, ({n},{k})", kind.label()), Entry::new((n, k), DecoderSpec::new(kind)), so_fscl((n, k), 4))
    };
    let trees = [(32, 26), (64, 57), (128, 64), (256, 85), CODE].map(|code| pair(TreeFscl, code));
    let others = [SoScl, Pyndiah, SoftList, GScan, Scan, FastSol, Bp].map(|kind| pair(kind, CODE));
    table(
        "the other decoders",
        "µs per frame (times SO-FSCL's)",
        trees.into_iter().chain(others).collect(),
        levels,
        rounds,
    )
}

pub fn options(levels: &[Simd], rounds: u16) -> Result<String> {
    let plain = so_fscl(CODE, 4);
    let with_code = |code: CodeSpec| Entry { code, ..plain.clone() };
    let mut pairs = Pairs::from([3usize, 5, 12, 24, 100].map(|size| {
        let power = size.next_power_of_two();
        (format!("L = {size}, against {power}"), so_fscl(CODE, size), so_fscl(CODE, power))
    }));
    let uci = Entry { code: CodeSpec::new(512, 245).kind(CodeKind::NrUci), ebn0_db: 3.0, ..so_fscl(CODE, 8) };
    let long = |n| with_code(CodeSpec::new(n, n / 2).construction(ConstructionKind::Beta));
    let others = [
        ("F_d = 3, against none", with_code(plain.code.clone().dynamic_frozen(DynamicFrozen::FirstPerNode(3))), &plain),
        (
            "Every frozen bit dynamic, against none",
            with_code(plain.code.clone().dynamic_frozen(DynamicFrozen::All)),
            &plain,
        ),
        ("Two threads, against one", Entry { threads: 2, ..plain.clone() }, &plain),
        ("N = 16384 against 1024, where N log N gives 22.4x", long(16384), &long(1024)),
        (
            "UCI (512,245) at 3 dB: adaptive, against L = 8",
            Entry { decoder: uci.decoder.clone().first_list_size(1), ..uci.clone() },
            &uci,
        ),
        (
            "LDPC (1024,640) by BP, against the polar code",
            with_code(CodeSpec::new(1024, 640).kind(CodeKind::NrLdpc)),
            &so_fscl((1024, 640), 4),
        ),
    ];
    pairs.extend(others.map(|(title, entry, reference)| (title.into(), entry, reference.clone())));
    let options = table("the options", "µs per frame (times the other's)", pairs, levels, rounds)?;
    Ok(format!("{options}\n\n{}", pdcch_search(levels, rounds)?))
}

/// A slot's worth of blind decoding: 22 candidates of noise, each at two sizes.
fn pdcch_search(levels: &[Simd], rounds: u16) -> Result<String> {
    const SLOTS: u32 = 20;
    let mut random = Random::new(1);
    let counts = [(1, 8), (2, 6), (4, 4), (8, 2), (16, 2)].into_iter();
    let mut candidates = Vec::from_iter(counts.flat_map(|(level, count)| vec![vec![0.0; 108 * level]; count]));
    candidates.iter_mut().for_each(|llr| random.fill_gaussian(llr));
    let candidates = &candidates;
    let mut table =
        Table::new("µs for 44 PDCCH candidates: 8, 6, 4, 2 and 2 at levels 1 to 16, for A = 39 and 57", levels);
    for (title, rntis) in [("One RNTI, L = 8", 0x4601.into()), ("Any RNTI, L = 8", Rntis::ANY)] {
        let pdcch = CodeSpec::default().rntis(rntis).scrambling_id(500);
        let runner = |&level: &Simd| -> Result<Runner<'_>> {
            let mut search = DecoderSpec::default().list_size(8).simd(level).build_search(&pdcch, &[39, 57])?;
            search.search(candidates)?;
            Ok(Box::new(move || {
                let start = Instant::now();
                (0..SLOTS).try_for_each(|_| search.search(candidates).map(drop))?;
                Ok((start.elapsed() / SLOTS).as_secs_f64() * 1e6)
            }))
        };
        let times = race("the PDCCH search", vec![levels.iter().map(runner).collect::<Result<_>>()?], rounds)?;
        table.row(title, times.concat().into_iter().map(microseconds));
    }
    Ok(table.to_markdown())
}
