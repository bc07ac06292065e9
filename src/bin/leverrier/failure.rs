//! Why the command stops early.

use std::fmt::Display;
use std::path::Path;

use leverrier::Error;

pub enum Failure {
    /// Whoever read the results has all that it wants, as `head` does.
    ClosedPipe,
    Message(String),
}

impl Failure {
    pub fn at(place: &str, cause: impl Display) -> Self {
        Self::Message(format!("{place}: {cause}"))
    }

    /// An error in a file, or in the job on the matrix that starts at a line of it.
    pub fn in_input(file: &str, line: Option<usize>, error: &Error) -> Self {
        match (error, line) {
            (Error::Option(_) | Error::Platform(_), _) => Self::Message(error.to_string()),
            (Error::Parse { line: Some(_), .. }, _) => Self::Message(format!("{file}, {error}")),
            (_, Some(line)) => Self::at(&format!("{file}, line {line}"), error),
            (_, None) => Self::at(file, error),
        }
    }
}

/// A path for a message, with nothing in it that a terminal would obey.
pub fn shown(path: &Path) -> String {
    let escaped = |c: char| if c.is_control() { c.escape_debug().to_string() } else { c.into() };
    path.to_string_lossy().chars().map(escaped).collect()
}
