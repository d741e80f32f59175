//! Records the commit that is being built, for `--version`.

use std::path::Path;
use std::process::Command;

fn git(args: &[&str]) -> Option<String> {
    let output = Command::new("git").args(args).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

fn from_checkout() -> Option<String> {
    // A packaged crate may lie inside some other project's repository.
    git(&["ls-files", "--error-unmatch", "Cargo.toml"])?;
    let head_log = git(&["rev-parse", "--git-path", "logs/HEAD"])?;
    if Path::new(&head_log).exists() {
        println!("cargo::rerun-if-changed={head_log}");
    }
    git(&["rev-parse", "HEAD"])
}

fn from_package() -> Option<String> {
    let info = std::fs::read_to_string(".cargo_vcs_info.json").ok()?;
    Some(info.split_once("\"sha1\"")?.1.split('"').nth(1)?.to_owned())
}

pub fn record() {
    if let Some(commit) = from_package().or_else(from_checkout) {
        println!("cargo::rustc-env=EXPSMT_COMMIT={commit:.12}");
    }
}
