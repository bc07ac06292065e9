//! Characteristic polynomials as results.

use std::fmt;

use super::Integer;

/// A characteristic polynomial det(xI - A): monic, stored constant term first.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Polynomial<T = Integer> {
    coefficients: Vec<T>,
}

impl<T> Polynomial<T> {
    pub(crate) fn new(coefficients: Vec<T>) -> Self {
        debug_assert!(!coefficients.is_empty());
        Self { coefficients }
    }

    /// The n + 1 coefficients, constant term first.
    pub fn coefficients(&self) -> &[T] {
        &self.coefficients
    }

    /// Takes the coefficients, constant term first.
    pub fn into_coefficients(self) -> Vec<T> {
        self.coefficients
    }

    /// The degree, which is the size of the matrix.
    pub fn degree(&self) -> usize {
        self.coefficients.len() - 1
    }
}

/// The notation of PARI/GP: `x^2 - 5*x - 1`.
impl<T: fmt::Display> fmt::Display for Polynomial<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Written(self.coefficients(), "x").fmt(f)
    }
}

/// Coefficients and a variable, shown as `x^2 - 5*x - 1` or `x^2 + (-t+1)*x - 2*t`.
pub(crate) struct Written<'a, T>(pub &'a [T], pub &'a str);

impl<T: fmt::Display> fmt::Display for Written<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(coefficients, x) = self;
        let mut signs = ["", "-"];
        for (k, coefficient) in coefficients.iter().enumerate().rev() {
            let text = coefficient.to_string();
            let text = match text.as_str() {
                "0" => continue,
                sum if is_sum(sum) => format!("({sum})"),
                _ => text,
            };
            let size = text.strip_prefix('-');
            let (sign, size) = (signs[usize::from(size.is_some())], size.unwrap_or(&text));
            signs = [" + ", " - "];
            match (k, size) {
                (0, _) => write!(f, "{sign}{size}")?,
                (_, "1") => write!(f, "{sign}{x}")?,
                _ => write!(f, "{sign}{size}*{x}")?,
            }
            if k > 1 {
                write!(f, "^{k}")?;
            }
        }
        if signs[0].is_empty() { f.write_str("0") } else { Ok(()) }
    }
}

/// Whether a coefficient has several terms, so that it needs parentheses.
fn is_sum(text: &str) -> bool {
    let mut depth = 0;
    text.bytes().enumerate().any(|(at, byte)| {
        depth += i32::from(matches!(byte, b'(' | b'[')) - i32::from(matches!(byte, b')' | b']'));
        at > 0 && depth == 0 && matches!(byte, b'+' | b'-')
    })
}
