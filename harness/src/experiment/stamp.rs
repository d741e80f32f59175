//! Noticing that a file has changed: by contents between experiments, by date during one.

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use std::{
    fs, io,
    path::{Path, PathBuf},
    time::SystemTime,
};

/// A hash that is the same in every release and on every machine.
pub fn digest(bytes: &[u8]) -> String {
    format!("{:032x}", xxhash_rust::xxh3::xxh3_128(bytes))
}

/// A file as it was when it was read.
#[derive(Clone, Serialize, Deserialize)]
pub struct Stamp {
    pub path: PathBuf,
    length_and_date: (u64, SystemTime),
}

impl Stamp {
    /// Reads the file.
    pub fn read(path: &Path) -> Result<(Self, Vec<u8>)> {
        let read = || -> io::Result<_> {
            let stamp = Self { path: path.to_owned(), length_and_date: length_and_date(path)? };
            Ok((stamp, fs::read(path)?))
        };
        read().with_context(|| format!("cannot read {}", path.display()))
    }

    pub fn ensure_unchanged(&self) -> Result<()> {
        let same = length_and_date(&self.path).is_ok_and(|now| now == self.length_and_date);
        ensure!(same, "{} changed while the experiment ran", self.path.display());
        Ok(())
    }
}

fn length_and_date(path: &Path) -> io::Result<(u64, SystemTime)> {
    let metadata = fs::metadata(path)?;
    Ok((metadata.len(), metadata.modified()?))
}
