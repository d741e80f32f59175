//! Writing so that neither a crash nor a full disk loses what was there.

use super::{Row, row::COLUMNS, table};
use anyhow::{Context, Result};
use std::{
    fs::{self, File},
    io::{self, Write},
    path::{Path, PathBuf},
    time::{Duration, Instant},
};

/// A killed harness loses no row. A power cut loses at most this much work, which is the price
/// of not waiting for the disk after each run of a millisecond.
const SYNC_INTERVAL: Duration = Duration::from_secs(1);

/// Gives `path` its new contents wholly or not at all.
pub fn replace_file(path: &Path, contents: &[u8]) -> Result<()> {
    let has_length = fs::metadata(path).is_ok_and(|old| old.len() == contents.len() as u64);
    if has_length && fs::read(path).is_ok_and(|old| old == contents) {
        return Ok(());
    }
    let draft = path.with_extension("draft");
    File::create(&draft)
        .and_then(|mut file| file.write_all(contents).and_then(|()| file.sync_all()))
        .and_then(|()| fs::rename(&draft, path))
        .inspect_err(|_| drop(fs::remove_file(&draft)))
        .with_context(|| format!("cannot write {}", path.display()))
}

/// Appends to a file of rows.
pub struct RowWriter {
    path: PathBuf,
    file: File,
    last_sync: Instant,
    /// After a failed write the file ends in a torn row, which nothing may follow.
    torn: bool,
}

impl RowWriter {
    /// Makes `rows` the whole contents of `path`.
    pub fn create(path: &Path, rows: &[Row]) -> Result<Self> {
        let mut contents = table::line(COLUMNS);
        rows.iter().for_each(|row| contents.extend(row.to_line()));
        replace_file(path, &contents)?;
        let file = File::options().append(true).open(path);
        let file = file.with_context(|| format!("cannot write {}", path.display()))?;
        Ok(Self { path: path.to_owned(), file, last_sync: Instant::now(), torn: false })
    }

    pub fn append(&mut self, row: &Row) -> Result<()> {
        anyhow::ensure!(!self.torn, "cannot write {}; is the disk full?", self.path.display());
        let written = self.file.write_all(&row.to_line());
        self.torn = written.is_err();
        written.with_context(|| format!("cannot write {}", self.path.display()))?;
        if self.last_sync.elapsed() >= SYNC_INTERVAL { self.sync() } else { Ok(()) }
    }

    pub fn sync(&mut self) -> Result<()> {
        self.last_sync = Instant::now();
        self.file.sync_data().with_context(|| format!("cannot write {}", self.path.display()))
    }
}

/// Moves or copies kept output from one result folder to another, as far as it is there. `names` has
/// the old and the new name of each file.
pub fn carry_outputs<'a>(
    names: impl Iterator<Item = (&'a str, &'a str)>,
    from: &Path,
    to: &Path,
    carry: fn(&Path, &Path) -> io::Result<()>,
) -> Result<()> {
    for (name, new) in names.filter(|(name, _)| !name.is_empty() && from.join(name).is_file()) {
        let target = to.join(new);
        fs::create_dir_all(target.parent().unwrap_or(to))
            .and_then(|()| carry(&from.join(name), &target))
            .with_context(|| format!("cannot write {}", target.display()))?;
    }
    Ok(())
}
