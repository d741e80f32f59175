//! Reads the goal modulo numbers: those that it names, and others that are searched for.
//!
//! An equation also holds modulo every m. If no residue class of the unknowns survives, then some
//! exponent is below the start of its cycle, which leaves finitely many values for it.
//!
//! 2^n mod 7 = 4 ⟹ n mod 3 = 2

use crate::algebra::{Algebra, Constraint, Relation};
use crate::limits::meter;
use crate::number::modular::small_modulus;
use crate::number::primes::prime_powers;
use crate::presolve::goal::Goal;
use crate::presolve::sieve::{Circuit, Condition, MAX_UNKNOWNS, Sieve, compile, moduli, scan};
use crate::term::{Features, Op, Term};
use rustc_hash::FxBuildHasher;
use std::collections::BTreeSet;
use std::hash::BuildHasher;

/// More classes than this are not worth stating.
const MAX_STATED_CLASSES: usize = 48;

/// 0 ≤ term ≤ width, where the term has a power.
#[derive(Hash)]
struct Window {
    term: Term,
    width: u64,
}

/// Formulas that follow from the goal, unless they were derived before.
pub fn consequences(algebra: &mut Algebra, goal: &mut Goal) -> Vec<Term> {
    let (periodic, windows) = sources(algebra, goal);
    let with_powers = periodic.iter().filter(|&&formula| algebra.terms.has(formula, Features::EXP));
    let fingerprint = FxBuildHasher.hash_one((with_powers.collect::<Vec<_>>(), &windows));
    if periodic.len() + windows.len() == 0 || goal.sieved.replace(fingerprint) == Some(fingerprint)
    {
        return Vec::new();
    }
    let mut unknowns = Vec::new();
    let mut named = Vec::new();
    for &formula in &periodic {
        named.extend(compile(algebra, &mut unknowns, |compiler| compiler.condition(formula)));
    }
    for (congruence, modulus) in congruences(algebra, goal) {
        for part in prime_powers(modulus).filter(|&part| part < modulus) {
            named.extend(read_modulo(algebra, &mut unknowns, &congruence, part));
        }
    }
    let in_remainders = unknowns.len();
    for window in &windows {
        for modulus in moduli::from_coefficients(algebra, &algebra.poly(window.term)) {
            named.extend(read_modulo(algebra, &mut unknowns, window, modulus));
        }
    }
    let mut searched = Vec::new();
    let mut candidates = moduli::Candidates::default();
    for window in windows.iter().filter(|window| window.width == 0) {
        for modulus in candidates.moduli(algebra, &algebra.poly(window.term)) {
            searched.extend(read_modulo(algebra, &mut unknowns, window, modulus));
        }
    }
    // Other unknowns would only multiply the classes, since the searched moduli are coprime.
    let exponents = named.iter().chain(&searched).flat_map(|circuit| &circuit.guards);
    let in_exponents =
        exponents.fold(0, |mask, &(exponent, _)| mask | algebra.terms.symbol_mask(exponent));
    let kept = std::array::from_fn(|index| {
        let in_exponent = |&unknown: &Term| algebra.terms.symbol_mask(unknown) & in_exponents != 0;
        index < in_remainders || unknowns.get(index).is_some_and(in_exponent)
    });

    let mut sieve = Sieve::default();
    apply_cheapest_first(algebra, &mut sieve, &mut named, kept);
    let mut found = statement(algebra, &sieve, &unknowns);
    if !sieve.classes.is_empty() {
        let is_settled = named.is_empty() && sieve.classes.len() == 1;
        let has_powers =
            !sieve.guards.is_empty() || named.iter().any(|circuit| !circuit.guards.is_empty());
        if has_powers && !is_settled {
            goal.suggestions = scan::suggestions(algebra, &goal.facts, &unknowns, &sieve, &named);
        }
        apply_cheapest_first(algebra, &mut sieve, &mut searched, kept);
        if sieve.classes.is_empty() {
            found.extend(statement(algebra, &sieve, &unknowns));
        }
    }
    found
}

/// The formulas that may be periodic, and the narrow ranges of forms with powers.
fn sources(algebra: &mut Algebra, goal: &Goal) -> (Vec<Term>, Vec<Window>) {
    let mut periodic = goal.clauses.clone();
    periodic.retain(|&clause| algebra.terms.has(clause, Features::DIVISION));
    for constraint in goal.facts.constraints() {
        if constraint.form.leaves().all(|leaf| algebra.terms.op(leaf) == Op::Mod) {
            periodic.push(algebra.literal(&constraint));
        }
    }
    let mut windows = Vec::new();
    for (form, domain) in goal.facts.domains() {
        let terms = &*algebra.terms;
        if form.leaves().any(|leaf| terms.has(leaf, Features::EXP) && terms.op(leaf) != Op::Mod)
            && let (Some(low), Some(Ok(width))) =
                (&domain.range.low, domain.range.width().map(u64::try_from))
        {
            windows
                .push(Window { term: algebra.term(&(**form).clone().plus_constant(-low)), width });
        }
    }
    (periodic, windows)
}

/// The terms that a fact makes 0 modulo a number. Its prime powers have shorter periods than it.
fn congruences(algebra: &mut Algebra, goal: &Goal) -> Vec<(Window, u64)> {
    let congruence = |constraint: Constraint| {
        let leaf = constraint.form.as_leaf().filter(|_| constraint.relation == Relation::Equal)?;
        let (dividend, modulus) = algebra.operands(leaf, Op::Mod)?;
        let modulus = small_modulus(modulus.as_constant()?)?;
        let term = algebra.term(&(*dividend).clone().plus_constant(-constraint.bound));
        Some((Window { term, width: 0 }, modulus))
    };
    goal.facts.constraints().filter_map(congruence).collect()
}

fn read_modulo(
    algebra: &mut Algebra,
    unknowns: &mut Vec<Term>,
    window: &Window,
    modulus: u64,
) -> Option<Circuit> {
    if window.width >= modulus - 1 {
        return None;
    }
    compile(algebra, unknowns, |compiler| {
        let residue = compiler.residue(window.term, modulus)?;
        Some(Condition::Compare(vec![(1, residue)], Relation::AtMost, window.width.into()))
    })
}

/// Leaves the circuits that were too much work.
fn apply_cheapest_first(
    algebra: &mut Algebra,
    sieve: &mut Sieve,
    circuits: &mut Vec<Circuit>,
    kept: [bool; MAX_UNKNOWNS],
) {
    while !sieve.classes.is_empty() && !algebra.is_exhausted() {
        // The order holds until the periods change.
        let parts =
            |circuit: &Circuit| sieve.refinement(circuit).map_or(u64::MAX, |(_, parts)| parts);
        meter::charge(5 * circuits.len());
        circuits.sort_by_cached_key(|circuit| std::cmp::Reverse(parts(circuit)));
        let periods = sieve.periods;
        while sieve.periods == periods && !sieve.classes.is_empty() {
            if circuits.last().and_then(|circuit| sieve.apply(algebra, circuit, kept)).is_none() {
                return;
            }
            circuits.pop();
        }
    }
}

/// What the sieve says about each unknown by itself, or that a guard fails if no class is left.
fn statement(algebra: &mut Algebra, sieve: &Sieve, unknowns: &[Term]) -> Vec<Term> {
    let terms = &mut *algebra.terms;
    let guards: BTreeSet<_> = sieve.guards.iter().collect();
    let guards: Vec<Term> =
        guards.into_iter().map(|&(exponent, start)| terms.ge(exponent, start)).collect();
    if sieve.classes.is_empty() {
        return vec![terms.implies(&guards, Term::FALSE)];
    }
    let mut statements = Vec::new();
    for (index, &unknown) in unknowns.iter().enumerate() {
        let residues: BTreeSet<u64> = sieve.classes.iter().map(|class| class[index]).collect();
        let period = sieve.periods[index];
        if residues.len() <= MAX_STATED_CLASSES && (residues.len() as u64) < period {
            let remainder = terms.modulo(unknown, period);
            let classes: Vec<Term> =
                residues.into_iter().map(|residue| terms.eq(remainder, residue)).collect();
            let member = terms.or(&classes);
            statements.push(terms.implies(&guards, member));
        }
    }
    statements
}
