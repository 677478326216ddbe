//! From the codewords in their lanes to the list, the CRC's verdict and the message.

use polarsoft_code::PolarCode;
use polarsoft_core::simd::rows::{RowLanes, RowMath, zeroed};
use polarsoft_core::simd::words;
use polarsoft_core::{FrameMut, Listed, bits};

use super::paths::{Paths, blocks, word_count};
use super::ranking::Ranking;
use crate::crc::Checks;
use crate::outlined;

pub(super) struct Output<V> {
    code: PolarCode,
    checks: Checks,
    /// A row whose low bits are set where the CRC fails.
    failed: Vec<V>,
    ranking: Ranking,
    codeword: Vec<u8>,
    scratch: Vec<u8>,
}

impl<V: RowLanes> Output<V> {
    pub fn new(code: &PolarCode, capacity: usize) -> Self {
        Self {
            code: code.clone(),
            checks: Checks::new(code, 32),
            failed: zeroed(blocks::<V>(capacity)),
            ranking: Ranking::new(capacity),
            codeword: vec![0; code.codeword_len()],
            scratch: vec![0; code.codeword_len()],
        }
    }

    /// Writes the hard outputs, given a table of the codewords.
    pub fn write(&mut self, math: &RowMath<V>, list: &Paths<V>, codewords: &[V], out: &mut FrameMut<'_>) {
        let stride = word_count(self.codeword.len());
        outlined!(V, {
            for (failed, codeword) in self.failed.iter_mut().zip(codewords.chunks_exact(stride)) {
                *failed = self.checks.failures(codeword);
            }
        });
        self.ranking.order.clone_from(&list.order);
        self.ranking.sort(list.count, |lane| words(&list.metrics)[lane]);
        let rows = out.list.iter_mut().zip(out.list_words.chunks_exact_mut(stride));
        for (&lane, (listed, row)) in self.ranking.order.iter().zip(rows) {
            let lane = lane as usize;
            *listed = Listed { metric: list.metric(lane) * math.unit, valid: words(&self.failed)[lane] & 1 == 0 };
            for (word, vector) in row.iter_mut().zip(&codewords[lane / V::COUNT * stride..]) {
                *word = vector.lane(lane % V::COUNT);
            }
        }
        let chosen = out.list.iter().position(|listed| listed.valid).unwrap_or(0);
        outlined!(V, bits::unpack_by(V::spread_word, &out.list_words[chosen * stride..], &mut self.codeword));
        out.verdict.crc_ok = self.code.read_message(&self.codeword, &mut self.scratch, out.message);
        out.codeword.copy_from_slice(&self.codeword[..out.codeword.len()]);
    }
}
