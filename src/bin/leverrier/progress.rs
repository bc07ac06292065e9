//! The bar on standard error: on a terminal only, and only after the first second.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use leverrier::{Progress, Solver};

use crate::interrupt;

const PATIENCE: Duration = Duration::from_secs(1);
const STEPS: u64 = 1000;

static START: LazyLock<Instant> = LazyLock::new(Instant::now);
static SHOWN: Mutex<Option<ProgressBar>> = Mutex::new(None);
static IN_PIECES: AtomicBool = AtomicBool::new(false);

fn shown() -> MutexGuard<'static, Option<ProgressBar>> {
    SHOWN.lock().unwrap_or_else(PoisonError::into_inner)
}

fn show(label: &'static str, fraction: f64, remaining: Option<Duration>) {
    interrupt::watch();
    let mut shown = shown();
    let bar = shown.get_or_insert_with(|| {
        let style = ProgressStyle::with_template("{prefix} [{wide_bar}] {percent:>3}% {msg:19}");
        ProgressBar::new(STEPS).with_style(style.expect("it is well formed").progress_chars("=> "))
    });
    bar.set_prefix(label);
    bar.set_position((fraction * STEPS as f64) as u64);
    bar.set_message(remaining.map(time_left).unwrap_or_default());
}

fn time_left(time: Duration) -> String {
    match time.as_secs_f64().ceil() as u64 {
        s @ ..60 => format!("{s} s left"),
        s @ ..3600 => format!("{} min {} s left", s / 60, s % 60),
        s @ ..172_800 => format!("{} h {} min left", s / 3600, s / 60 % 60),
        s => format!("{} days left", s / 86_400),
    }
}

/// Takes the bar off the terminal. No other appears while the value is kept.
pub fn clear() -> impl Sized {
    let mut shown = shown();
    shown.take().inspect(ProgressBar::finish_and_clear);
    shown
}

/// Whether there is a place for a bar.
pub fn has_terminal() -> bool {
    io::stderr().is_terminal()
}

/// The solver, with a bar for its long jobs.
pub fn attach(solver: Solver) -> Solver {
    if !has_terminal() {
        return solver;
    }
    let start = *START;
    solver.progress(move |Progress { fraction, elapsed, remaining, .. }| {
        if IN_PIECES.load(Relaxed) {
            return;
        }
        let is_long = elapsed + remaining.unwrap_or_default() >= PATIENCE;
        if fraction == 1.0 {
            clear();
        } else if is_long && start.elapsed() >= PATIENCE {
            show("solving", fraction, remaining);
        }
    })
}

/// Runs work whose jobs are pieces of a larger one, and so get no bars of their own.
pub fn in_pieces<T>(work: impl FnOnce() -> T) -> T {
    IN_PIECES.store(true, Relaxed);
    let result = work();
    IN_PIECES.store(false, Relaxed);
    result
}

/// A bar for work that goes at an even pace.
pub struct Even {
    label: &'static str,
    total: u64,
    start: Instant,
}

impl Even {
    /// `None` without a terminal.
    pub fn new(label: &'static str, total: u64) -> Option<Self> {
        has_terminal().then(|| Self { label, total, start: Instant::now() })
    }

    /// The bar goes once all is done.
    pub fn reach(&self, done: u64) {
        let elapsed = self.start.elapsed();
        if done >= self.total {
            clear();
        } else if elapsed >= PATIENCE || elapsed >= PATIENCE / 5 && START.elapsed() >= 2 * PATIENCE
        {
            let fraction = done as f64 / self.total as f64;
            let remaining = elapsed.as_secs_f64() * (1.0 / fraction - 1.0);
            show(self.label, fraction, Duration::try_from_secs_f64(remaining).ok());
        }
    }
}

/// The file, with a bar for the way through it: all there is to show for many small jobs.
///
/// There is none if results may go to the terminal meanwhile.
pub fn through(file: File, to_standard_output: bool) -> Box<dyn Read + Send> {
    let size = file.metadata().ok().filter(|about| about.is_file()).map(|about| about.len());
    let is_free = |_: &u64| !(to_standard_output && io::stdout().is_terminal());
    match size.filter(is_free).and_then(|size| Even::new("input", size)) {
        Some(bar) => Box::new(Measured { file, bar, done: 0 }),
        None => Box::new(file),
    }
}

struct Measured {
    file: File,
    bar: Even,
    done: u64,
}

impl Read for Measured {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.bar.reach(self.done);
        self.file.read(buffer).inspect(|&length| self.done += length as u64)
    }
}
