//! Cuts the client's bytes into commands as they arrive. Every byte is in just one of them.

use crate::command::{Clues, Command, Kind, Place};
use crate::token::{self, Token};

#[derive(Default)]
pub struct Splitter {
    /// What no command has taken yet.
    buffer: Vec<u8>,
    /// The place of its start.
    place: Place,
    scanned: usize,
    depth: usize,
    clues: Clues,
    /// The last command that suggested a power, unless it is known not to matter any more.
    suspect: Option<Place>,
    /// Z3 may see other commands than we do, so all the rest counts as inert.
    is_lost: bool,
}

impl Splitter {
    pub fn split(&mut self, bytes: &[u8]) -> Vec<Command> {
        let mut buffer = std::mem::take(&mut self.buffer);
        buffer.extend(bytes);
        let (mut commands, mut start) = (Vec::new(), 0);
        while !self.is_lost
            && let Some((token, length)) = token::first(&buffer[self.scanned..])
        {
            let (from, to) = (self.scanned, self.scanned + length);
            self.scanned = to;
            match (token, self.depth) {
                (Token::Open, 0) => {
                    commands.extend(self.inert(&buffer[start..from]));
                    (start, self.depth) = (from, 1);
                }
                (Token::Open, _) => self.depth += 1,
                (Token::Close, 1) => {
                    self.depth = 0;
                    commands.push(self.command(&buffer[start..to]));
                    start = to;
                }
                (Token::Close, 2..) => self.depth -= 1,
                (Token::Atom, 1..) => self.clues.note(&buffer[from..to]),
                // Between commands Z3 gets over a stray byte, such as those of a byte-order mark.
                (Token::Doubtful, 0) => self.is_lost = matches!(buffer[from], b'#' | b'|'),
                (Token::Doubtful, _) => self.is_lost = true,
                _ => {}
            }
        }
        if self.is_lost {
            self.scanned = buffer.len();
        }
        if self.is_lost || self.depth == 0 {
            commands.extend(self.inert(&buffer[start..self.scanned]));
            start = self.scanned;
        }
        buffer.drain(..start);
        (self.buffer, self.scanned) = (buffer, self.scanned - start);
        commands
    }

    /// What is left at the end of the input.
    pub fn finish(&mut self) -> Vec<Command> {
        self.is_lost = true;
        self.split(&[])
    }

    /// The start of the next command, unless that may be one that needs a mark before it.
    pub fn unfinished(&self) -> &[u8] {
        let may_need_mark =
            |name: &[u8]| name.starts_with(b"check-sat") || name.starts_with(b"get-unsat");
        let waits = self.depth > 0 && token::words(&self.buffer).next().is_none_or(may_need_mark);
        if waits { &[] } else { &self.buffer }
    }

    /// Nothing before `place` is a reason to watch further checks.
    pub fn acquit(&mut self, place: Place) {
        self.suspect.take_if(|suspect| *suspect < place);
    }

    fn command(&mut self, text: &[u8]) -> Command {
        let (clues, kind) = (std::mem::take(&mut self.clues), Kind::of(text));
        self.is_lost = kind.is_none();
        let earlier = self.suspect.filter(|_| kind != Some(Kind::Reset));
        self.suspect = clues.suggest_power().then_some(self.place).or(earlier);
        // With a tactic, the client has said how it wants the check done.
        let is_plain = || token::words(text).next() != Some(b"check-sat-using");
        let kind = match kind {
            Some(Kind::Check) if self.suspect.is_some() && is_plain() => Kind::WatchedCheck,
            kind => kind.unwrap_or(Kind::Inert),
        };
        self.take(text, kind, clues)
    }

    fn inert(&mut self, text: &[u8]) -> Option<Command> {
        (!text.is_empty()).then(|| self.take(text, Kind::Inert, Clues::default()))
    }

    fn take(&mut self, text: &[u8], kind: Kind, clues: Clues) -> Command {
        let start = self.place;
        self.place = start.after(text);
        Command { kind, text: text.to_vec(), clues, start, end: self.place }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn split(script: &str, chunk: usize) -> Vec<Kind> {
        let mut splitter = Splitter::default();
        let mut commands =
            Vec::from_iter(script.as_bytes().chunks(chunk).flat_map(|it| splitter.split(it)));
        commands.extend(splitter.finish());
        let text = Vec::from_iter(commands.iter().flat_map(|command| command.text.clone()));
        assert_eq!(text, script.as_bytes());
        assert_eq!(commands.last().unwrap().end, Place::default().after(&text));
        commands.into_iter().map(|command| command.kind).filter(|it| *it != Kind::Inert).collect()
    }

    #[test]
    fn the_commands_do_not_depend_on_how_the_bytes_arrive() {
        let script = "\u{FEFF}; (pop)\r\n(check-sat) x)(echo \"a\"\")(pop)\")( ;(\n push 2)
            (assert (= |(;| (** #x0 n)))(check-sat)(reset)(check-sat)(pop";
        let expected = [
            Kind::Check,
            Kind::Push(2),
            Kind::Assertion,
            Kind::WatchedCheck,
            Kind::Reset,
            Kind::Check,
        ];
        for chunk in 1..=script.len() {
            assert_eq!(split(script, chunk), expected, "{chunk}");
        }
    }

    #[test]
    fn nothing_is_followed_after_what_z3_may_read_otherwise() {
        for doubtful in [
            "(assert x')",
            "(assert |a\\|)",
            "(assert #z)",
            "#| (push) |#",
            "(assert ; a\r b\n c)",
            "(pop 1 1)",
            "(pop +1)",
            "(|pop|)",
            "(reset now)",
            "(include \"other.smt2\")",
            "(set-option :regular-output-channel \"replies\")",
        ] {
            assert_eq!(split(&format!("(pop){doubtful}(push)"), 3), [Kind::Pop(1)], "{doubtful}");
        }
    }
}
