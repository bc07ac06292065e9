//! Cutting a row into cells, with quotes and brackets kept whole.

use std::borrow::Cow;

/// The cells of a row, trimmed and still in their quotes. Separators at its end count for nothing.
#[derive(Clone)]
pub(in crate::io) struct Cells<'a> {
    rest: &'a str,
    separator: u8,
    /// Cleared when a bracket turns out never to close, as in the label `a(`.
    nests: bool,
}

impl<'a> Cells<'a> {
    /// A space as separator stands for any run of spaces and tabs that is not part of a sum or
    /// product: `1 -2` is two cells and `t - 2` is one, as in MATLAB.
    pub fn new(row: &'a str, separator: u8) -> Self {
        let row = row.trim_end_matches([' ', '\t', char::from(separator)]);
        let rest = if separator == b' ' { row.trim_ascii_start() } else { row };
        Self { rest, separator, nests: true }
    }

    /// The length of the next cell, and the offset of the one after it.
    #[inline]
    fn measure(&mut self) -> (usize, usize) {
        let bytes = self.rest.as_bytes();
        let (mut at, mut depth) = (0, 0usize);
        let blanks = self.separator == b' ';
        while let Some(&byte) = bytes.get(at) {
            match byte {
                b'-'..=b'9' => {}
                b' ' | b'\t' if blanks && depth == 0 => {
                    let after = bytes[at..].trim_ascii_start();
                    let next = bytes.len() - after.len();
                    let joined = matches!(bytes[at - 1], b'+' | b'-' | b'*' | b'/' | b'^')
                        || matches!(after, [b'*' | b'/' | b'^', ..] | [b'+' | b'-', b' ', ..]);
                    if !joined {
                        return (at, next);
                    }
                    at = next - 1;
                }
                _ if byte == self.separator && depth == 0 => return (at, at + 1),
                b'"' | b'\'' if at == 0 || matches!(bytes[at - 1], b' ' | b'"') => {
                    at += bytes[at + 1..].iter().position(|&b| b == byte).map_or(0, |k| k + 1);
                }
                b'(' | b'[' | b'{' if self.nests => depth += 1,
                b')' | b']' | b'}' => depth = depth.saturating_sub(1),
                _ => {}
            }
            at += 1;
        }
        if depth > 0 {
            self.nests = false;
            return self.measure();
        }
        (at, at)
    }
}

impl<'a> Iterator for Cells<'a> {
    type Item = &'a str;

    #[inline]
    fn next(&mut self) -> Option<&'a str> {
        if self.rest.is_empty() {
            return None;
        }
        let (length, next) = self.measure();
        let cell = self.rest[..length].trim_ascii();
        self.rest = &self.rest[next..];
        Some(cell)
    }
}

#[inline]
pub(in crate::io) fn unquote(cell: &str) -> &str {
    match cell.as_bytes() {
        [b'"', .., b'"'] | [b'\'', .., b'\''] => cell[1..cell.len() - 1].trim_ascii(),
        _ => cell,
    }
}

/// Julia's `1//2` as `1/2`, or else the cell.
#[inline]
pub(in crate::io) fn with_one_slash(cell: &str) -> Cow<'_, str> {
    let is_integer = |part: &str| count(part.strip_prefix('-').unwrap_or(part)).is_some();
    let parts = cell.split_once('/').and_then(|(a, b)| Some((a, b.strip_prefix('/')?)));
    match parts {
        Some((a, b)) if is_integer(a) && is_integer(b) => format!("{a}/{b}").into(),
        _ => cell.into(),
    }
}

/// A size or an index. One too large for a word is past every limit anyway.
pub(in crate::io) fn count(cell: &str) -> Option<u64> {
    let digits = cell.strip_prefix('+').unwrap_or(cell);
    let valid = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    valid.then(|| digits.parse().unwrap_or(u64::MAX))
}

/// Whether a cell is meant as a number, be it a valid one or not.
pub(in crate::io) fn is_numeral(cell: &str) -> bool {
    let mut previous = b'e';
    let spelled = cell.bytes().all(|byte| {
        let after_mark = matches!(std::mem::replace(&mut previous, byte), b'e' | b'E' | b'/');
        matches!(byte, b'0'..=b'9' | b'.' | b',' | b'/' | b'e' | b'E')
            || after_mark && matches!(byte, b'+' | b'-')
    });
    spelled
        && cell.trim_start_matches(['+', '-', '.', ',']).starts_with(|c: char| c.is_ascii_digit())
}

/// Whether a cell is spelled like `1+2i`, `3*I` or `(2.0e+00+0.0e+00j)`.
pub(in crate::io) fn is_complex(cell: &str) -> bool {
    cell.trim_matches(['(', ')']).strip_suffix(['i', 'j', 'I']).is_some_and(|rest| {
        rest.contains(|c: char| c.is_ascii_digit())
            && rest.chars().all(|c| c.is_ascii_digit() || "+-*/.eE ".contains(c))
    })
}

pub(in crate::io) const DATE: &str =
    "is a date, which a spreadsheet may have made of a fraction; enter fractions there as text";

const MONTHS: &str = "jan feb mar apr may jun jul aug sep sept oct nov dec";

/// Whether a cell is spelled like `01-Feb`, `Jan-13` or `2024-01-02`.
pub(in crate::io) fn is_date(cell: &str) -> bool {
    let parts = || cell.split(['-', '/', '.', ' ']).filter(|part| !part.is_empty());
    let is_month = |part: &&str| MONTHS.split(' ').any(|month| part.eq_ignore_ascii_case(month));
    let numbers = parts().filter(|part| part.len() <= 4 && count(part).is_some()).count();
    match (parts().count(), numbers, parts().filter(is_month).count()) {
        (2, 1, 1) | (3, 2, 1) => true,
        (3, 3, 0) => ['-', '/'].iter().any(|&mark| cell.split(mark).filter_map(count).count() == 3),
        _ => false,
    }
}
