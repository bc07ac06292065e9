//! How far the entries' radii can move each result, by multilinearity and Hadamard's inequality.

use crate::lift::fractions::Place;
use crate::lift::magnitude::Magnitude;
use crate::types::Matrix;

/// Bounds on a sum of products of lines' norms: at the midpoints, and on its rise when each norm
/// rises by that of its radii. The rise is kept apart, so that nothing is ever subtracted.
#[derive(Clone, Copy)]
struct Sum {
    base: Magnitude,
    rise: Magnitude,
}

impl Sum {
    const ZERO: Self = Self { base: Magnitude::ZERO, rise: Magnitude::ZERO };
    const ONE: Self = Self { base: Magnitude::ONE, rise: Magnitude::ZERO };

    fn times(self, other: Self) -> Self {
        let rise = self.rise * (other.base + other.rise) + self.base * other.rise;
        Self { base: self.base * other.base, rise }
    }

    fn plus(self, other: Self) -> Self {
        Self { base: self.base + other.base, rise: self.rise + other.rise }
    }
}

/// The bounds from the rows, or from the columns.
struct Side {
    /// For the sum of the principal minors of each size.
    principal: Vec<Magnitude>,
    /// For the minors that leave out each line.
    without: Vec<Magnitude>,
}

impl Side {
    fn new(lines: &[Sum]) -> Self {
        let n = lines.len();
        let (mut symmetric, mut before) = (vec![Sum::ZERO; n + 1], Vec::with_capacity(n));
        symmetric[0] = Sum::ONE;
        for (i, &line) in lines.iter().enumerate() {
            before.push(symmetric[i]);
            for k in (0..=i).rev() {
                symmetric[k + 1] = symmetric[k + 1].plus(symmetric[k].times(line));
            }
        }
        let (mut without, mut after) = (vec![Magnitude::ZERO; n], Sum::ONE);
        for i in (0..n).rev() {
            (without[i], after) = (before[i].times(after).rise, after.times(lines[i]));
        }
        Self { principal: symmetric.iter().map(|sum| sum.rise).collect(), without }
    }
}

pub(super) struct Radii {
    rows: Side,
    columns: Side,
}

impl Radii {
    /// From bounds on the absolute values of the midpoints, and on the distances from them.
    pub fn new(sizes: &Matrix<Magnitude>, radii: &Matrix<Magnitude>) -> Self {
        let n = sizes.n();
        let side = |entry: fn(usize, usize) -> (usize, usize)| {
            let norm = |a: &Matrix<_>, i| Magnitude::norm((0..n).map(|j| a[entry(i, j)]));
            let line = |i| Sum { base: norm(sizes, i), rise: norm(radii, i) };
            Side::new(&(0..n).map(line).collect::<Vec<_>>())
        };
        Self { rows: side(|i, j| (i, j)), columns: side(|j, i| (i, j)) }
    }

    pub fn of(&self, place: Place) -> Magnitude {
        let Self { rows, columns } = self;
        let n = rows.without.len();
        let principal = |k: usize| rows.principal[k].min(columns.principal[k]);
        match place {
            Place::Coefficient(k) => principal(n - k),
            Place::Det => principal(n),
            Place::Adjugate(i, j) => rows.without[j].min(columns.without[i]),
        }
    }
}
