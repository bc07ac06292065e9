//! The determinant over Z itself, by fraction-free elimination up a balanced tree of small fronts.
//!
//! Primes pass over all n rows for each 192 bits of the result. Here only the top of the tree has
//! long numbers, so a band or a tree takes nearly linear time.

use dashu_int::IBig;

use crate::modular::sparse_lu::order::Order;
use crate::modular::sparse_lu::{Diagonal, Lists, NONE, inverse, is_odd};
use crate::multimodular::Sparse;
use crate::runtime::Context;
use crate::runtime::memory::integer;
use crate::types::{Error, bit_length};

/// The entries of a front are shared among threads from this length on.
const SHARED_BITS: usize = if cfg!(test) { 100 } else { 20_000 };

/// An order of elimination whose tree is low.
pub(super) struct Fronts {
    order: Order,
    /// The row that is matched to each vertex of the order.
    rows: Vec<u32>,
    /// About the time up to the end of each vertex.
    elapsed: Vec<f64>,
    pub bytes: f64,
}

/// What some pivots and some entries of A add to the Schur complement. Rows and columns go by their
/// places in the order, ascending.
struct Front {
    rows: Vec<u32>,
    columns: Vec<u32>,
    /// The minor of the pivots, which is not 0.
    minor: IBig,
    /// The numerators over it, row by row.
    values: Vec<IBig>,
}

impl Fronts {
    /// For a matrix whose minors are within 2^`bound`.
    pub fn new(a: &Sparse, diagonal: &Diagonal, bound: f64) -> Self {
        let order = diagonal.balanced();
        let rows = order.vertices.iter().map(|&j| diagonal.row(j)).collect();
        let (sizes, mut total) = (order.sizes(), 0.0);
        let elapsed = order.counts.iter().zip(sizes).map(|(&count, size)| {
            let words = bound / 64.0 * f64::from(size) / a.n as f64;
            let product = 25.0 + words * (1.2 * words).min(8.0 * words.sqrt()).min(350.0);
            total += 1000.0 + 4.0 * f64::from(count).powi(2) * product;
            total
        });
        let (elapsed, widest) = (elapsed.collect(), order.counts.iter().fold(0, |x, &y| y.max(x)));
        // Waiting pivots double a front's sides, and a product has scratch space.
        let numbers = 8.0 * f64::from(widest).powi(2) + 40.0;
        let bytes = numbers * integer(bound) + 64.0 * a.n as f64 + 16.0 * a.columns.len() as f64;
        Self { order, rows, elapsed, bytes }
    }

    /// About the time of [`Self::det`].
    pub fn cycles(&self) -> f64 {
        self.elapsed[self.elapsed.len() - 1]
    }

    pub fn det(&self, context: Context, a: &Sparse) -> Result<IBig, Error> {
        let (rows, columns) = (inverse(&self.rows, a.n), inverse(&self.order.vertices, a.n));
        let place = |(i, j, at): (usize, usize, usize)| {
            (rows[i].min(columns[j]) as usize, (rows[i], columns[j], at))
        };
        let entries = Lists::grouped(a.n, a.pattern().entries().map(place));
        // The fronts that wait for a parent, each with that and with the vertices below it.
        let (mut stack, mut pivots) = (Vec::<(Front, u32, usize)>::new(), [vec![], vec![]]);
        for (k, &parent) in (0..).zip(&self.order.parents) {
            context.control.reach(|| self.elapsed[k as usize] / self.cycles())?;
            let (mut front, mut size) = (Front::new(a, entries.get(k as usize)), 1);
            while let Some((child, _, more)) = stack.pop_if(|top| top.1 == k) {
                (front, size) = (front.sum(context, &child)?, size + more);
            }
            while let Some((i, j)) = front.pivot(k) {
                pivots[0].push(self.rows[front.rows[i] as usize]);
                pivots[1].push(self.order.vertices[front.columns[j] as usize]);
                front = front.eliminated(context, i, j)?;
            }
            // Siblings of like size are summed at once, so that a hub does not take quadratic time.
            while let Some((sibling, _, more)) =
                stack.pop_if(|top| top.1 == parent && top.2 <= 2 * size)
            {
                (front, size) = (front.sum(context, &sibling)?, size + more);
            }
            if front.is_singular(k) {
                return Ok(IBig::ZERO);
            }
            stack.push((front, parent, size));
        }
        debug_assert!(stack.iter().all(|top| top.1 == NONE) && pivots[0].len() == a.n);
        let det: IBig = stack.into_iter().rev().map(|top| top.0.minor).product();
        Ok(if is_odd(&pivots[0]) == is_odd(&pivots[1]) { det } else { -det })
    }
}

impl Front {
    /// Of the entries with these rows, columns and numbers.
    fn new(a: &Sparse, entries: &[(u32, u32, usize)]) -> Self {
        let rows = ascending(entries.iter().map(|entry| entry.0).collect());
        let columns = ascending(entries.iter().map(|entry| entry.1).collect());
        let values = vec![IBig::ZERO; rows.len() * columns.len()];
        let mut front = Self { rows, columns, minor: IBig::ONE, values };
        for &(row, column, at) in entries {
            let place = front.place(row, column).expect("it has their rows and columns");
            front.values[place] = a.entries.get(at).into_owned();
        }
        front
    }

    fn place(&self, row: u32, column: u32) -> Option<usize> {
        let i = self.rows.binary_search(&row).ok()?;
        Some(i * self.columns.len() + self.columns.binary_search(&column).ok()?)
    }

    /// The rows up to vertex k, which get no further terms. There are as many such columns.
    fn complete(&self, k: u32) -> usize {
        self.rows.partition_point(|&row| row <= k)
    }

    /// A complete entry that is not 0.
    fn pivot(&self, k: u32) -> Option<(usize, usize)> {
        let (count, width) = (self.complete(k), self.columns.len());
        let mut places = (0..count).flat_map(|i| (0..count).map(move |j| (i, j)));
        places.find(|&(i, j)| !self.values[i * width + j].is_zero())
    }

    /// For a front without a pivot: whether its complete rows outnumber the columns in which they
    /// may have entries, or the other way round.
    fn is_singular(&self, k: u32) -> bool {
        2 * self.complete(k) > self.rows.len().min(self.columns.len())
    }

    /// The front of both, whose pivots have no entries in each other's rows and columns.
    fn sum(&self, context: Context, other: &Self) -> Result<Self, Error> {
        let rows = ascending([&self.rows[..], &other.rows].concat());
        let columns = ascending([&self.columns[..], &other.columns].concat());
        let minor = &self.minor * &other.minor;
        let values = table(context, &minor, (rows.len(), columns.len()), &|i, j| {
            let term = |front: &Self, scale: &IBig| {
                front.place(rows[i], columns[j]).map_or(IBig::ZERO, |at| &front.values[at] * scale)
            };
            term(self, &other.minor) + term(other, &self.minor)
        })?;
        Ok(Self { rows, columns, minor, values })
    }

    /// After a step of Bareiss's algorithm at its r-th row and c-th column.
    fn eliminated(mut self, context: Context, r: usize, c: usize) -> Result<Self, Error> {
        let (height, width) = (self.rows.len(), self.columns.len());
        let entry = |i: usize, j: usize| &self.values[i * width + j];
        let values = table(context, &self.minor, (height - 1, width - 1), &|i, j| {
            let (i, j) = (i + usize::from(i >= r), j + usize::from(j >= c));
            (entry(r, c) * entry(i, j) - entry(i, c) * entry(r, j)) / &self.minor
        })?;
        self.rows.remove(r);
        self.columns.remove(c);
        Ok(Self { minor: self.values.swap_remove(r * width + c), values, ..self })
    }
}

fn ascending(mut lines: Vec<u32>) -> Vec<u32> {
    lines.sort_unstable();
    lines.dedup();
    lines
}

/// The entries of a front, which are about as long as this minor.
fn table(
    context: Context,
    minor: &IBig,
    (height, width): (usize, usize),
    entry: &(dyn Fn(usize, usize) -> IBig + Sync),
) -> Result<Vec<IBig>, Error> {
    let entry = |at: usize| entry(at / width, at % width);
    match bit_length(minor) < SHARED_BITS {
        true => Ok((0..height * width).map(entry).collect()),
        false => context.map(height * width, |at| Ok(entry(at))),
    }
}
