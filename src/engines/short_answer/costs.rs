//! About the time, in cycles, and the memory of a guess and of its proof.

use leverrier_kernels::lanes::LANES;

use super::reduction::Form;
use super::{Subject, in_limbs};
use crate::engines::size::{STORED, THREAD, VECTOR};
use crate::runtime::memory::integer;

/// The bits in a group of primes.
const GROUP: f64 = 24.0 * LANES as f64;

/// The size of a proof.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    pub degree: usize,
    pub generators: usize,
    /// The length of the polynomial's longest coefficient.
    pub bits: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Costs {
    n: f64,
    bits: f64,
    margin: f64,
    threads: f64,
    form: Form,
    /// The entries that are kept.
    entries: f64,
    /// The bytes of the other form of the matrix.
    copy: f64,
    /// One product with a vector, for one group of primes.
    pub product: f64,
    has_denominators: bool,
}

impl Costs {
    pub fn new(subject: &Subject) -> Self {
        let (a, n) = (subject.problem.a, subject.n() as f64);
        let form = Form::of(a, subject.denominators);
        let entries = if form == Form::Sparse { a.count() as f64 } else { n * n };
        let each = match form {
            Form::Shared => 1.2,
            Form::Lanes => (1.3 + n / 300.0).min(2.5),
            Form::Sparse => 2.5,
        };
        Self {
            n,
            bits: a.bits as f64,
            margin: subject.margin() as f64,
            threads: subject.problem.context.threads as f64,
            form,
            entries,
            copy: if form == Form::Sparse { a.sparse_bytes() } else { 0.0 },
            product: each * entries + 10.0 * n,
            has_denominators: !subject.denominators.is_empty(),
        }
    }

    fn reduction(self) -> f64 {
        self.entries * if self.form == Form::Shared { 3.0 } else { self.bits / 24.0 + 20.0 }
    }

    /// The guess of a polynomial with coefficients of this length.
    pub fn guess(self, bits: f64) -> f64 {
        ((bits + 20.0) / GROUP).ceil() * self.group()
    }

    /// The Hessenberg process for one group of primes.
    pub fn group(self) -> f64 {
        let n = self.n;
        let product = if self.form == Form::Sparse { self.product } else { self.product / 2.0 };
        n * (n * (n * (0.6 + n / 600.0).min(1.4) + 25.0) + product + 500.0) + self.reduction()
    }

    /// The groups of primes for a vector, this far through the polynomial's length.
    fn groups(self, extent: Extent, part: f64) -> f64 {
        ((part * extent.bits + 2.0 * self.margin + 40.0) / GROUP).ceil()
    }

    /// The proof in residues, for each of its groups.
    pub fn proof_group(self, extent: Extent) -> f64 {
        let step = self.product + self.n * (50.0 + self.margin / 20.0) + 500.0;
        (extent.degree * extent.generators) as f64 * step + self.reduction()
    }

    fn in_residues(self, extent: Extent) -> f64 {
        self.groups(extent, 0.7) * self.proof_group(extent)
    }

    /// The digits of an entry and the width of a limb.
    fn split(self) -> (f64, f64) {
        let whole = (53.0 - self.margin + 3.0).min(in_limbs::WIDEST.into());
        let cut = (52.0 - self.n.log2()) / 2.0 - 1.0;
        if whole >= cut / 2.0 { (1.0, whole) } else { ((self.bits / cut).ceil(), cut) }
    }

    fn in_limbs(self, extent: Extent) -> f64 {
        let ((digits, width), n) = (self.split(), self.n);
        let cycles = |stride: f64, width: f64| {
            let limbs = (0.6 * extent.bits + self.margin) / width + 1.0;
            let rows = (extent.generators as f64 * limbs).max(8.0);
            let row = n * ((digits * n / 7.0 + 22.0) / stride + 3.0);
            extent.degree as f64 * rows * row + n * n * (20.0 * digits + stride.log2() * n / 4.0)
        };
        // Each further power is longer by about an eigenvalue.
        let narrower = 53.0 - self.margin - 3.0 * (extent.bits / extent.degree as f64);
        let [least, most] = [in_limbs::STRIDE_WIDTHS.start(), in_limbs::STRIDE_WIDTHS.end()];
        match digits == 1.0 && narrower >= f64::from(*least) {
            true => cycles(1.0, width).min(cycles(4.0, narrower.min(f64::from(*most)))),
            false => cycles(1.0, width),
        }
    }

    pub fn prefers_limbs(self, extent: Extent) -> bool {
        !self.has_denominators && self.in_limbs(extent) < self.in_residues(extent)
    }

    /// The cheaper proof, and the multiplicities.
    pub fn proof(self, extent: Extent) -> f64 {
        let words = extent.bits / 64.0 + 1.0;
        let newton = if extent.generators > 1 { 200.0 + 4.0 * words * words } else { 0.0 };
        let horner = match self.prefers_limbs(extent) {
            true => self.in_limbs(extent),
            false => self.in_residues(extent),
        };
        horner + self.n * extent.degree as f64 * newton
    }

    /// What stays through the guess and the proof: the digits of the entries, and the generators.
    fn kept_bytes(self) -> f64 {
        let digits = if self.form == Form::Shared { 0.0 } else { self.bits / 3.0 + 8.0 };
        self.copy + self.entries * digits + 2.0 * self.n * self.n + self.threads * THREAD
    }

    /// The matrix modulo a group of primes, and what its reduction takes meanwhile.
    fn operator_bytes(self) -> (f64, f64) {
        let (kept, passing) = match self.form {
            Form::Shared => (8.0, 0.0),
            Form::Lanes => (STORED, VECTOR),
            Form::Sparse => (STORED + 4.0, VECTOR),
        };
        ((self.entries + 8.0 * self.n) * kept, self.entries * passing)
    }

    /// The memory of the proof in residues, with so many groups of primes.
    pub fn proof_bytes(self, groups: usize) -> f64 {
        let ((kept, passing), groups) = (self.operator_bytes(), groups as f64);
        let vectors = self.n * (4.0 * groups * VECTOR + 3.0 * integer(groups * GROUP));
        let table = groups * VECTOR * (self.margin / 16.0 + 8.0);
        self.kept_bytes()
            + groups * (kept + 6.0 * self.n * VECTOR)
            + self.threads * (passing + vectors + table)
    }

    /// The memory of the proof in limbs, if the guess is right and its vectors stay short.
    pub fn limbs_bytes(self, extent: Extent) -> f64 {
        let ((digits, width), n) = (self.split(), self.n + 24.0);
        // Steps are taken together only with single digits: in narrower limbs, and with powers of A.
        let (width, near, powers) = match digits == 1.0 {
            true => (width.min(16.0), 2.0 * in_limbs::STRIDE as f64, 160.0),
            false => (width, 0.0, 0.0),
        };
        let limbs = (extent.bits + 2.0 * self.margin) / width + digits + near + 4.0;
        let rows = limbs * extent.generators.min(in_limbs::BAND) as f64;
        let factor = n * n * (16.0 * digits + integer(self.bits) + powers);
        self.kept_bytes() + factor + self.threads * 24.0 * rows * n
    }
}
