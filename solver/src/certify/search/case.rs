//! What is known in one case, and the ways to change or query that.

use super::{Progress, Refuted, Search};
use crate::certify::forms::{Id, Kind, Poly, Relation};
use crate::certify::proof::{Equation, Fact};
use crate::certify::relaxation::Relaxation;
use crate::limits::meter;
use crate::number::Int;
use crate::term::{Map, Set};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

#[derive(Clone)]
pub struct Case {
    pub pending: Vec<Fact>,
    /// Literals and clauses.
    pub known: IndexMap<Id, Fact, FxBuildHasher>,
    pub rows: Relaxation,
    /// The operations on numbers that the literals depend on, parts first.
    pub atoms: Vec<Id>,
    /// What has been done once, and must not be repeated.
    pub done: Set<(Once, Id, Id)>,
    /// How often each term has been split on.
    pub splits: Map<Id, usize>,
    pub guesses: usize,
    /// Rewrites of powers. They are counted since bounds can keep rising.
    pub factorings: usize,
    /// Rounds of bounds since the last split or rewrite.
    pub tightenings: usize,
    /// How many instances it took to bring up each application.
    pub generations: Map<Id, u32>,
    pub instances: usize,
    pub residue_splits: usize,
    /// The modulus that an equation was last read by.
    pub modulus: Option<u64>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Once {
    Defined,
    Compared,
    Matched,
    Instantiated,
    Induction,
    Divided,
    /// The variable is a residue, all of whose values are to be tried.
    Residue,
}

impl Case {
    pub fn new(inputs: &[Fact]) -> Self {
        Self {
            pending: inputs.iter().rev().copied().collect(),
            known: IndexMap::default(),
            rows: Relaxation::new(),
            atoms: Vec::new(),
            done: Set::default(),
            splits: Map::default(),
            guesses: 0,
            factorings: 0,
            tightenings: 0,
            generations: Map::default(),
            instances: 0,
            residue_splits: 0,
            modulus: None,
        }
    }

    pub fn copy(&self) -> Self {
        meter::charge(100 + 4 * self.known.len() + self.done.len());
        self.clone()
    }

    /// Whether this is the first time.
    pub fn first(&mut self, once: Once, subject: Id) -> bool {
        self.done.insert((once, subject, subject))
    }

    pub fn has_done(&self, once: Once, subject: Id) -> bool {
        self.done.contains(&(once, subject, subject))
    }
}

impl Search<'_> {
    /// Says whether `fact` is news.
    pub(super) fn learn(&mut self, fact: Fact) -> bool {
        let is_new =
            fact != Fact::TRIVIAL && !self.case.known.contains_key(&self.proof.claim(fact));
        self.case.pending.extend(is_new.then_some(fact));
        is_new
    }

    /// `fact` takes the place of the known `formula`.
    pub(super) fn supersede(&mut self, formula: Id, fact: Fact) {
        self.case.known.shift_remove(&formula);
        self.case.pending.push(fact);
        if matches!(self.proof.forms.kind(formula), Kind::AtLeast)
            || matches!(self.proof.forms.kind(formula), Kind::Zero) && !formula.is_negated()
        {
            self.case.rows = Relaxation::new();
        }
    }

    pub(super) fn facts(&self) -> Vec<(Id, Fact)> {
        meter::charge(self.case.known.len());
        self.case.known.iter().map(|(&formula, &fact)| (formula, fact)).collect()
    }

    /// The known equations, or else those that are known to fail.
    pub(super) fn equations(&self, relation: Relation) -> Vec<(Poly, Fact)> {
        let equation = |(formula, fact): (Id, Fact)| {
            let fits = *self.proof.forms.kind(formula) == Kind::Zero
                && formula.is_negated() == (relation == Relation::NonZero);
            fits.then(|| (self.proof.relation(fact).0, fact))
        };
        self.facts().into_iter().filter_map(equation).collect()
    }

    pub(super) fn atoms(&self, kind: Kind) -> Vec<Id> {
        self.case
            .atoms
            .iter()
            .copied()
            .filter(|&atom| *self.proof.forms.kind(atom) == kind)
            .collect()
    }

    /// Puts `new` in for `old` in all facts. `fact` says that they are equal.
    pub(super) fn eliminate(&mut self, old: Id, new: Id, fact: Fact) -> Progress {
        if self.proof.claim(fact) == Id::FALSE {
            return Err(Refuted(fact));
        }
        let equation = self.proof.orient(fact, old, new);
        let pending = std::mem::take(&mut self.case.pending);
        let mut rewritten =
            Vec::from_iter(pending.into_iter().map(|fact| self.proof.substitute(fact, equation)));
        let proof = &mut *self.proof;
        let known = std::mem::take(&mut self.case.known);
        for (formula, fact) in known {
            match proof.substitute(fact, equation) {
                same if same == fact => _ = self.case.known.insert(formula, fact),
                changed => rewritten.push(changed),
            }
        }
        rewritten.reverse();
        (self.case.pending, self.case.rows, self.case.tightenings) =
            (rewritten, Relaxation::new(), 0);
        // The atom may come back as the image of another, and then needs its facts again.
        self.case.done.retain(|&(_, subject, other)| subject != old && other != old);
        Ok(true)
    }

    /// `equation` is a multiple of `atom` - `value`.
    pub(super) fn rewrite(&mut self, atom: Id, value: &Poly, equation: &Equation) -> Progress {
        let value = self.proof.forms.term(value);
        self.eliminate(atom, value, equation.fact)
    }

    /// Brings the rows up to date, and checks them.
    pub(super) fn relax(&mut self) -> Result<(), Refuted> {
        let (forms, case) = (&self.proof.forms, &mut self.case);
        let literals = case.known.keys().copied().filter(|&formula| !forms.is_clause(formula));
        case.atoms = forms.reach(literals, |kind, args| match kind {
            Kind::Forall(_) => &[],
            Kind::Ite => &args[..1],
            _ => args,
        });
        case.atoms.retain(|&atom| {
            !matches!(forms.kind(atom), Kind::Sum(_) | Kind::And | Kind::AtLeast | Kind::Zero)
        });
        case.known.values().for_each(|&fact| _ = case.rows.add_factor(self.proof, fact));
        for &atom in &case.atoms {
            if matches!(forms.kind(atom), Kind::Div | Kind::Mod | Kind::Exp | Kind::Ratio) {
                forms.operands(atom).iter().for_each(|operand| case.rows.register(operand));
            }
        }
        self.check_rows()?;
        self.case.rows.multiply(self.proof);
        self.check_rows()
    }

    pub(super) fn check_rows(&mut self) -> Result<(), Refuted> {
        self.case
            .rows
            .refutation(self.proof)
            .map_or(Ok(()), |contradiction| Err(Refuted(contradiction)))
    }

    /// A proof of `formula`, if it is known or follows from the rows.
    pub(super) fn entails(&mut self, formula: Id) -> Option<Fact> {
        if let Some(&fact) = self.case.known.get(&formula) {
            return Some(fact);
        }
        match self.proof.forms.relation(formula) {
            Some((poly, Relation::Zero)) => {
                let bounds = [self.at_least(poly.clone())?, self.at_least(-&poly)?];
                Some(self.proof.law(formula, "antisymmetry", &[&poly, &0.into()], &bounds))
            }
            Some((poly, Relation::NonZero)) => {
                let strict = [poly.clone(), -poly].map(|side| self.proof.forms.positive(side));
                let bound = strict.into_iter().find_map(|side| self.entails(side))?;
                let supposition = self.proof.suppose(!formula);
                let sign = if self.proof.claim(bound) == strict[0] { -1 } else { 1 };
                let stride = self.proof.relation(supposition).0.stride();
                let own = self.proof.relation(bound).0.stride();
                let sum = self
                    .proof
                    .sum(&[(stride.into(), &[bound]), ((own * sign).into(), &[supposition])]);
                (self.proof.claim(sum) == Id::FALSE).then(|| self.proof.discharge(supposition, sum))
            }
            _ => self.case.rows.prove(self.proof, formula),
        }
    }

    /// A proof that `poly` is at least 0.
    pub(super) fn at_least(&mut self, poly: Poly) -> Option<Fact> {
        let formula = self.proof.forms.at_least(poly);
        self.entails(formula)
    }

    pub(super) fn nonzero(&mut self, poly: Poly) -> Option<Fact> {
        let formula = !self.proof.forms.zero(poly);
        self.entails(formula)
    }

    pub(super) fn range(&mut self, poly: &Poly) -> (Option<Int>, Option<Int>) {
        (self.case.rows.minimum(poly), self.case.rows.minimum(&-poly).map(|least| -least))
    }
}
