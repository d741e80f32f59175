//! Seeded random formulas, in the shapes that the solver has special reasoning for.

use crate::number::{Int, RBig};
use crate::term::{Evaluator, Model, Op, Sort, Term, Terms, Value};
use fastrand::Rng;

/// Evaluation gives up on larger numbers, which keeps enumeration quick.
const MAX_BITS: usize = 1 << 13;

pub struct Generator {
    pub terms: Terms,
    pub variables: Vec<Term>,
    pub rng: Rng,
    /// Whether `**` may occur.
    pub standard_powers: bool,
    /// The terms that were made so far. Using them again makes the atoms related.
    made: Vec<Term>,
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let mut terms = Terms::default();
        let names = &["x", "y", "z"][..rng.usize(1..=3)];
        let variables = names.iter().map(|name| terms.variable(name, Sort::Int)).collect();
        Self { terms, variables, rng, standard_powers: false, made: Vec::new() }
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    fn numeral(&mut self, choices: &[i32]) -> Term {
        let value = self.pick(choices);
        self.terms.int(value)
    }

    pub fn variable(&mut self) -> Term {
        self.variables[self.rng.usize(..self.variables.len())]
    }

    fn linear(&mut self) -> Term {
        let (x, y, shift) = (self.variable(), self.variable(), self.rng.i32(-3..=3));
        let core = match self.rng.u8(..10) {
            0 => self.terms.add(x, y),
            1 => self.terms.sub(x, y),
            2 => self.terms.neg(x),
            3 => self.terms.mul(self.rng.i32(-2..=3), x),
            _ => x,
        };
        if self.rng.bool() { core } else { self.terms.add(core, shift) }
    }

    pub fn base(&mut self) -> Term {
        match self.rng.u8(..10) {
            0 | 1 => self.linear(),
            2 => self.numeral(&[-6, -4, -3, -2, -1, -1, 0, 1]),
            _ => self.numeral(&[2, 2, 2, 2, 3, 3, 3, 4, 5, 6, 8, 9, 10, 12]),
        }
    }

    fn exponent(&mut self) -> Term {
        match self.rng.u8(..16) {
            0 => self.numeral(&[-3, -1, 0, 1, 2, 3, 5]),
            1 => {
                let (x, y) = (self.variable(), self.linear());
                self.terms.mul(x, y)
            }
            2 => {
                let (base, top) = (self.numeral(&[-2, 2, 2, 3]), self.linear());
                self.terms.exp(base, top)
            }
            _ => self.linear(),
        }
    }

    pub fn power(&mut self) -> Term {
        let args = [self.base(), self.exponent()];
        let op = if self.standard_powers && self.rng.u8(..4) == 0 { Op::Pow } else { Op::Exp };
        self.terms.make(op, &args)
    }

    /// A sum of products of powers and variables.
    fn series(&mut self) -> Term {
        let count = self.rng.u8(1..=3);
        let summand = |_| {
            let mut factors = vec![self.numeral(&[-7, -3, -2, -1, -1, 1, 1, 1, 2, 4, 6, 25])];
            for _ in 0..self.pick(&[1, 1, 1, 2, 2, 3]) {
                factors.push(if self.rng.u8(..3) == 0 { self.variable() } else { self.power() });
            }
            self.terms.product(&factors)
        };

        let summands: Vec<Term> = (0..count).map(summand).collect();
        self.terms.sum(&summands)
    }

    pub fn int(&mut self, depth: u32) -> Term {
        let term = match self.rng.u8(..if depth == 0 { 6 } else { 22 }) {
            0 | 1 => self.linear(),
            2 | 3 => self.power(),
            4 if !self.made.is_empty() => self.made[self.rng.usize(..self.made.len())],
            4 | 5 => self.series(),
            6..=8 => {
                let args = [
                    self.int(depth - 1),
                    self.numeral(&[-4, 2, 2, 3, 4, 5, 7, 8, 9, 10, 12, 13, 100]),
                ];
                let op = self.pick(&[Op::Mod, Op::Mod, Op::Div]);
                self.terms.make(op, &args)
            }
            9 | 10 => {
                let args = [self.int(depth - 1), self.int(0)];
                let op = self.pick(&[Op::Mod, Op::Div]);
                self.terms.make(op, &args)
            }
            11..=14 => {
                let args = [self.int(depth - 1), self.int(depth - 1)];
                let op = self.pick(&[Op::Add, Op::Mul]);
                self.terms.make(op, &args)
            }
            15 => {
                let (op, arg) = (self.pick(&[Op::Neg, Op::Abs]), self.int(depth - 1));
                self.terms.make(op, &[arg])
            }
            16 => {
                let (condition, then, otherwise) = (self.atom(0), self.int(depth - 1), self.int(0));
                self.terms.ite(condition, then, otherwise)
            }
            17 => {
                let real = self.real();
                self.terms.make(Op::ToInt, &[real])
            }
            18 => self.nearly_exact_division(),
            19 | 20 => self.division_of_powers(),
            _ => {
                let args = [self.int(0), self.numeral(&[-2, 2, 3])];
                self.terms.make(Op::Exp, &args)
            }
        };
        self.made.push(term);
        term
    }

    /// A sum of multiples of powers of `base`, and of bases that it divides.
    pub fn powers_of(&mut self, base: Term) -> Term {
        let count = self.pick(&[1, 1, 2, 2, 3]);
        let summand = |_| {
            let mut factors = vec![self.numeral(&[-4, -1, 1, 1, 1, 2, 3, 8])];
            factors.extend((self.rng.u8(..3) == 0).then(|| self.variable()));
            for _ in 0..self.pick(&[0, 1, 1, 1, 1, 2]) {
                let (factor, exponent) = (self.pick(&[1, 1, 1, 1, -1, 2, 3]), self.exponent());
                let multiple = self.terms.mul(factor, base);
                factors.push(self.terms.exp(multiple, exponent));
            }
            self.terms.product(&factors)
        };
        let summands: Vec<Term> = (0..count).map(summand).collect();
        self.terms.sum(&summands)
    }

    /// A quotient or remainder whose two sides have a base in common, as in bit-vector encodings.
    pub fn division_of_powers(&mut self) -> Term {
        let (base, exponent) = (self.base(), self.linear());
        let (mut dividend, power) = (self.powers_of(base), self.terms.exp(base, exponent));
        let divisor = match self.rng.u8(..8) {
            0 => self.terms.add(power, self.rng.i32(-2..=2)),
            1 => self.terms.add(base, self.rng.i32(-1..=1)),
            2 | 3 => {
                let multiple = self.terms.mul(self.rng.i32(-2..=3), power);
                dividend = self.terms.modulo(dividend, multiple);
                let (lower, opposite) = (self.powers_of(base), self.terms.neg(power));
                self.pick(&[base, power, opposite, lower])
            }
            4 => self.powers_of(base),
            _ => power,
        };
        let op = self.pick(&[Op::Mod, Op::Mod, Op::Div]);
        self.terms.make(op, &[dividend, divisor])
    }

    /// Like (b^n - 1 - n·(b - 1)) div (b - 1)², or one of its near misses.
    pub fn nearly_exact_division(&mut self) -> Term {
        let (base, exponent) = (self.base(), self.variable());
        let (root, rest) = (self.pick(&[1, 1, 1, -1, 2]), self.pick(&[1, 1, 1, 0, -1]));
        let terms = &mut self.terms;
        let (power, mut divisor) = (terms.exp(base, exponent), terms.sub(base, root));
        let mut dividend = terms.sub(power, rest);
        if self.rng.bool() {
            let tangent = terms.mul(exponent, divisor);
            (dividend, divisor) = (terms.sub(dividend, tangent), terms.mul(divisor, divisor));
        }
        let op = self.pick(&[Op::Div, Op::Mod]);
        self.terms.make(op, &[dividend, divisor])
    }

    fn real(&mut self) -> Term {
        let [top, bottom] =
            [self.int(0), self.int(0)].map(|int| self.terms.make(Op::ToReal, &[int]));
        let numeral =
            self.terms.real(RBig::from(self.rng.i32(-3..=3)) / RBig::from(self.rng.i32(1..=4)));
        let (op, bottom) = (self.pick(&[Op::Add, Op::Mul]), self.pick(&[bottom, numeral]));
        let quotient = self.terms.make(Op::RealDiv, &[top, bottom]);
        self.terms.make(op, &[quotient, numeral])
    }

    /// The two sides of a law of powers, which holds for some signs of the exponents or for all.
    pub fn law(&mut self) -> [Term; 2] {
        let (base, other, m, n) = (self.base(), self.base(), self.exponent(), self.exponent());
        let terms = &mut self.terms;
        let (first, second) = (terms.exp(base, m), terms.exp(base, n));
        let (sum, product, bases) = (terms.add(m, n), terms.mul(m, n), terms.mul(base, other));
        match self.rng.u8(..5) {
            0 => [terms.exp(first, n), terms.exp(base, product)],
            1 => {
                let twin = terms.exp(other, m);
                [terms.mul(first, twin), terms.exp(bases, m)]
            }
            2 => {
                let whole = terms.exp(base, sum);
                [terms.div(whole, first), second]
            }
            _ => [terms.mul(first, second), terms.exp(base, sum)],
        }
    }

    pub fn compare(&mut self, [left, right]: [Term; 2]) -> Term {
        let op = self.pick(&[Op::Eq, Op::Eq, Op::Le, Op::Lt]);
        let atom = self.terms.make(op, &[left, right]);
        if self.rng.u8(..3) == 0 { self.terms.not(atom) } else { atom }
    }

    pub fn atom(&mut self, depth: u32) -> Term {
        let sides = match self.rng.u8(..12) {
            0 if depth > 0 => [self.real(), self.real()],
            1 => self.law(),
            2 => [self.power(), self.power()],
            3..=6 => [self.int(depth), self.terms.int(self.rng.i32(-4..=12))],
            _ => [self.int(depth), self.int(depth.saturating_sub(1))],
        };
        self.compare(sides)
    }

    pub fn formula(&mut self) -> Term {
        let depth = self.rng.u32(..3);
        if self.rng.u8(..4) > 0 {
            return self.atom(depth);
        }
        let (op, args) =
            (self.pick(&[Op::Or, Op::Or, Op::Eq, Op::And]), [self.atom(depth), self.atom(0)]);
        let formula = self.terms.make(op, &args);
        if self.rng.u8(..4) == 0 { self.terms.not(formula) } else { formula }
    }

    /// A formula that holds in `model`, often only just. It is `true` if evaluation fails.
    pub fn formula_true_in(&mut self, model: &Model) -> Term {
        if self.rng.u8(..4) == 0 {
            let formula = self.formula();
            return match self.evaluator(model).truth(formula) {
                Ok(true) => formula,
                Ok(false) => self.terms.not(formula),
                Err(_) => Term::TRUE,
            };
        }
        let depth = self.rng.u32(..3);
        let term = self.int(depth);
        let Ok(value) = self.evaluator(model).int(term) else { return Term::TRUE };
        match self.rng.u8(..4) {
            0 => self.terms.le(term, value),
            1 => self.terms.ge(term, value),
            _ => self.terms.eq(term, value),
        }
    }

    /// Bounds on some of the variables that hold in `model`.
    pub fn bounds_true_in(&mut self, model: &Model) -> Vec<Term> {
        let mut bounds = Vec::new();
        for variable in self.variables.clone() {
            let value: Int = self.evaluator(model).int(variable).unwrap();
            let slack = self.pick(&[0, 0, 1, 2, 5, 20]);
            match self.rng.u8(..5) {
                0..=2 => bounds.push(self.terms.ge(variable, value - slack)),
                3 => bounds.push(self.terms.le(variable, value + slack)),
                _ if !value.is_zero() && self.rng.bool() => bounds.push(self.terms.ne(variable, 0)),
                _ => {}
            }
        }
        bounds
    }

    /// Some bounds and a few formulas that hold in `model`.
    pub fn problem_true_in(&mut self, model: &Model) -> Vec<Term> {
        let mut formulas = self.bounds_true_in(model);
        formulas.extend((0..self.rng.u8(1..=3)).map(|_| self.formula_true_in(model)));
        formulas
    }

    pub fn model(&self, values: impl IntoIterator<Item = i32>) -> Model {
        let symbols = self.variables.iter().map(|&variable| self.terms.as_var(variable).unwrap());
        let values = values.into_iter().map(|value| Value::Int(value.into()));
        Model { constants: symbols.zip(values).collect(), ..Model::default() }
    }

    pub fn random_model(&mut self) -> Model {
        let reach = self.pick(&[2, 4, 9, 40]);
        let values = [(); 3].map(|()| self.rng.i32(-reach / 2 - 1..=reach));
        self.model(values)
    }

    /// Every model with the values of each variable in its range.
    pub fn models(&self, ranges: &[std::ops::RangeInclusive<i32>]) -> Vec<Model> {
        let extend = |prefixes: Vec<Vec<i32>>, range: &std::ops::RangeInclusive<i32>| {
            prefixes
                .iter()
                .flat_map(|prefix| range.clone().map(move |value| [&prefix[..], &[value]].concat()))
                .collect()
        };
        ranges
            .iter()
            .fold(vec![vec![]], extend)
            .into_iter()
            .map(|values| self.model(values))
            .collect()
    }

    pub fn evaluator<'a>(&'a self, model: &'a Model) -> Evaluator<'a> {
        Evaluator::new(&self.terms, model).up_to_bits(MAX_BITS)
    }
}
