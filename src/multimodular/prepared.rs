//! The seam between the engines and everything that schedules them.

use std::borrow::Cow;

use dashu_int::fast_div::ConstDivisor;
use dashu_int::{IBig, UBig};

use super::bound::Product;
use super::engines::preparata_sarwate::PreparataSarwate;
use super::primes::{Primes, WIDE};
use super::reduce::Source;
use super::{Input, Integers, crt, shares};
use crate::types::{Context, Error, Integer, Job};

/// The results of a job modulo one prime: those that it has of the coefficients c_0..c_(n-1), the
/// determinant (unless c_0 gives it) and the adjugate row by row, in that order.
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

impl Job {
    /// The number of values in the job's [`Residues`].
    pub(crate) fn values(self, n: usize) -> usize {
        let leading = if self.has_charpoly() { n } else { usize::from(self.has_det()) };
        leading + if self.has_adjugate() { n * n } else { 0 }
    }
}

/// What solves a job modulo primes.
pub(crate) trait Engine: Send + Sync {
    /// How many primes it solves for the price of one.
    fn width(&self) -> usize;

    /// About the time for one prime, which only the reports of progress go by.
    fn cycles(&self, job: Job, n: usize) -> f64 {
        shares::elimination(job, n)
    }

    /// The integers to reduce, if they are not the entries of the matrix.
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
    engine: Box<dyn Engine>,
    pub primes: Primes,
    /// The results divided by `divisor` are within 2 to this power.
    pub bound: f64,
    /// A proved divisor of every result.
    pub divisor: UBig,
    /// Residues that came out of the preparation.
    pub solved: Vec<Residues>,
}

/// Integers longer than this are divided by products of primes before the kernels reduce them.
pub(crate) const TREE_BITS: usize = if cfg!(test) { 1 << 9 } else { 1 << 18 };

impl<'a> Prepared<'a> {
    pub fn new(
        input: &'a Input,
        job: Job,
        engine: Box<dyn Engine>,
        primes: Primes,
        bound: f64,
    ) -> Self {
        let input = Cow::Borrowed(input);
        Self { input, job, engine, primes, bound, divisor: UBig::ONE, solved: Vec::new() }
    }

    /// The same job with its own copy of the matrix.
    pub fn into_owned(self) -> Prepared<'static> {
        let Self { input, job, engine, primes, bound, divisor, solved } = self;
        let input = Cow::Owned(input.into_owned());
        Prepared { input, job, engine, primes, bound, divisor, solved }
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

    /// Solves the job here: its values, in the order of [`Residues`], and the number of primes.
    pub fn run(mut self, context: Context) -> Result<(Vec<Integer>, usize), Error> {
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
        let each = self.engine.cycles(self.job, self.input.n) + shares::reduction(&self.input);
        let rest = shares::reconstruction(self.job.values(self.input.n), solved + more);
        shares::first(more as f64 * each, rest)
    }

    /// The next primes that would complete those `solved`, leaving out those already `tried`.
    /// Empty once there are enough.
    pub fn missing(&self, solved: impl Iterator<Item = u64>, tried: &[u64]) -> Vec<u64> {
        let mut product = Product::ONE;
        solved.filter(|&p| self.can_use(p)).for_each(|p| product.times(p as f64));
        let mut tried = tried.to_vec();
        tried.sort_unstable();
        let mut fresh = self.primes.iter().filter(|p| tried.binary_search(p).is_err());
        let mut primes = Vec::with_capacity(32);
        while !self.suffices(product) || !primes.len().is_multiple_of(self.engine.width()) {
            let prime = fresh.find(|&p| self.can_use(p)).expect("the primes do not end");
            product.times(prime as f64);
            primes.push(prime);
        }
        primes
    }

    fn can_use(&self, prime: u64) -> bool {
        self.divisor.is_one() || &self.divisor % prime != 0
    }

    fn suffices(&self, product: Product) -> bool {
        product.exceeds(self.bound + 1.0 + crt::MARGIN)
    }

    /// The residues for these primes above n, less those that the engine declines.
    pub fn residues(&self, context: Context, primes: &[u64]) -> Result<Vec<Residues>, Error> {
        let (entries, bits) = (&self.input.entries, self.input.bits);
        if primes.iter().any(|&p| p >= WIDE) {
            let (wide, narrow): (Vec<_>, Vec<_>) = primes.iter().partition(|&&p| p >= WIDE);
            let engine = PreparataSarwate::per_prime(self.input.n, self.job, None);
            let mut solved = self.residues(context, &narrow)?;
            solved.append(&mut descend(context, &engine, entries, bits, &wide)?);
            return Ok(solved);
        }
        let (integers, bits) =
            self.engine.integers().map_or((entries, bits), |own| (own, own.bits()));
        descend(context, &*self.engine, integers, bits, primes)
    }

    /// The job's values from residues for distinct primes, of which none is [`Self::missing`].
    pub fn combine(
        self,
        context: Context,
        mut solved: Vec<Residues>,
    ) -> Result<Vec<Integer>, Error> {
        let mut product = Product::ONE;
        solved.retain(|residues| {
            let wanted = self.can_use(residues.prime) && !self.suffices(product);
            if wanted {
                product.times(residues.prime as f64);
            }
            wanted
        });
        assert!(self.suffices(product), "primes are missing");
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
    engine: &dyn Engine,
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
    engine: &dyn Engine,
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
