//! A ring of your own: the dual numbers a + bε with ε² = 0, which carry a derivative along.

use leverrier::ring::Ring;
use leverrier::{Error, Matrix, Rational, Solver};

struct Duals;

type Dual = (Rational, Rational);

impl Ring for Duals {
    type Element = Dual;

    fn zero(&self) -> Dual {
        (Rational::ZERO, Rational::ZERO)
    }

    fn one(&self) -> Dual {
        (Rational::ONE, Rational::ZERO)
    }

    fn add(&self, (a, b): &Dual, (c, d): &Dual) -> Dual {
        (a + c, b + d)
    }

    fn sub(&self, (a, b): &Dual, (c, d): &Dual) -> Dual {
        (a - c, b - d)
    }

    fn mul(&self, (a, b): &Dual, (c, d): &Dual) -> Dual {
        (a * c, a * d + b * c)
    }

    // Only the inverse matrix needs this one.
    fn inverse(&self, (a, b): &Dual) -> Option<Dual> {
        (!a.is_zero()).then(|| (Rational::ONE / a, -b / (a * a)))
    }
}

fn main() -> Result<(), Error> {
    // The matrix [t, 1; 7, t²] at t = 2, each entry with its derivative.
    let entries = [(2, 1), (1, 0), (7, 0), (4, 4)].map(|(a, b)| (a.into(), b.into()));
    let a: Matrix<Dual> = Matrix::from_vec(2, entries.into())?;

    let solver = Solver::new();
    let all = solver.over(&Duals).all(&a)?;
    println!("det = t^3 - 7 is {} with derivative {}", all.det.0, all.det.1);
    println!("polynomial {:?}", all.charpoly.coefficients());
    println!("adjugate   {:?}", all.adjugate.entries());
    println!("inverse    {:?}", solver.over(&Duals).inverse(&a)?.entries());
    Ok(())
}
