//! The lines of a table that have content, and what separates their cells.

use super::octave::Header;
use crate::io::fault::{Result, fault};
use crate::io::options::{Limit, MAX_DIMENSION};
use crate::io::text::{Cells, Text, count, is_numeral, unquote};

/// How many lines beyond its rows a table may have, for titles and labels.
const SPARE_LINES: usize = 1000;

/// How far into a row empty columns are looked for.
const MAX_CELLS: usize = 8 * MAX_DIMENSION;

pub(super) struct Row<'a> {
    pub line: usize,
    pub text: &'a str,
}

pub(super) struct Sheet<'a> {
    /// Never empty.
    pub rows: Vec<Row<'a>>,
    pub separator: u8,
    pub header: Header,
    /// The separators after the last cell of the last row.
    pub padding: usize,
    /// The columns that are empty throughout, in order.
    gaps: Vec<usize>,
}

impl<'a> Sheet<'a> {
    /// Reads the rest of the input into `storage`.
    pub fn read(text: &mut Text, limit: Limit, storage: &'a mut String) -> Result<Option<Self>> {
        let (mut ends, mut most, mut continued) = (Vec::new(), limit.dense, false);
        let mut header = Header::default();
        while let Some((number, line)) = text.next_line_noting(|k, line| header.add(k, line))? {
            let line = without_remark(line);
            if is_void(line) || is_footer(line) {
                continue;
            }
            // After a size, each entry may have a line to itself.
            let size = || line.split([' ', '\t', ',', ';']).find(|c| !c.is_empty()).and_then(count);
            if let Some(n) =
                (ends.len() < 10).then(size).flatten().filter(|&n| n <= limit.dense as u64)
            {
                most = most.max((n * n) as usize);
            }
            if ends.len() > most + SPARE_LINES {
                return Err(fault(
                    number,
                    format!("the rows go past the limit of {}", limit.dense),
                ));
            }
            let (number, line) = match ends.pop_if(|_| continued) {
                Some((first, _)) => (first, line.trim_ascii_start()),
                None => (number, line),
            };
            let broken =
                line.strip_suffix('\\').filter(|s| s.ends_with(|c: char| c.is_ascii_digit()));
            continued = broken.is_some();
            storage.push_str(broken.unwrap_or(line));
            ends.push((number, storage.len()));
            if ends.len() > 1 && ends.len().is_power_of_two() {
                let n = Cells::new(line, separator(line).unwrap_or(b' ')).take(limit.dense).count();
                text.foresee(ends.len(), n, n * n);
            }
        }
        if continued {
            return Err(fault(text.line() - 1, "the input ends in the middle of a number"));
        }
        let (storage, mut start) = (storage.as_str(), 0);
        let row =
            |(line, end)| Row { line, text: &storage[std::mem::replace(&mut start, end)..end] };
        let rows: Vec<_> = ends.into_iter().map(row).collect();
        let separator =
            rows.iter().rev().take(2).find_map(|row| separator(row.text)).unwrap_or(b' ');
        let padding = rows.last().map_or(0, |row| padding(row.text, separator));
        let mut sheet = Self { rows, separator, header, padding, gaps: Vec::new() };
        sheet.drop_row_ends();
        sheet.gaps = sheet.empty_columns();
        Ok((!sheet.rows.is_empty()).then_some(sheet))
    }

    /// Drops the `;` or `,` after a row whose cells are divided by something else.
    fn drop_row_ends(&mut self) {
        self.rows.iter_mut().for_each(|row| row.text = row.text.trim_end_matches(ROW_ENDS));
    }

    fn empty_columns(&self) -> Vec<usize> {
        let cells = |row: &Row<'a>| Cells::new(row.text, self.separator).map(unquote);
        let empty = |row| {
            cells(row).take(MAX_CELLS).enumerate().filter(|(_, c)| c.is_empty()).map(|(k, _)| k)
        };
        let mut gaps: Vec<_> = self.rows.last().into_iter().flat_map(empty).collect();
        let width = self.rows.last().map_or(0, |row| cells(row).count());
        let is_title = |row: &Row<'a>| cells(row).count() < width && !cells(row).any(is_numeral);
        for row in &self.rows {
            if !gaps.is_empty() && !is_title(row) {
                let here: Vec<_> = empty(row).collect();
                gaps.retain(|gap| here.binary_search(gap).is_ok());
            }
        }
        gaps
    }

    /// The one cell that cannot be a label.
    pub fn last_cell(&self) -> &'a str {
        self.rows.last().and_then(|row| self.cells(row).last()).map_or("", unquote)
    }

    /// The cells of a row, still in their quotes.
    pub fn cells(&self, row: &Row<'a>) -> impl Iterator<Item = &'a str> {
        let mut gaps = self.gaps.iter().peekable();
        let kept = move |(k, cell): (usize, &'a str)| {
            (gaps.next_if_eq(&&k).is_none() || !unquote(cell).is_empty()).then_some(cell)
        };
        Cells::new(row.text, self.separator).enumerate().filter_map(kept)
    }
}

const ROW_ENDS: [char; 4] = [' ', '\t', ',', ';'];

fn padding(row: &str, separator: u8) -> usize {
    let end = row.bytes().rev().take_while(|&byte| byte == separator || byte == b' ');
    end.filter(|&byte| byte != b' ').count()
}

/// A line without the `# remark` after its last number.
fn without_remark(line: &str) -> &str {
    let Some(at) = line.find('#') else { return line };
    let (before, remark) = line.split_at(at);
    let after_number = before.trim_end_matches(ROW_ENDS).ends_with(|c: char| c.is_ascii_digit());
    let is_remark = after_number && before.ends_with([' ', '\t']) && remark.starts_with("# ");
    if is_remark && !before.contains('"') { before } else { line }
}

/// Whether a line is a spreadsheet's empty row, Excel's hint, or the rule in a Markdown table.
fn is_void(line: &str) -> bool {
    let only = |allowed: &[u8]| line.bytes().all(|byte| allowed.contains(&byte));
    only(b" \t,;\"")
        || only(b" |:-") && line.contains('|')
        || line.len() == 5 && line.starts_with("sep=")
}

/// Whether a line is pandas' `[2 rows x 2 columns]`.
pub(in crate::io) fn is_footer(line: &str) -> bool {
    let inside = line.trim().strip_prefix('[').and_then(|rest| rest.strip_suffix(" columns]"));
    let sizes = inside.and_then(|inside| inside.split_once(" rows x "));
    sizes.is_some_and(|(rows, columns)| count(rows).and(count(columns)).is_some())
}

/// The separator of a row that has more than one cell.
fn separator(row: &str) -> Option<u8> {
    let row = row.trim_end_matches(ROW_ENDS).trim_ascii_start();
    let divides =
        |byte: u8| row.contains(char::from(byte)) && Cells::new(row, byte).nth(1).is_some();
    let has = |window: fn(&[u8]) -> bool| row.as_bytes().windows(2).any(window);
    // In `1,5 2,5` the blank divides, and in `1,<tab>2` the comma does.
    let spaced_commas = || has(|pair| matches!(pair, [b',', b' ' | b'\t'] | [b' ' | b'\t', b',']));
    let spaced_numbers = || {
        let numeric = row.bytes().all(|byte| b"0123456789+-.,/eE \t".contains(&byte));
        let gap = |cell: &str| Cells::new(cell, b' ').nth(1).is_some();
        numeric && row.contains(' ') && row.split([',', '\t']).any(gap)
    };
    [b';', b'|', b'\t', b',', b' '].into_iter().find(|&byte| match byte {
        b'\t' => divides(byte) && !(divides(b',') && spaced_commas()) && !spaced_numbers(),
        b',' => divides(byte) && (spaced_commas() || !spaced_numbers()),
        b' ' => Cells::new(row, byte).nth(1).is_some(),
        _ => divides(byte),
    })
}
