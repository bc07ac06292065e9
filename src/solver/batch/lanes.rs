//! Matrices of one size, sixteen at a time, where a bound proves that the results are short.

use leverrier_kernels::Kernels;
use leverrier_kernels::lanes::{Compact, LANES};
use leverrier_kernels::tiny::{GROUP, Group};

use super::primes::{self, AcrossMatrices};
use crate::modular::wrapping::bound::width_by_squares;
use crate::modular::wrapping::{self, MAX_N, Values};
use crate::solver::{Algorithm, Solver, select};
use crate::types::{Entry, Job};

impl Solver {
    /// Calls `take` for each of `count` matrices of size n, with its values and the number of
    /// primes used if lanes found them.
    #[inline]
    pub(super) fn in_lanes<'a, T: Entry + 'a, I: Iterator<Item = &'a T>>(
        &self,
        kernels: Kernels,
        job: Job,
        n: usize,
        count: usize,
        entries: impl Fn(usize) -> I,
        mut take: impl FnMut(usize, Option<(Values, usize)>),
    ) {
        let widest = select::widest_lanes(kernels, job, n);
        let by_primes =
            self.algorithm == Algorithm::Auto && select::primes_across_matrices(kernels, job, n);
        if (widest == 0 && !by_primes) || count < select::FEWEST_LANES || !self.may_wrap() {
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
            let needed =
                width(sums.iter().fold(0.0, |most, &sum| if sum > most { sum } else { most }));
            let fits = |lane: usize| needed <= widest || width(sums[lane]) <= widest;
            let worthwhile = (0..lanes).filter(|&lane| fits(lane)).count() >= select::FEWEST_LANES;
            if by_primes && !worthwhile && needed > 64 {
                let across = across.get_or_insert_with(|| AcrossMatrices::new(kernels, n));
                for (half, sums) in sums.chunks(LANES).enumerate() {
                    let take = |lane, found: Option<(Values, usize)>| {
                        take(start + half * LANES + lane, found)
                    };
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
    for (lane, width) in widths.enumerate().filter(|&(_, width)| width <= primes::MAX_WIDTH) {
        (fits[lane], widest) = (true, widest.max(width));
    }
    let entry = |place: usize| {
        let entries = &group.entry(place)[half * LANES..][..LANES];
        Compact(std::array::from_fn(|lane| (entries[lane] * i32::from(fits[lane])) as f32))
    };
    let worthwhile = fits.iter().filter(|&&fits| fits).count() >= select::FEWEST_LANES;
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solver::tiny;
    use crate::types::Matrix;

    /// Multiples of the identity and of a Hadamard matrix attain the bound, so they pass the
    /// largest word exactly where the bound does.
    #[test]
    fn lanes_are_right_or_decline_on_both_sides_of_each_word_on_every_back_end() {
        let solver = Solver::new();
        type Shape = fn(usize, usize) -> i64;
        let hadamard: Shape = |i, j| 1 - 2 * i64::from((i & j).count_ones() % 2);
        let identity: Shape = |i, j| i64::from(i == j);
        let shapes = [
            (4, hadamard, 2.0),
            (8, hadamard, 8f64.sqrt()),
            (4, identity, 1.0),
            (7, identity, 1.0),
        ];
        for ((n, shape, norm), bits) in shapes.into_iter().flat_map(|s| [(s, 31), (s, 63)]) {
            let edge = (2f64.powf(f64::from(bits) / n as f64) / norm) as i64;
            for (job, scale) in [Job::Charpoly, Job::Det]
                .into_iter()
                .flat_map(|job| (edge - 2..=edge + 1).flat_map(move |c| [(job, c), (job, -c)]))
            {
                let a = Matrix::from_fn(n, |i, j| scale * shape(i, j));
                let wanted = solver.solve_large(job, (&a).into()).unwrap();
                for kernels in Kernels::available() {
                    let must =
                        select::widest_lanes(kernels, job, n) > bits && scale.abs() == edge - 2;
                    solver.in_lanes(
                        kernels,
                        job,
                        n,
                        27,
                        |_| a.entries().iter(),
                        |_, values| {
                            let Some((values, _)) = values else { return assert!(!must) };
                            let found = tiny::outcome(kernels, job, n, values).unwrap();
                            assert_eq!(
                                (&found.charpoly, &found.det),
                                (&wanted.charpoly, &wanted.det)
                            );
                        },
                    );
                }
            }
        }
    }

    /// The cyclic shift times c has the polynomial x^n - c^n, which nearly attains the bound.
    #[test]
    fn primes_across_matrices_are_right_for_each_number_of_primes_on_every_back_end() {
        let (solver, job, mut random) = (Solver::new(), Job::Charpoly, crate::types::Random(1));
        for (n, bits) in [(13, 72), (13, 73), (14, 97), (13, 98), (13, 122), (13, 123), (21, 90)] {
            let c = 2f64.powf(f64::from(bits) / n as f64) as i64 - 1;
            // Long enough that the random ones do not fit a word either.
            let size = (1.4 * c as f64 / (n as f64).sqrt()) as u32;
            let matrices: Vec<_> = (0..23)
                .map(|k| {
                    Matrix::from_fn(n, |i, j| match k {
                        3 => c * i64::from(i == j),
                        9 => 1 << 40,
                        _ if k % 2 == 0 => random.within(size),
                        _ => (k % 4 - 2) * c * i64::from((i + 1) % n == j),
                    })
                })
                .collect();
            let wanted: Vec<_> =
                matrices.iter().map(|a| solver.solve_large(job, a.into()).unwrap()).collect();
            for kernels in Kernels::available() {
                let (entries, mut solved) = (|i: usize| matrices[i].entries().iter(), 0);
                solver.in_lanes(kernels, job, n, 23, entries, |i, found| {
                    let Some((values, _)) = found else { return };
                    assert_eq!(
                        tiny::outcome(kernels, job, n, values).unwrap().charpoly,
                        wanted[i].charpoly
                    );
                    solved += 1;
                });
                assert_eq!(solved, if kernels.name() == "portable" { 0 } else { 21 }, "{n} {bits}");
            }
        }
    }
}
