//! Matches the lines of a solver's output with the commands that they reply to.
//!
//! SMT-LIB gives each query one reply, so an error beyond those is of a command that shapes the
//! problem, and the answers after it concern some other problem.

use super::Script;
use crate::{
    problem::{LeadIn, echo_key},
    store::Status,
};
use memchr::memmem;
use serde::{Deserialize, Serialize};

/// What the replies come to.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Replies {
    /// At most one for each check.
    pub answers: Vec<Status>,
    /// Where the line of each answer ends in standard output.
    pub answer_ends: Vec<usize>,
    /// The first `(error …)` line that is not excused, or else the first of all.
    pub error: Option<String>,
    /// How many answers came before the first error that is not excused.
    pub failed_after: Option<usize>,
    /// The sum of the numbers that follow [`Script::counter`].
    pub count: Option<f64>,
}

pub struct Reader<'a> {
    script: &'a Script,
    replies: Replies,
    /// What is still to be replied to before the next answer.
    open: LeadIn,
    /// Whether that includes a command that was put in to get a model.
    awaits_model: bool,
    /// How many parentheses of a reply are open.
    depth: isize,
}

impl<'a> Reader<'a> {
    pub fn new(script: &'a Script) -> Self {
        // Before the first check there is nothing to ask about, so no error is a query's.
        let open = LeadIn { queries: 0, ..script.lead_ins.first().cloned().unwrap_or_default() };
        let awaits_model = script.asks_for_models;
        Self { script, replies: Replies::default(), open, awaits_model, depth: 0 }
    }

    /// `line` may be only the start of one. The whole ends at `end`, and has `balance` more opening
    /// parentheses than closing ones.
    pub fn read(&mut self, line: &[u8], balance: isize, end: usize) {
        if self.open.echoes.front().is_some_and(|echo| *echo == echo_key(line)) {
            self.open.echoes.pop_front();
        } else if let Some(status) = Status::printed_as(line) {
            self.answer(status, end);
        } else if line.starts_with(b"(error") {
            self.error(line);
        } else {
            self.count(line);
            if self.depth == 0 && line.starts_with(b"(") {
                self.reply(line, balance);
            } else if self.depth == 0 {
                self.word(line);
            }
            if self.depth > 0 || line.starts_with(b"(") {
                self.depth = (self.depth + balance).max(0);
            }
        }
    }

    pub fn finish(self) -> Replies {
        self.replies
    }

    fn answer(&mut self, status: Status, end: usize) {
        let Replies { answers, answer_ends, .. } = &mut self.replies;
        if answers.len() < self.script.checks {
            answers.push(status);
            answer_ends.push(end);
            self.open = self.script.lead_ins.get(answers.len()).cloned().unwrap_or_default();
            (self.awaits_model, self.depth) = (self.script.asks_for_models, 0);
        }
    }

    fn error(&mut self, line: &[u8]) {
        let text = String::from_utf8_lossy(line).into_owned();
        // Some solvers pass over `get-model` in silence, so its place alone excuses no error.
        let Replies { answers, error, failed_after, .. } = &mut self.replies;
        let signs: &[_] =
            if answers.is_empty() { &["produce-models"] } else { &["model", "unsatisfiable"] };
        let is_about_model = signs.iter().any(|sign| text.to_lowercase().contains(sign));
        if self.awaits_model && is_about_model {
            self.awaits_model = false;
        } else if self.open.queries > 0 {
            self.open.queries -= 1;
        } else if failed_after.is_none() {
            (*failed_after, *error) = (Some(answers.len()), None);
        }
        error.get_or_insert(text);
    }

    /// A query has succeeded, unless these are statistics that a flag asked for.
    fn reply(&mut self, line: &[u8], balance: isize) {
        let is_attribute = line.starts_with(b"(:");
        if !is_attribute && self.awaits_model {
            self.awaits_model = false;
        } else if !is_attribute || self.open.has_info && balance == 0 {
            self.open.queries = self.open.queries.saturating_sub(1);
        } else if self.open.statistics > 0 {
            self.open.statistics -= 1;
            self.open.queries = self.open.queries.saturating_sub(1);
        }
    }

    /// A reply without parentheses uses up its query as any other does.
    fn word(&mut self, line: &[u8]) {
        let is_word = !line.is_empty() && line != b"success" && !line.contains(&b' ');
        let is_value = is_word && self.open.words > 0;
        if is_value || line == b"unsupported" {
            self.open.words -= usize::from(is_value);
            self.open.queries = self.open.queries.saturating_sub(1);
        }
    }

    fn count(&mut self, line: &[u8]) {
        let number = self.script.counter.as_ref().and_then(|name| {
            let rest = line[memmem::find(line, name.as_bytes())? + name.len()..].trim_ascii();
            let digits = rest.split(|byte| !byte.is_ascii_digit()).next()?;
            str::from_utf8(digits).ok()?.parse::<f64>().ok().filter(|it| it.is_finite())
        });
        if let Some(number) = number {
            *self.replies.count.get_or_insert(0.0) += number;
        }
    }
}
