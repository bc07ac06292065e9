//! Products modulo numbers of every size, on every back end, against shifts and additions.

use leverrier_kernels::Kernels;
use leverrier_kernels::blocks::{Dense, Residues};

type Number = Vec<u64>;

/// x + y modulo m.
fn add(x: &[u64], y: &[u64], m: &[u64]) -> Number {
    let (mut sum, mut less, mut carry, mut borrow) = (Vec::new(), Vec::new(), 0u128, 0i128);
    for ((&x, &y), &m) in x.iter().zip(y).zip(m) {
        carry += u128::from(x) + u128::from(y);
        borrow += i128::from(carry as u64) - i128::from(m);
        sum.push(carry as u64);
        less.push(borrow as u64);
        (carry, borrow) = (carry >> 64, borrow >> 64);
    }
    if carry as i128 + borrow < 0 { sum } else { less }
}

/// x y modulo m, for x below m and any y.
fn mul(x: &[u64], y: &[u64], m: &[u64]) -> Number {
    if let ([x], [y], [m]) = (x, y, m) {
        return vec![(u128::from(*x) * u128::from(*y) % u128::from(*m)) as u64];
    }
    (0..64 * y.len()).rev().fold(vec![0; m.len()], |high, bit| {
        let twice = add(&high, &high, m);
        if y[bit / 64] >> (bit % 64) & 1 == 1 { add(&twice, x, m) } else { twice }
    })
}

/// Residues at which sums, digits or carries are greatest, and some others.
fn samples(m: &[u64]) -> Vec<Number> {
    let mut one = vec![0; m.len()];
    one[0] = (m != [1]).into();
    let reduced = |x: &[u64]| mul(&one, x, m);
    let high = |i: usize| m.get(i + 1).map_or(0, |next| next << 63);
    let half: Number = (0..m.len()).map(|i| m[i] >> 1 | high(i)).collect();
    let mut last = m.to_vec();
    for limb in &mut last {
        *limb = limb.wrapping_sub(1);
        if *limb != u64::MAX {
            break;
        }
    }
    let patterns = [
        0,
        1,
        0x7f7f,
        0x7fff_7fff,
        0x07ff_ffdf_ffff,
        0x0fff_fdff_ffef_ffff,
        0x5555_5555_5555_5555,
        u64::MAX,
    ];
    let others = patterns.iter().map(|&limb| reduced(&vec![limb; m.len()]));
    let near = [add(&half, &last, m), add(&half, &one, m), half, last];
    near.into_iter().chain(others).collect()
}

fn matrix(ring: &Residues, shape: [usize; 2], entry: impl Fn(usize, usize) -> Number) -> Dense {
    let mut a = Dense::zeros(shape[0], shape[1], 1, ring.width());
    for i in 0..shape[0] {
        ring.write(a.view_mut(), i, &(0..shape[1]).flat_map(|j| entry(i, j)).collect::<Number>());
    }
    a
}

/// C += A B inside a larger matrix, where the entries of A and B are chosen among the samples.
fn check(m: &[u64], [rows, inner, columns]: [usize; 3], pick: fn(usize, usize) -> usize) {
    let values = samples(m);
    let count = values.len();
    let products: Vec<Vec<_>> =
        values.iter().map(|x| values.iter().map(|y| mul(x, y, m)).collect()).collect();
    let (a, b) = (|i, l| pick(i, l) % count, |l, j| pick(j + 1, l) % count);
    let start = |i: usize, j: usize| values[(i + 2 * j) % count].clone();
    let entry = |i: usize, j: usize| match j.checked_sub(3).filter(|&j| j < columns) {
        Some(at) => (0..inner).fold(start(i, j), |x, l| add(&x, &products[a(i, l)][b(l, at)], m)),
        None => start(i, j),
    };
    let expected: Vec<Number> =
        (0..rows).map(|i| (0..columns + 5).flat_map(|j| entry(i, j)).collect()).collect();
    for (kernels, hint) in Kernels::available().into_iter().flat_map(|k| [(k, rows), (k, 1000)]) {
        let ring = Residues::new(kernels, m);
        let left = matrix(&ring, [rows, inner], |i, l| values[a(i, l)].clone());
        let right = matrix(&ring, [inner, columns], |l, j| values[b(l, j)].clone());
        let mut c = matrix(&ring, [rows, columns + 5], start);
        let packed = ring.pack(right.view(), hint);
        ring.mul_add(c.part_mut(0..rows, 3..3 + columns), left.view(), &packed);
        for (i, expected) in expected.iter().enumerate() {
            let mut found = vec![0; expected.len()];
            ring.read(c.view(), i, &mut found);
            assert!(
                found == *expected,
                "{m:?}, {kernels:?}, {rows} x {inner} x {columns}, row {i}"
            );
        }
    }
}

/// The moduli on both sides of each change of method.
fn moduli() -> Vec<Number> {
    let edges = [8, 11, 13, 16, 24, 31, 32, 44, 61, 63].map(|bits| 1u64 << bits);
    let words = edges.into_iter().flat_map(|m| [m - 1, m, m + 1]).chain([1, 2, 3, 4, u64::MAX]);
    let long = [vec![0, 1], vec![1, 1 << 63], vec![u64::MAX, u64::MAX >> 1], vec![u64::MAX; 3]];
    let longer =
        [vec![u64::MAX - 18, u64::MAX, u64::MAX, u64::MAX >> 1], vec![u64::MAX, 0, 0, 7, 3]];
    words.map(|m| vec![m]).chain(long).chain(longer).collect()
}

#[test]
fn products_of_ragged_shapes_are_exact() {
    for m in moduli() {
        for shape in [[1, 1, 1], [1, 1, 40], [2, 3, 17], [1, 70, 5], [9, 21, 50], [17, 0, 3]] {
            check(&m, shape, |i, l| (i * 7919 + l * l * 31 + i * l) / 3);
        }
    }
}

#[test]
fn the_greatest_sums_are_exact() {
    for m in moduli() {
        // The longest single passes, and several.
        for inner in [127, 128, 255, 256, 512, 601] {
            check(&m, [11, inner, 11], |i, _| i);
        }
    }
}

#[test]
fn long_inner_products_are_exact() {
    for m in [2, 2048, 2049, 65536, u32::MAX.into(), 1 << 62, (1 << 62) + 2, u64::MAX] {
        // The fourth sample is m - 1.
        check(&[m], [1, 70_000, 1], |_, _| 3);
    }
}

#[test]
fn wide_products_are_exact() {
    for m in [vec![2], vec![251], vec![65521], vec![(1 << 31) - 1], vec![(1 << 61) - 1], vec![5, 9]]
    {
        check(&m, [7, 19, 1100], |i, l| (i * i + l * 5 + i * l) / 2);
    }
}

#[test]
fn the_longest_modulus_is_exact() {
    check(&[u64::MAX; leverrier_kernels::blocks::MOST_LIMBS], [4, 256, 4], |i, _| i);
}

/// The inverse modulo a prime, by Fermat's little theorem.
fn fermat(x: u64, p: u64) -> Option<u64> {
    let step = |y: u64, bit: u32| y * y % p * if (p - 2) >> bit & 1 == 1 { x } else { 1 } % p;
    (x != 0).then(|| (0..32).rev().fold(1, step))
}

#[test]
fn small_blocks_are_inverted_with_exchanges_of_rows() {
    for kernels in Kernels::available() {
        for (p, n) in
            [11, 65521, 16_777_213].into_iter().flat_map(|p| [8, 9, 23, 24].map(|n| (p, n)))
        {
            // L U with its first two rows exchanged. The factors hold residues near p/2.
            let half = |i: usize, j: usize| p / 2 + (i * j + i) as u64 % 3;
            let lower = |i: usize, l: usize| {
                if i == l {
                    1
                } else if i == 1 {
                    0
                } else {
                    half(l, i)
                }
            };
            let product = |i: usize, j: usize| {
                (0..=i.min(j)).map(|l| lower(i, l) * half(l, j)).sum::<u64>() % p
            };
            let ring = Residues::new(kernels, &[p]);
            let a = matrix(&ring, [n, n], |i, j| vec![product(if i < 2 { 1 - i } else { i }, j)]);
            let [inverse, det] = ring.invert_small(a.view(), fermat).expect("it has an inverse");
            let mut row = vec![0; n];
            ring.read(det.view(), 0, &mut row[..1]);
            assert_eq!(row[0], (0..n).fold(p - 1, |det, i| det * half(i, i) % p));
            let mut one = a.zeros_like(n, n);
            ring.mul_add(one.view_mut(), inverse.view(), &ring.pack(a.view(), n));
            for i in 0..n {
                ring.read(one.view(), i, &mut row);
                assert!((0..n).all(|j| row[j] == u64::from(i == j)), "{kernels:?}, {p}, {n}");
            }
            assert!(ring.invert_small(a.zeros_like(n, n).view(), fermat).is_none());
        }
    }
}
