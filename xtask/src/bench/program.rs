//! A `polarsoft` command line, of this workspace or of an earlier release. Running both makes their times comparable.

use std::env;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

pub struct Program(PathBuf);

impl Program {
    pub fn at(path: PathBuf) -> Result<Self> {
        ensure!(path.is_file(), "{} is no file", path.display());
        Ok(Self(path))
    }

    /// Builds this workspace's, as the README does.
    pub fn ours() -> Result<Self> {
        let arguments = ["build", "--release", "--bin", "polarsoft", "--message-format", "json-render-diagnostics"];
        let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
        let built = crate::succeed(cargo.args(arguments).current_dir(crate::workspace_root()).stdout(Stdio::piped()))?;
        let messages = serde_json::Deserializer::from_slice(&built.stdout).into_iter::<Value>().flatten();
        let path = messages.filter_map(|message| message["executable"].as_str().map(PathBuf::from)).last();
        Self::at(path.context("cargo built no polarsoft")?)
    }

    /// The microseconds per frame of `polarsoft bench`, in the fastest of seven passes.
    pub fn bench(&self, options: &str, frames: usize) -> Result<f64> {
        let timing = self.json(&format!("bench {options} --frames {frames} --passes 7"))?;
        timing["fastest_us_per_frame"].as_f64().context("polarsoft bench gave no time")
    }

    /// The microseconds per frame of `polarsoft simulate` on one thread, less the time that it takes to start.
    pub fn simulate(&self, options: &str, frames: usize) -> Result<f64> {
        let seconds = |frames: usize| -> Result<f64> {
            let start = Instant::now();
            self.json(&format!("simulate {options} --ebn0 2.5 --threads 1 --min-errors 0 --max-frames {frames}"))?;
            Ok(start.elapsed().as_secs_f64())
        };
        // A slow start would make the frames look fast, so the quickest of a few counts.
        let start = seconds(1)?.min(seconds(1)?).min(seconds(1)?);
        Ok((seconds(frames + 1)? - start) * 1e6 / frames as f64)
    }

    fn json(&self, arguments: &str) -> Result<Value> {
        let output = Command::new(&self.0).args(arguments.split_whitespace()).arg("--json").output();
        let output = output.with_context(|| format!("running {}", self.0.display()))?;
        let complaint = String::from_utf8_lossy(&output.stderr);
        ensure!(output.status.success(), "{} {arguments} failed: {complaint}", self.0.display());
        Ok(serde_json::from_slice(&output.stdout)?)
    }
}
