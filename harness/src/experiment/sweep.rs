//! One configuration for each combination of a sweep's values.

use super::{
    entries::ConfigEntry,
    placeholders::{self, BUILT_IN},
};
use crate::store::RunValues;
use anyhow::{Context, Result, bail, ensure};
use toml::{Spanned, Value};

const MOST_COMBINATIONS: usize = 10_000;

/// The first key of the sweep changes most slowly. With no sweep there is one combination.
pub fn expand(entry: &ConfigEntry) -> Result<Vec<ConfigEntry>> {
    let mut sweep: Vec<_> = entry.sweep.iter().collect();
    sweep.sort_by_key(|(_, values)| values.span().start);
    let mut combinations = vec![Vec::new()];
    for (key, values) in sweep {
        let texts = texts(entry, key, values.get_ref(), combinations.len())
            .with_context(|| entry.source.place(values))?;
        let extended = |earlier: &Vec<_>, text: &String| {
            earlier.iter().cloned().chain([(key.as_str(), text.clone())]).collect()
        };
        let all = combinations.iter().flat_map(|it| texts.iter().map(|text| extended(it, text)));
        combinations = all.collect();
    }
    let config = |values: &Vec<(&str, String)>| {
        filled(entry, &Vec::from_iter(values.iter().map(|(key, text)| (*key, text.as_str()))))
    };
    combinations.iter().map(config).collect()
}

fn texts(entry: &ConfigEntry, key: &str, values: &[Value], so_far: usize) -> Result<Vec<String>> {
    ensure!(
        placeholders::is_name(key) && !BUILT_IN.contains(&key),
        "{{{key}}} cannot be a sweep's placeholder; choose another word"
    );
    ensure!(!values.is_empty(), "the sweep has no value for `{key}`");
    ensure!(
        values.len() == 1 || entry.name.get_ref().contains(&format!("{{{key}}}")),
        "the config's name must hold {{{key}}}, so that each value has a name of its own"
    );
    ensure!(
        so_far * values.len() <= MOST_COMBINATIONS,
        "the sweep has more than {MOST_COMBINATIONS} combinations"
    );
    let text = |value: &Value| match value {
        Value::String(text) => Ok(text.clone()),
        Value::Integer(_) | Value::Float(_) | Value::Boolean(_) => Ok(value.to_string()),
        _ => bail!("a value of `{key}` is {value}, which is no string, number or truth value"),
    };
    values.iter().map(text).collect()
}

fn filled(template: &ConfigEntry, values: &[(&str, &str)]) -> Result<ConfigEntry> {
    let (mut entry, source) = (template.clone(), &template.source);
    let fill = |text: &mut Spanned<String>, later: &[&str]| -> Result<()> {
        let filled = placeholders::fill(text.get_ref(), values, later, false);
        *text.get_mut() = filled.with_context(|| source.place(text))?;
        Ok(())
    };
    entry.env.values_mut().try_for_each(|text| fill(text, &RunValues::NAMES))?;
    // Outside a sweep, braces in a name or a path are plain text.
    if !values.is_empty() {
        let ConfigEntry { name, preset, disable, baseline, without, z3, prelude, cwd, .. } =
            &mut entry;
        let optional = [preset, baseline, z3, prelude, cwd].into_iter().flatten();
        optional
            .chain(disable)
            .chain(without)
            .chain([name])
            .try_for_each(|text| fill(text, &[]))?;
        let label = entry.label.map(|label| placeholders::fill(&label, values, &[], true));
        entry.label = label.transpose().with_context(|| source.place(&template.name))?;
    }
    if let Some(command) = &mut entry.command {
        let (mut words, later) = (Vec::new(), [BUILT_IN, RunValues::NAMES].concat());
        for word in command.get_ref() {
            let is_script = word.contains(char::is_whitespace);
            let filled = placeholders::fill(word, values, &later, is_script);
            // An empty value stands for no option at all.
            let filled = Some(filled.with_context(|| source.place(command))?);
            words.extend(filled.filter(|filled| !filled.is_empty() || word.is_empty()));
        }
        *command.get_mut() = words;
    }
    Ok(entry)
}
