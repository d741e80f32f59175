//! Powers. Their exponents are made natural, and as small as the facts allow.

use super::case::Once;
use super::{Plan, Progress, Search};
use crate::certify::forms::{Id, Kind, Poly};
use crate::certify::proof::{Equation, Fact, Proof};
use crate::number::primes::smallest_factor;
use crate::number::{Int, floor_div};

/// On one path of the search.
const MAX_FACTORINGS: usize = 60;
/// The most factors that are taken out of a power at once, for a numeral base and for another.
const MAX_PEELED: [i32; 2] = [4096, 4];

/// A new value for a power, and the equation that shows it.
type Rewrite = (Poly, Equation);

/// Whether two numeral bases in `facts` share a factor, so that rewriting would split one.
pub fn has_related_bases(proof: &Proof, facts: &[Fact]) -> bool {
    let forms = &proof.forms;
    let nodes = forms.nodes_of(facts.iter().map(|&fact| proof.claim(fact)));
    let powers = nodes.into_iter().filter(|&node| *forms.kind(node) == Kind::Exp);
    let bases = Vec::from_iter(powers.filter_map(|power| forms.operands(power)[0].as_int()));
    bases.iter().any(|a| bases.iter().any(|b| Int::ONE < *a && a < b && !a.gcd(b).is_one()))
}

impl Search<'_> {
    pub(super) fn define_powers(&mut self) -> Progress {
        let mut has_learned = false;
        for atom in self.atoms(Kind::Exp) {
            let ([b, e], power, zero) =
                (self.proof.forms.operands(atom), Poly::atom(atom), Poly::from(0));
            if self.case.has_done(Once::Defined, atom) {
                continue;
            }
            let facts = if let Some(positive) = self.at_least(&b - 1) {
                self.case.first(Once::Defined, atom);
                let ordered = self.proof.inequality(
                    &power - 1,
                    "order-of-bases",
                    &[&1.into(), &b, &e],
                    &[positive],
                );
                vec![ordered, self.secant(atom, &zero, &[positive])]
            } else if let Some(natural) = self.at_least(b.clone()) {
                vec![self.proof.inequality(power, "order-of-bases", &[&b, &b, &e], &[natural])]
            } else {
                Vec::new()
            };
            facts.into_iter().for_each(|fact| has_learned |= self.learn(fact));
        }
        for atom in self.atoms(Kind::Log2) {
            has_learned |= self.define_logarithm(atom)?;
        }
        Ok(has_learned)
    }

    fn define_logarithm(&mut self, atom: Id) -> Progress {
        let (n, logarithm) =
            (self.proof.forms.poly(self.proof.forms.args(atom)[0]), Poly::atom(atom));
        if let Some(small) = self.at_least(-&n) {
            let equation = self.proof.identity(logarithm, "no-logarithm", &[&n], &[small]);
            return self.rewrite(atom, &0.into(), &equation);
        }
        let Some(positive) = self.at_least(&n - 1).filter(|_| self.case.first(Once::Defined, atom))
        else {
            return Ok(false);
        };
        let power = self.proof.forms.exp(2, &logarithm);
        for bound in [logarithm, &n - &power, power * 2 - &n - 1] {
            let fact = self.proof.inequality(bound, "logarithm", &[&n], &[positive]);
            self.learn(fact);
        }
        Ok(true)
    }

    /// The power lies above the line through its values at `at` and the next exponent.
    pub(super) fn secant(&mut self, atom: Id, at: &Poly, conditions: &[Fact]) -> Fact {
        let [b, e] = self.proof.forms.operands(atom);
        let line = self.proof.forms.exp(&b, at) * ((&b - 1) * (&e - at) + 1);
        self.proof.inequality(Poly::atom(atom) - line, "bernoulli", &[&b, at, &e], conditions)
    }

    pub(super) fn rewrite_powers(&mut self) -> Progress {
        let all = [
            Self::negate_exponent,
            Self::factor_base,
            Self::peel,
            Self::sign_by_parity,
            Self::factor_exponent,
        ];
        let rules = if self.plan == Plan::Cuts { &all[..2] } else { &all[..] };
        for rule in
            rules.iter().filter(|_| self.case.factorings < MAX_FACTORINGS).collect::<Vec<_>>()
        {
            for atom in self.atoms(Kind::Exp) {
                let [b, e] = self.proof.forms.operands(atom);
                if let Some((value, equation)) = rule(self, &b, &e) {
                    self.case.factorings += 1;
                    return self.rewrite(atom, &value, &equation);
                }
            }
        }
        Ok(self.plan != Plan::Cuts && self.order_bases())
    }

    fn by_law(
        &mut self,
        [b, e]: [&Poly; 2],
        value: Poly,
        law: &'static str,
        values: &[&Poly],
        facts: &[Fact],
    ) -> Rewrite {
        let difference = self.proof.forms.exp(b, e) - &value;
        (value, self.proof.identity(difference, law, values, facts))
    }

    fn negate_exponent(&mut self, b: &Poly, e: &Poly) -> Option<Rewrite> {
        if self.at_least(e.clone()).is_some() || self.at_least(-e).is_none() {
            return None;
        }
        let value = self.proof.forms.exp(b, -e);
        Some(self.by_law([b, e], value, "negated-exponent", &[b, e], &[]))
    }

    /// (x·y)^e = x^e·y^e, and (x^m)^e = x^(m·e).
    fn factor_base(&mut self, b: &Poly, e: &Poly) -> Option<Rewrite> {
        if let Some(inner) = b.as_atom().filter(|&atom| *self.proof.forms.kind(atom) == Kind::Exp) {
            let [x, m] = self.proof.forms.operands(inner);
            let value = self.proof.forms.exp(&x, &m * e);
            return Some(self.by_law([b, e], value, "product-of-exponents", &[&x, &m, e], &[]));
        }
        let x = self.factor_of_base(b)?;
        let y = b.exact_quotient(&x)?;
        let value = self.proof.forms.exp(&x, e) * self.proof.forms.exp(&y, e);
        Some(self.by_law([b, e], value, "product-of-bases", &[&x, &y, e], &[]))
    }

    fn factor_of_base(&mut self, b: &Poly) -> Option<Poly> {
        if *b != (-1).into() && self.at_least(-b - 1).is_some() {
            return Some((-1).into());
        } else if self.plan == Plan::Cuts {
            return None;
        }
        let (monomial, size) = b.content();
        let Some(value) = b.as_int() else {
            let atom = monomial
                .factors()
                .first()
                .filter(|_| b.as_atom().is_none() && *b != -Poly::from(monomial.clone()));
            return if size.is_one() {
                atom.map(|&atom| Poly::atom(atom))
            } else {
                Some(size.into())
            };
        };
        // A numeral is split only where another base shares a factor.
        let others = self
            .atoms(Kind::Exp)
            .into_iter()
            .filter_map(|atom| self.proof.forms.operands(atom)[0].as_int());
        let shared = others.filter(|other| !other.is_zero()).map(|other| other.gcd(&value));
        let shared =
            shared.filter(|gcd| !gcd.is_one() && *gcd != value.abs() && !value.is_zero()).min()?;
        (!matches!(self.plan, Plan::Residues | Plan::WholeBases))
            .then(|| smallest_factor(&shared, 1 << 10).unwrap_or(shared).into())
    }

    /// b^e = b^m·b^(e - m), if 0 ≤ m ≤ e.
    pub(super) fn split_exponent(&mut self, b: &Poly, e: &Poly, m: &Poly) -> Option<Rewrite> {
        let n = e - m;
        let conditions = [self.at_least(n.clone())?, self.at_least(m.clone())?];
        let value = self.proof.forms.exp(b, m) * self.proof.forms.exp(b, &n);
        Some(self.by_law([b, e], value, "sum-of-exponents", &[b, m, &n], &conditions))
    }

    /// Takes out as many factors as the exponent is sure to have.
    fn peel(&mut self, b: &Poly, e: &Poly) -> Option<Rewrite> {
        self.at_least(e - 1).filter(|_| e.degree() > 0)?;
        let least = self.case.rows.minimum(e)?;
        let most = Int::from(MAX_PEELED[usize::from(b.degree() > 0)]);
        if least <= most {
            return self.split_exponent(b, e, &least.into());
        }
        // Of a large exponent, only what sets it apart from another.
        let gap = |atom| {
            Some(self.proof.forms.operands(atom))
                .filter(|[own, _]| own == b)
                .and_then(|[_, other]| (e - other).as_int())
        };
        let gap = self
            .atoms(Kind::Exp)
            .into_iter()
            .filter_map(gap)
            .filter(|gap| *gap > Int::ZERO && *gap <= 64.into())
            .max()?;
        self.split_exponent(b, e, &gap.into())
    }

    /// Takes a power with a smaller exponent out of it.
    fn factor_exponent(&mut self, b: &Poly, e: &Poly) -> Option<Rewrite> {
        let own = self.proof.forms.exp(b, e).as_atom()?;
        self.atoms(Kind::Exp).into_iter().find_map(|atom| {
            let [base, m] = self.proof.forms.operands(atom);
            (base == *b
                && !self.proof.forms.contains(atom, own)
                && m.degree() > 0
                && self.at_least(-&m).is_none())
            .then(|| self.split_exponent(b, e, &m))?
        })
    }

    /// (-1)^e is 1 or -1, once the parity of e is known. And b^(2·x) is a square.
    fn sign_by_parity(&mut self, b: &Poly, e: &Poly) -> Option<Rewrite> {
        if *b != (-1).into() {
            let half =
                e.exact_quotient(&2.into()).filter(|_| self.at_least(b.clone()).is_none())?;
            return self.split_exponent(b, e, &half);
        }
        let half = Poly::from(floor_div(&e.constant(), &2.into()))
            + (e - e.constant()).exact_quotient(&2.into())?;
        if e.constant().is_odd() {
            return self.split_exponent(b, e, &1.into());
        }
        Some(self.by_law([b, e], 1.into(), "product-of-exponents", &[b, &2.into(), &half], &[]))
    }

    /// a^e ≤ b^e, if 0 ≤ a ≤ b.
    fn order_bases(&mut self) -> bool {
        let (powers, mut has_learned) = (self.atoms(Kind::Exp), false);
        for (&small, &large) in
            powers.iter().flat_map(|p| powers.iter().map(move |other| (p, other)))
        {
            let forms = &self.proof.forms;
            if small == large || forms.args(small)[1] != forms.args(large)[1] {
                continue;
            }
            let ([a, e], [b, _]) = (forms.operands(small), forms.operands(large));
            if let (Some(natural), Some(ordered)) =
                (self.at_least(a.clone()), self.at_least(&b - &a))
                && self.case.done.insert((Once::Compared, small, large))
            {
                let difference = Poly::atom(large) - Poly::atom(small);
                let fact = self.proof.inequality(
                    difference,
                    "order-of-bases",
                    &[&a, &b, &e],
                    &[natural, ordered],
                );
                has_learned |= self.learn(fact);
            }
        }
        has_learned
    }
}
