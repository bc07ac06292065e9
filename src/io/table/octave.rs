//! The header of a variable in the text that Octave's `save` writes.

use crate::io::fault::{Result, fault, place, quote};
use crate::io::options::Limit;
use crate::io::text::count;

pub(in crate::io) const NAME: &str = "# name: ";

#[derive(Default)]
pub(super) struct Header {
    /// The line of the name.
    line: Option<usize>,
    rows: Option<u64>,
    columns: Option<u64>,
}

/// Whether a line of the header allows that plain rows follow.
pub(in crate::io) fn is_plain(line: &str) -> bool {
    let Some(kind) = line.strip_prefix("# type: ") else { return !line.starts_with("# ndims: ") };
    let is_plain = |word| matches!(word, "global" | "float" | "complex" | "matrix" | "scalar");
    kind.split_ascii_whitespace().all(is_plain)
}

impl Header {
    /// Takes note of a comment, or refuses one that shows the rows not to be those of one matrix.
    pub fn add(&mut self, line: usize, comment: &str) -> Result<()> {
        let comment = comment.trim_end();
        let refusal = |cause| Err(fault(line, format!("{} {cause}", quote(comment))));
        if comment.starts_with(NAME) && self.line.replace(line).is_some() {
            return refusal("starts a second Octave variable; save the matrix alone");
        }
        if self.line.is_none() {
            return Ok(());
        }
        if !is_plain(comment) {
            return refusal(
                "marks an Octave variable that is not stored row by row; \
                 save full(double(A)), with two dimensions",
            );
        }
        let size = |key| comment.strip_prefix(key).and_then(count);
        self.rows = size("# rows: ").or(self.rows);
        self.columns = size("# columns: ").or(self.columns);
        Ok(())
    }

    /// Holds a table of size `n` to the declared size.
    pub fn check(&self, n: usize, limit: Limit) -> Result<()> {
        let Self { line: Some(line), rows: Some(rows), columns: Some(columns) } = *self else {
            return Ok(());
        };
        if limit.square(rows, columns).map_err(|error| place(line, error))? == n {
            return Ok(());
        }
        Err(fault(line, format!("the matrix is declared {rows} x {rows}, but it is {n} x {n}")))
    }
}
