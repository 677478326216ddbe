//! The outputs of a decoder by number: what each is called, and where it is found.

use std::fmt;

use polarsoft::{Batch, Candidate, Verdict};

/// An output of a decoder, with its type and count for each frame. Later releases may add more.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[repr(i32)]
#[allow(non_camel_case_types, clippy::upper_case_acronyms, reason = "these are the names in C")]
pub enum Field {
    /// K uint8_t: the decided payload.
    MESSAGE = 1,
    /// N uint8_t: the decided codeword.
    CODEWORD = 2,
    /// N float: the APP LLRs of the codeword.
    APP = 3,
    /// N float: the APP LLRs less the input.
    EXTRINSIC = 4,
    /// K float: the APP LLRs of the payload.
    MESSAGE_LLR = 5,
    /// One uint8_t: 1 if the decision passes the CRC, or else 0.
    CRC_OK = 6,
    /// One float: the probability that the decision is wrong.
    ERROR_PROBABILITY = 7,
    /// One float: the logarithm of the probability mass of the codewords outside the list.
    LN_UNLISTED = 8,
    /// One int32_t: how many iterations ran.
    ITERATIONS = 9,
    /// One float, for 5G or with "false_alarm": true: the probability that the frame holds no codeword of this code and RNTI at all.
    FALSE_ALARM_PROBABILITY = 10,
    /// One int32_t, for a DCI: the RNTI that the decision carries.
    RNTI = 11,
    /// One int32_t, for a PBCH: the whole system frame number.
    SFN = 12,
    /// One int32_t, for a PBCH: 0 or 1 for the first or second half of that frame.
    HALF_FRAME = 13,
    /// One int32_t, for a PBCH: the whole subcarrier offset k_SSB.
    K_SSB = 14,
    /// One int32_t, for a PBCH: the whole index of the SS/PBCH block.
    SSB_INDEX = 15,
    /// One int32_t, with "list_size": "auto": the size of the list that decided.
    LIST_SIZE = 16,
    /// L times N uint8_t: the words of the final list, likeliest first. polarsoft_list_len() gives L.
    LIST_CODEWORD = 17,
    /// L double: their path metrics, with exact arithmetic -ln P(word | LLRs) among all 2^N words. Where a frame has fewer than L words, the rest are zeros with an infinite metric.
    LIST_METRIC = 18,
    /// L uint8_t: 1 for each of those words that passes the CRC, or else 0.
    LIST_CRC_OK = 19,
}

/// A [`Field`] as it comes from C, where it may be any number.
pub type FieldNumber = i32;

/// What a verdict says in one field.
pub(crate) enum Scalar {
    Flag(u8),
    Real(f32),
    Count(i32),
}

impl Scalar {
    pub fn bytes(&self) -> &[u8] {
        match self {
            Self::Flag(flag) => bytemuck::bytes_of(flag),
            Self::Real(real) => bytemuck::bytes_of(real),
            Self::Count(count) => bytemuck::bytes_of(count),
        }
    }
}

impl Field {
    /// In the order of their numbers.
    pub(crate) const ALL: [Self; 19] = {
        use Field::*;
        [
            MESSAGE,
            CODEWORD,
            APP,
            EXTRINSIC,
            MESSAGE_LLR,
            CRC_OK,
            ERROR_PROBABILITY,
            LN_UNLISTED,
            ITERATIONS,
            FALSE_ALARM_PROBABILITY,
            RNTI,
            SFN,
            HALF_FRAME,
            K_SSB,
            SSB_INDEX,
            LIST_SIZE,
            LIST_CODEWORD,
            LIST_METRIC,
            LIST_CRC_OK,
        ]
    };

    pub(crate) fn numbered(number: FieldNumber) -> Option<Self> {
        Self::ALL.get(usize::try_from(number).ok()?.checked_sub(1)?).copied()
    }

    /// Its place in [`Self::ALL`].
    pub(crate) fn index(self) -> usize {
        self as usize - 1
    }

    /// Its bytes for each frame of a batch that has some, or 0 if the batch lacks it.
    pub(crate) fn size_in(self, batch: &Batch) -> usize {
        let of_all_frames = match self {
            Self::MESSAGE => size_of_val(batch.messages()),
            Self::CODEWORD => size_of_val(batch.codewords()),
            Self::APP => size_of_val(batch.app()),
            Self::EXTRINSIC => size_of_val(batch.extrinsic()),
            Self::MESSAGE_LLR => size_of_val(batch.message_llrs()),
            Self::LIST_CODEWORD => batch.list_len() * batch.codewords().len(),
            Self::LIST_METRIC => return batch.list_len() * size_of::<f64>(),
            Self::LIST_CRC_OK => return batch.list_len() * Self::CRC_OK.size_in(batch),
            _ => return self.of(&batch.verdicts()[0]).map_or(0, |scalar| scalar.bytes().len()),
        };
        of_all_frames / batch.len()
    }

    pub(crate) fn of(self, verdict: &Verdict) -> Option<Scalar> {
        fn count(value: Option<impl TryInto<i32>>) -> Option<Scalar> {
            value.map(|value| Scalar::Count(value.try_into().unwrap_or(i32::MAX)))
        }
        match self {
            Self::MESSAGE | Self::CODEWORD | Self::APP | Self::EXTRINSIC | Self::MESSAGE_LLR => None,
            Self::LIST_CODEWORD | Self::LIST_METRIC | Self::LIST_CRC_OK => None,
            Self::CRC_OK => verdict.crc_ok.map(|passes| Scalar::Flag(passes.into())),
            Self::ERROR_PROBABILITY => verdict.error_probability.map(Scalar::Real),
            Self::LN_UNLISTED => verdict.ln_unlisted.map(Scalar::Real),
            Self::ITERATIONS => count(verdict.iterations),
            Self::FALSE_ALARM_PROBABILITY => verdict.false_alarm_probability.map(Scalar::Real),
            Self::RNTI => count(verdict.rnti),
            Self::SFN => count(verdict.sfn),
            Self::HALF_FRAME => count(verdict.half_frame),
            Self::K_SSB => count(verdict.k_ssb),
            Self::SSB_INDEX => count(verdict.ssb_index),
            Self::LIST_SIZE => count(verdict.list_size),
        }
    }

    pub(crate) fn is_of_list(self) -> bool {
        matches!(self, Self::LIST_CODEWORD | Self::LIST_METRIC | Self::LIST_CRC_OK)
    }

    /// Writes this field of one place in a list, which may hold no word.
    pub(crate) fn write_listed(self, word: Option<Candidate<'_>>, place: &mut [u8]) {
        match (self, word) {
            (Self::LIST_METRIC, _) => {
                place.copy_from_slice(&word.map_or(f64::INFINITY, |word| word.metric()).to_ne_bytes());
            }
            (_, None) => place.fill(0),
            (Self::LIST_CRC_OK, Some(word)) => place.fill((word.crc_ok() == Some(true)).into()),
            (_, Some(word)) => place.iter_mut().enumerate().for_each(|(position, bit)| *bit = word.bit(position)),
        }
    }
}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "POLARSOFT_{self:?}")
    }
}
