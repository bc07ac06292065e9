//! Jobs over any ring: the fast ways for a ring that describes itself, else a classical algorithm.

use super::{Solver, ranking};
use crate::algorithms::run::{self, InRing};
use crate::algorithms::{Algebra, Element, balls};
use crate::ring::Ring;
use crate::ring::description::{Description, Neutral};
use crate::runtime::Context;
use crate::types::{
    Algorithm, All, AsMatrix, Error, Form, Job, Matrix, MatrixRef, Outcome, Polynomial,
};
use crate::{lift, verify};

/// A [`Solver`] for matrices over a ring, made by [`Solver::over`].
///
/// With [`Algorithm::Auto`] every job but the inverse succeeds over every ring, unless an entry
/// belongs to another one.
#[derive(Debug)]
pub struct Over<'a, R> {
    solver: &'a Solver,
    ring: &'a R,
}

impl<R> Clone for Over<'_, R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R> Copy for Over<'_, R> {}

impl Solver {
    /// The same jobs for matrices with entries in a ring.
    ///
    /// ```
    /// use leverrier::{Matrix, Rational, Solver, ring::Rationals};
    /// let hilbert = Matrix::from_fn(3, |i, j| Rational::ONE / Rational::from(i + j + 1));
    /// assert_eq!(Solver::new().over(&Rationals).det(&hilbert)?.to_string(), "1/2160");
    /// let p = Solver::new().over(&Rationals).charpoly(&hilbert)?;
    /// assert_eq!(p.to_string(), "x^3 - 23/15*x^2 + 127/720*x - 1/2160");
    /// # Ok::<(), leverrier::Error>(())
    /// ```
    pub fn over<'a, R: Ring>(&'a self, ring: &'a R) -> Over<'a, R> {
        Over { solver: self, ring }
    }
}

impl<R: Ring> Over<'_, R> {
    /// The characteristic polynomial det(xI - A).
    pub fn charpoly<'m>(
        &self,
        a: impl AsMatrix<'m, R::Element>,
    ) -> Result<Polynomial<R::Element>, Error>
    where
        R::Element: 'm,
    {
        Ok(self.solve(Job::Charpoly, a)?.charpoly.expect("the job has it"))
    }

    /// The determinant.
    pub fn det<'m>(&self, a: impl AsMatrix<'m, R::Element>) -> Result<R::Element, Error>
    where
        R::Element: 'm,
    {
        Ok(self.solve(Job::Det, a)?.det.expect("the job has it"))
    }

    /// The adjugate, at any rank.
    pub fn adjugate<'m>(
        &self,
        a: impl AsMatrix<'m, R::Element>,
    ) -> Result<Matrix<R::Element>, Error>
    where
        R::Element: 'm,
    {
        Ok(self.solve(Job::Adjugate, a)?.adjugate.expect("the job has it"))
    }

    /// The inverse, with entries in the ring.
    ///
    /// # Errors
    /// [`Error::Singular`] if the determinant is 0, and [`Error::NotDivisible`] if it is otherwise
    /// not known to be a unit.
    pub fn inverse<'m>(&self, a: impl AsMatrix<'m, R::Element>) -> Result<Matrix<R::Element>, Error>
    where
        R::Element: 'm,
    {
        let outcome = self.results(Job::Inverse, a.form())?;
        let scale = self.inverse_of_det(&outcome)?;
        Ok(outcome.adjugate.expect("the job has it").map(|x| self.ring.mul(x, &scale)))
    }

    /// The characteristic polynomial, the determinant and the adjugate.
    pub fn all<'m>(&self, a: impl AsMatrix<'m, R::Element>) -> Result<All<R::Element>, Error>
    where
        R::Element: 'm,
    {
        Ok(self.solve(Job::All, a)?.into_all())
    }

    /// A job chosen at run time, with a record of how it ran.
    pub fn solve<'m>(
        &self,
        job: Job,
        a: impl AsMatrix<'m, R::Element>,
    ) -> Result<Outcome<R::Element>, Error>
    where
        R::Element: 'm,
    {
        let outcome = self.results(job, a.form())?;
        if job == Job::Inverse {
            self.inverse_of_det(&outcome)?;
        }
        Ok(outcome)
    }

    fn results(&self, job: Job, a: Form<R::Element>) -> Result<Outcome<R::Element>, Error> {
        match a {
            Form::Dense(a) => self.solver.solve_over(self.ring, job, a),
            Form::Sparse(a) => self.solver.solve_sparse_over(self.ring, job, a),
        }
    }

    fn inverse_of_det(&self, outcome: &Outcome<R::Element>) -> Result<R::Element, Error> {
        let det = outcome.det.as_ref().expect("the job has it");
        self.ring.inverse(det).ok_or_else(|| {
            let fault = match self.ring.describe() {
                _ if self.ring.is_zero(det) => return Error::Singular,
                Some(Description::Balls { .. }) => "may be 0".into(),
                _ => format!("has no inverse in {}", self.ring.name()),
            };
            Error::NotDivisible(format!("the matrix cannot be inverted: its determinant {fault}"))
        })
    }
}

/// About the number of machine words in an element.
fn weight(x: &Neutral) -> usize {
    match x {
        Neutral::Number(x) => 1 + (x.numerator().bits() + x.denominator().bits()) / 64,
        Neutral::Terms(terms) => terms.iter().map(|(k, c)| k + weight(c)).sum(),
        Neutral::Ball(_) => 8,
    }
}

impl Solver {
    pub(super) fn solve_over<E: Element>(
        &self,
        ring: &dyn Ring<Element = E>,
        job: Job,
        a: MatrixRef<E>,
    ) -> Result<Outcome<E>, Error> {
        let _mode = leverrier_kernels::DefaultMode::enter();
        let in_callers_mode = crate::ring::InCallersMode::new(ring);
        let ring = in_callers_mode.as_ref().map_or(ring, |ring| ring);
        let (n, algorithm, mut description) = (a.n(), self.algorithm, ring.describe());
        let balls = matches!(description, Some(Description::Balls { .. }));
        if n > 0 {
            run::check(algorithm, job, n, balls)?;
        }
        if let (Some(Description::Balls { digits, .. }), Job::Inverse) = (&mut description, job) {
            // The quotient has the errors of both.
            *digits += 2;
        }
        let neutral = description.as_ref().map(|_| export(ring, a)).transpose()?;
        let size = neutral.as_ref().map_or(n * n, |a| a.entries().iter().map(weight).sum());
        let solve = |context: Context| {
            let (input, results) =
                lift::memory::needs::<E>(job, n, description.as_ref().zip(neutral.as_ref()));
            context.control.admit(input + results)?;
            let control = context.control.holding(input);
            let context = context.with(&control);
            let algebra = Algebra { ring, context };
            if algorithm.is_recurrence() {
                run::check_divisions(&algebra, n)
                    .map_err(|error| run::explain(algorithm, error))?;
            }
            if let (Some(description), Some(a)) = (&description, &neutral)
                && let Some(outcome) = self.solve_described(context, description, job, a)?
            {
                return Ok(outcome.map(|x| ring.import(x)));
            }
            let in_ring = InRing { algebra, baby_steps: self.baby_steps, job, a: &a.map(E::clone) };
            match algorithm {
                Algorithm::Auto => in_ring.run_best(ranking::in_ring),
                _ => in_ring.run(algorithm),
            }
        };
        self.enter(n.saturating_mul(size) > 4000, |context| match self.verify {
            true => verify::over_ring(context, (ring, ranking::in_ring), job, a, solve),
            false => solve(context),
        })
    }

    /// `None` leaves the job to the ring's own arithmetic.
    fn solve_described(
        &self,
        context: Context,
        ring: &Description,
        job: Job,
        a: &Matrix<Neutral>,
    ) -> Result<Option<Outcome<Neutral>>, Error> {
        let always_direct =
            matches!(self.algorithm, Algorithm::Householder | Algorithm::PreconditionedLu);
        if !(self.direct || always_direct || a.n() == 0)
            && let Some(outcome) = lift::solve(context, ring, self.options(), job, a)?
        {
            return Ok(Some(outcome));
        }
        let Description::Balls { digits, .. } = *ring else { return Ok(None) };
        let algorithm = match self.algorithm {
            Algorithm::Auto => ranking::on_balls(job, a.n()),
            forced => forced,
        };
        balls::solve(context, (algorithm, self.baby_steps), digits, job, a).map(Some)
    }
}

fn export<E: Element>(
    ring: &dyn Ring<Element = E>,
    a: MatrixRef<E>,
) -> Result<Matrix<Neutral>, Error> {
    let mut entries = Vec::with_capacity(a.n() * a.n());
    for (k, x) in a.iter().enumerate() {
        entries.push(ring.export(x).ok_or_else(|| {
            let (i, j) = (k / a.n() + 1, k % a.n() + 1);
            Error::Shape(format!("the entry ({i}, {j}) does not belong to {}", ring.name()))
        })?);
    }
    Matrix::from_vec(a.n(), entries)
}
