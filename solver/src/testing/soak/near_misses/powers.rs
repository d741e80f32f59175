//! Axioms that make a function a power, or nearly, and a claim about it.
//!
//! Each script comes with a function that meets its axioms, and is far from the power wherever they
//! allow that. A claim that holds for this function must not be refuted, and one that fails where
//! the axioms fix the function must not be satisfied.

use crate::testing::soak::scripts::Problem;
use crate::testing::soak::sexpr::numeral;
use fastrand::Rng;

#[derive(Clone, Copy, PartialEq)]
enum Flaw {
    None,
    NoBaseCase,
    BaseCaseAtOne,
    StepFromOne,
    StepUpToTen,
    StepOfTwo,
    StepWithSummand,
    GuardOnBase,
    UnderCondition,
    UnderEquivalence,
    FalseAxiom,
    Popped,
}

const FLAWS: [Flaw; 12] = {
    use Flaw::*;
    [
        None,
        NoBaseCase,
        BaseCaseAtOne,
        StepFromOne,
        StepUpToTen,
        StepOfTwo,
        StepWithSummand,
        GuardOnBase,
        UnderCondition,
        UnderEquivalence,
        FalseAxiom,
        Popped,
    ]
};

struct Script {
    rng: Rng,
    flaw: Flaw,
    /// The base of a function that has only an exponent.
    fixed_base: Option<i64>,
    is_swapped: bool,
}

impl Script {
    fn call(&self, base: &str, exponent: &str) -> String {
        match (self.fixed_base, self.is_swapped) {
            (Some(_), _) => format!("(f {exponent})"),
            (None, false) => format!("(f {base} {exponent})"),
            (None, true) => format!("(f {exponent} {base})"),
        }
    }

    /// The function's value, and whether the axioms leave it no other.
    fn value(&self, base: i64, exponent: i64) -> (i64, bool) {
        let junk = (7 * base - 5 * exponent + 11, false);
        let Ok(count) = u32::try_from(exponent) else { return junk };
        match self.flaw {
            Flaw::NoBaseCase => (-3 * base.pow(count), false),
            Flaw::BaseCaseAtOne if count == 0 => junk,
            Flaw::StepFromOne if count > 0 => (-5 * base.pow(count - 1), false),
            Flaw::StepUpToTen if count > 10 => junk,
            Flaw::StepOfTwo if count % 2 == 1 => (-7 * base.pow(count - 1), false),
            Flaw::StepWithSummand => ((0..=count).map(|step| base.pow(step)).sum(), true),
            Flaw::GuardOnBase if base <= 2 && count > 0 => junk,
            Flaw::UnderCondition | Flaw::UnderEquivalence | Flaw::Popped if count > 0 => junk,
            _ => (base.pow(count), self.flaw != Flaw::Popped),
        }
    }

    fn for_all(&self, exponent: bool, body: &str) -> String {
        match (self.fixed_base.is_none(), exponent) {
            (false, false) => body.to_owned(),
            (true, false) => format!("(forall ((b Int)) {body})"),
            (false, true) => format!("(forall ((e Int)) {body})"),
            (true, true) if self.is_swapped => {
                format!("(forall ((b Int)) (forall ((e Int)) {body}))")
            }
            (true, true) => format!("(forall ((b Int) (e Int)) {body})"),
        }
    }

    fn step(&mut self, base: &str) -> String {
        let stride = if self.flaw == Flaw::StepOfTwo { 2 } else { 1 };
        let (low, high) = match self.rng.bool() {
            true => ("e".to_owned(), format!("(+ e {stride})")),
            false => (format!("(- e {stride})"), "e".to_owned()),
        };
        let from = i64::from(matches!(self.flaw, Flaw::StepFromOne | Flaw::BaseCaseAtOne));
        let mut guard = match self.rng.bool() {
            true => format!("(>= {low} {from})"),
            false => format!("(not (< {low} {from}))"),
        };
        match self.flaw {
            Flaw::StepUpToTen => guard = format!("(and {guard} (<= {high} 10))"),
            Flaw::GuardOnBase => guard = format!("(and (> {base} 2) {guard})"),
            _ => {}
        }
        let (lower, higher) = (self.call(base, &low), self.call(base, &high));
        let product = match self.flaw {
            Flaw::StepOfTwo => format!("(* {base} {base} {lower})"),
            Flaw::StepWithSummand => format!("(+ 1 (* {base} {lower}))"),
            _ => format!("(* {lower} {base})"),
        };
        let body = match self.rng.u8(..3) {
            0 => format!("(=> {guard} (= {higher} {product}))"),
            1 => format!("(or (= {product} {higher}) (not {guard}))"),
            _ => format!("(= {higher} (ite {guard} {product} {higher}))"),
        };
        self.for_all(true, &body)
    }

    fn axioms(&mut self) -> String {
        let base = self.fixed_base.map_or("b".to_owned(), numeral);
        let first = match self.flaw {
            Flaw::NoBaseCase => "true".to_owned(),
            Flaw::BaseCaseAtOne => {
                self.for_all(false, &format!("(= {} {base})", self.call(&base, "1")))
            }
            _ => self.for_all(false, &format!("(= {} 1)", self.call(&base, "0"))),
        };
        let step = self.step(&base);
        let axioms = |step: &str| format!("(assert {first})\n(assert {step})\n");
        match self.flaw {
            Flaw::UnderCondition => axioms(&format!("(=> (> c 0) {step})")),
            Flaw::UnderEquivalence => axioms(&format!("(= (> c 0) {step})")),
            Flaw::Popped => format!("(push 1)\n{}(pop 1)\n", axioms(&step)),
            Flaw::FalseAxiom => {
                let bounded = format!("(=> (>= e 0) (< {} 1000000))", self.call(&base, "e"));
                axioms(&step) + &format!("(assert {})\n", self.for_all(true, &bounded))
            }
            _ => axioms(&step),
        }
    }
}

pub fn problem(rng: &mut Rng) -> Option<Problem> {
    let mut rng = rng.fork();
    let (flaw, is_swapped) = (FLAWS[rng.usize(..FLAWS.len())], rng.bool());
    let fixed_base = [None, None, Some(2), Some(3), Some(-2)][rng.usize(..5)];
    let (base, exponent) = (fixed_base.unwrap_or(rng.i64(-3..=4)), rng.i64(-2..=13));
    let mut script = Script { rng, flaw, fixed_base, is_swapped };
    let parameters = if fixed_base.is_some() { "Int" } else { "Int Int" };
    let mut text = format!("(set-logic ALL)\n(declare-fun f ({parameters}) Int)\n");
    text += "(declare-const c Int) (declare-const x Int) (declare-const y Int)\n";
    text += &script.axioms();
    let (value, is_fixed) = script.value(base, exponent);
    let is_true = !is_fixed || script.rng.bool();
    let slack = if is_true { script.rng.i64(0..3) } else { 0 };
    for (name, planted) in [("x", base), ("y", exponent)] {
        text += &format!(
            "(assert (<= {} {name} {}))\n",
            numeral(planted - slack),
            numeral(planted + slack)
        );
    }
    let claim = format!("(= {} {})", script.call("x", "y"), numeral(value));
    text +=
        &if is_true { format!("(assert {claim})\n") } else { format!("(assert (not {claim}))\n") };
    Some((text, is_true && flaw != Flaw::FalseAxiom))
}
