//! The right operand of a product, in the order that the tiles read it.

use super::{Band, BandMut, Grid, Word};
use crate::backend::dispatch;
use crate::{Buffer, Kernels};

/// A matrix cut into panels of columns, each contiguous and padded with zeros.
///
/// In a panel, a step of `DEPTH` rows follows the last, and within a step the `DEPTH` entries of
/// a column are neighbours.
pub struct Packed<W> {
    pub(super) rows: usize,
    pub(super) columns: usize,
    /// The columns of every panel but the last, which has what is left, in whole vectors.
    pub(super) panel: usize,
    pub(super) data: Buffer<W>,
}

#[cfg(target_arch = "x86_64")]
fn vectors<S: crate::simd::Pairs>(_: S) -> usize {
    S::VECTORS
}

impl<W: Word> Packed<W> {
    /// Lays out a matrix for this back end.
    pub fn new(kernels: Kernels, b: &Grid<W>) -> Self {
        Self::of_rows(kernels, b.all())
    }

    /// As [`Packed::new`], for some rows of a matrix.
    pub fn of_rows(kernels: Kernels, b: Band<W>) -> Self {
        let Band { rows, columns, stride, .. } = b;
        let (height, width) = (rows.next_multiple_of(W::DEPTH), columns.next_multiple_of(W::WIDTH));
        // The portable product packs for itself, so it gets one panel: a plain matrix.
        let whole = width.max(W::WIDTH);
        let panel = dispatch!(kernels, |s| vectors(s) * W::WIDTH, else whole);
        let panel = if W::WIDTH == 1 { 1 } else { panel };
        let mut data = Buffer::zeros(height * width);
        for (left, to) in (0..).step_by(panel).zip(data.chunks_mut((height * panel).max(1))) {
            let step = to.len() / height * W::DEPTH;
            for (k, to) in to.chunks_exact_mut(step).enumerate() {
                if W::DEPTH == 1 && W::WIDTH == 8 {
                    let row = b.data[k * stride + left..].as_chunks::<8>().0;
                    to.as_chunks_mut::<8>().0.iter_mut().zip(row).for_each(|(to, x)| *to = *x);
                    continue;
                }
                for (d, i) in (k * W::DEPTH..rows).take(W::DEPTH).enumerate() {
                    // Whole vectors of the row, whose padding is zero.
                    let row = &b.data[i * stride + left..][..step / W::DEPTH];
                    for (to, &x) in to.chunks_exact_mut(W::DEPTH).zip(row) {
                        to[d] = x;
                    }
                }
            }
        }
        Self { rows, columns, panel, data }
    }

    /// Checks that C = A B has matching shapes.
    pub(super) fn assert_fits(&self, c: &BandMut<W>, a: &Band<W>) {
        assert_eq!((a.rows, a.columns, c.columns), (c.rows, self.rows, self.columns));
    }
}
