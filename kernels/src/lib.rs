//! SIMD kernels on word-size residues.
