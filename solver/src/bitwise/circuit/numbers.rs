//! The nodes for integer terms, and what is known of those that can only be inputs.

use super::linear::MAX_COEFFICIENT_BITS;
use super::{Builder, Gate, Linear, Node};
use crate::algebra::Poly;
use crate::limits::deep;
use crate::number::Int;
use crate::term::{Op, Term};

impl Builder<'_, '_> {
    fn constant(&self, value: &Int) -> Option<Linear> {
        let constant = i128::try_from(&*value.unmetered()).ok()?;
        (value.bits() <= MAX_COEFFICIENT_BITS).then_some(Linear { constant, terms: Vec::new() })
    }

    pub(super) fn input(&mut self, is_natural: bool) -> Option<Linear> {
        let input = Linear::of(self.node(Node::Input)?);
        if is_natural {
            return Some(input);
        }
        let offset = self.offset.or_else(|| self.node(Node::Power))?;
        self.offset = Some(offset);
        input.minus(&Linear::of(offset))
    }

    fn is_natural(&mut self, poly: &Poly) -> bool {
        self.simplifier.range(poly).is_natural()
    }

    fn term(&mut self, term: Term) -> Option<Linear> {
        self.poly(&self.simplifier.algebra.poly(term))
    }

    pub(super) fn poly(&mut self, poly: &Poly) -> Option<Linear> {
        poly.terms().iter().try_fold(self.constant(&poly.constant)?, |sum, (monomial, by)| {
            sum.plus_times(self.constant(by)?.constant, &self.monomial(monomial)?)
        })
    }

    fn monomial(&mut self, monomial: &[Term]) -> Option<Linear> {
        if let Some(done) = self.values.get(monomial) {
            return Some(done.clone());
        }
        let value = deep(|| match *monomial {
            [leaf] => self.leaf(leaf),
            _ => self.product(monomial),
        })?;
        self.values.insert(monomial.into(), value.clone());
        Some(value)
    }

    /// The bitwise and of integers, of which one is natural.
    fn and(&mut self, operands: Vec<Linear>) -> Option<Linear> {
        let bits = |operand: Linear| match operand.terms[..] {
            [(node, 1)] if operand.constant == 0 => Some(node),
            _ => self.node(Node::Sum(operand)),
        };
        let operands = operands.into_iter().map(bits).collect::<Option<_>>()?;
        self.node(Node::And(operands)).map(Linear::of)
    }

    fn is_power(&self, value: &Linear) -> bool {
        let is_power = |number: i128| number > 0 && number.count_ones() == 1;
        match value.terms[..] {
            [] => is_power(value.constant),
            [(node, by)] => {
                value.constant == 0 && is_power(by) && self.circuit.nodes[node] == Node::Power
            }
            _ => false,
        }
    }

    fn leaf(&mut self, leaf: Term) -> Option<Linear> {
        if let Some(words) = self.meets.get(&leaf).cloned() {
            let words = words.into_iter().map(|word| self.term(word)).collect::<Option<_>>()?;
            return self.and(words);
        }
        let terms = &*self.simplifier.algebra.terms;
        let (op, args) = (terms.op(leaf), terms.owned_args(leaf));
        if let Some(exponent) = self.exponent(leaf) {
            return self.power(&exponent);
        } else if let (Op::Div | Op::Mod, &[dividend, divisor]) = (op, &args[..]) {
            return self.division(leaf, op, dividend, divisor);
        }
        let is_natural = self.is_natural(&Poly::leaf(leaf));
        let value = self.input(is_natural)?;
        match op {
            Op::Var(symbol) => self.circuit.variables.push((symbol, value.clone())),
            Op::Ite => {
                let condition = self.formula(args[0])?;
                let (then, otherwise) = (self.term(args[1])?, self.term(args[2])?);
                let (then, otherwise) =
                    (self.equal(&value, &then)?, self.equal(&value, &otherwise)?);
                self.assert_implies(condition, then);
                self.assert_either(condition, otherwise);
            }
            _ => {}
        }
        Some(value)
    }

    /// 2^|e| exceeds e, and is 1 just if e is 0. Natural exponents are in the order of their powers.
    fn power(&mut self, poly: &Poly) -> Option<Linear> {
        let exponent = self.poly(poly)?;
        let is_natural = exponent.is_natural() || self.is_natural(poly);
        for (other, its_exponent) in self.powers.iter().filter(|_| is_natural) {
            if let Linear { constant: gap @ 0..=32, terms } = exponent.minus(its_exponent)?
                && terms.is_empty()
            {
                return Linear::default().plus_times(1 << gap, other);
            }
        }
        let node = self.node(Node::Power)?;
        let power = Linear::of(node);
        if let Some(symbol) =
            poly.shifted_leaf().and_then(|it| self.simplifier.algebra.terms.as_var(it))
        {
            self.circuit.exponents.push((symbol, node, poly.constant.clone()));
        }
        let exceeds = self.at_least(&power, &exponent.plus(1))?;
        self.circuit.asserted.push(exceeds);
        let (is_zero, is_one) = (self.is(&exponent, 0)?, self.is(&power, 1)?);
        self.assert_same(is_zero, is_one);
        if is_natural {
            for (other, its_exponent) in self.powers.clone() {
                if let Linear { constant: gap @ 1..=32, terms } = its_exponent.minus(&exponent)?
                    && terms.is_empty()
                {
                    let is_multiple = self.is(&other.plus_times(-1 << gap, &power)?, 0)?;
                    self.circuit.asserted.push(is_multiple);
                    continue;
                }
                let (own, its) = ((&power, &exponent), (&other, &its_exponent));
                for (left, right) in [(own, its), (its, own)] {
                    let by_power = self.at_least(left.0, right.0)?;
                    let by_exponent = self.at_least(left.1, right.1)?;
                    self.assert_same(by_power, by_exponent);
                    let is_double = self.is(&left.0.plus_times(-2, right.0)?, 0)?;
                    let is_next = self.equal(left.1, &right.1.plus(1))?;
                    self.assert_same(is_double, is_next);
                }
            }
            self.powers.push((power.clone(), exponent));
        }
        Some(power)
    }

    /// By a divisor d > 0, x is q·d + r with 0 ≤ r < d. For x ≥ 0, q is at most x, and is 0 just if
    /// x < d. It is x if d is 1, and otherwise at most half of x.
    fn division(&mut self, leaf: Term, op: Op, dividend: Term, divisor: Term) -> Option<Linear> {
        let (x, d) = (self.term(dividend)?, self.term(divisor)?);
        let zero = Linear::default();
        if op == Op::Mod && self.is_power(&d) {
            return self.and(vec![x, d.plus(-1)]);
        }
        let is_natural = self.is_natural(&Poly::leaf(leaf));
        let value = self.input(is_natural)?;
        let facts = if op == Op::Div && d.terms.is_empty() {
            let rest = x.plus_times(-d.constant, &value)?;
            vec![self.at_least(&rest, &zero)?, self.at_least(&d.plus(-1), &rest)?]
        } else if op == Op::Mod && d.terms.is_empty() {
            let quotient = self.simplifier.algebra.terms.div(dividend, divisor);
            let rest = x.plus_times(-d.constant, &self.monomial(&[quotient])?)?;
            vec![self.equal(&value, &rest)?]
        } else {
            let (is_large, is_small) = (self.at_least(&x, &d)?, self.at_least(&d.plus(-1), &x)?);
            let mut facts = vec![self.at_least(&value, &zero)?, self.at_least(&x, &value)?];
            let (is_zero, is_whole) = (self.is(&value, 0)?, self.equal(&value, &x)?);
            if op == Op::Div {
                let (is_positive, is_one) = (self.gate(Gate::Not(is_zero)), self.is(&d, 1)?);
                let is_not_one = self.gate(Gate::Not(is_one));
                let is_halved = self.at_least(&x.minus(&value)?, &value)?;
                let cases = [
                    [is_large, is_zero],
                    [is_small, is_positive],
                    [is_not_one, is_whole],
                    [is_one, is_halved],
                ];
                facts.extend(cases.map(|cases| self.gate(Gate::Any(cases.into()))));
            } else {
                facts.push(self.at_least(&d.plus(-1), &value)?);
                let is_once = self.equal(&x.minus(&d)?, &value)?;
                let is_twice = self.at_least(&x.plus_times(-2, &d)?, &value)?;
                facts.push(self.gate(Gate::Any(vec![is_large, is_whole])));
                facts.push(self.gate(Gate::Any(vec![is_small, is_once, is_twice])));
            }
            let (all, is_negative) =
                (self.gate(Gate::All(facts)), self.at_least(&zero.plus(-1), &x)?);
            vec![self.gate(Gate::Any(vec![is_negative, all]))]
        };
        let (is_positive, all) = (self.at_least(&d.plus(-1), &zero)?, self.gate(Gate::All(facts)));
        self.assert_implies(is_positive, all);
        Some(value)
    }

    /// A left shift moves into a meet and into a remainder by a power of two, and undoes a right shift.
    fn product(&mut self, monomial: &[Term]) -> Option<Linear> {
        let (powers, others): (Vec<Term>, Vec<Term>) =
            monomial.iter().partition(|&&leaf| self.exponent(leaf).is_some());
        let shift = Poly::monomial(&powers, Int::ONE);
        let exponents = Vec::from_iter(powers.iter().filter_map(|&power| self.exponent(power)));
        let leaf = match others[..] {
            [] if exponents.iter().all(|exponent| self.is_natural(exponent)) => {
                return self
                    .power(&exponents.iter().fold(Poly::constant(0), |sum, it| sum.plus(it)));
            }
            [leaf] => leaf,
            _ => return self.unknown_product(monomial),
        };
        let shifted = |this: &mut Self, term| {
            let poly = this.simplifier.algebra.poly(term).times(&shift)?;
            this.poly(&poly)
        };
        if let Some(words) = self.meets.get(&leaf).cloned() {
            let words = words.into_iter().map(|word| shifted(self, word)).collect::<Option<_>>()?;
            return self.and(words);
        }
        let terms = &*self.simplifier.algebra.terms;
        match (terms.op(leaf), terms.args(leaf)) {
            (Op::Mod, &[dividend, divisor]) if self.exponent(divisor).is_some() => {
                let operands = vec![shifted(self, dividend)?, shifted(self, divisor)?.plus(-1)];
                self.and(operands)
            }
            (Op::Div, &[dividend, divisor]) if powers.contains(&divisor) => {
                let algebra = &mut *self.simplifier.algebra;
                let low = Poly::leaf(algebra.terms.modulo(dividend, divisor));
                let high = algebra.poly(dividend).minus(&low).times(&shift.divided_by(divisor)?)?;
                self.poly(&high)
            }
            _ => self.unknown_product(monomial),
        }
    }

    /// A product is odd just if all factors are, and is 0 just if one is. It is a multiple of each
    /// power among them. Otherwise one of two natural factors is 1, or at least doubles the other.
    fn unknown_product(&mut self, monomial: &[Term]) -> Option<Linear> {
        let factors: Vec<Linear> =
            monomial.iter().map(|&leaf| self.monomial(&[leaf])).collect::<Option<_>>()?;
        let product = self.input(factors.iter().all(Linear::is_natural))?;
        let one = Linear::default().plus(1);
        let all_odd = self.and([&factors[..], std::slice::from_ref(&one)].concat())?;
        let is_odd = self.and(vec![product.clone(), one])?;
        let same_parity = self.equal(&all_odd, &is_odd)?;
        self.circuit.asserted.push(same_parity);
        let zeros = factors.iter().map(|factor| self.is(factor, 0)).collect::<Option<_>>()?;
        let (has_zero, is_zero) = (self.gate(Gate::Any(zeros)), self.is(&product, 0)?);
        self.assert_same(has_zero, is_zero);
        if let [left, right] = &factors[..]
            && product.is_natural()
        {
            for (one, other) in [(left, right), (right, left)] {
                let (is_one, is_same) = (self.is(one, 1)?, self.equal(&product, other)?);
                let is_doubled = self.at_least(&product.minus(other)?, other)?;
                self.assert_implies(is_one, is_same);
                let cases = self.gate(Gate::Any(vec![is_zero, is_one, is_doubled]));
                self.circuit.asserted.push(cases);
            }
        }
        for factor in factors {
            if self.is_power(&factor) {
                let low = self.and(vec![product.clone(), factor.plus(-1)])?;
                let is_multiple = self.is(&low, 0)?;
                self.circuit.asserted.push(is_multiple);
            }
        }
        Some(product)
    }
}
