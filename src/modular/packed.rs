//! Matrices of residues on the tile kernels, as the algebra of Preparata-Sarwate.

use std::iter::zip;

use leverrier_kernels::tiles::{Grid, Mode, Modulus, Packed, Word};

use crate::algorithms::preparata_sarwate::MatrixAlgebra;
use crate::runtime::Context;
use crate::types::Error;
use crate::types::word;

/// The n x n matrices modulo a number. Scalars are centred residues.
pub(crate) struct PackedAlgebra<'a, W> {
    pub modulus: Modulus<W>,
    pub n: usize,
    /// The job's threads share each product.
    pub context: Context<'a>,
}

impl<W: Word> PackedAlgebra<'_, W> {
    /// Fills `powers[1..]` with A², A³, ..., for A = `powers[0]`.
    pub fn baby_steps(&self, powers: &mut [Grid<W>]) -> Result<(), Error> {
        let a = self.factor(&powers[0]);
        for k in 1..powers.len() {
            self.reach(k, powers.len() + self.n / powers.len())?;
            let (done, rest) = powers.split_at_mut(k);
            self.multiply(&mut rest[0], &done[k - 1], &a, false)?;
        }
        Ok(())
    }

    fn multiply(
        &self,
        c: &mut Grid<W>,
        x: &Grid<W>,
        y: &Packed<W>,
        add: bool,
    ) -> Result<(), Error> {
        self.modulus.multiply(c, x, y, Mode { add, parallel: self.context.threads > 1 });
        self.context.control.check()
    }

    fn mul(&self, x: i64, y: i64) -> i64 {
        self.modulus.residue(i128::from(x) * i128::from(y))
    }
}

impl<W: Word> MatrixAlgebra for PackedAlgebra<'_, W> {
    type Scalar = i64;
    type Matrix = Grid<W>;
    type Factor = Packed<W>;

    fn one(&self) -> i64 {
        self.modulus.residue(1)
    }

    fn solve<'a>(
        &self,
        &start: &i64,
        pairs: impl Iterator<Item = (&'a i64, &'a i64)>,
        k: usize,
    ) -> Result<i64, Error> {
        let m = self.modulus.get();
        let inverse = word::inverse(k as u64, m)
            .ok_or_else(|| Error::NotDivisible(format!("{k} has no inverse in Z/{m}")))?;
        // Narrow products sum in an i128 as they are; wide ones are reduced first.
        let term = |(&x, &y)| if m >> 32 == 0 { x * y } else { self.mul(x, y) };
        let sum = pairs.map(term).fold(i128::from(start), |sum, x| sum + i128::from(x));
        Ok(self.mul(self.modulus.residue(-sum), self.modulus.residue(inverse.into())))
    }

    fn trace(&self, x: &Grid<W>) -> i64 {
        self.modulus.residue((0..self.n).map(|i| i128::from(x.row(i)[i].to_i64())).sum())
    }

    fn product_traces(&self, xs: &[Grid<W>], b: &Grid<W>) -> Vec<i64> {
        let transposed = b.transposed();
        xs.iter().map(|x| self.modulus.dot(x, &transposed)).collect()
    }

    fn combination(&self, c: &[i64], xs: &[Grid<W>]) -> Grid<W> {
        let mut sum = Grid::zeros(self.n, self.n);
        self.modulus.combine(&mut sum, zip(c[1..].iter().copied(), xs));
        for i in 0..self.n {
            let entry = &mut sum.row_mut(i)[i];
            *entry =
                W::from_i64(self.modulus.residue(i128::from(entry.to_i64()) + i128::from(c[0])));
        }
        sum
    }

    fn reach(&self, products: usize, all: usize) -> Result<(), Error> {
        self.context.control.reach(|| products as f64 / all as f64)
    }

    fn factor(&self, x: &Grid<W>) -> Packed<W> {
        self.modulus.pack(x)
    }

    fn add_product(&self, c: &mut Grid<W>, x: &Grid<W>, y: &Packed<W>) -> Result<(), Error> {
        self.multiply(c, x, y, true)
    }
}
