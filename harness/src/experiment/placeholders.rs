//! `{name}` in a configuration's texts.

use crate::store::RunValues;
use anyhow::{Result, bail};

/// Those that a command may hold beside the keys of its sweep.
pub const BUILT_IN: [&str; 3] = ["file", "expsmt", "z3"];

pub fn is_name(text: &str) -> bool {
    text.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && text.chars().all(|c| c.is_alphanumeric() || c == '_' || c == '-')
}

/// Puts `values` into `text`, and leaves the placeholders `later` as they are. Any other is a
/// mistake. But `${NAME}` is the shell's, `{{name}}` stands for `{name}`, and in a `script`, which
/// has braces of its own, only a near miss is refused.
pub fn fill(text: &str, values: &[(&str, &str)], later: &[&str], script: bool) -> Result<String> {
    let known = || later.iter().copied().chain(values.iter().map(|(name, _)| *name));
    // Scripts that were written before these existed may well hold a `{seen}` or a `{TIMEOUT}`.
    let guarded = || {
        known()
            .filter(|it| !RunValues::NAMES.contains(it) || values.iter().any(|(key, _)| key == it))
    };
    let is_near =
        |name: &str| guarded().any(|it| strsim::damerau_levenshtein(it, name) <= it.len() / 4);
    let (mut filled, mut rest) = (String::new(), text);
    while let Some((before, after)) = rest.split_once('{') {
        filled += before;
        let Some((name, tail)) = after.split_once('}').filter(|(name, _)| is_name(name)) else {
            filled.push('{');
            rest = after;
            continue;
        };
        rest = tail;
        if let Some((_, value)) = values.iter().find(|(key, _)| *key == name) {
            filled += value;
        } else if later.contains(&name) || filled.ends_with('$') {
            filled += &format!("{{{name}}}");
        } else if filled.ends_with('{') && tail.starts_with('}') {
            filled += name;
        } else if script && !is_near(&name.to_lowercase()) {
            filled += &format!("{{{name}}}");
        } else if name == "without" {
            bail!("{{without}} stands in a `command` whose config has `ablate`");
        } else {
            let choices: Vec<_> = known().map(|name| format!("{{{name}}}")).collect();
            bail!(
                "unknown placeholder {{{name}}}; {}. For the braces themselves write {{{{{name}}}}}",
                match &choices[..] {
                    [] => "there are none here".to_owned(),
                    _ => format!("the choices are {}", choices.join(", ")),
                }
            );
        }
    }
    Ok(filled + rest)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn filled(text: &str) -> Result<String> {
        fill(text, &[("seed", "{7}")], &BUILT_IN, text.contains(' '))
    }

    #[test]
    fn braces_that_are_no_placeholders_stay() {
        for text in ["{file}", "${HOME}", "{}", "{a,b}", "{\"a\":1}", "awk '/sat/ {print}'", "{"] {
            assert_eq!(filled(text).unwrap(), text);
        }
        assert_eq!(filled("s={seed}{seed},{{print}}").unwrap(), "s={7}{7},{print}");
    }

    #[test]
    fn a_misspelt_placeholder_is_refused_in_a_script_too() {
        for text in ["{flie}", "--out={output}", "z3 {flie}", "z3 {FILE}", "z3 s={sed}"] {
            assert!(filled(text).unwrap_err().to_string().contains("{seed}"), "{text}");
        }
    }
}
