//! The determinant as a large divisor, found by p-adic lifting, times a cofactor from a few primes.

use leverrier_kernels::lanes::{LANES, Panels, Shape};

use super::size::{STORED, VECTOR};
use super::{Method, Problem, Work, lu};
use crate::modular::lifting::{Digits, System};
use crate::modular::lu::Lu;
use crate::multimodular::divisor::{self, Group, PRIME_BITS};
use crate::multimodular::primes::Primes;
use crate::multimodular::reduce::Source;
use crate::multimodular::{Input, Prepared, cholesky, group, shares};
use crate::runtime::Context;
use crate::types::{Error, Job, Random};

pub(crate) struct Dixon;

impl Method for Dixon {
    fn cycles(&self, problem: &Problem) -> f64 {
        let fraction = divisor::fraction_cycles(problem.bound());
        1.3 * lu::group_cycles(problem) + lifting_cycles(problem) + fraction
    }

    fn peak_bytes(&self, problem: &Problem) -> f64 {
        let size = problem.size();
        let system = 8.0 * (size.bits / (29.0 - size.n.log2().ceil()).max(1.0)).ceil();
        let each = STORED + if size.bits > 26.0 { VECTOR } else { 0.0 };
        let digits = if size.bits > 26.0 { size.bits / 3.0 + 8.0 } else { 0.0 };
        let lifting = lifting_groups(problem) as f64 * each + system + digits;
        (lifting * size.square() + size.results(8.0)).max(lu::peak_bytes(size))
    }

    fn prepare<'a>(&self, problem: &Problem<'a>) -> Result<Work<'a>, Error> {
        prepare(problem, lifting_groups(problem), 1).map(Work::Primes)
    }
}

fn lifting_cycles(problem: &Problem) -> f64 {
    let (n, digits) = (problem.a.n as f64, (problem.a.bits as f64 / 20.0).ceil());
    (2.0 * group::groups(problem.bound()) + 1.0) * n * (n + 20.0) * (2.0 + digits)
}

fn lifting_groups(problem: &Problem) -> usize {
    divisor::lifting_groups(problem.context.threads, problem.bound())
}

/// Prepares [`Job::Det`]. The lifting is shared among `groups` vectors of primes, a thread each.
pub(crate) fn prepare<'a>(
    problem: &Problem<'a>,
    groups: usize,
    seed: u64,
) -> Result<Prepared<'a>, Error> {
    let &Problem { context, a, ref bounds, .. } = problem;
    let mut prepared = lu::prepare(a, Job::Det, bounds.det);
    if bounds.det < 0.0 {
        return Ok(prepared);
    }
    prepared.primes = Primes::new(PRIME_BITS, a.n);
    let primes: Vec<u64> = prepared.primes.iter().take(LANES * groups).collect();
    let source = Source::new(a.entries(), a.bits);
    let factor =
        |context: Context, g: usize| factor(context, a.n, &source, &primes[g * LANES..][..LANES]);
    let share =
        0.9 * shares::first(groups as f64 * lu::group_cycles(problem), lifting_cycles(problem));
    let factors = || context.stage(share, |context| context.spread(groups, factor));
    let (groups, system) = context.join(factors, || system(a));
    let mut groups = groups?;
    prepared.solved = groups.iter().flat_map(Group::residues).collect();
    if !groups.iter().any(|group| group.is_regular) {
        if context
            .stage(0.95, |context| divisor::is_singular(context, &system, &groups, bounds.det))?
        {
            prepared.bound = f64::NEG_INFINITY;
        }
        return Ok(prepared);
    }
    groups.retain(|group| group.is_regular);
    let divisor = context
        .stage(0.85, |context| divisor::divisor(context, &system, &groups, bounds, Random(seed)))?;
    drop((groups, system));
    prepared.divide(divisor, bounds.det);
    // The tighter bound costs less than one round of groups.
    if !prepared.missing(prepared.solved.iter().map(|residues| residues.prime), &[]).is_empty() {
        let mut tight = *bounds;
        context.stage(0.7, |context| cholesky::tighten_dense(context, a, &mut tight))?;
        prepared.bound -= bounds.det - tight.det;
    }
    Ok(prepared)
}

/// Whether one group of primes and a lifted dependence prove the determinant 0, within the memory.
pub(crate) fn proves_singular(problem: &Problem) -> Result<bool, Error> {
    let &Problem { context, a, ref bounds, .. } = problem;
    if bounds.det < 0.0 || context.control.admit(problem.on(1).peak_bytes(&Dixon)).is_err() {
        return Ok(false);
    }
    let primes: Vec<u64> = Primes::new(PRIME_BITS, a.n).iter().take(LANES).collect();
    context.stage(0.0, |context| {
        let groups = [factor(context, a.n, &Source::new(a.entries(), a.bits), &primes)?];
        Ok(!groups[0].is_regular && divisor::is_singular(context, &system(a), &groups, bounds.det)?)
    })
}

/// The factors of the transpose modulo a group of primes.
fn factor(context: Context, n: usize, source: &Source, primes: &[u64]) -> Result<Group, Error> {
    let (moduli, mut lu) = (group::moduli(context, primes), Lu::new(n));
    let entries = source.for_elimination(&moduli);
    let det = lu.factor(&moduli, context.control, |i, j| entries.get(j * n + i))?;
    Ok(Group { is_regular: lu.complete(&moduli), moduli, factors: Box::new(lu), det })
}

/// The transpose of A, in digits.
fn system(a: &Input) -> System {
    let (n, width, entries) = (a.n, System::width(a.n, PRIME_BITS), a.entries());
    let mut digits: Vec<_> =
        (0..a.bits.div_ceil(width as usize)).map(|_| Panels::zeros(Shape::Full, n, n)).collect();
    for top in (0..n).step_by(4) {
        let mut panels: Vec<_> =
            digits.iter_mut().map(|digit| digit.panel_mut(top / 4, 0..n)).collect();
        for (j, i) in (0..n).flat_map(|j| (top..n.min(top + 4)).map(move |i| (j, i))) {
            entries.digits(j * n + i, width, |t, digit| panels[t][j][i % 4] = digit as f64);
        }
    }
    let mirrors = |i: usize| (0..i).all(|j| entries.get(i * n + j) == entries.get(j * n + i));
    System {
        n,
        digits: digits.into_iter().map(Digits::Dense).collect(),
        width,
        is_symmetric: (0..n).all(mirrors),
    }
}
