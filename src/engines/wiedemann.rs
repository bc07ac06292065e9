//! The characteristic polynomial as the recurrence of the numbers u' A^k v, for small entries.
//!
//! The baby steps u' A^i for i < m, and B = A^m, are found once over Z, where they fit a float.
//! A prime then takes only the 2n/m giant steps B^j v, on entries that all lanes share.

use leverrier_kernels::Buffer;
use leverrier_kernels::lanes::{Lanes, Panels};
use leverrier_kernels::tiles::{Grid, Mode, Packed, largest, product_exact};

use super::size::VECTOR;
use super::{Method, Problem, Work};
use crate::modular::sequence;
use crate::multimodular::limbs::bands;
use crate::multimodular::reduce::Source;
use crate::multimodular::{Input, PerPrime, Prepared, Residues, group, shares};
use crate::runtime::Context;
use crate::types::{Error, Job, Random};

/// The entries of v are within this, and those of u too after the first attempt.
const WIDE: u32 = 1 << 22;
/// At first they leave room for baby steps, at the risk that u misses an eigenvector.
const NARROW: u32 = 15;
/// Larger entries of B would need a reduction after too few terms to be worth their step.
const AIM_BITS: u32 = 24;
/// The kernels take no larger entries.
const LARGEST: f64 = (1 << 27) as f64;

pub(crate) struct Wiedemann;

impl Method for Wiedemann {
    fn cycles(&self, problem: &Problem) -> f64 {
        let (n, m, groups) =
            (problem.a.n as f64, baby_steps(problem), group::groups(problem.bound()));
        n * n * (n / 6.0 * m.log2() + groups * (1.9 * n / m.floor() + 15.0))
    }

    /// Two stacks of steps and two packed factors, each a little over n rows.
    fn peak_bytes(&self, problem: &Problem) -> f64 {
        let size = problem.size();
        5.0 * 8.0 * size.square() + size.groups() * 16.0 * VECTOR * size.n + size.results(23.9)
    }

    fn prepare<'a>(&self, problem: &Problem<'a>) -> Result<Work<'a>, Error> {
        for attempt in 1..=if problem.is_forced() { 3 } else { 1 } {
            if let Some(prepared) = prepare(problem.context, problem.a, problem.bound(), attempt)? {
                return Ok(Work::Primes(prepared));
            }
        }
        Ok(Work::Declined("needs entries below 2^26, and one eigenvector for each eigenvalue"))
    }
}

/// About how many powers of A stay short enough to be shared.
pub(crate) fn baby_steps(problem: &Problem) -> f64 {
    let (n, spare) = (problem.a.n as f64, f64::from(AIM_BITS) - problem.a.bits as f64);
    (1.0 + spare * n / problem.bound()).clamp(1.0, 8.0)
}

struct GiantSteps {
    n: usize,
    m: usize,
    /// The negative of [`Steps::stack`], and a bound on its entries.
    stack: (Panels<f64>, f64),
    v: Vec<Lanes>,
}

/// Prepares [`Job::Charpoly`], whose results are within 2^`bound`. `None` if the entries are too
/// long, or if this `attempt`, from 1 on, shows no recurrence of order n; then an eigenvalue
/// probably has several eigenvectors.
pub(crate) fn prepare<'a>(
    context: Context,
    a: &'a Input,
    bound: f64,
    attempt: u64,
) -> Result<Option<Prepared<'a>>, Error> {
    let Some((words, _)) = Source::new(a.entries(), a.bits).shared() else { return Ok(None) };
    let (n, mut random, groups) = (a.n, Random(attempt), group::groups(bound));
    let spread = if attempt == 1 { NARROW } else { WIDE };
    let u: Vec<_> = (0..n).map(|_| (random.within(spread) | 1) as f64).collect();
    let v = (0..n).map(|_| Lanes::splat(random.within(WIDE) as f64)).collect();
    let first = Steps::first(context, words, &u);
    let more = |context: Context| first.with_all_that_pay(context, &u, groups);
    let Steps { m, stack, size, .. } = context.stage(shares::first(1.0, 2.0 * groups), more)?;
    let stack = (Panels::from_rows((n + m, n), |i| stack.row(i), |x| -x), size);
    let engine = Box::new(GiantSteps { n, m, stack, v });
    Prepared::new(a, Job::Charpoly, engine, group::primes(n, bound), bound).if_solvable(context)
}

/// What the primes share.
struct Steps {
    n: usize,
    m: usize,
    /// The n rows of A^m, and then u' A^i for i < m.
    stack: Grid<f64>,
    /// A bound on the entries of the stack.
    size: f64,
    /// About how much that grows with each power.
    growth: f64,
}

impl Steps {
    fn first(context: Context, words: &[i64], u: &[f64]) -> Self {
        let n = u.len();
        let mut stack = Grid::zeros(n + 1, n);
        for (i, row) in words.chunks_exact(n).enumerate() {
            stack.row_mut(i).iter_mut().zip(row).for_each(|(to, &x)| *to = x as f64);
        }
        let growth = largest(context.kernels, &stack) * (n as f64).sqrt();
        stack.row_mut(n).copy_from_slice(u);
        let size = largest(context.kernels, &stack);
        Self { n, m: 1, stack, size, growth }
    }

    /// Doubles m, and then adds 1 to it, while that saves more than it costs.
    fn with_all_that_pay(self, context: Context, u: &[f64], groups: f64) -> Result<Self, Error> {
        if !self.pays(1, groups) {
            return Ok(self);
        }
        let (a, mut steps) = (self.factor(context), self);
        while steps.pays(steps.m, groups) {
            let power = (steps.m > 1).then(|| steps.factor(context));
            let Some(next) = steps.times(context, power.as_ref().unwrap_or(&a), u)? else { break };
            steps = next;
        }
        while steps.m > 1 && steps.pays(1, groups) {
            let Some(next) = steps.times(context, &a, u)? else { break };
            steps = next;
        }
        Ok(steps)
    }

    /// Whether `more` further baby steps are likely to fit, and worth a product.
    fn pays(&self, more: usize, groups: f64) -> bool {
        let (n, m, next) = (self.n as f64, self.m as f64, (self.m + more) as f64);
        let saved = 2.0 * groups * n * (1.0 / m - 1.0 / next);
        saved > n / 6.0 + 4.0
            && self.size * self.growth.powi(more as i32) < f64::from(2 << AIM_BITS)
    }

    /// A^m as a right factor.
    fn factor(&self, context: Context) -> Factor {
        let packed = Packed::of_rows(context.kernels, self.stack.band(0..self.n));
        Factor { packed, exponent: self.m, size: self.size }
    }

    /// The steps up to m + k for the factor A^k, with k = 1 or m; `None` if they do not fit.
    fn times(&self, context: Context, factor: &Factor, u: &[f64]) -> Result<Option<Self>, Error> {
        let (n, k) = (self.n, factor.exponent);
        // Within 2^52 every partial sum of the product is exact.
        if n as f64 * self.size * factor.size > (1u64 << 52) as f64 {
            return Ok(None);
        }
        let mut stack = Grid::zeros(n + self.m + k, n);
        let mode = Mode { add: false, parallel: context.threads > 1 && n >= 100 };
        let babies = (n..n + self.m, k);
        for (rows, down) in bands(n).map(|rows| (rows, 0)).chain([babies]) {
            context.control.check()?;
            let to = stack.band_mut(rows.start + down..rows.end + down);
            product_exact(context.kernels, to, self.stack.band(rows), &factor.packed, mode);
        }
        stack.row_mut(n).copy_from_slice(u);
        (n + 1..n + k).for_each(|i| stack.row_mut(i).copy_from_slice(self.stack.row(i)));
        let size = largest(context.kernels, &stack);
        let growth = (size / self.size).powf(1.0 / k as f64);
        Ok((size <= LARGEST).then_some(Self { n, m: self.m + k, stack, size, growth }))
    }
}

/// A power of A, and a bound on its entries.
struct Factor {
    packed: Packed<f64>,
    exponent: usize,
    size: f64,
}

impl PerPrime for GiantSteps {
    fn solve(&self, context: Context, _: &Source, primes: &[u64]) -> Result<Vec<Residues>, Error> {
        let (n, m, moduli) = (self.n, self.m, group::moduli(context, primes));
        let (height, steps) = ((n + m).next_multiple_of(4), (2 * n).div_ceil(m));
        let mut space = Buffer::<Lanes>::zeros(2 * height + steps * m);
        let (vectors, terms) = space.split_at_mut(2 * height);
        let (mut x, mut y) = vectors.split_at_mut(height);
        x[..n].copy_from_slice(&self.v);
        moduli.reduce(&mut x[..n]);
        for (step, terms) in terms.chunks_exact_mut(m).enumerate() {
            context.control.reach(|| step as f64 / steps as f64)?;
            y.fill(Lanes::ZERO);
            moduli.sub_mul_shared(y, (&self.stack.0, self.stack.1), 0, &x[..n]);
            terms.copy_from_slice(&y[n..n + m]);
            std::mem::swap(&mut x, &mut y);
        }
        let (alive, c) = sequence::recurrence(&moduli, context.control, &terms[..2 * n])?;
        Ok(group::separate(primes, alive, &c))
    }
}
