//! Whatever value an option has, a command succeeds or refuses; it never panics.
//! The suite tries one pair of option and value in 97, and `POLARSOFT_FUZZ=97` tries all.

use crate::shell::Shell;

const ONE_IN: usize = 97;

#[rustfmt::skip]
const VALUES: &[&str] = &[
    "0", "1", "3", "-1", "0.5", "1e-320", "1e308", "nan", "inf", "18446744073709551615", "", ",", "1,1", "1:0:2",
    "1e308:-1e308:-1e308", "0x", "0xffff", "é−", "in.txt",
];

/// Each with a frame of its input.
const COMMANDS: &[(&str, &str)] = &[
    ("construct --codeword-len=12 --message-len=4", ""),
    ("encode --code=nr-pbch --lmax=4", "011000100110001100000100"),
    ("syndrome --codeword-len=6 --message-len=2", "110100"),
    ("decode --codeword-len=6 --message-len=2", "1 -2 3 4 5 6"),
    ("search-pdcch --levels=1 --message-len=13 --hard-input", "011000100110001100000100011000100110"),
    ("simulate --codeword-len=8 --message-len=4 --ebn0=-5 --max-frames=32 --threads=1", ""),
    ("simulate --codeword-len=8 --message-len=4 --channel=bsc --probability=0.4 --construction=ga --max-frames=32", ""),
    ("bounds --codeword-len=32 --message-len=4 --ebn0=1", ""),
    ("bench --codeword-len=8 --message-len=4 --frames=2 --passes=1", ""),
    ("cost --codeword-len=8 --message-len=4 --frames=1 --decoder=tree-fscl", ""),
];

#[test]
fn fuzz_option_values() {
    let factor = std::env::var("POLARSOFT_FUZZ").map_or(1, |factor| factor.parse().unwrap());
    let mut turns = (0..).map(|turn| turn % ONE_IN < factor);
    for &(line, frame) in COMMANDS {
        let (command, frame) =
            (line.split(' ').next().unwrap(), frame.repeat(if line.contains("pdcch") { 3 } else { 1 }));
        let help = Shell::new().run(&format!("{command} --help"));
        let words = Vec::from_iter(help.split_whitespace());
        let flags = words.windows(2).filter(|pair| pair[0].starts_with("--") && pair[1].starts_with('<'));
        let pairs = flags.flat_map(|pair| VALUES.iter().map(|value| (format!("{}=", pair[0]), value)));
        for (flag, value) in pairs.filter(|_| turns.next() == Some(true)) {
            let others = Vec::from_iter(line.split(' ').filter(|word| !word.starts_with(&flag))).join(" ");
            let (shell, line) = (Shell::new(), format!("{others} {flag}{value}"));
            shell.write("in.txt", "1 0 1\n0 1 1\n");
            let output = shell.feed(&line, &frame);
            assert!(matches!(output.status.code(), Some(0..=2)), "{line}: {output:?}");
        }
    }
}
