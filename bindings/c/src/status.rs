//! Failures as status codes and messages, and the guard that stops a panic.

use std::cell::RefCell;
use std::ffi::{CString, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};

use leverrier::Error;

/// LEV_OK or the kind of a failure, which `lev_last_error` describes. More kinds may be added.
pub type Status = i32;

/// Success.
pub const LEV_OK: Status = 0;
/// A pointer is NULL, or a length, index, job, option or denominator is wrong.
pub const LEV_ERROR_ARGUMENT: Status = 1;
/// The inverse of a singular matrix was wanted.
pub const LEV_ERROR_SINGULAR: Status = 2;
/// A value does not fit the type that it was to be read as.
pub const LEV_ERROR_RANGE: Status = 3;
/// The forced algorithm cannot do this job.
pub const LEV_ERROR_ALGORITHM: Status = 4;
/// The job needs more memory than it may take.
pub const LEV_ERROR_MEMORY: Status = 5;
/// The job was stopped by `lev_cancel_request`.
pub const LEV_ERROR_CANCELLED: Status = 6;
/// The instruction set that LEVERRIER_ISA names, or the default floating-point mode, cannot be had.
pub const LEV_ERROR_PLATFORM: Status = 7;
/// The result failed the test of `lev_options_set_verify`.
pub const LEV_ERROR_VERIFICATION: Status = 8;
/// A bug in the library.
pub const LEV_ERROR_INTERNAL: Status = 9;

#[derive(Clone)]
pub(crate) struct Failure {
    pub status: Status,
    pub message: String,
}

impl Failure {
    pub fn argument(message: String) -> Self {
        Self { status: LEV_ERROR_ARGUMENT, message }
    }

    /// The same failure, with the place where it happened.
    pub fn at(self, place: String) -> Self {
        Self { message: format!("{place}: {}", self.message), ..self }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let status = match error {
            Error::Shape(_) | Error::Option(_) => LEV_ERROR_ARGUMENT,
            Error::Singular => LEV_ERROR_SINGULAR,
            Error::NotApplicable { .. } | Error::NotDivisible(_) => LEV_ERROR_ALGORITHM,
            Error::Memory { .. } => LEV_ERROR_MEMORY,
            Error::Cancelled => LEV_ERROR_CANCELLED,
            Error::Platform(_) => LEV_ERROR_PLATFORM,
            Error::Verification(_) => LEV_ERROR_VERIFICATION,
            _ => LEV_ERROR_INTERNAL,
        };
        // A caller of this library has options, not the command's flags.
        let message = error.to_string().replace(" (--max-memory or the system's)", "");
        Self { status, message: message.replace("--algorithm", "the algorithm") }
    }
}

thread_local! {
    static MESSAGE: RefCell<CString> = RefCell::default();
}

/// Runs the body of a function that C has called.
pub(crate) fn guard(body: impl FnOnce() -> Result<(), Failure>) -> Status {
    let failure = match catch_unwind(AssertUnwindSafe(body)) {
        Ok(Ok(())) => return LEV_OK,
        Ok(Err(failure)) => failure,
        Err(panic) => {
            let formatted = panic.downcast_ref::<String>().map(String::as_str);
            let cause = formatted.or(panic.downcast_ref().copied()).unwrap_or("unknown cause");
            Failure { status: LEV_ERROR_INTERNAL, message: format!("bug in leverrier: {cause}") }
        }
    };
    let message = CString::new(failure.message.replace('\0', " ")).unwrap_or_default();
    // A thread that is exiting has no place for a message.
    let _ = MESSAGE.try_with(|last| last.replace(message));
    failure.status
}

/// The message of this thread's last failure, or "". It lasts until the thread fails again or ends.
#[unsafe(no_mangle)]
pub extern "C" fn lev_last_error() -> *const c_char {
    MESSAGE.try_with(|last| last.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_status_and_a_message() {
        let message = || MESSAGE.with_borrow(CString::clone);
        assert_eq!(guard(|| panic!("plain")), LEV_ERROR_INTERNAL);
        assert_eq!(message().as_c_str(), c"bug in leverrier: plain");
        assert_eq!(guard(|| std::panic::panic_any("a\0b".to_owned())), LEV_ERROR_INTERNAL);
        assert_eq!(message().as_c_str(), c"bug in leverrier: a b");
    }
}
