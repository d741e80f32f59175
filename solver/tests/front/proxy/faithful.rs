//! Where we have nothing to add, the client cannot tell us from Z3.

use super::*;

/// It has every check watched, but defines no power.
const NO_POWER: &str = "(declare-fun f (Int) Int)(declare-const y Int)
    (assert (forall ((x Int)) (! (> (f x) x) :pattern ((f x)))))";

#[track_caller]
fn assert_as_z3(z3: &Path, args: &[&str], input: &str) {
    let alone = run(Command::new(z3).args(args), input);
    assert_eq!(run(proxy(z3).args(args), input), alone, "{} {args:?} {input:.300}", z3.display());
}

#[track_caller]
fn assert_script_as_z3(z3: &Path, script: &str) {
    let file = folder().join("a script.smt2");
    fs::write(&file, script).unwrap();
    assert_as_z3(z3, &["-smt2", "-in"], script);
    assert_as_z3(z3, &["-T:600", file.to_str().unwrap(), "-nw"], "");
}

#[test]
fn a_script_without_a_power_gets_z3s_output_and_status() {
    let queries = "(push)(assert (> (f y) 5))(check-sat)(get-info :reason-unknown)(get-value (y))
        (echo \"unknown\")(check-sat)(assert z)(check-sat-assuming (w))(pop 7)(labels)
        (assert (< (f y) y)) (check-sat) (get-model) (pop) (get-info :version)";
    let watched = format!("{GIVING_UP}{NO_POWER}{queries}");
    let scripts = [
        format!("\u{FEFF}; a comment\r\n{}", watched.replace('\n', "\r\n")),
        watched.replace('\n', " "),
        format!("(set-option :print-success true){watched}(exit)(check-sat)"),
        format!("(set-option :smtlib2_compliant true){watched}"),
        format!("(set-option :error-behavior immediate-exit){watched}"),
        format!("(set-option :regular-output-channel \"stderr\"){watched}"),
        format!("{watched}(assert (> y' 0))(check-sat)(check-sat)"),
        format!("{watched}) stray (check-sat) (assert (> y"),
        "(declare-const s (Seq Int))(declare-const x Int)(assert (= (seq.len s) x 2))(maximize x)
         (check-sat)(get-objectives)(check-sat-using smt)(simplify (+ x x))"
            .into(),
        String::new(),
    ];
    for z3 in real_z3s() {
        scripts.iter().for_each(|script| assert_script_as_z3(&z3, script));
    }
}

#[test]
fn the_command_line_is_z3s() {
    for z3 in real_z3s() {
        for args in
            ["-version", "--version", "-h", "", "-in -nonsense", "-in no.such=1", "gone.smt2"]
        {
            assert_as_z3(&z3, &Vec::from_iter(args.split_whitespace()), "");
        }
        assert_as_z3(&z3, &["-dimacs", "-in"], "p cnf 1 1\n1 0\n");
        assert_as_z3(
            &z3,
            &["-model", "-t:600000", "/dev/stdin"],
            "(declare-const a Bool)(check-sat)",
        );
    }
}

#[test]
fn pipes_that_are_full_both_ways_lose_nothing() {
    let round =
        |round| format!("(echo \"{round:0500}\")(push)(assert (< (f y) y))(check-sat)(pop)\n");
    let script = format!("{GIVING_UP}{NO_POWER}{}", String::from_iter((0..2000).map(round)));
    assert_as_z3(&bundled_z3(&[]), &["-in"], &script);
}

#[test]
fn an_error_in_an_unfinished_command_is_not_held_back() {
    let mut dialogue = Dialogue::new(&mut proxy(&bundled_z3(&[])));
    assert!(dialogue.ask("(assert (and missing true").contains("unknown constant missing"));
}

#[test]
fn a_false_goal_about_a_power_is_reported_as_z3_reports_it() {
    let script = format!(
        "{GIVING_UP}{AXIOMS}(assert (! (and (>= n 0) (> (* n n) (p n))) :lblpos failed))
         (check-sat)(get-info :reason-unknown)(labels)(get-value (n))"
    );
    real_z3s().iter().for_each(|z3| assert_script_as_z3(z3, &script));
}

#[test]
fn a_z3_without_the_standards_power_keeps_its_error_and_its_answer() {
    let script = format!("{GIVING_UP}{AXIOMS}\n(assert (< (** 2 (abs n)) 0))\n(check-sat)");
    assert_script_as_z3(&old_z3(), &script);
    assert!(run_logged(&old_z3(), &script).0.contains("unknown constant **"));
}

#[test]
fn a_link_called_z3_does_not_start_itself() {
    let (links, old) = (folder(), old_z3());
    std::os::unix::fs::symlink(PROXY, links.join("z3")).unwrap();
    let version = |named: &str, folders: &[&Path]| {
        let mut command = Command::new(links.join("z3"));
        command.env("PATH", std::env::join_paths(folders).unwrap()).env("EXPSMT_Z3_PROGRAM", named);
        run(command.arg("-version"), "")
    };
    let of = |z3: &Path| run(Command::new(z3).arg("-version"), "");
    assert_eq!(version("", &[&links]), of(&bundled_z3(&[])));
    assert_eq!(version("z3", &[&links, old.parent().unwrap()]), of(&old));
    assert!(version("z3", &[&links]).diagnostics.contains("no other program called z3"));

    let circular = mock_z3("exec z3 \"$@\"");
    let outcome = version(circular.to_str().unwrap(), &[&links]);
    assert!(outcome.diagnostics.contains("starts expsmt-z3 again"), "{outcome:?}");
}

#[test]
fn a_wrong_variable_is_named() {
    for (name, value, cause) in [
        ("EXPSMT_Z3_PROGRAM", "/no/such/z3", "cannot run /no/such/z3 as Z3: No such file"),
        ("EXPSMT_Z3_PATIENCE", "long", "EXPSMT_Z3_PATIENCE is \"long\", not a number"),
        ("EXPSMT_Z3_LOG", "/no/such/log", "EXPSMT_Z3_LOG: /no/such/log: No such file"),
    ] {
        let outcome = run(proxy(&bundled_z3(&[])).env(name, value).arg("-in"), "(check-sat)");
        assert_eq!((outcome.status.code(), &*outcome.replies), (Some(2), ""));
        assert!(outcome.diagnostics.contains(cause), "{outcome:?}");
    }
}
