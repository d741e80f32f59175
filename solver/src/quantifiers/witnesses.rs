//! Looks for ground terms at which a universal formula fails in a model.
//!
//! A numeral would only rule out that one model. So the candidates are terms of the problem and
//! small combinations of them, and the fewest win that also rule out the earlier models and a
//! sample of others.

use super::universal::Universal;
use super::{candidates, samples};
use crate::language::literal;
use crate::term::{Args, Evaluator, Model, Set, Sort, Term, Terms, Value};
use std::collections::{BTreeMap, BTreeSet};

const MAX_ATOMS: usize = 24;
const MAX_TUPLES: usize = 4000;
const MAX_MODELS: usize = 24;
const SAMPLES: usize = 40;
/// So many of the atoms that rule out most are tried beside each further candidate.
const FIRST_CHOICES: usize = 3;

/// The search for one universal formula.
pub struct Witnesses {
    variables: Args,
    body: Term,
    /// The simplest first. So many of them are made of atoms.
    candidates: (Vec<Args>, usize),
    samples: Vec<Model>,
    /// Those that the chosen candidates have to rule out.
    models: Vec<Model>,
    chosen: Vec<usize>,
}

impl Witnesses {
    /// `model` is one of `ground`.
    pub fn new(terms: &mut Terms, universal: &Universal, ground: &[Term], model: &Model) -> Self {
        let Universal { guard, variables, body, .. } = universal.clone();
        let samples = samples::near(terms, &[ground, &[guard]].concat(), model, SAMPLES);
        let fits = |each: &usize| each.saturating_pow(variables.len() as u32) <= MAX_TUPLES;
        let each = (2..=MAX_ATOMS).take_while(fits).last().unwrap_or(1);
        let (mut tuples, mut atoms) = (vec![Args::new()], Vec::new());
        for &variable in &variables {
            atoms = candidates::atoms(terms, variable, body, ground);
            keep_different(terms, &mut atoms, &samples, each);
            let longer = |tuple: &Args| {
                Vec::from_iter(atoms.iter().map(|&atom| [tuple, &[atom][..]].concat().into()))
            };
            tuples = tuples.iter().flat_map(longer).collect();
        }
        let simple = tuples.len();
        if matches!(variables[..], [only] if *terms.sort(only) == Sort::Int) {
            let combinations = candidates::combinations(terms, &atoms, body);
            tuples.extend(combinations.into_iter().map(|term| Args::from_elem(term, 1)));
        }
        let (models, chosen) = Default::default();
        Self { variables, body, candidates: (tuples, simple), samples, models, chosen }
    }

    pub fn chosen(&self) -> impl Iterator<Item = &[Term]> {
        self.chosen.iter().map(|&index| &self.candidates.0[index][..])
    }

    /// Chooses candidates anew, and gives the one that rules out `model`, if there is one.
    pub fn refute(&mut self, terms: &Terms, model: &Model) -> Option<Args> {
        if self.models.len() == MAX_MODELS {
            return None;
        }
        let models = [model].into_iter().chain(&self.models).chain(&self.samples);
        let evaluators =
            models.map(|it| (it, Evaluator::new(terms, it).for_hints(), BTreeMap::new()));
        let mut table = Table { witnesses: self, terms, rows: evaluators.collect() };
        let all = 0..self.candidates.0.len();
        let first =
            all.filter(|it| !self.chosen.contains(it)).find(|&it| table.rules_out(it, 0))?;
        let covers = [table.rows.len(), self.models.len() + 1].into_iter();
        let mut covers = covers.filter_map(|count| table.cover(&Vec::from_iter(0..count)));
        let fewer = covers.find(|chosen| *chosen != self.chosen);
        let chosen = fewer.unwrap_or_else(|| [&self.chosen[..], &[first]].concat());
        let decisive = chosen.iter().copied().find(|&candidate| table.rules_out(candidate, 0))?;
        self.chosen = chosen;
        self.models.push(model.clone());
        Some(self.candidates.0[decisive].clone())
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

/// Keeps the first `count` of `atoms` that differ, in `samples` if there are enough of those.
fn keep_different(terms: &Terms, atoms: &mut Vec<Term>, samples: &[Model], count: usize) {
    let evaluator = |sample| Evaluator::new(terms, sample).for_hints();
    let mut evaluators: Vec<Evaluator> = samples.iter().map(evaluator).collect();
    let (mut seen, mut behaviours) = (Set::default(), BTreeSet::new());
    let is_new = |&atom: &Term| {
        let behaviour = Vec::from_iter(evaluators.iter_mut().map(|it| it.value(atom)));
        seen.insert(atom) && (samples.len() < SAMPLES / 4 || behaviours.insert(behaviour))
    };
    *atoms = atoms.iter().copied().filter(is_new).take(count).collect();
}

/// The points at which the body was tried, and whether it failed.
type Failures = BTreeMap<Vec<Value>, bool>;

/// Which candidate rules out which model. It is filled in as far as it is needed.
struct Table<'t> {
    witnesses: &'t Witnesses,
    terms: &'t Terms,
    rows: Vec<(&'t Model, Evaluator<'t>, Failures)>,
}

impl Table<'_> {
    fn rules_out(&mut self, candidate: usize, row: usize) -> bool {
        let Witnesses { variables, body, candidates, .. } = self.witnesses;
        let (model, evaluator, fails_at) = &mut self.rows[row];
        let values = candidates.0[candidate].iter().map(|&term| evaluator.value(term));
        let Ok(point) = values.collect() else { return false };
        *fails_at.entry(point).or_insert_with_key(|point| {
            let mut inner = Evaluator::new(self.terms, model).for_hints();
            variables
                .iter()
                .zip(point)
                .for_each(|(&name, value)| inner.assume(name, value.clone()));
            inner.truth(*body) == Ok(false)
        })
    }

    /// Up to three candidates that rule out all `rows` between them. Atoms are easier to reason with.
    fn cover(&mut self, rows: &[usize]) -> Option<Vec<usize>> {
        let (all, simple) = (self.witnesses.candidates.0.len(), self.witnesses.candidates.1);
        let shapes = [(0, simple), (1, simple), (0, all), (2, simple), (1, all)];
        shapes.into_iter().find_map(|(atoms, last)| self.cover_by(rows, atoms, last))
    }

    /// With so many `atoms`, and one of the candidates below `last`.
    fn cover_by(&mut self, rows: &[usize], atoms: usize, last: usize) -> Option<Vec<usize>> {
        if atoms == 0 {
            let mut rows = rows.to_vec();
            let covers = |&candidate: &usize| {
                let missed = rows.iter().position(|&row| !self.rules_out(candidate, row));
                // What one candidate misses, the next is likely to.
                missed.inspect(|&at| rows[..=at].rotate_right(1)).is_none()
            };
            return (0..last).find(covers).map(|candidate| vec![candidate]);
        }
        let simple = self.witnesses.candidates.1.min(MAX_ATOMS * MAX_ATOMS);
        let left_by = |atom| {
            (atom, Vec::from_iter(rows.iter().copied().filter(|&row| !self.rules_out(atom, row))))
        };
        let mut choices: Vec<(usize, Vec<usize>)> = (0..simple).map(left_by).collect();
        choices.sort_by_key(|(_, left)| left.len());
        choices.dedup_by(|one, other| one.1 == other.1);
        choices.into_iter().take(FIRST_CHOICES).find_map(|(atom, left)| {
            Some([vec![atom], self.cover_by(&left, atoms - 1, last)?].concat())
        })
    }
}
