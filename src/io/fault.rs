//! Building the errors that readers return.

use crate::Error;

pub(super) type Result<T> = std::result::Result<T, Error>;

/// An error on a line.
pub(super) fn fault(line: usize, cause: impl Into<String>) -> Error {
    Error::Parse { line: Some(line), cause: cause.into() }
}

/// An error whose line is unknown, or is left to the caller.
pub(super) fn unplaced(cause: impl Into<String>) -> Error {
    Error::Parse { line: None, cause: cause.into() }
}

/// Puts an error on a line.
pub(super) fn place(line: usize, error: Error) -> Error {
    match error {
        Error::Parse { cause, .. } => fault(line, cause),
        other => fault(line, other.to_string()),
    }
}

/// The start of some input, quoted and escaped for a message.
pub(super) fn quote(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{:?}…", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// `1 entry`, `2 entries`.
pub(super) fn entries(count: usize) -> String {
    format!("{count} {}", if count == 1 { "entry" } else { "entries" })
}
