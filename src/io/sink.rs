//! Where the readers put entries: into the narrowest exact type, or through the caller's parser.

use std::iter::repeat_n;
use std::mem::take;

use super::budget::Budget;
use super::fault::{Result, quote, unplaced};
use super::own_ring::{Entries, OwnRing};
use super::power::{Powers, stand_in};
use super::stored::Stored;
use super::text::{DATE, is_complex, is_date};
use crate::ring::text::brings_ring;
use crate::runtime::memory::fraction_heap;
use crate::{Integer, Matrix, Rational, SparseMatrix};

/// A matrix of exact numbers, in the first of these types that holds all its entries.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Numbers {
    /// Integers that fit a machine word.
    Words(Matrix<i64>),
    /// Integers of any size.
    Integers(Matrix<Integer>),
    /// Fractions, which decimals are too.
    Rationals(Matrix<Rational>),
    /// Listed integers, only from a [`sparse`](super::Reader::sparse) reader.
    SparseIntegers(SparseMatrix<Integer>),
    /// Listed fractions, only from such a reader.
    SparseRationals(SparseMatrix<Rational>),
}

impl Numbers {
    /// The same matrix in the widest type, with all its n² entries.
    pub fn into_rationals(self) -> Matrix<Rational> {
        match self {
            Self::Words(matrix) => matrix.map(|&entry| entry.into()),
            Self::Integers(matrix) => matrix.map(|entry| entry.clone().into()),
            Self::Rationals(matrix) => matrix,
            Self::SparseIntegers(a) => {
                a.to_dense(Rational::ZERO, |sum, x| *sum += &Rational::from(x.clone()))
            }
            Self::SparseRationals(a) => a.to_dense(Rational::ZERO, |sum, x| *sum += x),
        }
    }
}

/// What a reader knows of the matrix whose entries it has put into a sink.
pub(super) struct Shape {
    pub n: usize,
    /// The entries came column by column.
    pub by_columns: bool,
    /// The row and the column of each entry, in order, unless all n² came.
    pub places: Option<Vec<(u32, u32)>>,
}

impl Shape {
    pub fn by_rows(n: usize) -> Self {
        Self { n, by_columns: false, places: None }
    }

    pub fn listed(n: usize, places: Vec<(u32, u32)>) -> Self {
        Self { n, by_columns: false, places: Some(places) }
    }

    pub fn arrange<T>(self, mut entries: Vec<T>) -> Result<Stored<T>> {
        let n = self.n;
        if let Some(places) = self.places {
            return Ok(Stored::Sparse(SparseMatrix::from_sorted(n, places, entries)));
        }
        if self.by_columns && entries.len() == n * n {
            (0..n).for_each(|i| (0..i).for_each(|j| entries.swap(i * n + j, j * n + i)));
        }
        Matrix::from_vec(n, entries).map(Stored::Dense)
    }
}

/// Takes entries in order. Its errors have no line.
pub(super) trait Sink {
    /// Appends the entry that a cell spells, so many times.
    fn push(&mut self, cell: &str, times: usize) -> Result<()>;

    fn push_words(&mut self, words: &[i64]) -> Result<()> {
        words.iter().try_for_each(|word| self.push(&word.to_string(), 1))
    }

    /// A short cut for a row of nothing but short integers: appends and counts them, or does nothing.
    fn push_plain_row(&mut self, _row: &str, _separator: u8) -> Option<usize> {
        None
    }

    /// Refuses at once if so many entries cannot fit.
    fn expect(&mut self, count: usize) -> Result<()>;

    /// Notes how many entries there seem to be in all, for the figure in a refusal.
    fn foresee(&mut self, count: usize);

    /// Whether entries may be more than numbers.
    fn takes_expressions(&self) -> bool;

    /// Whether a cell spells an entry.
    fn accepts(&mut self, cell: &str) -> bool;

    /// Where the input's ring goes, if it may bring one.
    fn own_ring(&mut self) -> Option<&mut OwnRing> {
        None
    }
}

/// A sink that can hand over what it took, and is then empty.
pub(super) trait Collect: Sink {
    type Matrix;

    fn finish(&mut self, shape: Shape) -> Result<Self::Matrix>;
}

#[inline]
fn append<T: Clone>(
    budget: &mut Budget,
    entries: &mut Vec<T>,
    entry: T,
    times: usize,
) -> Result<()> {
    budget.reserve(entries, times)?;
    entries.extend(repeat_n(entry, times));
    Ok(())
}

fn widen<T, U: From<T>>(budget: &mut Budget, narrow: &mut Vec<T>, wide: &mut Vec<U>) -> Result<()> {
    budget.reserve(wide, narrow.len())?;
    wide.extend(take(narrow).into_iter().map(U::from));
    Ok(())
}

/// Collects [`Numbers`]. At most one of the vectors has entries.
#[derive(Default)]
pub(super) struct NumberSink {
    words: Vec<i64>,
    integers: Vec<Integer>,
    rationals: Vec<Rational>,
    powers: Powers,
    budget: Budget,
    /// Keeps the cells that are no numbers, for which zeros stand in.
    pub own_ring: Option<Box<OwnRing>>,
}

impl NumberSink {
    pub fn new(budget: Budget) -> Self {
        Self { budget, ..Self::default() }
    }

    #[inline]
    fn is_narrow(&self) -> bool {
        self.integers.is_empty() && self.rationals.is_empty()
    }

    fn push_any(&mut self, cell: &str, times: usize) -> Result<()> {
        let start = self.words.len() + self.integers.len() + self.rationals.len();
        if let Some((value, heap)) = stand_in(cell).filter(|_| times > 0) {
            self.budget.add_heap(heap, cell, times)?;
            self.powers.add(start..start + times, cell);
            return self.push_value(value, times);
        }
        let parsed = cell.parse::<Rational>();
        if let (Err(_), Some(own)) = (&parsed, &mut self.own_ring)
            && own.take(cell, start..start + times, &mut self.budget)?
        {
            return self.push_value(Rational::ZERO, times);
        }
        let value = parsed.map_err(|error| explain(cell).unwrap_or(error))?;
        if times == 0 {
            return Ok(());
        }
        self.budget.add_heap(fraction_heap(&value), cell, times)?;
        self.push_value(value, times)
    }

    /// As [`Collect::finish`], in the ring that the input has brought, if any.
    pub fn finish_with_ring(&mut self, shape: Shape) -> Result<Entries> {
        let mut own_ring = self.own_ring.take();
        let entries = match own_ring.as_deref_mut() {
            Some(own) if own.is_found() => {
                widen(&mut self.budget, &mut self.words, &mut self.rationals)?;
                widen(&mut self.budget, &mut self.integers, &mut self.rationals)?;
                let Self { rationals, powers, budget, .. } = take(self);
                own.finish(powers.expand(rationals, |x| x)?, shape, budget)
            }
            own => {
                own.into_iter().for_each(|own| own.is_plain = false);
                self.finish(shape).map(Entries::Numbers)
            }
        };
        self.own_ring = own_ring;
        entries
    }

    fn push_value(&mut self, value: Rational, times: usize) -> Result<()> {
        if !value.is_integer() || !self.rationals.is_empty() {
            widen(&mut self.budget, &mut self.words, &mut self.rationals)?;
            widen(&mut self.budget, &mut self.integers, &mut self.rationals)?;
            return append(&mut self.budget, &mut self.rationals, value, times);
        }
        match i64::try_from(value.numerator()) {
            Ok(word) if self.is_narrow() => append(&mut self.budget, &mut self.words, word, times),
            _ => {
                widen(&mut self.budget, &mut self.words, &mut self.integers)?;
                append(&mut self.budget, &mut self.integers, value.into_numerator(), times)
            }
        }
    }
}

/// Appends integers of up to 18 digits, and gives up at anything else.
fn plain_row(mut row: &[u8], separator: u8, words: &mut Vec<i64>) -> Option<()> {
    loop {
        while let [b' ', rest @ ..] = row {
            row = rest;
        }
        let Some(&first) = row.first() else { return Some(()) };
        let digits = &row[usize::from(first == b'-')..];
        let (mut size, mut length) = (0, 0);
        while let Some(digit @ b'0'..=b'9') = digits[..digits.len().min(18)].get(length) {
            (size, length) = (10 * size + i64::from(digit - b'0'), length + 1);
        }
        row = match digits.split_at(length) {
            ([_, ..], [next, rest @ ..]) if *next == separator => rest,
            ([_, ..], []) => &[],
            _ => return None,
        };
        words.push(if first == b'-' { -size } else { size });
    }
}

/// A better reason than "not a number", for the cells that have one.
fn explain(cell: &str) -> Option<crate::Error> {
    let reason = if cell.contains("+/-") {
        "is a ball, which needs a ring of balls"
    } else if cell.starts_with(['[', '{']) {
        "is nested too deeply for an entry; give several matrices one after another, not in a list"
    } else if is_date(cell) {
        DATE
    } else if is_complex(cell) {
        "is complex; name a ring that has it, such as --ring complex:30"
    } else if cell.contains("Mod(") {
        "has PARI's Mod; name its ring with --ring, or print lift(A)"
    } else {
        return None;
    };
    Some(unplaced(format!("{} {reason}", quote(cell))))
}

impl Sink for NumberSink {
    fn push(&mut self, cell: &str, times: usize) -> Result<()> {
        match cell.parse() {
            Ok(word) if self.is_narrow() => append(&mut self.budget, &mut self.words, word, times),
            Ok(word) if times > 0 => self.push_value(word.into(), times),
            _ => self.push_any(cell, times),
        }
    }

    fn push_words(&mut self, words: &[i64]) -> Result<()> {
        if !self.is_narrow() {
            return words.iter().try_for_each(|word| self.push_any(&word.to_string(), 1));
        }
        self.budget.reserve(&mut self.words, words.len())?;
        self.words.extend_from_slice(words);
        Ok(())
    }

    fn push_plain_row(&mut self, row: &str, separator: u8) -> Option<usize> {
        let before = self.words.len();
        // A row has at most an entry for every two bytes.
        let fits =
            self.is_narrow() && self.budget.reserve(&mut self.words, row.len() / 2 + 1).is_ok();
        if fits && plain_row(row.as_bytes(), separator, &mut self.words).is_some() {
            return Some(self.words.len() - before);
        }
        self.words.truncate(before);
        None
    }

    fn expect(&mut self, count: usize) -> Result<()> {
        self.budget.reserve(&mut self.words, count)
    }

    fn foresee(&mut self, count: usize) {
        self.budget.foreseen = count;
    }

    fn takes_expressions(&self) -> bool {
        false
    }

    fn accepts(&mut self, cell: &str) -> bool {
        let has_ring = self.own_ring.as_ref().is_some_and(|own| own.is_found());
        cell.parse::<Rational>().is_ok() || has_ring && brings_ring(cell)
    }

    fn own_ring(&mut self) -> Option<&mut OwnRing> {
        self.own_ring.as_deref_mut()
    }
}

impl Collect for NumberSink {
    type Matrix = Numbers;

    fn finish(&mut self, shape: Shape) -> Result<Numbers> {
        let Self { words, integers, rationals, powers, .. } = take(self);
        Ok(match (integers.is_empty(), rationals.is_empty()) {
            (_, false) => match shape.arrange(powers.expand(rationals, |x| x)?)? {
                Stored::Dense(a) => Numbers::Rationals(a),
                Stored::Sparse(a) => Numbers::SparseRationals(a),
            },
            (false, _) => {
                match shape.arrange(powers.expand(integers, Rational::into_numerator)?)? {
                    Stored::Dense(a) => Numbers::Integers(a),
                    Stored::Sparse(a) => Numbers::SparseIntegers(a),
                }
            }
            _ => match shape.arrange(words)? {
                Stored::Dense(a) => Numbers::Words(a),
                Stored::Sparse(a) => Numbers::SparseIntegers(a.map(|&word| word.into())),
            },
        })
    }
}

/// Collects what the caller's function makes of each cell.
pub(super) struct ParserSink<T, F, H> {
    /// It is told whether the cell is an entry, or is only tried.
    pub parse: F,
    /// What an entry takes on the heap, given its cell.
    pub heap: H,
    pub budget: Budget,
    pub entries: Vec<T>,
}

impl<T: Clone, F: FnMut(&str, bool) -> Result<T>, H: Fn(&T, &str) -> f64> Sink
    for ParserSink<T, F, H>
{
    fn push(&mut self, cell: &str, times: usize) -> Result<()> {
        let entry = (self.parse)(cell, true)?;
        self.budget.add_heap((self.heap)(&entry, cell), cell, times)?;
        append(&mut self.budget, &mut self.entries, entry, times)
    }

    fn expect(&mut self, count: usize) -> Result<()> {
        self.budget.reserve(&mut self.entries, count)
    }

    fn foresee(&mut self, count: usize) {
        self.budget.foreseen = count;
    }

    fn takes_expressions(&self) -> bool {
        true
    }

    fn accepts(&mut self, cell: &str) -> bool {
        (self.parse)(cell, false).is_ok()
    }
}

impl<T: Clone, F: FnMut(&str, bool) -> Result<T>, H: Fn(&T, &str) -> f64> Collect
    for ParserSink<T, F, H>
{
    type Matrix = Stored<T>;

    fn finish(&mut self, shape: Shape) -> Result<Stored<T>> {
        self.budget.renew();
        shape.arrange(take(&mut self.entries))
    }
}
