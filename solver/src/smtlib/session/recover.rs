//! Makes sure that no later answer is wrong for want of a command that failed.

use super::Session;
use crate::language::Error;
use crate::language::Operator;
use crate::smtlib::elaborate::Meaning;
use crate::smtlib::failure::Failure;
use crate::smtlib::read::Sexpr;

impl Session<'_> {
    pub(super) fn recover(&mut self, command: Sexpr, failure: &Failure) {
        let name = command.head();
        let declares = name.starts_with(b"declare-") || name.starts_with(b"define-");
        let is_harmless = name.starts_with(b"get-")
            || name.starts_with(b"set-")
            || matches!(name, b"echo" | b"eval" | b"labels" | b"pop");
        // It may be valid whatever the error says, if it has a name that could not be declared, or
        // declares one again, as Z3 allows for other sorts.
        let meaning = |name: &[u8]| self.scope.names.get(name).cloned();
        let is_deferred = |name: &[u8]| matches!(meaning(name), Some(Meaning::Deferred(_)));
        let subject = command.items().nth(1).and_then(|subject| subject.symbol().ok());
        let overloads = match name.starts_with(b"declare-datatype") {
            true => command.any_symbol(|name| meaning(name).is_some()),
            false => declares && subject.and_then(meaning).is_some(),
        };
        self.has_refused |= overloads || (!is_harmless && command.any_symbol(is_deferred));
        self.has_failed |= !is_harmless || name == b"pop" || name == b"set-option";
        if name.starts_with(b"check-sat") {
            self.last = None;
        } else if !is_harmless {
            self.note_failure(failure, !declares);
        }
        let subjects = match (name, command.items().nth(1)) {
            (b"define-funs-rec", Some(list)) => {
                list.items().filter_map(|f| f.items().next()).collect()
            }
            (_, subject) if declares => Vec::from_iter(subject),
            _ => Vec::new(),
        };
        for name in subjects.into_iter().filter_map(|subject| subject.symbol().ok()) {
            if Operator::named(name).is_some() && self.scope.names.get(name).is_none() {
                self.scope.names.bind(name, Meaning::Refused);
            }
        }
    }

    pub(super) fn note_failure(&mut self, failure: &Failure, may_assert: bool) {
        self.has_failed = true;
        self.has_refused |= matches!(failure.error, Error::Unsupported(_) | Error::Limit(_));
        let is_seen = self.script.interactive || self.settings.print_success;
        if may_assert && (self.has_refused || !is_seen) {
            self.stack.is_incomplete = true;
            self.last = None;
        }
    }
}
