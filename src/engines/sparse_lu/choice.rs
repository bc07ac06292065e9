//! The choice of the pivots, and of the work to put into the bounds.

use super::fronts::Fronts;
use super::primes::lifting_cycles;
use crate::engines::Problem;
use crate::modular::sparse_lu::{Diagonal, Elimination, Goal, Pivots, Plan};
use crate::multimodular::bound::{Bounds, Product};
use crate::multimodular::group::groups;
use crate::multimodular::{Integers, Sparse, cholesky};
use crate::runtime::Context;
use crate::types::{Error, Job, word};

/// The part of a job's time that is risked on tighter bounds.
const BOUNDS_SHARE: f64 = if cfg!(test) { 1e3 } else { 0.15 };

/// About what the primes of the lanes multiply to. The wide ones after them need a dense matrix.
const LONGEST_RESULT: f64 = 2e7;
/// In shards, longer work than this stays in primes.
const UNSHARDED_CYCLES: f64 = 1e11;

/// How a job starts.
pub(super) enum Start {
    /// With a plan whose pivots are known not to vanish over Q.
    Proved(Plan),
    /// With one whose pivots come from the pattern.
    Guessed(Plan),
    /// Without primes.
    Exact(Fronts),
}

/// The pivots to try first, and others for when those fail.
pub(super) struct Choice<'a> {
    a: &'a Sparse,
    pub is_symmetric: bool,
    pub bounds: Bounds,
    /// Whether they have been through Cholesky's algorithm.
    pub is_tight: bool,
    /// The pivots from the pattern, unless those of an elimination are better.
    guide: Option<Pivots>,
    /// The prime of the latest elimination.
    prime: u64,
}

impl<'a> Choice<'a> {
    pub fn new(
        problem: &Problem<'a>,
        matching: Option<Vec<u32>>,
        goal: Goal,
    ) -> Result<(Self, Start), Error> {
        let (a, context) = (problem.a.sparse(), problem.context);
        let mut choice = Self {
            a,
            is_symmetric: is_symmetric(a),
            bounds: problem.bounds,
            is_tight: false,
            guide: None,
            prime: 1 << 61,
        };
        let Some(mut diagonal) = matching.map(|rows| Diagonal::new(a.pattern(), rows)) else {
            let plan = choice.next_plan(context, goal)?;
            return Ok((choice, Start::Proved(plan)));
        };
        let halved = choice.is_symmetric && diagonal.is_main();
        let triangles = if halved { 1.0 } else { 2.0 };
        let rival = match diagonal.is_nearly_symmetric {
            true => None,
            false => match choice.next_plan(context, goal) {
                Ok(plan) if !plan.is_whole() => return Ok((choice, Start::Proved(plan))),
                Err(Error::Memory { .. }) => None,
                plan => Some(plan?),
            },
        };
        let rival_cycles = rival.as_ref().map_or(f64::INFINITY, |plan| plan.cycles);
        let (cycles, entries) = match &rival {
            Some(plan) if plan.cycles < diagonal.cycles(triangles) => {
                (plan.cycles, plan.solve_entries())
            }
            _ => {
                context.control.admit(plan_bytes(a, &diagonal, triangles))?;
                (diagonal.cycles(triangles), 2.0 * diagonal.order.fill())
            }
        };
        let share = if diagonal_is_all(a, problem.bounds.det) { 0.0 } else { BOUNDS_SHARE };
        let budget = share * choice.job_cycles(problem, cycles, entries);
        let control = context
            .control
            .part(BOUNDS_SHARE.min(0.1))
            .holding(rival.as_ref().map_or(0.0, Plan::bytes));
        let stage = context.with(&control);
        choice.is_tight = halved
            && cholesky::tighten_definite(stage, a, &diagonal.order, budget, &mut choice.bounds)?
            || cholesky::tighten_sparse(stage, a, budget, &mut choice.bounds)?;
        // A lifting leaves a part to the primes, and the estimate counts none.
        let by_primes = 1.3 * choice.job_cycles(problem, cycles, entries);
        if let Some(fronts) = choice.fronts(problem, &diagonal, by_primes) {
            return Ok((choice, Start::Exact(fronts)));
        }
        if diagonal.cycles(triangles) < 2.0 * rival_cycles {
            diagonal.dissect(triangles, groups(choice.bounds.of_job(problem.job)));
        }
        if let Some(plan) = rival.filter(|plan| plan.cycles < diagonal.cycles(triangles)) {
            return Ok((choice, Start::Proved(plan)));
        }
        context.control.admit(plan_bytes(a, &diagonal, triangles))?;
        let pivots = diagonal.pivots();
        choice.guide = Some(diagonal.pivots());
        drop(diagonal);
        Ok((choice, Start::Guessed(Plan::new(context.control, a.pattern(), pivots, halved)?)))
    }

    /// Why the primes cannot do the job, if that is so.
    pub fn refusal(&self, job: Job) -> Option<&'static str> {
        (self.bounds.of_job(job) > LONGEST_RESULT && self.a.n > 1000)
            .then_some("needs results below 20 million bits")
    }

    /// The way without primes, if it fits the memory and beats so many cycles.
    fn fronts(&self, problem: &Problem, diagonal: &Diagonal, mut cycles: f64) -> Option<Fronts> {
        let (n, products) = (self.a.n as f64, diagonal.order.products());
        if self.refusal(problem.job).is_some() {
            cycles = f64::INFINITY;
        } else if problem.options.in_shards {
            cycles = cycles.min(UNSHARDED_CYCLES);
        }
        if problem.job != Job::Det || products > 200.0 * n || cycles < 2e3 * (n + products) {
            return None;
        }
        let fronts = Fronts::new(self.a, diagonal, problem.bounds.det);
        (fronts.cycles() < cycles && problem.context.control.admit(fronts.bytes).is_ok())
            .then_some(fronts)
    }

    /// About the time of the job, from that of one elimination and the entries of the factors.
    fn job_cycles(&self, problem: &Problem, cycles: f64, entries: f64) -> f64 {
        let (bound, n) = (self.bounds.of_job(problem.job), self.a.n as f64);
        let each = cycles + problem.reduction_cycles() * self.a.columns.len() as f64;
        match problem.job {
            Job::Det => (groups(bound) * each)
                .min(each + lifting_cycles(self.a, self.is_symmetric, entries, bound)),
            _ => groups(bound) * (each + n * (entries + 100.0 * n)),
        }
    }

    /// A plan from an elimination modulo a new prime. Its pivots do not vanish over Q.
    pub fn next_plan(&mut self, context: Context, goal: Goal) -> Result<Plan, Error> {
        let (a, control) = (self.a, context.control);
        self.prime =
            (0..self.prime).rev().find(|&p| word::is_prime(p)).expect("the primes do not end");
        let residue = |at: usize| a.entries.residue(at, self.prime);
        let elimination = Elimination::new(
            control,
            (a.pattern(), &residue),
            self.prime,
            goal,
            self.guide.as_ref(),
        )?;
        let pivots = elimination.pivots();
        drop(elimination);
        Plan::new(control, a.pattern(), pivots, false)
    }
}

/// The most that the plan for these pivots takes while it is made, or with one set of factors.
fn plan_bytes(a: &Sparse, diagonal: &Diagonal, triangles: f64) -> f64 {
    triangles * (32.0 * diagonal.order.fill() + 150.0 * a.n as f64) + 32.0 * a.columns.len() as f64
}

/// Whether the product of the diagonal comes so near Hadamard's bound that there is little to gain.
fn diagonal_is_all(a: &Sparse, bound: f64) -> bool {
    let (Integers::Words(words), mut product) = (&a.entries, Product::ONE) else { return false };
    let diagonal = a.places().filter(|(i, j, _)| i == j);
    diagonal.for_each(|(.., at)| product.times((words[at] as f64).abs()));
    product.log2() > 0.99 * bound
}

fn is_symmetric(a: &Sparse) -> bool {
    // Rows rise, so each column's entries are met in the order of its row's.
    let mut next = a.starts.clone();
    a.places().all(|(i, j, at)| {
        next[j] += 1;
        let mirror = next[j] - 1;
        mirror < a.starts[j + 1]
            && a.columns[mirror] as usize == i
            && a.entries.get(mirror) == a.entries.get(at)
    })
}
