//! The seam between the engines and everything that schedules them.

use std::borrow::Cow;

use dashu_int::fast_div::ConstDivisor;
use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};
use leverrier_kernels::lanes::LANES;

use super::primes::{Primes, WIDE, enough};
use super::recurrence::Recurrence;
use super::reduce::Source;
use super::{Input, Integers, crt, shares};
use crate::runtime::{Context, Threads};
use crate::types::{Algorithm, Error, Integer, Job};

/// The [values](Job::values) of a job modulo one prime.
///
/// They are residues of the final results, whichever engine and CPU made them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Residues {
    pub prime: u64,
    pub values: Values,
}

/// Residues within p/2 + 2^9, not always the least.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Values {
    Narrow(Vec<i32>),
    /// For primes from [`WIDE`] on.
    Wide(Vec<i64>),
}

impl Values {
    pub fn to_words(&self) -> Vec<i64> {
        match self {
            Self::Narrow(values) => values.iter().map(|&x| x.into()).collect(),
            Self::Wide(values) => values.clone(),
        }
    }

    /// The residues of least absolute value, in the type that their prime takes.
    pub fn new(prime: u64, least: impl Iterator<Item = i64>) -> Self {
        match prime < WIDE {
            true => Self::Narrow(least.map(|x| x as i32).collect()),
            false => Self::Wide(least.collect()),
        }
    }
}

/// What solves a job modulo primes.
pub(crate) trait PerPrime: Send + Sync {
    /// How many primes it solves for the price of one.
    fn width(&self) -> usize {
        LANES
    }

    /// The integers to reduce, if they are not all n² entries of the matrix.
    fn integers(&self) -> Option<&Integers> {
        None
    }

    /// The residues for up to `width` primes, less those that it declines. It declines only
    /// finitely many primes in all. The context's threads are for this call alone.
    fn solve(
        &self,
        context: Context,
        source: &Source,
        primes: &[u64],
    ) -> Result<Vec<Residues>, Error>;
}

/// A job on a matrix with at least one row, after the work that all primes share.
pub(crate) struct Prepared<'a> {
    input: Cow<'a, Input>,
    job: Job,
    engine: Box<dyn PerPrime>,
    pub primes: Primes,
    /// The results divided by `divisor` are within 2 to this power.
    pub bound: f64,
    /// A proved divisor of every result.
    pub divisor: UBig,
    /// Residues that came out of the preparation.
    pub solved: Vec<Residues>,
    /// The engine that prepared the job, and its estimate of the time.
    pub algorithm: Algorithm,
    pub cycles: f64,
    /// The threads to use instead of the context's, if only so many fit the memory.
    pub threads: Option<Threads>,
}

/// Integers longer than this are divided by products of primes before the kernels reduce them.
pub(crate) const TREE_BITS: usize = if cfg!(test) { 1 << 9 } else { 1 << 18 };

impl<'a> Prepared<'a> {
    pub fn new(
        input: &'a Input,
        job: Job,
        engine: Box<dyn PerPrime>,
        primes: Primes,
        bound: f64,
    ) -> Self {
        let (input, divisor) = (Cow::Borrowed(input), UBig::ONE);
        let (solved, algorithm, cycles, threads) = Default::default();
        Self { input, job, engine, primes, bound, divisor, solved, algorithm, cycles, threads }
    }

    /// The same job with its own copy of the matrix.
    pub fn into_owned(self) -> Prepared<'static> {
        Prepared { input: Cow::Owned(self.input.into_owned()), ..self }
    }

    /// Takes in a proved divisor of results that are within 2^`bound`.
    pub fn divide(&mut self, divisor: UBig, bound: f64) {
        (self.bound, self.divisor) = (bound - (divisor.bit_len() - 1) as f64, divisor);
    }

    /// Solves one round of primes, for an engine that may decline them all; `None` if it does.
    /// One solved prime shows that its pivots are regular over Q, so that few primes are bad.
    pub fn if_solvable(mut self, context: Context) -> Result<Option<Self>, Error> {
        let mut first = self.missing(std::iter::empty(), &[]);
        let round = self.engine.width() * context.threads;
        let share = (round as f64 / first.len() as f64).min(0.9);
        first.truncate(round);
        self.solved = context.stage(share, |context| self.residues(context, &first))?;
        Ok((!self.solved.is_empty()).then_some(self))
    }

    /// Solves the job here: its values, and the number of primes.
    pub fn run(mut self, context: Context) -> Result<(Vec<Integer>, usize), Error> {
        if let Some(threads) = self.threads.take() {
            return threads.install(|threads| self.run(Context { threads, ..context }));
        }
        let mut solved = std::mem::take(&mut self.solved);
        let mut tried: Vec<u64> = solved.iter().map(|residues| residues.prime).collect();
        loop {
            let primes = self.missing(solved.iter().map(|residues| residues.prime), &tried);
            if primes.is_empty() {
                let count = solved.len();
                return Ok((self.combine(context, solved)?, count));
            }
            let share = self.share(primes.len(), solved.len());
            solved.append(&mut context.stage(share, |context| self.residues(context, &primes))?);
            tried.extend(primes);
        }
    }

    /// The part of the time left that so many more primes take.
    fn share(&self, more: usize, solved: usize) -> f64 {
        let rest = shares::reconstruction(self.job.values(self.input.n), solved + more);
        shares::first(self.cycles * more as f64 / (solved + more) as f64, rest)
    }

    /// The next primes that would complete those `solved`, leaving out those already `tried`.
    /// Empty once there are enough.
    pub fn missing(&self, solved: impl Iterator<Item = u64>, tried: &[u64]) -> Vec<u64> {
        let mut tried = tried.to_vec();
        tried.sort_unstable();
        let is_usable = |p: &u64| self.can_use(*p);
        let fresh = self.primes.iter().filter(|p| tried.binary_search(p).is_err() && is_usable(p));
        enough(self.bound, solved.filter(is_usable), fresh, |&p| p, self.engine.width())
            .expect("the primes do not end")
    }

    /// Whether the residues for this prime tell anything beyond the divisor.
    pub fn can_use(&self, prime: u64) -> bool {
        self.divisor.is_one() || &self.divisor % prime != 0
    }

    /// The residues for these primes above n, less those that the engine declines.
    pub fn residues(&self, context: Context, primes: &[u64]) -> Result<Vec<Residues>, Error> {
        if primes.iter().any(|&p| p >= WIDE) {
            let (wide, narrow): (Vec<_>, Vec<_>) = primes.iter().partition(|&&p| p >= WIDE);
            let engine = Recurrence::new(self.input.n, self.job, None);
            let mut solved = self.residues(context, &narrow)?;
            context.control.admit(self.input.dense_bytes() * (self.input.n as f64).sqrt())?;
            let (entries, bits) = (self.input.entries(), self.input.bits);
            solved.append(&mut descend(context, &engine, entries, bits, &wide)?);
            return Ok(solved);
        }
        let (integers, bits) = match self.engine.integers() {
            Some(own) => (own, own.bits()),
            None => (self.input.entries(), self.input.bits),
        };
        descend(context, &*self.engine, integers, bits, primes)
    }

    /// The job's values from residues for distinct primes, of which none is [`Self::missing`].
    pub fn combine(self, context: Context, solved: Vec<Residues>) -> Result<Vec<Integer>, Error> {
        let usable = solved.into_iter().filter(|residues| self.can_use(residues.prime));
        let solved = enough(self.bound, [], usable, |r| r.prime, 1).expect("no prime is missing");
        // The results are about to need the engine's memory.
        drop(self.engine);
        let count = self.job.values(self.input.n);
        let mut values = crt::reconstruct(context, &solved, count, &self.divisor)?;
        if !self.divisor.is_one() {
            values.iter_mut().for_each(|value| value.0 *= &self.divisor);
        }
        Ok(values)
    }
}

/// Solves the primes, halving them down a remainder tree while the integers are long.
fn descend(
    context: Context,
    engine: &dyn PerPrime,
    integers: &Integers,
    bits: usize,
    primes: &[u64],
) -> Result<Vec<Residues>, Error> {
    let tasks = primes.len().div_ceil(engine.width());
    let Integers::Big(values) = integers else {
        return solve(context, engine, &Source::new(integers, bits), primes);
    };
    if bits <= TREE_BITS || tasks < 2 {
        return solve(context, engine, &Source::new(integers, bits), primes);
    }
    let part = context.control.parts();
    let half = |primes: &[u64]| {
        let control = part(0.5);
        let context = context.with(&control);
        // A division pays once it takes off a third of the length.
        if primes.iter().map(|p| p.ilog2() as usize + 1).sum::<usize>() > bits / 3 * 2 {
            return descend(context, engine, integers, bits, primes);
        }
        let modulus = ConstDivisor::new_with_reciprocal(crt::product(primes));
        let divide =
            |context: Context| context.spread(values.len(), |_, i| Ok(&values[i] % &modulus));
        let share = shares::first(1.0, 1.0 + shares::levels(bits as f64, TREE_BITS as f64));
        let remainders: Vec<IBig> = context.stage(share, divide)?;
        let remainders = Integers::Big(remainders);
        descend(context, engine, &remainders, remainders.bits(), primes)
    };
    let (left, right) = primes.split_at(tasks / 2 * engine.width());
    let (left, right) = context.join(|| half(left), || half(right));
    Ok(left?.into_iter().chain(right?).collect())
}

/// Threads take primes, and share the work for one prime too when primes are few.
fn solve(
    context: Context,
    engine: &dyn PerPrime,
    source: &Source,
    primes: &[u64],
) -> Result<Vec<Residues>, Error> {
    let width = engine.width();
    let tasks = primes.len().div_ceil(width);
    let threads = if tasks < 2 * context.threads { context.threads } else { 1 };
    if tasks == 1 {
        return engine.solve(context, source, primes);
    }
    let task = |context: Context, i: usize| {
        let inner = Context { threads, ..context };
        engine.solve(inner, source, &primes[i * width..primes.len().min((i + 1) * width)])
    };
    Ok(context.spread(tasks, task)?.into_iter().flatten().collect())
}
