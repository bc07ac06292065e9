//! Writing the results for one matrix.

mod statements;

use std::fmt::Display;
use std::io::{self, Write};

use super::options::OutputFormat;
use crate::ring::AnyRing;
use crate::{Integer, Matrix, Outcome, Polynomial};

/// The results for one matrix, borrowed for writing.
///
/// Entries are written by their `Display`, which should use no blanks or commas.
#[derive(Debug)]
pub struct Report<'a, T> {
    n: usize,
    ring: &'a str,
    over: Option<&'a AnyRing>,
    variable: &'a str,
    charpoly: Option<&'a [T]>,
    det: Option<&'a T>,
    adjugate: Option<&'a [T]>,
    inverse: Option<&'a [T]>,
}

/// One result.
enum Part<'a, T> {
    Polynomial(&'a [T]),
    Scalar(&'a T),
    Matrix(&'a [T]),
}

/// What a result is called in JSON, and as a variable: gp does not let `charpoly` be assigned.
struct Name {
    key: &'static str,
    variable: &'static str,
}

impl<'a> From<&'a Outcome> for Report<'a, Integer> {
    fn from(outcome: &'a Outcome) -> Self {
        Self {
            charpoly: outcome.charpoly.as_ref().map(Polynomial::coefficients),
            det: outcome.det.as_ref(),
            adjugate: outcome.adjugate.as_ref().map(Matrix::entries),
            ..Self::new(outcome.n)
        }
    }
}

impl<'a, T> Report<'a, T> {
    /// No results yet, for an n x n matrix over `Z`.
    pub fn new(n: usize) -> Self {
        Self {
            n,
            ring: "Z",
            over: None,
            variable: "x",
            charpoly: None,
            det: None,
            adjugate: None,
            inverse: None,
        }
    }

    /// Names the ring of the entries.
    #[must_use]
    pub fn ring(self, ring: &'a str) -> Self {
        Self { ring, over: None, ..self }
    }

    /// Gives the ring of the entries, which must be shown as [`AnyRing::format`] prints them.
    ///
    /// [`OutputFormat::Pari`] is then strictly gp's syntax, with `Mod(2, 7)` for a residue. Without
    /// this it shows entries as they are, for people to read.
    #[must_use]
    pub fn over(self, ring: &'a AnyRing) -> Self {
        Self { ring: ring.spelling(), over: Some(ring), ..self }
    }

    /// Names the polynomial's variable, for a ring that uses `x` itself.
    #[must_use]
    pub fn variable(self, variable: &'a str) -> Self {
        Self { variable, ..self }
    }

    /// Adds the coefficients of the characteristic polynomial, constant term first.
    #[must_use]
    pub fn charpoly(self, coefficients: &'a [T]) -> Self {
        Self { charpoly: Some(coefficients), ..self }
    }

    /// Adds the determinant.
    #[must_use]
    pub fn det(self, det: &'a T) -> Self {
        Self { det: Some(det), ..self }
    }

    /// Adds the entries of the adjugate, row by row.
    #[must_use]
    pub fn adjugate(self, entries: &'a [T]) -> Self {
        Self { adjugate: Some(entries), ..self }
    }

    /// Adds the entries of the inverse, row by row.
    #[must_use]
    pub fn inverse(self, entries: &'a [T]) -> Self {
        Self { inverse: Some(entries), ..self }
    }

    fn parts(&self) -> impl Iterator<Item = (Name, Part<'a, T>)> {
        let named = |key, variable, part: Option<_>| Some((Name { key, variable }, part?));
        let parts = [
            named("charpoly", "charpol", self.charpoly.map(Part::Polynomial)),
            named("det", "det", self.det.map(Part::Scalar)),
            named("adjugate", "adj", self.adjugate.map(Part::Matrix)),
            named("inverse", "inv", self.inverse.map(Part::Matrix)),
        ];
        parts.into_iter().flatten()
    }

    fn rows(&self, entries: &'a [T]) -> impl Iterator<Item = &'a [T]> + use<'a, T> {
        entries.chunks(self.n.max(1))
    }
}

impl<T: Display> Report<'_, T> {
    /// Writes whole lines, in many small pieces: `out` should be buffered.
    ///
    /// # Errors
    /// Those of `out`; `InvalidInput` for a result whose length does not suit n, and for Matrix
    /// Market with entries that are not rational.
    pub fn write(&self, format: OutputFormat, out: &mut impl Write) -> io::Result<()> {
        for (Name { key, .. }, part) in self.parts() {
            let (n, length) = (self.n, part.entries().len());
            let wanted = match part {
                Part::Polynomial(_) => n.checked_add(1),
                Part::Scalar(_) => Some(1),
                Part::Matrix(_) => n.checked_mul(n),
            };
            if wanted != Some(length) {
                let cause =
                    format!("the {key} of a matrix with {n} rows cannot have {length} values");
                return Err(io::Error::new(io::ErrorKind::InvalidInput, cause));
            }
        }
        match format {
            OutputFormat::Plain => self.table(" ", out),
            OutputFormat::Csv => self.table(",", out),
            OutputFormat::Json => self.json(out),
            OutputFormat::Mtx => self.matrix_market(out),
            OutputFormat::Pari | OutputFormat::Sage | OutputFormat::Mathematica => {
                self.statements(format, out)
            }
        }
    }

    fn table(&self, separator: &str, out: &mut impl Write) -> io::Result<()> {
        let mut line = |entries| list(["", separator, "\n"], entries, out, plain);
        self.parts().try_for_each(|(_, part)| match part {
            Part::Matrix(entries) => self.rows(entries).try_for_each(&mut line),
            _ => line(part.entries()),
        })
    }

    fn json(&self, out: &mut impl Write) -> io::Result<()> {
        let mut text = String::new();
        write!(out, "{{\"n\":{},\"ring\":", self.n)?;
        json_string(self.ring, out)?;
        let mut string = |entry: &T, out: &mut _| {
            text.clear();
            std::fmt::write(&mut text, format_args!("{entry}")).map_err(io::Error::other)?;
            json_string(&text, out)
        };
        const ARRAY: [&str; 3] = ["[", ",", "]"];
        for (name, part) in self.parts() {
            write!(out, ",\"{}\":", name.key)?;
            match part {
                Part::Polynomial(coefficients) => list(ARRAY, coefficients, out, &mut string)?,
                Part::Scalar(value) => string(value, out)?,
                Part::Matrix(entries) => {
                    list(ARRAY, self.rows(entries), out, |row, out| {
                        list(ARRAY, row, out, &mut string)
                    })?;
                }
            }
        }
        out.write_all(b"}\n")
    }

    /// The last result is the array, and any before it are comments.
    fn matrix_market(&self, out: &mut impl Write) -> io::Result<()> {
        let mut parts: Vec<_> = self.parts().collect();
        let Some((_, array)) = parts.pop() else { return Ok(()) };
        let entries = array.entries();
        let spelled = |signs: &[u8]| {
            let allowed = |byte: u8| byte.is_ascii_digit() || signs.contains(&byte);
            entries
                .iter()
                .all(|entry| entry.to_string().trim_start_matches('-').bytes().all(allowed))
        };
        let field = if self.ring == "Z" || spelled(b"") {
            "integer"
        } else if spelled(b"/") {
            "rational"
        } else {
            let cause = format!("Matrix Market cannot hold entries of {}", self.ring);
            return Err(io::Error::new(io::ErrorKind::InvalidInput, cause));
        };
        writeln!(out, "%%MatrixMarket matrix array {field} general")?;
        for (name, part) in parts {
            write!(out, "% {}", name.key)?;
            list([" ", " ", "\n"], part.entries(), out, plain)?;
        }
        let columns = if let Part::Matrix(_) = array { self.n } else { 1 };
        writeln!(out, "{} {columns}", entries.len() / columns.max(1))?;
        let mut by_columns = (0..columns).flat_map(|j| entries.iter().skip(j).step_by(columns));
        by_columns.try_for_each(|entry| writeln!(out, "{entry}"))
    }
}

impl<'a, T> Part<'a, T> {
    fn entries(&self) -> &'a [T] {
        match *self {
            Self::Polynomial(entries) | Self::Matrix(entries) => entries,
            Self::Scalar(value) => std::slice::from_ref(value),
        }
    }
}

fn plain<T: Display>(entry: &T, out: &mut impl Write) -> io::Result<()> {
    write!(out, "{entry}")
}

fn list<I, W: Write>(
    [open, separator, close]: [&str; 3],
    items: impl IntoIterator<Item = I>,
    out: &mut W,
    mut write: impl FnMut(I, &mut W) -> io::Result<()>,
) -> io::Result<()> {
    out.write_all(open.as_bytes())?;
    for (k, item) in items.into_iter().enumerate() {
        if k > 0 {
            out.write_all(separator.as_bytes())?;
        }
        write(item, out)?;
    }
    out.write_all(close.as_bytes())
}

fn json_string(text: &str, out: &mut impl Write) -> io::Result<()> {
    let needs_escape = |byte: &u8| matches!(byte, ..b' ' | b'"' | b'\\');
    list(["\"", "", "\""], text.as_bytes().split_inclusive(needs_escape), out, |piece, out| {
        match piece.split_last() {
            Some((last, before)) if needs_escape(last) => {
                out.write_all(before)?;
                write!(out, "\\u{last:04x}")
            }
            _ => out.write_all(piece),
        }
    })
}
