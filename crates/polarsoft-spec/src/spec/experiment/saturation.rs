//! Whether fixed-point widths will serve, found out before a run.

use crate::{ChannelKind, DecoderSpec, Detector, Encoder, Experiment, InputCheck, Math, Random, Result, Warning};

impl Experiment {
    /// Tries each fixed-point decoder on a few frames at these points, and says if its widths saturate.
    pub fn saturation_warnings(&self, points: &[f64]) -> Result<Vec<Warning>> {
        let spec = self.resolved().with_scales_assumed();
        let mut warnings = Vec::new();
        let gets_our_llrs = |decoder: &&DecoderSpec| spec.channel.custom.is_none() && decoder.custom_detector.is_none();
        if !matches!(spec.channel.kind, ChannelKind::Bsc | ChannelKind::Bec) {
            warnings.extend(spec.decoders.iter().filter(gets_our_llrs).find_map(unsuited_int8));
        }
        for decoder in
            spec.decoders.iter().filter(gets_our_llrs).filter(|decoder| matches!(decoder.math, Math::Fixed(_)))
        {
            let mut ends = Vec::from_iter(
                [0, points.len() / 2, points.len().saturating_sub(1)].iter().flat_map(|&at| points.get(at)),
            );
            ends.dedup();
            let found = ends.into_iter().find_map(|&point| spec.try_widths(decoder, point).transpose());
            warnings.extend(found.transpose()?);
        }
        Ok(warnings)
    }

    fn try_widths(&self, decoder: &DecoderSpec, point: f64) -> Result<Option<Warning>> {
        let (code, channel) = (self.code_at(point)?, self.channel.build()?);
        let mut check = InputCheck::new(&code, decoder).trusting_llrs();
        let (mut random, mut messages) = (Random::new(0), vec![0; check.frames_left() * code.message_len()]);
        random.fill_bits(&mut messages);
        let rate = code.message_len() as f64 / code.codeword_len() as f64;
        let sent = channel.transmit(
            &code.encode(&messages)?,
            code.codeword_len(),
            channel.noise_at(point, rate),
            &mut random,
        )?;
        let llrs = Detector::new(decoder.detector.unwrap_or_default()).detect(&sent)?;
        check.observe(&llrs, decoder.build(&code)?.decode_batch(&llrs)?.messages())
    }
}

/// Only two or three fractional bits leave a byte both the range and the precision for true LLRs (docs/fixed-point.md).
fn unsuited_int8(decoder: &DecoderSpec) -> Option<Warning> {
    let fault = match decoder.math {
        Math::Int8 { fraction_bits: ..2 } => "rounds true LLRs too coarsely",
        Math::Int8 { fraction_bits: 4.. } => "saturates on true LLRs",
        _ => return None,
    };
    Some(Warning::new(format!("{} {fault}, and loses frames that {{--math int8:3}} decodes", decoder.math)))
}
