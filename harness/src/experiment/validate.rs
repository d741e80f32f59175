//! What an experiment must satisfy beyond its syntax and types.

use super::{ExperimentFile, entries::ConfigEntry, source::Source};
use crate::pattern::{ensure_known, matches};
use anyhow::{Context, Result, bail, ensure};
use std::collections::HashMap;
use toml::Spanned;

impl ExperimentFile {
    pub(super) fn validate(&self) -> Result<()> {
        self.validate_names("suite", self.suites.iter().map(|it| (&*it.source, &it.name)))?;
        self.validate_names("config", self.configs.iter().map(|it| (&*it.source, &it.name)))?;
        let (suite_names, config_names) = (self.suite_names(), self.config_names());
        for suite in &self.suites {
            validate_patterns("config", &suite.source, &suite.configs, &config_names)?;
        }
        for config in &self.configs {
            validate_patterns("suite", &config.source, &config.suites, &suite_names)?;
            validate_program(config)?;
            validate_baseline(config, &config_names)?;
            validate_setting(config)?;
        }
        Ok(())
    }

    fn validate_names<'a>(
        &self,
        what: &str,
        names: impl Iterator<Item = (&'a Source, &'a Spanned<String>)>,
    ) -> Result<()> {
        let mut places = HashMap::new();
        for (source, name) in names {
            let (text, place) = (name.get_ref(), source.place(name));
            ensure!(!text.trim().is_empty(), "{place}: a {what} needs a name");
            if let Some(earlier) = places.insert(text, place.clone()) {
                bail!("{place}: there is already a {what} named `{text}`, at {earlier}");
            }
        }
        ensure!(!places.is_empty(), "{} has no [[{what}]]", self.path.display());
        Ok(())
    }
}

/// An included file serves several experiments, so one name that fits is enough there.
fn validate_patterns(
    what: &str,
    source: &Source,
    patterns: &Option<Vec<Spanned<String>>>,
    names: &[&str],
) -> Result<()> {
    let fits = |pattern: &Spanned<String>| names.iter().any(|it| matches(pattern.get_ref(), it));
    let mut patterns = patterns.iter().flatten();
    if source.is_included && patterns.clone().any(fits) {
        return Ok(());
    }
    patterns.try_for_each(|it| ensure_known(what, it.get_ref(), names).context(source.place(it)))
}

fn validate_program(config: &ConfigEntry) -> Result<()> {
    let has_preset = config.preset.is_some() || !config.disable.is_empty();
    let Some(command) = &config.command else {
        let (place, name) = (config.source.place(&config.name), config.name.get_ref());
        ensure!(has_preset, "{place}: config `{name}` needs a `preset` or a `command`");
        return config.preset().and(config.disabled()).map(drop);
    };
    let (place, words) = (config.source.place(command), command.get_ref());
    ensure!(!has_preset, "{place}: a config has either a `command`, or a `preset` and `disable`");
    ensure!(
        words.iter().skip(1).any(|word| word.contains("{file}"))
            || config.stdin && !words.is_empty(),
        "{place}: a command is a program and its arguments, with {{file}} for the instance, \
         such as [\"z3\", \"{{file}}\"]; or it has `stdin = true`"
    );
    if let Some(z3) = &config.z3 {
        ensure!(
            words.iter().any(|word| word == "{expsmt}" || word.contains("{z3}")),
            "{}: `z3` needs a `preset`, or a `command` with {{z3}} or the word {{expsmt}}",
            config.source.place(z3)
        );
    }
    Ok(())
}

fn validate_baseline(config: &ConfigEntry, names: &[&str]) -> Result<()> {
    let Some(baseline) = &config.baseline else { return Ok(()) };
    let (place, name) = (config.source.place(baseline), baseline.get_ref());
    ensure!(*baseline != config.name, "{place}: `{name}` cannot be its own baseline");
    ensure!(
        names.contains(&name.as_str()),
        "{place}: unknown baseline `{name}`; the choices are {}",
        names.join(", ")
    );
    Ok(())
}

fn validate_setting(config: &ConfigEntry) -> Result<()> {
    if let Some(cwd) = config.cwd.as_ref().filter(|_| config.scratch) {
        bail!("{}: a config has either `cwd` or `scratch`", config.source.place(cwd));
    }
    if let Some(command) = config.command.as_ref().filter(|_| config.certify) {
        bail!(
            "{}: `certify` needs a `preset`; for a `command` there is `check_models`",
            config.source.place(command)
        );
    }
    if let Some(prelude) = config.prelude.as_ref().filter(|_| config.certify) {
        bail!(
            "{}: a config has either `certify` or a `prelude`, since a proof could rest on that",
            config.source.place(prelude)
        );
    }
    if let Some(name) = config.effort.as_ref().filter(|name| name.get_ref().contains('*')) {
        bail!("{}: `effort` names one number, so it holds no *", config.source.place(name));
    }
    for (name, value) in &config.env {
        ensure!(
            !name.is_empty() && !name.contains(['=', '\0']) && !value.get_ref().contains('\0'),
            "{}: `{name}` cannot be set in an environment",
            config.source.place(value)
        );
    }
    for name in config.numbers.iter().chain(&config.effort) {
        ensure!(
            name.get_ref().contains(char::is_alphabetic) && !name.get_ref().contains('='),
            "{}: a number's name is the words before it, such as \"conflicts\" or \"lemmas*\"",
            config.source.place(name)
        );
    }
    Ok(())
}
