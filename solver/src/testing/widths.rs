//! Random claims about two words of k digits, as translations of bit-vector problems state them.

use super::Generator;
use crate::term::{Model, Op, Sort, Term};

pub struct Widths {
    pub generator: Generator,
    base: i32,
    size: Term,
}

impl Widths {
    /// The variables are the width and the two words.
    pub fn new(seed: u64) -> Self {
        let mut generator = Generator::new(seed);
        generator.variables =
            ["k", "s", "t"].map(|name| generator.terms.variable(name, Sort::Int)).into();
        let base = generator.pick(&[2, 2, 2, 2, 3, 4, 6]);
        let size = generator.terms.exp(base, generator.variables[0]);
        Self { generator, base, size }
    }

    pub fn ranges(&mut self) -> Vec<Term> {
        let Generator { terms, variables, .. } = &mut self.generator;
        let mut ranges = vec![terms.ge(variables[0], 1)];
        for &word in &variables[1..] {
            ranges.extend([terms.ge(word, 0), terms.lt(word, self.size)]);
        }
        ranges
    }

    pub fn word(&mut self, depth: u32) -> Term {
        if depth == 0 {
            let at = self.generator.rng.usize(..8);
            let Generator { terms, variables, .. } = &mut self.generator;
            return if at < 6 { variables[1 + at % 2] } else { terms.int(at - 6) };
        }
        let lower = self.generator.rng.u32(..depth);
        let mut operands = [self.word(depth - 1), self.word(lower)];
        self.generator.rng.shuffle(&mut operands);
        let ([a, b], size) = (operands, self.size);
        let Generator { terms, variables, rng, .. } = &mut self.generator;
        let (shift, ones, by_zero) = (terms.exp(self.base, b), terms.sub(size, 1), terms.eq(b, 0));
        let unwrapped = match rng.u8(..14) {
            0 => terms.add(a, b),
            1 => terms.sub(a, b),
            2 | 3 => terms.mul(a, b),
            4..=6 => terms.mul(a, shift),
            7 => terms.neg(a),
            8 | 9 => return terms.div(a, shift),
            10 => return terms.sub(ones, a),
            11 => {
                let narrower = terms.sub(variables[0], 1);
                let half = terms.exp(self.base, narrower);
                return terms.modulo(a, half);
            }
            12 => {
                let quotient = terms.div(a, b);
                return terms.ite(by_zero, ones, quotient);
            }
            _ => {
                let remainder = terms.modulo(a, b);
                return terms.ite(by_zero, a, remainder);
            }
        };
        terms.modulo(unwrapped, size)
    }

    pub fn atom(&mut self) -> Term {
        let depths = [self.generator.rng.u32(1..=2), self.generator.rng.u32(..=2)];
        let [left, right] = depths.map(|depth| self.word(depth));
        let Generator { terms, rng, .. } = &mut self.generator;
        let atom = if rng.u8(..3) == 0 { terms.le(left, right) } else { terms.eq(left, right) };
        if rng.bool() { atom } else { terms.not(atom) }
    }

    /// Small words and those near the top are the ones that rules are about.
    pub fn random_model(&mut self) -> Model {
        let rng = &mut self.generator.rng;
        let width = rng.u32(1..=if self.base == 2 { 7 } else { 3 });
        let size = self.base.pow(width);
        let [s, t] = [(); 2].map(|()| match rng.u8(..4) {
            0 => rng.i32(0..size),
            1 => size - 1 - rng.i32(0..size.min(4)),
            _ => rng.i32(0..size.min(6)),
        });
        self.generator.model([width as i32, s, t])
    }

    /// The models of the ranges whose words have at most `values` values.
    pub fn models(&self, values: i32) -> Vec<Model> {
        let sizes = (1..).map(|width| (width as i32, self.base.pow(width)));
        let boxes = sizes
            .take_while(|&(_, size)| size <= values)
            .map(|(k, size)| [k..=k, 0..=size - 1, 0..=size - 1]);
        boxes.flat_map(|ranges| self.generator.models(&ranges)).collect()
    }

    /// The ranges, and atoms that hold in `model`. Equations are rare among those, so they are sought.
    pub fn problem_true_in(&mut self, model: &Model) -> Vec<Term> {
        let mut formulas = self.ranges();
        let wanted = formulas.len() + self.generator.rng.usize(1..=3);
        while formulas.len() < wanted {
            let atom = self.atom();
            let is_negative = self.generator.terms.op(atom) == Op::Not;
            if self.generator.evaluator(model).truth(atom) == Ok(true)
                && !(is_negative && self.generator.rng.bool())
            {
                formulas.push(atom);
            }
        }
        formulas
    }
}
