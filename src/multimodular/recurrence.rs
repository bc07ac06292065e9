//! Preparata-Sarwate modulo one number: any job on any matrix, and no prime above n is declined.

use leverrier_kernels::tiles::{Grid, Modulus, Word};

use super::pool::Pool;
use super::primes::WIDE;
use super::reduce::{DigitMatrix, Source};
use super::{Integers, PerPrime, Residues, Values};
use crate::algorithms::preparata_sarwate::{Solution, preparata_sarwate};
use crate::modular::packed::PackedAlgebra;
use crate::runtime::Context;
use crate::types::{Error, Job};

pub(crate) struct Recurrence {
    n: usize,
    job: Job,
    pub m: usize,
    /// A^1..=A^m over Z, or nothing if each prime takes its own baby steps.
    pub shared: Vec<DigitMatrix>,
    short_powers: Pool<Vec<Grid<i16>>>,
    float_powers: Pool<Vec<Grid<f64>>>,
}

impl Recurrence {
    /// The engine that shares nothing between primes, with m = √n unless it is given.
    pub fn new(n: usize, job: Job, baby_steps: Option<usize>) -> Self {
        let m = baby_steps.unwrap_or(n.isqrt()).clamp(1, n);
        let (short_powers, float_powers) = Default::default();
        Self { n, job, m, shared: Vec::new(), short_powers, float_powers }
    }

    /// The job's values for a matrix of centred residues, modulo a number that is prime to n!.
    pub fn of_words(&self, context: Context, words: Vec<i64>, m: u64) -> Result<Vec<i64>, Error> {
        let words = Integers::Words(words);
        let source = Source::new(&words, words.bits().max(1));
        Ok(self.solve(context, &source, &[m])?[0].values.to_words())
    }

    fn values<W: Word, T>(
        &self,
        context: Context,
        source: &Source,
        modulus: Modulus<W>,
        pool: &Pool<Vec<Grid<W>>>,
        store: impl Fn(i64) -> T,
    ) -> Result<Vec<T>, Error> {
        let Self { n, job, .. } = *self;
        // Threads gain nothing inside smaller products.
        let context = if n < 96 { context.serial() } else { context };
        let algebra = PackedAlgebra { modulus, n, context };
        let Solution { c, b } = pool.with(
            || vec![Grid::zeros(n, n); self.m],
            |powers| {
                if self.shared.is_empty() {
                    source.matrix(n).reduce(&modulus, &mut powers[0]);
                    algebra.baby_steps(powers)?;
                }
                for (power, residues) in self.shared.iter().zip(powers.iter_mut()) {
                    power.reduce(&modulus, residues);
                }
                preparata_sarwate(&algebra, n, powers)
            },
        )?;
        let sign = if n % 2 == 0 { 1 } else { -1 };
        let mut values = Vec::with_capacity(job.values(n));
        if job.has_charpoly() {
            values.extend(c[..n].iter().map(|&c| store(c)));
        } else if job.has_det() {
            values.push(store(sign * c[0]));
        }
        for i in (0..n).filter(|_| job.has_adjugate()) {
            values.extend(b.row(i).iter().map(|x| store(-sign * x.to_i64())));
        }
        Ok(values)
    }
}

impl PerPrime for Recurrence {
    fn width(&self) -> usize {
        1
    }

    fn solve(
        &self,
        context: Context,
        source: &Source,
        primes: &[u64],
    ) -> Result<Vec<Residues>, Error> {
        let (prime, kernels, narrow) = (primes[0], context.kernels, |x| x as i32);
        let values = if let Some(modulus) = Modulus::new(kernels, prime) {
            Values::Narrow(self.values(context, source, modulus, &self.short_powers, narrow)?)
        } else if let Some(modulus) = Modulus::new(kernels, prime).filter(|_| prime < WIDE) {
            Values::Narrow(self.values(context, source, modulus, &self.float_powers, narrow)?)
        } else {
            let modulus = Modulus::<i64>::new(kernels, prime).expect("a prime is not 0");
            Values::Wide(self.values(context, source, modulus, &Pool::default(), |x| x)?)
        };
        Ok(vec![Residues { prime, values }])
    }
}
