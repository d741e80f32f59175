//! Counts the work of this thread, and ends it at a limit.
//!
//! The building blocks charge the meter: terms, numbers, polynomials, facts and each level of
//! recursion. So code that is made of them cannot avoid it. Past a limit the charge does not
//! return, but unwinds to the call that set the limit. A building block therefore charges before
//! it changes anything.
//!
//! A unit is about ten nanoseconds of work. The count does not depend on the clock, so limits on
//! it keep the search the same on every run.

use super::{Reason, Stop};
use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

/// Under `panic = "abort"` work is only counted, and limits rest on [`super::worker`] alone.
pub const CAN_HALT: bool = cfg!(panic = "unwind");

const WORK_BETWEEN_LOOKS: u64 = 1 << 15;

thread_local! {
    static SPENT: Cell<u64> = const { Cell::new(0) };
    static NEXT_LOOK: Cell<u64> = const { Cell::new(0) };
    static CEILING: Cell<u64> = const { Cell::new(u64::MAX) };
    static STOP: RefCell<Option<Stop>> = const { RefCell::new(None) };
}

/// What unwinds the stack.
enum Halt {
    AtCeiling,
    Stopped(Reason),
}

/// Pays for `work` that is about to be done.
#[inline]
pub fn charge(work: usize) {
    let spent = SPENT.get().wrapping_add(work as u64);
    SPENT.set(spent);
    if spent > NEXT_LOOK.get() {
        look();
    }
}

/// The work of this thread so far.
pub fn spent() -> u64 {
    SPENT.get()
}

#[cold]
fn look() {
    let ceiling = CEILING.get();
    NEXT_LOOK.set(ceiling.min(spent() + WORK_BETWEEN_LOOKS));
    if !CAN_HALT {
        return;
    }
    if let Some(Err(reason)) = STOP.with_borrow(|stop| stop.as_ref().map(Stop::check)) {
        resume_unwind(Box::new(Halt::Stopped(reason)));
    }
    if spent() > ceiling {
        // What was refused is not done, so an outer limit does not pay for it.
        SPENT.set(ceiling);
        resume_unwind(Box::new(Halt::AtCeiling));
    }
}

/// The result of `job`, unless it takes more than `work`.
pub fn within<T>(work: u64, job: impl FnOnce() -> T) -> Option<T> {
    let (outer, ceiling) = (CEILING.get(), spent().saturating_add(work));
    CEILING.set(outer.min(ceiling));
    NEXT_LOOK.set(NEXT_LOOK.get().min(ceiling));
    let result = catch_unwind(AssertUnwindSafe(job));
    CEILING.set(outer);
    match result {
        Ok(result) => Some(result),
        Err(halt) if ceiling < outer && matches!(halt.downcast_ref(), Some(Halt::AtCeiling)) => {
            None
        }
        Err(other) => resume_unwind(other),
    }
}

/// Runs `job` without counting its work. A stop still ends it.
pub fn free_of_charge<T>(job: impl FnOnce() -> T) -> T {
    let (before, ceiling) = (spent(), CEILING.replace(u64::MAX));
    let result = catch_unwind(AssertUnwindSafe(job));
    SPENT.set(before);
    CEILING.set(ceiling);
    NEXT_LOOK.set(before);
    result.unwrap_or_else(|halt| resume_unwind(halt))
}

/// The result of `job`, unless `stop` ends it first.
pub fn until<T>(stop: &Stop, job: impl FnOnce() -> T) -> Result<T, Reason> {
    let outer = STOP.replace(Some(stop.clone()));
    let result = catch_unwind(AssertUnwindSafe(job));
    STOP.set(outer);
    result.map_err(|halt| match halt.downcast_ref() {
        Some(Halt::Stopped(reason)) => reason.clone(),
        _ => resume_unwind(halt),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::time::Instant;

    fn for_ever() {
        loop {
            charge(7);
        }
    }

    #[test]
    fn an_inner_limit_ends_only_its_own_job() {
        let start = spent();
        assert_eq!(within(1000, || within(100, for_ever).is_none()), Some(true));
        assert_eq!(spent() - start, 100);
        assert_eq!(within(100, || within(1000, for_ever)), None);
    }

    #[test]
    fn a_step_that_costs_too_much_is_refused_beforehand() {
        let mut is_done = false;
        let step = || {
            charge(1 << 40);
            is_done = true;
        };
        assert_eq!(within(1000, || within(100, step)), Some(None));
        assert!(!is_done);
    }

    #[test]
    fn a_stop_passes_through_limits_on_work() {
        let stop = Stop { deadline: Some(Instant::now()), ..Stop::default() };
        assert_eq!(until(&stop, || within(1 << 50, for_ever)), Err(Reason::Timeout));
    }

    #[test]
    #[should_panic(expected = "a bug")]
    fn a_panic_is_not_taken_for_a_limit() {
        _ = until(&Stop::default(), || within(1000, || panic!("a bug")));
    }
}
