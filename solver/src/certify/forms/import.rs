//! From the solver's terms to normal forms.

use super::{Forms, Id, Kind, Poly};
use crate::certify::Lack;
use crate::limits::deep;
use crate::number;
use crate::term::{Map, Op, Origin, Sort, Term, Terms};

const FOREIGN: Lack = Lack::Outside("another theory");

pub struct Importer<'a> {
    terms: &'a Terms,
    done: Map<Term, Result<Id, Lack>>,
}

impl<'a> Importer<'a> {
    pub fn new(terms: &'a Terms) -> Self {
        Self { terms, done: Map::default() }
    }

    pub fn import(&mut self, forms: &mut Forms, term: Term) -> Result<Id, Lack> {
        if let Some(done) = self.done.get(&term) {
            return done.clone();
        }
        let id = deep(|| self.translate(forms, term))
            .and_then(|id| if forms.is_too_large(id) { Err(Lack::TooLarge) } else { Ok(id) });
        self.done.insert(term, id.clone());
        id
    }

    fn translate(&mut self, forms: &mut Forms, term: Term) -> Result<Id, Lack> {
        let (terms, sort) = (self.terms, self.terms.sort(term));
        let (Sort::Bool | Sort::Int | Sort::Real | Sort::Uninterpreted(_)) = sort else {
            return Err(FOREIGN);
        };
        if terms.op(term) == Op::Patterned {
            return self.import(forms, terms.args(term)[0]);
        }
        let args = terms.args(term).iter().map(|&arg| self.import(forms, arg));
        let args: Vec<Id> = args.collect::<Result<_, _>>()?;
        Ok(match terms.op(term) {
            Op::Bool(value) => Id::TRUE.negated_if(!value),
            Op::Var(symbol) | Op::Apply(symbol) => match terms.declaration(symbol).origin {
                Origin::Free | Origin::Bound => {
                    forms.node(Kind::Symbol(symbol, sort.clone()), &args)
                }
                Origin::Logarithm => {
                    let logarithm = forms.apply(Kind::Log2, &[forms.poly(args[0])]);
                    forms.term(logarithm)
                }
                _ => return Err(FOREIGN),
            },
            Op::Not => !args[0],
            Op::And => forms.and(args),
            Op::Or => forms.or(args),
            Op::Eq => forms.equal(args[0], args[1]),
            Op::Distinct => {
                let mut pairs = Vec::new();
                for (index, &right) in args.iter().enumerate() {
                    pairs.extend(args[..index].iter().map(|&left| !forms.equal(left, right)));
                }
                forms.and(pairs)
            }
            Op::Ite => forms.ite(args[0], args[1], args[2]),
            Op::Le => forms.at_least(forms.poly(args[1]) - forms.poly(args[0])),
            Op::Lt => forms.positive(forms.poly(args[1]) - forms.poly(args[0])),
            op @ (Op::Forall | Op::Exists) => {
                let ((body, variables), flip) =
                    (args.split_last().ok_or(FOREIGN)?, op == Op::Exists);
                let bind = |body, &variable| forms.forall(variable, body);
                variables.iter().rev().fold(body.negated_if(flip), bind).negated_if(flip)
            }
            _ => {
                let args: Vec<Poly> = args.iter().map(|&arg| forms.poly(arg)).collect();
                let value = self.number(forms, term, &args).ok_or(FOREIGN)?;
                forms.term(value)
            }
        })
    }

    fn number(&self, forms: &mut Forms, term: Term, args: &[Poly]) -> Option<Poly> {
        Some(match self.terms.op(term) {
            Op::Int(_) => self.terms.as_int(term)?.into(),
            Op::Real(_) => {
                let (top, bottom) = number::parts(self.terms.as_real(term)?);
                Poly::from(top).over(&bottom)
            }
            Op::Add => args.iter().fold(0.into(), |sum: Poly, arg| sum + arg),
            Op::Mul => args.iter().fold(1.into(), |product: Poly, arg| product * arg),
            Op::Neg => -&args[0],
            Op::ToReal => args[0].clone(),
            Op::Abs => forms.abs(&args[0]),
            Op::Div => forms.apply(Kind::Div, args),
            Op::Mod => forms.apply(Kind::Mod, args),
            Op::RealDiv => forms.apply(Kind::Ratio, args),
            Op::ToInt => forms.apply(Kind::Floor, args),
            Op::Exp => forms.apply(Kind::Exp, args),
            Op::Pow => {
                let power = forms.apply(Kind::Exp, args);
                let reciprocal = forms.div(1, &power);
                forms.by_sign(&args[1], power, reciprocal)
            }
            _ => return None,
        })
    }
}
