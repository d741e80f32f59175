//! Formulas of any theory as arithmetic. Each term of another theory becomes an unknown, and those
//! with equal arguments become one. Every model of the formulas gives one of the result.

mod classes;
mod masks;
#[cfg(test)]
mod tests;
mod theories;
mod unknowns;
#[cfg(test)]
mod word_tests;
mod words;

pub use classes::{Class, Classes, Node};
pub use theories::{clashes, theory_instances};
pub use unknowns::{Unknowns, is_foreign};

use crate::algebra::{Algebra, Conflict, Poly};
use crate::config::Config;
use crate::presolve::{self, Goal, Residual};
use crate::simplify::Simplifier;
use crate::term::{Features, Map, Op, Set, Sort, Term, Terms};

/// Simplifying winds down after this much work, and so much more for each formula.
const WORK: u64 = 2_000_000;
const WORK_PER_FORMULA: u64 = 20_000;

pub struct Closure {
    /// Arithmetic over the unknowns that follows from the formulas.
    pub arithmetic: Residual,
    pub classes: Classes,
}

/// `formulas` have no `**` and no quantifier.
pub fn close(
    terms: &mut Terms,
    unknowns: &mut Unknowns,
    formulas: &[Term],
    config: &Config,
) -> Result<Closure, Conflict> {
    let pure = unknowns.formulas(terms, formulas);
    let mut conjunctions = unknowns.conjunctions_in(terms, &pure);
    let pure = without_denied_equations(terms, pure);
    let pure = if config.words { presolve::with_quotients(terms, pure) } else { pure };
    let work = WORK + WORK_PER_FORMULA * formulas.len() as u64;
    let mut goal = Goal::new(terms, pure.clone());
    let mut algebra = Algebra::new(terms, config);
    let closed = algebra.with_allowance(work, |algebra| {
        // Arithmetic may not solve an equation, and so not tell that its sides are one.
        let equations = algebra.terms.conjuncts(formulas).into_iter();
        let sides = |it| match (algebra.terms.op(it), algebra.terms.args(it)) {
            (Op::Eq, &[left, right]) => Some([left, right]),
            _ => None,
        };
        let mut congruent: Vec<[Term; 2]> = equations.filter_map(sides).collect();
        loop {
            goal.settle(algebra)?;
            let known = congruent.len();
            let mut sweep = Sweep { simplifier: goal.normaliser(algebra), unknowns };
            let classes = sweep.classes(formulas, &mut congruent);
            let lemmas = masks::lemmas(&mut sweep.simplifier, &mut conjunctions);
            if congruent.len() == known && lemmas.is_empty() {
                let mut formulas = goal.formulas(algebra);
                formulas.retain(|&formula| !is_opaque(algebra.terms, formula));
                let arithmetic = Residual::new(algebra, formulas, goal.definitions);
                return Ok(Closure { arithmetic, classes });
            }
            let equations = congruent[known..].iter().map(|&pair| sweep.equation(pair));
            goal.pending = equations.chain(lemmas).collect();
        }
    });
    closed.unwrap_or_else(|| {
        let arithmetic = Residual::new(&mut algebra, pure, Vec::new());
        Ok(Closure { arithmetic, classes: Classes::default() })
    })
}

/// A comparison of real variables, or a `distinct` that is too large to expand. The presolver finds
/// no model for those, and Z3 can complete one without them.
fn is_opaque(terms: &Terms, formula: Term) -> bool {
    let atom = if terms.op(formula) == Op::Not { terms.args(formula)[0] } else { formula };
    let is_real = |term: &Term| *terms.sort(*term) == Sort::Real;
    terms.op(atom) == Op::Distinct
        || terms.args(atom).first().is_some_and(is_real)
            && terms.variables(&[atom]).iter().any(is_real)
}

/// Two members of an asserted `distinct` are not equal. The simplifier would take too long to list
/// all pairs of a large one.
fn without_denied_equations(terms: &mut Terms, mut formulas: Vec<Term>) -> Vec<Term> {
    let mut lists = terms.conjuncts(&formulas);
    lists.retain(|&conjunct| terms.op(conjunct) == Op::Distinct && terms.args(conjunct).len() > 2);
    let members = lists.iter().flat_map(|&list| terms.args(list).iter().map(move |&it| (it, list)));
    let list_of: Map<Term, Term> = members.collect();
    if !list_of.is_empty() {
        terms.rebuild_all(&mut formulas, |terms, term| match (terms.op(term), terms.args(term)) {
            (Op::Eq, [left, right])
                if left != right
                    && list_of.get(left).is_some_and(|it| list_of.get(right) == Some(it)) =>
            {
                Term::FALSE
            }
            _ => term,
        });
        formulas.extend(lists);
    }
    formulas
}

/// The classes of the terms within `roots`, where nothing is assumed.
pub fn classes_of(terms: &mut Terms, roots: &[Term], config: &Config) -> Classes {
    let (algebra, goal) = (&mut Algebra::new(terms, config), Goal::default());
    let mut sweep =
        Sweep { simplifier: goal.normaliser(algebra), unknowns: &mut Unknowns::default() };
    sweep.classes(roots, &mut Vec::new())
}

/// `**` and a recognised power have become a choice, whose first branch is the power.
pub fn power_within(terms: &Terms, mut term: Term) -> Option<Term> {
    while terms.op(term) == Op::Ite {
        term = terms.args(term)[1];
    }
    (terms.op(term) == Op::Exp).then_some(term)
}

/// One pass over the terms, under the equations that are solved so far.
struct Sweep<'s, 'a> {
    simplifier: Simplifier<'s, 'a>,
    unknowns: &'s mut Unknowns,
}

impl Sweep<'_, '_> {
    /// Adds to `congruent` the applications that have equal arguments and were not yet equal.
    fn classes(&mut self, formulas: &[Term], congruent: &mut Vec<[Term; 2]>) -> Classes {
        let mut classes = Classes::default();
        for pair in congruent.iter() {
            let [left, right] = pair.map(|term| self.class(&mut classes, term));
            classes.merge(left, right);
        }
        for term in self.live_terms(formulas) {
            let class = self.class(&mut classes, term);
            let terms = &*self.simplifier.algebra.terms;
            let (op, args) = (terms.op(term), terms.owned_args(term));
            if op == Op::Ite && *terms.sort(term) == Sort::Int {
                let power = power_within(terms, term).expect("no other choice is listed");
                let power = self.class(&mut classes, power);
                classes.add_choice(class, power);
            } else if !terms.is_var(term) {
                let args = args.into_iter().map(|arg| self.class(&mut classes, arg)).collect();
                congruent.extend(classes.add(op, Node { term, args, class }).map(|it| [it, term]));
            }
        }
        classes
    }

    /// The variables and applications, without those in a branch that is not taken.
    fn live_terms(&mut self, formulas: &[Term]) -> Vec<Term> {
        let (mut found, mut pending, mut seen) = (Vec::new(), formulas.to_vec(), Set::default());
        while let Some(term) = pending.pop() {
            if !seen.insert(term) {
                continue;
            }
            let terms = &*self.simplifier.algebra.terms;
            let (op, args) = (terms.op(term), terms.owned_args(term));
            if matches!(op, Op::Var(_) | Op::Exp | Op::Div | Op::Mod) || is_foreign(terms, term) {
                found.push(term);
            }
            let is_choice = op == Op::Ite && terms.has(term, Features::FOREIGN | Features::EXP);
            match is_choice.then(|| self.truth(args[0])) {
                Some(Term::TRUE) => pending.extend([args[0], args[1]]),
                Some(Term::FALSE) => pending.extend([args[0], args[2]]),
                _ => {
                    let terms = &*self.simplifier.algebra.terms;
                    let is_listed = power_within(terms, term).is_some()
                        || matches!(terms.sort(term), Sort::Array(_));
                    found.extend((op == Op::Ite && is_listed).then_some(term));
                    pending.extend(args);
                }
            }
        }
        found.sort_unstable();
        found
    }

    fn truth(&mut self, formula: Term) -> Term {
        let pure = self.unknowns.pure(self.simplifier.algebra.terms, formula);
        self.simplifier.formula(pure, true)
    }

    fn class(&mut self, classes: &mut Classes, term: Term) -> Class {
        if let Some(class) = classes.of(term) {
            return class;
        }
        let pure = self.unknowns.pure(self.simplifier.algebra.terms, term);
        let value = match self.simplifier.algebra.terms.sort(pure) {
            Sort::Int => self.simplifier.poly(pure),
            Sort::Bool => Poly::leaf(self.simplifier.formula(pure, true)).into(),
            _ => Poly::leaf(pure).into(),
        };
        classes.enter(self.simplifier.algebra.terms, term, value)
    }

    fn equation(&mut self, [left, right]: [Term; 2]) -> Term {
        let equation = self.simplifier.algebra.terms.eq(left, right);
        self.truth(equation)
    }
}
