//! The `check-sat` commands of a script, and the `:status` in force at each.

use super::{commands, items};
use crate::store::Status;
use memchr::memmem;
use serde::{Deserialize, Serialize};
use std::{collections::VecDeque, mem};

/// What a script asks.
#[derive(Serialize, Deserialize)]
pub struct Checks {
    /// The answer to each check, where it is known. There is at least one.
    pub expected: Vec<Option<Status>>,
    /// What else makes a solver print before each check; empty if nothing does.
    pub lead_ins: Vec<LeadIn>,
}

/// The commands before a check, back to the one before, that a solver replies to.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct LeadIn {
    /// How many ask for a model, a core or the like. These may fail, as `get-model` does after
    /// `unsat`, and leave the later answers as good as they were.
    pub queries: usize,
    /// Whether `get-info` is among them, whose reply looks like statistics.
    pub has_info: bool,
    /// How many ask for the statistics themselves.
    pub statistics: usize,
    /// How many may get a mere word, such as `true` or `3`.
    pub words: usize,
    /// The lines that `echo` prints and that could pass for a reply, each as [`echo_key`] has it.
    pub echoes: VecDeque<Vec<u8>>,
}

/// What is alike in a line of `echo`'s argument and in the line that is printed, since Z3 drops
/// the quotes and the standard keeps them.
pub fn echo_key(line: &[u8]) -> Vec<u8> {
    let unquoted = Vec::from_iter(line.iter().copied().take(400).filter(|&byte| byte != b'"'));
    unquoted.trim_ascii().iter().copied().take(100).collect()
}

fn misleading_lines(echo: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    let lines = echo.split(|&byte| byte == b'\n');
    lines.map(echo_key).filter(|line| line.starts_with(b"(") || Status::printed_as(line).is_some())
}

impl Checks {
    /// A `:status` belongs to the next check. It stays in force after that only while it must
    /// still hold: `sat` until something is asserted, and `unsat` until something is retracted.
    pub fn of(text: &[u8]) -> Self {
        let (mut expected, mut lead_ins, mut lead_in) = (Vec::new(), Vec::new(), LeadIn::default());
        let (mut declared, mut implied) = (None, None);
        // Searching is far quicker than splitting into tokens.
        let is_plain = memmem::find(text, b":status").is_none()
            && memmem::find(text, b"echo").is_none()
            && memmem::find_iter(text, b"check-sat").nth(1).is_none();
        for command in commands(if is_plain { &[] } else { text }) {
            match command.words {
                [b"set-info", b":status", word] => declared = Some(answer(word)),
                [name, first, _] if command.is_check() => {
                    let assumes = name != b"check-sat" || !first.is_empty();
                    let inherited = implied.filter(|&it| !assumes || it == Status::Unsat);
                    let status = declared.take().unwrap_or(inherited);
                    implied = status.filter(|&it| !assumes || it == Status::Sat);
                    expected.push(status);
                    lead_ins.push(mem::take(&mut lead_in));
                }
                [b"pop" | b"reset" | b"reset-assertions", ..] => {
                    implied = implied.filter(|&it| it == Status::Sat);
                }
                [b"push" | b"set-info" | b"set-option", ..] => {}
                [b"echo", ..] => {
                    // A doubled quote inside the string parts it into several items.
                    let argument = items(&text[command.range])[1..].concat();
                    lead_in.echoes.extend(misleading_lines(&argument));
                }
                [name, first, _] if name.starts_with(b"get-") || name == b"eval" => {
                    lead_in.queries += 1;
                    lead_in.has_info |= name == b"get-info";
                    lead_in.statistics += usize::from(first == b":all-statistics");
                    lead_in.words += usize::from(name == b"get-option" || name == b"eval");
                }
                _ => implied = implied.filter(|&it| it == Status::Unsat),
            }
        }
        if expected.is_empty() {
            // Some solvers check at the end of the file.
            expected.push(declared.flatten());
            lead_ins.push(lead_in);
        }
        if lead_ins.iter().all(|it| *it == LeadIn::default()) {
            lead_ins = Vec::new();
        }
        Self { expected, lead_ins }
    }
}

fn answer(word: &[u8]) -> Option<Status> {
    Status::printed_as(word).filter(|status| status.is_answer())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::store::Answers;

    fn expected(script: &str) -> String {
        let script = script.replace('S', "(set-info :status sat)").replace('C', "(check-sat)");
        let script = script.replace('U', "(set-info\r\n:status  unsat)");
        Answers::from_iter(Checks::of(script.as_bytes()).expected).to_string()
    }

    #[test]
    fn comments_and_quotes_hold_no_commands() {
        let decoys = "; SC\n(set-info :source |S C|)(set-info :x \"say \"\"S C\"\"\")";
        for (rest, answers) in [("UC", "u"), ("CU", "?"), ("U", "u"), ("|unclosed SC", "?")] {
            assert_eq!(expected(&format!("{decoys}{rest}")), answers, "{rest}");
        }
    }

    #[test]
    fn a_status_stays_in_force_while_it_must_hold() {
        for (script, answers) in [
            ("SC UC (set-info :status unknown) C", "su?"),
            ("S (assert a) C C (pop 1) C (assert b) C", "sss?"),
            ("UC (assert a) C (check-sat-assuming (b)) (pop 1) C", "uuu?"),
            ("U (check-sat-assuming (b)) C SC (check-sat b)", "u?s?"),
            ("C C (exit) C", "??"),
        ] {
            assert_eq!(expected(script), answers, "{script}");
        }
    }
}
