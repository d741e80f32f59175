//! Options, and the commands that leave the problem alone.

use super::{Session, option_names};
use crate::smtlib::failure::Result;
use crate::smtlib::read::{Kind, Sexpr};
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::time::Duration;

#[derive(Default)]
pub struct Settings {
    pub print_success: bool,
    pub timeout: Option<Duration>,
    pub max_effort: Option<u64>,
    /// The other options that were set, as they were written.
    values: BTreeMap<String, String>,
}

impl Settings {
    pub fn for_z3(&self) -> impl Iterator<Item = (String, String)> {
        let foreign = self
            .values
            .iter()
            .filter(|(keyword, _)| is_foreign(keyword) || *keyword == ":random-seed");
        foreign.map(|(keyword, value)| (option_names::for_z3(keyword), value.clone()))
    }

    pub fn is_on(&self, keyword: &str) -> bool {
        self.values.get(keyword).is_some_and(|value| value == "true")
    }
}

/// The value of a supported option before it is set, which also shows its type.
fn initial_value(keyword: &str) -> Option<&'static str> {
    Some(match keyword {
        ":print-success"
        | ":global-declarations"
        | ":interactive-mode"
        | ":produce-proofs"
        | ":produce-assertions"
        | ":produce-assignments"
        | ":produce-models"
        | ":produce-unsat-assumptions"
        | ":produce-unsat-cores" => "false",
        ":timeout" | ":rlimit" | ":reproducible-resource-limit" | ":random-seed" | ":verbosity" => {
            "0"
        }
        ":regular-output-channel" => "\"stdout\"",
        ":diagnostic-output-channel" => "\"stderr\"",
        _ => return None,
    })
}

/// One spelling for each option: the standard's if it has one, and otherwise Z3's.
fn canonical(keyword: Sexpr) -> Result<String> {
    let keyword = format!(":{}", option_names::for_z3(&keyword.keyword()?));
    let standard = keyword.replace('_', "-");
    Ok(if initial_value(&standard).is_some() { standard } else { keyword })
}

/// Whether it is spelled like an option of Z3, whose clients would stop at the reply `unsupported`.
fn is_foreign(keyword: &str) -> bool {
    keyword.contains(['.', '_'])
}

impl Session<'_> {
    pub(super) fn set_option(&mut self, command: Sexpr) -> Result<()> {
        let [_, keyword, value] = command.parts("(set-option keyword value)")?;
        let (is_z3_style, keyword) = (is_foreign(&keyword.keyword()?), canonical(keyword)?);
        match initial_value(&keyword) {
            Some("false") => _ = value.flag()?,
            Some("0") => _ = value.count()?,
            _ => {}
        }
        let is_supported = match (&*keyword, value.spelling()) {
            (":print-success", _) => {
                self.settings.print_success = value.flag()?;
                true
            }
            (":timeout", _) => {
                let milliseconds = value.count()?;
                self.settings.timeout =
                    (milliseconds > 0).then(|| Duration::from_millis(milliseconds));
                true
            }
            (":rlimit" | ":reproducible-resource-limit", _) => {
                self.settings.max_effort = Some(value.count()?);
                true
            }
            (":global-declarations", _) if self.stack.depth > 0 => {
                return Err(command.invalid("`:global-declarations` must be set before any push"));
            }
            (":regular-output-channel", value) => value == b"\"stdout\"",
            (":diagnostic-output-channel", value) => matches!(value, b"\"stdout\"" | b"\"stderr\""),
            (":auto_config" | ":incremental" | ":model", _) => true,
            (keyword, _) => {
                initial_value(keyword).is_some() || keyword.contains('.') || is_z3_style
            }
        };
        if is_supported {
            self.settings.values.insert(keyword, value.to_string());
        } else {
            self.say("unsupported");
        }
        Ok(())
    }

    pub(super) fn get_option(&mut self, command: Sexpr) -> Result<()> {
        let keyword = canonical(command.parts::<2>("(get-option keyword)")?[1])?;
        let value: Cow<str> = match self.settings.values.get(&*keyword) {
            _ if keyword == ":print-success" => self.settings.print_success.to_string().into(),
            Some(value) => value.clone().into(),
            None => initial_value(&keyword).unwrap_or("unsupported").into(),
        };
        self.say(value);
        Ok(())
    }

    pub(super) fn echo(&mut self, command: Sexpr) -> Result<()> {
        let [_, string] = command.parts("(echo string)")?;
        if string.kind() != Kind::String {
            return Err(string.expected("a string"));
        }
        self.say(string);
        Ok(())
    }
}

pub fn set_info(command: Sexpr) -> Result<()> {
    let keyword =
        command.items().nth(1).ok_or_else(|| command.expected("(set-info keyword ...)"))?;
    keyword.keyword().map(drop)
}

/// Every logic is taken as `ALL`. What the solver lacks is an error where it is used.
pub fn set_logic(command: Sexpr) -> Result<()> {
    command.parts::<2>("(set-logic name)")?[1].symbol().map(drop)
}
