//! Looks for ground terms at which a universal formula fails in a model.
//!
//! A numeral would only rule out that one model. So the candidates are terms of the problem and
//! small combinations of them, and the one wins that also rules out most of the earlier models.

use super::universal::Universal;
use crate::language::literal;
use crate::term::{Args, Evaluator, Features, Map, Model, Op, Sort, Term, Terms, Value};
use std::collections::BTreeMap;

const MAX_ATOMS: usize = 20;
const MAX_TUPLES: usize = 4000;
const MAX_MODELS: usize = 24;

/// The search for one universal formula.
pub struct Witnesses {
    variables: Args,
    body: Term,
    /// The simplest first, each with the set of earlier models that it rules out.
    candidates: Vec<(Args, u32)>,
    models: usize,
    /// The candidates in use. None rules out only models that another does.
    chosen: Vec<usize>,
}

impl Witnesses {
    pub fn new(terms: &mut Terms, universal: &Universal, ground: &[Term]) -> Self {
        let body = universal.body;
        let combines = universal.variables.len() == 1;
        let mut tuples = vec![Args::new()];
        let each = (2..=MAX_TUPLES)
            .take_while(|n| n.saturating_pow(universal.variables.len() as u32) <= MAX_TUPLES)
            .last()
            .unwrap_or(1);
        for &variable in &universal.variables {
            let values = candidates(terms, variable, body, ground, combines);
            let extend = |tuple: &Args| {
                values
                    .iter()
                    .take(each)
                    .map(|&value| tuple.iter().copied().chain([value]).collect())
                    .collect::<Vec<Args>>()
            };
            tuples = tuples.iter().flat_map(extend).collect();
        }
        let candidates = tuples.into_iter().map(|tuple| (tuple, 0)).collect();
        Self {
            variables: universal.variables.clone(),
            body,
            candidates,
            models: 0,
            chosen: Vec::new(),
        }
    }

    pub fn chosen(&self) -> impl Iterator<Item = &[Term]> {
        self.chosen.iter().map(|&index| &self.candidates[index].0[..])
    }

    /// Chooses a candidate that rules out `model`, if there is one.
    pub fn refute(&mut self, terms: &Terms, model: &Model) -> Option<Args> {
        if self.models == MAX_MODELS {
            return None;
        }
        let this = 1 << self.models;
        let evaluator = || Evaluator::new(terms, model).for_hints();
        let mut outer = evaluator();
        let mut fails_at: BTreeMap<Vec<Value>, bool> = BTreeMap::new();
        for (tuple, ruled_out) in &mut self.candidates {
            let Ok(point) = tuple.iter().map(|&term| outer.value(term)).collect() else { continue };
            let fails = *fails_at.entry(point).or_insert_with_key(|point| {
                let mut inner = evaluator();
                self.variables
                    .iter()
                    .zip(point)
                    .for_each(|(&name, value)| inner.assume(name, value.clone()));
                inner.truth(self.body) == Ok(false)
            });
            *ruled_out |= if fails { this } else { 0 };
        }
        let fitting = (0..self.candidates.len())
            .filter(|&at| self.candidates[at].1 & this != 0 && !self.chosen.contains(&at));
        let best = fitting.min_by_key(|&at| self.candidates[at].1.count_zeros())?;
        self.models += 1;
        let covered = self.candidates[best].1;
        self.chosen.retain(|&at| self.candidates[at].1 & !covered != 0);
        self.chosen.push(best);
        Some(self.candidates[best].0.clone())
    }

    /// The values of `constants` in `model`, as terms.
    pub fn literal(terms: &mut Terms, constants: &[Term], model: &Model) -> Option<Args> {
        let of_constant = |&constant: &Term| {
            let value = Evaluator::new(terms, model).value(constant).ok()?;
            literal(terms, &value, &terms.sort(constant).clone())
        };
        constants.iter().map(of_constant).collect()
    }
}

fn candidates(
    terms: &mut Terms,
    variable: Term,
    body: Term,
    ground: &[Term],
    combines: bool,
) -> Vec<Term> {
    let sort = terms.sort(variable).clone();
    let in_body = terms.subterms(&[body], |_| true);
    let is_closed = |term: Term| !terms.has(term, Features::BOUND_VARIABLE);
    // The largest closed parts of the body say most about it.
    let mut atoms: Vec<Term> =
        terms.variables(&[body]).into_iter().filter(|&v| is_closed(v)).collect();
    atoms.extend(
        in_body
            .iter()
            .filter(|&&term| !is_closed(term))
            .flat_map(|&term| terms.args(term))
            .filter(|&&arg| is_closed(arg)),
    );
    atoms.extend(terms.variables(ground).iter().rev());
    atoms.extend(
        terms
            .subterms(ground, |_| true)
            .into_iter()
            .rev()
            .filter(|&term| terms.op(term) == Op::Exp || !terms.has(term, Features::EXP)),
    );
    atoms.retain(|&term| *terms.sort(term) == sort);
    let divisors =
        in_body.iter().filter(|&&term| terms.op(term) == Op::Mod).map(|&term| terms.args(term)[1]);
    let mut moduli: Vec<Term> = divisors.filter(|&divisor| is_closed(divisor)).collect();
    moduli.sort_unstable();
    moduli.dedup();
    let firsts = match sort {
        Sort::Int => vec![terms.int(0), terms.int(1)],
        _ => Vec::from_iter(literal(terms, &Value::any_of(&sort), &sort)),
    };
    let mut found = Distinct::default();
    firsts.into_iter().chain(atoms).for_each(|atom| found.add(atom));
    found.0.truncate(MAX_ATOMS);
    if sort == Sort::Int && combines {
        let atoms = found.0.clone();
        let pairs =
            atoms[1..].iter().flat_map(|&right| atoms.iter().map(move |&left| (left, right)));
        let sums: Vec<Term> = pairs
            .filter(|(left, right)| left != right)
            .flat_map(|(left, right)| {
                [terms.sub(left, right), terms.add(left.max(right), left.min(right))]
            })
            .collect();
        sums.iter().for_each(|&sum| found.add(sum));
        for &modulus in moduli.iter().take(2) {
            sums.iter().for_each(|&sum| found.add(terms.modulo(sum, modulus)));
        }
    }
    found.0
}

/// A list without repetitions.
#[derive(Default)]
struct Distinct(Vec<Term>, Map<Term, ()>);

impl Distinct {
    fn add(&mut self, term: Term) {
        self.0.extend(self.1.insert(term, ()).is_none().then_some(term));
    }
}
