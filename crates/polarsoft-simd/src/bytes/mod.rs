//! Lanes of one byte, whose numbers are saturating `i8`.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
mod neon;
mod portable;
#[cfg(test)]
mod tests;

use crate::InstructionSet::{self, *};
use crate::{Lanes, Span, Word};

/// The bytes of a *block*, within which every instruction set can shuffle cheaply.
pub const BLOCK: usize = 16;

/// A vector of one or two blocks.
pub trait Bytes: Lanes<Word = u8> {
    /// The vector that is made of the first of these blocks, or of both.
    fn from_blocks(blocks: [&[i8; BLOCK]; 2]) -> Self;

    /// Within each block, the lanes of both vectors in turn: first those of the lower half, then those of the upper.
    fn interleave(self, other: Self) -> [Self; 2];

    /// Negates the number where bit `index` of `bits` is set.
    #[inline(always)]
    fn flip_by_bit(self, bits: Self, index: usize) -> Self {
        self.flip(bits.shl(7 - index))
    }
}

/// Transposes each square of bytes that the blocks at one place of these vectors make.
#[inline(always)]
pub fn transpose_blocks<V: Bytes>(rows: &[V; BLOCK], columns: &mut [V; BLOCK]) {
    transpose_from(
        #[inline(always)]
        |row| rows[row],
        columns,
    );
}

/// Gives each lane a row of `bytes`, and `columns` the first block of those rows, which are `stride` apart.
#[inline(always)]
pub fn transpose_rows<V: Bytes>(bytes: &[i8], stride: usize, columns: &mut [V; BLOCK]) {
    let last_row = (V::COUNT - 1).checked_mul(stride).and_then(|start| bytes.get(start..));
    assert!(last_row.is_some_and(|row| row.len() >= BLOCK), "the rows must lie within the bytes");
    // SAFETY: no row begins behind the last, which has a whole block. One check for each would double the time.
    let block = |row: usize| unsafe { &*bytes.as_ptr().add(row % V::COUNT * stride).cast::<[i8; BLOCK]>() };
    transpose_from(
        #[inline(always)]
        |row| V::from_blocks([block(row), block(row + BLOCK)]),
        columns,
    );
}

/// Interleaving rotates the bits of a byte's row and column by one, so four rounds of it swap them. Only the last
/// round mixes even rows with odd ones, so the others need half of the registers.
#[inline(always)]
fn transpose_from<V: Bytes>(row: impl Fn(usize) -> V, columns: &mut [V; BLOCK]) {
    #[inline(always)]
    fn round<V: Bytes>([a, b, c, d, e, f, g, h]: [V; 8]) -> [V; 8] {
        bytemuck::must_cast([a.interleave(e), b.interleave(f), c.interleave(g), d.interleave(h)])
    }
    let even = round(round(round([row(0), row(2), row(4), row(6), row(8), row(10), row(12), row(14)])));
    let odd = round(round(round([row(1), row(3), row(5), row(7), row(9), row(11), row(13), row(15)])));
    for at in 0..BLOCK / 2 {
        [columns[2 * at], columns[2 * at + 1]] = even[at].interleave(odd[at]);
    }
}

/// Something to do with lanes of one byte.
pub trait ByteKernel {
    /// Its result.
    type Output;

    /// `V` is one register.
    fn run<V: Bytes>(self) -> Self::Output;
}

/// Runs `kernel`, unless `level` is scalar or this processor lacks it.
pub fn with_bytes<K: ByteKernel>(level: impl TryInto<InstructionSet>, kernel: K) -> Option<K::Output> {
    Some(match InstructionSet::checked(level)? {
        _ if cfg!(without_fixed) => return None,
        // A vector has at most 32 lanes, so AVX-512 runs the code for AVX2.
        #[cfg(target_arch = "x86_64")]
        Avx512 if !cfg!(without_avx512) => kernel.run::<avx2::I8x32>(),
        #[cfg(target_arch = "x86_64")]
        Avx2 if !cfg!(without_avx2) => kernel.run::<avx2::I8x32>(),
        #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
        Neon if !cfg!(without_neon) => kernel.run::<neon::I8x16>(),
        Portable if !cfg!(without_portable) => kernel.run::<portable::I8x16>(),
        _ => return None,
    })
}

impl Word for u8 {
    const INDICES: &'static [Self; 32] = &[
        0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29,
        30, 31,
    ];

    #[inline(always)]
    fn truncate(bits: u32) -> Self {
        bits as Self
    }
}

/// The vector whose every lane is `lane` of its index.
#[inline(always)]
fn from_fn<V: Bytes>(lane: impl Fn(usize) -> u32) -> V {
    let mut vector = V::zeroed();
    for (index, byte) in bytemuck::bytes_of_mut(&mut vector).iter_mut().enumerate() {
        *byte = lane(index) as u8;
    }
    vector
}

// No kernel needs these two on bytes, so one plain form serves all vectors.

fn one_hot<V: Bytes>(vector: V) -> V {
    from_fn(|lane| 1u32.checked_shl(vector.lane(lane)).unwrap_or(0))
}

fn permute<V: Bytes, S: Span>(vector: V, index: V) -> V {
    let within = S::LANES.min(V::COUNT) - 1;
    from_fn(|lane| vector.lane(lane & !within | index.lane(lane) as usize & within))
}
