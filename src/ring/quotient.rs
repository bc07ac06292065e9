//! R[t]/(f) for a monic f, and the cyclotomic fields.

use std::iter::{successors, zip};

use super::description::{Description, Neutral, Variable};
use super::{Pairs, Polynomials, Rationals, Ring, Terms};
use crate::types::{Error, Integer};

/// The highest order of a root of unity.
const MAX_ORDER: usize = 10_000;

/// The ring R\[t\]/(f) for a monic f, which need not be irreducible: finite fields, number fields,
/// truncated series, and towers of these.
#[derive(Clone, Debug)]
pub struct Quotient<R: Ring> {
    cover: Polynomials<R>,
    degree: usize,
    /// f - t^degree.
    lower: Terms<R::Element>,
}

impl Quotient<Rationals> {
    /// The field Q(ζ), whose generator ζ is a primitive root of unity of this order.
    ///
    /// # Errors
    /// [`Error::Option`] unless the order is in `1..=10000`.
    pub fn cyclotomic(order: usize) -> Result<Self, Error> {
        Self::with_root_of_unity(Rationals, order)
    }
}

impl<R: Ring> Quotient<R> {
    /// The quotient by the polynomial with these coefficients, from the constant term to the
    /// leading 1, as a [`Polynomial`](crate::Polynomial) has them.
    ///
    /// # Errors
    /// [`Error::Option`] if its degree is 0, or if the base can tell that it is not monic.
    pub fn new(base: R, mut relation: Vec<R::Element>) -> Result<Self, Error> {
        let is_not_one =
            |c| base.is_zero(&base.zero()) && !base.is_zero(&base.sub(&c, &base.one()));
        if relation.pop().is_some_and(is_not_one) {
            return Err(Error::Option("the last coefficient of a relation must be 1".into()));
        }
        Self::from_lower_terms(base, relation)
    }

    /// As [`Self::new`], without the leading 1.
    pub(crate) fn from_lower_terms(base: R, lower: Vec<R::Element>) -> Result<Self, Error> {
        if lower.is_empty() {
            return Err(Error::Option("a relation must have a degree of at least 1".into()));
        }
        let cover = Polynomials::new(base);
        Ok(Self { degree: lower.len(), lower: cover.element(lower), cover })
    }

    pub(super) fn with_root_of_unity(base: R, order: usize) -> Result<Self, Error> {
        if !(1..=MAX_ORDER).contains(&order) {
            let cause =
                format!("the order of a root of unity runs from 1 to a limit of {MAX_ORDER}");
            return Err(Error::Option(cause));
        }
        let lower = cyclotomic(order).into_iter().map(|c| base.integer(&c.into())).collect();
        Self::from_lower_terms(base, lower)
    }

    /// The ring of the coefficients.
    pub fn base(&self) -> &R {
        self.cover.base()
    }

    /// The class of the polynomial with these coefficients, constant term first.
    pub fn element(&self, coefficients: impl IntoIterator<Item = R::Element>) -> Terms<R::Element> {
        self.reduce(self.cover.element(coefficients))
    }

    /// The class of t.
    pub fn generator(&self) -> Terms<R::Element> {
        self.reduce(self.cover.generator())
    }

    fn reduce(&self, a: Terms<R::Element>) -> Terms<R::Element> {
        let [_, rest] = self.cover.div_rem(a, (self.degree, &self.lower.0), &Some).expect("monic");
        rest
    }

    /// 1/a by Euclid's algorithm, if it meets only units as leading coefficients and ends in one.
    pub(super) fn euclid(&self, a: &Terms<R::Element>) -> Option<Terms<R::Element>> {
        let (cover, mut f) = (&self.cover, self.lower.clone());
        f.0.push((self.degree, self.base().one()));
        // r = s a modulo f, for both pairs.
        let (mut last, mut next) = ((f, cover.zero()), (a.clone(), cover.one()));
        loop {
            // Monic remainders keep the coefficients short.
            let scale = cover.element([self.base().inverse(&next.0.0.last()?.1)?]);
            let (r, s) = (cover.mul(&next.0, &scale), cover.mul(&next.1, &scale));
            let ((d, _), lower) = r.0.split_last()?;
            if *d == 0 {
                return Some(s);
            }
            let [quotient, rest] = cover.div_rem(last.0, (*d, lower), &Some)?;
            next = (rest, cover.sub(&last.1, &cover.mul(&quotient, &s)));
            last = (r, s);
        }
    }

    /// The coefficients of det(1 - x M), for the matrix M that multiplies by a, without a division.
    ///
    /// By Cramer's rule, its inverse is the product over the leading blocks B of M of the last
    /// diagonal entries of 1/(1 - x B) (Chistov 1985).
    fn reversed_charpoly(&self, a: &Terms<R::Element>) -> Vec<R::Element> {
        let (base, d, t) = (self.base(), self.degree, self.generator());
        let rows: Vec<_> = successors(Some(a.clone()), |a| Some(self.mul(a, &t))).take(d).collect();
        let mut c = vec![base.zero(); d + 1];
        c[0] = base.one();
        for k in 0..d {
            let mut vector = vec![base.zero(); k + 1];
            vector[k] = base.one();
            let mut series = Vec::with_capacity(d);
            for j in 1..=d {
                let entry = |row: &Terms<_>| {
                    base.dot(&mut row.iter().map_while(|(i, x)| Some((x, vector.get(i)?))))
                };
                vector = rows[..=k].iter().map(entry).collect();
                series.push(vector[k].clone());
                let known = base.dot(&mut zip(&series, c[..j].iter().rev()));
                base.sub_assign(&mut c[j], &known);
            }
        }
        c
    }

    /// An element b and a constant c with a b = c, which is a unit or a zero divisor just if a is.
    fn rationalise(&self, a: &Terms<R::Element>) -> (Option<Terms<R::Element>>, R::Element) {
        if a.degree().unwrap_or(0) == 0 {
            return (None, a.coefficient(0).cloned().unwrap_or_else(|| self.base().zero()));
        }
        if let Some(inverse) = self.euclid(a) {
            return (Some(inverse), self.base().one());
        }
        let mut c = self.reversed_charpoly(a);
        let norm = self.base().neg(c.pop().expect("there are d + 1"));
        let horner = |b, c| self.add(&self.mul(&b, a), &self.element([c]));
        (Some(c.into_iter().fold(self.zero(), horner)), norm)
    }
}

/// The coefficients of a cyclotomic polynomial without the leading 1.
///
/// Above order 1 it is the product of (1 - x^(order/s))^±1 over the square-free divisors s. The
/// coefficients are small, so the series may wrap on the way.
fn cyclotomic(order: usize) -> Vec<i64> {
    let is_prime = |p: &usize| (2..*p).all(|q| !p.is_multiple_of(q));
    let (mut degree, mut factors) = (order, vec![(order, true)]);
    for p in (2..=order).filter(|p| order.is_multiple_of(*p)).filter(is_prime) {
        degree = degree / p * (p - 1);
        factors.extend(factors.clone().into_iter().map(|(k, multiply)| (k / p, !multiply)));
    }
    let mut c = vec![0i64; degree];
    c[0] = if order == 1 { -1 } else { 1 };
    for (k, multiply) in factors {
        if multiply {
            (k..degree).rev().for_each(|i| c[i] = c[i].wrapping_sub(c[i - k]));
        } else {
            (k..degree).for_each(|i| c[i] = c[i].wrapping_add(c[i - k]));
        }
    }
    c
}

impl<R: Ring> Ring for Quotient<R> {
    type Element = Terms<R::Element>;

    fn zero(&self) -> Self::Element {
        self.cover.zero()
    }

    fn one(&self) -> Self::Element {
        self.cover.one()
    }

    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.cover.add(a, b)
    }

    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.cover.sub(a, b)
    }

    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.reduce(self.cover.mul(a, b))
    }

    fn is_zero(&self, a: &Self::Element) -> bool {
        self.cover.is_zero(a)
    }

    fn inverse(&self, a: &Self::Element) -> Option<Self::Element> {
        let (factor, constant) = self.rationalise(a);
        let scale = self.element([self.base().inverse(&constant)?]);
        Some(factor.map(|factor| self.mul(&factor, &scale)).unwrap_or(scale))
    }

    fn divide(&self, dividends: &mut [Self::Element], divisor: &Self::Element) -> bool {
        let (factor, constant) = self.rationalise(divisor);
        if let Some(factor) = factor {
            dividends.iter_mut().for_each(|a| *a = self.mul(a, &factor));
        }
        self.cover.divide(dividends, &self.cover.element([constant]))
    }

    fn integer(&self, value: &Integer) -> Self::Element {
        self.cover.integer(value)
    }

    fn neg(&self, a: Self::Element) -> Self::Element {
        self.cover.neg(a)
    }

    fn dot(&self, pairs: Pairs<Self::Element>) -> Self::Element {
        self.reduce(self.cover.dot(pairs))
    }

    fn name(&self) -> String {
        format!("a quotient of {}", self.cover.name())
    }

    fn describe(&self) -> Option<Description> {
        let zero = self.base().zero();
        let f = |k| self.base().export(self.lower.coefficient(k).unwrap_or(&zero));
        self.cover.adjoin(Variable::Root((0..self.degree).map(f).collect::<Option<_>>()?))
    }

    fn export(&self, a: &Self::Element) -> Option<Neutral> {
        self.cover.export(a).filter(|_| a.degree() < Some(self.degree))
    }

    fn import(&self, a: Neutral) -> Self::Element {
        self.cover.import(a)
    }

    fn write_limbs(&self, a: &Self::Element, limbs: &mut [u64]) -> bool {
        let size = limbs.len() / self.degree;
        limbs.fill(0);
        a.degree() < Some(self.degree)
            && a.iter().all(|(k, c)| self.base().write_limbs(c, &mut limbs[k * size..][..size]))
    }

    fn read_limbs(&self, limbs: &[u64]) -> Self::Element {
        let coefficients = limbs.chunks_exact(limbs.len() / self.degree).enumerate();
        let nonzero = coefficients.filter(|(_, c)| c.iter().any(|&limb| limb != 0));
        let mut terms = Vec::with_capacity(nonzero.clone().count());
        terms.extend(nonzero.map(|(k, c)| (k, self.base().read_limbs(c))));
        Terms(terms)
    }

    fn is_nilpotent(&self, a: &Self::Element) -> bool {
        self.cover.is_nilpotent(a)
            || self.euclid(a).is_none()
                && self.reversed_charpoly(a)[1..].iter().all(|c| self.base().is_nilpotent(c))
    }
}
