//! The product of the chains' polynomials, and the factor that completes it.

use leverrier_kernels::Buffer;
use leverrier_kernels::lanes::{Ints, Lanes, Montgomery};

use crate::runtime::Control;
use crate::types::Error;

/// A monic divisor f of the characteristic polynomial.
pub(super) struct Divisor {
    arithmetic: Montgomery,
    degree: usize,
    /// The settled coefficients of f and of the polynomial before it. That of x^j lies at j + 1.
    current: Buffer<Ints>,
    previous: Buffer<Ints>,
}

impl Divisor {
    /// The polynomial 1, with room up to degree n.
    pub fn one(arithmetic: Montgomery, n: usize) -> Self {
        let (mut current, previous) = (Buffer::<Ints>::zeros(n + 2), Buffer::zeros(n + 2));
        current[1] = Lanes::ONE.into();
        Self { arithmetic, degree: 0, current, previous }
    }

    /// Multiplies by a chain's polynomial: f_(k+1) = (x - α) f_k - β f_(k-1), with the first β = 0.
    pub fn extend(&mut self, control: &Control, chain: &[[Lanes; 2]]) -> Result<(), Error> {
        for weights in chain {
            control.check()?;
            self.degree += 1;
            let (next, shifted) = (&mut self.previous[1..self.degree + 2], &self.current);
            self.arithmetic.recur(next, shifted, &shifted[1..], weights);
            std::mem::swap(&mut self.current, &mut self.previous);
        }
        Ok(())
    }

    /// The highest power of x that divides f in any of these lanes.
    pub fn valuation(&self, mut lanes: u8) -> usize {
        let is_last = |&c: &Ints| {
            lanes &= !Lanes::from(c).nonzero();
            lanes == 0
        };
        self.current[1..].iter().position(is_last).expect("f is monic")
    }

    /// The coefficients below the leading one, from the top, of the quotient by f of a monic
    /// polynomial that has these.
    pub fn quotient(&self, control: &Control, leading: &[Lanes]) -> Result<Vec<Lanes>, Error> {
        let count = leading.len();
        let mut f: Vec<Ints> = self.current[1..=self.degree].iter().rev().copied().collect();
        f.resize(count, Ints::ZERO);
        let mut rest: Vec<Ints> = leading.iter().map(|&c| c.into()).collect();
        let (mut quotient, mut last) = (Vec::with_capacity(count), Lanes::ONE);
        for k in 0..count {
            control.check()?;
            let (f, weights) = (&f[..], [last, Lanes::ZERO, Lanes::ZERO, Lanes::ZERO]);
            self.arithmetic.sub_four(&mut rest[k..], &weights, [f; 4]);
            last = self.arithmetic.moduli.mul(&rest[k].into(), &Lanes::ONE);
            quotient.push(last);
        }
        Ok(quotient)
    }

    /// The reduced coefficients of f g without the leading one. The monic g has this degree, the
    /// `leading` coefficients from the top, and then zeros.
    pub fn times(
        &self,
        control: &Control,
        degree: usize,
        leading: &[Lanes],
    ) -> Result<Vec<Lanes>, Error> {
        let (n, length) = (self.degree + degree, self.degree + 1);
        // f between three zeros on each side, so that four shifts of it have one length.
        let f = [&[Ints::ZERO; 3], &self.current[1..=length], &[Ints::ZERO; 3]].concat();
        let mut product = vec![Ints::ZERO; 3 + n + 1];
        product[3 + degree..].copy_from_slice(&self.current[1..=length]);
        for (block, four) in leading.chunks(4).enumerate() {
            control.check()?;
            let weights = std::array::from_fn(|k| four.get(k).map_or(Lanes::ZERO, |&c| -c));
            let to = &mut product[degree - 1 - 4 * block..][..length + 3];
            self.arithmetic.sub_four(to, &weights, [0, 1, 2, 3].map(|k| &f[k..]));
        }
        let mut coefficients: Vec<Lanes> = product[3..3 + n].iter().map(|&c| c.into()).collect();
        self.arithmetic.moduli.reduce(&mut coefficients);
        Ok(coefficients)
    }
}
