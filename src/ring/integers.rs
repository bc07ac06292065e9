//! Z.

use std::mem::take;

use dashu_base::DivExact;

use super::description::{Base, Description, Neutral};
use super::{Ring, operators};
use crate::types::Integer;

/// The ring Z.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Integers;

impl Ring for Integers {
    operators!(Integer);

    fn inverse(&self, a: &Integer) -> Option<Integer> {
        matches!(i8::try_from(a), Ok(1 | -1)).then(|| a.clone())
    }

    fn divide(&self, dividends: &mut [Integer], divisor: &Integer) -> bool {
        let _mode = leverrier_kernels::DefaultMode::enter();
        let divide = |a: &mut Integer| {
            take(&mut a.0).div_exact(divisor.0.clone(), &()).map(|quotient| a.0 = quotient)
        };
        !divisor.is_zero() && dividends.iter_mut().try_for_each(divide).is_some()
    }

    fn name(&self) -> String {
        "Z".into()
    }

    fn describe(&self) -> Option<Description> {
        Some(Description::Exact { base: Base::Integers, variables: Vec::new() })
    }

    fn import(&self, a: Neutral) -> Integer {
        a.into_number().into_numerator()
    }
}
