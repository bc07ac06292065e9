//! A matrix as the list of its entries that are not 0.

use std::ops::Range;

use dashu_int::IBig;

use super::Integers;
use crate::modular::sparse_lu::{Lists, Pattern};

/// A square integer matrix in compressed rows. Columns rise within a row, and no entry is 0.
#[derive(Clone)]
pub(crate) struct Sparse {
    pub n: usize,
    /// Row i has the places from `starts[i]` to `starts[i + 1]` in the other two lists.
    pub starts: Vec<usize>,
    pub columns: Vec<u32>,
    pub entries: Integers,
    /// The length of the longest entry.
    pub bits: usize,
}

impl Sparse {
    pub fn new(starts: Vec<usize>, columns: Vec<u32>, entries: Integers) -> Self {
        debug_assert!(starts.last() == Some(&columns.len()) && columns.len() == entries.len());
        Self { n: starts.len() - 1, starts, columns, bits: entries.bits(), entries }
    }

    /// From `(row, column, entry)` in order. Entries in the same place are added.
    pub fn from_sorted(n: usize, triplets: &mut dyn Iterator<Item = (usize, usize, IBig)>) -> Self {
        let (mut starts, mut columns, mut entries) = (vec![0; n + 1], Vec::new(), Vec::new());
        let mut triplets = triplets.peekable();
        while let Some((i, j, mut sum)) = triplets.next() {
            while let Some((_, _, x)) = triplets.next_if(|next| (next.0, next.1) == (i, j)) {
                sum += x;
            }
            if !sum.is_zero() {
                starts[i + 1] += 1;
                columns.push(j as u32);
                entries.push(sum);
            }
        }
        (0..n).for_each(|i| starts[i + 1] += starts[i]);
        Self::new(starts, columns, Integers::from_big(entries))
    }

    /// From all n² entries, row by row.
    pub fn from_dense(n: usize, dense: &Integers) -> Self {
        let (mut starts, mut places) = (vec![0], Vec::new());
        for i in 0..n {
            places.extend((i * n..(i + 1) * n).filter(|&at| !dense.is_zero(at)));
            starts.push(places.len());
        }
        let columns = places.iter().map(|at| (at % n) as u32).collect();
        Self::new(starts, columns, dense.select(places.into_iter()))
    }

    /// All n² entries, row by row.
    pub fn to_dense(&self) -> Integers {
        fn spread<T: Clone + Default>(a: &Sparse, entries: &[T]) -> Vec<T> {
            let mut dense = vec![T::default(); a.n * a.n];
            a.places().for_each(|(i, j, at)| dense[i * a.n + j] = entries[at].clone());
            dense
        }
        match &self.entries {
            Integers::Words(words) => Integers::Words(spread(self, words)),
            Integers::Big(values) => Integers::Big(spread::<IBig>(self, values)),
        }
    }

    /// Where the entries are.
    pub fn pattern(&self) -> Pattern<'_> {
        Pattern { starts: &self.starts, columns: &self.columns }
    }

    /// The matrix of these rows, in this order.
    pub fn with_rows(&self, rows: &[u32]) -> Self {
        let mut places = Lists::new();
        rows.iter().for_each(|&i| places.push(self.row(i as usize)));
        let columns = places.items.iter().map(|&at| self.columns[at]).collect();
        Self::new(places.starts, columns, self.entries.select(places.items.into_iter()))
    }

    /// The places of row i.
    #[inline]
    pub fn row(&self, i: usize) -> Range<usize> {
        self.starts[i]..self.starts[i + 1]
    }

    /// The row, the column and the place of each entry, in order.
    pub fn places(&self) -> impl Iterator<Item = (usize, usize, usize)> {
        (0..self.n).flat_map(move |i| self.row(i).map(move |at| (i, self.columns[at] as usize, at)))
    }

    pub fn transpose(&self) -> Self {
        let mut starts = vec![0; self.n + 2];
        self.columns.iter().for_each(|&j| starts[j as usize + 2] += 1);
        (2..starts.len()).for_each(|j| starts[j] += starts[j - 1]);
        let (mut rows, mut places) = (vec![0; self.columns.len()], vec![0; self.columns.len()]);
        for (i, j, at) in self.places() {
            (rows[starts[j + 1]], places[starts[j + 1]]) = (i as u32, at);
            starts[j + 1] += 1;
        }
        starts.pop();
        Self::new(starts, rows, self.entries.select(places.into_iter()))
    }

    /// The memory that the matrix takes.
    pub fn bytes(&self) -> f64 {
        (size_of_val(&self.starts[..]) + size_of_val(&self.columns[..])) as f64
            + self.entries.bytes()
    }
}
