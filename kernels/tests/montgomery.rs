//! The kernels on 32-bit residues against plain integer arithmetic, at the edges of their ranges.

use leverrier_kernels::Kernels;
use leverrier_kernels::lanes::{Ints, Lanes, Moduli, Montgomery, Panels, Shape, Slices, Weight};

const PRIMES: [u64; 8] = [5, 7, 8191, 65_521, 8_388_593, 16_777_213, 33_554_383, 33_554_393];
const SETTLED: i32 = 3 << 23;
const LOOSE: i32 = 64 * SETTLED;

fn each() -> impl Iterator<Item = Montgomery> {
    Kernels::available().into_iter().map(|kernels| Montgomery::new(&Moduli::new(kernels, PRIMES)))
}

/// Values of one sign just within a size, so that their sums grow fastest.
fn vector(n: usize, size: i32) -> Vec<Ints> {
    let near = |i: usize, lane: usize| size - size.signum() * ((i * i + 3 * lane) % 101) as i32;
    (0..n).map(|i| Ints(std::array::from_fn(|lane| near(i, lane)))).collect()
}

/// The largest reduced residues, less a little.
fn weight(less: u64) -> Lanes {
    Lanes(PRIMES.map(|p| (p / 2 - less % 2) as f64))
}

fn assert_congruent(found: Ints, wanted: impl Fn(usize) -> i128) {
    for (lane, p) in PRIMES.into_iter().enumerate() {
        assert_eq!((i128::from(found.0[lane]) - wanted(lane)) % i128::from(p), 0, "modulo {p}");
    }
}

fn assert_settled(found: &[Ints], wanted: impl Fn(usize, usize) -> i128) {
    for (i, x) in found.iter().enumerate() {
        assert_congruent(*x, |lane| wanted(i, lane));
        assert!(x.0.iter().zip(PRIMES).all(|(x, p)| x.abs() <= SETTLED.min(p as i32 - 1)));
    }
}

#[test]
fn combinations_of_the_largest_values_are_right_and_settled() {
    for (arithmetic, sign) in each().flat_map(|a| [(a, 1), (a, -1)]) {
        let (t, x) = (vector(50, sign * LOOSE), vector(50, -sign * SETTLED));
        let at = |v: &[Ints], i: usize, lane: usize| i128::from(v[i].0[lane]);
        let w = |k: u64, lane: usize| weight(k).0[lane] as i128;
        let mut z = x.clone();
        arithmetic.recur(&mut z, &t, &x, &[weight(0), weight(1)]);
        assert_settled(&z, |i, l| at(&t, i, l) - (w(0, l) + w(1, l)) * at(&x, i, l));
        z.clone_from(&t);
        arithmetic.sub_four(&mut z, &[0, 1, 2, 3].map(weight), [&x; 4]);
        assert_settled(&z, |i, l| at(&t, i, l) - 2 * (w(0, l) + w(1, l)) * at(&x, i, l));
        z.clone_from(&t);
        arithmetic.settle(&mut z);
        assert_settled(&z, |i, l| at(&t, i, l));
        arithmetic.mul_each(&mut z, &[weight(0).into(); 50], &t);
        assert_settled(&z, |i, l| w(0, l) * at(&t, i, l));
    }
}

#[test]
fn long_inner_products_do_not_overflow() {
    for (arithmetic, n) in each().flat_map(|a| [0, 1, 128, 129, 1000].map(|n| (a, n))) {
        let (u, x, y) = (vector(n, SETTLED), vector(n, LOOSE), vector(n, -LOOSE));
        let found =
            [&arithmetic.dot_two(&u, [&x, &y])[..], &arithmetic.dot_four(&u, [&y, &x, &u, &y])];
        for (&found, v) in found.concat().iter().zip([&x, &y, &y, &x, &u, &y]) {
            let term = |i: usize, l: usize| i128::from(u[i].0[l]) * i128::from(v[i].0[l]);
            assert_congruent(found.into(), |lane| (0..n).map(|i| term(i, lane)).sum());
        }
    }
}

#[test]
fn rows_of_every_kind_and_length_give_loose_products() {
    use Weight::{Listed, Shared};
    const N: usize = 13_000;
    let kinds: [&[Weight]; 7] = [
        &[Shared(1)],
        &[Shared(-1)],
        &[Shared(1), Shared(2), Shared(-5)],
        &[Shared(1 << 26)],
        &[Listed(1)],
        &[Shared(1 << 26), Listed(1), Shared(1)],
        &[Shared(-1 << 26), Listed(0)],
    ];
    let lengths = [0, 1, 3, 24, 64, 64, 64, 64, 65, 2047, 2048, 2049, 6141, N];
    let (x, table) = ([vector(N, SETTLED), vec![Ints::ZERO; 4]].concat(), [-weight(0), weight(0)]);
    for (arithmetic, kind) in each().flat_map(|a| kinds.map(|kind| (a, kind))) {
        let row = |i: usize| (0..lengths[i]).map(move |k| ((7 * k + i) % N, kind[k % kind.len()]));
        let a = Slices::new((lengths.len(), N), |i| row(i).map(|(j, x)| (j as u32, x)));
        let mut y = vector(Slices::padded(lengths.len()), 1000);
        arithmetic.mul_slices(&mut y, &a, &table.map(Ints::from), &x);
        for (i, found) in y[..lengths.len()].iter().enumerate() {
            let term = |(j, entry): (usize, Weight), lane: usize| match entry {
                Shared(entry) => i128::from(entry) * i128::from(x[j].0[lane]),
                Listed(at) => table[at as usize].0[lane] as i128 * i128::from(x[j].0[lane]),
            };
            assert_congruent(*found, |lane| row(i).map(|entry| term(entry, lane)).sum());
            assert!(found.0.iter().all(|x| x.abs() <= LOOSE));
        }
        assert_eq!(y[lengths.len()..], [Ints::ZERO; 2]);
    }
}

#[test]
fn outer_products_fill_what_each_shape_stores() {
    for (arithmetic, shape) in each().flat_map(|a| [(a, Shape::Full), (a, Shape::Lower)]) {
        let entry = |i: usize, k: usize| (16_777_000 - 9 * i - k * k) as i128;
        let [a, b] =
            [0, 5].map(|s| Panels::from_fn(10, 45, |i, k| Lanes::splat(entry(i + s, k) as f64)));
        let mut c = Panels::zeros(shape, 12, 12);
        arithmetic.moduli.sub_outer(&mut c, [&a, &b], 40);
        for (i, j) in (0..10).flat_map(|i| (0..10).map(move |j| (i, j))) {
            if j <= i || shape == Shape::Full {
                let wanted: i128 = (0..40).map(|k| -entry(i, k) * entry(j + 5, k)).sum();
                assert_congruent(c[(i, j)].into(), |_| wanted);
            }
        }
    }
}
