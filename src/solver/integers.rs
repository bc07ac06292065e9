//! A job over the integers, from the choice of an engine to the results.

use super::Solver;
use crate::multimodular::Input;
use crate::multimodular::bound::Bounds;
use crate::multimodular::engines::preparata_sarwate;
use crate::types::{Context, Error, Integer, Job, Matrix, Outcome, Polynomial, Stats};

impl Solver {
    pub(crate) fn solve_input(&self, job: Job, a: &Input) -> Result<Outcome, Error> {
        let bound = Bounds::new(a).of_job(job);
        self.enter(a.n as f64 * bound > 4e3, |context| {
            let (values, primes) = match a.n {
                0 => (vec![Integer::ONE; job.values(0)], 0),
                _ => preparata_sarwate::prepare(context, a, job, bound, self.baby_steps)?
                    .run(context)?,
            };
            outcome(context, job, a.n, values, "preparata-sarwate", primes)
        })
    }
}

/// The results of a job from its values, which are in the order of `Residues`.
fn outcome(
    context: Context,
    job: Job,
    n: usize,
    mut values: Vec<Integer>,
    algorithm: &'static str,
    primes: usize,
) -> Result<Outcome, Error> {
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
