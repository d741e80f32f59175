//! The power as a function of the client's. Each definition has a solution, and makes its function
//! bᵉ for e ≥ 0 by induction on e. No other value of the function counts.

use super::bounds::Bounds;
use super::problem::Problem;
use crate::testing::soak::sexpr::Sexpr;
use std::collections::BTreeSet;

/// Writes each power with `call`, if that takes its base.
fn replace(
    problem: &mut Problem,
    mut call: impl FnMut(&Sexpr, &Sexpr) -> Option<Sexpr>,
) -> Option<()> {
    let mut bounds = Bounds::of(problem);
    problem.rewrite(|_, power| {
        let (head @ ("**" | "exp"), [_, base, exponent]) = (power.head(), power.items()) else {
            return None;
        };
        let direct = call(base, exponent)?;
        let term = if bounds.is_at_least(exponent, 0) {
            direct
        } else if head == "exp" {
            call(base, &sexpr!("(abs {exponent})"))?
        } else if bounds.is_at_least(base, 2) {
            sexpr!("(ite (< {exponent} 0) 0 {direct})")
        } else {
            let inverse = call(base, &sexpr!("(- {exponent})"))?;
            sexpr!("(ite (< {exponent} 0) (div 1 {inverse}) {direct})")
        };
        bounds.inherit(&term, power);
        Some(term)
    })
}

/// `start` is what a call has before the base and the exponent.
fn define(problem: &mut Problem, start: &str, definition: &str) -> Option<()> {
    problem.declare(definition);
    replace(problem, |base, exponent| Some(sexpr!("({start} {base} {exponent})")))
}

pub fn recursive(problem: &mut Problem) -> Option<()> {
    let definition =
        "(define-fun-rec pow ((b Int) (e Int)) Int (ite (<= e 0) 1 (* b (pow b (- e 1)))))";
    define(problem, "pow", definition)
}

pub fn squaring(problem: &mut Problem) -> Option<()> {
    let definition = "(define-fun-rec pow ((b Int) (e Int)) Int (ite (<= e 0) 1
        (ite (= (mod e 2) 0) (pow (* b b) (div e 2)) (* b (pow b (- e 1))))))";
    define(problem, "pow", definition)
}

/// The function is a·bᵉ.
pub fn accumulator(problem: &mut Problem) -> Option<()> {
    let definition = "(define-fun-rec scale ((a Int) (b Int) (e Int)) Int
        (ite (<= e 0) a (scale (* a b) b (- e 1))))";
    define(problem, "scale 1", definition)
}

/// Two axioms and the laws that follow from them, without patterns, as in Why3's library.
pub fn lemmas(problem: &mut Problem) -> Option<()> {
    let theory = "(declare-fun power (Int Int) Int)
        (assert (forall ((b Int)) (= (power b 0) 1)))
        (assert (forall ((b Int) (e Int)) (=> (<= 0 e) (= (power b (+ e 1)) (* b (power b e))))))
        (assert (forall ((b Int) (e Int)) (=> (< 0 e) (= (power b e) (* b (power b (- e 1)))))))
        (assert (forall ((b Int)) (= (power b 1) b)))
        (assert (forall ((b Int) (d Int) (e Int))
          (=> (<= 0 d) (=> (<= 0 e) (= (power b (+ d e)) (* (power b d) (power b e)))))))
        (assert (forall ((b Int) (d Int) (e Int))
          (=> (<= 0 d) (=> (<= 0 e) (= (power b (* d e)) (power (power b d) e))))))
        (assert (forall ((a Int) (b Int) (e Int))
          (=> (= (* a b) (* b a)) (=> (<= 0 e) (= (* (power a e) b) (* b (power a e)))))))
        (assert (forall ((a Int) (b Int) (e Int)) (=> (= (* a b) (* b a))
          (=> (<= 0 e) (= (power (* a b) e) (* (power a e) (power b e)))))))
        (assert (forall ((b Int) (e Int)) (=> (and (<= 0 b) (<= 0 e)) (<= 0 (power b e)))))
        (assert (forall ((b Int) (e Int)) (=> (and (< 0 b) (<= 0 e)) (< 0 (power b e)))))
        (assert (forall ((b Int) (d Int) (e Int))
          (=> (and (< 0 b) (and (<= 0 d) (<= d e))) (<= (power b d) (power b e)))))";
    define(problem, "power", theory)
}

/// A function such as `pow2` for each numeral base. Other powers stay.
pub fn unary(problem: &mut Problem) -> Option<()> {
    let mut bases = BTreeSet::new();
    replace(problem, |base, exponent| {
        bases.insert(base.name().parse::<u64>().ok()?);
        Some(sexpr!("(pow{base} {exponent})"))
    })?;
    for base in bases {
        problem.declare(&format!(
            "(declare-fun pow{base} (Int) Int) (assert (= (pow{base} 0) 1))
             (assert (forall ((e Int))
               (! (=> (> e 0) (= (pow{base} e) (* {base} (pow{base} (- e 1)))))
                  :pattern ((pow{base} e)))))"
        ));
    }
    Some(())
}

/// As in Dafny, each unfolding uses up a layer of fuel, on which the value does not depend.
pub fn fuel(problem: &mut Problem) -> Option<()> {
    let theory = "(declare-sort Fuel 0) (declare-const empty Fuel) (declare-fun more (Fuel) Fuel)
        (define-fun full () Fuel (more (more empty)))
        (declare-fun Pow (Fuel Int Int) Int) (declare-fun Pow.canCall (Int Int) Bool)
        (declare-const height Int) (assert (= height 2))
        (assert (forall ((f Fuel) (b Int) (e Int))
          (! (= (Pow (more f) b e) (Pow f b e)) :pattern ((Pow (more f) b e)))))
        (assert (=> (<= 1 height) (forall ((f Fuel) (b Int) (e Int))
          (! (=> (or (Pow.canCall b e) (and (not (= 1 height)) (<= 0 e)))
                 (and (=> (not (= e 0)) (Pow.canCall b (- e 1)))
                      (= (Pow (more f) b e) (ite (= e 0) 1 (* b (Pow f b (- e 1)))))))
             :pattern ((Pow (more f) b e))))))";
    define(problem, "Pow full", theory)
}

/// As in Viper, the recursion goes through a twin that triggers nothing, and takes a snapshot.
pub fn limited(problem: &mut Problem) -> Option<()> {
    let theory = "(declare-datatype Snap ((unit) (pair (left Snap) (right Snap))))
        (declare-fun pow (Snap Int Int) Int) (declare-fun pow.limited (Snap Int Int) Int)
        (assert (forall ((s Snap) (b Int) (e Int))
          (! (= (pow.limited s b e) (pow s b e)) :pattern ((pow s b e)))))
        (assert (forall ((s Snap) (b Int) (e Int))
          (! (=> (>= e 0) (= (pow s b e) (ite (= e 0) 1 (* b (pow.limited unit b (- e 1))))))
             :pattern ((pow s b e)))))";
    define(problem, "pow unit", theory)
}
