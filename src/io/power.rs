//! Decimals such as `1e100000`, which are charged at once and expanded when the matrix is whole.

use std::ops::Range;

use super::fault::Result;
use crate::Rational;
use crate::runtime::memory::heap;

/// The exponents that are valid, and slow to expand.
const LARGE: Range<usize> = 1000..100_001;

/// A short value that needs the same type as the decimal in a cell, and what that takes on the heap.
pub(super) fn stand_in(cell: &str) -> Option<(Rational, f64)> {
    let (start, digits) = cell.split_at(cell.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    let exponent = digits.parse().ok().filter(|exponent| LARGE.contains(exponent))?;
    let is_marked = start.trim_end_matches(['+', '-']).ends_with(['e', 'E', 'D', '^']);
    // So many places leave neither a word nor, downwards, an integer.
    let places = start.len() + 20;
    if !is_marked || start.contains('/') || places > exponent {
        return None;
    }
    let value: Rational = format!("{start}{places}").parse().ok()?;
    let bits = (exponent + start.len()) as f64 * std::f64::consts::LOG2_10;
    (!value.is_zero()).then(|| (value, heap(bits)))
}

/// The cells that have stand-ins, and the places of those.
#[derive(Default)]
pub(super) struct Powers(Vec<(Range<usize>, String)>);

impl Powers {
    pub fn add(&mut self, places: Range<usize>, cell: &str) {
        self.0.push((places, cell.into()));
    }

    pub fn expand<T: Clone>(
        self,
        mut entries: Vec<T>,
        convert: fn(Rational) -> T,
    ) -> Result<Vec<T>> {
        for (places, cell) in self.0 {
            entries[places].fill(convert(cell.parse()?));
        }
        Ok(entries)
    }
}
