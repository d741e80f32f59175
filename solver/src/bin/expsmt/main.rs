//! The `expsmt` program.

// Rust's own start-up costs more than solving a typical problem; see `platform`.
#![cfg_attr(all(target_os = "linux", not(test)), no_main)]

mod arguments;
mod docs;
mod platform;

use arguments::Task;
use expsmt::Script;
use std::fs::File;
use std::io::{self, Write, stderr, stdin, stdout};
use std::path::Path;

const COMMAND_FAILED: u8 = 1;
const USAGE_ERROR: u8 = 2;

#[cfg(not(target_os = "linux"))]
fn main() {
    platform::exit(run())
}

fn run() -> u8 {
    expsmt::program::exit_without_cleanup();
    expsmt::program::before_loading_z3(platform::prepare_large_heap);
    let result = match arguments::parse(std::env::args_os().collect()) {
        Task::Run { script, file } => solve(script, file.as_deref()),
        Task::PrintVersion => {
            let version = arguments::version(&expsmt::program::z3_description());
            writeln!(stdout(), "expsmt {version}").map(|()| 0)
        }
        Task::PrintZ3Path => print_z3_path(),
        Task::GenerateDocs(folder) => docs::generate(arguments::command(), &folder).map(|()| 0),
    };
    result.unwrap_or_else(|error| {
        eprintln!("error: {error}");
        USAGE_ERROR
    })
}

fn solve(mut script: Script, path: Option<&Path>) -> io::Result<u8> {
    if script.certificate.as_deref().is_some_and(|output| platform::is_input(output, path)) {
        return Err(io::Error::other("the certificate would overwrite the problem"));
    }
    platform::cancel_on_interrupt(script.canceller.clone());
    let summary = match path {
        None => {
            script.interactive = true;
            script.run(stdin().lock(), stdout().lock(), stderr())?
        }
        Some(path) => File::open(path)
            .and_then(|file| {
                // A named pipe may have a client behind it, whose pauses are not the solver's time.
                script.interactive = !file.metadata()?.is_file();
                script.run(file, stdout().lock(), stderr())
            })
            .map_err(|error| io::Error::other(format!("{}: {error}", path.display())))?,
    };
    Ok(if summary.errors == 0 { 0 } else { COMMAND_FAILED })
}

fn print_z3_path() -> io::Result<u8> {
    let missing = "the Z3 that expsmt was built with is gone; install expsmt again to fetch it";
    let path = expsmt::program::z3_executable().ok_or_else(|| io::Error::other(missing))?;
    println!("{}", path.display());
    Ok(0)
}
