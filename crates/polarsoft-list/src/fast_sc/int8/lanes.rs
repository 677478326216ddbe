//! From frames of bytes to lanes, and from the packed bits in the lanes back to frames.

use polarsoft_code::PolarCode;
use polarsoft_core::simd::{BLOCK, ByteKernel, Bytes, apart, transpose_blocks, transpose_rows, with_bytes};
use polarsoft_core::simd::{MAX_LANES, words, zeros};
use polarsoft_core::{Listed, Result, Simd, Sink, bits};

use super::Kernel;
use super::walk::{Tree, saturate};
use crate::Schedule;
use crate::message::LaneReader;

/// `None` if `level` has no vectors, or the code has dynamic frozen bits or is shorter than a block.
pub(super) fn kernel(code: &PolarCode, schedule: Schedule, unit: f32, level: Simd) -> Option<Box<dyn Kernel>> {
    let serves = code.codeword_len() >= BLOCK && !code.has_dynamic_frozen();
    serves.then(|| with_bytes(level, Build { code, schedule, unit }))?
}

struct Build<'a> {
    code: &'a PolarCode,
    schedule: Schedule,
    unit: f32,
}

impl ByteKernel for Build<'_> {
    type Output = Box<dyn Kernel>;

    fn run<V: Bytes>(self) -> Self::Output {
        let n = self.code.codeword_len();
        Box::new(OnLanes::<V> {
            tree: Tree::new(self.code, self.schedule),
            unit: self.unit,
            reader: LaneReader::new(self.code),
            padded: vec![0; V::COUNT * n],
            root: zeros(n),
            levels: zeros(n),
            words: zeros(n / 8),
            codewords: Rows::new(n),
            messages: Rows::new(self.code.message_len()),
        })
    }
}

struct OnLanes<V> {
    tree: Tree,
    /// The LLR that a byte of 1 stands for.
    unit: f32,
    reader: LaneReader<V>,
    /// A copy of a group that is not full.
    padded: Vec<i8>,
    root: Vec<V>,
    levels: Vec<V>,
    words: Vec<V>,
    codewords: Rows<V>,
    messages: Rows<V>,
}

impl<V: Bytes> Kernel for OnLanes<V> {
    fn frames(&self) -> usize {
        V::COUNT
    }

    fn decode(&mut self, group: &[i8], first: usize, out: &mut Sink<'_>) -> Result<()> {
        self.load(group);
        self.tree.decode(&self.root, &mut self.levels, &mut self.words);
        let (frames, asked) = ((group.len() / self.root.len()).min(V::COUNT), out.frame_mut(first));
        let (has_message, has_list) = (!asked.message.is_empty(), !asked.list.is_empty());
        self.codewords.fill(&self.words);
        apart!(V, {
            for lane in 0..frames {
                self.codewords.unpack(lane, out.frame_mut(first + lane).codeword);
            }
        });
        if !has_message {
            return Ok(());
        }
        let failures = self.reader.read(&self.words);
        let metrics = if has_list { self.discrepancies() } else { [0; MAX_LANES] };
        self.messages.fill(&self.reader.messages);
        apart!(V, {
            for (lane, &metric) in metrics[..frames].iter().enumerate() {
                let (frame, valid) = (out.frame_mut(first + lane), failures.lane(lane) & 1 == 0);
                frame.verdict.crc_ok = (!self.reader.checks.is_empty()).then_some(valid);
                self.messages.unpack(lane, frame.message);
                if let [listed] = frame.list {
                    (*listed, *frame.metric_offset) = (Listed { metric: 0.0, valid }, metric as f32 * self.unit);
                    self.codewords.copy(lane, frame.list_words);
                }
            }
        });
        Ok(())
    }
}

impl<V: Bytes> OnLanes<V> {
    /// Transposes the frames into the root, a block of positions at a time. -128 becomes -127.
    fn load(&mut self, group: &[i8]) {
        let mut group = group;
        if group.len() < self.padded.len() {
            self.padded[..group.len()].copy_from_slice(group);
            group = &self.padded;
        }
        apart!(V, {
            let (group, n) = (group, self.root.len());
            for (index, square) in self.root.as_chunks_mut::<BLOCK>().0.iter_mut().enumerate() {
                transpose_rows(&group[index * BLOCK..], n, square);
                for llr in square {
                    *llr = saturate(*llr);
                }
            }
        })
    }

    /// For each lane, the sum of the magnitudes of the LLRs that its codeword goes against.
    fn discrepancies(&self) -> [u32; MAX_LANES] {
        /// A sum is kept in two bytes, which so many words cannot overflow.
        const WORDS: usize = 32;
        apart!(V, {
            let mut sums = [0; MAX_LANES];
            for (runs, words) in self.root.as_chunks::<8>().0.chunks(WORDS).zip(self.words.chunks(WORDS)) {
                let (zero, mut low, mut high) = (V::zero(), V::zero(), V::zero());
                for (run, &word) in runs.iter().zip(words) {
                    for at in [0, 2, 4, 6] {
                        let (one, next) = (run[at].flip_by_bit(word, at), run[at + 1].flip_by_bit(word, at + 1));
                        let sum = low.wrapping_sub(one.min(zero)).wrapping_sub(next.min(zero));
                        // A mask is -1, and a sum that has wrapped is smaller than before.
                        (low, high) = (sum, high.wrapping_sub(low.at_most(sum).not()));
                    }
                }
                for (lane, sum) in sums[..V::COUNT].iter_mut().enumerate() {
                    *sum += high.lane(lane) << 8 | low.lane(lane);
                }
            }
            sums
        })
    }
}

/// Packed bits, transposed so that each block holds 128 consecutive ones of one frame.
struct Rows<V>(Vec<[V; BLOCK]>);

impl<V: Bytes> Rows<V> {
    /// For `len` bits in each lane.
    fn new(len: usize) -> Self {
        Self(vec![[V::zeroed(); BLOCK]; len.div_ceil(8 * BLOCK)])
    }

    fn fill(&mut self, packed: &[V]) {
        apart!(V, {
            let (whole, short) = packed.as_chunks::<BLOCK>();
            let mut last = [V::zero(); BLOCK];
            last[..short.len()].copy_from_slice(short);
            for (index, rows) in self.0.iter_mut().enumerate() {
                transpose_blocks(whole.get(index).unwrap_or(&last), rows);
            }
        })
    }

    /// The blocks of a frame.
    #[inline(always)]
    fn blocks(&self, lane: usize) -> impl Iterator<Item = [u32; 4]> {
        let place = lane % BLOCK * (V::COUNT / BLOCK) + lane % V::COUNT / BLOCK;
        self.0.iter().map(move |rows| {
            let block = words(rows).as_chunks::<BLOCK>().0[place];
            std::array::from_fn(|at| u32::from_le_bytes(block.as_chunks().0[at]))
        })
    }

    /// Spreads a frame's bits to bytes.
    #[inline(always)]
    fn unpack(&self, lane: usize, bits: &mut [u8]) {
        let (mut blocks, (whole, short)) = (self.blocks(lane), bits.as_chunks_mut::<{ 8 * BLOCK }>());
        for (bits, block) in whole.iter_mut().zip(&mut blocks) {
            bits::unpack_by(V::spread_word, &block, bits);
        }
        if let Some(block) = blocks.next() {
            bits::unpack_by(V::spread_word, &block, short);
        }
    }

    /// Copies a frame's bits, 32 to a word.
    #[inline(always)]
    fn copy(&self, lane: usize, words: &mut [u32]) {
        let (mut blocks, (whole, short)) = (self.blocks(lane), words.as_chunks_mut());
        whole.iter_mut().zip(&mut blocks).for_each(|(words, block)| *words = block);
        short.iter_mut().zip(blocks.flatten()).for_each(|(to, word)| *to = word);
    }
}
