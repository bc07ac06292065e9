//! Runs a classical algorithm in a ring's own arithmetic, or the first of several that applies.

use super::Algorithm;
use crate::algorithms::preparata_sarwate::{Solution, preparata_sarwate};
use crate::algorithms::{Algebra, Element, bareiss, berkowitz, cayley_hamilton, cofactor};
use crate::algorithms::{danilevsky, hessenberg, lu};
use crate::ring::description::{Base, Description, Variable};
use crate::types::{Error, Job, Matrix, Outcome, Polynomial, Stats};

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
pub(super) struct Classical<'a, E> {
    pub algebra: Algebra<'a, E>,
    pub baby_steps: Option<usize>,
    pub job: Job,
    pub a: &'a Matrix<E>,
}

fn refusal(algorithm: Algorithm, reason: &str, instead: &str) -> Error {
    Error::NotApplicable { algorithm: algorithm.name(), reason: format!("{reason}; try {instead}") }
}

/// Refuses an algorithm that cannot do the job, whatever the entries.
pub(super) fn check(algorithm: Algorithm, job: Job, n: usize, balls: bool) -> Result<(), Error> {
    use Algorithm::*;
    let reason = match algorithm {
        Householder | PreconditionedLu if !balls => "needs a ring of real or complex balls".into(),
        PreconditionedLu if job != Job::Det => "gives only the determinant".into(),
        Lu | Bareiss if job.has_charpoly() => "gives no characteristic polynomial".into(),
        Hessenberg | Householder | Danilevsky if job.has_adjugate() => "gives no adjugate".into(),
        Cofactor if n > cofactor::LARGEST => {
            format!("keeps 2^n minors, and has a limit of {} rows", cofactor::LARGEST)
        }
        _ => return Ok(()),
    };
    Err(refusal(algorithm, &reason, "--algorithm auto"))
}

/// Names the algorithm that could not divide.
pub(super) fn explain(algorithm: Algorithm, error: Error) -> Error {
    match error {
        Error::NotDivisible(reason) => refusal(algorithm, &reason, "--algorithm berkowitz"),
        other => other,
    }
}

/// Refuses at once a ring in which the recurrences would fail to divide by one of 1..=n.
pub(super) fn check_divisions<E: Element>(algebra: &Algebra<E>, n: usize) -> Result<(), Error> {
    (2..=n).try_for_each(|k| algebra.divide_by_count(&mut [], k))
}

impl<E: Element> Classical<'_, E> {
    pub fn run(&self, algorithm: Algorithm) -> Result<Outcome<E>, Error> {
        if algorithm != Algorithm::Auto {
            return self.finish(algorithm, || self.results(algorithm));
        }
        for algorithm in self.candidates() {
            match self.run(algorithm) {
                Err(Error::NotApplicable { .. }) => {}
                outcome => return outcome,
            }
        }
        self.run(Algorithm::Berkowitz)
    }

    /// The algorithms that beat Berkowitz's here if they apply, the fastest first.
    fn candidates(&self) -> Vec<Algorithm> {
        let (n, ring, job) = (self.a.n(), self.algebra.ring, self.job);
        let one = Matrix::from_fn(1, |_, _| ring.one());
        let is_root = |variable: &Variable| *variable != Variable::Free;
        // Elimination wins where elements cannot grow, and loses where an inverse is far longer.
        let (finite, algebraic) = match ring.describe() {
            Some(Description::Exact { base, variables }) => (
                matches!(base, Base::Modulo(_)) && variables.iter().all(is_root),
                variables.iter().any(is_root),
            ),
            _ => (false, false),
        };
        let products_pay =
            job.has_adjugate() || n >= 50 || ring.matrix_product(&one, &one).is_some();
        let ranked = [
            (Algorithm::Cofactor, n <= if job == Job::Det { 6 } else { 4 }),
            (Algorithm::Lu, finite),
            (Algorithm::Hessenberg, finite),
            (Algorithm::Bareiss, !finite && !algebraic),
            (Algorithm::PreparataSarwate, products_pay),
        ];
        ranked.into_iter().filter(|(_, suits)| *suits).map(|(algorithm, _)| algorithm).collect()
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
                return Err(refusal(algorithm, &reason, "--algorithm auto"));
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
    pub fn finish(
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
