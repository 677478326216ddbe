//! Words of 64 bits, position 0 lowest, which the encoder works on.

use polarsoft_core::bits::spread;

/// Flags the given positions among `len`.
pub(crate) fn mask(len: usize, positions: impl IntoIterator<Item = usize>) -> Vec<u64> {
    let mut words = vec![0; len.div_ceil(64)];
    positions.into_iter().for_each(|position| words[position / 64] |= 1 << (position % 64));
    words
}

/// Packs bytes that are 0 or 1, and clears the rest of `words`.
pub fn pack(bits: &[u8], words: &mut [u64]) {
    // The product gathers the low bits of eight bytes in its top byte.
    let gather = |bytes: &[u8; 8]| u64::from_le_bytes(*bytes).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    let (whole, rest) = bits.as_chunks::<64>();
    for (word, bits) in words.iter_mut().zip(whole) {
        *word = bits.as_chunks().0.iter().rev().fold(0, |word, bytes| word << 8 | gather(bytes));
    }
    words[whole.len()..].fill(0);
    if !rest.is_empty() {
        words[whole.len()] = rest.iter().rev().fold(0, |word, &bit| word << 1 | u64::from(bit));
    }
}

/// Fills `bits`, one to a byte.
pub fn unpack(words: &[u64], bits: &mut [u8]) {
    let (whole, rest) = bits.as_chunks_mut::<64>();
    for (bits, word) in whole.iter_mut().zip(words) {
        bits.as_chunks_mut().0.iter_mut().zip(word.to_le_bytes()).for_each(|(bits, byte)| *bits = spread(byte));
    }
    rest.iter_mut().enumerate().for_each(|(index, bit)| *bit = (words[whole.len()] >> index & 1) as u8);
}

/// Moves bit i to `positions[i]`, a run of neighbours at a time. The runs are listed by the word they go to.
#[derive(PartialEq, Eq)]
pub(crate) struct Scatter(Vec<(usize, Vec<Run>)>);

/// Bits of one word that go to one word, all by the same distance.
#[derive(Clone, PartialEq, Eq)]
struct Run {
    from: u32,
    to: u32,
    rotation: u32,
    mask: u64,
}

impl Scatter {
    pub fn new(positions: &[usize]) -> Self {
        let mut runs: Vec<Run> = Vec::new();
        for (bit, &position) in (0u32..).zip(positions) {
            let position = position as u32;
            let (from, to, rotation) = (bit / 64, position / 64, position.wrapping_sub(bit) % 64);
            let mask = 1 << (position % 64);
            match runs.last_mut() {
                Some(run) if (run.from, run.to, run.rotation) == (from, to, rotation) => run.mask |= mask,
                _ => runs.push(Run { from, to, rotation, mask }),
            }
        }
        Self(runs.chunk_by(|one, next| one.to == next.to).map(|runs| (runs[0].to as usize, runs.to_vec())).collect())
    }

    /// Every other bit of `to` becomes 0.
    pub fn apply(&self, from: &[u64], to: &mut [u64]) {
        to.fill(0);
        // A word is gathered in a register, or each run would wait for the store of the one before.
        for (at, runs) in &self.0 {
            let moved = |run: &Run| from[run.from as usize].rotate_left(run.rotation) & run.mask;
            to[*at] |= runs.iter().fold(0, |word, run| word | moved(run));
        }
    }
}
