//! SMS, the format of LinBox: `rows columns M`, then `i j value` lines, then `0 0 0`.

use super::Sparse;
use crate::io::fault::{Result, fault, place, quote};
use crate::io::options::Limit;
use crate::io::sink::{Shape, Sink};
use crate::io::text::{Text, count};

/// The three fields of a line.
fn fields(line: &str) -> Option<[&str; 3]> {
    let mut fields = line.split_ascii_whitespace();
    let three = [fields.next()?, fields.next()?, fields.next()?];
    fields.next().is_none().then_some(three)
}

/// Where entries are expressions, a small letter is rather a variable at the end of a row.
pub(in crate::io) fn is_header(line: &str, expressions: bool) -> bool {
    fields(line).is_some_and(|[rows, columns, kind]| {
        let known = kind == "M" || !expressions && matches!(kind, "I" | "R" | "P" | "m");
        known && count(rows).and(count(columns)).is_some()
    })
}

pub(in crate::io) fn read(
    text: &mut Text,
    limit: Limit,
    sink: &mut dyn Sink,
) -> Result<Option<(usize, Shape)>> {
    let Some((start, header)) = text.next_line()? else { return Ok(None) };
    let (rows, columns) = fields(header)
        .filter(|[_, _, kind]| kind.starts_with(char::is_alphabetic))
        .and_then(|[rows, columns, _]| count(rows).zip(count(columns)))
        .ok_or_else(|| fault(start, format!("{} is not \"rows columns M\"", quote(header))))?;
    let n = limit.listed().square(rows, columns).map_err(|error| place(start, error))?;
    let (mut matrix, mut last) = (Sparse::new(n, start), start);
    while let Some((number, line)) = text.next_line()? {
        match fields(line) {
            Some(["0", "0", "0"]) => {
                return Ok(Some((start, matrix.finish_listed(limit, sink)?)));
            }
            Some([i, j, cell]) => matrix.insert(number, matrix.place(number, i, j)?, cell),
            None => return Err(fault(number, format!("{} is not \"i j value\"", quote(line)))),
        }
        last = number;
    }
    Err(fault(last, "the SMS file is cut short: it ends without the line \"0 0 0\""))
}
