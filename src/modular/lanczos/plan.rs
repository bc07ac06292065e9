//! How many chains to run and how to finish, given the chains that earlier primes showed.
//! It only ever changes the time that a job takes.

use super::remainder::{BATCH, density};
use super::{Operator, Room};

/// A chain as one run has found it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Chain {
    pub length: usize,
    /// How many coefficients of the missing factor are not known to be 0 after it.
    pub open: usize,
}

/// What a group of primes may take.
#[derive(Clone, Copy)]
pub(crate) struct Budget<'a> {
    /// The time in which something else would do the whole job, given the first chain's length.
    pub rival: &'a dyn Fn(usize) -> f64,
    /// The groups of primes that the job has left.
    pub groups: f64,
    pub room: &'a Room,
}

/// One run of the process.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Plan {
    pub chains: usize,
    /// The dimension of the [remainder](super::remainder), or 0 for none.
    pub remainder: usize,
    pub cycles: f64,
    pub bytes: f64,
}

/// The time of one step beside its product, on one side of a matrix of n rows.
pub(crate) fn step_cycles(n: f64) -> f64 {
    11.0 * n + 700.0
}

/// The memory of a run with one chain.
pub(crate) fn least_bytes(n: f64) -> f64 {
    800.0 * n + 1e4
}

/// The plans that run the first 1, 2, ... of these chains, with so many known leading coefficients.
fn plans(
    a: &Operator,
    chains: impl Iterator<Item = Chain>,
    known: usize,
) -> impl Iterator<Item = Plan> {
    let (n, sides) = (a.n as f64, a.sides() as f64);
    let step = sides * (a.cycles() + step_cycles(n));
    let (mut degree, mut cycles) = (0, 0.0);
    (1..).zip(chains).map(move |(count, chain)| {
        // This chain's start is cleared of all vectors before it, four at a time.
        cycles += 3.5 * sides * n * (degree + 2 * (count - 1)) as f64 + sides * 40.0 * n;
        cycles += chain.length as f64 * step;
        degree += chain.length;
        let remainder = if chain.open <= known { 0 } else { a.n - degree };
        let mut plan = Plan { chains: count, remainder, cycles, bytes: least_bytes(n) };
        plan.bytes += if count > 1 { 32.0 * n * (sides * count as f64 + 8.0) } else { 0.0 };
        if remainder > 0 {
            let (m, entries) = (remainder as f64, density(remainder) as f64 * n);
            let sketch = sides * (2.5 * entries + 40.0 * m + 1000.0);
            plan.cycles += (n + m) * sketch + m * m * (1.3 * sides * degree as f64 + 6.0 * m);
            plan.bytes += 64.0 * (m + 8.0) * ((sides + 1.0) * m + 3.0 * BATCH as f64 + 16.0);
            plan.bytes += 40.0 * entries;
        }
        plan
    })
}

/// The next run, or else a plan that is past the budget: too slow, or the least that is sure to
/// finish if the memory is short.
///
/// No chain is longer than the one before it. So if the last that was `seen` were repeated to the
/// end, that would be the best that more chains can do; a run to find out is made if that pays.
pub(super) fn choose(
    a: &Operator,
    seen: &[Chain],
    known: usize,
    Budget { rival, groups, room }: Budget,
) -> Result<Plan, Plan> {
    let missing = a.n - seen.iter().map(|chain| chain.length).sum::<usize>();
    let longest = seen.last().map_or(a.n, |chain| chain.length);
    let more = (1..=missing)
        .rev()
        .step_by(longest)
        .map(|left| Chain { length: longest.min(left), open: left.saturating_sub(longest) });
    let all: Vec<Plan> = plans(a, seen.iter().copied().chain(more), known).collect();
    let sure = &all[..seen.len().max(1)];
    let cheapest = |plans: &[Plan]| {
        let fitting = plans.iter().filter(|plan| plan.bytes <= room.bytes);
        fitting.copied().min_by(|x, y| x.cycles.total_cmp(&y.cycles))
    };
    let Some(hope) = cheapest(&all) else {
        return Err(*sure.iter().min_by(|x, y| x.bytes.total_cmp(&y.bytes)).expect("not empty"));
    };
    let rival = rival(seen.first().map_or(a.n, |chain| chain.length));
    if hope.cycles * groups > rival {
        return Err(hope);
    }
    if hope.chains <= sure.len() {
        return Ok(hope);
    }
    // Twice the chains, since they will be shorter than hoped.
    let vector = 32.0 * (a.n * a.sides()) as f64;
    let more = hope.chains.min(((room.bytes - hope.bytes) / vector) as usize);
    let trial = Plan {
        chains: hope.chains + more,
        remainder: 0,
        cycles: 2.0 * hope.cycles,
        bytes: hope.bytes + more as f64 * vector,
    };
    match cheapest(sure).filter(|sure| sure.cycles * groups <= rival) {
        Some(sure) if (sure.cycles - hope.cycles) * groups < 2.0 * trial.cycles => Ok(sure),
        // A trial may be in vain, so it must be a small part of the rival's time.
        None if 8.0 * trial.cycles > rival => Err(hope),
        _ => Ok(trial),
    }
}
