//! The classical algorithms on an integer matrix: in Z itself, or modulo each prime.

use leverrier_kernels::tiles::{Field, Grid};

use super::Algorithm;
use super::classical::{Classical, check};
use super::engines::{Found, Task};
use crate::algorithms::Algebra;
use crate::multimodular::primes::Primes;
use crate::multimodular::reduce::Source;
use crate::multimodular::{Engine, Prepared, Residues, Values};
use crate::ring::{Integers, IntegersMod, Residue};
use crate::types::{Context, Error, Integer, Job, Matrix, Outcome};

impl Task<'_> {
    /// Runs a classical algorithm in Z; for `Auto`, the one that suits.
    pub fn direct(self, algorithm: Algorithm, job: Job) -> Result<Found, Error> {
        let Self { context, a, .. } = self;
        let a = &Matrix::from_fn(a.n, |i, j| Integer(a.entries.get(i * a.n + j).into_owned()));
        let (algebra, baby_steps) = (Algebra { ring: &Integers, context }, self.solver.baby_steps);
        let outcome = Classical { algebra, baby_steps, job, a }.run(algorithm)?;
        let algorithm = outcome.stats.algorithm.parse()?;
        Ok(Found { values: values(outcome), algorithm, primes: 0 })
    }

    /// Runs a classical algorithm that has no engine of its own modulo each prime.
    pub fn per_prime(self, algorithm: Algorithm, job: Job) -> Result<Found, Error> {
        let (Self { context, a, .. }, bound) = (self, self.bounds.of_job(job));
        check(algorithm, job, a.n, false)?;
        let prepared = if algorithm == Algorithm::FaddeevLeverrier {
            self.recurrence(algorithm, job)?
        } else {
            let engine = Box::new(PerPrime { algorithm, job, n: a.n });
            Prepared::new(a, job, engine, Primes::new(25, a.n), bound)
        };
        let (values, primes) = prepared.run(context)?;
        Ok(Found { values, algorithm, primes })
    }
}

/// The results in the order of [`Residues`].
pub(super) fn values<E>(outcome: Outcome<E>) -> Vec<E> {
    let mut values = match outcome.charpoly {
        Some(charpoly) => charpoly.into_coefficients().into_iter().take(outcome.n).collect(),
        None => Vec::from_iter(outcome.det),
    };
    values.extend(outcome.adjugate.into_iter().flat_map(Matrix::into_entries));
    values
}

/// Z/p is a field, in which no elimination fails: no prime is declined.
#[derive(Clone, Copy)]
struct PerPrime {
    algorithm: Algorithm,
    job: Job,
    n: usize,
}

impl Engine for PerPrime {
    fn width(&self) -> usize {
        1
    }

    fn solve(
        &self,
        context: Context,
        source: &Source,
        primes: &[u64],
    ) -> Result<Vec<Residues>, Error> {
        let (Self { algorithm, job, n }, prime) = (*self, primes[0]);
        let field = Field::<i64>::new(context.kernels, prime).expect("a prime is not 0");
        let mut entries = Grid::zeros(n, n);
        source.matrix(n).reduce(&field, &mut entries);
        let residue =
            |i, j: usize| Residue::from_word(entries.row(i)[j].rem_euclid(prime as i64) as u64);
        let (ring, a) = (&IntegersMod::new(prime)?, &Matrix::from_fn(n, residue));
        let outcome = Classical { algebra: Algebra { ring, context }, baby_steps: None, job, a }
            .run(algorithm)?;
        let centred = values(outcome).into_iter().map(|x| field.residue(x.word().into()) as i32);
        Ok(vec![Residues { prime, values: Values::Narrow(centred.collect()) }])
    }
}
