//! What the system lets this process take. Only Linux tells, through `/proc` and `/sys`.

use std::fs::read;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicU8;
use std::sync::atomic::Ordering::Relaxed;

/// The stack of a thread, and the arena that glibc's allocator reserves for it. A thread that gets
/// no arena takes a page for each allocation.
const THREAD_ADDRESSES: u64 = (8 + 64) << 20;
/// The stack, and the freed memory that an arena keeps from the other threads.
const THREAD_DATA: u64 = 16 << 20;
/// Threads may take one part in so many of what a limit leaves. They never give it back.
const THREADS_PART: u64 = 4;
/// For the growth of the stack, buffers and the allocator's padding.
const SLACK: u64 = 2 << 20;

type Files<'a> = &'a dyn Fn(&Path) -> Option<String>;

fn system(path: &Path) -> Option<String> {
    // The name of a program or a mount need not be UTF-8.
    Some(String::from_utf8_lossy(&read(path).ok()?).into_owned())
}

/// The number after a label at the start of a line.
fn number(text: &str, label: &str) -> Option<u64> {
    text.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()?.parse().ok()
}

/// The bytes that `ulimit -v` and `ulimit -d` leave, beyond all that the process has mapped.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Headroom {
    addresses: Option<u64>,
    data: Option<u64>,
}

/// What the last look at those limits found.
static LAST_SEEN: AtomicU8 = AtomicU8::new(UNSEEN);
const UNSEEN: u8 = 0;
const UNLIMITED: u8 = 1;
const LIMITED: u8 = 2;

impl Headroom {
    #[cold]
    pub fn now() -> Self {
        let headroom = Self::read(&system);
        LAST_SEEN.store(if headroom.bytes().is_some() { LIMITED } else { UNLIMITED }, Relaxed);
        headroom
    }

    /// Whether one of the limits was set at the last look, which spares small jobs the files.
    #[inline]
    pub fn is_limited() -> bool {
        match LAST_SEEN.load(Relaxed) {
            UNSEEN => Self::now().bytes().is_some(),
            seen => seen == LIMITED,
        }
    }

    fn read(files: Files) -> Self {
        let limits = files("/proc/self/limits".as_ref()).unwrap_or_default();
        let left = |limit, usage| {
            let limit = number(&limits, limit)?;
            let used = files("/proc/self/status".as_ref()).and_then(|text| number(&text, usage));
            Some(limit.saturating_sub((used.unwrap_or(0) << 10) + SLACK))
        };
        Self {
            addresses: left("Max address space", "VmSize:"),
            data: left("Max data size", "VmData:"),
        }
    }

    pub fn bytes(self) -> Option<u64> {
        self.addresses.into_iter().chain(self.data).min()
    }

    /// How many more threads may start, beside a job that takes so many bytes.
    pub fn threads(self, job: u64) -> usize {
        let fitting = |left: Option<u64>, each: u64| {
            left.map_or(u64::MAX, |left| (left / THREADS_PART).min(left.saturating_sub(job)) / each)
        };
        let count = fitting(self.addresses, THREAD_ADDRESSES).min(fitting(self.data, THREAD_DATA));
        count.try_into().unwrap_or(usize::MAX)
    }
}

/// The least of the machine's memory and the limits of this process's control groups.
#[cold]
pub(super) fn resident_limit() -> Option<u64> {
    least_resident_limit(&system)
}

fn least_resident_limit(files: Files) -> Option<u64> {
    let text = |path: &str| files(path.as_ref()).unwrap_or_default();
    let mut limits = vec![number(&text("/proc/meminfo"), "MemTotal:").map(|size| size << 10)];
    let mounts = text("/proc/self/mountinfo");
    for line in text("/proc/self/cgroup").lines() {
        let [_, controllers, group] = line.splitn(3, ':').collect::<Vec<_>>()[..] else { continue };
        let names: &[&str] = match controllers {
            // Past `memory.high` a job is not killed, but throttled to a crawl.
            "" => &["memory.max", "memory.high"],
            _ if has_memory(controllers) => &["memory.limit_in_bytes"],
            _ => continue,
        };
        let mut places: Vec<_> = mounts.lines().filter_map(|m| mount(m, controllers)).collect();
        if places.is_empty() {
            places.push(("/".into(), Path::new("/sys/fs/cgroup").join(controllers)));
        }
        for (root, folder) in places {
            let Ok(group) = Path::new(group).strip_prefix(root) else { continue };
            // The groups above bind too, and a container sees its own at the root.
            for group in group.ancestors().map(|group| folder.join(group)) {
                limits.extend(names.iter().map(|name| number(&files(&group.join(name))?, "")));
            }
        }
    }
    limits.into_iter().flatten().min()
}

fn has_memory(list: &str) -> bool {
    list.split(',').any(|name| name == "memory")
}

/// The group that a line of `mountinfo` shows and its folder, if the line mounts the hierarchy with
/// these controllers: none for version 2, or `memory` among others.
fn mount(line: &str, controllers: &str) -> Option<(PathBuf, PathBuf)> {
    let (place, kind) = line.split_once(" - ")?;
    let is_wanted = match kind.split(' ').collect::<Vec<_>>()[..] {
        ["cgroup2", ..] => controllers.is_empty(),
        ["cgroup", _, options] => !controllers.is_empty() && has_memory(options),
        _ => false,
    };
    let unescape = |path: &str| path.replace("\\040", " ").replace("\\134", "\\").into();
    let mut paths = place.split(' ').skip(3).map(unescape);
    is_wanted.then(|| paths.next().zip(paths.next()))?
}

#[cfg(test)]
mod tests {
    use super::*;

    fn among<'a>(files: &'a [(&str, &str)]) -> impl Fn(&Path) -> Option<String> + 'a {
        |path| files.iter().find(|file| Path::new(file.0) == path).map(|file| file.1.into())
    }

    #[test]
    fn the_least_of_the_machine_and_the_groups_is_the_limit() {
        let files = [
            ("/proc/meminfo", "MemTotal:   8 kB\nMemFree:   1 kB\n"),
            ("/proc/self/cgroup", "4:cpu,memory:/old\n3:pids:/other\n0::/a/b\n"),
            ("/sys/fs/cgroup/a/b/memory.max", "max\n"),
            ("/sys/fs/cgroup/other/memory.max", "1\n"),
            ("/sys/fs/cgroup/a/memory.max", "7000\n"),
            ("/sys/fs/cgroup/memory.max", "6000\n"),
            ("/sys/fs/cgroup/a/b/memory.high", "5000\n"),
            ("/sys/fs/cgroup/cpu,memory/old/memory.limit_in_bytes", "4000\n"),
        ];
        let limits = (0..=files.len()).map(|k| least_resident_limit(&among(&files[..k])));
        let wanted = [8192, 8192, 8192, 8192, 7000, 6000, 5000, 4000].map(Some);
        assert!(limits.eq([None].into_iter().chain(wanted)));
    }

    #[test]
    fn a_group_is_found_wherever_its_hierarchy_is_mounted() {
        let mounts = "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n\
            33 32 0:30 / /cg/pids rw - cgroup cgroup rw,pids\n\
            34 32 0:31 /docker/x /cg/my\\040jobs rw shared:9 - cgroup none rw,memory,cpuacct\n\
            42 32 0:39 / /cg/unified rw - cgroup2 cgroup2 rw\n";
        for (file, limit) in [
            ("/cg/my jobs/job/memory.limit_in_bytes", Some(9)),
            ("/cg/my jobs/memory.limit_in_bytes", Some(9)),
            ("/cg/unified/user/memory.high", Some(9)),
            ("/cg/pids/memory.limit_in_bytes", None),
            ("/cg/unified/docker/memory.max", None),
        ] {
            let groups = "4:cpuacct,memory:/docker/x/job\n3:pids:/\n0::/user\n";
            let files =
                [("/proc/self/mountinfo", mounts), ("/proc/self/cgroup", groups), (file, "9\n")];
            assert_eq!(least_resident_limit(&among(&files)), limit, "{file}");
        }
    }

    #[test]
    fn what_is_mapped_and_each_thread_count_against_ulimit() {
        let under = |addresses: &str, data: &str| {
            let limits = format!("Max data size {data} 1\nMax address space {addresses} 1\n");
            let status = "VmPeak: 1 kB\nVmSize:\t 22528 kB\nVmData:\t 6144 kB\n";
            Headroom::read(&among(&[("/proc/self/limits", &limits), ("/proc/self/status", status)]))
        };
        let [free, gibibyte] = ["unlimited", "1073741824"];
        assert_eq!((under(free, free).bytes(), under(free, free).threads(9) > 4096), (None, true));
        assert_eq!(under(gibibyte, free).bytes(), Some(1000 << 20));
        assert_eq!(under(free, gibibyte).bytes(), Some(1016 << 20));
        assert_eq!(under("4096", gibibyte).bytes(), Some(0));
        assert_eq!(
            [0, 900 << 20, 1 << 40].map(|job| under(gibibyte, free).threads(job)),
            [3, 1, 0]
        );
        assert_eq!(under(free, gibibyte).threads(0), 15);
    }
}
