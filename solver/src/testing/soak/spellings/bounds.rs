//! Signs that anyone sees at a glance. A tool writes no guard where it knows the sign.

use super::problem::Problem;
use crate::testing::soak::sexpr::Sexpr;
use std::collections::HashMap;

/// Lower bounds from the facts that compare a variable with a numeral. A spelling that uses them
/// must keep the meaning of those facts.
pub struct Bounds(HashMap<String, i64>);

fn number(term: &Sexpr) -> Option<i64> {
    match (term.head(), term.items()) {
        ("-", [_, size]) => number(size)?.checked_neg(),
        _ => term.name().parse().ok(),
    }
}

impl Bounds {
    pub fn of(problem: &Problem) -> Self {
        let mut bounds = HashMap::new();
        for fact in &problem.facts {
            for pair in fact.items().get(1..).unwrap_or_default().windows(2) {
                let (low, high) = match fact.head() {
                    "<" | "<=" => (&pair[0], &pair[1]),
                    ">" | ">=" => (&pair[1], &pair[0]),
                    _ => continue,
                };
                let gap = i64::from(matches!(fact.head(), "<" | ">"));
                if let (Some(low), Sexpr::Atom(name)) = (number(low), high) {
                    let bound = bounds.entry(name.clone()).or_insert(i64::MIN);
                    *bound = low.saturating_add(gap).max(*bound);
                }
            }
        }
        Self(bounds)
    }

    pub fn is_at_least(&self, term: &Sexpr, bound: i64) -> bool {
        self.least(term).is_some_and(|least| least >= bound)
    }

    /// Records that `term`, in which a spelling has put other functions, stands for `original`.
    pub fn inherit(&mut self, term: &Sexpr, original: &Sexpr) {
        if let Some(least) = self.least(original) {
            self.0.insert(term.to_string(), least);
        }
    }

    fn least(&self, term: &Sexpr) -> Option<i64> {
        if let Some(least) = number(term).or_else(|| self.0.get(&term.to_string()).copied()) {
            return Some(least);
        }
        let natural = |term| self.least(term).filter(|&least| least >= 0);
        match (term.head(), term.items().get(1..)?) {
            ("+", parts) => parts.iter().try_fold(0, |sum, p| self.least(p)?.checked_add(sum)),
            ("*", parts) => parts.iter().try_fold(1, |product, p| natural(p)?.checked_mul(product)),
            ("-", [left, right]) => self.least(left)?.checked_sub(number(right)?),
            ("ite", [_, then, otherwise]) => Some(self.least(then)?.min(self.least(otherwise)?)),
            ("abs", _) => Some(0),
            ("mod", [_, divisor]) if self.is_at_least(divisor, 1) => Some(0),
            ("div", [top, divisor]) if self.is_at_least(divisor, 1) => natural(top).and(Some(0)),
            ("exp", [base, _]) if self.is_at_least(base, 1) => Some(1),
            ("**", [base, top]) if self.is_at_least(base, 1) => Some(natural(top).is_some().into()),
            _ => None,
        }
    }
}
