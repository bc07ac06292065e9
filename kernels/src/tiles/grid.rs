//! Dense matrices with padded rows.

use std::ops::Range;

use super::Word;
use crate::Buffer;

/// Rows are padded to a multiple of this, and the storage to a multiple of [`BLOCK`], so that no
/// kernel has a ragged edge. The padding is always zero.
const ROW_UNIT: usize = 16;
/// The entries that the streaming kernels take at a time.
pub(super) const BLOCK: usize = 64;

/// A dense matrix, row by row.
#[derive(Clone)]
pub struct Grid<W: Word> {
    rows: usize,
    columns: usize,
    stride: usize,
    data: Buffer<W>,
}

/// Consecutive rows of a [`Grid`].
#[derive(Clone, Copy)]
pub struct Band<'a, W> {
    pub(super) rows: usize,
    pub(super) columns: usize,
    pub(super) stride: usize,
    /// Exactly `rows * stride` entries.
    pub(super) data: &'a [W],
}

/// Consecutive rows of a [`Grid`], to write.
pub struct BandMut<'a, W> {
    pub(super) rows: usize,
    pub(super) columns: usize,
    pub(super) stride: usize,
    /// Exactly `rows * stride` entries.
    pub(super) data: &'a mut [W],
}

impl<W: Word> Grid<W> {
    /// The zero matrix.
    pub fn zeros(rows: usize, columns: usize) -> Self {
        let mut stride = columns.max(1).next_multiple_of(ROW_UNIT);
        // Rows a power of two apart would share a few cache sets.
        if stride.is_multiple_of(256) {
            stride += ROW_UNIT;
        }
        let len = rows.checked_mul(stride).expect("a grid's size fits a usize");
        Self { rows, columns, stride, data: Buffer::zeros(len.next_multiple_of(BLOCK)) }
    }

    /// The matrix with entries `entry(row, column)`.
    pub fn from_fn(rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> W) -> Self {
        let mut grid = Self::zeros(rows, columns);
        for i in 0..rows {
            for (j, x) in grid.row_mut(i).iter_mut().enumerate() {
                *x = entry(i, j);
            }
        }
        grid
    }

    /// The numbers of rows and columns.
    pub fn shape(&self) -> (usize, usize) {
        (self.rows, self.columns)
    }

    /// Row i.
    #[inline]
    pub fn row(&self, i: usize) -> &[W] {
        assert!(i < self.rows);
        &self.data[i * self.stride..][..self.columns]
    }

    /// Row i, to write.
    #[inline]
    pub fn row_mut(&mut self, i: usize) -> &mut [W] {
        assert!(i < self.rows);
        &mut self.data[i * self.stride..][..self.columns]
    }

    /// Writes the values into column j, from the top.
    #[inline]
    pub fn set_column(&mut self, j: usize, values: impl Iterator<Item = W>) {
        assert!(j < self.columns);
        let rows = self.data[..self.rows * self.stride].chunks_exact_mut(self.stride);
        rows.zip(values).for_each(|(row, x)| row[j] = x);
    }

    /// These rows.
    pub fn band(&self, rows: Range<usize>) -> Band<'_, W> {
        assert!(rows.end <= self.rows);
        let Self { columns, stride, .. } = *self;
        let data = &self.data[rows.start * stride..rows.end * stride];
        Band { rows: rows.len(), columns, stride, data }
    }

    /// These rows, to write.
    pub fn band_mut(&mut self, rows: Range<usize>) -> BandMut<'_, W> {
        assert!(rows.end <= self.rows);
        let Self { columns, stride, .. } = *self;
        let data = &mut self.data[rows.start * stride..rows.end * stride];
        BandMut { rows: rows.len(), columns, stride, data }
    }

    /// All rows.
    pub fn all(&self) -> Band<'_, W> {
        self.band(0..self.rows)
    }

    /// All rows, to write.
    pub fn all_mut(&mut self) -> BandMut<'_, W> {
        self.band_mut(0..self.rows)
    }

    /// The transpose.
    pub fn transposed(&self) -> Self {
        const SIDE: usize = 8;
        let mut out = Self::zeros(self.columns, self.rows);
        let whole = self.rows - self.rows % SIDE;
        for top in (0..whole).step_by(SIDE) {
            let rows: [&[W]; SIDE] = std::array::from_fn(|i| self.row(top + i));
            for (j, to) in (0..self.columns).zip(out.data.chunks_exact_mut(out.stride)) {
                to[top..top + SIDE].copy_from_slice(&rows.map(|row| row[j]));
            }
        }
        for i in whole..self.rows {
            for (&x, to) in self.row(i).iter().zip(out.data.chunks_exact_mut(out.stride)) {
                to[i] = x;
            }
        }
        out
    }

    pub(super) fn storage(&self) -> &[W] {
        &self.data
    }

    pub(super) fn storage_mut(&mut self) -> &mut [W] {
        &mut self.data
    }
}

impl<W> Band<'_, W> {
    pub(super) fn split(self, rows: usize) -> Vec<Self> {
        let parts = self.data.chunks(rows * self.stride);
        parts.map(|data| Self { rows: data.len() / self.stride, data, ..self }).collect()
    }
}

impl<W> BandMut<'_, W> {
    pub(super) fn split(self, rows: usize) -> Vec<Self> {
        let Self { columns, stride, .. } = self;
        let parts = self.data.chunks_mut(rows * stride);
        parts.map(|data| Self { rows: data.len() / stride, columns, stride, data }).collect()
    }
}
