//! What a command does, as far as its words tell.

use crate::settings::Setting;
use crate::token;

/// A `push` of more levels is not followed.
const MAX_LEVELS: usize = 1 << 16;

/// Both count from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub line: usize,
    pub column: usize,
}

impl Place {
    pub fn after(self, text: &[u8]) -> Self {
        let lines = text.iter().filter(|&&byte| byte == b'\n').count();
        let rest = text.iter().rev().take_while(|&&byte| byte != b'\n').count();
        Self { line: self.line + lines, column: rest + if lines == 0 { self.column } else { 0 } }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Core {
    Full,
    Assumptions,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    /// Text between commands, or a command that changes nothing.
    Inert,
    Check,
    /// A check after something that may be a power.
    WatchedCheck,
    GetCore(Core),
    Assertion,
    Declaration,
    Logic,
    Setting(Setting),
    Push(usize),
    Pop(usize),
    ResetAssertions,
    Reset,
    /// It turns a check into an optimisation until it is popped.
    Objective,
    /// We do not know what it does, but `reset` undoes it.
    Foreign,
}

impl Kind {
    /// Nothing, if the rest of the session cannot be followed after `command`.
    pub fn of(command: &[u8]) -> Option<Self> {
        let mut words = token::words(command);
        let name = words.next()?;
        Some(match name {
            b"assert" => Self::Assertion,
            b"declare-const" | b"declare-fun" | b"declare-sort" | b"declare-datatype"
            | b"declare-datatypes" | b"define-const" | b"define-fun" | b"define-sort"
            | b"define-fun-rec" | b"define-funs-rec" => Self::Declaration,
            b"check-sat" | b"check-sat-assuming" | b"check-sat-using" => Self::Check,
            b"push" | b"pop" => {
                let levels = match (words.next()?, words.next()) {
                    (b")", _) => 1,
                    (count, Some(b")")) if count[0].is_ascii_digit() => {
                        str::from_utf8(count).ok()?.parse().ok().filter(|&it| it <= MAX_LEVELS)?
                    }
                    _ => return None,
                };
                if name == b"push" { Self::Push(levels) } else { Self::Pop(levels) }
            }
            b"reset" | b"reset-assertions" if words.next()? != b")" => return None,
            b"reset" => Self::Reset,
            b"reset-assertions" => Self::ResetAssertions,
            b"get-unsat-core" if words.next()? == b")" => Self::GetCore(Core::Full),
            b"get-unsat-assumptions" if words.next()? == b")" => Self::GetCore(Core::Assumptions),
            b"set-logic" => Self::Logic,
            b"set-option" => {
                let mut word = || String::from_utf8_lossy(words.next().unwrap_or_default());
                Self::Setting(
                    Some(Setting::new(&word(), &word())).filter(|it| !it.hides_replies())?,
                )
            }
            b"minimize" | b"maximize" | b"assert-soft" => Self::Objective,
            b"set-info" | b"echo" | b"eval" | b"labels" | b"simplify" | b"apply" | b"display"
            | b"help" | b"exit" => Self::Inert,
            _ if name.starts_with(b"get-") => Self::Inert,
            // The file may hold any command, and so may a name between bars.
            b"include" | [b'|', ..] => return None,
            _ => Self::Foreign,
        })
    }
}

/// What the words of a command show.
#[derive(Clone, Copy, Debug, Default)]
pub struct Clues {
    pub has_power: bool,
    pub has_name: bool,
    has_binder: bool,
    has_arithmetic: bool,
}

impl Clues {
    pub fn note(&mut self, word: &[u8]) {
        match word {
            b"**" | b"^" | b"|**|" | b"|^|" => self.has_power = true,
            b":named" => self.has_name = true,
            b"forall" | b"exists" | b"define-fun-rec" | b"define-funs-rec" => {
                self.has_binder = true
            }
            b"Int" | b"+" | b"-" | b"*" | b"div" => self.has_arithmetic = true,
            _ => {}
        }
    }

    /// Errs towards yes. The solver has the last word.
    pub fn suggest_power(self) -> bool {
        self.has_power || (self.has_binder && self.has_arithmetic)
    }
}

/// A command of the client, or the text between two.
#[derive(Debug)]
pub struct Command {
    pub kind: Kind,
    pub text: Vec<u8>,
    pub clues: Clues,
    pub start: Place,
    pub end: Place,
}
