//! Preparata-Sarwate for each prime, with its baby steps taken once over Z where that pays.

use leverrier_kernels::tiles::{DIGIT_BITS, Grid, Modulus};

use super::{Method, Problem, Size, Work};
use crate::multimodular::limbs::{Factor, Limbs, Split};
use crate::multimodular::primes::Primes;
use crate::multimodular::recurrence::Recurrence;
use crate::multimodular::reduce::DigitMatrix;
use crate::multimodular::{Input, Prepared, group};
use crate::runtime::Context;
use crate::types::{Error, Job};

/// The shared powers are kept in balanced digits of this width, two to a limb.
const DIGIT: u32 = DIGIT_BITS + 1;
/// Beyond this, shared powers would outweigh the residues of the adjugate.
const SHARED_BYTES: f64 = 256e6;

pub(crate) struct PreparataSarwate;

impl Method for PreparataSarwate {
    fn cycles(&self, problem: &Problem) -> f64 {
        let (n, m) = (problem.a.n as f64, fitting_steps(problem) as f64);
        let bits = if has_short_primes(problem.context, problem.a.n) { 12.6 } else { 23.0 };
        let primes = problem.bound().max(1.0) / bits;
        primes * n * n * ((m + n / m) * (0.025 * n + 2.0) + problem.reduction_cycles() / 8.0)
    }

    fn peak_bytes(&self, problem: &Problem) -> f64 {
        peak_bytes(problem, 1)
    }

    /// More threads leave room for fewer baby steps.
    fn threads(&self, problem: &Problem) -> Option<usize> {
        let time = |&threads: &usize| self.cycles(&problem.on(threads)) / threads as f64;
        problem.fitting_threads(self).min_by(|x, y| time(x).total_cmp(&time(y)))
    }

    fn prepare<'a>(&self, problem: &Problem<'a>) -> Result<Work<'a>, Error> {
        let (Problem { context, job, a, .. }, m) = (*problem, fitting_steps(problem));
        let is_given = problem.options.baby_steps.is_some() || m == 1 || m < wanted_steps(problem);
        let shared = |m| peak_bytes(problem, m) + shared_bytes(problem.size(), m);
        let room = problem.room(|| shared(3 * m)) - a.dense_bytes();
        let may_share = &|m| shared(m) <= room;
        prepare(context, a, job, problem.bound(), is_given.then_some(m), may_share)
            .map(Work::Primes)
    }
}

fn wanted_steps(problem: &Problem) -> usize {
    problem.options.baby_steps.unwrap_or(problem.a.n.isqrt()).clamp(1, problem.a.n)
}

/// The most baby steps that fit, up to those wanted, or else 1.
fn fitting_steps(problem: &Problem) -> usize {
    let wanted = wanted_steps(problem);
    let room = problem.room(|| peak_bytes(problem, wanted)) - problem.a.dense_bytes();
    (1..=wanted).rfind(|&m| peak_bytes(problem, m) <= room).unwrap_or(1)
}

/// With m baby steps that each prime takes for itself.
fn peak_bytes(problem: &Problem, m: usize) -> f64 {
    let size = problem.size();
    // The 13-bit primes above n give about this many bits, and 23-bit ones follow.
    let short_bits = match has_short_primes(problem.context, problem.a.n) {
        true => (11_500.0 - 1.45 * size.n.max(256.0)).max(0.0),
        false => 0.0,
    };
    let short_part = (short_bits / size.bound).min(1.0);
    let word = if short_part == 1.0 { 2.0 } else { 8.0 + 2.0 * short_part.ceil() };
    let prime_bits = 1.0 / (short_part / 11.5 + (1.0 - short_part) / 22.5);
    // While primes are few, a thread that waits for its product may start another.
    let (primes, threads) = ((size.bound / prime_bits).ceil().max(1.0), size.threads as f64);
    let tasks = if primes < 2.0 * threads { primes } else { threads };
    let matrices = tasks * (m as f64 + 5.0) * word * size.square();
    matrices + size.digits(2.0 / 14.0) + size.results(prime_bits)
}

/// What it adds to share m baby steps among the primes.
fn shared_bytes(size: Size, m: usize) -> f64 {
    let (m, digits) = (m as f64, m as f64 * (size.growth() - 1.0) / 15.0);
    (2.0 * m * (digits / 2.0 + 1.0) + 8.0 * (digits + 8.0)) * size.square()
}

/// Whether a job starts on 13-bit primes. A row of `i16` sums is 16 wide, so small matrices gain
/// nothing from them.
fn has_short_primes(context: Context, n: usize) -> bool {
    n > 8 && Modulus::<i16>::new(context.kernels, 3).is_some()
}

/// Prepares a job whose results are within 2^`bound`, with m = `baby_steps` or the cheapest m.
/// The primes share m baby steps only if `may_share(m)`.
pub(crate) fn prepare<'a>(
    context: Context,
    a: &'a Input,
    job: Job,
    bound: f64,
    baby_steps: Option<usize>,
    may_share: &dyn Fn(usize) -> bool,
) -> Result<Prepared<'a>, Error> {
    let short = has_short_primes(context, a.n);
    let primes = Primes::new(if short { 13 } else { 23 }, a.n);
    let mut engine = Recurrence::new(a.n, job, baby_steps);
    let split = Split::new(a, 2 * DIGIT);
    if (split.digits, split.width) == (1, 2 * DIGIT) {
        let costs = Costs { n: a.n as f64, bound: bound.max(1.0), short };
        let choices =
            if baby_steps.is_some() { engine.m..=engine.m } else { 1..=a.n.min(3 * engine.m) };
        let fitting = choices.filter(|&m| costs.shared_bytes(m) < SHARED_BYTES && may_share(m));
        let best = fitting.min_by(|&x, &y| costs.shared(x).total_cmp(&costs.shared(y)));
        if let Some(m) = best.filter(|&m| costs.shared(m) < costs.per_prime(engine.m)) {
            let share =
                1.0 - costs.for_all_primes(costs.giant_steps(m), costs.digits(m)) / costs.shared(m);
            let powers = context.stage(share, |context| powers_over_z(context, a, split, m))?;
            (engine.m, engine.shared) = (m, powers);
        }
    }
    Ok(Prepared::new(a, job, Box::new(engine), primes, bound))
}

/// The time of the parts that depend on m, in `f64` multiply-adds for each entry.
struct Costs {
    n: f64,
    bound: f64,
    short: bool,
}

impl Costs {
    /// The digits in one entry of A^1..=A^m together. Each power is longer by about a row's norm.
    fn digits(&self, m: usize) -> f64 {
        let m = m as f64;
        m * (m + 1.0) / 2.0 * self.bound / self.n / f64::from(DIGIT) + m / 2.0
    }

    fn shared_bytes(&self, m: usize) -> f64 {
        2.0 * self.digits(m) * self.n * (self.n + 16.0)
    }

    fn for_all_primes(&self, products: usize, digits: f64) -> f64 {
        let (bits, product, digit) = if self.short { (12.6, 0.28, 1.0) } else { (23.0, 1.0, 4.0) };
        self.bound / bits * (products as f64 * (self.n * product + 20.0) + digits * digit)
    }

    fn giant_steps(&self, m: usize) -> usize {
        (self.n as usize).saturating_sub(2) / m
    }

    fn shared(&self, m: usize) -> f64 {
        let limbs = self.digits(m) / 2.0 + m as f64 / 4.0;
        self.for_all_primes(self.giant_steps(m), self.digits(m)) + limbs * (self.n + 100.0)
    }

    fn per_prime(&self, m: usize) -> f64 {
        self.for_all_primes(self.giant_steps(m) + m - 1, 1.0)
    }
}

fn powers_over_z(
    context: Context,
    a: &Input,
    split: Split,
    m: usize,
) -> Result<Vec<DigitMatrix>, Error> {
    let factor = Factor::new(context, a, split);
    let mut power = Limbs::identity(a.n, split.width).times(context, &factor)?;
    let mut powers = Vec::with_capacity(m);
    for k in 1..m {
        context.control.reach(|| (k as f64 / m as f64).powi(2))?;
        let (next, digits) = context.join(|| power.times(context, &factor), || halves(&power, a.n));
        power = next?;
        powers.push(digits);
    }
    powers.push(halves(&power, a.n));
    Ok(powers)
}

/// Cuts each limb into two balanced digits.
fn halves(power: &Limbs, n: usize) -> DigitMatrix {
    let mut digits = Vec::with_capacity(2 * power.count());
    for t in 0..power.count() {
        let (mut low, mut high, mut any_high) = (Grid::zeros(n, n), Grid::zeros(n, n), 0);
        for i in 0..n {
            for ((low, high), x) in
                low.row_mut(i).iter_mut().zip(high.row_mut(i)).zip(power.row(t, i))
            {
                let x = group::word(*x);
                let top = (x + (1 << (DIGIT - 1))) >> DIGIT;
                (*low, *high) = ((x - (top << DIGIT)) as i16, top as i16);
                any_high |= top;
            }
        }
        digits.push(low);
        digits.extend((any_high != 0 || t + 1 < power.count()).then_some(high));
    }
    DigitMatrix { digits, width: DIGIT }
}
