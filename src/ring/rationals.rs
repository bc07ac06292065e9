//! Q.

use dashu_int::IBig;
use dashu_int::ops::{DivRem, Gcd};

use super::description::{Base, Description, Neutral};
use super::{Pairs, Ring, operators};
use crate::types::{Integer, Rational};

/// The field Q.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rationals;

impl Ring for Rationals {
    operators!(Rational);

    fn inverse(&self, a: &Rational) -> Option<Rational> {
        Rational::new(a.denominator().clone(), a.numerator().clone()).ok()
    }

    /// Sums over a common denominator, which soon stops growing, and cancels once.
    fn dot(&self, pairs: Pairs<Rational>) -> Rational {
        let _mode = leverrier_kernels::DefaultMode::enter();
        let (mut sum, mut common) = (IBig::ZERO, IBig::ONE);
        for (a, b) in pairs.filter(|(a, b)| !a.is_zero() && !b.is_zero()) {
            let above = &a.numerator().0 * &b.numerator().0;
            let below = &a.denominator().0 * &b.denominator().0;
            if below == common {
                sum += above;
                continue;
            }
            let (mut scale, rest) = (&common).div_rem(&below);
            if !rest.is_zero() {
                let shared = IBig::from((&below).gcd(&rest));
                let missing = below / &shared;
                scale = &common / shared;
                sum *= &missing;
                common *= missing;
            }
            sum += above * scale;
        }
        Rational::new(Integer(sum), Integer(common)).expect("denominators are positive")
    }

    fn name(&self) -> String {
        "Q".into()
    }

    fn describe(&self) -> Option<Description> {
        Some(Description::Exact { base: Base::Rationals, variables: Vec::new() })
    }

    fn import(&self, a: Neutral) -> Rational {
        a.into_number()
    }
}
