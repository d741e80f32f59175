//! Facts about values that SMT-LIB leaves open, mostly under quantifiers. Each such value is a cell
//! of a table, and the facts are satisfiable unless they give one cell two values.

use super::scripts::{self, Problem, pick, some_power};
use super::sexpr::numeral;
use fastrand::Rng;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::time::Duration;

/// Stands for infinity. The facts are linear and their bounds small, so any conflict is in reach.
const FAR: i64 = 9;
const PRELUDE: &str = "(declare-datatype D ((none) (left (l Int)) (right (r Int))))
(declare-const z Int)\n";

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Table {
    Div,
    Mod,
    Quotient,
    RealPower,
    Left,
    Right,
}

/// A term in `@`, where `z` is 0, and the place in its table that it reads.
#[derive(Clone, Copy)]
struct Spelling(&'static str, Table, fn(i64) -> i64);

const SPELLINGS: [Spelling; 19] = {
    use Table::*;
    [
        Spelling("(div @ 0)", Div, |x| x),
        Spelling("(div @ z)", Div, |x| x),
        Spelling("(div (+ @ 1) (- @ @))", Div, |x| x + 1),
        Spelling("(** 0 @)", Div, |_| 1),
        Spelling("(** z @)", Div, |_| 1),
        Spelling("(mod @ 0)", Mod, |x| x),
        Spelling("(mod (- @) z)", Mod, |x| -x),
        Spelling("(mod @ (- (** 2 z) 1))", Mod, |x| x),
        Spelling("(/ (to_real @) 0.0)", Quotient, |x| x),
        Spelling("(/ (to_real (+ @ 1)) (to_real z))", Quotient, |x| x + 1),
        Spelling("(^ 0.0 @)", RealPower, |x| x),
        Spelling("(^ (to_real z) @)", RealPower, |x| x),
        Spelling("(^ (/ (to_real z) 2.0) @)", RealPower, |x| x),
        Spelling("(^ (/ (to_real z) 3.0) @)", RealPower, |x| x),
        Spelling("(l (right @))", Left, |x| x),
        Spelling("(l (right (+ @ z 1)))", Left, |x| x + 1),
        Spelling("(l none)", Left, |_| i64::MAX),
        Spelling("(r (left @))", Right, |x| x),
        Spelling("(r none)", Right, |_| i64::MAX),
    ]
};

impl Spelling {
    fn is_real(self) -> bool {
        matches!(self.1, Table::Quotient | Table::RealPower)
    }

    /// The largest argument at which the value is open.
    fn top(self) -> i64 {
        if self.1 == Table::RealPower || self.0.starts_with("(**") { -1 } else { FAR }
    }

    /// Nothing says whether the real powers of zero are all 1/0, so the oracle tries both.
    fn cell(self, x: i64, powers_divide: bool) -> (Table, i64) {
        if powers_divide && self.1 == Table::RealPower {
            (Table::Quotient, 1)
        } else {
            (self.1, self.2(x))
        }
    }
}

/// That the term is `slope`·x + `offset` throughout a range.
struct Fact {
    spelling: Spelling,
    range: RangeInclusive<i64>,
    slope: i64,
    offset: i64,
}

impl Fact {
    fn new(rng: &mut Rng, spelling: Spelling) -> Self {
        let edge = rng.i64(-3..=spelling.top().min(2));
        let ranges = [-FAR..=spelling.top(), -FAR..=edge, edge - 2..=edge, edge..=edge];
        let (slope, offset) = (pick(rng, &[0, 0, 0, 1, 2]), pick(rng, &[0, 5, 5, 5]));
        Self { spelling, range: pick(rng, &ranges), slope, offset }
    }

    /// Writes the fact as a formula. What that needs goes into `script`.
    fn formula(&self, rng: &mut Rng, script: &mut String) -> String {
        let (mut term, name) = (self.spelling.0.replace('@', "x"), format!("u{}", script.len()));
        let (mut value, mut sort) = (format!("(+ (* {} x) {})", self.slope, self.offset), "Int");
        if self.spelling.is_real() {
            (value, sort) = (format!("(to_real {value})"), "Real");
        }
        if let Some(command) =
            pick(rng, &[None, None, None, Some("define-fun"), Some("define-fun-rec")])
        {
            *script += &format!("({command} {name} ((x Int)) {sort} {term})\n");
            term = format!("({name} x)");
        }
        let (low, high) = (numeral(*self.range.start()), numeral(*self.range.end()));
        let guard = match (*self.range.start(), *self.range.end()) {
            (_, FAR) => "true".into(),
            (start, _) if start == -FAR => format!("(<= x {high})"),
            _ if low == high && rng.bool() => {
                return format!("(let ((x {low})) (= {term} {value}))");
            }
            _ => format!("(<= {low} x {high})"),
        };
        match rng.u8(..4) {
            0 => format!("(not (exists ((x Int)) (and {guard} (distinct {term} {value}))))"),
            _ => format!("(forall ((x Int)) (=> {guard} (= {term} {value})))"),
        }
    }

    fn entries(&self, powers_divide: bool) -> impl Iterator<Item = ((Table, i64), i64)> {
        let entry = move |x| (self.spelling.cell(x, powers_divide), self.slope * x + self.offset);
        self.range.clone().map(entry)
    }
}

fn problem(rng: &mut Rng) -> Option<Problem> {
    let main = pick(rng, &SPELLINGS);
    let related = |rng: &mut Rng| {
        let is_near = rng.u8(..4) > 0;
        let fits = |other: &Spelling| {
            if is_near { other.1 == main.1 } else { other.is_real() == main.is_real() }
        };
        pick(rng, &SPELLINGS.into_iter().filter(fits).collect::<Vec<_>>())
    };
    let some_fact = |rng: &mut Rng| {
        let spelling = related(rng);
        Fact::new(rng, spelling)
    };
    let facts: Vec<Fact> = (0..pick(rng, &[0, 1, 1, 1, 2])).map(|_| some_fact(rng)).collect();
    let zero = pick(rng, &["(= z 0)", "(< (- 1) z 1)", "(= (exp 3 z) 1)"]);
    let mut script = format!("{PRELUDE}(assert {zero})\n{}", some_power(rng));
    let mut formulas: Vec<String> =
        facts.iter().map(|fact| fact.formula(rng, &mut script)).collect();

    let ending = rng.u8(u8::from(facts.is_empty())..3);
    let (denied, pair, point) = (some_fact(rng), [related(rng), related(rng)], rng.i64(-3..0));
    match ending {
        1 => formulas.push(format!("(not {})", denied.formula(rng, &mut script))),
        2 => {
            script += &format!("(declare-const k Int)\n(assert (= k {}))\n", numeral(point));
            formulas.push(format!("(distinct {} {})", pair[0].0, pair[1].0).replace('@', "k"));
        }
        _ => {}
    }
    let is_sat = |powers_divide| {
        let mut cells = BTreeMap::new();
        let mut entries = facts.iter().flat_map(|fact| fact.entries(powers_divide));
        let agree = entries.all(|(cell, value)| *cells.entry(cell).or_insert(value) == value);
        let [left, right] = pair.map(|spelling| spelling.cell(point, powers_divide));
        // A shift must not carry the denied fact past the others' stand-in for infinity.
        let is_inside =
            |&((_, place), _): &((Table, i64), i64)| place == i64::MAX || place.abs() < FAR - 1;
        agree
            && match ending {
                1 => denied
                    .entries(powers_divide)
                    .filter(is_inside)
                    .any(|(cell, value)| cells.get(&cell) != Some(&value)),
                2 => {
                    left != right
                        && cells.get(&left).is_none_or(|value| cells.get(&right) != Some(value))
                }
                _ => true,
            }
    };
    script.extend(formulas.iter().map(|formula| format!("(assert {formula})\n")));
    (is_sat(true) == is_sat(false)).then(|| (script, is_sat(true)))
}

pub fn trial(seed: u64, limit: Duration) -> Option<bool> {
    scripts::trial(problem, seed, limit)
}
