//! All that the program needs from the operating system beyond the standard library.

use std::ffi::{c_int, c_short};
use std::io::{self, PipeReader, Read};
use std::os::fd::{AsRawFd, IntoRawFd, RawFd};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, ExitStatus};
use std::sync::atomic::{AtomicI32, Ordering};
use std::time::Instant;

/// Whether [`end_with_us`] does anything.
pub const ENDS_CHILDREN: bool = cfg!(target_os = "linux");

/// Has the process killed when we end, even if we are killed.
pub fn end_with_us(command: &mut Command) {
    #[cfg(target_os = "linux")]
    {
        let parent = std::process::id();
        // SAFETY: these calls are allowed between `fork` and `exec`.
        unsafe {
            command.pre_exec(move || {
                libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL);
                if libc::getppid() as u32 != parent {
                    libc::_exit(1);
                }
                Ok(())
            })
        };
    }
}

/// If the machine runs out of memory, this process is the first to go.
pub fn be_expendable() {
    _ = std::fs::write("/proc/self/oom_score_adj", "1000");
}

/// Leaves the processes of `group` a tenth of a processor that another wants.
pub fn lower_priority(group: u32) {
    const STEPS: c_int = 10;
    // SAFETY: neither call touches memory.
    unsafe {
        libc::setpriority(libc::PRIO_PGRP, group, libc::getpriority(libc::PRIO_PROCESS, 0) + STEPS)
    };
}

pub fn interrupt(process: u32) {
    // SAFETY: this touches no memory.
    unsafe { libc::kill(process as libc::pid_t, libc::SIGINT) };
}

pub fn kill_group(group: u32) {
    // SAFETY: this touches no memory.
    unsafe { libc::killpg(group as libc::pid_t, libc::SIGKILL) };
}

/// Ends as another process did.
pub fn exit_as(status: ExitStatus) -> ! {
    if let Some(signal) = status.signal() {
        // SAFETY: the limit outlives the call. A core dump of ours would overwrite the other's.
        unsafe {
            libc::setrlimit(libc::RLIMIT_CORE, &libc::rlimit { rlim_cur: 0, rlim_max: 0 });
            libc::signal(signal, libc::SIG_DFL);
            libc::raise(signal);
        }
    }
    std::process::exit(status.code().unwrap_or(1))
}

/// Ends the process without the destructors of Z3, which may still be running.
pub fn exit_at_once() -> ! {
    // SAFETY: nothing is left to write or release.
    unsafe { libc::_exit(0) }
}

pub fn never_block(pipe: &impl AsRawFd) {
    // SAFETY: this touches no memory.
    unsafe { libc::fcntl(pipe.as_raw_fd(), libc::F_SETFL, libc::O_NONBLOCK) };
}

/// What a file is watched for. Its failure is always reported.
#[derive(Clone, Copy)]
pub enum Interest {
    Read = libc::POLLIN as isize,
    Write = libc::POLLOUT as isize,
    Failure = 0,
}

/// Waits until one of `files` is ready, a signal comes or it is `until`, and says which are ready.
pub fn wait<const N: usize>(
    files: [(Option<RawFd>, Interest); N],
    until: Option<Instant>,
) -> [bool; N] {
    let mut files = files.map(|(file, interest)| libc::pollfd {
        fd: file.unwrap_or(-1),
        events: interest as c_short,
        revents: 0,
    });
    let left = until.map(|until| until.saturating_duration_since(Instant::now()));
    let milliseconds =
        left.map_or(-1, |left| left.as_micros().div_ceil(1000).try_into().unwrap_or(c_int::MAX));
    // SAFETY: the array has that length.
    unsafe { libc::poll(files.as_mut_ptr(), N as libc::nfds_t, milliseconds) };
    files.map(|file| file.revents != 0)
}

/// Ctrl-C and the ends of our children, as a file to wait for.
pub struct Signals(PipeReader);

impl Signals {
    pub fn catch() -> io::Result<Self> {
        static WRITER: AtomicI32 = AtomicI32::new(-1);

        extern "C" fn on_signal(signal: c_int) {
            // SAFETY: a handler may write, and the byte outlives the call.
            unsafe {
                libc::write(WRITER.load(Ordering::Relaxed), [signal as u8].as_ptr().cast(), 1)
            };
        }

        let (reader, writer) = io::pipe()?;
        never_block(&writer);
        WRITER.store(writer.into_raw_fd(), Ordering::Relaxed);
        let handler: extern "C" fn(c_int) = on_signal;
        for signal in [libc::SIGINT, libc::SIGCHLD] {
            // SAFETY: the handler only makes a call that a handler may make.
            unsafe { libc::signal(signal, handler as libc::sighandler_t) };
        }
        Ok(Self(reader))
    }

    pub fn file(&self) -> RawFd {
        self.0.as_raw_fd()
    }

    /// Takes the signals that have come, and says whether Ctrl-C is among them.
    pub fn take_interrupt(&mut self) -> bool {
        let mut signals = [0; 64];
        _ = self.0.read(&mut signals);
        signals.contains(&(libc::SIGINT as u8))
    }
}
