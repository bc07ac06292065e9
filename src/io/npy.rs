//! NumPy's `.npy`: a header that is a Python dictionary, then the entries in binary.

use super::fault::{Result, quote, unplaced};
use super::options::Limit;
use super::sink::{Shape, Sink};
use super::text::{Text, count};

pub(super) const MAGIC: &[u8] = b"\x93NUMPY";

/// Far above the 128 bytes that the header of a plain array takes.
const MAX_HEADER: usize = 1 << 16;

/// The type of the entries, such as `<i8`.
struct Dtype {
    big_endian: bool,
    kind: u8,
    size: usize,
}

/// Reads one array; `numpy.save` can append several to a file.
pub(super) fn read(input: &mut Text, limit: Limit, sink: &mut dyn Sink) -> Result<Option<Shape>> {
    if input.bytes(1)?.is_empty() {
        return Ok(None);
    }
    let header = header(input)?;
    let malformed = || unplaced(format!("the .npy header {} is damaged", quote(&header)));
    let field = |key: &str| -> Result<&str> {
        let (_, rest) = header.split_once(key).ok_or_else(malformed)?;
        Ok(rest.trim_start_matches(['\'', '"', ':', ' ']))
    };
    let dtype = Dtype::new(field("descr")?.split(['\'', '"']).next().unwrap_or_default())?;
    let by_columns = match field("fortran_order")? {
        order if order.starts_with("True") => true,
        order if order.starts_with("False") => false,
        _ => return Err(malformed()),
    };
    let (sizes, _) = field("shape")?.split_once(')').ok_or_else(malformed)?;
    let sizes = sizes.split(['(', ',', ' ', 'L']).filter(|size| !size.is_empty()).map(count);
    let n = match sizes.collect::<Option<Vec<_>>>().ok_or_else(malformed)?[..] {
        [rows, columns] => limit.square(rows, columns)?,
        ref sizes => return Err(unplaced(format!("an array of shape {sizes:?} is not a matrix"))),
    };
    sink.expect(n * n)?;
    let length = n * dtype.size;
    let mut words = Vec::with_capacity(n);
    for _ in 0..n {
        for bytes in exactly(input, length)?.chunks_exact(dtype.size) {
            match dtype.value(bytes)? {
                Value::Word(word) => words.push(word),
                Value::Digits(digits) => {
                    sink.push_words(&std::mem::take(&mut words))?;
                    sink.push(&digits, 1)?;
                }
            }
        }
        sink.push_words(&words)?;
        words.clear();
        input.skip_bytes(length);
    }
    if input.bytes(usize::from(!input.interactive))?.first().is_some_and(|&byte| byte != MAGIC[0]) {
        return Err(unplaced("the .npy file has more data than its header declares"));
    }
    Ok(Some(Shape { by_columns, ..Shape::by_rows(n) }))
}

fn exactly<'a>(input: &'a mut Text, length: usize) -> Result<&'a [u8]> {
    input.bytes(length)?.get(..length).ok_or_else(|| unplaced("the .npy file is cut short"))
}

fn header(input: &mut Text) -> Result<String> {
    let start = match input.bytes(8)?.strip_prefix(MAGIC) {
        Some([1, ..]) => 10,
        Some([2 | 3, ..]) => 12,
        _ => return Err(unplaced("this is not a .npy file of version 1, 2 or 3")),
    };
    let length = exactly(input, start)?[8..].iter().rfold(0, |sum, &b| sum << 8 | usize::from(b));
    if length > MAX_HEADER {
        return Err(unplaced(format!("the .npy header is past the limit of {MAX_HEADER} bytes")));
    }
    let header = String::from_utf8_lossy(&exactly(input, start + length)?[start..]).into_owned();
    input.skip_bytes(start + length);
    Ok(header)
}

enum Value {
    Word(i64),
    Digits(String),
}

impl Dtype {
    fn new(name: &str) -> Result<Self> {
        let (order, kind, size) = match *name.as_bytes() {
            [order @ (b'<' | b'>' | b'|'), kind, size] => (order, kind, size),
            _ => (0, 0, 0),
        };
        match (kind, size) {
            (b'i' | b'u', b'1' | b'2' | b'4' | b'8')
            | (b'b', b'1')
            | (b'f', b'2' | b'4' | b'8') => {
                Ok(Self { big_endian: order == b'>', kind, size: usize::from(size - b'0') })
            }
            _ => Err(unplaced(format!(
                "the .npy type {} is not read, only integers, booleans and whole floats are",
                quote(name)
            ))),
        }
    }

    fn value(&self, bytes: &[u8]) -> Result<Value> {
        let append = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        let bits = if self.big_endian {
            bytes.iter().fold(0, append)
        } else {
            bytes.iter().rfold(0, append)
        };
        let unused = 64 - 8 * self.size;
        let float = match (self.kind, self.size) {
            (b'b', _) => return Ok(Value::Word(i64::from(bits != 0))),
            (b'i', _) => return Ok(Value::Word((bits << unused) as i64 >> unused)),
            (b'u', _) => {
                return Ok(bits
                    .try_into()
                    .map_or_else(|_| Value::Digits(bits.to_string()), Value::Word));
            }
            (_, 2) => half(bits as u16),
            (_, 4) => f32::from_bits(bits as u32).into(),
            _ => f64::from_bits(bits),
        };
        if float.fract() != 0.0 {
            return Err(unplaced(format!(
                "the float {float:?} is not a whole number; save the decimals that are meant as text"
            )));
        }
        let small = float.abs() < i64::MAX as f64;
        Ok(if small { Value::Word(float as i64) } else { Value::Digits(format!("{float:.0}")) })
    }
}

/// The value of an IEEE 754 half-precision float.
fn half(bits: u16) -> f64 {
    let fraction = f64::from(bits & 0x3ff);
    let size = match bits >> 10 & 0x1f {
        0 => fraction / f64::from(1 << 24),
        31 => f64::NAN,
        exponent => (1024.0 + fraction) * f64::from(1u32 << exponent) / f64::from(1 << 25),
    };
    if bits >> 15 == 1 { -size } else { size }
}
