//! Expressions in an exact ring, expanded term by term so that each step is paid for beforehand.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use super::calls::GAP_ROOT;
use super::expression::{self, Budget, Meaning, words};
use super::field::{self, Root};
use super::{Fault, Notation, quote};
use crate::ring::any::Kind;
use crate::ring::description::Neutral;
use crate::ring::{AnyRing, Ring};
use crate::types::Rational;

const MAX_DEGREE: u32 = 10_000;
/// The most terms that a product may have.
const MAX_TERMS: usize = 100_000;

/// The exponents of the variables, innermost first and without trailing zeros.
#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Monomial(Vec<u32>);

pub(super) type Sparse = BTreeMap<Monomial, Rational>;

/// The rule that puts `value` for a variable to the power `degree`.
#[derive(Clone)]
pub(super) struct Relation {
    pub degree: u32,
    pub value: Sparse,
}

impl Monomial {
    pub fn exponent(&self, variable: usize) -> u32 {
        self.0.get(variable).copied().unwrap_or(0)
    }

    /// The number of variables up to the last that occurs.
    pub fn span(&self) -> usize {
        self.0.len()
    }

    pub fn with(mut self, variable: usize, exponent: u32) -> Self {
        self.0.resize(self.0.len().max(variable + 1), 0);
        self.0[variable] = exponent;
        self.0.truncate(self.0.iter().rposition(|&k| k > 0).map_or(0, |last| last + 1));
        self
    }

    fn times(&self, other: &Self) -> Self {
        let span = self.span().max(other.span());
        Self((0..span).map(|v| self.exponent(v) + other.exponent(v)).collect())
    }
}

/// Lexicographic from the outermost variable, so that every relation lowers a monomial.
impl Ord for Monomial {
    fn cmp(&self, other: &Self) -> Ordering {
        self.span().cmp(&other.span()).then_with(|| self.0.iter().rev().cmp(other.0.iter().rev()))
    }
}

impl PartialOrd for Monomial {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// The terms of an exported element, which has [`Neutral::Terms`] at every level.
pub(super) fn flatten(element: Neutral) -> Sparse {
    fn walk(element: Neutral, outer: &mut Vec<u32>, terms: &mut Sparse) {
        let Neutral::Terms(parts) = element else {
            let exponents = outer.iter().skip_while(|&&k| k == 0).copied().collect::<Vec<_>>();
            terms.insert(Monomial(exponents.into_iter().rev().collect()), element.into_number());
            return;
        };
        for (k, part) in parts {
            outer.push(k as u32);
            walk(part, outer, terms);
            outer.pop();
        }
    }
    let mut terms = Sparse::new();
    walk(element, &mut Vec::new(), &mut terms);
    terms
}

/// The element of a ring with so many variables that has these terms, in rising order.
fn nest(terms: &mut [(Monomial, Rational)], variables: usize) -> Neutral {
    let Some(v) = variables.checked_sub(1) else {
        return Neutral::Number(
            terms.first_mut().map(|t| std::mem::take(&mut t.1)).unwrap_or_default(),
        );
    };
    let groups = terms.chunk_by_mut(|x, y| x.0.exponent(v) == y.0.exponent(v));
    Neutral::Terms(groups.map(|group| (group[0].0.exponent(v) as usize, nest(group, v))).collect())
}

pub(super) struct Symbolic<'a> {
    ring: &'a AnyRing,
    notation: &'a Notation,
    base: &'a AnyRing,
    pub budget: Budget,
}

impl<'a> Symbolic<'a> {
    pub fn new(ring: &'a AnyRing, text: &str) -> Self {
        let notation = &ring.0.1;
        Self {
            ring,
            notation,
            base: notation.base.as_ref().unwrap_or(ring),
            budget: Budget::new(text),
        }
    }

    pub fn element(&mut self, text: &str) -> Result<Neutral, Fault> {
        let terms = expression::evaluate(self, text)?;
        self.neutral(terms)
    }

    /// Over Z, fractions may occur on the way but not in the end.
    pub fn neutral(&self, terms: Sparse) -> Result<Neutral, Fault> {
        if matches!(self.base.0.0, Kind::Integers(_)) && !terms.values().all(Rational::is_integer) {
            return Err(format!("has a fraction, which {} lacks", self.notation.name));
        }
        Ok(nest(&mut Vec::from_iter(terms), self.notation.variables.len()))
    }

    fn no_inverse(&self, divisor: &str) -> Fault {
        format!("divides by {divisor}, which has no inverse in {}", self.notation.name)
    }

    /// The number itself, or over Z/m an integer below m in size that stands for it.
    fn scalar(&mut self, x: Rational) -> Result<Rational, Fault> {
        let Kind::Modular(ring) = &self.base.0.0 else { return Ok(x) };
        if x.is_integer() && x.numerator().bits() < ring.modulus().bits() {
            return Ok(x);
        }
        let size = ring.modulus().bits() as u64 / 64 + 1;
        self.budget.spend(size * (2 * words(&x) + if x.is_integer() { 0 } else { 100 * size }))?;
        let mut residue = ring.integer(x.numerator());
        if !x.is_integer() {
            let inverse = ring.inverse(&ring.integer(x.denominator()));
            let divisor = || self.no_inverse(&quote(&x.denominator().to_string()).replace('"', ""));
            residue = ring.mul(&residue, &inverse.ok_or_else(divisor)?);
        }
        Ok(crate::Integer::from(&residue).into())
    }

    fn add_term(&mut self, sum: &mut Sparse, key: Monomial, mut c: Rational) -> Result<(), Fault> {
        self.budget.spend(20 * key.span() as u64)?;
        let key = match sum.entry(key) {
            Entry::Vacant(place) => place.into_key(),
            Entry::Occupied(place) => {
                let (key, old) = place.remove_entry();
                self.budget.operate(&old, &c)?;
                c += old;
                key
            }
        };
        let c = self.scalar(c)?;
        sum.extend((!c.is_zero()).then_some((key, c)));
        Ok(())
    }

    /// sum += c `monomial` `factor`.
    fn add_multiple(
        &mut self,
        sum: &mut Sparse,
        (monomial, c): (&Monomial, &Rational),
        factor: &Sparse,
    ) -> Result<(), Fault> {
        factor.iter().try_for_each(|(key, x)| {
            if sum.len() >= MAX_TERMS {
                return Err(format!("expands past the limit of {MAX_TERMS} terms"));
            }
            self.budget.operate(c, x)?;
            self.add_term(sum, monomial.times(key), c * x)
        })
    }

    /// Applies the relations, from the highest term down.
    fn reduce(&mut self, mut rest: Sparse) -> Result<Sparse, Fault> {
        let mut reduced = Sparse::new();
        while let Some((key, c)) = rest.pop_last() {
            let rule = self.notation.relations.iter().enumerate().rev().find_map(|(v, rule)| {
                Some((v, rule.as_ref().filter(|rule| key.exponent(v) >= rule.degree)?))
            });
            if let Some((v, rule)) = rule {
                let exponent = key.exponent(v) - rule.degree;
                self.add_multiple(&mut rest, (&key.with(v, exponent), &c), &rule.value)?;
            } else if key.0.iter().any(|&k| k > MAX_DEGREE) {
                return Err(format!("has a degree past the limit of {MAX_DEGREE}"));
            } else {
                reduced.insert(key, c);
            }
        }
        Ok(reduced)
    }

    /// What an inverse in the ring may cost: a determinant whose size is the ring's dimension.
    fn cost_of_inverse(&self, a: &Sparse) -> Option<u64> {
        let longest = |terms: &Sparse| terms.values().map(words).max().unwrap_or(0) as f64;
        let (mut dimension, mut length) = (1.0, longest(a));
        for rule in &self.notation.relations {
            let rule = rule.as_ref()?;
            dimension *= f64::from(rule.degree);
            length += (longest(&rule.value) - 1.0).max(0.0) * f64::from(rule.degree);
        }
        if let Kind::Modular(ring) = &self.base.0.0 {
            length = (ring.modulus().bits() / 64 + 1) as f64;
        }
        Some((20.0 * dimension.powi(4) * length * length) as u64)
    }
}

impl Meaning for Symbolic<'_> {
    type Value = Sparse;

    fn budget(&mut self) -> &mut Budget {
        &mut self.budget
    }

    fn has_variable(&self, name: &str) -> bool {
        self.notation.variables.iter().any(|variable| variable == name)
    }

    fn variable(&mut self, name: &str) -> Result<Sparse, Fault> {
        let Some(v) = self.notation.variables.iter().position(|variable| variable == name) else {
            let (ring, advice) = (self.ring, self.ring.naming_advice(name));
            return Err(format!("has the variable {}, which {ring} lacks{advice}", quote(name)));
        };
        let mut terms = Sparse::new();
        self.add_term(&mut terms, Monomial::default().with(v, 1), Rational::ONE)?;
        self.reduce(terms)
    }

    fn number(&mut self, value: Rational) -> Result<Sparse, Fault> {
        let mut terms = Sparse::new();
        self.add_term(&mut terms, Monomial::default(), value).map(|()| terms)
    }

    fn ball(&mut self, _: Rational, _: Rational) -> Result<Sparse, Fault> {
        Err(format!("is a ball, which {} lacks; try real:30", self.ring))
    }

    fn residue(&mut self, a: Sparse, modulus: Sparse) -> Result<Sparse, Fault> {
        let fault = || format!("has a modulus that is not 0 in {}", self.ring);
        if modulus.is_empty() { Ok(a) } else { Err(fault()) }
    }

    fn has_roots(&self) -> bool {
        matches!(self.base.0.0, Kind::Modular(_)) && !self.has_variable(GAP_ROOT)
    }

    fn root(&mut self, argument: &str) -> Result<Sparse, Fault> {
        let Kind::Modular(base) = &self.base.0.0 else { unreachable!("the ring has roots") };
        match field::root(self.ring, self.base, base.modulus(), argument)? {
            Root::Integer(root) => self.number(root.into()),
            Root::Power(exponent) => {
                let generator = self.variable(&self.notation.variables[0])?;
                expression::power(self, &generator, exponent)
            }
        }
    }

    fn neg(&mut self, a: Sparse) -> Result<Sparse, Fault> {
        self.budget.spend(100 * a.len() as u64)?;
        Ok(a.into_iter().map(|(key, c)| (key, -c)).collect())
    }

    fn add(&mut self, a: Sparse, b: Sparse) -> Result<Sparse, Fault> {
        let (mut sum, terms) = if a.len() >= b.len() { (a, b) } else { (b, a) };
        terms.into_iter().try_for_each(|(key, c)| self.add_term(&mut sum, key, c)).map(|()| sum)
    }

    fn mul(&mut self, a: &Sparse, b: &Sparse) -> Result<Sparse, Fault> {
        let mut product = Sparse::new();
        a.iter().try_for_each(|term| self.add_multiple(&mut product, term, b))?;
        self.reduce(product)
    }

    fn inverse(&mut self, a: Sparse) -> Result<Sparse, Fault> {
        let Some((key, c)) = a.last_key_value() else {
            let is_zero_ring = self.base.is_zero(&self.base.one());
            return is_zero_ring
                .then_some(a)
                .ok_or_else(|| format!("divides by zero in {}", self.ring));
        };
        if key.span() == 0 {
            self.budget.operate(c, &Rational::ONE)?;
            return self.number(Rational::ONE / c);
        }
        let cost = self.cost_of_inverse(&a);
        self.budget
            .spend(cost.ok_or_else(|| format!("divides by a polynomial of {}", self.ring))?)?;
        let inverse = self.ring.inverse(&self.ring.import(self.neutral(a)?));
        let inverse = inverse.and_then(|inverse| self.ring.export(&inverse));
        inverse.map(flatten).ok_or_else(|| self.no_inverse("an element"))
    }
}
