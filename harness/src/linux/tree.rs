//! The process tree of one run.
//!
//! The supervisor is a subreaper, so orphans become its children: all its descendants, and
//! nothing else, belong to the run. That needs neither root nor cgroups.

use super::machine::{kibibytes, out_of_memory_kills};
use nix::{
    libc,
    sys::signal::{Signal, kill, killpg},
    unistd::{Pid, getpid},
};
use std::{
    fs, io, mem,
    os::unix::process::ExitStatusExt,
    path::Path,
    process::ExitStatus,
    thread,
    time::{Duration, Instant},
};

/// How long to wait for a process that SIGKILL does not end, such as one stuck on a dead mount.
const PATIENCE: Duration = Duration::from_secs(60);

/// The solver and all that it started, with what they have used.
pub struct Tree {
    root: Pid,
    /// How the solver itself ended, once it has.
    pub status: Option<ExitStatus>,
    /// Whether a signal has stopped the solver, whose clock ran on meanwhile.
    pub was_stopped: bool,
    /// Whether it was let go on after that.
    pub was_resumed: bool,
    pub cpu_s: f64,
    pub peak_kib: u64,
    /// Read at the first measurement, which spares the many runs that end before it.
    earlier_kills: Option<u64>,
}

impl Tree {
    pub fn new(root: u32) -> Self {
        Self {
            root: Pid::from_raw(root as i32),
            status: None,
            was_stopped: false,
            was_resumed: false,
            cpu_s: 0.0,
            peak_kib: 0,
            earlier_kills: None,
        }
    }

    /// Accounts for the processes that have ended, and says whether any are left.
    pub fn reap(&mut self) -> bool {
        loop {
            let mut status = 0;
            // SAFETY: `rusage` holds only integers, so zeroes are a valid value.
            let mut usage: libc::rusage = unsafe { mem::zeroed() };
            let options = libc::WNOHANG | libc::WUNTRACED | libc::WCONTINUED;
            // SAFETY: both pointers refer to live local variables.
            let pid = unsafe { libc::wait4(-1, &mut status, options, &mut usage) };
            if pid <= 0 {
                return pid == 0;
            }
            if libc::WIFSTOPPED(status) || libc::WIFCONTINUED(status) {
                // What a solver does with its own children is its business.
                self.was_stopped |= pid == self.root.as_raw();
                self.was_resumed |= pid == self.root.as_raw() && libc::WIFCONTINUED(status);
                continue;
            }
            let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 * 1e-6;
            self.cpu_s += seconds(usage.ru_utime) + seconds(usage.ru_stime);
            self.peak_kib = self.peak_kib.max(usage.ru_maxrss as u64);
            if pid == self.root.as_raw() && self.status.is_none() {
                self.status = Some(ExitStatus::from_raw(status));
            }
        }
    }

    /// Raises the peak to the memory that is resident now.
    pub fn measure_memory(&mut self, cap_kib: u64) {
        self.earlier_kills = self.earlier_kills.or_else(out_of_memory_kills);
        let processes = descendants();
        let total = |file, key| -> u64 {
            processes.iter().filter_map(|&pid| memory_of(pid, file, key)).sum()
        };
        let mut resident = total("status", "VmRSS");
        // That sum counts a shared page once per process. The exact figure is slow to get, so
        // ask for it only before ending a run.
        if resident > cap_kib && processes.len() > 1 {
            resident =
                Some(total("smaps_rollup", "Pss")).filter(|&kib| kib > 0).unwrap_or(resident);
        }
        self.peak_kib = self.peak_kib.max(resident);
    }

    /// Whether the machine ran out of memory before the cap was reached, and the solver paid.
    pub fn was_killed_for_memory(&self) -> bool {
        self.status.is_some_and(|status| status.signal() == Some(libc::SIGKILL))
            && self.earlier_kills.is_some_and(|earlier| out_of_memory_kills() > Some(earlier))
    }

    /// Ends every process, and waits until all are gone.
    pub fn kill(&mut self) {
        let start = Instant::now();
        while self.reap() && start.elapsed() < PATIENCE {
            // Errors mean that the process has ended already.
            if self.status.is_none() {
                let _ = killpg(self.root, Signal::SIGKILL);
            }
            for pid in descendants() {
                let _ = kill(pid, Signal::SIGKILL);
            }
            thread::sleep(Duration::from_micros(500));
        }
    }
}

impl Drop for Tree {
    fn drop(&mut self) {
        self.kill();
    }
}

/// Once a process's main thread has exited, only its other threads show its memory.
fn memory_of(pid: Pid, file: &str, key: &str) -> Option<u64> {
    kibibytes(format!("/proc/{pid}/{file}"), key).or_else(|| {
        let mut threads = fs::read_dir(format!("/proc/{pid}/task")).ok()?.flatten();
        threads.find_map(|thread| kibibytes(thread.path().join(file), key))
    })
}

fn descendants() -> Vec<Pid> {
    // Not every kernel lists a thread's children.
    let children = match Path::new("/proc/thread-self/children").exists() {
        true => listed_children,
        false => scanned_children,
    };
    let mut found = children(getpid()).unwrap_or_default();
    let mut next = 0;
    while let Some(&pid) = found.get(next) {
        found.extend(children(pid).unwrap_or_default());
        next += 1;
    }
    found
}

fn listed_children(parent: Pid) -> io::Result<Vec<Pid>> {
    let mut children = Vec::new();
    for thread in fs::read_dir(format!("/proc/{parent}/task"))? {
        let list = fs::read_to_string(thread?.path().join("children")).unwrap_or_default();
        children.extend(list.split_whitespace().flat_map(str::parse).map(Pid::from_raw));
    }
    Ok(children)
}

fn scanned_children(parent: Pid) -> io::Result<Vec<Pid>> {
    let parent_of = |pid: &Pid| {
        let stat = fs::read(format!("/proc/{pid}/stat")).ok()?;
        // The line reads `pid (name) state parent …`, and the name may hold anything.
        let stat = String::from_utf8_lossy(&stat);
        stat.rsplit_once(')')?.1.split_whitespace().nth(1)?.parse().ok().map(Pid::from_raw)
    };
    let pids = fs::read_dir("/proc")?.filter_map(|e| e.ok()?.file_name().to_str()?.parse().ok());
    Ok(pids.map(Pid::from_raw).filter(|pid| parent_of(pid) == Some(parent)).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn scanning_finds_a_child() {
        let mut child = std::process::Command::new("sleep").arg("60").spawn().unwrap();
        let found = scanned_children(getpid()).unwrap();
        child.kill().unwrap();
        child.wait().unwrap();
        assert!(found.contains(&Pid::from_raw(child.id() as i32)));
    }
}
