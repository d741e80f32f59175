//! Finds values for a universal formula's variables by matching its patterns with ground terms.
//! Any values give a true instance, so nothing here bears on soundness.

use super::universal::Universal;
use crate::limits::deep;
use crate::number::Int;
use crate::term::{Args, Features, Map, Op, Origin, Set, Term, Terms};

/// A pattern gives at most this many matches at a time.
const MAX_MATCHES: usize = 256;

type Binding = Vec<Option<Term>>;

/// The closed applications, powers and array reads of some formulas, by their operators.
#[derive(Default)]
pub struct Index {
    by_operator: Map<Op, Vec<Term>>,
    known: Set<Term>,
}

fn is_trigger(terms: &Terms, term: Term) -> bool {
    match terms.op(term) {
        Op::Apply(symbol) => {
            !terms.args(term).is_empty()
                && !matches!(terms.declaration(symbol).origin, Origin::Tester(_))
        }
        op => matches!(op, Op::Select | Op::Exp),
    }
}

impl Index {
    pub fn add(&mut self, terms: &Terms, formulas: &[Term]) {
        for term in terms.subterms(formulas, |term| !self.known.contains(&term)) {
            self.known.insert(term);
            if is_trigger(terms, term) && !terms.has(term, Features::BOUND_VARIABLE) {
                self.by_operator.entry(terms.op(term)).or_default().push(term);
            }
        }
    }

    /// Whether `formula` applies no function to new arguments. Such instances cannot feed a loop.
    pub fn covers(&self, terms: &Terms, formula: Term) -> bool {
        let new = terms.subterms(&[formula], |term| !self.known.contains(&term));
        !new.into_iter().any(|term| is_trigger(terms, term) && terms.op(term) != Op::Exp)
    }

    /// By the user's patterns, or else by the smallest terms that have all variables.
    pub fn matches(&self, terms: &mut Terms, universal: &Universal) -> Vec<Args> {
        let own: Vec<Args> = universal
            .patterns
            .iter()
            .map(|pattern| pattern.iter().map(|&part| power_within(terms, part)).collect())
            .collect();
        let patterns = if own.is_empty() { inferred_patterns(terms, universal) } else { own };
        self.matches_of(terms, &universal.variables, &patterns)
    }

    pub fn matches_of(
        &self,
        terms: &mut Terms,
        variables: &[Term],
        patterns: &[Args],
    ) -> Vec<Args> {
        let mut found = Vec::new();
        for pattern in patterns {
            let mut bindings: Vec<Binding> = vec![vec![None; variables.len()]];
            for &part in pattern {
                let candidates =
                    self.by_operator.get(&terms.op(part)).map_or(&[][..], Vec::as_slice);
                // The newest terms are nearest to the goal.
                let pairs = bindings.iter().flat_map(|binding| {
                    candidates.iter().rev().map(move |&term| (binding.clone(), term))
                });
                let extended = pairs.filter_map(|(mut binding, term)| {
                    unify(terms, variables, &mut binding, part, term).then_some(binding)
                });
                bindings = extended.take(MAX_MATCHES).collect();
            }
            found.extend(
                bindings
                    .into_iter()
                    .filter_map(|binding| binding.into_iter().collect::<Option<Args>>()),
            );
        }
        found
    }
}

/// A `**` in a pattern has become a choice, whose first branch is the power.
fn power_within(terms: &Terms, part: Term) -> Term {
    if terms.op(part) == Op::Ite { terms.args(part)[1] } else { part }
}

/// The applications, powers and array reads in the body that have a variable, innermost first.
pub fn triggers(terms: &Terms, universal: &Universal) -> Vec<Term> {
    let is_open = |term| {
        terms.has(term, Features::BOUND_VARIABLE)
            && !matches!(terms.op(term), Op::Forall | Op::Exists)
    };
    let mut found = terms.subterms(&[universal.body], is_open);
    found.retain(|&term| is_trigger(terms, term));
    found
}

fn inferred_patterns(terms: &Terms, universal: &Universal) -> Vec<Args> {
    let within = |term: Term| {
        Set::from_iter(universal.variables.iter().copied().filter(|&v| terms.contains(term, v)))
    };
    let mut candidates: Vec<(Term, Set<Term>)> =
        triggers(terms, universal).into_iter().map(|term| (term, within(term))).collect();
    let mut whole: Vec<Term> = Vec::new();
    for (term, _) in candidates.iter().filter(|(_, own)| own.len() == universal.variables.len()) {
        if !whole.iter().any(|&smaller| terms.contains(*term, smaller)) {
            whole.push(*term);
        }
    }
    if !whole.is_empty() {
        return whole.into_iter().map(|term| [term][..].into()).collect();
    }
    let mut pattern = Args::new();
    while let Some((term, covered)) =
        candidates.iter().min_by_key(|(_, own)| usize::MAX - own.len()).cloned()
        && !covered.is_empty()
    {
        pattern.push(term);
        candidates
            .iter_mut()
            .for_each(|(_, own)| own.retain(|variable| !covered.contains(variable)));
    }
    vec![pattern]
}

/// Extends `binding` so that `pattern` becomes `term`. A sum with a numeral is solved for the rest.
fn unify(
    terms: &mut Terms,
    variables: &[Term],
    binding: &mut Binding,
    pattern: Term,
    term: Term,
) -> bool {
    crate::limits::meter::charge(2);
    if !terms.has(pattern, Features::BOUND_VARIABLE) || terms.sort(pattern) != terms.sort(term) {
        return pattern == term;
    }
    if let Some(at) = variables.iter().position(|&variable| variable == pattern) {
        return *binding[at].get_or_insert(term) == term;
    }
    if let Some((rest, offset)) = shifted(terms, pattern) {
        let (core, own) = shifted(terms, term).unwrap_or((term, Int::ZERO));
        let solved = match (terms.as_int(core), own - offset) {
            (Some(value), difference) => terms.int(value + difference),
            (None, difference) if difference.is_zero() => core,
            (None, difference) => terms.add(core, difference),
        };
        return deep(|| unify(terms, variables, binding, rest, solved));
    }
    let (patterns, args) = (terms.owned_args(pattern), terms.owned_args(term));
    terms.op(pattern) == terms.op(term)
        && patterns.len() == args.len()
        && patterns
            .into_iter()
            .zip(args)
            .all(|(pattern, arg)| deep(|| unify(terms, variables, binding, pattern, arg)))
}

/// `term` as another plus a numeral.
fn shifted(terms: &Terms, term: Term) -> Option<(Term, Int)> {
    let (Op::Add, &[left, right]) = (terms.op(term), terms.args(term)) else { return None };
    let with = |rest, numeral| terms.as_int(numeral).map(|offset| (rest, offset.clone()));
    with(left, right).or_else(|| with(right, left))
}
