//! Whatever certificate the solver writes, the checker accepts. Where it could not, there is none.

use crate::certificates::scratch;
use crate::program::expsmt;
use expsmt::{Operator, Proof, Script, Solver, Sort};
use expsmt_check::{Answer, check};
use std::fs;

/// What the checker shows of the file that the solver writes, or the warnings if there is none.
#[track_caller]
fn outcome(test: &str, problem: &[u8]) -> Result<Vec<Answer>, String> {
    let (mut script, file, mut warnings) = (Script::default(), scratch(test), Vec::new());
    script.certificate = Some(file.clone().into());
    script.run(problem, std::io::sink(), &mut warnings).unwrap();
    let written = fs::read(file).map_err(|_| String::from_utf8(warnings).unwrap())?;
    match check(problem, &written) {
        Ok(shown) => Ok(shown.into_iter().map(|(_, answer)| answer).collect()),
        Err(failure) => panic!("{failure}\n{:.600}", String::from_utf8_lossy(problem)),
    }
}

/// A check with a model and one without, if `claim` holds where x is 4 and not where it is 3.
fn both_ways(prelude: &str, claim: &str) -> String {
    format!(
        "{prelude}\n(declare-const x Int)\n(assert {claim})\n\
         (check-sat-assuming ((= x 4)))\n(assert (= x 3))\n(check-sat)\n"
    )
}

/// `count` constants, and the claim that they differ.
fn distinct(count: usize) -> String {
    let names = Vec::from_iter((0..count).map(|index| format!("c{index}")));
    let declarations = names.iter().map(|name| format!("(declare-const {name} Int)"));
    format!("{} (assert (distinct {}))", String::from_iter(declarations), names.join(" "))
}

#[test]
fn the_checker_reads_the_rarer_spellings() {
    for (prelude, claim) in [
        ("", "((_ divisible 2) x)"),
        ("(define-fun f ((n Int)) Int n)", "(> ((as f Int) x) 3)"),
        ("", "(> (as x Real) 3.5)"),
        ("", "((as (_ divisible 4) Bool) x)"),
        ("(push) (declare-sort U 0) (pop) (define-sort U () Int) (define-const u U 4)", "(= x u)"),
        (
            "(declare-datatype U ((v))) (reset) (define-sort U () Int) (define-const u U 4)",
            "(= x u)",
        ),
        ("(define-sort Set (T) (Array T Bool))", "(> x 3)"),
        ("(declare-const mod Int)", "(and (= mod x) (= (mod mod 2) 0))"),
        ("(define-fun pow ((base Int) (exp Int)) Int (exp base exp))", "(= (pow 2 x) 16)"),
        ("", "(let ((abs x)) (> (abs abs) 3))"),
        ("(define-fun-rec four () Int 4)", "(= x four)"),
        ("(assert true) (set-option :global-declarations false)", "(> x 3)"),
        ("(check-sat-assuming (true)) (labels) (reset)", "(> x 3)"),
    ] {
        let shown = outcome("spellings.proof", both_ways(prelude, claim).as_bytes());
        let is_whole = shown.as_ref().is_ok_and(|it| it.ends_with(&[Answer::Sat, Answer::Unsat]));
        assert!(is_whole, "{prelude} {claim}: {shown:?}");
    }
}

#[test]
fn what_a_proof_does_not_need_is_no_obstacle() {
    let pair = "(declare-datatype P ((pair (left Int) (right Int)))) (declare-const p P)";
    let popped = format!("(push) {} (pop)", distinct(500));
    for (prelude, claim, shown) in [
        (pair, "(match p (((pair a _) (> x 3))))", &[Answer::Unsat][..]),
        (pair, "(match p ((any (> x 3))))", &[Answer::Unsat]),
        ("(declare-const y Int) (assert (>= (exp (exp y 64) 64) 0))", "(> x 3)", &[Answer::Unsat]),
        (&popped, "(> x 3)", &[Answer::Sat, Answer::Unsat]),
    ] {
        let found = outcome("subset.proof", both_ways(prelude, claim).as_bytes());
        assert_eq!(found.as_deref(), Ok(shown), "{prelude:.200} {claim}");
    }
    let script = format!("{} (assert (< c0 c0)) (check-sat)", distinct(500));
    assert_eq!(outcome("subset.proof", script.as_bytes()), Ok(vec![Answer::Unsat]));
}

#[test]
fn a_file_as_people_save_it_has_its_certificates() {
    let script = both_ways("(declare-const |é| Int)", "(> x |é| 2)");
    let latin = |text: &str| Vec::from_iter(text.chars().map(|c| c as u8));
    let wide = |bytes: fn(u16) -> [u8; 2]| Vec::from_iter(script.encode_utf16().flat_map(bytes));
    let mut files = vec![
        latin(&script),
        latin(&script.replace(' ', "\u{a0}")),
        ["; café\n".into(), latin(&script)].concat(),
        wide(u16::to_le_bytes),
        wide(u16::to_be_bytes),
    ];
    for blank in ["\u{a0}", "\u{feff}", "\u{200b}", "\x0b", "\x0c", "\x1a", "\r\n"] {
        let text = script.replace('\n', blank);
        files.extend([[text.as_bytes(), &latin("; café")].concat(), text.into()]);
    }
    for file in files {
        let shown = outcome("saved.proof", &file);
        assert_eq!(shown, Ok(vec![Answer::Sat, Answer::Unsat]), "{}", file.escape_ascii());
    }
}

#[test]
fn there_is_no_file_that_the_checker_could_not_read() {
    let letters = String::from_iter("abcde".chars().map(|c| format!("(declare-const {c} Int)")));
    let doubling = |n| format!("(define-fun f{} ((y Int)) Int (f{n} (f{n} y)))", n + 1);
    let doublings = String::from_iter((0..15).map(doubling));
    let deep = format!("(> {}x{} 3)", "(+ 0 ".repeat(5000), ")".repeat(5000));
    for (prelude, claim, cause) in [
        ("(define-sort N (T) T) (define-const n (N Int) 3)", "(> x n)", "`define-sort`"),
        ("(declare-sort U 0) (declare-const abs U)", "(> (abs x) 3)", "name of an operator"),
        ("(declare-const |a\r\nb| Int)", "(> x |a\r\nb| 2)", "carriage return"),
        ("(declare-const |a\\| Int)", "(> x 3)", "backslash"),
        (
            "(set-option :global-declarations true) (define-fun-rec f ((n Int)) Int n)",
            "(> x 3)",
            "`:global-declarations`",
        ),
        ("(declare-const y Int) (declare-const y Int)", "(> x 3)", "a command has failed"),
        ("(simplify 1)", "(> x 3)", "a command has failed"),
        ("(asert true)", "(> x 3)", "a command has failed"),
        ("(pop)", "(> x 3)", "a command has failed"),
        ("(push) (asert true) (pop)", "(> x 3)", "a command has failed"),
        ("(asert true) (reset)", "(> x 3)", "a command has failed"),
        ("(declare-const true Bool)", "(> x 3)", "a command has failed"),
        ("(check-sat-using smt)", "(> x 3)", "a command has failed"),
        ("stray text", "(> x 3)", "a command has failed"),
        ("", "(> (exp (exp x 64) 64) (exp 3 4096))", "too large"),
        (&letters, "(and (> x 3) (>= (exp (+ a b c d e) 40) 0))", "too large"),
        (&format!("(define-fun f0 ((y Int)) Int (+ y 1)) {doublings}"), "(> x 3)", "too large"),
        ("", &deep, "too large"),
    ] {
        let found = outcome("unreadable.proof", both_ways(prelude, claim).as_bytes());
        let is_refused = found.as_ref().is_err_and(|it| it.contains(cause));
        assert!(is_refused, "{prelude:.200} {claim:.200}: {found:?}");
    }
}

/// The solver can only estimate the checker's work, so the sizes cross the limits of both.
#[test]
fn a_model_is_accepted_up_to_the_size_at_which_there_is_none() {
    let declarations = "(declare-const a Int) (declare-const b Int) (declare-const c Int)";
    let power =
        |n| format!("{declarations} (assert (= a b c 1)) (assert (> (exp (+ a b c 1) {n}) 0))");
    for scripts in [[4, 20, 28, 36, 64].map(power), [4, 100, 150, 200, 400].map(distinct)] {
        let run = |script| outcome("sizes.proof", format!("{script} (check-sat)").as_bytes());
        let [smallest, .., largest] = scripts.map(run);
        assert_eq!(smallest, Ok(vec![Answer::Sat]));
        assert!(largest.as_ref().is_err_and(|it| it.contains("too large")), "{largest:?}");
    }
}

#[test]
fn converting_takes_no_certificate() {
    let file = scratch("converted.proof");
    let (status, replies, _) =
        expsmt(&["--convert", "--certificate", &file], "(assert true) (check-sat)");
    assert_eq!((status, replies.lines().count(), fs::exists(file).unwrap()), (1, 1, false));
    assert!(replies.contains("takes no `--certificate`"), "{replies}");
}

#[test]
fn the_library_has_a_proof_whatever_its_symbols_and_sorts_are_called() {
    let names = "|a\\ |a\r\nb |@1|@x1|@w1|-3|3|1.5|let|forall|_|!|as|match|true|exp|:a|#b1|é|\u{feff}|a;b|\"|a\\";
    for name in names.split('|').chain(["a|b"]) {
        let mut solver = Solver::new();
        let sort = Sort::uninterpreted(name).unwrap_or(Sort::REAL);
        let element = solver.variable(name, sort.clone());
        let function = solver.function(name, &[sort], Sort::INT);
        let (base, exponent) = (solver.int(2), solver.call(function, &[element]).unwrap());
        let (power, bound) = (solver.apply(Operator::Exp, &[base, exponent]), solver.int(-3));
        let claim = solver.apply(Operator::Lt, &[power.unwrap(), bound]).unwrap();
        assert_eq!(solver.check_assuming(&[claim], None), Ok(expsmt::Answer::Unsat));
        // A symbol can be renamed, but a sort cannot.
        if name.ends_with('\\') {
            assert!(solver.proof(None).is_err_and(|it| it.to_string().contains("backslash")));
            continue;
        }
        let Proof { problem, certificate, .. } = solver.proof(None).unwrap();
        let shown = check(problem.as_bytes(), certificate.as_bytes());
        assert_eq!(shown, Ok(vec![(1, Answer::Unsat)]), "{name:?}\n{problem}\n{certificate}");
    }
}

#[test]
fn a_bitwise_operator_leaves_no_file() {
    for claim in ["(= (piand 3 x 4) 4)", "(and (> x 3) (>= ((_ iand 3) x 4) 0))"] {
        let warnings = outcome("bitwise", both_ways("", claim).as_bytes()).unwrap_err();
        assert!(warnings.contains("a bitwise operator"), "{warnings}");
    }
    let own = both_ways("(define-fun piand ((n Int)) Int n)", "(> (piand x) 3)");
    assert_eq!(outcome("own-piand", own.as_bytes()), Ok(vec![Answer::Sat, Answer::Unsat]));
}
