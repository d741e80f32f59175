//! `certify`: what the checker's verdict on a certificate says of a run's answers.

use crate::{
    process::{End, Observation},
    store::{Answers, Fate, Status},
    text::one_line,
};
use std::collections::HashMap;

/// The `certificate`, `certified` and `detail` of a row.
pub struct Finding {
    pub fate: Fate,
    pub shown: Answers,
    pub reason: String,
}

impl Finding {
    /// The solver wrote no certificate in `search`.
    pub fn missing(search: &Observation) -> Self {
        Self::new(Fate::Unchecked, &format!("none was written: {}", last_words(search)))
    }

    /// Some answers came after a failed command, so their certificates would be of another problem.
    pub fn after_failure() -> Self {
        Self::new(Fate::Unchecked, "none was asked for, since a command failed before an answer")
    }

    /// The checker printed `stdout` in `check`, about what the solver wrote in `search`. That was
    /// another run than the one that gave `answers`, so it need not have answered the same.
    pub fn of(
        answers: &[Status],
        search: &Observation,
        check: &Observation,
        stdout: &[u8],
    ) -> Self {
        match check.end {
            End::Exited(0) => {}
            // Whatever keeps a program from starting may end in that status too.
            End::Exited(1) if check.said.stderr.contains("rejected: ") => {
                return Self::new(Fate::Invalid, &check.said.stderr);
            }
            _ => return Self::new(Fate::Unchecked, &format!("the checker: {}", last_words(check))),
        }
        let lines = String::from_utf8_lossy(stdout);
        let lines: HashMap<_, _> = lines.lines().filter_map(shown_by).collect();
        let shown = |at: usize| lines.get(&(at + 1)).copied().filter(|_| answers[at].is_answer());
        let is_open = |&at: &usize| answers[at].is_answer() && shown(at) != Some(answers[at]);
        let Some(open) = (0..answers.len()).find(is_open) else {
            return Self { fate: Fate::Valid, shown: Answers::default(), reason: String::new() };
        };
        let reason = match shown(open) {
            Some(other) => format!("it shows {other} for check {}", open + 1),
            None => format!("none for check {}: {}", open + 1, last_words(search)),
        };
        Self {
            shown: (0..answers.len()).map(shown).collect(),
            ..Self::new(Fate::Unchecked, &reason)
        }
    }

    fn new(fate: Fate, reason: &str) -> Self {
        let reason = one_line(&format!("{} certificate: {reason:.300}", fate.name()));
        Self { fate, shown: Answers::default(), reason }
    }
}

/// Reads `check N: ANSWER`.
fn shown_by(line: &str) -> Option<(usize, Status)> {
    let (number, answer) = line.strip_prefix("check ")?.split_once(": ")?;
    Some((number.parse().ok()?, Status::parse_expected(answer).ok()??))
}

fn last_words(Observation { end, said, .. }: &Observation) -> String {
    match end {
        End::Exited(code) if said.stderr.trim().is_empty() => format!("exit code {code}"),
        End::Exited(_) => said.stderr.clone(),
        End::Killed(signal) => format!("killed by {signal}"),
        End::Timeout => "timeout".to_owned(),
        End::Memout => "memout".to_owned(),
        End::Suspended => "suspended".to_owned(),
        End::Unobserved(reason) => reason.clone(),
    }
}
