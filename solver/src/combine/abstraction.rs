//! Formulas as linear arithmetic: products are multiplied out, and those of unknowns, like quotients
//! by unknowns, become applications of functions that have only a few properties.
//!
//! The true operators are such functions, so what has no model here had none.

use crate::config::Config;
use crate::limits::deep;
use crate::simplify;
use crate::term::{Args, Declaration, Map, Op, Origin, Sort, Symbol, Term, Terms};

pub struct Abstraction {
    /// For `*`, `div` and `mod`.
    functions: [Symbol; 3],
    /// Of the client's formulas and their atoms.
    images: Map<Term, Term>,
    linear: Map<Term, Term>,
    properties: Vec<Term>,
}

/// Whether `term` is a formula that is made of formulas.
pub fn is_connective(terms: &Terms, term: Term) -> bool {
    match terms.op(term) {
        Op::Not | Op::And | Op::Or => true,
        Op::Ite | Op::Eq => *terms.sort(terms.args(term)[1]) == Sort::Bool,
        _ => false,
    }
}

impl Abstraction {
    pub fn new(terms: &mut Terms) -> Self {
        let functions = ["times", "quotient", "remainder"].map(|name| {
            terms.declare(Declaration::new(name, vec![Sort::Int; 2], Sort::Int, Origin::Free))
        });
        let (images, linear, properties) = Default::default();
        Self { functions, images, linear, properties }
    }

    /// The images of `formulas`, and the properties of their new nonlinear terms.
    pub fn formulas(&mut self, terms: &mut Terms, formulas: &[Term], config: &Config) -> Vec<Term> {
        let mut new = terms.subterms(formulas, |term| !self.images.contains_key(&term));
        new.retain(|&term| *terms.sort(term) == Sort::Bool);
        let (connectives, atoms): (Vec<Term>, Vec<Term>) =
            new.iter().partition(|&&it| is_connective(terms, it));
        for (&atom, simple) in atoms.iter().zip(simplify::each(terms, &atoms, config)) {
            let image = self.linear(terms, simple);
            self.images.insert(atom, image);
        }
        for formula in connectives {
            let args: Args = terms.args(formula).iter().map(|arg| self.images[arg]).collect();
            self.images.insert(formula, terms.with_args(formula, &args));
        }
        let images = formulas.iter().map(|formula| self.images[formula]);
        images.chain(self.properties.drain(..)).collect()
    }

    /// `formula` is part of one that [`Self::formulas`] has seen.
    pub fn image(&self, formula: Term) -> Term {
        self.images[&formula]
    }

    fn linear(&mut self, terms: &mut Terms, term: Term) -> Term {
        if let Some(&done) = self.linear.get(&term) {
            return done;
        }
        let args = terms.owned_args(term).into_iter();
        let args: Args = args.map(|arg| deep(|| self.linear(terms, arg))).collect();
        let image = match (terms.op(term), &args[..]) {
            (Op::Mul, _) if *terms.sort(term) == Sort::Int => {
                let (mut factors, unknown): (Args, Args) =
                    args.iter().copied().partition(|&arg| terms.as_int(arg).is_some());
                factors.extend(unknown.into_iter().reduce(|all, one| self.times(terms, all, one)));
                terms.product(&factors)
            }
            (op @ (Op::Div | Op::Mod), &[dividend, divisor]) if terms.as_int(divisor).is_none() => {
                self.division(terms, dividend, divisor)[usize::from(op == Op::Mod)]
            }
            (Op::Exp, &[base, exponent]) => {
                let power = terms.exp(base, exponent);
                let [premise, conclusion] = [base, power].map(|it| terms.ge(it, 1));
                self.properties.push(terms.implies(&[premise], conclusion));
                power
            }
            _ => terms.with_args(term, &args),
        };
        self.linear.insert(term, image);
        image
    }

    /// Natural factors have a natural product, and a factor 0 makes it 0.
    fn times(&mut self, terms: &mut Terms, left: Term, right: Term) -> Term {
        let product = terms.make(Op::Apply(self.functions[0]), &[left, right]);
        if self.linear.insert(product, product).is_none() {
            let [natural @ .., result] = [left, right, product].map(|it| terms.ge(it, 0));
            self.properties.push(terms.implies(&natural, result));
            let [factors @ .., result] = [left, right, product].map(|it| terms.eq(it, 0));
            self.properties.extend(factors.map(|is_zero| terms.implies(&[is_zero], result)));
        }
        product
    }

    /// The quotient and the remainder, which lies below a positive divisor.
    fn division(&mut self, terms: &mut Terms, dividend: Term, divisor: Term) -> [Term; 2] {
        let [quotient, remainder] =
            [1, 2].map(|at| terms.make(Op::Apply(self.functions[at]), &[dividend, divisor]));
        let (is_positive, bounds) =
            (terms.gt(divisor, 0), [terms.ge(remainder, 0), terms.lt(remainder, divisor)]);
        self.properties.extend(bounds.map(|bound| terms.implies(&[is_positive], bound)));
        [quotient, remainder]
    }
}
