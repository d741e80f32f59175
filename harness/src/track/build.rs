//! Builds a commit away from the working tree, once.

use super::git::{Commit, REPOSITORY_VARIABLES, Repository};
use crate::{store, text::printable};
use anyhow::{Context, Result};
use std::{
    fs::{self, File},
    io::Write,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

/// The build's output, in the commit's folder.
pub const LOG_FILE: &str = "build.log";

/// How a commit becomes an executable.
#[derive(clap::Args)]
pub struct Recipe {
    /// The shell command that builds the solver in a checkout
    #[arg(long, value_name = "COMMAND", default_value = "cargo build --release --package expsmt")]
    build: String,
    /// The executable that it makes, relative to the checkout
    #[arg(long, value_name = "PATH", default_value = "target/release/expsmt", value_parser = inside)]
    binary: PathBuf,
    /// Try again to build the commits that failed to
    #[arg(long)]
    retry_failed: bool,
}

fn inside(path: &str) -> Result<PathBuf> {
    let leaves = Path::new(path).is_absolute() || path.split('/').any(|part| part == "..");
    anyhow::ensure!(!leaves, "the path must stay inside the checkout");
    Ok(path.into())
}

impl Recipe {
    /// The executable of `commit`, kept in its folder under `history`; `None` if it does not build.
    pub fn executable(
        &self,
        repository: &Repository,
        commit: &Commit,
        history: &Path,
    ) -> Result<Option<PathBuf>> {
        let dir = history.join(&commit.id);
        let (executable, record) = (dir.join("expsmt"), dir.join("build.txt"));
        let outcome = |word| format!("{word}\n{}\n{}\n", self.build, self.binary.display());
        match fs::read_to_string(&record) {
            Ok(text) if text == outcome("built") && executable.exists() => {
                return Ok(Some(executable));
            }
            Ok(text) if text == outcome("failed") && !self.retry_failed => return Ok(None),
            _ => eprintln!("Building {} {}", commit.short_id(), printable(&commit.subject)),
        }
        let checkout = history.join("checkout");
        repository.check_out(commit, &checkout)?;
        let built = (self.build_in(&checkout, &dir, &executable))
            .with_context(|| format!("cannot build {} in {}", commit.id, checkout.display()))?;
        store::replace_file(&record, outcome(if built { "built" } else { "failed" }).as_bytes())?;
        Ok(built.then_some(executable))
    }

    fn build_in(&self, checkout: &Path, dir: &Path, executable: &Path) -> Result<bool> {
        let product = checkout.join(&self.binary);
        let target = checkout.join("target");
        // The last commit's executable must not pass for this one's.
        if product.starts_with(&target) && product.exists() {
            fs::remove_file(&product)?;
        }
        fs::create_dir_all(dir)?;
        let mut log = File::create(dir.join(LOG_FILE))?;
        let mut shell = Command::new("sh");
        shell.args(["-c", &self.build]).current_dir(checkout).env("CARGO_TARGET_DIR", target);
        for name in REPOSITORY_VARIABLES {
            shell.env_remove(name);
        }
        shell.stdin(Stdio::null()).stdout(log.try_clone()?).stderr(log.try_clone()?);
        if !shell.status()?.success() {
            return Ok(false);
        }
        if which::which(&product).is_err() {
            writeln!(log, "The build made no executable {}.", self.binary.display())?;
            return Ok(false);
        }
        fs::copy(product, executable)?;
        Ok(true)
    }
}
