//! `ablate` and `pairs`: a configuration without each of its parts, and without each two.

use super::entries::ConfigEntry;
use crate::store::shell_word;
use anyhow::{Result, bail, ensure};
use expsmt::Technique;
use serde::{
    Deserialize, Deserializer,
    de::{MapAccess, SeqAccess, Visitor, value},
};
use std::{collections::BTreeMap, fmt, iter};
use toml::Spanned;

/// Stands in a command for the arguments of the parts that are left out.
const WITHOUT: &str = "{without}";

/// What `ablate` names, in the order of the file.
#[derive(Clone, Default)]
pub struct Parts(Vec<Part>);

#[derive(Clone)]
struct Part {
    name: Spanned<String>,
    /// What makes a `command` leave it out. A technique of a preset needs none.
    arguments: Option<Vec<String>>,
}

/// `entry` itself, then without each part, then without each two.
pub fn expand(entry: &ConfigEntry) -> Result<Vec<ConfigEntry>> {
    validate(entry)?;
    let parts = &entry.ablate.0;
    if parts.is_empty() {
        return Ok(vec![entry.clone()]);
    }
    let mut choices = Vec::from_iter(iter::once(vec![]).chain(parts.iter().map(|it| vec![it])));
    for (at, first) in parts.iter().enumerate().filter(|_| entry.pairs) {
        choices.extend(parts[at + 1..].iter().map(|second| vec![first, second]));
    }
    Ok(choices.iter().map(|parts| without(entry, parts)).collect())
}

fn validate(entry: &ConfigEntry) -> Result<()> {
    let (parts, source) = (&entry.ablate.0, &entry.source);
    ensure!(
        !entry.pairs || parts.len() > 1,
        "{}: `pairs` needs an `ablate` with two parts or more",
        source.place(&entry.name)
    );
    let words = entry.command.as_ref().map(Spanned::get_ref);
    for (at, Part { name, arguments }) in parts.iter().enumerate() {
        let fault = match (words, arguments) {
            _ if name.get_ref().trim().is_empty() => "a part needs a name",
            _ if parts[..at].iter().any(|it| it.name == *name) => "`ablate` names a part twice",
            (None, Some(_)) => "for a preset, `ablate` lists techniques, such as [\"prime\"]",
            (Some(_), None) => {
                "for a `command`, `ablate` gives each part the arguments that leave it out, \
                 such as { restarts = [\"--no-restarts\"] }"
            }
            (_, Some(arguments)) if arguments.is_empty() => "a part needs arguments",
            (Some(words), _) if !words.iter().any(|word| word.contains(WITHOUT)) => {
                "the `command` needs {without}, for the arguments of the parts that are left out"
            }
            _ => continue,
        };
        bail!("{}: {fault}", source.place(name));
    }
    Ok(())
}

fn without(whole: &ConfigEntry, parts: &[&Part]) -> ConfigEntry {
    let mut entry = whole.clone();
    let arguments = parts.iter().flat_map(|part| part.arguments.iter().flatten());
    if let Some(command) = &mut entry.command {
        let in_script = Vec::from_iter(arguments.clone().map(|it| shell_word(it))).join(" ");
        let words = command.get_ref().iter().flat_map(|word| match word.as_str() {
            WITHOUT => arguments.clone().cloned().collect(),
            _ => vec![word.replace(WITHOUT, &in_script)],
        });
        *command.get_mut() = words.collect();
    }
    for Part { name, arguments } in parts {
        let label = entry.label.get_or_insert_with(|| whole.name.get_ref().clone());
        *label += &format!(", no {}", name.get_ref());
        *entry.name.get_mut() += &format!("-no-{}", name.get_ref());
        entry.baseline = Some(whole.name.clone());
        entry.without.push(name.clone());
        entry.disable.extend(arguments.is_none().then(|| name.clone()));
    }
    entry
}

/// The parts that `baseline` has and `config` lacks, if nothing else is known to part the two.
pub fn left_out(config: &ConfigEntry, baseline: &ConfigEntry) -> Result<Vec<Spanned<String>>> {
    let (Some(ours), Some(theirs)) = (config.techniques()?, baseline.techniques()?) else {
        return Ok(config.without.clone());
    };
    for part in &config.without {
        let name = part.get_ref();
        ensure!(
            name.parse().is_ok_and(|technique| theirs.uses(technique)),
            "{}: `{}` does not use `{name}`, so it cannot be left out",
            config.source.place(part),
            baseline.name.get_ref()
        );
    }
    if !config.without.is_empty() {
        return Ok(config.without.clone());
    }
    let differing = Technique::ALL.iter().filter(|&&it| ours.uses(it) != theirs.uses(it));
    let lacking = differing.map(|&technique| {
        theirs.uses(technique).then(|| Spanned::new(config.name.span(), technique.to_string()))
    });
    Ok(lacking.collect::<Option<_>>().unwrap_or_default())
}

impl<'de> Deserialize<'de> for Parts {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self::default())
    }
}

/// An untagged enum would lose the lines of the names.
impl<'de> Visitor<'de> for Parts {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a list of techniques, or a table with a list of arguments for each part")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Self, A::Error> {
        let names = Vec::deserialize(value::SeqAccessDeserializer::new(list))?;
        Ok(Self(names.into_iter().map(|name| Part { name, arguments: None }).collect()))
    }

    fn visit_map<A: MapAccess<'de>>(self, table: A) -> Result<Self, A::Error> {
        let table: BTreeMap<String, Spanned<Vec<String>>> =
            Deserialize::deserialize(value::MapAccessDeserializer::new(table))?;
        let mut parts = Vec::from_iter(table.into_iter().map(|(name, arguments)| Part {
            name: Spanned::new(arguments.span(), name),
            arguments: Some(arguments.into_inner()),
        }));
        parts.sort_by_key(|part| part.name.span().start);
        Ok(Self(parts))
    }
}
