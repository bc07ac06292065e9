//! Z/m and its quotient rings through the solver: results, errors, and the controls of long jobs.

use std::sync::{Arc, Mutex};

use leverrier::ring::{AnyElement, AnyRing, Ring};
use leverrier::{Algorithm, Cancel, Error, Job, Matrix, MatrixRef, Solver};

use super::{matrix, ring};
use crate::oracle::Seeded;

/// Entries that fill the ring, as products of a few drawn ones do.
fn random(ring: &AnyRing, n: usize) -> Matrix<AnyElement> {
    let mut source = Seeded(n as u64);
    let mut draw = || {
        let terms = ring.variables().iter().map(|t| format!("+{}*{t}", source.below(1000)));
        let terms: String = terms.collect();
        ring.parse(&format!("{}{terms}", source.integer(70))).unwrap()
    };
    let pool: Vec<_> = (0..61).map(|_| ring.mul(&draw(), &ring.mul(&draw(), &draw()))).collect();
    Matrix::from_fn(n, |_, _| ring.add(&pool[source.below(61)], &pool[source.below(61)]))
}

#[test]
fn blocks_agree_with_berkowitz_in_the_ring_itself() {
    let fields = ["Z/2", "Z/65521", "Z/2^61-1", "Z/2^255-19", "Z/2[t]/(t^8+t^4+t^3+t^2+1)"];
    let towers = ["Z/2[a,b]/(a^2+a+1,b^2+b+a)", "Z/12[a,b]/(a^2,b^2-a-5)", "Z/2^70[t]/(t^2+3)"];
    for name in fields.into_iter().chain(towers).chain(["Z/6^25", "Z/1", "Z/5[t]/(t+1)"]) {
        let (ring, oracle) =
            (ring(name), Solver::new().algorithm(Algorithm::Berkowitz).direct(true));
        let a = random(&ring, 13);
        let expected = oracle.over(&ring).all(&a).unwrap();
        for solver in [Solver::new(), Solver::new().algorithm(Algorithm::Blocks).verify(true)] {
            let over = solver.over(&ring);
            assert_eq!(over.all(&a).unwrap(), expected, "{name}");
            let det = over.solve(Job::Det, &a).unwrap();
            assert_eq!((det.det.as_ref(), det.stats.algorithm), (Some(&expected.det), "blocks"));
            let transposed = MatrixRef::strided(13, a.entries(), 1, 13).unwrap();
            let adjugate = over.adjugate(transposed).unwrap();
            assert_eq!(Matrix::from_fn(13, |i, j| adjugate[(j, i)].clone()), expected.adjugate);
            match over.inverse(&a) {
                Ok(b) => assert_eq!(b.map(|x| ring.mul(x, &expected.det)), expected.adjugate),
                Err(_) => assert_eq!(ring.inverse(&expected.det), None, "{name}"),
            }
        }
    }
}

#[test]
fn a_matrix_without_a_unit_may_have_an_inverse() {
    let ring = ring("Z/6");
    let block = matrix(&ring, &["2", "3", "3", "4"]);
    for n in [2, 12] {
        let entry = |i, j| if i / 2 == j / 2 { block[(i % 2, j % 2)].clone() } else { ring.zero() };
        let a = Matrix::from_fn(n, entry);
        assert_eq!(Solver::new().over(&ring).inverse(&a).unwrap(), a);
        assert_eq!(Solver::new().over(&ring).inverse_reusing(&mut a.clone()).unwrap().0, a);
    }
}

#[test]
fn an_entry_of_another_ring_is_refused_with_its_place() {
    for (name, other) in [("Z/7", "Z/11"), ("Z/7", "Z/2^70"), ("Z/7", "Q"), ("Z/2^70", "Z/2^71")] {
        let (ring, stranger) = (ring(name), ring(other).parse("-1").unwrap());
        let mut a = random(&ring, 20);
        a[(4, 17)] = stranger;
        let error = Solver::new().algorithm(Algorithm::Blocks).over(&ring).det(&a).unwrap_err();
        assert!(error.to_string().contains("(5, 18) does not belong"), "{error}");
    }
}

#[test]
fn small_entries_of_a_large_ring_are_lifted() {
    for (name, entry) in [("Z/2^4000+1", "-3"), ("Z/7[t]/(t^500)", "t+2")] {
        let ring = ring(name);
        let a = Matrix::from_fn(8, |i, j| ring.parse(if i == j { entry } else { "1" }).unwrap());
        let outcome = Solver::new().over(&ring).solve(Job::Det, &a).unwrap();
        assert_ne!(outcome.stats.algorithm, "blocks");
        assert_eq!(outcome.det, ring.parse(&format!("({entry}-1)^7*({entry}+7)")).ok());
    }
}

#[test]
fn blocks_are_refused_over_an_infinite_ring() {
    let (ring, solver) = (ring("Z/7[t]"), Solver::new().algorithm(Algorithm::Blocks));
    let error = solver.over(&ring).det(&matrix(&ring, &["t"])).unwrap_err();
    assert!(error.to_string().contains("needs Z/m"), "{error}");
}

#[test]
fn threads_give_the_same_results() {
    for (name, n) in [("Z/2^61-1", 150), ("Z/3[t]/(t^5+2t+1)", 140)] {
        let ring = ring(name);
        let a = random(&ring, n);
        let all = |threads| Solver::new().threads(threads).over(&ring).solve(Job::All, &a).unwrap();
        let (one, three) = (all(1), all(3));
        assert_eq!(three.stats.threads, 3);
        assert!(
            (one.charpoly, one.det, one.adjugate) == (three.charpoly, three.det, three.adjugate)
        );
    }
}

#[test]
fn a_job_reports_its_progress_and_stops_when_cancelled() {
    let ring = ring("Z/2^1279-1");
    let (a, handle, seen) = (random(&ring, 400), Cancel::new(), Arc::new(Mutex::new(Vec::new())));
    let (stop, record) = (handle.clone(), seen.clone());
    let solver = Solver::new().threads(1).cancel_with(&handle).progress(move |progress| {
        record.lock().unwrap().push(progress.fraction);
        if progress.fraction > 0.0 {
            stop.cancel();
        }
    });
    let over = solver.algorithm(Algorithm::Blocks);
    assert_eq!(over.over(&ring).all(&a), Err(Error::Cancelled));
    assert!(seen.lock().unwrap().last().is_some_and(|last| (0.0..1.0).contains(last)));
}

#[test]
fn the_figure_in_a_refusal_will_do() {
    let ring = ring("Z/2^127-1");
    let a = random(&ring, 60);
    for job in [Job::Det, Job::All] {
        let within = |limit| Solver::new().threads(1).max_memory(limit).over(&ring).solve(job, &a);
        let Err(Error::Memory { needed, .. }) = within(100_000) else { panic!("it fits") };
        assert!(needed < 4 << 20 && within(needed).is_ok(), "{needed}");
    }
}
