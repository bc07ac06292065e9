//! The adjugate: each of its rows is one solution with the sparse factors.

use super::choice::{Choice, Start};
use super::primes::InLanes;
use crate::engines::{Method, Problem, Work, lu};
use crate::modular::sparse_lu::{Goal, matching};
use crate::multimodular::group::groups;
use crate::types::Error;

pub(super) fn prepare<'a>(whole: &Problem<'a>) -> Result<Work<'a>, Error> {
    let control = whole.context.control.part(0.05).holding(whole.a.sparse_bytes());
    let problem = Problem { context: whole.context.with(&control), ..*whole };
    let matching = matching::perfect(&control, whole.a.sparse().pattern())?;
    let (mut choice, start) = Choice::new(&problem, matching, Goal::Adjugate)?;
    let (plan, is_proved) = match start {
        Start::Proved(plan) => (plan, true),
        Start::Guessed(plan) => (plan, false),
        Start::Exact(_) => unreachable!("fronts give only determinants"),
    };
    if let Some(reason) = choice.refusal(whole.job) {
        return Ok(Work::Declined(reason));
    }
    let bound = choice.bounds.of_job(whole.job);
    let mut engine = InLanes::new(&problem, plan, bound)?;
    if !is_proved && !engine.has_pivots(problem.context)? {
        drop(engine);
        engine = InLanes::new(&problem, choice.next_plan(problem.context, Goal::Adjugate)?, bound)?;
    }
    let is_dense = groups(bound) * engine.cycles > lu::Elimination.cycles(whole);
    if is_dense && !whole.is_forced() && control.admit(whole.peak_bytes(&lu::Elimination)).is_ok() {
        return Ok(Work::Declined("fills in"));
    }
    Ok(Work::Primes(engine.prepared(problem.context, whole, bound)))
}
