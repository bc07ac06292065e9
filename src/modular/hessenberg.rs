//! The characteristic polynomial by the Hessenberg process, in n³ operations on any matrix.
//!
//! It builds B L = L H a column at a time, for B = -A, L unit lower triangular and H upper
//! Hessenberg. A is only multiplied by vectors, so small entries are shared by all lanes, and every
//! sum is an inner product with one reduction. With β_k the subdiagonal of H, the polynomials of its
//! leading blocks are p_(k+1) = x p_k - sum over j <= k of h_jk β_(j+1)..β_k p_j.

use leverrier_kernels::Buffer;
use leverrier_kernels::lanes::{Compact, Lanes, Moduli, Panels, Shape};

use super::operator::Operator;
use super::pivot;
use crate::runtime::Control;
use crate::types::{Error, Random};

/// The entries of [`Chains::generators`] are within 2 to this power.
pub(crate) const GENERATOR_BITS: u32 = 12;

/// The whole space as Krylov chains from random vectors, each modulo those before it.
#[derive(Default)]
pub(crate) struct Chains {
    /// The lanes solved.
    pub alive: u8,
    /// All but the leading coefficient of det(xI - A), and of the first vector's annihilator.
    pub charpoly: Vec<Lanes>,
    pub first: Vec<Lanes>,
    /// The first vector of each chain, the same in all lanes.
    pub generators: Vec<Vec<i16>>,
}

/// The space for matrices of one size n >= 1, which serves any number of them in turn.
pub(crate) struct Hessenberg {
    n: usize,
    lower: Panels<Compact>,
    /// Column j holds the coefficients of p_j.
    polynomials: Panels<Compact>,
    vectors: Buffer<Lanes>,
}

impl Hessenberg {
    pub fn new(n: usize) -> Self {
        let (lower, polynomials) =
            (Panels::zeros(Shape::Lower, n, n), Panels::zeros(Shape::Upper, n, n));
        Self { n, lower, polynomials, vectors: Buffer::zeros(4 * n.next_multiple_of(4) + 4) }
    }

    /// The lanes solved, and the coefficients c_0..c_(n-1) of det(xI - A).
    pub fn charpoly(
        &mut self,
        moduli: &Moduli,
        control: &Control,
        a: Operator,
    ) -> Result<(u8, &[Lanes]), Error> {
        let found = self.run(moduli, control, a, |_| 0.0, None, None)?;
        Ok(found.expect("without a limit the process ends"))
    }

    /// The lanes solved, and all but the leading coefficient of the monic f of least degree with
    /// f(A) v = 0; `None` if that degree is above `limit`. v_0 = 1, and the other v_i = `start(i)`,
    /// which are residues.
    pub fn annihilator(
        &mut self,
        moduli: &Moduli,
        control: &Control,
        a: Operator,
        start: impl FnMut(usize) -> f64,
        limit: usize,
    ) -> Result<Option<(u8, &[Lanes])>, Error> {
        self.run(moduli, control, a, start, Some(limit), None)
    }

    /// As [`Self::charpoly`], with a random vector wherever the process starts. There are then
    /// mostly as few chains as invariant factors, and the first has the minimal polynomial.
    pub fn chains(
        &mut self,
        moduli: &Moduli,
        control: &Control,
        a: Operator,
        mut random: Random,
    ) -> Result<Chains, Error> {
        let (mut chains, start) =
            (Chains::default(), |_| random.within(1 << GENERATOR_BITS) as f64);
        let found = self.run(moduli, control, a, start, None, Some(&mut chains))?;
        let (alive, charpoly) = found.expect("without a limit the process ends");
        Ok(Chains { alive, charpoly: charpoly.to_vec(), ..chains })
    }

    fn run(
        &mut self,
        moduli: &Moduli,
        control: &Control,
        mut a: Operator,
        mut start: impl FnMut(usize) -> f64,
        limit: Option<usize>,
        mut chains: Option<&mut Chains>,
    ) -> Result<Option<(u8, &[Lanes])>, Error> {
        let Self { n, ref mut lower, ref mut polynomials, ref mut vectors } = *self;
        let height = n.next_multiple_of(4);
        vectors.fill(Lanes::ZERO);
        let (mut basis, rest) = vectors.split_at_mut(height);
        let (mut w, rest) = rest.split_at_mut(height);
        // p_k lies in `p[n - k..]`, so that multiplying by x moves nothing.
        let (betas, p) = rest.split_at_mut(height);
        for i in 1..n {
            basis[i] = Lanes::splat(start(i));
            lower[(i, 0)] = basis[i].into();
        }
        p[n] = Lanes::ONE;
        // Columns before `first` belong to invariant subspaces that are finished.
        let (mut alive, mut first, mut degree) = (u8::MAX, 0, n);
        // Where each coordinate stood before any exchange.
        let mut order = Vec::from_iter(0..if chains.is_some() { n } else { 0 });
        for k in 0..n {
            control.reach(|| k as f64 / n as f64)?;
            if limit == Some(k) {
                return Ok(None);
            }
            (basis[k], betas[k]) = (Lanes::ONE, Lanes::ONE);
            if let Some(chains) = chains.as_mut().filter(|_| first == k) {
                let mut generator = vec![0; n];
                (k..n).for_each(|i| generator[order[i]] = basis[i].0[0] as i16);
                chains.generators.push(generator);
            }
            moduli.set_column(polynomials, k, &p[n - k..][..(k + 1).next_multiple_of(4)]);
            a.apply(moduli, w, k, &basis[k..n]);
            moduli.forward(lower, k + 1, w);

            let pivot = pivot::choose(w[k + 1..n].iter(), &mut alive);
            if let Some(i) = pivot.filter(|&i| i > 0).map(|i| k + 1 + i) {
                w.swap(k + 1, i);
                lower.swap_rows(k + 1, i, 0..k + 1);
                a.swap(n, k + 1, k + 1, i);
                if chains.is_some() {
                    order.swap(k + 1, i);
                }
            }
            let mut inverse =
                if pivot.is_some() && k + 2 < n { moduli.inverse(&w[k + 1]) } else { Lanes::ZERO };

            moduli.scale_rows(&mut w[first..=k], &betas[first..=k]);
            let next = &mut p[n - k - 1..][..(k + 1).next_multiple_of(4)];
            moduli.sub_mul_compact(next, polynomials, first, &w[first..=k]);
            match pivot {
                Some(_) => moduli.scale(&mut betas[first..=k], &w[k + 1]),
                None if limit.is_some() => {
                    degree = k + 1;
                    break;
                }
                None => {
                    if let Some(chains) = &mut chains {
                        if first == 0 {
                            chains.first = p[n - k - 1..n].to_vec();
                            alternate(&mut chains.first);
                        }
                        (k + 2..n).for_each(|i| w[i] = Lanes::splat(start(i)));
                        inverse = Lanes::ONE;
                    }
                    first = k + 1;
                }
            }
            if k + 2 < n {
                moduli.extend(lower, k + 1, w, &inverse);
            }
            std::mem::swap(&mut basis, &mut w);
        }
        let coefficients = &mut p[n - degree..n];
        alternate(coefficients);
        Ok(Some((alive, coefficients)))
    }
}

/// From a monic polynomial of -A to that of A, without the leading coefficient.
fn alternate(coefficients: &mut [Lanes]) {
    coefficients.iter_mut().rev().step_by(2).for_each(|c| *c = -*c);
}
