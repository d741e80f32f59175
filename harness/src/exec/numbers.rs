//! Picks named numbers from a solver's statistics.

use crate::{pattern::matches, store::Numbers};

/// The last number that follows each of `names` on a line, as in `:conflicts 12`, `conflicts: 12`
/// or `sat::conflicts = 12`. A name may have several words, and may end in `*`.
pub fn pick(names: &[String], output: &str) -> Numbers {
    let names: Vec<Vec<_>> = names.iter().map(|name| words(name).collect()).collect();
    let mut found: Vec<(String, f64)> = Vec::new();
    for line in output.lines().filter(|_| !names.is_empty()) {
        let line: Vec<_> = words(line).collect();
        for (at, value) in line.iter().enumerate().filter_map(|(at, it)| Some((at, number(it)?))) {
            let mut labels = names.iter().filter_map(|name| {
                let label = &line[at.checked_sub(name.len())?..at];
                name.iter().zip(label).all(|(name, word)| matches(name, word)).then_some(label)
            });
            let Some(label) = labels.next().map(|label| label.join("-")) else { continue };
            match found.iter_mut().find(|(name, _)| *name == label) {
                Some(entry) => entry.1 = value,
                None => found.push((label, value)),
            }
        }
    }
    found.into_iter().collect()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|c: char| c.is_whitespace() || "()=,;\"".contains(c));
    words.map(|word| word.trim_matches(':')).filter(|word| !word.is_empty())
}

/// A unit may follow, as in `12ms`.
fn number(word: &str) -> Option<f64> {
    let digits = word.trim_end_matches(|c: char| c.is_alphabetic() || c == '%');
    digits.parse().ok().filter(|number: &f64| number.is_finite())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_forms_of_common_solvers_are_read() {
        let output = "sat\n(:iterations 1)\n(:iterations 3\n :lemmas 12\n :lemmas-prime 2\n :time 0.5)\n\
                      global::totalTime = 12ms\nc prime lemmas: 4 (9 per second)\nrestarts\n7";
        let names = [":iterations", "prime lemmas", "lemmas*", "global::totalTime", "restarts"];
        assert_eq!(
            pick(&names.map(String::from), output).as_str(),
            "iterations=3 lemmas=12 lemmas-prime=2 global::totalTime=12 prime-lemmas=4"
        );
    }
}
