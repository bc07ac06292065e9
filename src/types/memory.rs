//! The memory that may be used, and what values take of it. Sizes are bytes, as floats: an
//! estimate may be far beyond any integer type.

use std::fs::read_to_string;
use std::path::Path;

use super::{Error, Integer, Rational};

/// Any machine has this much, so smaller needs are met without asking the system.
pub(crate) const ASSURED: f64 = (16 << 20) as f64;

/// The limit that the caller set, or else the system's.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Allowance(pub Option<u64>);

impl Allowance {
    /// A limit that decides rightly on any need up to this one.
    #[inline]
    pub fn for_need(self, needed: f64) -> f64 {
        match self.0 {
            Some(limit) => limit as f64,
            None if needed <= ASSURED => ASSURED,
            None => system_limit(),
        }
    }

    #[inline]
    pub fn admit(self, needed: f64) -> Result<(), Error> {
        let limit = self.for_need(needed);
        if needed <= limit { Ok(()) } else { Err(refusal(needed, limit)) }
    }
}

pub(crate) fn refusal(needed: f64, limit: f64) -> Error {
    Error::Memory { needed: needed.ceil() as u64, limit: limit as u64 }
}

/// Bytes as `--max-memory` takes them, to at least two digits.
pub(crate) fn spelled(bytes: u64, round: fn(f64) -> f64) -> String {
    let units = [(40, "T"), (30, "G"), (20, "M"), (10, "K")];
    let (shift, unit) =
        units.into_iter().find(|(shift, _)| bytes >> shift >= 10).unwrap_or((0, "B"));
    format!("{}{unit}", round(bytes as f64 / (1u64 << shift) as f64))
}

/// What an integer of this length takes beside itself, with its spare words and the allocator's.
#[inline]
pub(crate) fn heap(bits: f64) -> f64 {
    if bits <= 128.0 { 0.0 } else { bits / 8.0 * 1.125 + 48.0 }
}

/// All that an integer of this length takes.
#[inline]
pub(crate) fn integer(bits: f64) -> f64 {
    size_of::<Integer>() as f64 + heap(bits)
}

/// What a fraction takes beside itself.
pub(crate) fn fraction_heap(x: &Rational) -> f64 {
    heap(x.numerator().bits() as f64) + heap(x.denominator().bits() as f64)
}

/// The least of the machine's memory and the limits on this process. Only Linux tells them.
#[cold]
fn system_limit() -> f64 {
    let limit = least_limit(|path| read_to_string(path).ok());
    limit.unwrap_or(u64::MAX).min(isize::MAX as u64) as f64
}

fn least_limit(read: impl Fn(&Path) -> Option<String>) -> Option<u64> {
    let number = |path: &Path, label: &str| -> Option<u64> {
        let text = read(path)?;
        let rest = text.lines().find_map(|line| line.strip_prefix(label))?;
        rest.split_whitespace().next()?.parse().ok()
    };
    let mut limits = vec![
        number("/proc/meminfo".as_ref(), "MemTotal:").map(|kilobytes| kilobytes << 10),
        number("/proc/self/limits".as_ref(), "Max address space"),
        number("/proc/self/limits".as_ref(), "Max data size"),
    ];
    for line in read("/proc/self/cgroup".as_ref()).unwrap_or_default().lines() {
        let (root, file, group) = match line.splitn(3, ':').collect::<Vec<_>>()[..] {
            [_, "", group] => ("/sys/fs/cgroup", "memory.max", group),
            [_, "memory", group] => ("/sys/fs/cgroup/memory", "memory.limit_in_bytes", group),
            _ => continue,
        };
        // The groups above bind too, and a container sees its own at the root.
        let groups = Path::new(group.trim_start_matches('/')).ancestors();
        limits.extend(groups.map(|group| number(&Path::new(root).join(group).join(file), "")));
    }
    limits.into_iter().flatten().min()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_least_of_the_machine_the_process_and_its_groups_is_the_limit() {
        let files = [
            ("/proc/meminfo", "MemTotal:   8 kB\nMemFree:   1 kB\n", 8192),
            ("/proc/self/cgroup", "4:memory:/old\n3:cpu:/other\n0::/a/b\n", 8192),
            ("/sys/fs/cgroup/a/b/memory.max", "max\n", 8192),
            ("/sys/fs/cgroup/other/memory.max", "1\n", 8192),
            ("/sys/fs/cgroup/a/memory.max", "7000\n", 7000),
            ("/sys/fs/cgroup/memory.max", "6000\n", 6000),
            ("/sys/fs/cgroup/memory/old/memory.limit_in_bytes", "5000\n", 5000),
            ("/proc/self/limits", "Max data size unlimited 1\nMax address space 4000 9000", 4000),
        ];
        assert_eq!(least_limit(|_| None), None);
        for (k, &(.., limit)) in files.iter().enumerate() {
            let file = |path: &Path| files[..=k].iter().find(|file| Path::new(file.0) == path);
            assert_eq!(least_limit(|path| file(path).map(|file| file.1.into())), Some(limit));
        }
    }
}
