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
    pub fn rows(&mut self) -> impl Iterator<Item = [&mut [f64]; 2]> {
        let (columns, (even, odd)) = (self.columns, self.halves());
        even.chunks_exact_mut(columns).zip(odd.chunks_exact_mut(columns)).map(|(even, odd)| [even, odd])
    }

    /// Exchanges the two values of each pair that is flagged.
    pub fn swap(&mut self, flags: &[bool]) {
        let (even, odd) = self.halves();
        vectorized(
            #[inline(always)]
            || {
                for ((even, odd), &flag) in even.iter_mut().zip(odd).zip(flags) {
                    let change = (even.to_bits() ^ odd.to_bits()) & u64::from(flag).wrapping_neg();
                    (*even, *odd) = (f64::from_bits(even.to_bits() ^ change), f64::from_bits(odd.to_bits() ^ change));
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
                for level in columns.ilog2()..even.len().ilog2() {
                    for (even, odd) in even.chunks_exact_mut(2 << level).zip(odd.chunks_exact_mut(2 << level)) {
                        let ((even_0, even_1), (odd_0, odd_1)) =
                            (even.split_at_mut(1 << level), odd.split_at_mut(1 << level));
                        butterflies(even_0, even_1, odd_0, odd_1, &join);
                    }
                }
            },
        );
    }
}

/// As arguments of their own, the slices are known not to overlap.
#[inline(always)]
fn butterflies(
    even_0: &mut [f64],
    even_1: &mut [f64],
    odd_0: &mut [f64],
    odd_1: &mut [f64],
    join: &impl Fn(f64, f64) -> f64,
) {
    for ((even_0, even_1), (odd_0, odd_1)) in even_0.iter_mut().zip(even_1).zip(odd_0.iter_mut().zip(odd_1)) {
        (*even_0, *even_1, *odd_0, *odd_1) =
            (join(*even_0, *even_1), join(*even_0, *odd_1), join(*odd_0, *odd_1), join(*odd_0, *even_1));
    }
}

/// Joins all `values` and `neutral`, several at a time.
#[inline(always)]
pub(super) fn reduce(values: &[f64], neutral: f64, join: impl Fn(f64, f64) -> f64 + Copy) -> f64 {
    const LANES: usize = 8;
    let (chunks, rest) = values.as_chunks::<LANES>();
    let mut lanes = [neutral; LANES];
    for chunk in chunks {
        for lane in 0..LANES {
            lanes[lane] = join(lanes[lane], chunk[lane]);
        }
    }
    lanes.iter().chain(rest).copied().fold(neutral, join)
}
