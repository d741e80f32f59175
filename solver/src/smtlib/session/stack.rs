//! The assertion stack. Each check starts afresh from it, so nothing derived can outlive a pop.

use super::Session;
use crate::language::Error;
use crate::smtlib::elaborate::{Mark, Scope};
use crate::smtlib::failure::Result;
use crate::smtlib::read::Sexpr;
use crate::term::Term;
use std::collections::BTreeMap;

#[derive(Default)]
pub struct Stack {
    pub assertions: Vec<Term>,
    /// The names of the assertions that have one, by index.
    pub names: BTreeMap<usize, String>,
    /// The assertions as they were written, by index, under `:produce-assertions`.
    pub sources: BTreeMap<usize, String>,
    /// An assertion is missing, so a model proves nothing.
    pub is_incomplete: bool,
    /// The number of pushed levels.
    pub depth: u64,
    frames: Vec<Frame>,
}

/// The state before one `push`, of however many levels.
struct Frame {
    depth: u64,
    assertions: usize,
    is_incomplete: bool,
    mark: Mark,
}

impl Session<'_> {
    pub(super) fn assert(&mut self, command: Sexpr) -> Result<()> {
        let [_, expr] = command.parts("(assert term)")?;
        let index = self.stack.assertions.len();
        self.stack.assertions.push(self.scope.formula(expr)?);
        if expr.head() == b"!"
            && let Some(name) = expr.items().skip_while(|item| item.spelling() != b":named").nth(1)
        {
            self.stack.names.insert(index, name.to_string());
        }
        if self.settings.is_on(":produce-assertions") || self.settings.is_on(":interactive-mode") {
            self.stack.sources.insert(index, expr.to_string());
        }
        self.last = None;
        Ok(())
    }

    pub(super) fn push(&mut self, command: Sexpr) -> Result<()> {
        let Stack { depth, is_incomplete, .. } = self.stack;
        let deeper = depth.checked_add(levels(command)?);
        self.stack.depth = deeper.ok_or_else(|| command.invalid("too many levels"))?;
        if self.stack.depth > depth {
            let (assertions, mark) = (self.stack.assertions.len(), self.scope.mark());
            self.stack.frames.push(Frame { depth, assertions, is_incomplete, mark });
        }
        Ok(())
    }

    pub(super) fn pop(&mut self, command: Sexpr) -> Result<()> {
        let stack = &mut self.stack;
        let target = stack.depth.checked_sub(levels(command)?);
        let target = target.ok_or_else(|| command.fail(Error::NothingToPop))?;
        while stack.depth > target
            && let Some(frame) = stack.frames.last()
        {
            stack.assertions.truncate(frame.assertions);
            stack.names.split_off(&frame.assertions);
            stack.sources.split_off(&frame.assertions);
            stack.is_incomplete = frame.is_incomplete;
            stack.depth = target.max(frame.depth);
            if !self.settings.is_on(":global-declarations") {
                self.scope.restore(frame.mark);
            }
            stack.frames.pop_if(|frame| frame.depth == stack.depth);
            self.last = None;
        }
        Ok(())
    }

    pub(super) fn reset_assertions(&mut self, command: Sexpr) -> Result<()> {
        command.parts::<1>("(reset-assertions)")?;
        (self.stack, self.last) = (Stack::default(), None);
        if !self.settings.is_on(":global-declarations") {
            self.scope = Scope::new();
            self.restart_clock();
        }
        Ok(())
    }

    pub(super) fn reset(&mut self, command: Sexpr) -> Result<()> {
        command.parts::<1>("(reset)")?;
        // A client that waits for `success` is unlikely to ask for it again.
        let print_success = self.settings.print_success;
        *self = Self {
            has_checked: self.has_checked,
            checks: self.checks,
            has_failed: self.has_failed,
            undeclared_interpreted: std::mem::take(&mut self.undeclared_interpreted),
            ..Self::new(self.script)
        };
        self.settings.print_success = print_success;
        Ok(())
    }
}

/// The argument of `push` or `pop`, which is 1 if it is left out.
fn levels(command: Sexpr) -> Result<u64> {
    match command.parts::<1>("") {
        Ok(_) => Ok(1),
        Err(_) => command.parts::<2>("(push numeral) or (pop numeral)")?[1].count(),
    }
}
