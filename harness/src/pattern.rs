//! Names of suites and configurations as users choose them: whole, or a prefix and `*`.

use anyhow::{Result, ensure};

pub fn matches(pattern: &str, name: &str) -> bool {
    pattern == name || pattern.strip_suffix('*').is_some_and(|prefix| name.starts_with(prefix))
}

/// No pattern at all chooses everything.
pub fn chosen(patterns: &[String], name: &str) -> bool {
    patterns.is_empty() || patterns.iter().any(|pattern| matches(pattern, name))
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
