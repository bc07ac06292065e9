//! Telling titles and labels from entries. A number is a label only where it can be nothing else.

use super::sheet::{Row, Sheet};
use crate::Error;
use crate::io::fault::{Result, fault, quote};
use crate::io::grid::GridShape;
use crate::io::options::{Labels, MAX_DIMENSION};
use crate::io::sink::Sink;
use crate::io::text::{count, is_numeral, unquote};

/// What programs print for an entry that they lack.
const MISSING: &str = "nan -nan inf +inf -inf infinity -infinity na n/a null none ... …";

/// What stands above a column of row numbers.
pub(super) const INDEX_NAMES: [&str; 5] = ["", "id", "index", "row", "unnamed: 0"];

const TOTALS: [&str; 5] = ["total", "totals", "grand total", "sum", "all"];

/// Where the entries of a table are.
pub(super) struct Layout {
    pub first_row: usize,
    pub row_labels: bool,
    /// The line whose first cell is empty as if above labels, though none were taken.
    corner: Option<usize>,
}

pub(super) fn is_any<'a>(cell: &str, words: impl IntoIterator<Item = &'a str>) -> bool {
    words.into_iter().any(|word| cell.eq_ignore_ascii_case(word))
}

/// Whether a cell is meant as an entry, be it a valid one or not.
pub(super) fn is_entry(cell: &str, sink: &mut dyn Sink) -> bool {
    is_numeral(cell) || !cell.is_empty() && (is_any(cell, MISSING.split(' ')) || sink.accepts(cell))
}

/// The cells of a row, or enough of them to show that it is too long.
pub(super) fn texts<'a>(sheet: &Sheet<'a>, row: &Row<'a>) -> Vec<&'a str> {
    sheet.cells(row).take(MAX_DIMENSION + 2).map(unquote).collect()
}

/// The first row that is neither a title nor a row of names.
pub(super) fn first_row_of_entries(sheet: &Sheet, sink: &mut dyn Sink) -> usize {
    let last = texts(sheet, &sheet.rows[sheet.rows.len() - 1]);
    let named_rows = last.first().is_some_and(|cell| !is_entry(cell, sink));
    let holds_entries = |(k, row): (usize, &Row)| {
        let cells = texts(sheet, row);
        let entries = cells.iter().filter(|cell| is_entry(cell, sink)).count();
        let filled = cells.iter().filter(|cell| !cell.is_empty()).count();
        let named = cells.first().is_some_and(|cell| !cell.is_empty() && !is_entry(cell, sink));
        let fits = cells.len() == last.len() && 2 * entries >= filled;
        match named {
            // "Level 11" above a whole square is a title.
            true if !named_rows => fits && sheet.rows.len() - k <= last.len(),
            true => fits || entries + 1 == cells.len() && entries > 1,
            false => fits || 2 * entries > filled,
        }
    };
    sheet.rows.iter().enumerate().position(holds_entries).unwrap_or(0)
}

pub(super) fn is_indented(row: &Row) -> bool {
    row.text.starts_with([' ', '\t'])
}

pub(super) fn is_ascending(labels: &[&str]) -> bool {
    let numbers: Option<Vec<i64>> = labels.iter().map(|cell| cell.parse().ok()).collect();
    numbers.is_some_and(|numbers| numbers.is_sorted_by(|a, b| a < b))
}

/// Whether labels count up from 0 or 1.
fn is_counting(labels: &[&str]) -> bool {
    let from = |first: u64| labels.iter().zip(first..).all(|(cell, k)| count(cell) == Some(k));
    from(0) || labels.len() > 1 && from(1)
}

/// Whether words name all columns but a first one of row numbers, as R's `write.table` has it.
pub(super) fn lacks_corner(
    names: &[&str],
    firsts: &[&str],
    width: usize,
    sink: &mut dyn Sink,
) -> bool {
    let is_name = |cell: &&str| cell.ends_with(char::is_alphanumeric) && !is_entry(cell, sink);
    width > 2 && names.len() + 1 == width && is_counting(firsts) && names.iter().all(is_name)
}

/// Whether the labels of the columns and of the rows, some of them numbers, vouch for each other.
fn agree(columns: &[&str], rows: &[&str], sink: &mut dyn Sink) -> bool {
    let ascending = rows.len() > 2 && is_ascending(rows);
    let words = rows.iter().filter(|cell| !is_entry(cell, sink)).count();
    columns == rows && (ascending || words > 0)
        || is_counting(columns)
            && (is_counting(rows) || words == rows.len() && words == columns.len())
}

/// Finds the labels of a table whose first row with entries, or with numbers as labels, is `start`.
pub(super) fn layout(
    sheet: &Sheet,
    start: usize,
    choice: Labels,
    sink: &mut dyn Sink,
) -> Result<Layout> {
    let body = &sheet.rows[start..];
    let last = &body[body.len() - 1];
    let (head, width) = (texts(sheet, &body[0]), texts(sheet, last).len());
    let above = start.checked_sub(1).map(|k| &sheet.rows[k]);
    let names = above.map(|row| texts(sheet, row)).unwrap_or_default();
    let layout =
        |skipped, row_labels| Layout { first_row: start + skipped, row_labels, corner: None };
    if choice != Labels::Auto {
        let row_labels = matches!(choice, Labels::Rows | Labels::Both);
        let named = matches!(choice, Labels::Columns | Labels::Both);
        // Names that are words are behind `start` already.
        let passed = above.is_some() && body.len() + usize::from(row_labels) <= width;
        if named && !passed && body.len() == 1 {
            return Err(fault(last.line, "no entries follow this row of labels"));
        }
        return Ok(layout(usize::from(named && !passed), row_labels));
    }

    let firsts: Vec<_> =
        body.iter().map(|row| sheet.cells(row).next().map_or("", unquote)).collect();
    let quoted = |cell: Option<&str>| cell.is_some_and(|cell| cell.starts_with('"'));
    let quoted_apart = quoted(sheet.cells(last).next()) && !quoted(sheet.cells(last).last());
    let numbered_columns = body.len() > 1
        && match head.split_first() {
            Some((corner, columns)) if head.len() == width => {
                !is_entry(corner, sink) && agree(columns, &firsts[1..], sink)
            }
            _ => {
                head.len() + 1 == width
                    && (is_indented(&body[0]) || quoted_apart)
                    && agree(&head, &firsts[1..], sink)
            }
        };
    let named_rows = match names.split_first() {
        _ if width < 2 => false,
        _ if firsts.iter().all(|cell| !cell.is_empty() && !is_entry(cell, sink)) => true,
        Some((corner, columns)) if names.len() == width => {
            let numbered = is_counting(&firsts) && body.len() + 1 == width && width > 3;
            is_any(corner, INDEX_NAMES) || columns == firsts || numbered
        }
        Some(_) if names.len() + 1 == width => {
            let set_apart = above.is_some_and(is_indented) && !is_indented(last) || quoted_apart;
            names == firsts
                || set_apart && is_counting(&firsts)
                || body.len() + 1 == width && lacks_corner(&names, &firsts, width, sink)
        }
        _ => false,
    };
    if !numbered_columns && !named_rows {
        let corner = (firsts[0].is_empty() && body.len() == width).then_some(body[0].line);
        return Ok(Layout { corner, ..layout(0, false) });
    }
    if is_any(firsts[firsts.len() - 1], TOTALS) {
        let cause = "this row seems to hold totals; remove them, or keep them with --labels both";
        return Err(fault(last.line, cause));
    }
    Ok(layout(usize::from(numbered_columns), true))
}

fn append(error: Error, advice: &str) -> Error {
    match error {
        Error::Parse { line, cause } => Error::Parse { line, cause: format!("{cause}; {advice}") },
        other => other,
    }
}

impl Layout {
    /// Adds the way out to an error in a row that may be one of labels.
    pub fn advise(&self, row: &Row, error: Error) -> Error {
        if self.corner != Some(row.line) {
            return error;
        }
        append(error, "if the first row and column are labels, say --labels both")
    }

    /// Adds to the error of a table that is not square what was skipped, and what else could be.
    pub fn explain(&self, sheet: &Sheet, grid: &GridShape, mut error: Error) -> Error {
        if let Some(row) = sheet.rows[..self.first_row].last() {
            let (line, text) = (row.line, quote(row.text.trim()));
            error = append(error, &format!("line {line}, {text}, was taken for a heading"));
        }
        if self.row_labels {
            let label = sheet.rows.get(self.first_row).and_then(|row| sheet.cells(row).next());
            let label = quote(label.map_or("", unquote));
            append(error, &format!("the column with {label} was taken for labels"))
        } else if grid.columns == grid.rows + 1 {
            append(error, "if the first column holds labels, say --labels rows")
        } else if grid.rows == grid.columns + 1 {
            append(error, "if the first row holds labels, say --labels columns")
        } else {
            error
        }
    }
}
