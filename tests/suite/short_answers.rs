//! Matrices with small eigenvalues in a bad basis, whose polynomials are guessed and then proved.

use std::sync::{Arc, Mutex};

use leverrier::ring::Rationals;
use leverrier::{Algorithm, Cancel, Error, Integer, Job, Matrix, Rational, Solver, SparseMatrix};

use crate::oracle::{self, Seeded};

fn forced() -> Solver {
    Solver::new().algorithm(Algorithm::ShortAnswer)
}

/// A matrix similar to A, with entries that grow with each round.
fn hidden(a: &Matrix<Integer>, rounds: usize) -> Matrix<Integer> {
    let mut seeded = Seeded(rounds as u64);
    (0..rounds).fold(a.clone(), |a, _| seeded.conjugate(a))
}

/// A / `divisor` in a basis with denominators: D⁻¹ A D for a diagonal D, and then hidden.
fn fractions(a: &Matrix<Integer>, divisor: i32, d: impl Fn(usize) -> Integer) -> Matrix<Rational> {
    let n = a.n();
    let mut a = Matrix::from_fn(n, |i, j| {
        Rational::new(&a[(i, j)] * d(j), d(i) * Integer::from(divisor)).unwrap()
    });
    for (i, j) in (0..n).step_by(2).map(|i| (i, (3 * i + 1) % n)).filter(|(i, j)| i != j) {
        (0..n).for_each(|k| a[(i, k)] = &a[(i, k)] + &a[(j, k)]);
        (0..n).for_each(|k| a[(k, j)] = &a[(k, j)] - &a[(k, i)]);
    }
    a
}

/// The polynomial of A / `divisor`.
fn divided(a: &Matrix<Integer>, divisor: i32) -> Vec<Rational> {
    let (mut power, mut all) = (Integer::ONE, Vec::new());
    for c in oracle::charpoly(a).into_iter().rev() {
        all.insert(0, Rational::new(c, power.clone()).unwrap());
        power *= Integer::from(divisor);
    }
    all
}

/// Copies of a random block and of an eigenvalue. With `chained`, not all have eigenvectors.
fn repeated(n: usize, chained: bool) -> Matrix<Integer> {
    let (block, end) = (Seeded(4).matrix(5, 3), n * 3 / 20 * 5);
    Matrix::from_fn(n, |i, j| match (i < end && j < end, i / 5 == j / 5) {
        (true, true) => block[(i % 5, j % 5)].clone(),
        (true, false) => i32::from(chained && j == i + 5 && i < 10).into(),
        (false, _) => (7 * i32::from(i == j)).into(),
    })
}

/// The product of the first primes of each size that an engine may take.
fn first_primes(count: usize) -> Integer {
    let is_prime = |&p: &u32| (2..5800).all(|d| p % d != 0);
    let below = |bits: u32| (0..1 << bits).rev().filter(is_prime).take(count);
    below(24).chain(below(25)).fold(Integer::ONE, |product, p| product * Integer::from(p))
}

fn samples(n: usize) -> [Matrix<Integer>; 4] {
    let seeded = &mut Seeded(1);
    [seeded.matrix(n, 2), seeded.of_rank(n, n - 3, 2), repeated(n, false), repeated(n, true)]
}

#[test]
fn auto_takes_few_primes_for_a_short_answer_over_z() {
    for (small, threads) in samples(41).iter().zip([1, 3, 2, 1]) {
        let (a, wanted) = (hidden(small, 40), oracle::charpoly(small));
        let solver = Solver::new().threads(threads).verify(true);
        let plain = solver.clone().algorithm(Algorithm::Hessenberg).solve(Job::Charpoly, &a);
        let plain = plain.unwrap().stats;
        for job in [Job::Charpoly, Job::Det] {
            let found = solver.solve(job, &a).unwrap();
            let best =
                if job == Job::Det && wanted[0].is_zero() { "dixon" } else { "short-answer" };
            assert_eq!((found.stats.algorithm, plain.algorithm), (best, "hessenberg"));
            assert!(found.stats.primes * 6 < plain.primes);
            match job {
                Job::Det => assert_eq!(found.det, Some(-&wanted[0])),
                _ => assert_eq!(found.charpoly.unwrap().coefficients(), wanted),
            }
        }
    }
}

#[test]
fn auto_takes_few_primes_for_a_short_answer_over_q() {
    let long = |i: usize| (0..70).fold(Integer::ONE, |x, _| x * Integer::from(1 + i % 3));
    for (k, (small, divisor)) in samples(47).iter().flat_map(|a| [(a, 1), (a, 12)]).enumerate() {
        let (a, wanted) = (fractions(&hidden(small, 2), divisor, long), divided(small, divisor));
        let solver = Solver::new().threads(if divisor == 1 { 1 } else { 2 }).verify(true);
        // With many generators the proof is no faster than elimination.
        for &job in &[Job::Charpoly, Job::Det, Job::All][..[3, 2, 1][k.min(2)]] {
            let found = solver.over(&Rationals).solve(job, &a).unwrap();
            assert_eq!(found.stats.algorithm, "short-answer", "{job:?} {divisor} {k}");
            let charpoly = found.charpoly.as_ref().map(|p| p.coefficients());
            assert_eq!(charpoly, (job != Job::Det).then_some(&*wanted));
            assert_eq!(found.det, (job != Job::Charpoly).then(|| -&wanted[0]));
            let adjugate = || solver.over(&Rationals).adjugate(&a).unwrap();
            assert_eq!(found.adjugate, (job == Job::All).then(adjugate));
        }
    }
}

#[test]
fn a_sparse_matrix_has_its_short_answer_too() {
    let n = 60;
    let near = |i: usize, j: usize| i32::from((j + n + 2 - i) % n < 6) * (1 + (i * j % 3) as i32);
    let small = Matrix::from_fn(n, |i, j| Integer::from(near(i, j)));
    let d = |i: usize| (0..100).fold(Integer::ONE, |x, _| x * Integer::from(2 + i % 7));
    let places = (0..n * n).map(|at| (at / n, at % n)).filter(|&at| !small[at].is_zero());
    let entry = |(i, j)| (i, j, Rational::new(&small[(i, j)] * d(j), d(i)).unwrap());
    let a = SparseMatrix::from_triplets(n, places.map(entry)).unwrap();
    let found = Solver::new().threads(1).over(&Rationals).solve(Job::Charpoly, &a).unwrap();
    assert_eq!(found.stats.algorithm, "short-answer");
    assert_eq!(found.charpoly.unwrap().coefficients(), divided(&small, 1));
}

#[test]
fn the_diagonal_blocks_of_fractions_are_solved_apart() {
    let noise = Seeded(2).matrix(37, 3);
    let block = |i: usize| [20, 21, 35, 37].iter().position(|&end| i < end);
    let small =
        Matrix::from_fn(37, |i, j| &noise[(i, j)] * Integer::from(i32::from(block(i) <= block(j))));
    let d = |i: usize| (0..40).fold(Integer::ONE, |x, _| x * Integer::from(1 + i % 5));
    let a = Matrix::from_fn(37, |i, j| {
        Rational::new(&small[(i, j)] * d(j), d(i) * Integer::from(6)).unwrap()
    });
    let (solver, wanted) = (Solver::new(), divided(&small, 6));
    let found = solver.over(&Rationals).solve(Job::Charpoly, &a).unwrap();
    assert_eq!(found.stats.algorithm, "components");
    assert_eq!(found.charpoly.unwrap().coefficients(), wanted);
    assert_eq!(solver.over(&Rationals).det(&a), Ok(-&wanted[0]));
}

#[test]
fn repeated_factors_shorten_the_work_on_small_entries_too() {
    let noise = Seeded(3).matrix(30, 5);
    let small = Matrix::from_fn(150, |i, j| match i < 30 && j < 30 {
        true => noise[(i, j)].clone(),
        false => (100 * i32::from(i == j) * (1 + i as i32 % 2)).into(),
    });
    let (a, solver) = (hidden(&small, 1), Solver::new().threads(2));
    let wanted = solver.clone().algorithm(Algorithm::Hessenberg).charpoly(&small).unwrap();
    assert_eq!(solver.charpoly(&a).unwrap(), wanted);
    let found = forced().threads(1).solve(Job::Charpoly, &a).unwrap();
    assert!(found.stats.primes <= 16);
    assert_eq!(found.charpoly, Some(wanted));
}

/// Modulo the first primes these are the samples, with their short polynomials.
#[test]
fn a_guess_that_the_first_primes_agree_with_is_refuted() {
    for (small, count) in samples(20).iter().flat_map(|a| [(a, 3), (a, 8), (a, 24)]) {
        // The first changes no trace, and the second splits an eigenvalue.
        for places in [&[(0, 7), (7, 19), (19, 0)][..], &[(19, 19)]] {
            let mut changed = small.clone();
            places.iter().for_each(|&at| changed[at] += first_primes(count));
            let (a, wanted) = (hidden(&changed, 5), oracle::charpoly(&changed));
            let over_q = fractions(&changed, 5, |i| Integer::from(1 + i));
            for solver in [Solver::new(), forced().threads(1), forced().threads(2)] {
                assert_eq!(solver.charpoly(&a).unwrap().coefficients(), wanted);
                let found = solver.over(&Rationals).charpoly(&over_q).unwrap();
                assert_eq!(found.coefficients(), divided(&changed, 5));
            }
        }
    }
}

#[test]
fn primes_that_divide_a_denominator_or_every_pivot_only_cost_time() {
    for (small, count) in samples(20).iter().flat_map(|a| [(a, 1), (a, 8), (a, 11)]) {
        let bad = first_primes(count);
        let a = fractions(small, 1, |i| if i % 3 == 1 { bad.clone() } else { Integer::ONE });
        let multiple = small.map(|x| x * &bad);
        for solver in [Solver::new(), forced()] {
            let found = solver.over(&Rationals).charpoly(&a).unwrap();
            assert_eq!(found.coefficients(), divided(small, 1));
            let found = solver.charpoly(&multiple).unwrap();
            assert_eq!(found.coefficients(), oracle::charpoly(&multiple));
        }
    }
}

#[test]
fn a_long_answer_goes_to_the_other_engines() {
    let mut a = Seeded(5).matrix(40, 90);
    (0..40).for_each(|i| a[(i, i)] = Integer::ZERO);
    let found = Solver::new().solve(Job::Charpoly, &a).unwrap();
    assert_ne!(found.stats.algorithm, "short-answer");
    assert_eq!(found.charpoly.unwrap().coefficients(), oracle::charpoly(&a));
}

#[test]
fn a_short_answer_goes_into_shards() {
    let small = repeated(40, true);
    let mut plan = Solver::new().plan(Job::Charpoly, &hidden(&small, 60)).unwrap();
    let worker = plan.worker().unwrap();
    while !plan.missing().is_empty() {
        plan.add(&worker.solve(&plan.missing()).unwrap()).unwrap();
    }
    assert_eq!(plan.combine().unwrap().charpoly.unwrap().coefficients(), oracle::charpoly(&small));
}

#[test]
fn every_memory_limit_gives_the_answer_or_a_need_above_it() {
    let small = Seeded(6).matrix(40, 2);
    let (a, wanted) = (hidden(&small, 40), oracle::charpoly(&small));
    for solver in [Solver::new().threads(2), forced().threads(2)] {
        let within = |limit: u64| match solver.clone().max_memory(limit).solve(Job::Charpoly, &a) {
            Err(Error::Memory { needed, .. }) if needed > limit => None,
            found => {
                let found = found.unwrap();
                assert_eq!(found.charpoly.unwrap().coefficients(), wanted);
                Some(found.stats.algorithm)
            }
        };
        let engines: Vec<_> = (1..30).map(|k| within(k << 17)).collect();
        assert_eq!((engines[0], engines[28]), (None, Some("short-answer")));
    }
}

#[test]
fn progress_rises_through_guess_and_proof_and_a_callback_cancels() {
    for n in (100..).step_by(50) {
        let a = Seeded(7).matrix(n, 30);
        let reports = Arc::new(Mutex::new(Vec::new()));
        let seen = reports.clone();
        let solver = forced().progress(move |report| seen.lock().unwrap().push(report.fraction));
        solver.charpoly(&a).unwrap();
        let reports = reports.lock().unwrap();
        if reports.len() >= 4 {
            assert!(reports.is_sorted() && reports[0] < 0.9 && reports[reports.len() - 1] == 1.0);
            let handle = Cancel::new();
            let solver = forced().cancel_with(&handle).progress(move |_| handle.cancel());
            return assert_eq!(solver.charpoly(&a), Err(Error::Cancelled));
        }
    }
}
