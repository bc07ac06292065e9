//! Matrices in panels of four rows.

use std::ops::{Index, IndexMut, Range};

use bytemuck::Pod;

use crate::Buffer;

/// Which entries of a matrix are stored. A triangle includes whole 4 x 4 blocks on the diagonal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// All.
    Full,
    /// Those on and below the diagonal.
    Lower,
    /// Those on and above the diagonal.
    Upper,
}

/// A matrix of [`Lanes`](super::Lanes), or of `f64` that all lanes share.
///
/// Four rows make a panel, which is contiguous, column by column. Rows past the last are zero.
#[derive(Clone)]
pub struct Panels<T: Pod> {
    count: usize,
    columns: usize,
    shape: Shape,
    data: Buffer<[T; 4]>,
}

impl<T: Pod> Panels<T> {
    /// The zero matrix. A triangle must have at least as many columns as rows.
    pub fn zeros(shape: Shape, rows: usize, columns: usize) -> Self {
        assert!(shape == Shape::Full || columns >= rows);
        let count = rows.div_ceil(4);
        Self { count, columns, shape, data: Buffer::zeros(start(shape, columns, count)) }
    }

    /// The full matrix with entries `entry(row, column)`.
    pub fn from_fn(rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> T) -> Self {
        let mut matrix = Self::zeros(Shape::Full, rows, columns);
        for i in 0..rows {
            for (j, quad) in matrix.panel_mut(i / 4, 0..columns).iter_mut().enumerate() {
                quad[i % 4] = entry(i, j);
            }
        }
        matrix
    }

    /// The full matrix with the images of the entries of `row(0)`, `row(1)`, and so on.
    pub fn from_rows<'a, X: 'a>(
        (rows, columns): (usize, usize),
        row: impl Fn(usize) -> &'a [X],
        image: impl Fn(&X) -> T,
    ) -> Self {
        let mut matrix = Self::zeros(Shape::Full, rows, columns);
        for i in 0..rows {
            let quads = matrix.panel_mut(i / 4, 0..columns).iter_mut();
            quads.zip(&row(i)[..columns]).for_each(|(quad, x)| quad[i % 4] = image(x));
        }
        matrix
    }

    /// The number of panels.
    #[inline(always)]
    pub fn count(&self) -> usize {
        self.count
    }

    /// The columns that a panel stores.
    #[inline(always)]
    pub fn stored(&self, panel: usize) -> Range<usize> {
        match self.shape {
            Shape::Full => 0..self.columns,
            Shape::Lower => 0..4 * panel + 4,
            Shape::Upper => 4 * panel..self.columns,
        }
    }

    #[inline(always)]
    fn place(&self, panel: usize, columns: Range<usize>) -> Range<usize> {
        let stored = self.stored(panel);
        assert!(stored.start <= columns.start && columns.end <= stored.end);
        let first = start(self.shape, self.columns, panel) + columns.start - stored.start;
        first..first + columns.len()
    }

    /// These columns of a panel.
    #[inline(always)]
    pub fn panel(&self, panel: usize, columns: Range<usize>) -> &[[T; 4]] {
        &self.data[self.place(panel, columns)]
    }

    /// These columns of a panel, to write.
    #[inline(always)]
    pub fn panel_mut(&mut self, panel: usize, columns: Range<usize>) -> &mut [[T; 4]] {
        let place = self.place(panel, columns);
        &mut self.data[place]
    }

    /// Exchanges two rows within these columns.
    pub fn swap_rows(&mut self, i: usize, k: usize, columns: Range<usize>) {
        for j in columns {
            (self[(i, j)], self[(k, j)]) = (self[(k, j)], self[(i, j)]);
        }
    }
}

/// The number of columns that the panels before this one store.
#[inline(always)]
fn start(shape: Shape, columns: usize, panel: usize) -> usize {
    match shape {
        Shape::Full => panel * columns,
        Shape::Lower => 2 * panel * (panel + 1),
        Shape::Upper => panel * (columns + 2) - 2 * panel * panel,
    }
}

impl<T: Pod> Index<(usize, usize)> for Panels<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, (i, j): (usize, usize)) -> &T {
        &self.panel(i / 4, j..j + 1)[0][i % 4]
    }
}

impl<T: Pod> IndexMut<(usize, usize)> for Panels<T> {
    #[inline(always)]
    fn index_mut(&mut self, (i, j): (usize, usize)) -> &mut T {
        &mut self.panel_mut(i / 4, j..j + 1)[0][i % 4]
    }
}
