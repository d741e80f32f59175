//! Instances of universal facts: a few terms that together refute all samples.

use super::Search;
use super::samples::{self, Sample};
use crate::certify::forms::{Forms, Id, Kind, Poly};
use crate::certify::proof::Fact;
use crate::limits::meter;
use crate::term::{Map, Set, Sort};

const MAX_INSTANCES: usize = 6;
/// What one choice of instances counts as.
const NOMINAL_WORK: usize = 500_000;

/// A term, and how hard it is to reason about.
type Candidate = (Poly, usize);

impl Search<'_> {
    pub(super) fn instantiate(&mut self) -> bool {
        let mut universals = self.facts();
        let forms = &self.proof.forms;
        universals.retain(|&(formula, _)| {
            !formula.is_negated()
                && *forms.kind(formula) == Kind::Forall(Sort::Int)
                && !forms.nodes_of([formula]).into_iter().any(|node| forms.is_application(node))
        });
        if universals.is_empty() {
            return false;
        }
        // What is left of a quantifier would only be rewritten again and again.
        self.case.known.retain(|&formula, _| match forms.kind(formula) {
            Kind::Forall(_) => {
                !formula.is_negated() && universals.iter().all(|(own, _)| *own != formula)
            }
            _ => true,
        });
        // Sampling takes longer than a first turn, but its work is bounded by itself.
        meter::charge(NOMINAL_WORK);
        meter::free_of_charge(|| self.cover_samples(universals));
        true
    }

    fn cover_samples(&mut self, universals: Vec<(Id, Fact)>) {
        let forms = &self.proof.forms;
        let ground = Vec::from_iter(
            self.case.known.keys().copied().filter(|&formula| !forms.has_quantifier(formula)),
        );
        let nodes = forms
            .nodes_of(ground.iter().copied().chain(universals.iter().map(|(formula, _)| *formula)));
        let variables = Vec::from_iter(
            nodes.iter().copied().filter(|&node| forms.is_variable(node) && forms.is_int(node)),
        );
        let mut samples = samples::draw(forms, &variables, &ground, &mut self.rng);
        let candidates = distinct(&mut self.proof.forms, &nodes, &mut samples);
        let mut options = Vec::new();
        for (formula, fact) in universals {
            let variable = self.proof.placeholder(Sort::Int);
            let body = self.proof.forms.instance(formula, variable);
            let mut verdicts: Map<(usize, i128), bool> = Map::default();
            for (term, cost, values) in &candidates {
                meter::charge(2 * values.len());
                let refutes = |index: &usize| {
                    values[*index].is_some_and(|value| {
                        let evaluate = || {
                            samples[*index].value_with(&self.proof.forms, body, variable, value)
                                == Some(0)
                        };
                        *verdicts.entry((*index, value)).or_insert_with(evaluate)
                    })
                };
                let refuted = Vec::from_iter((0..samples.len()).filter(refutes));
                options.push((
                    fact,
                    *term,
                    cost + if self.round == 0 { 0 } else { self.rng.usize(..4) },
                    refuted,
                ));
            }
        }
        let mut left: Set<usize> = (0..samples.len()).collect();
        for _ in 0..MAX_INSTANCES {
            let gain =
                |refuted: &[usize]| refuted.iter().filter(|index| left.contains(index)).count();
            let best = options
                .iter()
                .rev()
                .max_by_key(|(_, _, cost, refuted)| 1000 * gain(refuted) / (24 + cost));
            let Some((fact, term, _, refuted)) = best.filter(|best| gain(&best.3) > 0) else {
                break;
            };
            left.retain(|index| !refuted.contains(index));
            let instance = self.proof.instance(*fact, &[*term]);
            self.case.pending.push(instance);
        }
    }
}

/// The cheapest candidate for each way that one behaves on the samples, with its values.
fn distinct(
    forms: &mut Forms,
    nodes: &[Id],
    samples: &mut [Sample],
) -> Vec<(Id, usize, Vec<Option<i128>>)> {
    let mut all = candidates(forms, nodes);
    all.sort_by_key(|candidate| candidate.1);
    let mut seen = Set::default();
    let evaluated = all.into_iter().filter_map(|(poly, cost)| {
        let term = forms.term(poly);
        let values = Vec::from_iter(samples.iter_mut().map(|sample| sample.value(forms, term)));
        seen.insert(values.clone()).then_some((term, cost, values))
    });
    evaluated.collect()
}

/// The terms of the problem, the ends and the middle of a word, and what one operation makes of them.
fn candidates(forms: &mut Forms, nodes: &[Id]) -> Vec<Candidate> {
    let terms = Vec::from_iter(
        nodes.iter().copied().filter(|&node| forms.is_int(node) && forms.is_closed(node)),
    );
    let variables = Vec::from_iter(
        terms.iter().filter(|&&term| forms.is_variable(term)).map(|&term| Poly::atom(term)),
    );
    let mut all: Vec<Candidate> = (0..3).map(|value| (Poly::from(value), 0)).collect();
    let mut moduli = Vec::new();
    for &term in &terms {
        if *forms.kind(term) == Kind::Exp {
            let [b, e] = forms.operands(term);
            moduli.push(Poly::atom(term));
            all.extend([(Poly::atom(term), 1), (forms.exp(b, e - 1), 1)]);
        } else {
            all.push((forms.poly(term), forms.nodes_of([term]).len().min(12)));
        }
    }
    moduli.truncate(3);
    let mut operations = Vec::from_iter(variables.iter().map(|x| (x.clone(), 1)));
    for (x, y) in
        variables.iter().take(5).flat_map(|x| variables.iter().take(5).map(move |y| (x, y)))
    {
        operations.extend([
            (x + y, 3),
            (x - y, 3),
            (x * y, 5),
            (forms.div(x, y), 6),
            (forms.div(x, y + 1), 7),
        ]);
        for modulus in &moduli {
            operations.extend([(x * modulus, 5), (forms.div(x, modulus), 6)]);
        }
    }
    for (term, cost) in operations {
        for modulus in &moduli {
            all.push((modulus - &term, cost + 2));
            for dividend in [term.clone(), -&term] {
                all.push((forms.apply(Kind::Mod, &[dividend, modulus.clone()]), cost + 5));
            }
        }
        all.push((term, cost));
    }
    let mut seen = Set::default();
    all.sort_by_key(|candidate| candidate.1);
    all.retain(|(poly, _)| seen.insert(poly.clone()));
    all.into_iter()
        .flat_map(|(poly, cost)| [(&poly - 1, cost + 1), (&poly + 1, cost + 1), (poly, cost)])
        .collect()
}
