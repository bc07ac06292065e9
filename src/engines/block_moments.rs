//! The characteristic polynomial of a large matrix, from block moments found once over Z.

use dashu_int::IBig;
use leverrier_kernels::tiles::Grid;

use super::size::{TREE_BITS, VECTOR};
use super::{Method, Problem, Size, Work};
use crate::modular::moments;
use crate::multimodular::limbs::{Factor, Limbs, Split};
use crate::multimodular::reduce::Source;
use crate::multimodular::{Input, Integers, PerPrime, Prepared, Residues, group, shares};
use crate::runtime::Context;
use crate::runtime::memory::integer;
use crate::types::{Error, Job, Random};

/// The entries of U and V are within this.
const PROJECTION: u32 = 3;
/// The least size of block for a second attempt.
const SECOND_SIZE: usize = 16;

pub(crate) struct BlockMoments;

impl Method for BlockMoments {
    fn cycles(&self, problem: &Problem) -> f64 {
        best_size(problem).1
    }

    fn peak_bytes(&self, problem: &Problem) -> f64 {
        let (size, Split { digits, width }) = (problem.size(), split(problem.a));
        let s = best_size(problem).0.max(SECOND_SIZE) as f64;
        let padded = Size { n: size.n + s, ..size };
        let (count, bits) = (2.0 * padded.n * s, 2.0 * padded.n / s * size.growth());
        let limbs = 8.0 * (bits / f64::from(width) + digits as f64 + 3.0) * count;
        let over_z = size.input + 8.0 * (digits as f64 + 1.0) * padded.square() + limbs;
        let moments = count * integer(bits / 2.0);
        let reduction = match bits <= TREE_BITS {
            true => count * bits / 3.0,
            false => size.threads as f64 * (count * TREE_BITS / 3.0 + 2.0 * moments),
        };
        let recurrence = size.groups() * VECTOR * (3.5 * count + 16.0 * s * s);
        moments + over_z.max(reduction + recurrence) + size.results(23.9)
    }

    fn prepare<'a>(&self, problem: &Problem<'a>) -> Result<Work<'a>, Error> {
        let s = best_size(problem).0;
        let attempts = [(s, 1), (s.max(SECOND_SIZE), 2)];
        for &(s, seed) in &attempts[..if problem.is_forced() { 2 } else { 1 }] {
            if let Some(prepared) = prepare(problem.context, problem.a, problem.bound(), s, seed)? {
                return Ok(Work::Primes(prepared));
            }
        }
        let reason =
            "finds no regular block Krylov matrix: an eigenvalue has too many eigenvectors";
        Ok(Work::Declined(reason))
    }
}

/// The cycles for the moments over Z and for all the primes, with blocks of this size.
fn cycles(n: usize, split: Split, bound: f64, size: usize) -> (f64, f64) {
    let (growth, n, s) = (bound / n as f64, n.next_multiple_of(size) as f64, size as f64);
    let (steps, bits) = (2.0 * n / s, n / s * growth);
    let limbs = bits / f64::from(split.width) + 1.0;
    let step = s * (limbs * n * ((split.digits as f64 * n + s) / 7.0 + 4.0) + 200.0 * s);
    let group = n * (n * (4.6 * s + 12.0) + s * (s * (s + 60.0) + 600.0 + bits / 5.0));
    (steps * step, group::groups(bound) * group)
}

/// The size of block at which the job is cheapest, and its cycles.
fn best_size(problem: &Problem) -> (usize, f64) {
    let split = split(problem.a);
    let total = |size| {
        let (over_z, all_primes) = cycles(problem.a.n, split, problem.bound(), size);
        (size, over_z + all_primes)
    };
    (1..=16).map(|k| total(4 * k)).min_by(|x, y| x.1.total_cmp(&y.1)).expect("not empty")
}

struct Moments {
    s: usize,
    /// The size of the nilpotent block that makes n a multiple of s. It adds the factor x^padding,
    /// and at most one invariant factor.
    padding: usize,
    /// The entries of the moments, in the order of `modular::moments`.
    moments: Integers,
}

/// How A is cut for the products, with limbs narrow enough for the product with V too.
fn split(a: &Input) -> Split {
    // The padding is shorter than the widest block.
    Split::new(a, 52 - (PROJECTION as usize * (a.n + 256)).ilog2())
}

/// Prepares [`Job::Charpoly`], whose results are within 2^`bound`, with blocks of s <= 256 rows, a
/// multiple of 4. `None` if this `seed` shows no regular block Krylov matrix; then A probably has
/// more than s invariant factors.
pub(crate) fn prepare<'a>(
    context: Context,
    a: &'a Input,
    bound: f64,
    s: usize,
    seed: u64,
) -> Result<Option<Prepared<'a>>, Error> {
    let padding = a.n.next_multiple_of(s) - a.n;
    let split = split(a);
    let (over_z, all_primes) = cycles(a.n, split, bound, s);
    let moments = |context: Context| moments(context, &padded(a, padding), split, s, Random(seed));
    let moments = context.stage(shares::first(over_z, all_primes), moments)?;
    let engine = Box::new(Moments { s, padding, moments });
    let primes = group::primes(a.n + padding, bound);
    Prepared::new(a, Job::Charpoly, engine, primes, bound).if_solvable(context)
}

fn padded(a: &Input, padding: usize) -> Input {
    fn pad<T: Clone + From<u8>>(entries: &[T], n: usize, size: usize) -> Vec<T> {
        let mut all = vec![T::from(0); size * size];
        for (to, row) in all.chunks_exact_mut(size).zip(entries.chunks_exact(n)) {
            to[..n].clone_from_slice(row);
        }
        (n + 1..size).for_each(|i| all[(i - 1) * size + i] = T::from(1));
        all
    }
    let n = a.n + padding;
    let entries = match a.entries() {
        Integers::Words(words) => Integers::Words(pad(words, a.n, n)),
        Integers::Big(values) => Integers::Big(pad(values, a.n, n)),
    };
    Input::from_entries(n, entries)
}

/// U' A^l V for l < 2n/s. Threads take bands of the rows of U'.
fn moments(
    context: Context,
    a: &Input,
    split: Split,
    s: usize,
    mut random: Random,
) -> Result<Integers, Error> {
    let mut draw =
        |rows, columns| Grid::from_fn(rows, columns, |_, _| random.within(PROJECTION) as f64);
    let (u, v) = (draw(s, a.n), Factor::small(context, &draw(a.n, s), split.width));
    let (factor, count) = (Factor::new(context, a, split), 2 * a.n / s);
    let bands =
        (1..=context.threads.min(s / 4)).rfind(|bands| (s / 4).is_multiple_of(*bands)).unwrap_or(1);
    let (height, inner) =
        (s / bands, if bands < context.threads { context } else { context.serial() });
    let band = |stage: Context, band: usize| {
        let mut x =
            Limbs::new(Grid::from_fn(height, a.n, |i, j| u.row(band * height + i)[j]), split.width);
        let (mut entries, mut scratch) = (Vec::with_capacity(count * height * s), Vec::new());
        for l in 0..count {
            stage.control.reach(|| (l as f64 / count as f64).powi(2))?;
            if l > 0 {
                x = x.times(inner, &factor)?;
            }
            let moment = x.times(inner, &v)?;
            let entry = |e: usize| moment.entry(e / (4 * s) * 4 + e % 4, e / 4 % s, &mut scratch);
            entries.extend((0..height * s).map(entry));
        }
        Ok(entries.into_iter())
    };
    let mut bands = context.spread(bands, band)?;
    let mut entries: Vec<IBig> = Vec::with_capacity(count * s * s);
    for _ in 0..count {
        bands.iter_mut().for_each(|band| entries.extend(band.take(height * s)));
    }
    Ok(Integers::Big(entries))
}

impl PerPrime for Moments {
    fn integers(&self) -> Option<&Integers> {
        Some(&self.moments)
    }

    fn solve(
        &self,
        context: Context,
        source: &Source,
        primes: &[u64],
    ) -> Result<Vec<Residues>, Error> {
        let moduli = group::moduli(context, primes);
        let mut residues = source.lanes(&moduli);
        let (alive, c) =
            moments::charpoly(&moduli, context.control, self.s, residues.as_chunks_mut().0)?;
        Ok(group::separate(primes, alive, c.get(self.padding..).unwrap_or_default()))
    }
}
