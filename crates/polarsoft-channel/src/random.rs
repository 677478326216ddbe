//! Seeded bits and noise.
//!
//! ChaCha8 fills a buffer with bytes, and a loop without branches turns each few of them into a value: Gaussians by
//! Box and Muller's method. A value takes a fixed number of bytes, as a method that rejects draws would not, so the
//! loop vectorises and gives the same values at any width.

use polarsoft_core::simd::{vectorized, vectorized_wide, with_vectors};
use polarsoft_core::{Simd, bits};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use crate::gaussian::{self, box_muller, exponential};
use crate::lanes::{F32x16, LANES};
use crate::streams::Streams;

/// Values are drawn this many at a time, so that the random bytes stay in the nearest cache.
const BLOCK: usize = 256;

/// A seeded source of bits and noise, on ChaCha8. A seed gives the same values on every processor.
#[derive(Debug, Clone)]
pub struct Random(State);

#[derive(Debug, Clone)]
#[expect(clippy::large_enum_variant, reason = "a box would be allocated for every frame")]
enum State {
    /// It has no generator of its own yet, so it can draw [together with others](Random::fill_words_each).
    Waiting(Place),
    Running(ChaCha8Rng),
}

#[derive(Debug, Clone, Copy)]
struct Place {
    seed: u64,
    stream: u64,
    /// The words drawn so far.
    position: usize,
}

impl Place {
    #[cold]
    fn generator(self) -> ChaCha8Rng {
        let mut generator = ChaCha8Rng::seed_from_u64(self.seed);
        generator.set_stream(self.stream);
        generator.set_word_pos(self.position as u128);
        generator
    }
}

impl Random {
    /// Stream 0 of `seed`.
    pub fn new(seed: u64) -> Self {
        Self::stream(seed, 0)
    }

    /// One of a seed's 2^64 independent streams, for a thread or a chunk of work to have to itself.
    #[inline]
    pub fn stream(seed: u64, stream: u64) -> Self {
        Self(State::Waiting(Place { seed, stream, position: 0 }))
    }

    fn place(&self) -> Option<Place> {
        if let State::Waiting(place) = self.0 { Some(place) } else { None }
    }

    #[inline]
    fn generator(&mut self) -> &mut ChaCha8Rng {
        if let Some(place) = self.place() {
            self.0 = State::Running(place.generator());
        }
        let State::Running(generator) = &mut self.0 else { unreachable!() };
        generator
    }

    /// Fills `bits` with fair zeros and ones.
    pub fn fill_bits(&mut self, bits: &mut [u8]) {
        let generator = self.generator();
        vectorized(
            #[inline(always)]
            || {
                for bits in bits.chunks_mut(32) {
                    bits::unpack(&[generator.next_u32()], bits);
                }
            },
        );
    }

    /// Fills `values` with Gaussians of mean 0 and variance 1, whose tails reach 7.5 standard deviations.
    pub fn fill_gaussian(&mut self, values: &mut [f32]) {
        let (pairs, odd) = values.as_chunks_mut::<2>();
        self.fill_words(bytemuck::cast_slice_mut(pairs));
        gaussian::from_random_bits(pairs);
        if let [last] = odd {
            *last = box_muller([(); 2].map(|()| self.generator().next_u32()))[0];
        }
    }

    /// [`fill_gaussian`](Self::fill_gaussian) of each source, on a row of even length for each.
    pub(crate) fn fill_gaussian_each(randoms: &mut [Self], rows: &mut [f32]) {
        Self::fill_words_each(randoms, bytemuck::cast_slice_mut(rows));
        gaussian::from_random_bits(rows.as_chunks_mut().0);
    }

    fn fill_words(&mut self, words: &mut [u32]) {
        self.generator().fill_bytes(bytemuck::cast_slice_mut(words));
        words.iter_mut().for_each(|word| *word = u32::from_le(*word));
    }

    /// Fills a row for each source with its next words, whose bits are those of [`fill_bits`](Self::fill_bits).
    ///
    /// Streams of one seed that have only ever drawn in this way take a lane each, which is faster.
    #[doc(hidden)]
    pub fn fill_words_each(randoms: &mut [Self], rows: &mut [u32]) {
        let Some(row_len) = rows.len().checked_div(randoms.len()).filter(|&len| len > 0) else { return };
        let first = randoms[0].place();
        let is_in_step = |place: &Place| first.is_some_and(|it| (it.seed, it.position) == (place.seed, place.position));
        // A source that is left over draws alone from then on, so only the leading ones are asked to be in step.
        let in_step = randoms.iter().map_while(Self::place).take_while(is_in_step).count();
        let filled = first.and_then(|Place { seed, position, .. }| {
            let key = bytemuck::cast::<_, [u32; 8]>(ChaCha8Rng::seed_from_u64(seed).get_seed()).map(u32::from_le);
            let number = &|row: usize| randoms[row].place().map_or(0, |place| place.stream);
            with_vectors(Simd::Auto, Streams { key, number, position, rows: &mut rows[..in_step * row_len], row_len })
        });
        for (index, (random, row)) in randoms.iter_mut().zip(rows.chunks_mut(row_len)).enumerate() {
            match &mut random.0 {
                State::Waiting(place) if index < filled.unwrap_or(0) => place.position += row_len,
                _ => random.fill_words(row),
            }
        }
    }

    /// Fills `values` with uniform numbers from 0 up to 1, in steps of 2^-24.
    pub fn fill_uniform(&mut self, values: &mut [f32]) {
        self.fill(values, |bytes| (u32::from_le_bytes(bytes) >> 8) as f32 / (1 << 24) as f32);
    }

    /// Fills every lane of `values` with Gaussians of mean 0.
    pub(crate) fn fill_lanes(&mut self, values: &mut [F32x16], deviation: f32) {
        let mut buffer = [[0.0; LANES]; 32];
        for values in values.chunks_mut(buffer.len()) {
            self.fill_gaussian(buffer[..values.len()].as_flattened_mut());
            values.iter_mut().zip(&buffer).for_each(|(value, &draw)| *value = F32x16(draw) * deviation);
        }
    }

    /// Fills `values` with exponentials of mean 1, which are the power gains of Rayleigh fading.
    pub(crate) fn fill_exponential(&mut self, values: &mut [f32]) {
        self.fill(
            values,
            #[inline(always)]
            |bytes| exponential(u32::from_le_bytes(bytes), 0),
        );
    }

    /// Fills `values` with 1 at this `probability`, and otherwise with 0.
    pub(crate) fn fill_events(&mut self, values: &mut [f32], probability: f64) {
        const UNDECIDED: f32 = 0.5;
        // 16 bits decide nearly every value. Only a draw that meets the threshold needs more.
        let (threshold, rest) = ((probability * 65536.0) as u32, (probability * 65536.0).fract());
        self.fill(
            values,
            #[inline(always)]
            |bytes| match u32::from(u16::from_le_bytes(bytes)) {
                draw if draw == threshold => UNDECIDED,
                draw => f32::from(draw < threshold),
            },
        );
        // This search vectorises, and the loop below does not.
        if !values.contains(&UNDECIDED) {
            return;
        }
        for value in values.iter_mut().filter(|value| **value == UNDECIDED) {
            *value = f32::from(self.generator().next_u64() < (rest * u64::MAX as f64) as u64);
        }
    }

    /// Puts `items` in a uniformly random order.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for len in (2..=items.len()).rev() {
            let pick = (u128::from(self.generator().next_u64()) * len as u128) >> 64;
            items.swap(len - 1, pick as usize);
        }
    }

    fn fill<T, const BYTES: usize>(&mut self, values: &mut [T], transform: impl Fn([u8; BYTES]) -> T) {
        let mut buffer = [[0; BYTES]; BLOCK];
        for values in values.chunks_mut(BLOCK) {
            let draws = &mut buffer[..values.len()];
            self.generator().fill_bytes(draws.as_flattened_mut());
            vectorized_wide(
                #[inline(always)]
                || {
                    for (value, &draw) in values.iter_mut().zip(&*draws) {
                        *value = transform(draw);
                    }
                },
            );
        }
    }
}
