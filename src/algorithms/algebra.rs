//! The matrices over any [`Ring`].

use std::iter::zip;

use super::preparata_sarwate::MatrixAlgebra;
use crate::ring::Ring;
use crate::runtime::Context;
use crate::types::{Error, Matrix};

pub(crate) trait Element: Clone + Send + Sync {}

impl<E: Clone + Send + Sync> Element for E {}

/// A ring at work on a job. It hides the ring's type, so that the algorithms are compiled once
/// for each type of element.
pub(crate) struct Algebra<'a, E> {
    pub ring: &'a dyn Ring<Element = E>,
    pub context: Context<'a>,
}

impl<E: Element> Algebra<'_, E> {
    /// The sum of x y, as far as the shorter list goes.
    pub fn dot<'x>(
        &self,
        xs: impl IntoIterator<Item = &'x E>,
        ys: impl IntoIterator<Item = &'x E>,
    ) -> E
    where
        E: 'x,
    {
        self.ring.dot(&mut zip(xs, ys))
    }

    /// (-1)^k x.
    pub fn signed(&self, k: usize, x: E) -> E {
        if k.is_multiple_of(2) { x } else { self.ring.neg(x) }
    }

    /// ys -= c xs.
    pub fn subtract_multiple(&self, ys: &mut [E], c: &E, xs: &[E]) {
        if !self.ring.is_zero(c) {
            zip(ys, xs).for_each(|(y, x)| self.ring.sub_assign(y, &self.ring.mul(c, x)));
        }
    }

    /// Runs a stage that takes about this fraction of the time that is left.
    pub fn stage<T>(&self, fraction: f64, work: impl FnOnce(&Algebra<E>) -> T) -> T {
        self.context.stage(fraction, |context| work(&Algebra { ring: self.ring, context }))
    }

    /// Reports step k of n. The work so far is `done(k / n)` if elements keep their size, and less
    /// if they grow.
    pub fn reach_step(&self, k: usize, n: usize, done: fn(f64) -> f64) -> Result<(), Error> {
        self.context.control.reach(|| {
            let grows = self.ring.describe().is_some_and(|ring| ring.grows());
            done(k as f64 / n as f64).powi(if grows { 2 } else { 1 })
        })
    }

    /// The images of `0..count`, found on the job's threads.
    pub fn list<T: Send>(
        &self,
        count: usize,
        item: &(dyn Fn(usize) -> T + Sync),
    ) -> Result<Vec<T>, Error> {
        self.context.map(count, |i| Ok(item(i)))
    }

    /// Changes each row, on the job's threads.
    pub fn update(
        &self,
        rows: &mut [Vec<E>],
        change: &(dyn Fn(&mut Vec<E>) + Sync),
    ) -> Result<(), Error> {
        if let [row] = rows {
            change(row);
        } else if !rows.is_empty() {
            let (upper, lower) = rows.split_at_mut(rows.len() / 2);
            let halves =
                self.context.join(|| self.update(upper, change), || self.update(lower, change));
            halves.0.and(halves.1)?;
        }
        self.context.control.check()
    }

    /// The matrix with these entries, found on the job's threads.
    pub fn matrix(
        &self,
        n: usize,
        entry: &(dyn Fn(usize, usize) -> E + Sync),
    ) -> Result<Matrix<E>, Error> {
        Matrix::from_vec(n, self.list(n * n, &|k| entry(k / n, k % n))?)
    }

    pub fn product(&self, a: &Matrix<E>, b: &Matrix<E>) -> Result<Matrix<E>, Error> {
        match self.ring.matrix_product(a, b) {
            Some(product) if product.n() == a.n() => Ok(product),
            Some(_) => Err(Error::Shape("the ring's matrix product has the wrong size".into())),
            None => self.matrix(a.n(), &|i, j| self.dot(row(a, i), column(b, j))),
        }
    }

    /// A^1..=A^m.
    pub fn powers(&self, a: &Matrix<E>, m: usize) -> Result<Vec<Matrix<E>>, Error> {
        let mut powers = vec![a.clone()];
        for k in 1..m {
            self.reach(k, m + a.n() / m)?;
            powers.push(self.product(&powers[k - 1], a)?);
        }
        Ok(powers)
    }

    /// Divides each by k.
    pub fn divide_by_count(&self, dividends: &mut [E], k: usize) -> Result<(), Error> {
        if k == 1 || self.ring.divide(dividends, &self.ring.integer(&k.into())) {
            return Ok(());
        }
        Err(self.no_inverse(&k.to_string()))
    }

    pub fn no_inverse(&self, divisor: &str) -> Error {
        let ring = self.ring.name();
        Error::NotDivisible(format!("divides by {divisor}, which has no inverse in {ring}"))
    }
}

pub(super) fn row<E>(a: &Matrix<E>, i: usize) -> &[E] {
    &a.entries()[i * a.n()..][..a.n()]
}

pub(super) fn column<E>(a: &Matrix<E>, j: usize) -> impl Iterator<Item = &E> {
    a.entries()[j..].iter().step_by(a.n())
}

pub(super) fn rows<E: Clone>(a: &Matrix<E>) -> Vec<Vec<E>> {
    a.rows().map(<[E]>::to_vec).collect()
}

impl<E: Element> MatrixAlgebra for Algebra<'_, E> {
    type Scalar = E;
    type Matrix = Matrix<E>;
    type Factor = Matrix<E>;

    fn one(&self) -> E {
        self.ring.one()
    }

    fn solve<'a>(
        &self,
        start: &E,
        mut pairs: impl Iterator<Item = (&'a E, &'a E)>,
        k: usize,
    ) -> Result<E, Error>
    where
        E: 'a,
    {
        let mut sum = [self.ring.add(start, &self.ring.dot(&mut pairs))];
        self.divide_by_count(&mut sum, k)?;
        let [quotient] = sum;
        Ok(self.ring.neg(quotient))
    }

    fn trace(&self, x: &Matrix<E>) -> E {
        (1..x.n()).fold(x[(0, 0)].clone(), |sum, i| self.ring.add(&sum, &x[(i, i)]))
    }

    fn product_traces(&self, xs: &[Matrix<E>], b: &Matrix<E>) -> Vec<E> {
        let transposed = || (0..b.n()).flat_map(|j| column(b, j));
        xs.iter().map(|x| self.dot(x.entries(), transposed())).collect()
    }

    fn combination(&self, c: &[E], xs: &[Matrix<E>]) -> Matrix<E> {
        Matrix::from_fn(xs[0].n(), |i, j| {
            let sum = self.dot(&c[1..], xs.iter().map(|x| &x[(i, j)]));
            if i == j { self.ring.add(&sum, &c[0]) } else { sum }
        })
    }

    fn reach(&self, products: usize, all: usize) -> Result<(), Error> {
        self.reach_step(products, all, |t| t)
    }

    fn factor(&self, x: &Matrix<E>) -> Matrix<E> {
        x.clone()
    }

    fn add_product(&self, c: &mut Matrix<E>, x: &Matrix<E>, y: &Matrix<E>) -> Result<(), Error> {
        let n = c.n();
        for (k, entry) in self.product(x, y)?.entries().iter().enumerate() {
            self.ring.add_assign(&mut c[(k / n, k % n)], entry);
        }
        Ok(())
    }
}
