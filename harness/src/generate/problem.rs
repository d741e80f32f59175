//! The construction of Frohn and Giesl: is there an `n ≥ k` where the solution breaks the
//! recurrence of order `k`?

use super::claim::{Claim, Expr, Fault, Kind};
use super::fraction::Fraction;
use super::term::Term;
use dashu_int::IBig;
use std::collections::{BTreeMap, BTreeSet};

/// Symbols of SMT-LIB that a parameter could be named after.
const RESERVED: &str = "abs and as distinct div divisible exists exp false forall is_int ite \
                        lambda let match mod not or par to_int to_real true xor";

/// Values of the variables, by their names in the problem.
pub type Point = BTreeMap<String, i64>;

/// One assertion: an SMT-LIB relation and its two sides.
pub type Atom = (&'static str, [Term; 2]);

/// A conjunction that holds exactly where both sides are defined and differ.
pub struct Problem {
    pub index: String,
    pub order: u32,
    /// The parameters and initial values.
    pub parameters: BTreeSet<String>,
    pub atoms: Vec<Atom>,
}

impl Problem {
    /// Variables that `point` names are replaced by their values.
    pub fn new(claim: &Claim, point: &Point) -> Result<Self, Fault> {
        let (index, order) = (symbol(&claim.index), order(&claim.step, &claim.index));
        let problem = Self { index, order, parameters: BTreeSet::new(), atoms: Vec::new() };
        Translator { claim, point, problem, lag: 0 }.run()
    }

    /// Whether every atom is a true statement about numbers.
    pub fn holds(&self) -> bool {
        self.atoms.iter().all(|atom| truth(atom) == Some(true))
    }
}

fn truth((relation, [left, right]): &Atom) -> Option<bool> {
    let order = left.number()?.cmp(right.number()?);
    Some(match *relation {
        "<" => order.is_lt(),
        "<=" => order.is_le(),
        ">" => order.is_gt(),
        ">=" => order.is_ge(),
        "=" => order.is_eq(),
        _ => order.is_ne(),
    })
}

fn symbol(name: &str) -> String {
    if RESERVED.split(' ').any(|word| word == name) { format!("{name}.") } else { name.into() }
}

#[derive(Clone, Copy, PartialEq)]
enum Part {
    Step,
    Solution,
}

struct Translator<'a> {
    claim: &'a Claim,
    point: &'a Point,
    problem: Problem,
    /// How far before `n` the solution is being read.
    lag: u32,
}

impl Translator<'_> {
    fn run(mut self) -> Result<Problem, Fault> {
        let claim = self.claim;
        let start = [self.index(), Term::int(self.problem.order)];
        self.problem.atoms.push((">=", start));
        for condition in &claim.conditions {
            let left = self.value(&condition.left, Part::Solution)?;
            let (sides, denominator) = left.align(self.value(&condition.right, Part::Solution)?);
            // Scaling by a square keeps the direction of an inequality.
            let positive = denominator.least().is_some_and(|least| least >= IBig::ZERO);
            let factor = if positive { Term::int(1) } else { denominator };
            let sides = sides.map(|side| Term::product([side, factor.clone()]));
            self.problem.atoms.push((condition.relation, sides));
        }
        let solution = self.value(&claim.solution, Part::Solution)?;
        let (sides, _) = solution.align(self.value(&claim.step, Part::Step)?);
        self.problem.atoms.push(("distinct", sides));
        if self.problem.order == 0 {
            let Claim { function, index, .. } = claim;
            let cause = format!("not a recurrence: no term such as `{function}({index}-1)`");
            return Fault::at(claim.step.column, cause);
        }
        Ok(self.problem)
    }

    fn index(&self) -> Term {
        let name = &self.problem.index;
        let variable = || Term::Variable(name.clone(), Some(self.problem.order.into()));
        self.point.get(name).map_or_else(variable, |&value| Term::int(value))
    }

    fn parameter(&mut self, name: String) -> Term {
        self.problem.parameters.insert(name.clone());
        self.point.get(&name).map_or(Term::Variable(name, None), |&value| Term::int(value))
    }

    fn value(&mut self, expr: &Expr, part: Part) -> Result<Fraction, Fault> {
        Ok(match &expr.kind {
            Kind::Number(value) => Term::Number(value.clone()).into(),
            Kind::Variable(name) if *name == self.claim.index => {
                Term::sum([self.index(), Term::int(-i64::from(self.lag))]).into()
            }
            Kind::Variable(name) => self.parameter(symbol(name)).into(),
            Kind::Call(argument) => self.call(argument, part)?,
            Kind::Sum(terms) => self.fold(terms, part, Fraction::plus)?,
            Kind::Product(terms) => self.fold(terms, part, Fraction::times)?,
            Kind::Negated(inner) => self.value(inner, part)?.negated(),
            Kind::Reciprocal(inner) => {
                let partial = self.value(inner, part)?.reciprocal();
                self.where_defined(partial, expr)?
            }
            Kind::Power(base, exponent) => {
                let Some(integer) = self.value(exponent, part)?.into_integer() else {
                    return Fault::at(exponent.column, "an exponent must not be a fraction");
                };
                let partial = self.value(base, part)?.power(integer);
                self.where_defined(partial, expr)?
            }
        })
    }

    fn fold(
        &mut self,
        terms: &[Expr],
        part: Part,
        combine: fn(Fraction, Fraction) -> Fraction,
    ) -> Result<Fraction, Fault> {
        let first = self.value(&terms[0], part)?;
        terms[1..].iter().try_fold(first, |total, term| Ok(combine(total, self.value(term, part)?)))
    }

    fn where_defined(&mut self, partial: (Fraction, Term), at: &Expr) -> Result<Fraction, Fault> {
        let (value, divisor) = partial;
        let positive = divisor.least().is_some_and(|least| least > IBig::ZERO);
        let atom = ("distinct", [divisor, Term::int(0)]);
        match truth(&atom) {
            Some(false) => return Fault::at(at.column, "division by zero"),
            None if !positive && !self.problem.atoms.contains(&atom) => {
                self.problem.atoms.push(atom);
            }
            _ => {}
        }
        Ok(value)
    }

    fn call(&mut self, argument: &Expr, part: Part) -> Result<Fraction, Fault> {
        let Claim { function, index, solution, .. } = self.claim;
        match (position(argument, index), part) {
            (Some((0, at @ 0..)), Part::Solution) => {
                Ok(self.parameter(format!("{function}.{at}")).into())
            }
            (Some((1, offset @ ..0)), Part::Step) => {
                self.lag = offset.unsigned_abs();
                let value = self.value(solution, Part::Solution);
                self.lag = 0;
                value
            }
            (_, Part::Step) => Fault::at(
                argument.column,
                format!(
                    "expected `{index}` minus a positive integer, as in `{function}({index}-1)`"
                ),
            ),
            (_, Part::Solution) => Fault::at(
                argument.column,
                format!("only initial values such as `{function}(0)` may stand here"),
            ),
        }
    }
}

/// How far back the calls in `expr` reach.
fn order(expr: &Expr, index: &str) -> u32 {
    let of = |part: &Expr| order(part, index);
    match &expr.kind {
        Kind::Number(_) | Kind::Variable(_) => 0,
        Kind::Call(argument) => match position(argument, index) {
            Some((1, offset @ ..0)) => offset.unsigned_abs(),
            _ => 0,
        },
        Kind::Sum(terms) | Kind::Product(terms) => terms.iter().map(of).max().unwrap_or(0),
        Kind::Negated(inner) | Kind::Reciprocal(inner) => of(inner),
        Kind::Power(base, exponent) => of(base).max(of(exponent)),
    }
}

/// `(a, b)` if `expr` is `a · index + b`, written with `+` and `-`.
fn position(expr: &Expr, index: &str) -> Option<(i32, i32)> {
    match &expr.kind {
        Kind::Number(value) => Some((0, value.try_into().ok()?)),
        Kind::Variable(name) if name == index => Some((1, 0)),
        Kind::Negated(inner) => {
            position(inner, index).and_then(|(a, b)| Some((-a, b.checked_neg()?)))
        }
        Kind::Sum(terms) => terms.iter().try_fold((0, 0i32), |(a, b), term| {
            position(term, index).and_then(|(c, d)| Some((a + c, b.checked_add(d)?)))
        }),
        _ => None,
    }
}
