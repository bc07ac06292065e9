//! The determinant of a sparse matrix modulo the verifier's prime.
//!
//! Elimination in Markowitz's order goes on while it has cost less than finishing another way would.
//! The cheapest Schur complement that it met then goes to dense elimination or to Wiedemann's method.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};
use std::hash::{BuildHasherDefault, Hasher};

use super::field::Field;
use super::image::Triplet;
use super::sequence;
use crate::runtime::Control;
use crate::types::Error;

/// What an entry and a row take during elimination, with a copy of the best complement.
const ENTRY_BYTES: f64 = 80.0;
const ROW_BYTES: f64 = 200.0;
/// The time of one update of an entry, in terms of an inner product.
const UPDATE: f64 = 12.0;

/// The memory that a test needs at least: lists of the entries, and Wiedemann's vectors.
pub(super) fn least_bytes(n: usize, count: usize) -> f64 {
    48.0 * count as f64 + 200.0 * n as f64
}

/// A Schur complement, and the factor between its determinant and that of the whole.
struct Rest {
    n: usize,
    entries: Vec<Triplet>,
    factor: u64,
}

pub(super) fn det(
    field: Field,
    control: &Control,
    n: usize,
    entries: Vec<Triplet>,
) -> Result<u64, Error> {
    let mut best = Rest { n, entries, factor: 1 };
    // The job's results are kept meanwhile, and take less than half.
    let ample = 8.0 * ENTRY_BYTES * (best.entries.len() + n) as f64 + ROW_BYTES * n as f64;
    let room = ample.min(control.room(2.0 * ample) / 2.0);
    let dense = |n: usize| match n as f64 {
        n if 16.0 * n * n <= room.max(1e5) => n * n * n / 3.0,
        _ => f64::INFINITY,
    };
    let cost = |n, count| dense(n).min(sequence::cost(n, count));
    let fits = |count: usize| ENTRY_BYTES * count as f64 + ROW_BYTES * n as f64 <= room;
    if fits(best.entries.len()) {
        let (mut active, mut least) = (Active::new(field, &best), cost(n, best.entries.len()));
        while active.spent * UPDATE < least && fits(active.count) {
            control.check()?;
            if !active.step(fits) {
                break;
            }
            if active.factor == 0 || active.left == 0 {
                return Ok(active.factor);
            }
            if cost(active.left, active.count) < 0.7 * least {
                (best, least) = (active.rest(), cost(active.left, active.count));
            }
        }
    }
    let Rest { n, ref entries, factor } = best;
    if dense(n) <= sequence::cost(n, entries.len()) {
        let mut a = vec![0; n * n];
        for &(i, j, x) in entries {
            let at = i as usize * n + j as usize;
            a[at] = field.add(a[at], x);
        }
        return Ok(field.mul(factor, field.det(control, n, |i, j| a[i * n + j])?));
    }
    if let Some(det) = sequence::det(field, control, n, entries)? {
        return Ok(field.mul(factor, det));
    }
    // Only in a small field do all its attempts fail.
    let mut active = Active::new(field, &best);
    while active.factor != 0 && active.left > 0 {
        control.check()?;
        control.admit(ENTRY_BYTES * active.count as f64)?;
        active.step(|_| true);
    }
    Ok(active.factor)
}

#[derive(Default)]
struct ColumnHasher(u64);

impl Hasher for ColumnHasher {
    fn write(&mut self, _: &[u8]) {
        unreachable!("the keys are columns");
    }

    fn write_u32(&mut self, column: u32) {
        self.0 = u64::from(column).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    }

    fn finish(&self) -> u64 {
        self.0 ^ self.0 >> 32
    }
}

/// The lines that are left stand first in an order, which elimination changes by swaps.
struct Order {
    lines: Vec<u32>,
    places: Vec<u32>,
}

impl Order {
    fn new(n: usize) -> Self {
        Self { lines: (0..n as u32).collect(), places: (0..n as u32).collect() }
    }

    /// Swaps a line into a place, and tells whether it had to move.
    fn put(&mut self, line: u32, place: usize) -> bool {
        let (from, other) = (self.places[line as usize] as usize, self.lines[place]);
        self.lines.swap(from, place);
        self.places.swap(line as usize, other as usize);
        from != place
    }
}

/// The part of the matrix that is left.
struct Active {
    field: Field,
    /// The entries by their columns. One that has cancelled stays, as 0.
    rows: Vec<HashMap<u32, u64, BuildHasherDefault<ColumnHasher>>>,
    /// The rows that have or had an entry in each column, and the number of those that are left.
    columns: Vec<(Vec<u32>, u32)>,
    /// Columns by that number. An item that disagrees with it is out of date.
    queue: BinaryHeap<Reverse<(u32, u32)>>,
    orders: [Order; 2],
    left: usize,
    count: usize,
    /// The product of the pivots, with the sign of the swaps.
    factor: u64,
    spent: f64,
}

impl Active {
    fn new(field: Field, &Rest { n, ref entries, factor }: &Rest) -> Self {
        let (rows, columns) = (vec![HashMap::default(); n], vec![(Vec::new(), 0); n]);
        let (queue, orders) = (BinaryHeap::new(), [Order::new(n), Order::new(n)]);
        let mut active =
            Self { field, rows, columns, queue, orders, left: n, count: 0, factor, spent: 0.0 };
        entries.iter().filter(|entry| entry.2 != 0).for_each(|&(i, j, x)| active.add(i, j, x));
        active.fill_queue();
        active
    }

    fn fill_queue(&mut self) {
        let left = &self.orders[1].lines[..self.left];
        self.queue = left.iter().map(|&j| Reverse((self.columns[j as usize].1, j))).collect();
    }

    fn add(&mut self, i: u32, j: u32, x: u64) {
        let entry = self.rows[i as usize].entry(j).or_insert_with(|| {
            let (rows, count) = &mut self.columns[j as usize];
            rows.push(i);
            (*count, self.count) = (*count + 1, self.count + 1);
            0
        });
        *entry = self.field.add(*entry, x);
    }

    fn is_left(&self, side: usize, line: u32) -> bool {
        (self.orders[side].places[line as usize] as usize) < self.left
    }

    /// Eliminates a shortest column, unless so many entries as that might make do not fit.
    fn step(&mut self, fits: impl Fn(usize) -> bool) -> bool {
        let j = loop {
            let Reverse((count, j)) = self.queue.pop().expect("each column is there");
            if self.is_left(1, j) && self.columns[j as usize].1 == count {
                break j;
            }
        };
        let mut rows = std::mem::take(&mut self.columns[j as usize].0);
        rows.retain(|&i| self.is_left(0, i));
        // The diagonal is preferred, as it keeps a symmetric pattern so.
        let length = |&i: &u32| self.rows[i as usize].len() * if i == j { 1 } else { 2 };
        let usable = rows.iter().copied().filter(|&i| self.rows[i as usize][&j] != 0);
        let Some(i) = usable.min_by_key(length) else {
            self.factor = 0;
            return true;
        };
        let updates = rows.len() * self.rows[i as usize].len();
        if !fits(self.count + updates) {
            return false;
        }
        let (field, mut row) = (self.field, std::mem::take(&mut self.rows[i as usize]));
        let pivot = row.remove(&j).expect("it is in the column");
        (self.left, self.count) = (self.left - 1, self.count - row.len() - rows.len());
        let is_odd = self.orders[0].put(i, self.left) != self.orders[1].put(j, self.left);
        self.factor = field.mul(self.factor, if is_odd { field.sub(0, pivot) } else { pivot });
        let scale = field.sub(0, field.inverse(pivot).expect("it is not 0"));
        let row: Vec<_> = row.into_iter().map(|(k, x)| (k, field.mul(x, scale))).collect();
        for other in rows.into_iter().filter(|&other| other != i) {
            let y = self.rows[other as usize].remove(&j).expect("it is in the column");
            for &(k, x) in row.iter().filter(|(_, x)| *x != 0 && y != 0) {
                self.add(other, k, field.mul(x, y));
            }
        }
        for &(k, _) in &row {
            self.columns[k as usize].1 -= 1;
            self.queue.push(Reverse((self.columns[k as usize].1, k)));
        }
        if self.queue.len() > 2 * self.rows.len() {
            self.fill_queue();
        }
        self.spent += updates as f64;
        true
    }

    fn rest(&self) -> Rest {
        let row = |(i, &line): (usize, &u32)| {
            let place = |j: u32| self.orders[1].places[j as usize];
            self.rows[line as usize].iter().map(move |(&j, &x)| (i as u32, place(j), x))
        };
        let entries = self.orders[0].lines[..self.left].iter().enumerate().flat_map(row).collect();
        Rest { n: self.left, entries, factor: self.factor }
    }
}
