//! The refinement loop: Alg. 2 with the phasing of Alg. 3.

mod budgets;
mod phase;
mod relevant;
mod shortcuts;

use crate::backend::{Backend, Procedure, Reply, Strategy};
use crate::config::Technique;
use crate::engine::{Options, Verdict};
use crate::lemmas::{Point, Power, Refiner, Shape};
use crate::print;
use crate::reason::Reason;
use crate::statistics::{Stage, Statistics};
use crate::term::{Model, Term, Terms};
use budgets::Rotation;
use phase::Phase;

/// Z3's effort to find out which lemmas a proof used.
const CORE_BUDGET: u32 = 20_000_000;

/// Such counterexamples may still be refuted by lemmas without large numbers, but seldom for long.
const MAX_OVERSIZED: u32 = 64;

/// What one Z3 call found.
enum Step {
    Model(Model),
    Counterexample(Vec<Point>),
    NoModel,
    GaveUp(String),
}

pub struct Search {
    pub terms: Terms,
    pub statistics: Statistics,
    pub lemmas: Vec<(Technique, Term)>,
    formulas: Vec<Term>,
    subterms: Vec<Term>,
    powers: Vec<Power>,
    options: Options,
    /// How many counterexamples had a power too large for a lemma.
    oversized: u32,
}

impl Search {
    pub fn new(
        terms: Terms,
        formulas: Vec<Term>,
        options: Options,
        statistics: Statistics,
    ) -> Self {
        let subterms = terms.subterms(&formulas, |_| true);
        let powers = subterms.iter().filter_map(|&term| Power::of(&terms, term)).collect();
        Self {
            terms,
            statistics,
            lemmas: Vec::new(),
            formulas,
            subterms,
            powers,
            options,
            oversized: 0,
        }
    }

    pub fn run(&mut self) -> Verdict {
        let verdict = self.refine().unwrap_or_else(Verdict::Unknown);
        if self.options.keep_lemmas && matches!(verdict, Verdict::Unsat) {
            self.keep_used_lemmas();
        }
        verdict
    }

    fn refine(&mut self) -> Result<Verdict, Reason> {
        let config = self.options.config.clone();
        let mut refiner = Refiner::new(&config, &Shape::of(&self.terms, &self.subterms));
        let opening = refiner.opening(&mut self.terms, &self.powers);
        self.record(opening);
        let mut phase = Phase::first(config.phasing && !self.powers.is_empty());
        let mut rotation = config.budgets.then(Rotation::default);
        let mut backend =
            self.backend(rotation.as_ref().map_or(Strategy::STANDARD, Rotation::strategy));
        let mut dives = 0;
        loop {
            let step = self.step(&mut backend, phase)?;
            if let Step::Counterexample(points) = &step
                && let Some(verdict) = self.repair(points)
            {
                return Ok(verdict);
            }
            match (step, phase) {
                (Step::Model(model), _) => return Ok(Verdict::Sat(model)),
                (Step::Counterexample(_), Phase::Unsat { .. }) => phase = phase.next(),
                (Step::Counterexample(points), _) => {
                    let lemmas = self.refute(&mut refiner, &points)?;
                    backend.assert(&self.terms, &lemmas);
                }
                (Step::NoModel | Step::GaveUp(_), Phase::Sat { .. }) => phase = phase.next(),
                (Step::NoModel, _) => return Ok(Verdict::Unsat),
                (Step::GaveUp(why), _) => {
                    let next = rotation.as_mut().and_then(|rotation| rotation.after(&why));
                    backend = self.backend(next.ok_or(Reason::Incomplete(why))?);
                    phase = phase.again();
                }
            }
            if rotation
                .as_ref()
                .is_some_and(|rotation| rotation.is_dive_due(dives, self.statistics.iterations))
            {
                if let Some(verdict) = self.dive_again(dives) {
                    return Ok(verdict);
                }
                dives += 1;
            }
        }
    }

    /// A solver that knows the formulas and all lemmas so far.
    fn backend(&mut self, strategy: Strategy) -> Backend {
        self.options.log(|| format!("starting Z3: {strategy}"));
        self.statistics.timed(Stage::Z3, || {
            let mut backend = Backend::new(strategy);
            backend.assert(&self.terms, &self.formulas);
            backend.assert(
                &self.terms,
                &self.lemmas.iter().map(|&(_, lemma)| lemma).collect::<Vec<_>>(),
            );
            backend
        })
    }

    fn step(&mut self, backend: &mut Backend, phase: Phase) -> Result<Step, Reason> {
        self.options.stop.check()?;
        self.statistics.iterations += 1;
        let terms = &mut self.terms;
        let bounds = phase.bounds(terms, &self.powers);
        let step = self.statistics.timed(Stage::Z3, || {
            let (mut candidate, is_guess) = match backend.check(terms, &bounds) {
                Reply::Sat(candidate) => (candidate, false),
                Reply::Guess(candidate) => (candidate, true),
                Reply::Unsat => return Some(Step::NoModel),
                Reply::Unknown(why) => return Some(Step::GaveUp(why)),
            };
            let points =
                self.powers.iter().map(|&power| relevant::point(&mut candidate, terms, power));
            let points: Vec<Point> = points.collect::<Option<_>>()?;
            if points.iter().all(Point::is_right) {
                if is_guess {
                    return Some(Step::GaveUp("Z3 cannot confirm its model".into()));
                }
                return candidate.model(terms, &self.subterms).map(Step::Model);
            }
            let on_demand = self.options.config.normal_form;
            relevant::with_mirror_images(&mut candidate, terms, points, on_demand)
                .map(Step::Counterexample)
        });
        // An interrupted Z3 may report anything.
        self.options.stop.check()?;
        let step = step.unwrap_or_else(|| Step::GaveUp("Z3's model is unreadable".into()));
        self.options.log(|| {
            let found = match &step {
                Step::Model(_) => "a model",
                Step::Counterexample(_) => "a counterexample",
                Step::NoModel => "no model",
                Step::GaveUp(why) => why,
            };
            format!("iteration {}, {phase}: {found}", self.statistics.iterations)
        });
        Ok(step)
    }

    fn refute(&mut self, refiner: &mut Refiner, points: &[Point]) -> Result<Vec<Term>, Reason> {
        let found =
            self.statistics.timed(Stage::Lemmas, || refiner.refute(&mut self.terms, points));
        if points.iter().any(Point::is_too_large) {
            self.oversized += 1;
            if found.is_empty() || self.oversized > MAX_OVERSIZED {
                return Err(Reason::NumberTooLarge);
            }
        }
        if found.is_empty() {
            return Err(Reason::NoLemma);
        }
        Ok(self.record(found))
    }

    fn record(&mut self, found: Vec<(Technique, Term)>) -> Vec<Term> {
        for &(technique, lemma) in &found {
            self.options
                .log(|| format!("{technique} lemma: {}", print::for_log(&self.terms, lemma)));
            *self.statistics.lemmas.entry(technique).or_default() += 1;
        }

        self.lemmas.extend(&found);
        found.into_iter().map(|(_, lemma)| lemma).collect()
    }

    /// Keeps all lemmas if Z3 cannot repeat the proof within its budget.
    fn keep_used_lemmas(&mut self) {
        let all = std::mem::take(&mut self.lemmas);
        let mut backend = self.backend(Strategy {
            procedure: Procedure::Incremental,
            seed: 0,
            budget: Some(CORE_BUDGET),
        });
        let lemmas: Vec<Term> = all.iter().map(|&(_, lemma)| lemma).collect();
        let used = backend.core(&self.terms, &lemmas).unwrap_or_else(|| vec![true; all.len()]);
        self.lemmas =
            all.into_iter().zip(used).filter_map(|(lemma, used)| used.then_some(lemma)).collect();
    }
}
