//! Jobs over any ring: the fast ways for a ring that describes itself, else a classical algorithm.

use super::{Solver, ranking};
use crate::algorithms::run::{self, InRing};
use crate::algorithms::{Algebra, Element, balls};
use crate::lift::finite::{Finite, Operand, foreign_entry};
use crate::ring::Ring;
use crate::ring::description::{Description, Neutral};
use crate::runtime::Context;
use crate::types::{
    Algorithm, All, AsMatrix, Error, Form, Job, Matrix, MatrixRef, Outcome, Polynomial, Stats,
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
        Ok(self.inverse_with_stats(a)?.0)
    }

    /// For the command; no part of the stable interface.
    #[doc(hidden)]
    pub fn inverse_with_stats<'m>(
        &self,
        a: impl AsMatrix<'m, R::Element>,
    ) -> Result<(Matrix<R::Element>, Stats), Error>
    where
        R::Element: 'm,
    {
        self.inverse_of(match a.form() {
            Form::Dense(a) => self.solver.invert_over(self.ring, Operand::Shared(a))?,
            sparse => (self.results(Job::Inverse, sparse)?, false),
        })
    }

    /// [`Self::inverse_with_stats`], which may leave `a` empty and reuse its storage.
    #[doc(hidden)]
    pub fn inverse_reusing(
        &self,
        a: &mut Matrix<R::Element>,
    ) -> Result<(Matrix<R::Element>, Stats), Error> {
        self.inverse_of(self.solver.invert_over(self.ring, Operand::Spare(a))?)
    }

    fn inverse_of(
        &self,
        (outcome, is_inverse): (Outcome<R::Element>, bool),
    ) -> Result<(Matrix<R::Element>, Stats), Error> {
        let scale = (!is_inverse).then(|| self.inverse_of_det(&outcome)).transpose()?;
        let mut entries = outcome.adjugate.expect("the job has it").into_entries();
        if let Some(scale) = scale {
            entries.iter_mut().for_each(|x| *x = self.ring.mul(x, &scale));
        }
        Ok((Matrix::from_vec(outcome.n, entries)?, outcome.stats))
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
        let listed = match a {
            Form::Dense(a) => self.solver.mostly_zeros(self.ring, job, a),
            Form::Sparse(_) => None,
        };
        match listed.as_ref().map_or(a, Form::Sparse) {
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
        if let Some(finite) = self.by_blocks(ring, &description, a) {
            let solve = |context: Context| finite.solve(context, ring, job, a);
            let verified = |context: Context| self.verified_over(context, ring, job, a, solve);
            return self.enter(finite.is_large(n), verified);
        }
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
        self.enter(n.saturating_mul(size) > 4000, |context| {
            self.verified_over(context, ring, job, a, solve)
        })
    }

    /// [`Job::Inverse`], and whether the inverse itself stands in the place of the adjugate.
    fn invert_over<E: Element>(
        &self,
        ring: &dyn Ring<Element = E>,
        a: Operand<E>,
    ) -> Result<(Outcome<E>, bool), Error> {
        let _mode = leverrier_kernels::DefaultMode::enter();
        // The test is of an adjugate.
        let description = ring.describe().filter(|_| !self.verify);
        match self.by_blocks(ring, &description, a.view()) {
            Some(finite) => {
                self.enter(finite.is_large(a.view().n()), |context| finite.invert(context, ring, a))
            }
            None => Ok((self.solve_over(ring, Job::Inverse, a.view())?, false)),
        }
    }

    /// The ring, if the job goes to [`Algorithm::Blocks`].
    fn by_blocks<'d, E: Element>(
        &self,
        ring: &dyn Ring<Element = E>,
        description: &'d Option<Description>,
        a: MatrixRef<E>,
    ) -> Option<Finite<'d>> {
        Finite::of(description.as_ref()?).filter(|finite| match self.algorithm {
            _ if self.direct || a.n() == 0 => false,
            Algorithm::Auto => ranking::blocks_pay(finite, a.n(), a.iter().map(|x| ring.export(x))),
            forced => forced == Algorithm::Blocks,
        })
    }

    /// Runs `solve`, and tests its results if the caller asked for that.
    fn verified_over<E: Element>(
        &self,
        context: Context,
        ring: &dyn Ring<Element = E>,
        job: Job,
        a: MatrixRef<E>,
        solve: impl FnOnce(Context) -> Result<Outcome<E>, Error>,
    ) -> Result<Outcome<E>, Error> {
        match self.verify {
            true => verify::over_ring(context, (ring, ranking::in_ring), job, a, solve),
            false => solve(context),
        }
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
        let foreign = || foreign_entry(ring.name(), k / a.n(), k % a.n());
        entries.push(ring.export(x).ok_or_else(foreign)?);
    }
    Matrix::from_vec(a.n(), entries)
}
