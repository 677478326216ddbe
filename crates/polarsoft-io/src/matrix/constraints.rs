//! The constraints of a polar subcode.

use std::path::Path;

use super::reader;
use crate::error::{quoted, refuse};
use crate::read::source::Source;
use crate::read::text::syntax;
use crate::read::whole::{self, Passage, Whole};
use crate::{Error, Result};

/// Reads the constraints on the `len` bits of u of a polar subcode, each as the positions that XOR to 0.
///
/// The file is a [`BinaryMatrix`](crate::BinaryMatrix) of `len` columns, of which `variable` picks one. Or it is text
/// with the positions of one constraint on each line, counted from 0. After a first line `log2(N) K d N 0 0`, as in
/// Trifonov's database, there are N - K lines, and each begins with its number of positions.
pub fn read_constraints(path: impl AsRef<Path>, len: usize, variable: Option<&str>) -> Result<Vec<Vec<usize>>> {
    let name = path.as_ref().display().to_string();
    let file = Source::open(path.as_ref()).and_then(|source| whole::read(source, &name));
    file.and_then(|file| parse(file, len, variable)).map_err(|error| error.in_file(name))
}

fn parse(file: Whole, len: usize, variable: Option<&str>) -> Result<Vec<Vec<usize>>> {
    let listed = match &file {
        Whole::Text(passages) if passages.len() == 1 => Some(lists(&passages[0], len)),
        _ => None,
    };
    match (reader::of_file(file, variable), listed) {
        (Ok(matrix), _) if matrix.column_count() == len => {
            Ok(matrix.rows().map(|row| (0..len).filter(|&position| row[position] == 1).collect()).collect())
        }
        (_, Some(Ok(listed))) => Ok(listed),
        (Ok(matrix), _) => refuse!("a matrix of constraints needs {len} columns, not {}", matrix.column_count()),
        (_, Some(Err(error))) | (Err(error), None) => Err(error),
    }
}

fn lists(passage: &Passage, len: usize) -> Result<Vec<Vec<usize>>> {
    let (mut constraints, mut promised) = (Vec::new(), None);
    let lines = passage.lines.iter().map(|(line, number)| (syntax::uncommented(line), *number));
    for (line, number) in lines.filter(|(line, _)| !line.trim().is_empty()) {
        let at_line = |cause: String| Error::new(cause).at_line(number);
        // A leading zero marks a row of bits.
        let position = |token: &str| token.parse().ok().filter(|_| token == "0" || !token.starts_with('0'));
        let read = syntax::tokens(line)
            .map(|token| position(token).ok_or_else(|| at_line(format!("{} is not a position", quoted(token)))));
        let mut positions: Vec<usize> = read.collect::<Result<_>>()?;
        if constraints.is_empty() && promised.is_none() {
            promised = promised_constraints(&positions, len).map_err(|error| error.at_line(number))?;
            if promised.is_some() {
                continue;
            }
        }
        if promised.is_some() && (positions.is_empty() || positions.remove(0) != positions.len()) {
            return Err(at_line("a constraint must begin with its number of positions".into()));
        }
        positions.sort_unstable();
        if positions.last().is_some_and(|&last| last >= len) || positions.windows(2).any(|pair| pair[0] == pair[1]) {
            return Err(at_line(format!(
                "a constraint is distinct positions from 0 to {}, or a row of {len} bits",
                len - 1
            )));
        }
        constraints.push(positions);
    }
    match (constraints.len(), promised) {
        (0, _) => refuse!("it holds no constraint"),
        (found, Some(promised)) if found != promised => {
            refuse!("its first line promises N - K = {promised} constraints, but it holds {found}")
        }
        _ => Ok(constraints),
    }
}

/// How many constraints follow, if these numbers are the first line of a specification.
fn promised_constraints(numbers: &[usize], len: usize) -> Result<Option<usize>> {
    let &[first, k, _, fourth, shortened, punctured] = numbers else { return Ok(None) };
    // The database of subcodes begins with log2 N, and its authors' later programs with N.
    let (layers, sent) = (first.min(fourth), first.max(fourth));
    let mother_len = sent.saturating_add(shortened).saturating_add(punctured);
    if !mother_len.is_power_of_two() || mother_len.ilog2() as usize != layers || k > sent {
        return Ok(None);
    }
    let could_be_positions = (0..numbers.len()).all(|at| numbers[at] < len && !numbers[..at].contains(&numbers[at]));
    if (sent, mother_len) != (len, len) && !could_be_positions {
        refuse!("expected a code of length {len} that is neither shortened nor punctured");
    }
    Ok((sent == len).then(|| len - k))
}
