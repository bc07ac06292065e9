//! Products within a job: on its threads, with its progress and cancellation.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, PoisonError};

use leverrier_kernels::blocks::{Packed, View, ViewMut};

use super::Blocks;
use crate::runtime::Context;
use crate::types::Error;

/// The cycles of a product that repay waking other threads, which sleep between products. The unit
/// tests share smaller ones.
pub(super) const SHARED_CYCLES: f64 = if cfg!(test) { 2e5 } else { 2e6 };
/// The cycles after which a job looks whether it is cancelled.
pub(super) const TASK_CYCLES: f64 = 3e7;
/// The lines of A that are converted at a time: a whole number of tiles on every back end.
const BAND_LINES: usize = 96;

/// The multiplications that a stage has done, of those that it expects.
pub(crate) struct Tally {
    done: AtomicU64,
    expected: f64,
}

impl Tally {
    pub fn expecting(multiplications: f64) -> Self {
        Self { done: AtomicU64::new(0), expected: multiplications }
    }
}

/// A ring in a running job.
#[derive(Clone, Copy)]
pub(crate) struct Arithmetic<'a> {
    pub ring: &'a dyn Blocks,
    pub context: Context<'a>,
    pub tally: &'a Tally,
}

impl Arithmetic<'_> {
    /// Counts multiplications as done, and lets the job stop.
    pub(super) fn count(self, multiplications: usize) -> Result<(), Error> {
        self.context.control.reach(|| {
            let done = self.tally.done.fetch_add(multiplications as u64, Relaxed);
            // Past the estimate, which goes by a matrix without structure, the steps get shorter.
            let ratio = done as f64 / self.tally.expected;
            if ratio < 0.9 { ratio } else { 1.0 - 0.09 / ratio }
        })
    }

    /// C += A B.
    pub(super) fn mul_add(self, c: ViewMut, a: View, b: View) -> Result<(), Error> {
        if c.rows() == 0 || c.columns() == 0 || a.columns() == 0 {
            return Ok(());
        }
        self.mul_add_packed(c, a, &self.ring.pack(b, a.rows()))
    }

    /// C += A B, by bands of rows.
    pub(super) fn mul_add_packed(self, c: ViewMut, a: View, b: &Packed) -> Result<(), Error> {
        let (rows, each) = (a.rows(), a.columns() * c.columns());
        let cycles = each as f64 * self.ring.cycles();
        let threads = if rows as f64 * cycles < SHARED_CYCLES { 1 } else { self.context.threads };
        let most = BAND_LINES.div_ceil(self.ring.planes()).min(1 + (TASK_CYCLES / cycles) as usize);
        if threads == 1 && rows <= most {
            self.ring.mul_add(c, a, b);
            return self.count(rows * each);
        }
        // Each thread gets as many bands as the others.
        let even = rows.div_ceil(rows.div_ceil(most).next_multiple_of(threads).max(1)).max(1);
        let height = most.min(even.next_multiple_of(if even > 24 { 6 } else { 2 }));
        let context = if threads == 1 { self.context.serial() } else { self.context };
        in_bands(context, c, height, &|top, band| {
            let a = a.band(top..top + band.rows());
            self.ring.mul_add(band, a, b);
            self.count(a.rows() * each)
        })
    }

    /// A = x A.
    pub(super) fn scale(self, mut a: ViewMut, x: View) -> Result<(), Error> {
        for i in 0..a.rows() {
            let row = self.ring.product(x, a.band(i..i + 1));
            a.band_mut(i..i + 1).assign(row.view());
            self.count(a.columns())?;
        }
        Ok(())
    }
}

/// Runs `work` on the job's threads, on each band of so many rows and the number of its first.
pub(crate) fn in_bands(
    context: Context,
    mut a: ViewMut,
    height: usize,
    work: &(dyn Fn(usize, ViewMut) -> Result<(), Error> + Sync),
) -> Result<(), Error> {
    if a.rows() <= height {
        return work(0, a);
    }
    let mut bands = Vec::with_capacity(a.rows().div_ceil(height));
    while a.rows() > 0 {
        let size = height.min(a.rows());
        let (band, rest) = a.split(size);
        a = rest;
        bands.push(Mutex::new(band));
    }
    let band = |i: usize| bands[i].lock().unwrap_or_else(PoisonError::into_inner);
    context.map(bands.len(), |i| work(i * height, band(i).view_mut())).map(drop)
}
