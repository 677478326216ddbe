//! From the input files to LLRs, and syndromes.

use std::path::Path;

use anyhow::{Result, ensure};
use clap::Args;
use polarsoft::{Cosets, DEFAULT_CROSSOVER, llr_of_zero};
use polarsoft_io::FrameReader;

use super::syndromes::Syndromes;
use crate::options::files::InputOptions;

#[derive(Args)]
#[command(next_help_heading = "Input")]
pub struct LlrOptions {
    #[command(flatten)]
    file: InputOptions,
    /// The input is ln P(1)/P(0), as in Sionna: a positive LLR means 1
    #[arg(long)]
    flip_sign: bool,
    /// Multiply the input by this, as a fixed-point capture needs
    #[arg(long, value_name = "FACTOR", default_value_t = 1.0, allow_negative_numbers = true)]
    llr_scale: f32,
    /// The input is bits from a binary symmetric channel, not LLRs
    #[arg(long, conflicts_with_all = ["flip_sign", "llr_scale"])]
    pub hard_input: bool,
    /// That channel's crossover probability
    #[arg(long, value_name = "P", default_value_t = DEFAULT_CROSSOVER, requires = "hard_input", allow_negative_numbers = true)]
    probability: f64,
}

impl LlrOptions {
    /// What the numbers read are multiplied by.
    pub fn factor(&self) -> Result<f32> {
        let scale = self.llr_scale;
        ensure!(
            scale > 0.0 && scale.is_finite(),
            "--llr-scale must be positive, not {scale}; --flip-sign turns the sign"
        );
        Ok(if self.flip_sign { -scale } else { scale })
    }

    pub fn open(&self, frame_len: usize, frames_per_batch: usize) -> Result<Llrs> {
        let source = if self.hard_input {
            Source::Bits { zero: llr_of_zero(self.probability)?, reader: self.file.bits(frame_len)? }
        } else {
            Source::Numbers { factor: self.factor()?, reader: self.file.llrs(frame_len)? }
        };
        Ok(Llrs { source, syndromes: None, frame_len, frames_per_batch, group_len: 1, waiting: Vec::new() })
    }
}

enum Source {
    Numbers { reader: FrameReader<f32>, factor: f32 },
    Bits { reader: FrameReader<u8>, zero: f32 },
}

pub struct Llrs {
    source: Source,
    syndromes: Option<Syndromes>,
    frame_len: usize,
    frames_per_batch: usize,
    /// A batch has whole groups of so many frames, and the rest waits for the next.
    group_len: usize,
    waiting: Vec<f32>,
}

/// One batch.
#[derive(Default)]
pub struct Frames {
    pub llrs: Vec<f32>,
    pub syndromes: Vec<u8>,
}

impl Llrs {
    /// With a syndrome for each frame from this file.
    pub fn with_syndromes(self, path: &Path, cosets: &Cosets) -> Result<Self> {
        Ok(Self { syndromes: Some(Syndromes::open(path, cosets.syndrome_len())?), ..self })
    }

    pub fn in_groups_of(self, group_len: usize) -> Self {
        Self { group_len, ..self }
    }

    /// Replaces the frames with the next batch, and says whether there was one.
    pub fn read(&mut self, frames: &mut Frames) -> Result<bool> {
        if self.group_len == 1 {
            return self.read_any_number(frames);
        }
        let (count, len) = (self.group_len, self.group_len * self.frame_len);
        while self.waiting.len() < len {
            if !self.read_any_number(frames)? {
                let left = self.waiting.len() / self.frame_len;
                ensure!(
                    left == 0,
                    "--combine {count} takes the frames {count} at a time, and the last group has {left}"
                );
                return Ok(false);
            }
            self.waiting.append(&mut frames.llrs);
        }
        frames.llrs.clear();
        frames.llrs.extend(self.waiting.drain(..self.waiting.len() / len * len));
        Ok(true)
    }

    fn read_any_number(&mut self, Frames { llrs, syndromes }: &mut Frames) -> Result<bool> {
        let frames = self.frames_per_batch;
        match &mut self.source {
            Source::Numbers { reader, factor } => {
                reader.read(llrs, frames)?;
                if *factor != 1.0 {
                    llrs.iter_mut().for_each(|llr| *llr *= *factor);
                }
            }
            Source::Bits { reader, zero } => {
                let mut bits = Vec::new();
                reader.read(&mut bits, frames)?;
                llrs.clear();
                llrs.extend(bits.iter().map(|&bit| if bit == 0 { *zero } else { -*zero }));
            }
        }
        if let Some(reader) = &mut self.syndromes {
            reader.read(syndromes, llrs.len() / self.frame_len)?;
        }
        Ok(!llrs.is_empty())
    }

    /// What the reader had to assume.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings: Vec<String> = match &self.source {
            Source::Numbers { reader, .. } => reader.warnings().collect(),
            Source::Bits { reader, .. } => reader.warnings().collect(),
        };
        warnings.extend(self.syndromes.iter().flat_map(Syndromes::warnings));
        warnings
    }
}
