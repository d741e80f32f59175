//! The public way to run an SMT-LIB script.

use super::failure::Failure;
use super::read::Reader;
use super::session::Session;
use crate::print::Quoted;
use crate::{Canceller, Config};
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

/// How to run an SMT-LIB script. The fields are the options of the `expsmt` program.
///
/// ```
/// let mut script = expsmt::Script::default();
/// script.print_models = true;
///
/// let input = "(declare-const n Int) (assert (= (** 3 n) 81)) (check-sat)";
/// let mut output = Vec::new();
/// let summary = script.run(input.as_bytes(), &mut output, std::io::stderr())?;
/// assert_eq!(summary.errors, 0);
/// assert_eq!(output, b"sat\n(\n  (define-fun n () Int 4)\n)\n");
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Script {
    /// The techniques to use.
    pub config: Config,
    /// The time for each check. Unless `interactive` is set, reading its commands counts too.
    pub timeout: Option<Duration>,
    /// The time after which every check answers `unknown`.
    pub deadline: Option<Instant>,
    /// A check answers `unknown` rather than take the resident memory of the process past this
    /// many bytes. Without it, a check may add 4 GiB.
    pub memory: Option<u64>,
    /// The effort for each check, unless the script sets `:rlimit`.
    pub max_effort: Option<u64>,
    /// Seeds every call of Z3. One seed always gives one search.
    pub seed: Option<u32>,
    /// Settings for Z3 such as `smt.mbqi`, each a name and a value. The script's own come later.
    pub z3_options: Vec<(String, String)>,
    /// Ends the running check from another thread.
    pub canceller: Canceller,
    /// The input comes from a client that sees each error. A malformed assertion then has no
    /// effect, as SMT-LIB says. Otherwise it turns a later `sat` into `unknown`.
    pub interactive: bool,
    /// The declared functions of two integers that mean `exp`.
    pub interpreted: Vec<String>,
    /// Print the model after each `sat`.
    pub print_models: bool,
    /// Print statistics after each answer.
    pub print_statistics: bool,
    /// Print the lemmas after each answer.
    pub print_lemmas: bool,
    /// Report each step of the search on the process's standard error.
    pub log: bool,
    /// After `unsat`, search for a model whose exponents have at most this magnitude.
    pub validate_unsat: Option<u16>,
    /// Solve nothing, and print the script in standard SMT-LIB.
    pub convert: bool,
    /// Write the certificate of each answer to this file, which the first of them creates or empties.
    pub certificate: Option<PathBuf>,
}

/// How a script went.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// The number of commands that failed.
    pub errors: usize,
}

impl Script {
    /// Runs the commands in `input`, and flushes each reply to `output` before reading on.
    /// Warnings go to `diagnostics`.
    ///
    /// # Errors
    ///
    /// Only if reading or writing fails. A faulty command gets the reply `(error "…")`.
    pub fn run(
        &self,
        mut input: impl Read,
        mut output: impl Write,
        mut diagnostics: impl Write,
    ) -> io::Result<Summary> {
        self.serve(&mut input, &mut output, &mut diagnostics)
    }

    fn serve(
        &self,
        input: &mut dyn Read,
        output: &mut dyn Write,
        diagnostics: &mut dyn Write,
    ) -> io::Result<Summary> {
        let (mut reader, mut session) = (Reader::new(input), Session::new(self));
        let (mut summary, mut certificates) = (Summary::default(), None);
        while !session.has_exited
            && let Some(command) = reader.next_command()?
        {
            let offset = command.as_ref().map_or(0, |command| command.offset());
            let result = session.run(command);
            // An answer does not wait for a long model to be printed.
            send(&mut session.reply, output)?;
            let sequel = session.follow_answer().map_err(|error| Failure::at(offset, error));
            for (offset, warning) in session.warnings.drain(..) {
                writeln!(diagnostics, "warning: {}: {warning}", reader.locate(offset))?;
            }
            if let Err(failure) = sequel.and(result) {
                summary.errors += 1;
                // Clients read an error as one line.
                let cause = failure.error.to_string().replace(['\r', '\n'], " ");
                let message = format!("{}: {cause}", reader.locate(failure.offset));
                session.say(format_args!("(error {})", Quoted(message)));
            }
            send(&mut session.reply, output)?;
            match session.certificate.take().zip(self.certificate.as_deref()) {
                Some((Ok(text), path)) => store(&text, path, &mut certificates)?,
                Some((Err(lack), _)) => {
                    writeln!(
                        diagnostics,
                        "warning: {}: no certificate: {lack}",
                        reader.locate(offset)
                    )?;
                }
                None => {}
            }
        }
        if summary.errors == 0 {
            session.hints().try_for_each(|hint| writeln!(diagnostics, "hint: {hint}"))?;
        }
        Ok(summary)
    }
}

fn store(certificate: &str, path: &Path, file: &mut Option<File>) -> io::Result<()> {
    let opened = file.take().map_or_else(|| File::create(path), Ok);
    opened.and_then(|opened| file.insert(opened).write_all(certificate.as_bytes())).map_err(
        |error| {
            io::Error::new(
                error.kind(),
                format!("cannot write the certificate to {}: {error}", path.display()),
            )
        },
    )
}

fn send(reply: &mut String, output: &mut dyn Write) -> io::Result<()> {
    if !reply.is_empty() {
        output.write_all(reply.as_bytes())?;
        output.flush()?;
        reply.clear();
    }
    Ok(())
}

/// Runs an SMT-LIB script with a time limit for each check, and returns its replies.
///
/// ```
/// let script = "(assert (= (exp 2 (- 3)) 8)) (check-sat)";
/// assert_eq!(expsmt::run_script(script, &expsmt::Config::default(), None), "sat\n");
/// ```
pub fn run_script(text: &str, config: &Config, timeout: Option<Duration>) -> String {
    let script = Script { config: config.clone(), timeout, ..Script::default() };
    let mut output = Vec::new();
    script.run(text.as_bytes(), &mut output, io::sink()).expect("memory can be read and written");
    String::from_utf8_lossy(&output).into_owned()
}
