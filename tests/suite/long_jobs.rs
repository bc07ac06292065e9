//! Progress, cancellation, the memory limit and verification, through the public interface.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use leverrier::io::Reader;
use leverrier::ring::{AnyRing, Rationals};
use leverrier::{Algorithm, Cancel, Error, Job, Matrix, Outcome, Rational, Solver};

/// Entries in -10..=10, with no symmetry.
pub fn noise(n: usize) -> Matrix<i64> {
    let mut state = 1u64;
    Matrix::from_fn(n, |_, _| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as i64 % 21 - 10
    })
}

fn results(outcome: Result<Outcome, Error>) -> impl PartialEq + std::fmt::Debug {
    outcome.map(|outcome| (outcome.charpoly, outcome.det, outcome.adjugate)).unwrap()
}

#[test]
fn progress_rises_and_ends_at_one() {
    for n in (100..).step_by(50) {
        let reports = Arc::new(Mutex::new(Vec::new()));
        let seen = reports.clone();
        let solver = Solver::new().progress(move |report| seen.lock().unwrap().push(report));
        solver.solve(Job::All, &noise(n)).unwrap();
        let reports = reports.lock().unwrap();
        if let [earlier @ .., last] = &reports[..]
            && earlier.len() >= 3
        {
            assert!(reports.is_sorted_by_key(|report| report.fraction));
            assert!(earlier.iter().all(|report| report.fraction < 1.0));
            assert!(earlier.iter().any(|report| report.remaining.is_some()));
            return assert_eq!((last.fraction, last.remaining), (1.0, Some(Duration::ZERO)));
        }
    }
}

#[test]
fn a_callback_can_cancel_every_engine() {
    let a = noise(1200);
    let cancelling = || {
        let handle = Cancel::new();
        Solver::new().cancel_with(&handle).progress(move |_| handle.cancel())
    };
    use Algorithm::*;
    for algorithm in [
        Auto,
        PreparataSarwate,
        Hessenberg,
        Lu,
        Wiedemann,
        BlockMoments,
        Dixon,
        Berkowitz,
        SparseLu,
        Lanczos,
    ] {
        assert_eq!(cancelling().algorithm(algorithm).det(&a), Err(Error::Cancelled), "{algorithm}");
    }
    let fractions = noise(400).map(|&x| Rational::from(x) / Rational::from(7));
    assert_eq!(cancelling().over(&Rationals).adjugate(&fractions), Err(Error::Cancelled));
}

#[test]
fn a_cancelled_handle_stops_tiny_jobs_and_batches_too() {
    let (handle, a) = (Cancel::new(), noise(2));
    let solver = Solver::new().cancel_with(&handle);
    assert!(solver.det(&a).is_ok());
    handle.cancel();
    assert_eq!(solver.det(&a), Err(Error::Cancelled));
    assert!(matches!(solver.solve_each(Job::Det, [&a])[..], [Err(Error::Cancelled)]));
}

#[test]
fn the_figure_in_a_refusal_will_do_and_keeps_a_fast_engine() {
    let a = noise(70);
    for job in [Job::Charpoly, Job::Det, Job::Inverse, Job::All] {
        let expected = results(Solver::new().solve(job, &a));
        for algorithm in [Algorithm::Auto, Algorithm::PreparataSarwate] {
            let solver = Solver::new().algorithm(algorithm).threads(3);
            let within = |limit| solver.clone().max_memory(limit).solve(job, &a);
            let Err(Error::Memory { needed, limit: 100_000, .. }) = within(100_000) else {
                panic!("{algorithm} fits");
            };
            if algorithm == Algorithm::Auto {
                assert_ne!(within(needed).unwrap().stats.algorithm, "preparata-sarwate");
            } else {
                assert!(matches!(within(needed - 2), Err(Error::Memory { .. })));
            }
            for limit in [needed, needed * 3 / 2, needed * 2, needed * 3] {
                assert_eq!(results(within(limit)), expected);
            }
        }
    }
}

#[test]
fn a_tight_limit_gives_up_the_fastest_engine() {
    let a = noise(120);
    let engine = |limit: u64| {
        let outcome = Solver::new().max_memory(limit << 15).solve(Job::Det, &a);
        outcome.ok().map(|outcome| outcome.stats.algorithm)
    };
    let mut engines: Vec<_> = (1..70).step_by(2).chain([1000]).map(engine).collect();
    engines.dedup();
    assert_eq!(engines[0], None);
    assert_eq!(engines[engines.len() - 2..], [Some("lu"), Some("dixon")]);
}

#[test]
fn a_job_over_a_ring_is_refused_if_its_results_cannot_fit() {
    let ring: AnyRing = "Z[t]".parse().unwrap();
    let a = noise(20).map(|x| ring.parse(&format!("t^2 + t + ({x})")).unwrap());
    let solver = Solver::new().max_memory(2 << 20);
    assert!(solver.over(&ring).det(&a).is_ok());
    assert!(matches!(solver.over(&ring).adjugate(&a), Err(Error::Memory { .. })));
}

#[test]
fn readers_refuse_what_would_not_fit() {
    let sparse = "%%MatrixMarket matrix coordinate integer general\n20000 20000 1\n1 1 1\n";
    let (powers, long_line) = ("1e9999 ".repeat(40) + "\n", "1".repeat(1 << 20));
    for text in [sparse, "20000 20000 M\n0 0 0\n", ":~Cw_\n", &powers.repeat(40), &long_line] {
        let error = Reader::new(text.as_bytes()).max_memory(1 << 20).next().unwrap().unwrap_err();
        assert!(error.to_string().contains("the matrix needs at least"), "{error}");
    }
    let ring: AnyRing = "Z[t]".parse().unwrap();
    let text = ("(t+1)^100,".repeat(20) + "\n").repeat(20);
    let item = Reader::new(text.as_bytes()).max_memory(1 << 20).over(&ring).next().unwrap();
    assert!(item.unwrap_err().to_string().contains("the matrix needs at least"));
    // The limit is on one matrix, not on the stream.
    let stream = "[1, 2; 3, 4]\n".repeat(50_000);
    assert_eq!(Reader::new(stream.as_bytes()).max_memory(1 << 20).flatten().count(), 50_000);
}

#[test]
fn exponents_may_not_expand_a_short_file_without_end() {
    let text = "Matrix(2000, {(1,1) = 1}, fill = 1e99999)";
    let error = Reader::new(text.as_bytes()).next().unwrap().unwrap_err();
    assert!(error.to_string().contains("exponents expand the entries"), "{error}");
}

#[test]
fn right_results_pass_their_verification_on_every_route() {
    let (plain, solver) = (Solver::new(), Solver::new().verify(true));
    for n in [0, 1, 3, 9, 50] {
        let a = noise(n);
        let expected = results(plain.solve(Job::All, &a));
        assert_eq!(results(solver.solve(Job::All, &a)), expected);
        assert_eq!(results(solver.solve_each(Job::All, [&a]).remove(0)), expected);
    }
    assert!(solver.clone().algorithm(Algorithm::Wrapping).det(&noise(3)).is_ok());
    assert_eq!(solver.inverse(&Matrix::from_fn(3, |i, j| i + j)), Err(Error::Singular));
}

#[test]
fn verification_over_balls_is_refused_and_not_skipped() {
    let ring: AnyRing = "real:10".parse().unwrap();
    let a = Matrix::from_fn(2, |_, _| ring.parse("0.5").unwrap());
    assert!(matches!(Solver::new().verify(true).over(&ring).det(&a), Err(Error::Option(_))));
}
