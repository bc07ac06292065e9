//! Matrices of one size, sixteen at a time, where a bound proves that machine words will do.

use leverrier_kernels::Kernels;
use leverrier_kernels::tiny::{GROUP, Group};

use crate::modular::wrapping::bound::width_by_squares;
use crate::modular::wrapping::{self, MAX_N, Values};
use crate::solver::{Solver, select};
use crate::types::{Entry, Job};

impl Solver {
    /// Calls `take` for each of `count` matrices of size n, with its values if lanes found them.
    #[inline]
    pub(super) fn in_lanes<'a, T: Entry + 'a, I: Iterator<Item = &'a T>>(
        &self,
        kernels: Kernels,
        job: Job,
        n: usize,
        count: usize,
        entries: impl Fn(usize) -> I,
        mut take: impl FnMut(usize, Option<Values>),
    ) {
        let widest = select::widest_lanes(kernels, job, n);
        if widest == 0 || count < select::FEWEST_LANES || !self.may_wrap() {
            return (0..count).for_each(|i| take(i, None));
        }
        // An entry that a lane cannot hold becomes one that puts its matrix past every bound.
        let narrow = |x: &T| x.to_word().and_then(|x| x.try_into().ok()).unwrap_or(i32::MAX);
        let width = |sum: f64| if sum < 1e18 { width_by_squares(job, n, sum) } else { u32::MAX };
        let (mut group, mut words) = (Group::new(kernels, n), [[0]; MAX_N + 1]);
        let words = &mut words[..wrapping::values(job, n)];
        for start in (0..count).step_by(GROUP) {
            let lanes = GROUP.min(count - start);
            (0..lanes).for_each(|lane| group.set(lane, entries(start + lane).map(narrow)));
            let sums = &group.square_sums()[..lanes];
            let needed =
                width(sums.iter().fold(0.0, |most, &sum| if sum > most { sum } else { most }));
            let fits = |lane: usize| needed <= widest || width(sums[lane]) <= widest;
            let worthwhile = (0..lanes).filter(|&lane| fits(lane)).count() >= select::FEWEST_LANES;
            if worthwhile {
                if needed.min(widest) <= 32 { group.solve_32() } else { group.solve_64(lanes) }
            }
            for lane in 0..lanes {
                let values = (worthwhile && fits(lane)).then(|| {
                    words.iter_mut().zip(group.charpoly(lane)).for_each(|(to, c)| *to = [c as u64]);
                    if job == Job::Det && n % 2 == 1 {
                        words[0][0] = words[0][0].wrapping_neg();
                    }
                    Values::new(words)
                });
                take(start + lane, values);
            }
        }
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
                            let Some(values) = values else { return assert!(!must) };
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
}
