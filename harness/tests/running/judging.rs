//! Which runs are wrong, and which solve their problem.

use crate::sandbox::{EXPERIMENT, Sandbox, assert_has};

const TWO_CHECKS: &str =
    "(set-info :status sat)(check-sat)(assert false)(set-info :status unsat)(check-sat)";
const X_IS_3: &str = "(declare-const x Int)(assert (= (** 2 x) 8))(check-sat)";

fn with_problem(problem: &str, mock: &str) -> Sandbox {
    let sandbox = Sandbox::new(0, mock);
    sandbox.write("suite/p.smt2", problem);
    sandbox
}

/// The first configuration's counts of solved and of wrong problems.
fn solved_and_wrong(sandbox: &Sandbox) -> [String; 2] {
    let of = |table, column| sandbox.table(&format!("out/tables/{table}.csv"))[0][column].clone();
    [of("scores-s", "solved"), of("counts-s", "wrong")]
}

#[test]
fn each_check_is_judged_against_its_own_status() {
    for (mock, status, counts) in [
        ("echo sat; echo unsat", "sat", ["1", "0"]),
        ("echo sat; echo sat", "sat", ["0", "1"]),
        ("echo unknown; echo sat", "unknown", ["0", "1"]),
        ("echo sat; echo unknown", "unknown", ["0", "0"]),
        ("echo sat; echo timeout", "timeout", ["0", "0"]),
        ("echo sat", "error", ["0", "0"]),
        ("echo sat; echo '(error \"assert\")'; echo sat", "error", ["0", "0"]),
    ] {
        let sandbox = with_problem(TWO_CHECKS, mock);
        sandbox.run("", counts[1].parse().unwrap());
        assert_eq!(sandbox.column("status"), [status], "{mock}");
        assert_eq!(solved_and_wrong(&sandbox), counts, "{mock}");
    }
}

#[test]
fn a_query_that_fails_between_checks_does_no_harm() {
    let problem = "(assert false)(check-sat)(get-model)(check-sat)";
    let sandbox =
        with_problem(problem, "echo unsat; echo '(error \"no model\")'; echo unsat; exit 1");
    sandbox.run("", 0);
    assert_eq!(solved_and_wrong(&sandbox), ["1", "0"]);
}

#[test]
fn only_the_errors_of_queries_are_excused() {
    const MODEL: &str = "(\n(define-fun x () Int 3)\n)";
    const NO_MODEL: &str = "(error \"model is not available\")";
    const BAD: &str = "(error \"unsupported assertion\")";
    let own = "(check-sat)(get-model)(get-info :reason-unknown)(assert false)(check-sat)";
    let [eval, option, statistics] = ["eval x", "get-option :x", "get-info :all-statistics"]
        .map(|query| format!("(check-sat)({query})(assert false)(check-sat)"));
    for (problem, check_models, lines, answers) in [
        (TWO_CHECKS, true, &["sat", MODEL, BAD, "sat"][..], "s"),
        (TWO_CHECKS, true, &["sat", BAD, "sat"], "s"),
        (TWO_CHECKS, true, &["(error \"unknown constant model\")", "unsat", "sat"], ""),
        (TWO_CHECKS, true, &["sat", MODEL, "(error \"unknown constant model\")", "sat"], "s"),
        (TWO_CHECKS, true, &["sat", NO_MODEL, BAD, "sat"], "s"),
        (TWO_CHECKS, true, &["sat", "(:time 1)", NO_MODEL, "unsat", NO_MODEL], "su"),
        (TWO_CHECKS, true, &["(error \"no :produce-models\")", "sat", "unsat"], "su"),
        (own, false, &["sat", MODEL, "(:reason-unknown none)", BAD, "sat"], "s"),
        (own, false, &["sat", MODEL, BAD, BAD, "sat"], "s"),
        (own, false, &["sat", "(:time 1\n :memory 2)", MODEL, BAD, "unsat"], "su"),
        (own, true, &["sat", MODEL, MODEL, BAD, "unsat", NO_MODEL], "su"),
        (own, false, &["sat", MODEL, "unsupported", BAD, "sat"], "s"),
        (&eval, false, &["sat", "3", BAD, "sat"], "s"),
        (&eval, false, &["sat", "success", "; note", NO_MODEL, "unsat"], "su"),
        (&option, true, &["sat", MODEL, "true", BAD, "sat"], "s"),
        (&statistics, false, &["sat", "(:time 1\n :memory 2)", BAD, "sat"], "s"),
    ] {
        let sandbox = with_problem(problem, "cat replies");
        sandbox.write("replies", lines.join("\n"));
        sandbox.write("e.toml", format!("{EXPERIMENT}check_models = {check_models}"));
        sandbox.run("", 0);
        let status = if answers == "su" { "sat" } else { "error" };
        assert_eq!(
            [sandbox.column("status"), sandbox.column("answers")],
            [[status], [answers]],
            "{lines:?}"
        );
    }
}

#[test]
fn what_echo_prints_is_no_reply() {
    let echoes = "(echo \"unsat\")(echo \"(error \"\"x\"\")\")(echo \"a\nunsat\nunknown\")";
    let like_z3 = "unsat\n(error \"x\")\na\nunsat\nunknown\n";
    let standard = "\"unsat\"\n\"(error \"\"x\"\")\"\n\"a\nunsat\nunknown\"\n";
    for echoed in [like_z3, standard] {
        let sandbox = with_problem(&format!("{echoes}{X_IS_3}"), "cat replies");
        sandbox.write("e.toml", format!("{EXPERIMENT}check_models = true"));
        for (rest, status, model) in [
            ("sat\n((define-fun x () Int 3))", "sat", "valid"),
            ("unsat", "unsat", ""),
            ("", "error", ""),
        ] {
            sandbox.write("replies", format!("{echoed}{rest}"));
            sandbox.run("--fresh", 0);
            assert_eq!([sandbox.column("status"), sandbox.column("model")], [[status], [model]]);
        }
    }
    let between = TWO_CHECKS.replace("(assert", "(echo \"sat\")(assert");
    let sandbox = with_problem(&between, "echo sat; echo sat; echo unsat");
    sandbox.run("", 0);
    assert_eq!(sandbox.column("answers"), ["su"]);
}

#[test]
fn a_wrong_answer_is_wrong_however_the_run_ends() {
    for (ending, flags, status) in [
        ("kill -SEGV $$", "", "error"),
        ("exit 3", "", "error"),
        ("sleep 600", "--timeout 2", "timeout"),
        ("tail /dev/zero", "--memory 32MiB", "memout"),
    ] {
        let sandbox = Sandbox::new(1, &format!("echo unsat; {ending}"));
        assert_has(
            &sandbox.run(flags, 1),
            &["WRONG: mock says unsat", &format!("unsat, then {status}")],
        );
        assert_eq!(sandbox.table("out/tables/counts-s.csv")[0]["unknown"], "0");
    }
}

#[test]
fn configurations_that_disagree_on_a_later_check_fail_the_run_in_both_forms() {
    let sandbox = with_problem("(check-sat)(assert p)(check-sat)", "echo sat; echo $2");
    let experiment = EXPERIMENT.replace("\"mock\"", "'{second}'").replace("\"]", "\", '{second}']");
    sandbox.write("e.toml", experiment + "sweep.second = ['sat', 'unsat']");
    assert_has(&sandbox.run("", 1), &["unsat from unsat at check 2"]);
    let summary = sandbox.read("out/summary.md");
    std::fs::remove_file(sandbox.path("out/runs.csv")).unwrap();
    sandbox.bench("report out", 1);
    assert_eq!(sandbox.read("out/summary.md"), summary);
}

#[test]
fn a_row_of_format_1_that_saw_only_the_first_check_is_repeated() {
    let sandbox = with_problem(TWO_CHECKS, "echo sat; echo unsat");
    sandbox.run("", 0);
    sandbox.edit("out/runs.csv", ",su,su,", ",,,");
    assert_has(&sandbox.run("", 2), &["only the first was judged"]);
}

#[test]
fn packed_problems_and_utf_16_reach_the_solver_as_plain_text() {
    let sandbox = Sandbox::new(0, r#"cmp "$1" plain && echo unsat"#);
    let text = "(set-info :status unsat)\n(assert false)(check-sat)\n";
    sandbox.write("plain", text);
    // Each of these has two streams, as a parallel compressor writes them.
    let packed: [(&str, &[u8]); 4] = [
        ("gz", include_bytes!("packed/p.smt2.gz")),
        ("bz2", include_bytes!("packed/p.smt2.bz2")),
        ("xz", include_bytes!("packed/p.smt2.xz")),
        ("zst", include_bytes!("packed/p.smt2.zst")),
    ];
    packed
        .iter()
        .for_each(|(ending, bytes)| sandbox.write(&format!("suite/{ending}.smt2.{ending}"), bytes));
    let utf16 =
        |text: &str, unit: fn(u16) -> [u8; 2]| Vec::from_iter(text.encode_utf16().flat_map(unit));
    sandbox.write("suite/le.smt2", utf16(&format!("\u{feff}{text}"), u16::to_le_bytes));
    sandbox.write("suite/be.smt2", utf16(text, u16::to_be_bytes));
    sandbox.write("suite/marked.smt2", format!("\u{feff}{text}"));
    for other in ["a.txt", "b.txt", "c.smt.gz", "README", ".git/config"] {
        sandbox.write(&format!("suite/{other}"), "");
    }
    assert_has(&sandbox.run("", 0), &["4 other files (2 .txt, 1 .smt.gz, 1 with no ending)"]);
    assert_eq!([sandbox.column("status"), sandbox.column("expected")], [["unsat"; 7]; 2]);

    for (ending, bytes) in packed {
        sandbox.write(&format!("suite/a.smt2.{ending}"), &bytes[..bytes.len() - 6]);
        assert_has(&sandbox.run("", 2), &["cannot unpack", &format!("a.smt2.{ending}")]);
        std::fs::remove_file(sandbox.path(&format!("suite/a.smt2.{ending}"))).unwrap();
    }
    // The last four bytes are the checksum.
    let mut spoilt = packed[3].1.to_vec();
    *spoilt.last_mut().unwrap() ^= 1;
    sandbox.write("suite/a.smt2.zst", spoilt);
    assert_has(&sandbox.run("", 2), &["a.smt2.zst", "checksum is wrong"]);
}

#[test]
fn a_problem_counts_once_beside_its_packed_copies() {
    let sandbox =
        with_problem("(set-info :status unsat)\n(assert false)(check-sat)\n", "echo unsat");
    sandbox.write("suite/p.smt2.gz", include_bytes!("packed/p.smt2.gz"));
    sandbox.write("suite/p.smt2.xz", include_bytes!("packed/p.smt2.xz"));
    assert_has(&sandbox.run("", 0), &["Leaving out 2 files", "p.smt2.gz"]);
    assert_eq!(sandbox.column("instance"), ["p.smt2"]);
    std::fs::remove_file(sandbox.path("suite/p.smt2.xz")).unwrap();
    sandbox.write("suite/p.smt2", "(check-sat)");
    assert_has(&sandbox.run("--fresh", 0), &["p.smt2 and p.smt2.gz", "differ, so both count"]);
    assert_eq!(sandbox.rows().len(), 2);
}

#[test]
fn a_model_is_asked_for_and_is_wrong_only_if_it_falsifies() {
    for (model, fate, counts) in [
        ("((define-fun x () Int 3))", "valid", ["1", "0"]),
        ("((define-fun x () Int 4))", "invalid", ["0", "1"]),
        ("((define-fun x () Int (root-obj x 1)))", "unchecked", ["1", "0"]),
        ("", "unchecked", ["1", "0"]),
    ] {
        let mock = format!(
            r#"grep -q 'produce-models.*check-sat)(get-model)' "$1" && echo sat; echo '{model}'"#
        );
        let sandbox = with_problem(X_IS_3, &mock);
        sandbox.write("e.toml", format!("{EXPERIMENT}check_models = true"));
        let printed = sandbox.run("", counts[1].parse().unwrap());
        assert_eq!(sandbox.column("model"), [fate], "{model}");
        assert_eq!(solved_and_wrong(&sandbox), counts, "{model}");
        assert_eq!(printed.contains("could not be judged"), fate == "unchecked");
    }
}

#[test]
fn a_valid_model_settles_a_dispute() {
    let sandbox = with_problem(X_IS_3, "echo sat; echo '((define-fun x () Int 3))'");
    let other = "[[config]]\nname = 'other'\ncommand = ['sh', '-c', 'echo unsat', '{file}']";
    sandbox.write("e.toml", format!("{EXPERIMENT}check_models = true\n{other}"));
    sandbox.run("", 1);
    assert_eq!(solved_and_wrong(&sandbox), ["1", "0"]);
    assert_eq!(sandbox.table("out/tables/wrong-answers.csv")[0]["config"], "other");
}
