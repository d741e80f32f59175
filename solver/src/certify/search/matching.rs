//! Instances of universal facts about uninterpreted functions, by matching their applications.

use super::Search;
use super::case::Once;
use crate::certify::forms::{Forms, Id, Kind, Poly};
use crate::certify::proof::Fact;
use crate::limits::meter;

/// On one path of the first round. It doubles in every round.
const FIRST_INSTANCES: usize = 24;

/// A value for some of the variables.
type Binding = Vec<(Id, Id)>;

impl Search<'_> {
    pub(super) fn match_applications(&mut self) -> bool {
        let forms = &self.proof.forms;
        let (universals, ground): (Vec<_>, Vec<_>) = self
            .facts()
            .into_iter()
            .partition(|&(formula, _)| matches!(forms.kind(formula), Kind::Forall(_)));
        if universals.is_empty() {
            return false;
        }
        let mut targets = applications(forms, ground.into_iter().map(|(formula, _)| formula));
        let generation = |target: &Id| self.case.generations.get(target).copied().unwrap_or(0);
        targets.retain(|target| generation(target) <= self.round / 2);
        // Only a new application can bring a new instance.
        let Some(age) = targets
            .iter()
            .filter(|&&target| !self.case.has_done(Once::Matched, target))
            .map(generation)
            .max()
        else {
            return false;
        };
        targets.iter().for_each(|&target| _ = self.case.first(Once::Matched, target));
        let mut has_learned = false;
        for (formula, fact) in
            universals.into_iter().rev().filter(|(formula, _)| !formula.is_negated())
        {
            for values in self.matches(formula, &targets) {
                has_learned |= self.add_instance(fact, &values, &targets, age + 1);
            }
        }
        has_learned
    }

    fn add_instance(
        &mut self,
        universal: Fact,
        values: &[Id],
        targets: &[Id],
        generation: u32,
    ) -> bool {
        if self.case.instances >= FIRST_INSTANCES << self.round {
            return false;
        }
        let instance = self.proof.instance(universal, values);
        let claim = self.proof.claim(instance);
        if !self.case.first(Once::Instantiated, claim) || !self.learn(instance) {
            return false;
        }
        self.case.instances += 1;
        for new in applications(&self.proof.forms, [claim])
            .into_iter()
            .filter(|new| !targets.contains(new))
        {
            self.case.generations.entry(new).or_insert(generation);
        }
        true
    }

    /// Values for all leading variables of `formula` that turn one of its applications into a
    /// target, or two if none has all variables.
    fn matches(&mut self, formula: Id, targets: &[Id]) -> Vec<Vec<Id>> {
        let (mut body, mut variables) = (formula, Vec::new());
        while let (Kind::Forall(sort), false) =
            (self.proof.forms.kind(body).clone(), body.is_negated())
        {
            variables.push(self.proof.placeholder(sort));
            body = self.proof.forms.instance(body, variables[variables.len() - 1]);
        }
        let forms = &mut self.proof.forms;
        let mut patterns = applications(forms, [body]);
        patterns
            .retain(|&pattern| variables.iter().any(|&variable| forms.contains(pattern, variable)));
        let is_whole =
            patterns.iter().any(|&pattern| variables.iter().all(|&x| forms.contains(pattern, x)));
        let mut bindings = vec![Binding::new()];
        for _ in 0..if is_whole { 1 } else { 2 } {
            for known in std::mem::take(&mut bindings) {
                for (&pattern, &target) in
                    patterns.iter().flat_map(|p| targets.iter().map(move |t| (p, t)))
                {
                    meter::charge(4);
                    let mut binding = known.clone();
                    if unify(forms, &variables, pattern, target, &mut binding)
                        && binding.len() > known.len()
                    {
                        bindings.push(binding);
                    }
                }
            }
        }
        let value =
            |binding: &Binding, variable| Some(binding.iter().find(|pair| pair.0 == variable)?.1);
        bindings
            .iter()
            .filter_map(|binding| variables.iter().map(|&x| value(binding, x)).collect())
            .collect()
    }
}

/// Those of uninterpreted functions, outside quantifiers.
pub fn applications(forms: &Forms, roots: impl IntoIterator<Item = Id>) -> Vec<Id> {
    let mut nodes =
        forms.reach(roots, |kind, args| if matches!(kind, Kind::Forall(_)) { &[] } else { args });
    nodes.retain(|&node| forms.is_application(node));
    nodes
}

fn unify(
    forms: &mut Forms,
    variables: &[Id],
    pattern: Id,
    target: Id,
    binding: &mut Binding,
) -> bool {
    if forms.is_application(pattern) {
        let pairs = Vec::from_iter(
            forms.args(pattern).iter().copied().zip(forms.args(target).iter().copied()),
        );
        return forms.kind(pattern) == forms.kind(target)
            && pattern.is_negated() == target.is_negated()
            && pairs
                .into_iter()
                .all(|(pattern, target)| unify(forms, variables, pattern, target, binding));
    }
    let pattern =
        binding.iter().fold(pattern, |pattern, &(old, new)| forms.replace(pattern, old, new));
    let Some(&variable) = variables.iter().find(|&&variable| forms.contains(pattern, variable))
    else {
        return pattern == target;
    };
    let value = match forms.kind(pattern) {
        _ if pattern == variable => target,
        Kind::Sum(_) if forms.is_int(pattern) && forms.is_int(target) => {
            forms.term(forms.poly(target) - forms.poly(pattern) + Poly::atom(variable))
        }
        _ => return false,
    };
    binding.push((variable, value));
    !variables.iter().any(|&other| forms.contains(value, other))
}
