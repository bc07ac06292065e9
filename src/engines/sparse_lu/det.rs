//! The determinant. The first groups of primes try the pivots, and serve a lifting if one pays.

use leverrier_kernels::lanes::LANES;

use super::choice::{Choice, Start};
use super::primes::{InLanes, lifting_cycles, with_entries};
use crate::engines::size::VECTOR;
use crate::engines::{Problem, Work};
use crate::modular::lifting::{Digits, System};
use crate::modular::sparse_lu::{Goal, SparseLu, matching};
use crate::multimodular::divisor::{self, Group, PRIME_BITS};
use crate::multimodular::primes::{Primes, WIDE};
use crate::multimodular::reduce::Source;
use crate::multimodular::{Sparse, cholesky, group, shares};
use crate::runtime::Context;
use crate::types::{Error, Integer, Random};

/// The part of the time of all eliminations that is risked on a divisor, for a matrix that is not
/// symmetric and for one that is. The many invariant factors of a regular graph's Laplacian leave
/// half of the determinant to the primes.
const LIFTING_SHARES: [f64; 2] = if cfg!(test) { [8.0; 2] } else { [0.7, 0.45] };

pub(super) fn prepare<'a>(whole: &Problem<'a>) -> Result<Work<'a>, Error> {
    let (a, zero) = (whole.a.sparse(), |primes| Ok(whole.done(vec![Integer::ZERO], primes)));
    let Some(matching) = matching::perfect(whole.context.control, a.pattern())? else {
        return zero(0);
    };
    let stage = |share: f64| whole.context.control.part(share).holding(whole.a.sparse_bytes());
    let planning = stage(0.05);
    let problem = Problem { context: whole.context.with(&planning), ..*whole };
    let (mut choice, start) = Choice::new(&problem, Some(matching), Goal::Det)?;
    let mut plan = match start {
        Start::Proved(plan) | Start::Guessed(plan) => plan,
        Start::Exact(fronts) => {
            drop(planning);
            let det = whole.context.stage(1.0, |context| fronts.det(context, a))?;
            return Ok(whole.done(vec![Integer(det)], 0));
        }
    };
    if let Some(reason) = choice.refusal(whole.job) {
        return Ok(Work::Declined(reason));
    }
    let mut primes = Primes::new(PRIME_BITS, a.n).iter().take_while(|&p| p < WIDE);
    // Only a prime that divides a minor other than 0 makes a plan from an elimination fail.
    loop {
        let (bound, context) = (choice.bounds.det, problem.context);
        let engine = InLanes::new(&problem, plan, bound)?;
        let lifting = lifting_cycles(a, choice.is_symmetric, engine.plan.solve_entries(), bound);
        let (all, fitting) =
            (group::groups(bound) * engine.cycles, engine.threads(context, lifting_bytes(a)));
        let count = divisor::lifting_groups(fitting.max(1), bound);
        let first: Vec<u64> = primes.by_ref().take(LANES * count).collect();
        if first.len() < LANES * count {
            return Ok(Work::Declined("finds no prime at which its pivots hold"));
        }
        let share = LIFTING_SHARES[usize::from(choice.is_symmetric)];
        let lifts = fitting > 0 && lifting < share * (all - count as f64 * engine.cycles);
        let rest = if lifts { 2.0 * lifting } else { all };
        let control = stage(shares::first(count as f64 * engine.cycles, rest));
        let mut groups = factor(whole.context.with(&control), &engine, &first)?;
        drop(control);
        groups.retain(|group| group.factors.alive() != 0);
        let solved: Vec<_> = groups.iter().flat_map(Group::residues).collect();
        let (is_regular, is_whole) =
            (groups.iter().any(|group| group.is_regular), engine.plan.is_whole());
        if !groups.is_empty() && !is_regular && fitting > 0 {
            let system = system(a, false);
            if whole
                .context
                .stage(0.9, |context| divisor::is_singular(context, &system, &groups, bound))?
            {
                return zero(solved.len());
            }
        }
        if groups.is_empty() || !is_whole {
            drop((groups, engine));
            // Without a lifting, only a whole plan can show that the matrix is singular.
            plan =
                choice.next_plan(context, if fitting > 0 { Goal::Det } else { Goal::Adjugate })?;
            continue;
        }
        let (cycles, bytes) = (engine.cycles, engine.bytes.0);
        let mut prepared = engine.prepared(context, whole, bound);
        prepared.solved = solved;
        if is_regular && lifts {
            groups.retain(|group| group.is_regular);
            let system = system(a, choice.is_symmetric);
            let lift = |context: Context| {
                divisor::divisor(context, &system, &groups, &choice.bounds, Random(1))
            };
            prepared.divide(
                whole.context.stage(if choice.is_symmetric { 0.3 } else { 0.5 }, lift)?,
                bound,
            );
            drop((groups, system));
            let missing =
                prepared.missing(prepared.solved.iter().map(|residues| residues.prime), &[]);
            if !choice.is_tight && !missing.is_empty() {
                // What is left is mostly the slack of Hadamard's bound.
                let budget =
                    0.7 * cycles * (missing.len() / LANES).div_ceil(context.threads) as f64;
                let control = stage(0.5).holding(bytes);
                cholesky::tighten_sparse(
                    whole.context.with(&control),
                    a,
                    budget,
                    &mut choice.bounds,
                )?;
                prepared.bound -= bound - choice.bounds.det;
            }
        }
        return Ok(Work::Primes(prepared));
    }
}

/// The factors for each group of these primes, a thread each.
fn factor(context: Context, engine: &InLanes, primes: &[u64]) -> Result<Vec<Group>, Error> {
    let source = Source::new(&engine.entries, engine.entries.bits());
    context.spread(primes.len() / LANES, |context, g| {
        let (moduli, mut lu) =
            (group::moduli(context, &primes[g * LANES..][..LANES]), SparseLu::new(&engine.plan));
        let det =
            with_entries(&source, &moduli, |entries| lu.factor(&moduli, context.control, entries))?;
        Ok(Group { is_regular: lu.complete(&moduli), moduli, factors: Box::new(lu), det })
    })
}

/// The width and the number of the digits in a lifting.
fn digits(a: &Sparse) -> (u32, usize) {
    let width = System::width((0..a.n).map(|i| a.row(i).len()).fold(0, usize::max), PRIME_BITS);
    (width, a.bits.div_ceil(width as usize))
}

/// What a lifting takes in all, and for each group. A guess at a kernel vector runs a second one.
fn lifting_bytes(a: &Sparse) -> (f64, f64) {
    let (n, digits) = (a.n as f64 + 4.0, digits(a).1 as f64);
    (
        digits * (8.0 * n + 24.0 * a.columns.len() as f64) + 16.0 * n,
        2.0 * (digits + 4.0) * VECTOR * n,
    )
}

fn system(a: &Sparse, is_symmetric: bool) -> System {
    let (width, count) = digits(a);
    let mut lists = vec![(vec![0], Vec::new(), Vec::new()); count];
    for i in 0..a.n {
        for at in a.row(i) {
            a.entries.digits(at, width, |t, digit| {
                lists[t].1.push(a.columns[at]);
                lists[t].2.push(digit as f64);
            });
        }
        lists.iter_mut().for_each(|(starts, columns, _)| starts.push(columns.len()));
    }
    let digits =
        lists.into_iter().map(|(starts, columns, values)| Digits::Sparse(starts, columns, values));
    System { n: a.n, digits: digits.collect(), width, is_symmetric }
}
