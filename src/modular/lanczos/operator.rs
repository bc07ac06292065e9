//! A matrix that Lanczos's process multiplies vectors by, from either side.

use leverrier_kernels::Buffer;
use leverrier_kernels::lanes::{Ints, Lanes, Moduli, Montgomery, Panels, Slices};

/// The n x n matrix A, as a product of factors that need not be square.
pub(crate) struct Operator {
    pub n: usize,
    /// The factors, in the order in which they meet a column vector.
    pub factors: Vec<Factor>,
    pub left: Left,
}

pub(crate) enum Factor {
    Sparse(Slices),
    /// The negatives of integers within `size` <= 2^26.
    Dense {
        negated: Panels<f64>,
        size: f64,
        rows: usize,
    },
}

/// Where the left vectors come from.
pub(crate) enum Left {
    /// D A is symmetric, for the diagonal matrix D that has the `first` entries and then `common`
    /// throughout. So D times a right vector is its left vector.
    Scaled { first: Vec<i64>, common: i64 },
    /// The factors of the transpose.
    Transposed(Vec<Factor>),
}

impl Factor {
    fn rows(&self) -> usize {
        match self {
            Self::Sparse(slices) => slices.rows(),
            Self::Dense { rows, .. } => *rows,
        }
    }

    fn cycles(&self) -> f64 {
        match self {
            Self::Sparse(slices) => slices.cycles() + 100.0,
            Self::Dense { negated, rows, .. } => {
                1.2 * (rows * (negated.stored(0).len() + 10)) as f64
            }
        }
    }
}

impl Operator {
    /// 1 if the left vectors come for free, else 2.
    pub fn sides(&self) -> usize {
        if matches!(self.left, Left::Scaled { .. }) { 1 } else { 2 }
    }

    /// About the time of one product.
    pub fn cycles(&self) -> f64 {
        self.factors.iter().map(Factor::cycles).sum()
    }
}

/// An [`Operator`] modulo a group of primes, with the space for its products.
pub(super) struct Products<'a> {
    pub a: &'a Operator,
    pub arithmetic: Montgomery,
    /// The lanes in which the scaling exists.
    pub alive: u8,
    /// The residues of the listed entries.
    table: &'a [Ints],
    /// The first entries of D, once its common entry is 1, and their products with a vector.
    scales: Vec<Ints>,
    scaled: Vec<Ints>,
    /// The vectors between the factors.
    between: [Buffer<Ints>; 2],
    floats: Vec<Lanes>,
}

impl<'a> Products<'a> {
    pub fn new(moduli: &Moduli, a: &'a Operator, table: &'a [Ints]) -> Self {
        let (mut scales, mut alive) = (Vec::new(), u8::MAX);
        if let Left::Scaled { first, common } = &a.left {
            let primes = moduli.primes();
            let residues = |x: &i64| Lanes(primes.map(|p| (x % p as i64) as f64));
            let common = moduli.mul(&residues(common), &Lanes::ONE);
            let inverse = moduli.inverse(&common);
            scales = first.iter().map(|x| moduli.mul(&residues(x), &inverse).into()).collect();
            alive = common.nonzero();
        }
        let widest = a.factors.iter().rev().skip(1).map(Factor::rows).max().unwrap_or(0);
        let between = [(); 2].map(|()| Buffer::zeros(Slices::padded(widest)));
        let (arithmetic, scaled) = (Montgomery::new(moduli), scales.clone());
        Self { a, arithmetic, alive, table, scales, scaled, between, floats: Vec::new() }
    }

    /// A vector of zeros, padded as all vectors here are.
    pub fn vector(&self) -> Buffer<Ints> {
        Buffer::zeros(Slices::padded(self.a.n))
    }

    /// Sets y to the loose product of a settled x with A on side 0, or its transpose on side 1.
    pub fn apply(&mut self, side: usize, y: &mut [Ints], x: &[Ints]) {
        let factors = match (&self.a.left, side) {
            (Left::Transposed(factors), 1) => factors,
            _ => &self.a.factors,
        };
        let [from, to] = &mut self.between;
        for (k, factor) in factors.iter().enumerate() {
            let is_last = k + 1 == factors.len();
            let x = if k == 0 { x } else { &from[..] };
            let y = if is_last { &mut *y } else { &mut to[..Slices::padded(factor.rows())] };
            match factor {
                Factor::Sparse(a) => self.arithmetic.mul_slices(y, a, self.table, x),
                Factor::Dense { negated, size, rows } => {
                    let (moduli, columns) = (&self.arithmetic.moduli, negated.stored(0).len());
                    self.floats.clear();
                    self.floats.extend(x[..columns].iter().map(|&x| Lanes::from(x)));
                    self.floats.resize(columns + rows.next_multiple_of(4), Lanes::ZERO);
                    let (x, product) = self.floats.split_at_mut(columns);
                    moduli.reduce(x);
                    moduli.sub_mul_shared(product, (negated, *size), 0, x);
                    y.fill(Ints::ZERO);
                    y.iter_mut().zip(product).for_each(|(y, x)| *y = (*x).into());
                }
            }
            if !is_last {
                self.arithmetic.settle(y);
                std::mem::swap(from, to);
            }
        }
    }

    /// Sets u to D v.
    pub fn scale(&self, u: &mut [Ints], v: &[Ints]) {
        let first = self.scales.len();
        self.arithmetic.mul_each(&mut u[..first], &self.scales, &v[..first]);
        u[first..].copy_from_slice(&v[first..]);
    }

    /// The reduced inner products of D v with t and with v.
    pub fn pairings(&mut self, v: &[Ints], t: &[Ints]) -> [Lanes; 2] {
        let first = self.scales.len();
        let mut sums = self.arithmetic.dot_two(&v[first..], [&t[first..], &v[first..]]);
        if first > 0 {
            self.arithmetic.mul_each(&mut self.scaled, &self.scales, &v[..first]);
            for (sum, more) in sums.iter_mut().zip(self.arithmetic.dot_two(&self.scaled, [t, v])) {
                sum.0.iter_mut().zip(more.0).for_each(|(sum, x)| *sum += x);
            }
            self.arithmetic.moduli.reduce(&mut sums);
        }
        sums
    }
}
