//! From frames of bytes to lanes, and from the packed bits in the lanes back to frames.

use polarsoft_code::PolarCode;
use polarsoft_core::simd::{BLOCK, ByteKernel, Bytes, apart, transpose_blocks, transpose_rows, with_bytes};
use polarsoft_core::simd::{words, zeros};
use polarsoft_core::{Listed, Result, Simd, Sink, bits};

use super::Kernel;
use super::walk::{Tree, saturate};
use crate::Schedule;
use crate::message::LaneReader;

/// `None` if `level` has no vectors, or the code has dynamic frozen bits or is shorter than a block.
pub(super) fn kernel(code: &PolarCode, schedule: Schedule, level: Simd) -> Option<Box<dyn Kernel>> {
    let serves = code.codeword_len() >= BLOCK && !code.has_dynamic_frozen();
    serves.then(|| with_bytes(level, Build { code, schedule }))?
}

struct Build<'a> {
    code: &'a PolarCode,
    schedule: Schedule,
}

impl ByteKernel for Build<'_> {
    type Output = Box<dyn Kernel>;

    fn run<V: Bytes>(self) -> Self::Output {
        let n = self.code.codeword_len();
        Box::new(OnLanes::<V> {
            tree: Tree::new(self.code, self.schedule),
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
        let failures = self.reader.read(&self.words);
        self.codewords.fill(&self.words);
        self.messages.fill(&self.reader.messages);
        apart!(V, {
            let has_crc = !self.reader.checks.is_empty();
            for lane in 0..(group.len() / self.root.len()).min(V::COUNT) {
                let (frame, valid) = (out.frame_mut(first + lane), failures.lane(lane) & 1 == 0);
                frame.verdict.crc_ok = has_crc.then_some(valid);
                self.codewords.unpack(lane, frame.codeword);
                self.messages.unpack(lane, frame.message);
                if let [listed] = frame.list {
                    *listed = Listed { metric: 0.0, valid };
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
