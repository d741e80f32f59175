//! The status that follows from what a process did.

use crate::{
    process::{End, Observation, Said},
    store::Status,
    text::{counted, one_line},
};

/// How Z3, Rust, C++, libc, Python and Java say that an allocation failed, in lower case.
const OUT_OF_MEMORY: [&str; 5] =
    ["out of memory", "memory allocation of", "bad_alloc", "cannot allocate memory", "memoryerror"];
/// How cvc5 and CVC4 say that their own limit has passed, before they abort.
const OUT_OF_TIME: &str = "interrupted by timeout";

/// What the solver was asked.
pub struct Task {
    pub checks: usize,
    /// A floor is not expected to answer.
    pub is_floor: bool,
}

impl Task {
    /// The answers that concern the problem. After a command has failed, they concern another.
    pub fn answers<'a>(&self, said: &'a Said) -> &'a [Status] {
        let all = &said.replies.answers;
        if self.is_floor { &[] } else { &all[..said.replies.failed_after.unwrap_or(all.len())] }
    }

    /// The `status` and `detail` of the row.
    pub fn verdict(&self, Observation { end, said, .. }: &Observation) -> (Status, String) {
        let answers = self.answers(said);
        let progress =
            || format!("answered {} of {}", answers.len(), counted(self.checks, "check"));
        let unfinished = |status| match answers {
            [] => (status, String::new()),
            [only] if self.checks == 1 => (status, format!("printed {only}, but did not exit")),
            _ => (status, progress() + ", but did not exit"),
        };
        match (end, self.overall(answers)) {
            (End::Timeout, _) => unfinished(Status::Timeout),
            (End::Memout, _) => unfinished(Status::Memout),
            (End::Suspended, _) => (Status::Error, "suspended in every attempt".to_owned()),
            (End::Unobserved(reason), _) => (Status::Error, one_line(reason)),
            (End::Killed(signal), _) => failure(&format!("killed by {signal}"), said),
            (End::Exited(0), _) if self.is_floor => (Status::Unknown, String::new()),
            (&End::Exited(code), Some(status)) if stands_by(said, code) => {
                (status, if status.is_answer() { String::new() } else { one_line(&said.stderr) })
            }
            (End::Exited(0), None) if said.replies.answers.is_empty() => failure("no answer", said),
            (End::Exited(0), None) if !answers.is_empty() => failure(&progress(), said),
            (End::Exited(code), _) => failure(&format!("exit code {code}"), said),
        }
    }

    /// Nothing if a check has no answer.
    fn overall(&self, answers: &[Status]) -> Option<Status> {
        if answers.contains(&Status::Timeout) {
            return Some(Status::Timeout);
        }
        let gave_up = answers.contains(&Status::Unknown);
        (answers.len() == self.checks).then(|| if gave_up { Status::Unknown } else { answers[0] })
    }
}

fn stands_by(said: &Said, exit_code: i32) -> bool {
    match exit_code {
        0 => true,
        // A later command failed, such as `(get-model)` after `unsat`.
        1 => said.replies.error.is_some(),
        // The convention of SAT solvers.
        10 => said.replies.answers.last() == Some(&Status::Sat),
        20 => said.replies.answers.last() == Some(&Status::Unsat),
        _ => false,
    }
}

fn failure(reason: &str, Said { replies, stdout, stderr }: &Said) -> (Status, String) {
    let hidden_error = replies.error.as_deref().filter(|it| !stdout.contains(it));
    let parts = [reason, hidden_error.unwrap_or_default(), stdout, stderr];
    let parts: Vec<_> = parts.into_iter().filter(|part| !part.is_empty()).collect();
    let detail = one_line(&parts.join(": "));
    let lower = detail.to_lowercase();
    let status = match OUT_OF_MEMORY.iter().any(|phrase| lower.contains(phrase)) {
        true => Status::Memout,
        false if lower.contains(OUT_OF_TIME) => Status::Timeout,
        false => Status::Error,
    };
    (status, detail)
}
