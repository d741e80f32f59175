//! The `expsmt-z3` program: a real Z3, with our help on the checks that involve a power.

mod arguments;
mod client;
mod command;
mod helper;
mod locate;
mod platform;
mod process;
mod relay;
mod schedule;
mod settings;
mod splitter;
mod stack;
mod token;
mod z3;

use arguments::{Arguments, Input};
use command::Kind;
use locate::Program;
use relay::Relay;
use splitter::Splitter;
use std::fs::File;
use std::io::{self, Read, Seek};
use std::os::fd::AsFd;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::ExitCode;

const USAGE_ERROR: u8 = 2;
/// How much is read at a time. It is what a pipe holds.
const CHUNK: usize = 64 << 10;

fn main() -> ExitCode {
    let result = run();
    process::await_dismissed();
    match result {
        Ok(status) => platform::exit_as(status),
        // The client is gone.
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("expsmt-z3: {error}");
            USAGE_ERROR.into()
        }
    }
}

fn run() -> io::Result<std::process::ExitStatus> {
    let words = Vec::from_iter(std::env::args_os().skip(1));
    if words == [helper::FLAG] {
        helper::serve();
    }
    let program = Program::find()?;
    if let Some(arguments) = Arguments::parse(&words) {
        let input = match &arguments.input {
            Input::Standard => io::stdin().as_fd().try_clone_to_owned().ok().map(File::from),
            Input::File(path) => open_if_of_interest(path),
        };
        if let Some(input) = input {
            return Relay::new(program, arguments, input)?.run();
        }
    }
    Err(program.failure(program.command().args(words).exec()))
}

/// Opens the script, unless it is plain that Z3 needs no help with it.
fn open_if_of_interest(path: &Path) -> Option<File> {
    let mut file = File::open(path).ok()?;
    let kind = file.metadata().ok()?.file_type();
    if !kind.is_file() {
        // A pipe can be read only once.
        return (!kind.is_dir()).then_some(file);
    }
    let (mut splitter, mut chunk) = (Splitter::default(), vec![0; CHUNK]);
    loop {
        let length = file.read(&mut chunk).ok().filter(|&length| length > 0)?;
        if splitter.split(&chunk[..length]).iter().any(|it| it.kind == Kind::WatchedCheck) {
            return file.rewind().ok().map(|()| file);
        }
    }
}
