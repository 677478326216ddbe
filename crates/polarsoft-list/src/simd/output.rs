//! From the codewords in their lanes to each frame's list, CRC verdict and message.
//!
//! The message is cut out of u, and the CRC checked, for all paths at once while they are still
//! packed in lanes. Only then is each frame's share gathered. The scalar twin is `ListDecoder::write_list`.

use polarsoft_code::PolarCode;
use polarsoft_core::simd::{LaneMath, Lanes, ListSize};
use polarsoft_core::{FrameMut, Listed, bits};

use super::keys::Keys;
use super::packed::gather;
use super::paths::{Paths, Ranked, vacant};
use crate::message::LaneReader;

pub(super) struct Output<M: LaneMath> {
    reader: LaneReader<M::V>,
    pub ranked: Ranked<M::V>,
    /// The lane of each rank.
    lanes: M::V,
    message: Vec<u32>,
}

impl<M: LaneMath> Output<M> {
    pub fn new(code: &PolarCode) -> Self {
        let zero = M::V::zero();
        Self {
            reader: LaneReader::new(code),
            ranked: Ranked { metric: zero, listed: zero, valid: zero },
            lanes: zero,
            message: vec![0; code.message_len().div_ceil(32)],
        }
    }

    /// Ranks the paths, and reads the message and checks the CRC of all of them at once.
    #[inline(always)]
    pub fn prepare(&mut self, list: impl ListSize, math: &M, paths: &Paths<M::V>, codewords: &[M::V]) {
        let Keys { tagged: keys, metric } = Keys::of(list, math, paths.metric, paths.count, false).sorted(list, math);
        self.lanes = keys.and(M::V::splat(list.get() as u32 - 1));
        let failed = self.reader.read(codewords);
        let listed = vacant::<M::V>(list, paths.count).not();
        let valid = listed.and(failed.follow(keys, list).bit(0).not());
        self.ranked = Ranked { metric, listed, valid };
    }

    /// Writes the hard outputs of the frame whose lanes begin at `first`.
    #[inline(always)]
    pub fn write(&mut self, math: &M, codewords: &[M::V], first: usize, out: &mut FrameMut<'_>) {
        let words = (codewords.len() * M::V::BITS).div_ceil(32);
        let mut chosen = None;
        for (rank, listed) in out.list.iter_mut().enumerate() {
            let lane = first + self.lanes.lane(first + rank) as usize;
            *listed = Listed {
                metric: math.to_f32(self.ranked.metric.lane(first + rank)),
                valid: self.ranked.valid.lane(first + rank) != 0,
            };
            gather(codewords, lane, &mut out.list_words[rank * words..][..words]);
            chosen = chosen.or(listed.valid.then_some(rank));
        }
        out.verdict.crc_ok = (!self.reader.checks.is_empty()).then_some(chosen.is_some());
        let rank = chosen.unwrap_or(0);
        bits::unpack_by(M::V::spread_word, &out.list_words[rank * words..], out.codeword);
        gather(&self.reader.messages, first + self.lanes.lane(first + rank) as usize, &mut self.message);
        bits::unpack_by(M::V::spread_word, &self.message, out.message);
    }
}
