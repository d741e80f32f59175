//! Checks in a row, which do not each pay for the assertions that they share.
//!
//! All that is kept is about a prefix of the assertions, and goes as soon as that prefix does.

use crate::check::{Options, Verdict};
use crate::confirm::{Confirmed, Dependencies};
use crate::engine::{self, Outcome};
use crate::limits::meter;
use crate::presolve::Slicer;
use crate::term::{Model, Term, Terms};

/// Assertions with fewer terms than this cost less to solve again than to index.
const MIN_TERMS: usize = if cfg!(test) { 50 } else { 1000 };

#[derive(Default)]
pub struct Series {
    previous: Vec<Term>,
    /// Each of these is about so many of the previous assertions.
    outline: Option<(usize, Option<(Slicer, Dependencies)>)>,
    model: Option<(usize, Confirmed)>,
}

impl Series {
    /// As [`engine::check`].
    pub fn check(&mut self, terms: &mut Terms, assertions: &[Term], options: &Options) -> Outcome {
        let shared = self.keep_shared(terms, assertions);
        let applies = options.config.projection
            && options.config.presolve
            && terms.definitions().next().is_none();
        if !applies || terms.len() < MIN_TERMS {
            return engine::check(terms, assertions, options);
        }
        let size = terms.len();
        let outcome =
            meter::until(&options.stop, || self.by_slice(terms, assertions, shared, options));
        terms.truncate(size);
        let outcome =
            outcome.ok().flatten().unwrap_or_else(|| engine::check(terms, assertions, options));
        let covered = self.outline.as_ref().map_or(usize::MAX, |outline| outline.0);
        if let Verdict::Sat(model) = &outcome.verdict
            && self.model.as_ref().is_none_or(|known| known.0 < covered)
        {
            self.model = Some((assertions.len(), model.clone()));
        }
        outcome
    }

    /// Forgets what is not about the assertions that this check shares with the last, and counts those.
    fn keep_shared(&mut self, terms: &mut Terms, assertions: &[Term]) -> usize {
        // The number of a term that was dropped may now be that of another.
        let lasting = terms.take_low_water_mark();
        let pairs = self.previous.iter().zip(assertions);
        let shared = pairs.take_while(|(old, new)| old == new && old.index() < lasting).count();
        self.previous.truncate(shared);
        self.previous.extend(&assertions[shared..]);
        self.model.iter_mut().for_each(|(covered, _)| *covered = shared.min(*covered));
        self.outline.take_if(|(covered, _)| *covered > shared || 2 * *covered < shared);
        shared
    }

    fn by_slice(
        &mut self,
        terms: &mut Terms,
        assertions: &[Term],
        shared: usize,
        options: &Options,
    ) -> Option<Outcome> {
        let is_large =
            || assertions[..shared].iter().any(|assertion| assertion.index() >= MIN_TERMS);
        if self.outline.is_none() && is_large() {
            let base = &assertions[..shared];
            let outline = Slicer::new(terms, base, &options.config);
            self.outline =
                Some((shared, outline.map(|outline| (outline, Dependencies::new(terms, base)))));
        }
        let (covered, Some((outline, dependencies))) = self.outline.as_ref()? else { return None };
        let slice = outline.slice(terms, &assertions[*covered..], &options.config)?;
        options.log(|| {
            format!("{} formulas stand for the {} assertions", slice.len(), assertions.len())
        });
        let outcome = engine::check(terms, &slice, options);
        let verdict = match outcome.verdict {
            Verdict::Sat(part) => {
                let (_, known) = self.model.as_ref().filter(|known| known.0 >= *covered)?;
                let model = outline.complete(terms, &slice, Model::clone(&part), known)?;
                let due = [&dependencies.affected(known, &model), &assertions[*covered..]].concat();
                Verdict::Sat(engine::confirm(terms, &due, &model, &options.quiet()).ok()?)
            }
            other => other,
        };
        Some(Outcome { verdict, ..outcome })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::term::Sort;

    /// 0 ≤ x₀ < x₁ < … and the variables.
    fn chain(terms: &mut Terms, length: usize) -> (Vec<Term>, Vec<Term>) {
        let variables: Vec<Term> = (0..length).map(|_| terms.variable("x", Sort::Int)).collect();
        let mut links = vec![terms.ge(variables[0], 0)];
        links.extend(variables.windows(2).map(|pair| terms.lt(pair[0], pair[1])));
        (links, variables)
    }

    /// Whether `query` is satisfiable beside `base`, and the work that it took. It is popped after.
    fn round(
        series: &mut Series,
        terms: &mut Terms,
        base: &[Term],
        query: impl FnOnce(&mut Terms) -> Term,
    ) -> (bool, u64) {
        let size = terms.len();
        let (assertions, start) = ([base, &[query(terms)]].concat(), meter::spent());
        let verdict = series.check(terms, &assertions, &Options::default()).verdict;
        terms.truncate(size);
        assert!(!matches!(verdict, Verdict::Unknown(_)));
        (matches!(verdict, Verdict::Sat(_)), meter::spent() - start)
    }

    #[test]
    fn the_first_check_is_linear_in_the_base_and_later_ones_hardly_depend_on_it() {
        let [short, long] = [200, 2000].map(|length| {
            let (series, terms) = (&mut Series::default(), &mut Terms::default());
            let (base, variables) = chain(terms, length);
            let (exponent, last) = (terms.variable("n", Sort::Int), variables[length - 1]);
            [2, 3, 5].map(|root| {
                let (is_sat, work) = round(series, terms, &base, |terms| {
                    let power = terms.exp(root, exponent);
                    terms.eq(last, power)
                });
                assert!(is_sat);
                work
            })
        });
        assert!(long[0] <= 15 * short[0] && long[2] <= 3 * short[2], "{short:?}, {long:?}");
    }

    #[test]
    fn a_popped_assertion_is_forgotten_even_if_another_gets_its_number() {
        let (series, terms) = (&mut Series::default(), &mut Terms::default());
        let (mut base, variables) = chain(terms, 100);
        let (size, mut numbers) = (terms.len(), Vec::new());
        for (bound, expected) in [(1000, false), (-1000, true)] {
            base.push(terms.ge(variables[0], bound));
            for _ in 0..3 {
                assert_eq!(
                    round(series, terms, &base, |terms| terms.le(variables[9], 500)).0,
                    expected
                );
            }
            numbers.extend(base.pop());
            terms.truncate(size);
        }
        assert_eq!(numbers[0], numbers[1]);
    }
}
