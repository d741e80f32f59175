//! Induction: if the facts have a model, then one in which a variable is as small as can be.

use super::case::Once;
use super::{Plan, Progress, Search};
use crate::certify::forms::{Id, Kind, Poly};
use crate::certify::proof::Fact;

impl Search<'_> {
    /// Replaces a variable of an exponent by its least value, and says that one less will not do.
    pub(super) fn start_induction(&mut self) -> Progress {
        let Plan::Induction(number) = self.plan else { return Ok(false) };
        if !self.case.first(Once::Induction, Id::TRUE) {
            return Ok(false);
        }
        let forms = &self.proof.forms;
        let nodes = forms.nodes_of(self.case.known.keys().copied());
        let exponents = nodes
            .into_iter()
            .filter(|&node| *forms.kind(node) == Kind::Exp)
            .map(|power| forms.args(power)[1]);
        let mut variables = forms
            .nodes_of(exponents)
            .into_iter()
            .filter(|&node| forms.is_variable(node) && forms.is_int(node));
        let Some(variable) = variables.nth(number) else {
            // Without facts the attempt ends at once.
            self.case.known.clear();
            return Ok(true);
        };
        let (formulas, facts): (Vec<Id>, Vec<Fact>) = self
            .facts()
            .into_iter()
            .filter(|&(formula, _)| forms.contains(formula, variable))
            .unzip();
        self.case.known.retain(|formula, _| !formulas.contains(formula));
        let body = self.proof.forms.and(formulas);
        let existential = self.proof.exists(variable, body, variable, &facts);
        let (least, holds) = self.proof.choose(existential);
        let hypothesis = self.proof.least(least, &(Poly::atom(least) - 1));
        self.case.pending.extend([holds, hypothesis]);
        Ok(true)
    }

    /// Counts a variable with a cube from its lower bound, so that its monomials are at least 0.
    pub(super) fn shift_variables(&mut self) -> Progress {
        let cubed = self.case.rows.monomials().filter_map(|monomial| match *monomial.factors() {
            [x, y, z]
                if x == y
                    && y == z
                    && self.proof.forms.is_variable(x)
                    && self.proof.forms.is_int(x) =>
            {
                Some(x)
            }
            _ => None,
        });
        for variable in Vec::from_iter(cubed) {
            if let Some(least) =
                self.case.rows.minimum(&Poly::atom(variable)).filter(|least| *least > 1.into())
            {
                let excess = self.proof.forms.term(Poly::atom(variable) - &least);
                let (name, fact) = self.proof.name(excess);
                let value = self.proof.forms.term(Poly::atom(name) + least);
                return self.eliminate(variable, value, fact);
            }
        }
        Ok(false)
    }
}
