//! A job over the integers, from the choice of an engine to the results.

use super::engines::{Found, Task};
use super::{Solver, memory, select};
use crate::multimodular::Input;
use crate::multimodular::bound::Bounds;
use crate::types::{Context, Error, Integer, Job, Matrix, Outcome, Polynomial, Stats};

impl Solver {
    pub(crate) fn solve_input(&self, job: Job, a: &Input) -> Result<Outcome, Error> {
        let bounds = Bounds::new(a);
        let large = select::is_large(a.n, bounds.of_job(job));
        self.enter(large, |context| {
            self.verified(context, job, a, |context| self.solve_within(context, job, a, bounds))
        })
    }

    /// The job in a context that is already entered.
    pub(crate) fn solve_within(
        &self,
        context: Context,
        job: Job,
        a: &Input,
        bounds: Bounds,
    ) -> Result<Outcome, Error> {
        // The caller has the matrix too, and a verification has two images of it.
        let images = if self.verify { 16 * a.n * a.n } else { 0 };
        let control = context.control.holding(2.0 * memory::input_bytes(a) + images as f64);
        let (algorithm, context) = (self.algorithm, context.with(&control));
        let found = match a.n {
            0 => Found { values: vec![Integer::ONE; job.values(0)], algorithm, primes: 0 },
            _ => Task { solver: self, context, a, bounds }.fitted(algorithm, job)?,
        };
        outcome(context, job, a.n, found)
    }
}

/// The results of a job from its values.
pub(super) fn outcome(
    context: Context,
    job: Job,
    n: usize,
    found: Found,
) -> Result<Outcome, Error> {
    let Found { mut values, algorithm, primes } = found;
    let algorithm = algorithm.name();
    let mut adjugate = None;
    if job.has_adjugate() {
        let leading = values.drain(..job.values(n) - n * n).collect();
        adjugate = Some(Matrix::from_vec(n, std::mem::replace(&mut values, leading))?);
    }
    let (charpoly, det) = if job.has_charpoly() {
        values.push(Integer::ONE);
        let det = || if n.is_multiple_of(2) { values[0].clone() } else { -&values[0] };
        let det = job.has_det().then(det);
        (Some(Polynomial::new(values)), det)
    } else {
        (None, values.pop())
    };
    if job == Job::Inverse && det == Some(Integer::ZERO) {
        return Err(Error::Singular);
    }
    let stats = Stats { algorithm, isa: context.kernels.name(), primes, threads: context.threads };
    Ok(Outcome { n, charpoly, det, adjugate, stats })
}
