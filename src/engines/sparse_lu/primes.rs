//! The work for each group of primes, and the memory and the threads for it.

use std::sync::Arc;

use leverrier_kernels::lanes::supernodal::Entries;
use leverrier_kernels::lanes::{LANES, Lanes, Moduli, Quad};

use crate::engines::size::{STORED, TREE_BITS, VECTOR};
use crate::engines::{Problem, Size};
use crate::modular::lifting::Factored;
use crate::modular::sparse_lu::{Plan, SparseLu, inverse};
use crate::multimodular::divisor::{PRIME_BITS, fraction_cycles};
use crate::multimodular::pool::Pool;
use crate::multimodular::primes::Primes;
use crate::multimodular::reduce::Source;
use crate::multimodular::{Integers, PerPrime, Prepared, Residues, Sparse, group};
use crate::runtime::{Context, Threads};
use crate::types::{Error, Job};

pub(super) struct InLanes {
    job: Job,
    pub plan: Arc<Plan>,
    /// The entries that the plan takes, in its order.
    pub entries: Integers,
    spaces: Pool<SparseLu>,
    /// The memory of all threads together, and what each adds.
    pub bytes: (f64, f64),
    /// About the time for one group of primes.
    pub cycles: f64,
}

impl InLanes {
    /// For results within 2^`bound`. Refuses unless one thread fits the memory.
    pub fn new(problem: &Problem, plan: Plan, bound: f64) -> Result<Self, Error> {
        let (a, job) = (problem.a.sparse(), problem.job);
        let (n, count, bits) = (a.n as f64, plan.entries.len() as f64 + 4.0, a.bits as f64);
        let digits = if a.bits > 26 { count * (bits.min(TREE_BITS) / 3.0 + 8.0) } else { 0.0 };
        let tree = if bits > TREE_BITS { digits + 2.0 * a.entries.bytes() } else { 0.0 };
        let reduction = if a.bits > 26 { VECTOR * count + tree } else { 0.0 };
        let results =
            |threads| Size { bound: bound.max(1.0), threads, ..problem.size() }.results(23.9);
        let (factors, solves) = match job.has_adjugate() {
            true => (
                plan.factor_bytes(2.0 * STORED + VECTOR) + 8.0 * VECTOR * n,
                1.3 * n * (plan.solve_entries() + 20.0 * n),
            ),
            false => (plan.factor_bytes(STORED), 0.0),
        };
        let bytes = (
            plan.bytes() + a.entries.bytes() + digits + results(0),
            factors + reduction + results(1) - results(0),
        );
        problem.context.control.admit(bytes.0 + bytes.1)?;
        let core = if job.has_adjugate() { (plan.core_size() as f64).powi(3) } else { 0.0 };
        let cycles = plan.cycles + count * problem.reduction_cycles() + solves + core;
        let entries = a.entries.select(plan.entries.iter().copied());
        Ok(Self { job, plan: Arc::new(plan), entries, spaces: Pool::default(), bytes, cycles })
    }

    /// The most threads that fit the memory, if all and each take so many more bytes. It may be 0.
    pub fn threads(&self, context: Context, (all, each): (f64, f64)) -> usize {
        let (all, each) = (all + self.bytes.0, each + self.bytes.1);
        let room = context.control.room(all + context.threads as f64 * each);
        (((room - all) / each) as usize).min(context.threads)
    }

    /// Whether the pivots hold modulo one of the first primes, and so over Q.
    pub fn has_pivots(&self, context: Context) -> Result<bool, Error> {
        let primes: Vec<u64> = Primes::new(PRIME_BITS, 0).iter().take(LANES).collect();
        let (moduli, mut lu) = (group::moduli(context, &primes), SparseLu::for_det(&self.plan));
        let source = Source::new(&self.entries, self.entries.bits());
        with_entries(&source, &moduli, |entries| lu.factor(&moduli, context.control, entries))?;
        Ok(lu.alive() != 0)
    }

    /// The job, on as many threads as fit the memory of this context.
    pub fn prepared<'a>(self, context: Context, problem: &Problem<'a>, bound: f64) -> Prepared<'a> {
        let (threads, bytes, cycles) =
            (self.threads(context, (0.0, 0.0)).max(1), self.bytes, self.cycles);
        let primes = Primes::new(PRIME_BITS, problem.a.n);
        let mut prepared = Prepared::new(problem.a, problem.job, Box::new(self), primes, bound);
        prepared.cycles = group::groups(bound) * cycles;
        let fewer = || Threads::beside(threads, bytes.0 + threads as f64 * bytes.1);
        prepared.threads = (threads < problem.context.threads).then(fewer);
        prepared
    }
}

/// Runs `work` on the integers of the source, which are reduced only if they are long.
pub(super) fn with_entries<T>(
    source: &Source,
    moduli: &Moduli,
    work: impl FnOnce(Entries) -> T,
) -> T {
    match source.shared() {
        Some((words, _)) => work(Entries::Shared(words)),
        None => work(Entries::Lanes(&source.lanes(moduli))),
    }
}

/// About the time to find a divisor within 2^`bound`, if one solution passes over so many entries.
pub(super) fn lifting_cycles(a: &Sparse, is_symmetric: bool, entries: f64, bound: f64) -> f64 {
    let (n, digits) = (a.n as f64, (a.bits as f64 / 22.0).ceil());
    let step = 5.0 * entries
        + 60.0 * n
        + digits * (3.0 * a.columns.len() as f64 + if is_symmetric { 60.0 } else { 20.0 } * n);
    (group::groups(bound) + 1.0) * step * if is_symmetric { 1.0 } else { 2.0 }
        + fraction_cycles(bound)
}

impl PerPrime for InLanes {
    fn integers(&self) -> Option<&Integers> {
        Some(&self.entries)
    }

    fn solve(
        &self,
        context: Context,
        source: &Source,
        primes: &[u64],
    ) -> Result<Vec<Residues>, Error> {
        let (job, plan, moduli) = (self.job, &self.plan, group::moduli(context, primes));
        let n = plan.pivots.rows.len();
        let det = |lu: &mut SparseLu, entries: Entries| {
            let det = lu.factor(&moduli, context.control, entries)?;
            Ok(group::separate(primes, lu.alive(), &[det]))
        };
        let adjugate = |lu: &mut SparseLu, entries: Entries| {
            let mut values: [Vec<i32>; LANES] = std::array::from_fn(|_| vec![0; job.values(n)]);
            let mut put = |at: usize, x: &Lanes| {
                values.iter_mut().zip(x.0.map(group::word)).for_each(|(to, x)| to[at] = x);
            };
            let (first, places) = (usize::from(job.has_det()), inverse(&plan.pivots.rows, n));
            let mut rows = |rows: &[u32], x: &[Quad]| {
                for (c, &i) in rows.iter().enumerate() {
                    places
                        .iter()
                        .enumerate()
                        .for_each(|(j, &k)| put(first + i as usize * n + j, &x[k as usize][c]));
                }
            };
            let det = lu.adjugate(&moduli, context.control, entries, &mut rows)?;
            if job.has_det() {
                put(0, &det);
            }
            Ok(group::keep(primes, lu.alive(), |lane| std::mem::take(&mut values[lane])))
        };
        with_entries(source, &moduli, |entries| match job.has_adjugate() {
            true => self.spaces.with(|| SparseLu::new(plan), |lu| adjugate(lu, entries)),
            false => self.spaces.with(|| SparseLu::for_det(plan), |lu| det(lu, entries)),
        })
    }
}
