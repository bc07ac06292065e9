//! Proved bounds on the results, as base-2 logarithms. `docs/algorithms.md` has the proofs.

use dashu_int::IBig;

use super::{Input, Integers, Sparse};
use crate::types::{Job, bit_length};

/// A product of non-negative floats that neither overflows nor takes a logarithm for each factor.
#[derive(Clone, Copy)]
pub(crate) struct Product {
    float: f64,
    bits: f64,
}

impl Product {
    pub const ONE: Self = Self { float: 1.0, bits: 0.0 };

    /// Multiplies by a factor that is 0, or between 2^-500 and 2^500.
    #[inline]
    pub fn times(&mut self, factor: f64) {
        const STEP: f64 = f64::from_bits((1023 + 500) << 52);
        self.float *= factor;
        if self.float > STEP {
            (self.float, self.bits) = (self.float / STEP, self.bits + 500.0);
        } else if self.float < 1.0 / STEP {
            (self.float, self.bits) = (self.float * STEP, self.bits - 500.0);
        }
    }

    /// Whether the logarithm is above `bits`.
    #[inline]
    pub fn exceeds(self, bits: f64) -> bool {
        let below = self.bits + (self.float.to_bits() >> 52) as f64 - 1023.0;
        below + 1.0 > bits && self.log2() > bits
    }

    pub fn log2(self) -> f64 {
        self.bits + self.float.log2()
    }
}

/// Upper bounds on the absolute values of each kind of result. Minus infinity proves a zero.
///
/// Each is computed with an error far below the [`MARGIN`](super::crt::MARGIN) that is added to it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    pub charpoly: f64,
    pub det: f64,
    pub adjugate: f64,
}

/// The norm of a row or column, divided by 2^`shift`, with each entry rounded away from 0 if `shift` > 0.
#[derive(Clone, Copy, Default)]
struct Norm {
    squares: f64,
    diagonal: f64,
    shift: usize,
}

impl Bounds {
    /// The smaller of the bounds from the rows and from the columns.
    pub fn new(a: &Input) -> Self {
        let n = a.n;
        let (rows, columns) = match a.as_sparse().ok_or_else(|| a.entries()) {
            Ok(a) => (Self::of_rows(a), Self::of_rows(&a.transpose())),
            Err(Integers::Words(words)) => {
                let mut sums = vec![0.0; 2 * n];
                let (rows, columns) = sums.split_at_mut(n);
                for (row, words) in rows.iter_mut().zip(words.chunks_exact(n.max(1))) {
                    // Two sums, so that an addition does not wait for the one before.
                    let (mut even, mut odd) = (0.0, 0.0);
                    for (column, &x) in columns.iter_mut().zip(words) {
                        let square = x as f64 * x as f64;
                        (even, odd) = (odd, even + square);
                        *column += square;
                    }
                    *row = even + odd;
                }
                let diagonal = |i: usize| (words[i * n + i] as f64).abs();
                let line = |(i, squares)| Norm { squares, diagonal: diagonal(i), shift: 0 };
                let of = |sums: &[f64]| Self::of(sums.iter().copied().enumerate().map(line));
                (of(rows), of(columns))
            }
            Err(Integers::Big(values)) => (
                Self::of((0..n).map(|i| big_line(values[i * n..][..n].iter(), i))),
                Self::of((0..n).map(|j| big_line(values[j..].iter().step_by(n), j))),
            ),
        };
        Self {
            charpoly: rows.charpoly.min(columns.charpoly),
            det: rows.det.min(columns.det),
            adjugate: rows.adjugate.min(columns.adjugate),
        }
    }

    fn of_rows(a: &Sparse) -> Self {
        Self::of((0..a.n).map(|i| {
            let diagonal = a.columns[a.row(i)].binary_search(&(i as u32)).unwrap_or(usize::MAX);
            match &a.entries {
                Integers::Words(words) => {
                    let row = &words[a.row(i)];
                    let squares = row.iter().map(|&x| x as f64 * x as f64).sum();
                    let diagonal = row.get(diagonal).map_or(0.0, |&x| (x as f64).abs());
                    Norm { squares, diagonal, shift: 0 }
                }
                Integers::Big(values) => big_line(values[a.row(i)].iter(), diagonal),
            }
        }))
    }

    fn of(lines: impl Iterator<Item = Norm>) -> Self {
        let (mut shifted, mut plain) = (Product::ONE, Product::ONE);
        let (mut shift, mut zero_line, mut least) = (0, false, None::<Norm>);
        for line in lines {
            shifted.times(line.squares + 2.0 * line.diagonal + 1.0);
            plain.times(line.squares.max(1.0));
            shift += line.shift;
            zero_line |= line.squares == 0.0;
            least = least.filter(|l| l.is_shorter_than(line)).or(Some(line));
        }
        let plain = plain.log2() / 2.0 + shift as f64;
        Self {
            charpoly: shifted.log2() / 2.0 + shift as f64,
            det: if zero_line { f64::NEG_INFINITY } else { plain },
            adjugate: plain - least.map_or(0.0, Norm::log_norm),
        }
    }

    /// The bound on every result of a job.
    pub fn of_job(&self, job: Job) -> f64 {
        match job {
            Job::Charpoly | Job::All => self.charpoly,
            Job::Det => self.det,
            Job::Adjugate => self.adjugate,
            Job::Inverse => self.adjugate.max(self.det),
        }
    }
}

impl Norm {
    /// The logarithm of max(1, norm).
    fn log_norm(self) -> f64 {
        self.squares.max(1.0).log2() / 2.0 + self.shift as f64
    }

    fn is_shorter_than(self, other: Self) -> bool {
        if self.shift == other.shift {
            return self.squares < other.squares;
        }
        self.log_norm() < other.log_norm()
    }
}

fn big_line<'a>(entries: impl Iterator<Item = &'a IBig> + Clone, diagonal: usize) -> Norm {
    let shift = entries.clone().map(bit_length).max().unwrap_or(0).saturating_sub(62);
    let mut line = Norm { shift, ..Norm::default() };
    for (k, x) in entries.enumerate() {
        let size = (leading(x, shift) + i64::from(shift > 0)) as f64;
        line.squares += size * size;
        if k == diagonal {
            line.diagonal = size;
        }
    }
    line
}

/// |x| / 2^`shift` rounded down, which must be below 2^63.
pub(crate) fn leading(x: &IBig, shift: usize) -> i64 {
    const BITS: usize = dashu_int::Word::BITS as usize;
    let words = x.as_sign_words().1.iter().skip(shift / BITS);
    (words.rev().fold(0u128, |top, &word| top << BITS | u128::from(word)) >> (shift % BITS)) as i64
}
