//! Passes the client's commands to Z3 and its replies back, and races it on the watched checks.
//!
//! The commands never wait for us. Only two replies do, each for a bounded time: Z3's `unknown`, and a
//! core of our `unsat`.
//!
//! When we win, Z3 is replaced by a new one that is told what is in force. Ctrl-C would be cheaper, but
//! it kills a Z3 whose check has not begun or has just ended, and a busy Z3 may ignore it.

use crate::CHUNK;
use crate::arguments::Arguments;
use crate::client::Client;
use crate::command::{Command, Core, Kind};
use crate::helper::{Finding, Helper, WholeCores};
use crate::locate::Program;
use crate::platform::{self, Interest, Signals};
use crate::process::Process;
use crate::schedule::{self, Schedule};
use crate::stack::Stack;
use crate::z3::{Event, Z3};
use std::collections::VecDeque;
use std::fmt::Display;
use std::fs::{File, OpenOptions};
use std::io::{self, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::ExitStatus;
use std::time::{Duration, Instant};

enum Phase {
    Passing,
    /// Z3 is on the first command of `ahead`.
    Racing(Schedule),
    /// Z3 has given up on it with `reply`.
    Holding {
        reply: Vec<u8>,
        until: Instant,
    },
    Explaining {
        core: Core,
        until: Instant,
    },
}

pub struct Relay {
    program: Program,
    arguments: Arguments,
    patience: Duration,
    log: Option<File>,
    signals: Signals,
    client: Client,
    z3: Z3,
    helper: Option<Helper>,
    /// What is in force before `ahead`.
    stack: Stack,
    /// The commands that Z3 has been sent, from the first watched check that is not answered.
    ahead: VecDeque<Command>,
    phase: Phase,
    /// Those of our last `unsat`.
    cores: WholeCores,
    /// Ctrl-C came for the next check before Z3 had caught up with it.
    owes_interrupt: bool,
    /// A Z3 that we replaced would have ended with a failure.
    has_failed: bool,
}

impl Relay {
    pub fn new(program: Program, arguments: Arguments, input: File) -> io::Result<Self> {
        Ok(Self {
            patience: schedule::patience()?,
            log: open_log()?,
            signals: Signals::catch()?,
            client: Client::new(input)?,
            z3: Z3::new(start_z3(&program, &arguments)?),
            helper: None,
            stack: Stack::new(&arguments.parameters),
            ahead: VecDeque::new(),
            phase: Phase::Passing,
            cores: WholeCores::default(),
            owes_interrupt: false,
            has_failed: false,
            program,
            arguments,
        })
    }

    /// Runs until Z3 has ended and the client has all its output.
    pub fn run(mut self) -> io::Result<ExitStatus> {
        let mut chunk = [0; CHUNK];
        loop {
            while self.step()? {}
            self.client.flush()?;
            if let (Some(status), Phase::Passing | Phase::Racing(_)) =
                (self.z3.process.status, &self.phase)
            {
                let failure = ExitStatus::from_raw(1 << 8);
                return Ok(if status.success() && self.has_failed { failure } else { status });
            }
            self.exchange(&mut chunk)?;
        }
    }

    /// Writes what the pipes take, waits for news, and reads it.
    fn exchange(&mut self, chunk: &mut [u8; CHUNK]) -> io::Result<()> {
        self.z3.process.write(self.client.has_finished());
        self.helper.iter_mut().for_each(|helper| helper.process.write(false));
        let [commands, replies] = self.client.interests(self.z3.process.unsent.len() < CHUNK);
        let [from_z3, to_z3] = self.z3.process.interests();
        let [from_helper, to_helper] =
            self.helper.as_ref().map_or([(None, Interest::Read); 2], |it| it.process.interests());
        let signals = (Some(self.signals.file()), Interest::Read);
        let until = match &self.phase {
            Phase::Passing => None,
            Phase::Racing(schedule) => schedule.next_time(),
            Phase::Holding { until, .. } | Phase::Explaining { until, .. } => Some(*until),
        };
        let files = [commands, replies, from_z3, from_helper, signals, to_z3, to_helper];
        let [has_commands, is_deserted, z3_spoke, helper_spoke, has_signals, ..] =
            platform::wait(files, until);
        if is_deserted {
            return Err(io::ErrorKind::BrokenPipe.into());
        }
        if has_commands {
            for command in self.client.read(chunk) {
                self.z3.send(&command);
                self.ahead.push_back(command);
            }
            self.z3.preview(self.client.splitter.unfinished());
            self.z3.process.write(self.client.has_finished());
            self.catch_up();
        }
        if z3_spoke {
            // A client that is a whole pipe ahead waits for no single reply, and each would cost a wake-up.
            if !self.z3.process.unsent.is_empty() {
                std::thread::sleep(Duration::from_millis(1));
            }
            self.z3.process.read(chunk);
        }
        if let Some(helper) = self.helper.as_mut().filter(|_| helper_spoke) {
            helper.process.read(chunk);
        }
        if has_signals {
            let is_interrupted = self.signals.take_interrupt();
            self.z3.process.notice_end(chunk);
            if is_interrupted {
                self.interrupt();
            }
        }
        Ok(())
    }

    /// Does the next thing that is due, and says whether there was one.
    fn step(&mut self) -> io::Result<bool> {
        if matches!(self.phase, Phase::Passing | Phase::Racing(_))
            && let Some(event) = self.z3.next_event()
        {
            self.on_event(event);
            return Ok(true);
        }
        if matches!(self.phase, Phase::Racing(_) | Phase::Holding { .. })
            && let Some(finding) = self.helper.as_mut().and_then(Helper::finding)
        {
            return self.on_finding(finding).map(|()| true);
        }
        match &mut self.phase {
            Phase::Passing => return Ok(false),
            Phase::Racing(schedule) => {
                if schedule.take_start() {
                    if self.owes_interrupt { self.interrupt() } else { self.start_helper() }
                } else if schedule.take_slowdown() {
                    self.helper.iter().for_each(|it| platform::lower_priority(it.process.id()));
                } else {
                    return Ok(false);
                }
            }
            Phase::Holding { until, .. } if Instant::now() < *until => return Ok(false),
            Phase::Holding { .. } => self.concede("the time ran out"),
            &mut Phase::Explaining { core, until } => {
                let smaller = self.helper.as_mut().and_then(Helper::messages).map(|[core]| core);
                if smaller.is_none() {
                    self.helper.take_if(|it| it.process.is_silent() || Instant::now() >= until);
                    if self.helper.is_some() {
                        return Ok(false);
                    }
                }
                self.client.say(&smaller.unwrap_or_else(|| self.cores.get(core)));
                self.client.say(b"\n");
                self.phase = Phase::Passing;
            }
        }
        Ok(true)
    }

    fn on_event(&mut self, event: Event) {
        if let Phase::Racing(schedule) = &mut self.phase {
            match &event {
                // Z3's diagnostics may share the channel.
                Event::Output(line) if line.starts_with(b"WARNING") => {}
                Event::Output(line) if line.trim_ascii_end() == b"unknown" => {
                    let until = schedule.end_of_hold(self.patience, self.arguments.time_left());
                    let is_due = schedule.may_start_early(until) && !self.owes_interrupt;
                    self.phase = Phase::Holding { reply: line.clone(), until };
                    if is_due {
                        self.start_helper();
                    } else if self.helper.is_none() {
                        self.leave_to_z3();
                    }
                    return;
                }
                _ => self.concede("Z3 answered first"),
            }
        }
        match event {
            Event::Output(line) => self.client.say(&line),
            Event::Error(line, place) => {
                self.stack.note_error(place);
                self.client.say(&line);
            }
            Event::Check => {
                let limits = (self.stack.settings.time_limit(), self.arguments.time_left());
                (self.phase, self.helper) =
                    (Phase::Racing(Schedule::new(limits.0, limits.1)), None);
            }
            Event::Core(core) => {
                let limits = [self.stack.settings.time_limit(), self.arguments.time_left()];
                let time = limits.into_iter().flatten().fold(self.patience, Duration::min) / 2;
                self.helper.iter_mut().for_each(|helper| helper.ask_for(core, time / 2));
                self.phase = Phase::Explaining { core, until: Instant::now() + time };
            }
        }
    }

    fn start_helper(&mut self) {
        let check = &self.ahead[0];
        if !self.stack.suggests_power() && !check.clues.suggest_power() {
            return self.leave_to_z3();
        }
        let started = self.stack.obstacle().map_or(Ok(()), Err).and_then(|()| {
            let problem = [&self.stack.for_solver()[..], &check.text].concat();
            let is_cautious = problem.contains(&b'^') && !self.program.shares_our_powers();
            Helper::start(problem, is_cautious, self.stack.settings.mebibytes)
                .map_err(|error| format!("expsmt did not start: {error}"))
        });
        match started {
            Ok(helper) => self.helper = Some(helper),
            Err(reason) => {
                self.note(reason);
                self.leave_to_z3();
            }
        }
    }

    fn on_finding(&mut self, finding: Finding) -> io::Result<()> {
        match finding {
            Finding::Unsat(cores) => match start_z3(&self.program, &self.arguments) {
                Ok(process) => return self.answer_unsat(process, cores),
                Err(error) => self.concede(error),
            },
            Finding::NoPower => {
                self.stack.note_no_power();
                self.concede("no power");
            }
            Finding::Nothing(reason) => self.concede(reason),
        }
        Ok(())
    }

    /// Gives our answer, and has the Z3 in `successor` go on from there.
    fn answer_unsat(&mut self, successor: Process, cores: WholeCores) -> io::Result<()> {
        self.note("expsmt answered unsat");
        self.client.say(b"unsat\n");
        self.client.flush()?;
        let offered = self.stack.settings.cores();
        self.helper.take_if(|_| offered.is_empty());
        self.z3 = Z3::resuming(successor, self.stack.for_z3(), &self.ahead[0], offered);
        self.ahead.pop_front();
        self.ahead.iter().for_each(|command| self.z3.send(command));
        self.z3.preview(self.client.splitter.unfinished());
        (self.phase, self.cores, self.has_failed) =
            (Phase::Passing, cores, self.stack.has_errors());
        self.catch_up();
        Ok(())
    }

    fn concede(&mut self, reason: impl Display) {
        if self.helper.take().is_some() {
            self.note(reason);
        }
        self.leave_to_z3();
    }

    fn leave_to_z3(&mut self) {
        if let Phase::Holding { reply, .. } = std::mem::replace(&mut self.phase, Phase::Passing) {
            self.client.say(&reply);
        }
        self.owes_interrupt = false;
        if let Some(check) = self.ahead.pop_front().filter(|_| !self.stack.suggests_power()) {
            self.client.splitter.acquit(check.end);
        }
        self.catch_up();
    }

    /// Follows the commands up to the next watched check.
    fn catch_up(&mut self) {
        let watched = self.ahead.iter().position(|command| command.kind == Kind::WatchedCheck);
        let count = watched.unwrap_or(self.ahead.len());
        self.ahead.drain(..count).for_each(|command| self.stack.follow(command));
    }

    /// Ctrl-C is for whoever keeps the client waiting. It would kill a Z3 that is idle.
    fn interrupt(&mut self) {
        match self.phase {
            Phase::Holding { .. } => return self.concede("interrupted"),
            Phase::Explaining { .. } => return self.helper = None,
            Phase::Racing(_) => self.concede("interrupted"),
            Phase::Passing if self.z3.is_catching_up && !self.ahead.is_empty() => {
                return self.owes_interrupt = true;
            }
            Phase::Passing => {}
        }
        if self.z3.process.status.is_none() {
            platform::interrupt(self.z3.process.id());
        }
    }

    /// Logs what became of our help with the current check.
    fn note(&mut self, outcome: impl Display) {
        if let Some(log) = &mut self.log {
            let line = format!("check in line {}: {outcome}\n", self.ahead[0].start.line + 1);
            _ = log.write_all(line.as_bytes());
        }
    }
}

fn start_z3(program: &Program, arguments: &Arguments) -> io::Result<Process> {
    let mut command = program.command();
    command.args(arguments.for_z3());
    Process::start(command, program.is_script()).map_err(|error| program.failure(error))
}

fn open_log() -> io::Result<Option<File>> {
    const LOG: &str = "EXPSMT_Z3_LOG";
    let Some(path) = std::env::var_os(LOG).filter(|path| !path.is_empty()) else { return Ok(None) };
    let file = OpenOptions::new().append(true).create(true).open(&path);
    file.map(Some).map_err(|error| io::Error::other(format!("{LOG}: {}: {error}", path.display())))
}
