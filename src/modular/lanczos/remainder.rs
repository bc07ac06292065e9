//! The polynomial of A on the m dimensions that the chains leave, from two m x m matrices.
//!
//! P = I - the sum of v_k u_k' / (u_k' v_k) projects onto that invariant subspace. For a sparse
//! random Z of m rows, G = Z D P Z' and H = Z D A P Z' need only the products of Z with the chains'
//! vectors. (D is the scaling, or I.) If G is regular, the columns of P Z' are a basis of the
//! subspace, in which A is G⁻¹ H. This costs m² a step, where m spare vectors would cost 2 m n.

use leverrier_kernels::Buffer;
use leverrier_kernels::lanes::{Ints, Lanes, Montgomery, Panels, Shape, Slices, Weight};

use super::operator::Products;
use crate::modular::hessenberg::Hessenberg;
use crate::modular::lu::Lu;
use crate::modular::operator::Operator;
use crate::runtime::Control;
use crate::types::{Error, Random};

/// The steps that share one pass over G and H.
pub(super) const BATCH: usize = 32;

/// The entries in a column of Z. If the subspace lies in 2m coordinates, as that of pairs of twin
/// vertices does, then a row of Z misses them all with a probability of about e^(-2 density).
pub(super) fn density(m: usize) -> usize {
    ((m as f64).ln() / 2.0 + 2.5) as usize
}

pub(super) struct Remainder {
    pub m: usize,
    arithmetic: Montgomery,
    is_symmetric: bool,
    z: Slices,
    /// G and H; only their lower halves if they are symmetric.
    pencil: [Panels<Lanes>; 2],
    /// The columns Z D v, Z D A v and Z u / (u' v) that the pencil is yet to take in.
    batch: [Panels<Lanes>; 3],
    pending: usize,
    /// Z D v for the previous and the current v, and Z u for the current u.
    images: [Vec<Lanes>; 3],
}

impl Remainder {
    /// Draws Z with `density` entries a column, and starts from P = I.
    pub fn new(
        products: &mut Products,
        control: &Control,
        (m, density): (usize, usize),
        random: &mut Random,
    ) -> Result<Self, Error> {
        let (n, is_symmetric) = (products.a.n, products.a.sides() == 1);
        let mut rows = vec![Vec::new(); m];
        for column in (0..n as u32).flat_map(|j| std::iter::repeat_n(j, density)) {
            let row = &mut rows[(random.word() % m as u64) as usize];
            if row.last().is_none_or(|&(last, _)| last != column) {
                row.push((column, random.within(1 << 24) as i32));
            }
        }
        let z = Slices::new((m, n), |i| rows[i].iter().map(|&(j, x)| (j, Weight::Shared(x))));
        let (shape, height) =
            (if is_symmetric { Shape::Lower } else { Shape::Full }, m.next_multiple_of(4));
        let mut this = Self {
            m,
            arithmetic: products.arithmetic,
            is_symmetric,
            z,
            pencil: [(); 2].map(|()| Panels::zeros(shape, height, height)),
            batch: [(); 3].map(|()| Panels::zeros(Shape::Full, m, BATCH)),
            pending: 0,
            images: Default::default(),
        };
        let [mut x, mut image, mut scaled] = [(); 3].map(|()| products.vector());
        for (j, row) in rows.iter().enumerate() {
            control.check()?;
            x.fill(Ints::ZERO);
            row.iter().for_each(|&(i, entry)| x[i as usize].0.fill(entry));
            products.apply(0, &mut image, &x);
            this.arithmetic.settle(&mut image);
            for (k, vector) in [&x, &image].into_iter().enumerate() {
                products.scale(&mut scaled, vector);
                let stored = if is_symmetric { j / 4 * 4 } else { 0 };
                for (i, entry) in this.sketch(&scaled).into_iter().enumerate().skip(stored) {
                    this.pencil[k][(i, j)] = entry;
                }
            }
        }
        Ok(this)
    }

    /// Z x, reduced.
    fn sketch(&self, x: &[Ints]) -> Vec<Lanes> {
        let mut product = Buffer::zeros(Slices::padded(self.m));
        self.arithmetic.mul_slices(&mut product, &self.z, &[], x);
        let mut image: Vec<Lanes> = product[..self.m].iter().map(|&x| x.into()).collect();
        self.arithmetic.moduli.reduce(&mut image);
        image
    }

    /// Takes in new vectors. Unless they start a chain, `step` has the weights that made them, and
    /// the inverse of the pairing of those before them.
    pub fn record(&mut self, [v, u]: [&[Ints]; 2], step: Option<(&[Lanes; 2], &Lanes)>) {
        let (moduli, left) = (self.arithmetic.moduli, self.sketch(u));
        let right = if self.is_symmetric { left.clone() } else { self.sketch(v) };
        let [mut before, current, mut dual] = std::mem::take(&mut self.images);
        let Some((&[alpha, beta], inverse)) = step else {
            self.images = [vec![Lanes::ZERO; self.m], right, left];
            return;
        };
        moduli.three_terms(&[Lanes::ONE, alpha, beta], &right, &current, &mut before);
        moduli.scale(&mut dual, inverse);
        for (batch, column) in self.batch.iter_mut().zip([&current, &before, &dual]) {
            column.iter().enumerate().for_each(|(i, x)| batch[(i, self.pending)] = *x);
        }
        (self.images, self.pending) = ([current, right, left], self.pending + 1);
        if self.pending == BATCH {
            self.flush();
        }
    }

    fn flush(&mut self) {
        for (matrix, rows) in self.pencil.iter_mut().zip(&self.batch) {
            self.arithmetic.moduli.sub_outer(matrix, [rows, &self.batch[2]], self.pending);
        }
        self.pending = 0;
    }

    /// Once the chains have n - m vectors in the lanes that are `alive`: those solved, and the
    /// polynomial without its leading coefficient. `None` if G is singular in all of them.
    pub fn polynomial(
        mut self,
        control: &Control,
        alive: u8,
    ) -> Result<Option<(u8, Vec<Lanes>)>, Error> {
        self.flush();
        let (m, moduli) = (self.m, &self.arithmetic.moduli);
        let entry = |k: usize, i: usize, j: usize| {
            self.pencil[k][if self.is_symmetric && i < j { (j, i) } else { (i, j) }]
        };
        // What a dead lane holds has no repeated eigenvalues, so it would outlast all the others.
        let only = |lanes: u8, x: Lanes| {
            Lanes(std::array::from_fn(|k| if lanes >> k & 1 == 1 { x.0[k] } else { 0.0 }))
        };
        let mut lu = Lu::new(m);
        lu.factor(moduli, &control.part(0.1), |i, j| only(alive, entry(0, i, j)))?;
        if !lu.complete(moduli) {
            return Ok(None);
        }
        let mut quotient = Panels::zeros(Shape::Full, m, m);
        let [mut b, mut x] = [(); 2].map(|()| Buffer::<Lanes>::zeros(m.next_multiple_of(4)));
        for j in 0..m {
            control.check()?;
            (0..m).for_each(|i| b[i] = entry(1, i, j));
            lu.solve(moduli, &b, &mut x);
            x.iter_mut().for_each(|x| *x = only(lu.alive, *x));
            moduli.set_column(&mut quotient, j, &x);
        }
        let regular = lu.alive;
        drop((lu, self.pencil));
        let mut space = Hessenberg::new(m);
        let (alive, coefficients) = space.charpoly(moduli, control, Operator::Lanes(quotient))?;
        Ok(Some((alive & regular, coefficients.to_vec())))
    }
}
