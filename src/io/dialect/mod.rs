//! Results as expressions that mean the same in gp, Sage or Mathematica as they do here.
//!
//! Entries arrive as [`AnyRing::format`] prints them, and are rewritten as text.

mod balls;
mod gp;
mod gp_names;
mod mathematica;
mod names;
mod sage;
mod sums;

use std::fmt::{self, Display};
use std::io::{self, Write};

use self::names::Names;
pub(super) use self::sums::MOST_TERMS;
use super::options::OutputFormat;
use crate::Integer;
use crate::ring::description::{Base, Description};
use crate::ring::text::Field;
use crate::ring::{AnyRing, Ring};

/// How one system is told the elements of one ring.
#[derive(Default)]
pub(super) struct Dialect {
    /// What stands before and after each result.
    pub around_result: [String; 2],
    /// The ring, where Sage's constructors name it.
    pub parent: Option<String>,
    /// Whether a scalar or a polynomial is made by a call of the ring.
    calls_parent: bool,
    around_entry: [String; 2],
    entries: Entries,
    /// The variable of the characteristic polynomial.
    variable: String,
}

#[derive(Default)]
enum Entries {
    #[default]
    Numbers,
    Polynomials(Names, sums::Length),
    Balls(balls::Syntax),
}

/// An exact ring as a base and its variables, the innermost first.
struct Tower<'a> {
    base: Base,
    /// The base, with the first variable if its degree is above 1, was named as a finite field.
    field: Option<&'a Field>,
    variables: &'a [String],
    /// For each variable, the polynomial of which it is a root, if any.
    relations: Vec<Option<String>>,
    /// The variable of the characteristic polynomial, if one is written.
    outer: Option<&'a str>,
}

impl Tower<'_> {
    fn modulus(&self) -> Option<&Integer> {
        if let Base::Modulo(m) = &self.base { Some(m) } else { None }
    }
}

impl Dialect {
    /// `variable` is that of the characteristic polynomial, if one is to be written.
    pub fn new(format: OutputFormat, ring: &AnyRing, variable: Option<&str>) -> Self {
        let base = match ring.describe().expect("every ring that text can name is described") {
            Description::Exact { base, .. } => base,
            Description::Balls { complex, digits } => {
                let syntax = balls::Syntax { format, complex, digits };
                let parent = syntax.parent();
                return Self {
                    calls_parent: parent.is_some(),
                    parent,
                    entries: Entries::Balls(syntax),
                    variable: variable.unwrap_or_default().into(),
                    ..Self::default()
                };
            }
        };
        let (variables, relations) = (ring.variables(), ring.relations());
        let tower = Tower { base, field: ring.field(), variables, relations, outer: variable };
        match format {
            OutputFormat::Sage => sage::dialect(&tower),
            OutputFormat::Mathematica => mathematica::dialect(&tower),
            _ => gp::dialect(&tower),
        }
    }

    /// A dialect that writes the tower's elements under these names, and nothing around them.
    fn bare(tower: &Tower, names: Names, length: sums::Length) -> Self {
        let variable = names.of(tower.outer.unwrap_or_default()).into();
        let entries = match tower.variables {
            [] => Entries::Numbers,
            _ => Entries::Polynomials(names, length),
        };
        Self { entries, variable, ..Self::default() }
    }

    pub fn entry<'a, T: Display>(&'a self, value: &'a T) -> impl Display + 'a {
        Entry { dialect: self, value, omissible: false }
    }

    pub fn scalar<T: Display>(&self, value: &T, out: &mut impl Write) -> io::Result<()> {
        let is_made = matches!(&self.entries, Entries::Balls(syntax) if syntax.complex);
        match self.parent.as_ref().filter(|_| self.calls_parent && !is_made) {
            Some(parent) => write!(out, "{parent}({})", self.entry(value)),
            None => write!(out, "{}", self.entry(value)),
        }
    }

    /// The coefficients come with the constant term first.
    pub fn polynomial<T: Display>(
        &self,
        coefficients: &[T],
        out: &mut impl Write,
    ) -> io::Result<()> {
        if let Some(parent) = self.parent.as_ref().filter(|_| self.calls_parent) {
            write!(out, "{parent}['{}']([", self.variable)?;
            for (k, coefficient) in coefficients.iter().enumerate() {
                write!(out, "{}{}", if k > 0 { ", " } else { "" }, self.entry(coefficient))?;
            }
            return out.write_all(b"])");
        }
        // The leading term carries the ring, even the one in which 1 is 0.
        let entry = |(value, k)| Entry { dialect: self, value, omissible: k < coefficients.len() };
        let entries: Vec<_> = coefficients.iter().zip(1..).map(entry).collect();
        sums::write_polynomial(&entries, &self.variable, out)
    }
}

struct Entry<'a, T> {
    dialect: &'a Dialect,
    value: &'a T,
    /// Whether zero is shown as a bare `0`, which a polynomial leaves out.
    omissible: bool,
}

impl<T: Display> Display for Entry<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [before, after] = &self.dialect.around_entry;
        if matches!(self.dialect.entries, Entries::Numbers) && !self.omissible {
            return write!(f, "{before}{}{after}", self.value);
        }
        let text = self.value.to_string();
        let text = match &self.dialect.entries {
            _ if self.omissible && text == "0" => return f.write_str("0"),
            Entries::Numbers => text,
            Entries::Polynomials(names, length) => length.limit(names.replace(text)),
            Entries::Balls(syntax) => syntax.rewrite(&text),
        };
        write!(f, "{before}{text}{after}")
    }
}
