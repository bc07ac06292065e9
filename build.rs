//! Generates the tables of primes that most jobs never leave.

use std::fmt::Write;
use std::{env, fs, path::Path};

/// Enough for results of 47,000 bits. Later primes are sieved at run time.
const TABLE: usize = 2048;

fn is_prime(x: u32) -> bool {
    (2..).take_while(|d| d * d <= x).all(|d| !x.is_multiple_of(d))
}

fn main() {
    let mut source = String::new();
    for bits in [13, 23, 24, 25] {
        let primes: Vec<u32> = (2..1 << bits).rev().filter(|&x| is_prime(x)).take(TABLE).collect();
        writeln!(source, "static BELOW_2_{bits}: &[u32] = &{primes:?};").expect("strings grow");
    }
    let folder = env::var_os("OUT_DIR").expect("cargo sets OUT_DIR");
    fs::write(Path::new(&folder).join("primes.rs"), source).expect("OUT_DIR is writable");
    println!("cargo::rerun-if-changed=build.rs");
}
