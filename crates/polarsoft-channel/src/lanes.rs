//! One value for each of 16 channel uses, as a plain array that the compiler keeps in vector registers.
//!
//! Channel uses do not depend on each other, so a detector is the scalar formula with `F32x16` in the place of `f32`,
//! and no lane ever reads another. Only the bits are transposed, on the way in and out. With 4 bits to a use:
//!
//! ```text
//! in the frame   0 1 2 3 | 4 5 6 7 | 8 9 10 11 | ...       as F32x16  [0 4  8 ... 60]   bit 0 of each use
//!                 use 0     use 1      use 2                          [1 5  9 ... 61]
//!                                                                     [2 6 10 ... 62]
//!                                                                     [3 7 11 ... 63]
//! ```
//!
//! The width is 16 on every processor, unlike that of the decoders' vectors, because it decides which random
//! numbers a channel use gets.

use std::ops::{Add, AddAssign, Div, Mul, Sub, SubAssign};

use crate::elementary;

pub const LANES: usize = 16;

#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[repr(align(64))]
pub struct F32x16(pub [f32; LANES]);

macro_rules! lane_wise {
    ($visibility:vis fn $name:ident($a:ident, $b:ident) = $value:expr) => {
        #[inline(always)]
        $visibility fn $name(mut self, other: Self) -> Self {
            // This stops the compiler from also vectorising the caller's loop, which it would do with slow gathers.
            std::hint::black_box(());
            for lane in 0..LANES {
                let ($a, $b) = (self.0[lane], other.0[lane]);
                self.0[lane] = $value;
            }
            self
        }
    };
}

impl F32x16 {
    pub const ZERO: Self = Self::splat(0.0);
    pub const ONE: Self = Self::splat(1.0);

    #[inline(always)]
    pub const fn splat(value: f32) -> Self {
        Self([value; LANES])
    }

    lane_wise!(pub fn max(a, b) = elementary::max(a, b));
    lane_wise!(pub fn min(a, b) = if a < b { a } else { b });
    lane_wise!(pub fn log_sum(a, b) = elementary::log_sum(a, b));

    #[inline(always)]
    pub fn exp(mut self) -> Self {
        for value in &mut self.0 {
            *value = elementary::exp(*value);
        }
        self
    }
}

impl Add for F32x16 {
    type Output = Self;
    lane_wise!(fn add(a, b) = a + b);
}

impl Sub for F32x16 {
    type Output = Self;
    lane_wise!(fn sub(a, b) = a - b);
}

impl Mul for F32x16 {
    type Output = Self;
    lane_wise!(fn mul(a, b) = a * b);
}

impl Div for F32x16 {
    type Output = Self;
    lane_wise!(fn div(a, b) = a / b);
}

impl Mul<f32> for F32x16 {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: f32) -> Self {
        self * Self::splat(factor)
    }
}

impl AddAssign for F32x16 {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl SubAssign for F32x16 {
    #[inline(always)]
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

/// The log-probability of either of two events: exactly, or by the larger alone.
#[inline(always)]
pub fn either<const EXACT: bool>(a: F32x16, b: F32x16) -> F32x16 {
    if EXACT { a.log_sum(b) } else { a.max(b) }
}

/// `M`, as the end of a loop over labels. It is hidden from the compiler where a step is so long, or the steps are so
/// many, that unrolling them would only lengthen the build.
#[inline(always)]
pub fn labels<const LONG_STEP: bool, const M: usize>() -> usize {
    if M > if LONG_STEP { 2 } else { 8 } { std::hint::black_box(M).min(M) } else { M }
}

/// Transposes `rows`, one for each lane, into `columns`. What `rows` is too short to hold becomes 0.
pub fn from_rows(rows: &[f32], columns: &mut [F32x16]) {
    let width = columns.len();
    if rows.len() < LANES * width {
        columns.fill(F32x16::ZERO);
        return rows.iter().enumerate().for_each(|(at, &value)| columns[at % width].0[at / width] = value);
    }
    for (lanes, rows) in (0..LANES).step_by(4).zip(rows.chunks_exact(4 * width)) {
        let rows: [&[f32]; 4] = std::array::from_fn(|row| &rows[row * width..][..width]);
        for (at, column) in columns.iter_mut().enumerate() {
            column.0[lanes..lanes + 4].copy_from_slice(&rows.map(|row| row[at]));
        }
    }
}

/// Transposes `columns` into as much as there is of `rows`, one for each lane.
pub fn to_rows(columns: &[F32x16], rows: &mut [f32]) {
    let width = columns.len();
    if rows.len() < LANES * width {
        return rows.iter_mut().enumerate().for_each(|(at, value)| *value = columns[at % width].0[at / width]);
    }
    for (lane, row) in (0..LANES).zip(rows.chunks_exact_mut(width)) {
        for (value, column) in row.iter_mut().zip(columns) {
            *value = column.0[lane];
        }
    }
}
