//! The ways to write down a matrix or constraints. `tests/data/layouts` has samples in other programs' layouts.

use polarsoft_io::{MatrixFormat, MatrixReader, Result, SparseMatrix};

use crate::{assert_refused, fixture, stream};

const HAMMING: [[u32; 4]; 3] = [[0, 1, 3, 4], [0, 2, 3, 5], [1, 2, 3, 6]];
const FULL: &str = "1 1 0 1 1 0 0\n1 0 1 1 0 1 0\n0 1 1 1 0 0 1\n";
const TRANSPOSED: &str = "110\n101\n011\n111\n100\n010\n001\n";

fn checks() -> MatrixReader {
    MatrixReader::parity_check()
}

fn text(reader: &MatrixReader, text: &str) -> Result<SparseMatrix> {
    reader.read_from(stream(text), "matrix")
}

fn sample(reader: &MatrixReader, name: &str) -> Result<SparseMatrix> {
    reader.read(fixture("layouts").join(name))
}

fn size(matrix: &SparseMatrix) -> (usize, usize) {
    (matrix.row_count(), matrix.column_count())
}

#[track_caller]
fn assert_hamming(reader: &MatrixReader, file: &str) {
    let matrix = text(reader, file).unwrap_or_else(|error| panic!("{file:?}: {error}"));
    assert!(matrix.rows().eq(HAMMING) && matrix.column_count() == 7, "{file:?}: {matrix:?}");
    assert!(matrix.warnings().is_empty(), "{file:?}: {matrix:?}");
}

#[track_caller]
fn assert_warned(matrix: Result<SparseMatrix>, cause: &str) {
    let matrix = matrix.unwrap();
    assert!(matches!(matrix.warnings(), [warning] if warning.contains(cause)), "{matrix:?} lacks {cause:?}");
}

#[test]
fn headers_and_index_columns_are_dropped_and_names_order_the_columns() {
    let commas = FULL.replace(' ', ",");
    let labelled = |rows: &str, label: fn(usize) -> String| -> String {
        rows.lines().enumerate().map(|(at, row)| format!("{}{row}\n", label(at))).collect()
    };
    let reversed: String = commas.lines().map(|row| row.chars().rev().chain(['\n']).collect::<String>()).collect();
    for file in [
        format!(",0,1,2,3,4,5,6\n{}", labelled(&commas, |at| format!("{at},"))),
        format!("0,1,2,3,4,5,6\n{commas}"),
        format!("1\t2\t3\t4\t5\t6\t7\n{}", FULL.replace(' ', "\t")),
        labelled(&commas, |at| format!("{at},")),
        labelled(&commas, |at| format!("check{at},")),
        format!("index,0,1,2,3,4,5,6\n{}", labelled(&commas, |at| format!("{at},"))),
        format!("   0  1  2  3  4  5  6\n{}", labelled(FULL, |at| format!("{at}  "))),
        format!(
            r#""","V1","V2","V3","V4","V5","V6","V7"{}{}"#,
            '\n',
            labelled(&commas, |at| format!("\"{}\",", at + 1))
        ),
        format!(r#""V1" "V2" "V3" "V4" "V5" "V6" "V7"{}{}"#, '\n', labelled(FULL, |at| format!("\"{}\" ", at + 1))),
        format!("     [,1] [,2] [,3] [,4] [,5] [,6] [,7]\n{}", labelled(FULL, |at| format!("[{},]    ", at + 1))),
        format!("c6,c5,c4,c3,c2,c1,c0\n{reversed}"),
        format!("6,5,4,3,2,1,0\n{reversed}"),
        format!("Hamming\ncheck,c6,c5,c4,c3,c2,c1,c0\n{}", labelled(&reversed, |at| format!("{at},"))),
        format!("check,6,5,4,3,2,1,0\n{}", labelled(&reversed, |at| format!("{at},"))),
        format!(",Unnamed: 0,c0,c1,c2,c3,c4,c5,c6\n{}", labelled(&commas, |at| format!("{at},{at},"))),
        format!("0;1;2;3;4;5;6\n{}", FULL.replace(' ', ",0;").replace('\n', ",0\n")),
        format!("c0,c1,c2,c3,c4,c5,c6,remark\n{}", commas.replace('\n', ",checked\n")),
        format!("H = sparse([{}]);", commas.replace('\n', ";")),
        format!("c0,c1,c2,c3,c4,c5,c6\n[{commas}]"),
        format!("m0,m1,m2,m3,p0,p1,p2\n{commas}"),
        format!("d1,d2,d3,d4,d5,d6,parity\n{commas}"),
        format!("a,b,c,d,e,f,g\n{commas}"),
        FULL.replace(' ', ",00;").replace('\n', ",00\n"),
        FULL.replace(' ', " & ").replace('\n', " \\\\\n"),
        format!("| a | b | c | d | e | f | g |\n|---|---|---|---|---|---|---|\n{}", FULL.replace(' ', " | ")),
    ] {
        assert_hamming(&checks(), &file);
    }
    let with_weights = format!("weight,h_0,h_1,h_2,h_3,h_4,h_5,h_6\n{}", labelled(&commas, |_| "4,".into()));
    assert_hamming(&checks().variable("h"), &with_weights);
    assert_hamming(&checks().codeword_len(7), &with_weights);
    assert_hamming(&checks().skip_lines(1), &format!("2024 11 3 9\n{FULL}"));
    for two_rows in [",a,b,c\n0,1,1,0\n1,0,1,1", "  0 1 2\n0 1 1 0\n1 0 1 1", "a,b,c\n1,1,0\n0,1,1"] {
        assert!(text(&checks(), two_rows).unwrap().rows().eq([[0, 1], [1, 2]]), "{two_rows:?}");
    }
    for counting_column in ["a,b,c\n0,1,1\n1,1,0", "c0,c1,c2\n0,1,1,\n1,1,0,"] {
        assert!(text(&checks(), counting_column).unwrap().rows().eq([[1, 2], [0, 1]]), "{counting_column:?}");
    }
}

const BY_BIT: &str = "1 2\n1 3\n2 3\n1 2 3\n1\n2\n3\n";
const BY_BIT_PADDED: &str = "1 2 0\n1 3 0\n2 3 0\n1 2 3\n1 0 0\n2 0 0\n3 0 0\n";
const BY_BIT_FROM_0: &str = "0 1\n0 2\n1 2\n0 1 2\n0\n1\n2\n";
const BY_CHECK: &str = "1 2 4 5\n1 3 4 6\n2 3 4 7\n";
const BY_CHECK_FROM_0: &str = "0 1 3 4\n0 2 3 5\n1 2 3 6\n";

#[test]
fn an_alist_may_lack_any_part_that_says_nothing_new() {
    for weights in ["", "3 4\n", "2 2 2 3 1 1 1\n4 4 4\n", "3 4\n2 2 2 3 1 1 1\n4 4 4\n"] {
        for lists in [
            BY_BIT.into(),
            BY_BIT_PADDED.into(),
            BY_BIT_FROM_0.into(),
            BY_CHECK.into(),
            format!("{BY_BIT_PADDED}{BY_CHECK}"),
            format!("{BY_BIT_FROM_0}{BY_CHECK_FROM_0}"),
        ] {
            for positions in ["", "# Positions of the information bits in the codewords:\n4\n0 1 2 3\n"] {
                assert_hamming(&checks(), &format!("7 3\n{weights}{lists}{positions}"));
            }
        }
    }
    assert_warned(text(&checks(), &format!("7 3\n3 4\n{BY_BIT}4\n3 4 5 6")), "information positions are not used");
    assert_refused(text(&checks(), &format!("7 3\n3 4\n{}", &BY_BIT_PADDED[6..])), "alist");
    let generator = sample(&MatrixReader::generator(), "generator-with-info-positions.alist").unwrap();
    assert!(size(&generator) == (4, 7) && generator.warnings().is_empty());
    let rows_first = std::fs::read_to_string(fixture("layouts/hamming-generator-rows-first.alist")).unwrap();
    assert!(text(&MatrixReader::generator(), &(rows_first + "4\n0 1 2 3")).unwrap().rows().eq(generator.rows()));
}

#[test]
fn indices_count_from_0_or_1_by_bit_by_check_or_in_pairs() {
    let ones = || (0..).zip(HAMMING).flat_map(|(row, columns)| columns.map(|column| (row, column)));
    let pairs = |line: fn((u32, u32)) -> String| -> String { ones().map(line).collect() };
    for file in [
        BY_BIT.into(),
        BY_BIT_PADDED.into(),
        BY_BIT_FROM_0.into(),
        BY_CHECK.into(),
        BY_CHECK_FROM_0.into(),
        "0,1,-1\n0,2,-1\n1,2,-1\n0,1,2\n0,-1,-1\n1,-1,-1\n2,-1,-1".into(),
        ",0,1,2\n0,1,2.0,\n1,1,3.0,\n2,2,3.0,\n3,1,2.0,3.0\n4,1,,\n5,2,,\n6,3,,".into(),
        "0,1,2\n1,2.0,\n1,3.0,\n2,3.0,\n1,2.0,3.0\n1,,\n2,,\n3,,".into(),
        "const uint8_t checks[3][4] = {\n { 1, 2, 4, 5 },\n { 1, 3, 4, 6 },\n { 2, 3, 4, 7 }\n};".into(),
        "Parity check matrix in ham7.pchk (sparse format):\n\n0: 0 1 3 4\n1: 0 2 3 5\n2: 1 2 3 6".into(),
        "4 1 2 4 5\n4 1 3 4 6\n4 2 3 4 7".into(),
        pairs(|(row, column)| format!("{row} {column}\n")),
        pairs(|(row, column)| format!("{} {} 1\n", row + 1, column + 1)),
        "row,col\n".to_owned() + &pairs(|(row, column)| format!("{row},{column}\n")),
        "0,1\n".to_owned() + &pairs(|(row, column)| format!("{},{}\n", row + 1, column + 1)),
        pairs(|(row, _)| format!("{row} ")) + "\n" + &pairs(|(_, column)| format!("{column} ")),
    ] {
        assert_hamming(&checks(), &file);
    }
    assert_hamming(&checks().transpose(true), BY_CHECK);
    assert_hamming(&checks().transpose(true), &pairs(|(row, column)| format!("{column} {row}\n")));
    for name in ["coordinates.npy", "pairs.npy", "sparse.mtx", "full.mtx", "lists.mat", "struct.mat"] {
        let matrix = sample(&checks(), &format!("hamming-{name}")).unwrap();
        assert!(matrix.rows().eq(HAMMING) && matrix.warnings().is_empty(), "{name}");
    }
}

#[test]
fn indices_that_can_be_read_in_two_ways_name_the_option() {
    let descending = "4 3 1 0\n5 3 2 0\n6 3 2 1";
    assert_refused(
        text(&checks(), descending),
        "row-lists-from-0 or column-lists-from-1; say which with --matrix-format",
    );
    assert_hamming(&checks().format(MatrixFormat::RowListsFrom0), descending);
    assert_hamming(&checks().codeword_len(7), descending);

    let counting = "0,1,2,3\n1,2,4,5\n1,3,4,6";
    assert_refused(text(&checks(), counting), "--matrix-skip-lines 1 or 0");
    assert_eq!([0, 1].map(|lines| size(&text(&checks().skip_lines(lines), counting).unwrap())), [(3, 7), (2, 6)]);

    let cyclic = "0 1 3\n1 2 4\n2 3 5\n3 4 6\n0 4 5\n1 5 6\n0 2 6";
    assert_warned(text(&checks(), cyclic), "--transpose");
    let by_checks = text(&checks().transpose(true), cyclic).unwrap();
    assert!(by_checks.rows().next() == Some(&[0, 1, 3]) && by_checks.warnings().is_empty());

    for (file, cause) in [
        ("1 2 4 5\n1 3 4 6\n2 3 4 70", "--matrix-format"),
        ("1 0 1 1 0\n0 1 2 0 1", "line 2: a binary matrix holds only 0 and 1, not \"2\""),
        ("1 0 0 1 2 3\n0 1 0 1 3 2\n0 0 1 1 1 1", "holds only 0 and 1"),
        ("1 2 4 5\n1 3 4 6\n2 3 4 ?", "line 3: \"?\" is not a whole number"),
        ("3 1 2", "holds only 0 and 1"),
    ] {
        assert_refused(text(&checks(), file), cause);
    }
    assert_refused(text(&checks().format(MatrixFormat::RowListsFrom1), "1 2\n3 3"), "line 2: a list holds distinct");
}

#[test]
fn a_base_matrix_shifts_its_circulants_to_the_right() {
    // The example of MATLAB's ldpcQuasiCyclicMatrix.
    let expected = [[0, 7, 11], [1, 8, 9], [2, 6, 10], [2, 4, 9], [0, 5, 10], [1, 3, 11]];
    let shifts = "0 -1 1 2\n2 1 -1 0\n";
    for (reader, file) in [
        (checks(), format!("4 2 3\n\n{shifts}")),
        (checks(), format!("2 4 3\n{shifts}")),
        (checks(), format!("4 2 3\n{shifts}\n1 1 1 1")),
        (checks(), format!("4,2,3,\n{}", shifts.replace(' ', ","))),
        (checks(), format!("4;2;3\r\n{}", shifts.replace(' ', ";").replace("-1", "-"))),
        (checks(), format!("4\t2\t3\n{}", shifts.replace(' ', "\t"))),
        (checks().circulant_size(3), "P = [0 -1 1 2; 2 1 -1 0];".into()),
        (checks().circulant_size(3), format!("2 4\n{shifts}")),
        (checks().codeword_len(12), shifts.into()),
    ] {
        let matrix = text(&reader, &file).unwrap_or_else(|error| panic!("{file:?}: {error}"));
        assert!(matrix.rows().eq(expected) && matrix.warnings().is_empty(), "{file:?}: {matrix:?}");
    }
    let wrapping = |width: usize| text(&checks(), &format!("{width} 1 3\n{}", "5 ".repeat(width)));
    assert!(wrapping(4).unwrap().rows().eq([[2, 5, 8, 11], [0, 3, 6, 9], [1, 4, 7, 10]]));
    assert_warned(wrapping(24), "802.16e");
    assert!(wrapping(52).unwrap().warnings().is_empty());
    assert_warned(text(&checks(), &format!("4 2 3\n{shifts}0 1 1 1")), "punctures");
    assert_refused(text(&checks(), shifts), "--circulant-size");
    assert_refused(text(&checks(), "4 2 3\n0 -1 1 2\n2 -1 0"), "line 3: each row of this base matrix needs 4 shifts");
    assert_refused(text(&checks(), "4 3 3\n0 -1 1 2\n2 1 -1 0"), "base matrix");
    assert_refused(text(&checks().circulant_size(0), shifts), "at least 1");
}

#[test]
fn a_matrix_that_seems_transposed_is_read_as_stored_with_a_warning() {
    let generator = MatrixReader::generator();
    for (reader, name, stored) in [
        (checks(), "alist-rows-first.alist", (16, 12)),
        (generator.clone(), "hamming-generator-rows-first.alist", (7, 4)),
    ] {
        assert_eq!(size(&sample(&reader, name).unwrap()), stored);
        assert_warned(sample(&reader, name), "say --transpose");
        for (told, expected) in [
            (reader.clone().transpose(true), (stored.1, stored.0)),
            (reader.clone().codeword_len(stored.0), (stored.1, stored.0)),
            (reader.clone().codeword_len(stored.1), stored),
        ] {
            let matrix = sample(&told, name).unwrap();
            assert!(size(&matrix) == expected && matrix.warnings().is_empty(), "{told:?}");
        }
    }
    assert_warned(text(&generator, TRANSPOSED), "say --transpose");
    assert_warned(text(&generator.transpose(true), FULL), "leave out --transpose");
    assert_hamming(&checks().transpose(true), TRANSPOSED);
    assert!(text(&checks(), &FULL.repeat(3)).unwrap().warnings().is_empty());
}

#[test]
fn a_parity_part_gains_its_identity() {
    let sized = |reader: MatrixReader, n, k| reader.codeword_len(n).message_len(k);
    for part in ["1101\n1011\n0111", "110\n101\n011\n111"] {
        assert_hamming(&sized(checks(), 7, 4), part);
        let generator = text(&sized(MatrixReader::generator(), 7, 4), part).unwrap();
        assert_eq!(generator.to_lists(), [vec![0, 4, 5], vec![1, 4, 6], vec![2, 5, 6], vec![3, 4, 5, 6]]);
        assert_refused(text(&checks().codeword_len(7), part), "give K too");
    }
    let square = sized(MatrixReader::generator(), 4, 2);
    assert_warned(text(&square, "1 1\n0 1"), "--transpose");
    assert_eq!(text(&square, "1 1\n0 1").unwrap().to_lists(), [vec![0, 2, 3], vec![1, 3]]);
    assert!(text(&square, "1 1\n1 0").unwrap().warnings().is_empty());
    assert_eq!(text(&square.transpose(true), "1 1\n0 1").unwrap().to_lists(), [vec![0, 2], vec![1, 2, 3]]);
}

#[test]
fn a_large_matrix_stays_sparse_and_a_larger_one_is_refused() {
    for name in ["corners.npz", "corners.mat"] {
        let matrix = sample(&checks(), name).unwrap();
        assert_eq!((size(&matrix), matrix.to_lists().concat()), ((32400, 64800), vec![0, 64799]));
        assert_refused(matrix.to_dense(), "a 32400 x 64800 matrix is too large");
    }
    let base = text(&checks(), "4 2 16200\n0 -1 1 2\n2 1 7 0").unwrap();
    let lists = base.rows().map(|row| row.iter().map(|column| format!("{} ", column + 1)).collect::<String>() + "\n");
    let lists: String = lists.collect();
    for file in [format!("64800 32400\n2 4\n{lists}"), lists] {
        assert!(size(&base) == (32400, 64800) && text(&checks(), &file).unwrap().rows().eq(base.rows()));
    }
    for file in ["4 2 1000000000\n0 -1 1 2\n2 1 7 0", "4000000000 2000000000\n3 6\n3 3 3"] {
        assert_refused(text(&checks(), file), "the limit is 1048576 rows and columns");
    }
    assert_refused(text(&checks().circulant_size(1024), &("0 ".repeat(200) + "\n").repeat(200)), "33554432 ones");
}

#[test]
fn constraints_come_from_numpy_pandas_and_trifonov() {
    let reader = MatrixReader::constraints(8);
    for (reader, file) in [
        (&reader, "3.000000000000000000e+00 5.000000000000000000e+00\n0.000000000000000000e+00 nan\n"),
        (&reader, "3.0,5.0\n0.0,-1.0\n"),
        (&reader, ",0,1\n0,3,5.0\n1,0,\n"),
        (&reader, "first,second\n3,5\n0,\n"),
        (&reader, "constraints = [[3, 5], [0]]"),
        (&reader, ",0,1,2,3,4,5,6,7\n0,0,0,0,1,0,1,0,0\n1,1,0,0,0,0,0,0,0\n"),
        (&reader, "u7,u6,u5,u4,u3,u2,u1,u0\n0,0,1,0,1,0,0,0\n0,0,0,0,0,0,0,1\n"),
        (&reader, "8 6 0 3 0 0\nA A A\n\n2 3 5\n1 0\n"),
        (&reader.clone().transpose(true), "0 1\n0 0\n0 0\n1 0\n0 0\n1 0\n0 0\n0 0"),
        (&reader.clone().format(MatrixFormat::RowListsFrom1), "4 6\n1 0"),
        (&reader.clone().skip_lines(1), "0,1\n3,5\n0,"),
    ] {
        let matrix = text(reader, file).unwrap_or_else(|error| panic!("{file:?}: {error}"));
        assert!(matrix.to_lists() == [vec![3, 5], vec![0]] && matrix.warnings().is_empty(), "{file:?}: {matrix:?}");
    }
    assert_warned(text(&reader, "0,1\n3,5\n"), "--matrix-skip-lines 1");
    assert_refused(text(&reader, "3 x\n1 2"), "line 1: \"x\" is not a position");
    assert_refused(text(&reader, "3.5 5"), "\"3.5\" is not a whole number");
    for file in ["16 8 0 1 0 0\nTrofimiuk16_345\n1 0", "8 4 0 2 0 0\nA -kernel.txt\n1 0"] {
        assert_refused(text(&reader, file), "line 2: the code has the kernel");
    }
}
