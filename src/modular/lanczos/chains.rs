//! The chains of Lanczos's process, and the spare vectors from which the later ones start.

use std::mem::swap;

use leverrier_kernels::Buffer;
use leverrier_kernels::lanes::{Ints, Lanes};

use super::operator::Products;
use super::remainder::Remainder;
use crate::runtime::Control;
use crate::types::{Error, Random};

/// The right vectors, or the left ones.
struct Side {
    current: Buffer<Ints>,
    previous: Buffer<Ints>,
    /// The starts of the chains to come, which pair to 0 with the other side's vectors.
    spares: Vec<Buffer<Ints>>,
    /// The vectors of which the spares are yet to be cleared.
    pending: Vec<Buffer<Ints>>,
}

/// The process on one group of primes.
pub(super) struct Chains<'a, 'b> {
    products: &'b mut Products<'a>,
    /// With a scaling, the left side is only a copy, kept when something needs it.
    sides: [Side; 2],
    product: Buffer<Ints>,
    /// The inverses of the pairings of the pending vectors.
    inverses: Vec<Lanes>,
    pub remainder: Option<Remainder>,
    /// The lanes in which nothing has broken down.
    pub alive: u8,
    /// The sum of the chains' lengths.
    pub degree: usize,
}

impl<'a, 'b> Chains<'a, 'b> {
    /// Draws the starts of `count` chains.
    pub fn new(products: &'b mut Products<'a>, count: usize, random: &mut Random) -> Self {
        let mut start = || {
            let mut vector = products.vector();
            let lanes = vector[..products.a.n].iter_mut().flat_map(|x| &mut x.0);
            lanes.for_each(|x| *x = random.within(1 << 24) as i32);
            products.arithmetic.settle(&mut vector);
            vector
        };
        let sides = [0, 1].map(|side| Side {
            current: products.vector(),
            previous: products.vector(),
            spares: (0..count).filter(|_| side < products.a.sides()).map(|_| start()).collect(),
            pending: (0..if count > 1 { 4 } else { 0 }).map(|_| products.vector()).collect(),
        });
        let (product, alive) = (products.vector(), products.alive);
        Self { products, sides, product, inverses: Vec::new(), remainder: None, alive, degree: 0 }
    }

    /// Runs the next chain, and returns its weights (α, β): A v_k = v_(k+1) + α v_k + β v_(k-1).
    pub fn next(&mut self, control: &Control) -> Result<Vec<[Lanes; 2]>, Error> {
        let (arithmetic, a) = (self.products.arithmetic, self.products.a);
        let (moduli, sides) = (&arithmetic.moduli, a.sides());
        for side in &mut self.sides[..sides] {
            side.current = side.spares.pop().expect("each chain has a start");
        }
        self.observe(None);
        let (mut chain, mut old_inverse) = (Vec::new(), Lanes::ZERO);
        while self.degree < a.n {
            control.reach(|| self.degree as f64 / a.n as f64)?;
            let [right, left] = &self.sides;
            self.products.apply(0, &mut self.product, &right.current);
            let [image, pairing] = match sides {
                1 => self.products.pairings(&right.current, &self.product),
                _ => arithmetic.dot_two(&left.current, [&self.product, &right.current]),
            };
            if pairing.nonzero() & self.alive == 0 {
                // The chain has ended where its vectors are 0, and broken down elsewhere.
                let entries = self.sides[..sides].iter().flat_map(|side| &side.current[..]);
                self.alive &= !entries.fold(0, |any, &x| any | Lanes::from(x).nonzero());
                break;
            }
            self.alive &= pairing.nonzero();
            let inverse = moduli.inverse(&pairing);
            let weights = [moduli.mul(&image, &inverse), moduli.mul(&pairing, &old_inverse)];
            self.keep(control, inverse)?;
            for (k, side) in self.sides[..sides].iter_mut().enumerate() {
                if k == 1 {
                    self.products.apply(1, &mut self.product, &side.current);
                }
                arithmetic.recur(&mut side.previous, &self.product, &side.current, &weights);
                swap(&mut side.current, &mut side.previous);
            }
            self.observe(Some((&weights, &inverse)));
            chain.push(weights);
            (old_inverse, self.degree) = (inverse, self.degree + 1);
        }
        self.clear_spares(control)?;
        Ok(chain)
    }

    /// Shows new vectors to what needs them, with the step that made them unless they start a chain.
    fn observe(&mut self, step: Option<(&[Lanes; 2], &Lanes)>) {
        let [right, left] = &mut self.sides;
        if self.products.a.sides() == 1 && (self.remainder.is_some() || !right.spares.is_empty()) {
            self.products.scale(&mut left.current, &right.current);
        }
        if let Some(remainder) = &mut self.remainder {
            remainder.record([&right.current, &left.current], step);
        }
    }

    /// Puts the current vectors among the pending ones.
    fn keep(&mut self, control: &Control, inverse: Lanes) -> Result<(), Error> {
        if self.sides[0].spares.is_empty() {
            return Ok(());
        }
        for side in &mut self.sides {
            side.pending[self.inverses.len()].copy_from_slice(&side.current);
        }
        self.inverses.push(inverse);
        if self.inverses.len() == 4 { self.clear_spares(control) } else { Ok(()) }
    }

    /// Takes from each spare its parts along the pending vectors.
    fn clear_spares(&mut self, control: &Control) -> Result<(), Error> {
        if self.inverses.is_empty() {
            return Ok(());
        }
        let arithmetic = &self.products.arithmetic;
        self.inverses.resize(4, Lanes::ZERO);
        let [right, left] = &mut self.sides;
        let [rights, lefts] =
            [&right.pending, &left.pending].map(|four| [0, 1, 2, 3].map(|k| &four[k][..]));
        for (spares, own, duals) in
            [(&mut right.spares, rights, lefts), (&mut left.spares, lefts, rights)]
        {
            for spare in spares {
                control.check()?;
                let mut parts = arithmetic.dot_four(spare, duals);
                arithmetic.moduli.scale_rows(&mut parts, &self.inverses);
                arithmetic.sub_four(spare, &parts, own);
            }
        }
        self.inverses.clear();
        Ok(())
    }
}
