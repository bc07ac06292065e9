//! From coefficients in the free polynomial ring to elements of a tower of quotients.

use dashu_int::IBig;
use dashu_int::ops::RemEuclid;

use super::fractions::{Fractions, Place};
use crate::ring::description::{Neutral, Variable};
use crate::runtime::Context;
use crate::types::{Error, Integer, Rational};

pub(super) struct Tower<'a> {
    modulus: Option<&'a IBig>,
    /// For each variable, the lower coefficients of its relation.
    relations: Vec<Option<Vec<Dense>>>,
}

/// A polynomial in the variables up to some level, with all its coefficients.
enum Dense {
    Number(Rational),
    Powers(Vec<Dense>),
}

impl<'a> Tower<'a> {
    pub fn new(modulus: Option<&'a IBig>, variables: &[Variable]) -> Self {
        let relation = |(level, variable): (usize, &Variable)| match variable {
            Variable::Free => None,
            Variable::Root(f) => Some(f.iter().map(|c| Dense::of_neutral(c, level)).collect()),
        };
        Self { modulus, relations: variables.iter().enumerate().map(relation).collect() }
    }

    pub fn element(
        &self,
        context: Context,
        fractions: &Fractions,
        place: Place,
    ) -> Result<Neutral, Error> {
        let (numerators, denominator) = fractions.get(place);
        let mut element = Dense::of_box(&numerators, &fractions.shape);
        self.reduce(context, &mut element, self.relations.len())?;
        Ok(element.into_neutral(&|x| match x.is_integer() {
            true => fractions.quotient(x.into_numerator().0, denominator),
            false => x / Rational::from(Integer(denominator.clone())),
        }))
    }

    /// Reduces an element with this many variables by their relations and the modulus.
    fn reduce(&self, context: Context, x: &mut Dense, level: usize) -> Result<(), Error> {
        let powers = match x {
            Dense::Powers(powers) => powers,
            Dense::Number(x) => {
                if let Some(m) = self.modulus {
                    *x = Integer((&x.numerator().0).rem_euclid(m).into()).into();
                }
                return Ok(());
            }
        };
        if let Some(f) = &self.relations[level - 1] {
            while powers.len() > f.len() {
                context.control.check()?;
                let mut top = powers.pop().expect("there are more than the degree");
                self.reduce(context, &mut top, level - 1)?;
                powers.iter_mut().rev().zip(f.iter().rev()).for_each(|(x, c)| x.sub_mul(&top, c));
            }
        }
        powers.iter_mut().try_for_each(|x| self.reduce(context, x, level - 1))?;
        powers.truncate(powers.iter().rposition(|x| !x.is_zero()).map_or(0, |last| last + 1));
        Ok(())
    }
}

impl Dense {
    fn zero(level: usize) -> Self {
        if level == 0 { Self::Number(Rational::ZERO) } else { Self::Powers(Vec::new()) }
    }

    fn of_neutral(x: &Neutral, level: usize) -> Self {
        match x {
            Neutral::Number(x) if level == 0 => Self::Number(x.clone()),
            Neutral::Number(x) if x.is_zero() => Self::zero(level),
            Neutral::Terms(terms) => {
                let mut powers = Vec::new();
                for (exponent, c) in terms {
                    powers.resize_with(*exponent, || Self::zero(level - 1));
                    powers.push(Self::of_neutral(c, level - 1));
                }
                Self::Powers(powers)
            }
            constant => Self::Powers(vec![Self::of_neutral(constant, level - 1)]),
        }
    }

    fn of_box(coefficients: &[Integer], shape: &[usize]) -> Self {
        let Some((length, inner)) = shape.split_last() else {
            return Self::Number(coefficients[0].clone().into());
        };
        let parts = coefficients.chunks(coefficients.len() / length);
        Self::Powers(parts.map(|part| Self::of_box(part, inner)).collect())
    }

    fn is_zero(&self) -> bool {
        match self {
            Self::Number(x) => x.is_zero(),
            Self::Powers(powers) => powers.is_empty(),
        }
    }

    /// Subtracts a b, without any relation. All three have the same level.
    fn sub_mul(&mut self, a: &Self, b: &Self) {
        match (self, a, b) {
            _ if a.is_zero() || b.is_zero() => {}
            (Self::Number(x), Self::Number(a), Self::Number(b)) => {
                if x.is_integer() && a.is_integer() && b.is_integer() {
                    let whole = std::mem::take(x).into_numerator();
                    *x = (whole - a.numerator() * b.numerator()).into();
                } else {
                    *x -= a * b;
                }
            }
            (Self::Powers(x), Self::Powers(a), Self::Powers(b)) => {
                let inner = usize::from(matches!(a[0], Self::Powers(_)));
                x.resize_with(x.len().max(a.len() + b.len() - 1), || Self::zero(inner));
                for (j, b) in b.iter().enumerate().filter(|(_, b)| !b.is_zero()) {
                    x[j..].iter_mut().zip(a).for_each(|(x, a)| x.sub_mul(a, b));
                }
            }
            _ => unreachable!("the levels are the same"),
        }
    }

    /// The element with `image` applied to each number. It must be reduced.
    fn into_neutral(self, image: &impl Fn(Rational) -> Rational) -> Neutral {
        match self {
            Self::Number(x) => Neutral::Number(image(x)),
            Self::Powers(powers) => {
                let mut terms = Vec::with_capacity(powers.len());
                let nonzero = powers.into_iter().enumerate().filter(|(_, c)| !c.is_zero());
                terms.extend(nonzero.map(|(exponent, c)| (exponent, c.into_neutral(image))));
                Neutral::Terms(terms)
            }
        }
    }
}
