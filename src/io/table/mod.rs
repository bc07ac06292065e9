//! Tables: one row a line, perhaps under titles, sizes or labels. A table is the whole input.

mod doubts;
mod labels;
mod marks;
pub(super) mod octave;
mod sheet;
mod titles;

use self::marks::Marks;
pub(super) use self::sheet::is_footer;
use self::sheet::{Row, Sheet};
pub(super) use self::titles::check_title;
use super::fault::{Result, entries, fault, place};
use super::grid::{GridShape, push_cell};
use super::options::{Labels, Limit, Options};
use super::sink::{Shape, Sink};
use super::text::{Text, count, is_numeral, unquote, with_one_slash};

pub(super) fn read(
    text: &mut Text,
    options: &Options,
    sink: &mut dyn Sink,
) -> Result<Option<(usize, Shape)>> {
    let mut storage = String::new();
    let Some(sheet) = Sheet::read(text, options.limit, &mut storage)? else { return Ok(None) };
    if let Some(rows) = sign_rows(&sheet) {
        check_titles(&sheet.rows[..sheet.rows.len() - rows.len()])?;
        let n = read_signs(rows, options.limit, sink)?;
        return Ok(Some((rows[0].line, Shape::by_rows(n))));
    }
    doubts::check_not_wrapped(&sheet)?;
    // Above or beside plain numbers, `Z(2)` may be a label.
    if let Some(own) = sink.own_ring() {
        own.look_at(sheet.last_cell());
    }
    let start = match options.labels {
        Labels::None => 0,
        _ => labels::first_row_of_entries(&sheet, sink),
    };
    let (titles, body) = sheet.rows.split_at(start);
    check_titles(titles)?;
    let marks = Marks::find(&sheet, body, options.decimal_mark)?;
    let unlabelled = matches!(options.labels, Labels::Auto | Labels::None);
    let n = match declared_size(&sheet, body, options.limit)? {
        Some((n, sizes)) if unlabelled => {
            sink.foresee(n * n);
            for (k, row) in body.iter().enumerate() {
                push_row(&sheet, row, if k == 0 { sizes } else { 0 }, marks, sink)?;
            }
            n
        }
        _ => {
            let layout = labels::layout(&sheet, start, options.labels, sink)?;
            if options.labels == Labels::Auto {
                doubts::check(&sheet, &layout, sink)?;
            }
            let mut grid = GridShape::new(body[0].line, options.limit);
            for row in &sheet.rows[layout.first_row..] {
                let length = push_row(&sheet, row, usize::from(layout.row_labels), marks, sink)
                    .map_err(|e| layout.advise(row, e))?;
                grid.add_row(row.line, length)?;
                sink.foresee(length.saturating_mul(sheet.rows.len() - layout.first_row));
            }
            grid.size().map_err(|error| layout.explain(&sheet, &grid, error))?
        }
    };
    sheet.header.check(n, options.limit)?;
    Ok(Some((body[0].line, Shape::by_rows(n))))
}

fn check_titles(titles: &[Row]) -> Result<()> {
    titles.iter().try_for_each(|row| check_title(row.line, row.text))
}

/// Appends the cells of a row but for the first `skipped`, and counts them.
fn push_row(
    sheet: &Sheet,
    row: &Row,
    skipped: usize,
    marks: Marks,
    sink: &mut dyn Sink,
) -> Result<usize> {
    if skipped == 0
        && let Some(length) = sink.push_plain_row(row.text, sheet.separator)
    {
        return Ok(length);
    }
    sheet.cells(row).skip(skipped).try_fold(0, |length, cell| {
        let cell = with_one_slash(unquote(cell));
        let pushed = marks.respell(&cell).and_then(|cell| push_cell(sink, &cell));
        pushed.map(|()| length + 1).map_err(|error| place(row.line, error))
    })
}

/// The size that the table starts with, and the number of cells that state it: `n` or `n n` alone
/// on a line with the entries after them in any layout, or FLINT's `n n entries` on one line.
///
/// Since neither n² + 1 nor n² + 2 is a square, a matrix is never mistaken for this.
fn declared_size(sheet: &Sheet, body: &[Row], limit: Limit) -> Result<Option<(usize, usize)>> {
    let head: Vec<_> = sheet.cells(&body[0]).take(3).map(|cell| count(unquote(cell))).collect();
    let (rows, columns, sizes) = match (&head[..], body.len()) {
        (&[Some(n)], 2..) => (n, n, 1),
        (&[Some(rows), Some(columns)], _) | (&[Some(rows), Some(columns), _], 1) => {
            (rows, columns, 2)
        }
        _ => return Ok(None),
    };
    let cells: usize = body.iter().map(|row| sheet.cells(row).count()).sum();
    let given = cells - sizes;
    let fits = rows.checked_mul(columns) == Some(given as u64);
    let rectangular = cells == body.len() * head.len() && (body.len() > 1 || rows != columns);
    if !fits && (rectangular || rows != columns) || fits && rectangular && rows != columns {
        return Ok(None);
    }
    let line = body[0].line;
    let n = limit.square(rows, columns).map_err(|error| place(line, error))?;
    if fits {
        return Ok(Some((n, sizes)));
    }
    let (needed, given) = (n * n, entries(given));
    Err(fault(line, format!("this reads as the size {n} x {n}, but {given} follow, not {needed}")))
}

/// The rows of a table of `+`, `-` and `0`, under its titles or its size.
fn sign_rows<'a>(sheet: &'a Sheet) -> Option<&'a [Row<'a>]> {
    let is_signs = |row: &&Row| row.text.bytes().all(|byte| b"+-0 \t,;".contains(&byte));
    let length = sheet.rows.iter().rev().take_while(is_signs).count();
    let (above, rows) = sheet.rows.split_at(sheet.rows.len() - length);
    let is_size = |row: &Row| sheet.cells(row).all(|cell| count(cell) == Some(length as u64));
    let is_heading = |row: &Row| row.text.contains(char::is_alphabetic) || is_size(row);
    let has_sign =
        |row: &Row| sheet.cells(row).any(|cell| cell.contains(['+', '-']) && !is_numeral(cell));
    (above.iter().all(is_heading) && rows.iter().any(has_sign)).then_some(rows)
}

fn read_signs(rows: &[Row], limit: Limit, sink: &mut dyn Sink) -> Result<usize> {
    let mut grid = GridShape::new(rows[0].line, limit);
    for row in rows {
        let value = |byte| b"-0+".iter().position(|&sign| sign == byte).map(|k| k as i64 - 1);
        let words: Vec<_> = row.text.bytes().filter_map(value).collect();
        sink.push_words(&words).map_err(|error| place(row.line, error))?;
        grid.add_row(row.line, words.len())?;
    }
    grid.size()
}
