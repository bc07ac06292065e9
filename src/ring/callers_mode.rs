//! A ring of the caller's own, whose methods run in the caller's floating-point mode.

use leverrier_kernels::FloatMode;

use super::{Pairs, Ring};
use crate::types::{Integer, Matrix};

/// An interval ring may count on the rounding that its program has set.
pub(crate) struct InCallersMode<'a, E> {
    ring: &'a dyn Ring<Element = E>,
    mode: FloatMode,
}

impl<'a, E: Clone + Send + Sync> InCallersMode<'a, E> {
    /// `None` in the default mode, and for the library's own rings, which need that one.
    pub fn new(ring: &'a dyn Ring<Element = E>) -> Option<Self> {
        let mode = FloatMode::of_caller();
        (!mode.is_default() && ring.describe().is_none()).then_some(Self { ring, mode })
    }
}

macro_rules! forward {
    ($($name:ident($($argument:ident: $Type:ty),*) -> $Result:ty;)*) => {$(
        fn $name(&self, $($argument: $Type),*) -> $Result {
            let _mode = self.mode.enter();
            self.ring.$name($($argument),*)
        }
    )*};
}

impl<E: Clone + Send + Sync> Ring for InCallersMode<'_, E> {
    type Element = E;

    forward! {
        zero() -> E;
        one() -> E;
        add(a: &E, b: &E) -> E;
        sub(a: &E, b: &E) -> E;
        mul(a: &E, b: &E) -> E;
        is_zero(a: &E) -> bool;
        inverse(a: &E) -> Option<E>;
        divide(dividends: &mut [E], divisor: &E) -> bool;
        integer(value: &Integer) -> E;
        neg(a: E) -> E;
        add_assign(a: &mut E, b: &E) -> ();
        sub_assign(a: &mut E, b: &E) -> ();
        dot(pairs: Pairs<E>) -> E;
        matrix_product(a: &Matrix<E>, b: &Matrix<E>) -> Option<Matrix<E>>;
        name() -> String;
        is_nilpotent(a: &E) -> bool;
    }
}
