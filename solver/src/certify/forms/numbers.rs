//! Numbers and their comparisons.

use super::{Forms, Id, Kind, Poly};
use crate::number::{self, Int, floor_div};
use std::rc::Rc;

/// A power of anything but a numeral is multiplied out up to this exponent.
const MAX_EXPANDED: usize = 64;
/// A power of numerals is computed if the bits of its base times its exponent are at most this.
const MAX_COMPUTED_BITS: usize = 1 << 20;

impl Forms {
    pub fn term(&mut self, poly: impl Into<Poly>) -> Id {
        let poly = poly.into();
        poly.as_atom().unwrap_or_else(|| {
            let mut atoms: Vec<Id> = poly.atoms().collect();
            atoms.sort_unstable();
            atoms.dedup();
            self.node(Kind::Sum(Rc::new(poly)), &atoms)
        })
    }

    pub fn poly(&self, term: Id) -> Poly {
        match self.kind(term) {
            Kind::Sum(poly) => (**poly).clone(),
            _ => Poly::atom(term),
        }
    }

    /// The first two arguments.
    pub fn operands(&self, atom: Id) -> [Poly; 2] {
        [0, 1].map(|index| self.poly(self.args(atom)[index]))
    }

    pub fn has_integer_atoms(&self, poly: &Poly) -> bool {
        poly.atoms().all(|atom| self.is_int(atom))
    }

    /// `poly` ≥ 0.
    pub fn at_least(&mut self, poly: Poly) -> Id {
        if poly.degree() == 0 {
            return Id::TRUE.negated_if(poly.leads_negative());
        }
        let (poly, stride, constant) = (poly.numerator(), poly.stride(), poly.constant());
        if !self.has_integer_atoms(&poly) {
            return self.comparison(Kind::AtLeast, poly.over(&stride.gcd(&constant)));
        }
        let tight = match stride.is_one() {
            true => poly,
            false => (poly - &constant).over(&stride) + floor_div(&constant, &stride),
        };
        match tight.leads_negative() {
            true => !self.comparison(Kind::AtLeast, -tight - 1),
            false => self.comparison(Kind::AtLeast, tight),
        }
    }

    /// `poly` > 0.
    pub fn positive(&mut self, poly: Poly) -> Id {
        !self.at_least(-poly)
    }

    pub fn zero(&mut self, poly: Poly) -> Id {
        if poly.degree() == 0 {
            return Id::TRUE.negated_if(!poly.is_zero());
        }
        let shared = poly.stride().gcd(&poly.constant());
        if shared != poly.stride() && self.has_integer_atoms(&poly) {
            return Id::FALSE;
        }
        let divisor = if poly.leads_negative() { -shared } else { shared };
        self.comparison(Kind::Zero, poly.numerator().over(&divisor))
    }

    fn comparison(&mut self, kind: Kind, poly: Poly) -> Id {
        let term = self.term(poly);
        self.node(kind, &[term])
    }

    /// The polynomial that `formula` compares with 0, and how: by `=`, `distinct`, `>=` or `>`.
    pub fn relation(&self, formula: Id) -> Option<(Poly, Relation)> {
        let (Kind::AtLeast | Kind::Zero) = self.kind(formula) else { return None };
        let term = self.args(formula)[0];
        Some(match (self.kind(formula), formula.is_negated(), self.poly(term)) {
            (Kind::Zero, false, poly) => (poly, Relation::Zero),
            (Kind::Zero, true, poly) => (poly, Relation::NonZero),
            (_, false, poly) => (poly, Relation::AtLeast),
            (_, true, poly) if self.is_int(term) => (-poly - 1, Relation::AtLeast),
            (_, true, poly) => (-poly, Relation::Positive),
        })
    }

    /// An operation on numbers that is no sum or product, computed where the arguments allow.
    pub fn apply(&mut self, kind: Kind, args: &[Poly]) -> Poly {
        let values: Vec<Option<Int>> = args.iter().map(Poly::as_int).collect();
        match (&kind, &values[..]) {
            (Kind::Div, [Some(a), Some(d)]) if !d.is_zero() => {
                return ((a - number::modulo(a, d)) / d).into();
            }
            (Kind::Mod, [Some(a), Some(d)]) if !d.is_zero() => return number::modulo(a, d).into(),
            (Kind::Exp, [Some(base), _]) if base.is_one() => return 1.into(),
            (Kind::Exp, [Some(base), Some(count)]) => {
                let bits = count.abs() * base.abs().bits();
                if (base.is_unit() || bits <= MAX_COMPUTED_BITS.into())
                    && let Some(power) = number::exp(base, count, 2 * MAX_COMPUTED_BITS)
                {
                    return power.into();
                }
            }
            (Kind::Exp, [None, Some(count)]) => {
                if let Ok(count @ ..=MAX_EXPANDED) = usize::try_from(count.abs()) {
                    return (0..count).fold(1.into(), |power: Poly, _| power * &args[0]);
                }
            }
            (Kind::Log2, [Some(value)]) => {
                return Int::from(value.max(&Int::ONE).bits() - 1).into();
            }
            (Kind::Floor, _) if args[0].degree() == 0 => {
                return floor_div(&args[0].constant(), args[0].denominator()).into();
            }
            (Kind::Floor, _)
                if args[0].denominator().is_one() && self.has_integer_atoms(&args[0]) =>
            {
                return args[0].clone();
            }
            (Kind::Ratio, _) if args[1].degree() == 0 && !args[1].is_zero() => {
                return (&args[0] * args[1].denominator()).over(&args[1].constant());
            }
            _ => {}
        }
        let args: Vec<Id> = args.iter().map(|arg| self.term(arg)).collect();
        Poly::atom(self.node(kind, &args))
    }

    pub fn exp(&mut self, base: impl Into<Poly>, exponent: impl Into<Poly>) -> Poly {
        self.apply(Kind::Exp, &[base.into(), exponent.into()])
    }

    pub fn div(&mut self, dividend: impl Into<Poly>, divisor: impl Into<Poly>) -> Poly {
        self.apply(Kind::Div, &[dividend.into(), divisor.into()])
    }

    /// `then` if `subject` is at least 0, and else `otherwise`.
    pub fn by_sign(&mut self, subject: &Poly, then: Poly, otherwise: Poly) -> Poly {
        let (condition, then, otherwise) =
            (self.at_least(subject.clone()), self.term(then), self.term(otherwise));
        let choice = self.ite(condition, then, otherwise);
        self.poly(choice)
    }

    pub fn abs(&mut self, poly: &Poly) -> Poly {
        self.by_sign(poly, poly.clone(), -poly)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Zero,
    NonZero,
    AtLeast,
    /// Only of reals.
    Positive,
}
