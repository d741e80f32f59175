//! The `check-sat` commands of a script, and the `:status` in force at each.

use super::commands;
use crate::store::Status;
use memchr::memmem;
use serde::{Deserialize, Serialize};

/// What a script asks.
#[derive(Serialize, Deserialize)]
pub struct Checks {
    /// The answer to each check, where it is known. There is at least one.
    pub expected: Vec<Option<Status>>,
    /// Whether it asks for models, cores or the like between checks. Such a command may fail, as
    /// `get-model` does after `unsat`, and leave the later answers as good as they were.
    pub has_queries: bool,
}

impl Checks {
    /// A `:status` belongs to the next check. It stays in force after that only while it must
    /// still hold: `sat` until something is asserted, and `unsat` until something is retracted.
    pub fn of(text: &[u8]) -> Self {
        let (mut expected, mut has_queries) = (Vec::new(), false);
        let (mut declared, mut implied) = (None, None);
        // Searching is far quicker than splitting into tokens.
        let is_plain = memmem::find(text, b":status").is_none()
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
                }
                [b"pop" | b"reset" | b"reset-assertions", ..] => {
                    implied = implied.filter(|&it| it == Status::Sat);
                }
                [b"push" | b"set-info" | b"set-option" | b"echo", ..] => {}
                [name, ..] if name.starts_with(b"get-") || name == b"eval" => has_queries = true,
                _ => implied = implied.filter(|&it| it == Status::Unsat),
            }
        }
        if expected.is_empty() {
            // Some solvers check at the end of the file.
            expected.push(declared.flatten());
        }
        Self { expected, has_queries }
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
