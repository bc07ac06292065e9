//! From bytes to clean text, and from a line of text to its cells.

mod cells;
mod decoder;
mod source;

pub(super) use cells::{Cells, count, is_numeral, unquote};
pub(super) use source::{Source, Text};

/// Whether a line, or what is left of it, holds nothing but a comment or a Markdown fence.
pub(super) fn is_comment(text: &str) -> bool {
    ["#", "%", "//", "\\\\", "```"].iter().any(|mark| text.starts_with(mark))
}
