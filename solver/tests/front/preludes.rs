//! What verifiers send beside arithmetic: datatypes, recursion, words, real powers and options.

use crate::{assert_replies, run, run_with};
use expsmt::{Answer, Operator, Solver, Sort};

const LIST: &str = "(declare-datatypes ((List 1)) ((par (T) ((nil) (cons (head T) (tail (List T)))))))
    (define-fun-rec length ((l (List Int))) Int (match l ((nil 0) ((cons _ rest) (+ 1 (length rest))))))";

#[test]
fn datatypes_have_models_testers_and_cases() {
    let script = format!(
        "{LIST} (declare-const l (List Int)) (declare-const n Int)
         (assert (and ((_ is cons) l) (is-nil (tail l)) (= (head l) (** 2 n)) (< 20 (head l) 40)))
         (check-sat) (get-value (l (length l) n))
         (assert (= (length l) 2)) (check-sat)"
    );
    let values = "((l ((as cons (List Int)) 32 (as nil (List Int)))) ((length l) 1) (n 5))";
    assert_replies(&script, &["sat", values, "unsat"]);
}

#[test]
fn the_older_syntax_and_mutual_recursion_are_read() {
    let script = "(declare-datatypes (T) ((Tree (node (label T) (children Forest))) (Forest empty (grow (first Tree) (rest Forest)))))
        (declare-const t (Tree Int)) (assert (= (first (children t)) t)) (assert (is-grow (children t))) (check-sat)";
    assert_replies(script, &["unsat"]);
}

#[test]
fn a_selector_on_another_constructor_is_up_to_the_model() {
    let script = format!(
        "{LIST} (assert (= (head (as nil (List Int))) 5)) (check-sat) (eval (head (as nil (List Int))))"
    );
    assert_replies(&script, &["sat", "5"]);
}

#[test]
fn faulty_datatypes_and_words_are_named() {
    for (command, cause) in [
        ("(declare-datatype S ((s (next S))))", "`S` has no value"),
        ("(assert (= nil nil))", "which `List` is meant?"),
        ("(assert (match (cons 1 (as nil (List Int))) ((nil true))))", "no case matches `cons`"),
        ("(assert (= (bvadd #x0 #b1) #x0))", "argument 2 of `bvadd` has sort (_ BitVec 1)"),
        ("(assert (= ((_ extract 4 0) #x0) #x0))", "a word of 4 bits has no bits 4 down to 0"),
        ("(assert (= #xg #x0))", "`#xg` is not a bit-vector"),
        ("(declare-const w (_ BitVec 100000))", "more than 65536 bits"),
    ] {
        let output = run(&format!("{LIST} {command}"));
        assert!(output.contains(cause), "{command}: {output}");
    }
}

#[test]
fn words_are_printed_and_arrays_over_them_may_be_full() {
    let script = "(declare-const w (_ BitVec 12)) (declare-const n Int)
        (assert (and (= w ((_ int_to_bv 12) (** 3 n))) (= n 8))) (check-sat) (get-value (w ((_ extract 2 0) w)))
        (define-sort A () (Array (_ BitVec 1) Int))
        (assert (distinct (store (store ((as const A) 0) #b0 1) #b1 1) ((as const A) 1))) (check-sat)";
    assert_replies(script, &["sat", "((w #x9a1) (((_ extract 2 0) w) #b001))", "unsat"]);
}

#[test]
fn strings_and_floats_are_left_to_z3() {
    let script = "(declare-const s String) (declare-const n Int) (declare-const f Float32)
        (assert (= (str.++ s s) \"abab\")) (assert (= (** 2 n) (* 4 (str.len s))))
        (assert (fp.lt f (_ +zero 8 24))) (check-sat) (get-value (s n))
        (assert (fp.isNaN f)) (check-sat)";
    assert_replies(script, &["sat", "((s \"ab\") (n 3))", "unsat"]);
}

#[test]
fn a_definition_without_a_solution_is_not_satisfied_and_ends_with_its_level() {
    let script =
        "(push) (define-fun-rec f ((x Int)) Int (+ (f x) 1)) (check-sat) (pop) (check-sat)";
    let output = run(script);
    assert!(!output.starts_with("sat") && output.ends_with("\nsat\n"), "{output}");
}

#[test]
fn an_unused_declaration_costs_nothing() {
    let script =
        "(declare-fun f ((Seq Int)) Int) (define-fun g ((r Real)) Real (sin r)) (check-sat)";
    assert_replies(script, &["sat"]);
    assert!(run(&format!("{script} (assert (> (g 1.0) 0))")).contains("transcendental"));
}

#[test]
fn a_recognised_function_has_a_model_that_meets_its_axioms() {
    let script = "(declare-fun two (Int) Int) (declare-const k Int) (assert (= (two 0) 1))
        (assert (forall ((i Int)) (=> (> i 0) (= (two i) (* 2 (two (- i 1)))))))
        (assert (and (> k 0) (= (two k) 1024))) (check-sat) (get-value (k (two 40)))";
    assert_replies(script, &["sat", "((k 10) ((two 40) 1099511627776))"]);
}

#[test]
fn real_powers_are_exact_for_exponents_of_either_sign() {
    for (base, top, bottom) in [
        ("1.5", 3_i64, 2_i64),
        ("(- (/ 2 3))", -2, 3),
        ("(to_real m)", 5, 1),
        ("(/ m 2)", 5, 2),
        ("r", 7, 4),
    ] {
        for exponent in -3..=3_i32 {
            let [top, bottom] = [top, bottom].map(|part| part.pow(exponent.unsigned_abs()));
            let [top, bottom] = if exponent < 0 { [bottom, top] } else { [top, bottom] };
            let script = format!(
                "(declare-const n Int) (declare-const m Int) (declare-const r Real)
                 (assert (and (= n {exponent}) (= m 5) (= r 1.75)))
                 (define-const exact Bool (= (^ {base} (to_real n)) (/ {top} {bottom})))
                 (check-sat-assuming (exact)) (check-sat-assuming ((not exact)))"
            );
            assert_replies(&script, &["sat", "unsat"]);
        }
    }
}

#[test]
fn a_power_that_may_be_irrational_says_so() {
    let script = "(assert (> (^ 2.0 0.5) 1.0)) (check-sat) (get-info :reason-unknown)";
    assert_replies(script, &["unknown", "(:reason-unknown \"a power may be irrational\")"]);
}

#[test]
fn zero_to_a_negative_power_is_zero_unless_the_answer_needs_more() {
    let script = "(declare-const n Int) (declare-const x Int) (assert (and (< n 0) (= x (** 0 n))))
        (assert (or (= x 0) (> x 6))) (check-sat) (eval x)";
    assert_eq!(
        run_with(script.as_bytes(), |s| s.config.presolve = false),
        ("sat\n0\n".into(), String::new())
    );
    let (output, warnings) =
        run_with(format!("{script} (assert (> x 0)) (check-sat)").as_bytes(), |_| {});
    assert!(output.ends_with("sat\n") && warnings.contains("(** 0 n)"), "{output} {warnings}");
}

#[test]
fn the_resource_limit_ends_a_check_at_the_same_point_every_time() {
    let script = format!(
        "(set-option :rlimit 300000) {} (check-sat) (get-info :reason-unknown) (get-info :rlimit)",
        crate::FERMAT
    );
    let output = run(&script);
    assert!(
        output
            .starts_with("unknown\n(:reason-unknown \"max. resource limit exceeded\")\n(:rlimit "),
        "{output}"
    );
    assert_eq!(run(&script), output);
}

#[test]
fn a_name_serves_later_in_its_own_command() {
    assert_replies(
        "(declare-const x Int) (assert (and (! (> x 0) :named p) (not p))) (check-sat)",
        &["unsat"],
    );
}

#[test]
fn the_clients_options_reach_z3_and_unknown_ones_do_no_harm() {
    let problem =
        "(declare-sort U 0) (declare-fun f (U) U) (assert (forall ((x U)) (distinct (f x) x)))
        (check-sat) (get-info :all-statistics)";
    let output = run(&format!(
        "(set-option :smt.no_such_option 3) (set-option :smt.qi.eager_threshold oops) {problem}"
    ));
    assert!(output.starts_with("sat\n(:iterations 1\n"), "{output}");
    let output = run(&format!(
        "(set-option :auto_config false) (set-option :smt.mbqi false) {problem} (get-info :reason-unknown)"
    ));
    assert!(
        output.starts_with("unknown") && output.ends_with("(:reason-unknown incomplete)\n"),
        "{output}"
    );
}

#[test]
fn interpreting_warns_of_negative_exponents() {
    let (_, warnings) = run_with(&b"(declare-fun p (Int Int) Int) (check-sat)"[..], |s| {
        s.interpreted = vec!["p".into()]
    });
    assert!(
        warnings.contains("negative exponents") && warnings.contains("recognised"),
        "{warnings}"
    );
}

#[test]
fn the_library_has_recursion_words_and_cores() -> Result<(), expsmt::Error> {
    let mut solver = Solver::new();
    let (n, word) = (solver.variable("n", Sort::INT), solver.variable("w", Sort::bit_vector(8)?));
    let [zero, one, two] = [0, 1, 2].map(|value| solver.int(value));
    let twos = solver.function("twos", &[Sort::INT], Sort::INT);
    let (less, is_last) =
        (solver.apply(Operator::Sub, &[n, one])?, solver.apply(Operator::Le, &[n, zero])?);
    let rest = solver.call(twos, &[less])?;
    let double = solver.apply(Operator::Mul, &[two, rest])?;
    let body = solver.apply(Operator::Ite, &[is_last, one, double])?;
    solver.define_recursive(twos, &[n], body)?;

    let (power, number, eight) =
        (solver.call(twos, &[n])?, solver.builtin("ubv_to_int", &[], &[word])?, solver.int(8));
    let fits = solver.apply(Operator::Eq, &[power, number])?;
    let [is_large, is_positive] =
        [[n, eight], [n, one]].map(|sides| solver.apply(Operator::Ge, &sides));
    let (is_large, is_positive) = (is_large?, is_positive?);
    assert_eq!(solver.check_assuming(&[fits, is_positive], None)?, Answer::Sat);
    assert_eq!(solver.value(word)?.to_unsigned(), solver.value(power)?.to_integer());
    assert_eq!(solver.unsat_core(), Err(expsmt::Error::NoCore));
    assert_eq!(solver.check_assuming(&[fits, is_positive, is_large], None)?, Answer::Unsat);
    assert_eq!(solver.unsat_core()?, [fits, is_large]);
    Ok(())
}
