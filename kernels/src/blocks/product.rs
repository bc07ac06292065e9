//! The product driver: residues are split into planes of small words, the planes are multiplied
//! exactly in tiles, and the sums are merged into the result.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use bytemuck::Pod;

use super::tile::{Strip, Word, tile_shape};
use super::{View, ViewMut};
use crate::{Buffer, Kernels, prefetch};

/// How residues become words, such that the products of matching planes determine A B modulo m.
///
/// In `words` and `sums`, plane t of row i starts at (i `planes` + t) `pitch`. The pitch is a whole
/// number of vectors, and the words past the end of a row may be set to any finite value.
pub(super) trait Split<W> {
    fn planes(&self) -> usize;
    /// The terms of an inner product that one word holds.
    fn depth(&self) -> usize {
        1
    }
    /// The most terms whose sum is exact, and which `merge` takes. A multiple of the depth.
    fn terms(&self) -> usize;
    fn left(&self, a: View, words: &mut [W], pitch: usize);
    /// With a depth of 2, two rows of B make one of words.
    fn right(&self, b: View, words: &mut [W], pitch: usize);
    /// Adds to C the residues that the sums stand for.
    fn merge(&self, c: ViewMut, sums: &[W], pitch: usize);
}

/// The words of one pass over C. The rows of A in a tile then stay in the first cache.
const PASS_WORDS: usize = 256;
/// The part of B that is swept by all rows of A in turn, and so should stay in the second cache.
const BLOCK_BYTES: usize = 200 << 10;
/// The sums of one row in a block, so that those of a tile stay in the first cache.
const SUM_BYTES: usize = 2 << 10;
/// The rows of words of B that are split at a time.
const GROUP: usize = 4;

/// Up to so many rows of A, B is not worth interleaving.
const FEW_ROWS: usize = 16;

/// B by pass and block of columns. A block is `interleaved` in the order that the tiles read it, by
/// plane, panel and step, or else left as it was split.
pub(super) struct Panels<W> {
    rows: usize,
    columns: usize,
    /// The rows of B in a pass, and its columns in a block and in a panel.
    pass: usize,
    block: usize,
    panel: usize,
    interleaved: bool,
    data: Buffer<W>,
}

/// Space that products hand on to one another, since clearing it or faulting it in again costs as
/// much as splitting A. It holds stale words, and one buffer for each product that ran at once.
#[derive(Default)]
pub(super) struct Scratch<W>(Mutex<Vec<Buffer<W>>>);

impl<W: Pod> Scratch<W> {
    fn take(&self, len: usize) -> Buffer<W> {
        let spare = self.0.lock().unwrap_or_else(PoisonError::into_inner).pop();
        spare.filter(|buffer| buffer.len() >= len).unwrap_or_else(|| Buffer::zeros(len))
    }

    fn give(&self, buffer: Buffer<W>) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).push(buffer);
    }
}

fn pieces(length: usize, size: usize) -> impl Iterator<Item = Range<usize>> {
    (0..length.div_ceil(size)).map(move |i| i * size..length.min((i + 1) * size))
}

impl<W: Word> Panels<W> {
    const LANES: usize = 64 / size_of::<W>();

    pub fn new(kernels: Kernels, split: &dyn Split<W>, b: View, left_rows: usize) -> Self {
        let (rows, columns, planes, depth) = (b.rows(), b.columns(), split.planes(), split.depth());
        let passes = rows.div_ceil(split.terms().min(PASS_WORDS * depth)).max(1);
        let pass = rows.div_ceil(passes).max(1).next_multiple_of(depth);
        let panel = tile_shape(kernels).1 * Self::LANES;
        let most = (BLOCK_BYTES / (pass / depth)).min(SUM_BYTES) / (planes * size_of::<W>());
        let width = columns.max(1).next_multiple_of(panel);
        let block = ((most / panel).max(2) * panel).min(width);
        let size = rows.div_ceil(depth) * width * planes;
        let interleaved = left_rows > FEW_ROWS && pass > GROUP * depth;
        let mut data = Buffer::zeros(size + if interleaved { GROUP * planes * block } else { 0 });
        let (mut rest, words) = data.split_at_mut(size);
        for terms in pieces(rows, pass) {
            let steps = terms.len().div_ceil(depth);
            for range in pieces(columns, block) {
                let panels = range.len().div_ceil(panel);
                let to;
                (to, rest) = rest.split_at_mut(planes * panels * steps * panel);
                if !interleaved {
                    split.right(b.part(terms.clone(), range), to, panels * panel);
                    continue;
                }
                for group in pieces(terms.len(), GROUP * depth) {
                    let from = terms.start + group.start..terms.start + group.end;
                    split.right(b.part(from, range.clone()), words, panels * panel);
                    let group = group.start / depth..group.end.div_ceil(depth);
                    interleave(to, words, group, [planes * panels, steps, panel]);
                }
            }
        }
        Self { rows, columns, pass, block, panel, interleaved, data }
    }

    /// C += A B.
    pub fn mul_add(
        &self,
        kernels: Kernels,
        split: &dyn Split<W>,
        scratch: &Scratch<W>,
        mut c: ViewMut,
        a: View,
    ) {
        assert_eq!((a.columns(), c.columns()), (self.rows, self.columns));
        let (planes, depth, (height, vectors)) =
            (split.planes(), split.depth(), tile_shape(kernels));
        assert_eq!(self.panel, vectors * Self::LANES, "packed for another back end");
        // An odd number of cache lines, or the rows of a tile might share a set.
        let pitch = ((self.pass / depth).div_ceil(Self::LANES) | 1) * Self::LANES;
        let size = a.rows() * planes * pitch;
        let mut buffer = scratch.take(size + height.min(a.rows()) * planes * self.block);
        let (words, sums) = buffer.split_at_mut(size);
        let mut rest = &self.data[..];
        for terms in pieces(self.rows, self.pass) {
            let steps = terms.len().div_ceil(depth);
            split.left(a.part(0..a.rows(), terms), words, pitch);
            for range in pieces(self.columns, self.block) {
                let width = range.len().next_multiple_of(self.panel);
                let b;
                (b, rest) = rest.split_at(planes * width * steps);
                let strides = match self.interleaved {
                    true => [width * steps, self.panel * steps, self.panel],
                    false => [width, self.panel, planes * width],
                };
                for band in pieces(a.rows(), height) {
                    let (a, rows) = (&words[band.start * planes * pitch..], band.len());
                    let strip = Strip { sums, a, b, strides, rows, planes, steps, pitch, width };
                    let to = c.part_mut(band, range.clone());
                    // These short pieces of C arrive while the tiles run.
                    for line in (0..rows).map(|i| to.line::<u8>(i)) {
                        prefetch(&line[0], 0, line.len().div_ceil(64) + 1);
                    }
                    W::multiply(kernels, strip);
                    split.merge(to, sums, width);
                }
            }
        }
        scratch.give(buffer);
    }
}

/// Copies rows of words, each so many panels, to these steps of the panels.
fn interleave<W: Pod>(to: &mut [W], words: &[W], group: Range<usize>, shape: [usize; 3]) {
    type Vector = [u32; 16];
    let [panels, steps, panel] = shape;
    let (to, vectors) = (bytemuck::cast_slice_mut::<W, Vector>(to), panel * size_of::<W>() / 64);
    let rows = bytemuck::cast_slice::<W, Vector>(words).chunks_exact(panels * vectors);
    for (step, row) in group.zip(rows) {
        for v in 0..vectors {
            for p in 0..panels {
                to[(p * steps + step) * vectors + v] = row[p * vectors + v];
            }
        }
    }
}
