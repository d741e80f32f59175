//! Takes the quantifiers and logarithms out of formulas, and keeps their satisfiability.
//!
//! An existential quantifier gets constants for its variables. A universal one is replaced by a
//! new truth value that implies it. One that occurs both ways, as under an equivalence, gets both.

use super::elimination::eliminate;
use super::universal::{Kind, Universal, conjuncts};
use crate::config::Config;
use crate::limits::deep;
use crate::preprocess;
use crate::term::{Features, Map, Op, Origin, Quantifier, Set, Sort, Term, Terms};

/// How the truth of a subformula helps the whole.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Polarity {
    Positive,
    Negative,
    Both,
}

impl Polarity {
    fn flipped(self) -> Self {
        match self {
            Self::Positive => Self::Negative,
            Self::Negative => Self::Positive,
            Self::Both => self,
        }
    }
}

/// A conjunction of formulas without quantifiers or `**`, and of universal ones.
#[derive(Clone)]
pub struct Problem<'a> {
    pub ground: Vec<Term>,
    pub universals: Vec<Universal>,
    config: &'a Config,
    asserted: Set<Term>,
    grounded: Map<(Term, Polarity), Term>,
}

impl<'a> Problem<'a> {
    /// `assertions`, with the recursive definitions that they need.
    pub fn new(terms: &mut Terms, assertions: &[Term], config: &'a Config) -> Self {
        let (ground, universals, asserted, grounded) = Default::default();
        let mut problem = Self { ground, universals, config, asserted, grounded };
        for (_, axiom) in terms.needed_definitions(assertions) {
            let axiom = preprocess::lowered(terms, &[axiom])[0];
            let quantifier = terms.as_quantifier(axiom).expect("only functions are unfolded");
            let universal = Universal::new(terms, Term::TRUE, quantifier);
            problem.universals.push(Universal { kind: Kind::Definition, ..universal });
        }
        for formula in preprocess::lowered(terms, assertions) {
            problem.assert(terms, formula);
        }
        problem
    }

    /// Adds a closed formula without `**`, and tells whether it is new.
    pub fn assert(&mut self, terms: &mut Terms, formula: Term) -> bool {
        if !self.asserted.insert(formula) {
            return false;
        }
        let is_quantified = terms.has(formula, Features::BOUND_VARIABLE);
        for conjunct in if is_quantified { conjuncts(terms, formula) } else { vec![formula] } {
            let is_negated = terms.op(conjunct) == Op::Not;
            let inner = if is_negated { terms.args(conjunct)[0] } else { conjunct };
            match terms.as_quantifier(inner) {
                Some(quantifier) if quantifier.is_universal != is_negated => {
                    let universal = Universal::new(terms, Term::TRUE, quantifier);
                    self.add_universal(terms, universal);
                }
                Some(quantifier) => {
                    let witnessed = witnessed(terms, &quantifier);
                    let witnessed = if is_negated { terms.not(witnessed) } else { witnessed };
                    deep(|| self.assert(terms, witnessed));
                }
                None => {
                    let ground = self.ground(terms, conjunct, Polarity::Positive);
                    self.ground.push(ground);
                }
            }
        }
        true
    }

    pub fn has(&self, formula: Term) -> bool {
        self.asserted.contains(&formula)
    }

    pub fn has_any(&self, terms: &Terms, features: Features) -> bool {
        let bodies = self.universals.iter().map(|universal| &universal.body);
        self.ground.iter().chain(bodies).any(|&formula| terms.has(formula, features))
    }

    /// The problem with other formulas in place of its own.
    pub fn mapped<S>(
        self,
        terms: &mut Terms,
        state: &mut S,
        formula: impl Fn(&mut S, &mut Terms, Term) -> Term,
        universal: impl Fn(&mut S, &mut Terms, &Universal) -> Option<Universal>,
    ) -> Self {
        let mut image = Self::new(terms, &[], self.config);
        for own in &self.universals {
            match universal(state, terms, own) {
                Some(new) if new.body != own.body && new.kind == Kind::Assertion => {
                    image.add_universal(terms, new);
                }
                kept => image.universals.extend(kept),
            }
        }
        for &own in &self.ground {
            let new = formula(state, terms, own);
            image.assert(terms, new);
        }
        image
    }

    fn add_universal(&mut self, terms: &mut Terms, mut universal: Universal) {
        let simpler =
            self.config.instances.then(|| eliminate(terms, &universal, self.config)).flatten();
        match simpler {
            Some(formula) => {
                let guarded = if universal.guard == Term::TRUE {
                    formula
                } else {
                    terms.implies(&[universal.guard], formula)
                };
                deep(|| self.assert(terms, guarded));
            }
            None => {
                universal.flatten(terms);
                self.universals.push(universal);
            }
        }
    }

    fn ground(&mut self, terms: &mut Terms, term: Term, polarity: Polarity) -> Term {
        if !terms.has(term, Features::BOUND_VARIABLE | Features::APPLICATION) {
            return term;
        }
        if let Some(&done) = self.grounded.get(&(term, polarity)) {
            return done;
        }
        let result = deep(|| match terms.as_quantifier(term) {
            Some(quantifier) => self.without_quantifier(terms, quantifier, polarity),
            None => self.with_ground_args(terms, term, polarity),
        });
        self.grounded.insert((term, polarity), result);
        result
    }

    fn with_ground_args(&mut self, terms: &mut Terms, term: Term, polarity: Polarity) -> Term {
        let (op, mut args) = (terms.op(term), terms.owned_args(term));
        for (index, arg) in args.iter_mut().enumerate() {
            let inner = match op {
                Op::Not => polarity.flipped(),
                Op::And | Op::Or => polarity,
                Op::Ite if index > 0 => polarity,
                _ => Polarity::Both,
            };
            *arg = self.ground(terms, *arg, inner);
        }
        match op {
            Op::Apply(symbol) if matches!(terms.declaration(symbol).origin, Origin::Logarithm) => {
                self.logarithm(terms, args[0])
            }
            _ => terms.with_args(term, &args),
        }
    }

    fn without_quantifier(
        &mut self,
        terms: &mut Terms,
        quantifier: Quantifier,
        polarity: Polarity,
    ) -> Term {
        let is_universal = quantifier.is_universal;
        if polarity == if is_universal { Polarity::Negative } else { Polarity::Positive } {
            let witnessed = witnessed(terms, &quantifier);
            return self.ground(terms, witnessed, polarity);
        }
        // It stands for the universal one of the quantifier and its negation.
        let guard = terms.variable("guard", Sort::Bool);
        if polarity == Polarity::Both {
            let witnessed = witnessed(terms, &quantifier);
            let exception = if is_universal { terms.not(witnessed) } else { witnessed };
            let either = terms.or(&[guard, exception]);
            self.assert(terms, either);
        }
        let universal = Universal::new(terms, guard, quantifier);
        self.add_universal(terms, universal);
        if is_universal { guard } else { terms.not(guard) }
    }

    /// A new variable k with 2^k ≤ `number` < 2·2^k, or with k = 0 if `number` is not positive.
    fn logarithm(&mut self, terms: &mut Terms, number: Term) -> Term {
        let result = terms.variable("log2", Sort::Int);
        let power = terms.exp(2, result);
        let double = terms.mul(2, power);
        let brackets = [terms.le(power, number), terms.lt(number, double)];
        let cases = [terms.gt(number, 0), terms.and(&brackets), terms.eq(result, 0)];
        self.ground.extend([terms.ge(result, 0), terms.make(Op::Ite, &cases)]);
        result
    }
}

/// The body with a new constant for each variable.
fn witnessed(terms: &mut Terms, Quantifier { variables, body, .. }: &Quantifier) -> Term {
    terms.opened(variables, *body).1
}
