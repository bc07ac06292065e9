//! The part of a sparse matrix that is still to be eliminated, modulo one prime below 2^64.

use std::collections::HashMap;

use super::Pattern;
use super::queue::Queue;
use crate::types::word;

/// A row from this length on, and far longer than the pivot's, gets an index, so that it is not
/// passed over at every step.
const INDEXED: usize = if cfg!(test) { 8 } else { 512 };

#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub column: u32,
    pub value: u64,
}

/// The rows and columns in the two queues. An entry that cancels stays in the pattern.
pub(super) struct Active {
    pub prime: u64,
    /// Whether entries that vanish cause no fill.
    sparing: bool,
    pub rows: Vec<Vec<Entry>>,
    /// For some long rows, where each column's entry lies.
    indices: HashMap<u32, HashMap<u32, u32>>,
    /// The rows with an entry in each column, among them some that have left the queue.
    columns: Vec<Vec<u32>>,
    /// The entries in each column.
    pub counts: Vec<u32>,
    pub row_queue: Queue,
    pub column_queue: Queue,
    /// Where each column's entry lies in the row that is being changed, if it has one.
    places: Vec<u32>,
    /// The entries in all.
    pub entries: usize,
}

impl Active {
    pub fn new(a: Pattern, residue: &dyn Fn(usize) -> u64, prime: u64, sparing: bool) -> Self {
        let n = a.n();
        let row =
            |i| a.span(i).map(|k| Entry { column: a.columns[k], value: residue(k) }).collect();
        let mut columns = vec![Vec::new(); n];
        a.entries().for_each(|(i, j, _)| columns[j].push(i as u32));
        Self {
            prime,
            sparing,
            rows: (0..n).map(row).collect(),
            indices: HashMap::new(),
            counts: columns.iter().map(|rows| rows.len() as u32).collect(),
            row_queue: Queue::new(n, |i| a.row(i).len()),
            column_queue: Queue::new(n, |j| columns[j].len()),
            columns,
            places: vec![0; n],
            entries: a.columns.len(),
        }
    }

    /// The rows with an entry in column j.
    pub fn column(&self, j: u32) -> impl Iterator<Item = u32> {
        self.columns[j as usize].iter().copied().filter(|&i| self.row_queue.holds(i))
    }

    /// The products that the pivot (i, j) costs.
    pub fn cost(&self, i: u32, j: u32) -> u64 {
        (self.rows[i as usize].len() as u64 - 1) * u64::from(self.counts[j as usize] - 1)
    }

    /// The entry (i, j).
    pub fn value(&self, i: u32, j: u32) -> u64 {
        let row = &self.rows[i as usize];
        match (row.len() >= INDEXED).then(|| self.indices.get(&i)).flatten() {
            Some(index) => index.get(&j).map_or(0, |&k| row[k as usize].value),
            None => row.iter().find(|x| x.column == j).map_or(0, |x| x.value),
        }
    }

    /// Leaves a row of zeros out.
    pub fn drop_row(&mut self, i: u32) {
        let row = self.take_row(i);
        self.requeue(&row);
    }

    fn take_row(&mut self, i: u32) -> Vec<Entry> {
        self.row_queue.remove(i);
        self.indices.remove(&i);
        let row = std::mem::take(&mut self.rows[i as usize]);
        row.iter().for_each(|x| self.counts[x.column as usize] -= 1);
        self.entries -= row.len();
        row
    }

    /// Files the columns of these entries under their new counts.
    fn requeue(&mut self, row: &[Entry]) {
        for &Entry { column, .. } in row {
            let (count, rows) =
                (self.counts[column as usize] as usize, &mut self.columns[column as usize]);
            if rows.len() > 2 * count {
                rows.retain(|&i| self.row_queue.holds(i));
            }
            if self.column_queue.holds(column) {
                self.column_queue.set(column, count);
            }
        }
    }

    /// Takes the Schur complement of an entry that is not 0, and returns that entry.
    pub fn eliminate(&mut self, row: u32, column: u32) -> u64 {
        let (p, pivot, sparing) = (self.prime, self.value(row, column), self.sparing);
        self.column_queue.remove(column);
        let (top, mut below) =
            (self.take_row(row), std::mem::take(&mut self.columns[column as usize]));
        below.retain(|&i| self.row_queue.holds(i));
        let mut factors = Vec::new();
        if !below.is_empty() && top.len() > 1 {
            let scale = Factor::new(p - word::inverse(pivot, p).expect("the modulus is prime"), p);
            let wanted = top.iter().filter(|x| x.column != column && (x.value != 0 || !sparing));
            factors
                .extend(wanted.map(|x| (x.column, Factor::new(scale.mul_add(x.value, 0, p), p))));
        }
        for i in below {
            let entries = &mut self.rows[i as usize];
            let before = entries.len();
            let mut index = (before >= INDEXED).then(|| self.indices.remove(&i)).flatten();
            if before < INDEXED.max(top.len() * if index.is_some() { 16 } else { 64 }) {
                index = None;
                entries.iter().zip(0..).for_each(|(x, k)| self.places[x.column as usize] = k);
            } else {
                let index = index
                    .get_or_insert_with(|| entries.iter().map(|x| x.column).zip(0..).collect());
                for x in &top {
                    self.places[x.column as usize] = index.get(&x.column).copied().unwrap_or(0);
                }
            }
            let place = self.places[column as usize] as usize;
            let value = entries[place].value;
            for &(j, factor) in if sparing && value == 0 { &[] } else { &factors[..] } {
                match entries.get_mut(self.places[j as usize] as usize) {
                    Some(x) if x.column == j => x.value = factor.mul_add(value, x.value, p),
                    _ => {
                        entries.push(Entry { column: j, value: factor.mul_add(value, 0, p) });
                        self.columns[j as usize].push(i);
                        self.counts[j as usize] += 1;
                    }
                }
            }
            entries.swap_remove(place);
            if let Some(mut index) = index.filter(|_| entries.len() >= INDEXED) {
                index.remove(&column);
                let moved = (before..entries.len()).chain((place < entries.len()).then_some(place));
                index.extend(moved.map(|k| (entries[k].column, k as u32)));
                self.indices.insert(i, index);
            }
            self.entries = self.entries + entries.len() - before;
            self.row_queue.set(i, entries.len());
        }
        self.requeue(&top);
        pivot
    }
}

/// A residue w with the quotient of w 2^64 by the modulus, for products without a division (Shoup).
#[derive(Clone, Copy)]
struct Factor(u64, u64);

impl Factor {
    fn new(w: u64, p: u64) -> Self {
        Self(w, ((u128::from(w) << 64) / u128::from(p)) as u64)
    }

    /// w x + y, for residues x and y.
    #[inline]
    fn mul_add(self, x: u64, y: u64, p: u64) -> u64 {
        let quotient = ((u128::from(self.1) * u128::from(x)) >> 64) as u64;
        if p >> 62 == 0 {
            let sum = self.0.wrapping_mul(x).wrapping_sub(quotient.wrapping_mul(p)) + y;
            let sum = sum.min(sum.wrapping_sub(p));
            return sum.min(sum.wrapping_sub(p));
        }
        let [w, x, y, p, quotient] = [self.0, x, y, p, quotient].map(u128::from);
        let sum = w * x - quotient * p + y;
        let sum = sum.min(sum.wrapping_sub(p));
        sum.min(sum.wrapping_sub(p)) as u64
    }
}
