//! The characteristic polynomial at any multiplicity, from a block Krylov basis.
//!
//! A few vectors are multiplied by A again and again, and eliminated as they come, until no chain
//! has a pivot. If the chains span a subspace that A keeps, as they do over a field, the rest of the
//! polynomial is that of the quotient. If not, unit vectors complete the basis.

use std::ops::Range;

use leverrier_kernels::blocks::{DIVISION_FREE_SIDE, Dense, Packed, View};

use super::arithmetic::{SHARED_CYCLES, TASK_CYCLES};
use super::exchange::{Exchange, PANEL};
use super::{Arithmetic, Blocks, chains, hessenberg};
use crate::types::{Error, Random};

/// The row of the coefficients of det(x - A), from the constant term to the leading 1.
pub(crate) fn charpoly(on: Arithmetic, mut a: Dense) -> Result<Dense, Error> {
    let (ring, n) = (on.ring, a.rows());
    let (mut reversed, mut random, mut length) = (ring.one(), Random(0), n);
    if reversed.is_zero() {
        return Ok(ring.zeros(1, n + 1));
    }
    while a.rows() > 0 {
        let factor;
        (factor, a) = if a.rows() <= if ring.is_word() { DIVISION_FREE_SIDE } else { 10 } {
            (berkowitz(on, a.view())?, ring.zeros(0, 0))
        } else {
            let basis = Basis::grow(on, a.view(), chain_count(a.rows(), length), &mut random)?;
            length = basis.chains.iter().map(Vec::len).max().unwrap_or(1);
            basis.split(a.view())?
        };
        reversed = multiply(on, factor.view(), reversed.view())?;
    }
    let mut polynomial = ring.zeros(1, n + 1);
    polynomial.view_mut().gather(reversed.view(), &(0..=n).rev().collect::<Vec<_>>());
    Ok(polynomial)
}

/// The determinant of a matrix of n rows, from the constant term of its polynomial.
pub(super) fn det_of(ring: &dyn Blocks, n: usize, constant: View) -> Dense {
    let mut det = constant.to_dense();
    if n % 2 == 1 {
        ring.negate(det.view_mut());
    }
    det
}

/// How many chains to start if they may reach this length. More make better products, but b chains
/// of length d take b⁴ d² / 4 slow multiplications to finish, beside b d n² quick ones to grow.
fn chain_count(n: usize, length: usize) -> usize {
    let count = ((n as f64 / 3.0).sqrt()).max(((n * n) as f64 / (8 * length) as f64).cbrt());
    let unit = if count < 10.0 { 2 } else { 6 };
    ((count / unit as f64).round() as usize * unit).clamp(4, 96)
}

fn singles(columns: Range<usize>) -> impl Iterator<Item = Vec<usize>> {
    columns.map(|column| vec![column])
}

/// The row of the coefficients of det(1 - z A).
pub(super) fn berkowitz(on: Arithmetic, a: View) -> Result<Dense, Error> {
    if on.ring.is_word() && a.rows() <= DIVISION_FREE_SIDE {
        return Ok(on.ring.residues().berkowitz(a));
    }
    chains::reversed_charpoly(on, a, &singles(0..a.rows()).collect::<Vec<_>>())
}

/// The product of two polynomials.
fn multiply(on: Arithmetic, f: View, g: View) -> Result<Dense, Error> {
    if g.columns() == 1 {
        // The first factor of all is 1.
        return Ok(f.to_dense());
    }
    let (f, g) = if f.columns() < g.columns() { (f, g) } else { (g, f) };
    let mut product = on.ring.zeros(1, f.columns() + g.columns() - 1);
    let height = f.columns().min(64);
    let mut shifts = on.ring.zeros(height, height + g.columns() - 1);
    (0..height).for_each(|i| shifts.part_mut(i..i + 1, i..i + g.columns()).assign(g));
    for first in (0..f.columns()).step_by(height) {
        let count = height.min(f.columns() - first);
        let (terms, width) = (f.part(0..1, first..first + count), count + g.columns() - 1);
        let to = product.part_mut(0..1, first..first + width);
        on.mul_add(to, terms, shifts.part(0..count, 0..width))?;
    }
    Ok(product)
}

/// A as the right factor of many thin products, in strips of columns that threads can share.
struct Strips(Vec<(Range<usize>, Packed)>);

impl Strips {
    fn new(on: Arithmetic, a: View, rows: usize) -> Result<Self, Error> {
        let (n, ring) = (a.rows(), on.ring);
        let cycles = rows as f64 * (n * n) as f64 * ring.cycles();
        let threads = if cycles < SHARED_CYCLES { 1 } else { on.context.threads };
        let width = n.div_ceil(((cycles / TASK_CYCLES) as usize + 1).next_multiple_of(threads));
        // Narrower strips would not repay converting the left factor for each.
        let width = width.next_multiple_of(48).max(if threads == 1 { 240 } else { 48 });
        let strips = on.context.map(n.div_ceil(width), |i| {
            let columns = i * width..n.min((i + 1) * width);
            Ok((columns.clone(), ring.pack(a.part(0..n, columns), rows * n)))
        });
        strips.map(Self)
    }

    fn times(&self, on: Arithmetic, vectors: View) -> Result<Dense, Error> {
        let rows = vectors.rows();
        let parts = on.context.map(self.0.len(), |i| {
            let (columns, packed) = &self.0[i];
            let mut part = on.ring.zeros(rows, columns.len());
            let alone = Arithmetic { context: on.context.serial(), ..on };
            alone.mul_add_packed(part.view_mut(), vectors, packed).map(|()| part)
        })?;
        let mut product = on.ring.zeros(rows, vectors.columns());
        for ((columns, _), part) in self.0.iter().zip(parts) {
            product.part_mut(0..rows, columns.clone()).assign(part.view());
        }
        Ok(product)
    }
}

/// Chains of vectors v A^e, in a block LU factorisation.
struct Basis<'a> {
    on: Arithmetic<'a>,
    /// The rows with pivots, and after them the first row without one of each chain. A row of a
    /// panel has its multipliers for the earlier panels on its left.
    exchange: Exchange<'a>,
    panels: Vec<Range<usize>>,
    /// The places of the vectors of each chain that has any, in the order of those last rows.
    chains: Vec<Vec<usize>>,
}

impl<'a> Basis<'a> {
    /// The vector v_c A^e is named e `count` + c.
    fn grow(on: Arithmetic<'a>, a: View, count: usize, random: &mut Random) -> Result<Self, Error> {
        let (ring, n) = (on.ring, a.rows());
        let strips = Strips::new(on, a, count)?;
        let mut exchange = Exchange::new(on, ring.zeros(n + 2 * count, n));
        exchange.ended = vec![false; count];
        let mut vectors = starts(ring, count, n, random);
        let (mut active, mut places): (Vec<_>, _) = ((0..count).collect(), vec![Vec::new(); count]);
        let (mut panels, mut power, mut ends) = (Vec::<Range<usize>>::new(), 0, 0);
        while !active.is_empty() {
            // Panels grow with the basis, since the vectors past the end of a chain are wasted.
            let (start, size) = (exchange.rank, active.len());
            let height = start.clamp(2 * size, (n / 6).clamp(24, PANEL).max(2 * size));
            let steps = (height / size).min((n - start) / size + 1);
            let new = start + ends..start + ends + steps * size;
            for top in new.clone().step_by(size) {
                if power > 0 {
                    vectors = strips.times(on, vectors.view())?;
                }
                exchange.table.band_mut(top..top + size).gather(vectors.view(), &exchange.columns);
                (top..).zip(&active).for_each(|(row, c)| exchange.rows[row] = power * count + c);
                power += 1;
            }
            for panel in &panels {
                exchange.apply(panel.clone(), panel.clone(), new.clone(), panel.start)?;
            }
            exchange.reduce(start..new.end, Some(start), new.end)?;
            panels.push(start..exchange.rank);
            (start..exchange.rank).for_each(|row| places[exchange.rows[row] % count].push(row));
            ends = 0;
            for row in exchange.rank..new.end {
                let (name, place) = (exchange.rows[row], exchange.rank + ends);
                if name >= count && name / count == places[name % count].len() {
                    exchange.swap_rows(row, place);
                    ends += 1;
                }
            }
            let kept: Vec<_> = (0..size).filter(|&i| !exchange.ended[active[i]]).collect();
            if kept.len() < size {
                vectors = select(vectors.view(), &kept);
                active.retain(|&c| !exchange.ended[c]);
            }
        }
        let names = &exchange.rows[exchange.rank..exchange.rank + ends];
        let chains = names.iter().map(|name| std::mem::take(&mut places[name % count])).collect();
        Ok(Self { on, exchange, panels, chains })
    }

    /// A factor of det(1 - z A), and a matrix that has the other.
    fn split(mut self, a: View) -> Result<(Dense, Dense), Error> {
        let (on, n, rank) = (self.on, a.rows(), self.exchange.rank);
        let (ring, ends) = (on.ring, self.chains.len());
        let is_invariant = self.exchange.table.part(rank..rank + ends, rank..n).is_zero();
        if !is_invariant {
            self.chains.extend(singles(rank..n));
            let (work, cube) = (chains::multiplications(&self.chains), (n as f64).powi(3));
            if ring.planes() == 1 && work > cube {
                return Ok((hessenberg::reversed_charpoly(on, a.to_dense())?, ring.zeros(0, 0)));
            } else if work > cube * n as f64 / 4.0 {
                return Ok((berkowitz(on, a)?, ring.zeros(0, 0)));
            }
        }
        // The images of the unit vectors that complete the basis are rows of A.
        let (exchange, units) = (&mut self.exchange, rank + ends..n + ends);
        for (row, &i) in units.clone().zip(&exchange.columns[rank..]) {
            exchange.table.band_mut(row..row + 1).gather(a.band(i..i + 1), &exchange.columns);
        }
        for panel in &self.panels {
            let left = if is_invariant { panel.end } else { panel.start };
            exchange.apply(panel.clone(), panel.clone(), units.clone(), left)?;
        }
        let quotient =
            if is_invariant { exchange.table.part(units, rank..n) } else { a.part(0..0, 0..0) };
        let quotient = quotient.to_dense();
        // From multipliers of the eliminated rows to coordinates in the chains.
        let (basis, mut images) = exchange.table.band_mut(0..rank + self.chains.len()).split(rank);
        for panel in self.panels.iter().rev() {
            let mut factors = images.part(0..images.rows(), panel.clone()).to_dense();
            ring.negate(factors.view_mut());
            let earlier = images.part_mut(0..factors.rows(), 0..panel.start);
            on.mul_add(earlier, factors.view(), basis.part(panel.clone(), 0..panel.start))?;
        }
        Ok((chains::reversed_charpoly(on, images.view(), &self.chains)?, quotient))
    }
}

/// Rows of seeded small integers. The first starts with 1, so that every basis has a vector.
fn starts(ring: &dyn Blocks, count: usize, n: usize, random: &mut Random) -> Dense {
    let (base, mut vectors) = (ring.base(), ring.zeros(count, n));
    let bound = u64::try_from(&base.m).unwrap_or(u64::MAX).min(1 << 16);
    let mut limbs = vec![0; n * base.limbs()];
    for i in 0..count {
        limbs
            .iter_mut()
            .step_by(base.limbs())
            .for_each(|x| *x = ((random.word() >> 32) * bound) >> 32);
        limbs[0] = if i == 0 { 1 } else { limbs[0] };
        ring.write(vectors.view_mut(), i * ring.planes(), &limbs);
    }
    vectors
}

fn select(a: View, rows: &[usize]) -> Dense {
    let mut chosen = a.zeros_like(rows.len(), a.columns());
    (0..).zip(rows).for_each(|(to, &i)| chosen.band_mut(to..to + 1).assign(a.band(i..i + 1)));
    chosen
}
