//! The matrix of a job, whatever type its entries came in, dense or sparse.

use std::sync::OnceLock;

use super::{Integers, Sparse};
use crate::runtime::memory::integer;
use crate::types::{Entry, MatrixRef};

/// A square integer matrix. It comes in one form, and the other is made when an engine asks for it.
#[derive(Clone)]
pub(crate) struct Input {
    pub n: usize,
    /// The length of the longest entry.
    pub bits: usize,
    /// The memory of the form in which it came.
    pub bytes: f64,
    came_sparse: bool,
    dense: OnceLock<Integers>,
    sparse: OnceLock<Sparse>,
    count: OnceLock<usize>,
}

impl Input {
    pub fn new<T: Entry>(a: MatrixRef<T>) -> Self {
        let n = a.n();
        let (mut words, mut fits) = (Vec::with_capacity(n * n), true);
        let mut word = |x: &T| {
            let word = x.to_word();
            fits &= word.is_some();
            word.unwrap_or(0)
        };
        match a.as_slice() {
            Some(entries) => words.extend(entries.iter().map(word)),
            None => a.iter().for_each(|x| words.push(word(x))),
        }
        let big = || Integers::Big(a.iter().map(|x| x.as_integer().into_owned().0).collect());
        Self::from_entries(n, if fits { Integers::Words(words) } else { big() })
    }

    /// In words, if all entries fit one.
    #[cfg(test)]
    pub fn from_big(n: usize, values: Vec<dashu_int::IBig>) -> Self {
        Self::from_entries(n, Integers::from_big(values))
    }

    /// From all n² entries, row by row.
    pub fn from_entries(n: usize, entries: Integers) -> Self {
        let (bits, bytes, (sparse, count)) = (entries.bits(), entries.bytes(), Default::default());
        Self { n, bits, bytes, came_sparse: false, dense: entries.into(), sparse, count }
    }

    pub fn from_sparse(a: Sparse) -> Self {
        let (n, bits, bytes, count) = (a.n, a.bits, a.bytes(), a.columns.len().into());
        Self { n, bits, bytes, came_sparse: true, dense: OnceLock::new(), sparse: a.into(), count }
    }

    /// All n² entries, row by row. Only `prepare` and what follows it may ask for them: by then
    /// [`Self::dense_bytes`] have been admitted.
    pub fn entries(&self) -> &Integers {
        self.dense.get_or_init(|| self.sparse().to_dense())
    }

    /// The entries that are not 0. An engine that asks for them counts [`Self::sparse_bytes`].
    pub fn sparse(&self) -> &Sparse {
        self.sparse.get_or_init(|| Sparse::from_dense(self.n, self.entries()))
    }

    /// The matrix, if it came sparse. A pass over either form should prefer this one.
    pub fn as_sparse(&self) -> Option<&Sparse> {
        self.came_sparse.then(|| self.sparse())
    }

    /// The number of entries that are not 0.
    pub fn count(&self) -> usize {
        *self.count.get_or_init(|| match self.entries() {
            Integers::Words(words) => words.iter().filter(|&&x| x != 0).count(),
            Integers::Big(values) => values.iter().filter(|x| !x.is_zero()).count(),
        })
    }

    /// The memory that [`Self::entries`] adds.
    pub fn dense_bytes(&self) -> f64 {
        let square = (self.n as f64).powi(2);
        self.as_sparse().map_or(0.0, |a| match a.entries {
            Integers::Words(_) => 8.0 * square,
            Integers::Big(_) => integer(0.0) * square + self.bytes,
        })
    }

    /// The memory that [`Self::sparse`] adds at its peak.
    pub fn sparse_bytes(&self) -> f64 {
        let entry = if self.bits < 64 { 8.0 } else { integer(self.bits as f64) };
        if self.came_sparse {
            0.0
        } else {
            self.count() as f64 * (20.0 + entry) + 16.0 * self.n as f64
        }
    }
}
