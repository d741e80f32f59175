//! Picks named numbers from a solver's statistics.

use crate::{pattern::matches, store::Numbers};

/// Units in lower case, and the ratio that takes each to seconds, to bytes or to a count.
const UNITS: [(&[&str], f64, f64); 14] = [
    (&["ns"], 1.0, 1e9),
    (&["us", "µs", "μs"], 1.0, 1e6),
    (&["ms", "msec", "msecs", "millisecond", "milliseconds"], 1.0, 1e3),
    (&["min", "mins", "minute", "minutes"], 60.0, 1.0),
    (&["h", "hour", "hours"], 3600.0, 1.0),
    (&["k", "kb"], 1e3, 1.0),
    (&["mb"], 1e6, 1.0),
    (&["g", "gb"], 1e9, 1.0),
    (&["tb"], 1e12, 1.0),
    (&["kib"], 1024.0, 1.0),
    (&["mib"], 1_048_576.0, 1.0),
    (&["gib"], 1_073_741_824.0, 1.0),
    (&["million"], 1e6, 1.0),
    (&["billion"], 1e9, 1.0),
];
/// These units may also be the name of the next number, as in `size 5 min 3 max 9`.
const ALSO_NAMES: [&str; 8] = ["min", "h", "k", "g", "m", "minutes", "hours", "ns"];
const GROUP_MARKS: [char; 5] = [',', '\'', '_', '\u{a0}', '\u{202f}'];

/// The last number that follows each of `names` on a line, as in `:conflicts 12`, `conflicts: 12`
/// or `sat::conflicts = 12`. A name may have several words, and may end in `*`.
pub fn pick(names: &[String], output: &str) -> Vec<(String, f64)> {
    let names: Vec<Vec<_>> = names.iter().map(|name| Numbers::words(name).collect()).collect();
    let mut found: Vec<(String, f64)> = Vec::new();
    for line in output.lines().filter(|_| !names.is_empty()) {
        let line: Vec<_> = Numbers::words(line).collect();
        for at in 0..line.len() {
            let mut labels = names.iter().filter_map(|name| {
                let label = &line[at.checked_sub(name.len())?..at];
                name.iter().zip(label).all(|(name, word)| matches(name, word)).then_some(label)
            });
            let Some(label) = labels.next() else { continue };
            let Some(value) = duration(&line[at..]).or_else(|| quantity(&line[at..])) else {
                continue;
            };
            let label = label.join("-");
            match found.iter_mut().find(|(name, _)| *name == label) {
                Some(entry) => entry.1 = value,
                None => found.push((label, value)),
            }
        }
    }
    found
}

/// Whether [`pick`] may have found `label` for `name`.
pub fn is_picked_by(name: &str, label: &str) -> bool {
    let name = Vec::from_iter(Numbers::words(name)).join("-");
    name.split_once('*').map_or(name == label, |(start, _)| label.starts_with(start))
}

/// The seconds of a time in several units, such as `1m30.5s` or `1h 30min`, if `words` start with one.
fn duration(words: &[&str]) -> Option<f64> {
    let seconds = |unit: &str| match unit {
        "h" => Some(3600.0),
        "m" | "min" => Some(60.0),
        "s" | "sec" => Some(1.0),
        "ms" => Some(1e-3),
        _ => None,
    };
    let (mut total, mut parts, mut last) = (0.0, 0, f64::INFINITY);
    'words: for word in words {
        let mut rest = word.trim_end_matches('.');
        while !rest.is_empty() {
            let (digits, after) = rest.split_at(rest.find(char::is_alphabetic).unwrap_or(0));
            let end = after.find(|c: char| !c.is_alphabetic()).unwrap_or(after.len());
            let unit = seconds(&after[..end]).filter(|&unit| unit < last);
            let Some((value, unit)) = digits.parse::<f64>().ok().zip(unit) else { break 'words };
            (total, parts, last, rest) = (total + value * unit, parts + 1, unit, &after[end..]);
        }
    }
    (parts > 1 && total.is_finite()).then_some(total)
}

/// The number that `words` start with. Its unit may be joined to it, or be the next word.
fn quantity(words: &[&str]) -> Option<f64> {
    let (value, unit) = number(words[0])?;
    let unit = match words[1..] {
        _ if !unit.is_empty() => unit,
        [name, next, ..]
            if ALSO_NAMES.contains(&&*name.to_lowercase()) && number(next).is_some() =>
        {
            ""
        }
        [unit, ..] => unit,
        [] => "",
    };
    // Only here does the case matter.
    let unit = match unit {
        "m" => "min".to_owned(),
        "M" => "million".to_owned(),
        _ => unit.to_lowercase(),
    };
    let ratio = UNITS.iter().find(|(names, ..)| names.contains(&unit.as_str()));
    Some(ratio.map_or(value, |(_, times, over)| value * times / over)).filter(|it| it.is_finite())
}

/// The value of a word such as `12ms` or `1,234.5`, and its unit.
fn number(word: &str) -> Option<(f64, &str)> {
    let word = word.trim_end_matches('.');
    let digits = word.trim_end_matches(|c: char| c.is_alphabetic() || c == '%');
    let (whole, fraction) = digits.split_at(digits.find('.').unwrap_or(digits.len()));
    // `0,125` and `12,5` may be fractions or lists, and are not guessed at.
    let mut groups = whole.trim_start_matches(['-', '+']).split(GROUP_MARKS);
    let may_lead = groups.next().is_some_and(|it| it.len() <= 3 && it.starts_with(|c| c > '0'));
    let plain = match may_lead && groups.all(|group| group.len() == 3) {
        true => whole.replace(GROUP_MARKS, "") + fraction,
        false => digits.to_owned(),
    };
    Some((plain.parse().ok()?, &word[digits.len()..]))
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
            Numbers::from_iter(pick(&names.map(String::from), output)).as_str(),
            "iterations=3 lemmas=12 lemmas-prime=2 global::totalTime=0.012 prime-lemmas=4"
        );
    }

    #[test]
    fn groups_of_digits_and_units_are_read_and_nothing_is_guessed() {
        for (text, value) in [
            ("1,234,567", Some(1_234_567.0)),
            ("-1,234.5, m 2", Some(-1234.5)),
            ("1'234'567", Some(1_234_567.0)),
            ("1\u{202f}234", Some(1234.0)),
            ("12,restarts=3", Some(12.0)),
            ("1e3", Some(1000.0)),
            ("900ms", Some(0.9)),
            ("900 ms (45%)", Some(0.9)),
            ("2s", Some(2.0)),
            ("2 min", Some(120.0)),
            ("0m1.5s", Some(1.5)),
            ("2min 30s", Some(150.0)),
            ("1h 30min 2s (45%)", Some(5402.0)),
            ("2s 3s", Some(2.0)),
            ("5 min 3 max 9", Some(5.0)),
            ("1.5M", Some(1.5e6)),
            ("2 KiB", Some(2048.0)),
            ("7 per second", Some(7.0)),
            ("12,5", None),
            ("0,125", None),
            ("1234,567", None),
            ("1e999", None),
        ] {
            let found = pick(&["n".to_owned()], &format!("n: {text}"));
            assert_eq!(found.first().map(|it| it.1), value, "{text}");
        }
    }
}
