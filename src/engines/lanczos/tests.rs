//! Against Preparata-Sarwate, which shares no code with this engine, on matrices that take each path.

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use super::groups::Groups;
use super::pattern::{Pattern, deficiency};
use super::product::Product;
use super::{Lanczos, annihilator, bound, modulo};
use crate::engines::{Method, Problem, Work, preparata_sarwate};
use crate::modular::lanczos::{Budget, Chain, Ending, Room, Task};
use crate::multimodular::bound::Bounds;
use crate::multimodular::primes::Primes;
use crate::multimodular::reduce::Source;
use crate::multimodular::{Input, PerPrime, Prepared, group};
use crate::runtime::Context;
use crate::solver::Solver;
use crate::types::word::is_prime;
use crate::types::{Algorithm, Integer, Job, Random};

fn context() -> Context<'static> {
    Context::each().last().unwrap()
}

fn matrix<T: Into<IBig>>(n: usize, mut entry: impl FnMut(usize, usize) -> T) -> Input {
    Input::from_big(n, (0..n * n).map(|at| entry(at / n, at % n).into()).collect())
}

fn changed<T: Into<IBig>>(a: &Input, mut entry: impl FnMut(IBig, usize, usize) -> T) -> Input {
    matrix(a.n, |i, j| entry(a.entries().get(i * a.n + j).into_owned(), i, j))
}

fn graph(n: usize, edges: &[(usize, usize)]) -> Input {
    matrix(n, |i, j| u8::from(edges.contains(&(i, j)) || edges.contains(&(j, i))))
}

fn laplacian(a: &Input) -> Input {
    changed(a, |x, i, j| if i == j { a.sparse().row(i).len().into() } else { -x })
}

fn tree(n: usize) -> Input {
    let mut random = Random(n as u64);
    graph(n, &Vec::from_iter((1..n).map(|i| (i, random.word() as usize % i.min(n / 3)))))
}

fn torus(k: usize) -> Input {
    let edges = |v: usize| [(v, (v + k) % (k * k)), (v, v / k * k + (v + 1) % k)];
    graph(k * k, &Vec::from_iter((0..k * k).flat_map(edges)))
}

fn cube(dimension: usize) -> Input {
    matrix(1 << dimension, |i, j| u8::from((i ^ j).is_power_of_two()))
}

/// So many entries a row, on average, within this size.
fn scattered(n: usize, each: u64, size: u32) -> Input {
    let mut random = Random(each + u64::from(size));
    matrix(n, |_, _| if random.word() % (n as u64) < each { random.within(size) } else { 0 })
}

/// A similar matrix over Z, by so many elementary steps.
fn conjugate(a: &Input, steps: usize) -> Input {
    let (n, mut random) = (a.n, Random(5));
    let mut b: Vec<IBig> = (0..n * n).map(|at| a.entries().get(at).into_owned()).collect();
    for _ in 0..steps {
        let i = random.word() as usize % n;
        let j = (i + 1 + random.word() as usize % (n - 1)) % n;
        (0..n).for_each(|k| b[i * n + k] = &b[i * n + k] + &b[j * n + k]);
        (0..n).for_each(|k| b[k * n + j] = &b[k * n + j] - &b[k * n + i]);
    }
    Input::from_big(n, b)
}

fn samples() -> Vec<Input> {
    let (mut random, long) = (Random(1), IBig::from(-3).pow(61));
    let jordan =
        matrix(30, |i, j| i32::from(j == i + 1 && j % 4 > 0) + 2 * i32::from(i == j && i > 9));
    let block = scattered(9, 4, 9);
    let copies = matrix(36, |i, j| {
        block.entries().get(i % 9 * 9 + j % 9).into_owned() * u8::from(i / 9 == j / 9)
    });
    vec![
        matrix(1, |_, _| -7),
        matrix(5, |_, _| 0),
        matrix(12, |i, j| u8::from(j == i + 1)),
        matrix(12, |i, j| i32::from(j == (i + 1) % 12) * (i as i32 + 1)),
        matrix(23, |i, j| if j % 3 == (i + 1) % 3 { random.within(2) } else { 0 }),
        matrix(17, |i, j| (i * j % 5 + i + j) as i32 - 9),
        matrix(21, |i, j| (i % 8 * j * j % 11) as i64 * ((1 << 26) / 10)),
        scattered(40, 2, 1),
        scattered(40, 4, 1 << 30),
        changed(&scattered(20, 3, 5), |x, i, j| if (i + j) % 3 == 0 { x * &long } else { x }),
        tree(45),
        laplacian(&tree(45)),
        changed(&tree(30), |x, _, _| x * &long),
        // A diagonal scaling makes these symmetric: one with few scales, one with both signs.
        changed(&torus(5), |x, i, _| x * [2, 3, 1][i.min(2)]),
        changed(&tree(30), |x, i, _| x * (i as i32 % 7 * 2 - 5)),
        changed(&torus(5), |x, i, j| x * (1 + u8::from(i == 0 && j == 1))),
        torus(6),
        laplacian(&torus(6)),
        cube(5),
        conjugate(&jordan, 25),
        conjugate(&matrix(24, |i, j| u8::from(j == i + 1 && j % 5 > 0)), 40),
        conjugate(&copies, 20),
    ]
}

fn wanted(a: &Input) -> Vec<Integer> {
    let bound = Bounds::new(a).charpoly;
    let prepared = preparata_sarwate::prepare(context(), a, Job::Charpoly, bound, None, &|_| true);
    prepared.unwrap().run(context()).unwrap().0
}

fn work<'a>(context: Context<'a>, a: &'a Input) -> Work<'a> {
    let options = Solver::new().algorithm(Algorithm::Lanczos).options();
    Lanczos.prepare(&Problem::new(context, options, Job::Charpoly, a)).unwrap()
}

/// The job by chains alone, with so much memory for them.
fn by_chains(a: &Input, bytes: f64) -> Option<Prepared<'_>> {
    let product = Product::new(&Pattern::new(a.sparse()))?;
    let groups = Groups::new(context().control, (a.sparse(), product), 9.0, (bytes, 0.0)).unwrap();
    let engine: Box<dyn PerPrime> = Box::new(std::sync::Arc::new(groups));
    Some(Prepared::new(a, Job::Charpoly, engine, Primes::new(25, a.n), Bounds::new(a).charpoly))
}

#[test]
fn every_kind_of_matrix_is_solved_on_every_back_end() {
    for (k, a) in samples().iter().enumerate() {
        let wanted = wanted(a);
        for (context, threads) in Context::each().zip([1, 3].into_iter().cycle()) {
            let context = Context { threads, ..context };
            assert_eq!(work(context, a).finish(context).unwrap().values, wanted, "sample {k}");
            if let Some(prepared) = by_chains(a, 1e9) {
                assert_eq!(prepared.run(context).unwrap().0, wanted, "sample {k}");
            }
        }
    }
}

#[test]
fn symmetry_and_periods_are_found_only_where_they_are() {
    let shape = |a: &Input| {
        let product = Product::new(&Pattern::new(a.sparse()))?;
        Some((product.period, product.operator.n, product.operator.sides()))
    };
    let found: Vec<_> = [2, 3, 4, 11, 13, 15, 16].map(|k| shape(&samples()[k])).into();
    let wanted = [(12, 1, 2), (3, 7, 2), (1, 45, 1), (1, 25, 1), (1, 25, 2), (2, 18, 1)];
    assert_eq!(found, [None].into_iter().chain(wanted.map(Some)).collect::<Vec<_>>());
}

/// With primes near n, most lanes break down, chains end early and remainders are singular.
#[test]
fn primes_so_small_that_most_chains_break_down_only_cost_time() {
    let small: Vec<u64> = (5..300).filter(|&p| is_prime(p)).collect();
    let (mut declined, mut solved) = (0, 0);
    for (k, a) in samples().iter().enumerate() {
        let (Some(prepared), wanted) = (by_chains(a, 1e9), wanted(a)) else { continue };
        let all = prepared.residues(context(), &small).unwrap();
        for residues in &all {
            let is_right = |(c, r): (&Integer, i64)| (&c.0 - r) % residues.prime as i64 == 0;
            assert!(wanted.iter().zip(residues.values.to_words()).all(is_right), "sample {k}");
        }
        (declined, solved) = (declined + small.len() - all.len(), solved + all.len());
        // What those primes taught must not mislead the others.
        assert_eq!(prepared.run(context()).unwrap().0, wanted, "sample {k}");
    }
    assert!(declined > 100 && solved > 500, "{declined} declined, {solved} solved");
}

#[test]
fn first_primes_that_see_another_matrix_only_cost_time() {
    let primes: Vec<u64> = Primes::new(25, 1).iter().take(19).collect();
    for count in [1, 2, 8, 19] {
        let factor: IBig = primes[..count].iter().map(|&p| IBig::from(p)).product();
        for a in [
            // They see 0, a higher multiplicity, a lower degree, and a singular scaling.
            changed(&scattered(14, 4, 3), |x, _, _| x * &factor),
            changed(&torus(4), |x, i, j| x + &factor * (i * u8::from(i == j) as usize)),
            changed(&cube(5), |x, i, j| x + &factor * u8::from(i + j == 0)),
            changed(&torus(5), |x, i, _| if i < 2 { x * &factor } else { x }),
            changed(&torus(5), |x, i, _| if i >= 2 { x * &factor } else { x }),
        ] {
            assert_eq!(work(context(), &a).finish(context()).unwrap().values, wanted(&a));
        }
    }
}

/// A story of chains fixes the plan, so that each way to finish is taken, and each false start.
#[test]
fn false_lessons_of_earlier_primes_are_unlearnt() {
    let a = conjugate(&laplacian(&torus(6)), 3);
    let (product, wanted) = (Product::new(&Pattern::new(a.sparse())).unwrap(), wanted(&a));
    let primes: Vec<u64> = Primes::new(25, 1).iter().take(8).collect();
    let moduli = &group::moduli(context(), &primes);
    let task = Task { moduli, a: &product.operator, table: &[], leading: &[], zeros: 0 };
    let budget = Budget { rival: &|_| f64::INFINITY, groups: 1.0, room: &Room::new(1e9) };
    for lengths in [&[36][..], &[35], &[9], &[1], &[18, 18], &[9, 7, 7, 7], &[1; 36]] {
        let chain = |open: &mut usize, &length: &usize| {
            *open -= length;
            Some(Chain { length, open: *open })
        };
        let mut seen = lengths.iter().scan(36, chain).collect();
        let Ending::Solved(u8::MAX, c) = task.solve(context().control, &mut seen, budget).unwrap()
        else {
            panic!("{lengths:?} left a prime unsolved");
        };
        // The eigenvalues are 0 to 8.
        assert_eq!(seen[0].length, 9);
        for (lane, &p) in primes.iter().enumerate() {
            assert!(wanted.iter().zip(&c).all(|(x, c)| (&x.0 - c.0[lane] as i64) % p as i64 == 0));
        }
    }
}

#[test]
fn a_wrong_guess_at_the_minimal_polynomial_fails_its_proof() {
    // The eigenvalues are 0, 2, 4, 6 and 8.
    let a = conjugate(&laplacian(&cube(4)), 2);
    let product = Product::new(&Pattern::new(a.sparse())).unwrap();
    let prove = |f: [IBig; 5]| {
        annihilator::prove(context(), &product, &Source::new(&product.listed, 0), &f).unwrap()
    };
    let f = [-20, 140, -400, 384, 0].map(IBig::from);
    assert_eq!(prove(f.clone()).unwrap().0, wanted(&a));
    let hidden: IBig = Primes::new(25, 1).iter().take(12).map(IBig::from).product();
    for (k, error) in [(0, IBig::ONE), (4, IBig::ONE), (4, hidden.clone()), (1, hidden)] {
        let mut wrong = f.clone();
        wrong[k] += error;
        assert_eq!(prove(wrong), None);
    }
    assert_eq!(annihilator::solve(context(), &product, 4), Ok(None));
    let Work::Done(found) = work(context(), &cube(7)) else { panic!("the cube took chains") };
    assert_eq!(found.values, wanted(&cube(7)));
}

#[test]
fn bounds_hold_and_gain_on_graphs() {
    let hadamard = matrix(16, |i, j| if (i & j).count_ones() % 2 == 1 { -1000 } else { 1000 });
    let scalar = matrix(9, |i, j| -(1 << 25) * i32::from(i == j));
    let others = (1..30).map(|k| scattered(12, 2 + k % 9, 1 << (k % 26)));
    for a in samples().into_iter().chain([hadamard, scalar]).chain(others).filter(|a| a.bits > 0) {
        let all = bound::coefficients(context().control, &Pattern::new(a.sparse())).unwrap();
        let leading = bound::Leading::new(a.sparse());
        for (c, j) in wanted(&a).iter().rev().zip(1..).filter(|(c, _)| !c.is_zero()) {
            let shift = c.0.bit_len().saturating_sub(60);
            let bits = (&c.0 >> shift).to_f64().value().abs().log2() + shift as f64;
            assert!(bits <= all + 1e-6 && bits <= leading.bits(j), "n = {}, j = {j}", a.n);
        }
    }
    for a in [tree(90), torus(9), laplacian(&torus(9))] {
        let all = bound::coefficients(context().control, &Pattern::new(a.sparse())).unwrap();
        assert!(all < 0.93 * Bounds::new(&a).charpoly);
    }
}

/// With random entries in its places, a matrix has the rank of its largest matching.
#[test]
fn the_matching_is_the_largest() {
    for seed in 0..60 {
        let (n, mut random) = (5 + seed as usize % 20, Random(seed));
        let a =
            matrix(n, |_, _| if random.word() % (n as u64) < 2 { random.word() >> 44 } else { 0 });
        let at = |i: usize, j: usize| a.entries().get(i * n + j).into_owned();
        let gram = matrix(n, |i, j| (0..n).map(|k| at(i, k) * at(j, k)).sum::<IBig>());
        let nullity = wanted(&gram).iter().take_while(|c| c.is_zero()).count();
        assert_eq!(deficiency(context().control, a.sparse()), Ok(nullity), "seed {seed}");
    }
}

#[test]
fn one_prime_is_solved_by_whichever_lane_survives() {
    for a in samples() {
        let wanted = wanted(&a);
        for p in [101, 65_537, 33_554_393] {
            let found = modulo(context(), a.sparse(), p).unwrap().expect("eight lanes are enough");
            let residue = |c: &Integer| (&c.0 % p as i64).rem_euclid(p as i64) as u64;
            assert_eq!(found, wanted.iter().map(residue).collect::<Vec<_>>(), "modulo {p}");
        }
    }
}
