//! Where a job runs. It takes the threads that the system allows, down to the caller's alone.

use std::sync::mpsc::{SyncSender, sync_channel};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::{env, hint, io, thread};

use leverrier_kernels::{DefaultMode, FloatMode};
use rayon::{ThreadBuilder, ThreadPool, ThreadPoolBuilder};

use super::control::foreign_mode;
use super::limits::Headroom;
use crate::types::Error;

/// More threads than this are taken as a mistake: starting them would take minutes.
const MOST: usize = 4096;

#[derive(Clone, Debug, Default)]
pub(crate) enum Threads {
    /// The rayon pool that the caller is in, or else the global one.
    #[default]
    Caller,
    One,
    /// A pool of up to this size, started by the first job that needs it and shared by clones.
    Own(usize, Arc<Lazy<ThreadPool>>),
}

impl Threads {
    pub fn new(count: usize) -> Self {
        match count {
            0 => Self::Caller,
            1 => Self::One,
            _ => Self::Own(count, Arc::default()),
        }
    }

    /// Up to so many new threads, for a job that has been allowed these bytes.
    pub fn beside(count: usize, bytes: f64) -> Self {
        Self::new(count.min(Headroom::now().threads(bytes as u64)).max(1))
    }

    /// Runs `work` in the pool, with its number of threads.
    pub fn install<T: Send>(
        &self,
        work: impl FnOnce(usize) -> Result<T, Error> + Send,
    ) -> Result<T, Error> {
        match *self {
            Self::Caller => work(callers_threads()?),
            Self::One => work(1),
            Self::Own(count, _) if count > MOST => {
                Err(Error::Option(format!("{count} threads are past the limit of {MOST}")))
            }
            Self::Own(count, ref pool) => match pool.get_or_start(|| own_pool(count)) {
                None => work(1),
                Some(pool) => {
                    // A thread of another pool runs that pool's tasks while it waits.
                    let _mode = FloatMode::of_caller().enter();
                    pool.install(|| {
                        let _mode = DefaultMode::enter();
                        work(pool.current_num_threads())
                    })
                }
            },
        }
    }
}

/// A pool that is tried again by each job, until the system allows it.
#[derive(Debug)]
pub(crate) struct Lazy<T> {
    started: OnceLock<T>,
    starting: Mutex<()>,
}

impl<T> Default for Lazy<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Lazy<T> {
    const fn new() -> Self {
        Self { started: OnceLock::new(), starting: Mutex::new(()) }
    }

    fn get_or_start(&self, start: impl FnOnce() -> Option<T>) -> Option<&T> {
        self.started.get().or_else(|| {
            let _alone = self.starting.lock().unwrap_or_else(PoisonError::into_inner);
            self.started.get().or_else(|| start().map(|pool| self.started.get_or_init(|| pool)))
        })
    }
}

fn own_pool(count: usize) -> Option<ThreadPool> {
    let mut idle = Idle::start(count)?;
    let builder = ThreadPoolBuilder::new().num_threads(idle.0.len());
    builder.spawn_handler(|worker| idle.employ(worker)).build().ok()
}

/// The size of the pool that rayon would use here. Left to itself, rayon starts its global pool in
/// the floating-point mode of the moment, and panics ever after if one thread is refused.
fn callers_threads() -> Result<usize, Error> {
    static GLOBAL: Lazy<()> = Lazy::new();
    let start = || {
        let mut idle = Idle::start(default_count())?;
        let builder = ThreadPoolBuilder::new().num_threads(idle.0.len());
        // This fails if the program has started the pool, and the idle threads then end.
        _ = builder.spawn_handler(|worker| idle.employ(worker)).build_global();
        Some(())
    };
    if rayon::current_thread_index().is_none() && GLOBAL.get_or_start(start).is_none() {
        return Ok(1);
    }
    if !DefaultMode::IS_SETTABLE
        && rayon::broadcast(|_| DefaultMode::is_attainable()).contains(&false)
    {
        return Err(foreign_mode());
    }
    Ok(rayon::current_num_threads())
}

/// The size that rayon gives its global pool.
fn default_count() -> usize {
    let variable = |name| env::var(name).ok()?.parse().ok();
    match variable("RAYON_NUM_THREADS").or_else(|| variable("RAYON_RS_NUM_CPUS")) {
        Some(count @ 1..) => MOST.min(count),
        _ => thread::available_parallelism().map_or(1, usize::from),
    }
}

/// Threads that wait to join a pool, so that its size is known before it is built.
struct Idle(Vec<SyncSender<ThreadBuilder>>);

impl Idle {
    /// As many as the system allows, up to `wanted`; `None` if that leaves no more than one.
    fn start(wanted: usize) -> Option<Self> {
        // A thread inherits the floating-point mode of its maker.
        let _mode = DefaultMode::enter();
        let headroom = Headroom::now();
        let is_enough = |count| count >= wanted.min(2);
        let count = Some(wanted.min(headroom.threads(0))).filter(|&count| is_enough(count))?;
        let start = |_| {
            // Under a limit, `employ` waits until the thread's arena counts against it.
            let (sender, receiver) = sync_channel(usize::from(headroom.bytes().is_none()));
            let work = move || {
                drop(hint::black_box(Box::new(0)));
                _ = receiver.recv().map(ThreadBuilder::run);
            };
            thread::Builder::new().spawn(work).ok().map(|_| sender)
        };
        let threads: Vec<_> = (0..count).map_while(start).collect();
        is_enough(threads.len()).then_some(Self(threads))
    }

    fn employ(&mut self, worker: ThreadBuilder) -> io::Result<()> {
        let sent = self.0.pop().and_then(|thread| thread.send(worker).ok());
        sent.ok_or_else(|| io::Error::other("no thread is left"))
    }
}

/// How many of so many new threads `ulimit -v` and `ulimit -d` have room for.
pub(crate) fn threads_that_fit(wanted: usize) -> usize {
    if Headroom::is_limited() { wanted.min(Headroom::now().threads(0)) } else { wanted }
}
