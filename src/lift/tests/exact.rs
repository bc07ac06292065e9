use super::{JOBS, number, oracle, results, solve};
use crate::lift::cleared::{Cleared, Rows};
use crate::lift::evaluation::{Axes, Axis};
use crate::multimodular::primes::Primes;
use crate::ring::description::Neutral::{self, Number, Terms};
use crate::ring::description::{Base, Description, Variable};
use crate::runtime::Context;
use crate::types::Algorithm;
use crate::types::{Integer, Job, Matrix, Random, Rational};

/// Checks every job by every method that does not decline, which `Auto` must not.
fn check(base: &Base, variables: &[Variable], a: &Matrix<Neutral>) {
    let expected = oracle::all(base, variables, a);
    let ring = Description::Exact { base: base.clone(), variables: variables.to_vec() };
    let mut runs: Vec<_> = Context::each().map(|context| (context, Algorithm::Auto)).collect();
    let context = Context { threads: 3, ..runs[runs.len() - 1].0 };
    runs.extend(
        [Algorithm::Auto, Algorithm::PreparataSarwate, Algorithm::Berkowitz].map(|m| (context, m)),
    );
    for ((context, method), job) in runs.into_iter().flat_map(|run| JOBS.map(|job| (run, job))) {
        let Some(outcome) = solve(context, &ring, method, job, a) else {
            assert_ne!(method, Algorithm::Auto, "{job:?} declined in {ring:?}, n = {}", a.n());
            continue;
        };
        for (found, expected) in results(job, outcome).iter().zip(&expected) {
            let right = found.as_ref().is_none_or(|found| found == expected);
            assert!(right, "{job:?} by {method:?} in {ring:?} of {a:?}");
        }
    }
}

fn whole(x: impl Into<Integer>) -> Neutral {
    Number(x.into().into())
}

fn root(coefficients: &[i64]) -> Variable {
    Variable::Root(coefficients.iter().map(|&c| whole(c)).collect())
}

fn modulo(m: &str) -> Base {
    Base::Modulo(m.parse().unwrap())
}

/// A polynomial with this many powers of each variable, and denominators up to `below`.
fn random(source: &mut Random, extents: &[usize], below: u64) -> Neutral {
    let Some((extent, inner)) = extents.split_last() else {
        return Number(
            Rational::from(source.within(9)) / Rational::from(source.word() % below + 1),
        );
    };
    Terms((0..*extent).map(|k| (k, random(source, inner, below))).collect())
}

fn matrix(n: usize, extents: &[usize], below: u64) -> Matrix<Neutral> {
    let mut source = Random(n as u64);
    Matrix::from_fn(n, |_, _| random(&mut source, extents, below))
}

/// For each variable, whether it is evaluated at the roots of its relation.
fn splits(variables: &[Variable], a: &Matrix<Neutral>) -> Vec<bool> {
    let a = Cleared::new(a, variables.len(), None, Rows::IfShorter).unwrap();
    let grid = Axes::new(&a, variables, Job::All);
    grid.axes.iter().map(|axis| matches!(axis, Axis::Roots(_))).collect()
}

#[test]
fn fractions_have_exact_results_whatever_their_denominators() {
    let primes: Vec<_> = Primes::new(25, 1).iter().take(36).collect();
    let over = |p: usize, q: u64| Number(Rational::from(p) / Rational::from(q));
    let matrices = [
        matrix(1, &[], 10),
        matrix(7, &[], 10),
        matrix(5, &[], 1 << 62),
        Matrix::from_fn(9, |i, j| over(1, (i + 2 * j + 1) as u64)),
        Matrix::from_fn(6, |i, j| over(i * j * j + 1, primes[6 * i + j])),
        Matrix::from_fn(6, |i, j| over(i * i * j % 7, 6 * primes[j])),
        Matrix::from_fn(6, |i, j| over(i * i * j % 7 + 1, 6 * primes[i])),
        Matrix::from_fn(4, |i, j| over(i + j, 1 << 60)),
        Matrix::from_fn(3, |_, _| whole(0)),
    ];
    matrices.iter().for_each(|a| check(&Base::Rationals, &[], a));
}

#[test]
fn residues_are_right_for_any_modulus_and_rank() {
    let moduli = ["1", "2", "3", "4", "26", "8191", "998244353", "4294967291", "4294967296"];
    let wide = ["18446744073709551557", "18446744073709551615", "18446744073709551616"];
    let mut source = Random(5);
    for m in moduli.into_iter().chain(wide) {
        let mut entry = |_, _| whole(i128::from(source.word() as i64) * 3);
        let mut matrices = [1, 2, 5].map(|n| Matrix::from_fn(n, &mut entry)).to_vec();
        for copies in [1, 2] {
            let full = Matrix::from_fn(6, &mut entry);
            matrices.push(Matrix::from_fn(6, |i, j| full[(i, j.max(copies))].clone()));
        }
        matrices.push(Matrix::from_fn(7, |i, j| whole(-i64::from(i == (3 * j + 2) % 7))));
        matrices.iter().for_each(|a| check(&modulo(m), &[], a));
    }
}

#[test]
fn the_largest_residues_do_not_overflow_long_inner_products() {
    let a =
        Matrix::from_fn(18, |i, j| whole(-1 - (i * i * j + j * j * j + i / (j + 1)) as i64 % 5));
    ["4294967291", "18446744073709551557"].iter().for_each(|m| check(&modulo(m), &[], &a));
}

#[test]
fn polynomials_in_one_to_three_variables_are_interpolated() {
    for (n, extents) in [(1, &[3][..]), (5, &[4]), (4, &[1]), (4, &[3, 2]), (4, &[2, 1, 2])] {
        let variables = vec![Variable::Free; extents.len()];
        check(&Base::Integers, &variables, &matrix(n, extents, 1));
        check(&modulo("6"), &variables, &matrix(n, extents, 1));
    }
    check(&Base::Rationals, &[Variable::Free], &matrix(4, &[3], 10));
    check(&Base::Rationals, &[Variable::Free], &matrix(3, &[2], 1 << 40));
    check(&Base::Integers, &[Variable::Free], &Matrix::from_fn(3, |_, _| Terms(vec![])));
}

#[test]
fn a_lane_whose_only_pivot_vanishes_is_solved_alone() {
    let primes: Vec<_> = Primes::new(25, 1).iter().take(8).collect();
    let entry = |i: usize, j: usize| match (i + 4 - j) % 4 {
        1 => Terms(vec![(0, whole(primes[j])), (1, whole(primes[j + 1]))]),
        _ => whole(u8::from(j > i)),
    };
    check(&Base::Integers, &[Variable::Free], &Matrix::from_fn(4, entry));
}

#[test]
fn results_that_reach_the_bound_are_recovered() {
    // Hadamard's inequality is an equation here, at sizes around one vector of primes.
    for size in [1u128 << 49, 900_000_000_000_000, 946_000_000_000_000, 1 << 50] {
        let sign = |i: usize, j: usize| 1 - 2 * ((i & j).count_ones() as i128 % 2);
        let entry = |i, j| Terms(vec![(1, whole(sign(i, j) * size as i128 / 2))]);
        check(&Base::Integers, &[Variable::Free], &Matrix::from_fn(4, entry));
    }
}

#[test]
fn divisors_of_t_to_the_n_minus_1_are_evaluated_at_roots_of_unity() {
    let relations = [root(&[1, 0]), root(&[1, 0, -1, 0]), root(&[1, 1, 1, 1]), root(&[-1, 0, 0])];
    for (relation, d) in relations.into_iter().zip([2, 4, 4, 3]) {
        let (variables, a) = ([relation], matrix(5, &[d], 4));
        assert_eq!(splits(&variables, &a), [true]);
        check(&Base::Rationals, &variables, &a);
    }
    let (variables, a) = ([root(&[1, 1]), Variable::Free], matrix(4, &[2, 2], 1));
    assert_eq!(splits(&variables, &a), [true, false]);
    check(&Base::Integers, &variables, &a);
}

#[test]
fn relations_of_low_degree_are_evaluated_at_their_roots() {
    for (relation, n) in [(&[-10, 0][..], 13), (&[0, -1], 13), (&[1, -2, 3], 24)] {
        let mut source = Random(3);
        // Few entries keep the oracle quick.
        let entry = |i: usize, j: usize| match (j + n - i) % n {
            1 | 5 => random(&mut source, &[relation.len()], 1),
            _ => whole(0),
        };
        let (variables, a) = ([root(relation)], Matrix::from_fn(n, entry));
        assert_eq!(splits(&variables, &a), [true], "{relation:?}");
        check(&Base::Integers, &variables, &a);
    }
}

#[test]
fn other_quotients_and_towers_are_reduced_from_the_free_ring() {
    check(&Base::Integers, &[root(&[0, 0, 0])], &matrix(5, &[3], 1));
    check(&Base::Integers, &[root(&[7])], &matrix(3, &[1], 1));
    check(&modulo("4"), &[root(&[1, 0])], &matrix(6, &[2], 1));
    check(&modulo("2"), &[root(&[1, 1, 0])], &matrix(6, &[3], 1));
    check(&modulo("1"), &[root(&[1, 1, 0])], &matrix(2, &[3], 1));
    let halves = Variable::Root(vec![Number(number("1/2")), Number(number("-2/3"))]);
    check(&Base::Rationals, &[halves], &matrix(4, &[2], 5));
    let over_s = Variable::Root(vec![Terms(vec![(0, whole(2)), (1, whole(-1))]), whole(3)]);
    for inner in [Variable::Free, root(&[1, 0]), root(&[-2, 0])] {
        check(&Base::Integers, &[inner, over_s.clone()], &matrix(4, &[2, 2], 1));
    }
}

#[test]
fn a_lift_that_would_explode_is_declined() {
    let context = Context::each().next().unwrap();
    let declines = |variables: Vec<Variable>, a: &Matrix<Neutral>| {
        let ring = Description::Exact { base: Base::Integers, variables };
        solve(context, &ring, Algorithm::Auto, Job::Det, a).is_none()
    };
    for degree in [1 << 20, usize::MAX / 2] {
        let a = Matrix::from_fn(5, |i, j| Terms(vec![(0, whole(i)), (degree, whole(i + j))]));
        assert!(declines(vec![Variable::Free], &a));
    }
    for n in [5, 7] {
        let variable = |k| (0..n * n).fold(whole(1), |x, v| Terms(vec![(usize::from(v == k), x)]));
        let a = Matrix::from_fn(n, |i, j| variable(i * n + j));
        assert!(declines(vec![Variable::Free; n * n], &a));
    }
}
