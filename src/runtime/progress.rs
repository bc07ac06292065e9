//! How far a job has come, and the time that it still needs.

use std::fmt;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use leverrier_kernels::FloatMode;

/// The share of a whole job.
pub(super) const WHOLE: u64 = 1 << 52;
/// The time between two reports, and before the first.
const INTERVAL: Duration = Duration::from_millis(50);

/// A report to the callback of [`Solver::progress`](crate::Solver::progress).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// An estimate of the part that is done. It never falls, and is 1 only at the end.
    pub fraction: f64,
    /// The time since the job began.
    pub elapsed: Duration,
    /// An estimate of the time left, from the recent pace; `None` while there is no pace to go by.
    pub remaining: Option<Duration>,
}

#[derive(Clone)]
pub(crate) struct Callback(pub Arc<dyn Fn(Progress) + Send + Sync>);

impl fmt::Debug for Callback {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Callback")
    }
}

/// Sums what the threads of one job have done, and reports it.
pub(super) struct Meter {
    callback: Callback,
    /// The floating-point mode of the thread that began the job.
    mode: FloatMode,
    start: Instant,
    done: AtomicU64,
    /// The nanoseconds after `start` at which the next report is due.
    due: AtomicU64,
    /// Held during a report.
    pace: Mutex<Pace>,
}

impl Meter {
    pub fn new(callback: Callback) -> Self {
        let (done, due) = (AtomicU64::new(0), AtomicU64::new(nanoseconds(INTERVAL)));
        let mode = FloatMode::of_caller();
        Self { callback, mode, start: Instant::now(), done, due, pace: Mutex::default() }
    }

    pub fn add(&self, share: u64) {
        if share > 0 {
            self.done.fetch_add(share, Relaxed);
        }
    }

    /// Reports, if that is due and no other thread is at it.
    pub fn tick(&self) {
        let is_due = || nanoseconds(self.start.elapsed()) >= self.due.load(Relaxed);
        if is_due()
            && let Ok(mut pace) = self.pace.try_lock()
            && is_due()
        {
            let elapsed = self.start.elapsed();
            let fraction = (self.done.load(Relaxed) as f64 / WHOLE as f64).min(0.999);
            let remaining = pace.remaining(elapsed.as_secs_f64(), fraction);
            self.report(Progress { fraction, elapsed, remaining });
            self.due.store(nanoseconds(self.start.elapsed() + INTERVAL), Relaxed);
        }
    }

    fn report(&self, progress: Progress) {
        let _mode = self.mode.enter();
        (self.callback.0)(progress);
    }

    /// Reports the end of a job that was reported on.
    pub fn finish(&self) {
        if self.due.load(Relaxed) > nanoseconds(INTERVAL) {
            let (elapsed, remaining) = (self.start.elapsed(), Some(Duration::ZERO));
            self.report(Progress { fraction: 1.0, elapsed, remaining });
        }
    }
}

fn nanoseconds(time: Duration) -> u64 {
    time.as_nanos() as u64
}

/// Two earlier points (seconds, fraction). The older lies a quarter to a half of the way through
/// the time so far, so that a job forgets a false start or a leap over work that was already done.
#[derive(Default)]
struct Pace {
    older: (f64, f64),
    newer: (f64, f64),
}

impl Pace {
    fn remaining(&mut self, now: f64, fraction: f64) -> Option<Duration> {
        if now >= 2.0 * self.newer.0 {
            (self.older, self.newer) = (self.newer, (now, fraction));
        }
        let (time, done) = (now - self.older.0, fraction - self.older.1);
        Duration::try_from_secs_f64(time / done * (1.0 - fraction)).ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_time_left_follows_the_pace_after_a_leap() {
        let mut pace = Pace::default();
        assert_eq!(pace.remaining(0.5, 0.0), None);
        // Half is done at once, and the rest at 1% a second.
        let left = (1..=20).map(|t| pace.remaining(t.into(), 0.5 + f64::from(t) / 100.0)).last();
        assert!((left.flatten().unwrap().as_secs_f64() - 30.0).abs() < 1e-6);
    }
}
