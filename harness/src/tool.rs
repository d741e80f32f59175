//! Calling other programs, such as `git` and `sbatch`, for their output.

use anyhow::{Context, Result, ensure};
use std::process::Command;

/// The trimmed standard output, or an error in the program's own words.
pub fn output(command: &mut Command) -> Result<String> {
    let program = command.get_program().to_string_lossy().into_owned();
    let output = command.output().with_context(|| format!("cannot run {program}"))?;
    let text = |bytes| String::from_utf8_lossy(bytes).trim().to_owned();
    ensure!(
        output.status.success(),
        "{program} failed ({}): {}",
        output.status,
        text(&output.stderr)
    );
    Ok(text(&output.stdout))
}
