//! A sparse matrix in slices of four rows, times a vector of [`Ints`].
//!
//! The rows of a slice are padded to one length, so that they share the loop. Rows of like length
//! should therefore be neighbours. Entries 1 need no product, and short rows no reduction.
#![allow(clippy::needless_range_loop)] // Constant bounds unroll.

use super::montgomery::{Divider, SLACK};
use super::{Ints, Montgomery};
use crate::backend::dispatch;
use crate::simd::Longs;

/// So many products of a settled value and an entry within 2^26 sum to less than 2^61.6.
const TERMS: usize = 2048;

/// An entry of [`Slices`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Weight {
    /// An integer within 2^26, which all lanes share.
    Shared(i32),
    /// The place of its residues in a table.
    Listed(u32),
}

/// The columns of four entries, in units of 8 bytes, by which an address can be scaled for free.
type Offsets = [u32; 4];

/// How many entries of each kind the rows of a slice have.
#[derive(Clone, Copy, PartialEq)]
struct Lengths {
    ones: usize,
    shared: usize,
    listed: usize,
    /// Whether the sums are loose values without a reduction.
    short: bool,
}

/// A sparse matrix.
pub struct Slices {
    rows: usize,
    columns: usize,
    /// Runs of slices of equal lengths.
    bands: Vec<(usize, Lengths)>,
    ones: Vec<Offsets>,
    shared: Vec<(Offsets, [i32; 4])>,
    listed: Vec<(Offsets, [u32; 4])>,
}

impl Slices {
    /// The length of a vector of n entries. What follows them is 0, and pads the short rows.
    pub fn padded(n: usize) -> usize {
        (n + 1).next_multiple_of(4)
    }

    /// The matrix whose row i has the entries `row(i)`, each with its column.
    pub fn new<I: Iterator<Item = (u32, Weight)>>(
        (rows, columns): (usize, usize),
        mut row: impl FnMut(usize) -> I,
    ) -> Self {
        assert!(columns < 1 << 30);
        let (bands, ones, shared, listed) = Default::default();
        let mut matrix = Self { rows, columns, bands, ones, shared, listed };
        let mut four: [Vec<_>; 4] = Default::default();
        for first in (0..Self::padded(rows)).step_by(4) {
            for (i, entries) in (first..).zip(&mut four) {
                entries.clear();
                if i < rows {
                    entries.extend(row(i));
                }
            }
            matrix.push(&four);
        }
        matrix
    }

    fn push(&mut self, four: &[Vec<(u32, Weight)>; 4]) {
        fn place<T: Clone>(list: &mut Vec<T>, next: &mut usize, blank: T) -> usize {
            *next += 1;
            list.resize(list.len().max(*next), blank);
            *next - 1
        }
        let first = [self.ones.len(), self.shared.len(), self.listed.len()];
        let (blank, mut largest) = ([4 * self.columns as u32; 4], 0);
        for (r, entries) in four.iter().enumerate() {
            let (mut next, mut sum) = (first, 0u64);
            for &(column, weight) in entries {
                assert!((column as usize) < self.columns);
                match weight {
                    Weight::Shared(1) => {
                        let at = place(&mut self.ones, &mut next[0], blank);
                        (self.ones[at][r], sum) = (4 * column, sum + 1);
                    }
                    Weight::Shared(x) => {
                        let at = place(&mut self.shared, &mut next[1], (blank, [0; 4]));
                        (self.shared[at].0[r], self.shared[at].1[r]) = (4 * column, x);
                        sum += u64::from(x.unsigned_abs());
                    }
                    Weight::Listed(x) => {
                        let at = place(&mut self.listed, &mut next[2], (blank, [0; 4]));
                        (self.listed[at].0[r], self.listed[at].1[r]) = (4 * column, x);
                    }
                }
            }
            largest = largest.max(sum);
        }
        let listed = self.listed.len() - first[2];
        let lengths = Lengths {
            ones: self.ones.len() - first[0],
            shared: self.shared.len() - first[1],
            listed,
            short: listed == 0 && largest <= SLACK as u64,
        };
        match self.bands.last_mut() {
            Some((count, last)) if *last == lengths => *count += 1,
            _ => self.bands.push((1, lengths)),
        }
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// About the time of one product.
    pub fn cycles(&self) -> f64 {
        let slice = |&Lengths { ones, shared, listed, short }: &Lengths| match short {
            true => 6 + 4 * ones + 7 * shared,
            false => 40 + 4 * ones + 10 * shared + 14 * listed,
        };
        self.bands.iter().map(|(count, lengths)| (count * slice(lengths)) as f64).sum()
    }
}

/// A vector that is longer than the matrix is wide.
#[derive(Clone, Copy)]
struct Operand<'a>(&'a [Ints]);

impl Operand<'_> {
    /// For an offset of that matrix.
    #[inline(always)]
    fn at<S: Longs>(self, s: S, offset: u32) -> S::W {
        // SAFETY: `push` stores only four times a column up to `columns`, and `mul_slices` checks
        // that the vector has more entries than that, of 32 bytes each.
        s.words(unsafe { (*self.0.as_ptr().byte_add(8 * offset as usize)).0 })
    }
}

#[inline(always)]
fn sum_ones<S: Longs>(s: S, ones: &[Offsets], x: Operand) -> [S::W; 4] {
    let mut sums = [s.words([0; 8]); 4];
    for offsets in ones {
        for r in 0..4 {
            sums[r] = s.add_words(sums[r], x.at(s, offsets[r]));
        }
    }
    sums
}

/// Shortens sums without changing their residues, given R modulo p.
#[inline(always)]
fn fold<S: Longs>(divider: Divider<S>, sums: &mut [S::L; 4], radix: S::L) {
    for sum in sums {
        *sum = divider.s.mul_low(divider.s.spread(divider.divide(*sum)), radix);
    }
}

#[inline(always)]
fn product<S: Longs>(
    (s, arithmetic): (S, &Montgomery),
    mut y: &mut [[Ints; 4]],
    (a, table): (&Slices, &[Ints]),
    x: Operand,
) {
    let divider = arithmetic.on(s);
    let radix = divider.factor(&arithmetic.radix[0].into());
    let square = divider.factor(&arithmetic.radix[1].into());
    let (mut all_ones, mut all_shared, mut all_listed) =
        (&a.ones[..], &a.shared[..], &a.listed[..]);
    for &(count, lengths) in &a.bands {
        let (band, ones, shared);
        (band, y) = y.split_at_mut(count);
        (ones, all_ones) = all_ones.split_at(count * lengths.ones);
        (shared, all_shared) = all_shared.split_at(count * lengths.shared);
        if lengths.short && lengths.shared == 0 && lengths.ones > 0 {
            for (y, ones) in band.iter_mut().zip(ones.chunks_exact(lengths.ones)) {
                let sums = sum_ones(s, ones, x);
                for r in 0..4 {
                    y[r].0 = s.unpack(sums[r]);
                }
            }
            continue;
        }
        for (k, y) in band.iter_mut().enumerate() {
            let ones = &ones[k * lengths.ones..][..lengths.ones];
            let shared = &shared[k * lengths.shared..][..lengths.shared];
            if lengths.short {
                let mut sums = sum_ones(s, ones, x);
                for (offsets, weights) in shared {
                    for r in 0..4 {
                        let term = s.mul_words(s.words([weights[r]; 8]), x.at(s, offsets[r]));
                        sums[r] = s.add_words(sums[r], term);
                    }
                }
                for r in 0..4 {
                    y[r].0 = s.unpack(sums[r]);
                }
                continue;
            }
            let listed;
            (listed, all_listed) = all_listed.split_at(lengths.listed);
            // Fewer than 2^30 settled values add less than 2^55.
            let mut sums = [s.spread_one(0); 4];
            for ones in ones.chunks(SLACK) {
                let parts = sum_ones(s, ones, x);
                for r in 0..4 {
                    sums[r] = divider.mul_add(s.spread(parts[r]), s.spread_one(1), sums[r]);
                }
            }
            // Each kind leaves at most one run unfolded, so the sums stay below 2^62.7.
            for run in shared.chunks(TERMS) {
                for (offsets, weights) in run {
                    for r in 0..4 {
                        let x = s.spread(x.at(s, offsets[r]));
                        sums[r] = divider.mul_add(s.spread_one(weights[r]), x, sums[r]);
                    }
                }
                if run.len() == TERMS {
                    fold(divider, &mut sums, radix);
                }
            }
            for run in listed.chunks(TERMS) {
                for (offsets, places) in run {
                    for r in 0..4 {
                        let weight = divider.factor(&table[places[r] as usize]);
                        sums[r] = divider.mul_add(weight, s.spread(x.at(s, offsets[r])), sums[r]);
                    }
                }
                if run.len() == TERMS {
                    fold(divider, &mut sums, radix);
                }
            }
            for r in 0..4 {
                y[r] = divider.mul(s.spread(divider.divide(sums[r])), square);
            }
        }
    }
}

impl Montgomery {
    /// y = A x, loose, for a settled x and a `table` of reduced residues. Both vectors are
    /// [padded](Slices::padded).
    pub fn mul_slices(&self, y: &mut [Ints], a: &Slices, table: &[Ints], x: &[Ints]) {
        assert!(x.len() > a.columns && y.len() == Slices::padded(a.rows));
        let y = y.as_chunks_mut().0;
        dispatch!(self.moduli.kernels, |s| product((s, self), y, (a, table), Operand(x)));
    }
}
