//! The results of a lift, as integer coefficients over known denominators.

use std::borrow::Cow;

use dashu_int::IBig;
use dashu_int::ops::Gcd;

use super::cleared::{Denominators, include};
use crate::multimodular::products;
use crate::runtime::Context;
use crate::types::bit_length;
use crate::types::{Error, Integer, Job, Matrix, Outcome, Polynomial, Rational, Stats};

/// One result of a job.
#[derive(Clone, Copy)]
pub(super) enum Place {
    /// The coefficient of this power of x.
    Coefficient(usize),
    Det,
    Adjugate(usize, usize),
}

pub(super) struct Fractions {
    job: Job,
    n: usize,
    /// For each variable, the number of its powers in a value. The first runs fastest.
    pub shape: Vec<usize>,
    /// The coefficients of one value after another, in the order of `Residues`.
    numerators: Vec<Integer>,
    transposed: bool,
    /// R d^k, the denominator of the minors of size k, for those that the job has.
    denominators: Vec<IBig>,
    /// A number whose prime factors are those of the denominators, if a word holds one.
    radical: Option<u64>,
    pub stats: Stats,
    /// The adjugate, if it was found apart.
    adjugate: Option<Box<Self>>,
}

impl Fractions {
    /// The results for diag(1 / d r_i) B, from R times those for diag(1 / r_i) B, with R = ∏ r_i.
    pub fn new(
        (job, n): (Job, usize),
        shape: Vec<usize>,
        numerators: Vec<Integer>,
        Denominators { common, rows, transposed }: &Denominators,
        stats: Stats,
    ) -> Self {
        let least = if job.has_charpoly() { 0 } else { n - 1 };
        let mut denominators = vec![IBig::ONE; least];
        let factors: Vec<_> = rows.iter().cloned().map(Integer).collect();
        denominators.push(products::of_integers(&factors).0 * common.pow(least));
        for k in least..n {
            denominators.push(&denominators[k] * common);
        }
        let mut radical = common.clone();
        for r in rows {
            if bit_length(&radical) <= 64 {
                include(&mut radical, r);
            }
        }
        let radical = u64::try_from(&radical).ok();
        let (transposed, adjugate) = (*transposed, None);
        Self { job, n, shape, numerators, transposed, denominators, radical, stats, adjugate }
    }

    /// Results without variables or denominators.
    pub fn whole(job: Job, n: usize, values: Vec<Integer>, stats: Stats) -> Self {
        let none = Denominators { common: IBig::ONE, ..Denominators::default() };
        Self::new((job, n), Vec::new(), values, &none, stats)
    }

    /// Results without variables, all over one denominator.
    pub fn over(denominator: IBig, job: (Job, usize), values: Vec<Integer>, stats: Stats) -> Self {
        let one = Denominators { common: IBig::ONE, rows: vec![denominator], transposed: false };
        Self::new(job, Vec::new(), values, &one, stats)
    }

    /// All three results, from those for the polynomial and those for the adjugate.
    pub fn with_adjugate(self, adjugate: Self) -> Self {
        let radical = self.radical.zip(adjugate.radical).and_then(|(x, y)| x.checked_mul(y));
        let primes = self.stats.primes.max(adjugate.stats.primes);
        let (stats, adjugate) = (Stats { primes, ..self.stats }, Some(Box::new(adjugate)));
        Self { job: Job::All, radical, stats, adjugate, ..self }
    }

    /// The coefficients' numerators and their denominator.
    pub fn get(&self, place: Place) -> (Cow<'_, [Integer]>, &IBig) {
        if let (Some(adjugate), Place::Adjugate(..)) = (&self.adjugate, place) {
            return adjugate.get(place);
        }
        let (n, size) = (self.n, self.shape.iter().product::<usize>());
        let value = |index: usize| Cow::Borrowed(&self.numerators[index * size..][..size]);
        match place {
            Place::Coefficient(k) if k == n => {
                let one = (0..size).map(|i| Integer::from(u8::from(i == 0)));
                (one.collect(), const { &IBig::ONE })
            }
            Place::Coefficient(k) => (value(k), &self.denominators[n - k]),
            Place::Det if self.job.has_charpoly() && n % 2 == 1 => {
                (value(0).iter().map(|x| -x).collect(), &self.denominators[n])
            }
            Place::Det => (value(0), &self.denominators[n]),
            Place::Adjugate(i, j) => {
                let index = if self.transposed { j * n + i } else { i * n + j };
                (value(self.job.values(n) - n * n + index), &self.denominators[n - 1])
            }
        }
    }

    /// x over one of the denominators, in lowest terms.
    pub fn quotient(&self, mut x: IBig, denominator: &IBig) -> Rational {
        if denominator.is_one() || x.is_zero() {
            return Rational::from(Integer(x));
        }
        let mut denominator = denominator.clone();
        if let Some(mut candidates) = self.radical {
            // Every common prime divides `candidates`, so a few short divisions mostly do.
            for _ in 0..8 {
                let common = candidates.gcd(remainder(&x, candidates));
                let common = common.gcd(remainder(&denominator, common));
                if common == 1 {
                    return Rational::coprime(x, denominator);
                }
                (x, denominator) = (x / common, denominator / common);
                candidates = common.checked_pow(4).or(common.checked_pow(2)).unwrap_or(common);
            }
        }
        Rational::new(Integer(x), Integer(denominator)).expect("a denominator is not 0")
    }

    /// The job's results, made on the job's threads.
    pub fn outcome<T: Send>(
        &self,
        context: Context,
        result: impl Fn(Place) -> Result<T, Error> + Sync,
    ) -> Result<Outcome<T>, Error> {
        let Self { job, n, stats, .. } = *self;
        let charpoly =
            || context.map(n + 1, |k| result(Place::Coefficient(k))).map(Polynomial::new);
        let row = |_: Context, i| (0..n).map(|j| result(Place::Adjugate(i, j))).collect();
        let adjugate = || Matrix::from_rows(context.spread(n, row)?);
        Ok(Outcome {
            n,
            charpoly: job.has_charpoly().then(charpoly).transpose()?,
            det: job.has_det().then(|| result(Place::Det)).transpose()?,
            adjugate: job.has_adjugate().then(adjugate).transpose()?,
            stats,
        })
    }
}

/// |x| modulo m.
fn remainder(x: &IBig, m: u64) -> u64 {
    if m == 1 { 0 } else { (x % i128::from(m)).unsigned_abs() as u64 }
}
