//! Integers of any size modulo primes, as products of their digits and a table of powers.

use std::sync::OnceLock;

use leverrier_kernels::tiles::{Field, Grid, Word};

use super::Integers;

/// Integers to be reduced modulo many primes. Each form of their digits is made on first use.
pub(crate) struct Source<'a> {
    integers: &'a Integers,
    bits: usize,
    matrix: OnceLock<DigitMatrix>,
}

impl<'a> Source<'a> {
    /// `bits` is at least the length of the longest integer.
    pub fn new(integers: &'a Integers, bits: usize) -> Self {
        Self { integers, bits, matrix: OnceLock::new() }
    }

    /// The integers as an n x n matrix, for the tile kernels.
    pub fn matrix(&self, n: usize) -> &DigitMatrix {
        self.matrix.get_or_init(|| {
            let width = leverrier_kernels::tiles::DIGIT_BITS;
            let mut digits = vec![Grid::zeros(n, n); self.bits.div_ceil(width as usize)];
            for (i, j) in (0..n).flat_map(|i| (0..n).map(move |j| (i, j))) {
                let put = |place: usize, digit| digits[place].row_mut(i)[j] = digit as i16;
                self.integers.digits(i * n + j, width, put);
            }
            DigitMatrix { digits, width }
        })
    }
}

/// An integer matrix as the sum of `digits[t]` 2^(`width` t).
pub(crate) struct DigitMatrix {
    pub digits: Vec<Grid<i16>>,
    pub width: u32,
}

impl DigitMatrix {
    pub fn reduce<W: Word>(&self, field: &Field<W>, out: &mut Grid<W>) {
        let next = |&power: &i64| Some(field.residue(i128::from(power) << self.width));
        field.combine_digits(out, std::iter::successors(Some(1), next).zip(&self.digits));
    }
}
