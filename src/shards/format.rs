//! The stored form of a shard, as `docs/shards.md` lays it down.

use sha2::{Digest, Sha256};

use crate::multimodular::{Input, Residues, Values};
use crate::types::word::is_prime;
use crate::types::{Error, Job};

const MAGIC: &[u8; 8] = b"LEVSHARD";
const VERSION: u32 = 1;
/// The primes that a shard may hold.
pub(super) const PRIMES: std::ops::Range<u64> = 1 << 8..1 << 62;

/// What a shard belongs to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Subject {
    pub job: Job,
    pub n: usize,
    matrix: [u8; 32],
}

/// What a shard holds.
#[derive(Default)]
pub(super) struct Contents {
    pub solved: Vec<Residues>,
    pub declined: Vec<u64>,
}

/// The job's number in a shard, and its name.
fn label(job: Job) -> (u32, &'static str) {
    match job {
        Job::Charpoly => (1, "charpoly"),
        Job::Det => (2, "det"),
        Job::Adjugate => (3, "adjugate"),
        Job::Inverse => (4, "inverse"),
        Job::All => (5, "all"),
    }
}

/// The bytes of one residue.
fn width(prime: u64) -> usize {
    prime.ilog2() as usize / 8 + 1
}

fn refusal(fault: &str) -> Error {
    Error::Shard { cause: format!("the shard {fault}") }
}

impl Subject {
    pub fn new(job: Job, a: &Input) -> Self {
        Self { job, n: a.n, matrix: super::digest::of(a) }
    }

    pub fn name(&self) -> String {
        let digits: String = self.matrix.iter().map(|byte| format!("{byte:02x}")).collect();
        format!("{}-{digits}", label(self.job).1)
    }

    pub fn write(&self, Contents { solved, declined }: &Contents) -> Vec<u8> {
        let count = self.job.values(self.n);
        let residues: usize = solved.iter().map(|r| 8 + count * width(r.prime)).sum();
        let mut bytes = Vec::with_capacity(104 + 8 * declined.len() + residues);
        bytes.extend(MAGIC);
        bytes.extend([VERSION, label(self.job).0].into_iter().flat_map(u32::to_le_bytes));
        bytes.extend((self.n as u64).to_le_bytes());
        bytes.extend(self.matrix);
        let words = [solved.len() as u64, declined.len() as u64].into_iter();
        let words = words.chain(solved.iter().map(|r| r.prime)).chain(declined.iter().copied());
        bytes.extend(words.flat_map(u64::to_le_bytes));
        for &Residues { prime, ref values } in solved {
            // All eight bytes and a cut are faster than a copy of unknown length.
            let put = |x: i64| {
                bytes.extend_from_slice(&x.rem_euclid(prime as i64).to_le_bytes());
                bytes.truncate(bytes.len() - 8 + width(prime));
            };
            match values {
                Values::Narrow(values) => values.iter().map(|&x| x.into()).for_each(put),
                Values::Wide(values) => values.iter().copied().for_each(put),
            }
        }
        bytes.extend(Sha256::digest(&bytes));
        bytes
    }

    /// The contents of a shard of this subject. Its residues are the least in absolute value.
    pub fn read(&self, bytes: &[u8]) -> Result<Contents, Error> {
        let mut rest = Fields(body(bytes)?);
        let version = rest.number(4)?;
        if version != u64::from(VERSION) {
            return Err(refusal(&format!("has version {version}, which needs a later release")));
        }
        let (code, name) = label(self.job);
        if rest.number(4)? != u64::from(code) {
            return Err(refusal(&format!("belongs to another job than {name}")));
        }
        if rest.number(8)? != self.n as u64 || rest.take(32)? != self.matrix {
            return Err(refusal("belongs to another matrix"));
        }
        let (solved, declined) = (rest.number(8)?, rest.number(8)?);
        let (solved, declined) = (rest.primes(solved)?, rest.primes(declined)?);
        let mut primes = [solved.as_slice(), &declined].concat();
        primes.sort_unstable();
        let residues = |prime| rest.residues(prime, self.job.values(self.n));
        let solved = solved.into_iter().map(residues).collect::<Result<_, _>>()?;
        if !rest.0.is_empty() || primes.windows(2).any(|pair| pair[0] == pair[1]) {
            return Err(malformed());
        }
        Ok(Contents { solved, declined })
    }
}

/// What lies between the magic and the checksum.
fn body(bytes: &[u8]) -> Result<&[u8], Error> {
    if !bytes.starts_with(MAGIC) && !MAGIC.starts_with(bytes) {
        return Err(refusal("is damaged, or is no shard: it does not begin with LEVSHARD"));
    }
    let (covered, checksum) = bytes.split_at(bytes.len().saturating_sub(32));
    let body = covered.strip_prefix(MAGIC).filter(|_| Sha256::digest(covered)[..] == *checksum);
    body.ok_or_else(|| refusal("is damaged or cut short: its checksum is wrong"))
}

fn malformed() -> Error {
    refusal("has a right checksum, but does not follow the format")
}

/// The bytes that are still to be read.
struct Fields<'a>(&'a [u8]);

fn number(bytes: &[u8]) -> u64 {
    bytes.iter().rev().fold(0, |high, &byte| high << 8 | u64::from(byte))
}

impl<'a> Fields<'a> {
    fn take(&mut self, length: usize) -> Result<&'a [u8], Error> {
        self.0.split_off(..length).ok_or_else(malformed)
    }

    fn number(&mut self, length: usize) -> Result<u64, Error> {
        self.take(length).map(number)
    }

    fn primes(&mut self, count: u64) -> Result<Vec<u64>, Error> {
        let prime = |p| if PRIMES.contains(&p) && is_prime(p) { Ok(p) } else { Err(malformed()) };
        (0..count).map(|_| self.number(8).and_then(prime)).collect()
    }

    fn residues(&mut self, prime: u64, count: usize) -> Result<Residues, Error> {
        let stored = self.take(count.saturating_mul(width(prime)))?.chunks_exact(width(prime));
        let mut reduced = true;
        let least = stored.map(number).map(|x| {
            reduced &= x < prime;
            (if x > prime / 2 { x.wrapping_sub(prime) } else { x }) as i64
        });
        let values = Values::new(prime, least);
        reduced.then_some(Residues { prime, values }).ok_or_else(malformed)
    }
}
