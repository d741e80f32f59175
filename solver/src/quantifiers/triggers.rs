//! Which terms of a universal formula are matched with ground terms, and what a match costs.

use super::universal::{Universal, literals};
use crate::congruence::power_within;
use crate::term::{Args, Features, Op, Origin, Set, Term, Terms};

/// Only this many applications are combined in every way.
const MAX_COMBINED: usize = 8;
const MAX_TRIGGERS: usize = 12;

pub struct Trigger {
    pub parts: Args,
    /// What its matches cost beyond the new applications in them.
    pub cost: u32,
    /// Its parts have no common variable, and so match in all combinations.
    pub is_loose: bool,
}

#[derive(Default)]
pub struct Triggers {
    pub all: Vec<Trigger>,
    /// The applications that an instance is about.
    pub outermost: Vec<Term>,
    /// New applications cost nothing, since they cannot feed a loop.
    pub is_harmless: bool,
    /// The sides of the equations among its premises, and among its conclusions.
    pub premises: Vec<[Term; 2]>,
    pub conclusions: Vec<[Term; 2]>,
}

fn is_application(terms: &Terms, term: Term) -> bool {
    match terms.op(term) {
        Op::Apply(symbol) => {
            !terms.args(term).is_empty()
                && !matches!(terms.declaration(symbol).origin, Origin::Tester(_))
        }
        op => matches!(op, Op::Select | Op::Exp),
    }
}

/// The applications, powers and array reads in `root` that have a variable, innermost first.
pub fn applications(terms: &Terms, root: Term) -> Vec<Term> {
    open_applications(terms, root, true)
}

fn open_applications(terms: &Terms, root: Term, with_inner: bool) -> Vec<Term> {
    let (mut found, mut pending, mut seen) = (Vec::new(), vec![root], Set::default());
    while let Some(term) = pending.pop() {
        let term = power_within(terms, term).unwrap_or(term);
        let is_open = terms.has(term, Features::BOUND_VARIABLE)
            && !matches!(terms.op(term), Op::Forall | Op::Exists);
        if is_open && seen.insert(term) {
            found.extend(is_application(terms, term).then_some(term));
            if with_inner || !is_application(terms, term) || terms.op(term) == Op::Exp {
                pending.extend(terms.args(term));
            }
        }
    }
    found.sort_unstable();
    found
}

impl Triggers {
    pub fn new(terms: &mut Terms, universal: &Universal) -> Self {
        if !universal.is_matchable() {
            return Self::default();
        }
        let outermost = open_applications(terms, universal.body, false);
        let mut all = if universal.patterns.is_empty() {
            inferred(terms, universal, &outermost)
        } else {
            let given = |parts: &Args| Trigger { parts: parts.clone(), cost: 0, is_loose: false };
            universal.patterns.iter().map(given).collect()
        };
        let is_flat = |&term: &Term| {
            let is_open = |&arg: &Term| terms.has(arg, Features::BOUND_VARIABLE);
            terms.args(term).iter().all(|arg| terms.is_var(*arg) || !is_open(arg))
        };
        let is_harmless = outermost.iter().all(is_flat);
        let brings_constant = has_witness(terms, universal.body);
        all.iter_mut().for_each(|trigger: &mut Trigger| trigger.cost += u32::from(brings_constant));
        let (mut premises, mut conclusions) = (Vec::new(), Vec::new());
        for literal in literals(terms, universal.body) {
            let is_premise = terms.op(literal) == Op::Not;
            let atom = if is_premise { terms.args(literal)[0] } else { literal };
            if let (Op::Eq, &[left, right]) = (terms.op(atom), terms.args(atom)) {
                if is_premise { &mut premises } else { &mut conclusions }.push([left, right]);
            }
        }
        Self { all, outermost, is_harmless, premises, conclusions }
    }
}

/// Whether `formula` has a quantifier that may turn into a new constant.
fn has_witness(terms: &Terms, formula: Term) -> bool {
    let (mut pending, mut seen) = (vec![(formula, true)], Set::default());
    while let Some((term, holds)) = pending.pop() {
        if !terms.has(term, Features::BOUND_VARIABLE) || !seen.insert((term, holds)) {
            continue;
        }
        let (op, args) = (terms.op(term), terms.args(term).iter());
        match op {
            Op::Forall | Op::Exists if holds == (op == Op::Exists) => return true,
            Op::Forall | Op::Exists | Op::Patterned | Op::And | Op::Or | Op::Not => {
                pending.extend(args.map(|&arg| (arg, holds != (op == Op::Not))));
            }
            _ => pending.extend(args.flat_map(|&arg| [(arg, true), (arg, false)])),
        }
    }
    false
}

fn inferred(terms: &Terms, universal: &Universal, outermost: &[Term]) -> Vec<Trigger> {
    let whole = (1u64 << universal.variables.len()) - 1;
    let with_variables = |&term: &Term| (term, variables_in(terms, universal, term));
    let (powers, functions): (Vec<_>, Vec<_>) =
        outermost.iter().map(with_variables).partition(|&(term, _)| terms.op(term) == Op::Exp);
    let mut found = covers(&functions, whole);
    if found.is_empty() {
        found = covers(&[functions, powers].concat(), whole);
    }
    // An inner application may be all that there is to go by.
    let mut inner: Vec<Term> = Vec::new();
    for (term, own) in applications(terms, universal.body).iter().map(with_variables) {
        if own == whole && !inner.iter().any(|&smaller| terms.contains(term, smaller)) {
            inner.push(term);
        }
    }
    inner.retain(|term| !outermost.contains(term));
    found.extend(inner.into_iter().map(|term| Trigger {
        parts: [term][..].into(),
        cost: 1,
        is_loose: false,
    }));
    found
}

/// A bit for each variable.
pub fn variables_in(terms: &Terms, universal: &Universal, term: Term) -> u64 {
    let places = universal.variables.iter().enumerate();
    places.filter(|&(_, &own)| terms.contains(term, own)).map(|(at, _)| 1 << at).sum()
}

/// The least sets of `candidates` that have the `whole` of the variables, the smallest first.
fn covers(candidates: &[(Term, u64)], whole: u64) -> Vec<Trigger> {
    let mut candidates = candidates.to_vec();
    candidates.sort_by_key(|&(_, own)| own.count_zeros());
    candidates.truncate(MAX_COMBINED);
    let members = |set: u32| (0..candidates.len()).filter(move |at| set >> at & 1 == 1);
    let covered = |set: u32| members(set).fold(0, |all, at| all | candidates[at].1);
    let is_least = |&set: &u32| {
        covered(set) == whole && members(set).all(|at| covered(set ^ 1 << at) != whole)
    };
    let mut sets: Vec<u32> = (1..1 << candidates.len()).filter(is_least).collect();
    sets.sort_by_key(|set| set.count_ones());
    let trigger = |set: u32| {
        let is_apart = |at: usize| covered(set ^ 1 << at) & candidates[at].1 == 0;
        let is_loose = members(set).skip(1).any(is_apart);
        let parts = members(set).map(|at| candidates[at].0).collect();
        Trigger { parts, cost: u32::from(set.count_ones() > 1) + 2 * u32::from(is_loose), is_loose }
    };
    sets.into_iter().take(MAX_TRIGGERS).map(trigger).collect()
}
