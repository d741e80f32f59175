//! Other ways to write the operators. Each term keeps its value, also where it divides by zero.

use super::bounds::Bounds;
use super::problem::{Problem, is_formula, is_numeral};
use crate::testing::soak::sexpr::Sexpr;
use std::collections::HashMap;

const WRAPPERS: [(&str, &str); 5] =
    [("+", "Add"), ("-", "Sub"), ("*", "Mul"), ("div", "Div"), ("mod", "Mod")];

/// `introduce` gets a function's name, parameters and body. `Lit` marks the numerals.
fn wrap(problem: &mut Problem, introduce: fn(&str, &[&str], &str) -> String) -> Option<()> {
    problem.declare(&introduce("Lit", &["x"], "x"));
    for (operator, name) in WRAPPERS {
        problem.declare(&introduce(name, &["x", "y"], &format!("({operator} x y)")));
    }
    problem.rewrite(|_, term| {
        if is_numeral(term) {
            return None;
        }
        let marked = |part: &Sexpr| match is_numeral(part) {
            true => sexpr!("(Lit {part})"),
            false => part.clone(),
        };
        let parts = term.items().iter().map(marked);
        match WRAPPERS.iter().find(|(operator, _)| *operator == term.head()) {
            Some((_, name)) if term.items().len() > 2 => {
                parts.skip(1).reduce(|left, right| sexpr!("({name} {left} {right})"))
            }
            _ => Some(Sexpr::List(parts.collect())),
        }
    })
}

fn integers(names: &[&str]) -> String {
    names.iter().map(|name| format!("({name} Int)")).collect()
}

pub fn macros(problem: &mut Problem) -> Option<()> {
    wrap(problem, |name, parameters, body| {
        format!("(define-fun {name} ({}) Int {body})", integers(parameters))
    })
}

pub fn axioms(problem: &mut Problem) -> Option<()> {
    wrap(problem, |name, parameters, body| {
        let (sorts, bound) = ("Int ".repeat(parameters.len()), integers(parameters));
        let call = format!("({name} {})", parameters.join(" "));
        format!(
            "(declare-fun {name} ({sorts}) Int)
             (assert (forall ({bound}) (! (= {call} {body}) :pattern ({call}))))"
        )
    })
}

/// Replaces each `div` and `mod` for which `change` has a term.
fn divisions(
    problem: &mut Problem,
    mut change: impl FnMut(&mut Problem, &Bounds, &str, [&Sexpr; 2]) -> Option<Sexpr>,
) -> Option<()> {
    let mut bounds = Bounds::of(problem);
    problem.rewrite(|problem, division| {
        let (head @ ("div" | "mod"), [_, top, divisor]) = (division.head(), division.items())
        else {
            return None;
        };
        change(problem, &bounds, head, [top, divisor]).inspect(|t| bounds.inherit(t, division))
    })
}

/// C's division rounds towards zero. It is SMT-LIB's on a dividend ≥ 0, and for a divisor > 0 a
/// negative remainder shows where the two differ. `theory` defines it for such divisors.
fn truncate(problem: &mut Problem, theory: &str) -> Option<()> {
    problem.declare(theory);
    problem.declare(
        "(define-fun floor.div ((x Int) (y Int)) Int
           (ite (< (c.mod x y) 0) (- (c.div x y) 1) (c.div x y)))
         (define-fun floor.mod ((x Int) (y Int)) Int
           (ite (< (c.mod x y) 0) (+ (c.mod x y) y) (c.mod x y)))",
    );
    divisions(problem, |_, bounds, head, [top, divisor]| {
        let rounding = if bounds.is_at_least(top, 0) { "c" } else { "floor" };
        bounds.is_at_least(divisor, 1).then(|| sexpr!("({rounding}.{head} {top} {divisor})"))
    })
}

pub fn truncating(problem: &mut Problem) -> Option<()> {
    let theory =
        "(define-fun c.div ((x Int) (y Int)) Int (ite (>= x 0) (div x y) (- (div (- x) y))))
         (define-fun c.mod ((x Int) (y Int)) Int (ite (>= x 0) (mod x y) (- (mod (- x) y))))";
    truncate(problem, theory)
}

/// The remainder has the dividend's sign and is smaller than the divisor, which leaves one choice.
pub fn specified(problem: &mut Problem) -> Option<()> {
    let theory = "(declare-fun c.div (Int Int) Int) (declare-fun c.mod (Int Int) Int)
        (assert (forall ((x Int) (y Int))
          (=> (not (= y 0)) (= x (+ (* y (c.div x y)) (c.mod x y))))))
        (assert (forall ((x Int) (y Int))
          (=> (not (= y 0)) (and (< (- (abs y)) (c.mod x y)) (< (c.mod x y) (abs y))))))
        (assert (forall ((x Int) (y Int)) (=> (and (<= 0 x) (not (= y 0))) (<= 0 (c.mod x y)))))
        (assert (forall ((x Int) (y Int)) (=> (and (<= x 0) (not (= y 0))) (<= (c.mod x y) 0))))";
    truncate(problem, theory)
}

/// For a divisor > 0, exactly one quotient and remainder meet Euclid's conditions.
pub fn witnesses(problem: &mut Problem) -> Option<()> {
    let mut known = HashMap::new();
    divisions(problem, |problem, bounds, head, [top, divisor]| {
        if !bounds.is_at_least(divisor, 1) {
            return None;
        }
        let pair = known.entry(format!("{top} {divisor}")).or_insert_with(|| {
            let [q, r] = ["quotient", "remainder"].map(|hint| problem.variable(hint));
            problem.facts.push(sexpr!("(= {top} (+ (* {divisor} {q}) {r}))"));
            problem.facts.push(sexpr!("(and (<= 0 {r}) (< {r} {divisor}))"));
            [q, r]
        });
        Some(pair[usize::from(head == "mod")].clone())
    })
}

/// The two sides of a comparison of integers.
fn sides(term: &Sexpr) -> Option<[&Sexpr; 2]> {
    match (term.head(), term.items()) {
        ("=" | "distinct" | "<" | "<=" | ">" | ">=", [_, a, b]) if !is_formula(a) => Some([a, b]),
        _ => None,
    }
}

/// Every comparison by the sign of a difference, as a tool with one relation has it.
pub fn differences(problem: &mut Problem) -> Option<()> {
    problem.rewrite(|_, term| {
        let [a, b] = sides(term)?;
        let (below, above) = (format!("(< (- {a} {b}) 0)"), format!("(< (- {b} {a}) 0)"));
        Some(match term.head() {
            "<" => sexpr!("{below}"),
            ">" => sexpr!("{above}"),
            "<=" => sexpr!("(not {above})"),
            ">=" => sexpr!("(not {below})"),
            "=" => sexpr!("(not (or {below} {above}))"),
            _ => sexpr!("(or {below} {above})"),
        })
    })
}

/// As in C, a comparison gives 0 or 1, and a condition tests for 0.
pub fn flags(problem: &mut Problem) -> Option<()> {
    problem.rewrite(|_, term| sides(term).map(|_| sexpr!("(not (= (ite {term} 1 0) 0))")))
}

/// Comparisons are predicates that an axiom defines, as in Why3's goals.
pub fn predicates(problem: &mut Problem) -> Option<()> {
    for (relation, name) in [("<", "below?"), ("<=", "atMost?"), ("=", "same?")] {
        problem.declare(&format!(
            "(declare-fun {name} (Int Int) Bool)
             (assert (forall ((x Int) (y Int)) (= ({name} x y) ({relation} x y))))"
        ));
    }
    problem.rewrite(|_, term| {
        let [a, b] = sides(term)?;
        Some(match term.head() {
            "<" => sexpr!("(below? {a} {b})"),
            ">" => sexpr!("(below? {b} {a})"),
            "<=" => sexpr!("(atMost? {a} {b})"),
            ">=" => sexpr!("(atMost? {b} {a})"),
            "=" => sexpr!("(same? {a} {b})"),
            _ => sexpr!("(not (same? {a} {b}))"),
        })
    })
}
