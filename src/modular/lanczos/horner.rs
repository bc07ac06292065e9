//! A polynomial at the operator, by Horner's rule on eight unit vectors at once.

use std::ops::Range;

use leverrier_kernels::lanes::{Ints, LANES, Moduli};

use super::operator::{Operator, Products};
use crate::runtime::Control;
use crate::types::Error;

/// Takes these columns of X_0 = I through X_k = A X_(k-1) + f_k I, modulo one prime that is in all
/// lanes, for centred residues f_1..f_d. Returns their parts of the traces of X_1..X_d, or `None`
/// unless they end as 0.
pub(crate) fn traces(
    control: &Control,
    (moduli, a, table): (&Moduli, &Operator, &[Ints]),
    f: &[i32],
    columns: Range<usize>,
) -> Result<Option<Vec<i64>>, Error> {
    let mut products = Products::new(moduli, a, table);
    let (mut x, mut y, mut traces) = (products.vector(), products.vector(), vec![0; f.len()]);
    for first in columns.clone().step_by(LANES) {
        let diagonal = || (first..columns.end).zip(0..LANES);
        diagonal().for_each(|(i, lane)| x[i].0[lane] = 1);
        for (trace, c) in traces.iter_mut().zip(f) {
            control.reach(|| (first - columns.start) as f64 / columns.len() as f64)?;
            products.apply(0, &mut y, &x);
            diagonal().for_each(|(i, lane)| y[i].0[lane] += c);
            products.arithmetic.settle(&mut y);
            *trace += diagonal().map(|(i, lane)| i64::from(y[i].0[lane])).sum::<i64>();
            std::mem::swap(&mut x, &mut y);
        }
        if x.iter().any(|x| *x != Ints::ZERO) {
            return Ok(None);
        }
    }
    Ok(Some(traces))
}
