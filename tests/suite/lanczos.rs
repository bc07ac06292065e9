//! The polynomial of matrices that are mostly zeros, through the public interface.

use std::sync::{Arc, Mutex};

use leverrier::{Algorithm, Cancel, Error, Job, Matrix, Outcome, Solver};

use crate::oracle::Seeded;

/// The Laplacian of the k x k torus. Most eigenvalues are eightfold.
fn torus(k: usize) -> Matrix<i64> {
    let step = |x: usize, y: usize| (x + 1) % k == y || (y + 1) % k == x;
    Matrix::from_fn(k * k, |i, j| match (i / k == j / k, i % k == j % k) {
        (true, true) => 4,
        (true, false) => -i64::from(step(i % k, j % k)),
        (false, true) => -i64::from(step(i / k, j / k)),
        (false, false) => 0,
    })
}

/// A cycle with weighted chords, in one direction only.
fn digraph(n: usize) -> Matrix<i64> {
    let mut random = Seeded(7);
    Matrix::from_fn(n, |i, j| match random.below(n) < 3 {
        true if j != (i + 1) % n => random.below(199) as i64 - 99,
        _ => i64::from(j == (i + 1) % n),
    })
}

/// The Laplacian of a tree with many leaves.
fn tree(n: usize) -> Matrix<i64> {
    let (mut random, mut a) = (Seeded(8), Matrix::from_fn(n, |_, _| 0));
    for i in 1..n {
        let j = random.below(i.div_ceil(2));
        (a[(i, j)], a[(j, i)], a[(i, i)], a[(j, j)]) = (-1, -1, 1, a[(j, j)] + 1);
    }
    a
}

fn by(algorithm: Algorithm, a: &Matrix<i64>) -> Outcome {
    Solver::new().algorithm(algorithm).solve(Job::Charpoly, a).unwrap()
}

#[test]
fn auto_finds_the_engine_on_any_threads_and_in_shards() {
    for (a, engine) in
        [(torus(17), "lanczos"), (digraph(260), "lanczos"), (tree(300), "components")]
    {
        let wanted = by(Algorithm::Hessenberg, &a).charpoly;
        let solvers = [1, 3].map(|threads| Solver::new().threads(threads));
        for solver in &solvers {
            let found = solver.solve(Job::Charpoly, &a).unwrap();
            assert_eq!((&found.charpoly, found.stats.algorithm), (&wanted, engine));
        }
        assert_eq!(by(Algorithm::Lanczos, &a).charpoly, wanted);

        let plans = solvers.map(|solver| solver.plan(Job::Charpoly, &a).unwrap());
        let (workers, [mut plan, _]) = (plans.each_ref().map(|x| x.worker().unwrap()), plans);
        while !plan.missing().is_empty() {
            for (primes, worker) in plan.missing().rchunks(5).zip(workers.iter().cycle()) {
                plan.add(&worker.solve(primes).unwrap()).unwrap();
            }
        }
        assert_eq!(plan.combine().unwrap().charpoly, wanted);
    }
}

#[test]
fn the_figures_in_refusals_lead_to_a_limit_that_will_do() {
    for a in [torus(13), digraph(150), tree(200)] {
        let wanted = by(Algorithm::Hessenberg, &a).charpoly;
        for algorithm in [Algorithm::Auto, Algorithm::Lanczos] {
            let (solver, mut limits) = (Solver::new().algorithm(algorithm).threads(3), vec![1000]);
            // The need for spare vectors shows only once a chain has ended.
            let found = loop {
                let limit = limits[limits.len() - 1];
                match solver.clone().max_memory(limit).solve(Job::Charpoly, &a) {
                    Err(Error::Memory { needed, .. }) if needed > limit => limits.push(needed),
                    outcome => break outcome.unwrap(),
                }
            };
            assert!((2..=4).contains(&limits.len()), "{limits:?}");
            assert_eq!(found.charpoly, wanted);
        }
    }
}

#[test]
fn progress_rises_until_the_job_is_cancelled() {
    let (handle, fractions) = (Cancel::new(), Arc::new(Mutex::new(Vec::new())));
    let seen = fractions.clone();
    let solver = Solver::new().threads(2).cancel_with(&handle).progress(move |report| {
        let mut seen = seen.lock().unwrap();
        seen.push(report.fraction);
        if seen.len() >= 3 && report.fraction > seen[0] {
            handle.cancel();
        }
    });
    assert_eq!(solver.charpoly(&digraph(2500)), Err(Error::Cancelled));
    let fractions = fractions.lock().unwrap();
    assert!(fractions.is_sorted() && fractions[fractions.len() - 1] < 1.0);
}
