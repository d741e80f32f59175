//! A bar with the time left on a terminal, and a plain line now and then elsewhere.

use crate::{
    store::{Row, Status},
    text::printable,
};
use indicatif::{HumanDuration, ProgressBar, ProgressState, ProgressStyle};
use std::{
    collections::HashSet,
    fmt::Write,
    time::{Duration, Instant},
};

const LINE_INTERVAL: Duration = Duration::from_secs(10);

pub struct Progress {
    bar: ProgressBar,
    last_line: Instant,
    /// The configurations whose first error has been shown.
    failed: HashSet<String>,
}

impl Progress {
    /// `open` of the `planned` runs are still to do.
    pub fn new(planned: usize, open: usize) -> Self {
        match planned - open {
            0 => eprintln!("{planned} runs to do"),
            done => eprintln!("Resuming: {done} of {planned} runs are done, {open} to do"),
        }
        let style = ProgressStyle::with_template("{wide_bar} {status}").expect("a valid template");
        let style = style.with_key("status", |state: &ProgressState, out: &mut dyn Write| {
            // It writes to a string, which cannot fail.
            let _ = out.write_str(&status_line(state.pos(), state.len(), state.elapsed()));
        });
        let bar = ProgressBar::new(open as u64).with_style(style);
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(500));
        }
        Self { bar, last_line: Instant::now(), failed: HashSet::new() }
    }

    /// Counts a run. What would spoil an hour's experiment is shown at once.
    pub fn advance(&mut self, row: &Row) {
        let Row { suite, instance, config, status, detail, .. } = row;
        let is_wrong = |&(check, given): &_| row.expected_at(check).is_some_and(|it| it != given);
        if let Some((check, given)) = row.given().find(is_wrong) {
            let place = if check > 0 { format!(", check {}", check + 1) } else { String::new() };
            self.say(&format!("WRONG: {config} says {given} on {suite}/{instance}{place}"));
        } else if row.has_invalid_evidence() {
            self.say(&format!("WRONG: {config} on {suite}/{instance}: {detail}"));
        } else if *status == Status::Error && self.failed.insert(config.to_string()) {
            self.say(&format!("First error of {config}, on {suite}/{instance}: {detail}"));
        }
        self.bar.inc(1);
        if self.bar.is_hidden() && self.last_line.elapsed() >= LINE_INTERVAL {
            self.last_line = Instant::now();
            eprintln!(
                "{}",
                status_line(self.bar.position(), self.bar.length(), self.bar.elapsed())
            );
        }
    }

    pub fn say(&self, line: &str) {
        self.bar.suspend(|| eprintln!("{}", printable(line)));
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

/// The time left comes from the mean of all runs so far. Timeouts come in clusters, so the recent
/// rate, which indicatif would use, swings between seconds and hours.
fn status_line(done: u64, all: Option<u64>, elapsed: Duration) -> String {
    let all = all.unwrap_or(done);
    if done == 0 {
        return format!("0/{all} runs");
    }
    let left = elapsed.mul_f64(all.saturating_sub(done) as f64 / done as f64);
    format!("{done}/{all} runs, {} left", HumanDuration(left))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cluster_of_timeouts_barely_moves_the_time_left() {
        let after = |done, seconds| status_line(done, Some(4000), Duration::from_secs(seconds));
        assert_eq!(after(0, 5), "0/4000 runs");
        assert_eq!(after(2000, 600), "2000/4000 runs, 10 minutes left");
        assert_eq!(after(2006, 660), "2006/4000 runs, 11 minutes left");
    }
}
