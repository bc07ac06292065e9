//! R[t]/(f) for a monic f of degree k, by products over R on the planes of coefficients.
//!
//! Let λ(x) be the coefficient of t^(k-1) in x. Then λ(t^e a b) is the sum over d of λ(t^(e+d) a) b_d,
//! so one product over R, with a Hankel matrix in place of each entry of A, gives λ(t^e c) for all
//! entries c of A B. And coefficient d of c is the sum over e of f_(d+e+1) λ(t^e c).

use std::sync::OnceLock;

use leverrier_kernels::blocks::{Binary, Dense, Packed, View, ViewMut};

use super::exchange::Exchange;
use super::{Arithmetic, Blocks, Modulo, Tally};
use crate::runtime::Context;
use crate::types::{Error, word};

/// The most lines of A times columns that are expanded at a time.
const EXPANDED_ENTRIES: usize = 1 << 18;

/// The blocks of R\[t\]/(f), whether or not that is a field.
pub(crate) struct Extension {
    below: Box<dyn Blocks>,
    degree: usize,
    /// The row f_0..f_(k-1).
    relation: Dense,
    /// A quicker way for all but the widest products, over Z/2.
    binary: Option<Binary>,
    tables: OnceLock<Tables>,
}

struct Tables {
    /// The (2k - 1) x k matrix of the λ(t^(i+j)), for i < 2k - 1. It is symmetric where it is square.
    sequences: Dense,
    /// Its transpose, packed.
    sequences_packed: Packed,
    /// The k x k matrix of the f_(i+j+1).
    coefficients: Dense,
}

/// About the residues in the tables of an extension of this degree, and in one expansion.
pub(super) fn scratch_entries(degree: f64, n: f64) -> f64 {
    let expanded = (n * degree).powi(2).min((EXPANDED_ENTRIES as f64).max(n * degree * degree));
    7.0 * degree * degree + 2.0 * expanded
}

/// The matrix with these rows whose entry (i, j) is entry i + j of a row.
fn hankel(row: View, rows: usize, columns: usize) -> Dense {
    let mut matrix = row.zeros_like(rows, columns);
    (0..rows).for_each(|i| matrix.band_mut(i..i + 1).assign(row.part(0..1, i..i + columns)));
    matrix
}

impl Extension {
    /// `relation` is the row f_0..f_(k-1) over the ring below, with k >= 1.
    pub fn new(below: Box<dyn Blocks>, relation: View) -> Self {
        let is_binary = below.planes() == 1 && below.residues().modulus() == [2];
        let binary = is_binary.then(|| Binary::new(below.residues().kernels(), relation)).flatten();
        let (degree, tables) = (relation.columns(), OnceLock::new());
        Self { below, degree, relation: relation.to_dense(), binary, tables }
    }

    fn tables(&self) -> &Tables {
        self.tables.get_or_init(|| Self::tabulate(&*self.below, self.relation.view()))
    }

    fn tabulate(ring: &dyn Blocks, relation: View) -> Tables {
        let k = relation.columns();
        let mut f = ring.zeros(1, 2 * k);
        f.part_mut(0..1, 0..k).assign(relation);
        ring.set_one(f.at_mut(0, k));
        let mut recurrence = relation.transposed();
        ring.negate(recurrence.view_mut());
        let recurrence = ring.pack(recurrence.view(), 1);
        let mut values = ring.zeros(1, 3 * k);
        ring.set_one(values.at_mut(0, k - 1));
        for i in k..3 * k - 2 {
            let mut next = ring.zeros(1, 1);
            ring.mul_add(next.view_mut(), values.part(0..1, i - k..i), &recurrence);
            values.at_mut(0, i).assign(next.view());
        }
        let sequences = hankel(values.view(), 2 * k - 1, k);
        let sequences_packed = ring.pack(hankel(values.view(), k, 2 * k - 1).view(), 8);
        let coefficients = hankel(f.part(0..1, 1..2 * k), k, k);
        Tables { sequences, sequences_packed, coefficients }
    }

    /// A over the ring below, with the Hankel matrix of the λ(t^(e+d) a) for each entry a.
    fn expand(&self, a: View) -> Dense {
        let (ring, k, (rows, columns)) = (&*self.below, self.degree, (a.rows(), a.columns()));
        let mut planes = ring.zeros(k, rows * columns);
        for i in 0..rows {
            planes
                .part_mut(0..k, i * columns..(i + 1) * columns)
                .assign(a.band(i..i + 1).lowered(k));
        }
        // The longer side of the result goes along the vectors.
        let sequences = if rows * columns > 2 * k {
            ring.product(self.tables().sequences.view(), planes.view()).view().transposed()
        } else {
            let mut sequences = ring.zeros(rows * columns, 2 * k - 1);
            let entries = planes.view().transposed();
            ring.mul_add(sequences.view_mut(), entries.view(), &self.tables().sequences_packed);
            sequences
        };
        let mut expanded = ring.zeros(rows * k, columns * k);
        for i in 0..rows {
            let row = sequences.band(i * columns..(i + 1) * columns);
            expanded.band_mut(i * k..(i + 1) * k).set_hankel(row, k);
        }
        expanded
    }
}

impl Blocks for Extension {
    fn base(&self) -> &Modulo {
        self.below.base()
    }

    fn planes(&self) -> usize {
        self.degree * self.below.planes()
    }

    fn pack(&self, b: View, rows: usize) -> Packed {
        // Packed bits take 512 columns at a time.
        let is_wide = self.degree <= 24 && b.columns() >= 400 && b.rows() >= 32;
        match &self.binary {
            Some(binary) if !is_wide => binary.pack(b),
            _ => self.below.pack(b.lowered(self.degree), rows * self.degree),
        }
    }

    fn mul_add(&self, mut c: ViewMut, a: View, b: &Packed) {
        let (ring, k) = (&*self.below, self.degree);
        let is_done = self.binary.as_ref().is_some_and(|binary| binary.mul_add(c.view_mut(), a, b));
        if is_done || a.columns() == 0 || c.columns() == 0 {
            return;
        }
        // An expansion larger than B would only take more memory.
        let most = (self.planes() * a.columns() * c.columns()).clamp(1 << 13, EXPANDED_ENTRIES);
        let height = (most / (self.planes() * k * a.columns())).max(1);
        for top in (0..a.rows()).step_by(height) {
            let rows = top..a.rows().min(top + height);
            let mut values = ring.zeros(rows.len() * k, c.columns());
            ring.mul_add(values.view_mut(), self.expand(a.band(rows.clone())).view(), b);
            for (i, row) in rows.enumerate() {
                let (to, values) = (c.band_mut(row..row + 1), values.band(i * k..(i + 1) * k));
                ring.add_product(to.lowered(k), self.tables().coefficients.view(), values);
            }
        }
    }

    fn cycles(&self) -> f64 {
        let by_planes = || self.below.cycles() * (self.degree as f64).powi(2);
        self.binary.as_ref().map_or_else(by_planes, Binary::cycles)
    }

    /// Where Euclid's algorithm fails: the y with λ(t^e x y) = λ(t^e) for all e, which is the last
    /// column of the inverse of x's Hankel matrix. That matrix is symmetric, so the column is the
    /// combination of its rows which gives the last unit vector.
    fn invert(&self, context: Context, x: View) -> Result<Option<Dense>, Error> {
        let (ring, k) = (&*self.below, self.degree);
        if let Some(binary) = &self.binary {
            return Ok(binary.invert(x));
        }
        if ring.is_word() {
            let (x, f) = (x.lowered(k).transposed(), self.relation.view());
            if let Some(inverse) = ring.residues().invert_polynomial(x.view(), f, word::inverse) {
                return Ok(Some(inverse.view().transposed().raised(k)));
            }
        }
        let mut table = ring.zeros(k + 1, k);
        table.band_mut(0..k).assign(self.expand(x).view());
        ring.set_one(table.at_mut(k, k - 1));
        let tally = &Tally::expecting(f64::INFINITY);
        let mut exchange = Exchange::new(Arithmetic { ring, context, tally }, table);
        exchange.reduce(0..k, Some(0), k + 1)?;
        if exchange.rank < k {
            return Ok(None);
        }
        exchange.apply(0..k, 0..k, k..k + 1, 0)?;
        Ok(Some(exchange.table.band(k..k + 1).transposed().raised(k)))
    }
}
