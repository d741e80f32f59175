//! Keeps a second harness out of a folder.

use anyhow::{Context, Result, bail};
use nix::{
    errno::Errno,
    fcntl::{Flock, FlockArg},
};
use std::{
    fs::{self, File},
    path::Path,
};

/// An exclusive lock that ends with its process, however that ends.
pub struct Lock(#[expect(dead_code, reason = "held for its drop")] Flock<File>);

impl Lock {
    /// Locks the folder `dir`, creating it if need be.
    pub fn on_folder(dir: &Path) -> Result<Self> {
        let file = fs::create_dir_all(dir)
            .and_then(|()| File::options().append(true).create(true).open(dir.join(".lock")))
            .with_context(|| format!("cannot write to {}", dir.display()))?;
        match Flock::lock(file, FlockArg::LockExclusiveNonblock) {
            Ok(lock) => Ok(Self(lock)),
            Err((_, Errno::EWOULDBLOCK)) => {
                bail!("{} is locked: another run is writing to it", dir.display())
            }
            Err((_, error)) => Err(error).context(format!("cannot lock {}", dir.display())),
        }
    }
}
