//! One run of Z3. It gets the client's bytes, and an `echo` wherever we must know that it has got
//! that far. Its output is freed of what those marks cause.

use crate::command::{Command, Core, Kind, Place};
use crate::process::Process;
use std::collections::VecDeque;
use std::hash::{BuildHasher, RandomState};

const ERROR: &[u8] = b"(error \"line ";
/// A mark starts with its number, in so many digits.
const DIGITS: usize = 10;

pub enum Event {
    /// A line for the client, or the start of one.
    Output(Vec<u8>),
    /// The same, with a place within the command that failed.
    Error(Vec<u8>, Place),
    /// Z3 starts on the next watched check.
    Check,
    /// Here the client expects a core of our `unsat`.
    Core(Core),
}

/// By how many columns Z3 is ahead of the client in one line. Marks add no lines.
#[derive(Clone, Copy, Default)]
struct Drift {
    line: usize,
    columns: isize,
}

pub struct Z3 {
    pub process: Process,
    /// Ends each mark. No client can know it.
    tag: String,
    /// The marks that are not echoed yet, with the drift after each.
    marks: VecDeque<(Option<Event>, Drift)>,
    echoed: usize,
    /// After the last mark that was sent, and after the last that was echoed.
    sent_drift: Drift,
    read_drift: Drift,
    /// How much of the next command it has been sent.
    previewed: usize,
    /// The requests that are ours to answer, while the last answer is.
    own_cores: Vec<Core>,
    /// Its replies are to commands whose replies the client already has.
    pub is_catching_up: bool,
}

impl Z3 {
    pub fn new(process: Process) -> Self {
        Self {
            process,
            tag: format!("@{:08x}", RandomState::new().hash_one(0) as u32),
            marks: VecDeque::new(),
            echoed: 0,
            sent_drift: Drift::default(),
            read_drift: Drift::default(),
            previewed: 0,
            own_cores: Vec::new(),
            is_catching_up: false,
        }
    }

    /// A Z3 that goes on after `check`, which we have answered. `state` leads up to that.
    pub fn resuming(
        process: Process,
        mut state: Vec<u8>,
        check: &Command,
        cores: Vec<Core>,
    ) -> Self {
        let missing_lines = check.start.line.saturating_sub(Place::default().after(&state).line);
        state.resize(state.len() + missing_lines, b'\n');
        let columns = Place::default().after(&state).column as isize - check.start.column as isize;
        let sent_drift = Drift { line: check.start.line, columns };
        let mut z3 =
            Self { sent_drift, own_cores: cores, is_catching_up: true, ..Self::new(process) };
        z3.process.unsent.extend(state);
        z3.replace(check, None);
        z3
    }

    pub fn send(&mut self, command: &Command) {
        let previewed = self.previewed.min(command.text.len());
        self.previewed -= previewed;
        match command.kind {
            Kind::GetCore(core) if self.own_cores.contains(&core) => {
                return self.replace(command, Some(Event::Core(core)));
            }
            Kind::Inert | Kind::GetCore(_) | Kind::Setting(_) | Kind::Declaration => {}
            _ => self.own_cores.clear(),
        }
        if command.kind == Kind::WatchedCheck {
            self.mark(command.start, Some(Event::Check));
        }
        self.process.unsent.extend(&command.text[previewed..]);
    }

    /// Sends the start of the next command, in which Z3 may already find an error.
    pub fn preview(&mut self, unfinished: &[u8]) {
        self.process.unsent.extend(unfinished.get(self.previewed..).unwrap_or_default());
        self.previewed = self.previewed.max(unfinished.len());
    }

    fn mark(&mut self, place: Place, event: Option<Event>) {
        let echo = format!("(echo \"{:0DIGITS$}{}\")", self.echoed + self.marks.len(), self.tag);
        let before = if self.sent_drift.line == place.line { self.sent_drift.columns } else { 0 };
        self.sent_drift = Drift { line: place.line, columns: before + echo.len() as isize };
        self.marks.push_back((event, self.sent_drift));
        self.process.unsent.extend(echo.as_bytes());
    }

    /// Sends a mark, and blanks in the shape of `command`.
    fn replace(&mut self, command: &Command, event: Option<Event>) {
        self.mark(command.start, event);
        let blanks = command.text.iter().map(|&byte| if byte == b'\n' { byte } else { b' ' });
        self.process.unsent.extend(blanks);
    }

    pub fn next_event(&mut self) -> Option<Event> {
        loop {
            let mut line = self.next_line()?;
            if let Some((start, number)) = self.find_mark(&line) {
                // A mark that Z3 skipped stays in front, so no later check is mistaken for it.
                if number == self.echoed
                    && let Some((event, drift)) = self.marks.pop_front()
                {
                    if start > 0 && !self.is_catching_up {
                        // The client's last reply did not end its line.
                        self.marks.push_front((event, drift));
                        line.drain(start..)
                            .rev()
                            .for_each(|it| self.process.received.push_front(it));
                        return Some(Event::Output(line));
                    }
                    (self.echoed, self.read_drift) = (self.echoed + 1, drift);
                    self.is_catching_up = false;
                    if event.is_some() {
                        return event;
                    }
                }
            } else if !self.is_catching_up || line == b"timeout\n" {
                return Some(self.as_error(&line).unwrap_or(Event::Output(line)));
            }
        }
    }

    /// The next line, or its start if that cannot be of interest to us.
    fn next_line(&mut self) -> Option<Vec<u8>> {
        let received = &self.process.received;
        let end = received.iter().position(|&byte| byte == b'\n').map(|at| at + 1);
        let may_be_error = || received.iter().zip(ERROR).all(|(byte, other)| byte == other);
        let may_go = || self.process.is_silent() || (self.marks.is_empty() && !may_be_error());
        let end = end.or_else(|| may_go().then_some(received.len())).filter(|&end| end > 0)?;
        Some(self.process.received.drain(..end).collect())
    }

    /// Where a mark starts in `line`, and its number. Under `smtlib2_compliant` it is in quotes.
    fn find_mark(&self, line: &[u8]) -> Option<(usize, usize)> {
        let line = line.trim_ascii_end();
        let bare = line.strip_suffix(b"\"").unwrap_or(line);
        let rest = bare.strip_suffix(self.tag.as_bytes())?;
        let start = rest.len().checked_sub(DIGITS)?;
        let number = str::from_utf8(&rest[start..]).ok()?.parse().ok()?;
        Some((start.checked_sub(line.len() - bare.len())?, number))
    }

    /// `text` with the column that the client would have got, if it is an error.
    fn as_error(&self, text: &[u8]) -> Option<Event> {
        let rest = text.strip_prefix(ERROR)?;
        let (place, cause) = rest.split_at(rest.iter().position(|&byte| byte == b':')?);
        let (line, column) = str::from_utf8(place).ok()?.split_once(" column ")?;
        let (line, mut column) = (line.parse::<usize>().ok()?, column.parse::<usize>().ok()?);
        if line == self.read_drift.line + 1 {
            column = column.saturating_add_signed(-self.read_drift.columns);
        }
        let text = [ERROR, format!("{line} column {column}").as_bytes(), cause].concat();
        // Z3 counts columns from 0 in some lines and from 1 in others, and never blames a
        // command's first byte.
        let place = Place { line: line.saturating_sub(1), column: column.saturating_sub(1) };
        Some(Event::Error(text, place))
    }
}
