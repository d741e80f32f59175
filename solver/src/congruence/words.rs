//! The functions on machine words as arithmetic on their unsigned numbers.
//!
//! Each is SMT-LIB's definition, for operands within their range. No divisor is 0 in the branch that
//! is taken, and no exponent there reaches the width.

use crate::number::Int;
use crate::term::{Evaluator, Features, Model, Op, Origin, Sort, Term, Terms};

/// Builds terms about words of one width.
pub struct Width<'t> {
    pub terms: &'t mut Terms,
    pub bits: usize,
}

pub fn width_of(terms: &Terms, term: Term) -> Option<usize> {
    match terms.sort(term) {
        Sort::BitVec(width) => Some(*width as usize),
        _ => None,
    }
}

pub fn two_to(exponent: usize) -> Int {
    Int::ONE << exponent
}

/// `term` over the numbers `args` of its arguments, if it applies a function on words. `and` gives
/// the bitwise conjunction of two numbers.
pub fn meaning(
    terms: &mut Terms,
    term: Term,
    args: &[Term],
    mut and: impl FnMut(&mut Width, [Term; 2]) -> Term,
) -> Option<Term> {
    let Op::Apply(symbol) = terms.op(term) else { return None };
    let Origin::Bits(function, indices) = terms.declaration(symbol).origin else { return None };
    let widths = Vec::from_iter(terms.args(term).iter().map(|&arg| width_of(terms, arg)));
    if args.len() == 1 {
        let bits = widths[0].or(width_of(terms, term))?;
        return Width { terms, bits }.unary(function.name, indices, args[0]);
    }
    args[1..].iter().zip(&widths[1..]).try_fold(args[0], |x, (&y, &bits)| {
        let width = &mut Width { terms, bits: bits? };
        let plain = width.binary(function.name, x, y);
        let plain = plain.or_else(|| width.relation(function.name, x, y));
        plain.or_else(|| width.bitwise(function.name, [x, y], &mut and))
    })
}

impl Width<'_> {
    pub fn size(&self) -> Int {
        two_to(self.bits)
    }

    pub fn complement(&mut self, x: Term) -> Term {
        self.terms.sub(self.size() - 1, x)
    }

    fn wrapped(&mut self, number: Term) -> Term {
        self.terms.modulo(number, self.size())
    }

    /// Beyond polynomials, a term without symbols may still have no fixed value, as `(div 1 0)`.
    fn is_all_ones(&self, x: Term) -> bool {
        self.terms.symbol_mask(x) == 0
            && !self.terms.has(x, Features::NON_POLYNOMIAL)
            && Evaluator::new(self.terms, &Model::default()).int(x) == Ok(self.size() - 1)
    }

    fn is_negative(&mut self, x: Term) -> Term {
        self.terms.ge(x, two_to(self.bits - 1))
    }

    /// Two's complement: the top bit counts negatively.
    fn signed(&mut self, x: Term) -> Term {
        let (is_negative, lowered) = (self.is_negative(x), self.terms.sub(x, self.size()));
        self.terms.ite(is_negative, lowered, x)
    }

    fn negated_if(&mut self, condition: Term, x: Term) -> Term {
        let negated = self.terms.neg(x);
        let negated = self.wrapped(negated);
        self.terms.ite(condition, negated, x)
    }

    fn bit(&mut self, condition: Term) -> Term {
        let [one, zero] = [1, 0].map(|value| self.terms.int(value));
        self.terms.ite(condition, one, zero)
    }

    /// The `count` bits of `x` from bit `low` on.
    pub fn field(&mut self, x: Term, low: usize, count: usize) -> Term {
        let high = if low == 0 { x } else { self.terms.div(x, two_to(low)) };
        if low + count == self.bits { high } else { self.terms.modulo(high, two_to(count)) }
    }

    fn rotated_left(&mut self, x: Term, distance: usize) -> Term {
        let kept = self.bits - distance;
        let (low, high) = (self.field(x, 0, kept), self.field(x, kept, distance));
        let raised = self.terms.mul(two_to(distance), low);
        self.terms.add(raised, high)
    }

    fn unary(&mut self, name: &str, [first, second]: [usize; 2], x: Term) -> Option<Term> {
        Some(match name {
            "ubv_to_int" | "zero_extend" => x,
            "sbv_to_int" => self.signed(x),
            "int_to_bv" => self.wrapped(x),
            "bvnot" => self.complement(x),
            "bvneg" => {
                let negated = self.terms.neg(x);
                self.wrapped(negated)
            }
            "bvnego" => self.terms.eq(x, two_to(self.bits - 1)),
            "bvredor" | "bvredand" => {
                let least = if name == "bvredor" { Int::ONE } else { self.size() - 1 };
                let is_set = self.terms.ge(x, least);
                self.bit(is_set)
            }
            "extract" => self.field(x, second, first - second + 1),
            "sign_extend" => {
                let filled = self.terms.add(x, two_to(self.bits + first) - self.size());
                let is_negative = self.is_negative(x);
                self.terms.ite(is_negative, filled, x)
            }
            // The factor is a geometric sum, with a 1 at the foot of each copy.
            "repeat" => self.terms.mul((two_to(self.bits * first) - 1) / (self.size() - 1), x),
            "rotate_left" => self.rotated_left(x, first % self.bits),
            "rotate_right" => self.rotated_left(x, self.bits - first % self.bits),
            _ => return None,
        })
    }

    /// `by` the power of 2 for `distance`, or 0 once all bits are shifted out.
    fn shifted(&mut self, distance: Term, by: impl FnOnce(&mut Self, Term) -> Term) -> Term {
        let zero = self.terms.int(0);
        if let Some(distance) = self.terms.as_int(distance) {
            let distance = usize::try_from(distance).ok().filter(|&it| it < self.bits);
            let power = distance.map(|distance| self.terms.int(two_to(distance)));
            return power.map_or(zero, |power| by(self, power));
        }
        let (is_within, power) = (self.terms.lt(distance, self.bits), self.terms.exp(2, distance));
        let shifted = by(self, power);
        self.terms.ite(is_within, shifted, zero)
    }

    fn divided(&mut self, op: Op, x: Term, y: Term) -> Term {
        let by_zero = if op == Op::Div { self.terms.int(self.size() - 1) } else { x };
        let (is_zero, result) = (self.terms.eq(y, 0), self.terms.make(op, &[x, y]));
        self.terms.ite(is_zero, by_zero, result)
    }

    /// The magnitudes are divided. A remainder has the sign of the dividend.
    fn divided_with_signs(&mut self, op: Op, x: Term, y: Term) -> Term {
        let signs = [x, y].map(|it| self.is_negative(it));
        let [x, y] = [x, y].map(|it| {
            let signed = self.signed(it);
            self.terms.make(Op::Abs, &[signed])
        });
        let is_negative = if op == Op::Div { self.terms.ne(signs[0], signs[1]) } else { signs[0] };
        let magnitude = self.divided(op, x, y);
        self.negated_if(is_negative, magnitude)
    }

    fn exact(&mut self, operation: &str, x: Term, y: Term) -> Term {
        match operation {
            "add" => self.terms.add(x, y),
            "sub" => self.terms.sub(x, y),
            _ => self.terms.mul(x, y),
        }
    }

    fn binary(&mut self, name: &str, x: Term, y: Term) -> Option<Term> {
        Some(match name {
            "bvadd" | "bvsub" | "bvmul" => {
                let exact = self.exact(&name[2..], x, y);
                self.wrapped(exact)
            }
            "bvudiv" => self.divided(Op::Div, x, y),
            "bvurem" => self.divided(Op::Mod, x, y),
            "bvsdiv" => self.divided_with_signs(Op::Div, x, y),
            "bvsrem" => self.divided_with_signs(Op::Mod, x, y),
            // By a negative divisor, it is the negated remainder of the negated dividend.
            "bvsmod" => {
                let [dividend, divisor] = [x, y].map(|it| self.signed(it));
                let (is_negative, negated) = (self.is_negative(y), self.terms.neg(dividend));
                let dividend = self.terms.ite(is_negative, negated, dividend);
                let (is_zero, rest) = (self.terms.eq(y, 0), self.terms.modulo(dividend, divisor));
                let rest = self.negated_if(is_negative, rest);
                self.terms.ite(is_zero, x, rest)
            }
            "bvshl" => self.shifted(y, |width, power| {
                let product = width.terms.mul(x, power);
                width.wrapped(product)
            }),
            // The ones that are left, in the form in which a mask is recognised.
            "bvlshr" if self.is_all_ones(x) => self.shifted(y, |width, _| {
                let left = width.terms.sub(width.bits, y);
                let power = width.terms.exp(2, left);
                width.terms.sub(power, 1)
            }),
            "bvlshr" => self.shifted(y, |width, power| width.terms.div(x, power)),
            // The ones that enter a negative word are zeros that enter its complement.
            "bvashr" => {
                let [plain, flipped] = [x, self.complement(x)]
                    .map(|it| self.shifted(y, |width, power| width.terms.div(it, power)));
                let (is_negative, filled) = (self.is_negative(x), self.complement(flipped));
                self.terms.ite(is_negative, filled, plain)
            }
            "bvcomp" => {
                let is_equal = self.terms.eq(x, y);
                self.bit(is_equal)
            }
            "concat" => {
                let high = self.terms.mul(self.size(), x);
                self.terms.add(high, y)
            }
            _ => return None,
        })
    }

    fn relation(&mut self, name: &str, x: Term, y: Term) -> Option<Term> {
        let ([x, y], low, test) = match name.strip_prefix("bvu") {
            Some(test) => ([x, y], Int::ZERO, test),
            None => {
                let test = name.strip_prefix("bvs")?;
                ([x, y].map(|it| self.signed(it)), -two_to(self.bits - 1), test)
            }
        };
        Some(match test {
            "lt" => self.terms.lt(x, y),
            "le" => self.terms.le(x, y),
            "gt" => self.terms.gt(x, y),
            "ge" => self.terms.ge(x, y),
            "addo" | "subo" | "mulo" => {
                let (exact, end) = (self.exact(&test[..3], x, y), &low + self.size());
                let outside = [self.terms.lt(exact, low), self.terms.ge(exact, end)];
                self.terms.or(&outside)
            }
            "divo" => {
                let only_case = [self.terms.eq(x, low), self.terms.eq(y, -1)];
                self.terms.and(&only_case)
            }
            _ => return None,
        })
    }

    /// A sum counts twice the bits that both words have: `or` keeps them once, and `xor` not at all.
    fn bitwise(
        &mut self,
        name: &str,
        [x, y]: [Term; 2],
        and: impl FnOnce(&mut Width, [Term; 2]) -> Term,
    ) -> Option<Term> {
        let dropped = match name {
            "bvand" | "bvnand" => None,
            "bvor" | "bvnor" => Some(-1),
            "bvxor" | "bvxnor" => Some(-2),
            _ => return None,
        };
        let both = and(self, [x, y]);
        let plain = dropped.map_or(both, |times| {
            let excess = self.terms.mul(times, both);
            self.terms.sum(&[x, y, excess])
        });
        Some(if name.contains("nor") || name == "bvnand" { self.complement(plain) } else { plain })
    }
}
