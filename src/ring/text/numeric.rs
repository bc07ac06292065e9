//! Expressions in a ring of balls, evaluated exactly.

use super::expression::{self, Budget, Meaning};
use super::{Fault, quote};
use crate::ring::description::Neutral;
use crate::ring::{Ball, Balls, Ring};
use crate::types::Rational;

struct Numeric {
    ring: Balls,
    budget: Budget,
}

pub(super) fn evaluate(ring: Balls, text: &str) -> Result<Neutral, Fault> {
    let ball = expression::evaluate(&mut Numeric { ring, budget: Budget::new(text) }, text)?;
    Ok(Neutral::Ball(ball.0))
}

impl Numeric {
    fn pay(&mut self, a: &Ball, b: &Ball) -> Result<(), Fault> {
        fn numbers(ball: &Ball) -> impl Iterator<Item = &Rational> {
            ball.0.iter().flat_map(|part| [&part.midpoint, &part.radius]).filter(|x| !x.is_zero())
        }
        self.budget.spend(2000)?;
        numbers(a).try_for_each(|x| numbers(b).try_for_each(|y| self.budget.operate(x, y)))
    }
}

impl Meaning for Numeric {
    type Value = Ball;

    fn budget(&mut self) -> &mut Budget {
        &mut self.budget
    }

    fn has_variable(&self, name: &str) -> bool {
        self.ring.complex && matches!(name, "i" | "I" | "j")
    }

    fn variable(&mut self, name: &str) -> Result<Ball, Fault> {
        if self.has_variable(name) {
            return Ok(Ball::complex(&self.ring.zero(), &self.ring.one()));
        }
        Err(format!("has {}, which is no number of {}", quote(name), self.ring.name()))
    }

    fn number(&mut self, value: Rational) -> Result<Ball, Fault> {
        Ok(value.into())
    }

    fn ball(&mut self, midpoint: Rational, radius: Rational) -> Result<Ball, Fault> {
        Ok(Ball::new(midpoint, radius))
    }

    fn residue(&mut self, _: Ball, _: Ball) -> Result<Ball, Fault> {
        Err(format!("has a residue, which is no number of {}", self.ring.name()))
    }

    fn neg(&mut self, mut a: Ball) -> Result<Ball, Fault> {
        a.0.iter_mut().for_each(|part| part.midpoint = -std::mem::take(&mut part.midpoint));
        Ok(a)
    }

    fn add(&mut self, a: Ball, b: Ball) -> Result<Ball, Fault> {
        // Even adding 0 puts a fraction in lowest terms again.
        self.pay(&a, &self.ring.one())?;
        self.pay(&a, &b).map(|()| self.ring.add(&a, &b))
    }

    fn mul(&mut self, a: &Ball, b: &Ball) -> Result<Ball, Fault> {
        self.pay(a, b).map(|()| self.ring.mul(a, b))
    }

    fn inverse(&mut self, a: Ball) -> Result<Ball, Fault> {
        let parts = a.0.iter().flat_map(|part| [&part.midpoint, &part.radius]);
        let size: u64 = parts.map(expression::words).sum();
        self.budget.spend(size.saturating_mul(size).saturating_mul(40))?;
        self.ring.inverse(&a).ok_or_else(|| "divides by zero, or by a ball around it".into())
    }
}
