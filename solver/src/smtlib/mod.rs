//! SMT-LIB scripts: bytes are read as S-expressions, elaborated to terms, and run in a session.

mod assist;
mod elaborate;
mod failure;
mod read;
mod script;
mod session;

pub use assist::assist;
pub use script::{Script, Summary, run_script};
#[cfg(test)]
pub use session::assertions_of;
