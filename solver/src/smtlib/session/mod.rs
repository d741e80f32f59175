//! The state of a running script. The commands are in one file for each family.

mod certificate;
mod check;
mod clock;
mod convert;
mod declare;
mod info;
mod inspect;
mod labels;
mod option_names;
mod options;
mod powers;
mod recover;
mod stack;

use super::Script;
use super::elaborate::{Scope, command_feature};
use super::failure::Result;
use super::read::{Sexpr, text};
use crate::certify::Lack;
use crate::check::{Lemmas, Statistics};
use crate::incremental::Series;
use crate::limits::{Reason, Stop};
use std::fmt::{Display, Write};

pub struct Session<'a> {
    /// The reply to the current command.
    pub reply: String,
    /// The warnings about the current command, each with its offset.
    pub warnings: Vec<(usize, String)>,
    /// The certificate of the answer just given, or why it has none, if one was asked for.
    pub certificate: Option<std::result::Result<String, Lack>>,
    pub has_exited: bool,
    script: &'a Script,
    settings: options::Settings,
    scope: Scope,
    stack: stack::Stack,
    series: Series,
    /// The last check, until the assertions change.
    last: Option<check::LastCheck>,
    statistics: Statistics,
    /// An answer was just given, so what options print after it is due, with these lemmas.
    sequel: Option<Option<Lemmas>>,
    /// The limits on reading up to the next check.
    reading: Stop,
    /// Why the rest of the file is skipped.
    reading_ended: Option<Reason>,
    /// What all checks so far have spent, in the units of `:rlimit`.
    effort: u64,
    has_checked: bool,
    /// How many commands have asked for a check. A certificate names its check by that number.
    checks: usize,
    has_logic: bool,
    /// A command failed that may be valid, so later errors may be mere consequences.
    has_refused: bool,
    /// A command failed that the checker of certificates would not pass over.
    has_failed: bool,
    undeclared_interpreted: Vec<&'a str>,
}

impl<'a> Session<'a> {
    pub fn new(script: &'a Script) -> Self {
        let mut session = Self {
            reply: String::new(),
            warnings: Vec::new(),
            certificate: None,
            has_exited: false,
            script,
            settings: options::Settings::default(),
            scope: Scope::new(),
            stack: stack::Stack::default(),
            series: Series::default(),
            last: None,
            statistics: Statistics::default(),
            sequel: None,
            reading: Stop::default(),
            reading_ended: None,
            effort: 0,
            has_checked: false,
            checks: 0,
            has_logic: false,
            has_refused: false,
            has_failed: false,
            undeclared_interpreted: script.interpreted.iter().map(String::as_str).collect(),
        };
        session.restart_clock();
        session
    }

    /// Runs one command, or takes note that it could not be read.
    pub fn run(&mut self, command: Result<Sexpr>) -> Result<()> {
        let command = command.inspect_err(|failure| self.note_failure(failure, true))?;
        self.checks += usize::from(matches!(command.head(), b"check-sat" | b"check-sat-assuming"));
        if let Some(reason) = self.reading_ended.clone() {
            return self.skip(command, reason);
        }
        let mark = self.scope.mark();
        let result = match command.head() {
            _ if self.script.convert => self.convert(command),
            name if name == b"assert" || name.starts_with(b"de") => {
                self.read(command, |session| session.execute(command))
            }
            _ => self.execute(command),
        };
        if let Some(reason) = self.reading_ended.clone() {
            return self.skip(command, reason);
        }
        match result {
            Ok(()) if self.reply.is_empty() && self.settings.print_success => {
                self.say("success");
            }
            Ok(()) => {}
            Err(failure) => {
                self.scope.restore(mark);
                self.recover(command, &failure);
                return Err(failure);
            }
        }
        Ok(())
    }

    fn execute(&mut self, command: Sexpr) -> Result<()> {
        match command.head() {
            b"assert" => self.assert(command),
            b"declare-fun" | b"declare-const" => self.deferring(command, Self::declare_function),
            b"define-fun" | b"define-const" => self.deferring(command, Self::define_function),
            b"define-fun-rec" | b"define-funs-rec" => {
                self.deferring(command, Self::define_recursive)
            }
            b"declare-datatype" | b"declare-datatypes" => self.scope.declare_datatypes(command),
            b"declare-sort" => self.declare_sort(command),
            b"define-sort" => self.define_sort(command),
            b"push" => self.push(command),
            b"pop" => self.pop(command),
            b"reset-assertions" => self.reset_assertions(command),
            b"reset" => self.reset(command),
            b"check-sat" | b"check-sat-assuming" => self.check_sat(command),
            b"get-model" => self.get_model(command),
            b"get-proof" => self.get_proof(command),
            b"get-value" => self.inspect(command, Self::get_value),
            b"eval" => self.inspect(command, Self::eval),
            b"get-assignment" => self.inspect(command, Self::get_assignment),
            b"labels" => self.inspect(command, Self::labels),
            b"get-assertions" => self.get_assertions(command),
            b"get-unsat-core" => self.get_unsat_core(command, true),
            b"get-unsat-assumptions" => self.get_unsat_core(command, false),
            b"get-info" => self.get_info(command),
            b"get-option" => self.get_option(command),
            b"set-option" => self.set_option(command),
            b"set-info" => options::set_info(command),
            b"set-logic" => options::set_logic(command),
            b"echo" => self.echo(command),
            b"exit" => command.parts::<1>("(exit)").map(|_| self.has_exited = true),
            b"" => Err(command.expected("a command")),
            name => Err(match (text(name), command_feature(&text(name))) {
                (name, Some(feature)) => command.unsupported(format_args!("{feature} (`{name}`)")),
                (name, None) => command.invalid(format_args!("unknown command `{name:.60}`")),
            }),
        }
    }

    /// Stands in for `execute` once reading alone has reached a limit.
    fn skip(&mut self, command: Sexpr, reason: Reason) -> Result<()> {
        match command.head() {
            b"check-sat" | b"check-sat-assuming" => self.answer_unread(reason),
            b"echo" | b"exit" | b"get-info" => return self.execute(command),
            name if name.starts_with(b"get-") => {
                return Err(command.fail(clock::cut_short(&reason)));
            }
            _ => {}
        }
        Ok(())
    }

    pub fn say(&mut self, line: impl Display) {
        _ = writeln!(self.reply, "{line}");
    }

    fn warn(&mut self, place: Sexpr, warning: impl Display) {
        self.warnings.push((place.offset(), warning.to_string()));
    }

    /// What the user may have overlooked, once the script is over.
    pub fn hints(&self) -> impl Iterator<Item = String> {
        let unchecked = (!self.has_checked && !self.script.convert)
            .then(|| "the input has no (check-sat), so nothing was solved".to_owned());
        let undeclared = self.undeclared_interpreted.iter();
        undeclared
            .map(|name| format!("`{name}` was not declared, so not read as exp"))
            .chain(unchecked)
    }
}

/// What the declarations and assertions of a script amount to.
#[cfg(test)]
pub fn assertions_of(text: &str) -> (crate::term::Terms, Vec<crate::term::Term>) {
    let (script, mut input) = (Script::default(), text.as_bytes());
    let (mut reader, mut session) = (super::read::Reader::new(&mut input), Session::new(&script));
    while let Some(command) = reader.next_command().unwrap() {
        if !command.as_ref().is_ok_and(|command| command.head() == b"check-sat") {
            session.run(command).unwrap();
        }
    }
    (session.scope.terms, session.stack.assertions)
}
