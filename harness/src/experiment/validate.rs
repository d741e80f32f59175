//! What an experiment file must satisfy beyond its syntax and types.

use super::file::{ConfigEntry, ExperimentFile};
use anyhow::{Context, Result, ensure};
use toml::Spanned;

/// Whether `pattern` is `name`, or a prefix of it followed by `*`.
pub fn matches(pattern: &str, name: &str) -> bool {
    pattern == name || pattern.strip_suffix('*').is_some_and(|prefix| name.starts_with(prefix))
}

/// Refuses a pattern that matches none of `choices`.
pub fn ensure_known(what: &str, pattern: &str, choices: &[&str]) -> Result<()> {
    ensure!(
        choices.iter().any(|name| matches(pattern, name)),
        "unknown {what} `{pattern}`; {}",
        match choices {
            [] => "the experiment has none".to_owned(),
            _ => format!("the choices are {}", choices.join(", ")),
        }
    );
    Ok(())
}

impl ExperimentFile {
    pub fn suite_names(&self) -> Vec<&str> {
        self.entries.suites.iter().map(|suite| suite.name.get_ref().as_str()).collect()
    }

    pub fn config_names(&self) -> Vec<&str> {
        self.entries.configs.iter().map(|config| config.name.get_ref().as_str()).collect()
    }

    pub(super) fn validate(&self) -> Result<()> {
        let (suites, configs) = (&self.entries.suites, &self.entries.configs);
        self.validate_names("suite", suites.iter().map(|suite| &suite.name).collect())?;
        self.validate_names("config", configs.iter().map(|config| &config.name).collect())?;
        for pattern in suites.iter().flat_map(|suite| suite.configs.iter().flatten()) {
            ensure_known("config", pattern.get_ref(), &self.config_names())
                .with_context(|| self.place(pattern))?;
        }
        for pattern in configs.iter().flat_map(|config| config.suites.iter().flatten()) {
            ensure_known("suite", pattern.get_ref(), &self.suite_names())
                .with_context(|| self.place(pattern))?;
        }
        configs.iter().try_for_each(|config| self.validate_config(config))
    }

    fn validate_names(&self, what: &str, names: Vec<&Spanned<String>>) -> Result<()> {
        ensure!(!names.is_empty(), "{} has no [[{what}]]", self.path.display());
        for (index, name) in names.iter().enumerate() {
            let (text, place) = (name.get_ref(), self.place(name));
            ensure!(!text.trim().is_empty(), "{place}: a {what} needs a name");
            let is_new = names[..index].iter().all(|earlier| earlier.get_ref() != text);
            ensure!(is_new, "{place}: there is already a {what} named `{text}`");
        }
        Ok(())
    }

    fn validate_config(&self, config: &ConfigEntry) -> Result<()> {
        let Some(command) = &config.command else {
            let place = self.place(&config.name);
            ensure!(
                config.preset.is_some() || !config.disable.is_empty(),
                "{place}: config `{}` needs a `preset` or a `command`",
                config.name.get_ref()
            );
            return Ok(());
        };
        let place = self.place(command);
        ensure!(
            config.preset.is_none() && config.disable.is_empty(),
            "{place}: a config has either a `command`, or a `preset` and `disable`"
        );
        ensure!(
            command.get_ref().iter().skip(1).any(|word| word.contains("{file}")),
            "{place}: a command is a program and its arguments, with {{file}} for the instance, \
             such as [\"z3\", \"{{file}}\"]"
        );
        Ok(())
    }
}
