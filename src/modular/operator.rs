//! A matrix that is only multiplied by vectors, in the form that makes this cheapest.

use leverrier_kernels::Buffer;
use leverrier_kernels::lanes::{Compact, Lanes, Moduli, Panels};

/// The n x n matrix A.
pub(crate) enum Operator {
    /// Integers within the given size, at most 2^27.
    Shared(Panels<f64>, f64),
    /// Reduced residues.
    Lanes(Panels<Compact>),
    Sparse(Sparse),
}

/// The entries of -A that are not 0, row by row.
pub(crate) struct Sparse {
    starts: Vec<usize>,
    columns: Vec<u32>,
    values: Vec<Compact>,
    /// Where each coordinate stood before any exchange.
    order: Vec<usize>,
    /// A vector and its product, in that first order.
    vectors: Buffer<Lanes>,
}

impl Operator {
    /// For n rows of integers within `size`, at most 2^27.
    pub fn of_words(moduli: &Moduli, n: usize, words: &[i64], size: f64) -> Self {
        // Up to this many, a list of the entries is faster than the matrix, and smaller.
        let few = n * n / 20;
        if n < 48 || words.iter().filter(|&&x| x != 0).nth(few).is_some() {
            return Self::Shared(
                Panels::from_rows((n, n), |i| &words[i * n..], |&x| x as f64),
                size,
            );
        }
        let (mut starts, mut columns, mut values) = (vec![0], Vec::new(), Vec::new());
        for row in words.chunks_exact(n) {
            for (j, &x) in row.iter().enumerate().filter(|(_, x)| **x != 0) {
                columns.push(j as u32);
                values.push(Lanes::splat(-x as f64));
            }
            starts.push(columns.len());
        }
        moduli.reduce(&mut values);
        Self::of_list(starts, columns, values.into_iter().map(Compact::from).collect())
    }

    /// For the reduced entries of -A in compressed rows.
    pub fn of_list(starts: Vec<usize>, columns: Vec<u32>, values: Vec<Compact>) -> Self {
        let n = starts.len() - 1;
        let (order, vectors) = ((0..n).collect(), Buffer::zeros(2 * n));
        Self::Sparse(Sparse { starts, columns, values, order, vectors })
    }

    /// Sets y, which is 0 and in whole panels, to -A x. No coordinates may have been exchanged.
    pub fn product(&self, moduli: &Moduli, y: &mut [Lanes], x: &[Lanes]) {
        match self {
            Self::Shared(a, size) => moduli.sub_mul_shared(y, (a, *size), 0, x),
            Self::Lanes(a) => moduli.sub_mul_compact(y, a, 0, x),
            Self::Sparse(Sparse { starts, columns, values, .. }) => {
                moduli.mul_sparse_compact(&mut y[..x.len()], (starts, columns, values), x);
            }
        }
    }

    /// Sets y, in whole panels, to -A times the vector that is `first` zeros and then x.
    pub fn apply(&mut self, moduli: &Moduli, y: &mut [Lanes], first: usize, x: &[Lanes]) {
        y.fill(Lanes::ZERO);
        match self {
            Self::Shared(a, size) => moduli.sub_mul_shared(y, (a, *size), first, x),
            Self::Lanes(a) => moduli.sub_mul_compact(y, a, first, x),
            Self::Sparse(Sparse { starts, columns, values, order, vectors }) => {
                let (from, to) = vectors.split_at_mut(order.len());
                order[..first].iter().for_each(|&i| from[i] = Lanes::ZERO);
                order[first..].iter().zip(x).for_each(|(&i, x)| from[i] = *x);
                moduli.mul_sparse_compact(to, (starts, columns, values), from);
                y.iter_mut().zip(order).for_each(|(y, i)| *y = to[*i]);
            }
        }
    }

    /// Exchanges two coordinates, both after `done`, which are the columns no longer needed.
    pub fn swap(&mut self, n: usize, done: usize, i: usize, k: usize) {
        fn swap<T: bytemuck::Pod>(a: &mut Panels<T>, n: usize, done: usize, i: usize, k: usize) {
            a.swap_rows(i, k, done..n);
            (0..a.count()).for_each(|panel| a.panel_mut(panel, 0..n).swap(i, k));
        }
        match self {
            Self::Shared(a, _) => swap(a, n, done, i, k),
            Self::Lanes(a) => swap(a, n, done, i, k),
            Self::Sparse(a) => a.order.swap(i, k),
        }
    }
}
