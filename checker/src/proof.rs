//! Checks a proof, one step at a time.
//!
//! Each accepted step holds in every model of the assertions in which its suppositions hold.

use crate::failure::{Failure, Result, rejected, unreadable};
use crate::laws::Law;
use crate::operators;
use crate::problem::Assertion;
use crate::reader::{Reader, Typed};
use crate::rules;
use crate::sexpr::Sexpr::{self, List, Word};
use crate::terms::{FALSE, Sort, Term};
use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

/// One of `=`, `>=` and `>`, and its two sides as they were written.
type Comparison<'a> = (&'a str, Typed, Typed);

pub struct Fact<'a> {
    pub formula: Term,
    pub comparison: Option<Comparison<'a>>,
    /// The numbers of the suppositions that it rests on.
    pub suppositions: BTreeSet<usize>,
}

pub struct Proof<'r, 'a> {
    pub reader: Reader<'r, 'a>,
    pub laws: &'r HashMap<&'static str, Law>,
    /// The conjuncts of the assertions.
    pub inputs: BTreeSet<Term>,
    /// Why an assertion was left out, if one was.
    pub left_out: Option<Failure>,
    /// For each witness, the universal formula that it is a counterexample to, if there is any.
    pub witnesses: HashMap<Term, Term>,
    /// The number of the current step.
    pub number: usize,
    /// What the current step rests on so far.
    pub suppositions: BTreeSet<usize>,
    facts: HashMap<usize, Rc<Fact<'a>>>,
}

pub fn check<'r, 'a>(
    reader: Reader<'r, 'a>,
    laws: &'r HashMap<&'static str, Law>,
    assertions: &[Assertion],
    items: &[Sexpr<'a>],
) -> Result<()> {
    let formulas: Vec<Term> = assertions.iter().filter_map(|(f, _)| f.clone().ok()).collect();
    let left_out = assertions.iter().find_map(|(formula, line)| {
        Some(formula.clone().err()?.within(format_args!("line {line} of the problem")))
    });
    let mut proof = Proof {
        inputs: reader.terms.conjuncts(&formulas)?,
        reader,
        laws,
        left_out,
        witnesses: HashMap::new(),
        number: 0,
        suppositions: BTreeSet::new(),
        facts: HashMap::new(),
    };
    for item in items {
        match item.list()? {
            [Word("step"), number, claim, Word(rule), args @ ..] => proof
                .step(number.count()?, claim, rule, args)
                .map_err(|failure| failure.within(format_args!("step {number} ({rule:.60})")))?,
            [Word(kind @ ("define" | "witness")), Word(name), expr] => proof
                .introduce(name, *kind == "witness", expr)
                .map_err(|failure| failure.within(format_args!("{kind} {name:.60}")))?,
            _ => return item.expected("a step, a definition or a witness"),
        }
    }
    let Some(last) = proof.facts.get(&proof.number).filter(|last| last.formula == FALSE) else {
        return rejected("the last step does not claim `false`");
    };
    match last.suppositions.first() {
        Some(open) => rejected(format_args!("the supposition of step {open} is never discharged")),
        None => Ok(()),
    }
}

impl<'a> Proof<'_, 'a> {
    fn introduce(&mut self, name: &'a str, is_witness: bool, expr: &Sexpr<'a>) -> Result<()> {
        if !name.starts_with('@') || self.reader.is_bound(name) {
            return unreadable("the name must be new, and start with `@`");
        }
        let mut value = self.reader.term(expr)?;
        if is_witness {
            let terms = &mut *self.reader.terms;
            let universal = if value.sort == Sort::Bool { terms.not(value.term)? } else { FALSE };
            let Some(sort) = terms.bound_sort(universal) else {
                return rejected("the formula is not existential");
            };
            value = Typed { term: terms.new_constant(sort)?, sort };
            self.witnesses.insert(value.term, universal);
        }
        self.reader.bind(name, value);
        Ok(())
    }

    fn step(
        &mut self,
        number: usize,
        claim: &Sexpr<'a>,
        rule: &str,
        args: &[Sexpr<'a>],
    ) -> Result<()> {
        if number <= self.number {
            return unreadable("the numbers of the steps must rise, from 1 on");
        }
        self.number = number;
        let (formula, comparison) = self.claim(claim)?;
        rules::named(rule)?(self, formula, args)?;
        let suppositions = std::mem::take(&mut self.suppositions);
        self.facts.insert(number, Rc::new(Fact { formula, comparison, suppositions }));
        Ok(())
    }

    fn claim(&mut self, expr: &Sexpr<'a>) -> Result<(Term, Option<Comparison<'a>>)> {
        if let List(items) = expr
            && let [Word(relation @ ("=" | ">=" | ">")), left, right] = &items[..]
        {
            let sides = [self.reader.term(left)?, self.reader.term(right)?];
            let formula = operators::apply(self.reader.terms, relation, &sides)?.term;
            return Ok((formula, Some((relation, sides[0], sides[1]))));
        }
        Ok((self.reader.term_of(Sort::Bool, expr)?, None))
    }

    /// An earlier step, without taking on its suppositions.
    pub fn look_up(&self, number: &Sexpr) -> Result<Rc<Fact<'a>>> {
        match self.facts.get(&number.count()?) {
            Some(fact) => Ok(fact.clone()),
            None => rejected(format_args!("there is no earlier step {number}")),
        }
    }

    /// An earlier step, on which the current one rests from now on.
    pub fn premise(&mut self, number: &Sexpr) -> Result<Rc<Fact<'a>>> {
        let fact = self.look_up(number)?;
        self.reader.terms.budget.spend(2 * fact.suppositions.len())?;
        self.suppositions.extend(&fact.suppositions);
        Ok(fact)
    }
}
