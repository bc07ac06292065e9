//! Lines of machine integers. `write!` would take longer than finding them did.

use std::io::Write;

/// Integers from -`SMALL` to `SMALL` are looked up, with no branch on their sign or length.
const SMALL: i64 = 999;

/// For each of them its characters and a blank, and in the last byte their number.
static TEXTS: [[u8; 8]; 2 * SMALL as usize + 1] = {
    let (mut texts, mut x) = ([[b' '; 8]; 2 * SMALL as usize + 1], -SMALL);
    while x <= SMALL {
        let (text, mut size) = (&mut texts[(x + SMALL) as usize], x.unsigned_abs());
        let mut end = (x < 0) as usize + 1 + (size > 9) as usize + (size > 99) as usize;
        (text[0], text[7]) = (b'-', end as u8 + 1);
        while end > (x < 0) as usize {
            (text[end - 1], size, end) = (b'0' + (size % 10) as u8, size / 10, end - 1);
        }
        x += 1;
    }
    texts
};

/// Appends an integer and a blank.
#[inline]
fn write_integer(x: i128, text: &mut Vec<u8>) {
    if x.abs() <= SMALL.into() {
        let (start, known) = (text.len(), &TEXTS[(x as i64 + SMALL) as usize]);
        text.extend_from_slice(known);
        text.truncate(start + usize::from(known[7]));
    } else {
        write!(text, "{x} ").expect("a vector takes everything");
    }
}

/// Appends the integers between single blanks and ends the line, unless there are none.
#[inline]
pub fn write_line(integers: &[i64], text: &mut Vec<u8>) {
    for part in integers.chunks(16) {
        if part.iter().fold(true, |all, x| all & (-SMALL..=SMALL).contains(x)) {
            // The end stays in a register, where the vector's length would not.
            let mut end = text.len();
            text.extend_from_slice(&[0; 96]);
            let room = text.as_mut_slice();
            for known in part.iter().map(|x| &TEXTS[(x + SMALL) as usize]) {
                room[end..end + 8].copy_from_slice(known);
                end += usize::from(known[7]);
            }
            text.truncate(end);
        } else {
            part.iter().for_each(|&x| write_integer(x.into(), text));
        }
    }
    if let ([_, ..], Some(last)) = (integers, text.last_mut()) {
        *last = b'\n';
    }
}

/// Appends a line with a monic polynomial: `x^2 - 5*x - 1`.
pub fn write_polynomial(coefficients: &[i64], text: &mut Vec<u8>) {
    for (k, &c) in coefficients.iter().enumerate().rev().filter(|&(_, &c)| c != 0) {
        if k + 1 < coefficients.len() {
            text.extend_from_slice(if c < 0 { b"- " } else { b"+ " });
        }
        if k == 0 || c.unsigned_abs() != 1 {
            write_integer(c.unsigned_abs().into(), text);
            if k > 0 {
                text.pop();
                text.push(b'*');
            }
        }
        match k {
            0 => {}
            1 => text.extend_from_slice(b"x "),
            _ => {
                text.extend_from_slice(b"x^");
                write_integer(k as i128, text);
            }
        }
    }
    text.pop();
    text.push(b'\n');
}

#[cfg(test)]
mod tests {
    use leverrier::io::{OutputFormat, Report};

    #[test]
    fn every_integer_is_written_as_the_library_writes_it() {
        for x in (-1100..=1100).chain([i64::MIN, i64::MAX]) {
            let mut text = Vec::new();
            super::write_line(&[x; 18], &mut text);
            assert_eq!(text, format!("{}{x}\n", format!("{x} ").repeat(17)).as_bytes());
            let (coefficients, mut expected) = ([x, x, 0, x, 1], Vec::new());
            Report::new(4)
                .charpoly(&coefficients)
                .write(OutputFormat::Pari, &mut expected)
                .unwrap();
            text.clear();
            super::write_polynomial(&coefficients, &mut text);
            assert_eq!(text, expected);
        }
    }
}
