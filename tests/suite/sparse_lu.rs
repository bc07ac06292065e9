//! Sparse determinants and adjugates, through the public interface.

use leverrier::{Algorithm, Error, Integer, Job, Matrix, Solver};

use crate::oracle::{self, Seeded};

/// The Laplacian of the k x k grid with these weights on its arcs, less its last row and column.
fn grid(k: usize, weight: impl Fn(usize, usize) -> i64) -> Matrix<i64> {
    let is_arc = |i: usize, j: usize| (i / k).abs_diff(j / k) + (i % k).abs_diff(j % k) == 1;
    let arc = |i: usize, j: usize| if is_arc(i, j) { weight(i, j) } else { 0 };
    Matrix::from_fn(k * k - 1, |i, j| {
        if i == j { (0..k * k).map(|l| arc(i, l)).sum() } else { -arc(i, j) }
    })
}

fn directed(k: usize) -> Matrix<i64> {
    grid(k, |i, j| (i * i + 3 * j) as i64 % 7 + 1)
}

fn dense(job: Job, a: &Matrix<i64>) -> leverrier::Outcome {
    Solver::new().algorithm(Algorithm::Lu).solve(job, a).unwrap()
}

#[test]
fn auto_counts_spanning_trees_by_sparse_elimination() {
    // A fan with n spokes has F(2n) spanning trees. Its hub stays, and the end of its path is left out.
    let n = 500;
    let fan = Matrix::from_fn(n, |i, j| match (i.min(j), i.abs_diff(j)) {
        (0, 0) => n as i64,
        (i, 0) => 3 - i64::from(i == 1),
        (0, _) | (_, 1) => -1,
        _ => 0,
    });
    let fibonacci =
        (0..2 * n).fold((Integer::ZERO, Integer::ONE), |(x, y), _| (y.clone(), x + y)).0;
    let outcome = Solver::new().solve(Job::Det, &fan).unwrap();
    assert_eq!((outcome.det, outcome.stats.algorithm), (Some(fibonacci), "sparse-lu"));
    // The product of 4 - 2 cos(iπ/20) - 2 cos(jπ/20) over 0 < i, j < 20.
    let angle = |i: usize| 2.0 - 2.0 * (i as f64 * std::f64::consts::PI / 20.0).cos();
    let wanted: f64 = (0..361).map(|at| angle(at / 19 + 1) + angle(at % 19 + 1)).product();
    let a = grid(20, |_, _| 1);
    let outcome = Solver::new().solve(Job::Det, &a).unwrap();
    assert_eq!((outcome.stats.algorithm, &outcome.det), ("sparse-lu", &dense(Job::Det, &a).det));
    let found: f64 = outcome.det.unwrap().to_string().parse().unwrap();
    assert!((found / wanted - 1.0).abs() < 1e-9);
}

#[test]
fn auto_finds_a_long_continuant_without_primes() {
    let (n, random) = (800, &mut Seeded(3));
    let a = Matrix::from_fn(n, |i, j| match i.abs_diff(j) {
        0 if i % 5 == 0 => 0,
        0 | 1 => (1 << 60) + random.below(1 << 30) as i64,
        _ => 0,
    });
    let entry = |i: usize, j: usize| Integer::from(a[(i, j)]);
    let step = |(x, y): (Integer, Integer), i: usize| {
        (y.clone(), y * entry(i, i) - x * entry(i, i - 1) * entry(i - 1, i))
    };
    let wanted = (1..n).fold((Integer::ONE, entry(0, 0)), step).1;
    let outcome = Solver::new().solve(Job::Det, &a).unwrap();
    assert_eq!((outcome.det, outcome.stats.primes), (Some(wanted), 0));
}

#[test]
fn auto_inverts_a_sparse_matrix_with_its_sparse_factors() {
    let a = directed(11).map(|&x| Integer::from(x));
    let outcome = Solver::new().solve(Job::Inverse, &a).unwrap();
    let det = outcome.det.unwrap();
    assert!(outcome.stats.algorithm == "sparse-lu" && !det.is_zero());
    let scalar = Matrix::from_fn(a.n(), |i, j| if i == j { det.clone() } else { Integer::ZERO });
    assert_eq!(oracle::product(&a, &outcome.adjugate.unwrap()), scalar);
}

#[test]
fn blocks_that_an_exchange_of_rows_hides_are_found_with_the_right_sign() {
    let random = &mut Seeded(5);
    // The blocks have three rows up to here, and then one.
    for end in [0, 3, 12, 27, 30, 60].repeat(2) {
        let mut rows = Vec::from_iter(0..60);
        (1..60).for_each(|i| rows.swap(i, random.below(i + 1)));
        let block = |i: usize| if i < end { i / 3 } else { i };
        let entry = |i: usize, j: usize| match block(rows[i]) == block(j) || j == rows[i] + 7 {
            true => 1 + random.below(1000) as i64,
            false => 0,
        };
        let a = Matrix::from_fn(60, entry);
        let outcome = Solver::new().solve(Job::Det, &a).unwrap();
        assert_eq!((outcome.stats.algorithm, outcome.det), ("components", dense(Job::Det, &a).det));
    }
}

#[test]
fn shards_of_the_sparse_and_the_dense_engine_combine() {
    let solvers = [Solver::new(), Solver::new().algorithm(Algorithm::PreparataSarwate)];
    for (job, a) in
        [(Job::Det, directed(12)), (Job::Det, grid(12, |_, _| 1)), (Job::Inverse, directed(10))]
    {
        assert_eq!(Solver::new().solve(job, &a).unwrap().stats.algorithm, "sparse-lu");
        for solvers in [&solvers[..1], &solvers] {
            let workers: Vec<_> = solvers
                .iter()
                .map(|solver| solver.plan(job, &a).unwrap().worker().unwrap())
                .collect();
            let mut plan = Solver::new().plan(job, &a).unwrap();
            while !plan.missing().is_empty() {
                for (primes, worker) in plan.missing().rchunks(5).zip(workers.iter().rev().cycle())
                {
                    plan.add(&worker.solve(primes).unwrap()).unwrap();
                }
            }
            let (found, wanted) = (plan.combine().unwrap(), dense(job, &a));
            assert_eq!((found.det, found.adjugate), (wanted.det, wanted.adjugate));
        }
    }
}

#[test]
fn each_memory_limit_gives_the_result_or_asks_for_more() {
    for (job, a) in [(Job::Det, directed(18)), (Job::Inverse, directed(8))] {
        let (wanted, solver) =
            (dense(job, &a), Solver::new().algorithm(Algorithm::SparseLu).threads(3));
        let (mut limit, mut refusals) = (100_000, 0);
        while let Err(error) = solver.clone().max_memory(limit).solve(job, &a) {
            let Error::Memory { needed, .. } = error else { panic!("{error}") };
            assert!(needed > limit);
            (limit, refusals) = (needed, refusals + 1);
        }
        assert!((1..6).contains(&refusals), "{refusals}");
        for limit in [limit, limit * 5 / 4, limit * 2] {
            let found = solver.clone().max_memory(limit).solve(job, &a).unwrap();
            assert_eq!((&found.det, &found.adjugate), (&wanted.det, &wanted.adjugate));
        }
    }
}
