//! The CPU time of the README's first command, from a clean checkout.

use std::fs;
use std::process::{Command, Stdio};

use anyhow::{Context, Result};

use crate::succeed;

/// The most that it may take, as a share of the earlier revision's.
const TARGET: f64 = 0.7;

/// Times HEAD and the `earlier` revision.
pub fn paragraph(earlier: &str) -> Result<String> {
    let (theirs, ours) = (cpu_minutes(earlier)?, cpu_minutes("HEAD")?);
    Ok(format!(
        "From a clean checkout, the README's first command takes {ours:.1} CPU minutes. That is {:.2} of the \
         {theirs:.1} that it takes at `{earlier}`, and the target is at most {TARGET}.\n\n",
        ours / theirs
    ))
}

fn cpu_minutes(revision: &str) -> Result<f64> {
    eprintln!("building {revision} in a clean copy");
    let copy = tempfile::tempdir()?;
    let in_copy = |program: &str| {
        let mut command = Command::new(program);
        command.current_dir(&copy).env_remove("POLARSOFT_KERNELS").env("CARGO_TARGET_DIR", "target");
        command
    };
    succeed(in_copy("git").args(["clone", "--quiet", "--no-checkout"]).arg(crate::workspace_root()).arg("."))?;
    succeed(in_copy("git").args(["checkout", "--quiet", "--detach", revision]))?;
    succeed(in_copy("cargo").args(["fetch", "--quiet"]))?;
    let readme = fs::read_to_string(copy.path().join("README.md"))?;
    let first = readme.lines().find(|line| line.starts_with("cargo run")).context("the README has no `cargo run`")?;
    let script = format!("{first} > /dev/null && times");
    let output = succeed(in_copy("sh").args(["-c", &script]).stdout(Stdio::piped()))?;
    minutes_of_children(&String::from_utf8(output.stdout)?).context("the shell gave no times")
}

/// The shell's `times` ends with the user and the system time of its children.
fn minutes_of_children(times: &str) -> Option<f64> {
    let minutes = |time: &str| {
        let (minutes, seconds) = time.strip_suffix('s')?.split_once('m')?;
        Some(minutes.parse::<f64>().ok()? + seconds.replace(',', ".").parse::<f64>().ok()? / 60.0)
    };
    times.lines().last()?.split_whitespace().map(minutes).sum()
}

#[test]
fn the_user_and_the_system_time_are_added() {
    assert_eq!(minutes_of_children("0m0.01s 0m0.00s\n4m30.000s 0m15,000s\n"), Some(4.75));
    assert_eq!(minutes_of_children("error"), None);
}
