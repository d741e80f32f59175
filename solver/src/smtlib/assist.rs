//! The solver's side of `expsmt-z3`: one check of a script that a Z3 has accepted.

use super::Script;
use super::read::{Reader, Sexpr};
use super::session::Session;
use crate::term::Set;
use std::io::{self, Read, Write};

/// Runs the commands in `input`, and ends each message to `output` with a zero byte.
///
/// The check gets `no power`, `unsat`, or the reason why neither can be said. `unsat` is followed by
/// two cores that took no search: with the named assertions, and without. After that, each request
/// for a core gets a smaller one.
pub fn assist(script: &Script, input: &mut dyn Read, output: &mut dyn Write) -> io::Result<()> {
    let (mut reader, mut session) = (Reader::new(input), Session::new(script));
    let mut say = |message: &str| write!(output, "{}\0", message.trim()).and(output.flush());
    // Z3 has a meaning for these names that we lack, such as a second one for other sorts. What
    // mentions them is left out, which cannot make a problem unsatisfiable.
    let mut unknown_names = Set::<Vec<u8>>::default();
    while let Some(command) = reader.next_command()? {
        let Ok(command) = command else { return say("a command could not be read") };
        let name = command.head();
        let is_check = name.starts_with(b"check-sat");
        let is_known =
            unknown_names.is_empty() || !command.any_symbol(|it| unknown_names.contains(it));
        if is_check && is_known && session.involves_power(command).is_ok_and(|it| !it) {
            return say("no power");
        }
        if name.starts_with(b"de") && sole_subject(command).is_some_and(is_negative_numeral) {
            return say("a symbol is spelled like a numeral of Z3's");
        }
        let is_followed = is_known && session.run(Ok(command)).is_ok();
        let reply = std::mem::take(&mut session.reply);
        if is_check && reply == "unsat\n" {
            if !session.has_solvable_definitions() {
                return say("a recursive definition may have no solution");
            }
            say(&reply)?;
            say(&session.whole_core(true))?;
            say(&session.whole_core(false))?;
        } else if is_check {
            return say(if is_followed { &reply } else { "the check could not be followed" });
        } else if name.starts_with(b"get-") && is_followed {
            say(&reply)?;
        } else if name.starts_with(b"de") && !is_followed {
            let Some(subject) = sole_subject(command) else {
                return say(&format!("{} could not be followed", command.excerpt()));
            };
            unknown_names.insert(subject.to_vec());
        }
    }
    Ok(())
}

fn is_negative_numeral(name: &[u8]) -> bool {
    matches!(name, [b'-', digit, ..] if digit.is_ascii_digit())
}

/// The name that `declaration` introduces, if it introduces no other.
fn sole_subject(declaration: Sexpr<'_>) -> Option<&[u8]> {
    let subject = declaration.items().nth(1)?.symbol().ok();
    subject.filter(|_| declaration.head() != b"declare-datatype")
}
