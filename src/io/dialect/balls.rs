//! Balls: Sage's own, Mathematica's `CenteredInterval`, and gp's reals, which have no radius.

use crate::io::OutputFormat;

/// The digits that a midpoint has beyond those wanted.
const GUARD_DIGITS: usize = 2;
/// gp reads a decimal to so many digits by default, or to as many as are written.
const GP_DIGITS: usize = 38;

pub(super) struct Syntax {
    pub format: OutputFormat,
    pub complex: bool,
    pub digits: usize,
}

/// The decimals of a midpoint and a radius.
type Ball<'a> = (&'a str, &'a str);

/// Reads `[1.5+/-2e-9]`, or an exact `1.5`.
fn ball(text: &str) -> Ball<'_> {
    text.trim_matches(['[', ']']).split_once("+/-").unwrap_or((text, "0"))
}

/// A decimal as an integer and a power of ten: `-0.0125` is -125 and -4.
fn scaled(decimal: &str) -> (String, i64) {
    let (mantissa, exponent) = decimal.split_once('e').unwrap_or((decimal, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = format!("{}{fraction}", whole.trim_start_matches('-'));
    let sign = if whole.starts_with('-') { "-" } else { "" };
    match (digits.trim_start_matches('0'), exponent.parse::<i64>()) {
        ("", _) => ("0".into(), 0),
        (digits, Ok(exponent)) => (format!("{sign}{digits}"), exponent - fraction.len() as i64),
        (_, Err(_)) => (decimal.into(), 0),
    }
}

/// With an integer before `*^` the number is exact, where `1.5*^-9` would be a machine float.
fn exact_in_mathematica(decimal: &str) -> String {
    match scaled(decimal) {
        (integer, 0) => integer,
        (integer, exponent) => format!("{integer}*^{exponent}"),
    }
}

/// `re+im*I`, in the syntax of gp and of Mathematica.
fn complex(re: String, im: Option<String>) -> String {
    match im {
        None => re,
        Some(im) if im == "0" => re,
        Some(im) => format!("{re}{}{im}*I", if im.starts_with('-') { "" } else { "+" }),
    }
}

impl Syntax {
    /// Sage's field, with the bits that keep its rounding below the last printed digit.
    pub fn parent(&self) -> Option<String> {
        let bits = (self.digits + GUARD_DIGITS + 2) * 10 / 3;
        let field = if self.complex { "Complex" } else { "Real" };
        (self.format == OutputFormat::Sage).then(|| format!("{field}BallField({bits})"))
    }

    pub fn rewrite(&self, text: &str) -> String {
        let parts = text.strip_suffix("*i").and_then(|parts| parts.split_once("]+["));
        let (re, im) = parts.map_or((ball(text), None), |(re, im)| (ball(re), Some(ball(im))));
        if let Some(parent) = self.parent() {
            let string = |(midpoint, radius)| match radius {
                "0" => format!("'{midpoint}'"),
                _ => format!("'[{midpoint} +/- {radius}]'"),
            };
            return match self.complex {
                true => format!("{parent}({}, {})", string(re), string(im.unwrap_or(("0", "0")))),
                false => string(re),
            };
        }
        if self.format != OutputFormat::Mathematica {
            return complex(self.in_gp(re), im.map(|im| self.in_gp(im)));
        }
        let number =
            |re, im: Option<_>| complex(exact_in_mathematica(re), im.map(exact_in_mathematica));
        match (number(re.0, im.map(|im| im.0)), number(re.1, im.map(|im| im.1))) {
            (center, radius) if radius == "0" => center,
            (center, radius) => format!("CenteredInterval[{center}, {radius}]"),
        }
    }

    /// The midpoint as a real with the digits wanted, and the radius in a comment.
    fn in_gp(&self, (midpoint, radius): Ball) -> String {
        let (mantissa, exponent) = midpoint.split_at(midpoint.find('e').unwrap_or(midpoint.len()));
        let point = if mantissa.contains('.') { "" } else { "." };
        if radius == "0" && exponent.is_empty() && !point.is_empty() {
            return midpoint.into();
        }
        let real = if midpoint == "0" {
            // The exponent of a real zero is its accuracy, to which gp cuts whatever is added.
            let (digits, place) = scaled(radius);
            format!("0.e{}", place + digits.len() as i64)
        } else {
            let written = scaled(midpoint).0.trim_start_matches('-').len();
            let wanted = Some(self.digits + GUARD_DIGITS).filter(|&wanted| wanted > GP_DIGITS);
            let zeros = "0".repeat(wanted.unwrap_or(0).saturating_sub(written));
            format!("{mantissa}{point}{zeros}{exponent}")
        };
        if radius == "0" { real } else { format!("{real} /* radius {radius} */") }
    }
}
