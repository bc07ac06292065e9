//! Ctrl-C and its kin. A thread of their own tidies up and ends the process at once, whether it is
//! reading, solving or writing. Until there is something to tidy, the system's default does.

use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// The files to remove on an interrupt, which waits while the guard is kept.
pub fn drafts() -> MutexGuard<'static, Vec<PathBuf>> {
    watch();
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// From now on an interrupt removes the drafts, and leaves the cursor on a clean line.
pub fn watch() {
    static STARTED: Once = Once::new();
    // Without the thread an interrupt still ends the process.
    STARTED.call_once(|| _ = start());
}

#[cfg(unix)]
fn start() -> std::io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ};

    // What nohup or a shell has set to be ignored stays so. Only Linux tells which that is.
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let mask = mask.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok());
    let is_heeded = |signal: &i32| mask.map_or(*signal != SIGHUP, |m| m >> (signal - 1) & 1 == 0);

    // A file past `ulimit -f` is then a failed write like any other.
    signal_hook::flag::register(SIGXFSZ, std::sync::Arc::default())?;

    let mut signals = signal_hook::iterator::Signals::new([0; 0])?;
    let handle = signals.handle();
    std::thread::Builder::new().spawn(move || {
        let Some(signal) = signals.forever().next() else { return };
        let drafts = drafts();
        drafts.iter().for_each(|draft| _ = std::fs::remove_file(draft));
        let _no_bar = crate::progress::clear();
        // A shell breaks its loop only for a child that died of the signal.
        _ = signal_hook::low_level::emulate_default_handler(signal);
    })?;
    [SIGINT, SIGTERM, SIGHUP].into_iter().filter(is_heeded).try_for_each(|s| handle.add_signal(s))
}

#[cfg(not(unix))]
fn start() -> std::io::Result<()> {
    Ok(())
}
