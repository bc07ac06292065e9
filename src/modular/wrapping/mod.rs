//! Small matrices modulo a power of two that holds the results, with no primes.
//!
//! Of any elements of Z/2^w, one with the fewest factors 2 divides the others. With that as the
//! pivot, elimination is exact, never fails and needs no bound on what it meets on the way.

pub(crate) mod bound;
mod hessenberg;
mod lu;
pub(crate) mod minors;
mod values;
mod word;

use lu::Lu;
pub(crate) use values::Values;
use word::{Word, Wrapping};

use crate::types::Job;

/// The largest matrix.
pub(crate) const MAX_N: usize = 32;

/// The bits of the widest word.
pub(crate) const MAX_WIDTH: u32 = 512;

/// What is given the values of a job.
pub(crate) type Take<'a> = &'a mut dyn FnMut(Values);

/// How many values a job has of the polynomial, of the determinant and of the adjugate.
#[inline(always)]
const fn lengths(job: Job, n: usize) -> [usize; 3] {
    match job {
        Job::Charpoly => [n + 1, 0, 0],
        Job::Det => [0, 1, 0],
        Job::Adjugate => [0, 0, n * n],
        Job::Inverse => [0, 1, n * n],
        Job::All => [n + 1, 1, n * n],
    }
}

/// How many values a job has.
#[inline(always)]
pub(crate) const fn values(job: Job, n: usize) -> usize {
    let [charpoly, det, adjugate] = lengths(job, n);
    charpoly + det + adjugate
}

/// The places of the polynomial, the determinant and the adjugate among a job's values.
#[inline(always)]
fn parts<W>(job: Job, n: usize, values: &mut [W]) -> (&mut [W], &mut [W], &mut [W]) {
    let [charpoly, det, _] = lengths(job, n);
    let (charpoly, rest) = values.split_at_mut(charpoly);
    let (det, adjugate) = rest.split_at_mut(det);
    (charpoly, det, adjugate)
}

/// Runs `work` on so many zeros, which are on the stack unless they fill more than 16 KB.
#[inline(always)]
pub(crate) fn with_zeros<T: bytemuck::Pod, R>(count: usize, work: impl FnOnce(&mut [T]) -> R) -> R {
    #[inline(never)]
    fn on_stack<const K: usize, T: bytemuck::Pod, R>(
        count: usize,
        work: impl FnOnce(&mut [T]) -> R,
    ) -> R {
        work(&mut bytemuck::cast_slice_mut(&mut [0u128; K])[..count])
    }
    match (count * size_of::<T>()).div_ceil(16) {
        ..=64 => on_stack::<64, T, R>(count, work),
        65..=256 => on_stack::<256, T, R>(count, work),
        257..=1024 => on_stack::<1024, T, R>(count, work),
        _ => work(&mut vec![T::zeroed(); count]),
    }
}

/// Calls a function with the least number of limbs that have `$width` bits.
macro_rules! in_limbs {
    ($width:expr, $function:ident $arguments:tt) => {
        in_limbs!($width, $function $arguments, 1 2 3 4 5 6 7 8)
    };
    ($width:expr, $function:ident $arguments:tt, $($limbs:literal)*) => {
        match $width.div_ceil(64) {
            $($limbs => $function::<$limbs> $arguments,)*
            _ => unreachable!("the width is at most MAX_WIDTH"),
        }
    };
}

/// Hands a job's values to `take`, for n in 1..=4 and results of at most `width` bits.
pub(crate) fn by_formulas(job: Job, n: usize, a: &[i128], width: u32, take: Take) {
    fn of_size<const L: usize, const N: usize>(job: Job, a: &[i128], take: Take) {
        take(minors::solve::<L, N>(job, a, &mut minors::room()));
    }
    fn of_width<const L: usize>(n: usize) -> fn(Job, &[i128], Take) {
        [of_size::<L, 1>, of_size::<L, 2>, of_size::<L, 3>, of_size::<L, 4>][n - 1]
    }
    if width > 320 {
        // Longer words are too rare to have formulas compiled for them.
        return by_elimination(job, n, a, width, take);
    }
    in_limbs!(width, of_width(n), 1 2 3 4 5)(job, a, take);
}

/// As [`by_formulas`], for n in 2..=[`MAX_N`].
pub(crate) fn by_elimination(job: Job, n: usize, a: &[i128], width: u32, take: Take) {
    in_limbs!(width, eliminate(job, n, a, take));
}

fn eliminate<const L: usize>(job: Job, n: usize, a: &[i128], take: Take) {
    let room = if job.has_charpoly() { hessenberg::room(n) } else { 0 };
    with_zeros(L * (n * n + room + values(job, n)), |limbs| {
        let (matrix, rest) = limbs.as_chunks_mut::<L>().0.split_at_mut(n * n);
        let (room, found) = rest.split_at_mut(room);
        let load = |matrix: &mut [Word<L>]| {
            matrix.iter_mut().zip(a).for_each(|(word, &x)| *word = Word::from_signed(x));
        };
        let (charpoly, det, adjugate) = parts(job, n, found);
        if job.has_charpoly() {
            load(matrix);
            hessenberg::charpoly(n, matrix, room);
            charpoly.copy_from_slice(&room[room.len() - n - 1..]);
        }
        if job != Job::Charpoly {
            load(matrix);
            let lu = Lu::new(n, matrix);
            det.fill_with(|| lu.det());
            if job.has_adjugate() {
                lu.adjugate(adjugate);
            }
        }
        take(Values::new(found));
    });
}
