//! Runs the engine that is forced, or those that `select` prefers, on an integer matrix.

use super::{Algorithm, Solver, select};
use crate::multimodular::bound::Bounds;
use crate::multimodular::engines::{
    berkowitz, block_moments, components, dixon, hessenberg, lu, minimal_polynomial, wiedemann,
};
use crate::multimodular::{Input, Prepared, shares};
use crate::types::{Context, Error, Integer, Job};

/// The values of a job, in the order of `Residues`, and how they were found.
pub(super) struct Found {
    pub values: Vec<Integer>,
    pub algorithm: Algorithm,
    pub primes: usize,
}

/// A job on a matrix with at least one row.
#[derive(Clone, Copy)]
pub(super) struct Task<'a> {
    pub solver: &'a Solver,
    pub context: Context<'a>,
    pub a: &'a Input,
    pub bounds: Bounds,
}

pub(super) fn not_applicable(algorithm: Algorithm, reason: &str) -> Error {
    Error::NotApplicable {
        algorithm: algorithm.name(),
        reason: format!("{reason}; try --algorithm auto"),
    }
}

impl<'a> Task<'a> {
    pub fn run(self, algorithm: Algorithm, job: Job) -> Result<Found, Error> {
        let refuse = |reason| Err(not_applicable(algorithm, reason));
        let Self { context, a, bounds, .. } = self;
        match (algorithm, job) {
            _ if self.solver.direct => self.direct(algorithm, job),
            (Algorithm::Auto, _) => self.auto(job),
            (Algorithm::Berkowitz, _) if berkowitz::applies(job, a.n) => {
                self.finish((algorithm, berkowitz::prepare(a, bounds.charpoly)))
            }
            (
                Algorithm::FaddeevLeverrier
                | Algorithm::Berkowitz
                | Algorithm::Cofactor
                | Algorithm::Bareiss
                | Algorithm::Danilevsky
                | Algorithm::Householder
                | Algorithm::PreconditionedLu,
                _,
            ) => self.per_prime(algorithm, job),
            (Algorithm::PreparataSarwate, _) => {
                self.finish((algorithm, self.recurrence(algorithm, job)?))
            }
            (Algorithm::Wrapping, _) => refuse(super::tiny::LIMITS),
            (Algorithm::Segments, _) => {
                let count = select::segments(a, job).0;
                let found = if a.bits > 256 { self.by_segments(job, count)? } else { None };
                found.map_or_else(|| refuse("needs several rows of entries past 256 bits"), Ok)
            }
            (Algorithm::Lu, Job::Charpoly | Job::All) => {
                refuse("gives no characteristic polynomial")
            }
            (Algorithm::Lu, _) => self.finish((algorithm, lu::prepare(a, job, bounds.of_job(job)))),
            (Algorithm::Dixon, Job::Det) => self.finish(self.dixon()?),
            (Algorithm::Dixon, _) => refuse("gives only the determinant"),
            (_, Job::Adjugate | Job::Inverse | Job::All) => refuse("gives no adjugate"),
            (Algorithm::Components, _) => match components::blocks(a) {
                Some(blocks) => self.by_blocks(job, &blocks),
                None => refuse("needs a matrix that permutes to block triangular form"),
            },
            (_, Job::Det) => {
                let mut found = self.run(algorithm, Job::Charpoly)?;
                found.values.truncate(1);
                if a.n % 2 == 1 {
                    found.values[0] = -&found.values[0];
                }
                Ok(found)
            }
            (Algorithm::Hessenberg, _) => {
                self.finish((algorithm, hessenberg::prepare(a, bounds.charpoly)))
            }
            (Algorithm::Wiedemann, _) => {
                for attempt in 1..=3 {
                    if let Some(prepared) =
                        wiedemann::prepare(context, a, bounds.charpoly, attempt)?
                    {
                        return self.finish((algorithm, prepared));
                    }
                }
                refuse("needs entries below 2^26, and one eigenvector for each eigenvalue")
            }
            (Algorithm::BlockMoments, _) => {
                let s = select::block_size(a, bounds.charpoly);
                for (s, seed) in [(s, 1), (s.max(16), 2)] {
                    if let Some(prepared) =
                        block_moments::prepare(context, a, bounds.charpoly, s, seed)?
                    {
                        return self.finish((algorithm, prepared));
                    }
                }
                refuse(
                    "finds no regular block Krylov matrix: an eigenvalue has too many eigenvectors",
                )
            }
            (Algorithm::MinimalPolynomial, _) => {
                match self.minimal_polynomial(self.fitting_degree(a.n.min(64))?)? {
                    Some(found) => Ok(found),
                    None => self
                        .admit_degree(a.n.min(64))
                        .and_then(|()| refuse("finds no minimal polynomial of degree up to 64")),
                }
            }
        }
    }

    fn auto(self, job: Job) -> Result<Found, Error> {
        let a = self.a;
        if let Some(algorithm) = select::direct(a, job) {
            match self.fitted_direct(algorithm, job) {
                Err(Error::Memory { .. }) => {}
                found => return found,
            }
        }
        if job == Job::All {
            self.admit(Job::Adjugate)?;
            let charpoly = |context: Context| Task { context, ..self }.auto(Job::Charpoly);
            let mut found = self.context.stage(shares::charpoly_of_all(a), charpoly)?;
            let adjugate = self.auto(Job::Adjugate)?;
            found.values.extend(adjugate.values);
            return Ok(Found { primes: found.primes.max(adjugate.primes), ..found });
        }
        if !job.has_adjugate()
            && let Some(blocks) = components::blocks(a)
        {
            return self.by_blocks(job, &blocks);
        }
        if job == Job::Charpoly
            && let Some(limit) = select::low_degree(a, self.bounds.charpoly)
            && let Ok(limit) = self.fitting_degree(limit)
            && let Some(found) = self.minimal_polynomial(limit)?
        {
            return Ok(found);
        }
        if let (count, true) = select::segments(a, job)
            && self.admit_segments(job).is_ok()
            && let Some(found) = self.by_segments(job, count)?
        {
            return Ok(found);
        }
        self.lean(job)?.map_or_else(|| self.finish(self.prepare(job)?), Ok)
    }

    /// The fastest single multimodular job, for any job but [`Job::All`].
    pub fn prepare(self, job: Job) -> Result<(Algorithm, Prepared<'a>), Error> {
        let (a, bound) = (self.a, self.bounds.of_job(job));
        if job == Job::Det && select::prefers_dixon(a, bound) {
            return self.dixon();
        }
        if job != Job::Charpoly {
            return Ok((Algorithm::Lu, lu::prepare(a, job, bound)));
        }
        if select::prefers_wiedemann(a, bound)
            && let Some(prepared) = wiedemann::prepare(self.context, a, bound, 1)?
        {
            return Ok((Algorithm::Wiedemann, prepared));
        }
        if select::prefers_berkowitz(a) {
            return Ok((Algorithm::Berkowitz, berkowitz::prepare(a, bound)));
        }
        if let Some(s) = select::prefers_block_moments(a, bound)
            && let Some(prepared) = block_moments::prepare(self.context, a, bound, s, 1)?
        {
            return Ok((Algorithm::BlockMoments, prepared));
        }
        Ok((Algorithm::Hessenberg, hessenberg::prepare(a, bound)))
    }

    fn finish(self, (algorithm, prepared): (Algorithm, Prepared)) -> Result<Found, Error> {
        let (values, primes) = prepared.run(self.context)?;
        Ok(Found { values, algorithm, primes })
    }

    fn dixon(self) -> Result<(Algorithm, Prepared<'a>), Error> {
        let groups = select::lifting_groups(self.context.threads, self.bounds.det);
        Ok((Algorithm::Dixon, dixon::prepare(self.context, self.a, &self.bounds, groups, 1)?))
    }

    pub fn minimal_polynomial(self, limit: usize) -> Result<Option<Found>, Error> {
        let found = minimal_polynomial::solve(self.context, self.a, limit, 1)?;
        Ok(found.map(|(values, primes)| Found {
            values,
            algorithm: Algorithm::MinimalPolynomial,
            primes,
        }))
    }

    pub fn by_blocks(self, job: Job, blocks: &[Input]) -> Result<Found, Error> {
        let block = |context: Context, a: &Input| {
            if a.n == 1 {
                let entry = Integer(a.entries.get(0).into_owned());
                return Ok((vec![if job == Job::Det { entry } else { -entry }], 0));
            }
            let bounds = Bounds::new(a);
            let large = select::is_large(a.n, bounds.of_job(job));
            let context = if large { context } else { context.serial() };
            Task { context, a, bounds, ..self }.auto(job).map(|found| (found.values, found.primes))
        };
        let (factors, primes): (Vec<_>, Vec<_>) =
            self.each_block(job, blocks, block)?.into_iter().unzip();
        let values = match job {
            Job::Det => vec![factors.iter().fold(Integer::ONE, |product, det| product * &det[0])],
            _ => components::polynomial_product(self.context.control, factors)?,
        };
        Ok(Found {
            values,
            algorithm: Algorithm::Components,
            primes: primes.into_iter().fold(0, usize::max),
        })
    }
}
