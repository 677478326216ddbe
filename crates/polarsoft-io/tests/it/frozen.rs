use polarsoft_io::{FrozenFormat, FrozenSet, Result};
use proptest::prelude::*;

use crate::fuzz::seeded;
use crate::{assert_refused, fixture, stream};

fn read(text: &str, info_len: usize, format: Option<FrozenFormat>) -> Result<FrozenSet> {
    FrozenSet::read_from(stream(text), "set", 8, info_len, format)
}

#[test]
fn every_way_to_write_a_code_gives_it_back() {
    for text in [
        "1 1 1 0 1 0 0 0",
        "00010111",
        "\u{feff}frozen\r\nTRUE\r\nTRUE\r\nTRUE\r\nFALSE\r\nTRUE\r\nFALSE\r\nFALSE\r\nFALSE\r\n",
        "0,1,2,4",
        "frozen,remark\n-,\n0,the worst\n1,\n2,\n4,\n",
        ",0\n0,3\n1,5\n2,6\n3,7\n",
        "frozen = [1 2 3 5];",
        "array([3, 5, 6, 7])",
        "# from 1\n8.000e+00\n7.000e+00\n6.000e+00\n4.000e+00\n",
        "8\nawgn\n0.5\n7 6 5 3 4 2 1 0 \n",
        "8\r\nBEC\r\n*\r\n7\r\n6\r\n5\r\n3\r\n4\r\n2\r\n1\r\n0",
    ] {
        assert_eq!(read(text, 4, None).unwrap().info_positions(), [3, 5, 6, 7], "{text:?}");
    }
    assert_eq!(FrozenSet::read(fixture("frozen.npy"), 8, 4, None).unwrap().info_positions(), [3, 5, 6, 7]);
}

#[test]
fn a_reading_that_the_sizes_do_not_settle_is_reported() {
    assert_eq!(read("1 1 1 1 1 0 0 0", 3, None).unwrap().warning(), None);
    assert!(read("1 1 1 0 1 0 0 0", 4, None).unwrap().warning().unwrap().contains("read as frozen-mask"));
    assert_refused(read("1 2 3 7", 4, None), "say which with --frozen-format");
    assert_refused(read("1 0 0 0 1 1 0 1", 4, None), "could be frozen-mask or info-mask");
    assert_eq!(read("1 2 3 7", 4, Some(FrozenFormat::FrozenFrom1)).unwrap().info_positions(), [3, 4, 5, 7]);
}

#[test]
fn a_fault_names_its_line_and_cause() {
    for (text, cause) in [
        (
            "awgn\n0.5\n7 6 5 3 4 2 1 0",
            "line 1: found \"awgn\" and 0.5, but a reliability file begins with a line that holds N",
        ),
        ("8\nawgn\n*\n7 6 5 3\n4 5 1 0", "line 5: the index 5 is repeated"),
        ("8\nawgn\n*\n7 6 5 3 4 2 1", "line 4: too few indices: found 7"),
        ("8\nawgn\n*\n7 6 5 3 4 2 1 8", "line 4: the index 8 is not from 0 to 7"),
        ("4\nawgn\n*\n3 2 1 0", "line 1: the file is for N = 4"),
        ("0\n1\n1\n4", "line 3: the index 1 is repeated"),
        ("0 1 2", "it marks 3 positions, but the code has 4 information positions"),
        ("n/a,1,2,4", "line 1: \"n/a\" is neither a flag nor an index"),
        ("0 1 2 -4", "-4 is neither a flag nor an index"),
        ("1110100", "the mask has 7 flags, but N is 8"),
        ("111010001110100011101000", "more than N = 8 flags"),
        ("", "no frozen set"),
        ("# polarsoft frozen set, version 2: x\n", "later version"),
    ] {
        assert_refused(read(text, 4, None), cause);
    }
}

#[test]
fn files_have_their_promised_form() {
    let set = read("0 1 2 4", 4, None).unwrap().ranked(&[0, 1, 2, 4, 3, 6, 5, 7]).unwrap();
    assert_eq!(set.to_text(FrozenFormat::Aff3ct), "8\nawgn\n*\n7 5 6 3 4 2 1 0\n");
    assert_eq!(
        set.to_text(FrozenFormat::FrozenMask),
        "# polarsoft frozen set, version 1: frozen-mask\n1 1 1 0 1 0 0 0\n"
    );
    assert_eq!(set.to_text(FrozenFormat::InfoFrom1), "# polarsoft frozen set, version 1: info-from-1\n4 6 7 8\n");
    for (format, text) in [
        (FrozenFormat::OrderWorstFirst, "order-worst-first\n0 1 2 4 3 6 5 7\n"),
        (FrozenFormat::OrderBestFirst, "order-best-first\n7 5 6 3 4 2 1 0\n"),
        (FrozenFormat::ScoreLowBest, "score-low-best\n7 6 5 3 4 1 2 0\n"),
        (FrozenFormat::ScoreHighBest, "score-high-best\n0 1 2 4 3 6 5 7\n"),
    ] {
        let text = format!("# polarsoft frozen set, version 1: {text}");
        assert_eq!(set.to_text(format), text);
        assert_eq!(read(&text, 2, None).unwrap().info_positions(), [5, 7]);
    }
    assert_refused(set.ranked(&[0; 8]), "each of the 8 positions once");
}

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn any_mask_survives_every_format(frozen in (1..9u32).prop_flat_map(|m| prop::collection::vec(any::<bool>(), 1usize << m))) {
        let set = FrozenSet::from_frozen_mask(&frozen);
        for &format in FrozenFormat::ALL {
            let back = FrozenSet::read_from(stream(set.to_text(format)), "set", frozen.len(), set.info_positions().len(), None);
            prop_assert_eq!(&back.unwrap().frozen_mask(), &frozen, "{}", format);
        }
    }
}
