//! All three results as two jobs: the polynomial, and then the adjugate.

use super::{Method, Problem, Work};
use crate::multimodular::shares;
use crate::types::{Error, Job};

pub(crate) struct Apart;

fn halves<'a>(problem: &Problem<'a>) -> [Problem<'a>; 2] {
    [Job::Charpoly, Job::Adjugate].map(|job| Problem { job, ..*problem })
}

impl Method for Apart {
    /// The polynomial is not begun unless the adjugate will fit. A worker keeps both at once.
    fn peak_bytes(&self, problem: &Problem) -> f64 {
        let need = |half: Problem| problem.options.ranking.peak_bytes(&half);
        match problem.options.in_shards {
            true => halves(problem).map(need).iter().sum(),
            false => need(halves(problem)[1].on(1)),
        }
    }

    fn takes_sparse(&self) -> bool {
        true
    }

    fn is_fallback(&self) -> bool {
        true
    }

    fn prepare<'a>(&self, problem: &Problem<'a>) -> Result<Work<'a>, Error> {
        let ([charpoly, adjugate], ranking) = (halves(problem), problem.options.ranking);
        if problem.options.in_shards {
            let both = [charpoly.prepare()?.into_owned(), adjugate.prepare()?.into_owned()];
            return Ok(Work::Both(Box::new(both)));
        }
        let share = shares::first(ranking.cycles(&charpoly), ranking.cycles(&adjugate));
        let mut found =
            problem.context.stage(share, |context| Problem { context, ..charpoly }.solve())?;
        let adjugate = adjugate.solve()?;
        found.values.extend(adjugate.values);
        found.primes = found.primes.max(adjugate.primes);
        Ok(Work::Done(found))
    }
}
