//! Every back end against plain integer arithmetic.

use leverrier_kernels::Kernels;
use leverrier_kernels::lanes::{LANES, Lanes, Moduli, Panels, Quad, Shape};
use leverrier_kernels::tiles::{
    DIGIT_BITS, Grid, Mode, Modulus, Packed, Word, carry, largest, product_exact,
};

/// Entries within `size`: scattered, or all at the same end, which is the worst for a sum.
#[derive(Clone, Copy, Debug)]
enum Fill {
    Scattered,
    Highest,
    Lowest,
}
const FILLS: [Fill; 3] = [Fill::Scattered, Fill::Highest, Fill::Lowest];

fn entry(fill: Fill, size: i64, key: usize) -> i64 {
    let z = (key as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let z = (z ^ z >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    match fill {
        Fill::Scattered => (i128::from(z) % (2 * i128::from(size) + 1) - i128::from(size)) as i64,
        // Odd products keep every bit of a sum in use.
        Fill::Highest => size - i64::from(size % 2 == 0 && size > 1),
        Fill::Lowest => -size,
    }
}

fn grid<W: Word>(fill: Fill, size: i64, (rows, columns): (usize, usize), seed: usize) -> Grid<W> {
    Grid::from_fn(rows, columns, |i, j| W::from_i64(entry(fill, size, seed + 7919 * i + j)))
}

fn at<W: Word>(x: &Grid<W>, i: usize, j: usize) -> i128 {
    x.row(i)[j].to_i64().into()
}

fn assert_reduced(found: i128, wanted: i128, m: u64) {
    assert_eq!((found - wanted) % i128::from(m), 0, "modulo {m}");
    assert!(found.abs() <= i128::from(m / 2 + 2 + (m / 4).min(256)), "{found} modulo {m}");
}

fn check_word<W: Word>(moduli: &[u64]) {
    let shapes =
        [(1, 1, 1), (3, 0, 2), (5, 7, 9), (13, 113, 17), (9, 33, 49), (2, 1031, 3), (7, 257, 70)];
    for (kernels, &m) in
        Kernels::available().into_iter().flat_map(|k| moduli.iter().map(move |m| (k, m)))
    {
        let Some(modulus) = Modulus::<W>::new(kernels, m) else {
            assert!(kernels.name() == "portable" && size_of::<W>() == 2);
            continue;
        };
        let (half, big) = ((m / 2) as i64, i128::from(m));
        for (fill, (rows, inner, columns)) in FILLS.into_iter().flat_map(|f| shapes.map(|s| (f, s)))
        {
            let a = grid::<W>(fill, half, (rows, inner), 1);
            let b = grid::<W>(
                if inner % 3 == 2 { Fill::Highest } else { fill },
                half,
                (inner, columns),
                2,
            );
            let start = grid::<W>(fill, half, (rows, columns), 3);
            for (add, parallel) in [(false, false), (true, false), (true, true)] {
                let mut c = start.clone();
                modulus.multiply(&mut c, &a, &modulus.pack(&b), Mode { add, parallel });
                for (i, j) in (0..rows).flat_map(|i| (0..columns).map(move |j| (i, j))) {
                    let sum: i128 = (0..inner).map(|k| at(&a, i, k) * at(&b, k, j) % big).sum();
                    assert_reduced(at(&c, i, j), sum + i128::from(add) * at(&start, i, j), m);
                }
            }
            let other = grid::<W>(fill, half, (columns, inner), 4);
            let terms = (0..inner).flat_map(|k| (0..columns).map(move |j| (k, j)));
            let trace = terms.map(|(k, j)| at(&b, k, j) * at(&other, j, k) % big).sum();
            assert_reduced(modulus.dot(&b, &other.transposed()).into(), trace, m);

            let c: Vec<i64> = (0..inner).map(|k| entry(fill, half, k)).collect();
            let xs: Vec<_> = (0..inner).map(|k| grid::<W>(fill, half, (rows, 3), k)).collect();
            let ds: Vec<_> =
                (0..inner).map(|k| grid::<i16>(fill, 1 << DIGIT_BITS, (rows, 3), k)).collect();
            let (mut sum, mut digit_sum) = (Grid::zeros(rows, 3), Grid::zeros(rows, 3));
            modulus.combine(&mut sum, c.iter().copied().zip(&xs));
            modulus.combine_digits(&mut digit_sum, c.iter().copied().zip(&ds));
            for (i, j) in (0..rows).flat_map(|i| (0..3).map(move |j| (i, j))) {
                let wanted = |x: &dyn Fn(usize) -> i128| {
                    (0..inner).map(|k| i128::from(c[k]) * x(k) % big).sum()
                };
                assert_reduced(at(&sum, i, j), wanted(&|k| at(&xs[k], i, j)), m);
                assert_reduced(at(&digit_sum, i, j), wanted(&|k| at(&ds[k], i, j)), m);
            }
        }
    }
}

#[test]
fn short_words_match_the_reference() {
    check_word::<i16>(&[1, 2, 3, 257, 1031, 8190, 8191]);
}

#[test]
fn float_words_match_the_reference() {
    check_word::<f64>(&[1, 2, 8191, 8_388_593, 33_554_393, (1 << 26) - 1]);
}

#[test]
fn wide_words_match_the_reference() {
    check_word::<i64>(&[998_244_353, (1 << 62) - 57, u64::MAX]);
}

#[test]
fn exact_products_and_carries_keep_the_value() {
    for kernels in Kernels::available() {
        let (a, b) = (
            grid(Fill::Scattered, 1 << 22, (11, 300), 1),
            grid(Fill::Scattered, 1 << 21, (300, 131), 2),
        );
        let mut c = Grid::zeros(33, 131);
        product_exact(
            kernels,
            c.band_mut(0..11),
            a.all(),
            &Packed::new(kernels, &b),
            Mode::default(),
        );
        let sizes = (0..11).flat_map(|i| c.row(i)).map(|x| x.abs());
        assert_eq!(largest(kernels, &c), sizes.fold(0.0, f64::max));
        carry(kernels, &mut c, 11, 20);
        for (i, j) in (0..11).flat_map(|i| (0..131).map(move |j| (i, j))) {
            let limbs = [0, 1, 2].map(|t| at(&c, 11 * t + i, j));
            assert!(limbs.iter().all(|limb| limb.abs() <= 1 << 19));
            let wanted: i128 = (0..300).map(|k| at(&a, i, k) * at(&b, k, j)).sum();
            assert_eq!(limbs[0] + (limbs[1] << 20) + (limbs[2] << 40), wanted);
        }
    }
}

const PRIMES: [u64; LANES] =
    [5, 257, 8191, 8_388_593, 16_777_213, 33_554_393, 33_554_383, 33_554_371];

fn lanes(fill: Fill, key: usize) -> Lanes {
    Lanes(PRIMES.map(|p| entry(fill, p as i64 / 2, key + p as usize) as f64))
}

fn lane_cases() -> impl Iterator<Item = (Moduli, Fill, usize)> {
    let sizes = |moduli, fill| [4, 8, 36, 132].map(move |n| (moduli, fill, n));
    let moduli = Kernels::available().into_iter().map(|kernels| Moduli::new(kernels, PRIMES));
    moduli.flat_map(move |moduli| FILLS.into_iter().flat_map(move |fill| sizes(moduli, fill)))
}

fn assert_lanes(found: &Lanes, wanted: impl Fn(&dyn Fn(&Lanes) -> i128) -> i128) {
    for (lane, p) in PRIMES.into_iter().enumerate() {
        assert_reduced(found.0[lane] as i128, wanted(&|x| x.0[lane] as i128), p);
    }
}

#[test]
fn lane_products_match_the_reference() {
    for (moduli, fill, n) in lane_cases() {
        let a = Panels::from_fn(8, n, |i, j| lanes(fill, 1000 * i + j));
        let shared = Panels::from_fn(8, n, |i, j| entry(fill, 1 << 27, 1000 * i + j) as f64);
        let x: Vec<_> = (0..n).map(|j| lanes(fill, j)).collect();
        let (mut y, mut z) = ([Lanes::ONE; 8], [Lanes::ONE; 8]);
        moduli.sub_mul_vector(&mut y, &a, 1, &x[1..]);
        moduli.sub_mul_shared(&mut z, (&shared, f64::from(1 << 27)), 0, &x);
        let mut c: [Quad; 8] = [[Lanes::ONE; 4]; 8];
        moduli.sub_products(&mut c, [(a.panel(0, 0..n), &a), (a.panel(1, 0..n), &a)]);
        for i in 0..8 {
            assert_lanes(&y[i], |v| 1 - (1..n).map(|j| v(&a[(i, j)]) * v(&x[j])).sum::<i128>());
            assert_lanes(&z[i], |v| {
                1 - (0..n).map(|j| shared[(i, j)] as i128 * v(&x[j])).sum::<i128>()
            });
            for (r, found) in c[i].iter().enumerate() {
                let term = |v: &dyn Fn(&Lanes) -> i128, k| {
                    (v(&a[(r, k)]) + v(&a[(r + 4, k)])) * v(&a[(i, k)])
                };
                assert_lanes(found, |v| 1 - (0..n).map(|k| term(v, k)).sum::<i128>());
            }
        }
    }
}

#[test]
fn forward_substitution_solves_its_system() {
    for (moduli, fill, n) in lane_cases() {
        let mut l = Panels::zeros(Shape::Lower, n, n);
        for (i, j) in (0..n).flat_map(|i| (0..i).map(move |j| (i, j))) {
            l[(i, j)] = lanes(fill, 1000 * i + j).into();
        }
        for known in [1, n / 2, n - 1, n] {
            let b: Vec<Quad> =
                (0..n).map(|i| [0, 1, 2, 3].map(|c| lanes(fill, 4 * i + c))).collect();
            let (mut four, mut one) = (b.clone(), b.iter().map(|row| row[3]).collect::<Vec<_>>());
            moduli.forward4(&l, 0..known, &mut four);
            moduli.forward(&l, known, &mut one);
            for (i, c) in (0..n).flat_map(|i| (0..4).map(move |c| (i, c))) {
                let above = 0..known.min(i);
                assert_lanes(&four[i][c], |v| {
                    v(&b[i][c])
                        - above
                            .clone()
                            .map(|k| v(&lanes(fill, 1000 * i + k)) * v(&four[k][c]))
                            .sum::<i128>()
                });
                assert_lanes(&one[i], |v| v(&four[i][3]));
            }
        }
    }
}

#[test]
fn inverses_invert_and_zero_stays_zero() {
    for (moduli, fill, key) in lane_cases() {
        let x = lanes(fill, key);
        assert_lanes(&moduli.mul(&x, &moduli.inverse(&x)), |v| (v(&x) != 0).into());
        assert_eq!(moduli.inverse(&Lanes::ZERO).nonzero(), 0);
    }
}

#[test]
fn a_step_of_the_three_term_recurrence_matches_the_reference() {
    for (moduli, fill, key) in lane_cases() {
        let [a, b, old_a, old_b, x, y, z] =
            [0, 1, 2, 3, 4, 5, 6].map(|k| lanes(fill, key + 99 * k));
        let (weights, mut found) = (moduli.orthogonalising(&[a, b], &[old_a, old_b]), [z]);
        moduli.three_terms(&weights, &[x], &[y], &mut found);
        assert_lanes(&found[0], |v| {
            let beta = v(&a) * v(&old_b) - v(&old_a) * v(&b);
            v(&a) * v(&old_a) * v(&x) + beta * v(&y) - v(&a) * v(&a) * v(&z)
        });
    }
}
