//! The variables become terms of other theories. Those terms can take any values, each by itself.

use super::problem::Problem;
use crate::testing::soak::sexpr::Sexpr;

/// Declares `theory` and what `each` says of a variable's name, and puts `place` for the variable.
/// That gets its name, its number, and a state: 1 in the goal and 0 in the hypotheses.
fn relocate(
    problem: &mut Problem,
    theory: &str,
    each: fn(&Sexpr, usize) -> String,
    place: fn(&Sexpr, usize, u8) -> String,
) -> Option<()> {
    let variables = std::mem::take(&mut problem.variables);
    problem.declare(theory);
    variables.iter().zip(0..).for_each(|(name, number)| problem.declare(&each(name, number)));
    let last = problem.facts.len() - 1;
    for (at, fact) in problem.facts.iter_mut().enumerate() {
        let moved = |part: Sexpr| match variables.iter().position(|name| *name == part) {
            Some(number) => sexpr!("{}", place(&part, number, u8::from(at == last))),
            None => part,
        };
        *fact = fact.rewritten(&mut |items| Sexpr::List(items.into_iter().map(moved).collect()));
    }
    (!variables.is_empty()).then_some(())
}

fn nothing(_: &Sexpr, _: usize) -> String {
    String::new()
}

/// The goal reads a copy of the record in which another field has changed.
pub fn record(problem: &mut Problem) -> Option<()> {
    let fields: String = problem.variables.iter().map(|x| format!("({x} Int)")).collect();
    let copies: String = problem.variables.iter().map(|x| format!("({x} state0)")).collect();
    let theory = format!(
        "(declare-datatype State ((state (clock Int) {fields})))
         (declare-const state0 State) (declare-const state1 State)
         (assert (= state1 (state (+ (clock state0) 1) {copies})))"
    );
    relocate(problem, &theory, nothing, |x, _, state| format!("({x} state{state})"))
}

pub fn options(problem: &mut Problem) -> Option<()> {
    relocate(
        problem,
        "(declare-datatypes ((Maybe 1)) ((par (T) ((none) (some (content T))))))",
        |x, _| {
            format!("(declare-const {x} (Maybe Int)) (assert (distinct {x} (as none (Maybe Int))))")
        },
        |x, _, _| format!("(content {x})"),
    )
}

pub fn cells(problem: &mut Problem) -> Option<()> {
    let theory = "(declare-const memory (Array Int Int))";
    relocate(problem, theory, nothing, |_, number, _| format!("(select memory {number})"))
}

/// Cells at fixed distances from an unknown address.
pub fn offsets(problem: &mut Problem) -> Option<()> {
    let theory = "(declare-const memory (Array Int Int)) (declare-const frame Int)";
    relocate(problem, theory, nothing, |_, n, _| format!("(select memory (+ frame {}))", 4 * n))
}

/// Each variable is a reference, and `change` takes `heap0` to `heap1` by writing to `other` alone.
fn heaps(
    problem: &mut Problem,
    change: &str,
    place: fn(&Sexpr, usize, u8) -> String,
) -> Option<()> {
    let references: String = problem.variables.iter().map(|x| format!(" {x}")).collect();
    problem.declare("(declare-sort Ref 0) (declare-const other Ref)");
    relocate(problem, change, |x, _| format!("(declare-const {x} Ref)"), place)?;
    problem.declare(&format!("(assert (distinct other{references}))"));
    Some(())
}

const ARRAYS: &str = "(declare-const heap0 (Array Ref Int)) (declare-const heap1 (Array Ref Int))";

fn in_array(reference: &Sexpr, _: usize, state: u8) -> String {
    format!("(select heap{state} {reference})")
}

pub fn stores(problem: &mut Problem) -> Option<()> {
    let change = "(assert (= heap1 (store heap0 other (+ (select heap0 other) 1))))";
    heaps(problem, &format!("{ARRAYS}{change}"), in_array)
}

pub fn frame(problem: &mut Problem) -> Option<()> {
    let change = "(assert (forall ((r Ref))
        (! (or (= r other) (= (select heap1 r) (select heap0 r))) :pattern ((select heap1 r)))))";
    heaps(problem, &format!("{ARRAYS}{change}"), in_array)
}

/// Boogie states the theory of arrays in axioms.
pub fn maps(problem: &mut Problem) -> Option<()> {
    let change = "(declare-sort Heap 0) (declare-const heap0 Heap) (declare-const heap1 Heap)
        (declare-fun read (Heap Ref) Int) (declare-fun write (Heap Ref Int) Heap)
        (assert (forall ((h Heap) (r Ref) (v Int)) (! (= (read (write h r v) r) v) :weight 0)))
        (assert (forall ((h Heap) (r Ref) (s Ref) (v Int))
          (! (or (= r s) (= (read (write h r v) s) (read h s))) :weight 0)))
        (assert (= heap1 (write heap0 other 0)))";
    heaps(problem, change, |x, _, state| format!("(read heap{state} {x})"))
}

/// Attributes of one object, which has two names.
pub fn functions(problem: &mut Problem) -> Option<()> {
    relocate(
        problem,
        "(declare-sort Object 0) (declare-const this0 Object) (declare-const this1 Object)
         (assert (= this0 this1))",
        |x, _| format!("(declare-fun {x} (Object) Int)"),
        |x, _, state| format!("({x} this{state})"),
    )
}

/// The integers are among the values of one sort for everything. The goal boxes them once more.
pub fn boxes(problem: &mut Problem) -> Option<()> {
    let theory = "(declare-sort Box 0) (declare-sort Tag 0) (declare-const intTag Tag)
        (declare-fun box (Int) Box) (declare-fun unbox (Box) Int) (declare-fun tag (Box) Tag)
        (assert (forall ((i Int)) (! (= (unbox (box i)) i) :pattern ((box i)))))
        (assert (forall ((i Int)) (! (= (tag (box i)) intTag) :pattern ((box i)))))
        (assert (forall ((b Box))
          (! (=> (= (tag b) intTag) (= (box (unbox b)) b)) :pattern ((unbox b)))))";
    relocate(
        problem,
        theory,
        |x, _| format!("(declare-const {x} Box) (assert (= (tag {x}) intTag))"),
        |x, _, state| match state {
            0 => format!("(unbox {x})"),
            _ => format!("(unbox (box (unbox {x})))"),
        },
    )
}
