//! What to split on when rewriting is stuck. A question that bounds or products answer costs no split.

use super::case::Once;
use super::subjects::{COFACTOR, DISEQUATION, FEW_VALUES, QUOTIENT, SIGN};
use super::{Choice, MAX_GUESSES, Plan, Progress, Refuted, Search};
use crate::certify::forms::{Id, Kind, Poly, Relation};
use crate::number::Int;

/// Rounds of bounds between two splits. They could rise for ever.
const MAX_TIGHTENINGS: usize = 3;
/// How many questions are tried both ways before one is chosen.
const MAX_PROBES: usize = 12;

/// What each earlier split on a term adds to its rank.
const REPEATED: usize = 14;

/// The least and the largest value of a term, where they are known.
type Range = (Option<Int>, Option<Int>);

struct Question {
    rank: usize,
    formula: Id,
    /// The term that it is about, without its constant.
    subject: Id,
}

impl Search<'_> {
    pub(super) fn ask(&mut self) -> Result<Choice, Refuted> {
        if let Some(question) = self.real_sign() {
            return Ok(Choice::Split(question));
        }
        let (mut questions, mut has_bounds) = (Vec::new(), false);
        for (poly, thresholds) in self.subjects().0 {
            self.case.rows.register(&poly);
            let range = self.range(&poly);
            if let Some(value) = range.0.as_ref().filter(|_| range.0 == range.1)
                && self.fix(&poly, value)?
            {
                return Ok(Choice::Again);
            }
            has_bounds |= self.multiply_by_bounds(&poly, &range);
            questions.extend(self.open_questions(&poly, &thresholds, &range));
        }
        if has_bounds && self.case.tightenings < MAX_TIGHTENINGS {
            self.case.tightenings += 1;
            return Ok(Choice::Again);
        }
        questions.sort_by_key(|question| question.rank);
        if self.avoid_split(&questions)? {
            return Ok(Choice::Again);
        }
        (self.case.guesses, self.case.tightenings) = (self.case.guesses + 1, 0);
        match questions.first() {
            _ if self.case.guesses > MAX_GUESSES => Ok(Choice::Stuck),
            Some(question) => {
                self.case.guesses -= usize::from(question.rank <= FEW_VALUES);
                *self.case.splits.entry(question.subject).or_default() += 1;
                Ok(Choice::Split(question.formula))
            }
            None => self.cut(),
        }
    }

    /// Makes the ends of `range` factors of products. Says whether one is new.
    fn multiply_by_bounds(&mut self, poly: &Poly, (low, high): &Range) -> bool {
        let bounds = [low.as_ref().map(|low| poly - low), high.as_ref().map(|high| -poly + high)];
        let mut is_new = false;
        for bound in bounds.into_iter().flatten() {
            if let Some(fact) = self.at_least(bound) {
                is_new |= self.case.rows.add_factor(self.proof, fact);
            }
        }
        is_new
    }

    /// Whether `poly` reaches each threshold within its range, and if that is short, its second value.
    fn open_questions(
        &mut self,
        poly: &Poly,
        thresholds: &[(i32, usize)],
        (low, high): &Range,
    ) -> Vec<Question> {
        let mut open = Vec::from_iter(thresholds.iter().map(|&(at, rank)| (Int::from(at), rank)));
        open.retain(|(at, _)| {
            low.as_ref().is_none_or(|low| low < at) && high.as_ref().is_none_or(|high| at <= high)
        });
        if let (Some(low), Some(high), false) = (low, high, thresholds.is_empty())
            && let Ok(width @ 1..=64) = usize::try_from(high - low)
        {
            open.push((low + 1, if width <= 3 { FEW_VALUES } else { QUOTIENT + width / 4 }));
        }
        let subject = self.proof.forms.term(poly - poly.constant());
        let repeats = self.case.splits.get(&subject).copied().unwrap_or(0);
        let question = |(at, mut rank): (Int, usize)| {
            if rank > FEW_VALUES {
                rank += REPEATED * repeats + self.noise();
            }
            Question { rank, formula: self.proof.forms.at_least(poly - at), subject }
        };
        open.into_iter().map(question).collect()
    }

    fn noise(&mut self) -> usize {
        if self.round == 0 { 0 } else { self.rng.usize(..24) }
    }

    /// The less urgent the best question is, the more is tried in its place.
    fn avoid_split(&mut self, questions: &[Question]) -> Progress {
        let best = questions.first().map_or(usize::MAX, |question| question.rank);
        if best == SIGN {
            return Ok(false);
        } else if self.purify()?
            || self.apply_euclid()?
            || self.shift_variables()?
            || self.split_by_parity()?
            || self.probe(questions.iter().map(|question| question.formula))?
        {
            return Ok(true);
        } else if best > DISEQUATION {
            self.multiply_widely()?;
        }
        Ok(best > COFACTOR && self.split_into_residues()?)
    }

    /// Whether a divisor of reals is 0, or which way two reals differ.
    fn real_sign(&mut self) -> Option<Id> {
        for atom in self.atoms(Kind::Ratio) {
            let [_, divisor] = self.proof.forms.operands(atom);
            let zero = self.proof.forms.zero(divisor);
            if !self.case.has_done(Once::Defined, atom) && self.entails(zero).is_none() {
                return Some(!zero);
            }
        }
        self.equations(Relation::NonZero).into_iter().find_map(|(poly, _)| {
            let is_open = !self.proof.forms.has_integer_atoms(&poly)
                && self.at_least(poly.clone()).or(self.at_least(-&poly)).is_none();
            is_open.then(|| self.proof.forms.at_least(poly))
        })
    }

    /// Uses that `poly` has only this value.
    fn fix(&mut self, poly: &Poly, value: &Int) -> Progress {
        let formula = self.proof.forms.zero(poly - value);
        let Some(fact) = self.entails(formula) else { return Ok(false) };
        let (term, forms) = (self.proof.forms.term(poly), &self.proof.forms);
        if self.case.known.contains_key(&formula)
            && self.case.atoms.iter().any(|&atom| forms.args(atom).contains(&term))
        {
            let value = self.proof.forms.term(value);
            self.eliminate(term, value, fact)?;
            self.case.pending.push(fact);
            return Ok(true);
        }
        Ok(self.learn(fact))
    }

    /// Answers a question one of whose answers contradicts the products that it brings.
    fn probe(&mut self, questions: impl Iterator<Item = Id>) -> Progress {
        if self.case.rows.monomials().all(|monomial| monomial.degree() == 1) {
            return Ok(false);
        }
        for answer in questions.take(MAX_PROBES).flat_map(|question| [question, !question]) {
            let (mut rows, supposition) = (self.case.rows.copy(), self.proof.suppose(answer));
            rows.add_factor(self.proof, supposition);
            rows.multiply(self.proof);
            if let Some(contradiction) = rows.refutation(self.proof) {
                let fact = self.proof.discharge(supposition, contradiction);
                // It counts as a guess, or a bound could creep for ever.
                self.case.guesses += 1;
                return Ok(self.case.guesses < MAX_GUESSES && self.learn(fact));
            }
        }
        Ok(false)
    }

    fn multiply_widely(&mut self) -> Result<(), Refuted> {
        if self.plan == Plan::Residues || self.round == 0 && self.case.guesses > 2 {
            return Ok(());
        }
        let mut rows = self.case.rows.copy();
        rows.widen();
        rows.multiply(self.proof);
        rows.refutation(self.proof).map_or(Ok(()), |contradiction| Err(Refuted(contradiction)))
    }
}
