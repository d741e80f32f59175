//! The harness's handle on a supervisor process.

use super::{End, Observation, interrupt};
use crate::{experiment::Limits, linux};
use anyhow::{Result, bail};
use serde::{Deserialize, Serialize};
use std::{
    io::{BufRead, BufReader, ErrorKind, Write},
    net::Shutdown,
    process::Child,
    time::Duration,
};

/// How long a signal that ended the solver may take to reach the harness too.
const SIGNAL_SPREAD: Duration = Duration::from_millis(300);

/// A process to run.
#[derive(Serialize, Deserialize)]
pub struct Request {
    pub command: Vec<String>,
    pub limits: Limits,
}

/// Runs one process at a time. Dropping it kills what is running.
pub struct Supervisor {
    process: Child,
    channel: BufReader<linux::Channel>,
}

impl Supervisor {
    pub fn start() -> Result<Self> {
        let (process, channel) = linux::start_supervisor()?;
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
            bail!("the process that supervised {} was ended", request.command[0]);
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
