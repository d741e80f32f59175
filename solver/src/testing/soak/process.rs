//! Other programs that read a script.

use std::io::Write;
use std::process::{Command, Stdio};

/// What `command` prints on standard output and on standard error when it reads `script`.
pub fn ask(command: &mut Command, script: &str) -> (String, String) {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // A program that ends early closes the pipe, and its output tells why.
        scope.spawn(move || _ = input.write_all(script.as_bytes()));
        child.wait_with_output().unwrap()
    });
    let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
    (text(&output.stdout), text(&output.stderr))
}
