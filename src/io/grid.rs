//! Checks that rows, as they come, make a square.

use super::fault::{Result, entries, fault, place, unplaced};
use super::options::Limit;
use super::sink::Sink;

pub(super) const ELIDED: &str = "\"...\" stands for entries that are missing; print the whole \
                                 matrix, or join the lines if it only continues one";

/// Appends a cell of a row.
#[inline]
pub(super) fn push_cell(sink: &mut dyn Sink, cell: &str) -> Result<()> {
    match cell {
        "" => Err(unplaced("a cell is empty; write 0 if that is meant")),
        "..." | ".." | "…" | "⋮" => Err(unplaced(ELIDED)),
        _ => sink.push(cell, 1),
    }
}

/// The size of the rows that have come so far.
pub(super) struct GridShape {
    pub rows: usize,
    pub columns: usize,
    /// The line of the last row.
    line: usize,
    limit: Limit,
}

impl GridShape {
    pub fn new(line: usize, limit: Limit) -> Self {
        Self { rows: 0, columns: 0, line, limit }
    }

    /// Counts a row with so many entries. A first row may yet turn out to be a whole matrix.
    pub fn add_row(&mut self, line: usize, length: usize) -> Result<()> {
        if self.rows > 0 {
            if length != self.columns {
                let above = if self.rows == 1 { "row above has" } else { "rows above have" };
                let (length, columns) = (entries(length), self.columns);
                return Err(fault(line, format!("this row has {length}, the {above} {columns}")));
            }
            self.limit.check(length.max(self.rows + 1) as u64).map_err(|e| place(line, e))?;
        }
        (self.rows, self.columns, self.line) = (self.rows + 1, length, line);
        Ok(())
    }

    /// The size of the matrix, if it is square.
    pub fn size(&self) -> Result<usize> {
        self.limit.square(self.rows as u64, self.columns as u64).map_err(|e| place(self.line, e))
    }
}
