//! The comparisons whose outcome lets the simplifier, or the linear model, do more with a term.

use crate::algebra::{Poly, Relation};
use crate::linear::powers::Pair;
use crate::number::Int;
use crate::simplify::Simplifier;
use crate::term::{Features, Op, Set, Term};

/// Why to split on a question. The first reason is the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Urgency {
    /// Either answer takes a term apart.
    Simplifies,
    /// One answer does.
    MaySimplify,
    /// It decides a disequality.
    Side,
    /// It orders two powers.
    Order,
    /// It sets a smallest value apart.
    Value,
    /// Only an answer that the facts imply is of use.
    Never,
}

pub struct Question {
    /// The formulas for no and for yes.
    pub answers: [Term; 2],
    /// What is at least 0 if the answer is no, and if it is yes.
    pub cases: [Vec<Poly>; 2],
    pub urgency: Urgency,
    /// Either answer takes a term apart, unless this can be at least 0.
    pub settles_unless: Option<Poly>,
}

/// Those about inner terms come first.
pub fn all(simplifier: &mut Simplifier) -> Vec<Question> {
    let facts = simplifier.facts;
    let roots = facts.leaves();
    let terms = &*simplifier.algebra.terms;
    let mut leaves = terms.subterms(&roots, |term| terms.has(term, Features::NON_POLYNOMIAL));
    leaves.retain(|&term| matches!(terms.op(term), Op::Div | Op::Mod | Op::Exp));
    let mut list = List { simplifier, questions: Vec::new(), seen: Set::default() };
    for (form, domain) in facts.domains() {
        list.about_factors(form);
        for hole in domain.holes.iter().take(2) {
            list.ask((**form).clone().plus_constant(-hole), Urgency::Side);
        }
    }
    for &leaf in &leaves {
        list.about_leaf(leaf);
    }
    for (index, &power) in leaves.iter().enumerate() {
        for &other in &leaves[..index] {
            list.about_order(power, other, Urgency::Order);
            list.about_order(other, power, Urgency::Order);
        }
    }
    for &leaf in roots.iter().chain(&leaves) {
        list.about_least(&Poly::leaf(leaf), Urgency::Never);
    }
    list.questions.sort_by_key(|question| question.urgency);
    let mut seen = Set::default();
    list.questions.retain(|question| seen.insert(question.answers[1]));
    list.questions
}

struct List<'l, 's, 'a> {
    simplifier: &'l mut Simplifier<'s, 'a>,
    questions: Vec<Question>,
    seen: Set<(Poly, u8)>,
}

impl List<'_, '_, '_> {
    /// Is `poly` at least 0? Nothing if the simplifier knows.
    fn ask(&mut self, poly: Poly, urgency: Urgency) -> Option<&mut Question> {
        if !self.seen.insert((poly.clone(), urgency as u8)) {
            return None;
        }
        let range = self.simplifier.range(&poly);
        if range.is_natural() || range.is_negative() {
            return None;
        }
        let formula = self.simplifier.algebra.compare(poly.clone(), Relation::AtLeast);
        let answers = [self.simplifier.algebra.terms.not(formula), formula];
        let cases = [vec![poly.negated().plus_constant(-1)], vec![poly]];
        self.questions.push(Question { answers, cases, urgency, settles_unless: None });
        self.questions.last_mut()
    }

    /// Is it above its lower bound, which is 0 or 1?
    fn about_least(&mut self, poly: &Poly, urgency: Urgency) -> Option<()> {
        let low = self.simplifier.range(poly).low.filter(|low| low.is_zero() || low.is_one())?;
        let urgency = if low.is_zero() { urgency } else { urgency.max(Urgency::Value) };
        let excess = poly.clone().plus_constant(-low);
        self.ask(excess.clone().plus_constant(-1), urgency)?;
        // Only an equation replaces a term by its value.
        self.questions.last_mut()?.answers[0] =
            self.simplifier.algebra.compare(excess, Relation::Equal);
        Some(())
    }

    fn about_factors(&mut self, poly: &Poly) {
        for leaf in poly.leaves_in_products() {
            if self.simplifier.algebra.terms.op(leaf) != Op::Exp {
                self.about_least(&Poly::leaf(leaf), Urgency::MaySimplify);
            }
        }
    }

    fn about_leaf(&mut self, leaf: Term) -> Option<()> {
        let op = self.simplifier.algebra.terms.op(leaf);
        let (left, right) = self.simplifier.algebra.operands(leaf, op)?;
        if op == Op::Exp {
            self.about_least(&right, Urgency::MaySimplify);
            return None;
        }
        self.ask((*right).clone().plus_constant(-1), Urgency::Simplifies);
        if !self.simplifier.range(&right).is_positive() {
            return None;
        }
        self.about_shift(op, &left, &right);
        self.about_period(&left, &right);
        self.about_factors(&left);
        self.about_least(&left, Urgency::Value);
        self.about_least(&right, Urgency::Value);
        Some(())
    }

    /// Does the power that a term of the dividend has reach the divisor?
    fn about_shift(&mut self, op: Op, dividend: &Poly, divisor: &Poly) -> Option<()> {
        let power = divisor.as_leaf()?;
        let is_single = dividend.all_terms().count() == 1;
        for leaf in dividend.leaves() {
            if is_single && let Some(inner) = self.simplifier.algebra.operands(leaf, Op::Mod) {
                let modulus = inner.1.as_leaf().filter(|_| op == Op::Div);
                modulus.map(|modulus| self.about_order(modulus, power, Urgency::MaySimplify));
            }
            self.about_order(
                leaf,
                power,
                if is_single { Urgency::Simplifies } else { Urgency::MaySimplify },
            );
            self.about_order(power, leaf, Urgency::Never);
            if !is_single && self.simplifier.algebra.terms.op(leaf) == Op::Exp {
                let low = self.simplifier.long_division(dividend, &Poly::leaf(leaf)).1;
                self.ask(low.minus(&Poly::leaf(leaf)), Urgency::Never);
            }
        }
        Some(())
    }

    /// Is the quotient -1, 0 or 1?
    fn about_period(&mut self, dividend: &Poly, divisor: &Poly) {
        let beyond = |periods: i32| dividend.plus_times(&Int::from(-periods), divisor);
        let sign = self.simplifier.range(dividend);
        self.ask(beyond(0), Urgency::MaySimplify);
        if !sign.is_negative()
            && let Some(question) = self.ask(beyond(1), Urgency::MaySimplify)
        {
            question.settles_unless = Some(beyond(2));
        }
        if divisor.as_constant().is_none() {
            if self.simplifier.range(&beyond(1)).is_natural() {
                self.ask(beyond(2), Urgency::Value);
            } else if sign.is_negative() {
                self.ask(beyond(-1), Urgency::MaySimplify);
            }
        }
    }

    /// Is the exponent of `power` at least that of `other`?
    fn about_order(&mut self, power: Term, other: Term, urgency: Urgency) -> Option<()> {
        let pair = Pair::new(self.simplifier, power, other)?;
        let question = self.ask(pair.gap.clone(), urgency)?;
        question.cases[0].extend(pair.at_most(&Int::NEG_ONE));
        question.cases[1].extend(pair.at_least(&Int::ZERO));
        Some(())
    }
}
