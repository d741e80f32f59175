//! The supervisor: a small process that runs one solver at a time under its limits.
//!
//! It is a process of its own for three reasons. It can kill the solver's tree when the harness
//! is killed. It adopts the orphans of exactly one run. And Linux counts a process's memory from
//! before `exec` into its peak, so the solver has to be forked from something tiny.

use super::tree::Tree;
use crate::process::{End, Observation, Output, Request};
use anyhow::{Context, Result};
use nix::{
    fcntl::{FcntlArg, OFlag, fcntl},
    poll::{PollFd, PollFlags, ppoll},
    sys::{
        mman::{MapFlags, ProtFlags, mmap_anonymous},
        prctl,
        resource::{Resource, setrlimit},
        signal::{SigSet, Signal},
        signalfd::{SfdFlags, SignalFd},
    },
    time::{ClockId, clock_gettime},
};
use std::{
    fs::File,
    io::{self, BufRead, BufReader, ErrorKind, Read, Write},
    mem,
    num::NonZero,
    os::{
        fd::{AsFd, OwnedFd},
        unix::{
            net::UnixStream,
            process::{CommandExt, ExitStatusExt},
        },
    },
    process::{Child, Command, Stdio},
    sync::atomic::{AtomicU64, Ordering},
    time::Duration,
};

/// How often memory is summed. The end of a run is noticed at once, whatever this is.
const MEMORY_INTERVAL: Duration = Duration::from_millis(10);
/// Slurm sends SIGCONT before it cancels a job too, so that signal counts only after such a gap.
const PAUSED: Duration = Duration::from_millis(50);
/// A frozen cgroup sends no signal. It shows as a wait that ends this much too late.
const FROZEN: Duration = Duration::from_secs(1);
const CANNOT_CAPTURE: &str = "cannot copy the solver's output to a temporary file";

/// Answers each [`Request`] on standard input with an [`Observation`], until the harness is gone.
pub fn serve() -> Result<()> {
    let watcher = Watcher::new()?;
    for line in BufReader::new(&watcher.harness).lines().map_while(Result::ok) {
        let Some(observation) = watcher.run(&serde_json::from_str(&line)?)? else { break };
        let reply = serde_json::to_string(&observation)? + "\n";
        if (&watcher.harness).write_all(reply.as_bytes()).is_err() {
            break;
        }
    }
    Ok(())
}

struct Watcher {
    harness: UnixStream,
    signals: SignalFd,
    /// The child writes here just before `exec`, which keeps the cost of `fork` off its clock.
    start_ns: &'static AtomicU64,
}

impl Watcher {
    fn new() -> Result<Self> {
        prctl::set_name(c"supervisor")?;
        prctl::set_child_subreaper(true)?;
        setrlimit(Resource::RLIMIT_CORE, 0, 0)?;
        let handled =
            SigSet::from_iter([Signal::SIGCHLD, Signal::SIGCONT, Signal::SIGTERM, Signal::SIGINT]);
        handled.thread_block()?;
        let size = NonZero::new(size_of::<AtomicU64>()).expect("eight bytes");
        let access = ProtFlags::PROT_READ | ProtFlags::PROT_WRITE;
        // SAFETY: the new mapping is aligned, zeroed, never unmapped and used as nothing else.
        let start_ns =
            unsafe { mmap_anonymous(None, size, access, MapFlags::MAP_SHARED)?.cast().as_ref() };
        Ok(Self {
            harness: io::stdin().as_fd().try_clone_to_owned()?.into(),
            signals: SignalFd::with_flags(
                &handled,
                SfdFlags::SFD_NONBLOCK | SfdFlags::SFD_CLOEXEC,
            )?,
            start_ns,
        })
    }

    fn spawn(
        &self,
        Request { command: words, env, cwd, stdin, .. }: &Request,
    ) -> io::Result<Child> {
        let mut command = Command::new(&words[0]);
        command.args(&words[1..]).envs(env).process_group(0);
        if let Some(cwd) = cwd {
            command.current_dir(cwd);
        }
        let stdin = stdin.as_ref().map(File::open).transpose()?.map_or(Stdio::null(), Stdio::from);
        command.stdin(stdin).stdout(Stdio::piped()).stderr(Stdio::piped());
        let start_ns = self.start_ns;
        let before_exec = move || {
            prctl::set_pdeathsig(Signal::SIGKILL)?;
            SigSet::empty().thread_set_mask()?;
            start_ns.store(now().as_nanos() as u64, Ordering::SeqCst);
            Ok(())
        };
        // SAFETY: the closure makes only async-signal-safe system calls, and does not allocate.
        unsafe { command.pre_exec(before_exec) }.spawn()
    }

    /// `None` if the harness went away or a signal told the supervisor to stop.
    fn run(&self, request: &Request) -> Result<Option<Observation>> {
        let Request { command, limits, .. } = request;
        let mut output = Output::new(request).context(CANNOT_CAPTURE)?;
        // A suspension between two runs spoils neither.
        if self.pending_signals()?.stop {
            return Ok(None);
        }
        let mut child = match self.spawn(request) {
            Ok(child) => child,
            Err(error) => return Ok(Some(Observation::not_started(&command[0], &error))),
        };
        let mut tree = Tree::new(child.id());
        let start = Duration::from_nanos(self.start_ns.load(Ordering::SeqCst));
        let mut stdout = Pipe::new(child.stdout.take().expect("piped").into())?;
        let mut stderr = Pipe::new(child.stderr.take().expect("piped").into())?;
        let (timeout, cap_kib) = (limits.timeout(), limits.memory_mib << 10);
        let (mut wall, mut next_measurement) = (Duration::ZERO, MEMORY_INTERVAL);
        let mut suspended = false;

        while tree.status.is_none() && wall < timeout && tree.peak_kib <= cap_kib && !suspended {
            let sources = [self.harness.as_fd(), self.signals.as_fd()].into_iter();
            let sources =
                sources.chain([&stdout.0, &stderr.0].into_iter().flatten().map(AsFd::as_fd));
            let mut sources: Vec<_> =
                sources.map(|fd| PollFd::new(fd, PollFlags::POLLIN)).collect();
            let before = now() - start;
            let wait = timeout.min(next_measurement).saturating_sub(before);
            ppoll(&mut sources, Some(wait.into()), None)?;
            let previous = mem::replace(&mut wall, now() - start);
            // Read after the clock, so that no suspension is in `wall` unnoticed.
            let signals = self.pending_signals()?;
            if signals.stop || sources[0].any() == Some(true) {
                return Ok(None);
            }
            if signals.child {
                tree.reap();
            }
            // A solver that is still stopped waits, so that no other starts during the suspension.
            suspended = tree.was_resumed
                || signals.resumed && wall > previous + wait + PAUSED
                || wall > before + wait + FROZEN;
            stdout.read(|bytes| output.push_stdout(bytes))?;
            stderr.read(|bytes| output.push_stderr(bytes))?;
            if wall >= next_measurement && tree.status.is_none() {
                tree.measure_memory(cap_kib);
                next_measurement = now() - start + MEMORY_INTERVAL;
            }
        }

        let suspended = suspended || tree.was_stopped;
        let status = tree.status.filter(|_| wall < timeout);
        tree.kill();
        while stdout.read(|bytes| output.push_stdout(bytes))? {}
        while stderr.read(|bytes| output.push_stderr(bytes))? {}
        let end = match status.map(|status| (status.code(), status.signal())) {
            _ if tree.peak_kib > cap_kib => End::Memout,
            _ if suspended => End::Suspended,
            None => End::Timeout,
            _ if tree.was_killed_for_memory() => End::Memout,
            Some((Some(code), _)) => End::Exited(code),
            Some((None, signal)) => End::Killed(signal_name(signal.unwrap_or_default())),
        };
        Ok(Some(Observation {
            end,
            wall_s: wall.as_secs_f64(),
            cpu_s: tree.cpu_s,
            peak_mib: tree.peak_kib as f64 / 1024.0,
            said: output.finish().context(CANNOT_CAPTURE)?,
        }))
    }

    fn pending_signals(&self) -> Result<Signals> {
        let mut signals = Signals::default();
        while let Some(signal) = self.signals.read_signal()? {
            match Signal::try_from(signal.ssi_signo as i32)? {
                Signal::SIGCHLD => signals.child = true,
                Signal::SIGCONT => signals.resumed = true,
                _ => signals.stop = true,
            }
        }
        Ok(signals)
    }
}

#[derive(Default)]
struct Signals {
    child: bool,
    resumed: bool,
    stop: bool,
}

/// Such as `SIGSEGV`.
fn signal_name(number: i32) -> String {
    Signal::try_from(number).map_or_else(|_| format!("signal {number}"), |s| s.to_string())
}

fn now() -> Duration {
    clock_gettime(ClockId::CLOCK_MONOTONIC).map_or(Duration::ZERO, Duration::from)
}

/// One of the solver's outputs, until it is closed.
struct Pipe(Option<File>);

impl Pipe {
    fn new(fd: OwnedFd) -> Result<Self> {
        fcntl(&fd, FcntlArg::F_SETFL(OFlag::O_NONBLOCK))?;
        Ok(Self(Some(fd.into())))
    }

    /// Reads once, so that a flood cannot delay the limits, and says whether anything came.
    fn read(&mut self, consume: impl FnOnce(&[u8]) -> io::Result<()>) -> Result<bool> {
        let Some(file) = &mut self.0 else { return Ok(false) };
        let mut buffer = [0; 16 << 10];
        match file.read(&mut buffer) {
            Ok(count @ 1..) => {
                consume(&buffer[..count]).context(CANNOT_CAPTURE)?;
                return Ok(true);
            }
            Err(error) if error.kind() == ErrorKind::WouldBlock => {}
            _ => self.0 = None,
        }
        Ok(false)
    }
}
