//! Runs a classical algorithm in a ring's own arithmetic, or the first of several that applies.

use super::preparata_sarwate::{Solution, preparata_sarwate};
use super::{Algebra, Element, bareiss, berkowitz, cayley_hamilton, cofactor};
use super::{danilevsky, hessenberg, lu};
use crate::ring::description::Description;
use crate::types::{Algorithm, Error, Job, Matrix, Outcome, Polynomial, Stats};

/// The algorithms for a job on n rows, the fastest first, from the ring's description and whether
/// it has a matrix product of its own. The last one works over every ring.
pub(crate) type Order = fn(Job, usize, Option<Description>, bool) -> Vec<Algorithm>;

/// What an algorithm found: at least the results of its job.
pub(super) struct Results<E> {
    pub charpoly: Option<Vec<E>>,
    /// Not needed beside the polynomial.
    pub det: Option<E>,
    pub adjugate: Option<Matrix<E>>,
}

impl<E> Results<E> {
    pub fn charpoly(c: Vec<E>) -> Self {
        Self { charpoly: Some(c), det: None, adjugate: None }
    }

    pub fn eliminated((det, adjugate): (E, Option<Matrix<E>>)) -> Self {
        Self { charpoly: None, det: Some(det), adjugate }
    }
}

/// A job in a ring's own arithmetic.
pub(crate) struct InRing<'a, E> {
    pub algebra: Algebra<'a, E>,
    pub baby_steps: Option<usize>,
    pub job: Job,
    pub a: &'a Matrix<E>,
}

/// Why an algorithm cannot do the job, whatever the entries.
pub(crate) fn refusal(
    algorithm: Algorithm,
    job: Job,
    n: usize,
    balls: bool,
) -> Option<&'static str> {
    const { assert!(cofactor::LARGEST == 16) };
    match algorithm {
        Algorithm::Householder | Algorithm::PreconditionedLu if !balls => {
            Some("needs a ring of real or complex balls")
        }
        Algorithm::Blocks => Some("needs Z/m or a quotient ring over it, and no --direct"),
        Algorithm::Cofactor if n > 16 => Some("keeps 2^n minors, and has a limit of 16 rows"),
        _ => algorithm.refusal(job),
    }
}

/// [`refusal`] as an error.
pub(crate) fn check(algorithm: Algorithm, job: Job, n: usize, balls: bool) -> Result<(), Error> {
    let error = |reason| Err(algorithm.not_applicable(reason, Algorithm::Auto));
    refusal(algorithm, job, n, balls).map_or(Ok(()), error)
}

/// Names the algorithm that could not divide.
pub(crate) fn explain(algorithm: Algorithm, error: Error) -> Error {
    match error {
        Error::NotDivisible(reason) => algorithm.not_applicable(&reason, Algorithm::Berkowitz),
        other => other,
    }
}

/// Refuses at once a ring in which the recurrences would fail to divide by one of 1..=n.
pub(crate) fn check_divisions<E: Element>(algebra: &Algebra<E>, n: usize) -> Result<(), Error> {
    (2..=n).try_for_each(|k| algebra.divide_by_count(&mut [], k))
}

impl<E: Element> InRing<'_, E> {
    pub fn run(&self, algorithm: Algorithm) -> Result<Outcome<E>, Error> {
        self.finish(algorithm, || self.results(algorithm))
    }

    /// Runs the first algorithm of the order that applies.
    pub fn run_best(&self, order: Order) -> Result<Outcome<E>, Error> {
        let (ring, one) = (self.algebra.ring, &Matrix::from_fn(1, |_, _| self.algebra.ring.one()));
        let has_products = ring.matrix_product(one, one).is_some();
        let order = order(self.job, self.a.n(), ring.describe(), has_products);
        let mut outcomes = order.into_iter().map(|algorithm| self.run(algorithm));
        let applied = outcomes.find(|outcome| !matches!(outcome, Err(Error::NotApplicable { .. })));
        applied.expect("the last works over every ring")
    }

    fn results(&self, algorithm: Algorithm) -> Result<Results<E>, Error> {
        let Self { ref algebra, job, a, .. } = *self;
        check(algorithm, job, a.n(), false)?;
        Ok(match algorithm {
            Algorithm::PreparataSarwate => {
                self.recurrence(self.baby_steps.unwrap_or(a.n().isqrt()))?
            }
            Algorithm::FaddeevLeverrier => self.recurrence(1)?,
            Algorithm::Berkowitz => {
                let share = if job.has_adjugate() { 0.5 } else { 1.0 };
                let c = algebra.stage(share, |algebra| berkowitz::charpoly(algebra, a))?;
                let adjugate = job.has_adjugate().then(|| {
                    algebra.stage(1.0, |algebra| cayley_hamilton::adjugate(algebra, a, &c))
                });
                Results { adjugate: adjugate.transpose()?, ..Results::charpoly(c) }
            }
            Algorithm::Cofactor => {
                let charpoly = job.has_charpoly().then(|| cofactor::charpoly(algebra, a));
                let adjugate =
                    job.has_adjugate().then(|| cofactor::adjugate(algebra, a)).transpose()?;
                let det = match (job, &adjugate) {
                    (Job::Det, _) => Some(cofactor::det(algebra, a)?),
                    (Job::Inverse, Some(adjugate)) => {
                        Some(algebra.dot(a.entries(), (0..a.n()).map(|j| &adjugate[(j, 0)])))
                    }
                    _ => None,
                };
                Results { charpoly: charpoly.transpose()?, det, adjugate }
            }
            Algorithm::Bareiss => {
                Results::eliminated(bareiss::solve(algebra, a, job.has_adjugate())?)
            }
            Algorithm::Lu => Results::eliminated(lu::solve(algebra, a, job.has_adjugate())?),
            Algorithm::Hessenberg => Results::charpoly(hessenberg::charpoly(algebra, a)?),
            Algorithm::Danilevsky => Results::charpoly(danilevsky::charpoly(algebra, a)?),
            _ => {
                let reason = format!(
                    "works only through the integers, not in the arithmetic of {}",
                    algebra.ring.name()
                );
                return Err(algorithm.not_applicable(&reason, Algorithm::Auto));
            }
        })
    }

    fn recurrence(&self, m: usize) -> Result<Results<E>, Error> {
        let (algebra, n) = (&self.algebra, self.a.n());
        check_divisions(algebra, n)?;
        let Solution { c, b } =
            preparata_sarwate(algebra, n, &algebra.powers(self.a, m.clamp(1, n))?)?;
        let adjugate = b.into_entries().into_iter().map(|x| algebra.signed(n + 1, x));
        Ok(Results {
            adjugate: Some(Matrix::from_vec(n, adjugate.collect())?),
            ..Results::charpoly(c)
        })
    }

    /// The outcome of the job, from an algorithm that needs at least one row.
    pub(super) fn finish(
        &self,
        algorithm: Algorithm,
        results: impl FnOnce() -> Result<Results<E>, Error>,
    ) -> Result<Outcome<E>, Error> {
        let (Algebra { ring, context }, job, n) = (&self.algebra, self.job, self.a.n());
        let Results { charpoly, det, adjugate } = match n {
            0 => Results { adjugate: Some(self.a.clone()), ..Results::charpoly(vec![ring.one()]) },
            _ => results().map_err(|error| explain(algorithm, error))?,
        };
        let from_charpoly = || Some(self.algebra.signed(n, charpoly.as_ref()?[0].clone()));
        let (isa, threads) = (context.kernels.name(), context.threads);
        Ok(Outcome {
            n,
            det: job.has_det().then(|| det.or_else(from_charpoly)).flatten(),
            charpoly: charpoly.filter(|_| job.has_charpoly()).map(Polynomial::new),
            adjugate: adjugate.filter(|_| job.has_adjugate()),
            stats: Stats { algorithm: algorithm.name(), isa, primes: 0, threads },
        })
    }
}
