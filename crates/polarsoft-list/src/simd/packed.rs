//! Bits packed along each lane: a vector is one *word* of every path, position 0 in its lowest bit.
//!
//! ```text
//!           lane 0           lane 1
//! word 0    c31 ... c1 c0    c31 ... c1 c0
//! word 1    c63 ... c32      c63 ... c32
//! ```
//!
//! The scalar decoder has a byte for each bit, and its twin of [`transform`] is `polar_transform`.

use polarsoft_core::simd::{Lanes, ListSize};

/// The positions of a word whose index lacks the bit `1 << level`: the first half of every block.
const FIRST_HALVES: [u32; 5] = [0x5555_5555, 0x3333_3333, 0x0f0f_0f0f, 0x00ff_00ff, 0x0000_ffff];

/// The lowest `count` bits, up to 32.
#[inline(always)]
pub fn low_bits(count: usize) -> u32 {
    ((1u64 << count.min(32)) - 1) as u32
}

/// Multiplies words by G, within each word. Unused high bits are 0 and stay so.
#[inline(always)]
fn transform_within<V: Lanes>(mut word: V) -> V {
    for (level, first_halves) in FIRST_HALVES.into_iter().enumerate().take(V::BITS.ilog2() as usize) {
        word = word.xor(word.shr(1 << level).and(V::splat(first_halves)));
    }
    word
}

/// The stages of multiplying by G that cross words.
#[inline(always)]
fn transform_across<V: Lanes>(words: &mut [V]) {
    let mut half = 1;
    while half < words.len() {
        for block in words.chunks_exact_mut(2 * half) {
            let (low, high) = block.split_at_mut(half);
            for (low, high) in low.iter_mut().zip(high) {
                *low = low.xor(*high);
            }
        }
        half *= 2;
    }
}

/// `out` = `words` times G.
#[inline(always)]
pub fn transform<V: Lanes>(out: &mut [V], words: &[V]) {
    for (out, &word) in out.iter_mut().zip(words) {
        *out = transform_within(word);
    }
    transform_across(out);
}

/// Toggles each lane's bit `position`, where `mask` is set.
#[inline(always)]
pub fn toggle<V: Lanes>(words: &mut [V], mut position: V, mask: V) {
    for word in words {
        *word = word.xor(position.one_hot().and(mask));
        position = position.wrapping_sub(V::splat(V::BITS as u32));
    }
}

/// Reorders the paths of every vector.
#[inline(always)]
pub fn permute_all<V: Lanes>(list: impl ListSize, vectors: &mut [V], origin: V) {
    for vector in vectors {
        *vector = vector.follow(origin, list);
    }
}

/// Fills the `len` bits of `words` with repeats of the `period` bits of `block`. Both are powers of two.
#[inline(always)]
pub fn repeat<V: Lanes>(words: &mut [V], block: &[V], period: usize, len: usize) {
    debug_assert!(period <= len && words.len() == len.div_ceil(V::BITS));
    for (index, word) in words.iter_mut().enumerate() {
        *word = block[index & (period.div_ceil(V::BITS) - 1)];
        for level in period.ilog2()..len.min(V::BITS).ilog2() {
            *word = word.or(word.shl(1 << level));
        }
    }
}

/// Negates each LLR whose bit in `words` is set.
#[inline(always)]
pub fn flip_by<V: Lanes>(llrs: &mut [V], words: &[V]) {
    for (llrs, word) in llrs.chunks_mut(V::BITS).zip(words) {
        // Going backwards, one doubling brings each bit to the top.
        let mut signs = word.shl(V::BITS - llrs.len());
        for llr in llrs.iter_mut().rev() {
            (*llr, signs) = (llr.flip(signs), signs.wrapping_add(signs));
        }
    }
}

/// One lane's bits, 32 to a word.
#[inline(always)]
pub fn gather<V: Lanes>(vectors: &[V], lane: usize, words: &mut [u32]) {
    let lane = lane % V::COUNT;
    if let ([word], [vector]) = (&mut *words, vectors) {
        *word = vector.lane(lane);
    } else if V::BITS == 32 {
        words.iter_mut().zip(vectors).for_each(|(word, vector)| *word = vector.lane(lane));
    } else {
        let halves = vectors.as_chunks().0;
        words.iter_mut().zip(halves).for_each(|(word, [low, high])| *word = low.lane(lane) | high.lane(lane) << 16);
    }
}
