//! The presolver's rules. Each file has one, with the reason why it is valid at the top, and
//! an example in which ⟺ is a rewrite and ⟹ a consequence. Its exponents are natural.
//!
//! A rule only derives. Switches, limits, statistics, the log and the tests are the driver's job.

mod coprime;
mod discrete_logarithms;
mod divisors;
mod envelope;
mod equal_powers;
mod equal_terms;
mod exact_division;
mod fermat;
mod folding;
mod growth;
mod known_remainders;
mod lifting;
mod logarithm_bounds;
mod logarithms;
mod near_factors;
mod normal_form;
mod power_elimination;
mod propagation;
mod residues;
mod root_bounds;
mod rounding;
mod squares;
mod substitution;
mod valuation;
mod wrapping;

use super::goal::Goal;
use crate::algebra::{Algebra, Atom, Bound, Constraint, Poly, Range};
use crate::config::Technique::{self, *};
use crate::simplify::Simplifier;
use crate::term::Term;
use Kind::*;

type OnConstraint<T> = fn(&mut Simplifier, &Constraint) -> Option<T>;

/// What a rule reads and gives. Each may rely on the facts of the goal.
#[derive(Clone, Copy)]
pub enum Kind {
    /// From a polynomial in a range, bounds that follow.
    Bounds(fn(&mut Simplifier, &Poly, &Range) -> Option<Vec<Bound>>),
    /// From a constraint, a simpler formula that is equivalent.
    Rewrite(OnConstraint<Term>),
    /// From a constraint, an equivalent formula about its exponents alone.
    Solve(OnConstraint<Term>),
    /// From a fact, consequences. A constraint among them counts only by what it solves to, or by
    /// the bounds that it gives.
    Consequences(OnConstraint<Vec<Atom>>),
    /// From the whole goal, formulas that follow.
    Global(fn(&mut Algebra, &mut Goal) -> Vec<Term>),
}

pub struct Rule {
    /// For `--log`, `--stats` and failed tests.
    pub name: &'static str,
    /// What switches it.
    pub technique: Technique,
    pub kind: Kind,
}

const fn rule(name: &'static str, technique: Technique, kind: Kind) -> Rule {
    Rule { name, technique, kind }
}

const FERMAT: Rule = rule("fermat", NumberTheory, Rewrite(fermat::rewrite));
const MODULAR_ROOTS: Rule = rule("modular-roots", NumberTheory, Rewrite(fermat::take_root));
const DISCRETE_LOGARITHMS: Rule =
    rule("discrete-logarithms", NumberTheory, Solve(discrete_logarithms::solve));

/// Those whose work grows with the primes of a modulus.
pub const MODULUS_RULES: &[Rule] = &[FERMAT, MODULAR_ROOTS, DISCRETE_LOGARITHMS];

/// Rules of one kind run in this order.
pub const RULES: &[Rule] = &[
    rule("propagation", Presolve, Bounds(propagation::bounds)),
    rule("root-bounds", Roots, Bounds(root_bounds::bounds)),
    rule("logarithm-bounds", Roots, Bounds(logarithm_bounds::bounds)),
    rule("substitution", Presolve, Rewrite(substitution::rewrite)),
    rule("exact-division", NormalForm, Rewrite(exact_division::rewrite)),
    rule("normal-form", NormalForm, Rewrite(normal_form::rewrite)),
    FERMAT,
    MODULAR_ROOTS,
    rule("growth", Growth, Solve(growth::solve)),
    rule("quotient-growth", Growth, Solve(growth::solve_quotient)),
    DISCRETE_LOGARITHMS,
    rule("logarithms", Roots, Solve(logarithms::solve)),
    rule("lifting", NumberTheory, Consequences(lifting::consequences)),
    rule("squares", NumberTheory, Consequences(squares::consequences)),
    rule("near-factors", NumberTheory, Consequences(near_factors::consequences)),
    rule("divisors", NumberTheory, Consequences(divisors::consequences)),
    rule("valuation", Divisibility, Consequences(valuation::consequences)),
    rule("envelope", Growth, Consequences(envelope::consequences)),
    rule("power-elimination", ExponentInduction, Consequences(power_elimination::consequences)),
    rule("equal-powers", NormalForm, Global(equal_powers::consequences)),
    rule("residues", Residues, Global(residues::consequences)),
];

/// Those of the search on words. What they add would be in Z3's way, so the dive has none of it.
pub const WORD_RULES: &[Rule] = &[
    rule("equal-terms", Words, Rewrite(equal_terms::rewrite)),
    rule("known-remainders", Words, Consequences(known_remainders::consequences)),
    rule("wrapping", Words, Consequences(wrapping::consequences)),
    rule("folding", Words, Consequences(folding::consequences)),
    rule("rounding", Words, Consequences(rounding::consequences)),
    rule("coprime", Words, Consequences(coprime::consequences)),
    rule("valuation", Divisibility, Consequences(valuation::consequences)),
];
