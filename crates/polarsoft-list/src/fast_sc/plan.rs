//! The program, and how each node is decided.
//!
//! A high-rate node puts one parity on each *group*, the positions that are equal modulo 1, 2 or 4. It takes the hard
//! decisions, and corrects a wrong parity at the group's weakest position. A low-rate node repeats a word of 1, 2 or 4
//! bits, so adding up the repetitions makes it a high-rate node of that length.

use polarsoft_code::{HighRate, LowRate, Method, Node};

use crate::Setup;
use crate::program::{Instruction, compile};

pub(super) struct Plan {
    pub program: Vec<Instruction>,
    pub nodes: Vec<(Node, Rule)>,
}

impl Plan {
    /// `None` if there is a list, a dynamic frozen bit, or a node that has no [`Rule`].
    pub fn new(Setup { code, list_size, nodes }: &Setup) -> Option<Self> {
        if *list_size > 1 || code.has_dynamic_frozen() {
            return None;
        }
        let with_rules = nodes.iter().map(|&node| Some((node, Rule::of(node.method())?))).collect::<Option<_>>()?;
        Some(Self { program: compile(nodes), nodes: with_rules })
    }

    /// Drops the Rate0 nodes and the f before each. The words start as zeros, so those need no writing.
    pub fn without_rate0(mut self) -> Self {
        for instruction in std::mem::take(&mut self.program) {
            match instruction {
                Instruction::Node(index) if matches!(self.nodes[index].1, Rule::Rate0) => {
                    let len = self.nodes[index].0.len;
                    self.program.pop_if(|last| matches!(last, Instruction::F { half, .. } if *half == len));
                }
                _ => self.program.push(instruction),
            }
        }
        self
    }

    pub fn codeword_len(&self) -> usize {
        self.nodes.iter().map(|(node, _)| node.len).sum()
    }
}

/// A [`Method`] as this engine runs it. With a tag of its own, it is matched in fewer instructions.
#[derive(Clone, Copy)]
#[repr(u8)]
pub(super) enum Rule {
    LowRate(LowRate),
    HighRate(Parities),
    Rate0,
}

/// What a high-rate node requires of its groups.
#[derive(Clone, Copy)]
pub(super) enum Parities {
    Free,
    OneEven,
    TwoEven,
    FourEqual,
}

impl Rule {
    /// `None` if this engine cannot decode such a node.
    fn of(method: Method) -> Option<Self> {
        Some(match method {
            Method::Rate0 => Self::Rate0,
            Method::LowRate(kind) => Self::LowRate(kind),
            Method::HighRate(HighRate::Rate1) => Self::HighRate(Parities::Free),
            Method::HighRate(HighRate::Spc) => Self::HighRate(Parities::OneEven),
            Method::HighRate(HighRate::Type3) => Self::HighRate(Parities::TwoEven),
            Method::HighRate(HighRate::Type4) => Self::HighRate(Parities::FourEqual),
            Method::HighRate(HighRate::General { .. }) | Method::Repetition { .. } => return None,
        })
    }
}
