//! From bytes to clean text, and from a line of text to its cells.

mod cells;
mod decoder;
mod source;

pub(super) use cells::{
    Cells, DATE, count, is_complex, is_date, is_numeral, unquote, with_one_slash,
};
pub(super) use source::{Source, Text};

/// What starts a comment that runs to the end of its line.
pub(super) const COMMENT_MARKS: [&str; 5] = ["#", "%", "//", "\\\\", "```"];

const SPREADSHEET_ERRORS: [&str; 6] = ["#DIV/0!", "#N/A", "#NAME?", "#NUM!", "#REF!", "#VALUE!"];

/// Whether a line, or what is left of it, holds nothing but a comment or a Markdown fence.
pub(super) fn is_comment(text: &str) -> bool {
    let starts = |marks: &[&str]| marks.iter().any(|mark| text.starts_with(mark));
    starts(&COMMENT_MARKS) && !starts(&SPREADSHEET_ERRORS)
}
