//! Whatever text its options are given, a description is refused in one line, or else it saves, builds and decodes.
//! `POLARSOFT_FUZZ=50` tries 50 times as many.

use polarsoft::prelude::*;
use polarsoft::table::Described;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use serde_json::{from_value, json, to_value};

#[rustfmt::skip]
const VALUES: &[&str] = &[
    "0", "1", "2", "3", "4", "6", "8", "11", "12", "31", "33", "64", "65", "-1", "0.5", "1e-320", "1e300", "inf", "nan", "",
    "18446744073709551615", "4294967296", "true", "false", "0,0", "3,5,6,7", "1,2,64", "0x4601", "0x1,0xffff", "any", "all",
    "0o133", "0o1777777777777777777777", "1101", "0001", "110 011", "11 11", "x^3+x+1", "x^63+1", "CRC-8/DVB-S2", "0x3",
    "fixed", "fixed:2,2,2,0", "fixed:13,13,13,12", "hwf", "min-sum", "scalar", "app:3", "extrinsic:1e30", "never", "ebch",
    "ga", "tal-vardy", "bec", "rm", "shorten", "puncture", "repeat", "mmse-pic", "é−",
];

/// Mostly a whole value, and otherwise one with a piece of another in it.
fn text() -> impl Strategy<Value = String> {
    let spliced = (select(VALUES), select(VALUES), any::<Index>()).prop_map(|(outer, inner, at)| {
        let (head, tail) = outer.split_at_checked(at.index(outer.len() + 1)).unwrap_or((outer, ""));
        // Digits beside digits would make sizes that are valid and slow.
        format!("{head}{}{tail}", inner.trim_matches(|letter: char| letter.is_ascii_digit()))
    });
    prop_oneof![4 => select(VALUES).prop_map(String::from), 1 => spliced]
}

fn codes() -> Vec<CodeSpec> {
    let sized = [
        (CodeKind::Polar, 16, 4),
        (CodeKind::Polar, 21, 9),
        (CodeKind::Product, 16, 9),
        (CodeKind::Gldpc, 64, 32),
        (CodeKind::NrUci, 40, 13),
        (CodeKind::NrDci, 54, 3),
        (CodeKind::NrBch, 64, 12),
        (CodeKind::NrLdpc, 60, 20),
        (CodeKind::Pac, 12, 4),
        (CodeKind::Ebch, 16, 7),
        (CodeKind::NrPbch, 864, 24),
        (CodeKind::NrSmallBlock, 8, 2),
    ];
    let of_matrix = CodeSpec::new(3, 2).kind(CodeKind::Linear).generator("110 011".parse().unwrap());
    let sized = sized.map(|(kind, n, k)| CodeSpec::new(n, k).kind(kind));
    let designed = sized[1].clone().construction(ConstructionKind::TalVardy).crc(Crc::CRC6);
    sized.into_iter().chain([of_matrix, designed, CodeSpec::new(16, 8).dynamic_frozen(DynamicFrozen::All)]).collect()
}

/// Sets an option as the command line does, or else as JSON does. Most texts are for other options, so it takes the
/// first from `row` on that can be read.
fn edit<S: Described + serde::Serialize + serde::de::DeserializeOwned>(spec: &mut S, (row, text): &(Index, String)) {
    for row in S::ROWS.iter().cycle().skip(row.index(S::ROWS.len())).take(S::ROWS.len()) {
        if row.set(spec, text).is_ok() {
            return;
        }
        let mut saved = to_value(&*spec).unwrap();
        saved[row.field] = serde_json::from_str(&format!("[[{text}]]")).unwrap_or(json!(text));
        if let Ok(read) = from_value(saved) {
            return *spec = read;
        }
    }
}

fn use_it(spec: &CodeSpec, decoder: &DecoderSpec) -> polarsoft::Result<()> {
    drop((spec.label(), decoder.label(spec.kind), decoder.warnings(spec)));
    let code = spec.build()?;
    assert_eq!(from_value::<CodeSpec>(to_value(spec.resolved()).unwrap()).unwrap(), spec.resolved());
    let codeword = code.encode(&vec![1; code.message_len()])?;
    let llr = Vec::from_iter(codeword.iter().map(|&bit| 4.0 - 8.0 * f32::from(bit)));
    let decoded = decoder.clone().auto_scale(false).prepared_for(spec, &code)?.build(&code)?.decode(&llr)?;
    assert_eq!(decoded.message().len(), code.message_len());
    assert!(!decoded.app().iter().chain(&decoded.error_probability()).any(|value| value.is_nan()));
    Ok(())
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3000 * std::env::var("POLARSOFT_FUZZ").map_or(1, |factor| factor.parse().unwrap()),
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn fuzz_descriptions(
        mut code in select(codes()),
        kind in prop::option::of(select(DecoderKind::ALL)),
        code_edits in prop::collection::vec((any::<Index>(), text()), 0..3),
        decoder_edits in prop::collection::vec((any::<Index>(), text()), 0..3),
    ) {
        let mut decoder = kind.map_or_else(DecoderSpec::default, DecoderSpec::new);
        code_edits.iter().for_each(|change| edit(&mut code, change));
        decoder_edits.iter().for_each(|change| edit(&mut decoder, change));
        if let Err(refusal) = use_it(&code, &decoder) {
            prop_assert_eq!(refusal.to_string().lines().count(), 1);
        }
    }
}
