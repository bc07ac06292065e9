//! Matrices of one size, sixteen at a time, where a bound proves that the results are short.

use leverrier_kernels::Kernels;
use leverrier_kernels::lanes::{Compact, LANES};
use leverrier_kernels::tiny::{GROUP, Group};

use super::across::{self, AcrossMatrices};
use crate::modular::wrapping::bound::width_by_squares;
use crate::modular::wrapping::{self, MAX_N, Values};
use crate::types::{Entry, Job};

/// Fewer matrices than this are not worth the sixteen lanes of a group.
const FEWEST_LANES: usize = 6;

/// How far lanes across matrices are to be used. The default is not at all.
#[derive(Clone, Copy, Default)]
pub(crate) struct Limits {
    /// The widest words: 0, 32 or 64 bits.
    pub widest: u32,
    /// Whether longer polynomials go by primes.
    pub by_primes: bool,
}

/// Calls `take` for each of `count` matrices of size n, with its values and the number of
/// primes used if lanes found them.
#[inline]
pub(crate) fn in_lanes<'a, T: Entry + 'a, I: Iterator<Item = &'a T>>(
    kernels: Kernels,
    Limits { widest, by_primes }: Limits,
    job: Job,
    n: usize,
    count: usize,
    entries: impl Fn(usize) -> I,
    mut take: impl FnMut(usize, Option<(Values, usize)>),
) {
    if (widest == 0 && !by_primes) || count < FEWEST_LANES {
        return (0..count).for_each(|i| take(i, None));
    }
    // An entry that a lane cannot hold becomes one that puts its matrix past every bound.
    let narrow = |x: &T| x.to_word().and_then(|x| x.try_into().ok()).unwrap_or(i32::MAX);
    let width = |sum: f64| if sum < 1e18 { width_by_squares(job, n, sum) } else { u32::MAX };
    let (mut group, mut words) = (Group::new(kernels, n), [[0]; MAX_N + 1]);
    let words = &mut words[..wrapping::values(job, n)];
    let mut across = None;
    for start in (0..count).step_by(GROUP) {
        let lanes = GROUP.min(count - start);
        (0..lanes).for_each(|lane| group.set(lane, entries(start + lane).map(narrow)));
        let sums = &group.square_sums()[..lanes];
        let needed = width(sums.iter().fold(0.0, |most, &sum| if sum > most { sum } else { most }));
        let fits = |lane: usize| needed <= widest || width(sums[lane]) <= widest;
        let worthwhile = (0..lanes).filter(|&lane| fits(lane)).count() >= FEWEST_LANES;
        if by_primes && !worthwhile && needed > 64 {
            let across = across.get_or_insert_with(|| AcrossMatrices::new(kernels, n));
            for (half, sums) in sums.chunks(LANES).enumerate() {
                let take =
                    |lane, found: Option<(Values, usize)>| take(start + half * LANES + lane, found);
                by_primes_in_half(
                    across,
                    n,
                    &group,
                    half,
                    sums.iter().map(|&sum| width(sum)),
                    take,
                );
            }
            continue;
        }
        if worthwhile {
            if needed.min(widest) <= 32 { group.solve_32() } else { group.solve_64(lanes) }
        }
        for lane in 0..lanes {
            let values = (worthwhile && fits(lane)).then(|| {
                words.iter_mut().zip(group.charpoly(lane)).for_each(|(to, c)| *to = [c as u64]);
                if job == Job::Det && n % 2 == 1 {
                    words[0][0] = words[0][0].wrapping_neg();
                }
                (Values::new(words), 0)
            });
            take(start + lane, values);
        }
    }
}

/// Calls `take` for each matrix in one half of a group, whose results have these widths.
fn by_primes_in_half(
    across: &mut AcrossMatrices,
    n: usize,
    group: &Group,
    half: usize,
    widths: impl ExactSizeIterator<Item = u32>,
    mut take: impl FnMut(usize, Option<(Values, usize)>),
) {
    let (count, mut fits, mut widest) = (widths.len(), [false; LANES], 0);
    // From n = 13 on, results this short imply entries below 2^13.
    for (lane, width) in widths.enumerate().filter(|&(_, width)| width <= across::MAX_WIDTH) {
        (fits[lane], widest) = (true, widest.max(width));
    }
    let entry = |place: usize| {
        let entries = &group.entry(place)[half * LANES..][..LANES];
        Compact(std::array::from_fn(|lane| (entries[lane] * i32::from(fits[lane])) as f32))
    };
    let worthwhile = fits.iter().filter(|&&fits| fits).count() >= FEWEST_LANES;
    let solved = if worthwhile { across.solve(widest, entry) } else { 0 };
    let words = &mut [[0; 2]; MAX_N + 1][..=n];
    for (lane, &fits) in fits[..count].iter().enumerate() {
        let found = (fits && solved >> lane & 1 == 1).then(|| {
            for (k, word) in words.iter_mut().enumerate() {
                let c = across.coefficient(lane, k);
                *word = [c as u64, (c >> 64) as u64];
            }
            (Values::new(words), across.primes())
        });
        take(lane, found);
    }
}
