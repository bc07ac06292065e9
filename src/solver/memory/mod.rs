//! Keeps a job within its memory: by fewer threads, fewer baby steps or a leaner engine.

mod needs;
pub(super) mod rings;

use needs::Size;
pub(super) use needs::input_bytes;

use super::engines::{Found, Task};
use super::threads::Threads;
use super::{Algorithm, Solver, select};
use crate::multimodular::bound::Bounds;
use crate::multimodular::engines::{berkowitz, block_moments, preparata_sarwate};
use crate::multimodular::limbs::Split;
use crate::multimodular::{Input, Prepared};
use crate::types::memory::{Allowance, integer, is_assured, refusal};
use crate::types::{Context, Entry, Error, Job, MatrixRef};

impl Solver {
    /// Keeps each job, with its matrix and its results, within about so many bytes. The default is
    /// what the machine, its control group or the process's limits allow, where the system tells.
    ///
    /// A job estimates its need before it allocates. To fit it takes fewer threads, fewer baby
    /// steps or, unless one is forced, a leaner and slower algorithm. If nothing fits it fails
    /// with [`Error::Memory`], which has the figure. A job that [`Algorithm::Wrapping`] does takes
    /// a few kilobytes, and is never refused.
    #[must_use]
    pub fn max_memory(mut self, bytes: u64) -> Self {
        self.memory = Allowance(Some(bytes));
        self
    }

    /// The job's copy of the matrix, unless that alone is too much.
    #[inline]
    pub(super) fn input<T: Entry>(&self, job: Job, a: MatrixRef<T>) -> Result<Input, Error> {
        let (n, entry) = (a.n() as f64, size_of::<T>() as f64);
        let length = |x: &T| x.as_integer().bits() as f64;
        let mut input = 8.0 * n * n;
        if entry > 8.0 && a.iter().any(|x| x.to_word().is_none()) {
            input = a.iter().map(|x| integer(length(x))).sum();
        }
        let limit = self.memory.for_need(2.0 * input);
        if 2.0 * input <= limit {
            return Ok(Input::new(a));
        }
        let bits = a.iter().map(length).fold(0.0, f64::max);
        let bound = n * (bits + n.log2() / 2.0);
        let size = Size { n, job, bits, bound, input, threads: 1, short: false };
        let elimination = if job.has_charpoly() { size.hessenberg() } else { size.lu() };
        Err(refusal(2.0 * input + elimination.max(size.preparata_sarwate(1)), limit))
    }

    /// Whether the members of a batch, none larger than n, may be solved side by side.
    pub(super) fn may_overlap(&self, n: usize) -> bool {
        n <= if self.memory.0.is_some() { 32 } else { 256 }
    }
}

fn elimination(job: Job) -> Algorithm {
    if job == Job::Charpoly { Algorithm::Hessenberg } else { Algorithm::Lu }
}

impl<'a> Task<'a> {
    fn size(self, job: Job) -> Size {
        let Self { context, a, bounds, .. } = self;
        Size {
            n: a.n as f64,
            job,
            bits: a.bits as f64,
            bound: bounds.of_job(job).max(1.0),
            input: input_bytes(a),
            threads: context.threads,
            short: preparata_sarwate::has_short_primes(context, a.n),
        }
    }

    /// Whether the job is too small to be worth an estimate.
    #[inline]
    fn is_negligible(self) -> bool {
        let (n, bits) = (self.a.n as f64, self.bounds.charpoly.max(self.a.bits as f64));
        self.solver.memory.0.is_none() && is_assured(n * n * (bits + 2048.0))
    }

    fn baby_steps(self, algorithm: Algorithm) -> usize {
        match algorithm {
            Algorithm::FaddeevLeverrier => 1,
            _ => self.solver.baby_steps.unwrap_or(self.a.n.isqrt()).clamp(1, self.a.n),
        }
    }

    /// The need of a forced algorithm, after all that it can give up but threads.
    fn need(self, algorithm: Algorithm, size: Size) -> f64 {
        use Algorithm::*;
        let charpoly = Size { job: Job::Charpoly, bound: self.bounds.charpoly.max(1.0), ..size };
        let matrices = match algorithm {
            Cofactor => 3.0 + size.n.min(16.0).exp2() / size.n,
            Bareiss | Danilevsky | Hessenberg | Lu => 3.0,
            Berkowitz if !size.job.has_adjugate() => 1.0,
            _ => self.baby_steps(algorithm) as f64 + 5.0,
        };
        match algorithm {
            _ if self.solver.direct => size.classical_direct(matrices),
            // These choose for themselves.
            Auto | Components | Wrapping | MinimalPolynomial => 0.0,
            PreparataSarwate | FaddeevLeverrier => size.preparata_sarwate(1),
            Lu => size.lu(),
            Segments => size.segments(),
            Hessenberg => charpoly.hessenberg(),
            Berkowitz if berkowitz::applies(size.job, self.a.n) => charpoly.hessenberg(),
            Wiedemann => charpoly.wiedemann(),
            Dixon => size.dixon(select::lifting_groups(size.threads, size.bound)),
            BlockMoments => {
                let Split { digits, width } = block_moments::split(self.a);
                let s = select::block_size(self.a, charpoly.bound).max(16);
                charpoly.block_moments(s, digits, width)
            }
            _ => size.classical_per_prime(matrices),
        }
    }

    /// The engines that may do a job other than [`Job::All`], the fastest first and the leanest last.
    fn engines(self, job: Job) -> impl Iterator<Item = Algorithm> {
        let (a, bound) = (self.a, self.bounds.of_job(job));
        let is_charpoly = job == Job::Charpoly;
        let wanted = [
            (Algorithm::Dixon, job == Job::Det && select::prefers_dixon(a, bound)),
            (Algorithm::Wiedemann, is_charpoly && select::prefers_wiedemann(a, bound)),
            (
                Algorithm::BlockMoments,
                is_charpoly && select::prefers_block_moments(a, bound).is_some(),
            ),
            (elimination(job), true),
            (Algorithm::PreparataSarwate, true),
        ];
        wanted.into_iter().filter_map(|(engine, is_wanted)| is_wanted.then_some(engine))
    }

    /// The need of [`Task::prepare`] and its primes, with nothing given up.
    fn ample_need(self, job: Job) -> f64 {
        let size = self.size(job);
        let fast = self.engines(job).filter(|&engine| engine != Algorithm::PreparataSarwate);
        fast.map(|engine| self.need(engine, size)).fold(0.0, f64::max)
    }

    /// Refuses a job other than [`Job::All`] that no engine fits.
    pub fn admit(self, job: Job) -> Result<(), Error> {
        if self.is_negligible() {
            return Ok(());
        }
        let size = Size { threads: 1, ..self.size(job) };
        let needs = self.engines(job).map(|engine| self.need(engine, size));
        self.context
            .control
            .admit(needs.fold(f64::INFINITY, f64::min))
            .map_err(|_| self.refusal(job))
    }

    /// Asks for what an elimination needs, which takes any matrix. Preparata-Sarwate may fit a
    /// little less, but would turn seconds into hours.
    fn refusal(self, job: Job) -> Error {
        let size = Size { threads: 1, ..self.size(job) };
        self.context.control.refusal(self.need(elimination(job), size))
    }

    /// Runs an algorithm on as many threads as fit.
    pub fn fitted(self, algorithm: Algorithm, job: Job) -> Result<Found, Error> {
        // `Auto` has a figure only once it has chosen.
        if algorithm == Algorithm::Auto && !self.solver.direct || self.is_negligible() {
            return self.run(algorithm, job);
        }
        let (size, control) = (self.size(job), self.context.control);
        let need = |threads| self.need(algorithm, Size { threads, ..size });
        let room = control.room(need(size.threads));
        let fitting = (1..=size.threads).filter(|&threads| need(threads) <= room);
        let threads = match algorithm {
            Algorithm::PreparataSarwate if !self.solver.direct => {
                let time = |&threads: &usize| {
                    let m = self.fitting_steps(algorithm, Size { threads, ..size }) as f64;
                    (m + size.n / m) / threads as f64
                };
                fitting.min_by(|x, y| time(x).total_cmp(&time(y)))
            }
            _ => fitting.max(),
        };
        let run = |threads| {
            Task { context: Context { threads, ..self.context }, ..self }.run(algorithm, job)
        };
        match threads {
            Some(threads) if threads == size.threads => run(threads),
            Some(threads) => Threads::beside(threads, need(threads)).install(run),
            None => Err(control.refusal(need(1))),
        }
    }

    /// The job, for any but [`Job::All`], by the fastest engine that fits; `None` if the usual
    /// choice does with all threads.
    pub fn lean(self, job: Job) -> Result<Option<Found>, Error> {
        if self.is_negligible() || self.context.control.admit(self.ample_need(job)).is_ok() {
            return Ok(None);
        }
        for engine in self.engines(job) {
            match self.fitted(engine, job) {
                Err(Error::Memory { .. } | Error::NotApplicable { .. }) => {}
                found => return found.map(Some),
            }
        }
        Err(self.refusal(job))
    }

    /// The most baby steps that fit, up to those wanted, or else 1.
    fn fitting_steps(self, algorithm: Algorithm, size: Size) -> usize {
        let wanted = self.baby_steps(algorithm);
        let room = self.context.control.room(size.preparata_sarwate(wanted));
        (1..=wanted).rfind(|&m| size.preparata_sarwate(m) <= room).unwrap_or(1)
    }

    /// Prepares Preparata-Sarwate or Faddeev-LeVerrier, with the baby steps that fit.
    pub fn recurrence(self, algorithm: Algorithm, job: Job) -> Result<Prepared<'a>, Error> {
        let (Self { context, a, .. }, bound) = (self, self.bounds.of_job(job));
        let wanted = self.baby_steps(algorithm);
        let is_given = self.solver.baby_steps.is_some() || wanted == 1;
        if self.is_negligible() {
            return preparata_sarwate::prepare(
                context,
                a,
                job,
                bound,
                is_given.then_some(wanted),
                &|_| true,
            );
        }
        let (size, m) = (self.size(job), self.fitting_steps(algorithm, self.size(job)));
        let shared = |m| size.preparata_sarwate(m) + size.shared_baby_steps(m);
        let room = context.control.room(shared(3 * m));
        let given = (is_given || m < wanted).then_some(m);
        preparata_sarwate::prepare(context, a, job, bound, given, &|m| shared(m) <= room)
    }

    /// Runs a classical algorithm in Z, if that fits.
    pub fn fitted_direct(self, algorithm: Algorithm, job: Job) -> Result<Found, Error> {
        if !self.is_negligible() {
            let size = self.size(job);
            self.context.control.admit(size.classical_direct(3.0 + size.n.exp2() / size.n))?;
        }
        self.direct(algorithm, job)
    }

    /// Refuses a job in segments that does not fit.
    pub fn admit_segments(self, job: Job) -> Result<(), Error> {
        self.context.control.admit(self.size(job).segments())
    }

    fn need_by_degree(self) -> impl Fn(usize) -> f64 {
        let (size, Split { digits, width }) = (self.size(Job::Charpoly), Split::new(self.a, 50));
        move |degree| size.minimal_polynomial(degree, digits, width)
    }

    /// The highest degree, up to this one, to which a minimal polynomial can be sought.
    pub fn fitting_degree(self, wanted: usize) -> Result<usize, Error> {
        let need = self.need_by_degree();
        let room = self.context.control.room(need(wanted));
        let degree = (1..=wanted).rfind(|&degree| need(degree) <= room);
        degree.ok_or_else(|| self.context.control.refusal(need(wanted)))
    }

    /// Refuses a search for a minimal polynomial that cannot go up to this degree.
    pub fn admit_degree(self, degree: usize) -> Result<(), Error> {
        self.context.control.admit(self.need_by_degree()(degree))
    }

    /// Refuses a job in shards that does not fit. It has no leaner way, and only under a limit of
    /// the caller's is it taken to keep all its shards here.
    pub fn admit_shards(self, job: Job) -> Result<(), Error> {
        let size = self.size(job);
        let engines = match job {
            _ if self.a.n == 0 => return Ok(()),
            _ if self.solver.algorithm != Algorithm::Auto => size.preparata_sarwate(1),
            Job::All => self.ample_need(Job::Charpoly) + self.ample_need(Job::Adjugate),
            _ => self.ample_need(job),
        };
        let elsewhere = if self.solver.memory.0.is_some() { 0.0 } else { size.results(23.9) };
        // A shard is a copy of its residues, made and read once more.
        let shards = 3.0 * 32.0 * size.threads as f64 * job.values(self.a.n) as f64;
        self.context.control.admit(2.0 * size.input + engines + shards - elsewhere)
    }

    /// Refuses to collect the shards of a job whose residues and results do not fit.
    pub fn admit_results(self, job: Job) -> Result<(), Error> {
        let size = self.size(job);
        self.context.control.admit(2.0 * size.input + size.results(23.9))
    }

    /// The results for the diagonal blocks, found side by side if they fit so.
    pub fn each_block<T: Send>(
        self,
        job: Job,
        blocks: &[Input],
        solve: impl Fn(Context, &Input) -> Result<T, Error> + Sync,
    ) -> Result<Vec<T>, Error> {
        // The product of the polynomials is still to come.
        let stage = self.context.control.part(0.95);
        let control = stage.holding(blocks.iter().map(input_bytes).sum());
        let context = self.context.with(&control);
        let need = |a: &Input| Task { context, a, bounds: Bounds::new(a), ..self }.ample_need(job);
        // What small blocks need is gone before it could add up.
        let needs = blocks.iter().filter(|a| a.n > 32).map(need);
        let together = self.is_negligible() || control.admit(needs.sum()).is_ok();
        let time = |a: &Input| (a.n as f64).powi(4) * (a.bits as f64 + 1.0);
        let (part, total) = (control.parts(), blocks.iter().map(time).sum::<f64>());
        let block = |i: usize| solve(context.with(&part(time(&blocks[i]) / total)), &blocks[i]);
        if together { context } else { context.serial() }.map(blocks.len(), block)
    }
}
