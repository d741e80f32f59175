//! What `track` asks of git.

use crate::tool;
use anyhow::{Context, Result, ensure};
use std::{
    path::{Path, PathBuf},
    process::Command,
};

/// Hooks and `git bisect run` set these, and they would aim git at the user's own working tree.
pub const REPOSITORY_VARIABLES: [&str; 4] =
    ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR"];

#[derive(Clone, Debug, PartialEq)]
pub struct Commit {
    pub id: String,
    /// How many commits lead up to it. Unlike dates, this orders a branch after a rebase too.
    pub depth: u32,
    pub date: String,
    pub subject: String,
}

impl Commit {
    pub fn short_id(&self) -> &str {
        self.id.get(..8).unwrap_or(&self.id)
    }
}

fn git(dir: &Path, args: &[&str]) -> Result<String> {
    let mut command = Command::new("git");
    for name in REPOSITORY_VARIABLES {
        command.env_remove(name);
    }
    tool::output(command.arg("-C").arg(dir).args(args))
}

pub struct Repository(PathBuf);

impl Repository {
    /// The repository that holds `dir`.
    pub fn around(dir: &Path) -> Result<Self> {
        Ok(Self(git(dir, &["rev-parse", "--show-toplevel"])?.into()))
    }

    pub fn root(&self) -> &Path {
        &self.0
    }

    /// The commits that `revisions` name, each once. A range follows first parents, oldest first.
    pub fn commits(&self, revisions: &[String]) -> Result<Vec<Commit>> {
        let mut commits: Vec<Commit> = Vec::new();
        for revision in revisions {
            let walk = if revision.contains("..") { "--first-parent" } else { "--no-walk" };
            let ids =
                git(&self.0, &["rev-list", "--reverse", walk, "--end-of-options", revision, "--"])
                    .with_context(|| format!("`{revision}` is neither a commit nor a range"))?;
            ensure!(!ids.is_empty(), "`{revision}` holds no commit");
            for id in ids.lines() {
                if commits.iter().all(|commit| commit.id != id) {
                    commits.push(self.commit(id)?);
                }
            }
        }
        Ok(commits)
    }

    fn commit(&self, id: &str) -> Result<Commit> {
        let line =
            git(&self.0, &["log", "-1", "--no-show-signature", "--format=%cI %s", id, "--"])?;
        let (date, subject) = line.split_once(' ').unwrap_or((&line, ""));
        let depth = git(&self.0, &["rev-list", "--count", id, "--"])?.parse()?;
        Ok(Commit { id: id.to_owned(), depth, date: date.to_owned(), subject: subject.to_owned() })
    }

    /// Makes the absolute `dir` a repository of its own that holds just `commit`. Its `target/`
    /// stays, so that dependencies are built once.
    pub fn check_out(&self, commit: &Commit, dir: &Path) -> Result<()> {
        let source = self.0.to_string_lossy();
        git(&self.0, &["init", "--quiet", &dir.to_string_lossy()])?;
        git(dir, &["fetch", "--quiet", "--depth=1", &source, &commit.id])?;
        git(dir, &["checkout", "--quiet", "--force", "--detach", &commit.id])?;
        git(dir, &["clean", "--quiet", "-ffdx", "--exclude=/target"]).map(drop)
    }
}
