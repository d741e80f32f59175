//! Z3's own limit on memory. It ignores interrupts while it takes in formulas, but no allocation
//! gets past this limit, which is one for the whole process.

use crate::limits::{Reason, Stop};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// What Z3 may need to take a solver apart.
const MIB_TO_CLEAN_UP: u64 = 64;

static LIMIT_MIB: AtomicU64 = AtomicU64::new(u64::MAX);

fn taken_mib() -> u64 {
    // SAFETY: this only reads a counter.
    unsafe { z3_sys::Z3_get_estimated_alloc_size() >> 20 }
}

fn allow(more_mib: u64) {
    let limit = (taken_mib() + more_mib).min(u32::MAX.into());
    LIMIT_MIB.store(limit, Relaxed);
    z3::set_global_param("memory_max_size", &limit.to_string());
}

/// The limit lies within the margin of `stop`, so that Z3 is interrupted before it is reached.
pub fn limit(stop: &Stop) -> Result<(), Reason> {
    // A context takes this much.
    const LEAST_MIB: u64 = 24;
    let room = stop.memory.room() >> 20;
    if room < LEAST_MIB {
        return Err(Reason::OutOfMemory);
    }
    allow(room + (stop.memory.margin() >> 21));
    Ok(())
}

/// Whether Z3 has reached the limit. If so it is raised, since Z3 aborts the process when an
/// allocation fails in a destructor.
pub fn relieve() -> bool {
    let is_reached = taken_mib() >= LIMIT_MIB.load(Relaxed);
    if is_reached {
        allow(MIB_TO_CLEAN_UP);
    }
    is_reached
}
