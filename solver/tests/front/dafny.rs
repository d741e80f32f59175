//! The real Dafny, whose prelude is only consistent under its patterns.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};

const PROGRAM: &str = "method True(x: int) requires x > 0 { assert x + 1 > 1; }
method False(x: int) { assert x > 1; }
";

#[test]
fn dafny_verifies_the_true_assertion_alone() {
    let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join("assertions.dfy");
    std::fs::write(&file, PROGRAM).unwrap();
    let solver = format!("/z3exe:{}", env!("CARGO_BIN_EXE_expsmt"));
    let mut command = Command::new("dafny");
    command.args(["/compile:0", &solver]).arg(&file).stdin(Stdio::null()).stdout(Stdio::piped());
    let Ok(mut dafny) = command.spawn() else {
        assert!(std::env::var_os("CI").is_none(), "dafny is not installed");
        return eprintln!("skipped: dafny is not installed");
    };
    let mut lines = BufReader::new(dafny.stdout.take().unwrap()).lines().map(Result::unwrap);
    let summary = lines.find(|line| line.contains("verifier finished")).unwrap();
    // Mono may take minutes to exit.
    dafny.kill().and_then(|()| dafny.wait()).unwrap();
    assert!(summary.contains("with 1 verified, 1 error"), "{summary}");
}
