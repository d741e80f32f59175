//! `report`, `merge`, `compare` and `generate`, used as programs on made-up input.

mod compare;
mod differences;
mod effort;
mod figures;
mod folder;
mod generate;
mod merge;
mod questions;
mod report;
mod seeds;
mod verdicts;

use std::{ffi::OsStr, process::Command};

/// What a command printed, and its exit code.
struct Reply {
    code: i32,
    out: String,
    err: String,
}

impl Reply {
    /// Whether some line of standard output has `words`, however they are spaced.
    fn says(&self, words: &str) -> bool {
        self.out.split_whitespace().collect::<Vec<_>>().join(" ").contains(words)
    }
}

fn bench(args: &[&dyn AsRef<OsStr>]) -> Reply {
    let output = Command::new(env!("CARGO_BIN_EXE_expsmt-bench")).args(args).output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Reply { code: output.status.code().unwrap(), out, err }
}
