//! The library's errors as Python's ordinary exceptions.

use std::fmt::Display;

use leverrier::Error;
use pyo3::PyErr;
use pyo3::exceptions::{PyMemoryError, PyRuntimeError, PyValueError, PyZeroDivisionError};

/// An error, and the indices of the matrix or entry that it concerns.
pub struct Failure {
    error: Error,
    indices: Vec<usize>,
}

impl Failure {
    /// The same failure, within the item with this index.
    pub fn within(mut self, index: usize) -> Self {
        self.indices.insert(0, index);
        self
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self { error, indices: Vec::new() }
    }
}

impl From<Failure> for PyErr {
    fn from(Failure { error, indices }: Failure) -> Self {
        let cause = with_keywords(&error);
        let place: String = indices.iter().map(|index| format!("[{index}]")).collect();
        let message = if place.is_empty() { cause } else { format!("a{place}: {cause}") };
        match error {
            Error::Singular | Error::NotDivisible(_) => PyZeroDivisionError::new_err(message),
            Error::Shape(_) | Error::Parse { .. } => PyValueError::new_err(message),
            Error::Option(_) | Error::NotApplicable { .. } => PyValueError::new_err(message),
            Error::Memory { .. } => PyMemoryError::new_err(message),
            _ => PyRuntimeError::new_err(message),
        }
    }
}

/// A message with the command's flags as keywords: `--ring Q` becomes `ring="Q"`.
fn with_keywords(message: impl Display) -> String {
    let message = message.to_string().replace(" (--max-memory or the system's)", "");
    let mut words = message.split(' ');
    let mut changed = Vec::new();
    while let Some(word) = words.next() {
        changed.push(match word {
            "--algorithm" | "--ring" => format!("{}={:?}", &word[2..], words.next().unwrap_or("")),
            _ => word.into(),
        });
    }
    changed.join(" ")
}
