//! Exact products X A^k over Z, on the `f64` kernel.
//!
//! Nothing later would notice an inexact product, so the widths here are the whole proof: a limb
//! is within 2^(width - 1), and every sum of products of limbs and digits within 2^52.

use dashu_int::IBig;
use leverrier_kernels::tiles::{Grid, Mode, Packed, carry, product_exact};

use super::integers::{digits, from_digits};
use super::{Input, Integers};
use crate::runtime::Context;
use crate::types::{Error, bit_length};

/// The rows of a product, in runs between which the job may stop.
pub(crate) fn bands(rows: usize) -> impl Iterator<Item = std::ops::Range<usize>> {
    const BAND: usize = 480;
    (0..rows).step_by(BAND).map(move |top| top..rows.min(top + BAND))
}

/// How a matrix is cut into digits, and so how wide the limbs that it multiplies may be.
#[derive(Clone, Copy)]
pub(crate) struct Split {
    /// The number of digits of an entry. A single one is the entry itself, of any width.
    pub digits: usize,
    pub width: u32,
}

impl Split {
    /// The split with the fewest products for each bit of a limb, and limbs of at most `widest` bits
    /// and at least 3.
    pub fn new(a: &Input, widest: u32) -> Self {
        let digits = |width: u32| a.bits.div_ceil(width as usize).max(1);
        let fits = |&width: &u32| ((digits(width) * a.n) as u128) << (2 * width - 1) <= 1 << 52;
        let width = (3..=widest.min(26)).rfind(fits).expect("a row has fewer than 2^47 bits");
        let cut = Self { digits: digits(width), width };
        let sparse = a.as_sparse();
        let Integers::Words(words) = sparse.map_or_else(|| a.entries(), |a| &a.entries) else {
            return cut;
        };
        let mut sums = vec![0u64; a.n];
        let add = |sum: &mut u64, x: &i64| *sum = sum.saturating_add(x.unsigned_abs());
        match sparse {
            Some(a) => {
                a.columns.iter().zip(words).for_each(|(&j, x)| add(&mut sums[j as usize], x))
            }
            None => words
                .chunks_exact(a.n)
                .for_each(|row| sums.iter_mut().zip(row).for_each(|(sum, x)| add(sum, x))),
        }
        let sum_bits = u64::BITS - sums.iter().fold(0, |any, sum| any | sum).leading_zeros();
        let whole = Self { digits: 1, width: 53u32.saturating_sub(sum_bits).min(widest) };
        if whole.width >= 3 && whole.cost() <= cut.cost() { whole } else { cut }
    }

    /// Products for each bit of the left factor.
    pub fn cost(self) -> f64 {
        self.digits as f64 / f64::from(self.width)
    }
}

/// A right factor, as packed matrices of digits.
pub(crate) struct Factor {
    digits: Vec<Packed<f64>>,
    columns: usize,
    width: u32,
}

impl Factor {
    pub fn new(context: Context, a: &Input, split: Split) -> Self {
        let (n, entries) = (a.n, a.entries());
        let mut digits = vec![Grid::zeros(n, n); split.digits];
        let width = if split.digits == 1 { 53 } else { split.width };
        for (i, j) in (0..n).flat_map(|i| (0..n).map(move |j| (i, j))) {
            entries.digits(i * n + j, width, |t, digit| digits[t].row_mut(i)[j] = digit as f64);
        }
        let digits = digits.into_iter().map(|digit| Packed::new(context.kernels, &digit)).collect();
        Self { digits, columns: n, width: split.width }
    }

    /// A matrix whose absolute column sums are within 2^(53 - `width`).
    pub fn small(context: Context, v: &Grid<f64>, width: u32) -> Self {
        Self { digits: vec![Packed::new(context.kernels, v)], columns: v.shape().1, width }
    }
}

/// An integer matrix as the sum of limb_t 2^(`width` t). The limbs are stacked in one grid, so that
/// one product takes them all.
pub(crate) struct Limbs {
    stack: Grid<f64>,
    height: usize,
    count: usize,
    width: u32,
}

impl Limbs {
    /// A matrix of at least one row, with entries within 2^(`width` - 1).
    pub fn new(small: Grid<f64>, width: u32) -> Self {
        Self { height: small.shape().0, stack: small, count: 1, width }
    }

    /// The identity.
    pub fn identity(n: usize, width: u32) -> Self {
        Self::new(Grid::from_fn(n, n, |i, j| f64::from(i == j)), width)
    }

    /// The number of limbs.
    pub fn count(&self) -> usize {
        self.count
    }

    /// Row i of limb t.
    pub fn row(&self, t: usize, i: usize) -> &[f64] {
        self.stack.row(t * self.height + i)
    }

    /// The product with a factor that was split for this width.
    pub fn times(&self, context: Context, factor: &Factor) -> Result<Self, Error> {
        let Self { height, width, .. } = *self;
        assert_eq!(width, factor.width);
        // The spare limbs take the carries out of a sum of 52 bits.
        let count = self.count + factor.digits.len() - 1 + (53 / width) as usize;
        let mut stack = Grid::zeros(count * height, factor.columns);
        let rows = self.count * height;
        // Threads pay from about a million multiply-adds.
        let parallel = context.threads > 1
            && (rows * self.stack.shape().1).saturating_mul(factor.columns) > 1 << 20;
        for (t, digit) in factor.digits.iter().enumerate() {
            for band in bands(rows) {
                context.control.check()?;
                let to = stack.band_mut(t * height + band.start..t * height + band.end);
                let mode = Mode { add: t > 0, parallel };
                product_exact(context.kernels, to, self.stack.band(band), digit, mode);
            }
        }
        Ok(Self { stack, height, count, width }.normalised(context))
    }

    /// Entry (i, j).
    pub fn entry(&self, i: usize, j: usize, scratch: &mut Vec<u64>) -> IBig {
        from_digits((0..self.count).map(|t| self.row(t, i)[j] as i64), self.width, scratch)
    }

    /// A matrix of at least one row, with entries within 2^52.
    pub fn of_floats(context: Context, a: &Grid<f64>, width: u32) -> Self {
        let (height, count) = (a.shape().0, 1 + (53 / width) as usize);
        let mut stack = Grid::zeros(count * height, a.shape().1);
        (0..height).for_each(|i| stack.row_mut(i).copy_from_slice(a.row(i)));
        Self { stack, height, count, width }.normalised(context)
    }

    /// A copy with at least so many limbs, and the spare ones for the carries out of 52 bits.
    fn widened(&self, count: usize) -> Self {
        let count = self.count.max(count) + (53 / self.width) as usize;
        let mut stack = Grid::zeros(count * self.height, self.stack.shape().1);
        let rows = 0..self.count * self.height;
        rows.for_each(|i| stack.row_mut(i).copy_from_slice(self.stack.row(i)));
        Self { stack, count, ..*self }
    }

    /// The sum with c I, for a square matrix.
    pub fn plus_scalar(&self, context: Context, c: &IBig) -> Self {
        let Self { height, width, .. } = *self;
        let mut sum = self.widened(bit_length(c).div_ceil(width as usize));
        digits(c, width, |t, digit| {
            (0..height).for_each(|i| sum.stack.row_mut(t * height + i)[i] += digit as f64);
        });
        sum.normalised(context)
    }

    /// The sum with each c V. The largest entries of all limbs of the V must sum to at most
    /// 2^(51 - `width`).
    pub fn plus(&self, context: Context, terms: &[(&IBig, &Self)]) -> Self {
        let Self { height, width, .. } = *self;
        let length = |(c, v): &(&IBig, &Self)| bit_length(c).div_ceil(width as usize) + v.count - 1;
        let mut sum = self.widened(terms.iter().map(length).max().unwrap_or(0));
        for (c, v) in terms {
            digits(c, width, |t, digit| {
                for i in 0..v.count * height {
                    let row = sum.stack.row_mut(t * height + i).iter_mut();
                    row.zip(v.stack.row(i)).for_each(|(x, v)| *x += digit as f64 * v);
                }
            });
        }
        sum.normalised(context)
    }

    pub fn is_zero(&self) -> bool {
        self.count == 1 && self.is_zero_limb(0)
    }

    fn normalised(mut self, context: Context) -> Self {
        carry(context.kernels, &mut self.stack, self.height, self.width);
        while self.count > 1 && self.is_zero_limb(self.count - 1) {
            self.count -= 1;
        }
        self
    }

    fn is_zero_limb(&self, t: usize) -> bool {
        (0..self.height).all(|i| self.row(t, i).iter().fold(true, |zero, &x| zero & (x == 0.0)))
    }
}
