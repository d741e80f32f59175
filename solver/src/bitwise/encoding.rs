//! Formulas without `piand`.
//!
//! Each operand is read as a Boolean function of words of its width, as far as it is one: `x + y -
//! (piand k x y)` is their or, and `-1 - x` is a complement. The result is then a linear combination
//! of those words and of meets, the unknowns for what several of them have in common.

use super::table::{self, Members, Table};
use crate::algebra::{Algebra, Conflict, Facts, Poly, Sum};
use crate::limits::deep;
use crate::number::Int;
use crate::presolve::{Goal, Residual};
use crate::simplify::{Powers, Simplifier};
use crate::term::{Features, Map, Op, Sort, Term, Terms};
use std::collections::BTreeMap;

/// The words of one width.
#[derive(Clone)]
pub struct Family {
    /// It is natural.
    pub width: Term,
    /// 2 to the width.
    pub modulus: Term,
    /// Each is natural, and below the modulus.
    pub words: Vec<Term>,
    /// The variable for the bitwise and of two words or more.
    pub meets: BTreeMap<Members, Term>,
}

impl Family {
    /// The bitwise and of `members`.
    pub fn meet(&mut self, terms: &mut Terms, members: Members) -> Term {
        match members.count_ones() {
            0 => terms.sub(self.modulus, 1),
            1 => self.words[members.ilog2() as usize],
            _ => *self.meets.entry(members).or_insert_with(|| terms.variable("and", Sort::Int)),
        }
    }

    pub fn operands(&self, members: Members) -> impl Iterator<Item = Term> {
        table::each(members).map(|at| self.words[at])
    }
}

/// Any model of the original formulas is one of these, if each meet gets its true value.
#[derive(Clone)]
pub struct Encoding {
    pub residual: Residual,
    pub families: Vec<Family>,
    /// They are among the formulas, and have no meets.
    pub facts: Facts,
}

impl Encoding {
    pub fn new(algebra: &mut Algebra, formulas: &[Term]) -> Result<Self, Conflict> {
        let terms = &*algebra.terms;
        let (bitwise, plain): (Vec<Term>, Vec<Term>) =
            terms.conjuncts(formulas).iter().partition(|&&it| terms.has(it, Features::BITWISE));
        let mut goal = Goal::new(algebra.terms, plain);
        goal.settle(algebra)?;
        let mut formulas = goal.formulas(algebra);
        let mut simplifier = goal.normaliser(algebra);
        simplifier.powers = Powers::Apart;
        let (families, plain, tables) = Default::default();
        let mut encoder = Encoder { simplifier, families, plain, tables };
        for formula in bitwise {
            let plain = encoder.plain(formula);
            formulas.push(encoder.simplifier.formula(plain, true));
        }
        let mut families = encoder.families;
        drop(encoder.simplifier);
        forget_unused(algebra.terms, &formulas, &mut families);
        let residual = Residual::new(algebra, formulas, goal.definitions);
        Ok(Self { residual, families, facts: goal.facts })
    }
}

/// Drops the meets that have cancelled.
fn forget_unused(terms: &Terms, formulas: &[Term], families: &mut [Family]) {
    let mut roots = formulas.to_vec();
    let mut used = Vec::new();
    while let variables = terms.variables(&roots)
        && variables.len() > used.len()
    {
        used = variables;
        for family in families.iter() {
            for (&members, _) in family.meets.iter().filter(|(_, meet)| used.contains(meet)) {
                roots.extend(family.operands(members).chain([family.modulus]));
            }
        }
    }
    families.iter_mut().for_each(|family| family.meets.retain(|_, meet| used.contains(meet)));
}

struct Encoder<'s, 'a> {
    simplifier: Simplifier<'s, 'a>,
    families: Vec<Family>,
    plain: Map<Term, Term>,
    /// For a family and a term, a table whose sum is congruent to the term.
    tables: Map<(usize, Term), Option<Table>>,
}

impl Encoder<'_, '_> {
    fn terms(&mut self) -> &mut Terms {
        self.simplifier.algebra.terms
    }

    fn simplified(&mut self, term: Term) -> Term {
        let poly = self.simplifier.poly(term);
        self.simplifier.algebra.term(&poly)
    }

    /// `term` without `piand`.
    fn plain(&mut self, term: Term) -> Term {
        if !self.terms().has(term, Features::BITWISE) {
            return term;
        }
        if let Some(&done) = self.plain.get(&term) {
            return done;
        }
        let result = deep(|| match self.terms().as_bitwise_and(term) {
            Some([width, left, right]) => self.plain_and(term, width, [left, right]),
            None => {
                let mut args = self.terms().owned_args(term);
                args.iter_mut().for_each(|arg| *arg = self.plain(*arg));
                self.terms().with_args(term, &args)
            }
        });
        self.plain.insert(term, result);
        result
    }

    fn plain_and(&mut self, term: Term, width: Term, operands: [Term; 2]) -> Term {
        let mut family = self.family(width);
        let table = self.table(family, term).unwrap_or_else(|| {
            // The family is full, or the table too large, so these two start one of their own.
            let words = operands.map(|operand| self.reduced(family, operand)).into();
            let own = Family { words, meets: BTreeMap::new(), ..self.families[family] };
            family = self.families.len();
            self.families.push(own);
            Table::all_of(0b11)
        });
        self.sum(family, table)
    }

    fn sum(&mut self, family: usize, table: Table) -> Term {
        let (algebra, mut sum) = (&mut *self.simplifier.algebra, Sum::default());
        for (members, coefficient) in table.0 {
            let meet = self.families[family].meet(algebra.terms, members);
            sum.add(&coefficient.into(), &algebra.poly(meet));
        }
        algebra.term(&sum.finish())
    }

    fn family(&mut self, width: Term) -> usize {
        let (width, terms) = (self.plain(width), self.terms());
        let cases = [terms.ge(width, 0), width, terms.int(0)];
        let width = terms.make(Op::Ite, &cases);
        let width = self.simplified(width);
        self.families.iter().position(|family| family.width == width).unwrap_or_else(|| {
            let modulus = self.terms().exp(2, width);
            let (modulus, (words, meets)) = (self.simplified(modulus), Default::default());
            self.families.push(Family { width, modulus, words, meets });
            self.families.len() - 1
        })
    }

    /// Whether `term` is evidently natural and below the modulus.
    fn is_word(&mut self, family: usize, term: Term) -> bool {
        let Some(table) = self.bits(family, term) else { return false };
        let (plain, sum) = (self.plain(term), self.sum(family, table));
        self.simplified(plain) == self.simplified(sum)
    }

    /// The residue of `term`. A word stays one when it is divided by a positive number.
    fn reduced(&mut self, family: usize, term: Term) -> Term {
        let (plain, modulus) = (self.plain(term), self.families[family].modulus);
        if let Op::Div | Op::Mod = self.terms().op(term)
            && let [dividend, divisor] = self.terms().owned_args(term)[..]
        {
            let divisor = self.plain(divisor);
            let divisor = self.simplifier.poly(divisor);
            if self.simplifier.range(&divisor).is_positive() && self.is_word(family, dividend) {
                return self.simplified(plain);
            }
        }
        let residue = self.terms().modulo(plain, modulus);
        self.simplified(residue)
    }

    fn table(&mut self, family: usize, term: Term) -> Option<Table> {
        if let Some(done) = self.tables.get(&(family, term)) {
            return done.clone();
        }
        let table = deep(|| self.new_table(family, term));
        self.tables.insert((family, term), table.clone());
        table
    }

    /// The bits of `term`.
    fn bits(&mut self, family: usize, term: Term) -> Option<Table> {
        self.table(family, term).filter(Table::is_boolean).or_else(|| self.word(family, term))
    }

    fn new_table(&mut self, family: usize, term: Term) -> Option<Table> {
        if let Some([width, left, right]) = self.terms().as_bitwise_and(term)
            && self.family(width) == family
        {
            return self.bits(family, left)?.times(&self.bits(family, right)?);
        }
        let (op, args) = (self.terms().op(term), self.terms().owned_args(term));
        let small = |terms: &Terms, term| i32::try_from(terms.as_int(term)?).ok();
        let zero = Table::default();
        match (op, &args[..]) {
            // All ones are -1.
            (Op::Int(_), _) => match small(self.terms(), term) {
                Some(value @ -1..=1) => zero.plus_times(-value, &Table::all_of(0)),
                _ => self.word(family, term),
            },
            (Op::Neg, &[inner]) => zero.plus_times(-1, &self.table(family, inner)?),
            (Op::Add, _) => {
                args.iter().try_fold(zero, |sum, &arg| sum.plus_times(1, &self.table(family, arg)?))
            }
            (Op::Mul, &[factor, rest] | &[rest, factor])
                if small(self.terms(), factor).is_some() =>
            {
                zero.plus_times(small(self.terms(), factor)?, &self.table(family, rest)?)
            }
            (Op::Mod, &[inner, divisor]) if self.is_modulus(family, divisor) => {
                self.bits(family, inner)
            }
            _ => self.word(family, term),
        }
    }

    fn is_modulus(&mut self, family: usize, term: Term) -> bool {
        let plain = self.plain(term);
        self.simplified(plain) == self.families[family].modulus
    }

    /// `term` as one word, or as the complement of one.
    fn word(&mut self, family: usize, term: Term) -> Option<Table> {
        let word = self.reduced(family, term);
        let complement = self.terms().sub(-1, term);
        let (complement, ones) = (self.reduced(family, complement), Table::all_of(0));
        let zero = self.simplifier.algebra.term(&Poly::constant(Int::ZERO));
        let words = &mut self.families[family].words;
        let known = |wanted| match words.iter().position(|&own| own == wanted) {
            _ if wanted == zero => Some(Table::default()),
            place => Some(Table::all_of(1 << place?)),
        };
        known(word).or_else(|| ones.plus_times(-1, &known(complement)?)).or_else(|| {
            let members = Members::checked_shl(1, words.len() as u32)?;
            words.push(word);
            Some(Table::all_of(members))
        })
    }
}
