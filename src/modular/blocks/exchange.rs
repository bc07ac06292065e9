//! The one elimination: Stiefel's exchange steps, by halves, with units as pivots.
//!
//! Exchanging the rows and columns of an invertible block P turns [P, Q; R, T] into
//! [P⁻¹, -P⁻¹Q; R P⁻¹, T - R P⁻¹Q]. Once the rows of P have their new values, any others get theirs
//! from one product. Exchanging P and then a block of the Schur complement is exchanging both.

use std::ops::Range;

use leverrier_kernels::blocks::{Dense, SMALL_SIDE};

use super::Arithmetic;
use crate::types::{Error, word};

/// The most rows that are exchanged before the others are brought up to date.
pub(super) const PANEL: usize = 240;

/// A matrix during its elimination.
pub(super) struct Exchange<'a> {
    on: Arithmetic<'a>,
    pub table: Dense,
    /// The name of each row and column of the table: at first, its place.
    pub rows: Vec<usize>,
    pub columns: Vec<usize>,
    /// The number of pivots. They lie in the first columns.
    pub rank: usize,
    /// Their product with the signs of both permutations, if it is wanted.
    pub minor: Option<Dense>,
    /// If there are any, the rows named r, r + c, r + 2c, ... form a chain, where c is their number.
    /// Once a row has no pivot, its chain has ended, and none of its rows is tried again.
    pub ended: Vec<bool>,
    /// The most rows whose block is inverted without halving, or 0.
    leaf: usize,
    /// The rows being reduced, and the exchanges of columns that the other rows have yet to get.
    panel: Range<usize>,
    swaps: Vec<[usize; 2]>,
}

impl<'a> Exchange<'a> {
    pub fn new(on: Arithmetic<'a>, table: Dense) -> Self {
        let (rows, columns) = ((0..table.rows()).collect(), (0..table.columns()).collect());
        let (ended, swaps) = (Vec::new(), Vec::new());
        // Modulo a small prime a square block often lacks a pivot, so only the least are tried.
        let leaf = match on.ring.residues().small_side() {
            _ if !on.ring.is_word() => 0,
            side if table.rows() > SMALL_SIDE && on.ring.base().spare_columns() <= 2 => side,
            _ => SMALL_SIDE,
        };
        Self { on, table, rows, columns, rank: 0, minor: None, ended, leaf, panel: 0..0, swaps }
    }

    /// Eliminates a square matrix by panels. The rows with pivots come first, and the rest of the
    /// rows and columns hold the Schur complement. Only `whole` gives the other three blocks.
    pub fn run(&mut self, whole: bool) -> Result<(), Error> {
        let n = self.table.rows();
        // Reducing a panel costs more than its share of a triangular factorisation, but each panel
        // is another pass over the rest.
        let height = if whole { PANEL } else { (n.isqrt() / 2 * 6).clamp(SMALL_SIDE, PANEL) };
        let leaves = if self.leaf > SMALL_SIDE { self.leaf } else { 1 };
        let height = ((height + leaves / 5) / leaves).max(1) * leaves;
        let mut untried = n;
        while self.rank < untried {
            let panel = self.rank..untried.min(self.rank + height);
            self.reduce(panel.clone(), whole.then_some(0), n)?;
            let pivots = panel.start..self.rank;
            let left = if whole { 0 } else { self.rank };
            self.apply(pivots.clone(), pivots.clone(), panel.end..n, left)?;
            if whole {
                self.apply(pivots.clone(), pivots.clone(), 0..panel.start, 0)?;
            }
            for row in (pivots.end..panel.end).rev() {
                untried -= 1;
                self.swap_rows(row, untried);
            }
        }
        Ok(())
    }

    /// Exchanges as many of these rows as have pivots, and moves them, in order, before the others.
    /// The columns from `left` on are kept up to date; with `None`, those past the pivots, and the
    /// rows above are not. Neither are the rows from `end` on.
    pub fn reduce(
        &mut self,
        rows: Range<usize>,
        left: Option<usize>,
        end: usize,
    ) -> Result<(), Error> {
        self.panel = rows.clone();
        self.halve(rows.clone(), left)?;
        self.table.band_mut(0..left.map_or(0, |_| rows.start)).swap_columns(&self.swaps);
        self.table.band_mut(rows.end..end).swap_columns(&self.swaps);
        self.swaps.clear();
        Ok(())
    }

    fn halve(&mut self, rows: Range<usize>, left: Option<usize>) -> Result<(), Error> {
        if rows.len() < 2 {
            return rows.into_iter().try_for_each(|row| self.pivot(row, left));
        }
        if self.exchange_at_once(rows.clone(), left)? {
            return Ok(());
        }
        // Halves of whole leaves or tiles, where the sizes allow.
        let unit = [self.leaf.max(6) / 6 * 6, 6, 2, 1]
            .into_iter()
            .find(|unit| rows.len() > *unit)
            .unwrap_or(1);
        let (before, middle) = (self.rank, rows.start + (rows.len() / 2).next_multiple_of(unit));
        self.halve(rows.start..middle, left)?;
        let (between, first) = (self.rank, rows.start..rows.start + self.rank - before);
        self.apply(first.clone(), before..between, middle..rows.end, left.unwrap_or(between))?;
        self.halve(middle..rows.end, left)?;
        let (after, second) = (self.rank, middle..middle + self.rank - between);
        self.apply(second.clone(), between..after, rows.start..middle, left.unwrap_or(after))?;
        second.zip(first.end..).for_each(|(from, to)| self.swap_rows(from, to));
        Ok(())
    }

    /// Exchanges all these rows by one product, if their first few columns have the pivots.
    fn exchange_at_once(&mut self, rows: Range<usize>, left: Option<usize>) -> Result<bool, Error> {
        let (ring, k, n) = (self.on.ring, self.rank, self.table.columns());
        let (size, end) = (rows.len(), self.rank + rows.len());
        if end > n || rows.clone().any(|row| self.chain(row).is_some_and(|c| self.ended[c])) {
            return Ok(false);
        }
        let window = || size + ring.base().spare_columns();
        let (mut inverse, det) = if size <= self.leaf {
            let block = self.table.part(rows.clone(), k..end);
            let Some([inverse, det]) = ring.residues().invert_small(block, word::inverse) else {
                return Ok(false);
            };
            (inverse, Some(det))
        } else if ring.planes() == 1 && 3 * window() <= 2 * (n - left.unwrap_or(k)) {
            let window = self.table.part(rows.clone(), k..n.min(k + window()));
            let mut small = Self::new(self.on, window.to_dense());
            (small.minor, small.panel) = (self.minor.as_ref().map(|_| ring.one()), 0..size);
            small.halve(0..size, Some(0))?;
            if small.rank < size {
                return Ok(false);
            }
            self.swap_columns(small.swaps.iter().map(|pair| pair.map(|j| k + j)));
            (small.table, small.minor)
        } else {
            return Ok(false);
        };
        self.rank = end;
        if let (Some(minor), Some(det)) = (&mut self.minor, det) {
            *minor = ring.product(minor.view(), det.view());
        }
        let mut inverse = inverse.part_mut(0..size, 0..size);
        self.table.part_mut(rows.clone(), k..end).assign(inverse.view());
        ring.negate(inverse.view_mut());
        for columns in [left.unwrap_or(k)..k, end..n].into_iter().filter(|range| !range.is_empty())
        {
            let mut part = self.table.part_mut(rows.clone(), columns);
            let packed = ring.pack(part.view(), size);
            part.view_mut().clear();
            self.on.mul_add_packed(part, inverse.view(), &packed)?;
        }
        Ok(true)
    }

    /// Updates `others`, from column `left` on, for the exchanged `rows` with pivots in `columns`.
    pub fn apply(
        &mut self,
        rows: Range<usize>,
        columns: Range<usize>,
        others: Range<usize>,
        left: usize,
    ) -> Result<(), Error> {
        let n = self.table.columns();
        if rows.is_empty() || others.is_empty() || left == n {
            return Ok(());
        }
        let factors = self.table.part(others.clone(), columns.clone()).to_dense();
        let packed = self.on.ring.pack(self.table.part(rows, left..n), others.len());
        if left <= columns.start {
            self.table.part_mut(others.clone(), columns).clear();
        }
        self.on.mul_add_packed(self.table.part_mut(others, left..n), factors.view(), &packed)
    }

    /// Exchanges one row at its first unit, if it has one.
    fn pivot(&mut self, row: usize, left: Option<usize>) -> Result<(), Error> {
        let (ring, k, n) = (self.on.ring, self.rank, self.table.columns());
        let chain = self.chain(row);
        if chain.is_some_and(|chain| self.ended[chain]) {
            return Ok(());
        }
        let Some((column, mut inverse)) = self.first_unit(row)? else {
            chain.into_iter().for_each(|chain| self.ended[chain] = true);
            return Ok(());
        };
        if column != k {
            self.swap_columns([[k, column]].into_iter());
            self.change_sign();
        }
        if let Some(minor) = &mut self.minor {
            *minor = ring.product(minor.view(), self.table.at(row, k));
        }
        self.rank += 1;
        ring.negate(inverse.view_mut());
        self.on
            .scale(self.table.part_mut(row..row + 1, left.unwrap_or(k + 1)..n), inverse.view())?;
        ring.negate(inverse.view_mut());
        self.table.at_mut(row, k).assign(inverse.view());
        Ok(())
    }

    /// The first column past the pivots in which this row has a unit, and its inverse.
    fn first_unit(&self, row: usize) -> Result<Option<(usize, Dense)>, Error> {
        let (k, n) = (self.rank, self.table.columns());
        if self.table.part(row..row + 1, k..n).is_zero() {
            return Ok(None);
        }
        for column in (k..n).filter(|&column| !self.table.at(row, column).is_zero()) {
            self.on.context.control.check()?;
            if let Some(inverse) =
                self.on.ring.invert(self.on.context, self.table.at(row, column))?
            {
                return Ok(Some((column, inverse)));
            }
        }
        Ok(None)
    }

    fn chain(&self, row: usize) -> Option<usize> {
        self.rows[row].checked_rem(self.ended.len())
    }

    /// The signs are the caller's to count.
    fn swap_columns(&mut self, pairs: impl Iterator<Item = [usize; 2]>) {
        let known = self.swaps.len();
        self.swaps.extend(pairs.inspect(|&[j, k]| self.columns.swap(j, k)));
        self.table.band_mut(self.panel.clone()).swap_columns(&self.swaps[known..]);
    }

    pub fn swap_rows(&mut self, i: usize, k: usize) {
        if i != k {
            self.table.view_mut().swap_rows(i, k);
            self.rows.swap(i, k);
            self.change_sign();
        }
    }

    fn change_sign(&mut self) {
        if let Some(minor) = &mut self.minor {
            self.on.ring.negate(minor.view_mut());
        }
    }
}
