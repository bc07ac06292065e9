//! The characteristic polynomial in a time that follows its own length, not Hadamard's bound.
//!
//! The Hessenberg process modulo a few primes gives a guess f at the minimal polynomial, and
//! vectors that generate the whole space. Horner's rule on those proves f(A) = 0, and the same
//! primes then settle the multiplicities. `docs/short-answers.md` has the proof.

mod costs;
mod guess;
mod horner;
mod in_limbs;
mod multiplicities;
mod probe;
mod reduction;
mod shortness;
mod subject;
#[cfg(test)]
mod tests;
mod traces;

use leverrier_kernels::lanes::LANES;

use costs::Costs;
pub(crate) use multiplicities::{Monic, newton};
pub(crate) use subject::{Attempt, Prospect, Subject};
pub(crate) use traces::is_short;

use super::hessenberg::{self, Hessenberg};
use super::{Found, Method, Problem, Work};
use crate::types::{Algorithm, Error, Integer, Job};

/// The engine that declines unless the traces are short, or the minimal polynomial has a low degree.
pub(crate) struct ShortAnswer;

/// [`Hessenberg`], with a guess from its first primes. Where that does not pay, it keeps them.
pub(crate) struct HessenbergOrShort;

impl Monic {
    /// The numerators of a job's values.
    pub fn values(mut self, job: Job) -> Vec<Integer> {
        if job == Job::Det {
            let sign = if self.numerators.len() % 2 == 1 { -1 } else { 1 };
            self.numerators.truncate(1);
            self.numerators[0].0 *= sign;
        }
        self.numerators
    }
}

/// Whether [`ShortAnswer`] has any sign to look for.
pub(crate) fn is_worth_a_look(&problem: &Problem) -> bool {
    let subject = Subject { problem, denominators: &[] };
    subject.may_have_short_traces() || subject.may_have_low_degree()
}

fn done(job: Job, charpoly: Monic, primes: usize) -> Work<'static> {
    Work::Done(Found { values: charpoly.values(job), algorithm: Algorithm::ShortAnswer, primes })
}

impl Method for ShortAnswer {
    /// That of the guess. The proof keeps to the limit by itself.
    fn peak_bytes(&self, &problem: &Problem) -> f64 {
        Subject { problem, denominators: &[] }.peak_bytes()
    }

    fn prepare<'a>(&self, &problem: &Problem<'a>) -> Result<Work<'a>, Error> {
        let subject = Subject { problem, denominators: &[] };
        let mut prospect = match problem.is_forced() {
            true => Some(Prospect { rival: f64::INFINITY, eigenvalue_bits: None }),
            false => subject.by_traces(|| subject.rival())?,
        };
        if prospect.is_none() {
            prospect = subject.by_degree()?;
        }
        if prospect.is_some() && subject.has_zero_det()? {
            let values = vec![Integer::ZERO];
            return Ok(Work::Done(Found { values, algorithm: Algorithm::Dixon, primes: LANES }));
        }
        Ok(match prospect.map(|prospect| subject.attempt(prospect)).transpose()? {
            Some(Attempt { charpoly: Some(found), residues }) => {
                done(problem.job, found, residues.len())
            }
            _ => Work::Declined("finds the minimal polynomial too long for its primes"),
        })
    }
}

impl Method for HessenbergOrShort {
    fn cycles(&self, problem: &Problem) -> f64 {
        Hessenberg.cycles(problem)
    }

    fn peak_bytes(&self, problem: &Problem) -> f64 {
        ShortAnswer.peak_bytes(problem)
    }

    fn prepare<'a>(&self, &problem: &Problem<'a>) -> Result<Work<'a>, Error> {
        let subject = Subject { problem, denominators: &[] };
        let rival = subject.allowance(Hessenberg.cycles(&problem));
        let attempt = subject.attempt(Prospect { rival, eigenvalue_bits: None })?;
        if let Some(found) = attempt.charpoly {
            return Ok(done(problem.job, found, attempt.residues.len()));
        }
        let mut prepared = hessenberg::prepare(problem.a, problem.bound());
        prepared.solved = attempt.residues;
        Ok(Work::Primes(prepared))
    }
}
