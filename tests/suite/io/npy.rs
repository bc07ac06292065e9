use super::{SAMPLE, reads, refuses};

const BY_ROWS: [i8; 9] = [5, -2, 8, -1, 0, 13, 4, 7, -6];
const BY_COLUMNS: [i8; 9] = [5, -1, 4, -2, 0, 7, 8, 13, -6];

fn npy(dtype: &str, fortran: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    let header =
        format!("{{'descr': '{dtype}', 'fortran_order': {fortran}, 'shape': {shape}, }}\n");
    [b"\x93NUMPY\x01\0", &[header.len() as u8, 0][..], header.as_bytes(), data].concat()
}

#[test]
fn either_order_of_entries_and_of_bytes_is_read() {
    for (fortran, entries) in [("False", BY_ROWS), ("True", BY_COLUMNS)] {
        for (dtype, data) in [
            ("|i1", entries.map(i8::to_le_bytes).concat()),
            (">i2", entries.map(|x| i16::from(x).to_be_bytes()).concat()),
            ("<i8", entries.map(|x| i64::from(x).to_le_bytes()).concat()),
            (">f4", entries.map(|x| f32::from(x).to_be_bytes()).concat()),
            ("<f8", entries.map(|x| f64::from(x).to_le_bytes()).concat()),
        ] {
            reads(npy(dtype, fortran, "(3, 3)", &data), SAMPLE);
        }
    }
}

#[test]
fn extreme_values_are_exact() {
    let single = |dtype, data: &[u8]| npy(dtype, "False", "(1, 1)", data);
    reads(single("<u8", &[255; 8]), "Mat(18446744073709551615)");
    reads(single("<f8", &((1u64 << 63) as f64).to_le_bytes()), "Mat(9223372036854775808)");
    reads(single(">f2", &[0xfb, 0xff]), "Mat(-65504)");
    reads(single("|b1", &[1]), "Mat(1)");
    for value in [0.1, f64::NAN, f64::INFINITY] {
        refuses(single("<f8", &value.to_le_bytes()), "not a whole number");
    }
}

#[test]
fn what_is_not_one_square_array_is_refused() {
    refuses(npy("|u1", "False", "(2, 2)", &[1; 3]), "cut short");
    refuses(npy("|u1", "False", "(2, 2)", &[1; 5]), "more data");
    refuses(npy("|u1", "False", "(4,)", &[1; 4]), "not a matrix");
    refuses(npy("|u1", "False", "(1000000000, 1000000000)", &[]), "limit");
    refuses(npy("|O", "False", "(1, 1)", &[]), "\"|O\"");
}
