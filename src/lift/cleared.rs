//! A matrix of polynomials with its denominators taken out.

use dashu_int::ops::{Gcd, RemEuclid};
use dashu_int::{IBig, UBig};

use super::magnitude::Magnitude;
use crate::multimodular::Integers;
use crate::ring::description::Neutral;
use crate::types::bit_length;
use crate::types::{Job, Matrix, Rational};

/// A, or its transpose, as diag(1 / d r_i) B, where B has integer coefficients.
pub(super) struct Cleared {
    pub n: usize,
    /// The terms of entry (i, j) of B are those from `starts[i n + j]` to the next start.
    pub starts: Vec<usize>,
    /// The place of each term's monomial in the box `extents`, the first variable running fastest.
    pub monomials: Vec<u32>,
    pub coefficients: Integers,
    /// For each variable, one more than its degree in the entries.
    pub extents: Vec<usize>,
    /// For each variable, one more than a bound on its degree in the results.
    pub lengths: Vec<usize>,
    pub denominators: Denominators,
}

#[derive(Clone, Default)]
pub(super) struct Denominators {
    /// d.
    pub common: IBig,
    /// The r_i, or nothing if all are 1.
    pub rows: Vec<IBig>,
    pub transposed: bool,
}

/// Which denominators may differ from row to row.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Rows {
    Never,
    /// Where that makes the results much shorter.
    IfShorter,
    Always,
}

impl Cleared {
    /// `None` if the entries' monomials do not fit a box of 2^32. With a modulus, the coefficients
    /// are the least in absolute value.
    pub fn new(
        a: &Matrix<Neutral>,
        variables: usize,
        modulus: Option<&IBig>,
        rows: Rows,
    ) -> Option<Self> {
        let n = a.n();
        let mut lines = [(); 2].map(|()| vec![Survey::new(variables); n]);
        let mut count = 0;
        let [by_row, by_column] = &mut lines;
        for (entries, row) in a.rows().zip(by_row) {
            for (entry, column) in entries.iter().zip(by_column.iter_mut()) {
                count += survey(entry, variables, &mut [row, column]);
            }
        }
        let (mut extents, mut lengths, mut strides) = (Vec::new(), Vec::new(), vec![1u32]);
        for v in 0..variables {
            let extent = lines[0].iter().map(|line| line.degrees[v]).max()?.checked_add(1)?;
            let sum = |lines: &[Survey]| lines.iter().map(|line| line.degrees[v]).sum::<usize>();
            strides.push(strides[v].checked_mul(extent.try_into().ok()?)?);
            lengths.push(sum(&lines[0]).min(sum(&lines[1])) + 1);
            extents.push(extent);
        }

        let lines = lines.map(|lines| lines.into_iter().map(|l| l.denominator).collect::<Vec<_>>());
        let denominators = Denominators::new(lines, rows);
        let (mut starts, mut monomials) =
            (Vec::with_capacity(n * n + 1), Vec::with_capacity(count));
        let mut coefficients = Integers::Words(Vec::with_capacity(count));
        starts.push(0);
        for (i, scale) in denominators.of_rows(n).into_iter().enumerate() {
            let scale = Scale { word: i64::try_from(&scale).ok(), integer: scale, modulus };
            for j in 0..n {
                let entry = &a[if denominators.transposed { (j, i) } else { (i, j) }];
                each_term(entry, &strides[..variables], 0, &mut |monomial, x| {
                    monomials.push(monomial);
                    scale.push(x, &mut coefficients);
                });
                starts.push(monomials.len());
            }
        }
        Some(Self { n, starts, monomials, coefficients, extents, lengths, denominators })
    }

    /// The logarithm of a bound on the job's results for diag(1 / r_i) B, times the product of the
    /// r_i, wherever all variables have absolute value 1.
    pub fn bound(&self, job: Job) -> f64 {
        let (n, rows) = (self.n, &self.denominators.rows);
        let size = |ends: &[usize]| match &self.coefficients {
            Integers::Words(words) => {
                let words = &words[ends[0]..ends[1]];
                let sum = words.iter().try_fold(0u64, |sum, x| sum.checked_add(x.unsigned_abs()));
                let slowly = || words.iter().map(|x| Magnitude::of_word(x.unsigned_abs())).sum();
                sum.map_or_else(slowly, Magnitude::of_word)
            }
            Integers::Big(values) => {
                values[ends[0]..ends[1]].iter().map(Magnitude::of_integer).sum()
            }
        };
        let sizes: Vec<Magnitude> = self.starts.windows(2).map(size).collect();
        let product = |step: usize, stride: usize| {
            let line = |i: usize| {
                let norm = Magnitude::norm((0..n).map(|j| sizes[i * step + j * stride]));
                let r = rows.get(i).map_or(Magnitude::ONE, Magnitude::of_integer);
                match job {
                    Job::Det => norm,
                    Job::Adjugate | Job::Inverse => norm.max(r),
                    Job::Charpoly | Job::All => norm + r,
                }
            };
            (0..n).fold(Magnitude::ONE, |product, i| product * line(i))
        };
        // An entry of adj(B) D may have both r_j and column j as factors, so only the rows bound it.
        let by_rows = product(n, 1);
        let rows_only = job.has_adjugate() && !rows.is_empty();
        if rows_only { by_rows } else { by_rows.min(product(1, n)) }.log2().max(0.0)
    }
}

/// The degrees and the least common denominator of a row or a column.
#[derive(Clone)]
struct Survey {
    degrees: Vec<usize>,
    denominator: IBig,
}

impl Survey {
    fn new(variables: usize) -> Self {
        Self { degrees: vec![0; variables], denominator: IBig::ONE }
    }
}

/// Takes an entry into account in its row and column, and counts its terms.
fn survey(entry: &Neutral, variables: usize, lines: &mut [&mut Survey; 2]) -> usize {
    let Neutral::Terms(terms) = entry else {
        let x = number(entry);
        if !x.is_integer() {
            lines.iter_mut().for_each(|line| include(&mut line.denominator, &x.denominator().0));
        }
        return 1;
    };
    for line in lines.iter_mut() {
        let degree = &mut line.degrees[variables - 1];
        *degree = terms.last().map_or(0, |term| term.0).max(*degree);
    }
    terms.iter().map(|(_, coefficient)| survey(coefficient, variables - 1, lines)).sum()
}

fn each_term(entry: &Neutral, strides: &[u32], at: u32, visit: &mut impl FnMut(u32, &Rational)) {
    let (Neutral::Terms(terms), Some((stride, inner))) = (entry, strides.split_last()) else {
        return visit(at, number(entry));
    };
    for (exponent, coefficient) in terms {
        each_term(coefficient, inner, at + *exponent as u32 * stride, visit);
    }
}

pub(super) fn number(entry: &Neutral) -> &Rational {
    let Neutral::Number(x) = entry else { unreachable!("the entry belongs to the ring") };
    x
}

/// Replaces `multiple` by its least common multiple with x.
#[inline]
pub(super) fn include(multiple: &mut IBig, x: &IBig) {
    let divides = match (multiple.as_sign_words().1, x.as_sign_words().1) {
        ([multiple], [x]) => multiple.is_multiple_of(*x),
        _ => multiple == x || (&*multiple % x).is_zero(),
    };
    if !divides {
        *multiple *= x / (&*multiple).gcd(x);
    }
}

impl Denominators {
    /// The d r_i of all n rows.
    pub fn of_rows(&self, n: usize) -> Vec<IBig> {
        (0..n).map(|i| self.rows.get(i).unwrap_or(const { &IBig::ONE }) * &self.common).collect()
    }

    /// From the least common denominators of the rows and of the columns.
    pub fn new([rows, columns]: [Vec<IBig>; 2], choice: Rows) -> Self {
        let length = |lines: &[IBig]| lines.iter().map(bit_length).sum::<usize>();
        let transposed = length(&columns) < length(&rows);
        let lines = if transposed { columns } else { rows };
        let average = length(&lines) / lines.len();
        let longest = match choice {
            Rows::Never => usize::MAX,
            Rows::IfShorter => average + average / 4 + 4,
            Rows::Always => 1,
        };
        let mut common = IBig::ONE;
        if lines.iter().all(|d| {
            include(&mut common, d);
            bit_length(&common) <= longest
        }) {
            return Self { common, rows: Vec::new(), transposed: false };
        }
        let common = IBig::from(lines.iter().fold(UBig::ZERO, |common, d| common.gcd(d)));
        let mut rows: Vec<IBig> = lines.iter().map(|d| d / &common).collect();
        if rows.iter().all(IBig::is_one) {
            rows.clear();
        }
        Self { common, rows, transposed }
    }
}

/// A multiple of a row's denominators.
struct Scale<'a> {
    integer: IBig,
    word: Option<i64>,
    modulus: Option<&'a IBig>,
}

impl Scale<'_> {
    #[inline]
    fn push(&self, x: &Rational, list: &mut Integers) {
        let (numerator, denominator) = (&x.numerator().0, &x.denominator().0);
        let word = || {
            let (p, q) = (i64::try_from(numerator).ok()?, i64::try_from(denominator).ok()?);
            p.checked_mul(self.word.filter(|_| self.modulus.is_none())? / q)
        };
        if let (Integers::Words(words), Some(word)) = (&mut *list, word()) {
            return words.push(word);
        }
        let value = match self.modulus {
            Some(m) => (numerator + (m >> 1)).rem_euclid(m) - (m >> 1),
            None if numerator.is_zero() || self.integer == *denominator => numerator.clone(),
            None => &self.integer / denominator * numerator,
        };
        match (&mut *list, i64::try_from(&value)) {
            (Integers::Big(values), _) => values.push(value),
            (Integers::Words(words), Ok(word)) => words.push(word),
            (Integers::Words(words), Err(_)) => {
                *list = Integers::Big(words.iter().map(|&x| x.into()).chain([value]).collect());
            }
        }
    }
}
