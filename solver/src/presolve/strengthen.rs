//! The driver of the rules: it applies those that are switched on to a settled goal.

use super::goal::Goal;
use super::journal::{Inference, Journal};
use super::rules::{Kind, Rule};
use crate::algebra::{Algebra, Atom, Bound, Conflict, Constraint, Poly, Range};
use crate::config::Config;
use crate::limits::{deep, meter};
use crate::simplify::Simplifier;
use crate::term::{Map, Op, Term};

/// Bounds can creep for ever, so the rounds are few.
const MAX_ROUNDS: usize = 4;

type Rules = &'static [Rule];

pub fn run(
    algebra: &mut Algebra,
    journal: Journal,
    goal: &mut Goal,
    rules: Rules,
) -> Result<(), Conflict> {
    let mut rounds = Rounds { algebra, journal, goal, rules };
    for _ in 0..MAX_ROUNDS {
        if rounds.algebra.is_exhausted() || !(rounds.tighten()? | rounds.rewrite()?) {
            break;
        }
    }
    let mut caller = rounds.caller();
    let derived =
        caller.goal.facts.constraints().flat_map(|fact| caller.consequences(&fact)).collect();
    rounds.learn(derived)?;
    for rule in enabled(rules, rounds.algebra.config) {
        let Kind::Global(derive) = rule.kind else { continue };
        let derived = metered(rounds.algebra.work_left(), || derive(rounds.algebra, rounds.goal));
        for &formula in &derived {
            journal.note(rounds.algebra.terms, rounds.goal, rule.name, Inference::Formula(formula));
        }
        rounds.learn(derived)?;
    }
    Ok(())
}

fn enabled(rules: Rules, config: &Config) -> impl Iterator<Item = &'static Rule> {
    rules.iter().filter(|rule| config.uses(rule.technique))
}

/// What a rule gives, or nothing if it needs much more than the work that is left.
fn metered<T: Default>(work_left: u64, rule: impl FnOnce() -> T) -> T {
    if work_left == 0 {
        return T::default();
    }
    meter::within(work_left.saturating_mul(2), rule).unwrap_or_default()
}

/// Takes what the rules find into the goal.
struct Rounds<'r, 'a> {
    algebra: &'r mut Algebra<'a>,
    journal: Journal<'r>,
    goal: &'r mut Goal,
    rules: Rules,
}

impl<'a> Rounds<'_, 'a> {
    fn caller(&mut self) -> Caller<'_, 'a> {
        let (simplifier, goal) = (self.goal.simplifier(self.algebra), &*self.goal);
        Caller { simplifier, journal: self.journal, goal, rules: self.rules }
    }

    fn learn(&mut self, mut formulas: Vec<Term>) -> Result<(), Conflict> {
        formulas.retain(|&formula| self.goal.derived.insert(formula));
        if !formulas.is_empty() {
            self.goal.pending = formulas;
            self.journal.settle(self.algebra, self.goal)?;
            self.tighten()?;
        }
        Ok(())
    }

    /// Adds the bounds that follow from the facts, and tells whether the facts changed.
    fn tighten(&mut self) -> Result<bool, Conflict> {
        let mut caller = self.caller();
        let domains = caller.goal.facts.domains();
        let bounds = Vec::from_iter(domains.flat_map(|(form, it)| caller.bounds(form, &it.range)));
        if bounds.is_empty() {
            return Ok(false);
        }
        let known = self.goal.facts.clone();
        bounds.into_iter().try_for_each(|(poly, range)| self.goal.facts.add_bound(poly, &range))?;
        self.journal.settle(self.algebra, self.goal)?;
        Ok(self.goal.facts != known)
    }

    /// Replaces constraints by simpler formulas, and tells whether there were any.
    fn rewrite(&mut self) -> Result<bool, Conflict> {
        let mut caller = self.caller();
        let (mut kept, mut replacements) = (Vec::new(), Vec::new());
        for constraint in caller.goal.facts.constraints() {
            match caller.simpler(constraint.clone()) {
                Some(formula) => replacements.push(formula),
                None => kept.push(constraint),
            }
        }
        let (mut memo, mut clauses) = (Map::default(), caller.goal.clauses.clone());
        clauses.retain(|&clause| {
            let rewritten = caller.simpler_within(clause, &mut memo);
            replacements.extend((rewritten != clause).then_some(rewritten));
            rewritten == clause
        });
        if replacements.is_empty() {
            return Ok(false);
        }
        (self.goal.facts, self.goal.clauses) = (self.goal.facts.with_only(kept)?, clauses);
        self.goal.pending = replacements;
        self.journal.settle(self.algebra, self.goal).map(|()| true)
    }
}

/// Calls the rules that read one constraint of `goal`.
struct Caller<'d, 'a> {
    simplifier: Simplifier<'d, 'a>,
    journal: Journal<'d>,
    goal: &'d Goal,
    rules: Rules,
}

impl Caller<'_, '_> {
    fn call<T: Default>(&mut self, rule: impl FnOnce(&mut Simplifier) -> T) -> T {
        metered(self.simplifier.algebra.work_left(), || rule(&mut self.simplifier))
    }

    fn note(&mut self, rule: &Rule, inference: Inference) {
        self.journal.note(self.simplifier.algebra.terms, self.goal, rule.name, inference);
    }

    /// The new bounds that follow, given that `form` lies in `range`.
    fn bounds(&mut self, form: &Poly, range: &Range) -> Vec<Bound> {
        let mut found = Vec::new();
        for rule in enabled(self.rules, self.simplifier.algebra.config) {
            let Kind::Bounds(derive) = rule.kind else { continue };
            for bound in
                self.call(|simplifier| derive(simplifier, form, range)).into_iter().flatten()
            {
                let known = self.simplifier.range(&bound.0);
                if known.clone().meet(&bound.1) != known {
                    self.note(rule, Inference::Bound(&bound));
                    found.push(bound);
                }
            }
        }
        found
    }

    /// Each rule takes up where the one before it left off.
    fn simpler(&mut self, mut constraint: Constraint) -> Option<Term> {
        let mut result = None;
        for rule in enabled(self.rules, self.simplifier.algebra.config) {
            let Kind::Rewrite(rewrite) = rule.kind else { continue };
            let Some(formula) = self.call(|simplifier| rewrite(simplifier, &constraint)) else {
                continue;
            };
            self.note(rule, Inference::Replacement(&constraint, formula));
            result = Some(formula);
            let Some(next) = self.simplifier.algebra.constraint(formula) else { return result };
            constraint = next;
        }
        self.solved(&constraint).or(result)
    }

    fn solved(&mut self, constraint: &Constraint) -> Option<Term> {
        enabled(self.rules, self.simplifier.algebra.config).find_map(|rule| {
            let Kind::Solve(solve) = rule.kind else { return None };
            let formula = self.call(|simplifier| solve(simplifier, constraint))?;
            self.note(rule, Inference::Replacement(constraint, formula));
            Some(formula)
        })
    }

    fn simpler_within(&mut self, formula: Term, memo: &mut Map<Term, Term>) -> Term {
        if let Some(&done) = memo.get(&formula) {
            return done;
        }
        let result = if matches!(self.simplifier.algebra.terms.op(formula), Op::And | Op::Or) {
            let mut args = self.simplifier.algebra.terms.owned_args(formula);
            args.iter_mut().for_each(|arg| *arg = deep(|| self.simpler_within(*arg, memo)));
            self.simplifier.algebra.terms.with_args(formula, &args)
        } else {
            let constraint = self.simplifier.algebra.constraint(formula);
            constraint.and_then(|constraint| self.simpler(constraint)).unwrap_or(formula)
        };
        memo.insert(formula, result);
        result
    }

    fn consequences(&mut self, fact: &Constraint) -> Vec<Term> {
        let mut found = Vec::new();
        for rule in enabled(self.rules, self.simplifier.algebra.config) {
            let Kind::Consequences(derive) = rule.kind else { continue };
            for atom in self.call(|simplifier| derive(simplifier, fact)).into_iter().flatten() {
                let formulas = match atom {
                    Atom::Formula(Term::TRUE) => continue,
                    Atom::Formula(formula) => vec![formula],
                    Atom::Constraint(constraint) => self.useful_consequences(&constraint),
                };
                formulas.iter().for_each(|&formula| self.note(rule, Inference::Formula(formula)));
                found.extend(formulas);
            }
        }
        found
    }

    /// What is worth keeping of a derived constraint.
    fn useful_consequences(&mut self, constraint: &Constraint) -> Vec<Term> {
        if let Some(solved) = self.solved(constraint) {
            return vec![solved];
        }
        let bounds = self.bounds(&constraint.form, &constraint.range());
        bounds.iter().map(|(poly, range)| self.simplifier.algebra.membership(poly, range)).collect()
    }
}
