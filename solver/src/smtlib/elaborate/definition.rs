//! Functions made by `define-fun`, which are expanded where they are applied.

use crate::language::Error;
use crate::language::{expect_arity, limits::admit, pass_as};
use crate::term::{Args, Map, Set, Term, Terms};

pub struct Definition {
    name: String,
    parameters: Vec<Term>,
    body: Term,
    /// The applications within the body that depend on a parameter, arguments first.
    open: Vec<Term>,
    /// The nodes and edges that one expansion visits.
    pub size: usize,
}

impl Definition {
    /// `parameters` are variables that occur only in `body`.
    pub fn new(terms: &Terms, name: String, parameters: Vec<Term>, body: Term) -> Self {
        let mut dependent: Set<Term> = parameters.iter().copied().collect();
        let mut open = terms.subterms(&[body], |term| Some(&term) > parameters.first());
        open.retain(|&term| {
            terms.args(term).iter().any(|arg| dependent.contains(arg)) && dependent.insert(term)
        });
        let size = open.iter().map(|&term| 1 + terms.args(term).len()).sum();
        Self { name, parameters, body, open, size }
    }

    pub fn expand(&self, terms: &mut Terms, args: &[Term]) -> Result<Term, Error> {
        let arity = self.parameters.len();
        expect_arity(&self.name, arity..=arity, args.len())?;
        let mut images = Map::default();
        for (index, (&parameter, &arg)) in self.parameters.iter().zip(args).enumerate() {
            let sort = terms.sort(parameter).clone();
            images.insert(parameter, pass_as(terms, &self.name, index, arg, &sort)?);
        }
        for &term in &self.open {
            let args: Args =
                terms.args(term).iter().map(|arg| *images.get(arg).unwrap_or(arg)).collect();
            let image = terms.with_args(term, &args);
            images.insert(term, admit(terms, image)?);
        }
        Ok(*images.get(&self.body).unwrap_or(&self.body))
    }
}
