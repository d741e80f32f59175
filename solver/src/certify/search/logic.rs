//! The Boolean structure: conjunctions, units, and the conditions of `ite`.

use super::{Progress, Refuted, Search};
use crate::certify::forms::{Id, Kind, Relation};
use crate::certify::proof::Fact;

impl Search<'_> {
    /// Takes in the pending facts, and simplifies all by the known literals.
    pub(super) fn propagate(&mut self) -> Result<(), Refuted> {
        while !self.case.pending.is_empty() {
            while let Some(fact) = self.case.pending.pop() {
                self.take_in(fact)?;
            }
            for (formula, fact) in self.facts() {
                if self.proof.forms.has_formula(formula) {
                    self.simplify(formula, fact);
                }
            }
        }
        Ok(())
    }

    fn take_in(&mut self, fact: Fact) -> Result<(), Refuted> {
        let formula = self.proof.claim(fact);
        if formula == Id::FALSE {
            return Err(Refuted(fact));
        } else if self.proof.forms.is_conjunction(formula) {
            for part in self.proof.forms.conjuncts(formula).into_iter().rev() {
                let step = self.proof.simplify(part, fact, &[]);
                self.case.pending.push(step);
            }
        } else if let Some(&opposite) = self.case.known.get(&!formula) {
            return Err(Refuted(self.proof.clash(fact, opposite)));
        } else if self.case.known.contains_key(&formula) {
            return Ok(());
        } else if formula.is_negated() && matches!(self.proof.forms.kind(formula), Kind::Forall(_))
        {
            let (_, example) = self.proof.choose(fact);
            self.case.pending.push(example);
            // It still decides the clauses that it stands in.
            self.case.known.insert(formula, fact);
        } else {
            self.case.known.insert(formula, fact);
            if let Some((poly, Relation::AtLeast)) = self.proof.forms.relation(formula)
                && let Some(&other) = self.case.known.get(&self.proof.forms.at_least(-&poly))
            {
                let equation = self.proof.forms.zero(poly.clone());
                let step =
                    self.proof.law(equation, "antisymmetry", &[&poly, &0.into()], &[fact, other]);
                self.learn(step);
            }
        }
        Ok(())
    }

    fn simplify(&mut self, formula: Id, fact: Fact) {
        let (known, mut used) = (&self.case.known, Vec::new());
        let simpler = self.proof.forms.rewrite(formula, &mut |forms, node, _| {
            if node != formula.positive() && *forms.kind(node) != Kind::And {
                for holds in [true, false] {
                    if let Some(&literal) = known.get(&node.negated_if(!holds)) {
                        used.push(literal);
                        return Some(Id::TRUE.negated_if(!holds));
                    }
                }
            }
            (!forms.has_formula(node)).then_some(node)
        });
        if simpler != formula {
            used.sort_unstable();
            used.dedup();
            let step = self.proof.simplify(simpler, fact, &used);
            self.supersede(formula, step);
        }
    }

    /// The literals within clauses, quantifiers and conditions.
    fn open_literals(&self) -> Vec<Id> {
        let forms = &self.proof.forms;
        let structured = self.case.known.keys().filter(|&&formula| forms.has_formula(formula));
        let mut nodes =
            forms.nodes_of(structured.flat_map(|&formula| forms.args(formula)).copied());
        nodes.retain(|&node| {
            matches!(forms.kind(node), Kind::AtLeast | Kind::Zero) && forms.is_closed(node)
        });
        nodes
    }

    pub(super) fn decide_conditions(&mut self) -> Progress {
        let mut has_learned = false;
        for literal in self.open_literals() {
            if let Some(fact) = self.entails(literal).or_else(|| self.entails(!literal)) {
                has_learned |= self.learn(fact);
            }
        }
        Ok(has_learned)
    }

    /// A literal of `formula` that helps to make it true. It has no `ite` left in it.
    fn first_literal(&self, formula: Id) -> Id {
        let forms = &self.proof.forms;
        if *forms.kind(formula) == Kind::And {
            return self.first_literal(forms.args(formula)[0].negated_if(formula.is_negated()));
        }
        formula
    }

    /// A quantifier that stands in a clause.
    pub(super) fn quantified_choice(&self) -> Option<Id> {
        let forms = &self.proof.forms;
        let clauses = self
            .case
            .known
            .keys()
            .copied()
            .filter(|&f| forms.is_clause(f) && forms.has_quantifier(f));
        let parts = forms.reach(clauses, |kind, args| if *kind == Kind::And { args } else { &[] });
        parts.into_iter().find(|&part| matches!(forms.kind(part), Kind::Forall(_)))
    }

    pub(super) fn boolean_choice(&self) -> Option<Id> {
        let forms = &self.proof.forms;
        let condition = self.atoms(Kind::Ite).first().map(|&choice| forms.args(choice)[0]);
        let clauses = self.case.known.keys().copied().filter(|&formula| forms.is_clause(formula));
        let formula =
            condition.or_else(|| clauses.min_by_key(|&clause| forms.args(clause).len()))?;
        Some(self.first_literal(formula))
    }
}
