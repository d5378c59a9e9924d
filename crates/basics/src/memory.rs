//! How much memory the process may still take. Only Linux tells.

use std::fs;
use std::path::{Path, PathBuf};

use crate::ErrorKind;

/// Less than this is not worth the look.
const SMALL: u64 = 8 << 20;

/// The memory of this process at one moment, in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Memory {
    /// What it holds.
    pub held: u64,
    /// What the machine and its control groups can still give it. Past that, the kernel kills it.
    pub room: u64,
    /// The addresses that `ulimit` leaves it. Past those, an allocation fails.
    addresses: u64,
}

/// Work that was not begun, as it would outgrow the memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the work needs about {} MB of memory, and {} MB are available", needed >> 20, available >> 20)]
pub struct OutOfMemory {
    needed: u64,
    available: u64,
}

impl OutOfMemory {
    /// Always [`ErrorKind::PastLimit`].
    pub fn kind(&self) -> ErrorKind {
        ErrorKind::PastLimit
    }
}

impl Memory {
    /// `None` where the system does not tell.
    pub fn now() -> Option<Self> {
        Self::under(Path::new("/"))
    }

    /// Asks for room for `count` things of about `bytes` each.
    ///
    /// # Errors
    /// If it is known that there is none.
    pub fn require(count: usize, bytes: usize) -> Result<(), OutOfMemory> {
        let needed = (count as u64).saturating_mul(bytes as u64);
        let Some(memory) = (needed > SMALL).then(Self::now).flatten() else { return Ok(()) };
        // A growing array takes up to twice the addresses that it fills.
        let available = memory.room.min(memory.addresses / 2);
        if needed <= available { Ok(()) } else { Err(OutOfMemory { needed, available }) }
    }

    /// From the `proc` and `sys` in the folder `root`.
    fn under(root: &Path) -> Option<Self> {
        let read = |path: &Path| {
            fs::read_to_string(root.join(path.strip_prefix("/").unwrap_or(path)))
                .unwrap_or_default()
        };
        let [own, machine, limits, groups, mounts] =
            ["self/status", "meminfo", "self/limits", "self/cgroup", "self/mountinfo"]
                .map(|name| read(&Path::new("proc").join(name)));
        let kilobytes = |text, key| Some(number_after(text, key)? << 10);
        let held = kilobytes(&own, "RssAnon:")?;
        let spare = kilobytes(&machine, "MemAvailable:")? + kilobytes(&machine, "SwapFree:")?;
        let of_groups = limit_files(&groups, &mounts).into_iter();
        let of_groups = of_groups.filter_map(|file| number_after(&read(&file), ""));
        let left = |limit, used| {
            Some(number_after(&limits, limit)?.saturating_sub(kilobytes(&own, used)?))
        };
        let addresses = [left("Max address space", "VmSize:"), left("Max data size", "VmData:")];
        Some(Self {
            held,
            room: of_groups.map(|limit| limit.saturating_sub(held)).fold(spare, u64::min),
            addresses: addresses.into_iter().flatten().fold(u64::MAX, u64::min),
        })
    }
}

/// `None` for `max` and `unlimited` too.
fn number_after(text: &str, key: &str) -> Option<u64> {
    text.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace().next()?.parse().ok()
}

/// Those of the process's control group and of each above it, in both versions of cgroup.
fn limit_files(groups: &str, mounts: &str) -> Vec<PathBuf> {
    let has_memory = |list: &str| list.split(',').any(|word| word == "memory");
    let mut files = vec![PathBuf::from("/sys/fs/cgroup/memory.max")];
    for (mount, system) in mounts.lines().filter_map(|line| line.split_once(" - ")) {
        let [mount, system] = [mount, system].map(|half| half.split(' ').collect::<Vec<_>>());
        let (top, point, file, is_v2) = match (&mount[..], &system[..]) {
            ([_, _, _, top, point, ..], ["cgroup2", ..]) => (top, point, "memory.max", true),
            ([_, _, _, top, point, ..], ["cgroup", _, options]) if has_memory(options) => {
                (top, point, "memory.limit_in_bytes", false)
            }
            _ => continue,
        };
        let group = groups.lines().find_map(|line| {
            let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
            if is_v2 { controllers.is_empty() } else { has_memory(controllers) }.then_some(group)
        });
        // A container sees its own group as the top of the mount.
        let below = group.and_then(|group| Path::new(group).strip_prefix(top).ok());
        let levels = below.unwrap_or(Path::new("")).ancestors();
        files.extend(levels.map(|level| Path::new(point).join(level).join(file)));
    }
    files
}

#[cfg(test)]
mod tests {
    use super::*;

    const V2: &str = "30 25 0:26 / /sys/fs/cgroup rw shared:9 - cgroup2 cgroup2 rw";

    /// A process of 1 MiB on a machine with 100 MiB to spare, with these further files.
    fn mock(files: &[(&str, &str)]) -> Memory {
        let root = tempfile::tempdir().unwrap();
        let usual = [
            ("proc/self/status", "VmSize:\t4096 kB\nRssAnon:\t1024 kB\nVmData:\t2048 kB\n"),
            ("proc/meminfo", "MemAvailable: 101376 kB\nSwapFree: 1024 kB\n"),
        ];
        for (name, text) in usual.iter().chain(files) {
            let path = root.path().join(name.replace('~', "sys/fs/cgroup"));
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        Memory::under(root.path()).unwrap()
    }

    fn mebibytes_in(groups: &str, mounts: &str, limits: &[(&str, &str)]) -> u64 {
        let proc = [("proc/self/cgroup", groups), ("proc/self/mountinfo", mounts)];
        mock(&[&proc, limits].concat()).room >> 20
    }

    #[test]
    fn the_least_limit_above_the_process_counts_in_cgroup_v2() {
        let limits = [
            ("~/jobs/memory.max", "52428800\n"),
            ("~/jobs/7/memory.max", "10485760\n"),
            ("~/jobs/7/task/memory.max", "max\n"),
        ];
        let rooms = ["/jobs/7/task", "/jobs/8", "/other", "/"]
            .map(|group| mebibytes_in(&format!("0::{group}\n"), V2, &limits));
        assert_eq!(rooms, [9, 49, 100, 100]);
        assert_eq!(mebibytes_in("", "", &[("~/memory.max", "5242880\n")]), 4);
    }

    #[test]
    fn cgroup_v1_is_read_on_the_host_and_in_a_container() {
        let groups = "5:cpu:/elsewhere\n4:hugetlb,memory:/slurm/7\n0::/\n";
        let mounts = |top| {
            format!(
                "{V2}\n31 25 0:27 {top} /sys/fs/cgroup/memory rw - cgroup cgroup rw,hugetlb,memory\n"
            )
        };
        let limits = [
            ("~/memory/memory.limit_in_bytes", "52428800\n"),
            ("~/memory/slurm/7/memory.limit_in_bytes", "10485760\n"),
        ];
        assert_eq!(
            ["/", "/slurm/7"].map(|top| mebibytes_in(groups, &mounts(top), &limits)),
            [9, 49]
        );
        let unlimited = [("~/memory/memory.limit_in_bytes", "9223372036854771712\n")];
        assert_eq!(mebibytes_in(groups, &mounts("/"), &unlimited), 100);
    }

    #[test]
    fn ulimit_bounds_the_addresses() {
        let limits = "Max data size  unlimited  unlimited  bytes\nMax address space  10485760  unlimited  bytes\n";
        assert_eq!(mock(&[("proc/self/limits", limits)]).addresses, 6 << 20);
        assert_eq!(mock(&[]).addresses, u64::MAX);
    }
}
