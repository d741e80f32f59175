//! Proves a claim about a function on a domain, by induction on a measure.
//!
//! A case is good if, wherever it applies within the domain, each of its calls is in the domain
//! and has a smaller measure that is not negative, and the claim for those calls gives the claim.
//! If the good cases cover the domain, there is no exception with a least measure.

use super::equations::{Case, Equations};
use super::prover::Prover;
use crate::term::{Term, Terms};

pub struct Induction<'a> {
    pub equations: &'a Equations,
    pub prover: &'a Prover,
    /// Like the claim, these are about the parameters.
    pub domain: &'a [Term],
    pub measure: Term,
    pub claim: Term,
    /// Consequences of the problem, for all parameters.
    pub facts: &'a [Term],
}

impl Induction<'_> {
    /// The cases that show the claim: all that are `needed`, and as many of the `spare` as it takes.
    pub fn run<'c>(
        &self,
        terms: &mut Terms,
        needed: &[&'c Case],
        spare: &[&'c Case],
    ) -> Option<Vec<&'c Case>> {
        // What is left of the domain.
        let mut rest = self.domain.to_vec();
        if !needed.iter().all(|case| self.removes(terms, case, &mut rest)) {
            return None;
        }
        let (mut good, mut spare) = (needed.to_vec(), spare.iter());
        while !self.prover.proves(terms, &[&rest, self.facts].concat(), Term::FALSE) {
            good.push(spare.find(|case| self.removes(terms, case, &mut rest))?);
        }
        Some(good)
    }

    /// Takes `case` out of `rest`, if it is good there.
    fn removes(&self, terms: &mut Terms, case: &Case, rest: &mut Vec<Term>) -> bool {
        let mut conditions = case.conditions.clone();
        conditions.retain(|condition| !self.domain.contains(condition));
        let is_good = self.is_good(terms, case, [&rest[..], &conditions].concat());
        if is_good {
            let applies = terms.and(&conditions);
            rest.push(terms.not(applies));
        }
        is_good
    }

    fn is_good(&self, terms: &mut Terms, case: &Case, mut known: Vec<Term>) -> bool {
        let (equations, domain) = (self.equations, terms.and(self.domain));
        for &call in &case.calls {
            let [inside, measure, claim] =
                [domain, self.measure, self.claim].map(|term| equations.at(terms, term, call));
            let descends = [inside, terms.ge(measure, 0), terms.lt(measure, self.measure)];
            let descends = terms.and(&descends);
            if !self.prover.proves(terms, &[&known, self.facts].concat(), descends) {
                return false;
            }
            known.push(claim);
        }
        if case.head != equations.call && !self.is_synonym(terms, case.head, &known) {
            return false;
        }
        known.push(terms.eq(equations.call, case.value));
        self.prover.proves_step(terms, &known, self.claim)
    }

    /// Whether `head` has the value of the function at its parameters.
    fn is_synonym(&self, terms: &mut Terms, head: Term, known: &[Term]) -> bool {
        let (equations, mut known) = (self.equations, [known, self.facts].concat());
        for synonym in &equations.synonyms {
            let same = terms.eq(synonym.head, synonym.value);
            let here = terms.implies(&synonym.conditions, same);
            known.extend([here, equations.at(terms, here, head)]);
        }
        let same = terms.eq(head, equations.call);
        self.prover.proves(terms, &known, same)
    }
}
