//! A problem with commands put in.

use super::commands;

/// `text` with `prelude` after its `set-logic`, or at its start if it has none.
pub fn with_prelude(text: &[u8], prelude: &str) -> Vec<u8> {
    let logic = commands(text).find(|command| command.words[0] == b"set-logic");
    let place = logic.map_or(0, |command| command.range.end);
    [&text[..place], b"\n", prelude.trim_end().as_bytes(), b"\n", &text[place..]].concat()
}

/// `text` with `get-model` after each check. Its lines keep their numbers.
pub fn asking_for_models(text: &[u8]) -> Vec<u8> {
    const OPTION: &[u8] = b"(set-option :produce-models true)";
    let (mut result, mut copied) = (OPTION.to_vec(), 0);
    for command in commands(text) {
        let addition = match command.words {
            _ if command.is_check() => b"(get-model)",
            [b"reset", ..] | [b"set-option", b":produce-models", b"false"] => OPTION,
            _ => continue,
        };
        result.extend([&text[copied..command.range.end], addition].concat());
        copied = command.range.end;
    }
    result.extend(&text[copied..]);
    result
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prelude_follows_the_real_set_logic() {
        let decoys = "; (set-logic A)\n(set-info :source |(set-logic B)|)";
        let text = format!("{decoys}( set-logic ALL )(check-sat)");
        let expected = format!("{decoys}( set-logic ALL )\nP ; c\n(check-sat)");
        assert_eq!(with_prelude(text.as_bytes(), "P ; c"), expected.as_bytes());
        assert_eq!(with_prelude(b"(check-sat)", "P\n"), b"\nP\n(check-sat)");
    }
}
