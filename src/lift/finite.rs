//! Jobs over Z/m and its quotient rings: from the ring's elements to blocks, and back.

use dashu_int::UBig;
use dashu_int::ops::UnsignedAbs;
use leverrier_kernels::Kernels;
use leverrier_kernels::blocks::{Dense, View, ViewMut};

use crate::algorithms::Element;
use crate::modular::blocks::{self, Arithmetic, Blocks, Extension, Modulo, Tally, Wanted};
use crate::ring::Ring;
use crate::ring::description::{Base, Description, Neutral, Variable};
use crate::runtime::Context;
use crate::runtime::memory::heap;
use crate::types::{
    Algorithm, Error, Integer, Job, Matrix, MatrixRef, Outcome, Polynomial, Stats, limbs_of,
};

/// The matrix of a job.
pub(crate) enum Operand<'a, E> {
    Shared(MatrixRef<'a, E>),
    /// The result may take its storage. Fresh pages would cost more than the whole elimination.
    Spare(&'a mut Matrix<E>),
}

impl<E> Operand<'_, E> {
    pub fn view(&self) -> MatrixRef<'_, E> {
        match self {
            Self::Shared(a) => *a,
            Self::Spare(a) => (&**a).into(),
        }
    }

    fn into_storage(self) -> Vec<E> {
        let Self::Spare(a) = self else { return Vec::new() };
        std::mem::replace(a, Matrix::from_fn(0, |_, _| unreachable!())).into_entries()
    }
}

/// Z/m with a root of a monic polynomial for each variable.
pub(crate) struct Finite<'a> {
    pub modulus: &'a Integer,
    /// The lower coefficients of each relation, the innermost first.
    relations: Vec<&'a [Neutral]>,
}

impl<'a> Finite<'a> {
    pub fn of(ring: &'a Description) -> Option<Self> {
        let Description::Exact { base: Base::Modulo(modulus), variables } = ring else {
            return None;
        };
        let relation = |variable: &'a Variable| match variable {
            Variable::Root(lower) => Some(&lower[..]),
            Variable::Free => None,
        };
        Some(Self { modulus, relations: variables.iter().map(relation).collect::<Option<_>>()? })
    }

    /// The degree of each relation.
    pub fn degrees(&self) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator {
        self.relations.iter().map(|lower| lower.len())
    }

    /// The number of coefficients of an element, which no integer type need hold.
    pub fn planes(&self) -> f64 {
        self.degrees().map(|degree| degree as f64).product()
    }

    /// Whether a job on so many rows repays waking threads.
    pub fn is_large(&self, n: usize) -> bool {
        (n as f64).powi(3) * self.planes().powi(2) * self.modulus.bits() as f64 > 1e8
    }

    /// The results of a job on a matrix that is not empty.
    pub fn solve<E: Element>(
        &self,
        context: Context,
        elements: &dyn Ring<Element = E>,
        job: Job,
        a: MatrixRef<E>,
    ) -> Result<Outcome<E>, Error> {
        let wanted = match job {
            Job::Charpoly => None,
            Job::Det => Some(Wanted::Det),
            Job::Adjugate | Job::Inverse | Job::All => Some(Wanted::Adjugate),
        };
        Ok(self.results(context, elements, job, wanted, Operand::Shared(a))?.0)
    }

    /// [`Job::Inverse`], and whether the inverse itself stands in the place of the adjugate.
    pub fn invert<E: Element>(
        &self,
        context: Context,
        elements: &dyn Ring<Element = E>,
        a: Operand<E>,
    ) -> Result<(Outcome<E>, bool), Error> {
        self.results(context, elements, Job::Inverse, Some(Wanted::Inverse), a)
    }

    fn results<E: Element>(
        &self,
        context: Context,
        elements: &dyn Ring<Element = E>,
        job: Job,
        wanted: Option<Wanted>,
        a: Operand<E>,
    ) -> Result<(Outcome<E>, bool), Error> {
        let n = a.view().n();
        let base = Modulo::new(context.kernels, (&self.modulus.0).unsigned_abs());
        let needed = |context| self.peak_bytes(context, &base, job, n, size_of::<E>());
        // Each thread has scratch space of its own.
        let is_tight = context.threads > 1 && context.control.admit(needed(context)).is_err();
        let context = if is_tight { context.serial() } else { context };
        context.control.admit(needed(context))?;
        let ring = &*self.blocks(base);
        let codec = Codec { ring, elements };
        // Conversions count for as much as so many multiplications an entry.
        let share = 200.0 / (200.0 + n as f64);
        let matrix = context.stage(share / 2.0, |context| codec.write(context, a.view()))?;
        let share = if job.has_adjugate() { 1.0 - share / 2.0 } else { 1.0 };
        let (charpoly, cofactors) =
            context.stage(share, |context| run(context, ring, matrix, job, wanted))?;
        let mut outcome =
            Outcome { n, charpoly: None, det: None, adjugate: None, stats: stats(context) };
        if let Some(coefficients) = charpoly {
            let coefficients = codec.read(context, coefficients.view(), Vec::new())?;
            outcome.charpoly = Some(Polynomial::new(coefficients));
        }
        let Some(found) = cofactors else { return Ok((outcome, false)) };
        if job.has_det() {
            outcome.det = codec.read(context, found.det.view(), Vec::new())?.pop();
        }
        if let Some(matrix) = found.matrix {
            let entries = codec.read(context, matrix.view(), a.into_storage())?;
            outcome.adjugate = Some(Matrix::from_vec(n, entries)?);
        }
        Ok((outcome, found.is_inverse))
    }

    fn blocks(&self, base: Modulo) -> Box<dyn Blocks> {
        let limbs = base.limbs();
        let mut ring: Box<dyn Blocks> = Box::new(base);
        for (level, lower) in self.relations.iter().enumerate() {
            let (size, mut relation) = (ring.planes() * limbs, ring.zeros(1, lower.len()));
            let mut words = vec![0; size * lower.len()];
            for (to, coefficient) in words.chunks_exact_mut(size).zip(*lower) {
                self.flatten(coefficient, level, to);
            }
            scatter(&*ring, relation.view_mut(), &words, &mut Vec::new());
            ring = Box::new(Extension::new(ring, relation.view()));
        }
        ring
    }

    /// Writes the limbs of the coefficients of an element with so many variables.
    fn flatten(&self, x: &Neutral, level: usize, limbs: &mut [u64]) {
        match x {
            Neutral::Number(x) => limbs_of(&(&x.numerator().0).unsigned_abs(), limbs),
            Neutral::Terms(terms) => {
                let size = limbs.len() / self.relations[level - 1].len();
                for (exponent, c) in terms {
                    self.flatten(c, level - 1, &mut limbs[exponent * size..][..size]);
                }
            }
            Neutral::Ball(_) => unreachable!("the ring is exact"),
        }
    }

    /// The caller's matrix, the blocks, and the results, whose elements take so many bytes in place.
    fn peak_bytes(&self, context: Context, base: &Modulo, job: Job, n: usize, place: usize) -> f64 {
        // Residues past a word are boxed, and a term is an exponent beside a coefficient.
        let number =
            if base.limbs() == 1 { 0.0 } else { heap(129f64.max(self.modulus.bits() as f64)) };
        let terms = |below, degree| degree as f64 * (place as f64 + 8.0 + below) + 16.0;
        let element = place as f64 + self.degrees().fold(number, terms);
        let elements = (n as f64).powi(2) + job.values(n) as f64;
        elements * element + blocks::peak_bytes(base, self.planes(), job, n, context.threads)
    }

    /// About the cycles of a multiplication within a large product.
    pub fn cycles(&self) -> f64 {
        let modulus: UBig = (&self.modulus.0).unsigned_abs();
        let base = Kernels::detect().map_or(0.0, |kernels| Modulo::new(kernels, modulus).cycles());
        base * self.planes().powi(2)
    }
}

fn stats(context: Context) -> Stats {
    let (algorithm, isa) = (Algorithm::Blocks.name(), context.kernels.name());
    Stats { algorithm, isa, primes: 1, threads: context.threads }
}

pub(super) fn run(
    context: Context,
    ring: &dyn Blocks,
    a: Dense,
    job: Job,
    wanted: Option<Wanted>,
) -> Result<(Option<Dense>, Option<blocks::Cofactors>), Error> {
    let share = match job {
        Job::Charpoly => 1.5,
        Job::Det => 0.4,
        Job::Adjugate | Job::Inverse => 1.0,
        Job::All => 2.5,
    };
    let tally = &Tally::expecting(share * (a.rows() as f64).powi(3));
    let on = Arithmetic { ring, context, tally };
    let Some(wanted) = wanted else { return Ok((Some(blocks::charpoly(on, a)?), None)) };
    let charpoly = job.has_charpoly().then(|| blocks::charpoly(on, a.view().to_dense()));
    Ok((charpoly.transpose()?, Some(blocks::cofactors(on, a, wanted)?)))
}

/// Sets a row to elements whose limbs follow one another.
fn scatter(ring: &dyn Blocks, mut row: ViewMut, words: &[u64], plane: &mut Vec<u64>) {
    let (planes, limbs) = (ring.planes(), ring.base().limbs());
    if planes == 1 {
        return ring.write(row, 0, words);
    }
    plane.resize(words.len() / planes, 0);
    for e in 0..planes {
        for i in 0..limbs {
            for (l, from) in words.chunks_exact(planes * limbs).enumerate() {
                plane[l * limbs + i] = from[e * limbs + i];
            }
        }
        ring.write(row.view_mut(), e, plane);
    }
}

/// The inverse of [`scatter`].
fn gather(ring: &dyn Blocks, row: View, words: &mut [u64], plane: &mut Vec<u64>) {
    let (planes, limbs) = (ring.planes(), ring.base().limbs());
    if planes == 1 {
        return ring.read(row, 0, words);
    }
    plane.resize(words.len() / planes, 0);
    for e in 0..planes {
        ring.read(row, e, plane);
        for i in 0..limbs {
            for (l, to) in words.chunks_exact_mut(planes * limbs).enumerate() {
                to[e * limbs + i] = plane[l * limbs + i];
            }
        }
    }
}

/// One ring, as blocks and as elements.
struct Codec<'a, E> {
    ring: &'a dyn Blocks,
    elements: &'a dyn Ring<Element = E>,
}

impl<E: Element> Codec<'_, E> {
    /// The limbs of an element.
    fn size(&self) -> usize {
        self.ring.planes() * self.ring.base().limbs()
    }

    fn write(&self, context: Context, a: MatrixRef<E>) -> Result<Dense, Error> {
        let (n, size) = (a.n(), self.size());
        let mut matrix = self.ring.zeros(n, n);
        let height = if n * n * size < 1 << 16 { n } else { n.div_ceil(context.threads) };
        blocks::in_bands(context, matrix.view_mut(), height, &|top, mut band| {
            let (mut words, mut plane) = (vec![0; n * size], Vec::new());
            for (row, i) in (0..band.rows()).zip(top..) {
                context.control.reach(|| row as f64 / height as f64)?;
                let foreign = match a.row(i) {
                    Some(entries) => self.elements.write_row(entries, &mut words),
                    None => (words.chunks_exact_mut(size).enumerate())
                        .position(|(j, limbs)| !self.elements.write_limbs(&a[(i, j)], limbs)),
                };
                if let Some(j) = foreign {
                    return Err(foreign_entry(self.elements.name(), i, j));
                }
                scatter(self.ring, band.band_mut(row..row + 1), &words, &mut plane);
            }
            Ok(())
        })?;
        Ok(matrix)
    }

    /// The entries, in the place of any that the vector holds.
    fn read(&self, context: Context, a: View, mut entries: Vec<E>) -> Result<Vec<E>, Error> {
        let (mut words, mut plane) = (vec![0; a.columns() * self.size()], Vec::new());
        entries.clear();
        entries.reserve_exact(a.rows() * a.columns());
        for i in 0..a.rows() {
            context.control.reach(|| i as f64 / a.rows() as f64)?;
            gather(self.ring, a.band(i..i + 1), &mut words, &mut plane);
            self.elements.read_row(&words, self.size(), &mut entries);
        }
        Ok(entries)
    }
}

/// The error for an entry, by its row and column from 0, that belongs to another ring.
pub(crate) fn foreign_entry(ring: String, i: usize, j: usize) -> Error {
    Error::Shape(format!("the entry ({}, {}) does not belong to {ring}", i + 1, j + 1))
}
