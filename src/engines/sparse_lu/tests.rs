//! The engine against dense Preparata-Sarwate, which never pivots.

use dashu_int::IBig;

use super::fronts::Fronts;
use crate::engines::{Problem, Work, preparata_sarwate};
use crate::modular::sparse_lu::{Diagonal, matching};
use crate::multimodular::divisor::PRIME_BITS;
use crate::multimodular::primes::Primes;
use crate::multimodular::{Input, Prepared};
use crate::runtime::Context;
use crate::types::{Algorithm, Integer, Job, Random, word};

fn matrix<T: Into<IBig>>(n: usize, mut entry: impl FnMut(usize, usize) -> T) -> Input {
    Input::from_big(n, (0..n * n).map(|at| entry(at / n, at % n).into()).collect())
}

fn changed(
    a: &Input,
    entry: impl Fn(&dyn Fn(usize, usize) -> IBig, usize, usize) -> IBig,
) -> Input {
    matrix(a.n, |i, j| entry(&|i, j| a.entries().get(i * a.n + j).into_owned(), i, j))
}

/// A grid's graph with these loops, and with the weight of each arc.
fn grid(
    rows: usize,
    columns: usize,
    middle: impl Fn(i64) -> i64,
    weight: impl Fn(usize, usize) -> i64,
) -> Input {
    let n = rows * columns;
    let arc = |i: usize, j: usize| match (i / columns).abs_diff(j / columns)
        + (i % columns).abs_diff(j % columns)
    {
        1 => weight(i, j),
        _ => 0,
    };
    matrix(n, |i, j| if i == j { middle((0..n).map(|k| arc(i, k)).sum()) } else { -arc(i, j) })
}

fn scattered(n: usize, seed: u64) -> Input {
    let mut random = Random(seed);
    matrix(n, |i, j| match j == (i + 5) % n || random.word() % (n as u64) < 3 {
        true => random.within(4) | 1,
        false => 0,
    })
}

fn prepare<'a>(context: Context<'a>, job: Job, a: &'a Input) -> Work<'a> {
    let options = crate::Solver::new().algorithm(Algorithm::SparseLu).options();
    Problem::new(context, options, job, a).prepare().unwrap()
}

fn primes<'a>(context: Context<'a>, job: Job, a: &'a Input) -> Prepared<'a> {
    let Work::Primes(prepared) = prepare(context, job, a) else { panic!("no primes are left") };
    prepared
}

/// The determinant, and then the adjugate.
fn oracle(a: &Input) -> Vec<Integer> {
    let context = Context::each().last().unwrap();
    let bound = crate::multimodular::bound::Bounds::new(a).charpoly;
    let prepared =
        preparata_sarwate::prepare(context, a, Job::All, bound, None, &|_| true).unwrap();
    let mut values = prepared.run(context).unwrap().0;
    values.drain(1..a.n);
    if a.n % 2 == 1 {
        values[0] = -&values[0];
    }
    values
}

fn by_fronts(a: &Input) -> Integer {
    let (context, a) = (Context { threads: 2, ..Context::each().last().unwrap() }, a.sparse());
    let fronts = |rows| Fronts::new(a, &Diagonal::new(a.pattern(), rows), 1.0);
    let fronts = matching::perfect(context.control, a.pattern()).unwrap().map(fronts);
    Integer(fronts.map_or(IBig::ZERO, |fronts| fronts.det(context, a).unwrap()))
}

/// Checks all jobs on all back ends, and returns the determinant and whether the adjugate is 0.
fn check(a: &Input) -> (Integer, bool) {
    let wanted = oracle(a);
    for (context, threads) in Context::each().zip([2, 1, 3, 1]) {
        let context = Context { threads, ..context };
        for (job, wanted) in
            [(Job::Det, &wanted[..1]), (Job::Adjugate, &wanted[1..]), (Job::Inverse, &wanted)]
        {
            assert_eq!(prepare(context, job, a).finish(context).unwrap().values, wanted, "{job:?}");
        }
    }
    assert_eq!(by_fronts(a), wanted[0]);
    (wanted[0].clone(), wanted[1..].iter().all(Integer::is_zero))
}

#[test]
fn regular_matrices_of_each_kind_agree_with_the_recurrence() {
    let laplacian = grid(6, 7, |sum| sum + 1, |_, _| 1);
    for a in [
        matrix(1, |_, _| -7),
        matrix(2, |i, j| i + j),
        matrix(50, |i, j| if i.abs_diff(j) < 3 { (3 * i + j * j) % 7 + 1 } else { 0 }),
        matrix(
            45,
            |i, j| if i == j { 3 } else { i64::from(j == i / 2) - 2 * i64::from(i == j / 2) },
        ),
        matrix(40, |i, j| i32::from(i == 7) + 2 * i32::from(j == 3) + 5 * i32::from(i + j == 39)),
        grid(6, 7, |_| 0, |_, _| 1),
        grid(6, 7, |_| 1, |_, _| 1),
        grid(5, 8, |sum| sum + 1, |i, j| (i * i + j) as i64 % 5 + 1),
        changed(&laplacian, |a, i, j| a((11 * i + 3) % 42, j)),
        changed(&laplacian, |a, i, j| a(i, j) * ((IBig::from(i * j + 1) << 70) + 1)),
        changed(&laplacian, |a, i, j| a(i, j) << 40),
        changed(&scattered(24, 1), |a, i, j| a(i, j) * IBig::from(3 + j).pow(20 * (i % 9))),
        scattered(60, 2),
        laplacian,
    ] {
        assert!(!check(&a).0.is_zero(), "{}", a.n);
    }
}

#[test]
fn singular_matrices_keep_an_adjugate_exactly_at_rank_n_minus_1() {
    let (a, laplacian) = (scattered(48, 3), grid(6, 6, |sum| sum, |_, _| 1));
    for (a, is_zero) in [
        (grid(5, 7, |sum| sum, |i, j| (i + 2 * j) as i64 % 4 + 1), false),
        (changed(&a, |a, i, j| if i == 9 { a(2, j) * 3 - a(30, j) } else { a(i, j) }), false),
        (changed(&a, |a, i, j| if j == 9 { a(i, 2) << 80 } else { a(i, j) }), false),
        (changed(&a, |a, i, j| a(i, j) * u8::from(i != 4)), false),
        (changed(&a, |a, i, j| a(i % 46, j)), true),
        (grid(5, 5, |_| 0, |_, _| 1), true),
        (grid(6, 6, |sum| sum, |i, j| i64::from(i / 18 == j / 18)), true),
        (matrix(20, |i, j| i32::from(i == 0 || j == 0)), true),
        (matrix(3, |_, _| 0), true),
        (laplacian, false),
    ] {
        assert_eq!(check(&a), (Integer::ZERO, is_zero), "{}", a.n);
    }
}

#[test]
fn primes_that_divide_pivots_or_the_determinant_only_cost_time() {
    let lanes: IBig = Primes::new(PRIME_BITS, 1).iter().take(27).map(IBig::from).product();
    let single: IBig =
        (0..1 << 61).rev().filter(|&p| word::is_prime(p)).take(2).map(IBig::from).product();
    let (a, laplacian) = (scattered(16, 4), grid(4, 4, |sum| sum + 1, |_, _| 1));
    for bad in [&lanes * &single, lanes, single, 16_777_199.into()] {
        for a in [
            changed(&laplacian, |a, i, j| if i == j { a(i, j) * &bad } else { a(i, j) }),
            changed(&a, |a, i, j| if j % 5 == 0 { a(i, j) * &bad } else { a(i, j) }),
            changed(&a, |a, i, j| if i == 2 { a(1, j) + a(2, j) * &bad } else { a(i, j) }),
            // Singular modulo those primes only, with the kernel vector (1, ..., 1).
            changed(&laplacian, |a, i, j| a(i, j) - u8::from(i == j) + &bad * u8::from(i + j == 0)),
        ] {
            assert!(!check(&a).0.is_zero());
        }
    }
}

#[test]
fn primes_so_small_that_pivots_often_vanish_are_declined_or_right() {
    let context = Context::each().last().unwrap();
    let small: Vec<u64> =
        Primes { bits: 13, above: 40 }.iter().filter(|&p| p < 900).take(142).collect();
    let mut declined = 0;
    for a in
        [scattered(40, 5), grid(6, 6, |sum| sum + 1, |_, _| 1), grid(6, 6, |sum| sum, |_, _| 1)]
    {
        let prepared = primes(context, Job::Inverse, &a);
        let solved = prepared.residues(context, &small).unwrap();
        declined += small.len() - solved.len();
        assert_eq!(prepared.combine(context, solved).unwrap(), oracle(&a));
    }
    assert!(declined > 5, "{declined}");
}

#[test]
fn lifting_and_a_tight_bound_leave_few_bits_to_the_primes() {
    let context = Context::each().last().unwrap();
    let symmetric = grid(7, 7, |sum| sum + 1, |i, j| (i * j * 7919 % 100_003) as i64 + 1);
    for a in
        [symmetric, grid(7, 7, |sum| sum + 1, |i, j| ((i * i + j) * 7919 % 100_003) as i64 + 1)]
    {
        let (prepared, det) = (primes(context, Job::Det, &a), &oracle(&a)[0]);
        let rest = Integer(&det.0 / &prepared.divisor);
        assert!(3 * rest.bits() < det.bits(), "{rest} {det}");
        assert!(prepared.bound < rest.bits() as f64 + 2.0, "{rest} {}", prepared.bound);
        assert_eq!(&prepared.run(context).unwrap().0[0], det);
    }
}

#[test]
fn a_pattern_without_a_matching_needs_no_prime() {
    let context = Context::each().last().unwrap();
    let a =
        changed(&scattered(30, 7), |a, i, j| if i < 3 { u8::from(j < 2).into() } else { a(i, j) });
    let found = prepare(context, Job::Det, &a).finish(context).unwrap();
    assert_eq!((found.values, found.primes), (vec![Integer::ZERO], 0));
}

#[test]
fn fronts_let_the_many_vanishing_pivots_of_a_matrix_of_signs_wait() {
    let (solver, mut regular) = (crate::Solver::new().algorithm(Algorithm::Lu), 0);
    for seed in 0..300 {
        let (n, mut random) = (2 + seed % 41, Random(seed as u64));
        let is_entry = |i: usize, j: usize| match seed % 4 {
            0 => i.abs_diff(j) < 2,
            1 => (i + 1..i + 5).contains(&(j + 2)),
            2 => i == j || i.max(j) / 3 == i.min(j),
            _ => i / 2 == j / 2 || i.min(j) < 3,
        };
        let a = crate::Matrix::from_fn(n, |i, j| {
            i64::from(is_entry(i, j)) * (1 - 2 * (random.word() >> 63) as i64)
        });
        let det = solver.det(&a).unwrap();
        assert_eq!(by_fronts(&Input::new((&a).into())), det, "{seed}");
        regular += usize::from(!det.is_zero());
    }
    assert!((50..250).contains(&regular), "{regular}");
}
