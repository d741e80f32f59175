//! `--keep-output`: a file for each run under `output/`.

use super::Job;
use crate::{experiment::digest, text::slug};
use anyhow::{Context, Result};
use std::{fs, path::Path};

/// How much is kept of each end of each stream.
const END: usize = 256 << 10;

/// Writes the run's output into the result folder `dir`, and returns its path there.
pub fn store(dir: &Path, job: &Job, [stdout, stderr]: &[Vec<u8>; 2]) -> Result<String> {
    let key @ (_, instance, config, ..) = job.key();
    // Names that differ may have the same slug.
    let hash = digest(&serde_json::to_vec(&key)?);
    let name = format!("output/{}/{}-{hash:.16}.txt", slug(config), slug(instance));
    let mut contents = both_ends(stdout);
    if !stderr.is_empty() {
        contents.extend(b"\n--- standard error ---\n");
        contents.extend(both_ends(stderr));
    }
    let path = dir.join(&name);
    fs::create_dir_all(path.parent().unwrap_or(dir))
        .and_then(|()| fs::write(&path, contents))
        .with_context(|| format!("cannot write {}", path.display()))?;
    Ok(name)
}

fn both_ends(stream: &[u8]) -> Vec<u8> {
    if stream.len() <= 2 * END {
        return stream.to_vec();
    }
    [&stream[..END], b"\n--- the middle is left out ---\n", &stream[stream.len() - END..]].concat()
}
