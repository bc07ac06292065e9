//! A determinant of balls that loses little more than the condition of the matrix demands.

use super::algebra::{column, row};
use super::lu::{Factors, unit_lower_inverse};
use super::{Algebra, berkowitz};
use crate::ring::Ring;
use crate::ring::floats::{Float, Floats};
use crate::runtime::Context;
use crate::types::{Error, Matrix};

/// The determinant in about 2n³ products, at any rank.
///
/// Plain floating point finds P A Q ≈ L D U, and X ≈ L⁻¹, Y ≈ U⁻¹. However poor they are, X and Y
/// are exactly unit triangular, so B = X P A Q Y has the determinant of A up to sign. B is nearly
/// diagonal, and eliminating it in balls hardly widens them. A block without a sure pivot is left
/// to Berkowitz's algorithm.
pub(crate) fn det(context: Context, ring: Floats, a: &Matrix<Float>) -> Result<Float, Error> {
    let (n, plain) = (a.n(), Floats { radii: false, ..ring });
    let (rough, balls) = (Algebra { ring: &plain, context }, Algebra { ring: &ring, context });

    let Factors { tableau, inverses, .. } =
        rough.stage(0.15, |rough| Factors::new(rough, &a.map(|x| plain.add(x, &plain.zero()))))?;
    let triangle = |entry: &dyn Fn(usize, usize) -> Float| {
        let entry = |i, j| if j < inverses.len() { entry(i, j) } else { plain.zero() };
        let rows: Vec<_> = (0..n).map(|i| (0..i).map(|j| entry(i, j)).collect()).collect();
        rough.stage(0.1, |rough| unit_lower_inverse(rough, &rows))
    };
    // The columns of X and the rows of Y, each from the diagonal on.
    let x = triangle(&|i, j| tableau.rows[i][j].clone())?;
    let y = triangle(&|i, j| plain.mul(&tableau.rows[j][i], &inverses[j]))?;

    let b = tableau.exchanged(a);
    let b = balls.matrix(n, &|i, j| balls.dot((0..=i).map(|k| &x[k][i - k]), column(&b, j)))?;
    context.control.reach(|| 0.55)?;
    let b = balls.matrix(n, &|i, j| balls.dot((0..=j).map(|k| &y[k][j - k]), row(&b, i)))?;

    context.control.reach(|| 0.8)?;
    let factors = balls.stage(1.0, |balls| Factors::new(balls, &b))?;
    let (rank, rows) = (factors.inverses.len(), &factors.tableau.rows);
    let rest = Matrix::from_fn(n - rank, |i, j| rows[rank + i][rank + j].clone());
    let det = ring.mul(&factors.minor(&balls), &berkowitz::charpoly(&balls, &rest)?[0]);
    Ok(balls.signed(tableau.exchanges + factors.tableau.exchanges + rest.n(), det))
}
