//! Finite rings at n³, with nearly all the work in matrix products: Z/m for any m, and towers of
//! quotients over it. `docs/finite-rings.md` has the methods and their proofs.
//!
//! The algorithms see a ring only through [`Blocks`], so they are compiled once.

mod adjugate;
mod arithmetic;
mod chains;
mod exchange;
mod extension;
mod hessenberg;
mod krylov;
mod modulo;
mod remainder;
#[cfg(test)]
mod tests;

use leverrier_kernels::blocks::{Dense, Packed, Residues, View, ViewMut};

pub(crate) use adjugate::{Cofactors, Wanted, cofactors};
pub(crate) use arithmetic::{Arithmetic, Tally, in_bands};
pub(crate) use extension::Extension;
pub(crate) use krylov::charpoly;
pub(crate) use modulo::Modulo;

use crate::runtime::Context;
use crate::types::{Error, Job};

/// The operations on blocks of a matrix over a finite ring.
pub(crate) trait Blocks: Sync {
    /// The ring of the coefficients.
    fn base(&self) -> &Modulo;

    /// The number of coefficients of an element. With 1, the ring is its base.
    fn planes(&self) -> usize;

    /// Lays out B for products whose left factors have about so many rows.
    fn pack(&self, b: View, rows: usize) -> Packed;

    /// C += A B.
    fn mul_add(&self, c: ViewMut, a: View, b: &Packed);

    /// About the cycles of one multiplication within a large product.
    fn cycles(&self) -> f64;

    /// The inverse of one entry. It may miss a unit, but not in a local ring.
    fn invert(&self, context: Context, x: View) -> Result<Option<Dense>, Error>;
}

impl dyn Blocks + '_ {
    fn residues(&self) -> &Residues {
        &self.base().residues
    }

    /// Whether the ring is Z/m for an m below 2^64.
    fn is_word(&self) -> bool {
        self.planes() * self.base().limbs() == 1
    }

    pub fn zeros(&self, rows: usize, columns: usize) -> Dense {
        Dense::zeros(rows, columns, self.planes(), self.residues().width())
    }

    /// Sets a line to residues given by their limbs, each with as many as the modulus has.
    pub fn write(&self, to: ViewMut, line: usize, limbs: &[u64]) {
        self.residues().write(to, line, limbs);
    }

    /// The inverse of [`Self::write`].
    pub fn read(&self, from: View, line: usize, limbs: &mut [u64]) {
        self.residues().read(from, line, limbs);
    }

    /// Sets an entry that is 0 to 1.
    fn set_one(&self, entry: ViewMut) {
        entry.lowered(self.planes()).at_mut(0, 0).assign(self.base().one.view());
    }

    fn one(&self) -> Dense {
        let mut one = self.zeros(1, 1);
        self.set_one(one.view_mut());
        one
    }

    fn negate(&self, a: ViewMut) {
        self.residues().negate(a);
    }

    /// C += A B on this thread, for a product too short to watch.
    fn add_product(&self, c: ViewMut, a: View, b: View) {
        self.mul_add(c, a, &self.pack(b, a.rows()));
    }

    /// A B, as for [`Self::add_product`].
    fn product(&self, a: View, b: View) -> Dense {
        let mut c = self.zeros(a.rows(), b.columns());
        self.add_product(c.view_mut(), a, b);
        c
    }

    /// The bytes of an entry in a matrix.
    fn entry_bytes(&self) -> f64 {
        (2 * self.residues().width() * self.planes()) as f64
    }
}

/// The most memory that a job takes beside its elements, over a ring with so many planes.
pub(crate) fn peak_bytes(base: &Modulo, planes: f64, job: Job, n: usize, threads: usize) -> f64 {
    let (n, residues) = (n as f64, &base.residues);
    let (plain, packed) = (2.0 * residues.width() as f64, residues.packed_bytes() as f64);
    let panel = n.min(exchange::PANEL as f64);
    // The matrix, a basis or a remainder, and what is left of it. The polynomial packs all of A.
    let matrices =
        3.0 * plain * n * n + packed * n * if job.has_charpoly() { n + panel } else { panel };
    let band = (n * planes).min(planes.max(96.0)) * (panel * planes).min(512.0) * packed;
    let expansions = if planes > 1.0 { extension::scratch_entries(planes, n) } else { 0.0 };
    planes * matrices + threads as f64 * (band + expansions * (plain + packed))
}
