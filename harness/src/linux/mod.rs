//! Everything that is specific to Linux. Porting the harness means replacing this module.

mod lock;
mod machine;
mod tree;
mod watch;

pub use lock::Lock;
pub use machine::machine;
pub use watch::serve;

use anyhow::{Context, Result};
use std::{
    os::{fd::OwnedFd, unix::process::CommandExt},
    process::{Child, Command, Stdio},
};

/// The harness's end of the connection to a supervisor.
pub type Channel = std::os::unix::net::UnixStream;

/// Starts a process that [`serve`]s the returned channel.
pub fn start_supervisor() -> Result<(Child, Channel)> {
    let (ours, theirs) = Channel::pair()?;
    // This path stays valid when a rebuild replaces the executable.
    let child = Command::new("/proc/self/exe")
        .arg0("supervisor")
        .arg("supervise")
        .stdin(OwnedFd::from(theirs))
        .stdout(Stdio::null())
        // It has to survive whatever kills the harness's group, to clean up after it.
        .process_group(0)
        .spawn()
        .context("cannot start a supervisor process")?;
    Ok((child, ours))
}
