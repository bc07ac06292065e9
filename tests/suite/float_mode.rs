//! The library in a program that rounds in one direction, flushes subnormals or traps.

use std::fmt::Debug;
use std::io::{BufReader, Read};
use std::sync::{Arc, Mutex};

use leverrier::io::Reader;
use leverrier::ring::{AnyRing, Integers, IntegersMod, Rationals, Ring};
use leverrier::{Algorithm, Cancel, Error, Integer, Job, Matrix, Outcome, Rational, Solver};
use leverrier_kernels::FloatMode;

use crate::oracle::{self, Seeded};

const JOBS: [Job; 4] = [Job::Charpoly, Job::Det, Job::Inverse, Job::All];

/// What `work` gives in a mode, which it must leave as it was, with its flags.
fn in_mode<T>(mode: FloatMode, work: impl FnOnce() -> T) -> T {
    let guard = mode.enter();
    let before = FloatMode::current();
    let (result, after) = (work(), FloatMode::current());
    drop(guard);
    assert_eq!(after, before);
    result
}

/// What `work` gives, which must be the same in every mode.
fn in_every_mode<T: PartialEq + Debug>(work: impl Fn() -> T) -> T {
    let wanted = work();
    for mode in FloatMode::samples() {
        assert!(in_mode(mode, &work) == wanted, "{mode:?}");
    }
    wanted
}

type Parts = (Option<Vec<Integer>>, Option<Integer>, Option<Matrix<Integer>>);

fn parts(outcome: Outcome) -> Parts {
    (outcome.charpoly.map(|p| p.into_coefficients()), outcome.det, outcome.adjugate)
}

fn by_oracle(a: &Matrix<Integer>) -> Parts {
    let (charpoly, det, adjugate) = oracle::all(a);
    (Some(charpoly), Some(det), Some(adjugate))
}

#[test]
fn every_job_is_right_at_every_size() {
    for (n, bits) in [(2, 9), (2, 60_000), (3, 60_000), (4, 70), (6, 9), (9, 300), (40, 9)] {
        let a = Seeded(1).matrix(n, bits);
        let (charpoly, det, adjugate) = oracle::all(&a);
        assert_eq!(in_every_mode(|| leverrier::charpoly(&a)).unwrap().coefficients(), charpoly);
        assert_eq!(in_every_mode(|| leverrier::det(&a)), Ok(det.clone()));
        assert_eq!(in_every_mode(|| leverrier::adjugate(&a)), Ok(adjugate));
        let verified = Solver::new().verify(true).max_memory(1 << 30);
        assert_eq!(in_every_mode(|| verified.inverse(&a).map(|inverse| inverse.det)), Ok(det));
    }
}

#[test]
fn every_algorithm_gives_the_same_results_and_refusals() {
    let a = Seeded(2).matrix(10, 20);
    for &algorithm in Algorithm::ALL {
        for job in JOBS {
            let solver = Solver::new().algorithm(algorithm);
            _ = in_every_mode(|| solver.solve(job, &a).map(parts));
        }
    }
    let tight = Solver::new().max_memory(999);
    let message = in_every_mode(|| tight.all(&Seeded(2).matrix(50, 9)).unwrap_err().to_string());
    assert!(message.contains("memory"));
}

#[test]
fn batches_and_shards_are_right() {
    let matrices: Vec<_> = (0..60).map(|k| Seeded(k).matrix(3 + k as usize % 3 * 6, 4)).collect();
    let each = || Solver::new().solve_each(Job::All, &matrices).into_iter().flatten().map(parts);
    assert!(
        in_every_mode(|| Vec::from_iter(each())).into_iter().eq(matrices.iter().map(by_oracle))
    );

    let a = Seeded(3).matrix(20, 30);
    let in_shards = || {
        let mut plan = Solver::new().plan(Job::All, &a)?;
        let worker = plan.worker()?;
        plan.missing().chunks(8).try_for_each(|primes| plan.add(&worker.solve(primes)?))?;
        plan.combine().map(parts)
    };
    assert_eq!(in_every_mode(in_shards), Ok(by_oracle(&a)));
}

#[test]
fn pools_in_a_foreign_mode_give_right_results_and_keep_their_mode() {
    let a = Seeded(4).matrix(45, 9);
    let cycle =
        Matrix::from_fn(100, |i, j| Integer::from(u8::from(j == (i + 1) % 100 || i + j == 7)));
    let small = Seeded(4).matrix(14, 2);
    let words: Vec<i64> = small.entries().iter().map(|x| x.try_into().unwrap()).collect();
    let words = words.repeat(900);
    let wanted = (by_oracle(&a), oracle::charpoly(&cycle), oracle::charpoly(&small));
    let work = |solver: &Solver| {
        let (mut results, mut overflowed) = (vec![0; 15 * 900], vec![false; 900]);
        solver.solve_into(Job::Charpoly, 14, &words, &mut results, &mut overflowed).unwrap();
        assert!(results == results[..15].repeat(900));
        // So few primes are needed that threads share each product.
        let banded = solver.clone().algorithm(Algorithm::PreparataSarwate).charpoly(&cycle);
        let all = parts(solver.solve(Job::All, &a).unwrap());
        let first = results[..15].iter().map(|&c| Integer::from(c)).collect::<Vec<_>>();
        (all, banded.unwrap().into_coefficients(), first)
    };
    for mode in FloatMode::samples() {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(3);
        let pool = pool.start_handler(move |_| std::mem::forget(mode.enter())).build().unwrap();
        let before = pool.broadcast(|_| FloatMode::current());
        assert!(pool.install(|| work(&Solver::new())) == wanted, "{mode:?}");
        assert_eq!(pool.broadcast(|_| FloatMode::current()), before);

        let own = Solver::new().threads(2);
        assert!(in_mode(mode, || work(&own)) == wanted, "{mode:?}");
    }
    assert!(rayon::broadcast(|_| FloatMode::current().is_default()).iter().all(|&is| is));
}

#[test]
fn rings_are_read_solved_and_printed_alike() {
    for (ring, text) in [
        ("Q", "[1/3, 2e2000, 1; 7, 0.1, 2; 3, 4, 5]"),
        ("Z[t]", "[t^2, 3, 1; 2 - t, 5*t, 0; 1, 1, t]"),
        ("Q(zeta5)", "[z, 2; 1/3, z^2]"),
        ("Z/1000003", "[1, 2; 3, 4]"),
        ("real:30", "[1/3, 2; 1e-320, 0.7]"),
    ] {
        let solve = || {
            let ring: AnyRing = ring.parse()?;
            let a = Reader::new(text.as_bytes()).over(&ring).next().unwrap()?.matrix;
            let (solver, print) = (Solver::new(), |x| ring.format(x));
            let (all, inverse) = (solver.over(&ring).all(&a)?, solver.over(&ring).inverse(&a));
            let inverse = inverse.iter().flat_map(Matrix::entries);
            all.charpoly.coefficients().iter().chain(inverse).map(print).collect()
        };
        let printed: Result<Vec<String>, Error> = in_every_mode(solve);
        assert!(printed.unwrap().len() > 2, "{ring}");
    }
}

#[test]
fn numbers_of_every_length_are_parsed_multiplied_and_printed() {
    for digits in (0..34).map(|k| 1.4f64.powi(k) as usize).collect::<Vec<_>>() {
        let nines = "9".repeat(digits);
        let square = format!("{}8{}1", &nines[1..], "0".repeat(digits - 1));
        let found = in_every_mode(|| {
            let x: Integer = nines.parse().unwrap();
            let mut y = [&x * &x];
            let text = format!("{:+}", y[0]);
            assert!(
                IntegersMod::new(x.clone()).is_ok_and(|ring| ring.is_zero(&ring.integer(&y[0])))
            );
            let q = Rational::new(y[0].clone(), x.clone()).unwrap();
            assert!(Integers.divide(&mut y, &x) && y[0] == x && q == Rational::from(x));
            assert!(Rationals.dot(&mut [(&q, &q)].into_iter()) == &q * &q);
            (text, (&q * &q).to_string())
        });
        assert!(found == (format!("+{square}"), square), "{digits}");
    }
}

/// Integers modulo 2^64, and an input, that insist on a mode.
struct Insisting(FloatMode);

impl Insisting {
    fn checked<T>(&self, value: T) -> T {
        assert_eq!(FloatMode::current(), self.0);
        value
    }
}

#[rustfmt::skip]
impl Ring for Insisting {
    type Element = i64;

    fn zero(&self) -> i64 { self.checked(0) }
    fn one(&self) -> i64 { self.checked(1) }
    fn add(&self, a: &i64, b: &i64) -> i64 { self.checked(a.wrapping_add(*b)) }
    fn sub(&self, a: &i64, b: &i64) -> i64 { self.checked(a.wrapping_sub(*b)) }
    fn mul(&self, a: &i64, b: &i64) -> i64 { self.checked(a.wrapping_mul(*b)) }
}

impl Read for Insisting {
    fn read(&mut self, _: &mut [u8]) -> std::io::Result<usize> {
        self.checked(Ok(0))
    }
}

#[test]
fn the_callers_own_code_runs_in_the_callers_mode() {
    let triangle = Matrix::from_fn(20, |i, j| 2 * i64::from(i <= j));
    let endless = Seeded(5).matrix(200, 2000);
    for mode in FloatMode::samples().skip(1) {
        let (seen, cancel) = (Arc::new(Mutex::new(None)), Cancel::new());
        let (kept, handle) = (seen.clone(), cancel.clone());
        let watched = Solver::new().threads(2).cancel_with(&cancel).progress(move |_| {
            *kept.lock().unwrap() = Some(FloatMode::current());
            handle.cancel();
        });
        in_mode(mode, || {
            let host = Insisting(FloatMode::current());
            assert_eq!(Solver::new().threads(2).over(&host).det(&triangle), Ok(1 << 20));
            let input = BufReader::new(b"1 2\n3 4".chain(Insisting(host.0)));
            let mut items = Reader::new(input).parse_with(|cell| host.checked(Ok(cell.len())));
            assert_eq!(items.next().unwrap().unwrap().matrix.entries(), [1; 4]);
            assert_eq!(watched.charpoly(&endless), Err(Error::Cancelled));
            assert_eq!(*seen.lock().unwrap(), Some(host.0));
        });
    }
}
