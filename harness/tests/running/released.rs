//! What users wrote or stored with an earlier release. Add to these tests, and never change them.

use crate::installed::MOCK_EXPSMT;
use crate::sandbox::{Sandbox, assert_has};
use std::collections::BTreeSet;

#[test]
fn every_command_keeps_its_flags() {
    let selection =
        "--timeout --memory --suite --config --sample --repetitions --profile --benchmarks";
    let running = "--out --jobs -j --solver --executor --rerun-changed --fresh --relative-paths";
    let tracking = "--experiment --out --repo --jobs -j --fresh --build --binary --retry-failed";
    for (command, flags) in [
        ("run", format!("{selection} {running}")),
        ("track", format!("{selection} {tracking}")),
        ("study", running.to_owned()),
        ("compare", "--format --answers-only --tolerance".to_owned()),
        ("report", "--scatter".to_owned()),
        ("generate", "--out".to_owned()),
    ] {
        let help = Sandbox::empty().bench(&format!("{command} --help"), 0);
        let offered: Vec<&str> = help.split([' ', ',', '\n']).collect();
        let missing: Vec<&str> = flags.split(' ').filter(|flag| !offered.contains(flag)).collect();
        assert_eq!(missing, [""; 0], "{command}");
    }
}

#[test]
fn the_first_experiment_file_of_the_study_runs() {
    let sandbox = Sandbox::new(0, MOCK_EXPSMT);
    sandbox.write("configs/ablation.toml", include_str!("format-1/ablation.toml"));
    sandbox.write("configs/axioms.smt2", "");
    sandbox.write("benchmarks/expected.csv", "instance,expected\npurrs01.smt2,unsat\n");
    sandbox.write("copy/PURRS/purrs01.smt2", "");
    let flags = "--benchmarks copy --suite purrs --profile paper --solver mock";
    sandbox.bench(&format!("run configs/ablation.toml --out out {flags}"), 0);
    assert_eq!(sandbox.column("expected"), ["unsat"; 22]);
    assert_has(&sandbox.read("out/manifest.toml"), &["timeout_s = 300.0", "--no-phasing"]);
}

/// These are the rows of PURRS from the first committed comparison.
#[test]
fn a_compact_folder_of_format_1_gives_its_counts() {
    let sandbox = Sandbox::empty();
    sandbox.write("out/manifest.toml", include_str!("format-1/compact/manifest.toml"));
    sandbox.write("out/compact.csv", include_str!("format-1/compact/compact.csv"));
    sandbox.bench("report out --suite purrs --out again", 0);
    let counts = sandbox.table("again/tables/counts-purrs.csv");
    let refuted: Vec<&str> = counts.iter().map(|row| row["unsat"].as_str()).collect();
    assert_eq!(refuted, ["37", "32", "30", "33"]);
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
    sandbox.edit("out/manifest.toml", "format = ", "format = 999");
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

/// The files in `format-3/` were written by the release that brought it. Never regenerate them.
#[test]
fn a_folder_of_format_3_is_read_whole_in_both_forms() {
    let sandbox = Sandbox::empty();
    sandbox.write("short/manifest.toml", include_str!("format-3/manifest.toml"));
    sandbox.write("short/compact.csv", include_str!("format-3/compact.csv"));
    sandbox.write("full/manifest.toml", include_str!("format-3/manifest.toml"));
    sandbox.write("full/runs.csv", include_str!("format-3/runs.csv").trim_end());
    let facts = |file: &str| {
        let columns = ["instance", "config", "seed", "status", "model", "numbers", "fingerprint"];
        let rows = sandbox.table(file).into_iter();
        BTreeSet::from_iter(rows.map(|row| columns.map(|column| row[column].clone())))
    };
    assert_eq!(facts("full/runs.csv").len(), 20);
    for form in ["full", "short"] {
        assert!(
            !sandbox.bench(&format!("merge {form} --out {form}-read"), 0).contains("INCOMPLETE")
        );
        assert_eq!(facts(&format!("{form}-read/runs.csv")), facts("full/runs.csv"));
        assert_has(
            &sandbox.read(&format!("{form}-read/manifest.toml")),
            &["seeds = [1, 2]", "without = [\"symmetry\", \"prime\"]", "effort = \"rlimit-count\""],
        );
    }
}

#[test]
fn an_effort_with_grouped_digits_is_not_taken_for_a_fraction() {
    let sandbox = Sandbox::empty();
    sandbox.write("out/manifest.toml", include_str!("format-3/manifest.toml"));
    sandbox.write("out/compact.csv", include_str!("format-3/compact.csv"));
    sandbox.edit("out/compact.csv", "3610", "\"3,610\"");
    assert_has(&sandbox.bench("report out", 2), &["line 3", "`3,610`; save it without a comma"]);
}

#[test]
fn rows_of_an_earlier_format_get_their_fingerprints_from_the_ledger() {
    let sandbox = Sandbox::empty();
    sandbox.write("out/manifest.toml", include_str!("format-1/manifest.toml"));
    sandbox.write("out/runs.csv", include_str!("format-1/runs.csv"));
    sandbox.write("out/inputs.csv", include_str!("format-1/inputs.csv"));
    sandbox.bench("report out", 0);
    let digest = &sandbox.table("out/inputs.csv")[0]["digest"];
    assert_eq!(sandbox.table("out/compact.csv")[0]["fingerprint"], format!("x{digest:.8}"));
}

#[test]
fn resuming_warns_where_earlier_numbers_were_stored_without_their_units() {
    let sandbox = Sandbox::new(2, "echo sat; echo time: 900ms");
    sandbox.write("e.toml", format!("{}numbers = ['time']", crate::sandbox::EXPERIMENT));
    sandbox.run("--sample 1", 0);
    assert!(!sandbox.run("--sample 1", 0).contains("units"));
    sandbox.edit("out/manifest.toml", "format = 3", "format = 2");
    assert_has(&sandbox.run("", 0), &["earlier runs of mock", "units", "--fresh"]);
}
