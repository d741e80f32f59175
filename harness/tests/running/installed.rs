//! What has to work with no checkout, and in every later release.

use crate::sandbox::{HARNESS, Sandbox, assert_has, printed};

const MOCK_EXPSMT: &str = r#"[ "$1" = --z3-path ] && exec echo "$0"; echo unknown"#;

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

/// The files in `format-1/` were written by the first release. Never regenerate them.
#[test]
fn a_folder_of_format_1_is_read_and_resumed_and_a_later_format_is_refused() {
    let sandbox = Sandbox::new(3, crate::sandbox::LOGGING_MOCK);
    sandbox.run("--sample 1", 0);
    let cpu =
        |manifest: &str| manifest.lines().find(|it| it.starts_with("cpu")).unwrap().to_owned();
    let manifest = include_str!("format-1/manifest.toml");
    let here = manifest.replace(&cpu(manifest), &cpu(&sandbox.read("out/manifest.toml")));
    sandbox.write("out/manifest.toml", &here);
    sandbox.write("out/runs.csv", include_str!("format-1/runs.csv"));
    sandbox.write("out/inputs.csv", include_str!("format-1/inputs.csv"));
    assert_has(&sandbox.bench("report out", 0), &["mock"]);
    assert_has(&sandbox.run("", 0), &["2 of 3 runs are done"]);
    sandbox.assert_each_solved_once(3);
    sandbox.edit("out/manifest.toml", "format = 2", "format = 999");
    assert_has(&sandbox.run("", 2), &["format 999", "update expsmt-bench"]);
}

/// The files in `format-2/` were written by the release that brought it. Never regenerate them.
#[test]
fn a_folder_of_format_2_is_read_whole() {
    let sandbox = Sandbox::empty();
    sandbox.write("out/manifest.toml", include_str!("format-2/manifest.toml"));
    sandbox.write("out/runs.csv", include_str!("format-2/runs.csv"));
    assert_has(
        &sandbox.bench("report out", 1),
        &["at check 2", "its model", "The limits on s differ"],
    );
    assert_has(&sandbox.read("out/tables/numbers-s.csv"), &["conflicts", "a,a,7"]);
    assert_has(&sandbox.read("out/report.html"), &["output/a/p0-smt2-"]);
    sandbox.write("out/runs.csv", include_str!("format-2/runs.csv").trim_end());
    assert!(!sandbox.bench("report out", 1).contains("INCOMPLETE"));
    sandbox.edit("out/runs.csv", "expected_answers", "renamed");
    assert_has(&sandbox.bench("report out", 2), &["line 2", "more answers than expected_answers"]);
}
