//! What experiment files and flags mean, and how mistakes in them are refused.

use crate::sandbox::{EXPERIMENT, LOGGING_MOCK, Sandbox, assert_has};
use std::collections::BTreeSet;

const COMMAND: &str = r#"command = ["./mock", "{file}"]"#;

#[test]
fn a_mistake_is_refused_with_its_line_before_anything_runs() {
    let cases: [(&str, &str, &[&str]); 20] = [
        ("timeout", "timout", &["line 1", "`timeout`", "`memory`"]),
        ("120", "-1", &["line 1", "above 0"]),
        ("512MiB", "512", &["line 2", "8GiB"]),
        (COMMAND, "preset = 'papr'", &["line 10", "`paper`", "`legacy`"]),
        (COMMAND, "disable = ['prim']", &["line 10", "`prime`", "`phasing`"]),
        (COMMAND, "", &["line 9", "needs a `preset` or a `command`"]),
        (COMMAND, "command = []", &["line 10", "{file}"]),
        ("\"{file}\"", "'{file}', '{flie}'", &["line 10", "unknown placeholder {flie}", "{file}"]),
        ("\"mock\"\n", "'mock'\nsweep.seed = [1, 2]\n", &["line 10", "name must hold {seed}"]),
        ("\"mock\"\n", "'mock'\nsweep.seed = []\n", &["line 10", "no value for `seed`"]),
        ("\"mock\"\n", "'mock'\ncwd = 'gone'\n", &["line 10", "gone is not a folder"]),
        ("\"mock\"\n", "'mock'\nz3 = '4.14.1'\n", &["line 10", "`z3` needs a `preset`"]),
        ("timeout = 120", "include = ['e.toml']", &["line 1", "e.toml includes itself"]),
        ("./mock", "no-such-solver", &["line 10", "no-such-solver", "not on the PATH"]),
        ("./mock", "./e.toml", &["line 10", "not executable"]),
        ("\"suite\"", "'gone'", &["line 6", "gone is not a folder"]),
        ("\"suite\"", "'empty'", &["line 6", "suite is empty"]),
        ("\"suite\"", "'suite'\nconfigs = ['moc']", &["line 7", "the choices are mock"]),
        ("\"mock\"\n", "'mock'\nprelude = 'gone.smt2'\n", &["line 10", "gone.smt2"]),
        ("[[config]]", "[[suite]]\nname = 's'\npath = '.'\n[[config]]", &["line 9", "already"]),
    ];
    let sandbox = Sandbox::new(1, LOGGING_MOCK);
    sandbox.write("empty/notes.txt", "");
    for (from, to, parts) in cases {
        sandbox.write("e.toml", EXPERIMENT.replace(from, to));
        assert_has(&sandbox.run("", 2), parts);
    }
    sandbox.write("e.toml", EXPERIMENT);
    assert_has(&sandbox.run("--suite t", 2), &["unknown suite `t`; the choices are s"]);
    assert_has(&sandbox.run("--profile long", 2), &["unknown profile `long`"]);
    assert!(!sandbox.path("out").exists() && !sandbox.path("calls").exists());
}

#[test]
fn a_preset_becomes_flags_and_its_version_is_recorded() {
    let mock = r#"[ "$1" = --version ] && exec echo mock 7; echo "$1 $2 $3 $4" > calls; echo sat"#;
    let sandbox = Sandbox::new(1, mock);
    sandbox.edit("e.toml", COMMAND, "preset = 'paper'\ndisable = ['prime', 'constant-folding']");
    sandbox.run("--solver mock --relative-paths", 0);
    assert_eq!(sandbox.calls(), "--preset paper --no-prime --no-constant-folding");
    let manifest = sandbox.read("out/manifest.toml");
    assert_has(&manifest, &["format = 3", "version = \"mock 7\"", "path = \"./suite\"", "cpu = "]);
    let header = "suite,instance,config,status,expected,wall_s,cpu_s,peak_mib,";
    assert!(sandbox.read("out/runs.csv").starts_with(header));
}

#[test]
fn solvers_take_turns_on_the_suites_that_choose_them() {
    let sandbox = Sandbox::new(2, r#"echo "$1$(basename "$2" .smt2)" >> calls; echo sat"#);
    sandbox.write(
        "e.toml",
        "suite = [{name = 's', path = 'suite', configs = ['a*']}, {name = 't', path = 'suite'},
                  {name = 'u', path = 'gone', optional = true}]
         config = [{name = 'a1', command = ['./mock', 'A', '{file}']},
                   {name = 'a2', command = ['./mock', 'B', '{file}'], suites = ['s']},
                   {name = 'c', command = ['./mock', 'C', '{file}']},
                   {name = 'd', command = ['no-such-solver', '{file}'], optional = true}]",
    );
    assert_has(&sandbox.run("--jobs 1", 0), &["Leaving out `d`", "Leaving out `u`"]);
    assert_eq!(sandbox.calls(), "Ap0 Bp0 Bp1 Ap1 Cp0 Ap0 Ap1 Cp1");
}

#[test]
fn the_flag_beats_the_profile_which_beats_the_suite() {
    let sandbox = Sandbox::new(1, "echo sat");
    sandbox.edit("e.toml", "\"suite\"", "'suite'\ntimeout = 200\nprofile.long.timeout = 300");
    for (flags, seconds) in
        [("", 200), ("--profile long", 300), ("--profile long --timeout 400", 400)]
    {
        sandbox.run(&format!("--fresh {flags}"), 0);
        assert_has(&sandbox.read("out/manifest.toml"), &[&format!("timeout_s = {seconds}.0")]);
    }
}

#[test]
fn a_sample_is_the_same_in_every_release_and_grows_without_repeating() {
    let sandbox = Sandbox::new(12, LOGGING_MOCK);
    sandbox.run("--sample 3 --jobs 1", 0);
    assert_eq!(sandbox.calls(), "p10 p2 p9");
    sandbox.run("--sample 5", 0);
    sandbox.assert_each_solved_once(5);
    assert_eq!(sandbox.read("calls").lines().count(), 5);
}

#[test]
fn the_prelude_goes_after_set_logic_in_a_copy() {
    let sandbox = Sandbox::new(1, r#"cp "$1" seen; echo sat"#);
    sandbox.write("e.toml", format!("{EXPERIMENT}prelude = 'p.smt2'"));
    sandbox.write("p.smt2", "(declare-const p Int)");
    sandbox.run("", 0);
    let seen = sandbox.read("seen");
    assert_eq!(seen, "(set-logic ALL)\n(declare-const p Int)\n(set-info :status sat)(check-sat)");
    assert_eq!(sandbox.bench("prelude p.smt2 suite/p0.smt2", 0), seen);
    assert!(!sandbox.read("suite/p0.smt2").contains("declare-const"));
}

#[test]
fn files_from_windows_and_spreadsheets_read_the_same() {
    let sandbox = Sandbox::new(0, "echo unknown");
    sandbox.write("suite/ä/a.smt2", "");
    sandbox.write("suite/b.smt2", "");
    let experiment = EXPERIMENT.replace("\"suite\"", "'suite'\nexpected = 'answers.csv'");
    let utf16 =
        |text: String| -> Vec<u8> { text.encode_utf16().flat_map(u16::to_le_bytes).collect() };
    for encode in [String::into_bytes, utf16] {
        let windows = |text: &str| encode(format!("\u{feff}{}", text.replace('\n', "\r\n")));
        sandbox.write("e.toml", windows(&experiment));
        let answers =
            "sep=;\nExpected;Instance\nUNSAT;suite\\a\u{308}\\a.smt2\n;\n sat ;\"b.smt2\"";
        sandbox.write("answers.csv", windows(answers));
        sandbox.run("--fresh --jobs 1", 0);
        assert_eq!(sandbox.column("expected"), ["sat", "unsat"]);
    }
    sandbox.write("answers.csv", "instance,expected\nb.smt2,maybe\n");
    assert_has(&sandbox.run("", 2), &["answers.csv: line 2", "`maybe`"]);
    sandbox.write("answers.csv", "instance,expected\nb.smt2,unsat\n");
    sandbox.write("suite/b.smt2", "(set-info :status sat)");
    assert_has(&sandbox.run("", 2), &["b.smt2 has :status sat, but is listed as unsat"]);
}

#[test]
fn names_are_no_formulas_and_survive_a_round_trip() {
    let sandbox = Sandbox::new(0, "echo >> calls; echo sat");
    let names = ["=1+1.smt2", "'=a.smt2", "-a,\"b\";\nc.smt2", " $(touch x) {file}.smt2"];
    names.iter().for_each(|name| sandbox.write(&format!("suite/{name}"), ""));
    sandbox.edit("e.toml", "name = \"mock\"", "name = '@cmd'");
    sandbox.run("", 0);
    assert_has(&sandbox.run("", 0), &["4 of 4 runs are done"]);
    let stored = BTreeSet::from_iter(sandbox.column("instance"));
    assert!(stored.contains("'=1+1.smt2") && stored.contains("''=a.smt2"), "{stored:?}");
    assert_eq!(sandbox.column("config"), ["'@cmd"; 4]);
    assert_eq!(sandbox.read("calls").lines().count(), 4);
}

#[test]
fn an_expected_answer_that_fits_no_problem_of_any_suite_is_named() {
    let sandbox = Sandbox::new(2, "echo sat");
    sandbox.write("other/q.smt2", "");
    sandbox.edit("e.toml", "\"suite\"", "'suite'\nexpected = 'answers.csv'\nfiles = 'some.txt'");
    let other = "[[suite]]\nname = 't'\npath = 'other'\nexpected = 'answers.csv'";
    sandbox.write("e.toml", sandbox.read("e.toml") + other);
    sandbox.write("some.txt", "p0.smt2");
    let answers = "instance,expected\np0.smt2,sat\nsuite/p0.smt2,sat\np1.smt2,sat\nq.smt2,sat\n";
    for flags in ["--suite s", ""] {
        sandbox.write("answers.csv", answers);
        assert!(!sandbox.run(flags, 0).contains("answers.csv"));
        sandbox.write("answers.csv", format!("{answers}p7.smt2,unsat\n"));
        assert_has(&sandbox.run(flags, 0), &["1 answer for no problem", "`p7.smt2` on line 6"]);
    }
}
