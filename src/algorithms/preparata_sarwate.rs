//! The baby-step giant-step form of the Faddeev-LeVerrier recurrence.

use std::iter::zip;

use crate::types::Error;

/// The operations on n x n matrices that [`preparata_sarwate`] is made of.
pub(crate) trait MatrixAlgebra {
    type Scalar: Clone;
    type Matrix;
    /// A matrix made ready to be the right factor of many products.
    type Factor;

    fn one(&self) -> Self::Scalar;
    /// -(start + the sum of x y) / k, or an error if the ring cannot divide by k.
    fn solve<'a>(
        &self,
        start: &Self::Scalar,
        pairs: impl Iterator<Item = (&'a Self::Scalar, &'a Self::Scalar)>,
        k: usize,
    ) -> Result<Self::Scalar, Error>
    where
        Self::Scalar: 'a;

    fn trace(&self, x: &Self::Matrix) -> Self::Scalar;
    /// Tr(X B) for each X, at a cost of n² each.
    fn product_traces(&self, xs: &[Self::Matrix], b: &Self::Matrix) -> Vec<Self::Scalar>;
    /// c_0 I + c_1 X_1 + c_2 X_2 + ..., for the Xs given from X_1 on.
    fn combination(&self, c: &[Self::Scalar], xs: &[Self::Matrix]) -> Self::Matrix;
    fn factor(&self, x: &Self::Matrix) -> Self::Factor;
    /// Reports that so many of all the products are done. An error stops the job.
    fn reach(&self, products: usize, all: usize) -> Result<(), Error>;
    /// C += X Y. An error stops the job.
    fn add_product(
        &self,
        c: &mut Self::Matrix,
        x: &Self::Matrix,
        y: &Self::Factor,
    ) -> Result<(), Error>;
}

/// The coefficients c_0..=c_n of det(xI - A), and B = (-1)^(n+1) adj(A).
pub(crate) struct Solution<M: MatrixAlgebra> {
    pub c: Vec<M::Scalar>,
    pub b: M::Matrix,
}

/// Characteristic polynomial and adjugate in n/m products, given the baby steps A^1..=A^m
/// (Johansson 2020, Algorithm 2). Needs n >= 1 and m >= 1.
///
/// The paper's last giant step is the short one. Here it is the first, where B = I needs no
/// product, so that every product has the same factor A^m.
///
/// # Errors
/// [`Error::NotDivisible`] if the ring cannot divide by one of 1..=n.
pub(crate) fn preparata_sarwate<M: MatrixAlgebra>(
    algebra: &M,
    n: usize,
    powers: &[M::Matrix],
) -> Result<Solution<M>, Error> {
    let m = powers.len();
    let t: Vec<_> = powers.iter().map(|power| algebra.trace(power)).collect();
    let mut c = vec![algebra.one(); n + 1];

    // Finds c_(n-k), c_(n-k-1), ... from Tr(A B), Tr(A² B), ...
    let coefficients = |c: &mut [M::Scalar], k: usize, traces: &[M::Scalar]| {
        for (j, trace) in traces.iter().enumerate() {
            c[n - k - j] = algebra.solve(trace, zip(&t[..j], &c[n - k - j + 1..]), k + j)?;
        }
        Ok::<_, Error>(())
    };

    let first = if n == 1 { 0 } else { (n - 2) % m + 1 };
    coefficients(&mut c, 1, &t[..first])?;
    let mut b = algebra.combination(&c[n - first..], powers);

    let giant = algebra.factor(&powers[m - 1]);
    for k in (1 + first..n).step_by(m) {
        algebra.reach(m + k / m, m + n.div_ceil(m))?;
        coefficients(&mut c, k, &algebra.product_traces(powers, &b))?;
        let mut next = algebra.combination(&c[n - k - m + 1..=n - k], powers);
        algebra.add_product(&mut next, &b, &giant)?;
        b = next;
    }
    coefficients(&mut c, n, &algebra.product_traces(&powers[..1], &b))?;
    Ok(Solution { c, b })
}
