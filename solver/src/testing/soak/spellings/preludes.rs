//! Facts about fresh symbols, which can be met whatever values the variables have.

use super::problem::Problem;
use crate::testing::soak::sexpr::Sexpr;

/// Declares `theory`, and supposes `fact` of each variable.
fn mention(problem: &mut Problem, theory: &str, fact: fn(&Sexpr) -> String) -> Option<()> {
    problem.declare(theory);
    let facts: String = problem.variables.iter().map(fact).collect();
    problem.suppose(&facts);
    Some(())
}

/// Sets of integers, of which the problem says nothing.
pub fn unrelated(problem: &mut Problem) -> Option<()> {
    problem.declare(
        "(declare-sort Bag 0) (declare-const nothing Bag)
         (declare-fun put (Bag Int) Bag) (declare-fun has (Bag Int) Bool)
         (assert (forall ((x Int)) (! (not (has nothing x)) :pattern ((has nothing x)))))
         (assert (forall ((s Bag) (x Int) (y Int))
           (! (= (has (put s x) y) (or (= x y) (has s y))) :pattern ((has (put s x) y)))))",
    );
    Some(())
}

/// Laws of the integers without patterns, and functions that they define.
pub fn laws(problem: &mut Problem) -> Option<()> {
    problem.declare(
        "(declare-fun larger (Int Int) Int) (declare-fun size (Int) Int)
         (assert (forall ((x Int) (y Int) (z Int))
           (=> (<= x y) (=> (<= 0 z) (<= (* x z) (* y z))))))
         (assert (forall ((x Int) (y Int)) (= (larger x y) (ite (<= x y) y x))))
         (assert (forall ((x Int) (y Int)) (= (larger x y) (larger y x))))
         (assert (forall ((x Int)) (ite (<= 0 x) (= (size x) x) (= (size x) (- x)))))
         (assert (forall ((x Int)) (<= 0 (size x))))",
    );
    Some(())
}

/// Its models are infinite.
pub fn injection(problem: &mut Problem) -> Option<()> {
    let theory = "(declare-sort Key 0) (declare-fun key (Int) Key) (declare-fun number (Key) Int)
        (declare-fun isUsed (Key) Bool)
        (assert (forall ((i Int)) (! (= (number (key i)) i) :pattern ((key i)))))";
    mention(problem, theory, |x| format!("(isUsed (key {x}))"))
}

pub fn types(problem: &mut Problem) -> Option<()> {
    let theory = "(declare-sort Ty 0) (declare-const TInt Ty) (declare-const TNat Ty)
        (declare-fun Is (Int Ty) Bool) (assert (distinct TInt TNat))
        (assert (forall ((i Int)) (! (Is i TInt) :pattern ((Is i TInt)))))
        (assert (forall ((i Int)) (! (= (Is i TNat) (<= 0 i)) :pattern ((Is i TNat)))))";
    mention(problem, theory, |x| format!("(and (Is {x} TInt) (=> (< 0 {x}) (Is {x} TNat)))"))
}

/// A loop's invariant, which an array of zeros meets.
pub fn invariant(problem: &mut Problem) -> Option<()> {
    mention(problem, "(declare-const cleared (Array Int Int))", |x| {
        format!("(forall ((i Int)) (=> (and (<= 0 i) (< i {x})) (= (select cleared i) 0)))")
    })
}

/// A recursive function on lists, of which one has the variable as its only item.
pub fn lists(problem: &mut Problem) -> Option<()> {
    let theory = "(declare-datatype Items ((end) (link (item Int) (others Items))))
        (define-fun-rec count ((l Items)) Int (ite ((_ is end) l) 0 (+ 1 (count (others l)))))";
    mention(problem, theory, |x| format!("(< 0 (count (link {x} end)))"))
}

/// Other theories, without a quantifier.
pub fn ground(problem: &mut Problem) -> Option<()> {
    let theory = "(declare-fun cost (Int) Real) (declare-fun mode (Int) (_ BitVec 8))";
    mention(problem, theory, |x| {
        format!("(and (< 0.5 (cost {x})) (= (bvand (mode {x}) #x03) #x01))")
    })
}
