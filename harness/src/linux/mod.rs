//! Everything that is specific to Linux. Porting the harness means replacing this module.

mod lock;
mod machine;
mod supervisor;
mod tree;
mod watch;

pub use lock::Lock;
pub use machine::machine;
pub use supervisor::Supervisor;
pub use watch::serve;

use nix::sys::signal::{SigHandler, Signal, signal};

/// A process inherits an ignored SIGCHLD, under which the kernel discards how its children ended.
pub fn notice_children() {
    // SAFETY: the default action runs no code of ours.
    unsafe { signal(Signal::SIGCHLD, SigHandler::SigDfl) }.expect("SIGCHLD can be reset");
}
