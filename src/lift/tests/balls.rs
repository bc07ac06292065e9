use super::{JOBS, number, oracle, results, solve};
use crate::ring::description::{Ball, Base, Description, Neutral, Variable};
use crate::runtime::Context;
use crate::types::Algorithm;
use crate::types::{Matrix, Random, Rational};

const DIGITS: usize = 12;

fn abs(x: Rational) -> Rational {
    if x < Rational::ZERO { -x } else { x }
}

/// Checks that the results hold those of the member of `a` that lies at `offset` times each radius
/// from the midpoints, and hands each part to `more` with its true value.
fn check(a: &Matrix<[Ball; 2]>, mut offset: impl FnMut() -> i64, more: impl Fn(&Ball, Rational)) {
    let mut part = |x: &Ball| Neutral::Number(&x.midpoint + &x.radius * Rational::from(offset()));
    let member = a.map(|[x, y]| Neutral::Terms(vec![(0, part(x)), (1, part(y))]));
    let i = Variable::Root(["1", "0"].map(|c| Neutral::Number(number(c))).into());
    let expected = oracle::all(&Base::Rationals, &[i], &member);
    let a = a.map(|parts| Neutral::Ball(Box::new(parts.clone())));
    let ring = Description::Balls { complex: true, digits: DIGITS };
    let context = Context::each().last().unwrap();
    for (job, method) in
        JOBS.into_iter().flat_map(|j| [(j, Algorithm::Auto), (j, Algorithm::Berkowitz)])
    {
        let found = results(job, solve(context, &ring, method, job, &a).unwrap());
        for (found, value) in
            found.iter().zip(&expected).flat_map(|(x, y)| x.iter().flatten().zip(y))
        {
            let Neutral::Ball(parts) = found else { panic!("{found:?} is no ball") };
            for (k, part) in parts.iter().enumerate() {
                let value = oracle::sparse(value, 1).remove(&[0, 0, k]).unwrap_or_default();
                assert!(abs(&value - &part.midpoint) <= part.radius, "{value} is not in {part:?}");
                more(part, value);
            }
        }
    }
}

fn exact(text: &str) -> Ball {
    Ball { midpoint: number(text), radius: Rational::ZERO }
}

fn decimal(source: &mut Random, digits: usize) -> Ball {
    let digits: String = (0..digits).map(|_| (source.word() % 10).to_string()).collect();
    exact(&format!("{}0.{digits}", ["-", ""][source.word() as usize % 2]))
}

#[test]
fn exact_entries_give_the_digits_wanted_and_exact_zeros() {
    let real = |texts: &[&str]| {
        let entries = texts.iter().map(|text| [exact(text), exact("0")]).collect();
        Matrix::from_vec(texts.len().isqrt(), entries).unwrap()
    };
    let source = &mut Random(1);
    let long = Matrix::from_fn(3, |_, _| [decimal(source, 400), exact("0")]);
    let mut nearly_singular = Matrix::from_fn(3, |i, j| long[(i.min(1), j)].clone());
    let singular = nearly_singular.clone();
    nearly_singular[(2, 0)][0].midpoint += number("1e-70");
    let matrices = [
        real(&["-1/3"]),
        real(&["0.1", "0.2", "0.3", "0.6"]),
        real(&["1e-200", "3.5", "2e-150", "7e120"]),
        real(&["1e-900", "1", "0", "1"]),
        Matrix::from_fn(6, |i, j| [exact(&format!("1/{}", i + 2 * j + 1)), exact("0")]),
        Matrix::from_fn(5, |_, _| [decimal(source, 20), decimal(source, 3)]),
        Matrix::from_fn(2, |_, _| [decimal(source, 200), decimal(source, 200)]),
        long,
        singular,
        nearly_singular,
    ];
    let tolerance = number(&format!("1e-{}", DIGITS + 1));
    for a in &matrices {
        check(a, || 0, |ball, value| assert!(ball.radius <= abs(value) * &tolerance, "{ball:?}"));
    }
}

#[test]
fn results_hold_those_of_the_corners() {
    let source = &mut Random(2);
    for (n, digits, radius) in [(1, 3, "2"), (2, 2, "0.5"), (4, 5, "1e-3"), (3, 150, "1e-40")] {
        for complex in [false, true] {
            let mut part = || Ball { radius: number(radius), ..decimal(source, digits) };
            let a = Matrix::from_fn(n, |_, _| [part(), if complex { part() } else { exact("0") }]);
            let most = number(radius) * number("1000") + number("1e-16");
            for _ in 0..3 {
                check(&a, || source.word() as i64 >> 63 | 1, |ball, _| assert!(ball.radius < most));
            }
        }
    }
}

#[test]
fn the_bound_on_the_radii_is_attained_by_a_diagonal_matrix() {
    let wide = |i: usize| Ball { midpoint: Rational::from(i + 1), radius: number("0.25") };
    let a = Matrix::from_fn(4, |i, j| [if i == j { wide(i) } else { exact("0") }, exact("0")]);
    check(
        &a,
        || 1,
        |ball, value| {
            assert!(
                value.is_zero() || ball.radius <= abs(value - &ball.midpoint) + number("1e-10")
            );
        },
    );
}
