//! The characteristic polynomial from the block moments M_l = U' A^l V, l < 2d, in O(s n²).
//!
//! The three-term recurrence P_(k+1) = x P_k - P_k a_k - P_(k-1) b_k gives the monic s x s matrix
//! polynomials that are orthogonal for these moments. If its d pivot blocks are regular, so is the
//! block Hankel matrix, and hence the block Krylov matrix of V: in that basis A is the companion
//! matrix of P_d, which proves det P_d(x) = det(xI - A).

use leverrier_kernels::Buffer;
use leverrier_kernels::lanes::{Lanes, Moduli, Panels, Quad, Shape};

use super::lu::{Lu, SMALL, small_det};
use crate::runtime::Control;
use crate::types::Error;

/// An s x s block is stored as its panels of four rows, end to end. s is a multiple of 4.
#[derive(Clone, Copy)]
struct Blocks<'a> {
    s: usize,
    moduli: &'a Moduli,
    control: &'a Control,
}

/// The lanes solved and the coefficients c_0..c_(n-1), n = s d, from 2d moments as blocks.
/// No lane is solved if A has more than s invariant factors. The primes must exceed n.
pub(crate) fn charpoly(
    moduli: &Moduli,
    control: &Control,
    s: usize,
    moments: &mut [Quad],
) -> Result<(u8, Vec<Lanes>), Error> {
    // The many small eliminations of the blocks have no progress to report.
    let blocks = Blocks { s, moduli, control: &control.part(0.0) };
    let (mut alive, generator) = blocks.generator(moments)?;
    if alive == 0 {
        return Ok((0, Vec::new()));
    }
    let values = blocks.determinants(&generator, &mut alive)?;
    Ok((alive, interpolate(moduli, values)))
}

impl Blocks<'_> {
    fn quads(self) -> usize {
        self.s * self.s / 4
    }

    fn entry(self, block: &[Quad], i: usize, j: usize) -> Lanes {
        block[i / 4 * self.s + j][i % 4]
    }

    /// A block as a right factor.
    fn factor(self, block: &[Quad]) -> Panels<Lanes> {
        let mut transposed = Panels::zeros(Shape::Full, self.s, self.s);
        for (panel, columns) in block.chunks_exact(self.s).enumerate() {
            for (j, tile) in columns.chunks_exact(4).enumerate() {
                for (i, to) in
                    transposed.panel_mut(j, 4 * panel..4 * panel + 4).iter_mut().enumerate()
                {
                    *to = [tile[0][i], tile[1][i], tile[2][i], tile[3][i]];
                }
            }
        }
        transposed
    }

    /// -X Y.
    fn negated_product(self, x: &[Quad], y: &[Quad]) -> Buffer<Quad> {
        let (mut product, y) = (Buffer::zeros(self.quads()), self.factor(y));
        self.moduli.sub_products(&mut product, [(x, &y), (&[], &y)]);
        product
    }

    /// -X⁻¹, dropping the lanes in which X is singular.
    fn negated_inverse(
        self,
        lu: &mut Lu,
        x: &[Quad],
        alive: &mut u8,
    ) -> Result<Buffer<Quad>, Error> {
        let mut inverse = Buffer::<Quad>::zeros(self.quads());
        let put = |j: usize, i: usize, value: &Lanes| inverse[i / 4 * self.s + j][i % 4] = *value;
        let det = lu.adjugate(self.moduli, self.control, |i, j| self.entry(x, i, j), put)?;
        *alive &= lu.alive & det.nonzero();
        self.moduli.scale(inverse.as_flattened_mut(), &self.moduli.inverse(&-det));
        Ok(inverse)
    }

    /// The lanes solved, and the d + 1 coefficients of P_d.
    fn generator(self, moments: &mut [Quad]) -> Result<(u8, Buffer<Quad>), Error> {
        let (size, mut alive, mut lu) = (self.quads(), u8::MAX, Lu::new(self.s));
        let d = moments.len() / size / 2;
        let at = |l: usize| l * size..(l + 1) * size;
        // sigma[l] is the l-th moment of P_k. Each step overwrites P_(k-1) with P_(k+1).
        let mut spare = Buffer::zeros(moments.len());
        let (mut sigma, mut sigma_before) = (moments, &mut *spare);
        let (mut p, mut p_before) = (Buffer::zeros((d + 1) * size), Buffer::zeros((d + 1) * size));
        let mut identity = vec![[Lanes::ZERO; 4]; size];
        (0..self.s).for_each(|i| identity[i / 4 * self.s + i][i % 4] = Lanes::ONE);
        p[at(0)].copy_from_slice(&identity);
        let (mut inverse, mut next) = (Buffer::zeros(size), Buffer::zeros(size));
        for k in 0..d {
            let b = self.factor(&self.negated_product(&inverse, &sigma[at(k)]));
            inverse = self.negated_inverse(&mut lu, &sigma[at(k)], &mut alive)?;
            if alive == 0 {
                break;
            }
            next.copy_from_slice(&sigma[at(k + 1)]);
            self.moduli.sub_products(&mut next, [(&sigma_before[at(k)], &b), (&[], &b)]);
            let a = self.factor(&self.negated_product(&inverse, &next));
            let mut advance = |shifted: Option<&[Quad]>, now: &[Quad], before: &mut [Quad]| {
                match shifted {
                    Some(shifted) => next.copy_from_slice(shifted),
                    None => next.fill([Lanes::ZERO; 4]),
                }
                self.moduli.sub_products(&mut next, [(now, &a), (before, &b)]);
                before.copy_from_slice(&next);
            };
            for l in k + 1..2 * d - k - 1 {
                advance(Some(&sigma[at(l + 1)]), &sigma[at(l)], &mut sigma_before[at(l)]);
            }
            for i in 0..=k {
                advance(i.checked_sub(1).map(|i| &p[at(i)]), &p[at(i)], &mut p_before[at(i)]);
            }
            p_before[at(k + 1)].copy_from_slice(&identity);
            std::mem::swap(&mut sigma, &mut sigma_before);
            std::mem::swap(&mut p, &mut p_before);
        }
        Ok((alive, p))
    }

    /// det P(x) at x = 0..n, evaluating P at four points by one product.
    fn determinants(self, p: &[Quad], alive: &mut u8) -> Result<Vec<Lanes>, Error> {
        let (s, size) = (self.s, self.quads());
        let terms = p.len() / size;
        let mut coefficients = Panels::zeros(Shape::Full, s * s, terms);
        for (j, panel) in (0..s).flat_map(|j| (0..s / 4).map(move |panel| (j, panel))) {
            let to = coefficients.panel_mut(j * s / 4 + panel, 0..terms);
            to.iter_mut().zip(p.chunks_exact(size)).for_each(|(to, p)| *to = p[panel * s + j]);
        }
        let (mut lu, mut at_points) = (Lu::for_det(s), Buffer::<Quad>::zeros(s * s));
        let (mut powers, mut row) = (Buffer::<Quad>::zeros(terms), vec![-Lanes::ONE; terms]);
        let (mut values, mut copy) = (Vec::with_capacity(s * terms), Buffer::zeros(s * s));
        for first in (0..s * (terms - 1)).step_by(4) {
            for point in 0..4 {
                self.moduli.geometric(&mut row, &Lanes::splat((first + point) as f64));
                powers.iter_mut().zip(&row).for_each(|(quad, power)| quad[point] = *power);
            }
            at_points.fill([Lanes::ZERO; 4]);
            self.moduli
                .sub_products(&mut at_points, [(&powers, &coefficients), (&[], &coefficients)]);
            for point in 0..4 {
                if s <= SMALL {
                    copy.iter_mut().zip(at_points.iter()).for_each(|(to, quad)| *to = quad[point]);
                    if let Some(det) = small_det(self.moduli, &mut copy, s) {
                        values.push(det);
                        continue;
                    }
                }
                let entry = |i: usize, j: usize| at_points[j * s + i][point];
                values.push(lu.factor(self.moduli, self.control, entry)?);
                *alive &= lu.alive;
            }
        }
        Ok(values)
    }
}

/// All but the leading coefficient of the monic polynomial of degree n with these values at 0..n,
/// by Newton's forward differences.
fn interpolate(moduli: &Moduli, mut values: Vec<Lanes>) -> Vec<Lanes> {
    let n = values.len();
    let mut c = vec![Lanes::ONE; n + 1];
    for (k, c) in c[..n].iter_mut().enumerate() {
        *c = if k % 2 == 0 { values[0] } else { -values[0] };
        moduli.sub_next(&mut values[..n - k], &Lanes::ONE);
    }
    let numbers: Vec<_> = (0..n).map(|k| Lanes::splat(k as f64)).collect();
    let mut inverse_factorial = moduli.inverse(&moduli.product(&numbers[1..]));
    for (k, number) in numbers.iter().enumerate().rev() {
        c[k] = moduli.mul(&c[k], &inverse_factorial);
        moduli.sub_next(&mut c[k..], number);
        inverse_factorial = moduli.mul(&inverse_factorial, number);
    }
    c.pop();
    c
}
