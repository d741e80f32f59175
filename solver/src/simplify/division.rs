//! The simplifier's rules for `div` and `mod`.
//!
//! All rest on one fact: if d ≠ 0 and p = q·d + r, then p div d = q + r div d and p mod d =
//! r mod d. A divisor that may be 0 leaves the term as it is.

use super::{Powers, Simplifier};
use crate::algebra::{Poly, Relation};
use crate::limits::deep;
use crate::number::{self, Int, floor_div};
use crate::term::{Op, Term};

impl Simplifier<'_, '_> {
    /// `op` is `Div` or `Mod`.
    pub fn division(&mut self, op: Op, dividend: &Poly, divisor: &Poly) -> Poly {
        if !self.is_nonzero(divisor) {
            return Poly::leaf(self.algebra.leaf(op, dividend, divisor));
        }
        let range = self.range(divisor);
        if range.is_negative() && !range.is_positive() {
            let result = self.by_nonzero(op, dividend, &divisor.negated());
            return if op == Op::Div { result.negated() } else { result };
        }
        self.by_nonzero(op, dividend, divisor)
    }

    fn by_nonzero(&mut self, op: Op, dividend: &Poly, divisor: &Poly) -> Poly {
        let power = (self.powers == Powers::Merged).then(|| self.as_one_power(divisor)).flatten();
        let divisor = power.as_ref().unwrap_or(divisor);
        if op == Op::Mod {
            let mut congruent = self.congruent(dividend, divisor);
            if divisor.as_constant().is_none() {
                congruent = self.merged(&congruent);
            }
            return self.without_multiples(op, &congruent, divisor);
        }
        self.of_quotient(dividend, divisor)
            .or_else(|| self.of_remainder(dividend, divisor))
            .unwrap_or_else(|| self.without_multiples(op, dividend, divisor))
    }

    fn without_multiples(&mut self, op: Op, dividend: &Poly, divisor: &Poly) -> Poly {
        if let Some(divisor) = divisor.as_constant() {
            if self.powers == Powers::Apart {
                return self.by_positive_constant(op, dividend, divisor);
            }
            let (whole, rest) = self.without_powers_of(dividend, divisor);
            let of_rest = self.by_positive_constant(op, &rest, divisor);
            return if op == Op::Div { whole.plus(&of_rest) } else { of_rest };
        }
        let (quotient, rest) = self.long_division(dividend, divisor);
        let of_rest = match (op, self.small_quotient(&rest, divisor)) {
            (Op::Div, Some(periods)) => Poly::constant(periods),
            (_, Some(periods)) => rest.plus_times(&-periods, divisor),
            _ => (self.cancelled(op, &rest, divisor))
                .or_else(|| self.of_complement(op, &rest, divisor))
                .or_else(|| self.with_low_digit(op, &rest, divisor))
                .unwrap_or_else(|| {
                    let rest = self.with_whole_powers(&rest);
                    Poly::leaf(self.algebra.leaf(op, &rest, divisor))
                }),
        };
        if op == Op::Div { quotient.plus(&of_rest) } else { of_rest }
    }

    /// The q with q·divisor ≤ dividend < (q + 1)·divisor, if the facts show that for a small q.
    fn small_quotient(&mut self, dividend: &Poly, divisor: &Poly) -> Option<Int> {
        let candidates: &[i32] = if self.algebra.config.words { &[0, 1, -1] } else { &[0] };
        candidates.iter().map(|&periods| Int::from(periods)).find(|periods| {
            let rest = dividend.plus_times(&-periods, divisor);
            rest.is_zero()
                || (self.is_natural(&rest)
                    && self.is_natural(&divisor.minus(&rest).plus_constant(-1)))
        })
    }

    /// If x = q·d + r, then -1 - x = (-1 - q)·d + (d - 1 - r). So for a positive d, a word and its
    /// complement share one leaf.
    fn of_complement(&mut self, op: Op, dividend: &Poly, divisor: &Poly) -> Option<Poly> {
        let is_complement = dividend.constant < Int::ZERO && dividend.leads_negative();
        let is_word = self.algebra.config.words && divisor.has_powers(self.algebra.terms);
        if !is_complement || !is_word || !self.range(divisor).is_positive() {
            return None;
        }
        let plain = dividend.negated().plus_constant(-1);
        let result = deep(|| self.division(op, &plain, divisor)).negated().plus_constant(-1);
        Some(if op == Op::Div { result } else { result.plus(divisor) })
    }

    /// For 0 ≤ r < p and d > 0, (p·x + r) div (p·d) = x div d and (p·x + r) mod (p·d) =
    /// p·(x mod d) + r.
    fn with_low_digit(&mut self, op: Op, dividend: &Poly, divisor: &Poly) -> Option<Poly> {
        if self.powers == Powers::Apart || !self.range(divisor).is_positive() {
            return None;
        }
        dividend.leaves().find_map(|leaf| {
            let power = (self.algebra.terms.op(leaf) == Op::Exp).then(|| Poly::leaf(leaf))?;
            let (higher, rest) = self.long_division(divisor, &power);
            if !rest.is_zero() || !self.range(&power).is_positive() {
                return None;
            }
            let (high, low) = self.long_division(dividend, &power);
            let carry = self.small_quotient(&low, &power)?;
            let result = deep(|| self.division(op, &high.plus_constant(&carry), &higher));
            Some(match op {
                Op::Div => result,
                _ => self.product(&power, &result.plus_constant(-carry)).plus(&low),
            })
        })
    }

    /// The formula that `divisor`, which is not 0, divides `dividend`.
    pub fn divisibility(&mut self, divisor: &Poly, dividend: &Poly) -> Term {
        let positive =
            if dividend.leads_negative() { dividend.negated() } else { dividend.clone() };
        let remainder = self.division(Op::Mod, &positive, divisor);
        let atom = self.atom(remainder, Relation::Equal);
        self.nested(atom)
    }

    /// For each prime of `number`, the formula that it divides `poly`.
    pub fn shared_primes(&mut self, poly: &Poly, number: &Int) -> Option<Vec<Term>> {
        let primes = self.algebra.factoriser.factors(&number.abs())?;
        Some(
            primes
                .iter()
                .map(|&(prime, _)| self.divisibility(&Poly::constant(prime), poly))
                .collect(),
        )
    }

    /// For a power p > 0, (p·x) div (p·d) = x div d and (p·x) mod (p·d) = p·(x mod d).
    fn cancelled(&mut self, op: Op, dividend: &Poly, divisor: &Poly) -> Option<Poly> {
        let (power, [dividend, divisor]) = self.common_power([dividend, divisor])?;
        let result = deep(|| self.division(op, &dividend, &divisor));
        Some(if op == Op::Div { result } else { self.product(&Poly::leaf(power), &result) })
    }

    fn by_positive_constant(&mut self, op: Op, dividend: &Poly, divisor: &Int) -> Poly {
        // Coefficients go to the remainder nearest to 0, which keeps x - y as it is.
        let half = (divisor - 1) / 2;
        let quotient = dividend.map_coefficients(|c| floor_div(&(c + &half), divisor));
        let rest = dividend.plus_times(&-divisor, &quotient);
        for (whole, part) in [(&quotient, &rest), (&Poly::default(), dividend)] {
            if let Some(block) = self.range(part).floor_div(divisor).as_point() {
                return match op {
                    Op::Div => whole.clone().plus_constant(block.clone()),
                    _ => part.clone().plus_constant(-(block * divisor)),
                };
            }
        }
        // (g·x + c) div (g·d) = (x + c div g) div d, and the remainder follows from that.
        let common = rest.content().gcd(divisor);
        let spare = number::modulo(&rest.constant, &common);
        let (rest, divisor) = (rest.map_coefficients(|c| floor_div(c, &common)), divisor / &common);
        // (x + 1) mod 2 = 1 - x mod 2, so that all parities of x share one leaf.
        let flip = op == Op::Mod && divisor == Int::from(2) && rest.constant.is_odd();
        let rest = rest.plus_constant(-i32::from(flip));
        let leaf = Poly::leaf(self.algebra.leaf(op, &rest, &Poly::constant(divisor)));
        match op {
            Op::Div => quotient.plus(&leaf),
            _ if flip => leaf.negated().plus_constant(1).scaled(&common).plus_constant(spare),
            _ => leaf.scaled(&common).plus_constant(spare),
        }
    }

    /// (x mod (a·b)) div a = (x div a) mod b for positive a and b, where a·b has a power.
    fn of_remainder(&mut self, dividend: &Poly, divisor: &Poly) -> Option<Poly> {
        let (inner, both) = self.algebra.operands(dividend.as_leaf()?, Op::Mod)?;
        let positive = self.range(&both).is_positive() && self.range(divisor).is_positive();
        if !positive || !both.has_powers(self.algebra.terms) {
            return None;
        }
        let (second, rest) = self.long_division(&both, divisor);
        rest.is_zero().then(|| {
            let quotient = deep(|| self.division(Op::Div, &inner, divisor));
            deep(|| self.division(Op::Mod, &quotient, &second))
        })
    }

    /// (x div a) div b = x div (a·b) for positive a and b.
    fn of_quotient(&mut self, dividend: &Poly, divisor: &Poly) -> Option<Poly> {
        let (inner, first) = self.algebra.operands(dividend.as_leaf()?, Op::Div)?;
        let both = first.times(divisor)?;
        let both = self.merged(&both);
        // A product of sums may hide that it is positive, which would leave the quotient a riddle.
        let positive = [&first, divisor, &both].iter().all(|it| self.range(it).is_positive());
        positive.then(|| deep(|| self.by_nonzero(Op::Div, &inner, &both)))
    }
}
