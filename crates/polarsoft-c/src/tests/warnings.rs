use std::ptr;

use super::support::{code, decoder, noisy, quantise, text};
use crate::code::polarsoft_code_warnings;
use crate::decoder::{Decoder, polarsoft_check, polarsoft_check_int8, polarsoft_decoder_warnings};
use crate::status::Status;

const PLAIN: &str = r#"{"codeword_len": 256, "message_len": 128}"#;

#[test]
fn descriptions_are_warned_of_by_their_keys() {
    let of_code = |json| text(polarsoft_code_warnings(Some(&code(json))));
    let of_decoder = |code_json, json| text(polarsoft_decoder_warnings(Some(&decoder(&code(code_json), json))));
    assert_eq!((of_code(PLAIN), of_decoder(PLAIN, "{}")), (String::new(), String::new()));
    assert!(of_code(r#"{"kind": "nr-pbch"}"#).contains("lmax=64"));
    assert!(of_code(r#"{"codeword_len": 64, "message_len": 9, "crc": "0x9B"}"#).contains(r#"crc="0x19b""#));

    let idle = of_decoder(PLAIN, r#"{"blend": 0.5, "outer_iterations": 5, "rerank": true}"#);
    let keys = Vec::from_iter(idle.lines().filter_map(|line| Some(line.split_once(" has no effect")?.0)));
    assert_eq!(keys, ["blend", "outer_iterations", "rerank"]);
    let product = r#"{"kind": "product", "codeword_len": 64, "message_len": 16}"#;
    assert!(of_decoder(product, r#"{"outer_iterations": 2}"#).contains(r#"give scale="auto","#));
}

fn check(decoder: &Decoder, llrs: &[f32]) -> String {
    let mut warning = ptr::null();
    // SAFETY: the array has that length.
    assert_eq!(unsafe { polarsoft_check(Some(decoder), llrs.as_ptr(), llrs.len(), Some(&mut warning)) }, Status::OK);
    text(warning)
}

#[test]
fn bits_in_place_of_llrs_are_warned_of_once() {
    let code = code(PLAIN);
    let llrs = noisy(&code, 300, 2.5);
    assert_eq!(check(&decoder(&code, "{}"), &llrs), "");
    let (decoder, bits) = (decoder(&code, "{}"), Vec::from_iter(llrs.iter().map(|&llr| f32::from(llr < 0.0))));
    assert!(check(&decoder, &bits).ends_with("for bits, give 4 for each 0 and -4 for each 1\n"));
    assert_eq!(check(&decoder, &bits), "");
}

#[test]
fn the_advice_on_int8_is_the_scale_to_pass() {
    let code = code(PLAIN);
    let (decoder, steps, mut warning) = (decoder(&code, "{}"), quantise(&noisy(&code, 99, 2.5), 0.125), ptr::null());
    // SAFETY: the array has that length.
    let status = unsafe { polarsoft_check_int8(Some(&decoder), steps.as_ptr(), steps.len(), 2.0, Some(&mut warning)) };
    assert_eq!(status, Status::OK);
    let advice: f32 = text(warning).split_once("a scale of ").unwrap().1.trim().parse().unwrap();
    assert!((0.1..0.16).contains(&advice), "{advice}");
}
