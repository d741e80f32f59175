//! What SMT-LIB allows is read, or counts as lost, even where a client sees each error.

use crate::program::expsmt;

/// The last reply on standard input.
fn answer(script: &str) -> String {
    let (_, output, _) = expsmt(&[], &format!("{script} (check-sat)"));
    output.lines().last().unwrap_or_default().to_owned()
}

#[test]
fn rare_forms_are_read() {
    for script in [
        "(assert (str.<= \"a\" \"b\" \"a\"))",
        "(assert (fp.lt (_ -oo 3 5) (_ +oo 3 5) (_ +zero 3 5)))",
        "(assert (forall ((x Int) (x Bool)) x))",
        "(assert (= \"B\" (_ char #x41)))",
        "(assert (= ((as (_ extract 0 0) (_ BitVec 1)) #b01) #b0))",
        "(declare-const y |String|) (assert (distinct y y))",
        "(declare-const y (_ |BitVec| 2)) (assert (|bvult| y (_ |bv0| 2)))",
        "(assert (= ((_ |extract| 0 0) #b01) #b0))",
        "(assert ((_ |divisible| 2) (|str.len| \"a\")))",
        "(declare-datatype D ((k) (l))) (assert ((_ |is| k) l))",
        "(declare-const |match| Int) (declare-datatype D ((k))) (assert (match k ((k false))))",
        "(declare-const p Bool) (define-fun f ((x Int)) Bool (and (! p :named a) (> x 0)))
         (assert p) (assert (not a))",
    ] {
        assert_eq!(answer(script), "unsat", "{script}");
    }
}

#[test]
fn what_is_valid_but_not_read_is_lost() {
    for script in [
        "(declare-const f (-> Int Int)) (assert (distinct (@ f 1) (@ f 1)))",
        "(declare-const f (-> Int Int)) (assert (distinct (_ f 1) (_ f 1)))",
        "(declare-const f (-> Int Int Int)) (assert (distinct ((f 1) 2) ((f 1) 2)))",
        "(declare-datatype A ((a (v Int)))) (declare-datatype B ((b (v Int)))) (assert (< (v (b 1)) 1))",
        "(assert ((lambda ((x Int)) false) 1))",
        "(declare-const x Int) (declare-const x Bool) (assert (and x (not x)))",
    ] {
        assert_eq!(answer(script), "unknown", "{script}");
    }
    assert_eq!(answer("(assert (and 1 false))"), "sat");
}

#[test]
fn effort_counts_a_call_that_was_interrupted() {
    let script = "(declare-const x (_ BitVec 64)) (declare-const y (_ BitVec 64))
        (assert (= (bvmul x y) #x3fffffff7fffffc1)) (assert (bvult (_ bv1 64) x))
        (assert (bvult (_ bv1 64) y)) (assert (= ((_ extract 63 32) (bvor x y)) (_ bv0 32)))
        (set-option :timeout 1000) (check-sat) (get-info :rlimit)";
    // A Z3 that is slow to stop is left behind with its count, so a busy machine gets more tries.
    let is_counted = |_| {
        let (_, output, _) = expsmt(&[], script);
        let effort = output.strip_prefix("unknown\n(:rlimit ").expect(&output);
        effort.trim_end_matches(['\n', ')']).parse::<u64>().unwrap() > 10_000
    };
    assert!((0..20).any(is_counted));
}
