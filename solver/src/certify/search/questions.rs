//! What to split on when rewriting is stuck: the terms whose sign or size would let it go on.

use super::case::Once;
use super::{Choice, MAX_GUESSES, Plan, Progress, Refuted, Search};
use crate::certify::forms::{Id, Kind, Monomial, Poly, Relation};
use crate::number::Int;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

/// Rounds of bounds between two splits. They could rise for ever.
const MAX_TIGHTENINGS: usize = 3;
/// How many questions are tried both ways before one is chosen.
const MAX_PROBES: usize = 12;

// The ranks of the questions. The least comes first.
const SIGN: usize = 0;
const FEW_VALUES: usize = 10;
const SHIFT: usize = 20;
const DISEQUATION: usize = 30;
const QUOTIENT: usize = 40;
const ZERO_EXPONENT: usize = 44;
const COFACTOR: usize = 48;
const FACTOR: usize = 52;
const ORDER: usize = 56;
const REMAINDER: usize = 70;
/// What each earlier split on a term adds to its rank.
const REPEATED: usize = 14;

/// For each term, the values that it may be asked to reach, with the ranks of those questions.
#[derive(Default)]
struct Subjects(IndexMap<Poly, Vec<(i32, usize)>, FxBuildHasher>);

impl Subjects {
    fn add(&mut self, poly: Poly, thresholds: &[i32], rank: usize) {
        if poly.degree() > 0 {
            self.0.entry(poly).or_default().extend(thresholds.iter().map(|&at| (at, rank)));
        }
    }
}

impl Search<'_> {
    pub(super) fn ask(&mut self) -> Result<Choice, Refuted> {
        if let Some(question) = self.real_sign() {
            return Ok(Choice::Split(question));
        }
        let (mut questions, mut has_bounds) = (Vec::new(), false);
        for (poly, thresholds) in self.subjects().0 {
            self.case.rows.register(&poly);
            let (low, high) = self.range(&poly);
            if let Some(value) = low.as_ref().filter(|_| low == high)
                && self.fix(&poly, value)?
            {
                return Ok(Choice::Again);
            }
            for bound in
                [low.as_ref().map(|low| &poly - low), high.as_ref().map(|high| -&poly + high)]
            {
                if let Some(fact) = bound.and_then(|bound| self.at_least(bound)) {
                    has_bounds |= self.case.rows.add_factor(self.proof, fact);
                }
            }
            let is_open = |at: &Int| {
                low.as_ref().is_none_or(|low| low < at)
                    && high.as_ref().is_none_or(|high| at <= high)
            };
            let mut open = Vec::from_iter(
                thresholds
                    .iter()
                    .map(|&(at, rank)| (Int::from(at), rank))
                    .filter(|(at, _)| is_open(at)),
            );
            if let (Some(low), Some(high), false) = (&low, &high, thresholds.is_empty())
                && low < high
                && let Ok(width @ ..=64) = usize::try_from(high - low)
            {
                open.push((low + 1, if width <= 3 { FEW_VALUES } else { QUOTIENT + width / 4 }));
            }
            let key = self.proof.forms.term(&poly - poly.constant());
            let repeats = self.case.splits.get(&key).copied().unwrap_or(0);
            for (at, rank) in open {
                let rank = if rank <= FEW_VALUES {
                    rank
                } else {
                    rank + REPEATED * repeats + self.noise()
                };
                questions.push((rank, self.proof.forms.at_least(&poly - at), key));
            }
        }
        if has_bounds && self.case.tightenings < MAX_TIGHTENINGS {
            self.case.tightenings += 1;
            return Ok(Choice::Again);
        }
        questions.sort_by_key(|question| question.0);
        if questions.first().is_none_or(|question| question.0 > SIGN) {
            if self.purify()?
                || self.apply_euclid()?
                || self.shift_variables()?
                || self.split_by_parity()?
                || self.probe(questions.iter().map(|question| question.1))?
            {
                return Ok(Choice::Again);
            }
            if questions.first().is_none_or(|question| question.0 > DISEQUATION) {
                self.multiply_widely()?;
            }
            if questions.first().is_none_or(|question| question.0 > COFACTOR)
                && self.split_into_residues()?
            {
                return Ok(Choice::Again);
            }
        }
        (self.case.guesses, self.case.tightenings) = (self.case.guesses + 1, 0);
        match questions.first() {
            _ if self.case.guesses > MAX_GUESSES => Ok(Choice::Stuck),
            Some(&(rank, question, key)) => {
                self.case.guesses -= usize::from(rank <= FEW_VALUES);
                *self.case.splits.entry(key).or_default() += 1;
                Ok(Choice::Split(question))
            }
            None => self.cut(),
        }
    }

    fn noise(&mut self) -> usize {
        if self.round == 0 { 0 } else { self.rng.usize(..24) }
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

    fn subjects(&mut self) -> Subjects {
        let mut subjects = Subjects::default();
        let (powers, quotients) = (self.atoms(Kind::Exp), self.atoms(Kind::Div));
        for &atom in &powers {
            let [b, e] = self.proof.forms.operands(atom);
            subjects.add(e.clone(), &[0], SIGN);
            subjects.add(e, &[1], ZERO_EXPONENT);
            subjects.add(b.clone(), &[1, 0], FEW_VALUES + 1);
            subjects.add(b, &[2], FACTOR);
        }
        for atom in self.atoms(Kind::Log2) {
            subjects.add(self.proof.forms.poly(self.proof.forms.args(atom)[0]), &[1], SIGN);
        }
        for atom in self.atoms(Kind::Mod).into_iter().chain(quotients.iter().copied()) {
            let [_, d] = self.proof.forms.operands(atom);
            subjects.add(d, &[1, 0], SIGN);
        }
        self.add_orders(&mut subjects, &powers, &quotients);
        for (poly, _) in self.equations(Relation::NonZero) {
            subjects.add(poly, &[0], DISEQUATION);
        }
        for (index, &atom) in quotients.iter().enumerate() {
            let ([a, d], q) = (self.proof.forms.operands(atom), Poly::atom(atom));
            if d.degree() > 0 {
                subjects.add(q.clone(), &[1, 0], QUOTIENT);
                subjects.add(q.clone(), &[2, -1], REMAINDER);
                subjects.add(d.clone(), &[2], FACTOR);
            }
            subjects.add(a - &d * &q, &[1], REMAINDER);
            for &other in &quotients[..index] {
                let forms = &self.proof.forms;
                if (0..2).any(|at| forms.args(atom)[at] == forms.args(other)[at]) {
                    subjects.add(&q - Poly::atom(other), &[1, 0], ORDER);
                }
            }
        }
        self.add_cofactors(&mut subjects);
        self.add_arguments(&mut subjects);
        let monomials = Vec::from_iter(self.case.rows.monomials().cloned());
        for monomial in &monomials {
            for &atom in monomial.factors() {
                let is_power = *self.proof.forms.kind(atom) == Kind::Exp;
                let thresholds: &[i32] =
                    if monomial.degree() > 1 && !is_power { &[1, 0] } else { &[] };
                subjects.add(Poly::atom(atom), thresholds, FACTOR);
                subjects.add(Poly::atom(atom), &[2][..thresholds.len() / 2], REMAINDER);
            }
        }
        subjects.0.retain(|poly, _| self.proof.forms.has_integer_atoms(poly));
        subjects
    }

    /// Which of two exponents is larger. That matters most between the two sides of a quotient.
    fn add_orders(&mut self, subjects: &mut Subjects, powers: &[Id], quotients: &[Id]) {
        let forms = &self.proof.forms;
        let sides = Vec::from_iter(quotients.iter().map(|&atom| forms.operands(atom)));
        let has = |poly: &Poly, power: Id| poly.atoms().any(|atom| atom == power);
        for (index, &one) in powers.iter().enumerate() {
            for &other in
                powers[..index].iter().filter(|&&other| forms.args(other)[0] == forms.args(one)[0])
            {
                let faces = |p, q| {
                    sides.iter().any(|[a, d]| {
                        has(d, p)
                            && !has(d, q)
                            && (has(a, q) || a.atoms().any(|x| forms.contains(x, q)))
                    })
                };
                let divides = |p, q| sides.iter().any(|[_, d]| has(d, p) && !has(d, q));
                let rank = match faces(one, other) || faces(other, one) {
                    true => SHIFT,
                    false if divides(one, other) && divides(other, one) => QUOTIENT - 2,
                    false => ORDER,
                };
                let ([_, m], [_, n]) = (forms.operands(one), forms.operands(other));
                // Either order will do, so only a difference that may have both signs is asked about.
                let (low, high) =
                    (self.case.rows.minimum(&(&m - &n)), self.case.rows.minimum(&(&n - &m)));
                if low.is_none_or(|low| low < Int::ZERO) && high.is_none_or(|high| high < Int::ZERO)
                {
                    subjects.add(m - n, &[0], rank + 2 * self.case.guesses);
                }
            }
        }
    }

    /// Whether two applications of a function have the same arguments.
    fn add_arguments(&self, subjects: &mut Subjects) {
        let forms = &self.proof.forms;
        let calls = Vec::from_iter(
            self.case.atoms.iter().copied().filter(|&atom| forms.is_application(atom)),
        );
        for (index, &call) in calls.iter().enumerate() {
            for &other in
                calls[..index].iter().filter(|&&other| forms.kind(other) == forms.kind(call))
            {
                let pairs = forms.args(call).iter().zip(forms.args(other));
                for (&left, &right) in pairs.filter(|pair| forms.is_int(*pair.0)) {
                    subjects.add(forms.poly(left) - forms.poly(right), &[1, 0], ORDER);
                }
            }
        }
    }

    /// In g·x + r, the sign of x tells much if r is small beside g.
    fn add_cofactors(&mut self, subjects: &mut Subjects) {
        let forms = &self.proof.forms;
        let mut units: Vec<Poly> = self.atoms(Kind::Exp).into_iter().map(Poly::atom).collect();
        let divisors =
            self.atoms(Kind::Div).into_iter().map(|atom| forms.operands(atom)[1].clone());
        units.extend(divisors.filter(|divisor| divisor.degree() > 0));
        for (formula, _) in self.facts() {
            let Some((poly, relation)) =
                forms.relation(formula).filter(|(poly, _)| poly.degree() > 1)
            else {
                continue;
            };
            let own = poly.content().0;
            let own = own.factors().iter().map(|&atom| Poly::atom(atom));
            for unit in units.iter().cloned().chain(own) {
                let cofactor = poly.long_division(&unit).0;
                let (shared, _) = cofactor.content();
                if cofactor.varying().len() > 1 && shared == Monomial::default() {
                    let cofactor = if cofactor.leads_negative() { -cofactor } else { cofactor };
                    let rank = if relation == Relation::AtLeast { COFACTOR + 8 } else { COFACTOR };
                    subjects.add(cofactor, &[1, 0], rank);
                }
            }
        }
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
