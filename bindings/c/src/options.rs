//! Options, and the handle that stops jobs.

use std::ffi::{CStr, c_char};

use leverrier::{Cancel, Solver};

use crate::pointers::{check, required};
use crate::status::{Failure, Status, guard};

/// The options of any number of jobs, with their threads.
pub struct Options(pub(crate) Solver);

/// A flag that stops jobs.
pub struct Stop(Cancel);

/// The default options. Never NULL.
#[unsafe(no_mangle)]
pub extern "C" fn lev_options_new() -> Box<Options> {
    Box::new(Options(Solver::new()))
}

/// Frees options, and tells their threads to end.
#[unsafe(no_mangle)]
pub extern "C" fn lev_options_free(options: Option<Box<Options>>) {
    guard(|| {
        drop(options);
        Ok(())
    });
}

fn set(
    options: Option<&mut Options>,
    change: impl FnOnce(Solver) -> Result<Solver, Failure>,
) -> Status {
    guard(|| {
        let Options(solver) = required(options, "options")?;
        *solver = change(solver.clone())?;
        Ok(())
    })
}

/// Uses the calling thread alone for 1, and a pool of the options' own for more. The default, 0, is
/// a pool that the process shares, with a thread for each core.
#[unsafe(no_mangle)]
pub extern "C" fn lev_options_set_threads(options: Option<&mut Options>, count: usize) -> Status {
    set(options, |solver| Ok(solver.threads(count)))
}

/// Forces an algorithm, such as "berkowitz". The default is "auto".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lev_options_set_algorithm(
    options: Option<&mut Options>,
    name: *const c_char,
) -> Status {
    set(options, |solver| {
        check(name, 1, "name")?;
        // SAFETY: the contract; the name is not null.
        let name = unsafe { CStr::from_ptr(name) };
        Ok(solver.algorithm(name.to_string_lossy().parse()?))
    })
}

/// Keeps each job within about so many bytes. The default is what the system allows.
#[unsafe(no_mangle)]
pub extern "C" fn lev_options_set_max_memory(options: Option<&mut Options>, bytes: u64) -> Status {
    set(options, |solver| Ok(solver.max_memory(bytes)))
}

/// Tests each result by an independent computation, against faulty hardware. The default is not to.
#[unsafe(no_mangle)]
pub extern "C" fn lev_options_set_verify(options: Option<&mut Options>, verify: bool) -> Status {
    set(options, |solver| Ok(solver.verify(verify)))
}

/// Makes jobs watch a flag. The flag and the options may be freed in either order.
#[unsafe(no_mangle)]
pub extern "C" fn lev_options_set_cancel(
    options: Option<&mut Options>,
    cancel: Option<&Stop>,
) -> Status {
    set(options, |solver| Ok(solver.cancel_with(&required(cancel, "cancel")?.0)))
}

/// A flag that is not raised. Never NULL.
#[unsafe(no_mangle)]
pub extern "C" fn lev_cancel_new() -> Box<Stop> {
    Box::new(Stop(Cancel::new()))
}

/// Raises a flag for good: the jobs that watch it stop within a fraction of a second. Any thread or
/// signal handler may call this. It ignores NULL.
#[unsafe(no_mangle)]
pub extern "C" fn lev_cancel_request(cancel: Option<&Stop>) {
    if let Some(Stop(flag)) = cancel {
        flag.cancel();
    }
}

/// Frees a flag.
#[unsafe(no_mangle)]
pub extern "C" fn lev_cancel_free(cancel: Option<Box<Stop>>) {
    drop(cancel);
}
