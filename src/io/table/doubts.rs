//! Refusing a table whose labels may be entries, or whose entries may be labels.

use super::labels::{INDEX_NAMES, Layout, is_any, is_ascending, is_entry, is_indented};
use super::labels::{lacks_corner, texts};
use super::sheet::Sheet;
use crate::io::fault::{Result, fault, quote};
use crate::io::sink::Sink;
use crate::io::text::{DATE, is_complex, is_date, is_numeral, unquote};
use crate::ring::text::{NOT_EVALUATED, first_call};

/// The words that a formula may have beside single letters.
const FUNCTIONS: &str = "sqrt exp log ln sin cos tan pi zeta mod im";

/// Checks a layout that was found without the user's word.
pub(super) fn check(sheet: &Sheet, layout: &Layout, sink: &mut dyn Sink) -> Result<()> {
    // No choice of labels helps then, and reading the entries names the cause.
    let last = sheet.last_cell();
    if (is_complex(last) || last.contains("Mod(")) && !sink.accepts(last) {
        return Ok(());
    }
    check_empty_columns(sheet, layout.first_row)?;
    if layout.row_labels {
        return check_row_labels(sheet, layout.first_row, sink);
    }
    check_headings(sheet, layout.first_row, sink)?;
    check_numbers(sheet, layout.first_row, sink)?;
    check_index(sheet, layout.first_row)
}

/// Refuses the second block of columns in what R prints of a wide matrix.
pub(super) fn check_not_wrapped(sheet: &Sheet) -> Result<()> {
    let second =
        |label| sheet.rows.iter().filter(|row| row.text.trim_start().starts_with(label)).nth(1);
    let Some(row) = second("[,").or_else(|| second("[1,]")) else { return Ok(()) };
    let cause = "a second block of columns starts here, as R wraps a wide matrix; \
                 print it after options(width = 10000), or use write.csv";
    Err(fault(row.line, cause))
}

/// Refuses a heading that goes on over the empty cells at the end of the rows.
fn check_empty_columns(sheet: &Sheet, first_row: usize) -> Result<()> {
    let [.., heading] = &sheet.rows[..first_row] else { return Ok(()) };
    let (names, width) = (texts(sheet, heading), sheet.cells(&sheet.rows[first_row]).count());
    match names.get(width..).unwrap_or_default().iter().find(|name| !name.is_empty()) {
        Some(name) if names.len() <= width + sheet.padding => {
            let cause = "is empty; write 0 if that is meant, or drop it with --labels columns";
            Err(fault(heading.line, format!("the column {} {cause}", quote(name))))
        }
        _ => Ok(()),
    }
}

/// Whether a cell is spelled like `t`, `1+2i`, `sqrt(2)`, `(5)` or `50%`.
pub(super) fn is_algebraic(cell: &str) -> bool {
    let is_symbol = |word: &str| word.chars().count() < 2 || is_any(word, FUNCTIONS.split(' '));
    cell.contains(char::is_alphanumeric)
        && cell.chars().all(|c| c.is_alphanumeric() || "+-*/^().%$€£√_ ".contains(c))
        && cell.split(|c: char| !c.is_alphabetic()).all(is_symbol)
}

/// Whether a cell is algebraic, and more than a name, a number or a range such as `18-25`.
fn is_formula(cell: &str) -> bool {
    let is_name = cell.starts_with(char::is_alphabetic)
        && cell.chars().all(|c| c.is_alphanumeric() || "._ ".contains(c));
    let is_range = cell.chars().all(|c| c.is_ascii_digit() || c == '-');
    is_algebraic(cell) && !is_name && !is_range && !is_numeral(cell)
}

/// A cell that shows a row or column to be entries that cannot be read, and not labels.
fn bad_entry<'a>(cells: &[&'a str], sink: &mut dyn Sink) -> Option<&'a str> {
    // A spreadsheet's `#DIV/0!` or `#N/A`.
    let is_error = |cell: &&str| cell.starts_with('#') && cell.contains(['!', '?', '/']);
    let no_words = cells.iter().all(|cell| is_algebraic(cell) || is_entry(cell, sink));
    cells.iter().copied().find(|cell| is_error(cell) || no_words && is_formula(cell))
}

fn check_headings(sheet: &Sheet, first_row: usize, sink: &mut dyn Sink) -> Result<()> {
    let (above, body) = sheet.rows.split_at(first_row);
    let width = sheet.cells(&body[0]).count();
    for row in above {
        let cells = texts(sheet, row);
        if let Some(cell) = bad_entry(&cells, sink).filter(|_| cells.len() == width) {
            let cause = "is neither an entry nor clearly a label; \
                         if this row holds labels, say --labels columns";
            return Err(fault(row.line, format!("{} {cause}", quote(cell))));
        }
    }
    Ok(())
}

fn check_row_labels(sheet: &Sheet, first_row: usize, sink: &mut dyn Sink) -> Result<()> {
    let (above, body) = sheet.rows.split_at(first_row);
    let labels: Vec<_> = body.iter().filter_map(|r| sheet.cells(r).next()).map(unquote).collect();
    let width = sheet.cells(&body[0]).count();
    let head = above.last().map(|row| (row.line, texts(sheet, row)));
    let Some((line, head)) = head.filter(|(_, head)| head.len() + 1 >= width) else {
        let Some(cell) = bad_entry(&labels, sink) else { return Ok(()) };
        let cause = "is neither an entry nor clearly a label; \
                     if the first column holds labels, say --labels rows";
        let row = labels.iter().position(|&label| label == cell).unwrap_or(0);
        return Err(fault(body[row].line, format!("{} {cause}", quote(cell))));
    };
    if head.len() != width || body.len() + 1 != width || is_any(head[0], INDEX_NAMES) {
        return Ok(());
    }
    let date = head.iter().chain(&labels).find(|cell| is_date(cell));
    if let Some(date) = date.filter(|_| is_date(head[0]) || is_entry(head[0], sink)) {
        let advice = "if the first row and column are labels, say --labels both";
        return Err(fault(line, format!("{} {DATE}; {advice}", quote(date))));
    }
    let mut sorted = labels.clone();
    sorted.push(head[0]);
    sorted.sort_unstable();
    let repeat = sorted.windows(2).any(|pair| pair[0] == pair[1]);
    if is_entry(head[0], sink) || repeat || head.iter().chain(&labels).any(|c| is_formula(c)) {
        if let Some(call) = head.iter().chain(&labels).find_map(|cell| first_call(cell)) {
            let advice = "If the first row and column are labels, say --labels both";
            return Err(fault(line, format!("{} is {NOT_EVALUATED}. {advice}", quote(call))));
        }
        let cause = "the first row and column may be entries or labels; \
                     name a ring that has them with --ring, or say --labels both";
        return Err(fault(line, cause));
    }
    Ok(())
}

/// Refuses a square that is one only with what R writes as labels.
fn check_numbers(sheet: &Sheet, first_row: usize, sink: &mut dyn Sink) -> Result<()> {
    let (above, body) = sheet.rows.split_at(first_row);
    let last = &body[body.len() - 1];
    if sheet.cells(last).count() != body.len() {
        return Ok(());
    }
    let firsts: Vec<_> = body.iter().filter_map(|row| sheet.cells(row).next()).collect();
    // A number with a comma needs its quotes, and Mathematica gives them to fractions.
    let quoted = |cell: &str| cell.starts_with('"') && !cell.contains([',', '/']);
    let bare = sheet.cells(last).last().is_some_and(|cell| !cell.starts_with('"'));
    let is_label = |cell| quoted(cell) && is_numeral(unquote(cell));
    if bare && (sheet.cells(&body[0]).all(is_label) || firsts.iter().copied().all(is_label)) {
        let cause = "only the first row or column is in quotes, as labels are, and without it \
                     the matrix is not square; if it holds entries, say --labels none";
        return Err(fault(body[0].line, cause));
    }
    match above.last() {
        Some(row) if lacks_corner(&texts(sheet, row), &firsts, body.len(), sink) => {
            let cause = "this line seems to name all columns but one of row numbers, without \
                         which the matrix is not square; if it is a title, say --labels columns";
            Err(fault(row.line, cause))
        }
        _ => Ok(()),
    }
}

/// Refuses a square whose first column is set like the index of a printed data frame.
fn check_index(sheet: &Sheet, first_row: usize) -> Result<()> {
    let (above, body) = sheet.rows.split_at(first_row);
    let width = |row| sheet.cells(row).count();
    let (heading, named_index) = match above {
        _ if sheet.separator != b' ' || body.len() < 2 || width(&body[0]) != body.len() => {
            return Ok(());
        }
        [.., heading, name] if !is_indented(name) && width(name) < body.len() => (heading, true),
        [.., heading] => (heading, false),
        [] => return Ok(()),
    };
    let index: Vec<_> = body.iter().filter_map(|row| sheet.cells(row).next()).collect();
    let indent = heading.text.len() - heading.text.trim_start_matches(' ').len();
    let unnamed = index.iter().all(|cell| cell.len() <= indent);
    let aligned = body.iter().all(|row| row.text.len() == heading.text.chars().count());
    let names_all = width(heading) + 1 >= body.len() && !heading.text.ends_with([':', '=']);
    let is_frame = unnamed && (aligned || names_all && is_ascending(&index))
        || named_index && aligned && names_all;
    if !is_frame || body.iter().any(is_indented) {
        return Ok(());
    }
    let cause = "the first column seems to be the index of a data frame, without which the \
                 matrix is not square; if it holds entries, say --labels columns";
    Err(fault(heading.line, cause))
}
