//! The placeholders that each run fills in for itself.

/// What `{seed}`, `{timeout}` and `{memory}` stand for in one run.
#[derive(Clone, Copy)]
pub struct RunValues<'a> {
    pub seed: Option<&'a str>,
    pub timeout_s: f64,
    pub memory_mib: u64,
}

impl RunValues<'_> {
    pub const NAMES: [&'static str; 3] = ["seed", "timeout", "memory"];

    /// `${seed}` is the shell's, and `{{seed}}` stands for `{seed}`.
    pub fn fill(&self, text: &str) -> String {
        let (mut filled, mut rest) = (String::new(), text);
        while let Some((before, after)) = rest.split_once('{') {
            filled += before;
            let placeholder = after.split_once('}').filter(|it| Self::NAMES.contains(&it.0));
            let Some((name, tail)) = placeholder.filter(|_| !before.ends_with('$')) else {
                filled.push('{');
                rest = after;
                continue;
            };
            rest = tail;
            filled += &match name {
                _ if filled.ends_with('{') && tail.starts_with('}') => name.to_owned(),
                "seed" => self.seed.unwrap_or("0").to_owned(),
                "timeout" => self.timeout_s.to_string(),
                _ => self.memory_mib.to_string(),
            };
        }
        filled + rest
    }

    /// The text that [`Self::fill`] turns into `text`.
    pub fn escape(text: &str) -> String {
        Self::NAMES.iter().fold(text.to_owned(), |text, name| {
            let placeholder = format!("{{{name}}}");
            let doubled = text.replace(&placeholder, &format!("{{{placeholder}}}"));
            doubled.replace(&format!("${{{placeholder}}}"), &format!("${placeholder}"))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_placeholders_are_filled() {
        let values = RunValues { seed: Some("7"), timeout_s: 10.0, memory_mib: 512 };
        let text = "{seed}{seed} -T:{timeout} {memory}M ${seed} {{seed}} {file} {a{seed}} {";
        assert_eq!(values.fill(text), "77 -T:10 512M ${seed} {seed} {file} {a7} {");
        assert_eq!(values.fill(&RunValues::escape(text)), text);
    }
}
