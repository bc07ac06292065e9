//! Small matrices, singly and in batches.

use leverrier::{Algorithm, Error, Integer, Job, Matrix, MatrixRef, Outcome, Solver};

use crate::oracle::{self, Seeded};

const JOBS: [Job; 4] = [Job::Charpoly, Job::Det, Job::Adjugate, Job::All];

/// A job's results in the order of `solve_into`, by the oracle.
fn expected(job: Job, a: &Matrix<Integer>) -> Vec<Integer> {
    match job {
        Job::Charpoly => oracle::charpoly(a),
        Job::Det => vec![&oracle::charpoly(a)[0] * Integer::from((-1i8).pow(a.n() as u32))],
        Job::Adjugate => oracle::all(a).2.into_entries(),
        _ => JOBS[..3].iter().flat_map(|&job| expected(job, a)).collect(),
    }
}

fn values(outcome: Outcome) -> Vec<Integer> {
    let charpoly = outcome.charpoly.into_iter().flat_map(|p| p.into_coefficients());
    charpoly
        .chain(outcome.det)
        .chain(outcome.adjugate.into_iter().flat_map(Matrix::into_entries))
        .collect()
}

/// Checks the typed calls and `solve`, and returns how many jobs went without primes.
fn assert_wraps_or_refuses(a: &Matrix<Integer>) -> usize {
    let solver = Solver::new().algorithm(Algorithm::Wrapping);
    let done = |&job: &Job| {
        let typed = match job {
            Job::Charpoly => solver.charpoly(a).map(|p| p.into_coefficients()),
            Job::Det => solver.det(a).map(|det| vec![det]),
            Job::Adjugate => solver.adjugate(a).map(Matrix::into_entries),
            _ => solver.solve(job, a).map(values),
        };
        assert_eq!(solver.solve(job, a).map(values), typed);
        match &typed {
            Ok(found) => assert_eq!(found, &expected(job, a), "{job:?} of {a}"),
            Err(error) => assert!(matches!(error, Error::NotApplicable { .. }), "{error}"),
        }
        typed.is_ok()
    };
    JOBS.into_iter().filter(done).count()
}

#[test]
fn wrapping_is_right_in_every_width() {
    for n in (1..=8).chain([11]) {
        for bits in (1..=127).step_by(n).filter(|bits| n * (bits + 3) < 512) {
            assert_eq!(assert_wraps_or_refuses(&Seeded(bits as u64).matrix(n, bits)), 4);
        }
    }
    assert_eq!(assert_wraps_or_refuses(&Seeded(1).matrix(0, 1)), 4);
    for (n, bits) in [(1, 200), (4, 127), (6, 100), (33, 1)] {
        let solver = Solver::new().algorithm(Algorithm::Wrapping);
        let refusal = solver.det(&Seeded(1).matrix(n, bits)).unwrap_err().to_string();
        assert!(refusal.starts_with("wrapping takes"), "{refusal}");
    }
}

#[test]
fn even_and_zero_pivots_lose_nothing() {
    let mut random = Seeded(2);
    for (n, shift) in [(5, 0), (5, 7), (5, 64), (6, 70), (7, 20), (9, 3)] {
        for rank in [0, 1, n - 2, n - 1, n] {
            let a = random.of_rank(n, rank, 2);
            let power = |bits: usize| Integer::from(1u128 << bits);
            assert_eq!(assert_wraps_or_refuses(&a.map(|x| x * power(shift))), 4);
            let sparse =
                |x: &Integer| x * power(random.below(shift + 1)) * Integer::from(random.below(2));
            assert_eq!(assert_wraps_or_refuses(&a.map(sparse)), 4);
        }
    }
}

/// The least c for which `weight` c^`power` is at least 2^`bits`.
fn edge(weight: u32, power: usize, bits: usize) -> i128 {
    let raised = |x: i128, k| (0..k).fold(Integer::ONE, |y, _| y * Integer::from(x));
    let is_below = |c: i128| raised(c, power) * Integer::from(weight) < raised(2, bits);
    (0..126).rev().fold(0, |c, bit| if is_below(c | 1 << bit) { c | 1 << bit } else { c }) + 1
}

#[test]
fn results_on_both_sides_of_each_width_are_exact() {
    let identity = |n| Matrix::from_fn(n, |i, j| Integer::from(u8::from(i == j)));
    let three = Matrix::from_vec(3, [1, 1, 1, 1, -1, 1, 1, 1, -1].map(Integer::from).into());
    let [two, four, eight] = [2, 4, 8].map(oracle::hadamard);
    // Each has the largest determinant that its entries, or the sum of their squares, allow.
    let shapes = [
        (identity(1), 1),
        (two, 2),
        (three.unwrap(), 4),
        (four, 16),
        (identity(5), 1),
        (eight, 4096),
    ];
    for (shape, det) in shapes {
        for bits in (63..512).step_by(64) {
            let n = shape.n();
            for c in [edge(det, n, bits), edge(1, n - 1, bits)] {
                for c in [c - 2, c - 1, c, 1 - c, -c] {
                    let done = assert_wraps_or_refuses(&shape.map(|x| x * Integer::from(c)));
                    assert!(done > 0 || bits > 400 || n == 1);
                }
            }
        }
    }
    for (n, x) in (1..=5).flat_map(|n| [i64::MIN.into(), i128::MIN, i128::MAX].map(|x| (n, x))) {
        assert_wraps_or_refuses(&Matrix::from_fn(n, |i, j| {
            Integer::from(if i > j { !x } else { x })
        }));
    }
}

#[test]
fn auto_takes_no_primes_and_no_threads_for_a_small_matrix() {
    let stats = Solver::new().threads(2).solve(Job::All, &Seeded(3).matrix(10, 4)).unwrap().stats;
    assert_eq!((stats.algorithm, stats.primes, stats.threads), ("wrapping", 0, 1));
}

#[test]
fn a_mixed_batch_keeps_its_order_and_its_good_matrices() {
    let mut random = Seeded(4);
    let mut matrix = |i: usize| match i % 101 {
        7 => random.matrix(5, 300),
        _ if i == 50 => random.matrix(34, 2),
        _ => random.matrix([4, 7, 7, 0, 2, 9][i % 6], [1, 2, 5, 2, 1, 2, 1, 1, 1, 1, 31][i % 11]),
    };
    let mut matrices: Vec<_> = (0..2500).map(&mut matrix).collect();
    for (job, threads) in [(Job::Charpoly, 1), (Job::Det, 2)] {
        let outcomes = Solver::new().threads(threads).solve_each(job, &matrices);
        let found = outcomes.into_iter().map(|outcome| values(outcome.unwrap()));
        assert!(found.eq(matrices.iter().map(|a| expected(job, a))));
    }
    matrices.truncate(40);
    let forced = Solver::new().algorithm(Algorithm::Wrapping).solve_each(Job::Inverse, &matrices);
    for (i, (outcome, a)) in forced.into_iter().zip(&matrices).enumerate() {
        match (outcome, oracle::all(a)) {
            (Ok(found), (_, det, b)) => {
                assert_eq!((found.det, found.adjugate), (Some(det), Some(b)))
            }
            (Err(Error::Singular), (_, det, _)) => assert!(det.is_zero()),
            (Err(error), _) => assert_eq!(i, 7, "{error}"),
        }
    }
}

#[test]
fn machine_integers_overflow_exactly_where_a_result_does() {
    let mut random = Seeded(5);
    for (job, n) in JOBS.into_iter().flat_map(|job| [0, 1, 2, 3, 4, 5, 8].map(|n| (job, n))) {
        // Triangular matrices have large entries and small results.
        let mut matrix = |k: usize| {
            let bits =
                [1, 2, 62 / n.max(1), 1, 66 / n.max(1), 2, 40, 3][k % 8 * usize::from(k > 15)];
            let mut entry = |i, j| match (k % 3, i <= j) {
                (0, true) => random.integer(usize::from(i == j)),
                _ => random.integer(bits.min(63)),
            };
            Matrix::from_fn(n, &mut entry)
        };
        let matrices: Vec<_> = (0..45).map(&mut matrix).collect();
        let entries = matrices.iter().flat_map(|a| a.entries()).map(|x| i64::try_from(x).unwrap());
        let (mut wanted, mut past) = (Vec::new(), Vec::new());
        for values in matrices.iter().map(|a| expected(job, a)) {
            let words: Result<Vec<_>, _> = values.iter().map(i64::try_from).collect();
            past.push(words.is_err());
            wanted.extend(words.unwrap_or(vec![0; values.len()]));
        }
        let entries: Vec<_> = entries.collect();
        for algorithm in [Algorithm::Auto, Algorithm::PreparataSarwate] {
            let (mut results, mut overflowed) = (vec![7; wanted.len()], vec![true; 45]);
            let solver = Solver::new().algorithm(algorithm);
            let count = solver.solve_into(job, n, &entries, &mut results, &mut overflowed);
            assert_eq!(count, Ok(past.iter().filter(|&&past| past).count()));
            assert_eq!((&results, &overflowed), (&wanted, &past), "{job:?}, n = {n}");
        }
    }
}

#[test]
fn the_least_machine_integer_fits_and_its_negative_does_not() {
    let (mut dets, mut overflowed) = ([0; 2], [false; 2]);
    let entries = [i64::MIN, 5, 0, 1, i64::MIN, 5, 0, -1];
    Solver::new().solve_into(Job::Det, 2, &entries, &mut dets, &mut overflowed).unwrap();
    assert_eq!((dets, overflowed), ([i64::MIN, 0], [false, true]));
}

#[test]
fn threads_share_a_long_batch_in_order() {
    let (mut random, count) = (Seeded(6), 5001);
    let entries: Vec<u8> = (0..count * 25).map(|_| random.below(256) as u8).collect();
    let (mut dets, mut overflowed) = (vec![0; count], vec![false; count]);
    let solver = Solver::new().threads(2);
    assert_eq!(solver.solve_into(Job::Det, 5, &entries, &mut dets, &mut overflowed), Ok(0));
    for (a, det) in entries.chunks(25).zip(dets) {
        assert_eq!(solver.det(MatrixRef::row_major(5, a).unwrap()), Ok(det.into()));
    }
}

#[test]
fn buffers_of_the_wrong_length_are_refused() {
    let refusal = |job, n, entries: &[i32], results: &mut [i64]| {
        Solver::new().solve_into(job, n, entries, results, &mut [false; 2]).unwrap_err().to_string()
    };
    assert!(refusal(Job::Det, 2, &[0; 7], &mut [0; 2]).starts_with("7 entries"));
    assert!(refusal(Job::Det, usize::MAX, &[0; 2], &mut [0; 2]).starts_with("2 entries"));
    assert!(refusal(Job::Charpoly, 2, &[0; 8], &mut [0; 4]).starts_with("4 results"));
    assert!(refusal(Job::Inverse, 1, &[1; 2], &mut [0; 4]).contains("inverse"));
}
