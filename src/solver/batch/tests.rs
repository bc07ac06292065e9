use leverrier_kernels::Kernels;

use super::*;
use crate::solver::ranking::lanes;
use crate::types::Matrix;

/// Multiples of the identity and of a Hadamard matrix attain the bound, so they pass the
/// largest word exactly where the bound does.
#[test]
fn lanes_are_right_or_decline_on_both_sides_of_each_word_on_every_back_end() {
    let solver = Solver::new().algorithm(Algorithm::PreparataSarwate);
    type Shape = fn(usize, usize) -> i64;
    let hadamard: Shape = |i, j| 1 - 2 * i64::from((i & j).count_ones() % 2);
    let identity: Shape = |i, j| i64::from(i == j);
    let shapes =
        [(4, hadamard, 2.0), (8, hadamard, 8f64.sqrt()), (4, identity, 1.0), (7, identity, 1.0)];
    for ((n, shape, norm), bits) in shapes.into_iter().flat_map(|s| [(s, 31), (s, 63)]) {
        let edge = (2f64.powf(f64::from(bits) / n as f64) / norm) as i64;
        for (job, scale) in [Job::Charpoly, Job::Det]
            .into_iter()
            .flat_map(|job| (edge - 2..=edge + 1).flat_map(move |c| [(job, c), (job, -c)]))
        {
            let a = Matrix::from_fn(n, |i, j| scale * shape(i, j));
            let wanted = solver.solve(job, &a).unwrap();
            for kernels in Kernels::available() {
                let must = lanes(kernels, job, n).widest > bits && scale.abs() == edge - 2;
                in_lanes(
                    kernels,
                    lanes(kernels, job, n),
                    job,
                    n,
                    27,
                    |_| a.entries().iter(),
                    |_, values| {
                        let Some((values, _)) = values else { return assert!(!must) };
                        let found = outcome(kernels, job, n, values).unwrap();
                        assert_eq!((&found.charpoly, &found.det), (&wanted.charpoly, &wanted.det));
                    },
                );
            }
        }
    }
}

/// The cyclic shift times c has the polynomial x^n - c^n, which nearly attains the bound.
#[test]
fn primes_across_matrices_are_right_for_each_number_of_primes_on_every_back_end() {
    let (solver, job, mut random) = (
        Solver::new().algorithm(Algorithm::PreparataSarwate),
        Job::Charpoly,
        crate::types::Random(1),
    );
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
        let wanted: Vec<_> = matrices.iter().map(|a| solver.solve(job, a).unwrap()).collect();
        for kernels in Kernels::available() {
            let (entries, mut solved) = (|i: usize| matrices[i].entries().iter(), 0);
            in_lanes(kernels, lanes(kernels, job, n), job, n, 23, entries, |i, found| {
                let Some((values, _)) = found else { return };
                assert_eq!(outcome(kernels, job, n, values).unwrap().charpoly, wanted[i].charpoly);
                solved += 1;
            });
            assert_eq!(solved, if kernels.name() == "portable" { 0 } else { 21 }, "{n} {bits}");
        }
    }
}
