//! Formulas as a circuit that the automaton can run.
//!
//! Sums, comparisons, meets and remainders by powers of two are exact. Any other term is an input
//! with a few facts, so each model of the formulas is one of the circuit.

use super::Encoding;
use super::automaton::{Circuit, Gate, Linear, Node};
use crate::algebra::{Algebra, Monomial, Poly, Relation};
use crate::limits::deep;
use crate::number::Int;
use crate::simplify::{Powers, Simplifier};
use crate::term::{Map, Op, Term};

/// The bits of all nodes fit one word.
const MAX_NODES: usize = 128;
/// No carry exceeds the sum of a node's coefficients, so none can overflow.
const MAX_COEFFICIENT_BITS: usize = 100;

/// Nothing if the formulas are too large.
pub fn build(algebra: &mut Algebra, encoding: &Encoding) -> Option<Circuit> {
    let mut meets = Map::default();
    for family in &encoding.families {
        meets.extend(family.meets.iter().map(|(&it, &meet)| (meet, family.operands(it).collect())));
    }
    let simplifier = Simplifier::new(algebra, &encoding.facts, Powers::Apart);
    let (circuit, values, gates, powers) = Default::default();
    let mut builder = Builder { simplifier, meets, circuit, values, gates, powers };
    for formula in builder.simplifier.algebra.terms.conjuncts(&encoding.residual.formulas) {
        let gate = builder.formula(formula)?;
        builder.circuit.asserted.push(gate);
    }
    Some(builder.circuit)
}

impl Linear {
    fn of(node: usize) -> Self {
        Self { constant: 0, terms: vec![(node, 1)] }
    }

    fn plus(&self, constant: i128) -> Self {
        Self { constant: self.constant + constant, ..self.clone() }
    }

    fn plus_times(&self, factor: i128, other: &Self) -> Option<Self> {
        let add = |sum: &mut i128, by: i128| {
            *sum = sum.checked_add(by.checked_mul(factor)?)?;
            (sum.unsigned_abs() >> MAX_COEFFICIENT_BITS == 0).then_some(())
        };
        let mut sum = self.clone();
        add(&mut sum.constant, other.constant)?;
        for &(node, by) in &other.terms {
            let found = sum.terms.binary_search_by_key(&node, |&(own, _)| own);
            let at = found.inspect_err(|&at| sum.terms.insert(at, (node, 0))).unwrap_or_else(|at| at);
            add(&mut sum.terms[at].1, by)?;
        }
        sum.terms.retain(|&(_, by)| by != 0);
        Some(sum)
    }

    fn minus(&self, other: &Self) -> Option<Self> {
        self.plus_times(-1, other)
    }

    /// All nodes within a sum are natural.
    fn is_natural(&self) -> bool {
        self.constant >= 0 && self.terms.iter().all(|&(_, by)| by > 0)
    }
}

struct Builder<'s, 'a> {
    simplifier: Simplifier<'s, 'a>,
    meets: Map<Term, Vec<Term>>,
    circuit: Circuit,
    values: Map<Monomial, Linear>,
    gates: Map<Term, usize>,
    /// The powers of two with a natural exponent, and that exponent.
    powers: Vec<(Linear, Linear)>,
}

impl Builder<'_, '_> {
    fn node(&mut self, node: Node) -> Option<usize> {
        let nodes = &mut self.circuit.nodes;
        let is_shared = !matches!(node, Node::Input | Node::Power);
        nodes.iter().position(|own| is_shared && *own == node).or_else(|| {
            nodes.push(node);
            (nodes.len() <= MAX_NODES).then(|| nodes.len() - 1)
        })
    }

    fn gate(&mut self, gate: Gate) -> usize {
        self.circuit.gates.push(gate);
        self.circuit.gates.len() - 1
    }

    fn at_least(&mut self, left: &Linear, right: &Linear) -> Option<usize> {
        let node = self.node(Node::IsNatural(left.minus(right)?))?;
        Some(self.gate(Gate::Test(node)))
    }

    fn equal(&mut self, left: &Linear, right: &Linear) -> Option<usize> {
        let node = self.node(Node::IsZero(left.minus(right)?))?;
        Some(self.gate(Gate::Test(node)))
    }

    fn is(&mut self, value: &Linear, constant: i128) -> Option<usize> {
        self.equal(value, &Linear::default().plus(constant))
    }

    fn assert_either(&mut self, one: usize, other: usize) {
        let either = self.gate(Gate::Any(vec![one, other]));
        self.circuit.asserted.push(either);
    }

    fn assert_implies(&mut self, premise: usize, conclusion: usize) {
        let fails = self.gate(Gate::Not(premise));
        self.assert_either(fails, conclusion);
    }

    fn assert_same(&mut self, one: usize, other: usize) {
        self.assert_implies(one, other);
        self.assert_implies(other, one);
    }

    fn formula(&mut self, formula: Term) -> Option<usize> {
        if let Some(&done) = self.gates.get(&formula) {
            return Some(done);
        }
        let gate = deep(|| self.new_formula(formula))?;
        self.gates.insert(formula, gate);
        Some(gate)
    }

    fn new_formula(&mut self, formula: Term) -> Option<usize> {
        if let Some(constraint) = self.simplifier.algebra.constraint(formula) {
            let (form, bound) = (self.poly(&constraint.form)?, self.constant(&constraint.bound)?);
            return match constraint.relation {
                Relation::AtLeast => self.at_least(&form, &bound),
                Relation::AtMost => self.at_least(&bound, &form),
                Relation::Equal => self.equal(&form, &bound),
                Relation::Unequal => self.equal(&form, &bound).map(|it| self.gate(Gate::Not(it))),
            };
        }
        let terms = &*self.simplifier.algebra.terms;
        let (op, args) = (terms.op(formula), terms.owned_args(formula));
        let mut parts = || args.iter().map(|&arg| self.formula(arg)).collect::<Option<Vec<_>>>();
        let gate = match op {
            Op::Bool(true) | Op::And => Gate::All(parts()?),
            Op::Bool(false) | Op::Or => Gate::Any(parts()?),
            Op::Not => Gate::Not(parts()?[0]),
            _ => return self.input(true).and_then(|unknown| self.is(&unknown, 0)),
        };
        Some(self.gate(gate))
    }

    fn constant(&self, value: &Int) -> Option<Linear> {
        let constant = i128::try_from(&*value.unmetered()).ok()?;
        (value.bits() <= MAX_COEFFICIENT_BITS).then_some(Linear { constant, terms: Vec::new() })
    }

    fn input(&mut self, is_natural: bool) -> Option<Linear> {
        let input = Linear::of(self.node(Node::Input)?);
        if is_natural { Some(input) } else { input.minus(&self.input(true)?) }
    }

    fn is_natural(&mut self, poly: &Poly) -> bool {
        self.simplifier.range(poly).is_natural()
    }

    fn term(&mut self, term: Term) -> Option<Linear> {
        self.poly(&self.simplifier.algebra.poly(term))
    }

    fn poly(&mut self, poly: &Poly) -> Option<Linear> {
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
        match (op, &args[..]) {
            (Op::Exp, &[base, exponent]) if terms.as_int(base) == Some(&2.into()) => {
                return self.power(exponent);
            }
            (Op::Div | Op::Mod, &[dividend, divisor]) => {
                return self.division(leaf, op, dividend, divisor);
            }
            _ => {}
        }
        let is_natural = self.is_natural(&Poly::leaf(leaf));
        let value = self.input(is_natural)?;
        match op {
            Op::Var(symbol) => self.circuit.variables.push((symbol, value.clone())),
            Op::Ite => {
                let condition = self.formula(args[0])?;
                let (then, otherwise) = (self.term(args[1])?, self.term(args[2])?);
                let (then, otherwise) = (self.equal(&value, &then)?, self.equal(&value, &otherwise)?);
                self.assert_implies(condition, then);
                self.assert_either(condition, otherwise);
            }
            _ => {}
        }
        Some(value)
    }

    /// 2^|e| exceeds e, and is 1 just if e is 0. Natural exponents are in the order of their powers.
    fn power(&mut self, exponent: Term) -> Option<Linear> {
        let poly = self.simplifier.algebra.poly(exponent);
        let (exponent, node) = (self.poly(&poly)?, self.node(Node::Power)?);
        let power = Linear::of(node);
        if let Some(symbol) = poly.shifted_leaf().and_then(|it| self.simplifier.algebra.terms.as_var(it)) {
            self.circuit.exponents.push((symbol, node, poly.constant.clone()));
        }
        let exceeds = self.at_least(&power, &exponent.plus(1))?;
        self.circuit.asserted.push(exceeds);
        let (is_zero, is_one) = (self.is(&exponent, 0)?, self.is(&power, 1)?);
        self.assert_same(is_zero, is_one);
        if exponent.is_natural() || self.is_natural(&poly) {
            for (other, its_exponent) in self.powers.clone() {
                if let Linear { constant: gap @ -32..=32, terms } = exponent.minus(&its_exponent)?
                    && terms.is_empty()
                {
                    let (low, high) = if gap < 0 { (&power, &other) } else { (&other, &power) };
                    let is_multiple = self.is(&high.plus_times(-1 << gap.abs(), low)?, 0)?;
                    self.circuit.asserted.push(is_multiple);
                    continue;
                }
                let (own, its) = ((&power, &exponent), (&other, &its_exponent));
                for (left, right) in [(own, its), (its, own)] {
                    let by_power = self.at_least(left.0, right.0)?;
                    let by_exponent = self.at_least(left.1, right.1)?;
                    self.assert_same(by_power, by_exponent);
                }
            }
            self.powers.push((power.clone(), exponent));
        }
        Some(power)
    }

    /// By a divisor d > 0, x is q·d + r with 0 ≤ r < d. For x ≥ 0, q is at most x, and is 0 just if
    /// x < d. If d is 1, q is x.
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
                let cases = [[is_large, is_zero], [is_small, is_positive], [is_not_one, is_whole]];
                facts.extend(cases.map(|cases| self.gate(Gate::Any(cases.into()))));
            } else {
                facts.push(self.at_least(&d.plus(-1), &value)?);
                facts.push(self.gate(Gate::Any(vec![is_large, is_whole])));
            }
            let (all, is_negative) = (self.gate(Gate::All(facts)), self.at_least(&zero.plus(-1), &x)?);
            vec![self.gate(Gate::Any(vec![is_negative, all]))]
        };
        let (is_positive, all) = (self.at_least(&d.plus(-1), &zero)?, self.gate(Gate::All(facts)));
        self.assert_implies(is_positive, all);
        Some(value)
    }

    /// A product is odd just if all factors are, and is 0 just if one is. It is a multiple of each
    /// power among them.
    fn product(&mut self, monomial: &[Term]) -> Option<Linear> {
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
