//! Terms in the shapes that the rules of number theory and of induction look for.

use super::Generator;
use crate::term::Term;

pub const ARGUMENTS: &[fn(&mut Generator) -> Vec<Term>] = &[
    difference_of_squares,
    product_beside_power,
    polynomial_remainder,
    large_residue,
    polynomial_beside_power,
    hypothesis_and_step,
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
