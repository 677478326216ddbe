//! Timing several things in turn, so that a busy machine slows them alike.

use anyhow::Result;
use polarsoft::Parallel;
use polarsoft::prelude::*;
use polarsoft::sim::BenchMode;

/// Anything that gives microseconds per frame.
pub type Runner<'a> = Box<dyn FnMut() -> Result<f64> + 'a>;

/// Each runner's time, heat by heat. Noise only ever adds time, so its least disturbed round stands for it.
///
/// A neighbour can be busy for seconds, so a round goes through all heats before the next begins.
pub fn race(title: &str, mut heats: Vec<Vec<Runner<'_>>>, rounds: u16) -> Result<Vec<Vec<f64>>> {
    let mut best = Vec::from_iter(heats.iter().map(|heat| vec![f64::INFINITY; heat.len()]));
    for round in 1..=rounds {
        eprintln!("timing {title}: round {round} of {rounds}");
        for (runner, best) in heats.iter_mut().flatten().zip(best.iter_mut().flatten()) {
            *best = best.min(runner()?);
        }
    }
    Ok(best)
}

/// The frames of a pass: 2^19 LLRs, or fewer with a long list.
pub fn frames(codeword_len: usize, list_size: usize) -> usize {
    ((1 << 22) / (codeword_len * list_size.next_power_of_two().max(8))).max(16)
}

/// One decoder of ours on one code.
#[derive(Clone)]
pub struct Entry {
    pub code: CodeSpec,
    pub decoder: DecoderSpec,
    pub mode: BenchMode,
    pub threads: usize,
    pub ebn0_db: f64,
}

impl Entry {
    pub fn new((n, k): (usize, usize), decoder: DecoderSpec) -> Self {
        Self { code: CodeSpec::new(n, k), decoder, mode: BenchMode::Batch, threads: 1, ebn0_db: 2.5 }
    }

    pub fn runner(&self) -> Result<Runner<'static>> {
        let code = self.code.build()?;
        let mut decoder: Box<dyn Decoder> = match self.threads {
            1 => self.decoder.build(&code)?,
            threads => Box::new(Parallel::new(threads, || self.decoder.build(&code))?),
        };
        let frames = frames(self.code.codeword_len, self.decoder.list_size);
        let benchmark = Benchmark::new().mode(self.mode).ebn0_db(self.ebn0_db).frames(frames);
        Ok(Box::new(move || Ok(benchmark.run(&code, &mut decoder)?.us_per_frame)))
    }
}

/// To three digits.
pub fn microseconds(us: f64) -> String {
    format!("{us:.*}", (2.0 - us.log10().floor()).max(0.0) as usize)
}
