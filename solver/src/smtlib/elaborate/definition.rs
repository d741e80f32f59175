//! Functions made by `define-fun`, which are expanded where they are applied.

use crate::language::Error;
use crate::language::{expect_arity, limits::admit, pass_as};
use crate::term::{Args, Set, Term, Terms};

pub struct Definition {
    name: String,
    parameters: Vec<Term>,
    body: Term,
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
        Self { name, parameters, body, size }
    }

    pub fn expand(&self, terms: &mut Terms, args: &[Term]) -> Result<Term, Error> {
        let arity = self.parameters.len();
        expect_arity(&self.name, arity..=arity, args.len())?;
        let mut values = Args::new();
        for (index, (&parameter, &arg)) in self.parameters.iter().zip(args).enumerate() {
            let sort = terms.sort(parameter).clone();
            values.push(pass_as(terms, &self.name, index, arg, &sort)?);
        }
        let expansion = terms.substitute(self.body, &self.parameters, &values);
        admit(terms, expansion)
    }
}
