//! The characteristic polynomial χ from an integer polynomial f that has all eigenvalues as roots.
//!
//! g = f χ'/χ is the sum of f/(x - λ) over the eigenvalues. Its coefficients are integers within
//! n |f|₁, so χ modulo a few primes determines g, and g determines χ.

use dashu_int::ops::Gcd;
use dashu_int::{IBig, UBig};

use super::guess::norm_bits;
use crate::multimodular::{Residues, Values, crt};
use crate::runtime::{Context, Control};
use crate::types::{Error, Integer};

/// The coefficients c_0..c_(n-1) of a monic polynomial, over one positive denominator.
#[derive(Debug, PartialEq)]
pub(crate) struct Monic {
    pub numerators: Vec<Integer>,
    pub denominator: IBig,
}

/// The logarithm of a bound on the coefficients of g.
pub(super) fn bound(n: usize, f: &[IBig]) -> f64 {
    norm_bits(f) + (n as f64).log2()
}

/// χ, from f of a degree below n with its highest coefficient first, and from χ modulo primes that
/// suffice for the [`bound`].
pub(super) fn charpoly(
    context: Context,
    n: usize,
    f: &[IBig],
    residues: &[Residues],
) -> Result<Monic, Error> {
    let g = context.map(residues.len(), |i| Ok(numerator(n, f, &residues[i])))?;
    let g = context.stage(0.2, |context| crt::reconstruct(context, &g, f.len() - 1, &UBig::ONE))?;
    let g: Vec<IBig> = g.into_iter().skip(1).map(|x| x.0).chain([IBig::ZERO]).collect();
    newton(context.control, n, f, &g)
}

/// g modulo a prime, the highest coefficient first, from the leading terms of g χ = f χ'.
fn numerator(n: usize, f: &[IBig], &Residues { prime, ref values }: &Residues) -> Residues {
    let (p, charpoly) = (prime as i64, values.to_words());
    let f: Vec<i64> = f.iter().map(|c| c % p).collect();
    let mut g: Vec<i64> = Vec::with_capacity(f.len());
    for j in 0..f.len() - 1 {
        let term = |t: usize| {
            i128::from(f[j - t] * (n - t) as i64 - g[j - t]) * i128::from(charpoly[n - t])
        };
        let sum = (1..=j).map(term).sum::<i128>() + i128::from(f[j] * n as i64 + p / 2);
        g.push(sum.rem_euclid(p.into()) as i64 - p / 2);
    }
    Residues { prime, values: Values::new(prime, g.into_iter()) }
}

/// χ from f χ' = g χ. With f = Σ f_j x^(d-j) and g = Σ g_j x^(d-1-j), of which g_1..g_d are given,
/// k f_0 c_(n-k) is the sum over j >= 1 of (f_j (n - k + j) - g_j) c_(n-k+j).
pub(crate) fn newton(control: &Control, n: usize, f: &[IBig], g: &[IBig]) -> Result<Monic, Error> {
    let mut c = vec![IBig::ONE; n + 1];
    let factor = |((f, g), j): ((&IBig, &IBig), usize)| f * (n + j) - g;
    let mut factors: Vec<IBig> = f[1..].iter().zip(g).zip(1..).map(factor).collect();
    for at in (0..n).rev() {
        control.reach(|| ((n - at) as f64 / n as f64).powi(2))?;
        factors.iter_mut().zip(&f[1..]).for_each(|(factor, f)| *factor -= f);
        let sum: IBig = factors.iter().zip(&c[at + 1..]).map(|(factor, c)| factor * c).sum();
        let mut divisor = &f[0] * (n - at);
        if !f[0].is_one() {
            let common = IBig::from((&sum).gcd(&divisor));
            let missing = std::mem::replace(&mut divisor, common) / &divisor;
            c[at + 1..].iter_mut().for_each(|c| *c *= &missing);
        }
        c[at] = sum / divisor;
    }
    let denominator = c.pop().expect("there are n + 1");
    Ok(Monic { numerators: c.into_iter().map(Integer).collect(), denominator })
}
