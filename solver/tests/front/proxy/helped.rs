//! Our `unsat`, what follows it, and where it must not be given.

use super::*;

/// A real Z3 that answers `unknown` to every plain check, so that any `unsat` is ours.
fn giving_up(z3: &Path) -> PathBuf {
    let filter = "sed -u 's/(check-sat)/(check-sat-using fail)/g'";
    mock_z3(&format!("{filter} | '{}' \"$@\"", z3.display()))
}

#[test]
fn z3_goes_on_as_if_it_had_found_the_unsat() {
    let script = |goal: &str| {
        format!(
            "{GIVING_UP}(set-option :print-success true)(set-option :timeout 600000){AXIOMS}
             (push)(declare-const gone Int)(set-option :pp.bv_literals false)(pop)(assert early)
             (push 2)(declare-const m Int)(pop)(define-fun k () Int 7)(push){goal:60}(check-sat
             ) (get-model) (labels)(get-unsat-core)(echo \"between\")(check-sat)(eval k)(pop)(eval m)
             (assert (= gone 1))(assert (= n 3))(assert (< (p n) k))(check-sat)(simplify #x0)
             (get-option :timeout)(get-info :assertion-stack-levels)(pop)(pop)(reset)(eval n)"
        )
    };
    for z3 in real_z3s() {
        let alone = run(Command::new(&z3).arg("-in"), &script("(assert false)"));
        let (replies, log) = run_logged(&z3, &script(GOAL));
        assert_eq!(replies, alone.replies, "{}", z3.display());
        assert_eq!(log.matches("expsmt answered unsat").count(), 2, "{log}");
    }
}

#[test]
fn a_client_that_waits_gets_each_reply_while_z3_would_search_for_ever() {
    for z3 in real_z3s() {
        let mut dialogue = Dialogue::new(&mut proxy(&z3));
        dialogue.tell("(set-option :global-declarations true)(declare-const n Int)(reset)");
        dialogue.tell(AXIOMS);
        assert_eq!(dialogue.ask("(set-option :print-success true)"), "success");
        for round in 0..3 {
            for command in ["(push)", &format!("(declare-const x{round} Int)"), GOAL] {
                assert_eq!(dialogue.ask(command), "success");
            }
            assert_eq!(dialogue.ask("(check-sat)"), "unsat");
            assert!(dialogue.ask("(get-info :rlimit)").starts_with("(:rlimit "));
            assert!(dialogue.ask("(get-info :reason-unknown)").starts_with("(:reason-unknown "));
            assert_eq!(dialogue.ask("(pop)"), "success");
        }
        assert_eq!(dialogue.ask("(reset-assertions)"), "success");
        assert_eq!(dialogue.ask("(assert (= x0 x2 (p 0) 5))"), "success");
        assert_eq!(dialogue.ask("(check-sat)"), "sat");
        assert_eq!(dialogue.ask("(get-value (x0))"), "((x0 5))");
    }
}

#[test]
fn an_error_before_our_unsat_still_decides_the_exit_status() {
    let file = folder().join("goal.smt2");
    for (start, status) in [("", 0), ("(get-model)", 1)] {
        fs::write(&file, format!("{start}\n{AXIOMS}{GOAL}(check-sat)")).unwrap();
        let outcome = run(proxy(&bundled_z3(&[])).args(["-T:600", "-st"]).arg(&file), "");
        assert_eq!(outcome.status.code(), Some(status));
        assert!(outcome.replies.contains("unsat\n(:"), "{outcome:?}");
    }
}

pub const NAMED: &str = "(set-option :produce-unsat-cores true)
    (set-option :produce-unsat-assumptions true)(declare-const a Bool)(declare-const b Bool)";
pub const NAMED_GOAL: &str = "(assert (! (=> a (>= n 0)) :named |is natural|))
    (assert (! (or a b) :named idle))(assert (! (= (mod (p n) 3) 0) :named multiple))
    (check-sat-assuming (a b))";

#[test]
fn our_unsat_has_a_core_until_the_assertions_change() {
    let script = format!(
        "{GIVING_UP}{NAMED}{AXIOMS}(push){NAMED_GOAL}(get-unsat-core)(echo \"and\")
         (get-unsat-assumptions)(pop)(assert (! (< n n) :named own))(check-sat)(get-unsat-core)"
    );
    for z3 in real_z3s() {
        let expected = "unsat\n(|is natural| multiple a)\nand\n(a)\nunsat\n(own)\n";
        assert_eq!(run_logged(&z3, &script).0, expected);
    }
}

#[test]
fn only_what_is_in_force_counts() {
    let z3 = giving_up(&bundled_z3(&[]));
    let natural = "(assert (>= n 0))";
    for (before, answer) in [
        (natural.into(), "unsat"),
        (format!("(push){natural}(pop 2)"), "unsat"),
        (format!("(push){natural}(push 0)(pop)"), "unknown"),
        (format!("(push 3){natural}(pop 1)"), "unknown"),
        (format!("(echo \"{natural}\") ; {natural}\n"), "unknown"),
        (format!("{natural}(reset){AXIOMS}"), "unknown"),
        (format!("{natural}(reset-assertions)(assert (= (p n) (** 3 (abs n))))"), "unknown"),
        // We could read these, but Z3 rejects them.
        ("(assert (>= (int.pow2 n) 1))".into(), "unknown"),
        (format!("(assert (>= (int.pow2 n) 1)){natural}"), "unsat"),
        // Z3 reads these, but we cannot.
        (format!("(declare-const s (Seq Int))(assert (= n (seq.len s))){natural}"), "unsat"),
        (
            "(declare-fun g (Int) Int)(declare-fun g (Real) Int)(assert (distinct (g 1) (g 1.5)))"
                .into(),
            "unknown",
        ),
    ] {
        let script = format!("{GIVING_UP}{AXIOMS}{before}(assert (= (mod (p n) 3) 0))(check-sat)");
        let (replies, log) = run_logged(&z3, &script);
        assert_eq!(replies.lines().last(), Some(answer), "{before}: {replies}{log}");
    }
}

#[test]
fn what_a_new_z3_could_not_take_over_costs_our_help() {
    let z3 = giving_up(&bundled_z3(&[]));
    for (before, answer, note) in [
        ("(set-option :produce-proofs true)", "unknown", "asks for proofs"),
        ("(declare-rel r (Int))", "unknown", "line 1 cannot be followed"),
        ("(declare-rel r (Int))(reset)", "unsat", "answered unsat"),
        ("(declare-const v Int)(minimize v)", "unknown", "line 1 cannot be followed"),
        ("(declare-const v Int)(push)(minimize v)(pop)", "unsat", "answered unsat"),
        ("(push)(pop)(set-option :global-declarations true)", "unknown", "line 1 cannot"),
        ("(set-option :rewriter.hi_div0 false)", "unknown", "left open"),
        ("(declare-const |-1| Int)", "unknown", "spelled like a numeral"),
        (
            "(define-fun-rec g ((k Int)) Int (ite (<= k 1) 0 (+ 1 (g (div k 2)))))",
            "unsat",
            "answered",
        ),
        (
            "(define-fun-rec g ((k Int)) Int (ite (= k 1) 0 (+ 1 (g (div k 2)))))",
            "unknown",
            "no solution",
        ),
        ("(declare-const v Nothing)", "unknown", "line 1 cannot be followed"),
    ] {
        let (replies, log) = run_logged(&z3, &format!("{before}\n{AXIOMS}{GOAL}(check-sat)"));
        assert_eq!(replies.lines().last(), Some(answer), "{before}");
        assert!(log.contains(note), "{before}: {log}");
    }
}

#[test]
fn what_z3_keeps_of_a_rejected_assertion_survives_our_answer() {
    let script = format!(
        "{GIVING_UP}(declare-const x Int)(assert (> x 0) (< x 5))
         (push){AXIOMS}{GOAL}(check-sat)(pop)(assert (< x 0))(check-sat)"
    );
    let (replies, log) = run_logged(&bundled_z3(&[]), &script);
    assert!(
        replies.ends_with("\nunsat\nunsat\n") && log.contains("answered unsat"),
        "{replies}{log}"
    );
}

#[test]
fn the_caret_of_an_old_z3_means_only_what_all_releases_agree_on() {
    let z3 = giving_up(&old_z3());
    for (assertion, answer) in [
        ("(and (>= n 0) (= (mod (^ 2 n) 3) 0))", "unsat"),
        ("(and (>= n 0) (<= (^ 2 n) n))", "unsat"),
        ("(< 0 (^ 2 n) 1)", "unknown"),
        ("(and (= n 0) (= (^ n n) 5))", "unknown"),
    ] {
        let script = format!("(declare-const n Int)(assert {assertion})(check-sat)");
        assert_eq!(run_logged(&z3, &script).0.trim_end(), answer, "{assertion}");
    }
}

#[test]
fn the_caret_of_our_own_z3_has_our_meaning() {
    let goal = GOAL.replace("(>= n 0)", "(>= n (^ m (- 1))) (> m 1)");
    let script = format!("{GIVING_UP}{AXIOMS}(declare-const m Int){goal}(check-sat)");
    let (replies, log) = run_logged(&bundled_z3(&[]), &script);
    assert_eq!((&*replies, &*log), ("unsat\n", "check in line 2: expsmt answered unsat\n"));
}

#[test]
fn a_function_that_is_no_power_gets_no_help_and_is_asked_about_once() {
    let script = "(declare-fun f (Int) Int)(assert (forall ((x Int)) (> (f x) x)))
        (assert (< (f 0) 0))(check-sat)(check-sat)";
    let (replies, log) = run_logged(&giving_up(&bundled_z3(&[])), script);
    assert_eq!((&*replies, &*log), ("unknown\nunknown\n", "check in line 2: no power\n"));
}

#[test]
fn a_power_that_comes_after_other_axioms_gets_our_help() {
    let mut dialogue = Dialogue::new(&mut proxy(&giving_up(&bundled_z3(&[]))));
    dialogue.tell("(declare-fun f (Int) Int)(assert (forall ((x Int)) (> (f x) x)))");
    assert_eq!(dialogue.ask("(check-sat)"), "unknown");
    assert_eq!(dialogue.ask("(check-sat-assuming ((< (f 0) 0)))"), "unsat");
    assert_eq!(dialogue.ask(&format!("(push){AXIOMS}{GOAL}(check-sat)(pop)")), "unsat");
    assert_eq!(dialogue.ask(&format!("(check-sat){AXIOMS}")), "unknown");
    assert_eq!(dialogue.ask(&format!("{GOAL}(check-sat)")), "unsat");
}

#[test]
fn every_limit_of_the_client_ends_the_wait_for_us() {
    let z3 = giving_up(&bundled_z3(&[]));
    for (limit, option, patience) in [
        ("-t:300", "", "600"),
        ("timeout=300", "", "600"),
        ("-T:4", "", "600"),
        ("-smt2", "(set-option :TIMEOUT 300)", "600"),
        ("-smt2", "(set-option :rlimit 10000)", "600"),
        ("-smt2", "", "0.3"),
    ] {
        let mut dialogue = Dialogue::new(proxy(&z3).arg(limit).env("EXPSMT_Z3_PATIENCE", patience));
        assert_eq!(dialogue.ask(&format!("{option}{}(check-sat)", crate::FERMAT)), "unknown");
    }
}
