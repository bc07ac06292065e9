//! Results as statements of gp, Sage or Mathematica.

use std::fmt::Display;
use std::io::{self, Write};

use super::{Part, Report, list};
use crate::io::OutputFormat;
use crate::io::dialect::{Dialect, MOST_TERMS};
use crate::ring::AnyRing;
use crate::types::Written;

impl<T: Display> Report<'_, T> {
    /// `None` if entries are written as they are.
    fn dialect(&self, format: OutputFormat) -> Option<Dialect> {
        let dialect =
            |ring: &AnyRing| Dialect::new(format, ring, self.charpoly.and(Some(self.variable)));
        match self.over {
            _ if matches!(self.ring, "Z" | "Q") && self.n < MOST_TERMS => None,
            Some(ring) => Some(dialect(ring)),
            None if format == OutputFormat::Pari => None,
            None => {
                let entries = self.parts().flat_map(|(_, part)| part.entries()).map(T::to_string);
                Some(dialect(&self.ring.parse::<AnyRing>().ok()?.for_entries(entries)))
            }
        }
    }

    /// A lone result is an expression, and several are assignments.
    pub(super) fn statements(&self, format: OutputFormat, out: &mut impl Write) -> io::Result<()> {
        let (several, dialect) = (self.parts().nth(1).is_some(), self.dialect(format));
        for (name, part) in self.parts() {
            if several {
                write!(out, "{} = ", name.variable)?;
            }
            match &dialect {
                Some(dialect) => self.in_dialect(part, format, dialect, out)?,
                None => self.verbatim(part, format, out)?,
            }
            out.write_all(if several { b";\n" } else { b"\n" })?;
        }
        Ok(())
    }

    fn verbatim(
        &self,
        part: Part<T>,
        format: OutputFormat,
        out: &mut impl Write,
    ) -> io::Result<()> {
        let parent = match self.ring {
            "Z" => Some("ZZ"),
            "Q" => Some("QQ"),
            _ => None,
        };
        match part {
            Part::Polynomial(coefficients) => {
                write!(out, "{}", Written(coefficients, self.variable))
            }
            Part::Scalar(value) => write!(out, "{value}"),
            Part::Matrix(entries) => self.matrix(entries, format, parent, out, super::plain),
        }
    }

    fn in_dialect(
        &self,
        part: Part<T>,
        format: OutputFormat,
        dialect: &Dialect,
        out: &mut impl Write,
    ) -> io::Result<()> {
        let [before, after] = &dialect.around_result;
        out.write_all(before.as_bytes())?;
        match part {
            Part::Polynomial(coefficients) => dialect.polynomial(coefficients, out)?,
            Part::Scalar(value) => dialect.scalar(value, out)?,
            Part::Matrix(entries) => {
                let entry = |value: &T, out: &mut _| super::plain(&dialect.entry(value), out);
                self.matrix(entries, format, dialect.parent.as_deref(), out, entry)?;
            }
        }
        out.write_all(after.as_bytes())
    }

    /// `parent` is Sage's name for the ring.
    fn matrix<W: Write>(
        &self,
        entries: &[T],
        format: OutputFormat,
        parent: Option<&str>,
        out: &mut W,
        entry: impl Fn(&T, &mut W) -> io::Result<()>,
    ) -> io::Result<()> {
        let (outer, inner) = match (format, self.n) {
            (OutputFormat::Mathematica, _) => (["{", ", ", "}"], ["{", ", ", "}"]),
            (OutputFormat::Sage, _) => {
                out.write_all(b"matrix(")?;
                parent.iter().try_for_each(|parent| write!(out, "{parent}, "))?;
                (["[", ", ", "])"], ["[", ", ", "]"])
            }
            (_, 0) => (["[;", "", "]"], [""; 3]),
            (_, 1) => (["Mat(", "", ")"], [""; 3]),
            _ => (["[", "; ", "]"], ["", ", ", ""]),
        };
        list(outer, entries.chunks(self.n.max(1)), out, |row, out| list(inner, row, out, &entry))
    }
}
