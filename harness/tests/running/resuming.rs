//! Interrupted runs go on where they stopped, and never with rows that no longer apply.

use crate::sandbox::{
    EXPERIMENT, HARNESS, LOGGING_MOCK, Sandbox, assert_has, await_that, finish, printed, signal,
};
use nix::sys::signal::Signal;

#[test]
fn after_any_signal_the_solver_is_dead_and_only_its_run_is_repeated() {
    for how in [Signal::SIGINT, Signal::SIGTERM, Signal::SIGKILL] {
        let sandbox = Sandbox::new(4, LOGGING_MOCK);
        let mut harness = sandbox.start_until_hanging("--jobs 1", "p2");
        assert_eq!(sandbox.rows().len(), 2, "each row is written as its run ends");
        signal(&harness, how);
        if how == Signal::SIGKILL {
            harness.wait().unwrap();
            await_that("the solver is dead", || !sandbox.has_survivors());
        } else {
            assert_has(&finish(harness, 2), &["the same command resumes"]);
            assert!(!sandbox.has_survivors());
        }
        sandbox.run("--jobs 1", 0);
        assert_eq!(sandbox.calls(), "p0 p1 p2 p2 p3");
        sandbox.assert_each_solved_once(4);
    }
}

#[test]
fn two_runs_cannot_share_a_folder() {
    let sandbox = Sandbox::new(2, LOGGING_MOCK);
    let first = sandbox.start_until_hanging("--jobs 1", "p1");
    assert_has(&sandbox.run("--fresh", 2), &["another run is writing"]);
    signal(&first, Signal::SIGINT);
    finish(first, 2);
    sandbox.assert_each_solved_once(1);
}

#[test]
fn a_torn_last_row_is_dropped_and_run_again() {
    let sandbox = Sandbox::new(2, "echo 'é, \"ü\"' >&2; exit 1");
    sandbox.run("--jobs 1", 0);
    let (whole, details) = (sandbox.read("out/runs.csv").into_bytes(), sandbox.column("detail"));
    for lost in [2, 5, 9, 10, 12, 28, 40, 70] {
        sandbox.write("out/runs.csv", &whole[..whole.len() - lost]);
        assert_has(&sandbox.run("--jobs 1", 0), &["1 of 2 runs are done"]);
        assert_eq!(sandbox.column("detail"), details);
    }
}

#[test]
fn a_write_that_fails_stops_the_run_and_loses_nothing() {
    let sandbox = Sandbox::new(8, "yes | head -c 900 >&2; echo unknown");
    // A limit on the size of files stands in for a full disk.
    let script = r#"-c 'trap "" XFSZ; ulimit -f 12; exec "$0" run e.toml --out out --jobs 1'"#;
    let limited = sandbox.command("sh", script).arg(HARNESS).output().unwrap();
    assert_has(&printed(limited, 2), &["cannot write", "runs.csv"]);
    let written = sandbox.read("out/runs.csv");
    let (finished, torn) = written.rsplit_once('\n').unwrap();
    assert!(finished.lines().count() > 1 && !torn.is_empty());
    sandbox.run("--jobs 1", 0);
    assert!(sandbox.read("out/runs.csv").starts_with(finished));
    assert_eq!(sandbox.column("status"), ["unknown"; 8]);
}

#[test]
fn a_change_is_refused_until_its_rows_are_set_aside() {
    for (file, from, to, reason, outdated) in [
        ("mock", "echo sat", "echo  sat", "the solver binary of `mock` changed", 2),
        ("e.toml", "\"{file}\"", "'{file}', '-v'", "the command, script or prelude of `mock`", 2),
        ("e.toml", "120", "121", "from timeout 120 s", 2),
        ("e.toml", "512", "511", "memory 511 MiB", 2),
        ("e.toml", "\"mock\"", "'new'", "`mock` is no longer in the experiment", 2),
        ("suite/p1.smt2", "ALL", "NIA", "the instance s/p1.smt2 changed", 1),
        ("out/manifest.toml", "cpu = \"", "cpu = \"old ", "the CPU changed", 2),
    ] {
        let sandbox = Sandbox::new(2, LOGGING_MOCK);
        sandbox.run("", 0);
        let before = sandbox.read("out/runs.csv");
        sandbox.edit(file, from, to);
        assert_has(&sandbox.run("", 2), &[reason, "--rerun-changed"]);
        assert_eq!(sandbox.read("out/runs.csv"), before);
        assert_has(&sandbox.run("--rerun-changed", 0), &[reason]);
        sandbox.assert_each_solved_once(2);
        assert_eq!(sandbox.read("calls").lines().count(), 2 + outdated);
        assert_eq!(sandbox.table("out/superseded/1/runs.csv").len(), outdated);
    }
}

#[test]
fn runs_that_are_only_in_compact_form_are_set_aside() {
    let sandbox = Sandbox::new(3, "echo sat");
    sandbox.run("", 0);
    let committed =
        ["manifest.toml", "compact.csv"].map(|name| (name, sandbox.read(&format!("out/{name}"))));
    std::fs::remove_file(sandbox.path("out/runs.csv")).unwrap();
    assert_has(&sandbox.run("--sample 1", 0), &["superseded/1", "SAMPLE of 1 problem per"]);
    for (name, text) in committed {
        assert_eq!(sandbox.read(&format!("out/superseded/1/{name}")), text);
    }
}

#[test]
fn selections_add_up_in_one_folder_while_the_binary_stays() {
    let sandbox = Sandbox::new(2, LOGGING_MOCK);
    sandbox.write(
        "e.toml",
        format!("{EXPERIMENT}[[config]]\nname = 'b'\ncommand = ['./mock', '{{file}}']"),
    );
    sandbox.run("--config b", 0);
    sandbox.run("--config mock --repetitions 2", 0);
    assert_has(&sandbox.run("--repetitions 2", 0), &["6 of 8 runs are done"]);
    sandbox.script("mock", "echo sat");
    assert_has(&sandbox.run("--config mock", 2), &["8 runs", "binary of `b` changed"]);
}

#[test]
fn a_suite_is_marked_as_a_sample_until_it_is_run_in_full() {
    let sandbox = Sandbox::new(3, "echo sat");
    sandbox.write("e.toml", format!("{EXPERIMENT}[[suite]]\nname = 't'\npath = 'suite'"));
    let marked =
        |suite: &str| sandbox.read(&format!("out/tables/counts-{suite}.csv")).contains("SAMPLE");
    sandbox.run("--suite s --sample 2", 0);
    for (flags, expected) in
        [("--suite t", [true, false]), ("--sample 1", [true, false]), ("--suite s", [false, false])]
    {
        sandbox.run(flags, 0);
        assert_eq!(["s", "t"].map(marked), expected, "{flags}");
    }
    sandbox.run("--suite s --sample 2 --fresh", 0);
    sandbox.run("--suite t --sample 1", 0);
    assert_eq!(["s", "t"].map(marked), [true, true]);
}

#[test]
fn a_solver_that_is_rebuilt_during_the_experiment_stops_it() {
    let sandbox = Sandbox::new(3, r#"case "$1" in *p1.smt2) echo >> "$0"; esac; echo sat"#);
    assert_has(&sandbox.run("--jobs 1", 2), &["mock changed while the experiment ran"]);
    sandbox.assert_each_solved_once(1);
}

#[test]
fn files_that_the_harness_cannot_read_are_left_alone() {
    for name in ["out/runs.csv", "out/manifest.toml"] {
        let sandbox = Sandbox::new(1, "echo sat");
        sandbox.write(name, "mine\n");
        assert_has(&sandbox.run("--fresh", 2), &["manifest.toml"]);
        assert_eq!(sandbox.read(name), "mine\n");
    }
}

#[test]
fn only_failed_runs_are_repeated_and_never_a_wrong_one() {
    let mock = r#"name=$(basename "$1" .smt2); echo "$name" >> calls; [ -e mended ] && exec echo sat
case $name in p0) echo sat;; p1) exit 3;; p2) echo timeout;; p3) echo unsat; exit 3;; esac"#;
    let sandbox = Sandbox::new(4, mock);
    sandbox.run("--jobs 1", 1);
    sandbox.write("mended", "");
    assert_has(&sandbox.run("--rerun-failed", 1), &["Moved 1 failed run", "3 of 4 runs are done"]);
    assert_eq!(sandbox.table("out/superseded/1/runs.csv")[0]["instance"], "p1.smt2");
    sandbox.run("--rerun-failed=memout,timeout", 1);
    assert_eq!(sandbox.calls(), "p0 p1 p2 p3 p1 p2");
    assert_eq!(sandbox.column("status"), ["sat", "error", "sat", "sat"]);
    assert_has(&sandbox.run("--rerun-failed=sat", 2), &["error, timeout, memout, unknown"]);
}

#[test]
fn flags_may_follow_those_that_make_passes() {
    let sandbox = Sandbox::new(3, LOGGING_MOCK);
    sandbox.run("--rerun-changed --sample 2", 0);
    assert_has(&sandbox.run("--rerun-changed --sample 2 --fresh --sample 1", 0), &["Moved 2 runs"]);
    sandbox.assert_each_solved_once(1);
}

#[test]
fn a_run_that_kills_its_supervisor_is_an_error_and_the_others_go_on() {
    let sandbox = Sandbox::new(3, r#"case "$1" in *p1.smt2) kill -9 $PPID; exit; esac; echo sat"#);
    assert_has(&sandbox.run("--jobs 1", 0), &["its supervisor was killed"]);
    assert_eq!(sandbox.column("status"), ["sat", "error", "sat"]);
}
