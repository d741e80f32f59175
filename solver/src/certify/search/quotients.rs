//! `div`, `mod`, `/` and `to_int`. A remainder is written with its quotient, and a quotient is
//! brought into a form in which equal ones tend to meet.

use super::case::Once;
use super::{Progress, Search};
use crate::certify::forms::{Id, Kind, Monomial, Poly, Relation};
use crate::certify::proof::Fact;
use crate::certify::relaxation::derive;
use crate::number::Int;

/// A quotient whose divisor is positive.
pub(super) struct Division {
    pub quotient: Poly,
    pub positive: Fact,
    /// The remainder is at least 0, and below the divisor.
    pub bounds: [Fact; 2],
}

/// A new value for a quotient, and the facts and products of facts that show it.
type Rewrite = (Poly, Vec<Fact>, Vec<[Fact; 2]>);

impl Search<'_> {
    pub(super) fn division(&mut self, a: &Poly, d: &Poly, positive: Fact) -> Division {
        let quotient = self.proof.forms.div(a, d);
        let remainder = a - d * &quotient;
        let bounds = [remainder.clone(), d - remainder - 1];
        let bounds =
            bounds.map(|bound| self.proof.inequality(bound, "division", &[a, d], &[positive]));
        Division { quotient, positive, bounds }
    }

    fn checked_division(&mut self, a: &Poly, d: &Poly) -> Option<Division> {
        let positive = self.at_least(d - 1)?;
        Some(self.division(a, d, positive))
    }

    pub(super) fn define_quotients(&mut self) -> Progress {
        let mut has_learned = false;
        for atom in self.case.atoms.clone() {
            let kind = self.proof.forms.kind(atom).clone();
            if self.case.has_done(Once::Defined, atom) {
                continue;
            } else if kind == Kind::Floor {
                has_learned |= self.define_floor(atom)?;
            } else if kind == Kind::Ratio {
                let [a, d] = self.proof.forms.operands(atom);
                let Some(nonzero) = self.nonzero(d.clone()) else { continue };
                let exact = self.proof.identity(
                    &d * Poly::atom(atom) - &a,
                    "fraction",
                    &[&a, &d],
                    &[nonzero],
                );
                self.case.first(Once::Defined, atom);
                has_learned |= self.learn(exact.fact);
            } else if matches!(kind, Kind::Div | Kind::Mod) {
                let [a, d] = self.proof.forms.operands(atom);
                if let Some(Division { quotient, positive, bounds }) = self.checked_division(&a, &d)
                {
                    [positive, bounds[0], bounds[1]]
                        .into_iter()
                        .for_each(|fact| _ = self.learn(fact));
                    if kind == Kind::Mod {
                        let value = &a - &d * quotient;
                        let equation = self.proof.identity(
                            Poly::atom(atom) - &value,
                            "division",
                            &[&a, &d],
                            &[positive],
                        );
                        return self.rewrite(atom, &value, &equation);
                    }
                    self.case.first(Once::Defined, atom);
                    // An equation may now be solved for it.
                    has_learned = true;
                } else if self.at_least(-&d - 1).is_some()
                    && let Some(nonzero) = self.nonzero(d.clone())
                {
                    let value = self.proof.forms.apply(kind.clone(), &[a.clone(), -&d]);
                    let value = if kind == Kind::Div { -value } else { value };
                    let equation = self.proof.identity(
                        Poly::atom(atom) - &value,
                        "negated-divisor",
                        &[&a, &d],
                        &[nonzero],
                    );
                    return self.rewrite(atom, &value, &equation);
                }
            }
        }
        Ok(has_learned)
    }

    /// Of a fraction of integers it is their quotient.
    fn define_floor(&mut self, atom: Id) -> Progress {
        let (x, floor) = (self.proof.forms.poly(self.proof.forms.args(atom)[0]), Poly::atom(atom));
        let claims =
            [self.proof.forms.at_least(&x - &floor), self.proof.forms.positive(&floor + 1 - &x)];
        let bounds = claims.map(|claim| self.proof.law(claim, "floor", &[&x], &[]));
        self.case.first(Once::Defined, atom);
        bounds.into_iter().for_each(|bound| _ = self.learn(bound));
        if self.proof.forms.has_integer_atoms(&x) {
            let (a, d) = (x.numerator(), Poly::from(x.denominator()));
            let value = self.proof.forms.div(&a, &d);
            let equation =
                self.proof.identity(&value - &floor, "quotient", &[&a, &d, &floor], &bounds);
            return self.rewrite(atom, &value, &equation);
        }
        Ok(true)
    }

    pub(super) fn rewrite_quotients(&mut self) -> Progress {
        let mut quotients = self.atoms(Kind::Div);
        quotients.retain(|&atom| self.case.has_done(Once::Defined, atom));
        let rules = [
            Self::small_quotient,
            Self::exact_by_equation,
            Self::take_out_multiples,
            Self::complement,
            Self::cancel_low_digit,
            Self::flatten,
        ];
        for &atom in &quotients {
            let [a, d] = self.proof.forms.operands(atom);
            for rule in rules {
                if let Some((value, facts, pairs)) = rule(self, &a, &d)
                    && let remainder = &a - &d * &value
                    && let Some(bounds) =
                        derive(self.proof, [remainder.clone(), &d - remainder - 1], &facts, &pairs)
                {
                    let equation = self.proof.identity(
                        Poly::atom(atom) - &value,
                        "quotient",
                        &[&a, &d, &value],
                        &bounds,
                    );
                    return self.rewrite(atom, &value, &equation);
                }
            }
        }
        Ok(self.nest(&quotients))
    }

    /// c·d ≤ a < (c + 1)·d, for c from -1 to 1.
    fn small_quotient(&mut self, a: &Poly, d: &Poly) -> Option<Rewrite> {
        [0, -1, 1].into_iter().find_map(|c| {
            let bounds = vec![self.at_least(d * (c + 1) - a - 1)?, self.at_least(a - d * c)?];
            Some((c.into(), bounds, Vec::new()))
        })
    }

    /// a is a multiple of d, given an equation or a base of a power times one.
    fn exact_by_equation(&mut self, a: &Poly, d: &Poly) -> Option<Rewrite> {
        let forms = &self.proof.forms;
        let bases = a
            .atoms()
            .filter(|&atom| *forms.kind(atom) == Kind::Exp)
            .map(|power| forms.operands(power)[0].clone());
        let mut factors = Vec::from_iter([1.into()].into_iter().chain(bases));
        factors.dedup();
        for (poly, fact) in self.equations(Relation::Zero) {
            for factor in factors.iter().flat_map(|factor| [factor.clone(), -factor]) {
                if let Some(value) = (a - &factor * &poly).exact_quotient(d)
                    && !value.atoms().any(|atom| Poly::atom(atom) == self.proof.forms.div(a, d))
                {
                    let multiple = self.proof.sum(&[(factor, &[fact])]);
                    return Some((value, vec![multiple, self.at_least(d - 1)?], Vec::new()));
                }
            }
        }
        None
    }

    /// (c·d + r) div d = c + r div d.
    fn take_out_multiples(&mut self, a: &Poly, d: &Poly) -> Option<Rewrite> {
        let (c, r) = a.long_division(d);
        if c.is_zero()
            || d.terms().len() > 1
                && r.varying().len() >= a.varying().len()
                && r.degree() >= a.degree()
        {
            return None;
        }
        let rest = self.checked_division(&r, d)?;
        Some((c + rest.quotient, rest.bounds.into(), Vec::new()))
    }

    /// a div d = -1 - (-1 - a) div d, for a dividend that is negative or looks so.
    fn complement(&mut self, a: &Poly, d: &Poly) -> Option<Rewrite> {
        let lead = &d.terms().last()?.0;
        let (_, c) = a.terms().iter().rfind(|(monomial, _)| monomial.over(lead).is_none())?;
        if self.at_least(-a - 1).is_none() && (*c > Int::ZERO || self.at_least(a.clone()).is_some())
            || d.degree() == 0
        {
            return None;
        }
        let rest = self.checked_division(&(-a - 1), d)?;
        Some((-rest.quotient - 1, rest.bounds.into(), Vec::new()))
    }

    /// (g·x + r) div (g·e) = x div e, if 0 ≤ r < g.
    fn cancel_low_digit(&mut self, a: &Poly, d: &Poly) -> Option<Rewrite> {
        let (monomial, size) = d.content();
        let mut shared: Vec<Poly> = Vec::new();
        for (own, c) in a.terms().iter().rev() {
            let (common, number) = (own.gcd(&monomial), c.gcd(&size));
            let singles = Vec::from_iter(common.factors().iter().map(|&atom| Poly::atom(atom)));
            shared.extend([
                Poly::new([(common.clone(), number.clone())]),
                common.into(),
                number.into(),
            ]);
            shared.extend(singles);
        }
        shared.retain(|g| *g != 1.into());
        shared.dedup();
        shared.into_iter().find_map(|g| {
            let (e, (x, r)) = (d.exact_quotient(&g)?, a.long_division(&g));
            let (carry, low, high) = [0, -1].into_iter().find_map(|carry| {
                Some((
                    carry,
                    self.at_least(&r - &g * carry)?,
                    self.at_least(&g * (carry + 1) - &r - 1)?,
                ))
            })?;
            let (positive, rest) =
                (self.at_least(&g - 1)?, self.checked_division(&(x + carry), &e)?);
            Some((
                rest.quotient,
                vec![low, high],
                rest.bounds.map(|bound| [positive, bound]).into(),
            ))
        })
    }

    /// (x div g + c) div d = (x + c·g) div (g·d).
    fn flatten(&mut self, a: &Poly, d: &Poly) -> Option<Rewrite> {
        let forms = &self.proof.forms;
        let is_lone_quotient = |(monomial, c): &&(Monomial, Int)| {
            matches!(monomial.factors(), &[atom] if c.is_one()
                && *forms.kind(atom) == Kind::Div
                && a.atoms().filter(|&other| other == atom).count() == 1)
        };
        let atom = a.terms().iter().rfind(is_lone_quotient)?.0.factors()[0];
        let ([x, g], c) = (forms.operands(atom), a - Poly::atom(atom));
        if c.degree() > 0 {
            return None;
        }
        let (inner, outer) = (self.checked_division(&x, &g)?, self.checked_division(a, d)?);
        let (dividend, divisor) = (x + c * &g, &g * d);
        let pairs =
            [outer.positive, outer.bounds[0], outer.bounds[1]].map(|fact| [inner.positive, fact]);
        let remainder = &dividend - &divisor * &outer.quotient;
        let bounds = derive(
            self.proof,
            [remainder.clone(), &divisor - remainder - 1],
            &inner.bounds,
            &pairs,
        )?;
        let value = self.proof.forms.div(&dividend, &divisor);
        let equation = self.proof.identity(
            &value - &outer.quotient,
            "quotient",
            &[&dividend, &divisor, &outer.quotient],
            &bounds,
        );
        let multiple = self.proof.combine(&[(d.clone(), &equation)]);
        Some((value, vec![multiple.fact, outer.bounds[0], outer.bounds[1]], Vec::new()))
    }

    /// Relates a div g to a div (g·e), by the bounds of (a div g) div e.
    fn nest(&mut self, quotients: &[Id]) -> bool {
        for (&fine, &coarse) in
            quotients.iter().flat_map(|q| quotients.iter().map(move |other| (q, other)))
        {
            let forms = &self.proof.forms;
            if fine == coarse || forms.args(fine)[0] != forms.args(coarse)[0] {
                continue;
            }
            let ([_, g], [_, d]) = (forms.operands(fine), forms.operands(coarse));
            let Some(e) = d.exact_quotient(&g) else { continue };
            let remainder = Poly::atom(fine) - &e * Poly::atom(coarse);
            if self.at_least(remainder.clone()).and(self.at_least(&e - remainder - 1)).is_none()
                && self.case.done.insert((Once::Compared, fine, coarse))
                && let Some(nested) = self.checked_division(&Poly::atom(fine), &e)
            {
                return self.learn(nested.bounds[0]) | self.learn(nested.bounds[1]);
            }
        }
        false
    }
}
