use super::*;
use crate::Solver;
use crate::engines::preparata_sarwate;
use crate::multimodular::Values;
use crate::multimodular::bound::Bounds;
use crate::ring::{AnyRing, Ring};
use crate::types::word::is_prime;
use crate::types::{Algorithm, Matrix, Polynomial, Random};

const JOBS: [Job; 4] = [Job::Charpoly, Job::Det, Job::Adjugate, Job::All];

fn context() -> Context<'static> {
    Context::each().next().unwrap()
}

/// A matrix of size n whose first `repeats` + 1 rows are the same.
fn matrix(n: usize, repeats: usize) -> Matrix<i64> {
    let mut random = Random(7);
    let noise = Matrix::from_fn(n, |_, _| random.within(1000));
    Matrix::from_fn(n, |i, j| noise[(i.saturating_sub(repeats), j)])
}

fn is_caught<T>(verdict: Result<T, Error>) -> bool {
    matches!(verdict, Err(Error::Verification(_)))
}

#[test]
fn the_fields_are_prime() {
    assert!(is_prime(Field::FIRST.0) && is_prime(Field::FIRST.next().0));
}

#[test]
fn one_corrupt_residue_is_caught_in_any_value_at_any_rank() {
    let (solver, context, n) = (Solver::new().verify(true), context(), 5);
    for (job, repeats) in JOBS.into_iter().flat_map(|job| [0, 1, 2].map(|k| (job, k))) {
        let a = &Input::new((&matrix(n, repeats)).into());
        let with_fault = |fault: Option<usize>| {
            solver.verified(context, job, a, |context| {
                let bound = Bounds::new(a).of_job(job);
                let prepared = preparata_sarwate::prepare(context, a, job, bound, None, &|_| true)?;
                let primes = prepared.missing(std::iter::empty(), &[]);
                let mut residues = prepared.residues(context, &primes)?;
                if let (Some(at), Values::Narrow(values)) = (fault, &mut residues[1].values) {
                    values[at] ^= 1;
                }
                let values = prepared.combine(context, residues)?;
                let stats = Stats { algorithm: "", isa: "", primes: primes.len(), threads: 1 };
                Outcome::from_values(job, n, values, stats)
            })
        };
        assert!(with_fault(None).is_ok());
        assert!((0..job.values(n)).all(|at| is_caught(with_fault(Some(at)))), "{job:?} {repeats}");
    }
}

#[test]
fn no_other_multiple_passes_for_the_adjugate_of_a_singular_matrix() {
    let a = matrix(6, 1);
    let (right, input) = (Solver::new().solve(Job::Adjugate, &a).unwrap(), Input::new((&a).into()));
    for factor in [0, -1, 1, 2] {
        let scaled = right.clone().map(|x| x * Integer::from(factor));
        assert_eq!(is_caught(test(context(), &input, &scaled)), factor != 1);
    }
}

#[test]
fn a_regular_matrix_is_not_let_pass_as_singular() {
    let verdict = |repeats| {
        let a = Input::new((&matrix(4, repeats)).into());
        Solver::new().verify(true).verified(context(), Job::Inverse, &a, |_| Err(Error::Singular))
    };
    assert!(is_caught(verdict(0)));
    assert_eq!(verdict(1).unwrap_err(), Error::Singular);
}

#[test]
fn a_wrong_result_is_caught_in_every_kind_of_exact_ring() {
    let in_denominator = format!("1/{}", Field::FIRST.0);
    for (ring, element) in [
        ("Z", "7"),
        ("Q", "2/3"),
        ("Q", &in_denominator),
        ("Z/2", "1"),
        ("Z/26", "13"),
        ("Z/1000003", "5"),
        ("Z[s,t]", "s - t"),
        ("Z/4[t]/(t^2+1)", "2*t"),
        ("Q[a]/(a^2)", "a"),
        ("Q(zeta20)", "z^3/2"),
        ("Q[a]/(a^2-10)[t]", "a*t^2"),
        ("Z[s][a]/(a^2-s)", "a + s"),
        ("Q[a]/(a^2-2)[b]/(b^2-a)", "a*b"),
    ] {
        let ring: AnyRing = ring.parse().unwrap();
        let x = ring.parse(element).unwrap();
        let entry = |k: &i64| {
            ring.add(&ring.integer(&(k / 9).into()), &ring.mul(&x, &ring.integer(&(k % 9).into())))
        };
        for (job, repeats) in JOBS.into_iter().flat_map(|job| [(job, 0), (job, 1)]) {
            let a = matrix(4, repeats).map(entry);
            let right = Solver::new().verify(true).over(&ring).solve(job, &a).unwrap();
            let mut wrong = right.clone();
            match (&mut wrong.adjugate, &mut wrong.det, &right.charpoly) {
                (Some(adjugate), ..) => ring.add_assign(&mut adjugate[(1, 2)], &x),
                (_, Some(det), _) => ring.add_assign(det, &x),
                (.., polynomial) => {
                    let mut c = polynomial.clone().unwrap().into_coefficients();
                    ring.add_assign(&mut c[1], &x);
                    wrong.charpoly = Some(Polynomial::new(c));
                }
            }
            let order: Order = |_, _, _, _| vec![Algorithm::Berkowitz];
            assert!(
                is_caught(rings::test(context(), (&ring, order), job, (&a).into(), &wrong)),
                "{ring}"
            );
        }
    }
}

/// Random entries, so many a row, in which the first `repeats` + 1 rows are the same.
fn listed(field: Field, n: usize, each: usize, repeats: usize) -> Vec<image::Triplet> {
    let row = |i: usize| {
        let mut random = Random(i.saturating_sub(repeats) as u64);
        let first = (i.saturating_sub(repeats) + 1) % n;
        let column = move |k: usize, word: u64| if k == 0 { first } else { word as usize % n };
        (0..each).map(move |k| (i as u32, column(k, random.word()) as u32, random.word() % field.0))
    };
    (0..n).flat_map(row).collect()
}

#[test]
fn the_determinant_of_a_list_is_that_of_all_entries() {
    let (control, mut regular) = (context().control, 0);
    for field in [Field(2), Field(101), Field::FIRST, Field((1 << 63) - 25)] {
        for (n, each, repeats) in [(1, 1, 0), (40, 2, 0), (41, 3, 1), (90, 5, 0), (301, 9, 0)] {
            let (entries, mut all) = (listed(field, n, each, repeats), vec![0; n * n]);
            for &(i, j, x) in &entries {
                all[i as usize * n + j as usize] = field.add(all[i as usize * n + j as usize], x);
            }
            let det = field.det(control, n, |i, j| all[i * n + j]).unwrap();
            let by_products = sequence::det(field, control, n, &entries).unwrap();
            assert!(by_products == Some(det) || by_products.is_none() && field.0 <= 101);
            assert_eq!(elimination::det(field, control, n, entries), Ok(det), "{n} {}", field.0);
            regular += usize::from(det != 0);
        }
    }
    assert!(regular >= 10);
}

#[test]
fn a_wrong_result_for_a_sparse_matrix_is_caught_over_q_and_modulo_a_prime() {
    for (job, repeats) in JOBS.into_iter().flat_map(|job| [(job, 0), (job, 1)]) {
        let entries = listed(Field(97), 40, 3, repeats).into_iter();
        let a = entries.map(|(i, j, x)| (i as usize, j as usize, x as i64 + 1));
        let a = SparseMatrix::from_triplets(40, a).unwrap();
        let right = Solver::new().solve(job, &a).unwrap();
        let mut wrong = right.clone();
        match (&mut wrong.adjugate, &mut wrong.det, &mut wrong.charpoly) {
            (Some(adjugate), ..) => adjugate[(1, 2)] += &Integer::ONE,
            (_, Some(det), _) => *det += &Integer::ONE,
            (.., polynomial) => {
                let mut c = polynomial.take().unwrap().into_coefficients();
                c[17] += &Integer::ONE;
                *polynomial = Some(Polynomial::new(c));
            }
        }
        for (outcome, is_wrong) in [(right, false), (wrong, true)] {
            let input = crate::solver::sparse_input(&a);
            assert_eq!(is_caught(test(context(), &input, &outcome)), is_wrong);
            for prime in [None, Some(1009)] {
                let found = |_: Context| Ok(outcome.clone().map(Rational::from));
                let verdict = sparse_over(context(), prime, &a.map(|&x| x.into()), found);
                assert_eq!(is_caught(verdict), is_wrong, "{job:?} {repeats} {prime:?}");
            }
        }
    }
}
