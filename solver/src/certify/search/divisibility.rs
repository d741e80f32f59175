//! Equations that say that a power divides a product, and splits by a small modulus.

use super::case::Once;
use super::{Progress, Search};
use crate::certify::forms::{Id, Kind, Poly, Relation};
use crate::certify::proof::Equation;
use crate::number::Int;

/// The variables that one path of the search splits into their residues.
const MAX_RESIDUE_SPLITS: usize = 3;

/// `product` = `multiple`·base^exponent.
struct Divisibility {
    product: Poly,
    multiple: Poly,
    base: Int,
    exponent: Poly,
    equation: Equation,
}

impl Search<'_> {
    /// Each way to read an equation so, also with a numeral for the power.
    fn divisibilities(&mut self) -> Vec<Divisibility> {
        let mut all = Vec::new();
        for (poly, fact) in
            self.equations(Relation::Zero).into_iter().filter(|(poly, _)| poly.degree() > 1)
        {
            for atom in self.atoms(Kind::Exp) {
                let [base, exponent] = self.proof.forms.operands(atom);
                let Some(base) = base.as_int().filter(|base| *base > Int::ONE) else { continue };
                let (multiple, product) = poly.long_division(&Poly::atom(atom));
                if multiple.is_zero()
                    || product.degree() == 0
                    || !self.proof.forms.has_integer_atoms(&poly)
                {
                    continue;
                }
                let (mut size, mut count) = (multiple.content().1, 0);
                while (&size % &base).is_zero() {
                    (size, count) = (size / &base, count + 1);
                }
                let (equation, numeral) =
                    (Equation { poly: poly.clone(), fact }, Poly::from(base.pow(count)));
                let whole = (&multiple * Poly::atom(atom)).long_division(&numeral).0;
                for (multiple, exponent) in
                    [(whole, Poly::from(Int::from(count))), (multiple, exponent)]
                {
                    let (product, base, equation) =
                        (product.clone(), base.clone(), equation.clone());
                    all.extend((!exponent.is_zero()).then(|| Divisibility {
                        product,
                        multiple: -multiple,
                        base,
                        exponent,
                        equation,
                    }));
                }
            }
        }
        all
    }

    /// If bⁿ divides x·y, and x is a unit modulo b, then it divides y.
    pub(super) fn apply_euclid(&mut self) -> Progress {
        for Divisibility { product, multiple, base, exponent, equation } in self.divisibilities() {
            let b = Poly::from(&base);
            let Some((x, y, u)) = coprime_factor(&product, &base) else { continue };
            let (Some(v), power) =
                ((-(&u * &x) + 1).exact_quotient(&b), self.proof.forms.exp(&b, &exponent))
            else {
                continue;
            };
            let (subject, divisor) = (self.proof.forms.term(&y), self.proof.forms.term(&power));
            let Some(positive) = self.at_least(&power - 1) else { continue };
            if y.exact_quotient(&power).is_some()
                || !self.case.done.insert((Once::Divided, subject, divisor))
            {
                continue;
            }
            let quotient = self.proof.forms.div(&y, &power);
            let values = [&b, &exponent, &x, &y, &u, &v, &multiple];
            let divides =
                self.proof.identity(&y - &power * &quotient, "euclid", &values, &[equation.fact]);
            // What is left of the equation, once the power is cancelled.
            let scaled = self.proof.combine(&[(1.into(), &equation), (-&x, &divides)]);
            let rest = &x * quotient - multiple;
            let nonzero = self.nonzero(power.clone()).unwrap_or(positive);
            let cancelled = self.proof.identity(
                rest.clone(),
                "zero-product",
                &[&power, &rest],
                &[scaled.fact, nonzero],
            );
            self.supersede(self.proof.claim(equation.fact), cancelled.fact);
            self.learn(divides.fact);
            return Ok(true);
        }
        Ok(false)
    }

    /// Splits a variable in the exponent of -1 into its even and its odd values.
    pub(super) fn split_by_parity(&mut self) -> Progress {
        for atom in self.atoms(Kind::Exp) {
            let [base, exponent] = self.proof.forms.operands(atom);
            let odd = exponent.long_division(&2.into()).1;
            if let Some(variable) = odd.atoms().find(|&atom| self.proof.forms.is_variable(atom))
                && base == (-1).into()
            {
                return self.divide_variable(variable, 2);
            }
        }
        Ok(false)
    }

    /// Splits a factor of a divisible product into its residues modulo the base.
    pub(super) fn split_into_residues(&mut self) -> Progress {
        for Divisibility { product, base, .. } in self.divisibilities() {
            let visible = product.long_division(&(&base).into()).1;
            let forms = &self.proof.forms;
            let is_open = |atom: &Id| forms.is_variable(*atom) && visible.degree() > 1;
            if let (Some(variable), Ok(base @ ..=10)) =
                (visible.atoms().find(is_open), u64::try_from(base))
                && self.case.residue_splits < MAX_RESIDUE_SPLITS
            {
                self.case.residue_splits += 1;
                return self.divide_variable(variable, base);
            }
        }
        Ok(false)
    }
}

/// `product` as x·y, and the inverse of x modulo `base`. Neither factor is a numeral.
fn coprime_factor(product: &Poly, base: &Int) -> Option<(Poly, Poly, Poly)> {
    let coefficients = product.atoms().map(|atom| product.long_division(&Poly::atom(atom)).0);
    [product.clone()].into_iter().chain(coefficients).find_map(|multiple| {
        let (monomial, size) = multiple.content();
        let x = multiple.exact_quotient(&Poly::new([(monomial, size)]))?;
        let residue =
            x.long_division(&base.into()).1.as_int().filter(|residue| !residue.is_zero())?;
        let (gcd, inverse) = residue.gcd_with_cofactor(base);
        let y = product
            .exact_quotient(&x)
            .filter(|y| gcd.is_one() && x.degree() > 0 && y.degree() > 0)?;
        Some((x, y, inverse.into()))
    })
}
