//! Terms rewritten under facts. This file has the simplifier's state and its rules for Boolean
//! structure.
//!
//! Every result has the value of its input wherever the facts and the definitions hold.

mod arithmetic;
mod comparison;
mod congruence;
mod division;
mod estimate;
mod fraction;
mod long_division;
mod normal_form;
mod power;
mod prime_exponents;

use crate::algebra::{Algebra, Atom, Constraint, Facts, Poly, Range, Relation};
use crate::config::Config;
use crate::limits::deep;
use crate::term::{Args, Map, Op, Sort, Term, Terms};
use fraction::Fraction;
use std::rc::Rc;

/// Nested connectives are flattened, and `distinct` is expanded, up to these many arguments.
const MAX_FLATTENED: usize = 32;
const MAX_DISTINCT: usize = 12;

/// What becomes of a product of powers of one base.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Powers {
    #[default]
    Apart,
    /// 2^m·2^n becomes 2^(m + n). That hides the factors from Z3, so it suits only a search that
    /// leaves no residue.
    Merged,
}

/// Each of `formulas` in an equivalent form in which equal polynomials are one term.
pub fn each(terms: &mut Terms, formulas: &[Term], config: &Config) -> Vec<Term> {
    const WORK_PER_FORMULA: u64 = 50_000;
    let (work, facts) = (WORK_PER_FORMULA * formulas.len() as u64, Facts::default());
    let simplified = Algebra::new(terms, config).with_allowance(work, |algebra| {
        let mut simplifier = Simplifier::new(algebra, &facts, Powers::Apart);
        formulas.iter().map(|&formula| simplifier.formula(formula, true)).collect()
    });
    simplified.unwrap_or_else(|| formulas.to_vec())
}

pub struct Simplifier<'s, 'a> {
    pub algebra: &'s mut Algebra<'a>,
    pub facts: &'s Facts,
    pub powers: Powers,
    definitions: Map<Term, Rc<Poly>>,
    truths: Map<Term, bool>,
    /// The symbol masks of all defined variables.
    defined: u64,
    memo: Memo,
}

#[derive(Default)]
struct Memo {
    polys: Map<Term, Rc<Poly>>,
    fractions: Map<Term, Option<Rc<Fraction>>>,
    ranges: Map<Term, Range>,
    /// Whether each leaf that was asked about is never 0.
    nonzero: Map<Term, bool>,
    /// What the comparisons of powers and products with 0 came to.
    sign_tests: Map<Constraint, Option<Atom>>,
    /// For a leaf and a modulus, a simpler polynomial that is congruent.
    congruences: Map<(Term, Poly), Option<Poly>>,
    terms: Map<(Term, bool), Term>,
}

impl<'s, 'a> Simplifier<'s, 'a> {
    pub fn new(algebra: &'s mut Algebra<'a>, facts: &'s Facts, powers: Powers) -> Self {
        let (definitions, truths, defined, memo) = Default::default();
        Self { algebra, facts, powers, definitions, truths, defined, memo }
    }

    /// Replaces an integer variable from now on. `value` is a result of this simplifier since the
    /// last definition, and does not contain the variable.
    pub fn define(&mut self, variable: Term, value: Rc<Poly>) {
        self.definitions.insert(variable, value);
        self.forget(variable);
    }

    pub fn define_truth(&mut self, variable: Term, value: bool) {
        self.truths.insert(variable, value);
        self.forget(variable);
    }

    fn forget(&mut self, variable: Term) {
        self.defined |= self.algebra.terms.symbol_mask(variable);
        // Clearing costs time in proportion to the capacity.
        fn reset<K, V>(map: &mut Map<K, V>) {
            if map.capacity() > 256 { *map = Map::default() } else { map.clear() }
        }
        reset(&mut self.memo.polys);
        reset(&mut self.memo.fractions);
        reset(&mut self.memo.congruences);
        reset(&mut self.memo.terms);
    }

    /// `formula` if `positive`, else its negation, with negations only on atoms.
    pub fn formula(&mut self, formula: Term, positive: bool) -> Term {
        if let Some(&done) = self.memo.terms.get(&(formula, positive)) {
            return done;
        }
        let result = deep(|| self.new_formula(formula, positive));
        self.memo.terms.insert((formula, positive), result);
        result
    }

    fn new_formula(&mut self, formula: Term, positive: bool) -> Term {
        if let Some(atom) = self.comparison(formula, positive) {
            return self.nested(atom);
        }
        let terms = &mut *self.algebra.terms;
        let args = terms.owned_args(formula);
        match terms.op(formula) {
            Op::Bool(value) => (value == positive).into(),
            Op::Not => self.formula(args[0], !positive),
            op @ (Op::And | Op::Or) => {
                let parts: Args = args.iter().map(|&arg| self.formula(arg, positive)).collect();
                self.connect((op == Op::And) == positive, &parts)
            }
            Op::Ite => self.cases(args[0], (args[1], positive), (args[2], positive)),
            Op::Eq if *terms.sort(args[0]) == Sort::Bool => {
                self.cases(args[0], (args[1], positive), (args[1], !positive))
            }
            Op::Distinct if args.len() <= MAX_DISTINCT => {
                let pairs = (0..args.len()).flat_map(|i| (0..i).map(move |j| (j, i)));
                let unequal: Args = pairs.map(|(i, j)| terms.ne(args[i], args[j])).collect();
                let all = terms.and(&unequal);
                self.formula(all, positive)
            }
            _ => {
                let atom = self.with_simple_args(formula);
                match self.truths.get(&atom).copied().or_else(|| self.facts.truth(atom)) {
                    Some(value) => (value == positive).into(),
                    None if positive => atom,
                    None => self.algebra.terms.not(atom),
                }
            }
        }
    }

    /// An atom that is a fact, which would simplify to `true` by itself.
    pub fn restate_truth(&mut self, atom: Term, holds: bool) -> Term {
        let restated = match self.comparison(atom, holds) {
            Some(Atom::Constraint(constraint)) => return self.algebra.literal(&constraint),
            Some(Atom::Formula(formula)) => return formula,
            None => self.with_simple_args(atom),
        };
        match self.truths.get(&restated) {
            Some(&value) => (value == holds).into(),
            None if holds => restated,
            None => self.algebra.terms.not(restated),
        }
    }

    fn cases(&mut self, condition: Term, then: (Term, bool), otherwise: (Term, bool)) -> Term {
        let branches = [(true, then), (false, otherwise)].map(|(holds, (branch, positive))| {
            let both = [self.formula(condition, holds), self.formula(branch, positive)];
            self.connect(true, &both)
        });
        self.connect(false, &branches)
    }

    /// The conjunction of simplified `parts` if `all`, else their disjunction.
    pub fn connect(&mut self, all: bool, parts: &[Term]) -> Term {
        let terms = &mut *self.algebra.terms;
        let (op, absorbing) = (if all { Op::And } else { Op::Or }, Term::from(!all));
        let mut flat = Args::new();
        for &part in parts.iter().filter(|&&part| part != Term::from(all)) {
            match terms.args(part) {
                inner if terms.op(part) == op && inner.len() <= MAX_FLATTENED => {
                    flat.extend_from_slice(inner);
                }
                _ => flat.push(part),
            }
        }
        flat.sort_unstable();
        flat.dedup();
        let absorbs = |&part: &Term| {
            part == absorbing
                || (terms.op(part) == Op::Not && flat.binary_search(&terms.args(part)[0]).is_ok())
        };
        if flat.iter().any(absorbs) {
            absorbing
        } else if all {
            terms.and(&flat)
        } else {
            terms.or(&flat)
        }
    }

    /// An atom that is no fact itself, so that every fact may decide it.
    pub fn nested(&mut self, atom: Atom) -> Term {
        let constraint = match atom {
            Atom::Constraint(constraint) => constraint,
            Atom::Formula(formula) => return formula,
        };
        let known = self.facts.domain(&constraint.form).and_then(|domain| {
            if !constraint.relation.is_order() && domain.holes.contains(&constraint.bound) {
                return Some(constraint.relation == Relation::Unequal);
            }
            constraint.truth_within(&domain.range)
        });
        known.map_or_else(|| self.algebra.literal(&constraint), Term::from)
    }

    /// For operators without rules of their own.
    fn with_simple_args(&mut self, term: Term) -> Term {
        let mut args = self.algebra.terms.owned_args(term);
        for arg in &mut args {
            *arg = self.any(*arg);
        }
        self.algebra.terms.with_args(term, &args)
    }

    fn any(&mut self, term: Term) -> Term {
        match self.algebra.terms.sort(term) {
            Sort::Bool => self.formula(term, true),
            Sort::Int => {
                let poly = self.poly(term);
                self.algebra.term(&poly)
            }
            _ => {
                if let Some(&done) = self.memo.terms.get(&(term, true)) {
                    return done;
                }
                let result = deep(|| self.with_simple_args(term));
                self.memo.terms.insert((term, true), result);
                result
            }
        }
    }
}
