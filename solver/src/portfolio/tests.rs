//! The turns, on searches that follow a script, and each real search by itself.

use super::shares::{Role, Share};
use super::*;
use crate::check::Options;
use crate::config::{Config, Technique};
use crate::smtlib::assertions_of;

type Diary = Rc<RefCell<Vec<(char, u64)>>>;
type Turn = Result<Option<Verdict>, Reason>;

/// It spends `factor` times its effort, and ends its turns as `script` says, and then with nothing.
struct Scripted {
    name: char,
    factor: u64,
    script: Vec<Turn>,
    diary: Diary,
}

impl<'a> Turns<'a> for Scripted {
    fn turn(&mut self, context: &mut Context<'a>, effort: u64) -> Turn {
        self.diary.borrow_mut().push((self.name, effort));
        let spent = (effort % u64::MAX) * self.factor;
        context.options.recorder.update(|statistics| statistics.own_effort += spent);
        if self.script.is_empty() { Ok(None) } else { self.script.remove(0) }
    }
}

fn rotation<'a>(entries: Vec<(Share, u64, Vec<Turn>)>, diary: &Diary) -> Rotation<'a> {
    let mut rotation = Rotation::default();
    for ((share, factor, script), name) in entries.into_iter().zip('a'..) {
        rotation.add(share, Scripted { name, factor, script, diary: diary.clone() });
    }
    rotation
}

fn share(quarters: u64, role: Role) -> Share {
    Share { quarters, role, starts_over: false }
}

fn gave_up(why: &str) -> Reason {
    Reason::Incomplete(why.into())
}

#[test]
fn a_search_gets_its_share_less_what_it_has_overrun() {
    let (terms, options, diary) = (&mut Terms::default(), Options::default(), Diary::default());
    let context = &mut Context::new(terms, &options);
    let general = |quarters| share(quarters, Role::General);
    let mut all = rotation(vec![(general(3), 1, vec![]), (general(1), 3, vec![])], &diary);
    (0..4).for_each(|_| assert!(all.turn(context, 40).unwrap().is_none()));
    let (a, b) = (('a', 30), ('b', 10));
    assert_eq!(*diary.borrow(), [a, b, a, a, a, b]);
}

#[test]
fn a_search_that_starts_over_is_not_interrupted_once_it_is_alone() {
    let (terms, options, diary) = (&mut Terms::default(), Options::default(), Diary::default());
    let quitter = (shares::REFINEMENT, 1, vec![Ok(None), Err(gave_up("a"))]);
    let mut all = rotation(vec![quitter, (shares::PLAIN_Z3, 1, vec![])], &diary);
    let context = &mut Context::new(terms, &options);
    (0..2).for_each(|_| assert!(all.turn(context, 8).unwrap().is_none()));
    assert_eq!(*diary.borrow(), [('a', 4), ('b', 4), ('a', 4), ('b', u64::MAX)]);
}

#[test]
fn the_reason_is_the_clearest_of_a_general_search() {
    let failing = |role, turns, reason| {
        let script = (0..turns).map(|_| Ok(None)).chain([Err(reason)]).collect();
        (share(1, role), 1, script)
    };
    let (terms, options, diary) = (&mut Terms::default(), Options::default(), Diary::default());
    let entries = vec![
        failing(Role::General, 0, gave_up("vague")),
        failing(Role::General, 1, Reason::NumberTooLarge),
        failing(Role::Specialist, 2, Reason::NoLemma),
        (share(1, Role::Aside), 1, vec![]),
    ];
    let (mut all, context) = (rotation(entries, &diary), &mut Context::new(terms, &options));
    let turns = Vec::from_iter((0..3).map(|_| all.turn(context, 12).err()));
    assert_eq!(turns, [None, None, Some(Reason::NumberTooLarge)]);
}

#[test]
fn a_limit_ends_all_searches_and_a_rejected_model_only_its_own() {
    let (terms, options, diary) = (&mut Terms::default(), Options::default(), Diary::default());
    let scripts = [Ok(Some(Verdict::Sat(Model::default()))), Err(Reason::Timeout), Ok(None)];
    let entries = scripts.into_iter().map(|turn| (shares::REFINEMENT, 1, vec![turn])).collect();
    let (mut all, context) = (rotation(entries, &diary), &mut Context::new(terms, &options));
    assert!(matches!(all.turn(context, 24), Ok(Some(Verdict::Sat(_)))));
    assert_eq!(all.moves_on(context, gave_up("rejected")), Ok(()));
    assert_eq!(all.turn(context, 24).err(), Some(Reason::Timeout));
    assert_eq!(*diary.borrow(), [('a', 8), ('b', 12)]);
}

/// The answer without plain Z3 within a bounded effort, and the log.
fn answer(script: &str, config: Config) -> (Option<bool>, Vec<String>) {
    let (mut terms, assertions) = assertions_of(script);
    let lines = std::sync::Arc::new(std::sync::Mutex::new(Vec::new()));
    let log = lines.clone();
    let options = Options {
        config: config.without(Technique::PlainZ3),
        max_effort: Some(3_000_000),
        log: Some(std::sync::Arc::new(move |line| log.lock().unwrap().push(line.to_owned()))),
        ..Options::default()
    };
    let answer = match crate::engine::check(&mut terms, &assertions, &options).verdict {
        Verdict::Sat(_) => Some(true),
        Verdict::Unsat => Some(false),
        Verdict::Unknown(_) => None,
    };
    (answer, lines.lock().unwrap().clone())
}

fn count(log: &[String], start: &str) -> usize {
    log.iter().filter(|line| line.starts_with(start)).count()
}

#[test]
fn arithmetic_within_a_heap_gets_induction_without_z3() {
    let script = "(declare-sort Ref 0) (declare-const n Ref) (declare-const other Ref)
        (declare-const old (Array Ref Int)) (declare-const new (Array Ref Int))
        (assert (forall ((r Ref)) (or (= r other) (= (select new r) (select old r)))))
        (assert (and (distinct n other) (>= (select old n) 0)))
        (assert (distinct (mod (** 3 (** 2 (select new n))) (** 2 (+ (select old n) 1))) 1))";
    let (found, log) = answer(script, Config::default());
    assert_eq!((found, count(&log, "starting Z3")), (Some(false), 0));
    assert_eq!(answer(script, Config::default().without(Technique::Combine)).0, None);
}

#[test]
fn one_refuted_case_rules_out_all_that_share_its_reason() {
    let mut script =
        String::from("(declare-fun f (Int) Int) (declare-const n Int) (declare-const c Bool)");
    for step in 0..30 {
        let (this, next) = (format!("(f {step})"), format!("(f {})", step + 1));
        script += &format!(
            "(assert (or (< (* n n) (- {next} {this}) 9) (> (* n n) (- {this} {next}) 9)))"
        );
    }
    script += "(assert (>= n 0)) (assert (= (mod (** 4 n) 3) (ite c 0 2)))";
    let (mut terms, assertions) = assertions_of(&script);
    let options = Options::default();
    let context = &mut Context::new(&mut terms, &options);
    let verdict = by_cases_alone(context, &assertions, 1_000_000);
    assert!(matches!(verdict, Some(Verdict::Unsat)));
    assert!(options.recorder.finish().iterations <= 4);
}

#[test]
fn instances_reach_the_solvers_that_are_running() {
    let mut script = String::from(
        "(declare-fun size (Int) Int) (declare-const n Int) (declare-const c Bool)
         (assert (forall ((i Int)) (! (=> (> i 0) (>= (size i) (* 2 (size (- i 1))))) :pattern ((size i)))))",
    );
    script += "(assert (and (>= n 0) (>= (size n) (** 2 n)) (< (size (+ n 12)) (** 2 (+ n 12)))))";
    for config in [Config::default().without(Technique::Presolve), Config::default()] {
        let (found, log) = answer(&script, config);
        assert_eq!(found, Some(false));
        // A search for a counterexample starts a solver of its own.
        let (instances, starts) = (count(&log, "instance"), count(&log, "starting Z3: the incr"));
        assert!(instances >= 12 && starts * 5 <= instances, "{log:#?}");
    }
}
