use std::sync::Arc;

use bitvec::prelude::*;
use polarsoft_core::{Error, Result, check};
use smallvec::SmallVec;

use crate::code::Tables;
use crate::constraint::{self, Constrained, Constraint};
use crate::crc::CrcColumns;
use crate::dynamic::{DynamicBits, Sources};
use crate::encoder_plan::EncoderPlan;
use crate::node::split_into_nodes;
use crate::{
    Construction, Crc, DynamicFrozen, Node, ParityRegister, PolarCode, RateMatching, Sent, check_codeword_len,
};

#[derive(Debug, Clone)]
enum Positions {
    Constructed(Construction),
    FrozenMask(Vec<bool>),
    Info(Vec<usize>),
}

/// Describes a [`PolarCode`]. Nothing is checked until [`build`](Self::build).
#[derive(Debug, Clone)]
#[must_use]
pub struct PolarCodeBuilder {
    n: usize,
    k: usize,
    positions: Positions,
    dynamic_frozen: DynamicFrozen,
    taps: SmallVec<[usize; 8]>,
    parity_bits: Sources,
    constraints: Vec<Vec<usize>>,
    shortened: Vec<usize>,
    crc: Option<Crc>,
    crc_columns: Option<CrcColumns>,
    interleaver: Option<Vec<usize>>,
    systematic: bool,
}

impl PolarCode {
    /// Begins a code of N = `n` bits that carries K = `k` payload bits.
    pub fn builder(n: usize, k: usize) -> PolarCodeBuilder {
        PolarCodeBuilder::new(n, k)
    }
}

impl PolarCodeBuilder {
    fn new(n: usize, k: usize) -> Self {
        Self {
            n,
            k,
            positions: Positions::Constructed(Construction::default_for(n)),
            dynamic_frozen: DynamicFrozen::None,
            taps: SmallVec::from_slice(&[2, 3, 5, 6]),
            parity_bits: Sources::new(),
            constraints: Vec::new(),
            shortened: Vec::new(),
            crc: None,
            crc_columns: None,
            interleaver: None,
            systematic: false,
        }
    }

    /// Chooses the information positions by a construction; by default [`Construction::default_for`] N.
    pub fn construction(self, construction: Construction) -> Self {
        Self { positions: Positions::Constructed(construction), ..self }
    }

    /// Chooses the information positions by a mask of N flags, true where frozen.
    /// It must leave room for exactly the payload and its CRC.
    pub fn frozen_mask(self, frozen: &[bool]) -> Self {
        Self { positions: Positions::FrozenMask(frozen.to_vec()), ..self }
    }

    /// Lists the information positions, in any order: exactly as many as the payload and its CRC.
    pub fn info_positions(self, positions: &[usize]) -> Self {
        Self { positions: Positions::Info(positions.to_vec()), ..self }
    }

    /// Which frozen bits are dynamic; none by default.
    pub fn dynamic_frozen(self, dynamic_frozen: DynamicFrozen) -> Self {
        Self { dynamic_frozen, ..self }
    }

    /// The distances, from 1 to 64, that a dynamic frozen bit looks back; 2, 3, 5 and 6 by default.
    pub fn taps(self, taps: &[usize]) -> Self {
        Self { taps: SmallVec::from_slice(taps), ..self }
    }

    /// Makes the frozen bit at `position` the XOR of these earlier information positions, whatever
    /// [`dynamic_frozen`](Self::dynamic_frozen) says. 5G's parity-check bits are such.
    pub fn parity_bit(mut self, position: usize, sources: &[usize]) -> Self {
        self.parity_bits.insert(position, SmallVec::from_slice(sources));
        self
    }

    /// Makes these positions of u XOR to 0, as a polar subcode's constraints do.
    ///
    /// The highest is the frozen bit that the others set, be they information or frozen bits. If an earlier constraint
    /// sets that bit, the sum of the two takes this one's place. A construction freezes as many more as K leaves.
    pub fn constraint(mut self, positions: &[usize]) -> Self {
        self.constraints.push(positions.to_vec());
        self
    }

    /// Codeword positions that are always 0 and are not sent. Give the decoder +∞ for them.
    ///
    /// With each position, the set must hold every one that has all its binary ones and more. The same
    /// positions of u are then frozen at 0, and soft output does not count them as parity checks.
    pub fn shortened(self, positions: &[usize]) -> Self {
        Self { shortened: positions.to_vec(), ..self }
    }

    /// Appends a CRC to the payload. K does not include it.
    pub fn crc(self, crc: Crc) -> Self {
        Self { crc: Some(crc), ..self }
    }

    /// Replaces the CRC's check bits, the first of them lowest, with `of_zeros` and a column for each payload bit
    /// that is 1. This is how a CRC looks from behind a precoder.
    #[doc(hidden)]
    pub fn crc_columns(self, columns: Vec<u32>, of_zeros: u32) -> Self {
        Self { crc_columns: Some(CrcColumns { columns, of_zeros }), ..self }
    }

    /// Permutes the payload and its CRC: the i-th information position takes their bit `order[i]`.
    pub fn interleaver(self, order: &[usize]) -> Self {
        Self { interleaver: Some(order.to_vec()), ..self }
    }

    /// Puts the payload and its CRC at the information positions of the codeword instead of u.
    pub fn systematic(self, systematic: bool) -> Self {
        Self { systematic, ..self }
    }

    /// Checks the description and makes the code.
    pub fn build(self) -> Result<PolarCode> {
        check_codeword_len(self.n)?;
        let sent = Sent::all(self.n);
        self.build_for(sent)
    }

    /// Takes N as the length that is sent, which may be any, and makes the mother code for it.
    #[doc(hidden)]
    pub fn build_mother(mut self, matching: RateMatching) -> Result<(PolarCode, Sent)> {
        let last_info = match &self.positions {
            Positions::Constructed(_) => None,
            Positions::FrozenMask(frozen) => frozen.iter().rposition(|&frozen| !frozen),
            Positions::Info(positions) => positions.iter().max().copied(),
        };
        let sent = Sent::new(self.n, self.data_len(), matching, last_info)?;
        if sent.matching.is_some() {
            if !self.shortened.is_empty() {
                return Err(Error::Invalid("give shortened positions or a length to match, not both".into()));
            }
            (self.n, self.shortened) = (sent.mother_len, sent.shortened().collect());
        }
        if sent.len > self.n && self.data_len() > self.n {
            let allowed = format_args!("at most {} with repetition, CRC included", self.n);
            return Err(Error::out_of_range("the message length K", self.data_len(), allowed));
        }
        Ok((self.build_for(sent)?, sent))
    }

    fn data_len(&self) -> usize {
        self.k.saturating_add(self.crc.map_or(0, Crc::width))
    }

    fn build_for(self, sent: Sent) -> Result<PolarCode> {
        check::range("the message length K", self.k, 1..=sent.len)?;
        let data_len = self.data_len();
        let shortened = mask_of("a shortened position", &self.shortened, self.n)?;
        if shortened.all() {
            return Err(Error::Invalid("shortening leaves no position to send".into()));
        }
        check::range("the message length K with its CRC", data_len, 1..=shortened.count_zeros().min(sent.len))?;

        let constrained = constraint::by_frozen_bit(&self.constraints, self.n)?;
        if let Some(position) = self.parity_bits.keys().find(|position| constrained.contains_key(position)) {
            return Err(Error::Invalid(format!("both a constraint and a parity bit set the frozen bit at {position}")));
        }
        let frozen = self.frozen(sent, &shortened, &constrained)?;
        check_shortening(&shortened, &frozen)?;
        let info_positions: Vec<usize> = frozen.iter_zeros().collect();
        let data_positions = self.data_positions(&info_positions)?;
        let mut nodes = Vec::new();
        split_into_nodes(&frozen, 0, &mut nodes);

        let mut sources = self.sources(&frozen, &shortened, &nodes)?;
        sources.retain(|position, _| !constrained.contains_key(position));
        let constraints = shortest_constraints(&constrained, &sources, &frozen, &shortened)?;
        let register = register(self.n, &sources, &constraints)?;
        if self.systematic && register.width() > 0 {
            return Err(Error::Unsupported(
                "a code with dynamic frozen bits cannot be systematic: its information positions need not determine a codeword".into(),
            ));
        }
        let Self { n, k, crc, crc_columns, systematic, taps, parity_bits, .. } = self;
        let dynamic = (!systematic).then(|| DynamicBits::new(n, &sources, &taps, parity_bits, constraints));
        let crc_columns = crc.map(|crc| crc_columns.unwrap_or_else(|| CrcColumns::new(crc, k)));
        let encoder = EncoderPlan::new(&frozen, &data_positions, crc_columns, dynamic);
        let tables =
            Tables { k, frozen, shortened, info_positions, data_positions, nodes, register, crc, systematic, encoder };
        Ok(PolarCode(Arc::new(tables)))
    }

    fn frozen(&self, sent: Sent, shortened: &BitSlice, constrained: &Constrained) -> Result<BitVec> {
        let data_len = self.data_len();
        let info = match &self.positions {
            Positions::Constructed(construction) => {
                let order = construction.order_for(sent, self.k)?;
                let usable =
                    |at: &usize| !shortened[*at] && !self.parity_bits.contains_key(at) && !constrained.contains_key(at);
                order.into_iter().rev().filter(usable).take(data_len).collect()
            }
            Positions::FrozenMask(frozen) => {
                check::length("flags in the frozen mask", frozen.len(), self.n)?;
                (0..self.n).filter(|&position| !frozen[position]).collect()
            }
            Positions::Info(positions) => positions.clone(),
        };
        if info.len() < data_len && !constrained.is_empty() && matches!(self.positions, Positions::Constructed(_)) {
            let allowed = format!("at most the {} that the constraints leave", info.len());
            return Err(Error::out_of_range("the message length K with its CRC", data_len, allowed));
        }
        check::length("information positions (K and any CRC bits)", info.len(), data_len)?;
        if let Some(position) = info.iter().find(|&&position| position < sent.positions().start) {
            return Err(Error::Invalid(format!("puncturing leaves nothing of the information position {position}")));
        }
        Ok(!mask_of("an information position", &info, self.n)?)
    }

    fn data_positions(&self, info_positions: &[usize]) -> Result<Vec<usize>> {
        let mut data_positions = info_positions.to_vec();
        if let Some(order) = &self.interleaver {
            check::length("entries in the interleaver", order.len(), info_positions.len())?;
            mask_of("an entry of the interleaver", order, order.len())?;
            for (&bit, &position) in order.iter().zip(info_positions) {
                data_positions[bit] = position;
            }
        }
        Ok(data_positions)
    }

    fn sources(&self, frozen: &BitSlice, shortened: &BitSlice, nodes: &[Node]) -> Result<Sources> {
        self.taps.iter().try_for_each(|&tap| check::range("a tap", tap, 1..=64))?;
        mask_of("a tap", &self.taps, 65)?;
        let mut sources: Sources = nodes
            .iter()
            .flat_map(|node| node.frozen_positions().take(self.dynamic_frozen.per_node()))
            .filter(|&position| !shortened[position])
            .map(|position| {
                let tapped = self.taps.iter().filter_map(|&tap| position.checked_sub(tap));
                (position, tapped.filter(|&source| !frozen[source]).collect())
            })
            .collect();
        for (&position, from) in &self.parity_bits {
            if position >= self.n || !frozen[position] || shortened[position] {
                return Err(Error::out_of_range("the position of a parity bit", position, "frozen and not shortened"));
            }
            if let Some(source) = from.iter().find(|&&source| source >= position || frozen[source]) {
                let allowed = format_args!("an information position below {position}");
                return Err(Error::out_of_range("the source of a parity bit", source, allowed));
            }
            mask_of("the source of a parity bit", from, position)?;
            sources.insert(position, from.clone());
        }
        Ok(sources)
    }
}

fn shortest_constraints(
    constrained: &Constrained,
    others: &Sources,
    frozen: &BitSlice,
    shortened: &BitSlice,
) -> Result<Vec<Constraint>> {
    if constrained.is_empty() {
        return Ok(Vec::new());
    }
    let mut is_zero: Vec<bool> = frozen.iter().by_vals().collect();
    others.iter().for_each(|(&position, from)| is_zero[position] = from.is_empty());
    let constraints = constraint::shortest(constrained, is_zero);
    let informative = constrained.keys().copied().find(|&position| !frozen[position]);
    match informative.or(constraints.iter().map(|constraint| constraint.position).find(|&at| shortened[at])) {
        Some(at) => Err(Error::out_of_range("the highest position of a constraint", at, "frozen and not shortened")),
        None => Ok(constraints),
    }
}

fn register(n: usize, sources: &Sources, constraints: &[Constraint]) -> Result<ParityRegister> {
    let constrained: Vec<_> = constraints.iter().map(|each| (each.position, each.sources())).collect();
    let mut dynamic: Vec<(usize, &[usize])> = sources.iter().map(|(&position, from)| (position, &from[..])).collect();
    dynamic.extend(constrained.iter().map(|(position, from)| (*position, &from[..])));
    ParityRegister::new(n, &dynamic)
}

/// Flags the given indices, which must be distinct and below `len`.
fn mask_of(what: &'static str, indices: &[usize], len: usize) -> Result<BitVec> {
    let mut mask = bitvec![0; len];
    for &index in indices {
        check::range(what, index, 0..=len - 1)?;
        if mask.replace(index, true) {
            return Err(Error::Invalid(format!("{index} is given twice as {what}")));
        }
    }
    Ok(mask)
}

/// Codeword bit j is the XOR of u over the positions that have all of j's ones, so all those must be 0.
fn check_shortening(shortened: &BitSlice, frozen: &BitSlice) -> Result<()> {
    for position in shortened.iter_ones() {
        if !frozen[position] {
            return Err(Error::Invalid(format!("the shortened position {position} is an information position")));
        }
        let mut covering = (0..frozen.len().ilog2()).map(|bit| position | 1 << bit);
        if let Some(missing) = covering.find(|&other| !shortened[other]) {
            return Err(Error::Invalid(format!("position {position} cannot be shortened unless {missing} is too")));
        }
    }
    Ok(())
}
