//! The determinant and the adjugate of any matrix, by elimination in lanes.

use leverrier_kernels::lanes::{LANES, Lanes};

use super::size::{STORED, VECTOR};
use super::{Method, Problem, Size, Work};
use crate::modular::lu::{Lu, SMALL, small_det};
use crate::multimodular::pool::Pool;
use crate::multimodular::reduce::Source;
use crate::multimodular::{Input, PerPrime, Prepared, Residues, group};
use crate::runtime::Context;
use crate::types::{Error, Job};

pub(crate) struct Elimination;

impl Method for Elimination {
    fn cycles(&self, problem: &Problem) -> f64 {
        group::groups(problem.bound()) * group_cycles(problem)
    }

    fn peak_bytes(&self, problem: &Problem) -> f64 {
        peak_bytes(problem.size())
    }

    fn is_fallback(&self) -> bool {
        true
    }

    fn prepare<'a>(&self, problem: &Problem<'a>) -> Result<Work<'a>, Error> {
        Ok(Work::Primes(prepare(problem.a, problem.job, problem.bound())))
    }
}

/// About the time for one group of primes.
pub(super) fn group_cycles(problem: &Problem) -> f64 {
    let (n, passes) = (problem.a.n as f64, if problem.job.has_adjugate() { 2.5 } else { 1.0 });
    n * (n * (passes * (n / 2.5 + 15.0) + problem.reduction_cycles()) + 400.0)
}

pub(crate) fn peak_bytes(size: Size) -> f64 {
    let triangles = if size.job.has_adjugate() { 1.0 } else { 0.5 };
    let factors = size.groups() * (triangles * STORED * size.square() + 16.0 * VECTOR * size.n);
    factors + size.reduction(1.0) + size.results(23.9)
}

struct InLanes {
    n: usize,
    job: Job,
    spaces: Pool<Lu>,
}

/// Prepares a job without the polynomial, whose results are within 2^`bound`.
pub(crate) fn prepare(a: &Input, job: Job, bound: f64) -> Prepared<'_> {
    debug_assert!(!job.has_charpoly());
    let engine = InLanes { n: a.n, job, spaces: Pool::default() };
    Prepared::new(a, job, Box::new(engine), group::primes(a.n, bound), bound)
}

impl PerPrime for InLanes {
    fn solve(
        &self,
        context: Context,
        source: &Source,
        primes: &[u64],
    ) -> Result<Vec<Residues>, Error> {
        let Self { n, job, .. } = *self;
        let moduli = group::moduli(context, primes);
        if job == Job::Det
            && n <= SMALL
            && let Some(det) = small_det(&moduli, &mut source.lanes(&moduli)[..n * n], n)
        {
            return Ok(group::separate(primes, u8::MAX, &[det]));
        }
        let entries = source.for_elimination(&moduli);
        // Elimination goes by columns. On the transpose it reads and writes rows.
        let transposed = |i: usize, j: usize| entries.get(j * n + i);
        let det = |lu: &mut Lu| {
            let det = lu.factor(&moduli, context.control, transposed)?;
            Ok(group::separate(primes, lu.alive, &[det]))
        };
        let adjugate = |lu: &mut Lu| {
            let mut values: [Vec<i32>; LANES] = std::array::from_fn(|_| vec![0; job.values(n)]);
            let mut put = |at: usize, x: &Lanes| {
                values.iter_mut().zip(x.0.map(group::word)).for_each(|(to, x)| to[at] = x);
            };
            let first = usize::from(job.has_det());
            let entry = |i: usize, j: usize, x: &Lanes| put(first + i * n + j, x);
            let det = lu.adjugate(&moduli, context.control, transposed, entry)?;
            if job.has_det() {
                put(0, &det);
            }
            Ok(group::keep(primes, lu.alive, |lane| std::mem::take(&mut values[lane])))
        };
        if job.has_adjugate() {
            return self.spaces.with(|| Lu::new(n), adjugate);
        }
        self.spaces.with(|| Lu::for_det(n), det)
    }
}
