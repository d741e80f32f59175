//! The verifier's end: its commands and our replies. Its files are not ours to make non-blocking.

use crate::command::Command;
use crate::platform::{self, Interest};
use crate::process::is_transient;
use crate::splitter::Splitter;
use std::fs::File;
use std::io::{self, Read, Write};
use std::os::fd::{AsFd, AsRawFd, RawFd};

pub struct Client {
    input: Option<File>,
    output: File,
    pub splitter: Splitter,
    unsent: Vec<u8>,
}

impl Client {
    pub fn new(input: File) -> io::Result<Self> {
        let output = io::stdout().as_fd().try_clone_to_owned()?.into();
        Ok(Self { input: Some(input), output, splitter: Splitter::default(), unsent: Vec::new() })
    }

    /// What to wait for before [`Self::read`], and what tells that the client is gone.
    pub fn interests(&self, wants_commands: bool) -> [(Option<RawFd>, Interest); 2] {
        let input = self.input.as_ref().filter(|_| wants_commands);
        [
            (input.map(AsRawFd::as_raw_fd), Interest::Read),
            (Some(self.output.as_raw_fd()), Interest::Failure),
        ]
    }

    pub fn read(&mut self, chunk: &mut [u8]) -> Vec<Command> {
        match self.input.as_mut().map(|input| input.read(chunk)) {
            Some(Ok(length @ 1..)) => self.splitter.split(&chunk[..length]),
            Some(Err(error)) if is_transient(&error) => Vec::new(),
            _ => {
                self.input = None;
                self.splitter.finish()
            }
        }
    }

    pub fn has_finished(&self) -> bool {
        self.input.is_none()
    }

    pub fn say(&mut self, text: &[u8]) {
        self.unsent.extend(text);
    }

    /// Waits for a client that does not read, as Z3 would.
    pub fn flush(&mut self) -> io::Result<()> {
        while !self.unsent.is_empty() {
            match self.output.write(&self.unsent) {
                Ok(length) => drop(self.unsent.drain(..length)),
                Err(error) if is_transient(&error) => {
                    platform::wait([(Some(self.output.as_raw_fd()), Interest::Write)], None);
                }
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }
}
