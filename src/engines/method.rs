//! What an engine says of itself, and what it returns.

use super::Problem;
use crate::multimodular::Prepared;
use crate::runtime::Context;
use crate::types::{Algorithm, Error, Integer};

/// An engine for integer matrices with at least one row.
pub(crate) trait Method: Sync {
    /// Why it cannot do this problem, as far as that shows at a glance.
    fn refusal(&self, _: &Problem) -> Option<&'static str> {
        None
    }

    /// About its time on one core, for the ranking and for progress; infinite if that depends on
    /// what it finds.
    fn cycles(&self, _: &Problem) -> f64 {
        f64::INFINITY
    }

    /// An upper estimate of its memory beyond the matrix, after all that it can give up but
    /// threads; 0 if it keeps to the limit by itself.
    fn peak_bytes(&self, problem: &Problem) -> f64;

    /// Whether it works without all n² entries. If not, a sparse matrix is made dense for it, which
    /// counts against the memory limit too.
    fn takes_sparse(&self) -> bool {
        false
    }

    /// The best number of threads within the memory limit; `None` if not even one fits.
    fn threads(&self, problem: &Problem) -> Option<usize> {
        problem.fitting_threads(self).next()
    }

    /// Whether it takes every matrix that it does not refuse, in a tolerable time. A refusal for
    /// lack of memory asks for what such an engine needs.
    fn is_fallback(&self) -> bool {
        false
    }

    /// Does the work that all primes share, or all of it.
    fn prepare<'a>(&self, problem: &Problem<'a>) -> Result<Work<'a>, Error>;
}

/// What is left of a job after [`Method::prepare`].
#[expect(clippy::large_enum_variant, reason = "a job has one, and small jobs would feel a box")]
pub(crate) enum Work<'a> {
    /// The matrix has turned out not to suit the engine, for this reason.
    Declined(&'static str),
    Done(Found),
    Primes(Prepared<'a>),
    /// In shards only: the polynomial of one block, times that of the others without its leading 1.
    Product(Box<Work<'static>>, Vec<Integer>),
    /// In shards only: the values of one job, and then those of another.
    Both(Box<[Work<'static>; 2]>),
}

/// The [values](crate::Job::values) of a job, and how they were found.
pub(crate) struct Found {
    pub values: Vec<Integer>,
    pub algorithm: Algorithm,
    pub primes: usize,
}

impl Work<'_> {
    /// Does the rest here.
    pub fn finish(self, context: Context) -> Result<Found, Error> {
        match self {
            Self::Done(found) => Ok(found),
            Self::Primes(prepared) => {
                let algorithm = prepared.algorithm;
                prepared.run(context).map(|(values, primes)| Found { values, algorithm, primes })
            }
            _ => unreachable!("the ranking passes on no refusal, and the job is not in shards"),
        }
    }

    /// The same work with its own copy of the matrix.
    pub fn into_owned(self) -> Work<'static> {
        match self {
            Self::Declined(reason) => Work::Declined(reason),
            Self::Done(found) => Work::Done(found),
            Self::Primes(prepared) => Work::Primes(prepared.into_owned()),
            Self::Product(main, others) => Work::Product(main, others),
            Self::Both(both) => Work::Both(both),
        }
    }
}
