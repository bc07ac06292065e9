//! The `leverrier` command.

fn main() {}
