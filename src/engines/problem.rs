//! All that an engine knows of its job.

use super::{Found, Method, Size, Work};
use crate::multimodular::Input;
use crate::multimodular::bound::Bounds;
use crate::multimodular::group::groups;
use crate::runtime::Context;
use crate::runtime::memory::is_assured;
use crate::types::{Algorithm, Error, Integer, Job, Outcome, Stats};

/// The caller's options, as plain data.
#[derive(Clone, Copy)]
pub(crate) struct Options {
    pub algorithm: Algorithm,
    pub baby_steps: Option<usize>,
    /// Whether to work in the ring's own arithmetic.
    pub direct: bool,
    /// Whether the caller has set a memory limit.
    pub is_limited: bool,
    /// Whether long work should stay in primes, which can be stored and moved.
    pub in_shards: bool,
    /// All engines as one, which runs the best of them. It solves the parts of a split job.
    pub ranking: &'static dyn Method,
}

/// A job on an integer matrix.
#[derive(Clone, Copy)]
pub(crate) struct Problem<'a> {
    pub context: Context<'a>,
    pub options: Options,
    /// The name under which the engine runs.
    pub engine: Algorithm,
    pub job: Job,
    pub a: &'a Input,
    pub bounds: Bounds,
}

/// Whether a job on results of this many bits is long enough to wake other threads.
pub(crate) fn is_large(n: usize, bound: f64) -> bool {
    groups(bound) * ((n as f64).powi(3) + 5e3) > 4e5
}

impl<'a> Problem<'a> {
    pub fn new(context: Context<'a>, options: Options, job: Job, a: &'a Input) -> Self {
        Self { context, options, engine: options.algorithm, job, a, bounds: Bounds::new(a) }
    }

    /// A job on another matrix, by whichever engine suits it.
    pub fn part<'b>(&self, context: Context<'b>, job: Job, a: &'b Input) -> Problem<'b> {
        Problem::new(context, Options { algorithm: Algorithm::Auto, ..self.options }, job, a)
    }

    /// The same job on so many threads.
    pub fn on(&self, threads: usize) -> Self {
        Self { context: Context { threads, ..self.context }, ..*self }
    }

    pub fn is_forced(&self) -> bool {
        self.options.algorithm != Algorithm::Auto
    }

    /// The logarithm of a bound on the job's results.
    pub fn bound(&self) -> f64 {
        self.bounds.of_job(self.job)
    }

    /// About the time to reduce one entry modulo a group of primes.
    pub fn reduction_cycles(&self) -> f64 {
        if self.a.bits <= 26 { 0.0 } else { self.a.bits as f64 / 24.0 + 10.0 }
    }

    pub fn size(&self) -> Size {
        let (Self { context, job, a, .. }, bound) = (*self, self.bound().max(1.0));
        let (n, bits) = (a.n as f64, a.bits as f64);
        Size { n, job, bits, bound, input: a.bytes, threads: context.threads }
    }

    /// Whether the job is too small to be worth an estimate of its memory.
    #[inline]
    pub fn is_negligible(&self) -> bool {
        let (n, bits) = (self.a.n as f64, self.bounds.charpoly.max(self.a.bits as f64));
        !self.options.is_limited && is_assured(n * n * (bits + 2048.0))
    }

    /// The bytes that the engine may take, as far as that matters to this need.
    pub fn room(&self, needed: impl FnOnce() -> f64) -> f64 {
        if self.is_negligible() { f64::INFINITY } else { self.context.control.room(needed()) }
    }

    /// An engine's memory, with the dense form of the matrix if it needs that.
    pub fn peak_bytes(&self, method: &(impl Method + ?Sized)) -> f64 {
        let own = method.peak_bytes(self);
        if own == 0.0 || method.takes_sparse() { own } else { own + self.a.dense_bytes() }
    }

    /// The numbers of threads on which an engine fits the memory, the most first.
    pub fn fitting_threads(&self, method: &(impl Method + ?Sized)) -> impl Iterator<Item = usize> {
        let room = self.room(|| self.peak_bytes(method)).max(0.0);
        let fits = move |&threads: &usize| self.on(threads).peak_bytes(method) <= room;
        (1..=self.context.threads).rev().filter(fits)
    }

    /// The end of an engine that has found these values.
    pub fn done(&self, values: Vec<Integer>, primes: usize) -> Work<'static> {
        Work::Done(Found { values, algorithm: self.engine, primes })
    }

    /// The shared work of the best engine.
    pub fn prepare(&self) -> Result<Work<'a>, Error> {
        match self.a.n {
            0 => Ok(self.done(vec![Integer::ONE; self.job.values(0)], 0)),
            _ => self.options.ranking.prepare(self),
        }
    }

    /// The job's values by the best engine, found here.
    pub fn solve(&self) -> Result<Found, Error> {
        let options = Options { in_shards: false, ..self.options };
        Self { options, ..*self }.prepare()?.finish(self.context)
    }

    /// The results of a whole job.
    pub fn outcome(&self) -> Result<Outcome, Error> {
        // The caller has the matrix too.
        let control = self.context.control.holding(2.0 * self.a.bytes);
        let problem = Problem { context: self.context.with(&control), ..*self };
        let Found { values, algorithm, primes } = problem.solve()?;
        let (isa, threads) = (self.context.kernels.name(), self.context.threads);
        let stats = Stats { algorithm: algorithm.name(), isa, primes, threads };
        Outcome::from_values(self.job, self.a.n, values, stats)
    }
}
