//! Every engine against Preparata-Sarwate, with its thresholds, primes and random choices forced.

use dashu_int::IBig;
use leverrier_kernels::lanes::{BERKOWITZ_LIMIT, LANES, Moduli};

use super::Solver;
use crate::engines::{Problem, Work};
use crate::engines::{
    berkowitz, block_moments, dixon, hessenberg, lu, minimal_polynomial, preparata_sarwate,
    wiedemann,
};
use crate::lift::segments;
use crate::modular::operator::Operator;
use crate::multimodular::bound::Bounds;
use crate::multimodular::primes::{Primes, WIDE};
use crate::multimodular::reduce::Source;
use crate::multimodular::{Input, Prepared};
use crate::runtime::Context;
use crate::types::{Algorithm, Integer, Job, Random};

fn matrix(n: usize, mut entry: impl FnMut(usize, usize) -> IBig) -> Input {
    Input::from_big(n, (0..n * n).map(|at| entry(at / n, at % n)).collect())
}

fn dense(n: usize, bits: usize, seed: u64) -> Input {
    let mut random = Random(seed);
    matrix(n, |_, _| {
        let words =
            (0..bits.div_ceil(64)).fold(IBig::ZERO, |x, _| (x << 64) + random.word() as i64);
        words >> (bits.next_multiple_of(64) - bits)
    })
}

fn changed(
    a: &Input,
    entry: impl Fn(&dyn Fn(usize, usize) -> IBig, usize, usize) -> IBig,
) -> Input {
    matrix(a.n, |i, j| entry(&|i, j| a.entries().get(i * a.n + j).into_owned(), i, j))
}

/// Dense, singular, sparse and imprimitive matrices, and some that the first primes divide.
fn samples(n: usize) -> Vec<Input> {
    let a = dense(n, 5, n as u64);
    let first: IBig = [24, 25]
        .into_iter()
        .flat_map(|bits| Primes::new(bits, n).iter().take(11))
        .map(IBig::from)
        .product();
    vec![
        dense(n, 27, 1),
        dense(n, 70, 2),
        changed(&a, |a, i, j| if i == 3 { a(0, j) - a(1, j) } else { a(i, j) }),
        changed(&a, |a, i, j| a(i, j % (n - 2))),
        changed(&a, |a, i, j| a(i, j) * u8::from((i * i + j) % 5 == 0 || j == (i + 1) % n)),
        changed(&a, |a, i, j| a(i, j) * 6),
        changed(&a, |a, i, j| if i + j < 2 { a(i, j) * &first } else { a(i, j) }),
        changed(&a, |a, i, j| if i == 2 { a(1, j) + a(2, j) * &first } else { a(i, j) }),
        a,
    ]
}

fn recurrence<'a>(context: Context, a: &'a Input, job: Job) -> Prepared<'a> {
    preparata_sarwate::prepare(context, a, job, Bounds::new(a).of_job(job), None, &|_| true)
        .unwrap()
}

fn problem<'a>(context: Context<'a>, job: Job, a: &'a Input) -> Problem<'a> {
    Problem::new(context, Solver::new().options(), job, a)
}

fn values(context: Context, prepared: Prepared) -> Vec<Integer> {
    prepared.run(context).unwrap().0
}

#[test]
fn engines_on_lanes_agree_with_the_recurrence_on_every_back_end() {
    for (context, a) in
        Context::each().flat_map(|c| [6, 29].into_iter().flat_map(samples).map(move |a| (c, a)))
    {
        let (a, bounds) = (&a, Bounds::new(&a));
        let all = values(context, recurrence(context, a, Job::All));
        let (charpoly, adjugate) = all.split_at(a.n);
        let det = [if a.n % 2 == 0 { charpoly[0].clone() } else { -&charpoly[0] }];
        assert_eq!(values(context, hessenberg::prepare(a, bounds.charpoly)), charpoly);
        assert_eq!(values(context, lu::prepare(a, Job::Det, bounds.det)), det);
        assert_eq!(values(context, lu::prepare(a, Job::Adjugate, bounds.adjugate)), adjugate);
        for (threads, s, seed) in [(1, 4, 1), (2, 8, 2), (3, 20, 3)] {
            let context = Context { threads, ..context };
            let prepared = block_moments::prepare(context, a, bounds.charpoly, s, seed).unwrap();
            // Only the sparse sample can have more than four invariant factors.
            assert!(prepared.is_some() || s == 4 || a.bits > 500);
            prepared
                .into_iter()
                .for_each(|prepared| assert_eq!(values(context, prepared), charpoly));
            assert_eq!(
                values(
                    context,
                    dixon::prepare(&problem(context, Job::Det, a), threads, seed).unwrap()
                ),
                det
            );
        }
    }
}

/// Entries of one sign and size make the powers grow fastest, and long ones leave no baby step.
#[test]
fn a_scalar_sequence_gives_the_polynomial_with_any_number_of_baby_steps_or_declines() {
    let sizes = [1, 2, 7, 33, 61].into_iter();
    let shapes = sizes.flat_map(|n| [2, 4, 8, 11, 13, 14, 25, 26].map(|bits| (n, bits)));
    for (context, (n, bits)) in Context::each().flat_map(|c| shapes.clone().map(move |s| (c, s))) {
        let (a, top) = (dense(n, bits, 1), (IBig::ONE << bits) - 1);
        let positive = changed(&a, |a, i, j| &top - (a(i, j) & IBig::from(3)));
        let companion = changed(&a, |a, i, j| if i == 0 { a(i, j) } else { (i == j + 1).into() });
        for a in [a, positive, companion] {
            let bound = Bounds::new(&a).charpoly;
            let mut tries =
                (1..4).map(|seed| wiedemann::prepare(context, &a, bound, seed).unwrap());
            let found = values(context, tries.find_map(|prepared| prepared).unwrap());
            assert_eq!(found, values(context, hessenberg::prepare(&a, bound)), "{n} {bits}");
        }
    }
    let context = Context::each().last().unwrap();
    // Its eigenvectors e_i - e_(i+1) are missed by a vector with two equal neighbours.
    let a = matrix(60, |i, j| if i == j { (i + 1).into() } else { (-i32::from(j > i)).into() });
    assert!(wiedemann::prepare(context, &a, Bounds::new(&a).charpoly, 2).unwrap().is_some());
    for a in [changed(&dense(9, 4, 1), |a, i, j| a(i % 7, j)), dense(9, 30, 1)] {
        assert!(wiedemann::prepare(context, &a, Bounds::new(&a).charpoly, 1).unwrap().is_none());
    }
}

#[test]
fn berkowitz_in_lanes_takes_every_size_up_to_its_limit() {
    let shapes = (1..=BERKOWITZ_LIMIT).flat_map(|n| [3, 70].map(|bits| dense(n, bits, 1)));
    let matrices: Vec<_> = shapes.chain(samples(6)).chain([matrix(5, |_, _| IBig::ZERO)]).collect();
    for (context, a) in Context::each().flat_map(|c| matrices.iter().map(move |a| (c, a))) {
        let found = values(context, berkowitz::prepare(a, Bounds::new(a).charpoly));
        assert_eq!(found, values(context, recurrence(context, a, Job::Charpoly)), "{}", a.n);
    }
}

/// A full row takes several reductions, and the scattered entries make most pivots an exchange.
#[test]
fn hessenberg_on_a_list_of_entries_agrees_with_the_recurrence() {
    for (context, bits) in Context::each().flat_map(|c| [2, 26].map(|bits| (c, bits))) {
        let is_kept = |i: usize, j: usize| i == 5 || j == (7 * i + 3) % 70 || j == i * i % 91;
        let a = &changed(&dense(70, bits, 1), |a, i, j| a(i, j) * u8::from(is_kept(i, j)));
        let moduli = Moduli::new(context.kernels, [33_554_393; LANES]);
        let operator = hessenberg::operator(&moduli, &Source::new(a.entries(), a.bits), a.n);
        assert!(matches!(operator, Operator::Sparse(_)));
        let found = values(context, hessenberg::prepare(a, Bounds::new(a).charpoly));
        assert_eq!(found, values(context, recurrence(context, a, Job::Charpoly)));
    }
}

#[test]
fn primes_so_small_that_pivots_often_vanish_only_cost_time() {
    let context = Context::each().last().unwrap();
    for seed in 0..20 {
        let a = &dense(12, 4, seed);
        let (bounds, all) = (Bounds::new(a), values(context, recurrence(context, a, Job::All)));
        let small: Vec<u64> =
            Primes { bits: 13, above: 16 }.iter().filter(|&p| p < 700).take(119).collect();
        let moments =
            block_moments::prepare(context, a, bounds.charpoly, 4, seed).unwrap().unwrap();
        let engines = [
            hessenberg::prepare(a, bounds.charpoly),
            moments,
            wiedemann::prepare(context, a, bounds.charpoly, seed).unwrap().unwrap(),
            lu::prepare(a, Job::Adjugate, bounds.adjugate),
        ];
        for (prepared, wanted) in engines.into_iter().zip([0..12, 0..12, 0..12, 12..156]) {
            let mut solved = prepared.residues(context, &small).unwrap();
            solved.reverse();
            assert_eq!(prepared.combine(context, solved).unwrap(), all[wanted]);
        }
    }
}

#[test]
fn jobs_go_on_when_each_size_of_prime_runs_out() {
    for (context, a) in
        Context::each().flat_map(|c| [dense(11, 4, 1), dense(5, 700, 2)].map(|a| (c, a)))
    {
        let wanted = values(context, recurrence(context, &a, Job::All));
        for primes in
            [Primes::new(13, 8170), Primes::new(13, 8_388_580), Primes::new(25, WIDE as usize)]
        {
            let mut forced = [
                recurrence(context, &a, Job::All),
                hessenberg::prepare(&a, Bounds::new(&a).charpoly),
            ];
            forced.iter_mut().for_each(|prepared| prepared.primes = primes);
            let [all, charpoly] = forced.map(|prepared| values(context, prepared));
            assert_eq!((&all, &charpoly[..]), (&wanted, &wanted[..a.n]));
        }
    }
}

#[test]
fn lifting_proves_most_of_a_determinant_or_that_it_is_zero() {
    let context = Context::each().last().unwrap();
    let a = dense(40, 30, 1);
    let prepare = |a| dixon::prepare(&problem(context, Job::Det, a), 1, 1).unwrap();
    assert!(prepare(&a).bound < 40.0);
    let singular = changed(&a, |a, i, j| if i == 39 { a(0, j) + a(7, j) } else { a(i, j) });
    assert_eq!(prepare(&singular).bound, f64::NEG_INFINITY);
    // A factor of every entry stays in the cofactor, which then gets the tight bound.
    let scaled = changed(&dense(40, 8, 1), |a, i, j| a(i, j) << 20);
    let (prepared, det) =
        (prepare(&scaled), values(context, recurrence(context, &scaled, Job::Det)));
    assert!(
        prepared.bound < (det[0].0.clone() / &prepared.divisor).to_f64().value().abs().log2() + 2.0
    );
    assert_eq!(values(context, prepared), det);
}

#[test]
fn unlucky_random_choices_are_declined_and_never_wrong() {
    let context = Context::each().last().unwrap();
    // The vector from seed 1 is an eigenvector, so the guess has degree 1 and must fail its proof.
    let v = Random(1).within(1 << 12);
    let a = matrix(2, |i, j| IBig::from([[v, -1], [2 * v, -2]][i][j]));
    assert_eq!(minimal_polynomial::solve(context, &a, 2, 1), Ok(None));
    let found = minimal_polynomial::solve(context, &a, 2, 2).unwrap().unwrap();
    assert_eq!(found.0, [Integer::ZERO, (2 - v).into()]);

    // Random 4 x 4 projections with such small entries are often singular.
    let a = &dense(4, 6, 3);
    let wanted = values(context, recurrence(context, a, Job::Charpoly));
    let tries = (0..200)
        .map(|seed| block_moments::prepare(context, a, Bounds::new(a).charpoly, 4, seed).unwrap());
    let lucky: Vec<_> = tries.flatten().map(|prepared| values(context, prepared)).collect();
    assert!((100..200).contains(&lucky.len()) && lucky.iter().all(|found| *found == wanted));
}

#[test]
fn auto_finds_structure_and_falls_back_without_it() {
    let context = Context::each().last().unwrap();
    let (n, noise) = (104, dense(104, 3, 1));
    for (a, engine) in [
        (
            matrix(n, |i, j| (1 + (j % 7) + 5 * usize::from(i == j)).into()),
            Algorithm::MinimalPolynomial,
        ),
        (changed(&noise, |a, i, j| a(i, j) * u8::from(i % 3 <= j % 3)), Algorithm::Components),
        (changed(&noise, |a, i, j| a(i % 40, j) << 20), Algorithm::Hessenberg),
        (noise.clone(), Algorithm::Wiedemann),
        (dense(9, 200, 1), Algorithm::Berkowitz),
        (changed(&noise, |a, i, j| a(i % (n - 2), j)), Algorithm::BlockMoments),
    ] {
        let found = problem(context, Job::Charpoly, &a).solve().unwrap();
        assert_eq!(found.algorithm, engine);
        assert_eq!(found.values, values(context, recurrence(context, &a, Job::Charpoly)));
    }
}

/// Sparse matrices of these densities have many components, a few, and one.
#[test]
fn a_matrix_that_came_sparse_gives_the_same_results_as_the_recurrence() {
    let context = Context::each().last().unwrap();
    for (n, bits, each_row) in
        [(1, 3, 1), (7, 70, 1), (70, 3, 1), (70, 70, 2), (60, 5, 2), (40, 3, 9)]
    {
        let (mut random, noise) = (Random(n as u64), dense(n, bits, 1));
        let entry = |i, j| noise.entries().get(i * n + j).into_owned();
        let a = &matrix(n, |i, j| {
            entry(i, j) * u8::from(i == j && i % 3 > 0 || random.word() % (n as u64) < each_row)
        });
        let sparse = &Input::from_sparse(a.sparse().transpose().transpose());
        for job in [Job::Charpoly, Job::Det, Job::All] {
            let (found, dense) = (problem(context, job, sparse), problem(context, job, a));
            assert!((found.bound() - dense.bound()).abs() < 1e-6 || found.bound() == dense.bound());
            let wanted = values(context, recurrence(context, a, job));
            assert_eq!(found.solve().unwrap().values, wanted, "{n} {bits} {job:?}");
            assert_eq!(dense.solve().unwrap().values, wanted, "{n} {bits} {job:?}");
        }
    }
}

#[test]
fn segments_of_any_number_give_the_same_results() {
    let context = Context::each().last().unwrap();
    let a = changed(&dense(7, 900, 1), |a, i, j| a(i, j) >> (170 * (i * j % 7)) << (300 * (j % 2)));
    for (job, count) in [(Job::All, 2), (Job::Det, 7), (Job::Inverse, 5), (Job::Charpoly, 12)] {
        let work = segments::solve(&problem(context, job, &a), count).unwrap();
        let Work::Done(found) = work else { panic!("{job:?} was declined") };
        assert_eq!(found.values, values(context, recurrence(context, &a, job)));
    }
}
