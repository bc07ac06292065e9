//! What the reading of one matrix may allocate, since a short file can describe a huge matrix.

use super::fault::{Result, unplaced};
use crate::Error;
use crate::runtime::memory::{ASSURED, Allowance};
use crate::types::spelled;

/// Exponents and powers may make the entries this much larger than [`GROWTH`] times their text.
const EXPANSION: f64 = (64 << 20) as f64;
const GROWTH: f64 = 64.0;

/// What the command keeps of `--max-memory` for itself.
const PROGRAM: u64 = 8 << 20;

/// What is added to a size that is foreseen from a part of the matrix.
pub(super) const MARGIN: f64 = 1.0625;

/// The entries have one budget and the text another, each of half the memory allowed.
#[derive(Clone, Copy)]
pub(super) struct Budget {
    allowance: Allowance,
    /// What is known to be allowed without another look.
    granted: f64,
    /// What the entries take beside their vector, and by how much that exceeds their text's due.
    heap: f64,
    excess: f64,
    /// How many entries the matrix seems to have, so that a refusal can name a size for all.
    pub foreseen: usize,
}

impl Budget {
    pub fn new(allowance: Allowance) -> Self {
        let granted = allowance.for_need(ASSURED) / 2.0;
        Self { allowance, granted, heap: 0.0, excess: 0.0, foreseen: 0 }
    }

    /// Starts on the next matrix.
    pub fn renew(&mut self) {
        (self.heap, self.excess, self.foreseen) = (0.0, 0.0, 0);
    }

    /// Counts what so many copies of the entry in a cell take on the heap.
    pub fn add_heap(&mut self, bytes: f64, cell: &str, times: usize) -> Result<()> {
        self.heap += bytes * times as f64;
        self.excess += (bytes - GROWTH * cell.len() as f64).max(0.0) * times as f64;
        if self.excess > EXPANSION && self.allowance.0.is_none() {
            return Err(unplaced(
                "exponents expand the entries past the limit of 64M of memory; \
                 --max-memory lifts it",
            ));
        }
        Ok(())
    }

    /// Allows so many values, with the heap counted so far. A refusal names a size for `all`.
    #[inline]
    pub fn admit<T>(&mut self, count: usize, all: usize) -> Result<()> {
        let bytes = count as f64 * size_of::<T>() as f64 + self.heap;
        if bytes <= self.granted || self.ask(bytes) {
            return Ok(());
        }
        let scale = if all > count { all as f64 / count.max(1) as f64 * MARGIN } else { 1.0 };
        Err(refusal(all.max(count) as f64 * size_of::<T>() as f64 + self.heap * scale))
    }

    /// Makes room for more entries.
    #[inline]
    pub fn reserve<T>(&mut self, entries: &mut Vec<T>, more: usize) -> Result<()> {
        self.admit::<T>(entries.len().saturating_add(more), self.foreseen)?;
        entries.try_reserve(more).map_err(|_| unplaced("the matrix does not fit in memory"))
    }

    #[cold]
    fn ask(&mut self, bytes: f64) -> bool {
        self.granted = self.allowance.for_need(2.0 * bytes) / 2.0;
        bytes <= self.granted
    }
}

#[cold]
fn refusal(bytes: f64) -> Error {
    let needed = spelled(((2.0 * bytes).ceil() as u64).saturating_add(PROGRAM), f64::ceil);
    unplaced(format!(
        "the matrix needs at least {needed} of memory to be read, with the program's own, \
         which is past the limit (--max-memory)"
    ))
}

impl Default for Budget {
    fn default() -> Self {
        Self::new(Allowance::default())
    }
}
