//! How a job runs: without the GIL, open to Ctrl-C, and on threads that a fork cannot strand.

use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard};
use std::time::Duration;
use std::{mem, process, thread};

use leverrier::{Algorithm, Cancel, Error, Job, Solver};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::errors::Failure;

/// How long a signal may wait to be seen.
const POLL: Duration = Duration::from_millis(20);

/// The `Options` of `_stack.py`.
#[derive(FromPyObject)]
pub struct Options(String, Option<String>, String, Option<usize>);

/// A job and what runs it.
pub struct Setup {
    pub job: Job,
    pub ring: Option<String>,
    pub algorithm: Algorithm,
    pub solver: Solver,
    pub cancel: Cancel,
}

impl Setup {
    pub fn new(Options(job, ring, algorithm, threads): Options) -> Result<Self, Failure> {
        let job = match job.as_str() {
            "charpoly" => Job::Charpoly,
            "det" => Job::Det,
            "adjugate" => Job::Adjugate,
            "inverse" => Job::Inverse,
            _ => return Err(Error::Option(format!("no job is called {job:?}")).into()),
        };
        let (algorithm, cancel) = (algorithm.parse()?, Cancel::new());
        let solver = with_threads(threads).algorithm(algorithm).cancel_with(&cancel);
        Ok(Self { job, ring, algorithm, solver, cancel })
    }
}

/// The solver whose threads the last call used. Rayon's global pool cannot be started again in the
/// child of a fork, so it is never used.
struct Pool {
    process: u32,
    threads: usize,
    solver: Solver,
}

/// The kept pool, unless another thread has it. Nothing waits for this lock: without a GIL a fork
/// may come while it is held, and in the child nobody would release it.
fn pool() -> Option<MutexGuard<'static, Option<Pool>>> {
    static POOL: Mutex<Option<Pool>> = Mutex::new(None);
    POOL.try_lock().ok()
}

/// Abandons the threads of the parent process, for which a drop might wait.
#[pyfunction]
pub fn forget_threads() {
    mem::forget(pool().and_then(|mut pool| pool.take()));
}

/// The number of cores, remembered without a lock that a fork could strand.
fn cores() -> usize {
    static CORES: AtomicUsize = AtomicUsize::new(0);
    if CORES.load(Relaxed) == 0 {
        CORES.store(thread::available_parallelism().map_or(1, NonZeroUsize::get), Relaxed);
    }
    CORES.load(Relaxed)
}

fn with_threads(threads: Option<usize>) -> Solver {
    let threads = threads.unwrap_or_else(cores);
    if threads <= 1 {
        return Solver::new().threads(1);
    }
    let (new, process) = (|| Solver::new().threads(threads), process::id());
    let Some(mut pool) = pool() else { return new() };
    // A fork from C runs none of Python's hooks.
    mem::forget(pool.take_if(|pool| pool.process != process));
    pool.take_if(|pool| pool.threads != threads);
    pool.get_or_insert_with(|| Pool { process, threads, solver: new() }).solver.clone()
}

/// Runs `work` on a thread of its own, while this one runs Python's signal handlers. If one of
/// them raises, the work is cancelled.
pub fn interruptibly<T: Send>(
    py: Python,
    cancel: &Cancel,
    work: impl FnOnce() -> Result<T, Failure> + Send,
) -> PyResult<T> {
    if Solver::threads_that_fit(1) == 0 {
        return Ok(py.detach(work)?);
    }
    let wait = || {
        thread::scope(|scope| {
            let (running, ended) = mpsc::channel::<()>();
            let job =
                thread::Builder::new().stack_size(8 << 20).spawn_scoped(scope, move || {
                    let _running = running;
                    work()
                })?;
            let mut signal = Ok(());
            while signal.is_ok() && ended.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout) {
                signal = Python::try_attach(|py| py.check_signals()).unwrap_or(Ok(()));
            }
            if signal.is_err() {
                cancel.cancel();
            }
            let result = job.join();
            signal?;
            Ok(result.map_err(|_| PyRuntimeError::new_err("leverrier met a bug of its own"))??)
        })
    };
    py.detach(wait)
}
