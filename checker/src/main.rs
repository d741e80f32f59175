//! The `expsmt-check` program.

use expsmt_check::{Answer, Failure, MAX_BYTES, check};
use std::ffi::OsString;
use std::fs::File;
use std::io::{Read, Write, stderr, stdout};
use std::path::Path;
use std::process::ExitCode;

const USAGE: &str = "\
Usage: expsmt-check PROBLEM CERTIFICATE

Checks what `expsmt --certificate CERTIFICATE PROBLEM` wrote, and prints each answer that it shows.

Exit status:
  0  the certificate shows the answer that it names
  1  it does not
  2  a file is unreadable, outside the logic or past a limit
";

fn main() -> ExitCode {
    let args: Vec<OsString> = std::env::args_os().skip(1).collect();
    let result = match &args[..] {
        [flag] if flag == "--help" || flag == "-h" => Ok(USAGE.to_owned()),
        [flag] if flag == "--version" || flag == "-V" => {
            Ok(format!("expsmt-check {}\n", env!("CARGO_PKG_VERSION")))
        }
        [problem, certificate] => run(problem.as_ref(), certificate.as_ref()),
        _ => Err(Failure::Unreadable(format!("expected two files\n\n{}", USAGE.trim_end()))),
    };
    // The status is the verdict, whether or not anyone reads the text.
    let (status, _) = match result {
        Ok(text) => (0, stdout().write_all(text.as_bytes())),
        Err(Failure::Rejected(cause)) => (1, writeln!(stderr(), "rejected: {cause}")),
        Err(failure) => (2, writeln!(stderr(), "error: {failure}")),
    };
    ExitCode::from(status)
}

fn run(problem: &Path, certificate: &Path) -> Result<String, Failure> {
    let line = |(number, answer)| {
        format!("check {number}: {}\n", if answer == Answer::Sat { "sat" } else { "unsat" })
    };
    Ok(check(&read(problem)?, &read(certificate)?)?.into_iter().map(line).collect())
}

fn read(path: &Path) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes))
        .map_err(|error| Failure::Unreadable(format!("{}: {error}", path.display())))?;
    Ok(bytes)
}
