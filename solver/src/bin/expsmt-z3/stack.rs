//! The commands that are in force, as text: enough for a new Z3, or for the solver, to take over.

use crate::command::{Command, Kind, Place};
use crate::settings::{NO_TIMEOUT, Setting, Settings};
use crate::token;
use std::io::Write;

#[derive(Default)]
pub struct Stack {
    pub settings: Settings,
    /// Those of the command line, as commands.
    parameters: Vec<u8>,
    /// A `push` has an entry for each level.
    entries: Vec<Command>,
    /// The indices of those entries.
    levels: Vec<usize>,
    /// The index of the first entry that suggests a power, and that the solver has not cleared.
    suspect: Option<usize>,
    /// Where Z3 has reported errors, in order.
    errors: Vec<Place>,
    /// The command since which the entries do not tell all that Z3 holds.
    foreign: Option<Place>,
}

impl Stack {
    pub fn new(parameters: &[(String, String)]) -> Self {
        let mut stack = Self::default();
        for (name, value) in parameters {
            let setting = Setting::new(name, value);
            let is_plain = value.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'.');
            if !stack.settings.apply(&setting) && is_plain {
                _ = write!(stack.parameters, "(set-option :{name} {value})");
            }
        }
        stack
    }

    pub fn follow(&mut self, command: Command) {
        match command.kind {
            Kind::Inert | Kind::Check | Kind::WatchedCheck | Kind::GetCore(_) => {}
            Kind::Setting(ref setting) if self.settings.apply(setting) => {}
            Kind::Push(levels) => {
                for _ in 0..levels {
                    let (kind, text) = (Kind::Push(1), b"(push 1)".into());
                    self.add(Command { kind, text, ..command });
                }
            }
            Kind::Pop(levels) => {
                // Z3 refuses to pop more than there is.
                let depth = self.levels.len().checked_sub(levels);
                let Some(&start) = depth.and_then(|depth| self.levels.get(depth)) else { return };
                let is_global = self.settings.has_global_declarations;
                self.retain(start, is_global, |kind| match kind {
                    Kind::Declaration => is_global,
                    kind => matches!(kind, Kind::Setting(_) | Kind::Logic),
                });
            }
            // Unlike the standard, Z3 keeps the levels and the declarations.
            Kind::ResetAssertions => {
                self.retain(0, true, |kind| !matches!(kind, Kind::Assertion | Kind::Objective));
            }
            Kind::Reset => {
                self.retain(0, false, |kind| matches!(kind, Kind::Setting(_)));
                self.foreign = None;
            }
            Kind::Foreign => self.foreign = Some(command.start),
            _ => self.add(command),
        }
    }

    fn add(&mut self, entry: Command) {
        match &entry.kind {
            Kind::Push(_) => self.levels.push(self.entries.len()),
            // Clients repeat their options with each goal.
            kind @ Kind::Setting(_) => {
                let kinds = self.entries.iter().rev().map(|entry| &entry.kind);
                let mut settings = kinds.take_while(|kind| matches!(kind, Kind::Setting(_)));
                if let Some(distance) = settings.position(|earlier| earlier == kind) {
                    self.entries.remove(self.entries.len() - 1 - distance);
                }
            }
            _ => {}
        }
        if entry.clues.suggest_power() {
            self.suspect.get_or_insert(self.entries.len());
        }
        self.entries.push(entry);
    }

    /// Drops the entries from `start` on that do not stay.
    fn retain(&mut self, start: usize, names_stay: bool, stays: impl Fn(&Kind) -> bool) {
        self.levels.truncate(self.levels.partition_point(|&index| index < start));
        self.suspect.take_if(|index| *index >= start);
        for entry in self.entries.split_off(start) {
            if stays(&entry.kind) {
                self.add(entry);
            } else if names_stay && entry.clues.has_name {
                self.foreign = Some(entry.start);
            }
        }
    }

    pub fn note_error(&mut self, place: Place) {
        self.errors.insert(self.errors.partition_point(|&error| error < place), place);
    }

    pub fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    fn is_rejected(&self, command: &Command) -> bool {
        let next = self.errors.partition_point(|&error| error < command.start);
        self.errors.get(next).is_some_and(|&error| error < command.end)
    }

    pub fn suggests_power(&self) -> bool {
        self.suspect.is_some()
    }

    /// Spares the next checks the question. What a macro holds counts only where it is used.
    pub fn note_no_power(&mut self) {
        self.suspect = self.entries.iter().position(|entry| {
            let is_recursive =
                || token::words(&entry.text).next().is_some_and(|it| it.ends_with(b"-rec"));
            entry.kind == Kind::Declaration && entry.clues.suggest_power() && !is_recursive()
        });
    }

    /// Why our `unsat` could not stand for Z3's, if it could not.
    pub fn obstacle(&self) -> Option<String> {
        if let Some(obstacle) = self.settings.obstacle {
            return Some(obstacle.into());
        }
        let unclear = self.entries.iter().find(|command| match &command.kind {
            Kind::Objective => true,
            // Z3 may have done a part of it.
            Kind::Declaration | Kind::Push(_) => self.is_rejected(command),
            Kind::Assertion => command.clues.has_name && self.is_rejected(command),
            Kind::Setting(setting) => setting.is_about_scopes() && self.is_rejected(command),
            _ => false,
        });
        let place = self.foreign.or(unclear.map(|command| command.start))?;
        Some(format!("the command in line {} cannot be followed", place.line + 1))
    }

    /// A setting that Z3 rejected may stand for an equal one that it took.
    fn is_in_force(&self, command: &Command) -> bool {
        matches!(command.kind, Kind::Setting(_)) || !self.is_rejected(command)
    }

    /// The commands that bring a new Z3 to this state. They have no more lines than the client's.
    pub fn for_z3(&self) -> Vec<u8> {
        let Settings { timeout, rlimit, .. } = self.settings;
        // The limits come last, since they also cut a `push` short.
        let mut text = limits(timeout.and(Some(NO_TIMEOUT)), rlimit.and(Some(0)));
        // Z3 keeps the first term of an assertion that it rejects for having more.
        let is_due = |it: &&Command| it.kind == Kind::Assertion || self.is_in_force(it);
        self.entries.iter().filter(is_due).for_each(|command| text.extend(&command.text));
        text.extend(limits(timeout, rlimit));
        text
    }

    pub fn for_solver(&self) -> Vec<u8> {
        let mut text = self.parameters.clone();
        self.entries
            .iter()
            .filter(|it| self.is_in_force(it))
            .for_each(|command| text.extend(&command.text));
        text.extend(limits(None, self.settings.rlimit));
        text
    }
}

fn limits(timeout: Option<u32>, rlimit: Option<u32>) -> Vec<u8> {
    let set = |(name, limit): (_, Option<u32>)| Some(format!("(set-option :{name} {})", limit?));
    String::from_iter([("timeout", timeout), ("rlimit", rlimit)].into_iter().filter_map(set)).into()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::splitter::Splitter;

    fn after(script: &str) -> Stack {
        let mut stack = Stack::default();
        Splitter::default().split(script.as_bytes()).into_iter().for_each(|it| stack.follow(it));
        stack
    }

    #[test]
    fn a_long_session_leaves_only_what_is_in_force() {
        let goal = |round| {
            format!(
                "(reset)(set-option :a true)(set-logic ALL)(assert p)(push 3)(set-option :b 1)
                 (set-option :timeout {round})(declare-const q Bool)(check-sat)(pop 2)(pop 5)"
            )
        };
        assert_eq!(
            String::from_utf8(after(&String::from_iter((1..=9).map(goal))).for_z3()).unwrap(),
            "(set-option :timeout 4294967295)(set-option :b 1)(set-option :a true)(set-logic ALL)\
             (assert p)(push 1)(set-option :b 1)(set-option :timeout 9)"
        );
    }

    #[test]
    fn axioms_without_a_power_are_asked_about_once() {
        let axiom = "(assert (forall ((x Int)) (> (f x) x)))";
        let mut stack = after(axiom);
        assert!(stack.suggests_power());
        stack.note_no_power();
        assert!(!stack.suggests_power());
        stack.follow(Splitter::default().split(axiom.as_bytes()).remove(0));
        assert!(stack.suggests_power());

        let mut stack = after("(define-fun unused ((n Int)) Int (** 2 n))");
        stack.note_no_power();
        assert!(stack.suggests_power());
    }
}
