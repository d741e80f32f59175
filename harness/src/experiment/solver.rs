//! From a `[[config]]` to a program that exists.

use super::{
    Limits,
    file::{ConfigEntry, ExperimentFile},
    stamp::{Stamp, digest},
};
use crate::{
    exec::{End, Request, Supervisor},
    store::ConfigInfo,
    text, tool,
};
use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};
use std::{
    collections::HashMap,
    env,
    path::{self, Path, PathBuf},
    process::Command,
};

const SCRIPTS: [&str; 7] = ["sh", "bash", "py", "pl", "rb", "js", "jar"];

/// A configuration that is ready to run.
#[derive(Serialize, Deserialize)]
pub struct Solver {
    pub info: ConfigInfo,
    /// The text of the prelude.
    pub prelude: Option<String>,
    /// The program, and the scripts among its arguments.
    pub stamps: Vec<Stamp>,
}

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

/// Resolves configurations, reading and asking each program once.
pub struct Resolver<'a> {
    file: &'a ExperimentFile,
    expsmt: Option<&'a Path>,
    digests: HashMap<PathBuf, (Stamp, String)>,
    versions: HashMap<Vec<String>, Option<String>>,
}

impl<'a> Resolver<'a> {
    pub fn new(file: &'a ExperimentFile, expsmt: Option<&'a Path>) -> Self {
        Self { file, expsmt, digests: HashMap::new(), versions: HashMap::new() }
    }

    /// `None` for an optional configuration whose program is missing.
    pub fn resolve(&mut self, entry: &ConfigEntry) -> Result<Option<Solver>> {
        let (file, name) = (self.file, entry.name.get_ref());
        let command = match &entry.command {
            Some(words) => self.external(words.get_ref()).with_context(|| file.place(words)),
            None => self.preset(entry).with_context(|| file.place(&entry.name)),
        };
        let command = match command {
            Err(error) if entry.optional => {
                eprintln!("Leaving out `{name}`: {}", error.root_cause());
                return Ok(None);
            }
            command => command?,
        };
        let prelude_path = entry.prelude.as_ref().map(|path| file.locate(path.get_ref()));
        let prelude = entry.prelude.as_ref().zip(prelude_path.as_ref());
        let prelude = prelude.map(|(at, path)| text::read(path).with_context(|| file.place(at)));
        let prelude = prelude.transpose()?;
        let (stamps, digest) = self.identify(&command, prelude.as_deref(), entry.floor)?;
        let preset = entry.command.is_none().then(|| entry.preset.unwrap_or_default().to_string());
        let flag = entry.version_flag.as_deref().or(preset.is_some().then_some("--version"));
        let info = ConfigInfo {
            name: name.clone(),
            label: entry.label.as_ref().unwrap_or(name).clone(),
            version: flag.map(|flag| self.version(&command[0], flag)).transpose()?.flatten(),
            command,
            prelude: prelude_path,
            floor: entry.floor,
            preset,
            disable: entry.disable.iter().map(ToString::to_string).collect(),
            digest,
        };
        Ok(Some(Solver { info, prelude, stamps }))
    }

    fn preset(&self, entry: &ConfigEntry) -> Result<Vec<String>> {
        let preset = entry.preset.unwrap_or_default().to_string();
        let mut command = vec![as_word(&find_expsmt(self.expsmt)?)?, "--preset".into(), preset];
        command.extend(entry.disable.iter().map(|technique| format!("--no-{technique}")));
        command.push("{file}".into());
        Ok(command)
    }

    fn external(&self, words: &[String]) -> Result<Vec<String>> {
        let program = match words[0].as_str() {
            "{expsmt}" => find_expsmt(self.expsmt)?,
            "{z3}" => {
                tool::output(Command::new(find_expsmt(self.expsmt)?).arg("--z3-path"))?.into()
            }
            path if path.contains('/') => self.file.locate(path),
            name => name.into(),
        };
        let found = which::which(&program).ok().with_context(|| match program.is_absolute() {
            true => format!("the command {} is missing or not executable", program.display()),
            false => format!("the command `{}` is not on the PATH", program.display()),
        })?;
        let mut command = vec![as_word(&path::absolute(found)?)?];
        for word in &words[1..] {
            // Like every path in the experiment, a script or an option file is relative to it.
            let path = match word.as_str() {
                "{expsmt}" => find_expsmt(self.expsmt)?,
                _ => self.file.locate(word),
            };
            command.push(if path.is_file() { as_word(&path)? } else { word.clone() });
        }
        Ok(command)
    }

    /// The digest is `PROGRAM-REST`. Files count by their contents, so moving them changes nothing.
    fn identify(
        &mut self,
        command: &[String],
        prelude: Option<&str>,
        floor: bool,
    ) -> Result<(Vec<Stamp>, String)> {
        let (mut stamps, mut parts) = (Vec::new(), Vec::new());
        for word in command {
            let path = Path::new(word);
            if !parts.is_empty() && !is_script(path) {
                parts.push(word.clone());
                continue;
            }
            if !self.digests.contains_key(path) {
                let (stamp, contents) = Stamp::read(path)?;
                self.digests.insert(path.to_owned(), (stamp, digest(&contents)));
            }
            let (stamp, digest) = self.digests[path].clone();
            stamps.push(stamp);
            parts.push(digest);
        }
        let rest = serde_json::to_vec(&(&parts[1..], prelude, floor))?;
        Ok((stamps, format!("{}-{}", parts[0], digest(&rest))))
    }

    fn version(&mut self, program: &str, flag: &str) -> Result<Option<String>> {
        let command = vec![program.to_owned(), flag.to_owned()];
        if !self.versions.contains_key(&command) {
            let limits = Limits { timeout_s: 10.0, memory_mib: 4096 };
            let seen = Supervisor::start()?.run(&Request { command: command.clone(), limits })?;
            let version = seen.said.stdout.lines().collect::<Vec<_>>().join(", ");
            let answered = matches!(seen.end, End::Exited(0)) && !version.is_empty();
            self.versions.insert(command.clone(), answered.then_some(version));
        }
        Ok(self.versions[&command].clone())
    }
}

/// Whether an argument is itself a program. Other files may be logs that the solver writes.
fn is_script(path: &Path) -> bool {
    let has_ending =
        || path.extension().is_some_and(|end| SCRIPTS.iter().any(|known| end == *known));
    path.is_absolute() && path.is_file() && (has_ending() || which::which(path).is_ok())
}

fn as_word(path: &Path) -> Result<String> {
    path.to_str().map(str::to_owned).with_context(|| format!("the path {path:?} is not UTF-8"))
}
