//! Every job on every back end, against Berkowitz's algorithm in plain arithmetic.

use dashu_int::UBig;
use leverrier_kernels::blocks::{Dense, View};

use super::*;
use crate::types::{Random, number_of};

/// The coefficients of an element.
type Element = Vec<UBig>;
type Rows = Vec<Vec<Element>>;

/// Z/m[t]/(t^k + lower), or Z/m if there are no lower terms.
struct Plain {
    m: UBig,
    lower: Vec<UBig>,
}

impl Plain {
    fn new(m: impl Into<UBig>, lower: &[u8]) -> Self {
        Self { m: m.into(), lower: lower.iter().map(|&c| c.into()).collect() }
    }

    fn degree(&self) -> usize {
        self.lower.len().max(1)
    }

    fn integer(&self, x: u64) -> Element {
        (0..self.degree()).map(|e| UBig::from(if e == 0 { x } else { 0 }) % &self.m).collect()
    }

    fn random(&self, random: &mut Random) -> Element {
        let words = self.m.as_words().len() + 1;
        let mut number = || number_of(&(0..words).map(|_| random.word()).collect::<Vec<_>>());
        (0..self.degree()).map(|_| number() % &self.m).collect()
    }

    fn add(&self, x: &Element, y: &Element) -> Element {
        x.iter().zip(y).map(|(x, y)| (x + y) % &self.m).collect()
    }

    fn neg(&self, x: &Element) -> Element {
        x.iter().map(|x| (&self.m - x) % &self.m).collect()
    }

    fn dot<'a>(&self, pairs: impl IntoIterator<Item = (&'a Element, &'a Element)>) -> Element {
        let k = self.degree();
        let mut sum = vec![UBig::ZERO; 2 * k - 1];
        for (x, y) in pairs {
            (0..k * k).for_each(|e| sum[e / k + e % k] += &x[e / k] * &y[e % k]);
        }
        for top in (k..2 * k - 1).rev() {
            let minus = &self.m - sum.pop().unwrap() % &self.m;
            (0..k).for_each(|e| sum[top - k + e] += &minus * &self.lower[e]);
        }
        sum.into_iter().map(|x| x % &self.m).collect()
    }

    fn mul(&self, x: &Element, y: &Element) -> Element {
        self.dot([(x, y)])
    }

    fn apply(&self, a: &[Vec<Element>], v: &[Element]) -> Vec<Element> {
        a.iter().map(|row| self.dot(row.iter().zip(v))).collect()
    }

    /// The characteristic polynomial, leading coefficient first.
    fn berkowitz(&self, a: &Rows) -> Vec<Element> {
        (0..a.len()).fold(vec![self.integer(1)], |last, k| {
            let mut series = vec![self.integer(1), self.neg(&a[k][k])];
            let mut v: Vec<_> = a[..k].iter().map(|row| row[k].clone()).collect();
            for _ in 0..k {
                v = self.apply(&a[..=k], &v);
                series.push(self.neg(&v.pop().unwrap()));
            }
            (0..k + 2).map(|e| self.dot(last.iter().zip(series[..=e].iter().rev()))).collect()
        })
    }

    /// adj(A) v, by the theorem of Cayley and Hamilton.
    fn adjugate_times(&self, a: &Rows, charpoly: &[Element], v: &[Element]) -> Vec<Element> {
        let sum = charpoly[1..a.len()].iter().fold(v.to_vec(), |sum, c| {
            let pairs = self.apply(a, &sum).into_iter().zip(v);
            pairs.map(|(x, v)| self.add(&x, &self.mul(c, v))).collect()
        });
        sum.iter()
            .map(|x| if a.len().is_multiple_of(2) { self.neg(x) } else { x.clone() })
            .collect()
    }

    /// A similar matrix, by so many elementary steps for each row.
    fn shuffled(&self, mut a: Rows, steps: usize, random: &mut Random) -> Rows {
        let n = a.len();
        for _ in 0..steps * n {
            let (i, k) = (random.word() as usize % n, random.word() as usize % n);
            let c = if i == k { self.integer(0) } else { self.random(random) };
            a[i] = (0..n).map(|j| self.add(&a[i][j], &self.mul(&c, &a[k][j]))).collect();
            for row in &mut a {
                row[k] = self.add(&row[k], &self.neg(&self.mul(&c, &row[i])));
            }
        }
        a
    }

    fn blocks(&self, context: Context) -> Box<dyn Blocks> {
        let base = Modulo::new(context.kernels, self.m.clone());
        if self.lower.is_empty() {
            return Box::new(base);
        }
        let mut relation = base.one.zeros_like(1, self.degree());
        base.set(relation.view_mut(), 0, self.lower.clone());
        Box::new(Extension::new(Box::new(base), relation.view()))
    }

    fn write(&self, ring: &dyn Blocks, a: &Rows) -> Dense {
        let (mut out, k) = (ring.zeros(a.len(), a[0].len()), self.degree());
        for line in 0..a.len() * k {
            ring.base().set(out.view_mut(), line, a[line / k].iter().map(|x| x[line % k].clone()));
        }
        out
    }

    fn read(&self, ring: &dyn Blocks, a: View) -> Rows {
        let lines: Vec<_> = (0..a.lines()).map(|line| ring.base().numbers(a, line)).collect();
        let entry = |planes: &[Vec<UBig>], j: usize| planes.iter().map(|x| x[j].clone()).collect();
        let row = |planes| (0..a.columns()).map(|j| entry(planes, j)).collect();
        lines.chunks(self.degree()).map(row).collect()
    }

    /// All jobs on a matrix with this polynomial. The adjugate is applied to two random vectors.
    fn check(&self, a: &Rows, polynomial: &[Element], name: &str, random: &mut Random) {
        let n = a.len();
        let det = if n % 2 == 1 { self.neg(&polynomial[n]) } else { polynomial[n].clone() };
        let vectors = [(); 2].map(|()| (0..n).map(|_| self.random(random)).collect::<Vec<_>>());
        let images = vectors.each_ref().map(|v| self.adjugate_times(a, polynomial, v));
        for (context, threads) in Context::each().zip([1, 2, 1, 2]) {
            let case =
                format!("{name}, n = {n}, {} {:?}, {:?}", self.m, self.lower, context.kernels);
            let (ring, tally) = (&*self.blocks(context), &Tally::expecting(1.0));
            let on = Arithmetic { ring, context: Context { threads, ..context }, tally };
            let found = self.read(ring, charpoly(on, self.write(ring, a)).unwrap().view());
            assert!(found[0].iter().rev().eq(polynomial), "{case}");
            for wanted in [Wanted::Det, Wanted::Adjugate, Wanted::Inverse] {
                let found = cofactors(on, self.write(ring, a), wanted).unwrap();
                assert_eq!(self.read(ring, found.det.view())[0][0], det, "{case}");
                assert_eq!(found.matrix.is_some(), wanted != Wanted::Det);
                let scale = if found.is_inverse { det.clone() } else { self.integer(1) };
                for b in found.matrix.iter().map(|b| self.read(ring, b.view())) {
                    for (v, image) in vectors.iter().zip(&images) {
                        let found = self.apply(&b, v).into_iter().map(|x| self.mul(&x, &scale));
                        assert!(found.eq(image.iter().cloned()), "{case}");
                    }
                }
            }
        }
    }

    /// Matrices of every kind that takes its own path. `divisor` is no unit, if the ring has such.
    fn check_kinds(&self, n: usize, divisor: &Element) {
        let random = &mut Random(n as u64);
        type Entry<'a> = &'a dyn Fn(usize, usize, Element) -> Element;
        let only = |keep: bool, x| if keep { x } else { self.integer(0) };
        let small = |x: bool| self.integer(x.into());
        let kinds: [(&str, usize, Entry); 10] = [
            ("random", 0, &|_, _, x| x),
            ("rank n - 1", 3, &|i, _, x| only(i > 0, x)),
            ("rank n - 2", 3, &|i, _, x| only(i > 1, x)),
            ("low rank", 3, &|i, _, x| only(i < 3, x)),
            ("Jordan blocks", 3, &|i, j, _| small(j == i + 1 && j % 5 > 1 || i == j && i > n / 2)),
            ("a cycle", 0, &|i, j, _| small(j == (i + 3) % n)),
            ("sparse", 0, &|i, j, x| only((i * i + 3 * j + i * j) % 7 == 0, x)),
            ("a multiple", 0, &|_, _, x| self.mul(&x, divisor)),
            ("near 1", 0, &|i, j, x| self.add(&small(i == j), &self.mul(&x, divisor))),
            ("some multiples", 2, &|i, _, x| if i % 8 < 2 { self.mul(&x, divisor) } else { x }),
        ];
        for (name, steps, entry) in kinds {
            let row = |i| (0..n).map(|j| entry(i, j, self.random(random))).collect();
            let a = self.shuffled((0..n).map(row).collect(), steps, random);
            self.check(&a, &self.berkowitz(&a), name, random);
        }
    }
}

fn power(base: u8, exponent: usize) -> UBig {
    UBig::from(base).pow(exponent)
}

#[test]
fn prime_fields_of_every_size_agree_with_berkowitz() {
    let words = [2u64, 3, 251, 65521, (1 << 31) - 1, (1 << 40) - 87, u64::MAX - 58];
    for m in words.map(UBig::from).into_iter().chain([power(2, 127) - 1u8, power(2, 255) - 19u8]) {
        let ring = Plain::new(m, &[]);
        [1, 2, 3, 7, 11, 26].into_iter().for_each(|n| ring.check_kinds(n, &ring.integer(2)));
    }
}

#[test]
fn composite_moduli_agree_with_berkowitz() {
    let smooth = UBig::from(2u64 * 3 * 5 * 7 * 11 * 13);
    let cases = [(power(1, 1), 1), (power(2, 2), 2), (power(6, 1), 2), (power(3, 30), 3)];
    let more = [(power(6, 25), 6), (power(12, 40), 2), (power(2, 64), 4), (smooth, 30)];
    for (m, divisor) in cases.into_iter().chain(more) {
        let ring = Plain::new(m, &[]);
        [1, 2, 3, 4, 10, 25].into_iter().for_each(|n| ring.check_kinds(n, &ring.integer(divisor)));
    }
}

#[test]
fn a_modulus_too_long_for_the_kernels_agrees_with_berkowitz() {
    let ring = Plain::new(power(6, 1700), &[]);
    [2, 6].into_iter().for_each(|n| ring.check_kinds(n, &ring.integer(2)));
}

#[test]
fn quotient_rings_agree_with_berkowitz() {
    let fields =
        [Plain::new(2u8, &[1, 1, 0, 1]), Plain::new(101u8, &[2, 0]), Plain::new(7u8, &[3])];
    let others = [Plain::new(2u8, &[0, 0, 0]), Plain::new(12u8, &[0, 1])];
    for ring in fields.into_iter().chain(others).chain([Plain::new(power(3, 50), &[3, 0])]) {
        let mut t = ring.integer(0);
        t[ring.degree().min(2) - 1] = UBig::ONE;
        [1, 2, 3, 6, 19].into_iter().for_each(|n| ring.check_kinds(n, &t));
    }
}

/// Degrees with several terms in a limb, with one, and with several limbs.
#[test]
fn quotients_of_high_degree_agree_with_berkowitz() {
    for (m, degree) in [(2u8, 1), (2, 8), (2, 21), (2, 22), (2, 64), (2, 65), (2, 130), (3, 20)] {
        let lower: Vec<_> =
            (0..degree).map(|e: usize| (e * e % 7 < 3 || e + 1 == degree).into()).collect();
        let (ring, random) = (Plain::new(m, &lower), &mut Random(degree as u64));
        let n = if degree < 30 { 11 } else { 4 };
        let a = (0..n).map(|_| (0..n).map(|_| ring.random(random)).collect()).collect();
        ring.check(&a, &ring.berkowitz(&a), "random", random);
    }
}

#[test]
fn wide_products_over_a_binary_field_are_exact() {
    let (plain, random) = (Plain::new(2u8, &[1, 1, 0]), &mut Random(1));
    let [a, b] = [[2, 40], [40, 410]].map(|[rows, columns]| -> Rows {
        (0..rows).map(|_| (0..columns).map(|_| plain.random(random)).collect()).collect()
    });
    let entry = |row: &[Element], j: usize| plain.dot(row.iter().zip(b.iter().map(|b| &b[j])));
    let expected: Rows = a.iter().map(|row| (0..410).map(|j| entry(row, j)).collect()).collect();
    for context in Context::each() {
        let ring = &*plain.blocks(context);
        let c = ring.product(plain.write(ring, &a).view(), plain.write(ring, &b).view());
        assert!(plain.read(ring, c.view()) == expected);
    }
}

/// Triangular matrices in another basis, of more rows than a panel.
#[test]
fn large_matrices_have_the_polynomial_of_their_diagonal() {
    for (m, n, distinct, reach) in [(2u64, 250, 2, 250), (65521, 245, 7, 0), (9, 90, 9, 2)] {
        let (ring, random) = (Plain::new(m, &[]), &mut Random(m));
        let diagonal =
            |i: usize| ring.integer(if i == 9 { 0 } else { 1 + i as u64 % distinct * 2 });
        let mut entry = |i: usize, j: usize| match j.checked_sub(i) {
            Some(0) => diagonal(i),
            Some(distance) if distance <= reach => ring.random(random),
            _ => ring.integer(0),
        };
        let a = (0..n).map(|i| (0..n).map(|j| entry(i, j)).collect()).collect();
        let mut polynomial = vec![ring.integer(1)];
        for minus in (0..n).map(|i| ring.neg(&diagonal(i))) {
            polynomial.push(ring.integer(0));
            for e in (1..polynomial.len()).rev() {
                polynomial[e] = ring.add(&polynomial[e], &ring.mul(&minus, &polynomial[e - 1]));
            }
        }
        ring.check(&ring.shuffled(a, 3, random), &polynomial, "triangular", random);
    }
}
