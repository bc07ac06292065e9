//! Integers of any size modulo primes, as products of their digits and a table of powers.

use std::sync::OnceLock;

use leverrier_kernels::Buffer;
use leverrier_kernels::lanes::{Lanes, Moduli, Panels, Shape};
use leverrier_kernels::tiles::{Grid, Modulus, Word};

use super::Integers;

/// The width of the digits that are reduced in lanes.
const LANE_DIGIT: u32 = 24;
/// The kernels on lanes take integers up to this length as they are.
const SHARED_BITS: usize = 26;

/// Integers to be reduced modulo many primes. Each form of their digits is made on first use.
pub(crate) struct Source<'a> {
    integers: &'a Integers,
    bits: usize,
    matrix: OnceLock<DigitMatrix>,
    /// A row for each integer.
    rows: OnceLock<Panels<f64>>,
}

impl<'a> Source<'a> {
    /// `bits` is at least the length of the longest integer.
    pub fn new(integers: &'a Integers, bits: usize) -> Self {
        Self { integers, bits, matrix: OnceLock::new(), rows: OnceLock::new() }
    }

    /// The integers and a bound on them, if all lanes can share them unreduced.
    pub fn shared(&self) -> Option<(&'a [i64], f64)> {
        match self.integers {
            Integers::Words(words) if self.bits <= SHARED_BITS => {
                Some((words, f64::from(1 << self.bits)))
            }
            _ => None,
        }
    }

    /// The reduced residues, padded with zeros to a multiple of 4.
    pub fn lanes(&self, moduli: &Moduli) -> Buffer<Lanes> {
        let (count, places) = (self.integers.len(), self.bits.div_ceil(LANE_DIGIT as usize));
        let digits = self.rows.get_or_init(|| {
            let mut digits = Panels::zeros(Shape::Full, count, places);
            for i in 0..count {
                let panel = digits.panel_mut(i / 4, 0..places);
                self.integers.digits(i, LANE_DIGIT, |t, digit| panel[t][i % 4] = digit as f64);
            }
            digits
        });
        let base = f64::from(1 << LANE_DIGIT);
        let mut powers = Buffer::zeros(places);
        powers.fill(-Lanes::ONE);
        moduli.geometric(&mut powers, &moduli.mul(&Lanes::splat(base), &Lanes::ONE));
        let mut residues = Buffer::zeros(count.next_multiple_of(4));
        moduli.sub_mul_shared(&mut residues, (digits, base), 0, &powers);
        residues
    }

    /// The integers in a form that elimination takes, reduced only if they are long.
    pub fn for_elimination(&self, moduli: &Moduli) -> Entries<'a> {
        self.shared()
            .map_or_else(|| Entries::Lanes(self.lanes(moduli)), |(words, _)| Entries::Shared(words))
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

/// Values within 2^27 that are congruent to a list of integers.
pub(crate) enum Entries<'a> {
    Shared(&'a [i64]),
    Lanes(Buffer<Lanes>),
}

impl Entries<'_> {
    #[inline]
    pub fn get(&self, i: usize) -> Lanes {
        match self {
            Self::Shared(words) => Lanes::splat(words[i] as f64),
            Self::Lanes(residues) => residues[i],
        }
    }
}

/// An integer matrix as the sum of `digits[t]` 2^(`width` t).
pub(crate) struct DigitMatrix {
    pub digits: Vec<Grid<i16>>,
    pub width: u32,
}

impl DigitMatrix {
    pub fn reduce<W: Word>(&self, modulus: &Modulus<W>, out: &mut Grid<W>) {
        let next = |&power: &i64| Some(modulus.residue(i128::from(power) << self.width));
        modulus.combine_digits(out, std::iter::successors(Some(1), next).zip(&self.digits));
    }
}
