//! The harness's handle on a supervisor process.

use crate::{
    interrupt,
    process::{End, Observation, Request},
};
use anyhow::{Context, Result, bail};
use std::{
    io::{BufRead, BufReader, ErrorKind, Write},
    net::Shutdown,
    os::{
        fd::OwnedFd,
        unix::{net::UnixStream, process::CommandExt},
    },
    process::{Child, Command, Stdio},
    time::Duration,
};

/// How long a signal that ended the solver may take to reach the harness too.
const SIGNAL_SPREAD: Duration = Duration::from_millis(300);

/// Runs one process at a time. Dropping it kills what is running.
pub struct Supervisor {
    process: Child,
    channel: BufReader<UnixStream>,
}

impl Supervisor {
    pub fn start() -> Result<Self> {
        let (channel, theirs) = UnixStream::pair()?;
        // This path stays valid when a rebuild replaces the executable.
        let process = Command::new("/proc/self/exe")
            .arg0("supervisor")
            .arg("supervise")
            .stdin(OwnedFd::from(theirs))
            .stdout(Stdio::null())
            // It has to survive whatever kills the harness's group, to clean up after it.
            .process_group(0)
            .spawn()
            .context("cannot start a supervisor process")?;
        channel.set_read_timeout(Some(interrupt::LATENCY))?;
        Ok(Self { process, channel: BufReader::new(channel) })
    }

    pub fn run(&mut self, request: &Request) -> Result<Observation> {
        interrupt::check()?;
        self.channel.get_mut().write_all((serde_json::to_string(request)? + "\n").as_bytes())?;
        let mut reply = Vec::new();
        while let Err(error) = self.channel.read_until(b'\n', &mut reply) {
            if !matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::TimedOut) {
                break;
            }
            interrupt::check()?;
        }
        let Ok(observation) = serde_json::from_slice::<Observation>(&reply) else {
            // Stopping would leave a run that kills its supervisor open for ever.
            interrupt::sleep(SIGNAL_SPREAD)?;
            if self.process.wait()?.code().is_some_and(|code| code != 0) {
                bail!("the process that supervised {} failed", request.command[0]);
            }
            *self = Self::start()?;
            return Ok(Observation::lacking(
                "its supervisor was killed, so processes that it started may still run".to_owned(),
            ));
        };
        // A cancelled cluster job or a shutdown signals every process. That is no crash to record.
        if matches!(&observation.end, End::Killed(signal) if signal == "SIGTERM" || signal == "SIGKILL")
        {
            interrupt::sleep(SIGNAL_SPREAD)?;
        }
        Ok(observation)
    }
}

impl Drop for Supervisor {
    fn drop(&mut self) {
        // Both fail only if the supervisor is gone already.
        let _ = self.channel.get_ref().shutdown(Shutdown::Both);
        let _ = self.process.wait();
    }
}
