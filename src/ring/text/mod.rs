//! Rings and their elements as people write them.

mod calls;
mod decimal;
mod expression;
mod field;
mod kin;
mod moduli;
mod numeric;
mod specification;
mod symbolic;

use std::fmt::Write;
use std::sync::{Arc, OnceLock};

pub(crate) use calls::{NOT_EVALUATED, first_call};
pub(crate) use expression::name_length;
pub(crate) use field::Field;
pub(crate) use moduli::{Moduli, brings_ring};
use symbolic::{Monomial, Relation, Sparse, Symbolic};

use super::any::Kind;
use super::description::Neutral;
use super::{AnyElement, AnyRing, Ring};
use crate::types::{Error, Rational};

/// What reading and printing need to know of a ring.
#[derive(Clone, Default)]
pub(super) struct Notation {
    pub name: String,
    /// In the order of the specification, which is innermost first.
    variables: Vec<String>,
    /// One for each variable.
    relations: Vec<Option<Arc<Relation>>>,
    /// The ring without its variables, if it has any.
    base: Option<AnyRing>,
    field: Option<Field>,
    /// Of Z/p, once an entry has asked for GAP's `Z(p)`.
    primitive_root: OnceLock<u64>,
}

/// What is wrong with a text, as a clause that follows it.
type Fault = String;

/// The start of a text, quoted and escaped for a message.
fn quote(text: &str) -> String {
    let start: String = text.chars().take(40).collect();
    format!("{start:?}{}", if start.len() < text.len() { "…" } else { "" })
}

impl AnyRing {
    /// The names of the variables, in the order of the specification.
    pub fn variables(&self) -> &[String] {
        &self.0.1.variables
    }

    /// The text that the ring was read from, without blanks.
    pub(crate) fn spelling(&self) -> &str {
        &self.0.1.name
    }

    /// For each variable, the monic polynomial of which it is a root, printed like an element.
    pub(crate) fn relations(&self) -> Vec<Option<String>> {
        let printed = |v: usize, rule: &Relation| {
            let mut terms: Sparse =
                rule.value.iter().map(|(key, c)| (key.clone(), -c.clone())).collect();
            terms.insert(Monomial::default().with(v, rule.degree), Rational::ONE);
            polynomial(terms, self.variables())
        };
        let rules = self.0.1.relations.iter().enumerate();
        rules.map(|(v, rule)| rule.as_ref().map(|rule| printed(v, rule))).collect()
    }

    /// Reads an element: `1/2*a^2 - 3`, `t**2`, `2t`, `[1.5+/-1e-9]`, `1.5-2i`.
    ///
    /// # Errors
    /// [`Error::Parse`] if the text is no element of the ring, or is past one of the limits in
    /// `docs/rings.md`.
    pub fn parse(&self, text: &str) -> Result<AnyElement, Error> {
        let refusal =
            |fault| Error::Parse { line: None, cause: format!("{} {fault}", quote(text)) };
        self.check_no_pattern_in(text).map_err(refusal)?;
        if let Ok(word) = text.parse::<i64>() {
            return Ok(self.integer(&word.into()));
        }
        let _mode = leverrier_kernels::DefaultMode::enter();
        let neutral = match &self.0.0 {
            Kind::Balls(balls) => numeric::evaluate(*balls, text),
            _ => Symbolic::new(self, text).element(text),
        };
        Ok(self.import(neutral.map_err(refusal)?))
    }

    /// The image of a fraction.
    ///
    /// # Errors
    /// [`Error::NotDivisible`] if its denominator has no inverse in the ring. In a field named
    /// `GF(p^k)`, [`Error::Parse`] for an integer outside `-p..p`, which may be a bit pattern;
    /// [`Ring::integer`] reduces it.
    pub fn rational(&self, value: &Rational) -> Result<AnyElement, Error> {
        self.check_no_pattern(value).map_err(|fault| Error::Parse {
            line: None,
            cause: format!("{} {fault}", quote(&value.to_string())),
        })?;
        if matches!(self.0.0, Kind::Rationals(_) | Kind::Balls(_)) {
            return Ok(self.import(Neutral::Number(value.clone())));
        }
        let refusal = || Error::NotDivisible(format!("a denominator has no inverse in {self}"));
        let scale = self.inverse(&self.integer(value.denominator())).ok_or_else(refusal)?;
        Ok(self.mul(&self.integer(value.numerator()), &scale))
    }

    /// The value of an element of Z or Q, or the representative in 0..m of one of Z/m. `None` for
    /// any other ring, and for an element of another.
    pub fn to_rational(&self, element: &AnyElement) -> Option<Rational> {
        if let Neutral::Number(number) = self.export(element)? { Some(number) } else { None }
    }

    /// Prints an element without blanks: `2*a^2-1/2*a+1`, `[1.25+/-3e-101]`.
    ///
    /// A printed ball contains the element.
    ///
    /// # Errors
    /// [`Error::Shape`] if the element belongs to another ring.
    pub fn format(&self, element: &AnyElement) -> Result<String, Error> {
        let _mode = leverrier_kernels::DefaultMode::enter();
        let foreign = || Error::Shape(format!("the element does not belong to {self}"));
        Ok(match (self.export(element).ok_or_else(foreign)?, &self.0.0) {
            (Neutral::Number(number), _) => number.to_string(),
            (Neutral::Ball(parts), Kind::Balls(balls)) => decimal::format(&parts, *balls),
            (terms, _) => polynomial(symbolic::flatten(terms), self.variables()),
        })
    }
}

fn polynomial(terms: Sparse, variables: &[String]) -> String {
    let exponents = |monomial: &Monomial| -> Vec<u32> {
        (0..variables.len()).map(|v| monomial.exponent(v)).collect()
    };
    let mut terms: Vec<_> = terms.into_iter().map(|(key, c)| (exponents(&key), c)).collect();
    terms.sort_unstable_by(|x, y| y.0.cmp(&x.0));
    let mut text = String::new();
    for (exponents, c) in terms {
        let negative = c.numerator().is_negative();
        if negative || !text.is_empty() {
            text.push(if negative { '-' } else { '+' });
        }
        let (size, start) = (if negative { -c } else { c }, text.len());
        if size != Rational::ONE || exponents.iter().all(|&k| k == 0) {
            _ = write!(text, "{size}");
        }
        for (name, k) in variables.iter().zip(exponents).filter(|(_, k)| *k > 0) {
            _ = write!(text, "{}{name}", if text.len() > start { "*" } else { "" });
            if k > 1 {
                _ = write!(text, "^{k}");
            }
        }
    }
    if text.is_empty() { "0".into() } else { text }
}
