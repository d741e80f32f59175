//! Everything that is specific to Linux. Porting the harness means replacing this module.

mod machine;
mod tree;
mod watch;

pub use machine::machine;
pub use watch::serve;

use anyhow::{Context, Result};
use nix::{
    errno::Errno,
    fcntl::{Flock, FlockArg},
    sys::signal::Signal,
};
use std::{
    fs::File,
    os::{fd::OwnedFd, unix::process::CommandExt},
    path::Path,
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

/// Such as `SIGSEGV`.
fn signal_name(number: i32) -> String {
    Signal::try_from(number).map_or_else(|_| format!("signal {number}"), |s| s.to_string())
}

/// An exclusive lock that ends with its process, however that ends.
pub struct Lock(#[expect(dead_code, reason = "held for its drop")] Flock<File>);

impl Lock {
    /// Locks the folder `dir`, creating it if need be.
    pub fn on_folder(dir: &Path) -> Result<Self> {
        let file = std::fs::create_dir_all(dir)
            .and_then(|()| File::options().append(true).create(true).open(dir.join(".lock")))
            .with_context(|| format!("cannot write to {}", dir.display()))?;
        match Flock::lock(file, FlockArg::LockExclusiveNonblock) {
            Ok(lock) => Ok(Self(lock)),
            Err((_, Errno::EWOULDBLOCK)) => {
                anyhow::bail!("{} is locked: another run is writing to it", dir.display())
            }
            Err((_, error)) => Err(error).context(format!("cannot lock {}", dir.display())),
        }
    }
}
