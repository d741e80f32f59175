//! Terms in the shapes that the rules of number theory, of induction and of programs look for.

use super::Generator;
use crate::number::Int;
use crate::term::{Op, Term};

pub const ARGUMENTS: &[fn(&mut Generator) -> Vec<Term>] = &[
    difference_of_squares,
    product_beside_power,
    polynomial_remainder,
    large_residue,
    polynomial_beside_power,
    hypothesis_and_step,
    squaring_step,
    folded_digits,
    near_bases,
    power_modulo_a_large_number,
    high_powers,
];

fn difference_of_squares(generator: &mut Generator) -> Vec<Term> {
    let (x, y, base) =
        (generator.variable(), generator.variable(), generator.pick(&[2, 4, 4, 9, -4]));
    let [a, b, c] = [&[1, 1, 2, 4, -1][..], &[0, 0, 1, -3], &[-1, -1, -2, -4, 1]]
        .map(|from| generator.pick(from));
    let terms = &mut generator.terms;
    let (square, other) =
        (terms.mul(y, y), if generator.rng.bool() { terms.exp(base, x) } else { terms.mul(x, x) });
    let summands = [terms.mul(a, square), terms.mul(b, y), terms.mul(c, other)];
    vec![terms.sum(&summands), terms.modulo(x, 2)]
}

/// The product is a multiple of the power in every model with y = 0, and in a few others.
fn product_beside_power(generator: &mut Generator) -> Vec<Term> {
    let [x, y, n] = [(); 3].map(|()| generator.variable());
    let (base, scale) = (generator.pick(&[2, 2, 3, 6, -2, 1, 0]), generator.pick(&[1, 1, -1, 3]));
    let terms = &mut generator.terms;
    let power = terms.exp(base, n);
    let (multiple, product) = (terms.mul(scale, power), terms.mul(x, y));
    let divides =
        if generator.rng.bool() { terms.sub(product, multiple) } else { terms.modulo(multiple, x) };
    let other = terms.exp([2, 3, 4][generator.rng.usize(..3)], y);
    vec![divides, terms.modulo(x, generator.rng.i32(2..=4)), terms.sub(x, other)]
}

fn polynomial_remainder(generator: &mut Generator) -> Vec<Term> {
    let (x, modulus) = (generator.variable(), generator.pick(&[8, 9, 12, 64, 100, 1024, -16]));
    let terms = &mut generator.terms;
    let (top, linear) = (
        terms.repeated_product(x, generator.rng.usize(2..=3)),
        terms.mul(generator.rng.i32(-2..=2), x),
    );
    let polynomial = terms.add(top, linear);
    let (remainder, beside) =
        (terms.modulo(polynomial, modulus), terms.mul(generator.rng.i32(0..=1), x));
    vec![terms.sub(remainder, beside)]
}

fn large_residue(generator: &mut Generator) -> Vec<Term> {
    let (x, base) = (generator.variable(), generator.pick(&[3, -3, 7, 11, 2]));
    let modulus = generator.pick(&[1 << 33, 10u64.pow(10), 3u64.pow(21)]);
    let power = generator.terms.exp(base, x);
    vec![generator.terms.modulo(power, modulus)]
}

fn polynomial_beside_power(generator: &mut Generator) -> Vec<Term> {
    let (y, n) = (generator.variables[0], generator.variables[generator.variables.len() - 1]);
    let base = generator.pick(&[2, 2, 3, -2, 4, 6]);
    let terms = &mut generator.terms;
    let factors: Vec<Term> =
        (0..generator.rng.u8(2..=3)).map(|_| terms.add(y, generator.rng.i32(-2..=2))).collect();
    let (product, power) = (terms.product(&factors), terms.exp(base, n));
    let multiple = terms.mul([1, 1, -1, 3][generator.rng.usize(..4)], power);
    vec![terms.sub(product, multiple)]
}

fn hypothesis_and_step(generator: &mut Generator) -> Vec<Term> {
    let (x, y, power) = (generator.variable(), generator.variable(), generator.power());
    let terms = &mut generator.terms;
    let (square, product) = (terms.mul(x, x), terms.mul(x, y));
    let factor = terms.add(square, generator.rng.i32(-1..=2));
    let step = terms.mul(factor, power);
    vec![terms.sub(power, product), terms.sub(step, y)]
}

/// A power and the same after one round of fast exponentiation, or after a faulty round.
fn squaring_step(generator: &mut Generator) -> Vec<Term> {
    let (e, base, other) = (generator.variable(), generator.base(), generator.variable());
    let (radix, shift) = (generator.pick(&[2, 2, 2, 3, -2i32]), generator.pick(&[0, 0, 0, 1, -1]));
    let (terms, rng) = (&mut generator.terms, &mut generator.rng);
    let shifted = terms.add(e, shift);
    let (high, low) = (terms.div(shifted, radix), terms.modulo(e, radix));
    let square = terms.repeated_product(base, radix.unsigned_abs() as usize);
    let factors = [terms.exp(square, high), terms.exp(base, low)];
    let mut sides = [terms.exp(base, e), terms.product(&factors)];
    if rng.bool() {
        sides = sides.map(|side| terms.modulo(side, other));
    }
    if rng.bool() { sides.into() } else { vec![terms.sub(sides[0], sides[1])] }
}

/// The digits of radix b^k modulo b^k - c, with the right weight or one next to it.
fn folded_digits(generator: &mut Generator) -> Vec<Term> {
    let (x, k, base) = (generator.variable(), generator.variable(), generator.base());
    let (gap, error) = (generator.pick(&[1, 1, -1, 3]), generator.pick(&[0, 0, 0, 1]));
    let (numeral, other) = (generator.terms.int(gap), generator.variable());
    let (gap, terms) = (generator.pick(&[numeral, numeral, other]), &mut generator.terms);
    let (radix, weight) = (terms.exp(base, k), terms.add(gap, error));
    let (high, low, modulus) = (terms.div(x, radix), terms.modulo(x, radix), terms.sub(radix, gap));
    let weighted = terms.mul(weight, high);
    let folded = terms.add(low, weighted);
    let remainders = [folded, x].map(|dividend| terms.modulo(dividend, modulus));
    let shifted = terms.mul(other, radix);
    let choices = [remainders[0], terms.sub(remainders[1], folded), terms.modulo(shifted, modulus)];
    vec![generator.pick(&choices), modulus]
}

fn near_bases(generator: &mut Generator) -> Vec<Term> {
    let (n, base) = (generator.variable(), generator.pick(&[2, 17, 20, 100]));
    let (scale, shift) = (generator.pick(&[1, 2, 10, -3]), generator.pick(&[0, 0, 1, -2]));
    let (op, terms) = (generator.pick(&[Op::Add, Op::Div]), &mut generator.terms);
    let shifted = terms.add(n, shift);
    let (grown, plain) = (terms.exp(base + 1, n), terms.exp(base, shifted));
    let sides = [terms.mul(scale, grown), if op == Op::Add { terms.neg(plain) } else { plain }];
    vec![terms.make(op, &sides)]
}

/// The order modulo the last is out of reach.
fn power_modulo_a_large_number(generator: &mut Generator) -> Vec<Term> {
    let (n, base) = (generator.variable(), generator.pick(&[2, 3, 6, 10, -5, 65_536]));
    let modulus = generator.pick(&[65_537, -100_003, 720_720, 3 << 20, (1i64 << 62) - 57]);
    let (terms, rng) = (&mut generator.terms, &mut generator.rng);
    let power = terms.exp(base, n);
    let multiple = terms.mul(rng.i32(-4..=6), power);
    let dividend = terms.add(multiple, rng.i32(-1..=1));
    vec![terms.modulo(dividend, Int::from(modulus))]
}

fn high_powers(generator: &mut Generator) -> Vec<Term> {
    let (x, y, modulus) = (generator.variable(), generator.variable(), generator.rng.i32(2..=40));
    let (terms, rng) = (&mut generator.terms, &mut generator.rng);
    let (base, periods) = (terms.add(x, rng.i32(0..=1)), terms.mul([0, 12][rng.usize(..2)], y));
    let exponent = terms.add(periods, [0, 1, 72, 73, 74, -85][rng.usize(..6)]);
    let power = terms.exp(base, exponent);
    let product = terms.mul(power, [x, y][rng.usize(..2)]);
    vec![terms.modulo([power, product][rng.usize(..2)], modulus), terms.modulo(x, modulus)]
}
