use bytemuck::{Pod, cast_slice};
use polarsoft::prelude::*;
use polarsoft::{Candidate, Outputs, Verdict};

use super::support::{Call, code, decoder, fields_of, last_error, noisy, quantise, setups, text};
use crate::code::polarsoft_code_description;
use crate::decoder::polarsoft_decoder_description;
use crate::field::Field;
use crate::status::Status;

/// What the header says of a field, from the facade's batch. It is empty if the decoder has none.
fn expected(field: Field, batch: &Batch) -> Vec<u8> {
    fn each<T: Pod>(batch: &Batch, value: impl Fn(&Verdict) -> Option<T>) -> Vec<u8> {
        cast_slice(&Vec::from_iter(batch.verdicts().iter().filter_map(value))).to_vec()
    }
    fn listed<T: Pod>(batch: &Batch, absent: Vec<T>, values: impl Fn(Candidate<'_>) -> Vec<T>) -> Vec<u8> {
        let mut all = Vec::new();
        for frame in batch.iter() {
            all.extend(frame.list().flat_map(&values));
            all.extend(absent.repeat(batch.list_len() - frame.list().len()));
        }
        cast_slice(&all).to_vec()
    }
    let first = batch.get(0).unwrap();
    match field {
        Field::MESSAGE => batch.messages().to_vec(),
        Field::CODEWORD => batch.codewords().to_vec(),
        Field::APP => cast_slice(batch.app()).to_vec(),
        Field::EXTRINSIC => cast_slice(batch.extrinsic()).to_vec(),
        Field::MESSAGE_LLR => cast_slice(batch.message_llrs()).to_vec(),
        Field::CRC_OK => each(batch, |verdict| verdict.crc_ok.map(u8::from)),
        Field::ERROR_PROBABILITY => each(batch, |verdict| verdict.error_probability),
        Field::LN_UNLISTED => each(batch, |verdict| verdict.ln_unlisted),
        Field::ITERATIONS => each(batch, |verdict| verdict.iterations),
        Field::FALSE_ALARM_PROBABILITY => each(batch, |verdict| verdict.false_alarm_probability),
        Field::RNTI => each(batch, |verdict| verdict.rnti.map(i32::from)),
        Field::SFN => each(batch, |verdict| verdict.sfn.map(i32::from)),
        Field::HALF_FRAME => each(batch, |verdict| verdict.half_frame.map(i32::from)),
        Field::K_SSB => each(batch, |verdict| verdict.k_ssb.map(i32::from)),
        Field::SSB_INDEX => each(batch, |verdict| verdict.ssb_index.map(i32::from)),
        Field::LIST_SIZE => each(batch, |verdict| verdict.list_size),
        Field::LIST_CODEWORD => listed(batch, vec![0; first.codeword().len()], |word| word.codeword()),
        Field::LIST_METRIC => listed(batch, vec![f64::INFINITY], |word| vec![word.metric()]),
        Field::LIST_CRC_OK if first.crc_ok().is_none() => Vec::new(),
        Field::LIST_CRC_OK => listed(batch, vec![0], |word| vec![u8::from(word.crc_ok().unwrap())]),
    }
}

#[test]
fn every_output_is_the_facades_bit_for_bit() {
    let mut seen = Vec::new();
    for (code_json, decoder_json) in setups() {
        let code = code(&code_json);
        let (decoder, n) = (decoder(&code, &decoder_json), code.built.codeword_len());
        // More than one piece, and the last is not full. Some frames are erased, and some certain.
        let frames = ((1 << 16) / n).min(256) + 37;
        let mut steps = quantise(&noisy(&code, frames, 1.0), -0.25);
        steps[..n].fill(0);
        steps[n..2 * n].fill(i8::MIN);
        let llrs = Vec::from_iter(steps.iter().map(|&step| -0.25 * f32::from(step)));

        let spec: DecoderSpec = serde_json::from_str(&decoder_json).unwrap();
        let mut batch = Batch::wanting(Outputs::ALL);
        spec.build(&code.built).unwrap().decode_into(&llrs, &mut batch).unwrap();
        let fields = Vec::from_iter(Field::ALL.into_iter().filter(|&field| !expected(field, &batch).is_empty()));
        assert_eq!(fields_of(&decoder), fields, "{code_json} {decoder_json}");

        let [mut from_floats, mut from_steps] = [(); 2].map(|()| Call::new(&decoder, &fields, frames));
        assert_eq!((from_floats.decode(&llrs), from_steps.decode_int8(&steps, -0.25)), (Status::OK, Status::OK));
        for (index, &field) in fields.iter().enumerate() {
            let (expected, mut alone) = (expected(field, &batch), Call::new(&decoder, &[field], 3));
            assert!(from_floats.bytes(index) == expected, "{field} of {code_json} {decoder_json}");
            assert!(from_steps.bytes(index) == expected, "{field} from int8 of {code_json} {decoder_json}");
            assert_eq!(alone.decode(&llrs[..3 * n]), Status::OK);
            assert!(expected.starts_with(alone.bytes(0)), "{field} alone of {code_json} {decoder_json}");
        }
        seen.extend(fields);
    }
    assert!(Field::ALL.iter().all(|field| seen.contains(field)));
}

#[test]
fn bytes_that_are_read_in_place_decode_as_floats_do_and_allocate_nothing() {
    let code = code(r#"{"codeword_len": 256, "message_len": 100, "crc": 6}"#);
    let (decoder, frames) = (decoder(&code, r#"{"kind": "sc", "math": "int8"}"#), 256 + 37);
    let (steps, fields) = (quantise(&noisy(&code, frames, 1.0), 0.05), fields_of(&decoder));
    let [mut from_floats, mut from_steps] = [(); 2].map(|()| Call::new(&decoder, &fields, frames));
    let allocations = allocation_counter::measure(|| assert_eq!(from_steps.decode_int8(&steps, 1.0), Status::OK));
    assert_eq!(allocations.count_total, 0);
    assert_eq!(from_floats.decode(&Vec::from_iter(steps.into_iter().map(f32::from))), Status::OK);
    assert!((0..fields.len()).all(|index| from_steps.bytes(index) == from_floats.bytes(index)));
}

#[test]
fn a_nan_is_counted_from_the_start_of_the_call() {
    let code = code(r#"{"codeword_len": 256, "message_len": 100}"#);
    let (decoder, mut llrs) = (decoder(&code, "{}"), noisy(&code, 600, 3.0));
    llrs[599 * 256 + 5] = f32::NAN;
    assert_eq!(Call::new(&decoder, &[Field::APP], 600).decode(&llrs), Status::BAD_VALUE);
    assert_eq!(last_error(), "the LLR at index 5 of frame 599 is NaN");
}

#[test]
fn a_description_that_comes_out_makes_the_same_again() {
    let given = r#"{"kind": "product", "component": "ebch", "codeword_len": 256, "message_len": 121}"#;
    let describe = |code_json: &str, decoder_json: &str| {
        let code = code(code_json);
        let decoder = decoder(&code, decoder_json);
        (text(polarsoft_code_description(Some(&code))), text(polarsoft_decoder_description(Some(&decoder))))
    };
    let (code_json, decoder_json) = describe(given, r#"{"outer_iterations": 1}"#);
    assert!(decoder_json.contains(r#""scale":[0.55]"#), "the default for eBCH components: {decoder_json}");
    assert_eq!(describe(&code_json, &decoder_json), (code_json, decoder_json));
}

#[test]
fn a_value_may_be_written_as_on_the_command_line() {
    let describe = |keys: &str| {
        let code = code(&format!(r#"{{"codeword_len": 108, "message_len": 20, {keys}}}"#));
        text(polarsoft_code_description(Some(&code)))
    };
    for (loose, saved) in [
        (r#""crc": 11, "dynamic_frozen": 3, "taps": 2"#, r#""crc": "11", "dynamic_frozen": "3", "taps": [2]"#),
        (r#""kind": "nr-dci", "rnti": "0x4601""#, r#""kind": "nr-dci", "rnti": 17921"#),
        (r#""kind": "nr-dci", "rnti": "any", "scrambling_id": null"#, r#""kind": "nr-dci", "rntis": "any""#),
    ] {
        let saved: CodeSpec = serde_json::from_str(&format!("{{{saved}}}")).unwrap();
        let expected = saved.codeword_len(108).message_len(20).resolved();
        assert_eq!(describe(loose), serde_json::to_string(&expected).unwrap());
    }
}

#[test]
fn a_registered_decoders_own_option_is_a_key_like_any_other() {
    let code = code(r#"{"kind": "bch", "codeword_len": 15, "message_len": 7}"#);
    let describe = |json: &str| text(polarsoft_decoder_description(Some(&decoder(&code, json))));
    let saved = describe(r#"{"kind": "osd", "max_patterns": 50, "max_unlisted": 0.01}"#);
    assert!(saved.contains(r#""max_patterns":"50""#) && saved.contains(r#""max_unlisted":0.01"#), "{saved}");
    assert_eq!(describe(&saved), saved);
}

#[test]
fn threads_that_share_a_decoder_take_turns() {
    let code = code(r#"{"codeword_len": 64, "message_len": 32}"#);
    let (decoder, llrs) = (decoder(&code, "{}"), noisy(&code, 2000, 1.0));
    let decode = || {
        let mut call = Call::new(&decoder, &[Field::APP], 2000);
        assert_eq!(call.decode(&llrs), Status::OK);
        call.bytes(0).to_vec()
    };
    let alone = decode();
    std::thread::scope(|scope| {
        for _ in 0..3 {
            scope.spawn(|| assert!(decode() == alone));
        }
    });
}
