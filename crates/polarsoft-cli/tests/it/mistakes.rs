//! Each probable mistake gets one warning, whose cure works.

use crate::shell::{Shell, refused, succeeded};

/// The standard output and the warnings of a command that must succeed.
#[track_caller]
fn run(shell: &Shell, line: &str, input: &str) -> (String, Vec<String>) {
    let output = shell.feed(line, input);
    let notes = String::from_utf8(output.stderr.clone()).unwrap();
    (succeeded(output), notes.lines().filter(|line| line.starts_with("warning:")).map(String::from).collect())
}

#[track_caller]
fn warning(shell: &Shell, line: &str, input: &str) -> String {
    let (_, mut warnings) = run(shell, line, input);
    assert_eq!(warnings.len(), 1, "{line}: {warnings:?}");
    warnings.remove(0)
}

#[test]
fn hard_bits_warn_and_decode_with_the_option() {
    let (shell, bits) = (Shell::new(), "1 0 1 0 0 1 0 1\n".repeat(3));
    assert!(warning(&shell, "decode -n 8 -k 4", &bits).contains("--hard-input"));
    for input in ["1 0 1 0 0 1 0 1", "10100101", "00100101"] {
        assert_eq!(run(&shell, "decode -n 8 -k 4 --hard-input --fields message", input), ("1011\n".into(), vec![]));
    }
    // On a code without redundancy, the decision is wrong unless no bit was flipped.
    let line = "decode -n 2 -k 2 --hard-input --probability 0.1 --fields error_probability";
    assert!((run(&shell, line, "01").0.trim().parse::<f64>().unwrap() - 0.19).abs() < 1e-3);
    assert!(refused(shell.feed("decode -n 2 -k 2 --hard-input --probability 0.5", "01")).contains("below 0.5"));
    assert!(refused(shell.feed("decode -n 2 -k 2 --probability 0.1", "1 2")).contains("--hard-input"));
}

#[test]
fn the_advised_scale_counts_the_one_given_and_ends_the_warning() {
    use polarsoft::prelude::*;
    let llrs = Channel::awgn(Modulation::Bpsk).llrs(&[0; 64 * 512], 0.56, &mut Random::new(0)).unwrap();
    let (shell, line) = (Shell::new(), "decode -n 512 -k 256 --fields message --layout stream");
    let text = Vec::from_iter(llrs.iter().map(|llr| (llr * 16.0).round().to_string())).join("\n");
    for given in ["", "--llr-scale 0.004"] {
        let warning = warning(&shell, &format!("{line} {given}"), &text);
        let factor: f64 = warning.rsplit(' ').next().unwrap().parse().unwrap();
        assert!((0.05..0.08).contains(&factor), "{warning}");
        assert_eq!(run(&shell, &format!("{line} --llr-scale {factor}"), &text).1, [""; 0]);
    }
}

#[test]
fn a_short_polynomial_is_given_its_long_form() {
    let shell = Shell::new();
    for (short, long) in [("0x9B", "0x19b"), ("0x07", "0x107"), ("0xD5", "0x1d5"), ("0x233", "0x633")] {
        assert!(
            warning(&shell, &format!("construct -n 64 -k 20 --crc {short}"), "").ends_with(&format!("--crc {long}"))
        );
        assert_eq!(run(&shell, &format!("construct -n 64 -k 20 --crc {long}"), "").1, [""; 0]);
    }
}

#[test]
fn an_inverted_mask_is_noticed() {
    let shell = Shell::new();
    shell.run("construct -n 64 -k 32 --out mask.txt");
    assert!(
        warning(&shell, "construct -n 64 -k 32 --frozen-file mask.txt --frozen-format info-mask", "")
            .contains("frozen-mask")
    );
    assert_eq!(run(&shell, "construct -n 64 -k 32 --frozen-file mask.txt --frozen-format frozen-mask", "").1, [""; 0]);
}

#[test]
fn an_option_that_no_decoder_of_the_command_uses_is_named() {
    let shell = Shell::new();
    let (bench, simulate) = ("bench -n 8 -k 4 --frames 1 --passes 1", "simulate -n 8 -k 4 --ebn0 1 --max-frames 1");
    let unused = [
        ("--decoder scan --list 8", "--list"),
        ("--decoder sc,map --list 4", "--list"),
        ("--iterations 3", "--iterations"),
        ("--decoder fscl --no-list-agreement", "--no-list-agreement"),
        ("--saturation app:8", "--saturation"),
        ("--blend 0.2", "--blend"),
        ("--list 2 --adaptive=2", "--adaptive"),
    ];
    for command in [bench, simulate] {
        for (options, name) in unused {
            assert!(warning(&shell, &format!("{command} {options}"), "").contains(&format!("{name} has no effect")));
        }
        for options in ["--decoder scan,fscl --list 8 --iterations 2", "--decoder sc --list 1", "--list 4 --adaptive"] {
            assert_eq!(run(&shell, &format!("{command} {options}"), "").1, [""; 0], "{options}");
        }
    }
    for options in ["--scale 0.5", "--scale auto", "--feedback app", "--early-stop never", "--decoder scan --rerank"] {
        assert!(warning(&shell, &format!("{simulate} {options}"), "").contains("has no effect"));
    }
}

#[test]
fn simulating_with_saturating_widths_names_wider_ones() {
    let line =
        "simulate -n 32768 -k 29492 --construction ga --ebn0 4.25 --decoder fscl --list 1 --max-frames 1 --math fixed";
    assert!(warning(&Shell::new(), line, "").contains("--math fixed:7,9,13,2"));
}

#[test]
fn a_matrix_gets_a_decoder_that_suits_it_unless_a_hopeless_one_is_named() {
    // The extended Golay code, and a codeword with two bits flipped that a list of 4 gets wrong.
    let shell = Shell::new();
    let golay = "decode --generator-polynomial 0xc75 -n 24 --extended --hard-input --fields codeword";
    let word =
        |flips: [usize; 2]| String::from_iter((0..24).map(|at| if flips.contains(&at) { '1' } else { '0' })) + "\n";
    let words = String::from_iter((0..24).flat_map(|first| (0..first).map(move |second| word([first, second]))));
    let output = shell.feed(golay, &words);
    let notes = String::from_utf8(output.stderr.clone()).unwrap();
    assert!(notes.starts_with("note: picked --decoder") && notes.lines().count() == 1, "{notes}");
    assert!(!succeeded(output).contains('1'));
    for named in ["--list 4", "--decoder so-fscl", "--decoder sc", "--math fixed"] {
        assert!(warning(&shell, &format!("{golay} {named}"), &words).ends_with("--decoder auto"), "{named}");
    }
    assert_eq!(run(&shell, &format!("{golay} --list 32"), &words).1, [""; 0]);
}

#[cfg(target_os = "linux")]
#[test]
fn large_decoders_take_fewer_threads_or_are_refused_when_memory_is_short() {
    let notes = |options: &str, kibibytes: usize| {
        let script = format!("ulimit -v {kibibytes}; exec \"$0\" decode {options} --threads 8 /dev/null");
        let mut shell = std::process::Command::new("sh");
        let output = shell.args(["-c", &script, env!("CARGO_BIN_EXE_polarsoft")]).output().unwrap();
        assert_eq!(output.status.code(), Some(1));
        String::from_utf8(output.stderr).unwrap()
    };
    let long_list = "-n 4096 -k 2048 --list 32768";
    assert!(notes(long_list, 2_800_000).contains("memory allows 2 of the 8 threads"));
    assert!(notes(long_list, 500_000).contains("more than can be had"));
    let long_code = "-n 1048576 -k 524288 --construction beta --decoder tree-fscl --list 1";
    assert!(notes(long_code, 2_300_000).contains("memory allows 2 of the 8 threads"));
    // This fits, though 32 lanes of it would not.
    let fitting = notes("-n 1048576 -k 524288 --construction beta --decoder fastsol --list 4", 780_000);
    assert!(fitting.contains("memory allows 1 of the 8 threads") && !fitting.contains("can be had"), "{fitting}");
}

#[test]
fn threads_keep_the_output_and_its_order() {
    let shell = Shell::new();
    let llrs: String =
        (0..300_000u32).map(|at| format!("{}\n", (at.wrapping_mul(2_654_435_761) >> 24) as f32 / 32.0 - 3.0)).collect();
    let line = "decode -n 32 -k 16 --layout stream --fields message,error_probability";
    let alone = run(&shell, line, &llrs).0;
    assert!(alone.lines().count() == 9375 && alone == run(&shell, &format!("{line} --threads 3"), &llrs).0);
    for format in ["csv", "json"] {
        let written = |threads| run(&shell, &format!("{line} --out-format {format} --threads {threads}"), &llrs).0;
        assert!(written(1) == written(2), "{format}");
    }
    assert!(refused(shell.feed(&format!("{line} --threads 2"), llrs + "x")).contains("300001"));
}
