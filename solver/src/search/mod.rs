//! The refinement loop of the paper: Alg. 2, with the phasing of Alg. 3.

mod phase;
mod relevant;

use crate::backend::{Backend, Candidate, Reply};
use crate::check::{Options, Stage};
use crate::config::Technique;
use crate::lemmas::{Point, Power, Refiner, Shape};
use crate::limits::Reason;
use crate::print;
use crate::term::{Features, Model, Term, Terms};
use phase::Phase;

/// How one pass through the loop ends.
pub enum Iteration {
    Sat(Model),
    Unsat,
    Continue,
    /// Z3 gave up, for this reason.
    GaveUp(String),
}

/// What Z3 makes of the formula with `exp` uninterpreted.
enum Abstraction {
    Model(Model),
    Counterexample(Vec<Point>),
    NoModel,
    GaveUp(String),
}

pub struct Search<'a> {
    /// With the lemmas, this is the paper's φ.
    pub formulas: Vec<Term>,
    pub lemmas: Vec<(Technique, Term)>,
    /// The powers of the formulas in the last iteration's counterexample, if it had one.
    pub counterexample: Vec<Point>,
    subterms: Vec<Term>,
    powers: Vec<Power>,
    refiner: Refiner,
    phase: Phase,
    options: &'a Options,
}

impl<'a> Search<'a> {
    /// `formulas` are preprocessed.
    pub fn new(terms: &mut Terms, formulas: Vec<Term>, options: &'a Options) -> Self {
        let subterms = terms.subterms(&formulas, |_| true);
        let closed = subterms.iter().filter(|&&term| !terms.has(term, Features::BOUND_VARIABLE));
        let powers: Vec<_> = closed.filter_map(|&term| Power::of(terms, term)).collect();
        let mut refiner = Refiner::new(&options.config, &Shape::of(terms, &subterms));
        let opening = refiner.opening(terms, &powers);
        let phase = Phase::first(options.config.phasing && !powers.is_empty());
        let (lemmas, counterexample) = Default::default();
        let mut search =
            Self { formulas, lemmas, counterexample, subterms, powers, refiner, phase, options };
        search.record(terms, opening);
        search
    }

    /// Tells a new `backend` all that is known, and starts the current bound over with it.
    pub fn resume_with(&mut self, terms: &Terms, backend: &mut Backend) {
        let lemmas: Vec<Term> = self.lemmas.iter().map(|&(_, lemma)| lemma).collect();
        backend.assert(terms, &self.formulas);
        backend.assert(terms, &lemmas);
        self.phase = self.phase.again();
    }

    /// The body of the loop in Alg. 3. With [`Phase::Single`] it is that of Alg. 2.
    pub fn iterate(
        &mut self,
        terms: &mut Terms,
        backend: &mut Backend,
    ) -> Result<Iteration, Reason> {
        let bounds = self.phase.bounds(terms, &self.powers);
        match (self.solve(terms, backend, &bounds)?, self.phase) {
            (Abstraction::Counterexample(_), Phase::Unsat { .. }) => self.phase = self.phase.next(),
            (Abstraction::Counterexample(points), _) => {
                let refute = || self.refiner.refute(terms, &points);
                let lemmas = self.options.recorder.timed(Stage::Lemmas, refute)?;
                backend.assert(terms, &self.record(terms, lemmas));
            }
            (Abstraction::Model(model), _) => return Ok(Iteration::Sat(model)),
            (Abstraction::NoModel | Abstraction::GaveUp(_), Phase::Sat { .. }) => {
                self.phase = self.phase.next();
            }
            (Abstraction::NoModel, _) => return Ok(Iteration::Unsat),
            (Abstraction::GaveUp(why), _) => return Ok(Iteration::GaveUp(why)),
        }
        Ok(Iteration::Continue)
    }

    fn solve(
        &mut self,
        terms: &mut Terms,
        backend: &mut Backend,
        bounds: &[Term],
    ) -> Result<Abstraction, Reason> {
        self.counterexample.clear();
        let found = match backend.check(terms, bounds)? {
            Reply::Sat(candidate) => self.classify(terms, candidate, true),
            Reply::Guess(candidate) => self.classify(terms, candidate, false),
            Reply::Unsat => Some(Abstraction::NoModel),
            Reply::Unknown(why) => Some(Abstraction::GaveUp(why)),
        };
        self.options.stop.check()?;
        let found = found.unwrap_or_else(|| Abstraction::GaveUp("Z3's model is unreadable".into()));
        let summary = match &found {
            Abstraction::Model(_) => "a model",
            Abstraction::Counterexample(_) => "a counterexample",
            Abstraction::NoModel => "no model",
            Abstraction::GaveUp(why) => why,
        };
        let number = self.options.recorder.update(|statistics| statistics.iterations);
        self.options.log(|| format!("iteration {number}, {}: {summary}", self.phase));
        Ok(found)
    }

    /// A candidate that is no model of the abstraction can still be a counterexample.
    fn classify(
        &mut self,
        terms: &mut Terms,
        mut candidate: Candidate,
        is_model: bool,
    ) -> Option<Abstraction> {
        let points = self.powers.iter().map(|&power| relevant::point(&mut candidate, terms, power));
        let points: Vec<Point> = points.collect::<Option<_>>()?;
        if !points.iter().all(Point::is_right) {
            self.counterexample = points.clone();
            relevant::with_mirror_images(&mut candidate, terms, points)
                .map(Abstraction::Counterexample)
        } else if is_model {
            candidate.model(terms, &self.subterms).map(Abstraction::Model)
        } else {
            Some(Abstraction::GaveUp("Z3 cannot confirm its model".into()))
        }
    }

    fn record(&mut self, terms: &Terms, found: Vec<(Technique, Term)>) -> Vec<Term> {
        for &(technique, lemma) in &found {
            self.options.log(|| format!("{technique} lemma: {}", print::for_log(terms, lemma)));
            let recorder = &self.options.recorder;
            recorder.update(|statistics| *statistics.lemmas.entry(technique).or_default() += 1);
        }
        self.lemmas.extend(&found);
        found.into_iter().map(|(_, lemma)| lemma).collect()
    }
}
