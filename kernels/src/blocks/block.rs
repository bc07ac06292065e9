//! Matrices of residues whose size is known only at run time, and rectangles within them.

use std::ops::{Deref, DerefMut, Range};

use bytemuck::{Pod, cast_slice, cast_slice_mut};

/// A matrix over Z/m or an extension of it, in the storage `D`.
///
/// A row is `planes` *lines*, one for each coefficient of the entries. A line holds residues in
/// `0..m`, each `width` units of 16 bits: a `u16`, a `u32`, or `u64` limbs, the lowest first.
#[derive(Clone, Copy)]
pub struct Block<D> {
    shape: Shape,
    data: D,
}

#[derive(Clone, Copy)]
struct Shape {
    rows: usize,
    columns: usize,
    planes: usize,
    width: usize,
    /// The units from one line to the next.
    stride: usize,
}

/// A matrix that owns its entries.
pub type Dense = Block<Storage>;
/// A rectangle to read.
pub type View<'a> = Block<&'a [u16]>;
/// A rectangle to write.
pub type ViewMut<'a> = Block<&'a mut [u16]>;

/// The units of a [`Dense`]. Those of a few entries take no allocation.
pub struct Storage {
    few: [u64; 8],
    many: Vec<u64>,
}

impl Storage {
    #[inline]
    fn zeros(units: usize) -> Self {
        let many = if units > 32 { vec![0; units.div_ceil(4)] } else { Vec::new() };
        Self { few: [0; 8], many }
    }
}

impl Deref for Storage {
    type Target = [u16];

    #[inline]
    fn deref(&self) -> &[u16] {
        cast_slice(if self.many.is_empty() { &self.few[..] } else { &self.many })
    }
}

impl DerefMut for Storage {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u16] {
        cast_slice_mut(if self.many.is_empty() { &mut self.few[..] } else { &mut self.many })
    }
}

impl Shape {
    /// The shape of a rectangle, and the place of its first unit.
    #[inline]
    fn part(self, rows: Range<usize>, columns: Range<usize>) -> (Self, usize) {
        assert!(rows.start <= rows.end && rows.end <= self.rows);
        assert!(columns.start <= columns.end && columns.end <= self.columns);
        let start = rows.start * self.planes * self.stride + columns.start * self.width;
        (Self { rows: rows.len(), columns: columns.len(), ..self }, start)
    }

    #[inline]
    fn line(&self, index: usize) -> Range<usize> {
        index * self.stride..index * self.stride + self.columns * self.width
    }
}

/// Evaluates `$body` with `$width` constant for the common widths, so that copies need no call.
macro_rules! by_width {
    ($value:expr, |$width:ident| $body:expr) => {
        match $value {
            1 => by_width!(@ 1, $width, $body),
            2 => by_width!(@ 2, $width, $body),
            4 => by_width!(@ 4, $width, $body),
            8 => by_width!(@ 8, $width, $body),
            $width => $body,
        }
    };
    (@ $constant:literal, $width:ident, $body:expr) => {{
        let $width: usize = $constant;
        $body
    }};
}

impl Dense {
    /// The zero matrix.
    #[inline]
    pub fn zeros(rows: usize, columns: usize, planes: usize, width: usize) -> Self {
        let mut stride = columns * width;
        // Lines a power of two apart would share a few cache sets.
        if stride > 0 && stride.is_multiple_of(256) {
            stride += 32;
        }
        let len = (rows * planes).checked_mul(stride).expect("a matrix's size fits a usize");
        Self { shape: Shape { rows, columns, planes, width, stride }, data: Storage::zeros(len) }
    }
}

impl<D: Deref<Target = [u16]>> Block<D> {
    /// The number of rows.
    #[inline]
    pub fn rows(&self) -> usize {
        self.shape.rows
    }

    /// The number of columns.
    #[inline]
    pub fn columns(&self) -> usize {
        self.shape.columns
    }

    /// The number of lines in all rows.
    #[inline]
    pub fn lines(&self) -> usize {
        self.shape.rows * self.shape.planes
    }

    /// The whole matrix.
    #[inline]
    pub fn view(&self) -> View<'_> {
        Block { shape: self.shape, data: &self.data }
    }

    /// A rectangle.
    #[inline]
    pub fn part(&self, rows: Range<usize>, columns: Range<usize>) -> View<'_> {
        let (shape, start) = self.shape.part(rows, columns);
        Block { shape, data: self.data.get(start..).unwrap_or(&[]) }
    }

    /// Whole rows.
    #[inline]
    pub fn band(&self, rows: Range<usize>) -> View<'_> {
        self.part(rows, 0..self.columns())
    }

    /// One entry.
    #[inline]
    pub fn at(&self, i: usize, j: usize) -> View<'_> {
        self.part(i..i + 1, j..j + 1)
    }

    /// A line, as words of the size of a residue or of a limb.
    #[inline(always)]
    pub fn line<T: Pod>(&self, index: usize) -> &[T] {
        cast_slice(&self.data[self.shape.line(index)])
    }

    /// Whether every entry is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.columns() == 0
            || (0..self.lines()).all(|i| self.line::<u16>(i).iter().all(|&x| x == 0))
    }

    /// The zero matrix over the same ring.
    #[inline]
    pub fn zeros_like(&self, rows: usize, columns: usize) -> Dense {
        Dense::zeros(rows, columns, self.shape.planes, self.shape.width)
    }
}

impl<D> Block<D> {
    /// The same lines, over the ring below an extension of this degree: each row becomes so many.
    #[inline]
    pub fn lowered(mut self, degree: usize) -> Self {
        assert!(self.shape.planes.is_multiple_of(degree));
        (self.shape.rows, self.shape.planes) =
            (self.shape.rows * degree, self.shape.planes / degree);
        self
    }

    /// The inverse of [`Self::lowered`].
    #[inline]
    pub fn raised(mut self, degree: usize) -> Self {
        assert!(self.shape.rows.is_multiple_of(degree));
        (self.shape.rows, self.shape.planes) =
            (self.shape.rows / degree, self.shape.planes * degree);
        self
    }
}

impl View<'_> {
    /// A copy.
    pub fn to_dense(self) -> Dense {
        let mut copy = self.zeros_like(self.rows(), self.columns());
        copy.view_mut().assign(self);
        copy
    }

    /// The transpose.
    pub fn transposed(self) -> Dense {
        let mut out = self.zeros_like(self.columns(), self.rows());
        let (planes, step) = (self.shape.planes, out.shape.stride * self.shape.planes);
        for line in 0..if self.columns() == 0 { 0 } else { self.lines() } {
            let first = line % planes * out.shape.stride + line / planes * self.shape.width;
            let (from, to) = (self.line::<u16>(line), &mut out.data[first..]);
            by_width!(self.shape.width, |width| {
                for (j, x) in from.chunks_exact(width).enumerate() {
                    to[j * step..j * step + width].copy_from_slice(x);
                }
            });
        }
        out
    }
}

impl<D: DerefMut<Target = [u16]>> Block<D> {
    /// The whole matrix, to write.
    #[inline]
    pub fn view_mut(&mut self) -> ViewMut<'_> {
        Block { shape: self.shape, data: &mut self.data }
    }

    /// A rectangle, to write.
    #[inline]
    pub fn part_mut(&mut self, rows: Range<usize>, columns: Range<usize>) -> ViewMut<'_> {
        let (shape, start) = self.shape.part(rows, columns);
        Block { shape, data: self.data.get_mut(start..).unwrap_or(&mut []) }
    }

    /// Whole rows, to write.
    #[inline]
    pub fn band_mut(&mut self, rows: Range<usize>) -> ViewMut<'_> {
        self.part_mut(rows, 0..self.columns())
    }

    /// One entry, to write.
    #[inline]
    pub fn at_mut(&mut self, i: usize, j: usize) -> ViewMut<'_> {
        self.part_mut(i..i + 1, j..j + 1)
    }

    /// A line, to write.
    #[inline(always)]
    pub fn line_mut<T: Pod>(&mut self, index: usize) -> &mut [T] {
        cast_slice_mut(&mut self.data[self.shape.line(index)])
    }
}

impl<'a> ViewMut<'a> {
    /// The first rows, and the others.
    #[inline]
    pub fn split(self, rows: usize) -> (Self, Self) {
        let (shape, start) = self.shape.part(rows..self.rows(), 0..self.columns());
        let (top, bottom) = self.data.split_at_mut(start.min(self.data.len()));
        (Block { shape: Shape { rows, ..shape }, data: top }, Block { shape, data: bottom })
    }

    /// Sets every entry to 0.
    pub fn clear(mut self) {
        if self.columns() > 0 {
            (0..self.lines()).for_each(|i| self.line_mut::<u16>(i).fill(0));
        }
    }

    /// Copies a matrix of the same shape.
    pub fn assign(mut self, from: View) {
        assert_eq!((self.lines(), self.columns()), (from.lines(), from.columns()));
        if self.columns() > 0 {
            by_width!(self.columns() * self.shape.width, |units| {
                for i in 0..self.lines() {
                    self.line_mut::<u16>(i)[..units].copy_from_slice(&from.line(i)[..units]);
                }
            });
        }
    }

    /// Sets column j to column `order[j]` of a matrix with as many rows.
    pub fn gather(mut self, from: View, order: &[usize]) {
        assert_eq!((self.lines(), self.columns()), (from.lines(), order.len()));
        for i in 0..if order.is_empty() { 0 } else { self.lines() } {
            let (to, line) = (self.line_mut::<u16>(i), from.line::<u16>(i));
            by_width!(from.shape.width, |width| {
                for (to, &j) in to.chunks_exact_mut(width).zip(order) {
                    to.copy_from_slice(&line[j * width..][..width]);
                }
            });
        }
    }

    /// Exchanges two rows.
    pub fn swap_rows(self, i: usize, k: usize) {
        if i != k {
            let (mut top, mut bottom) = self.split(i.max(k));
            let (mut x, mut y) = (top.band_mut(i.min(k)..i.min(k) + 1), bottom.band_mut(0..1));
            (0..x.lines()).for_each(|e| x.line_mut::<u16>(e).swap_with_slice(y.line_mut(e)));
        }
    }

    /// Exchanges pairs of columns, one pair after another. The first of a pair is the lesser.
    pub fn swap_columns(mut self, pairs: &[[usize; 2]]) {
        by_width!(self.shape.width, |width| {
            for i in 0..if pairs.is_empty() { 0 } else { self.lines() } {
                let line = self.line_mut::<u16>(i);
                for &[j, k] in pairs {
                    let (left, right) = line.split_at_mut(k * width);
                    left[j * width..][..width].swap_with_slice(&mut right[..width]);
                }
            }
        });
    }

    /// Fills `size` rows with a Hankel matrix of that side for each row of `sequences`, side by
    /// side: the entry (e, l `size` + f) is entry e + f of row l.
    pub fn set_hankel(mut self, sequences: View, size: usize) {
        assert_eq!((self.rows(), self.columns()), (size, sequences.rows() * size));
        let Shape { planes, width, stride, .. } = sequences.shape;
        let (units, step) = (size * width, planes * stride);
        for line in 0..self.lines() {
            let from = &sequences.data[line % planes * stride + line / planes * width..];
            let to = self.line_mut(line);
            match units {
                0..2 => copy_pieces::<1>(to, from, units, step),
                2..4 => copy_pieces::<2>(to, from, units, step),
                4..8 => copy_pieces::<4>(to, from, units, step),
                8..16 => copy_pieces::<8>(to, from, units, step),
                16..=32 => copy_pieces::<16>(to, from, units, step),
                _ => (to.chunks_exact_mut(units).zip(from.chunks(step)))
                    .for_each(|(to, from)| to.copy_from_slice(&from[..units])),
            }
        }
    }
}

/// Fills `to` with pieces of N to 2N units that lie `step` apart. Two moves that overlap need no call.
fn copy_pieces<const N: usize>(to: &mut [u16], from: &[u16], units: usize, step: usize) {
    for (l, to) in to.chunks_exact_mut(units).enumerate() {
        let from = &from[l * step..][..units];
        to[..N].copy_from_slice(&from[..N]);
        to[units - N..].copy_from_slice(&from[units - N..]);
    }
}
