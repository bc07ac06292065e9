//! `SparseMatrix`: its constructors, and every job on it over Z, Q and Z/m.

use leverrier::ring::{AnyElement, AnyRing, Ring};
use leverrier::{Algorithm, Error, Integer, Job, Matrix, Outcome, Solver, SparseMatrix};

use crate::oracle::{self, Seeded};

const JOBS: [Job; 4] = [Job::Charpoly, Job::Det, Job::Adjugate, Job::All];
const MOST_ROWS: usize = 1 << 20;

/// A cycle through all rows, and so many more entries a row at random places, which may repeat.
fn places(random: &mut Seeded, n: usize, more: usize) -> Vec<(usize, usize)> {
    let others: Vec<_> = (0..more * n).map(|k| (k % n, random.below(n))).collect();
    (0..n).map(|i| (i, (i + 1) % n)).chain(others).collect()
}

fn integers(random: &mut Seeded, n: usize, more: usize, bits: usize) -> SparseMatrix<Integer> {
    let triplets = places(random, n, more).into_iter().map(|(i, j)| (i, j, random.integer(bits)));
    SparseMatrix::from_triplets(n, triplets).unwrap()
}

fn dense<T: Clone>(a: &SparseMatrix<T>, zero: T, add: impl Fn(&T, &T) -> T) -> Matrix<T> {
    let mut dense = Matrix::from_fn(a.n(), |_, _| zero.clone());
    a.triplets().for_each(|(i, j, x)| dense[(i, j)] = add(&dense[(i, j)], x));
    dense
}

fn dense_integers(a: &SparseMatrix<Integer>) -> Matrix<Integer> {
    dense(a, Integer::ZERO, |x, y| x + y)
}

/// Checks that the outcome has the job's results out of `all`, and no others.
#[track_caller]
fn assert_has<T: PartialEq + std::fmt::Debug>(
    outcome: &Outcome<T>,
    job: Job,
    (charpoly, det, adjugate): &(Vec<T>, T, Matrix<T>),
) {
    let has = |part| job == part || job == Job::All;
    let coefficients = outcome.charpoly.as_ref().map(|p| p.coefficients());
    assert_eq!(coefficients, has(Job::Charpoly).then_some(&charpoly[..]));
    assert_eq!(outcome.det.as_ref(), has(Job::Det).then_some(det));
    assert_eq!(outcome.adjugate.as_ref(), has(Job::Adjugate).then_some(adjugate));
}

/// A cycle with weights 1 and one weight 2: its polynomial is x^n - 2.
fn cycle(n: usize) -> SparseMatrix<i64> {
    SparseMatrix::from_triplets(n, (0..n).map(|i| (i, (i + 1) % n, 1 + i64::from(i == 0)))).unwrap()
}

#[test]
fn every_job_over_z_agrees_with_the_oracle() {
    let (random, solver) = (&mut Seeded(1), Solver::new().verify(true));
    for (n, more, bits) in [(0, 0, 1), (1, 2, 70), (3, 1, 4), (20, 1, 1), (36, 2, 5), (34, 1, 90)] {
        let a = integers(random, n, more, bits);
        let truth = oracle::all(&dense_integers(&a));
        JOBS.iter().for_each(|&job| assert_has(&solver.solve(job, &a).unwrap(), job, &truth));
    }
}

#[test]
fn a_forced_algorithm_treats_both_forms_alike() {
    let a = integers(&mut Seeded(2), 9, 2, 6);
    for &algorithm in Algorithm::ALL {
        for job in JOBS {
            let solver = Solver::new().algorithm(algorithm);
            let values = |x: Outcome| (x.charpoly, x.det, x.adjugate);
            let expected = solver.solve(job, &dense_integers(&a)).map(values);
            assert_eq!(solver.solve(job, &a).map(values), expected, "{algorithm:?} {job:?}");
        }
    }
}

#[test]
fn entries_in_one_place_add_beyond_their_type() {
    let a = SparseMatrix::from_triplets(1, [(0, 0, i8::MAX), (0, 0, i8::MAX)]).unwrap();
    assert_eq!(leverrier::det(&a), Ok(254.into()));
}

#[test]
fn compressed_rows_may_list_their_columns_in_any_order() {
    let a = SparseMatrix::from_compressed_rows(3, &[0, 2, 2, 3], &[2, 0, 1], vec![5, 6, 7]);
    assert_eq!(a, SparseMatrix::from_triplets(3, [(2, 1, 7), (0, 0, 6), (0, 2, 5)]));
}

#[test]
fn a_bad_list_is_refused_with_its_place() {
    let rows = |starts: &[usize], columns: &[usize]| {
        SparseMatrix::from_compressed_rows(2, starts, columns, vec![1, 1])
    };
    for (made, words) in [
        (SparseMatrix::from_triplets(2, [(0, 0, 1), (1, 2, 1)]), "entry 1 is at (1, 2)"),
        (SparseMatrix::from_triplets(MOST_ROWS + 1, []), "past the limit of 1048576"),
        (SparseMatrix::from_compressed_rows(usize::MAX, &[], &[], vec![]), "past the limit"),
        (rows(&[0, 2], &[0, 1]), "take 3 starts, not 2"),
        (rows(&[1, 2, 3], &[0, 1]), "row 0 starts at 1"),
        (rows(&[0, 3, 2], &[0, 1]), "row 1 starts at 3"),
        (rows(&[0, 1, 1], &[0, 1]), "the last row ends at 1"),
        (rows(&[0, 1, 2], &[0]), "2 entries, but 1 columns"),
        (rows(&[0, 1, 2], &[0, 2]), "outside"),
    ] {
        assert!(matches!(&made, Err(Error::Shape(cause)) if cause.contains(words)), "{made:?}");
    }
}

#[test]
fn every_job_modulo_m_is_that_over_z_reduced() {
    let random = &mut Seeded(3);
    let large = "170141183460469231731687303715884105727";
    for (n, bits) in [(7, 9), (34, 2), (33, 66)] {
        let a = integers(random, n, 2, bits);
        let (charpoly, det, adjugate) = oracle::all(&dense_integers(&a));
        for m in ["1", "2", "12", "101", "65521", "4294967296", "2305843009213693951", large] {
            let ring: AnyRing = format!("Z/{m}").parse().unwrap();
            let image = |x: &Integer| ring.integer(x);
            let truth = (charpoly.iter().map(image).collect(), image(&det), adjugate.map(image));
            for (job, verify) in JOBS.into_iter().flat_map(|job| [(job, false), (job, true)]) {
                let outcome = Solver::new().verify(verify).over(&ring).solve(job, &a.map(image));
                assert_has(&outcome.unwrap(), job, &truth);
            }
        }
    }
}

/// The dense Hessenberg process over Z shares nothing with the ways modulo m.
#[test]
fn each_way_modulo_m_agrees_with_a_dense_engine_over_z() {
    let (random, n) = (&mut Seeded(7), 256);
    let regular = integers(random, n, 1, 20);
    // Rows that share their one column: the eigenvalue 0, many times over.
    let star = (0..n).flat_map(|i| [(i, i % 7), (i % 5, i)]).collect::<Vec<_>>();
    let star = star.into_iter().map(|(i, j)| (i, j, random.integer(20)));
    let star = SparseMatrix::from_triplets(
        n,
        star.chain((0..n / 2).map(|i| (i, i + 1, Integer::from(i + 1)))),
    )
    .unwrap();
    // Equal paths from one vertex: every other eigenvalue is repeated too.
    let edges = (1..n).flat_map(|i| [(i, i.saturating_sub(3), 2), (i.saturating_sub(3), i, -5)]);
    let spider = SparseMatrix::from_triplets(n, edges).unwrap().map(|&x| Integer::from(x));
    let cut = regular.triplets().filter(|(i, j, _)| i / 100 <= j / 100);
    let blocks = SparseMatrix::from_triplets(n, cut.map(|(i, j, x)| (i, j, x.clone()))).unwrap();
    let mut seen = Vec::new();
    for a in [regular, star, spider, blocks] {
        let dense = Solver::new().algorithm(Algorithm::Hessenberg).charpoly(&a).unwrap();
        for m in ["2", "1000003", "1000000", "2305843009213693951", "18446744073709551557"] {
            let ring: AnyRing = format!("Z/{m}").parse().unwrap();
            let image = |x: &Integer| ring.integer(x);
            let (wanted, a) =
                (Vec::from_iter(dense.coefficients().iter().map(image)), a.map(image));
            let solve = |job| Solver::new().over(&ring).solve(job, &a).unwrap();
            let (charpoly, det) = (solve(Job::Charpoly), solve(Job::Det));
            assert_eq!(charpoly.charpoly.unwrap().coefficients(), wanted, "{m}");
            assert_eq!(det.det.as_ref(), Some(&wanted[0]), "{m}");
            seen.extend([charpoly.stats.algorithm, det.stats.algorithm]);
        }
    }
    for way in ["blocks", "components", "lanczos", "sparse-lu"] {
        assert!(seen.contains(&way), "{way} is not among {seen:?}");
    }
}

#[test]
fn a_large_polynomial_modulo_a_prime_takes_little_memory() {
    // A companion matrix, with so many more vertices that each add a factor x.
    let (random, n) = (&mut Seeded(8), 1500);
    let lower: Vec<_> = (0..n).map(|_| random.integer(70)).collect();
    for (m, way, more) in [
        ("1000003", "lanczos", 0),
        ("2305843009213693951", "wiedemann", 0),
        ("18446744073709551557", "wiedemann", 3),
    ] {
        let ring: AnyRing = format!("Z/{m}").parse().unwrap();
        let last = lower.iter().enumerate().map(|(j, c)| (n - 1, j, -c));
        let above = (1..n).map(|j| (j - 1, j, Integer::ONE));
        // Paths from row 0 to row 1, whose weights cancel.
        let weights = [5, 7, -12].map(Integer::from).into_iter().zip(n..n + more);
        let detours = weights.flat_map(|(x, k)| [(0, k, x), (k, 1, Integer::ONE)]);
        let a = SparseMatrix::from_triplets(n + more, last.chain(above).chain(detours)).unwrap();
        let solver = Solver::new().max_memory(12 << 20);
        let found = solver.over(&ring).solve(Job::Charpoly, &a.map(|x| ring.integer(x))).unwrap();
        let wanted =
            vec![ring.zero(); more].into_iter().chain(lower.iter().map(|c| ring.integer(c)));
        assert!(
            found.charpoly.unwrap().into_coefficients().into_iter().eq(wanted.chain([ring.one()]))
        );
        assert_eq!(found.stats.algorithm, way);
    }
}

#[test]
fn a_dense_matrix_of_fractions_that_is_mostly_zeros_is_solved_as_a_list() {
    let (ring, n): (AnyRing, _) = ("Q".parse().unwrap(), 300);
    // A cycle, with the weight 1 / (i + 1) in row i.
    let weight = |i: usize| ring.parse(&format!("1/{}", i + 1)).unwrap();
    let a = Matrix::from_fn(n, |i, j| if j == (i + 1) % n { weight(i) } else { ring.zero() });
    let mut wanted = vec![ring.zero(); n + 1];
    wanted[0] = (0..n).fold(ring.parse("-1").unwrap(), |c, i| ring.mul(&c, &weight(i)));
    wanted[n] = ring.one();
    let outcome = Solver::new().over(&ring).solve(Job::Charpoly, &a).unwrap();
    assert_eq!(outcome.charpoly.unwrap().coefficients(), wanted);
    assert_eq!(outcome.stats.algorithm, "lanczos");
}

#[test]
fn every_job_over_q_is_that_of_a_multiple_scaled() {
    let (random, n) = (&mut Seeded(4), 24);
    let ring: AnyRing = "Q".parse().unwrap();
    let primes = (1000..).filter(|p| (2..40).all(|q| p % q != 0)).take(n).collect::<Vec<i64>>();
    let common = primes.iter().fold(Integer::from(6), |product, &p| product * Integer::from(p));
    let over = |x: &Integer, k: usize| -> AnyElement {
        let power = (0..k).fold(Integer::ONE, |power, _| power * &common);
        ring.parse(&format!("{x}/{power}")).unwrap()
    };
    // The denominators are shared, or belong to the rows, or to the columns.
    for kind in 0..3 {
        let entry = |(i, j): (usize, usize)| {
            let denominator = [1 + (i + j) as i64 % 3, primes[i], primes[j]][kind];
            let others = primes.iter().chain(&[2, 3]).filter(|&&p| p != denominator);
            (i, j, others.fold(random.integer(4), |product, &p| product * Integer::from(p)))
        };
        let triplets = places(&mut Seeded(5), n, 2).into_iter().map(entry);
        let multiple = SparseMatrix::from_triplets(n, triplets).unwrap();
        let (charpoly, det, adjugate) = oracle::all(&dense_integers(&multiple));
        let charpoly = charpoly.iter().enumerate().map(|(k, c)| over(c, n - k)).collect();
        let truth = (charpoly, over(&det, n), adjugate.map(|x| over(x, n - 1)));
        for job in JOBS {
            let a = multiple.map(|x| over(x, 1));
            assert_has(
                &Solver::new().verify(true).over(&ring).solve(job, &a).unwrap(),
                job,
                &truth,
            );
        }
    }
}

#[test]
fn any_other_ring_takes_a_sparse_matrix_that_fits_as_a_dense_one() {
    let ring: AnyRing = "Z[t]".parse().unwrap();
    let t = ring.parse("t").unwrap();
    let a = |n| cycle(n).map(|_| t.clone());
    assert_eq!(Solver::new().over(&ring).det(&a(21)), ring.parse("t^21"));
    assert!(matches!(Solver::new().over(&ring).det(&a(300_000)), Err(Error::Memory { .. })));
}

#[test]
fn a_job_that_only_fits_sparse_is_done_so() {
    let n = 100_000;
    let triangle = (0..n).flat_map(|i| [(i, i, 1 + i64::from(i % 50_000 == 7)), (i + 1, i / 2, 3)]);
    let a = SparseMatrix::from_triplets(n, triangle.filter(|entry| entry.0 < n)).unwrap();
    assert_eq!(Solver::new().max_memory(200 << 20).verify(true).det(&a), Ok(4.into()));
    // Each row of a zero matrix is a block of its own, and those count too.
    let zero = SparseMatrix::<i64>::from_triplets(n, []).unwrap();
    assert!(matches!(
        Solver::new().max_memory(10 << 20).charpoly(&zero),
        Err(Error::Memory { .. })
    ));
}

#[test]
fn a_long_cycle_and_a_long_path_have_their_polynomials_in_little_memory() {
    let (n, solver) = (300_000, Solver::new().max_memory(200 << 20));
    assert_eq!(solver.charpoly(&cycle(n)).unwrap().to_string(), "x^300000 - 2");
    let path = (1..n).map(|i| (i - 1, i, 1i64)).chain([(1, 0, 3), (7, 7, 5)]);
    let found = solver.charpoly(&SparseMatrix::from_triplets(n, path).unwrap()).unwrap();
    assert_eq!(found.to_string(), "x^300000 - 5*x^299999 - 3*x^299998 + 15*x^299997");
}

#[test]
fn blocks_that_come_many_times_agree_with_the_oracle() {
    // With and without a block that comes once.
    for n in [72, 73] {
        let pairs = (0..32).map(|i| (i, i ^ 1, 2 + i as i64 % 2));
        let diagonal = (0..66).map(|i| (i, i, [1, -4][i % 2])).chain((72..n).map(|i| (i, i, 9)));
        let entries = pairs.chain(diagonal);
        let a = SparseMatrix::from_triplets(n, entries).unwrap().map(|&x| Integer::from(x));
        let found = Solver::new().charpoly(&a).unwrap();
        assert_eq!(found.coefficients(), oracle::charpoly(&dense_integers(&a)));
    }
}

#[test]
fn a_job_that_needs_all_entries_of_a_large_matrix_is_refused() {
    let (a, solver) = (cycle(300_000), Solver::new());
    let refusals = [
        solver.solve(Job::Adjugate, &a),
        solver.solve(Job::All, &a),
        solver.clone().algorithm(Algorithm::Hessenberg).solve(Job::Charpoly, &a),
        solver.clone().direct(true).solve(Job::Det, &a),
    ];
    for refusal in refusals {
        assert!(matches!(refusal, Err(Error::Memory { .. })), "{refusal:?}");
    }
    for ring in ["Q", "Z/7"] {
        let ring: AnyRing = ring.parse().unwrap();
        let refusal = solver.over(&ring).inverse(&a.map(|&x| ring.integer(&x.into())));
        assert!(matches!(refusal, Err(Error::Memory { .. })), "{ring}");
    }
}

#[test]
fn shards_of_one_form_complete_a_plan_of_the_other() {
    for bits in [5, 80] {
        let a = integers(&mut Seeded(6), 40, 2, bits);
        let (all, solver) = (dense_integers(&a), Solver::new());
        let truth = oracle::all(&all);
        for job in JOBS {
            let plans = [solver.plan(job, &a).unwrap(), solver.plan(job, &all).unwrap()];
            assert_eq!(plans[0].name(), plans[1].name());
            let workers = [plans[1].worker().unwrap(), plans[0].worker().unwrap()];
            for (mut plan, worker) in plans.into_iter().zip(workers) {
                while !plan.missing().is_empty() {
                    plan.add(&worker.solve(&plan.missing()).unwrap()).unwrap();
                }
                assert_has(&plan.combine().unwrap(), job, &truth);
            }
        }
    }
}

#[test]
fn the_name_of_a_large_job_depends_on_the_matrix_and_not_on_its_list() {
    let name = |triplets: &[(usize, usize, i64)]| {
        let a = SparseMatrix::from_triplets(20_001, triplets.iter().copied()).unwrap();
        Solver::new().plan(Job::Det, &a).unwrap().name()
    };
    assert_eq!(name(&[(1, 2, 3)]), name(&[(5, 5, 0), (1, 2, 4), (1, 2, -1)]));
    assert_ne!(name(&[(1, 2, 3)]), name(&[(2, 1, 3)]));
    assert_ne!(name(&[(1, 2, 3)]), name(&[(1, 2, -3)]));
}
