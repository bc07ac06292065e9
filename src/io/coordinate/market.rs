//! Matrix Market: a banner, comments, the sizes, and the entries with their places or by columns.

use std::borrow::Cow;

use super::{Sparse, negated};
use crate::Rational;
use crate::io::fault::{Result, entries, fault, place, quote, unplaced};
use crate::io::options::Limit;
use crate::io::sink::{Shape, Sink};
use crate::io::text::{Text, count};

#[derive(Clone, Copy, PartialEq)]
enum Symmetry {
    General,
    Symmetric,
    Skew,
    Hermitian,
}

struct Banner {
    /// Entries come with their places.
    coordinate: bool,
    /// The fields of one value: 0 in a pattern, 2 in a complex matrix.
    width: usize,
    symmetry: Symmetry,
}

pub(in crate::io) fn is_banner(line: &str) -> bool {
    let mut words = line.trim_start_matches('%').split_ascii_whitespace();
    let mut next_is = |word| words.next().is_some_and(|next| next.eq_ignore_ascii_case(word));
    line.starts_with('%')
        && next_is("MatrixMarket")
        && (line.starts_with("%%M") || next_is("matrix"))
}

impl Banner {
    fn new(line: &str) -> Result<Self> {
        let lower = line.to_ascii_lowercase();
        let words: Vec<_> = lower.trim_start_matches('%').split_ascii_whitespace().collect();
        let ["matrixmarket", "matrix", layout, field, symmetry] = words[..] else {
            return Err(unplaced(
                "the first line must read \"%%MatrixMarket matrix LAYOUT FIELD SYMMETRY\"",
            ));
        };
        let unknown = |word, what| unplaced(format!("{} is no Matrix Market {what}", quote(word)));
        let coordinate = match layout {
            "coordinate" => true,
            "array" => false,
            _ => return Err(unknown(layout, "layout")),
        };
        let width = match field {
            "pattern" if coordinate => 0,
            "integer" | "unsigned-integer" | "real" | "double" | "rational" => 1,
            "complex" => 2,
            _ => return Err(unknown(field, "field for this layout")),
        };
        let symmetry = match symmetry {
            "general" => Symmetry::General,
            "symmetric" => Symmetry::Symmetric,
            "skew-symmetric" => Symmetry::Skew,
            "hermitian" => Symmetry::Hermitian,
            _ => return Err(unknown(symmetry, "symmetry")),
        };
        Ok(Self { coordinate, width, symmetry })
    }

    /// The size of the matrix, and the number of entries that follow.
    fn sizes(&self, line: &str, limit: Limit) -> Result<(usize, u64)> {
        let sizes: Option<Vec<_>> = line.split_ascii_whitespace().take(4).map(count).collect();
        match (sizes.as_deref(), self.coordinate) {
            (Some(&[rows, columns, given]), true) => {
                Ok((limit.listed().square(rows, columns)?, given))
            }
            (Some(&[rows, columns]), false) => {
                let n = limit.square(rows, columns)?;
                Ok((n, (0..n).map(|j| (n - self.first_row(j)) as u64).sum()))
            }
            (_, true) => Err(unplaced(format!("{} is not \"rows columns entries\"", quote(line)))),
            (_, false) => Err(unplaced(format!("{} is not \"rows columns\"", quote(line)))),
        }
    }

    /// The row at which an array starts to give column j.
    fn first_row(&self, j: usize) -> usize {
        match self.symmetry {
            Symmetry::General => 0,
            Symmetry::Symmetric | Symmetry::Hermitian => j,
            Symmetry::Skew => j + 1,
        }
    }
}

/// The cell that the fields of a value spell.
fn value<'a>(fields: &[&'a str]) -> Cow<'a, str> {
    match *fields {
        [] => "1".into(),
        [re, im] if !im.parse().is_ok_and(|im: Rational| im.is_zero()) => complex(re, im).into(),
        [re, ..] => re.into(),
    }
}

/// The blanks let [`conjugate`] find the parts again.
fn complex(re: &str, im: &str) -> String {
    let sign = if im.starts_with('-') { '-' } else { '+' };
    format!("{re} {sign} {}*i", im.strip_prefix(['+', '-']).unwrap_or(im))
}

fn conjugate(cell: &str) -> String {
    match cell.strip_suffix("*i").and_then(|cell| cell.split_once(' ')) {
        Some((re, im)) => complex(re, &negated(&im.replace(' ', ""))),
        None => cell.into(),
    }
}

pub(in crate::io) fn read(
    text: &mut Text,
    limit: Limit,
    sink: &mut dyn Sink,
) -> Result<Option<(usize, Shape)>> {
    let blank = text.after_space(0)?;
    text.advance(blank);
    let (start, length) = (text.line(), text.end_of_line(0)?);
    if length == 0 {
        return Ok(None);
    }
    let banner = Banner::new(text.advance(length)).map_err(|error| place(start, error))?;
    let (header, sizes) = text.next_line()?.ok_or_else(|| fault(start, "the sizes are missing"))?;
    let (n, declared) = banner.sizes(sizes, limit).map_err(|error| place(header, error))?;

    let dense = !banner.coordinate && banner.symmetry == Symmetry::General;
    let mut places =
        (0..n).flat_map(|j| (banner.first_row(j)..n).map(move |i| (i as u32, j as u32)));
    let (mut matrix, mut given) = (Sparse::new(n, header), 0);
    let indices = if banner.coordinate { 2 } else { 0 };
    let listed = declared.saturating_mul(1 + u64::from(banner.symmetry != Symmetry::General));
    let listed = usize::try_from(listed).unwrap_or(usize::MAX);
    let limit = if banner.coordinate { limit } else { Limit { sparse: None, ..limit } };
    let held = if limit.keeps_sparse(n, listed) { listed } else { n * n };
    sink.foresee(held);
    while let Some((number, line)) = next_entry(text)? {
        let (mut fields, mut words) = ([""; 4], line.split_ascii_whitespace());
        let fields = &mut fields[..indices + banner.width];
        fields.fill_with(|| words.next().unwrap_or_default());
        if fields.contains(&"") || words.next().is_some() {
            let cause = format!("{} does not have {} fields", quote(line), fields.len());
            return Err(fault(number, cause));
        }
        if given == declared {
            let cause =
                format!("more entries follow than the {declared} declared on line {header}");
            return Err(fault(number, cause));
        }
        given += 1;
        let cell = value(&fields[indices..]);
        if dense {
            sink.push(&cell, 1).map_err(|error| place(number, error))?;
        } else if banner.coordinate {
            matrix.insert(number, matrix.place(number, fields[0], fields[1])?, &cell);
        } else if let Some(at) = places.next() {
            matrix.insert(number, at, &cell);
        }
        if given.is_power_of_two() {
            text.foresee(given as usize, declared as usize, held);
        }
    }
    if given < declared {
        let given = entries(given as usize);
        return Err(fault(
            header,
            format!("the file has {given}, but this line declares {declared}"),
        ));
    }
    let shape = match dense {
        true => Shape { by_columns: true, ..Shape::by_rows(n) },
        false => spread(matrix, &banner)?.finish_listed(limit, sink)?,
    };
    Ok(Some((start, shape)))
}

/// The next line of this matrix: another may follow it, with a banner of its own.
fn next_entry<'a>(text: &'a mut Text) -> Result<Option<(usize, &'a str)>> {
    loop {
        let blank = text.after_space(0)?;
        text.advance(blank);
        if text.peek(0)? != Some(b'%') {
            return text.next_line();
        }
        let length = text.end_of_line(0)?;
        if is_banner(&text.arrived()[..length]) {
            return Ok(None);
        }
        text.advance(length);
    }
}

/// Completes a matrix by its symmetry.
fn spread(mut matrix: Sparse, banner: &Banner) -> Result<Sparse> {
    if banner.symmetry != Symmetry::General
        && let Some(line) = matrix.mirrored_pair()
    {
        let cause = "this entry and its mirror image are both given, though the banner declares a \
                     symmetry; keep one triangle, or declare the matrix general";
        return Err(fault(line, cause));
    }
    match banner.symmetry {
        Symmetry::General => {}
        Symmetry::Symmetric => matrix.mirror(str::to_string),
        Symmetry::Hermitian => matrix.mirror(conjugate),
        Symmetry::Skew => matrix.mirror_skew()?,
    }
    Ok(matrix)
}
