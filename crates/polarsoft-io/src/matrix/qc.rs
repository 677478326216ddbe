//! The base matrix of a quasi-cyclic code. A shift s stands for the identity of size Z with its ones moved s columns
//! to the right, and -1 for zeros. AFF3CT puts the numbers of columns and rows and Z above the shifts, and may put
//! below them a 0 for each block of columns that is punctured and a 1 for each other.

use super::numbers::{NONE, Numbers};
use super::sparse::{SparseMatrix, check_ones, check_size};
use crate::Result;
use crate::error::{counted, refuse};

/// The columns of the two base graphs of 5G NR, whose shifts are meant modulo Z.
const NR_WIDTHS: [usize; 2] = [68, 52];

pub(super) struct BaseMatrix<'a> {
    shifts: &'a [Numbers],
    /// The circulant size, if the file has it.
    pub stated_size: Option<i64>,
    is_punctured: bool,
}

impl<'a> BaseMatrix<'a> {
    /// It has a header if the first line holds the table's two sizes in either order, perhaps with Z.
    pub fn of(lines: &'a [Numbers]) -> Self {
        let under_header = |has_puncturing: bool| {
            let (header, rest) = lines.split_first()?;
            let (shifts, pattern) = rest.split_at(rest.len().checked_sub(has_puncturing.into())?);
            let [rows, columns] = [shifts.len(), shifts.first()?.values.len()].map(|side| side as i64);
            let are_sides = |sides: [i64; 2]| sides == [columns, rows] || sides == [rows, columns];
            let stated_size = match header.values[..] {
                [a, b] if are_sides([a, b]) => None,
                [a, b, z] if are_sides([a, b]) => Some(z),
                [z, a, b] if are_sides([a, b]) => Some(z),
                _ => return None,
            };
            let mut flags = pattern.iter().flat_map(|line| &line.values);
            let is_pattern = flags.clone().all(|flag| matches!(flag, 0 | 1));
            is_pattern.then(|| Self { shifts, stated_size, is_punctured: flags.any(|&flag| flag == 0) })
        };
        let bare = Self { shifts: lines, stated_size: None, is_punctured: false };
        under_header(true).or_else(|| under_header(false)).unwrap_or(bare)
    }

    /// Whether a -1 stands before a shift, as none does that only pads a list of indices.
    pub fn has_zero_blocks(&self) -> bool {
        self.shifts.iter().any(|row| row.unpadded(0).contains(&NONE))
    }

    /// Z is `circulant_size`, or else the stated one, or else follows from N.
    pub fn expanded(&self, circulant_size: Option<usize>, codeword_len: Option<usize>) -> Result<SparseMatrix> {
        let width = self.shifts.first().map_or(0, |row| row.values.len());
        if let Some(row) =
            self.shifts.iter().find(|row| row.values.len() != width || row.values.iter().any(|&s| s < NONE))
        {
            let shifts = counted(width, "shift");
            return Err(row.error(format_args!("each row of this base matrix needs {shifts}, with -1 for none")));
        }
        let blocks = (0..).zip(self.shifts).flat_map(|(row, shifts)| {
            (0..)
                .zip(&shifts.values)
                .filter_map(move |(column, &shift)| Some((row, column, u64::try_from(shift).ok()?)))
        });
        let of_len = codeword_len.filter(|n| width > 0 && n.is_multiple_of(width)).map(|n| (n / width) as u64);
        let z = match (circulant_size, self.stated_size, of_len) {
            (Some(z), ..) => z as u64,
            (_, Some(z), _) => z.max(0) as u64,
            (_, _, Some(z)) if blocks.clone().all(|(_, _, shift)| shift < z) => z,
            _ => {
                refuse!("a binary matrix holds only 0 and 1; if this is a base matrix of shifts, say --circulant-size")
            }
        };
        if z == 0 {
            refuse!("the circulant size must be at least 1");
        }
        let size = [self.shifts.len(), width].map(|side| z.saturating_mul(side as u64));
        check_size(size)?;
        check_ones(z * blocks.clone().count() as u64)?;
        let wraps = blocks.clone().any(|(_, _, shift)| shift >= z);
        let circulant = |(row, column, shift)| (0..z).map(move |at| (row * z + at, column * z + (at + shift) % z));
        let mut matrix = SparseMatrix::new(size, blocks.flat_map(|block: (u64, u64, u64)| circulant(block)))?;
        if self.is_punctured {
            let warning =
                "its last line punctures some bits, but the code keeps them all; decode those with an LLR of 0";
            matrix.warnings.push(warning.into());
        }
        if wraps && !NR_WIDTHS.contains(&width) {
            matrix.warnings.push(format!(
                "it has shifts of Z = {z} or more, which are taken modulo Z; most tables of IEEE 802.16e need each \
                 shift s scaled to floor(s Z / 96) first"
            ));
        }
        Ok(matrix)
    }
}
