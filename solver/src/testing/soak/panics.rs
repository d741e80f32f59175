//! The solver survives a panic on a thread of its own and answers `unknown`. Only a hook sees it.

use super::Trial;
use std::sync::{Mutex, Once};
use std::time::Duration;

static LATEST: Mutex<Option<String>> = Mutex::new(None);

/// Runs a trial, and fails if the solver panicked meanwhile.
pub fn watch(trial: Trial, seed: u64, limit: Duration) -> Option<bool> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let print = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            // The thread of a test has the test's path for a name, and reports its own panics.
            let is_test = std::thread::current().name().is_some_and(|name| name.contains("::"));
            if !is_test && panic.location().is_some_and(|at| !at.file().contains("testing")) {
                *LATEST.lock().unwrap() = Some(panic.to_string());
            }
            print(panic);
        }));
    });
    let answer = trial(seed, limit);
    let message = LATEST.lock().unwrap().take();
    if let Some(message) = message {
        panic!("seed {seed}, or a problem that ran beside it: the solver {message}");
    }
    answer
}
