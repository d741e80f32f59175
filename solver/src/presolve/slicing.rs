//! An index of assertions that many checks share, so that each takes only the part that it touches.
//!
//! A slice holds consequences of those assertions, so what refutes it refutes all. It is closed
//! under sharing a variable, apart from the eliminated ones. So a model of it can be completed from
//! any model of the assertions, by moving eliminated variables back into their bounds.

use crate::algebra::{Algebra, Atom, Facts, Poly, Range, Relation, evaluate};
use crate::config::Config;
use crate::linear::Rows;
use crate::linear::projection::{self, Projection, is_plain};
use crate::number::Int;
use crate::simplify::{Powers, Simplifier};
use crate::term::{Evaluator, Features, Map, Model, Op, Set, Term, Terms, Value};
use std::collections::BTreeSet;

enum Block {
    Formula(Term),
    Rows(Rows),
}

#[derive(Default)]
struct Uses {
    /// What a slice with the variable needs.
    blocks: Vec<usize>,
    /// The steps whose bounds hold it.
    steps: Vec<usize>,
}

/// It refers to no term that is newer than the assertions.
#[derive(Default)]
pub struct Slicer {
    /// Those of the steps come first.
    blocks: Vec<Block>,
    eliminated: Vec<Term>,
    uses: Map<Term, Uses>,
    /// They may depend on any other, through functions, sorts or division by zero.
    entangled: Vec<Term>,
}

impl Slicer {
    /// Nothing if the linear assertions have no model.
    pub fn new(terms: &mut Terms, assertions: &[Term], config: &Config) -> Option<Self> {
        let (mut slicer, mut rows, mut others) = (Self::default(), Rows::new(), Vec::new());
        let (mut algebra, facts) = (Algebra::new(terms, config), Facts::default());
        let simplifier = &mut Simplifier::new(&mut algebra, &facts, Powers::Apart);
        for conjunct in simplifier.algebra.terms.conjuncts(assertions) {
            if simplifier.algebra.terms.plain_variables(conjunct).is_none() {
                slicer.entangled.push(conjunct);
                continue;
            }
            match plain_row(simplifier, conjunct) {
                Some(row) => rows.push(row),
                None => others.push(conjunct),
            }
        }
        let kept = terms.variables(&[&others[..], &slicer.entangled].concat());
        let Projection { steps, rest } =
            projection::project(rows, &kept.into_iter().collect()).ok()?;
        for (index, (variable, rows)) in steps.into_iter().enumerate() {
            for leaf in
                rows.iter().flat_map(|(form, _)| form.leaves()).filter(|&leaf| leaf != variable)
            {
                slicer.uses.entry(leaf).or_default().steps.push(index);
            }
            slicer.eliminated.push(variable);
            slicer.add(Block::Rows(rows), vec![variable]);
        }
        for row in rest {
            let variables = row.0.leaves().collect();
            slicer.add(Block::Rows(vec![row]), variables);
        }
        for formula in others {
            slicer.add(Block::Formula(formula), terms.variables(&[formula]));
        }
        Some(slicer)
    }

    fn add(&mut self, block: Block, needed_by: Vec<Term>) {
        for variable in needed_by {
            self.uses.entry(variable).or_default().blocks.push(self.blocks.len());
        }
        self.blocks.push(block);
    }

    /// `query` and what it needs of the assertions, unless that is most of them.
    pub fn slice(&self, terms: &mut Terms, query: &[Term], config: &Config) -> Option<Vec<Term>> {
        let mut formulas = [query, &self.entangled].concat();
        let (mut algebra, mut taken, mut seen) =
            (Algebra::new(terms, config), Set::default(), Set::default());
        let mut waiting = algebra.terms.variables(&formulas);
        while let Some(variable) = waiting.pop() {
            let uses = self.uses.get(&variable).filter(|_| seen.insert(variable));
            for &block in
                uses.iter().flat_map(|uses| &uses.blocks).filter(|&&block| taken.insert(block))
            {
                let start = formulas.len();
                match &self.blocks[block] {
                    Block::Formula(formula) => formulas.push(*formula),
                    Block::Rows(rows) => formulas
                        .extend(rows.iter().map(|(form, range)| algebra.membership(form, range))),
                }
                waiting.extend(algebra.terms.variables(&formulas[start..]));
            }
        }
        (taken.len() + self.entangled.len() <= self.blocks.len() / 2).then_some(formulas)
    }

    /// A model of the assertions that agrees with `part` on the `slice`, and with `known`, a model of
    /// the assertions, wherever it can.
    pub fn complete(
        &self,
        terms: &Terms,
        slice: &[Term],
        part: Model,
        known: &Model,
    ) -> Option<Model> {
        let (values, mut model) =
            (part.constants, Model { constants: known.constants.clone(), ..part });
        let changed = terms.variables(slice);
        let settled: Set<Term> = changed.iter().copied().collect();
        for symbol in changed.iter().filter_map(|&variable| terms.as_var(variable)) {
            model.constants.remove(&symbol);
        }
        model.constants.extend(values);
        let steps = |variable: &Term| {
            self.uses.get(variable).into_iter().flat_map(|uses| uses.steps.iter().copied())
        };
        let mut due: BTreeSet<usize> = changed.iter().flat_map(steps).collect();
        while let Some(step) = due.pop_last() {
            let (variable, Block::Rows(rows)) = (self.eliminated[step], &self.blocks[step]) else {
                return None;
            };
            if !settled.contains(&variable)
                && let Some(value) = moved(terms, &model, variable, rows)
            {
                model.constants.insert(terms.as_var(variable)?, Value::Int(value));
                due.extend(steps(&variable));
            }
        }
        Some(model)
    }
}

/// The nearest value of `variable` within its bounds, if it lies outside.
fn moved(terms: &Terms, model: &Model, variable: Term, rows: &Rows) -> Option<Int> {
    let mut evaluator = Evaluator::new(terms, model);
    let mut shifts = Range::ALL;
    for (form, range) in rows {
        let room = range.plus(&Range::point(-evaluate(form, &mut evaluator).ok()?));
        shifts = shifts.meet(&room.unscaled(form.coefficient(&[variable])?));
    }
    let shift = Some(shifts.smallest()).filter(|shift| !shift.is_zero())?;
    Some(evaluator.int(variable).ok()? + shift)
}

fn plain_row(simplifier: &mut Simplifier, conjunct: Term) -> Option<(Poly, Range)> {
    let terms = &*simplifier.algebra.terms;
    let is_positive = terms.op(conjunct) != Op::Not;
    let atom = if is_positive { conjunct } else { terms.args(conjunct)[0] };
    if terms.any_has(terms.args(atom), Features::NON_POLYNOMIAL) {
        return None;
    }
    let Atom::Constraint(constraint) = simplifier.comparison(atom, is_positive)? else {
        return None;
    };
    let fits = constraint.relation != Relation::Unequal
        && is_plain(simplifier.algebra.terms, &constraint.form);
    fits.then(|| ((*constraint.form).clone(), constraint.range()))
}
