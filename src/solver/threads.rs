//! Where a job runs.

use std::sync::{Arc, OnceLock};

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::types::Error;

/// More threads than this are taken as a mistake: starting them would take minutes.
const MOST: usize = 4096;

#[derive(Clone, Debug, Default)]
pub(crate) enum Threads {
    /// The rayon pool that the caller is in, or else the global one.
    #[default]
    Caller,
    One,
    /// A pool of this size, started by the first job that needs it and shared by clones.
    Own(usize, Arc<OnceLock<Result<ThreadPool, Error>>>),
}

impl Threads {
    pub fn new(count: usize) -> Self {
        match count {
            0 => Self::Caller,
            1 => Self::One,
            _ => Self::Own(count, Arc::default()),
        }
    }

    /// Runs `work` in the pool, with its number of threads.
    pub fn install<T: Send>(
        &self,
        work: impl FnOnce(usize) -> Result<T, Error> + Send,
    ) -> Result<T, Error> {
        match *self {
            Self::Caller => work(rayon::current_num_threads()),
            Self::One => work(1),
            Self::Own(count, _) if count > MOST => {
                Err(Error::Option(format!("{count} threads are past the limit of {MOST}")))
            }
            Self::Own(count, ref pool) => {
                let refused =
                    |cause| Error::Platform(format!("cannot start {count} threads: {cause}"));
                let start = || ThreadPoolBuilder::new().num_threads(count).build().map_err(refused);
                pool.get_or_init(start).as_ref().map_err(Error::clone)?.install(|| work(count))
            }
        }
    }
}
