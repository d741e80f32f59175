//! Chooses how to split a goal that a guess has failed to satisfy. The cases of a split always
//! cover every model.

use super::structure::{by_condition, disjuncts};
use crate::algebra::{Constraint, Relation, evaluate, powers_within};
use crate::linear::MAX_GUESS_BITS;
use crate::presolve::Goal;
use crate::simplify::Simplifier;
use crate::term::{Evaluator, Map, Model, Sort, Term, Terms};

/// A leaf or variable with at most this many values more than one is split before others.
const FEW_VALUES: u8 = 3;

/// What a guess leaves unsatisfied.
pub struct Violations {
    constraints: Vec<Constraint>,
    clauses: Vec<Term>,
    other: bool,
}

impl Violations {
    pub fn of(terms: &Terms, goal: &Goal, guess: &Model) -> Self {
        let mut evaluator = Evaluator::new(terms, guess).up_to_bits(MAX_GUESS_BITS);
        let fails = |c: &Constraint| {
            !evaluate(&c.form, &mut evaluator)
                .is_ok_and(|value| c.relation.admits(value.cmp(&c.bound)))
        };
        let constraints = goal.facts.constraints().filter(fails).collect();
        let other = goal.facts.truths().any(|(atom, holds)| evaluator.truth(atom) != Ok(holds));
        let mut clauses = goal.clauses.clone();
        clauses.retain(|&clause| evaluator.truth(clause) != Ok(true));
        Self { constraints, clauses, other }
    }

    pub fn is_empty(&self) -> bool {
        self.constraints.is_empty() && self.clauses.is_empty() && !self.other
    }
}

/// Cases by a clause, a condition or a disequality. `thorough` also makes the splits that only help
/// towards a refutation.
pub fn cases(
    simplifier: &mut Simplifier,
    goal: &Goal,
    violations: &Violations,
    thorough: bool,
) -> Option<Vec<Term>> {
    let terms = &*simplifier.algebra.terms;
    let shortest = |clauses: &mut dyn Iterator<Item = &Term>| {
        clauses.min_by_key(|&&clause| terms.args(clause).len()).copied()
    };
    let mut leaves: Vec<Term> =
        violations.constraints.iter().flat_map(|c| c.form.leaves()).collect();
    if violations.other {
        leaves.extend(goal.facts.truths().map(|(atom, _)| atom));
    }
    let mask = leaves.iter().fold(0, |mask, &leaf| mask | terms.symbol_mask(leaf));
    let mut related =
        goal.clauses.iter().filter(|&&clause| thorough && terms.symbol_mask(clause) & mask != 0);
    if let Some(clause) =
        shortest(&mut violations.clauses.iter()).or_else(|| shortest(&mut related))
    {
        return Some(disjuncts(simplifier.algebra.terms, clause));
    }
    if let Some(cases) = by_condition(simplifier, &leaves, thorough) {
        return Some(cases);
    }
    let is_linear = |c: &&Constraint| {
        c.form.degree() == 1 && c.form.leaves().all(|leaf| simplifier.algebra.terms.is_var(leaf))
    };
    let mut linear = violations.constraints.iter().filter(is_linear);
    let hole = linear.find(|c| c.relation == Relation::Unequal)?.clone();
    let sides = [(Relation::AtLeast, &hole.bound + 1), (Relation::AtMost, &hole.bound - 1)];
    let sides = sides.map(|(relation, bound)| Constraint { relation, bound, ..hole.clone() });
    Some(sides.iter().map(|side| simplifier.algebra.literal(side)).collect())
}

/// Prefers variables with few values, then those in exponents, then those that make the most
/// monomials nonlinear.
pub fn variable(terms: &Terms, goal: &Goal, violations: &Violations) -> Option<Term> {
    const IN_EXPONENT: u64 = 1 << 20;
    let mut weights: Map<Term, u64> = Map::default();
    let mut compound = Vec::new();
    for (monomial, _) in violations.constraints.iter().flat_map(|c| c.form.terms()) {
        for &leaf in monomial {
            match terms.is_var(leaf) {
                true => *weights.entry(leaf).or_default() += monomial.len() as u64 - 1,
                false => compound.push(leaf),
            }
        }
    }
    let exponents = powers_within(terms, &compound).1;
    for (roots, weight) in [(&exponents, IN_EXPONENT), (&compound, 2)] {
        for variable in terms.variables(roots).into_iter().filter(|&v| *terms.sort(v) == Sort::Int)
        {
            *weights.entry(variable).or_default() += weight;
        }
    }
    let rank = |&(&variable, &weight): &(&Term, &u64)| {
        let width = goal.facts.leaf_range(variable).width().map(std::cmp::Reverse);
        let few = width.as_ref().is_some_and(|width| width.0 <= FEW_VALUES.into());
        (weight > 0, few, weight >= IN_EXPONENT, width, weight, std::cmp::Reverse(variable))
    };
    Some(*weights.iter().max_by_key(rank)?.0)
}
