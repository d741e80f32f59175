//! An unknown for each term of another theory.
//!
//! Terms of other sorts become integers too. Arithmetic sees nothing of them but which are equal,
//! and any values of finitely many terms can be numbered so as to keep that.

use crate::limits::deep;
use crate::term::{Args, Features, Map, Op, Origin, Sort, Term, Terms};

#[derive(Default)]
pub struct Unknowns {
    images: Map<Term, Term>,
    /// The bounds of the unknowns that stand for the number of a word.
    ranges: Map<Term, [Term; 2]>,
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
            true => self.unknown(terms, term),
            false => terms.make(terms.op(term), &args),
        };
        self.images.insert(term, image);
        image
    }

    /// `formulas` over the unknowns, with the bounds that their sorts give those.
    pub fn formulas(&mut self, terms: &mut Terms, formulas: &[Term]) -> Vec<Term> {
        let mut pure: Vec<Term> = formulas.iter().map(|&it| self.pure(terms, it)).collect();
        if !self.ranges.is_empty() {
            let unknowns = terms.variables(&pure);
            pure.extend(unknowns.iter().filter_map(|unknown| self.ranges.get(unknown)).flatten());
        }
        pure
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
        if let Some((low, high)) = terms.range_of_word(term) {
            self.ranges.insert(unknown, [terms.ge(unknown, low), terms.le(unknown, high)]);
        }
        unknown
    }
}
