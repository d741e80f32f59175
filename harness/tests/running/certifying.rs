//! `certify`, with stand-ins for the solver and the checker.

use crate::sandbox::{EXPERIMENT, HARNESS, Sandbox, assert_has, printed};
use std::{env, fs};

/// Prints the file `answers`, and on request copies the file `evidence`, if there is one.
const SOLVER: &str = r#"[ "$1" = --version ] && exit
[ "$1" = --certificate ] && echo asked >> calls && cp evidence "$2" || echo plain >> calls
cat answers"#;
/// A certificate is the script of its own check.
const CHECKER: &str = r#"grep -q check-sat "$1" && . "$2""#;
const REJECTED: &str = "echo 'rejected: step 3' >&2; exit 1";

/// The problem has a check for each of `answers`. Another program gives the `rival` ones.
pub fn certifying(answers: &str, evidence: &str, rival: Option<&str>) -> Sandbox {
    let sandbox = Sandbox::new(0, SOLVER);
    sandbox.script("expsmt-check", CHECKER);
    sandbox.write("suite/p.smt2", "(check-sat)".repeat(answers.split(' ').count()));
    sandbox.write("answers", answers.replace(' ', "\n") + "\n");
    if !evidence.is_empty() {
        sandbox.write("evidence", evidence);
    }
    let mut experiment = EXPERIMENT
        .replace(r#"command = ["./mock", "{file}"]"#, "preset = 'default'\ncertify = true");
    if let Some(answers) = rival {
        sandbox.script("rival", &format!("printf '%s\\n' {answers}"));
        experiment += "[[config]]\nname = 'rival'\ncommand = ['./rival', '{file}']";
    }
    sandbox.write("e.toml", experiment);
    sandbox
}

/// What the report in `dir` says: the column that counts the preset's answer, and each fault.
fn judged(sandbox: &Sandbox, dir: &str) -> String {
    let counts = &sandbox.table(&format!("{dir}/tables/confirmations.csv"))[0];
    let kinds = ["by_certificate", "by_program", "unconfirmed"].into_iter();
    let mut words = Vec::from_iter(kinds.filter(|&it| counts[it] == "1").map(String::from));
    let faults = sandbox.table(&format!("{dir}/tables/wrong-answers.csv"));
    words.extend(faults.iter().map(|it| format!("{}: {}", it["config"], it["contradicts"])));
    words.join("; ")
}

#[test]
fn a_certificate_counts_for_the_answers_that_it_shows_in_every_form_of_the_results() {
    let (first, second) = ("echo check 1: unsat", "echo check 2: unsat");
    let both = "echo check 1: sat; echo check 2: unsat";
    for (answers, evidence, rival, fate, verdict) in [
        ("unsat", first, None, "valid", "by_certificate"),
        ("unsat", "", None, "unchecked", "unconfirmed"),
        ("unsat", "exit 0", None, "unchecked", "unconfirmed"),
        ("unsat", "echo check 1: unsat; exit 2", None, "unchecked", "unconfirmed"),
        ("unsat", "exit 1", None, "unchecked", "unconfirmed"),
        ("unsat", REJECTED, None, "invalid", "mock: its certificate, which was rejected"),
        ("sat", first, None, "unchecked", "mock: certified unsat from mock"),
        ("unknown", first, None, "", ""),
        ("unsat", first, Some("sat"), "valid", "by_certificate; rival: certified unsat from mock"),
        ("unsat", "", Some("sat"), "unchecked", "mock: sat from rival; rival: unsat from mock"),
        ("sat unsat", both, None, "valid", "by_certificate"),
        ("unsat unsat", second, None, "unchecked", "unconfirmed"),
        (
            "sat unsat",
            second,
            Some("sat sat"),
            "unchecked",
            "by_program; rival: certified unsat from mock at check 2",
        ),
    ] {
        let sandbox = certifying(answers, evidence, rival);
        let code = i32::from(verdict.contains(':'));
        sandbox.run("--solver mock", code);
        let row = sandbox.rows().into_iter().find(|row| row["config"] == "mock").unwrap();
        assert_eq!(row["certificate"], fate, "{answers}: {evidence}");
        assert_eq!(judged(&sandbox, "out"), verdict);
        fs::remove_file(sandbox.path("out/runs.csv")).unwrap();
        sandbox.bench("merge out --out merged", code);
        assert_eq!(judged(&sandbox, "merged"), verdict);
    }
}

#[test]
fn the_measured_run_is_plain_and_resuming_notices_another_checker() {
    let sandbox = certifying("unsat", "echo check 1: unsat", None);
    sandbox.run("--solver mock", 0);
    sandbox.run("--solver mock", 0);
    assert_eq!(sandbox.calls(), "plain asked");
    assert_eq!(judged(&sandbox, "out"), "by_certificate");
    sandbox.script("expsmt-check", "exit 2");
    assert_has(&sandbox.run("--solver mock", 2), &["the checker", "--rerun-changed"]);
    sandbox.run("--solver mock --rerun-changed", 0);
    assert_eq!(judged(&sandbox, "out"), "unconfirmed");
    sandbox.edit("e.toml", "certify = true", "");
    assert_has(&sandbox.run("--solver mock", 2), &["--rerun-changed"]);
}

#[test]
fn a_rejection_is_named_with_its_reason_and_cannot_be_repeated_away() {
    let sandbox = certifying("unsat unknown", REJECTED, None);
    assert_has(&sandbox.run("--solver mock", 1), &["WRONG: mock", "rejected: step 3"]);
    assert_eq!(sandbox.table("out/tables/overview.csv")[0]["rejected"], "1");
    for file in ["tables/rejected-certificates.csv", "report.html"] {
        assert_has(&sandbox.read(&format!("out/{file}")), &["rejected: step 3"]);
    }
    sandbox.run("--solver mock --rerun-failed=unknown", 1);
    assert_eq!(sandbox.calls(), "plain asked");
}

#[test]
fn a_failed_command_matters_only_before_an_answer() {
    for (replies, fate, detail) in [
        ("unsat\nunsat\n(error \"no model\")\n", "valid", ""),
        ("unsat\n(error \"unknown symbol\")\nunsat\n", "unchecked", "a command failed"),
    ] {
        let sandbox = certifying("unsat unsat", "echo check 1: unsat; echo check 2: unsat", None);
        sandbox.write("answers", replies);
        sandbox.run("--solver mock", 0);
        assert_eq!(sandbox.column("certificate"), [fate]);
        assert_has(&sandbox.column("detail")[0], &[detail]);
    }
}

#[test]
fn certificates_are_counted_even_where_the_answer_was_expected() {
    for (evidence, certified) in [("echo check 1: unsat", "1"), ("exit 2", "0")] {
        let sandbox = certifying("unsat", evidence, Some("unsat"));
        sandbox.write("suite/p.smt2", "(set-info :status unsat) (check-sat)");
        sandbox.run("--solver mock", 0);
        let rows = sandbox.table("out/tables/confirmations.csv");
        let counts = Vec::from_iter(rows.iter().map(|it| [&*it["by_expected"], &*it["certified"]]));
        assert_eq!(counts, [["1", certified], ["1", ""]]);
    }
}

#[test]
fn the_checker_may_be_on_the_path_but_not_missing() {
    let sandbox = certifying("unsat", "echo check 1: unsat", None);
    let run = |path: String, code| {
        let mut harness = sandbox.command(HARNESS, "run e.toml --out out --solver mock");
        printed(harness.env("PATH", path).output().unwrap(), code)
    };
    fs::remove_file(sandbox.path("expsmt-check")).unwrap();
    let bin = sandbox.path("bin").display().to_string();
    assert_has(&run(bin.clone(), 2), &["e.toml", "`expsmt-check`", "PATH"]);
    sandbox.script("bin/expsmt-check", CHECKER);
    run(format!("{bin}:{}", env::var("PATH").unwrap()), 0);
    assert_eq!(sandbox.column("certificate"), ["valid"]);
}

#[test]
fn a_command_or_a_prelude_is_refused() {
    let sandbox = certifying("unsat", "", None);
    sandbox.edit("e.toml", "certify", "prelude = 'answers'\ncertify");
    assert_has(&sandbox.run("--solver mock", 2), &["e.toml", "`certify`", "`prelude`"]);
    sandbox.write("e.toml", format!("{EXPERIMENT}certify = true"));
    assert_has(&sandbox.run("", 2), &["e.toml", "`certify` needs a `preset`"]);
}
