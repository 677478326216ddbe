//! ChaCha8 on many streams at once, a stream to a lane. It gives the words that `rand_chacha` gives one by one.
//!
//! Each of the 16 words of the state is a vector, so the rounds need no shuffle. Only the finished block is transposed.

use polarsoft_core::simd::{Floats, Lanes, VectorKernel, outlined, transpose, words};

const BLOCK: usize = 16;

/// "expand 32-byte k".
const CONSTANTS: [u32; 4] = [0x6170_7865, 0x3320_646e, 0x7962_2d32, 0x6b20_6574];

/// Fills rows with the words of streams that share a key, from the same position on.
pub struct Streams<'a> {
    pub key: [u32; 8],
    /// The number of a row's stream.
    pub number: &'a dyn Fn(usize) -> u64,
    /// In words.
    pub position: usize,
    pub rows: &'a mut [u32],
    pub row_len: usize,
}

impl VectorKernel for Streams<'_> {
    /// How many of the first rows it has filled. It leaves those that fill no whole vector.
    type Output = usize;

    fn run<F: Floats, S: Lanes>(self) -> usize {
        let (lanes, mut filled) = (F::Register::COUNT, 0);
        for rows in self.rows.chunks_exact_mut(lanes * self.row_len).filter(|_| lanes <= BLOCK) {
            // A row of lanes for each word of the state, of which 12 and 13 count the blocks.
            let mut state = [[0; BLOCK]; BLOCK];
            state.iter_mut().zip(CONSTANTS.iter().chain(&self.key)).for_each(|(row, &word)| row.fill(word));
            for (lane, number) in (filled..filled + lanes).map(self.number).enumerate() {
                (state[14][lane], state[15][lane]) = (number as u32, (number >> 32) as u32);
            }
            outlined!(F, fill::<F::Register>(&state, self.position, rows));
            filled += lanes;
        }
        filled
    }
}

#[inline(always)]
fn fill<V: Lanes<Word = u32>>(start: &[[u32; BLOCK]; BLOCK], position: usize, rows: &mut [u32]) {
    let mut state = [V::zero(); BLOCK];
    for word in 0..BLOCK {
        state[word] = V::load(&start[word]);
    }
    for counter in position / BLOCK..(position + rows.len() / V::COUNT).div_ceil(BLOCK) {
        (state[12], state[13]) = (V::splat(counter as u32), V::splat((counter as u64 >> 32) as u32));
        let mut block = state;
        // As a loop, the rounds would copy the state through memory each time.
        double_round(&mut block);
        double_round(&mut block);
        double_round(&mut block);
        double_round(&mut block);
        for word in 0..BLOCK {
            block[word] = block[word].wrapping_add(state[word]);
        }
        for square in block.chunks_exact_mut(V::COUNT) {
            transpose::<V, 1>(square);
        }
        store(block, (counter * BLOCK) as isize - position as isize, rows);
    }
}

/// Writes each stream's part of the transposed squares into its row from `at` on, as far as it lies within that row.
#[inline(always)]
fn store<V: Lanes<Word = u32>>(squares: [V; BLOCK], at: isize, rows: &mut [u32]) {
    let (len, side) = (rows.len() / V::COUNT, V::COUNT);
    if at < 0 || at as usize + BLOCK > len {
        return store_part(words(&{ squares }), side, at, rows);
    }
    for row in 0..side {
        let to = &mut rows[row * len + at as usize..][..BLOCK];
        for square in 0..BLOCK / side {
            squares[square * side + row].store(&mut to[square * side..]);
        }
    }
}

#[inline(always)]
fn store_part(squares: &[u32], side: usize, at: isize, rows: &mut [u32]) {
    let len = rows.len() / side;
    for place in at.max(0)..(at + BLOCK as isize).min(len as isize) {
        let word = (place - at) as usize;
        for row in 0..side {
            rows[row * len + place as usize] = squares[(word / side * side + row) * side + word % side];
        }
    }
}

#[inline(always)]
fn double_round<V: Lanes>(x: &mut [V; BLOCK]) {
    quarter_rounds(x, [[0, 4, 8, 12], [1, 5, 9, 13]]);
    quarter_rounds(x, [[2, 6, 10, 14], [3, 7, 11, 15]]);
    quarter_rounds(x, [[0, 5, 10, 15], [1, 6, 11, 12]]);
    quarter_rounds(x, [[2, 7, 8, 13], [3, 4, 9, 14]]);
}

/// Two take turns, so that one works while the other waits.
#[inline(always)]
fn quarter_rounds<V: Lanes>(x: &mut [V; BLOCK], [[a, b, c, d], [e, f, g, h]]: [[usize; 4]; 2]) {
    macro_rules! steps {
        ($($sum:ident += $term:ident, $mixed:ident <<< $turn:literal;)*) => {$(
            x[$sum] = x[$sum].wrapping_add(x[$term]);
            let bits = x[$mixed].xor(x[$sum]);
            x[$mixed] = bits.shl($turn).or(bits.shr(32 - $turn));
        )*};
    }
    steps! {
        a += b, d <<< 16;  e += f, h <<< 16;
        c += d, b <<< 12;  g += h, f <<< 12;
        a += b, d <<< 8;   e += f, h <<< 8;
        c += d, b <<< 7;   g += h, f <<< 7;
    }
}

#[cfg(test)]
mod tests {
    use polarsoft_core::Simd;
    use polarsoft_core::simd::with_vectors;
    use rand_chacha::ChaCha8Rng;
    use rand_chacha::rand_core::{Rng, SeedableRng};

    use super::*;

    #[test]
    fn every_instruction_set_gives_the_words_of_the_library() {
        let (key, number) = (std::array::from_fn(|word| 0x9e37_79b9 >> word), &|row| u64::MAX / 37 * row as u64);
        for (position, row_len) in [(0, 1), (0, 16), (3, 5), (3, 256), (15, 2), (usize::MAX / 64 - 20, 70)] {
            for level in Simd::available() {
                let mut rows = vec![0; 37 * row_len];
                let filled = with_vectors(level, Streams { key, number, position, rows: &mut rows, row_len });
                for (row, words) in rows.chunks(row_len).enumerate().take(filled.unwrap_or(0)) {
                    let mut generator = ChaCha8Rng::from_seed(bytemuck::cast(key.map(u32::to_le)));
                    generator.set_stream(number(row));
                    generator.set_word_pos(position as u128);
                    assert!(words.iter().all(|&word| word == generator.next_u32()), "{level}, {position}, {row_len}");
                }
            }
        }
    }
}
