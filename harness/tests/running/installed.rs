//! What has to work with no checkout.

use crate::sandbox::{HARNESS, Sandbox, assert_has, printed};

pub const MOCK_EXPSMT: &str = r#"[ "$1" = --z3-path ] && exec echo "$0"; echo unknown"#;

#[test]
fn init_writes_an_experiment_that_runs_and_overwrites_nothing() {
    let sandbox = Sandbox::new(0, "echo sat");
    sandbox.bench("init", 0);
    sandbox.bench("run experiment.toml --out out --solver mock", 0);
    assert_eq!(sandbox.column("expected"), ["sat", "sat"]);
    sandbox.write("experiment.toml", "mine");
    assert_has(&sandbox.bench("init", 2), &["exists already"]);
    assert_eq!(sandbox.read("experiment.toml"), "mine");
}

#[test]
fn the_study_is_built_in() {
    let sandbox = Sandbox::new(0, MOCK_EXPSMT);
    sandbox.write("copy/PURRS/purrs01.smt2", "");
    assert_has(&sandbox.bench("study copy --out out --solver mock", 2), &["LoAT", "not a folder"]);
    for set in [
        "CHC_Comp_22_LIA_Lin",
        "CHC_Comp_23_LIA_Lin",
        "TPDB_ITS_Complexity",
        "TPDB_ITS_Termination",
    ] {
        sandbox.write(&format!("copy/LoAT/{set}/a.smt2"), "");
    }
    sandbox.bench("study copy --out out --solver mock --profile paper", 0);
    let rows = sandbox.rows();
    let suites_of = |config| rows.iter().filter(|row| row["config"] == config).count();
    assert_eq!(["paper", "legacy", "no-phasing", "z3-axioms"].map(suites_of), [5, 5, 5, 1]);
    assert!(rows.iter().all(|row| (row["suite"] == "purrs") == (row["expected"] == "unsat")));
    assert_has(&sandbox.read("out/manifest.toml"), &["timeout_s = 300.0"]);
}

#[test]
fn the_version_and_the_manual_are_there() {
    let sandbox = Sandbox::empty();
    assert_has(&sandbox.bench("--version", 0), &[env!("CARGO_PKG_VERSION"), "(commit "]);
    sandbox.bench("generate-docs docs", 0);
    assert_has(&sandbox.read("docs/expsmt-bench-run.1"), &["executor"]);
    assert_has(&sandbox.read("docs/expsmt-bench.bash"), &["--rerun-changed"]);
}

#[test]
fn a_reader_that_has_gone_away_is_no_error() {
    let sandbox = Sandbox::empty();
    sandbox.write("list", "x(n) = x(n-1) ; 1");
    for args in ["init", "generate list --out made", "prelude list list", "--version"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        printed(sandbox.command(HARNESS, args).stdout(writer).output().unwrap(), 0);
    }
    assert!(sandbox.path("experiment.toml").exists());
}
