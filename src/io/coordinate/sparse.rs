//! Entries that come in any order, held as text until the whole file has proved sound.

use std::ops::Range;

use crate::Rational;
use crate::io::fault::{Result, fault, place, quote};
use crate::io::options::Limit;
use crate::io::sink::{Shape, Sink};
use crate::io::text::{count, is_numeral};

/// What it means that a place is given twice.
#[derive(Clone, Copy)]
pub(in crate::io) enum Repeats {
    Add,
    MustAgree,
}

struct Entry {
    /// The row and the column, counted from 0.
    at: (u32, u32),
    line: usize,
    cell: Range<usize>,
}

pub(in crate::io) struct Sparse {
    n: usize,
    line: usize,
    entries: Vec<Entry>,
    cells: String,
}

/// The text of the negative of a cell.
pub(in crate::io) fn negated(cell: &str) -> String {
    match cell.strip_prefix('-') {
        _ if !is_numeral(cell) && cell.parse::<Rational>().is_err() => format!("-({cell})"),
        Some(size) => size.to_string(),
        None => format!("-{}", cell.strip_prefix('+').unwrap_or(cell)),
    }
}

impl Sparse {
    /// An n x n matrix that is declared on this line.
    pub fn new(n: usize, line: usize) -> Self {
        Self { n, line, entries: Vec::new(), cells: String::new() }
    }

    /// Reads a row and a column that count from 1.
    pub fn place(&self, line: usize, row: &str, column: &str) -> Result<(u32, u32)> {
        let n = self.n;
        let index = |cell: &str| match count(cell) {
            Some(index) if (1..=n as u64).contains(&index) => Ok(index as u32 - 1),
            _ => Err(fault(line, format!("the index {} is not in 1..{n}", quote(cell)))),
        };
        Ok((index(row)?, index(column)?))
    }

    pub fn insert(&mut self, line: usize, at: (u32, u32), cell: &str) {
        let start = self.cells.len();
        self.cells.push_str(cell);
        self.entries.push(Entry { at, line, cell: start..self.cells.len() });
    }

    /// Gives each entry off the diagonal its mirror image.
    pub fn mirror(&mut self, image: impl Fn(&str) -> String) {
        for k in 0..self.entries.len() {
            let Entry { at: (i, j), line, ref cell } = self.entries[k];
            if i != j {
                self.insert(line, (j, i), &image(&self.cells[cell.clone()]));
            }
        }
    }

    /// Mirrors with the sign changed, which leaves only 0 for the diagonal.
    pub fn mirror_skew(&mut self) -> Result<()> {
        let is_zero = |entry| self.cell(entry).parse().is_ok_and(|x: Rational| x.is_zero());
        if let Some(entry) = self.entries.iter().find(|e| e.at.0 == e.at.1 && !is_zero(e)) {
            return Err(fault(entry.line, "a skew-symmetric matrix has only 0 on its diagonal"));
        }
        self.mirror(negated);
        Ok(())
    }

    /// The line of an entry whose mirror image is given too.
    pub fn mirrored_pair(&mut self) -> Option<usize> {
        if !self.entries.iter().any(|entry| entry.at.0 < entry.at.1) {
            return None;
        }
        self.entries.sort_by_key(|entry| entry.at);
        let has = |at| self.entries.binary_search_by_key(&at, |entry| entry.at).is_ok();
        let pair = self.entries.iter().find(|&&Entry { at: (i, j), .. }| i < j && has((j, i)));
        pair.map(|entry| entry.line)
    }

    fn cell(&self, entry: &Entry) -> &str {
        &self.cells[entry.cell.clone()]
    }

    /// The one cell that stands for several in the same place.
    fn merge(&self, group: &[Entry], repeats: Repeats) -> Result<String> {
        let cells = group.iter().map(|entry| self.cell(entry));
        if let Repeats::MustAgree = repeats {
            let first = self.cell(&group[0]);
            let Some(other) = group.iter().find(|entry| self.cell(entry) != first) else {
                return Ok(first.into());
            };
            let (i, j) = (other.at.0 + 1, other.at.1 + 1);
            return Err(fault(other.line, format!("the entry ({i}, {j}) is given two values")));
        }
        let sum = cells
            .clone()
            .try_fold(Rational::ZERO, |sum, cell| cell.parse().map(|term: Rational| sum + term));
        Ok(match sum {
            Ok(sum) => sum.to_string(),
            Err(_) => format!("({})", cells.collect::<Vec<_>>().join(")+(")),
        })
    }

    /// Writes out the sums of the entries given in each place, and zeros unless it stays sparse.
    pub fn finish_listed(mut self, limit: Limit, sink: &mut dyn Sink) -> Result<Shape> {
        if !limit.keeps_sparse(self.n, self.entries.len()) {
            return self.finish("0", Repeats::Add, sink);
        }
        self.entries.sort_by_key(|entry| entry.at);
        let mut places = Vec::new();
        for group in self.entries.chunk_by(|a, b| a.at == b.at) {
            let first = &group[0];
            let pushed = match group {
                [_] => sink.push(self.cell(first), 1),
                _ => sink.push(&self.merge(group, Repeats::Add)?, 1),
            };
            pushed.map_err(|error| place(first.line, error))?;
            places.push(first.at);
        }
        Ok(Shape::listed(self.n, places))
    }

    /// Writes out the whole matrix, with `fill` wherever nothing was given.
    pub fn finish(mut self, fill: &str, repeats: Repeats, sink: &mut dyn Sink) -> Result<Shape> {
        sink.expect(self.n * self.n).map_err(|error| place(self.line, error))?;
        self.entries.sort_by_key(|entry| entry.at);
        let mut push = |line, cell: &str, times| match times {
            0 => Ok(()),
            _ => sink.push(cell, times).map_err(|error| place(line, error)),
        };
        let mut done = 0;
        for group in self.entries.chunk_by(|a, b| a.at == b.at) {
            let first = &group[0];
            let position = first.at.0 as usize * self.n + first.at.1 as usize;
            push(self.line, fill, position - done)?;
            match group {
                [_] => push(first.line, self.cell(first), 1)?,
                _ => push(first.line, &self.merge(group, repeats)?, 1)?,
            }
            done = position + 1;
        }
        push(self.line, fill, self.n * self.n - done)?;
        Ok(Shape::by_rows(self.n))
    }
}
