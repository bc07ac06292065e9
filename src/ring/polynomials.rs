//! R[t].

use std::iter::from_fn;

use super::description::{Description, Neutral, Variable};
use super::{Pairs, Ring, divide_by_unit};
use crate::types::Integer;

/// The ring R\[t\] of polynomials over any ring. Nest it for more variables.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Polynomials<R> {
    base: R,
}

/// An element of [`Polynomials`] or of a [`Quotient`](super::Quotient).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Terms<E>(pub(super) Vec<(usize, E)>);

impl<E> Terms<E> {
    /// The exponents, rising, and their coefficients. Those known to be 0 are left out.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (usize, &E)> {
        self.0.iter().map(|(k, c)| (*k, c))
    }

    /// The coefficient of t^k, or `None` if it is left out for being 0.
    pub fn coefficient(&self, k: usize) -> Option<&E> {
        match self.0.get(k) {
            Some((exponent, c)) if *exponent == k => Some(c),
            _ => Some(&self.0[self.0.binary_search_by_key(&k, |term| term.0).ok()?].1),
        }
    }

    /// The highest exponent, or `None` for 0.
    pub fn degree(&self) -> Option<usize> {
        self.0.last().map(|term| term.0)
    }
}

impl<R: Ring> Polynomials<R> {
    /// The polynomials with coefficients in `base`.
    pub fn new(base: R) -> Self {
        Self { base }
    }

    /// The ring of the coefficients.
    pub fn base(&self) -> &R {
        &self.base
    }

    /// The polynomial with these coefficients, constant term first.
    pub fn element(&self, coefficients: impl IntoIterator<Item = R::Element>) -> Terms<R::Element> {
        self.collect(coefficients.into_iter().enumerate())
    }

    /// t.
    pub fn generator(&self) -> Terms<R::Element> {
        self.collect([(1, self.base.one())].into_iter())
    }

    fn collect(&self, terms: impl Iterator<Item = (usize, R::Element)>) -> Terms<R::Element> {
        Terms(terms.filter(|(_, c)| !self.base.is_zero(c)).collect())
    }

    /// The terms of both by rising exponent, those of b passed through `alone` or `both`.
    fn merge(
        &self,
        a: &Terms<R::Element>,
        b: &Terms<R::Element>,
        alone: impl Fn(&R::Element) -> R::Element,
        both: impl Fn(&R::Element, &R::Element) -> R::Element,
    ) -> Terms<R::Element> {
        let (mut a, mut b) = (a.iter().peekable(), b.iter().peekable());
        self.collect(from_fn(|| {
            let k = a.peek().into_iter().chain(b.peek()).map(|term| term.0).min()?;
            Some(match (a.next_if(|term| term.0 == k), b.next_if(|term| term.0 == k)) {
                (Some((_, x)), Some((_, y))) => (k, both(x, y)),
                (Some((_, x)), None) => (k, x.clone()),
                (None, y) => (k, alone(y?.1)),
            })
        }))
    }

    /// The quotient and the remainder by c t^d + `lower`, where `by_leading` divides by c.
    pub(super) fn div_rem(
        &self,
        a: Terms<R::Element>,
        (d, lower): (usize, &[(usize, R::Element)]),
        by_leading: &dyn Fn(R::Element) -> Option<R::Element>,
    ) -> Option<[Terms<R::Element>; 2]> {
        let Some(top) = a.degree().filter(|&top| top >= d) else { return Some([self.zero(), a]) };
        let mut rest = vec![self.base.zero(); top + 1];
        a.0.into_iter().for_each(|(k, c)| rest[k] = c);
        let mut quotient = Vec::new();
        for shift in (0..=top - d).rev() {
            let Some(c) = rest.pop().filter(|c| !self.base.is_zero(c)) else { continue };
            let c = by_leading(c)?;
            for (k, x) in lower {
                self.base.sub_assign(&mut rest[shift + k], &self.base.mul(&c, x));
            }
            quotient.push((shift, c));
        }
        quotient.reverse();
        Some([Terms(quotient), self.element(rest)])
    }

    /// The description of the base with one more variable.
    pub(super) fn adjoin(&self, variable: Variable) -> Option<Description> {
        let Description::Exact { base, mut variables } = self.base.describe()? else { return None };
        variables.push(variable);
        Some(Description::Exact { base, variables })
    }
}

impl<R: Ring> Ring for Polynomials<R> {
    type Element = Terms<R::Element>;

    fn zero(&self) -> Self::Element {
        Terms(Vec::new())
    }

    fn one(&self) -> Self::Element {
        self.element([self.base.one()])
    }

    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.merge(a, b, Clone::clone, |x, y| self.base.add(x, y))
    }

    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.merge(a, b, |y| self.base.neg(y.clone()), |x, y| self.base.sub(x, y))
    }

    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.dot(&mut [(a, b)].into_iter())
    }

    fn is_zero(&self, a: &Self::Element) -> bool {
        a.0.is_empty()
    }

    /// The units are c (1 - g) with g nilpotent, and 1/(1 - g) = (1 + g)(1 + g²)(1 + g⁴)...
    fn inverse(&self, a: &Self::Element) -> Option<Self::Element> {
        if !a.iter().all(|(k, c)| k == 0 || self.base.is_nilpotent(c)) {
            return None;
        }
        let constant = self.base.inverse(a.coefficient(0).unwrap_or(&self.base.zero()))?;
        let mut inverse = self.element([constant]);
        let higher = Terms(a.0.iter().filter(|term| term.0 > 0).cloned().collect());
        let mut g = self.neg(self.mul(&higher, &inverse));
        // No ring in memory needs a power past 2^64; one that cannot tell a zero would never stop.
        for _ in 0..64 {
            if self.is_zero(&g) {
                return Some(inverse);
            }
            inverse = self.add(&inverse, &self.mul(&inverse, &g));
            g = self.mul(&g, &g);
        }
        None
    }

    /// A polynomial is no zero divisor if its leading coefficient is none.
    fn divide(&self, dividends: &mut [Self::Element], divisor: &Self::Element) -> bool {
        let base = &self.base;
        let regular = divisor.0.split_last().filter(|((_, c), _)| base.divide(&mut [], c));
        let Some(((d, leading), lower)) = regular else {
            return divide_by_unit(self, dividends, divisor);
        };
        let inverse = if dividends.is_empty() { None } else { base.inverse(leading) };
        let by_leading = |mut c| match &inverse {
            Some(inverse) => Some(base.mul(&c, inverse)),
            None => base.divide(std::slice::from_mut(&mut c), leading).then_some(c),
        };
        dividends.iter_mut().all(|a| {
            let parts = self.div_rem(std::mem::replace(a, self.zero()), (*d, lower), &by_leading);
            parts.filter(|[_, rest]| self.is_zero(rest)).map(|[q, _]| *a = q).is_some()
        })
    }

    fn integer(&self, value: &Integer) -> Self::Element {
        self.element([self.base.integer(value)])
    }

    fn neg(&self, a: Self::Element) -> Self::Element {
        Terms(a.0.into_iter().map(|(k, c)| (k, self.base.neg(c))).collect())
    }

    /// Each coefficient of the sum is one sum of products in the base.
    fn dot(&self, pairs: Pairs<Self::Element>) -> Self::Element {
        let ordered = pairs.map(|(a, b)| if a.0.len() <= b.0.len() { (a, b) } else { (b, a) });
        let pairs: Vec<_> = ordered.filter(|(a, _)| !a.0.is_empty()).collect();
        let low = pairs.iter().map(|(a, b)| a.0[0].0 + b.0[0].0).min().unwrap_or(0);
        let high = pairs.iter().filter_map(|(a, b)| Some(a.degree()? + b.degree()?)).max();
        self.collect((low..=high.unwrap_or(0)).filter_map(|k| {
            let products = pairs.iter().flat_map(|(a, b)| {
                let first = a.0.partition_point(|term| term.0 + b.0[b.0.len() - 1].0 < k);
                let terms = a.0[first..].iter().take_while(move |term| term.0 <= k);
                terms.filter_map(move |(i, x)| Some((x, b.coefficient(k - i)?)))
            });
            let mut products = products.peekable();
            products.peek()?;
            Some((k, self.base.dot(&mut products)))
        }))
    }

    fn name(&self) -> String {
        format!("the polynomials over {}", self.base.name())
    }

    fn describe(&self) -> Option<Description> {
        self.adjoin(Variable::Free)
    }

    fn export(&self, a: &Self::Element) -> Option<Neutral> {
        let terms = a.iter().map(|(k, c)| Some((k, self.base.export(c)?)));
        terms.collect::<Option<_>>().map(Neutral::Terms)
    }

    fn import(&self, a: Neutral) -> Self::Element {
        let Neutral::Terms(terms) = a else { return self.element([self.base.import(a)]) };
        self.collect(terms.into_iter().map(|(k, c)| (k, self.base.import(c))))
    }

    fn is_nilpotent(&self, a: &Self::Element) -> bool {
        a.iter().all(|(_, c)| self.base.is_nilpotent(c))
    }
}
