//! Reads a segment's list: whom its words are for, and how much mass is ours.

use std::f64::consts::LN_2;

use polarsoft_code::PolarCode;
use polarsoft_core::logarithms::ln_sum;
use polarsoft_core::{FrameMut, LN_ZERO, Listed, MAX_OUTPUT_LLR, bits};

use super::addressing::Addressing;
use crate::false_alarm::{LN_NOTHING, probability};
use crate::output::flipped;

const MAX_MOTHER_LEN: usize = 1024;

/// The least by which an LLR backs a decision that overrules the decoder's, so that its sign is never lost.
const LEAST_BACKING: f32 = 1e-3;

/// The mass of the words that one RNTI has on average, as logarithms, relative to the first word of the list.
pub(super) struct Masses {
    /// For the RNTIs accepted; without an RNTI, of the whole code.
    pub ours: f64,
    /// For the other RNTIs.
    pub others: f64,
}

/// The first word that passes, or else the first.
pub(super) fn rank_of_decision(list: &[Listed]) -> usize {
    list.iter().position(|listed| listed.valid).unwrap_or(0)
}

/// Weighs a frame of a mother code, if it has a list. A decoder that does not estimate the unlisted mass gets none.
pub(super) fn masses(frame: &FrameMut<'_>, addressing: Option<&Addressing>) -> Option<Masses> {
    let first = f64::from(frame.list.first()?.metric);
    let unlisted = ln_unlisted(frame) + first;
    let (mut ours, mut others) = (LN_NOTHING, LN_NOTHING);
    let other_count = addressing.map_or(0, |addressing| (1 << 16) - addressing.rntis.count());
    let list = &frame.list[..Listed::count_present(frame.list)];
    for (listed, word) in list.iter().zip(frame.list_words.chunks(frame.list_words.len() / frame.list.len())) {
        let mass = first - f64::from(listed.metric);
        // The list descends, and a term so far below the sum is lost in it.
        let counts = other_count > 0 && mass > others.max(unlisted) - 20.0;
        if listed.valid {
            ours = ln_sum(ours, mass);
        } else if counts && addressing.is_some_and(|addressing| addressing.mask_of(word) >> 16 == 0) {
            others = ln_sum(others, mass);
        }
    }
    let ln_count = addressing.map_or(0.0, |addressing| (addressing.rntis.count() as f64).ln());
    // Every RNTI is taken to have the same unlisted mass.
    let others = match other_count {
        0 => LN_NOTHING,
        count => ln_sum(others - (count as f64).ln(), unlisted - ln_count),
    };
    Some(Masses { ours: ln_sum(ours, unlisted) - ln_count, others })
}

/// On the scale of the list's metrics, negated.
fn ln_unlisted(frame: &FrameMut<'_>) -> f64 {
    let ln_unlisted = frame.verdict.ln_unlisted.filter(|&ln| ln > LN_ZERO);
    ln_unlisted.map_or(LN_NOTHING, |ln| f64::from(ln) + f64::from(*frame.metric_offset))
}

/// Sets the RNTI of a frame of the mother `code`, which had these LLRs, and fails the words for RNTIs that are in the
/// span but not accepted.
pub(super) fn sift(frame: &mut FrameMut<'_>, llr: &[f32], code: &PolarCode, addressing: &Addressing) {
    let (rntis, word_len) = (&addressing.rntis, llr.len() / 32);
    let has_strangers = rntis.count() < 1 << addressing.freed_bits();
    if frame.list.is_empty() {
        let word = &mut [0; MAX_MOTHER_LEN / 32][..word_len];
        bits::pack(frame.codeword, word);
        let rnti = addressing.mask_of(word) as u16;
        frame.verdict.crc_ok = frame.verdict.crc_ok.map(|passes| passes && rntis.contains(rnti));
        frame.verdict.rnti = Some(rnti);
        return;
    }
    let mut decided = rank_of_decision(frame.list);
    if has_strangers {
        for (listed, word) in frame.list.iter_mut().zip(frame.list_words.chunks(word_len)) {
            listed.valid = listed.valid && rntis.contains(addressing.mask_of(word) as u16);
        }
        let chosen = frame.list.iter().position(|listed| listed.valid);
        judge_anew(frame, chosen, (rntis.count() as f64).ln() - addressing.freed_bits() as f64 * LN_2);
        if chosen.unwrap_or(0) != decided {
            decided = chosen.unwrap_or(0);
            overrule(frame, decided, llr, code);
        }
    }
    frame.verdict.rnti = Some(addressing.mask_of(&frame.list_words[decided * word_len..]) as u16);
}

/// The verdict on the word of rank `chosen`, once only a share of the unlisted mass is left.
fn judge_anew(frame: &mut FrameMut<'_>, chosen: Option<usize>, ln_share: f64) {
    frame.verdict.crc_ok = Some(chosen.is_some());
    frame.verdict.ln_unlisted = frame.verdict.ln_unlisted.map(|ln| ln + ln_share as f32);
    let wrong = chosen.map_or(1.0, |rank| {
        let rivals = frame.list[rank + 1..].iter().filter(|listed| listed.valid);
        let rivals = rivals.map(|listed| -f64::from(listed.metric)).fold(ln_unlisted(frame), ln_sum);
        probability(rivals + f64::from(frame.list[rank].metric))
    });
    frame.verdict.error_probability = frame.verdict.error_probability.map(|_| wrong);
}

/// Decides for the word of this rank. The decoder's LLRs spoke for another word, so they go: if this one passes, each
/// bit is as sure as the whole word is, and if not, only the channel is left.
fn overrule(frame: &mut FrameMut<'_>, rank: usize, llr: &[f32], code: &PolarCode) {
    bits::unpack(&frame.list_words[rank * llr.len() / 32..], frame.codeword);
    code.read_message(frame.codeword, &mut [0; MAX_MOTHER_LEN][..llr.len()], frame.message);
    if frame.list[rank].valid {
        let odds = frame.verdict.error_probability.map_or(1.0, |wrong| (1.0 - wrong) / wrong);
        let backing = odds.ln().clamp(LEAST_BACKING, MAX_OUTPUT_LLR);
        for (llrs, bits) in [(&mut *frame.app, &*frame.codeword), (frame.message_llr, frame.message)] {
            llrs.iter_mut().zip(bits).for_each(|(llr, &bit)| *llr = flipped(backing, bit));
        }
    } else {
        frame.app.iter_mut().zip(llr).for_each(|(app, &llr)| *app = llr);
        frame.message_llr.fill(0.0);
    }
}
