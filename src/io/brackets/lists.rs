//! Rows in brackets: `[[1, 2], [3, 4]]`, `[1, 2; 3, 4]`, and `[1 2]` above `[3 4]`.

use super::Parser;
use super::scan::{Until, is_ball};
use crate::Error;
use crate::io::fault::{Result, fault, place};
use crate::io::grid::push_cell;
use crate::io::sink::Sink;
use crate::io::text::{Cells, unquote, with_one_slash};
use crate::ring::text::brings_ring;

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
        self.skip_continuation()?;
        self.skip(b"")?;
        if self.at_row(close)? {
            while self.skip(b",;")?.is_some() && self.at_row(close)? {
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
                self.skip_continuation()?;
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

    /// Whether a list starts here, or a tuple unless it is in braces, where it has no order.
    fn at_row(&mut self, close: u8) -> Result<bool> {
        if close != b']' || !self.text.has(0, "(")? {
            return self.at_list();
        }
        let mut depth = 0;
        let end = self.text.find(0, |byte| {
            depth += i64::from(b"([{".contains(&byte)) - i64::from(b")]}".contains(&byte));
            depth == 0 || depth == 1 && byte == b','
        })?;
        self.text.has(end, ",")
    }

    /// Moves over an opening bracket, and returns the one that closes it.
    fn open(&mut self) -> u8 {
        match self.text.advance(1) {
            "[" => b']',
            "(" => b')',
            _ => b'}',
        }
    }

    /// Reads a row, and stops before the byte that it returns.
    fn row(&mut self, until: Until) -> Result<u8> {
        let line = self.text.line();
        let end = self.scan(until)?;
        join_exponents(&mut self.scanned);
        let row = self.scanned.as_str();
        let separator = if is_divided_by_commas(row) { b',' } else { b' ' };
        // Between commas, `1//2` is Python's 0.
        let is_julia =
            until == Until::RowEnd && separator == b' ' && Cells::new(row, b' ').nth(1).is_some();
        let length = match self.sink.push_plain_row(row, separator) {
            Some(length) => length,
            None => Cells::new(row, separator).try_fold(0, |length, cell| {
                let entry = without_type(unquote(cell));
                let entry = if is_julia { with_one_slash(entry) } else { entry.into() };
                self.fractional = self.fractional || may_be_fractional(&entry);
                let pushed = push_cell(self.sink, &entry).or_else(|error| {
                    let offset = cell.as_ptr().addr() - row.as_ptr().addr();
                    let error =
                        place(line + self.breaks.partition_point(|&at| at <= offset), error);
                    postpone(self.sink, &entry, error, &mut self.postponed)
                });
                pushed.map(|()| length + 1)
            })?,
        };
        self.grid.add_row(line, length)?;
        if self.grid.rows > 1 {
            self.sink.foresee(length * length);
            self.text.foresee(self.grid.rows, length, length * length);
        }
        Ok(end)
    }

    /// Reads the rows after the first, as Sage, Magma and gp print them, or Maple and SymPy with
    /// empty brackets between them.
    ///
    /// Rows past the square belong to it too if they are spaced alike, so that a tall matrix is
    /// refused and not taken for several.
    pub(super) fn printed_rows(&mut self) -> Result<()> {
        let (mut spacing, mut fillers, mut alternate) = (1, 0, true);
        loop {
            let previous = self.text.line();
            let wanted = self.grid.rows < self.grid.columns || self.row_follows(spacing)?;
            if !wanted || self.skip(b",")? != Some(b'[') {
                break;
            }
            spacing = self.text.line() - previous;
            self.open();
            let inside = self.text.find(0, |byte| byte != b' ')?;
            if inside > 0 && self.text.has(inside, "]")? {
                fillers += 1;
                alternate &= fillers == self.grid.rows;
            } else {
                self.row(Until::Bracket)?;
            }
            self.expect(b']')?;
        }
        if fillers == 0 || alternate && fillers + 1 == self.grid.rows {
            return Ok(());
        }
        let cause = "empty brackets stand between only some of these lines, as if an entry took \
                     several; print the matrix with lprint in Maple, or print in SymPy";
        Err(fault(self.start, cause))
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
        let is_filler = !row.is_empty() && self.grid.columns > 1 && spacing == 1;
        Ok(!nested && (is_filler || !row.trim().is_empty()))
    }
}

/// gp prints a row as `Mod(2, 11) Mod(1, 11)`, where the commas are within the entries.
#[inline]
fn is_divided_by_commas(row: &str) -> bool {
    let Some(comma) = row.find(',') else { return false };
    let is_outer = |depth: &mut i64, byte| {
        *depth += i64::from(byte == b'(') - i64::from(byte == b')');
        Some(byte == b',' && *depth <= 0)
    };
    !row[..comma].contains('(')
        || row.bytes().scan(0, is_outer).any(|found| found)
        || !brings_ring(row)
}

/// Takes a cell such as the `t` of `[t, Mod(1, 7)]` after all, and keeps its error for the case that
/// no ring follows.
#[cold]
fn postpone(sink: &mut dyn Sink, cell: &str, error: Error, kept: &mut Option<Error>) -> Result<()> {
    match sink.own_ring() {
        Some(own) if !own.is_found() && !own.is_expected && cell.contains(char::is_alphabetic) => {
            own.is_expected = true;
            *kept = Some(error.clone());
            push_cell(sink, cell).map_err(|_| error)
        }
        _ => Err(error),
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
