//! Induction lemmas (ind). For t ≥ 0, s^(t + d) = s^t · s^d, by unrolling the definition d times.

use super::{LemmaKind, Point, written_out};
use crate::number::Int;
use crate::term::{Term, Terms};

pub struct Induction {
    /// Tries every pair with one base. The published experiment only tried neighbours whose base
    /// and exponents are at least 2.
    pub everywhere: bool,
}

impl LemmaKind for Induction {
    fn lemmas(&mut self, terms: &mut Terms, points: &[Point]) -> Vec<Term> {
        let is_tried = |point: &&Point| match self.everywhere {
            true => point.exponent >= Int::ZERO,
            false => point.base > Int::ONE && point.exponent > Int::ONE,
        };
        let mut points: Vec<&Point> = points.iter().filter(is_tried).collect();
        points.sort_by_key(|point| (&point.base, &point.exponent));
        let reach = if self.everywhere { points.len() } else { 1 };
        let mut lemmas = Vec::new();
        for (index, low) in points.iter().enumerate() {
            let next = points[index + 1..].iter().take(reach).take_while(|p| p.base == low.base);
            let above = next.filter(|high| high.exponent > low.exponent);
            lemmas.extend(above.filter_map(|high| unroll(terms, low, high)));
        }
        lemmas
    }
}

fn unroll(terms: &mut Terms, low: &Point, high: &Point) -> Option<Term> {
    let distance = &high.exponent - &low.exponent;
    let (low, high) = (low.power, high.power);
    let factor = written_out(terms, low.base, &distance)?;
    let shifted = terms.sub(high.exponent, distance);
    let premises =
        [terms.eq(low.base, high.base), terms.eq(shifted, low.exponent), terms.ge(low.exponent, 0)];
    let unrolled = terms.mul(low.term, factor);
    let equal = terms.eq(high.term, unrolled);
    Some(terms.implies(&premises, equal))
}
