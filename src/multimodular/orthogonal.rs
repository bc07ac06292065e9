//! A bound on the determinant that is nearly tight for a well-conditioned matrix.
//!
//! det(T A) = det(A) for any unit lower triangular T, and Hadamard's bound is tight on orthogonal
//! rows. T comes from floating point, which can only loosen the bound: it is rounded to multiples
//! of a power of two, so that the product T A is exact.

use leverrier_kernels::tiles::{Grid, Mode, Packed, product_exact};

use super::bound::Bounds;
use super::limbs::bands;
use super::{Input, Integers};
use crate::runtime::Context;
use crate::types::Error;

type Matrix = Grid<f64>;

/// The base-2 logarithm of the bound, or infinity if the entries are too long for an exact product.
pub(crate) fn det_bound(context: Context, a: &Input) -> Result<f64, Error> {
    let (n, Integers::Words(words), ..=32) = (a.n, a.entries(), a.bits) else {
        return Ok(f64::INFINITY);
    };
    let floats = Grid::from_fn(n, n, |i, j| words[i * n + j] as f64);
    let (mut t, _) = orthogonaliser(context, &product(context, &floats, &floats.transposed())?)?;
    let mut shifts = 0;
    for i in 0..n {
        // Rounding towards 0 keeps the row's sum times an entry of A within 2^52.
        let row = &mut t.row_mut(i)[..=i];
        let room = 51.0 - a.bits as f64 - row.iter().map(|x| x.abs()).sum::<f64>().log2();
        let shift = if room >= 0.0 { room.min(30.0) as i32 } else { 0 };
        let scale = f64::from(1 << shift);
        row.iter_mut()
            .for_each(|x| *x = if room >= 0.0 { (*x * scale) as i64 as f64 } else { 0.0 });
        row[i] = scale;
        shifts += shift;
    }
    context.control.reach(|| 0.75)?;
    let rows = product(context, &t, &floats)?;
    let squares = (0..n).map(|i| rows.row(i).iter().map(|x| x * x).sum());
    Ok(Bounds::hadamard(squares) - f64::from(shifts))
}

fn product(context: Context, x: &Matrix, y: &Matrix) -> Result<Matrix, Error> {
    let (kernels, rows) = (context.kernels, x.shape().0);
    let (mut z, y) = (Grid::zeros(rows, y.shape().1), Packed::new(kernels, y));
    for band in bands(rows) {
        context.control.check()?;
        let mode = Mode { add: false, parallel: context.threads > 1 && band.len() >= 96 };
        product_exact(kernels, z.band_mut(band.clone()), x.band(band), &y, mode);
    }
    Ok(z)
}

/// A unit lower triangular T and the diagonal of T G T', which is nearly all of it, by halves.
fn orthogonaliser(context: Context, g: &Matrix) -> Result<(Matrix, Vec<f64>), Error> {
    let n = g.shape().0;
    if n == 1 {
        return Ok((Grid::from_fn(1, 1, |_, _| 1.0), vec![g.row(0)[0]]));
    }
    let (top, rest) = (n / 2, n - n / 2);
    let (t1, mut diagonal) = orthogonaliser(context, &Grid::from_fn(top, top, |i, j| g.row(i)[j]))?;
    let y =
        product(context, &Grid::from_fn(rest, top, |i, j| g.row(top + i)[j]), &t1.transposed())?;
    let w = Grid::from_fn(rest, top, |i, j| -y.row(i)[j] / diagonal[j]);
    let update = product(context, &w, &y.transposed())?;
    let schur = Grid::from_fn(rest, rest, |i, j| g.row(top + i)[top + j] + update.row(i)[j]);
    let (t2, lower) = orthogonaliser(context, &schur)?;
    let corner = product(context, &product(context, &t2, &w)?, &t1)?;
    let mut t = Grid::zeros(n, n);
    (0..top).for_each(|i| t.row_mut(i)[..top].copy_from_slice(t1.row(i)));
    for i in 0..rest {
        t.row_mut(top + i)[..top].copy_from_slice(corner.row(i));
        t.row_mut(top + i)[top..].copy_from_slice(t2.row(i));
    }
    diagonal.extend(lower);
    Ok((t, diagonal))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::types::{Matrix, Random};

    #[test]
    fn the_bound_holds_always_and_is_tight_on_random_matrices() {
        let mut random = Random(1);
        for (context, n) in Context::each().flat_map(|c| [1, 2, 7, 40].map(|n| (c, n))) {
            let noise = Matrix::from_fn(n, |_, _| random.within(1000));
            let near_singular =
                Matrix::from_fn(n, |i, j| noise[(0, j)] * 4_000_000 + i64::from(i == j));
            let singular = Matrix::from_fn(n, |i, j| noise[(i / 2, j)]);
            for (a, slack) in [(&noise, 0.01), (&near_singular, 1e9), (&singular, f64::INFINITY)] {
                let det = crate::det(a).unwrap().0.to_f64().value().abs().log2();
                let bound = det_bound(context, &Input::new(a.into())).unwrap();
                assert!(
                    det <= bound + 1e-6 && (det.is_infinite() || bound <= det + slack),
                    "{det} {bound}"
                );
            }
        }
    }
}
