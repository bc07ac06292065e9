//! Whole jobs over the integers, with every algorithm.

use leverrier::{Algorithm, Error, Integer, Job, Matrix, MatrixRef, Solver};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::duties::Traits;
use crate::oracle::{self, Seeded};

/// Checks every job with every algorithm, which may refuse only what is not its duty.
fn assert_all_algorithms_agree_with_the_oracle(a: &Matrix<Integer>) {
    let (charpoly, det, adjugate) = oracle::all(a);
    let traits = Traits::of(a);
    for &algorithm in Algorithm::ALL {
        for job in [Job::Charpoly, Job::Det, Job::Adjugate, Job::Inverse, Job::All] {
            let place = format!("{algorithm} on {job:?}, n = {}", a.n());
            match Solver::new().algorithm(algorithm).solve(job, a) {
                Err(Error::NotApplicable { .. }) if !traits.must_solve(algorithm, job) => {}
                Err(Error::Singular) if job == Job::Inverse && det.is_zero() => {}
                Err(error) => panic!("{place}: {error}"),
                Ok(found) => {
                    assert!(job != Job::Inverse || !det.is_zero(), "{place}");
                    let has = |jobs: &[Job]| job == Job::All || jobs.contains(&job);
                    let coefficients = found.charpoly.as_ref().map(|p| p.coefficients());
                    assert_eq!(
                        coefficients,
                        has(&[Job::Charpoly]).then_some(&*charpoly),
                        "{place}"
                    );
                    assert_eq!(
                        found.det.as_ref(),
                        has(&[Job::Det, Job::Inverse]).then_some(&det),
                        "{place}"
                    );
                    let wanted = has(&[Job::Adjugate, Job::Inverse]).then_some(&adjugate);
                    assert_eq!(found.adjugate.as_ref(), wanted, "{place}");
                }
            }
        }
    }
}

#[test]
fn the_documented_program_runs() -> Result<(), Error> {
    let a: Matrix<i64> = Matrix::from_rows(vec![vec![2, 1], vec![7, 3]])?;
    assert_eq!(leverrier::charpoly(&a)?.to_string(), "x^2 - 5*x - 1");
    assert_eq!(leverrier::det(&a)?, Integer::from(-1));
    assert_eq!(leverrier::adjugate(&a)?.to_string(), "[3, -1; -7, 2]");
    let big: Integer = "123456789012345678901234567890".parse()?;
    let all = leverrier::all(&Matrix::from_rows(vec![vec![big.clone()]])?)?;
    assert_eq!((all.det, &all.adjugate[(0, 0)]), (big, &Integer::ONE));
    Ok(())
}

#[test]
fn small_entries_at_every_size() {
    for n in (0..19).chain([25, 33]) {
        assert_all_algorithms_agree_with_the_oracle(&Seeded(n as u64).matrix(n, 4));
    }
}

#[test]
fn entries_on_both_sides_of_each_word_size() {
    for bits in [1, 13, 14, 15, 19, 24, 26, 27, 28, 31, 53, 62, 63, 64, 65, 128, 700] {
        for n in [1, 2, 3, 4, 5, 9] {
            assert_all_algorithms_agree_with_the_oracle(&Seeded(bits as u64).matrix(n, bits));
        }
    }
}

#[test]
fn few_rows_of_entries_with_every_bit_set() {
    let mut seeded = Seeded(2);
    for (n, words) in (1..=4).flat_map(|n| (1..=22).map(move |words| (n, words))) {
        let a = Matrix::from_fn(n, |_, _| {
            Integer::from_sign_and_bytes(
                seeded.below(2) == 1,
                &vec![255; 8 * words - seeded.below(3) / 2],
            )
        });
        let (charpoly, det, adjugate) = oracle::all(&a);
        assert_eq!(leverrier::charpoly(&a).unwrap().coefficients(), charpoly);
        assert_eq!(
            (leverrier::det(&a).unwrap(), leverrier::adjugate(&a).unwrap()),
            (det, adjugate)
        );
    }
}

#[test]
fn singular_matrices_of_every_kind() {
    for (n, bits) in [(4, 2), (9, 3), (18, 2), (7, 80)] {
        for rank in [0, 1, n / 2, n - 2, n - 1] {
            assert_all_algorithms_agree_with_the_oracle(&Seeded(7).of_rank(n, rank, bits));
        }
        for k in [0, 1, n - 1] {
            let a = Seeded(8).matrix(n, bits);
            let changed = |entry: &dyn Fn(usize, usize) -> Integer| Matrix::from_fn(n, entry);
            for b in [
                changed(&|i, j| if i == k { Integer::ZERO } else { a[(i, j)].clone() }),
                changed(&|i, j| if j == k { Integer::ZERO } else { a[(i, j)].clone() }),
                changed(&|i, j| a[(if i == k { 2 } else { i }, j)].clone()),
                changed(&|i, j| a[(i, if j == k { 2 } else { j })].clone()),
            ] {
                assert_all_algorithms_agree_with_the_oracle(&b);
            }
        }
    }
}

#[test]
fn repeated_eigenvalues_and_sparse_patterns() {
    let mut seeded = Seeded(5);
    let (n, block) = (20, seeded.matrix(4, 3));
    let of = |entry: &dyn Fn(usize, usize) -> i32| Matrix::from_fn(n, |i, j| entry(i, j).into());
    for a in [
        of(&|i, j| -3 * i32::from(i == j)),
        of(&|_, _| 1),
        of(&|i, j| i32::from(j == i + 1)),
        of(&|i, j| 2 * i32::from(i == j) + i32::from(j == i + 1 && j % 3 > 0)),
        of(&|i, j| i32::from(j == (7 * i + 3) % n) * (i as i32 - 30)),
        Matrix::from_fn(n, |i, j| {
            &block[(i / 5, j / 5)] * Integer::from(i32::from(i % 5 == j % 5))
        }),
        Matrix::from_fn(n, |i, j| seeded.integer(if i % 4 <= j % 4 { 3 } else { 0 })),
    ] {
        assert_all_algorithms_agree_with_the_oracle(&a);
        assert_all_algorithms_agree_with_the_oracle(&seeded.conjugate(a));
    }
}

#[test]
fn entries_that_vanish_modulo_the_first_primes() {
    for primes in [
        [8191, 8179, 8171],
        [8_388_593, 8_388_587, 8_388_581],
        [16_777_213, 16_777_199, 16_777_183],
        [33_554_393, 33_554_383, 33_554_371],
    ] {
        let factor = primes.iter().fold(Integer::ONE, |product, &p| product * Integer::from(p));
        let a = Seeded(3).matrix(9, 5);
        let places: [fn(usize, usize) -> bool; 4] =
            [|_, _| true, |i, _| i < 2, |i, j| j == 0 && i > 0, |i, j| i + j < 2];
        for scaled in places {
            let entry = |i, j| if scaled(i, j) { &a[(i, j)] * &factor } else { a[(i, j)].clone() };
            assert_all_algorithms_agree_with_the_oracle(&Matrix::from_fn(9, entry));
        }
    }
}

#[test]
fn hadamard_matrices_meet_the_bound_at_every_scale() {
    for scale in (1..60).map(|k| Integer::from(3i128.pow(k) / 2)) {
        let a = oracle::hadamard(8).map(|x| x * &scale);
        let wanted = (0..8).fold(Integer::from(-4096), |power, _| power * &scale);
        let traits = Traits::of(&a);
        for &algorithm in Algorithm::ALL {
            match Solver::new().algorithm(algorithm).det(&a) {
                Err(Error::NotApplicable { .. }) if !traits.must_solve(algorithm, Job::Det) => {}
                found => assert_eq!(found.as_ref(), Ok(&wanted), "{algorithm}"),
            }
        }
    }
    assert_all_algorithms_agree_with_the_oracle(&oracle::hadamard(32));
}

#[test]
fn results_do_not_depend_on_threads_or_baby_steps() {
    let solver = Solver::new().algorithm(Algorithm::PreparataSarwate);
    // The second needs so few primes that threads share each product.
    let cycle = Matrix::from_fn(100, |i, j| i32::from(j == (i + 1) % 100 || i + j == 7).into());
    for a in [Seeded(1).matrix(45, 4), cycle] {
        let wanted = solver.clone().threads(1).all(&a).unwrap();
        assert_eq!(wanted.charpoly.coefficients(), oracle::charpoly(&a));
        for (threads, m) in [(2, 0), (7, 0), (0, 1), (1, 2), (3, 11), (1, 44), (1, 1000)] {
            assert_eq!(solver.clone().threads(threads).baby_steps(m).all(&a).unwrap(), wanted);
        }
    }
}

#[test]
fn primitive_and_strided_entries_give_the_same_results() {
    let table = [u64::MAX, 1, 9, 7, u64::MAX - 1, 9];
    let transposed = MatrixRef::strided(2, &table, 1, 3).unwrap();
    let wanted = format!("[{}, -7; -1, {}]", u64::MAX - 1, u64::MAX);
    assert_eq!(leverrier::adjugate(transposed).unwrap().to_string(), wanted);
    let least = MatrixRef::row_major(2, &[i128::MIN, 0, 5, -1]).unwrap();
    assert_eq!(leverrier::det(least).unwrap(), Integer::from(1u128 << 127));
    assert!(matches!(MatrixRef::strided(3, &table, 3, 1), Err(Error::Shape(_))));
    assert!(matches!(Matrix::from_rows(vec![vec![1, 2], vec![3]]), Err(Error::Shape(_))));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn the_adjugate_and_cayley_hamilton_identities_hold(n in 1..16usize, lost in 0..3usize, bits in 1..100usize, seed: u64) {
        let a = Seeded(seed).of_rank(n, n.saturating_sub(lost), bits);
        for algorithm in [Algorithm::Auto, Algorithm::PreparataSarwate] {
            let all = Solver::new().algorithm(algorithm).all(&a).unwrap();
            prop_assert_eq!(oracle::product(&a, &all.adjugate), oracle::evaluate(&[all.det], &a));
            prop_assert!(oracle::evaluate(all.charpoly.coefficients(), &a).entries().iter().all(Integer::is_zero));
        }
    }
}
