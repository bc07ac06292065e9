//! Products of matrices modulo a number of any size that the caller chose, prime or not.
//!
//! | modulus | a product is |
//! | --- | --- |
//! | 2 | sums of packed rows, from tables |
//! | below 2^13; up to 2^16 | one `i16` product; one of twice the depth |
//! | below 2^24; below 2^32 | one `f64` product; two |
//! | below 2^44; up to 2^61; below 2^64 | three `f64` products of digits; five; six |
//! | up to [`MOST_LIMBS`] words | an `f64` product for each of some primes of 23 bits |
//!
//! Products too thin to repay the conversions are inner products of words.

mod binary;
mod bits;
mod block;
mod divisor;
mod dots;
mod jordan;
mod long;
mod narrow;
mod product;
mod runs;
#[cfg(target_arch = "x86_64")]
mod short;
mod small;
mod tile;
mod wide;

use std::sync::OnceLock;

pub use binary::Binary;
pub use block::{Block, Dense, View, ViewMut};
use divisor::Divisor;
use product::{Panels, Scratch, Split};
pub use small::{DIVISION_FREE_SIDE, SMALL_SIDE};

use crate::Kernels;

/// The longest modulus that has products here, in words.
pub const MOST_LIMBS: usize = 64;

/// Arithmetic on matrices of one plane over Z/m.
pub struct Residues {
    kernels: Kernels,
    modulus: Vec<u64>,
    divisor: Divisor,
    method: Method,
    #[cfg(target_arch = "x86_64")]
    pairs: Scratch<i32>,
    floats: Scratch<f64>,
}

enum Method {
    Bits,
    #[cfg(target_arch = "x86_64")]
    Short(short::Short),
    Narrow(narrow::Narrow),
    Wide(wide::Wide),
    /// The tables are made when a product first repays them.
    Long(OnceLock<long::Long>),
}

/// The right factor of products, laid out by [`Residues::pack`].
pub struct Packed(Layout);

enum Layout {
    Transposed(Dense),
    Tables(bits::Tables),
    #[cfg(target_arch = "x86_64")]
    Pairs(Panels<i32>),
    Floats(Panels<f64>),
    Polynomials(binary::Columns),
}

impl Packed {
    /// The transpose of the matrix, if that is its layout, as it is past [`MOST_LIMBS`].
    pub fn transposed(&self) -> Option<View<'_>> {
        if let Layout::Transposed(b) = &self.0 { Some(b.view()) } else { None }
    }
}

impl Residues {
    /// Z/m for m with these limbs, the lowest first. The last must not be 0.
    pub fn new(kernels: Kernels, modulus: &[u64]) -> Self {
        let divisor = Divisor::new(modulus);
        let method = match *modulus {
            [2] => Method::Bits,
            #[cfg(target_arch = "x86_64")]
            [m @ ..=0x1_0000] if kernels.0 != crate::backend::Backend::Portable => {
                Method::Short(short::Short::new(kernels, m as i32))
            }
            [m @ ..=0xffff_ffff] => Method::Narrow(narrow::Narrow::new(kernels, m as u32)),
            [m] => Method::Wide(wide::Wide::new(kernels, m)),
            _ => Method::Long(OnceLock::new()),
        };
        Self {
            kernels,
            modulus: modulus.to_vec(),
            divisor,
            method,
            #[cfg(target_arch = "x86_64")]
            pairs: Scratch::default(),
            floats: Scratch::default(),
        }
    }

    /// The back end.
    pub fn kernels(&self) -> Kernels {
        self.kernels
    }

    /// The limbs of the modulus.
    #[inline]
    pub fn modulus(&self) -> &[u64] {
        &self.modulus
    }

    /// The units of 16 bits in a residue.
    #[inline]
    pub fn width(&self) -> usize {
        match self.method {
            Method::Narrow(_) => 2,
            Method::Wide(_) | Method::Long(_) => 4 * self.modulus.len(),
            _ => 1,
        }
    }

    /// The bytes that [`Self::pack`] takes for an entry. A large product takes about as many cycles
    /// for 64 multiplications.
    pub fn packed_bytes(&self) -> usize {
        match &self.method {
            Method::Bits => 1,
            #[cfg(target_arch = "x86_64")]
            Method::Short(short) => 4 / short.depth(),
            Method::Narrow(narrow) => 8 * narrow.planes(),
            Method::Wide(wide) => 8 * wide.planes(),
            Method::Long(_) if self.modulus.len() > MOST_LIMBS => 8 * self.modulus.len(),
            Method::Long(_) => 48 * self.modulus.len() + 8,
        }
    }

    /// Sets a line to residues given by their limbs, each with as many as the modulus has.
    pub fn write(&self, mut to: ViewMut, line: usize, limbs: &[u64]) {
        assert_eq!(limbs.len(), to.columns() * self.modulus.len());
        match self.width() {
            1 => to.line_mut(line).iter_mut().zip(limbs).for_each(|(to, &x)| *to = x as u16),
            2 => to.line_mut(line).iter_mut().zip(limbs).for_each(|(to, &x)| *to = x as u32),
            _ => to.line_mut(line).copy_from_slice(limbs),
        }
    }

    /// The inverse of [`Self::write`].
    pub fn read(&self, from: View, line: usize, limbs: &mut [u64]) {
        assert_eq!(limbs.len(), from.columns() * self.modulus.len());
        match self.width() {
            1 => limbs.iter_mut().zip(from.line::<u16>(line)).for_each(|(to, &x)| *to = x.into()),
            2 => limbs.iter_mut().zip(from.line::<u32>(line)).for_each(|(to, &x)| *to = x.into()),
            _ => limbs.copy_from_slice(from.line(line)),
        }
    }

    /// A = -A, for any number of planes.
    pub fn negate(&self, mut a: ViewMut) {
        let m = &self.modulus[..];
        let half = |x: &mut u16| *x = if *x == 0 { 0 } else { (m[0] as u16).wrapping_sub(*x) };
        let word = |x: &mut u32| *x = if *x == 0 { 0 } else { (m[0] as u32).wrapping_sub(*x) };
        for i in 0..if a.columns() == 0 || m == [2] { 0 } else { a.lines() } {
            match self.width() {
                1 => a.line_mut(i).iter_mut().for_each(half),
                2 => a.line_mut(i).iter_mut().for_each(word),
                _ => a.line_mut(i).chunks_exact_mut(m.len()).for_each(|x| divisor::negate(x, m)),
            }
        }
    }

    /// Lays out B for products whose left factors have about so many rows.
    pub fn pack(&self, b: View, rows: usize) -> Packed {
        let (inner, columns, limbs) = (b.rows(), b.columns(), self.modulus.len());
        // Converting an entry of A, B or C costs about `conversion` multiplications of words.
        let repays = |conversion: usize| {
            conversion * (rows * inner + (rows + inner) * columns) < rows * inner * columns
        };
        let tiles = match self.method {
            Method::Bits => rows * columns > 24,
            Method::Wide(_) => rows * columns > 24 && (rows > 2 || inner < 4),
            Method::Long(_) => limbs <= MOST_LIMBS && repays(2) && rows * inner * columns > 2000,
            _ => rows * columns > 12 && (rows > 1 || inner < 32),
        };
        Packed(match &self.method {
            _ if !tiles => Layout::Transposed(b.transposed()),
            Method::Bits => Layout::Tables(bits::Tables::new(self.kernels, b)),
            #[cfg(target_arch = "x86_64")]
            Method::Short(short) => Layout::Pairs(Panels::new(self.kernels, short, b, rows)),
            _ => Layout::Floats(Panels::new(self.kernels, self.floats(), b, rows)),
        })
    }

    /// C += A B.
    pub fn mul_add(&self, mut c: ViewMut, a: View, b: &Packed) {
        assert_eq!(c.rows(), a.rows());
        if c.rows() == 0 || c.columns() == 0 || a.columns() == 0 {
            return;
        }
        match (&b.0, &self.method) {
            (Layout::Transposed(b), _) => {
                for i in 0..a.rows() {
                    self.dots(c.band_mut(i..i + 1), b.view(), a.band(i..i + 1));
                }
            }
            (Layout::Tables(b), _) => b.mul_add(self.kernels, c, a),
            #[cfg(target_arch = "x86_64")]
            (Layout::Pairs(b), Method::Short(short)) => {
                b.mul_add(self.kernels, short, &self.pairs, c, a)
            }
            (Layout::Floats(b), _) => b.mul_add(self.kernels, self.floats(), &self.floats, c, a),
            _ => panic!("packed for another modulus"),
        }
    }

    fn floats(&self) -> &dyn Split<f64> {
        match &self.method {
            Method::Narrow(narrow) => narrow,
            Method::Wide(wide) => wide,
            Method::Long(long) => long.get_or_init(|| long::Long::new(self.kernels, &self.modulus)),
            _ => panic!("packed for another modulus"),
        }
    }
}
