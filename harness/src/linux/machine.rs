//! What the kernel says of the machine.

use crate::store::Machine;
use nix::sys::utsname::uname;
use std::{fs, path::Path, thread};

/// Describes the machine that this process runs on.
pub fn machine() -> Machine {
    let system = uname().expect("uname cannot fail");
    let architecture = system.machine().to_string_lossy();
    let installed = kibibytes("/proc/meminfo", "MemTotal").unwrap_or(0) >> 10;
    let container = fs::read_to_string("/sys/fs/cgroup/memory.max").ok();
    let container = container.and_then(|bytes| bytes.trim().parse::<u64>().ok());
    Machine {
        cpu: field("/proc/cpuinfo", "model name").unwrap_or_else(|| architecture.to_string()),
        cores: thread::available_parallelism().map_or(1, usize::from),
        memory_mib: container.map_or(installed, |bytes| installed.min(bytes >> 20)),
        os: format!("Linux {} {architecture}", system.release().to_string_lossy()),
        other_cpus: Vec::new(),
    }
}

/// How many processes the kernel has killed for lack of memory since it booted.
pub(super) fn out_of_memory_kills() -> Option<u64> {
    let counters = fs::read_to_string("/proc/vmstat").ok()?;
    counters.lines().find_map(|line| line.strip_prefix("oom_kill ")?.parse().ok())
}

/// The value on the line `key: value` of a file under /proc.
fn field(path: impl AsRef<Path>, key: &str) -> Option<String> {
    // A process's name stands in its status, and may be any bytes.
    let bytes = fs::read(path).ok()?;
    let text = String::from_utf8_lossy(&bytes);
    let mut fields = text.lines().filter_map(|line| line.split_once(':'));
    fields.find(|(name, _)| name.trim() == key).map(|(_, value)| value.trim().to_owned())
}

/// A [`field`] such as `VmRSS: 1024 kB`.
pub(super) fn kibibytes(path: impl AsRef<Path>, key: &str) -> Option<u64> {
    field(path, key)?.strip_suffix(" kB")?.parse().ok()
}
