//! Seeds, ablations, baselines and effort.

use crate::sandbox::{EXPERIMENT, Sandbox, assert_has};
use std::collections::BTreeSet;

const COMMAND: &str = r#"command = ["./mock", "{file}"]"#;
/// Logs its arguments, with the file's name for its path.
const ECHOING_MOCK: &str = r#"[ "$1" = --version ] && exec echo expsmt 1
for word; do printf '<%s>' "${word##*/}"; done >> calls; echo >> calls; echo sat"#;

fn calls(sandbox: &Sandbox) -> Vec<String> {
    let mut calls = Vec::from_iter(sandbox.read("calls").lines().map(String::from));
    calls.sort();
    calls
}

/// Each configuration of the manifest, as `NAME < BASELINE - PARTS`.
fn lineage(sandbox: &Sandbox) -> Vec<String> {
    let manifest: toml::Table = sandbox.read("out/manifest.toml").parse().unwrap();
    let line = |config: &toml::Value| {
        let text = |key| config.get(key).map(|it| it.to_string().replace(['"', '[', ']'], ""));
        let parts = [
            text("name"),
            text("baseline").map(|it| format!("< {it}")),
            text("without").map(|it| format!("- {it}")),
        ];
        Vec::from_iter(parts.into_iter().flatten()).join(" ")
    };
    manifest["config"].as_array().unwrap().iter().map(line).collect()
}

#[test]
fn each_seed_reaches_presets_and_commands_and_a_suite_may_have_its_own() {
    let sandbox = Sandbox::new(1, ECHOING_MOCK);
    sandbox.write("t/t.smt2", "");
    sandbox.write("u/u.smt2", "");
    sandbox.write(
        "e.toml",
        "seeds = [4, 5]
         suite = [{name = 's', path = 'suite'}, {name = 't', path = 't', seeds = [9]},
                  {name = 'u', path = 'u', seeds = []}]
         config = [{name = 'a', preset = 'paper'}, {name = 'b', command = ['./mock', '-s{seed}', '{file}']}]",
    );
    assert!(!sandbox.run("--solver mock --jobs 1", 0).contains("INCOMPLETE"));
    assert_eq!(
        calls(&sandbox),
        [
            "<--preset><paper><--stats><--seed><4><p0.smt2>",
            "<--preset><paper><--stats><--seed><5><p0.smt2>",
            "<--preset><paper><--stats><--seed><9><t.smt2>",
            "<--preset><paper><--stats><u.smt2>",
            "<-s0><u.smt2>",
            "<-s4><p0.smt2>",
            "<-s5><p0.smt2>",
            "<-s9><t.smt2>",
        ]
    );
    assert_eq!(sandbox.column("seed"), ["4", "4", "9", "9", "", "", "5", "5"]);
    assert_eq!(lineage(&sandbox), ["a", "b"]);
}

#[test]
fn more_seeds_add_to_a_folder_but_runs_without_one_do_not_mix_with_them() {
    let sandbox = Sandbox::new(2, "echo sat");
    sandbox.run("", 0);
    assert_has(&sandbox.run("--seeds 2", 2), &["the suite `s` now has seeds"]);
    assert_has(&sandbox.run("--seeds 2 --rerun-changed", 0), &["no {seed}", "same run of mock"]);
    assert_has(&sandbox.run("--seeds 3", 0), &["4 of 6 runs are done"]);
    assert_has(&sandbox.run("--seeds 1", 0), &["2 of 2 runs are done"]);
    assert_has(&sandbox.read("out/manifest.toml"), &["seeds = [1, 2, 3]"]);
    sandbox.edit("out/manifest.toml", "[1, 2, 3]", "[1, 2]");
    assert_has(&sandbox.bench("report out", 2), &["line 6", "no seed 3"]);
}

#[test]
fn a_command_learns_its_limits_and_older_uses_of_those_words_stay() {
    let sandbox = Sandbox::new(1, &format!("echo \"$LIMIT\" > limit\n{ECHOING_MOCK}"));
    let command = "command = ['./mock', '{timeout}', '-m{memory}M', '${timeout}', '{{seed}}', \
                   'print {seen}', '{file}']\nenv.LIMIT = '{timeout}s'";
    sandbox.edit("e.toml", COMMAND, command);
    sandbox.run("--timeout 99.5", 0);
    assert_eq!(sandbox.calls(), "<99.5><-m512M><${timeout}><{seed}><print {seen}><p0.smt2>");
    assert_eq!(sandbox.read("limit"), "99.5s\n");
    let sweep = "command = ['./mock', '{timeout}', '{seed}', '{file}']\nsweep = { timeout = [7], seed = [8] }";
    sandbox.write("e.toml", EXPERIMENT.replace(COMMAND, sweep));
    sandbox.run("--fresh --seeds 1", 0);
    assert!(sandbox.calls().ends_with("<7><8><p0.smt2>"));
}

#[test]
fn a_preset_is_ablated_by_technique_and_knows_what_it_lacks() {
    let sandbox = Sandbox::new(1, ECHOING_MOCK);
    let configs = "preset = 'paper'\nablate = ['symmetry', 'prime', 'phasing']\npairs = true\n\
                   [[config]]\nname = 'old'\npreset = 'legacy'\nbaseline = 'mock'\n\
                   [[config]]\nname = 'new'\npreset = 'default'\nbaseline = 'mock'";
    sandbox.edit("e.toml", COMMAND, configs);
    sandbox.run("--solver mock --jobs 1", 0);
    assert_eq!(
        lineage(&sandbox),
        [
            "mock",
            "mock-no-symmetry < mock - symmetry",
            "mock-no-prime < mock - prime",
            "mock-no-phasing < mock - phasing",
            "mock-no-symmetry-no-prime < mock - symmetry, prime",
            "mock-no-symmetry-no-phasing < mock - symmetry, phasing",
            "mock-no-prime-no-phasing < mock - prime, phasing",
            "old < mock - prime, induction, phasing",
            "new < mock",
        ]
    );
    assert_eq!(BTreeSet::from_iter(calls(&sandbox)).len(), 9);
    assert_has(&sandbox.calls(), &["<paper><--no-symmetry><--no-phasing><--stats>"]);
}

#[test]
fn a_command_is_ablated_by_its_own_flags_in_a_sweep_and_in_a_script() {
    let sandbox = Sandbox::new(1, ECHOING_MOCK);
    let ablate = "ablate = { z = ['-z', 'a b'], a = ['-a1'] }\npairs = true\nsweep.n = [1]";
    for command in
        ["'./mock', '{without}', '{file}'", "'sh', '-c', './mock {without} \"$0\"', '{file}'"]
    {
        let config = format!("command = [{command}]\n{ablate}");
        sandbox.write("e.toml", EXPERIMENT.replace("\"mock\"", "'m{n}'").replace(COMMAND, &config));
        sandbox.write("calls", "");
        sandbox.run("--fresh --jobs 1", 0);
        assert_eq!(
            lineage(&sandbox),
            ["m1", "m1-no-z < m1 - z", "m1-no-a < m1 - a", "m1-no-z-no-a < m1 - z, a"]
        );
        assert_eq!(
            calls(&sandbox),
            ["<-a1><p0.smt2>", "<-z><a b><-a1><p0.smt2>", "<-z><a b><p0.smt2>", "<p0.smt2>"]
        );
    }
}

#[test]
fn a_mistake_in_a_study_is_refused_with_its_line() {
    let sandbox = Sandbox::new(1, ECHOING_MOCK);
    let without = "command = ['./mock', '{without}', '{file}']";
    for (program, key, cause) in [
        ("preset = 'paper'", "ablate = ['prim']", "`prime`"),
        ("preset = 'paper'", "ablate = ['presolve']", "`mock` does not use `presolve`"),
        ("preset = 'paper'", "ablate = ['prime', 'prime']", "twice"),
        ("preset = 'paper'", "ablate.prime = ['-p']", "lists techniques"),
        ("preset = 'paper'", "ablate = 'prime'", "a list of techniques, or a table"),
        (without, "ablate = ['prime']", "the arguments that leave it out"),
        (without, "ablate.prime = []", "needs arguments"),
        (COMMAND, "ablate.prime = ['-p']", "needs {without}"),
        (COMMAND, "baseline = 'moc'", "the choices are mock"),
        (COMMAND, "baseline = 'mock'", "its own baseline"),
        (COMMAND, "effort = 'ticks*'", "one number"),
        (COMMAND, "cwd = '.'\nscratch = true", "either `cwd` or `scratch`"),
        ("", without, "has `ablate`"),
    ] {
        sandbox.write("e.toml", EXPERIMENT.replace(COMMAND, &format!("{program}\n{key}")));
        assert_has(&sandbox.run("--solver mock", 2), &["line 11", cause]);
    }
    sandbox.write("e.toml", format!("{EXPERIMENT}pairs = true"));
    assert_has(&sandbox.run("", 2), &["line 9", "two parts or more"]);
    sandbox.write("e.toml", format!("seeds = [1, 1]\n{EXPERIMENT}"));
    assert_has(&sandbox.run("", 2), &["line 1", "seed 1 occurs twice"]);
    assert!(!sandbox.path("out").exists());
}

#[test]
fn a_preset_has_the_effort_of_all_its_checks_and_a_command_the_one_that_it_names() {
    let mock = "for n in 30 12; do echo sat; echo \"(:iterations 1\n :rlimit-count $n)\"; done";
    let sandbox = Sandbox::new(0, mock);
    sandbox.write("suite/p.smt2", "(check-sat)(check-sat)");
    sandbox.edit("e.toml", COMMAND, "preset = 'paper'");
    sandbox.run("--solver mock", 0);
    assert_eq!(sandbox.column("numbers"), ["rlimit-count=42"]);
    assert_has(&sandbox.read("out/manifest.toml"), &["effort = \"rlimit-count\""]);

    sandbox.script("mock", "echo sat; echo sat; echo 'c search ticks: 1,234,567' >&2");
    sandbox.write("e.toml", format!("{EXPERIMENT}effort = 'search ticks'\nnumbers = ['tiks']"));
    let printed = sandbox.run("--fresh", 0);
    assert_eq!(sandbox.column("numbers"), ["search-ticks=1234567"]);
    assert_has(&sandbox.read("out/manifest.toml"), &["effort = \"search-ticks\""]);
    assert_has(&printed, &["no run of mock printed a number `tiks`"]);
    assert_eq!(printed.matches("printed a number").count(), 1);
}
