//! The little that the harness knows of a problem's file: how to unpack it, what it asks, and where
//! further commands go.

mod checks;
mod packing;
mod rewrite;
mod tokens;

pub use checks::{Checks, LeadIn, echo_key};
pub use packing::{is_packed, is_problem, read, unpack, without_packing};
pub use rewrite::{asking_for_models, with_prelude};
pub use tokens::{commands, items, tokens};
