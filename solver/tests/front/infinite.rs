//! Axioms that have only infinite models, or on which Z3 trips, beside a power.

use crate::{run, z3};

/// `n` is 5.
const POWER: &str = "(declare-const n Int) (assert (= (** 3 n) 243))";
const BOXES: &str = "(declare-fun box (Int) U) (declare-fun unbox (U) Int) (declare-const u U)";
const INVERSE: &str = "(forall ((i Int)) (= (unbox (box i)) i))";

/// Z3 finds no way to make `formula` false in the model, which makes datatypes of the sorts
/// `carried`. `others` declares the remaining sorts.
#[track_caller]
fn assert_model(carried: &[&str], others: &str, symbols: &str, formula: &str) {
    let sorts: String = carried.iter().map(|sort| format!("(declare-sort {sort} 0)")).collect();
    let reply = run(&format!(
        "{others} {sorts} {symbols} {POWER} (assert (and {formula})) (check-sat) (get-model)"
    ));
    let model = reply.strip_prefix("sat\n(").and_then(|it| it.strip_suffix(")\n")).expect(&reply);
    let pasted = format!("{others} {model} (assert (not (and {formula}))) (check-sat)");
    assert_eq!(z3(&pasted), "unsat\n", "{pasted}");
}

#[test]
fn injections_become_constructors() {
    assert_model(&["U"], "", BOXES, &format!("{INVERSE} (= (unbox u) n) (distinct u (box n))"));
    let onto = "(forall ((b U)) (= (box (unbox b)) b))";
    assert_model(&["U"], "", BOXES, &format!("{INVERSE} {onto} (= (unbox u) n)"));
    let injective = "(forall ((i Int) (j Int)) (=> (= (box i) (box j)) (= i j)))";
    assert_model(&["U"], "", BOXES, &format!("{injective} (= u (box n))"));
    assert_model(
        &["|a U|"],
        "(declare-datatype Tag ((number) (truth) (other)))",
        "(declare-fun int (Int) |a U|) (declare-fun toInt (|a U|) Int) (declare-const @int Int)
         (declare-fun bool (Bool) |a U|) (declare-fun toBool (|a U|) Bool)
         (declare-fun tag (|a U|) Tag) (declare-const u |a U|) (declare-const v |a U|)",
        "(forall ((i Int)) (and (= (toInt (int i)) i) (= (tag (int i)) number)))
         (forall ((p Bool)) (and (= (toBool (bool p)) p) (= (tag (bool p)) truth)))
         (forall ((b |a U|)) (=> (= (tag b) number) (= (int (toInt b)) b)))
         (= (tag u) number) (= (toInt u) n @int) (= (tag v) truth) (toBool v)",
    );
    assert_model(
        &["Items"],
        "",
        "(declare-const nil Items) (declare-fun cons (Int Items) Items) (declare-const l Items)
         (declare-fun first (Items) Int) (declare-fun rest (Items) Items)",
        "(forall ((x Int) (l Items))
           (and (= (first (cons x l)) x) (= (rest (cons x l)) l) (distinct nil (cons x l))))
         (= (first (rest l)) n)",
    );
}

#[test]
fn what_is_read_and_written_becomes_an_array() {
    assert_model(
        &["Bag"],
        "",
        "(declare-const empty Bag) (declare-const s Bag) (declare-fun has (Int Bag) Bool)
         (declare-fun add (Int Bag) Bag) (declare-fun remove (Int Bag) Bag)",
        "(forall ((x Int)) (not (has x empty)))
         (forall ((x Int) (y Int) (s Bag)) (= (has y (add x s)) (or (= x y) (has y s))))
         (forall ((x Int) (y Int) (s Bag)) (= (has y (remove x s)) (and (distinct x y) (has y s))))
         (has n (remove 4 s)) (not (has 6 s))",
    );
    assert_model(
        &["Heap", "U"],
        "",
        &format!(
            "{BOXES} (declare-const h Heap) (declare-fun read (Heap Int Int) U)
             (declare-fun write (Heap Int Int U) Heap)"
        ),
        &format!(
            "{INVERSE} (forall ((h Heap) (r Int) (f Int) (v U)) (= (read (write h r f v) r f) v))
             (forall ((h Heap) (r Int) (f Int) (s Int) (g Int) (v U))
               (or (and (= r s) (= f g)) (= (read (write h r f v) s g) (read h s g))))
             (= (unbox (read (write h 1 2 u) 2 1)) n) (= (unbox u) 0)"
        ),
    );
}

#[test]
fn laws_and_definitions_by_cases_keep_no_model_from_being_found() {
    assert_model(
        &[],
        "",
        "(declare-fun size (Int) Int)",
        "(forall ((x Int) (y Int) (z Int)) (=> (<= x y) (<= 0 z) (<= (* x z) (* y z))))
         (forall ((x Int)) (=> (<= 0 x) (= (size x) x)))
         (forall ((x Int)) (=> (< x 0) (= (size x) (- x)))) (= (size (- n)) 5)",
    );
}

#[test]
fn a_finite_model_comes_first() {
    let reply = run(&format!(
        "(declare-sort Bag 0) (declare-fun has (Bag Int) Bool) (declare-fun add (Bag Int) Bag)
         (assert (forall ((s Bag) (x Int) (y Int)) (= (has (add s x) y) (or (= x y) (has s y)))))
         {POWER} (declare-const s Bag) (assert (has s n)) (check-sat) (eval s)"
    ));
    assert_eq!(reply, "sat\n(as @Bag_0 Bag)\n");
}

#[test]
fn a_completed_model_divides_by_zero_as_its_arithmetic_does() {
    let reply = run(&format!(
        "(declare-sort U 0) {BOXES} {POWER} (assert {INVERSE}) (assert (= (unbox u) (- n 5)))
         (assert (= (div n (unbox u)) 7)) (check-sat) (eval (div 5 0))"
    ));
    assert_eq!(reply, "sat\n7\n");
}

#[test]
fn a_wrong_conjecture_gives_no_answer() {
    let limited = |facts: &str| {
        run(&format!(
            "(set-option :rlimit 1000000) (declare-sort U 0) {BOXES} {POWER} (assert {INVERSE})
             (declare-fun other (Int) U) {facts} (check-sat)"
        ))
    };
    // As constructors the two would differ.
    let overlapping =
        "(assert (forall ((i Int)) (= (unbox (other i)) i))) (assert (= (box n) (other 5)))";
    assert_ne!(limited(overlapping), "unsat\n");
    let false_law = "(assert (forall ((x Int)) (distinct (* x x) 1522756)))";
    assert_ne!(limited(false_law), "sat\n");
    let two_elements = "(assert (forall ((a U) (b U) (c U)) (not (distinct a b c))))";
    assert_ne!(limited(two_elements), "sat\n");
}

#[test]
fn values_agree_with_the_model_or_are_refused() {
    let reply = run(&format!(
        "(declare-sort U 0) (declare-datatype R ((record (field U)))) {BOXES} {POWER}
         (assert {INVERSE}) (assert (= u (box n))) (check-sat)
         (get-value (u (unbox (box 7)) (= u (box 6)))) (eval ((as const (Array U U)) u))
         (eval (exists ((b U)) (= (unbox b) 9))) (eval (as @U_0 U)) (eval (record u)) (eval n)"
    ));
    let lines: Vec<&str> = reply.lines().collect();
    let values = "((u (@box 5)) ((unbox (box 7)) 7) ((= u (box 6)) false))";
    assert_eq!(lines[..4], ["sat", values, "((as const (Array U U)) (@box 5))", "true"], "{reply}");
    assert!(lines[4..6].iter().all(|line| line.contains("makes a datatype")), "{reply}");
    assert_eq!(lines[6..], ["5"]);
}

#[test]
fn under_patterns_alone_there_is_only_a_candidate() {
    let reply = run(&format!(
        "(set-option :smt.mbqi false) (declare-sort U 0) {BOXES} {POWER}
         (assert {INVERSE}) (assert (= u (box n))) (check-sat) (get-value (n u))"
    ));
    assert_eq!(reply, "unknown\n((n 5) (u (as @U_0 U)))\n");
}

#[test]
fn the_library_gives_a_value_in_the_datatype() -> Result<(), expsmt::Error> {
    use expsmt::{Answer, Operator, Solver, Sort};
    let (mut solver, sort) = (Solver::new(), Sort::uninterpreted("U")?);
    let wrap = solver.function("wrap", &[Sort::INT], sort.clone());
    let unwrap = solver.function("unwrap", &[sort], Sort::INT);
    let [i, n] = ["i", "n"].map(|name| solver.variable(name, Sort::INT));
    let [two, eight] = [2, 8].map(|value| solver.int(value));
    let (any, wrapped) = (solver.call(wrap, &[i])?, solver.call(wrap, &[n])?);
    let (back, power) = (solver.call(unwrap, &[any])?, solver.apply(Operator::Pow, &[two, n])?);
    let inverse = solver.apply(Operator::Eq, &[back, i])?;
    for fact in [solver.forall(&[i], inverse)?, solver.apply(Operator::Eq, &[power, eight])?] {
        solver.assert(fact)?;
    }
    assert_eq!(solver.check(), Answer::Sat);
    assert_eq!(solver.value(wrapped)?.to_string(), "(@wrap 3)");
    Ok(())
}
