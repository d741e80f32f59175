//! The keys that describe real experiments: includes, sweeps, settings, lists and kept output.

use crate::sandbox::{EXPERIMENT, LOGGING_MOCK, Sandbox, assert_has};
use std::collections::HashMap;

const COMMAND: &str = r#"command = ["./mock", "{file}"]"#;

#[test]
fn included_files_have_their_own_folders_and_places_and_count_once() {
    let sandbox = Sandbox::new(1, "echo sat");
    sandbox.write("e.toml", "include = ['parts/configs.toml', 'parts/suites.toml']\ntimeout = 99");
    sandbox.write(
        "parts/suites.toml",
        "timeout = 5\nmemory = '77MiB'\nsuite = [{name = 's', path = '../suite'}]",
    );
    let config = "include = ['suites.toml']\n[[config]]\nname = 'a'\nsuites = ['s', 'elsewhere']\n";
    sandbox.write("parts/configs.toml", format!("{config}command = ['../mock', '{{file}}']"));
    sandbox.run("", 0);
    sandbox.assert_each_solved_once(1);
    assert_has(&sandbox.read("out/manifest.toml"), &["timeout_s = 99.0", "memory_mib = 77"]);
    sandbox.edit("parts/configs.toml", "../mock", "./mock");
    assert_has(&sandbox.run("", 2), &["parts/configs.toml line 5", "parts/mock is missing"]);
    sandbox.edit("parts/configs.toml", "'suites.toml'", "'gone.toml'");
    assert_has(&sandbox.run("", 2), &["e.toml line 1", "configs.toml line 1", "gone.toml"]);
}

#[test]
fn a_sweep_gives_a_configuration_for_each_combination() {
    let sandbox = Sandbox::new(1, r#"shift; echo "$#:$*:$SEED" >> calls; echo sat"#);
    let sweep = "name = 'm{seed}{flag}'\ncommand = ['./mock', '{file}', '{flag}', 's={seed}']\n\
                 env.SEED = '{seed}'\nsweep = { seed = [1, 2.5], flag = ['', '-x'] }";
    sandbox.edit("e.toml", &format!("name = \"mock\"\n{COMMAND}"), sweep);
    sandbox.run("", 0);
    let names =
        sandbox.table("out/tables/configurations.csv").into_iter().map(|it| it["config"].clone());
    assert_eq!(Vec::from_iter(names), ["m1", "m1-x", "m2.5", "m2.5-x"]);
    assert_has(&sandbox.calls(), &["1:s=1:1", "2:-x s=1:1", "1:s=2.5:2.5", "2:-x s=2.5:2.5"]);
}

#[test]
fn the_problem_may_come_on_standard_input_in_another_folder_and_environment() {
    let sandbox = Sandbox::new(1, r#"{ echo "$WORD"; cat; } > seen; echo sat"#);
    sandbox.write("home/keep", "");
    sandbox.edit(
        "e.toml",
        COMMAND,
        "command = ['./mock']\nstdin = true\ncwd = 'home'\nenv.WORD = 'a b'",
    );
    sandbox.run("", 0);
    assert_eq!(sandbox.read("home/seen"), format!("a b\n{}", sandbox.read("suite/p0.smt2")));
    sandbox.edit("e.toml", "a b", "c");
    assert_has(&sandbox.run("", 2), &["of `mock` changed"]);
}

#[test]
fn each_run_may_have_an_empty_folder_that_is_removed_afterwards() {
    let sandbox = Sandbox::new(3, r#"pwd >> "$0.log"; [ -z "$(ls -A)" ] && echo sat; touch mine"#);
    sandbox.write("e.toml", format!("{EXPERIMENT}scratch = true"));
    sandbox.run("", 0);
    sandbox.assert_each_solved_once(3);
    assert!(sandbox.read("mock.log").lines().all(|folder| !sandbox.path(folder).exists()));
}

#[test]
fn a_list_chooses_problems_by_path_folder_and_glob() {
    let sandbox = Sandbox::new(12, "echo sat");
    ["a/b/x.smt2", "c/[y].smt2", "d/p1.smt2"]
        .iter()
        .for_each(|it| sandbox.write(&format!("suite/{it}"), ""));
    sandbox.edit("e.toml", "\"suite\"", "'suite'\nfiles = 'hard.txt'");
    sandbox.write(
        "hard.txt",
        "\u{feff}# the hard ones\r\n p1*.smt2 \r\n\r\n./a/\r\n\"c\\[y].smt2\"\r\np1.smt2",
    );
    sandbox.run("--jobs 1", 0);
    assert_eq!(
        sandbox.column("instance"),
        ["a/b/x.smt2", "c/[y].smt2", "p1.smt2", "p10.smt2", "p11.smt2"]
    );
    sandbox.write("hard.txt", "**/x.smt2\np12.smt2");
    assert_has(&sandbox.run("", 2), &["hard.txt line 2", "`p12.smt2` names no problem"]);
    sandbox.write("hard.txt", "**/x.smt2");
    assert_has(&sandbox.run("", 2), &["4 runs", "no longer among the `files`"]);
}

/// Offers two versions, or with `OLD` set, has no `--z3` and only the older one.
const MOCK_EXPSMT: &str = r#"z3=5.5.0; [ "$OLD" ] && z3=4.14.1
while [ $# -gt 0 ]; do case $1 in
  --z3) [ "$OLD" ] || [ "$2" != 4.14.1 ] && { echo no such Z3 >&2; exit 2; }; z3=$2;;
  --z3-path) path=1;; --version) exec echo "expsmt 1 (commit c, Z3 $z3)";;
esac; shift; done
[ "$path" ] && exec echo "$PWD/z3-$z3"; echo "$z3" >> calls; echo sat"#;

#[test]
fn a_configuration_chooses_its_z3_and_the_report_names_it() {
    let sandbox = Sandbox::new(1, MOCK_EXPSMT);
    sandbox.script(
        "z3-4.14.1",
        r#"[ "$1" = --version ] && echo Z3 version 4.14.1 - 64 bit || echo sat"#,
    );
    sandbox.write(
        "e.toml",
        "suite = [{name = 's', path = 'suite'}]
         config = [{name = 'new', preset = 'paper'}, {name = 'old', preset = 'paper', z3 = '4.14.1'},
                   {name = 'command', command = ['{expsmt}', '{file}'], z3 = '4.14.1'},
                   {name = 'z3', command = ['{z3}', '{file}'], z3 = '4.14.1'},
                   {name = 'no flag', preset = 'paper', z3 = '4.14.1', env.OLD = '1'}]",
    );
    sandbox.run("--solver mock", 0);
    assert_eq!(sandbox.column("status"), ["sat"; 5]);
    assert_eq!(sandbox.calls().matches("4.14.1").count(), 3);
    let loaded =
        sandbox.table("out/tables/configurations.csv").into_iter().map(|it| it["z3"].clone());
    assert_eq!(Vec::from_iter(loaded), ["5.5.0", "4.14.1", "4.14.1", "4.14.1", "4.14.1"]);
    assert_has(&sandbox.read("out/manifest.toml"), &["z3 = \"5.5.0\""]);
    sandbox.edit("e.toml", "4.14.1", "4.8.0");
    assert_has(
        &sandbox.run("--solver mock", 2),
        &["line 2", "does not offer Z3 4.8.0: no such Z3"],
    );
}

#[test]
fn each_configuration_follows_each_other_equally_often() {
    let sandbox = Sandbox::new(48, r#"echo "$2" >> calls; echo sat"#);
    let experiment = EXPERIMENT.replace("\"mock\"", "'{n}'").replace("\"]", "\", '{n}']");
    sandbox.write("e.toml", experiment + "sweep.n = [1, 2, 3, 4]");
    sandbox.run("--jobs 1", 0);
    let (calls, mut counts) = (sandbox.column("config"), HashMap::new());
    calls.windows(2).filter(|it| it[0] != it[1]).for_each(|it| *counts.entry(it).or_insert(0) += 1);
    assert!(
        counts.len() == 12 && counts.values().all(|count| (14..=16).contains(count)),
        "{counts:?}"
    );
    sandbox.run("--jobs 1 --fresh", 0);
    assert_eq!(sandbox.column("config"), calls);
    sandbox.run("--jobs 1 --fresh --seed 2", 0);
    assert_ne!(sandbox.column("config"), calls);
}

#[test]
fn output_is_kept_up_to_a_cap_and_moves_with_its_rows() {
    let sandbox = Sandbox::new(1, "echo first; yes | head -c 3M; echo sat; echo complaint >&2");
    sandbox.run("--keep-output", 0);
    let name = sandbox.column("output").remove(0);
    let kept = sandbox.read(&format!("out/{name}"));
    assert!(kept.len() < 520 << 10 && kept.starts_with("first\n"));
    assert_has(&kept, &["left out", "y\nsat\n", "complaint"]);
    assert_has(&sandbox.read("out/report.html"), &[&name]);
    sandbox.bench("merge out --out merged", 0);
    sandbox.script("mock", LOGGING_MOCK);
    sandbox.run("--rerun-changed", 0);
    assert!(!sandbox.path(&format!("out/{name}")).exists());
    assert!(
        ["out/superseded/1", "merged"]
            .iter()
            .all(|dir| sandbox.read(&format!("{dir}/{name}")) == kept)
    );
}

#[test]
fn a_renamed_configuration_keeps_its_own_output() {
    let sandbox = Sandbox::new(1, "echo sat; echo old");
    sandbox.bench("run e.toml --out before --keep-output", 0);
    sandbox.script("mock", "echo sat; echo new");
    sandbox.run("--keep-output", 0);
    sandbox.bench("merge before out --rename before mock Mock --out both", 0);
    let rows = sandbox.table("both/runs.csv");
    let kept = rows.iter().map(|row| sandbox.read(&format!("both/{}", row["output"])));
    assert_eq!(Vec::from_iter(kept), ["sat\nold\n", "sat\nnew\n"]);
}

#[test]
fn numbers_from_the_statistics_reach_a_table_in_both_forms() {
    let mock =
        r#"echo sat; [ "$3" = --stats ] && echo '(:iterations 2 :lemmas 5 :lemmas-prime 4)'"#;
    let sandbox = Sandbox::new(3, mock);
    sandbox.edit("e.toml", COMMAND, "preset = 'paper'\nnumbers = ['iterations', 'lemmas*']");
    sandbox.run("--solver mock", 0);
    let table = "config,label,iterations,lemmas,lemmas-prime\nmock,mock,6,15,12\n";
    assert_eq!(sandbox.read("out/tables/numbers-s.csv"), table);
    std::fs::remove_file(sandbox.path("out/runs.csv")).unwrap();
    sandbox.bench("report out --out again", 0);
    assert_eq!(sandbox.read("again/tables/numbers-s.csv"), table);
}
