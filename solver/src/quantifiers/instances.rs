//! A problem that grows by instances, the cheapest first.
//!
//! An instance is free if it brings no new application, or none that could feed a loop. Any other
//! costs one for each, on top of what the terms that it matched have cost. Those of the last
//! assertion cost nothing, since that is where clients put their goal, and those of the assertions
//! that share an unknown with it cost less than the rest.

use super::grounding::Problem;
use super::matching::Matcher;
use super::triggers::Triggers;
use super::universal::Kind;
use crate::algebra::Conflict;
use crate::check::{Options, Stage};
use crate::congruence::{self, Class, Classes, Closure, Unknowns, is_foreign};
use crate::term::{Args, Features, Map, Set, Sort, Term, Terms};
use crate::{presolve, print};

/// The most instances that are added at a time, if they are free and if they are not.
const MAX_FREE_BATCH: usize = 400;
const MAX_BATCH: usize = 60;
/// New applications that cannot feed a loop can still be many.
const MAX_HARMLESS: usize = 40;
/// Free instances may call for more, but seldom for long.
const MAX_FREE_ROUNDS: usize = 8;
/// With patterns alone, matching ends after this many batches, since it may be a loop.
const MAX_BATCHES: usize = 12;
/// Without a power, more would only repeat what Z3 does with the patterns.
const MAX_BATCHES_WITHOUT_POWER: usize = 3;

struct Match {
    universal: usize,
    values: Args,
    /// What the instance costs.
    cost: u32,
    /// What its new terms will have cost.
    generation: u32,
    /// It has new applications that cost nothing.
    is_spared: bool,
}

pub struct Instances<'a> {
    pub problem: Problem<'a>,
    pub unknowns: Unknowns,
    options: &'a Options,
    /// For each universal formula, with the values of its instances.
    triggers: Vec<(Triggers, Vec<Args>)>,
    generations: Map<Term, u32>,
    batches_left: usize,
    harmless_left: usize,
}

impl<'a> Instances<'a> {
    pub fn new(terms: &Terms, problem: Problem<'a>, options: &'a Options) -> Self {
        let batches_left = match options.takes_instances_from_models() {
            true => usize::MAX,
            false if problem.has_any(terms, Features::EXP) => MAX_BATCHES,
            false => MAX_BATCHES_WITHOUT_POWER,
        };
        let unknowns =
            Unknowns::new(options.config.machine_words && problem.has_any(terms, Features::EXP));
        let (triggers, generations) = Default::default();
        let mut instances = Self {
            problem,
            unknowns,
            options,
            triggers,
            generations,
            batches_left,
            harmless_left: MAX_HARMLESS,
        };
        instances.date_by_distance(terms);
        instances
    }

    fn date_by_distance(&mut self, terms: &Terms) {
        let ground = self.problem.ground.clone();
        let goal = ground.last().map_or(&[][..], std::slice::from_ref);
        let is_unknown = |&term: &Term| {
            *terms.sort(term) == Sort::Int && (terms.is_var(term) || is_foreign(terms, term))
        };
        let mut near =
            Set::from_iter(terms.subterms(goal, |_| true).into_iter().filter(is_unknown));
        for term in terms.subterms(&ground, |_| true) {
            near.extend(terms.args(term).iter().any(|arg| near.contains(arg)).then_some(term));
        }
        self.date(terms, goal, 0);
        self.date(terms, &Vec::from_iter(ground.iter().copied().filter(|it| near.contains(it))), 1);
        self.date(terms, &ground, 2);
    }

    /// Adds a consequence of the problem, and tells whether it is new.
    pub fn add(&mut self, terms: &mut Terms, formula: Term, generation: u32) -> bool {
        let known = self.problem.ground.len();
        let is_new = self.problem.assert(terms, formula);
        if is_new {
            self.options.log(|| format!("instance: {}", print::for_log(terms, formula)));
            let new = self.problem.ground[known..].to_vec();
            self.date(terms, &new, generation);
        }
        is_new
    }

    fn date(&mut self, terms: &Terms, formulas: &[Term], generation: u32) {
        let new = terms.subterms(formulas, |term| !self.generations.contains_key(&term));
        self.generations.extend(new.into_iter().map(|term| (term, generation)));
    }

    pub fn close(&mut self, terms: &mut Terms, formulas: &[Term]) -> Result<Closure, Conflict> {
        let close = || congruence::close(terms, &mut self.unknowns, formulas, &self.options.config);
        presolve::counted(self.options, Stage::Presolve, close)
    }

    /// The closure of `formulas` with the free instances for them, and with all that the problem
    /// has gained since it had `known` ground formulas.
    pub fn saturate(
        &mut self,
        terms: &mut Terms,
        formulas: &[Term],
        known: usize,
    ) -> Result<Closure, Conflict> {
        let mut rounds = 0..MAX_FREE_ROUNDS;
        loop {
            let all = [formulas, &self.problem.ground[known..]].concat();
            let mut closure = self.close(terms, &all)?;
            if rounds.next().is_none() || !self.add_free(terms, &mut closure.classes) {
                return Ok(closure);
            }
        }
    }

    /// Whether there were any.
    pub fn add_free(&mut self, terms: &mut Terms, classes: &mut Classes) -> bool {
        let mut matches = self.matches(terms, classes, true);
        matches.truncate(MAX_FREE_BATCH);
        let mut is_new = self.add_all(terms, matches);
        presolve::counted(self.options, Stage::Instances, || {
            for instance in congruence::theory_instances(terms, classes) {
                is_new |= self.add(terms, instance, 1);
            }
        });
        is_new
    }

    /// Adds the cheapest of the instances that are `wanted`, and tells whether there were any.
    pub fn add_cheapest(
        &mut self,
        terms: &mut Terms,
        classes: &mut Classes,
        wanted: impl Fn(&Terms, Term) -> bool,
    ) -> bool {
        if self.batches_left == 0 {
            return false;
        }
        // A round takes time in proportion to the problem, so it should bring enough.
        let (mut batch, least) = (Vec::<Match>::new(), self.problem.ground.len() / 16);
        for found in self.matches(terms, classes, false) {
            let is_dearer = batch.last().is_some_and(|it| it.cost < found.cost);
            if batch.len() == MAX_BATCH || (is_dearer && batch.len() >= least) {
                break;
            }
            let instance = self.instance(terms, &found);
            batch.extend((!self.problem.has(instance) && wanted(terms, instance)).then_some(found));
        }
        self.batches_left -= usize::from(!batch.is_empty());
        self.add_all(terms, batch)
    }

    fn instance(&self, terms: &mut Terms, found: &Match) -> Term {
        self.problem.universals[found.universal].instance(terms, &found.values)
    }

    fn add_all(&mut self, terms: &mut Terms, matches: Vec<Match>) -> bool {
        let mut is_new = false;
        for found in matches {
            if found.is_spared && found.cost == 0 {
                let Some(left) = self.harmless_left.checked_sub(1) else { continue };
                self.harmless_left = left;
            }
            let instance = self.instance(terms, &found);
            is_new |= self.add(terms, instance, found.generation);
            self.triggers[found.universal].1.push(found.values);
        }
        is_new
    }

    /// Those that no earlier instance equals, the cheapest first.
    fn matches(&mut self, terms: &mut Terms, classes: &mut Classes, only_free: bool) -> Vec<Match> {
        if !self.options.config.instances {
            return Vec::new();
        }
        presolve::counted(self.options, Stage::Instances, || {
            let new = &self.problem.universals[self.triggers.len()..];
            self.triggers.extend(new.iter().map(|it| (Triggers::new(terms, it), Vec::new())));
            // The newest axioms are nearest to the goal.
            let places = (0..self.triggers.len()).rev();
            let mut found: Vec<Match> =
                places.flat_map(|at| self.matches_of(terms, classes, at, only_free)).collect();
            found.sort_by_key(|found| (found.cost, found.generation));
            found
        })
    }

    fn matches_of(
        &self,
        terms: &mut Terms,
        classes: &mut Classes,
        at: usize,
        only_free: bool,
    ) -> Vec<Match> {
        let ((triggers, taken), mut found) = (&self.triggers[at], Vec::new());
        let matcher = &mut Matcher::new(terms, classes, &self.problem.universals[at]);
        let is_law = self.problem.universals[at].kind == Kind::Law;
        let is_spared = triggers.is_harmless && self.harmless_left > 0;
        let mut seen: Option<Set<Vec<Class>>> = None;
        for trigger in triggers.all.iter().filter(|trigger| !only_free || trigger.cost == 0) {
            for binding in matcher.matches(&trigger.parts) {
                let earlier = || taken.iter().filter_map(|it| matcher.classes_of(it)).collect();
                let is_first = seen.get_or_insert_with(earlier).insert(binding.classes());
                let mut holds = |&sides: &[Term; 2]| matcher.are_equal(sides, &binding);
                if !is_first
                    || (trigger.is_loose && !triggers.premises.iter().all(&mut holds))
                    || triggers.conclusions.iter().any(holds)
                {
                    continue;
                }
                let is_new = |&&part: &&Term| matcher.class(part, &binding).is_none();
                let new = triggers.outermost.iter().filter(is_new).count() as u32;
                if is_law && new > 0 {
                    continue;
                }
                let own = trigger.cost + u32::from(is_law) + if is_spared { 0 } else { new };
                let ages = binding.matched.iter().filter_map(|term| self.generations.get(term));
                let generation = own + ages.max().unwrap_or(&0);
                if own == 0 || !only_free {
                    let cost = if own == 0 { 0 } else { generation };
                    found.push(Match {
                        universal: at,
                        values: binding.terms(),
                        cost,
                        generation,
                        is_spared: is_spared && new > 0,
                    });
                }
            }
        }
        found
    }
}
