//! `polarsoft construct`.

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Args;
use polarsoft::Code;
use polarsoft::code::Node;
use polarsoft::prelude::*;
use polarsoft_report::tree_svg;
use serde::Serialize;

use crate::export::Exports;
use crate::options::frozen::FrozenOutput;
use crate::options::{CodeOptions, DecoderOptions, hide_decoder_options};
use crate::output::{Output, print, print_json};

/// A list entropy this far above a polar code's is beyond the longest list.
const HOPELESS_BITS: f64 = 15.0;

#[derive(Args)]
#[command(mut_args = hide_decoder_options)]
pub struct Options {
    /// Also draw the decoding tree with its FIC nodes; - prints the SVG in place of the text
    #[arg(long, value_name = "FILE.svg", help_heading = "Output")]
    tree: Option<PathBuf>,
    #[command(flatten)]
    code: CodeOptions,
    #[command(flatten)]
    _decoder: DecoderOptions,
    #[command(flatten)]
    frozen: FrozenOutput,
}

pub fn run(options: Options, output: Output) -> Result<()> {
    let mut spec = options.code.spec()?;
    if spec.follows_channel() {
        spec.design_ebn0_db = Some(polarsoft::DEFAULT_DESIGN_EBN0_DB);
    }
    let code = spec.build()?;
    if let Code::Linear(code) = &code
        && code.try_mother().is_err()
        && options.tree.is_none()
        && !options.frozen.is_wanted()
    {
        let shown = ShownSparse::new(&spec, code)?;
        return if output.json { print_json(&shown) } else { print(shown.for_people()) };
    }
    let polar = code.underlying_polar().with_context(|| format!("{} has no frozen set", spec.kind))?;
    let mut exports = Exports::new(output.json || options.frozen.is_printed());
    if let Some(path) = &options.tree {
        exports.write(path, &tree_svg(polar, &spec.label())?)?;
    }
    if options.frozen.is_printed() {
        anyhow::ensure!(!output.json, "with --json, the frozen set needs a file: --out FILE");
        return options.frozen.write(&spec, polar, &options.code.frozen);
    }
    options.frozen.write(&spec, polar, &options.code.frozen)?;
    if exports.replace_the_report() {
        return Ok(());
    }
    let shown = Shown {
        codeword_len: code.codeword_len(),
        message_len: code.message_len(),
        rate: code.message_len() as f64 / code.codeword_len() as f64,
        info_positions: polar.info_positions(),
        frozen_positions: (0..polar.codeword_len()).filter(|&position| polar.is_frozen(position)).collect(),
        nodes: polar.nodes().iter().map(ShownNode::from).collect(),
        linear: if let Code::Linear(code) = &code { Some(ShownLinear::new(&spec, code)?) } else { None },
        code: &spec,
    };
    if output.json { print_json(&shown) } else { print(shown.for_people()) }
}

#[derive(Serialize)]
struct Shown<'a> {
    codeword_len: usize,
    message_len: usize,
    rate: f64,
    info_positions: &'a [usize],
    frozen_positions: Vec<usize>,
    nodes: Vec<ShownNode>,
    #[serde(flatten)]
    linear: Option<ShownLinear>,
    code: &'a CodeSpec,
}

/// A code that is too long for a mother code.
#[derive(Serialize)]
struct ShownSparse<'a> {
    codeword_len: usize,
    message_len: usize,
    rate: f64,
    message_positions: Vec<usize>,
    code: &'a CodeSpec,
}

impl<'a> ShownSparse<'a> {
    fn new(spec: &'a CodeSpec, code: &LinearCode) -> Result<Self> {
        let message_positions = code.message_positions().context("the code is not systematic")?;
        let (codeword_len, message_len) = (code.codeword_len(), code.message_len());
        Ok(Self { codeword_len, message_len, rate: code.rate(), message_positions, code: spec })
    }

    fn for_people(&self) -> String {
        let place = match self.message_positions.last() {
            Some(last) if last + 1 == self.message_len => "in its first bits",
            _ => "at the message_positions that --json lists",
        };
        let label = self.code.label();
        format!("{label}; rate {:.4}\nIt is too long for a polar mother code. The message stands {place}.", self.rate)
    }
}

/// How a code stands to its mother code.
#[derive(Serialize)]
struct ShownLinear {
    mother_len: usize,
    rate_matching: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    mother_positions: Option<Vec<usize>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    message_positions: Option<Vec<usize>>,
    #[serde(flatten)]
    order: Option<ShownOrder>,
}

#[derive(Serialize)]
struct ShownOrder {
    list_entropy: f64,
    polar_list_entropy: f64,
}

impl ShownLinear {
    fn new(spec: &CodeSpec, code: &LinearCode) -> Result<Self> {
        let order = || {
            anyhow::Ok(ShownOrder { list_entropy: code.list_entropy(), polar_list_entropy: code.polar_list_entropy()? })
        };
        Ok(Self {
            mother_len: code.try_mother()?.codeword_len(),
            rate_matching: code.rate_matching().map(RateMatching::name),
            mother_positions: code.is_reordered().then(|| code.mother_positions()),
            message_positions: code.message_positions(),
            order: (spec.kind != CodeKind::Polar).then(order).transpose()?,
        })
    }

    fn for_people(&self, kind: CodeKind) -> Vec<String> {
        let (mut lines, has_own_order) = (Vec::new(), matches!(kind, CodeKind::Linear | CodeKind::Bch));
        if self.mother_positions.is_some() && has_own_order {
            lines.push(
                "Its columns are decoded in a better order than the one given; words and LLRs keep that one.".into(),
            );
        }
        if let Some(ShownOrder { list_entropy, polar_list_entropy }) = self.order {
            lines.push(format!(
                "List entropy {list_entropy:.1} bits, against {polar_list_entropy:.1} for a polar code of its size. \
                 Each bit more asks for about twice the list."
            ));
            if has_own_order && list_entropy > polar_list_entropy + HOPELESS_BITS {
                lines.push("In this order of its columns, no list comes near maximum likelihood.".into());
            }
        }
        lines
    }
}

#[derive(Serialize)]
struct ShownNode {
    kind: String,
    start: usize,
    len: usize,
    info_len: usize,
}

impl From<&Node> for ShownNode {
    fn from(node: &Node) -> Self {
        Self { kind: node.kind().to_string(), start: node.start, len: node.len, info_len: node.info_len }
    }
}

impl Shown<'_> {
    fn for_people(&self) -> String {
        let mut lines = vec![format!("{}; rate {:.4}", self.code.label(), self.rate)];
        let len = self.info_positions.len() + self.frozen_positions.len();
        if len != self.codeword_len {
            lines.push(format!("It is built on a polar code of length {len}."));
        }
        lines.extend(self.linear.iter().flat_map(|linear| linear.for_people(self.code.kind)));
        let width = (len - 1).to_string().len();
        for (name, positions) in [("information", self.info_positions), ("frozen", &self.frozen_positions)] {
            lines.push(format!("\n{} {name} positions, counted from 0:", positions.len()));
            let line = |positions: &[usize]| positions.iter().map(|position| format!(" {position:width$}")).collect();
            lines.extend(positions.chunks(16).map(line));
        }
        lines.push(format!("\n{} FIC nodes:\n{:>8}{:>8}{:>8}  kind", self.nodes.len(), "start", "Ns", "Ks"));
        lines.extend(
            self.nodes.iter().map(|node| format!("{:8}{:8}{:8}  {}", node.start, node.len, node.info_len, node.kind)),
        );
        lines.join("\n")
    }
}
