//! A matrix written out in full: a row to a line, or in the brackets of MATLAB, Python or C.

use std::borrow::Cow;

use super::bits::{BinaryMatrix, check_size};
use crate::error::{counted, quoted, refuse};
use crate::read::text::syntax::{self, Separator};
use crate::read::whole::Passage;
use crate::{Error, Result};

/// The lines that hold anything, after any titles.
pub(super) fn lines(passage: &Passage) -> impl Iterator<Item = (Cow<'_, str>, u64)> {
    let lines = passage.lines.iter().map(|(line, number)| (syntax::without_calls(syntax::uncommented(line)), *number));
    lines.filter(|(line, _)| !line.trim().is_empty()).skip_while(|(line, _)| syntax::is_title(line, 0))
}

/// The two numbers of a line that has no more.
pub(super) fn pair(line: &str) -> Option<[u64; 2]> {
    let numbers: Option<Vec<u64>> = syntax::tokens(line).take(3).map(|token| token.parse().ok()).collect();
    numbers?.try_into().ok().filter(|_| !line.contains(['[', '{']))
}

pub(super) fn read(passage: &Passage) -> Result<BinaryMatrix> {
    let (mut lines, mut rows) = (lines(passage).peekable(), Rows::default());
    // The first line may state the size.
    let size = lines.peek().and_then(|(line, _)| pair(line)).filter(|size| size.iter().any(|&side| side > 1));
    for (line, number) in lines.skip(size.is_some().into()) {
        rows.take_line(&line).map_err(|error| error.at_line(number))?;
    }
    if rows.depth > 0 {
        refuse!("the file ends inside brackets");
    }
    rows.end_row()?;
    let matrix = BinaryMatrix::new(rows.width, rows.bits)?;
    let found = [matrix.row_count() as u64, matrix.column_count() as u64];
    match size {
        Some([a, b]) if found != [a, b] && found != [b, a] => {
            refuse!("its first line promises {a} x {b}, but the matrix is {} x {}", found[0], found[1])
        }
        _ => Ok(matrix),
    }
}

#[derive(Default)]
struct Rows {
    bits: Vec<u8>,
    /// That of the first row.
    width: usize,
    /// The rows that are complete.
    count: usize,
    /// How many brackets are open.
    depth: usize,
}

impl Rows {
    fn take_line(&mut self, line: &str) -> Result<()> {
        // With blanks for its zeros, a matrix of equal row weights would pass for one of ones.
        let filled = line.trim_matches(|c: char| c.is_whitespace() || c == ',' || c == ';');
        let is_table = self.depth == 0 && !filled.contains(['[', '{']);
        if is_table && Separator::of_names(filled).split(filled).any(str::is_empty) {
            refuse!("a cell of the matrix is empty; write its 0");
        }
        let continued = syntax::continued(line);
        for piece in continued.unwrap_or(line).split_inclusive(['[', ']', '{', '}', ';']) {
            if self.depth == 0 && self.count > 0 && piece.trim_start_matches('.').starts_with('\'') {
                refuse!("a transpose is not read; write the matrix as it is meant");
            }
            syntax::tokens(piece).try_for_each(|token| self.push(token))?;
            match piece.as_bytes().last() {
                Some(b'[' | b'{') => self.depth += 1,
                Some(b']' | b'}') => {
                    self.depth =
                        self.depth.checked_sub(1).ok_or(Error::new("a bracket closes that was never opened"))?;
                    self.end_row()?;
                }
                Some(b';') if self.depth > 0 => self.end_row()?,
                _ => {}
            }
        }
        // NumPy wraps a long row inside its own brackets.
        if self.depth < 2 && continued.is_none() { self.end_row() } else { Ok(()) }
    }

    fn push(&mut self, token: &str) -> Result<()> {
        match syntax::number(token) {
            _ if syntax::is_bit_string(token) => self.bits.extend(token.bytes().map(|bit| bit - b'0')),
            Some(bit @ (0.0 | 1.0)) => self.bits.push(bit as u8),
            _ if token == "..." => {
                refuse!("values were left out as \"...\" when this was printed; save the array instead")
            }
            _ => refuse!("a binary matrix holds only 0 and 1, not {}", quoted(token)),
        }
        Ok(())
    }

    fn end_row(&mut self) -> Result<()> {
        match self.bits.len() - self.count * self.width {
            0 => return Ok(()),
            len if self.count == 0 => self.width = len,
            len if len != self.width => {
                refuse!("found a row of {} after rows of {}", counted(len, "value"), self.width)
            }
            _ => {}
        }
        self.count += 1;
        check_size(self.count as u64, self.width as u64)
    }
}
