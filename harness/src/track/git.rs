//! What `track` asks of git.

use crate::tool;
use anyhow::{Context, Result, bail, ensure};
use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
    time::{Duration, SystemTime},
};

/// Hooks and `git bisect run` set these, and they would aim git at the user's own working tree.
pub const REPOSITORY_VARIABLES: [&str; 4] =
    ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR"];

const DEEPEN: &str = "; this clone is shallow, and `git fetch --unshallow origin \
                      '+refs/heads/*:refs/remotes/origin/*'` gets the rest";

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

    /// The date without its time zone's offset.
    pub fn time(&self) -> Option<SystemTime> {
        let (local, zone) = self.date.split_at_checked("2000-01-01T00:00:00".len())?;
        let local = humantime::parse_rfc3339_weak(local).ok()?;
        let Some((hours, minutes)) = zone.get(1..)?.split_once(':') else { return Some(local) };
        let minutes = hours.parse::<u8>().ok()? as u64 * 60 + minutes.parse::<u8>().ok()? as u64;
        let offset = Duration::from_secs(minutes * 60);
        if zone.starts_with('-') { local.checked_add(offset) } else { local.checked_sub(offset) }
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

    pub fn is_shallow(&self) -> bool {
        git(&self.0, &["rev-parse", "--is-shallow-repository"]).is_ok_and(|reply| reply == "true")
    }

    /// The commits that `revisions` name, each once. A range follows first parents, oldest first.
    pub fn commits(&self, revisions: &[String]) -> Result<Vec<Commit>> {
        let mut commits: Vec<Commit> = Vec::new();
        let advice = if self.is_shallow() { DEEPEN } else { "" };
        for revision in revisions {
            let walk = if revision.contains("..") { "--first-parent" } else { "--no-walk" };
            let ids =
                git(&self.0, &["rev-list", "--reverse", walk, "--end-of-options", revision, "--"])
                    .with_context(|| {
                        format!("`{revision}` is neither a commit nor a range{advice}")
                    })?;
            ensure!(!ids.is_empty(), "`{revision}` holds no commit{advice}");
            if revision.contains("..") && self.is_cut_off_at(ids.lines().next().unwrap_or(""))? {
                bail!("`{revision}` reaches beyond the commits that are here{DEEPEN}");
            }
            for id in ids.lines() {
                if commits.iter().all(|commit| commit.id != id) {
                    commits.push(self.commit(id)?);
                }
            }
        }
        Ok(commits)
    }

    /// Whether a shallow clone lacks the parents of this commit.
    fn is_cut_off_at(&self, id: &str) -> Result<bool> {
        let list = git(&self.0, &["rev-parse", "--git-path", "shallow"])?;
        Ok(fs::read_to_string(self.0.join(list)).is_ok_and(|ids| ids.lines().any(|it| it == id)))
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
        // A partial clone fetches files when they are read, and all of a diff's at once.
        let nothing = git(&self.0, &["hash-object", "-t", "tree", "/dev/null"])?;
        git(&self.0, &["diff-tree", "-r", "--shortstat", &nothing, &commit.id])
            .with_context(|| format!("cannot get the files of {}", commit.short_id()))?;

        // Borrowing the objects works in every kind of clone, which fetching from it does not.
        let objects = self.0.join(git(&self.0, &["rev-parse", "--git-path", "objects"])?);
        let format = git(&self.0, &["rev-parse", "--show-object-format"])?;
        let (own, format) = (dir.join(".git"), format!("--object-format={format}"));
        if own.exists() {
            fs::remove_dir_all(&own).with_context(|| format!("cannot remove {}", own.display()))?;
        }
        git(&self.0, &["init", "--quiet", &format, &dir.to_string_lossy()])?;
        fs::write(own.join("objects/info/alternates"), format!("{}\n", objects.display()))
            .and_then(|()| fs::write(own.join("shallow"), format!("{}\n", commit.id)))
            .with_context(|| format!("cannot write to {}", own.display()))?;
        git(dir, &["checkout", "--quiet", "--force", "--detach", &commit.id])?;
        git(dir, &["clean", "--quiet", "-ffdx", "--exclude=/target"]).map(drop)
    }
}
