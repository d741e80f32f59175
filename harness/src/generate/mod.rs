//! `generate`: SMT-LIB problems from recurrences and their claimed solutions.

mod claim;
mod fraction;
mod problem;
mod script;
mod syntax;
mod term;

use crate::{export::terminal, text};
use anyhow::{Context, Result, ensure};
use claim::Fault;
use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// The options of `generate`.
#[derive(clap::Args)]
pub struct Args {
    /// A file with lines such as `x(n) = 2*x(n-1) + 2^n ; (x(0) + n) * 2^n`
    list: PathBuf,
    /// The folder for the problems
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

pub fn run(Args { list, out }: Args) -> Result<ExitCode> {
    let problems = problems(&list)?;
    let path = |name: &str| out.join(format!("{name}.smt2"));
    for path in problems.iter().map(|(name, _)| path(name)).filter(|path| path.exists()) {
        ensure!(
            text::read(&path)?.starts_with(script::HEADER),
            "{} was not written by `generate`; move it away or choose another --out",
            path.display()
        );
    }
    fs::create_dir_all(&out).with_context(|| format!("cannot create {}", out.display()))?;
    for (name, script) in &problems {
        let path = path(name);
        fs::write(&path, script).with_context(|| format!("cannot write {}", path.display()))?;
    }
    terminal::print(format!("Problems written to {}: {}\n", out.display(), problems.len()))?;
    Ok(ExitCode::SUCCESS)
}

/// The name and text of each problem, or the faults of all lines at once.
fn problems(list: &Path) -> Result<Vec<(String, String)>> {
    let text = text::read(list)?.replace("\r\n", "\n");
    let lines = text.split(['\n', '\r', '\x1a']).map(|line| line.split('#').next().unwrap_or(line));
    let lines = (1..).zip(lines).filter(|(_, line)| !line.trim().is_empty());
    let (mut problems, mut faults, mut taken) = (Vec::new(), Vec::new(), HashMap::new());
    for (count, (number, line)) in (1..).zip(lines) {
        let problem = syntax::parse(line).and_then(|claim| {
            let name = claim.name.clone().unwrap_or_else(|| format!("recurrence{count:03}"));
            // Some file systems ignore case.
            if let Some(earlier) = taken.insert(name.to_lowercase(), number) {
                return Fault::at(1, format!("line {earlier} has the name `{name}` too"));
            }
            let source = line.split_whitespace().collect::<Vec<_>>().join(" ");
            Ok((name, script::script(&claim, &source)?))
        });
        match problem {
            Ok(problem) => problems.push(problem),
            Err(Fault { column, cause }) => {
                faults.push(format!("{}: line {number} column {column}: {cause}", list.display()));
            }
        }
    }
    ensure!(faults.is_empty(), "{}", faults.join("\n"));
    ensure!(!problems.is_empty(), "{} holds no recurrence", list.display());
    Ok(problems)
}
