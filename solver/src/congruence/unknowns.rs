//! An unknown for each term of another theory.
//!
//! Terms of other sorts become integers too. Arithmetic sees nothing of them but which are equal,
//! and any values of finitely many terms can be numbered so as to keep that. A word is its
//! unsigned number.

use super::masks::{Conjunction, under_numeral};
use super::words::{self, Width, two_to, width_of};
use crate::limits::deep;
use crate::number::Int;
use crate::term::{Args, Features, Map, Op, Origin, Set, Sort, Term, Terms};

#[derive(Default)]
pub struct Unknowns {
    images: Map<Term, Term>,
    /// The bounds of the unknowns that stand for the number of a word.
    ranges: Map<Term, Vec<Term>>,
    /// The functions on words keep their meaning.
    reads_words: bool,
    /// By their operands and their width.
    conjunctions: Map<([Term; 2], usize), Conjunction>,
}

/// Whether arithmetic does not look into `term`.
pub fn is_foreign(terms: &Terms, term: Term) -> bool {
    match terms.op(term) {
        Op::Apply(_) | Op::Select | Op::Store | Op::ConstArray => true,
        Op::ToInt => {
            matches!(terms.op(terms.args(term)[0]), Op::Var(_) | Op::Apply(_) | Op::Select)
        }
        Op::Var(_) => terms.has(term, Features::FOREIGN),
        _ => false,
    }
}

impl Unknowns {
    pub fn new(reads_words: bool) -> Self {
        Self { reads_words, ..Self::default() }
    }

    /// Whether `term` is a word whose number arithmetic can tell.
    pub fn is_read(&self, terms: &Terms, term: Term) -> bool {
        self.reads_words && width_of(terms, term).is_some()
    }

    /// `term` over the unknowns. None of its foreign parts has a bound variable.
    pub fn pure(&mut self, terms: &mut Terms, term: Term) -> Term {
        if !terms.has(term, Features::FOREIGN) {
            return term;
        }
        if let Some(&image) = self.images.get(&term) {
            return image;
        }
        let args = terms.owned_args(term).into_iter();
        let args: Args = args.map(|arg| deep(|| self.pure(terms, arg))).collect();
        let image = match is_foreign(terms, term) {
            true => self.on_words(terms, term, &args).unwrap_or_else(|| self.unknown(terms, term)),
            false => terms.make(terms.op(term), &args),
        };
        self.images.insert(term, image);
        image
    }

    /// `formulas` over the unknowns, with the bounds that their sorts give those.
    pub fn formulas(&mut self, terms: &mut Terms, formulas: &[Term]) -> Vec<Term> {
        let mut pure: Vec<Term> = formulas.iter().map(|&it| self.pure(terms, it)).collect();
        // The bounds of a conjunction bring in its operands.
        let (mut done, mut seen) = (0, Set::default());
        while !self.ranges.is_empty() && done < pure.len() {
            let mut unknowns = terms.variables(&pure[done..]);
            unknowns.retain(|&unknown| seen.insert(unknown));
            done = pure.len();
            pure.extend(unknowns.iter().filter_map(|unknown| self.ranges.get(unknown)).flatten());
        }
        pure
    }

    /// Those whose unknowns occur in `pure`.
    pub(super) fn conjunctions_in(&self, terms: &Terms, pure: &[Term]) -> Vec<Conjunction> {
        let mut found = Vec::from_iter(self.conjunctions.values().copied());
        if !found.is_empty() {
            let unknowns = Set::from_iter(terms.variables(pure));
            found.retain(|it| unknowns.contains(&it.unknown));
            found.sort_by_key(|it| it.unknown);
        }
        found
    }

    fn on_words(&mut self, terms: &mut Terms, term: Term, args: &[Term]) -> Option<Term> {
        if !self.reads_words {
            return None;
        }
        words::meaning(terms, term, args, |width, operands| self.conjunction(width, operands))
    }

    fn conjunction(&mut self, width: &mut Width, [x, y]: [Term; 2]) -> Term {
        if let Some(value) = under_numeral(width, x, y).or_else(|| under_numeral(width, y, x)) {
            return value;
        }
        let (terms, bits, operands) = (&mut *width.terms, width.bits, [x.min(y), x.max(y)]);
        let new = || {
            let [unknown, logarithm] = ["bvand", "log2"]
                .map(|name| terms.variable(&format!("{name}.{}", terms.len()), Sort::Int));
            let conjunction = Conjunction { unknown, operands, logarithm, bits };
            self.ranges.insert(unknown, conjunction.bounds(terms));
            conjunction
        };
        self.conjunctions.entry((operands, bits)).or_insert_with(new).unknown
    }

    fn unknown(&mut self, terms: &mut Terms, term: Term) -> Term {
        let name = match terms.op(term) {
            Op::Var(symbol) | Op::Apply(symbol) => match &terms.declaration(symbol).origin {
                Origin::BitsLiteral(value) => return terms.int(value.clone()),
                &Origin::Constructor(number) if terms.args(term).is_empty() => {
                    return terms.int(number);
                }
                _ => &*terms.declaration(symbol).name,
            },
            Op::ToInt => "floor",
            _ => "array",
        };
        let name = format!("{name}.{}", term.index());
        let sort = match terms.sort(term) {
            sort @ (Sort::Bool | Sort::Real) => sort.clone(),
            _ => Sort::Int,
        };
        let unknown = terms.variable(&name, sort);
        let width = width_of(terms, term).filter(|_| self.reads_words);
        let range = width.map(|bits| (Int::ZERO, two_to(bits) - 1));
        if let Some((low, high)) = range.or_else(|| terms.range_of_word(term)) {
            self.ranges.insert(unknown, vec![terms.ge(unknown, low), terms.le(unknown, high)]);
        }
        unknown
    }
}
