//! The verdict and the list of a frame of two segments.

use polarsoft_core::{FrameMut, Listed, Verdict};

use super::sieve::rank_of_decision;

/// A frame passes if both segments do. It has no unlisted mass, as its list is no decoder's own.
pub(super) fn verdict(a: Verdict, b: Verdict) -> Verdict {
    let mut joint = Verdict::default();
    joint.error_probability = a.error_probability.zip(b.error_probability).map(|(a, b)| a + b * (1.0 - a));
    joint.crc_ok = a.crc_ok.zip(b.crc_ok).map(|(a, b)| a && b);
    joint.iterations = a.iterations.max(b.iterations);
    joint
}

/// One segment's list, with its words as they are transmitted.
pub(super) struct SentList<'a> {
    pub list: &'a [Listed],
    pub words: &'a [u32],
    pub metric_offset: f32,
}

/// Joins two lists: the decision, and the likeliest words that differ from it in one segment.
#[derive(Debug, Default)]
pub(super) struct JointList {
    /// With the rank in each segment's list.
    pairs: Vec<(Listed, [usize; 2])>,
}

impl JointList {
    /// Each segment has `segment_len` bits.
    pub fn write(&mut self, segments: [SentList<'_>; 2], segment_len: usize, out: &mut FrameMut<'_>) {
        let [a, b] = [segments[0].list, segments[1].list];
        let [in_a, in_b] = [a, b].map(rank_of_decision);
        let pair = |[i, j]: [usize; 2]| {
            (Listed { metric: a[i].metric + b[j].metric, valid: a[i].valid && b[j].valid }, [i, j])
        };
        let decision = pair([in_a, in_b]);
        let rivals = (0..a.len()).map(|i| [i, in_b]).chain((0..b.len()).map(|j| [in_a, j])).map(pair);
        // If no word passes, the decision has to come first.
        let may_stand = |(_, [i, j]): &(Listed, [usize; 2])| decision.0.valid || *i >= in_a && *j >= in_b;
        let by_metric =
            |x: &(Listed, [usize; 2]), y: &(Listed, _)| x.0.metric.total_cmp(&y.0.metric).then(x.1.cmp(&y.1));
        self.pairs.clear();
        self.pairs.extend(rivals.filter(|rival| rival.1 != decision.1).filter(may_stand));
        self.pairs.sort_unstable_by(by_metric);
        self.pairs.truncate(out.list.len() - 1);
        self.pairs.insert(self.pairs.partition_point(|rival| by_metric(rival, &decision).is_lt()), decision);

        *out.metric_offset = segments[0].metric_offset + segments[1].metric_offset;
        out.list.fill(Listed::ABSENT);
        out.list_words.fill(0);
        let (from, to) = (segment_len.div_ceil(32), out.list_words.len() / out.list.len());
        for ((listed, word), &(joint, [i, j])) in
            out.list.iter_mut().zip(out.list_words.chunks_mut(to)).zip(&self.pairs)
        {
            *listed = joint;
            word[..from].copy_from_slice(&segments[0].words[i * from..][..from]);
            append(&segments[1].words[j * from..][..from], segment_len, word);
        }
    }
}

/// Puts packed `bits` into `word` from position `start` on, where it has only zeros.
fn append(bits: &[u32], start: usize, word: &mut [u32]) {
    let mut carry = 0;
    for (word, &bits) in word[start / 32..].iter_mut().zip(bits.iter().chain(&[0])) {
        let shifted = u64::from(bits) << (start % 32);
        *word |= shifted as u32 | carry;
        carry = (shifted >> 32) as u32;
    }
}
