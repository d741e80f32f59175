//! Records the commit, for `--version` and for manifests.

use std::{fs, path::Path, process::Command};

fn git(args: &[&str]) -> Option<String> {
    let output = Command::new("git").args(args).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

/// `cargo package` notes the commit in this file.
fn packaged_commit() -> Option<String> {
    let info = fs::read_to_string(".cargo_vcs_info.json").ok()?;
    info.split('"').skip_while(|&word| word != "sha1").nth(2).map(str::to_owned)
}

fn checked_out_commit() -> Option<String> {
    // Unpacked sources may lie inside some other repository.
    git(&["ls-files", "--error-unmatch", "build.rs"])?;
    for name in ["HEAD", "logs/HEAD"] {
        let path = git(&["rev-parse", "--git-path", name])?;
        if Path::new(&path).exists() {
            println!("cargo::rerun-if-changed={path}");
        }
    }
    git(&["rev-parse", "HEAD"])
}

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let commit = packaged_commit().or_else(checked_out_commit).unwrap_or("unknown".to_owned());
    println!("cargo::rustc-env=EXPSMT_BENCH_COMMIT={commit:.12}");
}
