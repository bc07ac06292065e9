//! One suite that every exact ring passes, under every algorithm.

use std::fmt::Debug;

use leverrier::ring::{AnyElement, AnyRing, Integers, IntegersMod, Polynomials, Quotient, Ring};
use leverrier::{Algorithm, Error, Integer, Job, Matrix, Solver};

use super::{JOBS, Truth, matrix, ring, shapes, solvers};
use crate::oracle::{self, Seeded};

/// What a ring offers, and so which algorithms may not refuse.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Offers {
    Nothing,
    /// Exact division by everything but 0.
    Domain,
    Field,
}

fn must_apply(algorithm: Algorithm, job: Job, offers: Offers) -> bool {
    let (polynomial, adjugate) =
        (job == Job::Charpoly || job == Job::All, job == Job::Adjugate || job == Job::All);
    match algorithm {
        Algorithm::Auto | Algorithm::Berkowitz | Algorithm::Cofactor => true,
        Algorithm::Bareiss => offers >= Offers::Domain && !polynomial,
        Algorithm::Lu => offers == Offers::Field && !polynomial,
        Algorithm::Hessenberg | Algorithm::Danilevsky => offers == Offers::Field && !adjugate,
        _ => false,
    }
}

fn check_laws<R: Ring<Element: PartialEq + Debug>>(
    ring: &R,
    offers: Offers,
    [a, b, c]: &[R::Element; 3],
) {
    let (ab, ac) = (ring.mul(a, b), ring.mul(a, c));
    assert_eq!(ab, ring.mul(b, a));
    assert_eq!(ring.mul(&ab, c), ring.mul(&ac, b));
    assert_eq!(ring.mul(a, &ring.add(b, c)), ring.add(&ab, &ac));
    assert_eq!(ring.dot(&mut [(a, b), (c, a)].into_iter()), ring.add(&ab, &ac));
    assert_eq!(ring.add(a, &ring.neg(b.clone())), ring.sub(a, b));
    assert_eq!(ring.mul(a, &ring.integer(&(-2).into())), ring.sub(&ring.neg(a.clone()), a));
    match ring.inverse(a) {
        Some(inverse) => assert_eq!(ring.mul(a, &inverse), ring.one()),
        None => assert!(offers < Offers::Field || ring.is_zero(a)),
    }
    let mut products = [ab, ac];
    match ring.divide(&mut products, a) {
        true => assert_eq!(products, [b.clone(), c.clone()]),
        false => assert!(offers < Offers::Domain || ring.is_zero(a)),
    }
}

pub fn conforms<R: Ring<Element: PartialEq + Debug>>(
    ring: &R,
    offers: Offers,
    n: usize,
    mut draw: impl FnMut() -> R::Element,
) {
    (0..12).for_each(|_| check_laws(ring, offers, &[draw(), draw(), draw()]));
    let divides = (2..=n).all(|k| ring.divide(&mut [], &ring.integer(&k.into())));
    for a in shapes(ring, n, draw) {
        let truth = Truth::of(ring, &a);
        for ((algorithm, direct, solver), job) in
            solvers().flat_map(|s| JOBS.map(|job| (s.clone(), job)))
        {
            let case = || format!("{algorithm}, {direct}, {job:?} in {} of {a:?}", ring.name());
            match solver.over(ring).solve(job, &a) {
                Ok(found) => {
                    assert!(truth.pairs(job, &found).iter().all(|(x, y)| x == y), "{}", case())
                }
                Err(Error::NotApplicable { algorithm: name, .. }) => {
                    let recurrence = matches!(
                        algorithm,
                        Algorithm::PreparataSarwate | Algorithm::FaddeevLeverrier
                    );
                    assert!(
                        !(must_apply(algorithm, job, offers) || recurrence && divides),
                        "{}",
                        case()
                    );
                    assert_eq!(name, algorithm.name());
                }
                Err(error) => panic!("{error}: {}", case()),
            }
        }
        match Solver::new().over(ring).inverse(&a) {
            Ok(inverse) => assert_eq!(inverse.map(|x| ring.mul(x, &truth.det)), truth.adjugate),
            Err(_) => assert_eq!(ring.inverse(&truth.det), None),
        }
    }
}

/// A sum of a few short terms, with fractions if the ring has them.
fn draw(ring: &AnyRing, random: &mut Seeded) -> AnyElement {
    let name = ring.to_string();
    let mut terms = vec![random.integer(if name.contains("Z/2^") { 300 } else { 3 }).to_string()];
    for variable in ring.variables() {
        let denominator = if name.starts_with('Q') { 1 + random.below(3) } else { 1 };
        terms.push(format!(
            "{}/{denominator}*{variable}^{}",
            random.integer(2),
            1 + random.below(2)
        ));
    }
    terms.extend(name.starts_with('Q').then(|| format!("1/{}", 1 + random.below(4))));
    ring.parse(&terms.join("+")).unwrap()
}

fn all_conform(names: &[&str], offers: Offers, n: usize) {
    for ring in names.iter().map(|name| ring(name)) {
        let mut random = Seeded(5);
        conforms(&ring, offers, n, || draw(&ring, &mut random));
    }
}

#[test]
fn prime_fields_conform() {
    all_conform(&["Q", "Z/2", "Z/7", "Z/998244353", "Z/2^64-59", "Z/2^255-19"], Offers::Field, 5);
}

#[test]
fn extension_fields_conform() {
    let names = ["Q[a]/(a^2-10)", "Q(zeta12)", "Z/2[t]/(t^3+t+1)", "Q[a,b]/(a^2-2,b^2-a)"];
    all_conform(&names, Offers::Field, 4);
}

#[test]
fn domains_conform() {
    all_conform(&["Z", "Z[t]", "Q[t]", "Z/5[t]", "Z[s,t]", "Z[i]/(i^2+1)"], Offers::Domain, 4);
}

#[test]
fn rings_with_zero_divisors_conform() {
    all_conform(&["Z/1", "Z/9", "Z/26", "Z/35", "Z/2^64", "Z/2^200*3"], Offers::Nothing, 5);
    let names =
        ["Z/4[t]/(t^2+1)", "Z/12[t]", "Z[t]/(t^3)", "Q[a]/(a^2-1)", "Z[s][t]/(t^2-s^2)", "Z/1[t]"];
    all_conform(&names, Offers::Nothing, 4);
}

#[test]
fn rings_nested_as_types_conform() {
    let (mut random, base) = (Seeded(6), IntegersMod::new(6).unwrap());
    assert!(Quotient::new(base.clone(), vec![base.one(), base.zero()]).is_err(), "not monic");
    let inner = Quotient::new(base.clone(), vec![base.one(); 3]).unwrap();
    let ring = Polynomials::new(inner.clone());
    let mut coefficient = || inner.element([0; 3].map(|_| base.integer(&random.integer(4))));
    conforms(&ring, Offers::Nothing, 4, || ring.element([coefficient(), coefficient()]));
}

#[test]
fn every_algorithm_agrees_with_the_oracle_on_plain_integer_matrices() {
    let mut random = Seeded(7);
    let wide = random.matrix(4, 700);
    for a in [random.matrix(11, 4), random.of_rank(8, 7, 9), random.of_rank(7, 5, 70), wide] {
        let (charpoly, det, adjugate) = oracle::all(&a);
        let truth = Truth { charpoly, det, adjugate };
        for ((algorithm, direct, solver), job) in
            solvers().flat_map(|s| JOBS.map(|job| (s.clone(), job)))
        {
            let Ok(found) = solver.threads(2).baby_steps(4).solve(job, &a) else {
                assert!(!must_apply(
                    algorithm,
                    job,
                    if direct { Offers::Domain } else { Offers::Field }
                ));
                continue;
            };
            assert!(truth.pairs(job, &found).iter().all(|(x, y)| x == y), "{algorithm} {job:?}");
            assert!(algorithm == Algorithm::Auto || found.stats.algorithm == algorithm.name());
            assert!(!direct || found.stats.primes == 0);
        }
    }
}

/// Every element of a small ring is tried against every other.
#[test]
fn units_and_zero_divisors_of_finite_rings_are_told_apart() {
    for ring in
        ["Z/4[t]/(t^2+1)", "Z/6[t]/(t^2+t+3)", "Z/4[t]/(t^3+2t)", "Z/2[t]/(t^3+1)"].map(ring)
    {
        let element = |k: usize| ring.parse(&format!("{}+{}t+{}t^2", k % 6, k / 6 % 6, k / 36));
        let all: Vec<_> = (0..144).map(|k| element(k).unwrap()).collect();
        for a in &all {
            let inverse = all.iter().find(|b| ring.mul(a, b) == ring.one());
            assert_eq!(ring.inverse(a).as_ref(), inverse, "{ring} {a:?}");
            assert_eq!(ring.divide(&mut [], a), inverse.is_some());
        }
    }
}

#[test]
fn a_polynomial_with_nilpotent_terms_is_a_unit() {
    let inverse = |name, entry| {
        let ring = ring(name);
        let inverse = Solver::new().over(&ring).inverse(&matrix(&ring, &[entry]));
        inverse.map(|inverse| ring.format(&inverse[(0, 0)]).unwrap()).map_err(|e| e.to_string())
    };
    assert_eq!(inverse("Z/8[t]", "1+2t").unwrap(), "4*t^2+6*t+1");
    assert_eq!(inverse("Q[e]/(e^2)[t]", "2+e*t").unwrap(), "-1/4*e*t+1/2");
    assert_eq!(inverse("Z[a]/(a^2-2)", "3+2a").unwrap(), "-2*a+3");
    assert!(inverse("Z/6[t]", "1+2t").unwrap_err().ends_with("has no inverse in Z/6[t]"));
    assert!(inverse("Z/6[t]", "0").unwrap_err().contains("singular"));
}

#[test]
fn a_root_of_unity_has_exactly_its_order() {
    for order in (1..=36).chain([105, 210]) {
        let field = Quotient::cyclotomic(order).unwrap();
        let z = field.generator();
        let mut powers = std::iter::successors(Some(z.clone()), |x| Some(field.mul(x, &z)));
        assert_eq!(powers.position(|x| x == field.one()), Some(order - 1));
        // In a field the geometric sum is 0; in a product of several it would not be.
        assert!(order == 1 || field.is_zero(&field.element(vec![1.into(); order])));
    }
}

#[test]
fn a_refusal_names_the_algorithm_the_divisor_and_the_ring() {
    let refusal = |name, algorithm, direct| {
        let (ring, solver) = (ring(name), Solver::new().algorithm(algorithm).direct(direct));
        solver.over(&ring).det(&matrix(&ring, &["2", "4", "6", "10"])).unwrap_err().to_string()
    };
    assert_eq!(
        refusal("Z/26", Algorithm::PreparataSarwate, false),
        "preparata-sarwate divides by 2, which has no inverse in Z/26; try --algorithm berkowitz"
    );
    assert!(
        refusal("Z", Algorithm::Lu, true)
            .starts_with("lu divides by a pivot, which has no inverse in Z")
    );
    assert!(refusal("Q", Algorithm::Householder, false).contains("balls"));
    assert!(refusal("Z", Algorithm::Dixon, true).starts_with("dixon works only through"));
    let large = Matrix::from_fn(17, |i, j| Integer::from(i * j));
    let cofactor = Solver::new().algorithm(Algorithm::Cofactor);
    assert!(cofactor.over(&Integers).det(&large).unwrap_err().to_string().contains("limit"));
}

#[test]
fn an_entry_of_another_ring_is_refused() {
    let pairs = [
        ("Z", "Q", "1"),
        ("Z/7", "Z/5", "6"),
        ("Z/2^70", "Z/5", "1"),
        ("Z[t]", "Z[t]/(t^2)", "t^2"),
        ("complex:5", "real:5", "i"),
    ];
    for (from, to, entry) in pairs {
        let error = Solver::new().over(&ring(to)).det(&matrix(&ring(from), &[entry])).unwrap_err();
        assert_eq!(error.to_string(), format!("the entry (1, 1) does not belong to {to}"));
    }
}
