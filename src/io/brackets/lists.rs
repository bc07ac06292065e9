//! Rows in brackets: `[[1, 2], [3, 4]]`, `[1, 2; 3, 4]`, and `[1 2]` above `[3 4]`.

use super::Parser;
use super::scan::{Until, is_ball};
use crate::io::fault::{Result, fault, place};
use crate::io::grid::push_cell;
use crate::io::text::{Cells, unquote};

/// What a pair of brackets held.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum List {
    /// Entries with nothing to divide them into rows.
    Row,
    /// Rows that only the ends of lines divide.
    Lines,
    Matrix,
}

impl Parser<'_, '_> {
    /// Reads the list whose bracket is at the cursor, and adds its rows to the grid.
    pub(super) fn list(&mut self) -> Result<List> {
        let close = self.open();
        let mut list = List::Matrix;
        self.skip(b"")?;
        if self.at_list()? {
            while self.skip(b",;")?.is_some() && self.at_list()? {
                let close = self.open();
                self.row(Until::Bracket)?;
                self.expect(close)?;
                let next = self.text.find(0, |byte| !matches!(byte, b' ' | b'\t'))?;
                if self.scanned.contains(',') && self.text.has(next, "[")? {
                    let cause = "lists side by side are columns in Julia; \
                                 if they are rows, put commas between them";
                    return Err(self.text.fault(cause));
                }
            }
        } else {
            let before = self.grid.rows;
            let (mut end, mut punctuated) = (close, false);
            while !matches!(self.skip(b";")?, Some(b')' | b']' | b'}')) {
                end = self.row(Until::RowEnd)?;
                punctuated |= end == b';' || self.scanned.contains(',');
            }
            if self.grid.rows == before + 1 && end != b';' {
                list = List::Row;
            } else if self.grid.rows > before + 1 && !punctuated {
                list = List::Lines;
            }
        }
        self.expect(close)?;
        Ok(list)
    }

    pub(super) fn at_list(&mut self) -> Result<bool> {
        Ok(matches!(self.text.peek(0)?, Some(b'[' | b'{')) && !is_ball(self.text, 0)?)
    }

    /// Moves over an opening bracket, and returns the one that closes it.
    fn open(&mut self) -> u8 {
        if self.text.advance(1) == "[" { b']' } else { b'}' }
    }

    /// Reads a row, and stops before the byte that it returns.
    fn row(&mut self, until: Until) -> Result<u8> {
        let line = self.text.line();
        let end = self.scan(until)?;
        join_exponents(&mut self.scanned);
        let row = self.scanned.as_str();
        let separator = if row.contains(',') { b',' } else { b' ' };
        let length = match self.sink.push_plain_row(row, separator) {
            Some(length) => length,
            None => Cells::new(row, separator).try_fold(0, |length, cell| {
                let entry = without_type(unquote(cell));
                self.fractional = self.fractional || may_be_fractional(entry);
                push_cell(self.sink, entry).map(|()| length + 1).map_err(|error| {
                    let offset = cell.as_ptr().addr() - row.as_ptr().addr();
                    place(line + self.breaks.partition_point(|&at| at <= offset), error)
                })
            })?,
        };
        self.grid.add_row(line, length)?;
        if self.grid.rows > 1 {
            self.sink.foresee(length * length);
            self.text.foresee(self.grid.rows, length, length);
        }
        Ok(end)
    }

    /// Reads the rows after the first, as Sage, Magma and gp print them.
    ///
    /// Rows past the square belong to it too if they are spaced alike, so that a tall matrix is
    /// refused and not taken for several.
    pub(super) fn printed_rows(&mut self) -> Result<()> {
        let mut spacing = 1;
        loop {
            let previous = self.text.line();
            let wanted = self.grid.rows < self.grid.columns || self.row_follows(spacing)?;
            if !wanted || self.skip(b",")? != Some(b'[') {
                return Ok(());
            }
            spacing = self.text.line() - previous;
            self.open();
            self.row(Until::Bracket)?;
            self.expect(b']')?;
        }
    }

    /// Refuses what may be the first of several long rows, each wrapped as Magma does it.
    pub(super) fn check_not_wrapped(&mut self) -> Result<()> {
        let below = self.text.ahead().trim_start_matches([' ', '\t']).strip_prefix('\n');
        if !below.is_some_and(|line| line.trim_start_matches([' ', '\t']).starts_with('[')) {
            return Ok(());
        }
        let cause = "these brackets may hold a matrix or one wrapped row; print each row on one \
                     line (in Magma, SetColumns(0)), or leave a blank line between matrices";
        Err(fault(self.start, cause))
    }

    /// Whether a lone row in brackets begins so many lines further on.
    fn row_follows(&mut self, spacing: usize) -> Result<bool> {
        let text = self.text.ahead();
        let start = text.len() - text.trim_start_matches([' ', '\t', '\n', ',']).len();
        if text[..start].matches('\n').count() != spacing || !text[start..].starts_with('[') {
            return Ok(false);
        }
        let end = self.text.find(start, |byte| matches!(byte, b']' | b'\n'))?;
        let row = &self.text.arrived()[start + 1..end];
        let nested = row.contains(['[', ';']) && !row.contains("+/-");
        Ok(!nested && !row.trim().is_empty())
    }
}

/// Closes the gap in gp's `1.000 E-5`.
fn join_exponents(row: &mut String) {
    if !row.contains('E') {
        return;
    }
    let mut joined = String::with_capacity(row.len());
    for (k, part) in row.split(" E").enumerate() {
        if k > 0 {
            let is_digit = |c: char| c.is_ascii_digit();
            let is_exponent = joined.trim_end_matches(is_digit).ends_with('.')
                && part.strip_prefix('-').unwrap_or(part).starts_with(is_digit);
            joined.push_str(if is_exponent { "E" } else { " E" });
        }
        joined.push_str(part);
    }
    *row = joined;
}

/// The number in NumPy's `np.int64(2)` or `np.float64(0.5)`, or else the cell.
fn without_type(cell: &str) -> &str {
    let call = cell.strip_prefix("np.").and_then(|call| call.strip_suffix(')')?.split_once('('));
    let Some((kind, number)) = call else { return cell };
    match kind.trim_end_matches(|c: char| c.is_ascii_digit()) {
        "int" | "uint" if !may_be_fractional(number) => number,
        "float" => number,
        _ => cell,
    }
}

fn may_be_fractional(cell: &str) -> bool {
    let cell = cell.trim_end_matches('0').trim_end_matches('.');
    cell.contains(['.', '/']) || cell.contains("e-") || cell.contains("E-")
}
