//! The points that one variable takes, and the way back from values to coefficients.

use dashu_int::IBig;
use leverrier_kernels::lanes::{LANES, Lanes, Moduli, Panels};

use super::roots::Splitting;
use crate::multimodular::group::inverses;

pub(in crate::lift) enum Axis {
    /// The points 0, 1, ..., as many as the results have coefficients.
    Free(usize),
    /// The roots of the variable's relation, modulo primes at which it splits.
    Roots(Splitting),
}

impl Axis {
    pub fn points(&self) -> usize {
        match self {
            Self::Free(length) => *length,
            Self::Roots(splitting) => splitting.relation.len(),
        }
    }
}

/// An axis modulo eight primes.
pub(super) struct Nodes {
    pub points: Vec<Lanes>,
    inverse: Inverse,
}

enum Inverse {
    /// 1 / k!, which turns differences into Newton's coefficients.
    Newton(Vec<Lanes>),
    /// Column j holds minus the coefficients of Lagrange's polynomial for root j.
    Lagrange(Panels<Lanes>),
}

impl Nodes {
    /// `roots` are those of each lane, if the axis has any.
    pub fn new(moduli: &Moduli, axis: &Axis, roots: [&[u64]; LANES]) -> Self {
        let count = axis.points();
        let Axis::Roots(splitting) = axis else {
            let mut points: Vec<_> = (0..count).map(|k| Lanes::splat(k as f64)).collect();
            let factorial = points[1..].iter().fold(Lanes::ONE, |x, k| moduli.mul(&x, k));
            let mut weights = vec![moduli.inverse(&factorial); count];
            for k in (1..count).rev() {
                weights[k - 1] = moduli.mul(&weights[k], &points[k]);
            }
            moduli.reduce(&mut points);
            return Self { points, inverse: Inverse::Newton(weights) };
        };
        let mut points: Vec<_> = (0..count).map(|j| Lanes(roots.map(|r| r[j] as f64))).collect();
        moduli.reduce(&mut points);
        let f: Vec<_> = splitting.relation.iter().map(|c| residues(moduli, c)).collect();
        let step = |x: &Lanes, root: &Lanes, c: &Lanes| {
            let product = moduli.mul(x, root);
            Lanes(std::array::from_fn(|lane| product.0[lane] + c.0[lane]))
        };
        // Lagrange's polynomial is q / q(root), for q = f / (t - root).
        let mut quotients = vec![Lanes::ONE; count * count];
        let mut values = vec![Lanes::ONE; count];
        for k in (1..count).rev() {
            for (j, root) in points.iter().enumerate() {
                quotients[j * count + k - 1] = step(&quotients[j * count + k], root, &f[k]);
                values[j] = step(&values[j], root, &quotients[j * count + k - 1]);
            }
        }
        moduli.reduce(&mut values);
        moduli.scale_rows(&mut quotients, &inverses(moduli, &values));
        let table = Panels::from_fn(count, count, |k, j| -quotients[j * count + k]);
        Self { points, inverse: Inverse::Lagrange(table) }
    }

    /// Replaces the values at the points by the coefficients of the polynomial that has them.
    pub fn interpolate(&self, moduli: &Moduli, line: &mut Vec<Lanes>) {
        let count = line.len();
        match &self.inverse {
            Inverse::Lagrange(table) => {
                line.resize(count + count.next_multiple_of(4), Lanes::ZERO);
                let (values, coefficients) = line.split_at_mut(count);
                moduli.sub_mul_vector(coefficients, table, 0, values);
                line.drain(..count);
                line.truncate(count);
            }
            Inverse::Newton(weights) => {
                // Reversed, each pass leaves the next forward difference at 0 at its end.
                line.reverse();
                (2..=count).rev().for_each(|end| moduli.sub_next(&mut line[..end], &Lanes::ONE));
                line.reverse();
                moduli.scale_rows(line, weights);
                (1..count).rev().for_each(|k| moduli.sub_next(&mut line[k..], &self.points[k]));
            }
        }
    }
}

/// An integer modulo each prime, reduced.
pub(super) fn residues(moduli: &Moduli, x: &IBig) -> Lanes {
    let mut residues = [match i32::try_from(x) {
        Ok(x) => Lanes::splat(x.into()),
        Err(_) => Lanes(moduli.primes().map(|p| (x % p as i64) as f64)),
    }];
    moduli.reduce(&mut residues);
    residues[0]
}
