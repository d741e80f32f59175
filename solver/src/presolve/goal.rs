//! A conjunction under simplification: units are propagated and equalities are eliminated.
//!
//! Each step keeps satisfiability, and the definitions extend a model back over what was removed.

use crate::algebra::{Algebra, Atom, Conflict, Constraint, Facts, Poly, Relation, powers_within};
use crate::limits::deep;
use crate::number::Int;
use crate::simplify::{Powers, Simplifier};
use crate::term::{Op, Set, Term, Terms};
use std::rc::Rc;

const MAX_PASSES: usize = 24;
/// Substituting longer definitions could take quadratic time.
const MAX_DEFINITION_TERMS: usize = 128;

/// A variable that is gone from the goal, and its value in terms of what was left then.
#[derive(Clone, Debug)]
pub enum Definition {
    Int(Term, Rc<Poly>),
    Bool(Term, bool),
}

impl Definition {
    /// Has `simplifier` replace the variable from now on.
    fn apply(&self, simplifier: &mut Simplifier) {
        match self {
            Self::Int(variable, value) => simplifier.define(*variable, value.clone()),
            Self::Bool(variable, value) => simplifier.define_truth(*variable, *value),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Goal {
    pub facts: Facts,
    /// Simplified disjunctions.
    pub clauses: Vec<Term>,
    /// Formulas that [`Self::settle`] has yet to take in.
    pub pending: Vec<Term>,
    pub definitions: Vec<Definition>,
    /// The symbol mask of the variables in exponents. Those are eliminated last, since it is
    /// their bounds that tell the signs of the exponents.
    pub in_exponents: u64,
    /// A hash of the constraints that were last sieved for residues.
    pub sieved: Option<u64>,
    /// What was derived or assumed on the way here, and need not be again.
    pub derived: Set<Term>,
    /// Assignments that are worth trying first.
    pub suggestions: Vec<Term>,
    pub powers: Powers,
}

impl Goal {
    pub fn new(terms: &Terms, formulas: Vec<Term>) -> Self {
        let exponents = powers_within(terms, &formulas).1.into_iter();
        let in_exponents = exponents.fold(0, |mask, exponent| mask | terms.symbol_mask(exponent));
        Self { pending: formulas, in_exponents, ..Self::default() }
    }

    pub fn simplifier<'s, 'a>(&'s self, algebra: &'s mut Algebra<'a>) -> Simplifier<'s, 'a> {
        Simplifier::new(algebra, &self.facts, self.powers)
    }

    /// The goal without its definitions.
    pub fn formulas(&self, algebra: &mut Algebra) -> Vec<Term> {
        let mut formulas: Vec<Term> =
            self.facts.constraints().map(|c| algebra.literal(&c)).collect();
        for (atom, holds) in self.facts.truths() {
            formulas.push(if holds { atom } else { algebra.terms.not(atom) });
        }
        formulas.extend(self.clauses.iter().chain(&self.pending));
        formulas
    }

    /// Rewrites terms that may still have defined variables, into a form that equal ones share.
    pub fn normaliser<'s, 'a>(&'s self, algebra: &'s mut Algebra<'a>) -> Simplifier<'s, 'a> {
        let mut simplifier = Simplifier::new(algebra, &self.facts, Powers::Merged);
        self.definitions.iter().for_each(|definition| definition.apply(&mut simplifier));
        simplifier
    }

    /// Simplifies until little changes. Afterwards no defined variable is left in the goal.
    pub fn settle(&mut self, algebra: &mut Algebra) -> Result<(), Conflict> {
        let mut applied = self.definitions.len();
        for number in 1.. {
            let is_last = number == MAX_PASSES || (number > 1 && algebra.is_exhausted());
            let known = self.definitions.len();
            let changed = self.pass(algebra, applied, !is_last)?;
            applied = known;
            if is_last || !changed {
                break;
            }
        }
        Ok(())
    }

    /// Simplifies everything once, and tells whether another pass could do more.
    fn pass(
        &mut self,
        algebra: &mut Algebra,
        applied: usize,
        eliminate: bool,
    ) -> Result<bool, Conflict> {
        let facts = std::mem::take(&mut self.facts);
        let (clauses, pending) =
            (std::mem::take(&mut self.clauses), std::mem::take(&mut self.pending));
        let known = self.definitions.len();
        let mut simplifier = Simplifier::new(algebra, &facts, self.powers);
        for definition in &self.definitions[applied..] {
            definition.apply(&mut simplifier);
        }
        let mut pass = Pass { goal: self, simplifier, eliminate, seen: Set::default() };
        for formula in pending {
            pass.take(formula, true)?;
        }
        for constraint in facts.constraints() {
            let atom = pass.simplifier.restate(constraint);
            pass.take_atom(atom)?;
        }
        for (atom, holds) in facts.truths() {
            let restated = pass.simplifier.restate_truth(atom, holds);
            pass.take_simplified(atom, restated)?;
        }
        for &clause in &clauses {
            pass.take(clause, true)?;
        }
        Ok(self.definitions.len() > known
            || (self.facts != facts && self.depends_on_facts(algebra)))
    }

    fn depends_on_facts(&self, algebra: &Algebra) -> bool {
        !self.clauses.is_empty()
            || self.facts.truths().len() > 0
            || self.facts.domains().any(|(form, domain)| {
                domain.range.as_point().is_some()
                    || form.degree() > 1
                    || form.leaves().any(|leaf| !algebra.terms.is_var(leaf))
            })
    }
}

struct Pass<'p, 'a> {
    goal: &'p mut Goal,
    simplifier: Simplifier<'p, 'a>,
    eliminate: bool,
    /// The connectives that were taken in.
    seen: Set<(Term, bool)>,
}

impl Pass<'_, '_> {
    fn take(&mut self, formula: Term, positive: bool) -> Result<(), Conflict> {
        if let Some(atom) = self.simplifier.comparison(formula, positive) {
            return self.take_atom(atom);
        }
        let terms = &*self.simplifier.algebra.terms;
        let args = terms.owned_args(formula);
        match (terms.op(formula), positive) {
            (Op::Bool(value), _) => Conflict::unless(value == positive),
            (Op::Not, _) => deep(|| self.take(args[0], !positive)),
            _ if !self.seen.insert((formula, positive)) => Ok(()),
            (Op::And, true) | (Op::Or, false) => {
                args.iter().try_for_each(|&arg| deep(|| self.take(arg, positive)))
            }
            _ => {
                let simplified = self.simplifier.formula(formula, positive);
                self.take_simplified(formula, simplified)
            }
        }
    }

    fn take_simplified(&mut self, original: Term, formula: Term) -> Result<(), Conflict> {
        let algebra = &*self.simplifier.algebra;
        let atom = match algebra.terms.op(formula) {
            Op::Not => algebra.terms.args(formula)[0],
            _ => formula,
        };
        match algebra.terms.op(atom) {
            Op::Or => {
                if formula == original || self.seen.insert((formula, true)) {
                    self.goal.clauses.push(formula);
                }
                Ok(())
            }
            Op::And | Op::Bool(_) => {
                self.seen.remove(&(formula, true));
                self.take(formula, true)
            }
            _ if algebra.constraint(atom).is_some() => self.take(formula, true),
            Op::Var(_) if self.eliminate => {
                self.define(Definition::Bool(atom, atom == formula));
                Ok(())
            }
            _ => self.goal.facts.add_truth(atom, atom == formula),
        }
    }

    fn take_atom(&mut self, atom: Atom) -> Result<(), Conflict> {
        match atom {
            Atom::Formula(formula) => deep(|| self.take(formula, true)),
            Atom::Constraint(constraint) => match self.solved(&constraint) {
                Some(definition) => {
                    self.define(definition);
                    Ok(())
                }
                None => self.goal.facts.add(constraint),
            },
        }
    }

    fn define(&mut self, definition: Definition) {
        definition.apply(&mut self.simplifier);
        self.goal.definitions.push(definition);
    }

    /// Solves an equality for a variable that occurs once, with coefficient 1 or -1.
    fn solved(&self, Constraint { form, relation, bound }: &Constraint) -> Option<Definition> {
        if *relation != Relation::Equal || !self.eliminate || form.len() > MAX_DEFINITION_TERMS {
            return None;
        }
        let terms = &*self.simplifier.algebra.terms;
        let solvable = || {
            let units = form.terms().iter().rev().filter(|(_, c)| c.is_unit());
            units.filter_map(|(monomial, c)| Some((form.lone_variable(terms, monomial)?, c)))
        };
        let outside_exponents = |(variable, _): &(Term, &Int)| {
            terms.symbol_mask(*variable) & self.goal.in_exponents == 0
        };
        let (variable, sign) = solvable().find(outside_exponents).or_else(|| solvable().next())?;
        let value = form.solved_for(variable, sign, bound).scaled(sign);
        Some(Definition::Int(variable, Rc::new(value)))
    }
}
