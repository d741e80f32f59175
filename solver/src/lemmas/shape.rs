//! What in a formula makes the further lemma kinds worth their cost.

use crate::number::modular::MAX_MODULUS;
use crate::term::{Features, Op, Term, Terms};
use std::collections::BTreeSet;

const MAX_DEGREE: usize = 12;
const MAX_MODULI: usize = 32;

#[derive(Clone, Default)]
pub struct Shape {
    /// The symbol mask and the number of factors of each nonlinear product.
    pub products: Vec<(u64, usize)>,
    /// Whether something is divided by a term that is no numeral.
    pub divides_by_terms: bool,
    /// Numeral divisors, and the coefficients beside powers in equations.
    pub moduli: BTreeSet<u64>,
}

impl Shape {
    pub fn of(terms: &Terms, subterms: &[Term]) -> Self {
        let mut shape = Self::default();
        let mut moduli = Vec::new();
        for &term in subterms {
            let args = terms.args(term);
            match terms.op(term) {
                Op::Mul => {
                    let degree = args.iter().filter(|&&arg| terms.symbol_mask(arg) != 0).count();
                    shape.products.extend(
                        (degree > 1).then(|| (terms.symbol_mask(term), degree.min(MAX_DEGREE))),
                    );
                }
                Op::Div | Op::Mod | Op::RealDiv if terms.symbol_mask(args[1]) != 0 => {
                    shape.divides_by_terms = true
                }
                Op::Div | Op::Mod => moduli.push(args[1]),
                Op::Eq if terms.has(term, Features::EXP) => {
                    let is_arithmetic =
                        |inner| matches!(terms.op(inner), Op::Add | Op::Neg | Op::Mul);
                    let plain = |&inner: &Term| {
                        terms.op(inner) == Op::Mul && !terms.has(inner, Features::EXP)
                    };
                    let products = terms.subterms(args, is_arithmetic).into_iter().filter(plain);
                    moduli.extend(products.flat_map(|product| terms.args(product)));
                }
                _ => {}
            }
        }
        let small = |modulus| u64::try_from(terms.as_int(modulus)?.abs()).ok();
        let moduli: BTreeSet<u64> = moduli.into_iter().filter_map(small).collect();
        shape.moduli = moduli.range(2..=MAX_MODULUS).copied().take(MAX_MODULI).collect();
        shape
    }

    /// Lemmas with products would make a linear problem much harder for Z3.
    pub fn is_nonlinear(&self) -> bool {
        self.divides_by_terms || !self.products.is_empty()
    }
}
