//! Every ball holds the true value, and is as narrow as promised.

use leverrier::ring::{Ball, Balls, Ring};
use leverrier::{Algorithm, Error, Integer, Job, Matrix, Rational, Solver};

use super::{JOBS, Truth, ring, shapes, solvers};
use crate::oracle::Seeded;

fn number(text: &str) -> Rational {
    text.parse().unwrap()
}

fn size(x: &Rational) -> Rational {
    x.clone().max(-x)
}

fn holds((midpoint, radius): (&Rational, &Rational), x: &Rational) -> bool {
    size(&(midpoint - x)) <= *radius
}

/// For a `truth` without radii.
fn encloses(ball: &Ball, truth: &Ball) -> bool {
    holds(ball.real_part(), truth.real_part().0)
        && holds(ball.imaginary_part(), truth.imaginary_part().0)
}

fn is_accurate(ball: &Ball, truth: &Ball, digits: usize) -> bool {
    let size = size(truth.real_part().0) + size(truth.imaginary_part().0);
    let allowed =
        if size.is_zero() { Rational::ONE } else { size } * number(&format!("1e-{digits}"));
    encloses(ball, truth) && *ball.real_part().1.max(ball.imaginary_part().1) <= allowed
}

fn decimal(random: &mut Seeded) -> Ball {
    number(&format!("{}e-{}", random.integer(40), random.below(30))).into()
}

fn draw(random: &mut Seeded, complex: bool) -> Ball {
    if complex { Ball::complex(&decimal(random), &decimal(random)) } else { decimal(random) }
}

fn rings() -> [(Balls, bool); 2] {
    [(Balls::real(25).unwrap(), false), (Balls::complex(25).unwrap(), true)]
}

#[test]
fn exact_entries_give_the_digits_wanted_under_every_algorithm() {
    for (ring, complex) in rings() {
        let mut random = Seeded(12);
        for (shape, a) in shapes(&ring, 4, || draw(&mut random, complex)).iter().enumerate() {
            let truth = Truth::of(&ring, a);
            for (algorithm, direct, solver) in solvers() {
                let results = JOBS.map(|job| (job, solver.over(&ring).solve(job, a)));
                let sure = [Algorithm::Auto, Algorithm::PreconditionedLu, Algorithm::Berkowitz];
                let generic = [
                    Algorithm::Householder,
                    Algorithm::Hessenberg,
                    Algorithm::Danilevsky,
                    Algorithm::Lu,
                    Algorithm::Bareiss,
                ];
                let applies =
                    sure.contains(&algorithm) || shape < 5 && generic.contains(&algorithm);
                assert!(results[1].1.is_ok() || !applies, "{algorithm} {direct} {shape}");
                for (job, result) in results {
                    match result {
                        Ok(found) => {
                            let right =
                                truth.pairs(job, &found).iter().all(|(x, y)| is_accurate(x, y, 25));
                            assert!(right, "{algorithm} {direct} {job:?} {shape}");
                        }
                        Err(error) => assert!(matches!(error, Error::NotApplicable { .. })),
                    }
                }
            }
        }
    }
}

#[test]
fn entries_with_radii_give_balls_that_hold_the_corners() {
    for ((ring, complex), radius) in
        rings().into_iter().flat_map(|r| ["1e-20", "0.01", "3"].map(|x| (r, x)))
    {
        let (mut random, radius) = (Seeded(13), number(radius));
        let mut spread = |part: &mut dyn FnMut(&mut Seeded) -> Ball| {
            let (re, im) =
                (part(&mut random), if complex { part(&mut random) } else { ring.zero() });
            Ball::complex(&re, &im)
        };
        let midpoints =
            Matrix::from_fn(4, |_, _| spread(&mut |r| Rational::from(r.integer(4)).into()));
        let a =
            midpoints.map(|x| ring.add(x, &spread(&mut |_| Ball::new(0.into(), radius.clone()))));
        let mut end =
            |random: &mut Seeded| (&radius * Rational::from(2 * random.below(2) as i8 - 1)).into();
        let corners =
            [0; 6].map(|_| Truth::of(&ring, &midpoints.map(|x| ring.add(x, &spread(&mut end)))));
        for ((algorithm, _, solver), job) in
            solvers().flat_map(|s| JOBS.map(|job| (s.clone(), job)))
        {
            let Ok(found) = solver.over(&ring).solve(job, &a) else {
                assert_ne!(algorithm, Algorithm::Auto);
                continue;
            };
            let pairs = corners.iter().flat_map(|corner| corner.pairs(job, &found));
            assert!(pairs.into_iter().all(|(x, y)| encloses(x, y)), "{algorithm} {job:?} {radius}");
        }
    }
}

#[test]
fn preconditioned_lu_loses_few_digits_where_plain_lu_loses_many() {
    let (integers, ring) = (Seeded(14).matrix(40, 20), Balls::real(60).unwrap());
    let truth = Ball::from(Rational::from(leverrier::det(&integers).unwrap()));
    let a = integers.map(|x: &Integer| Ball::new(x.clone().into(), number("1e-54")));
    let det =
        |algorithm| Solver::new().algorithm(algorithm).direct(true).over(&ring).det(&a).unwrap();
    assert!(is_accurate(&det(Algorithm::PreconditionedLu), &truth, 55));
    assert!(
        is_accurate(&det(Algorithm::Lu), &truth, 30)
            && !is_accurate(&det(Algorithm::Lu), &truth, 53)
    );
}

#[test]
fn the_inverse_of_a_hilbert_matrix_has_its_digits() {
    let ring = Balls::real(20).unwrap();
    let a = Matrix::from_fn(12, |i, j| Ball::from(Rational::ONE / Rational::from(i + j + 1)));
    for direct in [false, true] {
        let inverse = Solver::new().direct(direct).over(&ring).inverse(&a).unwrap();
        assert!(is_accurate(&inverse[(0, 0)], &Rational::from(144).into(), 20));
        let doubtful = Matrix::from_fn(1, |_, _| Ball::new(1.into(), 2.into()));
        let error =
            Solver::new().direct(direct).over(&ring).solve(Job::Inverse, &doubtful).unwrap_err();
        assert!(error.to_string().ends_with("may be 0"));
    }
}

#[test]
fn a_printed_ball_holds_the_whole_ball_and_keeps_its_digits() {
    let (mut random, ring) = (Seeded(15), ring("real:6"));
    for _ in 0..2000 {
        let mut draw = |bits| {
            let (bits, place) = (random.below(bits), random.below(40) as i32 - 25);
            number(&format!("{}e{place}/{}", random.integer(bits), 1 + random.below(3)))
        };
        let (midpoint, radius) = (draw(50), size(&draw(12)));
        let text = ring.format(&ring.parse(&format!("[{midpoint}+/-{radius}]")).unwrap()).unwrap();
        let (m, r) = text.trim_matches(['[', ']']).split_once("+/-").unwrap_or((&text, "0"));
        let printed = (&number(m), &number(r));
        assert!(
            holds(printed, &(&midpoint + &radius)) && holds(printed, &(&midpoint - &radius)),
            "{text}"
        );
        assert!(*printed.1 <= radius * number("1.3") + size(&midpoint) * number("1e-7"), "{text}");
    }
}
