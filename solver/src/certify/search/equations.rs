//! Equations and their negations: solving, cancelling a factor, and clearing a denominator.

use super::case::Once;
use super::{Plan, Progress, Search};
use crate::certify::forms::{Id, Kind, Monomial, Poly, Relation};
use crate::certify::proof::{Equation, Fact};
use crate::number::Int;

impl Search<'_> {
    /// Eliminates a variable, or a quotient whose bounds are among the facts.
    pub(super) fn solve_equations(&mut self) -> Progress {
        let same = |(formula, _): &(Id, Fact)| {
            !formula.is_negated() && *self.proof.forms.kind(*formula) == Kind::Same
        };
        for (formula, fact) in self.facts().into_iter().filter(same).collect::<Vec<_>>() {
            let &[older, newer] = self.proof.forms.args(formula) else { continue };
            if self.proof.forms.is_variable(newer) {
                return self.eliminate(newer, older, fact);
            } else if self.spread(newer, older, fact)? {
                return Ok(true);
            }
        }
        let mut equations = self.equations(Relation::Zero);
        equations.sort_by_key(|(poly, _)| (poly.degree(), poly.varying().len()));
        for (poly, fact) in equations {
            let forms = &self.proof.forms;
            let within = forms.nodes_of(poly.atoms().flat_map(|atom| forms.args(atom)).copied());
            let solvable = self.solvable(&poly);
            if let Some((atom, c)) = solvable.iter().find(|(atom, _)| !within.contains(atom)) {
                let value = self.proof.forms.term(Poly::atom(*atom) - poly.over(c));
                return self.eliminate(*atom, value, fact);
            }
            let is_lone = |(monomial, c): &&(Monomial, Int)| matches!(*monomial.factors(), [atom] if c.is_unit() && forms.is_application(atom) && !within.contains(&atom));
            if let Some((call, c)) =
                poly.terms().iter().rfind(is_lone).filter(|_| forms.has_integer_atoms(&poly))
            {
                let value = self.proof.forms.term(Poly::from(call.clone()) - poly.clone().over(c));
                if !self.proof.forms.contains(value, call.factors()[0])
                    && self.spread(call.factors()[0], value, fact)?
                {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Puts `value` in for an application in all other facts. The equation stays, since another
    /// application may yet turn out to have the same arguments.
    fn spread(&mut self, call: Id, value: Id, fact: Fact) -> Progress {
        let equation = self.proof.claim(fact);
        let others =
            self.case.known.keys().copied().filter(|&other| other != equation && other > call);
        if !self.proof.forms.nodes_of(others).contains(&call) {
            return Ok(false);
        }
        self.eliminate(call, value, fact)?;
        self.case.pending.push(fact);
        Ok(true)
    }

    /// The atoms that `poly` = 0 could be solved for, with their coefficients, the best first.
    fn solvable(&self, poly: &Poly) -> Vec<(Id, Int)> {
        let forms = &self.proof.forms;
        let solvable = |(monomial, c): &(Monomial, Int)| {
            let &[atom] = monomial.factors() else { return None };
            let is_free = forms.is_variable(atom)
                || *forms.kind(atom) == Kind::Div && self.case.has_done(Once::Defined, atom);
            let stays_in_sort = !forms.is_int(atom) || c.is_unit() && forms.has_integer_atoms(poly);
            let is_alone = poly.atoms().filter(|&other| other == atom).count() == 1;
            (is_free && stays_in_sort && is_alone).then(|| (atom, c.clone()))
        };
        poly.varying().iter().rev().filter_map(solvable).collect()
    }

    pub(super) fn reduce_comparisons(&mut self) -> Progress {
        for (poly, fact) in self.equations(Relation::NonZero) {
            if self.sharpen(&poly, fact)
                || self.split_product(&poly, fact)
                || self.clear_denominator(&poly, fact)
            {
                return Ok(true);
            }
        }
        for (poly, fact) in self.equations(Relation::Zero) {
            if self.cancel(&poly, fact) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// p ≠ 0 and p ≥ 0 give p > 0.
    fn sharpen(&mut self, poly: &Poly, fact: Fact) -> bool {
        for side in [poly.clone(), -poly] {
            let (Some(bound), opposite) =
                (self.at_least(side.clone()), self.proof.forms.at_least(-side))
            else {
                continue;
            };
            if self.case.known.contains_key(&!opposite) {
                return false;
            }
            let (supposition, equation) = (self.proof.suppose(opposite), !self.proof.claim(fact));
            let zero =
                self.proof.law(equation, "antisymmetry", &[poly, &0.into()], &[bound, supposition]);
            let contradiction = self.proof.clash(fact, zero);
            let strict = self.proof.discharge(supposition, contradiction);
            return self.learn(strict);
        }
        false
    }

    /// x·y ≠ 0 gives x ≠ 0 and y ≠ 0.
    fn split_product(&mut self, poly: &Poly, fact: Fact) -> bool {
        let Some(&atom) = poly.content().0.factors().first().filter(|_| poly.degree() > 1) else {
            return false;
        };
        let Some(rest) = poly.exact_quotient(&Poly::atom(atom)) else { return false };
        self.case.known.shift_remove(&self.proof.claim(fact));
        for (factor, cofactor) in [(Poly::atom(atom), rest.clone()), (rest, Poly::atom(atom))] {
            let zero = self.suppose_zero(factor);
            if self.proof.claim(zero.fact) != Id::FALSE {
                let product = self.proof.combine(&[(cofactor, &zero)]);
                let contradiction = self.proof.clash(fact, product.fact);
                self.case.pending.push(self.proof.discharge(zero.fact, contradiction));
            }
        }
        true
    }

    fn suppose_zero(&mut self, poly: Poly) -> Equation {
        let formula = self.proof.forms.zero(poly.clone());
        Equation { poly, fact: self.proof.suppose(formula) }
    }

    /// x·y = 0 and x ≠ 0 give y = 0.
    fn cancel(&mut self, poly: &Poly, fact: Fact) -> bool {
        for &atom in poly.content().0.factors().iter().filter(|_| poly.degree() > 1) {
            let factor = Poly::atom(atom);
            if let (Some(nonzero), Some(rest)) =
                (self.nonzero(factor.clone()), poly.exact_quotient(&factor))
            {
                let zero = self.proof.identity(
                    rest.clone(),
                    "zero-product",
                    &[&factor, &rest],
                    &[fact, nonzero],
                );
                self.supersede(self.proof.claim(fact), zero.fact);
                return true;
            }
        }
        false
    }

    /// With d·q = a and d ≠ 0, c·q + r ≠ 0 gives c·a + d·r ≠ 0. Here q is a quotient.
    fn clear_denominator(&mut self, poly: &Poly, fact: Fact) -> bool {
        for atom in Vec::from_iter(poly.atoms()).into_iter().rev() {
            let (Kind::Ratio | Kind::Div) = self.proof.forms.kind(atom) else { continue };
            let ([a, d], q) = (self.proof.forms.operands(atom), Poly::atom(atom));
            let definition = &d * &q - a;
            let Some(&exact) = self.case.known.get(&self.proof.forms.zero(definition.clone()))
            else {
                continue;
            };
            let Some(nonzero) = self.nonzero(d.clone()) else { continue };
            let (c, definition) =
                (poly.long_division(&q).0, Equation { poly: definition, fact: exact });
            let cleared = self.suppose_zero(&d * poly - &c * &definition.poly);
            let product = self.proof.combine(&[(1.into(), &cleared), (c, &definition)]);
            let zero = self.proof.identity(
                poly.clone(),
                "zero-product",
                &[&d, poly],
                &[product.fact, nonzero],
            );
            if self.proof.claim(cleared.fact) != Id::FALSE {
                let contradiction = self.proof.clash(fact, zero.fact);
                let step = self.proof.discharge(cleared.fact, contradiction);
                self.supersede(self.proof.claim(fact), step);
                return true;
            }
        }
        false
    }

    /// Solves an equation for a variable that also stands within its quotients, by naming those.
    pub(super) fn purify(&mut self) -> Progress {
        for (poly, _) in
            self.equations(Relation::Zero).into_iter().filter(|_| self.plan != Plan::Cuts)
        {
            for (variable, _) in self.solvable(&poly) {
                let forms = &self.proof.forms;
                let hosts = Vec::from_iter(
                    poly.atoms().filter(|&atom| atom != variable && forms.contains(atom, variable)),
                );
                if let Some(&host) = hosts.first()
                    && hosts.iter().all(|&host| {
                        *forms.kind(host) == Kind::Div && self.case.has_done(Once::Defined, host)
                    })
                {
                    let (name, fact) = self.proof.name(host);
                    return self.eliminate(host, name, fact);
                }
            }
        }
        Ok(false)
    }
}
