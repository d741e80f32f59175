//! A child that we talk to without ever waiting for it, and that does not outlive us.

use crate::CHUNK;
use crate::platform::{self, Interest};
use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read, Write};
use std::os::fd::{AsRawFd, RawFd};
use std::os::unix::process::CommandExt;
use std::process::{Child, ChildStdin, ChildStdout, Command, ExitStatus, Stdio};
use std::sync::Mutex;

/// Children that were killed. Freeing their memory takes a while, which the client must not feel.
static DISMISSED: Mutex<Vec<Child>> = Mutex::new(Vec::new());

pub struct Process {
    /// The child, which leads a process group of its own, and then its guard if it has one.
    children: Vec<Child>,
    input: Option<ChildStdin>,
    output: Option<ChildStdout>,
    pub unsent: VecDeque<u8>,
    pub received: VecDeque<u8>,
    pub status: Option<ExitStatus>,
}

impl Process {
    pub fn start(mut command: Command, has_children: bool) -> io::Result<Self> {
        platform::end_with_us(&mut command);
        let mut child =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).process_group(0).spawn()?;
        let (input, output) = (child.stdin.take(), child.stdout.take());
        input.iter().for_each(platform::never_block);
        output.iter().for_each(platform::never_block);
        let guard = (has_children || !platform::ENDS_CHILDREN).then(|| guard(child.id()));
        let children = [child].into_iter().chain(guard.and_then(Result::ok)).collect();
        let (unsent, received) = Default::default();
        Ok(Self { children, input, output, unsent, received, status: None })
    }

    pub fn id(&self) -> u32 {
        self.children[0].id()
    }

    /// What to wait for before [`Self::read`] and [`Self::write`].
    pub fn interests(&self) -> [(Option<RawFd>, Interest); 2] {
        let input = self.input.as_ref().filter(|_| !self.unsent.is_empty());
        [
            (self.output.as_ref().map(AsRawFd::as_raw_fd), Interest::Read),
            (input.map(AsRawFd::as_raw_fd), Interest::Write),
        ]
    }

    /// Sends as much as the pipe takes. After the last byte, `is_all` closes it.
    pub fn write(&mut self, is_all: bool) {
        while let Some(input) = &mut self.input
            && !self.unsent.is_empty()
        {
            match input.write(self.unsent.as_slices().0) {
                Ok(length) => drop(self.unsent.drain(..length)),
                Err(error) if is_transient(&error) => return,
                Err(_) => self.input = None,
            }
        }
        if is_all {
            self.input = None;
        }
    }

    /// Says whether anything came.
    pub fn read(&mut self, chunk: &mut [u8; CHUNK]) -> bool {
        let Some(output) = &mut self.output else { return false };
        match output.read(chunk) {
            Ok(length @ 1..) => {
                self.received.extend(&chunk[..length]);
                return true;
            }
            Err(error) if is_transient(&error) => {}
            _ => self.output = None,
        }
        false
    }

    /// If the child has ended, takes its status and its last words.
    pub fn notice_end(&mut self, chunk: &mut [u8; CHUNK]) {
        self.status = self.children[0].try_wait().ok().flatten();
        while self.status.is_some() && self.read(chunk) {}
    }

    pub fn is_silent(&self) -> bool {
        self.output.is_none() || self.status.is_some()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // The number of a group may be given away once all its members are gone.
        if self.status.is_none() || self.children.len() > 1 {
            platform::kill_group(self.id());
        }
        let mut dismissed = DISMISSED.lock().unwrap();
        dismissed.retain_mut(|child| matches!(child.try_wait(), Ok(None)));
        dismissed.append(&mut self.children);
    }
}

/// A member of `group` that kills all of it when its input ends, as it does when we do.
fn guard(group: u32) -> io::Result<Child> {
    let mut command = Command::new("/bin/sh");
    command.args(["-c", "read -r _; kill -s KILL 0"]).process_group(group as i32);
    command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn()
}

pub fn await_dismissed() {
    DISMISSED.lock().unwrap().iter_mut().for_each(|child| _ = child.wait());
}

pub fn is_transient(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted)
}
