//! Blind decoding of a PDCCH's candidates.

use std::fmt;

use polarsoft_code::{Crc, PolarCode};
use polarsoft_core::{Batch, Decoder, Error, Outputs, Result, check};
use polarsoft_soft::SoFscl;

use crate::polar::{MAX_SEGMENT_LEN, MOST_DCI_PAYLOAD};
use crate::{NrPolarDecoder, Pdcch};

/// The bits of a control channel element.
const CCE_BITS: usize = 108;

type Make = Box<dyn Fn(&PolarCode) -> Result<Box<dyn Decoder>> + Send>;

/// Searches the candidates of one search space for DCIs, as a UE does in each slot.
///
/// Every candidate is tried at every DCI size that fits into it. Those of one length are decoded as one batch, by
/// decoders that are made when that length is first seen.
///
/// ```
/// use polarsoft_core::Encoder;
/// use polarsoft_nr::{Pdcch, PdcchSearch};
///
/// let pdcch = Pdcch::new(0x4601).scrambling(500, 0);
/// let sent = pdcch.code(216, 57)?.encode(&[1; 57])?;
/// let llr: Vec<f32> = sent.iter().map(|&bit| if bit == 0 { 3.0 } else { -3.0 }).collect();
///
/// let mut search = PdcchSearch::new(&pdcch, &[39, 57], 8)?;
/// let found = search.search(&[&llr[..108], &llr[108..], &llr[..]])?;
/// assert_eq!(found.len(), 1);
/// assert_eq!((found[0].candidate(), found[0].message()), (2, &[1; 57][..]));
/// # Ok::<(), polarsoft_core::Error>(())
/// ```
pub struct PdcchSearch {
    pdcch: Pdcch,
    message_lens: Vec<usize>,
    threshold: f32,
    make: Make,
    groups: Vec<Group>,
    decoded: Batch,
    found: Vec<FoundDci>,
}

/// The candidates of one length.
struct Group {
    len: usize,
    decoders: Vec<NrPolarDecoder<Box<dyn Decoder>>>,
    candidates: Vec<usize>,
    llrs: Vec<f32>,
}

/// A DCI that a [`PdcchSearch`] has accepted.
#[derive(Debug, Clone, PartialEq)]
pub struct FoundDci {
    candidate: usize,
    bits: [u8; MOST_DCI_PAYLOAD],
    len: usize,
    rnti: u16,
    error_probability: Option<f32>,
    false_alarm_probability: Option<f32>,
}

impl FoundDci {
    /// Which of the candidates holds it, counted from 0.
    pub fn candidate(&self) -> usize {
        self.candidate
    }

    /// Its payload, whose length tells the size found.
    pub fn message(&self) -> &[u8] {
        &self.bits[..self.len]
    }

    /// Whom it is for.
    pub fn rnti(&self) -> u16 {
        self.rnti
    }

    /// The probability that its payload or its RNTI is wrong, given that a DCI was sent, from a decoder that estimates it.
    pub fn error_probability(&self) -> Option<f32> {
        self.error_probability
    }

    /// The probability that the candidate holds no DCI of this size for these RNTIs, from a decoder with a list.
    pub fn false_alarm_probability(&self) -> Option<f32> {
        self.false_alarm_probability
    }
}

impl PdcchSearch {
    /// The highest false alarm probability that is accepted by default.
    pub const DEFAULT_THRESHOLD: f32 = 0.01;

    /// Looks for DCIs of these sizes A with CRC-aided SO-FSCL.
    pub fn new(pdcch: &Pdcch, message_lens: &[usize], list_size: usize) -> Result<Self> {
        Self::with(pdcch, message_lens, move |mother| SoFscl::new(mother, list_size))
    }

    /// Uses any decoder, which `make` builds for each mother code.
    pub fn with<D: Decoder + 'static>(
        pdcch: &Pdcch,
        message_lens: &[usize],
        make: impl Fn(&PolarCode) -> Result<D> + Send + 'static,
    ) -> Result<Self> {
        let mut message_lens = message_lens.to_vec();
        message_lens.sort_unstable();
        message_lens.dedup();
        if message_lens.is_empty() {
            return Err(Error::Invalid("a search needs at least one size of DCI".into()));
        }
        // So that a wrong size or option is refused now, and not by the first search.
        for &a in &message_lens {
            NrPolarDecoder::with(&pdcch.code(2 * CCE_BITS, a)?, &make)?;
        }
        let make: Make = Box::new(move |mother| Ok(Box::new(make(mother)?)));
        let decoded = Batch::wanting(Outputs::NONE.false_alarm_probability(true));
        let (pdcch, threshold) = (pdcch.clone(), Self::DEFAULT_THRESHOLD);
        Ok(Self { pdcch, message_lens, threshold, make, groups: Vec::new(), decoded, found: Vec::new() })
    }

    /// The highest false alarm probability that is accepted. At 1 only the CRC counts.
    pub fn threshold(self, threshold: f32) -> Result<Self> {
        check::range("the threshold on the false alarm probability", threshold, 0.0..=1.0)?;
        Ok(Self { threshold, ..self })
    }

    /// The DCIs in these candidates, each given by its scrambled LLRs, in the order of the candidates and then of size.
    pub fn search(&mut self, candidates: &[impl AsRef<[f32]>]) -> Result<&[FoundDci]> {
        for group in &mut self.groups {
            group.candidates.clear();
            group.llrs.clear();
        }
        for (frame, llr) in candidates.iter().map(AsRef::as_ref).enumerate() {
            let group = self.group_of(llr.len())?;
            if let Err(Error::NotANumber { index, .. }) = check::llrs(llr, llr.len()) {
                return Err(Error::NotANumber { frame, index });
            }
            group.candidates.push(frame);
            group.llrs.extend_from_slice(llr);
        }
        self.decode_groups()
    }

    /// Not generic, so that the decoders are compiled here and not again for each caller.
    fn decode_groups(&mut self) -> Result<&[FoundDci]> {
        self.found.clear();
        for Group { decoders, candidates, llrs, .. } in &mut self.groups {
            for decoder in decoders {
                decoder.decode_into(llrs, &mut self.decoded)?;
                for (decoded, &candidate) in self.decoded.iter().zip(&*candidates) {
                    let (error_probability, false_alarm_probability) =
                        (decoded.error_probability(), decoded.false_alarm_probability());
                    if decoded.crc_ok() == Some(true) && false_alarm_probability <= Some(self.threshold) {
                        let (mut bits, len) = ([0; MOST_DCI_PAYLOAD], decoded.message().len());
                        bits[..len].copy_from_slice(decoded.message());
                        let rnti = decoded.rnti().unwrap_or_default();
                        self.found.push(FoundDci {
                            candidate,
                            bits,
                            len,
                            rnti,
                            error_probability,
                            false_alarm_probability,
                        });
                    }
                }
            }
        }
        self.found.sort_unstable_by_key(|found| (found.candidate, found.len));
        Ok(&self.found)
    }

    fn group_of(&mut self, len: usize) -> Result<&mut Group> {
        let index = self.groups.iter().position(|group| group.len == len).unwrap_or(self.groups.len());
        if index == self.groups.len() {
            // A DCI may be too long for a low aggregation level, but less than one CCE is no candidate.
            check::range("the number of LLRs of a candidate", len, CCE_BITS..=MAX_SEGMENT_LEN)?;
            let lens = self.message_lens.iter().copied().filter(|a| a + Crc::CRC24C.width() <= len);
            let decoders = lens.map(|a| NrPolarDecoder::with(&self.pdcch.code(len, a)?, &self.make));
            let decoders = decoders.collect::<Result<_>>()?;
            self.groups.push(Group { len, decoders, candidates: Vec::new(), llrs: Vec::new() });
        }
        Ok(&mut self.groups[index])
    }
}

impl fmt::Debug for PdcchSearch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("PdcchSearch");
        fields.field("pdcch", &self.pdcch).field("message_lens", &self.message_lens).finish_non_exhaustive()
    }
}
