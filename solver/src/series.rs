//! Checks in a row, which do not each pay for the assertions that they share.
//!
//! All that is kept is about a prefix of the assertions, and goes as soon as that prefix does.

use crate::check::{Options, Outcome, Verdict};
use crate::engine;
use crate::limits::meter;
use crate::presolve::Outline;
use crate::term::{Model, Term, Terms};

/// Assertions with fewer terms than this cost less to solve again than to index.
const MIN_TERMS: usize = if cfg!(test) { 0 } else { 1000 };

#[derive(Default)]
pub struct Series {
    previous: Vec<Term>,
    /// Each of these is about so many of the previous assertions.
    outline: Option<(usize, Option<Outline>)>,
    model: Option<(usize, Model)>,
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
            self.outline =
                Some((shared, Outline::new(terms, &assertions[..shared], &options.config)));
        }
        let (covered, Some(outline)) = self.outline.as_ref()? else { return None };
        let slice = outline.slice(terms, &assertions[*covered..], &options.config)?;
        options.log(|| {
            format!("{} formulas stand for the {} assertions", slice.len(), assertions.len())
        });
        let outcome = engine::check(terms, &slice, options);
        let verdict = match outcome.verdict {
            Verdict::Sat(part) => {
                let (_, known) = self.model.as_ref().filter(|known| known.0 >= *covered)?;
                Verdict::Sat(outline.complete(terms, &slice, part, known)?)
            }
            other => other,
        };
        Some(Outcome { verdict, ..outcome })
    }
}
