use std::ffi::CString;

use polarsoft::prelude::*;

use super::support::{code, made, noisy, quantise};
use crate::search::{Candidate, Dci, PdcchSearch, polarsoft_pdcch_search_new, polarsoft_search_pdcch_int8};
use crate::status::Status;

const SCALE: f32 = -0.25;

fn search(json: &str, decoder: &str) -> Box<PdcchSearch> {
    let decoder = CString::new(decoder).unwrap();
    // SAFETY: both are strings.
    made(json, |json, place| unsafe { polarsoft_pdcch_search_new(json, decoder.as_ptr(), place) })
}

fn find<'a>(search: &PdcchSearch, steps: &[i8], candidates: &[Candidate], dcis: &'a mut Vec<Dci>) -> &'a [Dci] {
    let mut found = usize::MAX;
    dcis.clear();
    // SAFETY: the arrays have the lengths given, and the call writes as many DCIs as it says.
    unsafe {
        let status = polarsoft_search_pdcch_int8(
            Some(search),
            steps.as_ptr(),
            steps.len(),
            SCALE,
            candidates.as_ptr(),
            candidates.len(),
            dcis.as_mut_ptr(),
            dcis.capacity(),
            Some(&mut found),
        );
        assert_eq!(status, Status::OK);
        dcis.set_len(found);
    }
    dcis
}

/// Eight CCEs with three DCIs, and every candidate in them.
fn slot(ebn0_db: f64) -> (Vec<i8>, Vec<Candidate>) {
    let dci = |(e, a, rnti)| {
        let keys = format!(r#""codeword_len": {e}, "message_len": {a}, "rnti": {rnti}, "scrambling_id": 500"#);
        quantise(&noisy(&code(&format!(r#"{{"kind": "nr-dci", {keys}}}"#)), 1, ebn0_db), SCALE)
    };
    let of_len = |len| (0..864).step_by(len).map(move |start| Candidate { start, len });
    let steps = [(216, 39, 7), (216, 39, 9), (432, 140, 7)].into_iter().flat_map(dci).collect();
    (steps, [108, 216, 432, 864].into_iter().flat_map(of_len).collect())
}

#[test]
fn a_search_finds_what_rusts_does_bit_for_bit() {
    let (steps, candidates) = slot(4.0);
    let llrs = Vec::from_iter(steps.iter().map(|&step| SCALE * f32::from(step)));
    let slices = Vec::from_iter(candidates.iter().map(|candidate| &llrs[candidate.start..][..candidate.len]));
    let pdcch = serde_json::from_str(r#"{"rntis": "7,9", "scrambling_id": 500}"#).unwrap();
    for decoder in [r#"{"list_size": 8}"#, r#"{"kind": "fscl", "math": "fixed"}"#, r#"{"kind": "auto"}"#] {
        let spec: DecoderSpec = serde_json::from_str(decoder).unwrap();
        let mut rusts = spec.build_search(&pdcch, &[39, 140]).unwrap().threshold(0.5).unwrap();
        let expected = rusts.search(&slices).unwrap();
        let json = r#"{"message_len": [140, 39], "rnti": [7, "0x9"], "scrambling_id": 500, "threshold": 0.5}"#;
        let mut dcis = Vec::with_capacity(2 * candidates.len());
        let found = find(&search(json, decoder), &steps, &candidates, &mut dcis);
        assert!(found.len() >= 3 && found.len() == expected.len(), "{decoder}: {found:?}");
        for (dci, expected) in found.iter().zip(expected) {
            assert_eq!((dci.candidate, dci.rnti), (expected.candidate(), expected.rnti().into()));
            assert_eq!(&dci.message[..dci.message_len], expected.message());
            assert_eq!(dci.error_probability, expected.error_probability().unwrap_or(-1.0));
            assert_eq!(dci.false_alarm_probability, expected.false_alarm_probability().unwrap_or(-1.0));
        }
    }
}

#[test]
fn a_search_allocates_nothing_for_a_slot_that_it_has_seen() {
    let (steps, candidates) = slot(4.0);
    let search = search(r#"{"message_len": "39,140", "rnti": "any", "scrambling_id": 500}"#, "{}");
    let mut dcis = Vec::with_capacity(2 * candidates.len());
    let first = find(&search, &steps, &candidates, &mut dcis).len();
    let allocations = allocation_counter::measure(|| {
        assert_eq!(find(&search, &steps, &candidates, &mut dcis).len(), first);
    });
    assert_eq!(allocations.count_total, 0);
}
