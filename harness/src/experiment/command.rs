//! The command line of a configuration, with each program found and asked for its version.

use super::entries::ConfigEntry;
use crate::{
    linux::Supervisor,
    process::{End, Limits, Request},
    store::z3_named_in,
    text::one_line,
};
use anyhow::{Context, Result, bail};
use std::{
    collections::{BTreeMap, HashMap},
    env,
    path::{self, Path, PathBuf},
};

/// The `expsmt` that presets run: `chosen`, else the one beside this program, else the PATH's.
pub fn find_expsmt(chosen: Option<&Path>) -> Result<PathBuf> {
    if let Some(path) = chosen {
        let found = which::which(path).or_else(|_| which::which(Path::new(".").join(path)));
        let found = found.ok().with_context(|| format!("{} is no executable", path.display()))?;
        return Ok(path::absolute(found)?);
    }
    let beside = which::which(env::current_exe()?.with_file_name("expsmt"));
    let found = beside.or_else(|_| which::which("expsmt")).ok().context(
        "`expsmt` is neither beside expsmt-bench nor on the PATH; install it, or name it with --solver",
    )?;
    Ok(path::absolute(found)?)
}

/// The `expsmt-check` beside `solver`, else the PATH's.
pub fn find_checker(solver: &Path) -> Result<String> {
    const NAME: &str = "expsmt-check";
    let found = which::which(solver.with_file_name(NAME)).or_else(|_| which::which(NAME));
    let found = found.ok().with_context(|| {
        format!(
            "`certify` needs `{NAME}`, which is neither beside {} nor on the PATH",
            solver.display()
        )
    })?;
    as_word(&path::absolute(found)?)
}

/// Makes a preset print its effort, and whatever else `numbers` may name.
pub const STATISTICS: &str = "--stats";

pub type Environment = BTreeMap<String, String>;
/// What a program printed, or how it complained.
type Reply = Result<String, String>;

/// A configuration's words, and what its program says of itself.
pub struct CommandLine {
    pub words: Vec<String>,
    pub version: Option<String>,
    pub z3: Option<String>,
}

/// Finds programs, and puts each question to them once.
pub struct Programs<'a> {
    expsmt: Option<&'a Path>,
    replies: HashMap<(Vec<String>, Environment), Reply>,
}

impl<'a> Programs<'a> {
    pub fn new(expsmt: Option<&'a Path>) -> Self {
        Self { expsmt, replies: HashMap::new() }
    }

    pub fn command_line(&mut self, entry: &ConfigEntry, env: &Environment) -> Result<CommandLine> {
        let written = entry.command.as_ref().map(|words| words.get_ref().as_slice());
        let words = match written {
            Some(words) => self.external(entry, words, env)?,
            None => self.preset(entry, env)?,
        };
        // The program that knows which Z3 runs: ours with its `--z3`, or Z3 itself.
        let witness = match written {
            Some(words) if words.iter().any(|it| it.contains("{z3}")) => {
                Some(vec![self.z3_program(entry, env)?])
            }
            Some(words) if words.iter().all(|it| it != "{expsmt}") => None,
            _ => Some(self.expsmt(entry, env)?),
        };
        let own =
            witness.map(|it| self.ask(&it, "--version", env)).transpose()?.and_then(Reply::ok);
        let version = match (entry.version_flag.as_deref(), written) {
            (None | Some("--version"), None) => own.clone(),
            (Some("--version"), Some([program, ..])) if program == "{expsmt}" => own.clone(),
            (Some(flag), _) => self.ask(&words[..1], flag, env)?.ok(),
            (None, Some(_)) => None,
        };
        let z3 = own.as_ref().or(version.as_ref()).and_then(|text| z3_named_in(text));
        Ok(CommandLine { words, version, z3 })
    }

    fn preset(&mut self, entry: &ConfigEntry, env: &Environment) -> Result<Vec<String>> {
        let mut words = self.expsmt(entry, env)?;
        let version = self.ask(&words, "--version", env)?;
        words.extend(["--preset".to_owned(), entry.preset()?.unwrap_or_default().to_string()]);
        words.extend(entry.disabled()?.iter().map(|technique| format!("--no-{technique}")));
        // A stand-in for the solver need not know a flag that nobody asked for.
        let is_genuine = version.is_ok_and(|text| text.starts_with("expsmt "));
        words.extend((is_genuine || !entry.picked().is_empty()).then(|| STATISTICS.to_owned()));
        words.extend((!entry.stdin).then(|| "{file}".to_owned()));
        Ok(words)
    }

    fn external(
        &mut self,
        entry: &ConfigEntry,
        written: &[String],
        env: &Environment,
    ) -> Result<Vec<String>> {
        let mut words = Vec::new();
        for word in written {
            if word == "{expsmt}" {
                words.extend(self.expsmt(entry, env)?);
                continue;
            }
            let mut word = word.clone();
            if word.contains("{expsmt}") {
                word = word.replace("{expsmt}", &as_word(&find_expsmt(self.expsmt)?)?);
            }
            if word.contains("{z3}") {
                word = word.replace("{z3}", &self.z3_program(entry, env)?);
            }
            // Like every path in the experiment, a script or an option file is relative to it.
            let path = entry.source.locate(&word);
            words.push(match words.is_empty() {
                true => find_program(if word.contains('/') { &path } else { word.as_ref() }, env)?,
                false if path.is_file() => as_word(&path)?,
                false => word,
            });
        }
        Ok(words)
    }

    /// The solver, with the flag that selects the configuration's Z3.
    fn expsmt(&mut self, entry: &ConfigEntry, env: &Environment) -> Result<Vec<String>> {
        let plain = vec![as_word(&find_expsmt(self.expsmt)?)?];
        let Some(wanted) = entry.z3.as_ref().map(|it| it.get_ref()) else { return Ok(plain) };
        let selecting = vec![plain[0].clone(), "--z3".to_owned(), wanted.clone()];
        let Err(complaint) = self.ask(&selecting, "--version", env)? else { return Ok(selecting) };
        // An old commit lacks the flag, and has one Z3.
        match self.ask(&plain, "--version", env)?.ok().and_then(|text| z3_named_in(&text)) {
            Some(only) if only == *wanted => Ok(plain),
            _ => bail!("{} does not offer Z3 {wanted}: {complaint}", plain[0]),
        }
    }

    fn z3_program(&mut self, entry: &ConfigEntry, env: &Environment) -> Result<String> {
        let mut words = self.expsmt(entry, env)?;
        words.insert(1, "--z3-path".to_owned());
        let last = words.pop().expect("there is the flag");
        self.ask(&words, &last, env)?.or_else(|why| bail!("{} names no z3: {why}", words[0]))
    }

    fn ask(&mut self, words: &[String], flag: &str, env: &Environment) -> Result<Reply> {
        let question = ([words, &[flag.to_owned()]].concat(), env.clone());
        if !self.replies.contains_key(&question) {
            let limits = Limits { timeout_s: 10.0, memory_mib: 4096 };
            let request = Request { env: env.clone(), ..Request::new(question.0.clone(), limits) };
            let seen = Supervisor::start()?.run(&request)?;
            // A licence may follow.
            let paragraph = seen.said.stdout.lines().take_while(|line| !line.trim().is_empty());
            let text = paragraph.collect::<Vec<_>>().join(", ");
            let answered = matches!(seen.end, End::Exited(0)) && !text.is_empty();
            let reply = if answered { Ok(text) } else { Err(one_line(&seen.said.stderr)) };
            self.replies.insert(question.clone(), reply);
        }
        Ok(self.replies[&question].clone())
    }
}

fn find_program(program: &Path, env: &Environment) -> Result<String> {
    let paths = env.get("PATH").map(Into::into).or_else(|| env::var_os("PATH"));
    let found = which::which_in(program, paths, env::current_dir()?);
    let found = found.ok().with_context(|| match program.is_absolute() {
        true => format!("the command {} is missing or not executable", program.display()),
        false => format!("the command `{}` is not on the PATH", program.display()),
    })?;
    as_word(&path::absolute(found)?)
}

fn as_word(path: &Path) -> Result<String> {
    path.to_str().map(str::to_owned).with_context(|| format!("the path {path:?} is not UTF-8"))
}
