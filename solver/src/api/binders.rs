//! Quantifiers and recursive definitions. Both bind ordinary variables, which stay free elsewhere.

use super::{Function, Solver, Term};
use crate::language::{self, Equation, Error};
use crate::term::{self, Args, Origin, Quantifier};

impl Solver {
    /// The formula that `body` holds for all values of `variables`.
    ///
    /// ```
    /// use expsmt::{Answer, Operator, Solver, Sort};
    ///
    /// let mut solver = Solver::new();
    /// let (n, two) = (solver.variable("n", Sort::INT), solver.int(2));
    /// let power = solver.apply(Operator::Pow, &[two, n])?;
    /// let is_above = solver.apply(Operator::Gt, &[power, n])?;
    /// let claim = solver.forall(&[n], is_above)?;
    /// let negated = solver.apply(Operator::Not, &[claim])?;
    /// solver.assert(negated)?;
    /// assert_eq!(solver.check(), Answer::Unsat);
    /// # Ok::<(), expsmt::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `body` is no formula, or `variables` are not one or more different variables.
    pub fn forall(&mut self, variables: &[Term], body: Term) -> Result<Term, Error> {
        self.quantified(true, variables, body, &[])
    }

    /// Like [`Self::forall`]. Each pattern is a list of terms, whose matches give the instances.
    ///
    /// # Errors
    ///
    /// As for [`Self::forall`].
    pub fn forall_with_patterns(
        &mut self,
        variables: &[Term],
        body: Term,
        patterns: &[&[Term]],
    ) -> Result<Term, Error> {
        self.quantified(true, variables, body, patterns)
    }

    /// The formula that `body` holds for some values of `variables`.
    ///
    /// # Errors
    ///
    /// As for [`Self::forall`].
    pub fn exists(&mut self, variables: &[Term], body: Term) -> Result<Term, Error> {
        self.quantified(false, variables, body, &[])
    }

    /// Makes `function(parameters)` equal to `body`, which may call it. No `pop` undoes that.
    ///
    /// # Errors
    ///
    /// If the function is not one of [`Self::function`] or has a definition, if `parameters` are not
    /// one or more different variables of its sorts, or if `body` has another sort than its result.
    pub fn define_recursive(
        &mut self,
        function: Function,
        parameters: &[Term],
        body: Term,
    ) -> Result<(), Error> {
        let (function, body) = (self.owner.open(function.0)?, self.owner.open(body.0)?);
        let declaration = self.terms.declaration(function).clone();
        if !declaration.is_free() || self.terms.definition(function).is_some() {
            return Err(Error::Invalid(format!("`{}` already has a meaning", declaration.name)));
        }
        let (free, bound) = self.bind(parameters)?;
        if !free.iter().map(|&variable| self.terms.sort(variable)).eq(&declaration.parameters) {
            return Err(Error::Sort(format!("the parameters do not fit `{}`", declaration.name)));
        }
        let body = language::as_sort(&mut self.terms, body, &declaration.sort)?;
        let body = self.terms.substitute(body, &free, &bound);
        language::define_recursive(
            &mut self.terms,
            &[Equation { function, parameters: bound.to_vec(), body }],
        );
        self.forget_result();
        Ok(())
    }

    fn quantified(
        &mut self,
        is_universal: bool,
        variables: &[Term],
        body: Term,
        patterns: &[&[Term]],
    ) -> Result<Term, Error> {
        let body = self.owner.open(body.0)?;
        let patterns = patterns
            .iter()
            .filter(|pattern| !pattern.is_empty())
            .map(|pattern| self.open_all(pattern));
        let mut patterns = patterns.collect::<Result<Vec<_>, _>>()?;
        let (free, variables) = self.bind(variables)?;
        let mut bound = |part: term::Term| self.terms.substitute(part, &free, &variables);
        patterns.iter_mut().flatten().for_each(|part| *part = bound(*part));
        let quantifier = Quantifier { is_universal, body: bound(body), variables, patterns };
        Ok(Term(self.owner.wrap(language::quantify(&mut self.terms, &quantifier)?)))
    }

    /// The variables, and a bound one for each.
    fn bind(&mut self, variables: &[Term]) -> Result<(Args, Args), Error> {
        let free = self.open_all(variables)?;
        let different =
            term::Set::from_iter(free.iter().filter(|&&variable| self.terms.is_var(variable)));
        if free.is_empty() || different.len() < free.len() {
            return Err(Error::Invalid("expected one or more different variables".into()));
        }
        let bound = free.iter().map(|&variable| self.terms.twin(variable, Origin::Bound)).collect();
        Ok((free, bound))
    }
}
