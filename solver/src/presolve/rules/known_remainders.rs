//! Simplifies a remainder by one that a fact states.
//!
//! If p mod m = r, then p = m·(p div m) + r, which is solved for one term of p. That is put into
//! another dividend, and the result counts if the quotient drops out.
//!
//! If 2^n mod m = 1 and m > 0: (x·2^n) mod m ≥ 5 ⟹ x mod m ≥ 5

use crate::algebra::{Atom, Constraint, Poly};
use crate::number::Int;
use crate::simplify::Simplifier;
use crate::term::{Op, Term};

/// Each step lowers the degree in the replaced term by one.
const MAX_STEPS: usize = 4;

/// `term` equals `value`, which holds `quotient`.
struct Expansion {
    term: Poly,
    value: Poly,
    quotient: Term,
}

pub fn consequences(simplifier: &mut Simplifier, fact: &Constraint) -> Option<Vec<Atom>> {
    let (facts, terms) = (simplifier.facts, &*simplifier.algebra.terms);
    let remainders: Vec<Term> =
        fact.form.leaves().filter(|&leaf| terms.op(leaf) == Op::Mod).collect();
    let mut others =
        facts.equations().filter(|(form, _)| !remainders.is_empty() && **form != fact.form);
    others.find_map(|(form, value)| {
        let known = form.as_leaf()?;
        let expansion = Expansion::new(simplifier, known, value)?;
        let (leaf, simpler) = (remainders.iter().filter(|&&leaf| leaf != known))
            .find_map(|&leaf| Some((leaf, expansion.simpler(simplifier, leaf)?)))?;
        let poly = fact.difference().with_fraction(leaf, &simpler, &Poly::constant(1))?;
        Some(vec![Atom::Formula(simplifier.algebra.compare(poly, fact.relation))])
    })
}

impl Expansion {
    /// Solves for a power if it can, since an induction hypothesis is about that.
    fn new(simplifier: &mut Simplifier, remainder: Term, value: &Int) -> Option<Self> {
        let (dividend, modulus) = simplifier.algebra.operands(remainder, Op::Mod)?;
        if !simplifier.is_nonzero(&modulus) {
            return None;
        }
        let terms = &*simplifier.algebra.terms;
        let is_power = |monomial: &[Term]| monomial.iter().all(|&leaf| terms.op(leaf) == Op::Exp);
        let solvable = dividend.terms().iter().filter(|(_, c)| c.is_unit());
        let (monomial, sign) = solvable.max_by_key(|(monomial, _)| is_power(monomial))?;
        let quotient = simplifier.algebra.leaf(Op::Div, &dividend, &modulus);
        let zero = modulus.times(&Poly::leaf(quotient))?.plus_constant(value).minus(&dividend);
        let term = Poly::monomial(monomial, Int::ONE);
        Some(Self { value: term.plus_times(sign, &zero), term, quotient })
    }

    fn simpler(&self, simplifier: &mut Simplifier, remainder: Term) -> Option<Poly> {
        let (dividend, divisor) = simplifier.algebra.operands(remainder, Op::Mod)?;
        let expanded = self.in_products(simplifier, &dividend, MAX_STEPS)?;
        let expanded =
            if expanded == *dividend { self.in_operands(simplifier, &dividend)? } else { expanded };
        let simpler = simplifier.division(Op::Mod, &expanded, &divisor);
        let terms = &*simplifier.algebra.terms;
        let has_quotient = simpler.leaves().any(|leaf| terms.contains(leaf, self.quotient));
        (!has_quotient).then_some(simpler)
    }

    fn in_products(&self, simplifier: &mut Simplifier, poly: &Poly, steps: usize) -> Option<Poly> {
        let (factor, rest) = simplifier.long_division(poly, &self.term);
        if factor.is_zero() {
            return Some(rest);
        }
        let factor = self.in_products(simplifier, &factor, steps.checked_sub(1)?)?;
        Some(factor.times(&self.value)?.plus(&rest))
    }

    fn in_operands(&self, simplifier: &mut Simplifier, poly: &Poly) -> Option<Poly> {
        let algebra = &mut *simplifier.algebra;
        let leaf = self.term.as_leaf()?;
        if !poly.leaves().any(|own| algebra.terms.contains(own, leaf)) {
            return None;
        }
        let (whole, value) = (algebra.term(poly), algebra.term(&self.value));
        let replaced = algebra.replaced(whole, leaf, value);
        Some((*simplifier.poly(replaced)).clone())
    }
}
