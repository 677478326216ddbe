//! One frame's list and LLRs, a vector of positions at a time.
//!
//! The listed words are packed, so a shift gives a word's bits for a run of positions, and those become a mask:
//!
//! ```text
//! decision   0 1 1 0 1 0 0 1
//! a rival    0 1 0 0 1 0 1 1
//! disputed   . . x . . . x .
//! ```
//!
//! The scalar twin is the loop in `scalar::app`.

use polarsoft_core::FrameMut;
use polarsoft_core::simd::{Lanes, MAX_LANES, vectorized};

use crate::verdict::KnownBits;

/// The listed words that carry mass: those that pass the CRC, or all if none does.
pub(super) struct Counted {
    /// The decision's rank.
    pub decision: usize,
    /// Where each other word begins in the frame's packed list, and what the arithmetic keeps of its metric.
    rivals: Vec<(usize, u32)>,
    /// Packed: the positions at which a rival differs from the decision.
    disputed: Vec<u32>,
    known: KnownBits,
    /// These take the place of a frame that is shorter than a vector, and of an output that is not wanted.
    short_llr: [f32; MAX_LANES],
    spare: [Vec<f32>; 2],
}

/// What the list says of a run of positions, as bits from the first position on.
#[derive(Clone, Copy)]
pub(super) struct Votes<'a> {
    pub decision: u32,
    pub disputed: u32,
    rivals: &'a [(usize, u32)],
    list: &'a [u32],
    word: usize,
    shift: usize,
}

impl Votes<'_> {
    /// For each rival, where it differs from the decision, and its weight.
    #[inline(always)]
    pub fn rivals(&self) -> impl Iterator<Item = (u32, u32)> {
        self.rivals.iter().map(|&(first, weight)| (self.list[first + self.word] >> self.shift ^ self.decision, weight))
    }
}

impl Counted {
    /// For frames of `n` positions.
    #[inline(never)]
    pub fn new(n: usize, known: KnownBits) -> Self {
        let spare = || vec![0.0; n.max(MAX_LANES)];
        let (rivals, disputed) = (Vec::with_capacity(32), vec![0; n.div_ceil(32)]);
        Self { decision: 0, rivals, disputed, known, short_llr: [0.0; MAX_LANES], spare: [spare(), spare()] }
    }

    /// Reads a frame's list. `weights` holds the value to keep for each rank, as the bits of a lane.
    pub fn read<W: Copy + Into<u32>>(&mut self, out: &FrameMut<'_>, weights: &[W]) {
        let (all_fail, words) = (out.verdict.crc_ok == Some(false), self.disputed.len());
        self.decision = out.list.iter().position(|listed| listed.valid).unwrap_or(0);
        self.rivals.clear();
        for (rank, (listed, &weight)) in out.list.iter().zip(weights).enumerate().skip(self.decision + 1) {
            if listed.valid || all_fail {
                self.rivals.push((rank * words, weight.into()));
            }
        }
        let decision = &out.list_words[self.decision * words..][..words];
        if let ([disputed], [decision]) = (&mut self.disputed[..], decision) {
            *disputed = self.rivals.iter().fold(0, |disputed, &(first, _)| disputed | out.list_words[first] ^ decision);
            return;
        }
        vectorized(
            #[inline(always)]
            || {
                self.disputed.fill(0);
                for &(first, _) in &self.rivals {
                    let pairs = out.list_words[first..].iter().zip(decision);
                    self.disputed.iter_mut().zip(pairs).for_each(|(disputed, (rival, word))| *disputed |= rival ^ word);
                }
            },
        );
    }

    /// The weights of the rivals, likeliest first.
    pub fn weights(&self) -> impl Iterator<Item = u32> {
        self.rivals.iter().map(|&(_, weight)| weight)
    }

    /// Calls `work` with the votes, LLRs, APP LLRs and extrinsic LLRs of each `V::COUNT` positions.
    /// A shorter frame is padded. Known bits keep their signs, whatever `work` makes of them.
    #[inline(always)]
    pub fn for_each_run<V: Lanes>(
        &mut self,
        llr: &[f32],
        out: &mut FrameMut<'_>,
        mut work: impl FnMut(Votes<'_>, &[f32], &mut [f32], &mut [f32]),
    ) {
        let (n, len) = (llr.len(), llr.len().max(V::COUNT));
        let llr = if n < V::COUNT {
            self.short_llr[..n].copy_from_slice(llr);
            &self.short_llr[..len]
        } else {
            llr
        };
        let [spare_app, spare_extrinsic] = &mut self.spare;
        let app = if out.app.len() == len { &mut *out.app } else { &mut spare_app[..len] };
        let extrinsic = if out.extrinsic.len() == len { &mut *out.extrinsic } else { &mut spare_extrinsic[..len] };
        let (rivals, list, disputed) = (&self.rivals[..], &*out.list_words, &self.disputed[..]);
        let decision = &list[self.decision * disputed.len()..][..disputed.len()];
        let outputs = app[..len].chunks_exact_mut(V::COUNT).zip(extrinsic[..len].chunks_exact_mut(V::COUNT));
        for (run, (llr, (app, extrinsic))) in llr[..len].chunks_exact(V::COUNT).zip(outputs).enumerate() {
            let (word, shift) = (run * V::COUNT / 32, run * V::COUNT % 32);
            let disputed = disputed[word] >> shift & u32::MAX >> (32 - V::COUNT);
            work(Votes { decision: decision[word] >> shift, disputed, rivals, list, word, shift }, llr, app, extrinsic);
        }
        self.known.keep(llr, app, extrinsic);
        if n < V::COUNT {
            out.app.copy_from_slice(&spare_app[..out.app.len()]);
            out.extrinsic.copy_from_slice(&spare_extrinsic[..out.extrinsic.len()]);
        }
    }
}

/// Eq. (27): the mask of the positions where the larger part of the unlisted mass goes against the
/// decision. It follows the channel, unless `list_agreement` lets a unanimous list overrule that.
#[inline(always)]
pub(super) fn opposed<V: Lanes>(channel: V, votes: &Votes<'_>, list_agreement: bool) -> V {
    let open = if list_agreement { votes.disputed } else { u32::MAX };
    channel.negative().xor(V::mask_of(votes.decision)).and(V::mask_of(open))
}
