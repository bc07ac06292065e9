//! The one error type.

use std::{fmt, io};

/// Why an input or a job was refused. `Display` names the place, the cause and the way out.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The entries do not form a square matrix, or one of them belongs to another ring.
    Shape(String),
    /// Text or a file could not be read.
    #[non_exhaustive]
    Parse {
        /// The line of the fault, counted from 1, if the input has lines.
        line: Option<usize>,
        /// What is wrong there.
        cause: String,
    },
    /// The system failed to read or write a file.
    #[non_exhaustive]
    Io {
        /// The kind of the system's error.
        kind: io::ErrorKind,
        /// Its message.
        cause: String,
    },
    /// A forced algorithm cannot do this job.
    #[non_exhaustive]
    NotApplicable {
        /// The algorithm's name.
        algorithm: &'static str,
        /// The reason, as a clause that follows the name.
        reason: String,
    },
    /// An algorithm had to divide by an element without an inverse.
    NotDivisible(String),
    /// The inverse of a matrix was wanted whose determinant has none.
    Singular,
    /// An integer does not fit the machine type asked for.
    Overflow,
    /// An option has a value that cannot be used.
    Option(String),
    /// The instruction set asked for, or the default floating-point mode, cannot be had.
    Platform(String),
    /// The job was stopped through its [`Cancel`](crate::Cancel) handle.
    Cancelled,
    /// No way to do the job fits the memory limit.
    #[non_exhaustive]
    Memory {
        /// A limit that will do, as estimated.
        needed: u64,
        /// The bytes allowed.
        limit: u64,
    },
    /// A result failed the test of [`Solver::verify`](crate::Solver::verify).
    Verification(String),
    /// A shard is damaged, belongs to another job, or is missing.
    #[non_exhaustive]
    Shard {
        /// Which of these.
        cause: String,
    },
}

impl Error {
    /// An [`Error::Parse`] without a line, for a parser given to
    /// [`Reader::parse_with`](crate::io::Reader::parse_with).
    pub fn parse(cause: impl Into<String>) -> Self {
        Self::Parse { line: None, cause: cause.into() }
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::Io { kind: error.kind(), cause: error.to_string() }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Parse { line: Some(line), cause } => write!(f, "line {line}: {cause}"),
            Self::NotApplicable { algorithm, reason } => write!(f, "{algorithm} {reason}"),
            Self::Singular => f.write_str("the matrix is singular, so it has no inverse"),
            Self::Overflow => f.write_str("the integer does not fit the machine type"),
            Self::Cancelled => f.write_str("the job was cancelled"),
            Self::Memory { needed, limit } => write!(
                f,
                "the job needs {} of memory, and the limit (--max-memory or the system's) is {}",
                spelled(*needed, f64::ceil),
                spelled(*limit, f64::floor)
            ),
            Self::Parse { line: None, cause }
            | Self::Verification(cause)
            | Self::Shard { cause }
            | Self::Shape(cause)
            | Self::Io { cause, .. }
            | Self::NotDivisible(cause)
            | Self::Option(cause)
            | Self::Platform(cause) => f.write_str(cause),
        }
    }
}

impl std::error::Error for Error {}

/// Bytes as `--max-memory` takes them, to at least two digits.
pub(crate) fn spelled(bytes: u64, round: fn(f64) -> f64) -> String {
    let _mode = leverrier_kernels::DefaultMode::enter();
    let units = [(40, "T"), (30, "G"), (20, "M"), (10, "K")];
    let (shift, unit) =
        units.into_iter().find(|(shift, _)| bytes >> shift >= 10).unwrap_or((0, "B"));
    format!("{}{unit}", round(bytes as f64 / (1u64 << shift) as f64))
}
