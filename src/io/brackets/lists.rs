//! Rows in brackets: `[[1, 2], [3, 4]]`, `[1, 2; 3, 4]`, and `[1 2]` above `[3 4]`.

use super::Parser;
use super::scan::{Until, is_ball};
use crate::io::fault::{Result, place};
use crate::io::grid::push_cell;
use crate::io::text::{Cells, unquote};

/// What a pair of brackets held.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum List {
    /// Entries with nothing to divide them into rows.
    Row,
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
            }
        } else {
            let before = self.grid.rows;
            let mut end = close;
            while !matches!(self.skip(b";")?, Some(b')' | b']' | b'}')) {
                end = self.row(Until::RowEnd)?;
            }
            if self.grid.rows == before + 1 && end != b';' {
                list = List::Row;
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
        let row = self.scanned.as_str();
        let separator = if row.contains(',') { b',' } else { b' ' };
        let length = match self.sink.push_plain_row(row, separator) {
            Some(length) => length,
            None => Cells::new(row, separator).try_fold(0, |length, cell| {
                push_cell(self.sink, unquote(cell)).map(|()| length + 1).map_err(|error| {
                    let offset = cell.as_ptr().addr() - row.as_ptr().addr();
                    place(line + self.breaks.partition_point(|&at| at <= offset), error)
                })
            })?,
        };
        self.grid.add_row(line, length)?;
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
            let wanted = self.grid.rows < self.grid.columns || self.row_has_arrived(spacing);
            if !wanted || self.skip(b",")? != Some(b'[') {
                return Ok(());
            }
            spacing = self.text.line() - previous;
            self.open();
            self.row(Until::Bracket)?;
            self.expect(b']')?;
        }
    }

    /// Whether a lone row in brackets has arrived so many lines further on.
    fn row_has_arrived(&self, spacing: usize) -> bool {
        let text = self.text.arrived();
        let next = text.trim_start_matches([' ', '\t', '\n', ',']);
        let lines = text[..text.len() - next.len()].matches('\n').count();
        let inside = next.strip_prefix('[').and_then(|row| row.split_once([']', '\n']));
        lines == spacing
            && inside.is_some_and(|(row, _)| {
                let nested = row.contains(['[', ';']) && !row.contains("+/-");
                !nested && !row.trim().is_empty()
            })
    }
}
