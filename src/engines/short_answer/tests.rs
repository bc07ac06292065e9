//! The two proofs of f(A) v = 0 and the test of shortness, on claims that are just false.

use dashu_int::IBig;
use dashu_int::ops::{ExtendedGcd, RemEuclid};
use leverrier_kernels::Buffer;
use leverrier_kernels::lanes::{LANES, Lanes};

use super::reduction::Reduction;
use super::shortness::{PRIME_BITS, Shortness};
use super::{Subject, horner, in_limbs, probe};
use crate::Solver;
use crate::engines::Problem;
use crate::multimodular::primes::Primes;
use crate::multimodular::{Input, crt, group};
use crate::runtime::Context;
use crate::types::{Job, Random};

fn first_primes(count: usize) -> Vec<u64> {
    Primes::new(PRIME_BITS, 0).iter().take(count).collect()
}

#[test]
fn the_test_of_shortness_passes_short_integers_and_no_long_one() {
    let shapes = [(1, 5), (1, 24), (2, 48), (3, 217), (9, 1000), (40, 100)];
    for (context, (groups, margin)) in Context::each().flat_map(|c| shapes.map(|s| (c, s))) {
        let primes = first_primes(groups * LANES);
        let (product, test) = (IBig::from(crt::product(&primes)), Shortness::new(&primes, margin));
        let weights: Vec<IBig> =
            primes.iter().map(|&p| (&product / p % p as i64, p)).map(inverse).collect();
        // x stands at `place`, among zeros.
        let passes = |x: &IBig, place: usize| {
            let group = |g: usize| {
                let residue = |k: usize| ((x * &weights[k]) % primes[k] as i64) as f64;
                let mut y = Buffer::<Lanes>::zeros(11);
                y[place] = Lanes(std::array::from_fn(|lane| residue(g * LANES + lane)));
                group::moduli(context, &primes[g * LANES..]).reduce(&mut y);
                y
            };
            let residues: Vec<_> = (0..groups).map(group).collect();
            test.holds(&group::moduli(context, &primes), 11, &residues)
        };
        for (shift, sign) in (0..40).flat_map(|shift| [(shift, 1), (shift, -1)]) {
            let (short, long) = (&product >> (margin + 27 + shift), (&product >> margin) + 1);
            assert!(passes(&(short * sign), shift % 11));
            let long = long << (shift * (margin - 2) / 39);
            assert!(!passes(&(long * sign), shift % 11), "{groups} {margin} {shift}");
        }
    }
}

fn inverse((x, p): (i64, u64)) -> IBig {
    IBig::from(x).gcd_ext(IBig::from(p)).1.rem_euclid(IBig::from(p)).into()
}

/// The companion matrix of a monic f, given with its highest coefficient first, with coordinate i
/// scaled by `scales[i]`: the numerators, and the denominators of the rows.
fn companion(f: &[IBig], scales: &[IBig]) -> (Input, Vec<IBig>) {
    let n = f.len() - 1;
    let entry = |at: usize| match (at / n, at % n) {
        (0, j) => -&f[j + 1] * &scales[j],
        (i, j) => &scales[j] * u8::from(i == j + 1),
    };
    (Input::from_big(n, (0..n * n).map(entry).collect()), scales.to_vec())
}

#[test]
fn horner_accepts_the_polynomial_and_none_that_is_only_congruent_to_it() {
    let (n, primes) = (13, first_primes(64));
    let generators: Vec<Vec<i16>> =
        (0..3).map(|k| (0..n).map(|i| 4096 - (i * i * k) as i16).collect()).collect();
    let scales: [&dyn Fn(usize) -> IBig; 4] = [
        &|_| IBig::ONE,
        &|i| IBig::from(6).pow(i * i % 7 * 20),
        // These leave some lanes of the first group, and none of the second.
        &|i| crt::product(&primes[i..(i + 4).min(16)]).pow(usize::from(i == 1 || i > 7)).into(),
        &|i| IBig::from(i + 1),
    ];
    for (context, bits) in
        Context::each().flat_map(|c| [(c, 3), (Context { threads: 2, ..c }, 300)])
    {
        let coefficient =
            |k: usize| (IBig::from(-3).pow(k) << (bits * k / n)) % (IBig::ONE << bits);
        let f: Vec<IBig> = (0..=n).map(coefficient).collect();
        for (kind, scale) in scales.iter().enumerate() {
            let (b, denominators) = companion(&f, &Vec::from_iter((0..n).map(scale)));
            let denominators = if kind == 0 { &[] } else { &denominators[..] };
            let problem = Problem::new(context, Solver::new().options(), Job::Charpoly, &b);
            let (subject, a) =
                (Subject { problem, denominators }, Reduction::new(&b, denominators));
            let holds = |f: &[IBig]| {
                let found = horner::annihilates(context, (&subject, &a), f, &generators, 1000);
                if kind == 0 {
                    assert_eq!(in_limbs::annihilates(context, &b, f, &generators), found);
                }
                found.unwrap()
            };
            assert!(holds(&f), "{bits} {kind}");
            assert!(holds(&Vec::from_iter(f.iter().map(|c| c * 35))));
            for (k, count) in [1, 6, n].into_iter().flat_map(|k| [0, 8, 16, 64].map(|c| (k, c))) {
                let mut wrong = f.clone();
                wrong[k] += crt::product(&primes[..count]);
                assert!(!holds(&wrong), "{bits} {kind} {k} {count}");
            }
        }
    }
}

/// Copies of a block with this first row over a shift, in a basis with small entries.
fn copies(row: &[i64], count: usize) -> Input {
    let (d, n) = (row.len(), row.len() * count);
    let entry = |i: usize, j: usize| match i % d {
        _ if i / d != j / d => 0,
        0 => row[j % d],
        _ => i64::from(i == j + 1),
    };
    let mut a: Vec<i64> = (0..n * n).map(|at| entry(at / n, at % n)).collect();
    for (i, j) in (0..n / 2).map(|i| (i, n - 1 - i * 7 % (n / 2))) {
        (0..n).for_each(|k| a[i * n + k] += a[j * n + k]);
        (0..n).for_each(|k| a[k * n + j] -= a[k * n + i]);
    }
    Input::from_big(n, a.into_iter().map(IBig::from).collect())
}

#[test]
fn steps_taken_together_accept_each_multiple_of_the_polynomial_and_no_other() {
    let mut random = Random(1);
    // The larger the entries, the fewer steps go into a product.
    for (context, size) in Context::each().flat_map(|c| [1, 30, 2000, 1 << 30].map(|s| (c, s))) {
        let row: Vec<i64> = (0..9).map(|_| random.within(size)).collect();
        let a = copies(&row, 2);
        let mut vector = || (0..a.n).map(|_| random.within(4096) as i16).collect();
        let generators: Vec<Vec<i16>> = (0..50).map(|_| vector()).collect();
        let mut f = Vec::from_iter([1].into_iter().chain(row.iter().map(|c| -c)).map(IBig::from));
        for k in 0..26 {
            let root = IBig::from(-3).pow(20 + k);
            f.push(IBig::ZERO);
            (1..f.len()).rev().for_each(|j| f[j] = &f[j] + &f[j - 1] * &root);
        }
        assert_eq!(in_limbs::annihilates(context, &a, &f, &generators), Ok(true));
        for (k, shift) in [(1, 0), (18, 700), (34, 64), (35, 0)] {
            let mut wrong = f.clone();
            wrong[k] += IBig::ONE << shift;
            assert_eq!(in_limbs::annihilates(context, &a, &wrong, &generators), Ok(false));
        }
    }
}

#[test]
fn the_probe_counts_the_chains_if_the_first_has_a_degree_in_its_range() {
    let (a, context) = (copies(&[3, -1, 4, 1, -5, 9, 2], 6), Context::each().next().unwrap());
    let found = [1..8, 7..40, 1..7, 8..40].map(|range| probe::chains(context.control, &a, range));
    assert_eq!(found, [Some((7, 6)), Some((7, 6)), None, None].map(Ok));
}
