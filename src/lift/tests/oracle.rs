//! Faddeev-LeVerrier on sparse polynomials over Q, which shares nothing with the lifts.

use std::collections::BTreeMap;

use dashu_int::ops::RemEuclid;

use crate::ring::description::{Base, Neutral, Variable};
use crate::types::{Integer, Matrix, Rational};

/// Coefficients by the exponents of up to three variables, the outermost first.
pub type Sparse = BTreeMap<[usize; 3], Rational>;

pub fn sparse(x: &Neutral, level: usize) -> Sparse {
    let mut sum = Sparse::new();
    match x {
        Neutral::Number(x) => add(&mut sum, [0; 3], x.clone()),
        Neutral::Terms(terms) => {
            for (exponent, c) in terms {
                for (mut monomial, x) in sparse(c, level - 1) {
                    monomial[3 - level] = *exponent;
                    add(&mut sum, monomial, x);
                }
            }
        }
        Neutral::Ball(_) => unreachable!(),
    }
    sum
}

/// The form that a result must have.
fn neutral(x: &Sparse, level: usize) -> Neutral {
    if level == 0 {
        return Neutral::Number(x.values().next().cloned().unwrap_or_default());
    }
    let mut powers = BTreeMap::<usize, Sparse>::new();
    for (monomial, c) in x {
        powers.entry(monomial[3 - level]).or_default().insert(*monomial, c.clone());
    }
    Neutral::Terms(powers.iter().map(|(k, c)| (*k, neutral(c, level - 1))).collect())
}

fn add(sum: &mut Sparse, monomial: [usize; 3], x: Rational) {
    let x = sum.remove(&monomial).unwrap_or_default() + x;
    if !x.is_zero() {
        sum.insert(monomial, x);
    }
}

fn add_product(sum: &mut Sparse, a: &Sparse, b: &Sparse) {
    for ((s, x), (t, y)) in a.iter().flat_map(|a| b.iter().map(move |b| (a, b))) {
        add(sum, [0, 1, 2].map(|v| s[v] + t[v]), x * y);
    }
}

fn reduce(mut x: Sparse, variables: &[Variable]) -> Sparse {
    for (level, variable) in variables.iter().enumerate().rev() {
        let Variable::Root(f) = variable else { continue };
        let v = 2 - level;
        while let Some(&top) = x.keys().filter(|m| m[v] >= f.len()).max_by_key(|m| m[v]) {
            let (c, mut monomial) = (-x.remove(&top).unwrap(), top);
            for (k, coefficient) in f.iter().enumerate() {
                monomial[v] = top[v] - f.len() + k;
                add_product(&mut x, &[(monomial, c.clone())].into(), &sparse(coefficient, level));
            }
        }
    }
    x
}

/// The coefficients c_0..=c_n, the determinant, and the adjugate row by row.
pub fn all(base: &Base, variables: &[Variable], a: &Matrix<Neutral>) -> [Vec<Neutral>; 3] {
    let (n, a) = (a.n(), a.map(|x| sparse(x, variables.len())));
    let constant = |x: Rational| Sparse::from([([0; 3], x)]);
    let mut c = vec![constant(Rational::ONE); n + 1];
    let (mut b, mut product) = (a.clone(), a.map(|_| Sparse::new()));
    for k in 1..=n {
        b = product;
        (0..n).for_each(|i| add_product(&mut b[(i, i)], &c[n - k + 1], &c[n]));
        product = Matrix::from_fn(n, |i, j| {
            let mut sum = Sparse::new();
            (0..n).for_each(|t| add_product(&mut sum, &a[(i, t)], &b[(t, j)]));
            reduce(sum, variables)
        });
        let factor = constant(-Rational::ONE / Rational::from(k));
        c[n - k].clear();
        (0..n).for_each(|i| add_product(&mut c[n - k], &product[(i, i)], &factor));
    }
    let finish = |x: &Sparse, negate: bool| {
        let mut result = Sparse::new();
        for (monomial, x) in x {
            let mut x = if negate { -x } else { x.clone() };
            if let Base::Modulo(m) = base {
                x = Integer((&x.numerator().0).rem_euclid(&m.0).into()).into();
            }
            add(&mut result, *monomial, x);
        }
        neutral(&result, variables.len())
    };
    [
        c.iter().map(|x| finish(x, false)).collect(),
        vec![finish(&c[0], n % 2 == 1)],
        b.entries().iter().map(|x| finish(x, n % 2 == 0)).collect(),
    ]
}
