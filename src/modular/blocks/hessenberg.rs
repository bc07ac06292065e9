//! The characteristic polynomial over Z/m from A L = L H, for a matrix that has no short Krylov
//! basis. The pivot need not be a unit: it only has to divide the rest of its column.

use dashu_int::UBig;
use dashu_int::ops::Gcd;
use leverrier_kernels::blocks::{Dense, View, ViewMut};

use super::arithmetic::SHARED_CYCLES;
use super::modulo::bezout;
use super::remainder::coprime_part;
use super::{Arithmetic, Modulo};
use crate::types::Error;

/// The row of the coefficients of det(1 - z A).
///
/// L is unit lower triangular with first column e_0, and H is upper Hessenberg. Step k is the last
/// to read column k of A, and leaves there the part of column k + 1 of L below the diagonal. So one
/// inner product with (-H_1k..-H_kk, L_kk..L_(n-1)k) gives an entry of A l_k less the known terms.
pub(super) fn reversed_charpoly(on: Arithmetic, mut a: Dense) -> Result<Dense, Error> {
    let (ring, base, n) = (on.ring, on.ring.base(), a.rows());
    let (mut minors, mut vector) = (Minors::new(on, n), ring.zeros(1, n));
    ring.set_one(vector.at_mut(0, 0));
    for k in 0..n {
        let mut column = ring.zeros(1, n);
        vector.part_mut(0..1, 0..k).clear();
        dots(on, column.part_mut(0..1, 0..k + 1), a.part(0..k + 1, k..n), vector.part(0..1, k..n))?;
        for i in 1..=k {
            base.dots(column.at_mut(0, i), a.part(i..i + 1, 0..i - 1), vector.part(0..1, 0..i - 1));
            vector.at_mut(0, i - 1).assign(column.at(0, i));
            ring.negate(vector.at_mut(0, i - 1));
        }
        dots(on, column.part_mut(0..1, k + 1..n), a.band(k + 1..n), vector.view())?;
        let mut column = base.numbers(column.view(), 0);
        minors.extend(&column[..=k])?;
        if k + 1 == n {
            break;
        }
        let below = &mut column[k + 1..];
        place_pivot(on, &mut a, below, k + 1);
        // For the pivot p and g = gcd(p, m), s p = g, so x = (x / g) s p.
        let (g, s) = bezout(&below[0], &base.m);
        let multipliers = below[1..].iter().map(|x| x / &g * &s);
        base.set(vector.part_mut(0..1, k + 1..n), 0, std::iter::once(UBig::ONE).chain(multipliers));
        a.part_mut(0..k + 2, k..k + 1).clear();
        a.part_mut(k + 2..n, k..k + 1).assign(vector.part(0..1, k + 2..n).transposed().view());
        minors.subdiagonal.push(std::mem::take(&mut below[0]));
    }
    let (last, mut reversed) = (minors.table.part(0..n + 1, n..n + 1), ring.zeros(1, n + 1));
    reversed.view_mut().gather(last.transposed().view(), &(0..=n).rev().collect::<Vec<_>>());
    Ok(reversed)
}

/// [`Modulo::dots`] on the job's threads.
fn dots(on: Arithmetic, mut out: ViewMut, a: View, v: View) -> Result<(), Error> {
    let (base, rows) = (on.ring.base(), a.rows());
    let cycles = 4.0 * (rows * a.columns()) as f64 * on.ring.cycles();
    if on.context.threads == 1 || cycles < SHARED_CYCLES {
        base.dots(out, a, v);
    } else {
        let height = rows.div_ceil(on.context.threads);
        let band = |i: usize| i * height..rows.min((i + 1) * height);
        let parts = on.context.map(rows.div_ceil(height), |i| {
            let mut part = out.part(0..1, band(i)).to_dense();
            base.dots(part.view_mut(), a.band(band(i)), v);
            Ok(part)
        })?;
        (0..).zip(parts).for_each(|(i, part)| out.part_mut(0..1, band(i)).assign(part.view()));
    }
    on.count(rows * a.columns())
}

/// Makes the first of these entries, which stands in row `top`, divide the others, by similarities
/// on the rows and columns from `top` on.
fn place_pivot(on: Arithmetic, a: &mut Dense, column: &mut [UBig], top: usize) {
    let (base, n): (&Modulo, _) = (on.ring.base(), a.rows());
    let mut g = (&column[0]).gcd(&base.m);
    for i in 1..column.len() {
        if (&column[i] % &g).is_zero() {
            continue;
        }
        let (own, row) = ((&column[i]).gcd(&base.m), top + i);
        let common = (&own).gcd(&g);
        if own == common {
            a.view_mut().swap_rows(top, row);
            a.view_mut().swap_columns(&[[top, row]]);
            column.swap(0, i);
        } else {
            // Each prime of m / common divides just one of x / common and c y / common.
            let c = coprime_part(&(&base.m / &common), &(&column[0] / &common));
            column[0] = (&column[0] + &c * &column[i]) % &base.m;
            let (mut c, added) = (base.scalar(c), a.band(row..row + 1).to_dense());
            on.ring.add_product(a.band_mut(top..top + 1), c.view(), added.view());
            on.ring.negate(c.view_mut());
            let taken = a.part(0..n, top..top + 1).to_dense();
            on.ring.add_product(a.part_mut(0..n, row..row + 1), taken.view(), c.view());
        }
        g = common;
    }
}

/// The characteristic polynomials p_0, p_1, ... of the leading blocks of H.
struct Minors<'a> {
    on: Arithmetic<'a>,
    /// Column k is p_k.
    table: Dense,
    subdiagonal: Vec<UBig>,
}

impl<'a> Minors<'a> {
    fn new(on: Arithmetic<'a>, n: usize) -> Self {
        let mut table = on.ring.zeros(n + 1, n + 1);
        on.ring.set_one(table.at_mut(0, 0));
        Self { on, table, subdiagonal: Vec::new() }
    }

    /// p_(k+1) = x p_k - the sum over i <= k of H_ik H_(i+1)i ... H_k(k-1) p_i.
    fn extend(&mut self, column: &[UBig]) -> Result<(), Error> {
        let (ring, base, k) = (self.on.ring, self.on.ring.base(), column.len() - 1);
        let (mut products, mut product) = (Vec::new(), &base.m - 1u8);
        for i in (0..=k).rev() {
            products.push(&column[i] * &product);
            product =
                i.checked_sub(1).map_or(UBig::ZERO, |i| product * &self.subdiagonal[i] % &base.m);
            if product.is_zero() {
                break;
            }
        }
        let (first, mut weights) = (k + 1 - products.len(), ring.zeros(1, products.len()));
        base.set(weights.view_mut(), 0, products.into_iter().rev());
        let mut next = ring.zeros(1, k + 2);
        next.part_mut(0..1, 1..k + 2)
            .assign(self.table.part(0..k + 1, k..k + 1).transposed().view());
        let earlier = self.table.part(0..k + 1, first..k + 1);
        dots(self.on, next.part_mut(0..1, 0..k + 1), earlier, weights.view())?;
        self.table.part_mut(0..k + 2, k + 1..k + 2).assign(next.view().transposed().view());
        Ok(())
    }
}
