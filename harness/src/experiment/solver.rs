//! From a `[[config]]` to a solver that is ready to run, and is known again later.

use super::{
    command::{CommandLine, Environment, Programs, STATISTICS, find_checker},
    entries::ConfigEntry,
    stamp::{Stamp, digest},
};
use crate::{
    store::{ConfigInfo, Numbers, PRESET_EFFORT},
    text,
};
use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use std::{
    collections::HashMap,
    path::{Path, PathBuf},
};

const SCRIPTS: [&str; 7] = ["sh", "bash", "py", "pl", "rb", "js", "jar"];

/// A configuration that is ready to run.
#[derive(Serialize, Deserialize)]
pub struct Solver {
    pub info: ConfigInfo,
    /// The text of the prelude.
    pub prelude: Option<String>,
    /// The program that judges its certificates, if it is to give any.
    pub checker: Option<String>,
    /// The program, the scripts among its arguments, and the checker.
    pub stamps: Vec<Stamp>,
}

/// Resolves configurations, reading each program once.
pub struct Resolver<'a> {
    programs: Programs<'a>,
    digests: HashMap<PathBuf, (Stamp, String)>,
}

impl<'a> Resolver<'a> {
    pub fn new(expsmt: Option<&'a Path>) -> Self {
        Self { programs: Programs::new(expsmt), digests: HashMap::new() }
    }

    /// `None` for an optional configuration whose program is missing.
    pub fn resolve(&mut self, entry: &ConfigEntry) -> Result<Option<Solver>> {
        let (source, name) = (&entry.source, entry.name.get_ref());
        let env: Environment =
            entry.env.iter().map(|(name, text)| (name.clone(), text.get_ref().clone())).collect();
        let place = entry.command.as_ref().map_or(source.place(&entry.name), |it| source.place(it));
        let CommandLine { words, version, z3 } = match self.programs.command_line(entry, &env) {
            Err(error) if entry.optional => {
                eprintln!("Leaving out `{name}`: {}", error.root_cause());
                return Ok(None);
            }
            line => line.with_context(|| place.clone())?,
        };
        let checker = entry.certify.then(|| find_checker(words[0].as_ref()).context(place));
        let checker = checker.transpose()?;
        if let Some((wanted, loaded)) = entry.z3.as_ref().zip(z3.as_ref())
            && wanted.get_ref() != loaded
        {
            eprintln!("warning: `{name}` asks for Z3 {}, but loads {loaded}", wanted.get_ref());
        }
        let prelude = entry.prelude.as_ref().map(|path| {
            text::read(&source.locate(path.get_ref())).with_context(|| source.place(path))
        });
        let prelude = prelude.transpose()?;
        let effort = match &entry.effort {
            Some(name) => Some(Numbers::words(name.get_ref()).collect::<Vec<_>>().join("-")),
            None => entry.command.is_none().then(|| PRESET_EFFORT.to_owned()),
        };
        let mut info = ConfigInfo {
            name: name.clone(),
            label: entry.label.as_ref().unwrap_or(name).clone(),
            command: words,
            prelude: entry.prelude.as_ref().map(|path| source.locate(path.get_ref())),
            floor: entry.floor,
            preset: entry.preset()?.map(|preset| preset.to_string()),
            disable: entry.disabled()?.iter().map(ToString::to_string).collect(),
            version,
            z3,
            env,
            cwd: working_folder(entry)?,
            scratch: entry.scratch,
            stdin: entry.stdin,
            check_models: entry.check_models,
            certify: entry.certify,
            numbers: entry.picked(),
            effort,
            baseline: entry.baseline.as_ref().map(|name| name.get_ref().clone()),
            without: entry.without.iter().map(|name| name.get_ref().clone()).collect(),
            digest: String::new(),
        };
        let stamps = self.identify(&mut info, entry, prelude.as_deref(), checker.as_deref())?;
        Ok(Some(Solver { info, prelude, checker, stamps }))
    }

    /// Sets the digest, `PROGRAM-REST`. Files count by their contents, so moving them changes nothing.
    fn identify(
        &mut self,
        info: &mut ConfigInfo,
        entry: &ConfigEntry,
        prelude: Option<&str>,
        checker: Option<&str>,
    ) -> Result<Vec<Stamp>> {
        let (mut stamps, mut parts) = (Vec::new(), Vec::new());
        // Asking a preset for its effort changes nothing else, so older rows still apply.
        let is_implied = info.preset.is_some() && info.numbers.is_empty();
        for word in info.command.iter().filter(|word| !is_implied || *word != STATISTICS) {
            let path = Path::new(word);
            if !parts.is_empty() && !is_script(path) {
                parts.push(word.clone());
                continue;
            }
            let (stamp, digest) = self.read(path)?;
            stamps.push(stamp);
            parts.push(digest);
        }
        let mut rest = serde_json::to_vec(&(&parts[1..], prelude, info.floor))?;
        // A configuration that format 1 could describe keeps the digest that it had there.
        let cwd = entry.cwd.as_ref().map(|path| path.get_ref().clone());
        let setting = (info.env.clone(), cwd, info.stdin, info.check_models, info.numbers.clone());
        if setting != Default::default() {
            rest.extend(serde_json::to_vec(&setting)?);
        }
        rest.extend(info.scratch.then_some(b's'));
        if let Some(checker) = checker {
            let (stamp, digest) = self.read(checker.as_ref())?;
            stamps.push(stamp);
            rest.extend(digest.bytes());
        }
        info.digest = format!("{}-{}", parts[0], digest(&rest));
        Ok(stamps)
    }

    fn read(&mut self, path: &Path) -> Result<(Stamp, String)> {
        if !self.digests.contains_key(path) {
            let (stamp, contents) = Stamp::read(path)?;
            self.digests.insert(path.to_owned(), (stamp, digest(&contents)));
        }
        Ok(self.digests[path].clone())
    }
}

fn working_folder(ConfigEntry { source, cwd, .. }: &ConfigEntry) -> Result<Option<PathBuf>> {
    let Some(written) = cwd else { return Ok(None) };
    let path = source.locate(written.get_ref());
    ensure!(path.is_dir(), "{}: {} is not a folder", source.place(written), path.display());
    Ok(Some(path))
}

/// Whether an argument is itself a program. Other files may be logs that the solver writes.
pub fn is_script(path: &Path) -> bool {
    let has_ending =
        || path.extension().is_some_and(|end| SCRIPTS.iter().any(|known| end == *known));
    path.is_absolute() && path.is_file() && (has_ending() || which::which(path).is_ok())
}
