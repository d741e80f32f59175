//! A bar with the time left on a terminal, and a plain line now and then elsewhere.

use crate::store::{Row, Status};
use indicatif::{HumanDuration, ProgressBar, ProgressStyle};
use std::{
    collections::HashSet,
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
        let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} runs, {eta} left");
        let bar = ProgressBar::new(open as u64).with_style(style.expect("a valid template"));
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(500));
        }
        Self { bar, last_line: Instant::now(), failed: HashSet::new() }
    }

    /// Counts a run. What would spoil an hour's experiment is shown at once.
    pub fn advance(&mut self, row: &Row) {
        let Row { suite, instance, config, status, detail, .. } = row;
        if status.is_answer() && row.expected.is_some_and(|expected| expected != *status) {
            self.bar.suspend(|| eprintln!("WRONG: {config} says {status} on {suite}/{instance}"));
        } else if *status == Status::Error && self.failed.insert(config.clone()) {
            self.bar
                .suspend(|| eprintln!("First error of {config}, on {suite}/{instance}: {detail}"));
        }
        self.bar.inc(1);
        if self.bar.is_hidden() && self.last_line.elapsed() >= LINE_INTERVAL {
            self.last_line = Instant::now();
            let (done, all) = (self.bar.position(), self.bar.length().unwrap_or_default());
            eprintln!("{done}/{all} runs, {} left", HumanDuration(self.bar.eta()));
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
