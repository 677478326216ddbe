//! A Hadamard transform that keeps its two halves apart.
//!
//! The usual transform gives a difference, in which a strong LLR drowns the weak ones. This one takes the same steps
//! on pairs of values, and never subtracts.

use polarsoft_core::simd::vectorized;

/// A table of pairs, as two tables one after the other: the even values, and the odd ones.
#[derive(Debug, Clone)]
pub(super) struct Parities {
    pub values: Vec<f64>,
    columns: usize,
}

impl Parities {
    /// Both sizes are powers of two.
    pub fn new(rows: usize, columns: usize) -> Self {
        Self { values: vec![0.0; 2 * rows * columns], columns }
    }

    #[inline(always)]
    fn halves(&mut self) -> (&mut [f64], &mut [f64]) {
        let half = self.values.len() / 2;
        self.values.split_at_mut(half)
    }

    /// The even and the odd values of each row.
    #[inline(always)]
    pub fn rows(&mut self) -> impl Iterator<Item = (&mut [f64], &mut [f64])> {
        let (columns, (even, odd)) = (self.columns, self.halves());
        even.chunks_exact_mut(columns).zip(odd.chunks_exact_mut(columns))
    }

    /// Fills each row with its one pair, whose values are exchanged where that is flagged.
    pub fn fill(&mut self, pairs: &[[f64; 2]], flags: &[bool]) {
        let flags = flags.chunks_exact(self.columns);
        vectorized(
            #[inline(always)]
            || {
                for (((even, odd), &pair), flags) in self.rows().zip(pairs).zip(flags) {
                    for ((even, odd), &flag) in even.iter_mut().zip(odd).zip(flags) {
                        [*even, *odd] = swapped(pair, flag);
                    }
                }
            },
        );
    }

    /// Exchanges the two values of each pair that is flagged.
    pub fn swap(&mut self, flags: &[bool]) {
        let (even, odd) = self.halves();
        vectorized(
            #[inline(always)]
            || {
                for ((even, odd), &flag) in even.iter_mut().zip(odd).zip(flags) {
                    [*even, *odd] = swapped([*even, *odd], flag);
                }
            },
        );
    }

    /// In each column, the even value of row i becomes the `join` over all rows j of the even value where `i & j` has
    /// even parity, and of the odd value where it has not. The odd value becomes that of the others.
    pub fn transform(&mut self, join: impl Fn(f64, f64) -> f64) {
        let (columns, (even, odd)) = (self.columns, self.halves());
        vectorized(
            #[inline(always)]
            || {
                if columns < 4 {
                    levels::<1>(even, odd, columns, &join)
                } else {
                    levels::<4>(even, odd, columns, &join)
                }
            },
        );
    }
}

/// Takes two levels in a pass where it can, which halves the loads and stores.
#[inline(always)]
fn levels<const LANES: usize>(even: &mut [f64], odd: &mut [f64], columns: usize, join: &impl Fn(f64, f64) -> f64) {
    let (even, odd) = (even.as_chunks_mut::<LANES>().0, odd.as_chunks_mut::<LANES>().0);
    let mut distance = columns / LANES;
    while 4 * distance <= even.len() {
        butterflies::<LANES, 4>(even, odd, distance, join);
        distance *= 4;
    }
    if distance < even.len() {
        butterflies::<LANES, 2>(even, odd, distance, join);
    }
}

/// The transform of every `ROWS` vectors that are `distance` vectors apart.
#[inline(always)]
fn butterflies<const LANES: usize, const ROWS: usize>(
    even: &mut [[f64; LANES]],
    odd: &mut [[f64; LANES]],
    distance: usize,
    join: &impl Fn(f64, f64) -> f64,
) {
    for block in (0..even.len()).step_by(ROWS * distance) {
        for first in block..block + distance {
            let mut pairs = [[[0.0; LANES]; 2]; ROWS];
            for (row, pair) in pairs.iter_mut().enumerate() {
                *pair = [even[first + row * distance], odd[first + row * distance]];
            }
            for _ in 0..ROWS.ilog2() {
                // Each level pairs neighbours and rotates the bits of the row, so that the last restores their order.
                let before = pairs;
                for row in 0..ROWS / 2 {
                    let ([even_0, odd_0], [even_1, odd_1]) = (before[2 * row], before[2 * row + 1]);
                    pairs[row] = [joined(even_0, even_1, join), joined(odd_0, odd_1, join)];
                    pairs[row + ROWS / 2] = [joined(even_0, odd_1, join), joined(odd_0, even_1, join)];
                }
            }
            for (row, pair) in pairs.into_iter().enumerate() {
                [even[first + row * distance], odd[first + row * distance]] = pair;
            }
        }
    }
}

#[inline(always)]
fn joined<const LANES: usize>(mut a: [f64; LANES], b: [f64; LANES], join: &impl Fn(f64, f64) -> f64) -> [f64; LANES] {
    for lane in 0..LANES {
        a[lane] = join(a[lane], b[lane]);
    }
    a
}

#[inline(always)]
fn swapped([a, b]: [f64; 2], flag: bool) -> [f64; 2] {
    let change = (a.to_bits() ^ b.to_bits()) & u64::from(flag).wrapping_neg();
    [f64::from_bits(a.to_bits() ^ change), f64::from_bits(b.to_bits() ^ change)]
}

/// Joins all `values` and `neutral`, several at a time.
#[inline(always)]
pub(super) fn reduce(values: &[f64], neutral: f64, join: impl Fn(f64, f64) -> f64 + Copy) -> f64 {
    let (chunks, rest) = values.as_chunks::<8>();
    let mut lanes = [neutral; 8];
    for &chunk in chunks {
        lanes = joined(lanes, chunk, &join);
    }
    lanes.iter().chain(rest).copied().fold(neutral, join)
}
