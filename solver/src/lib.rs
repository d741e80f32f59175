//! An SMT solver for integer arithmetic with exponentiation, after Frohn and Giesl's
//! "Satisfiability Modulo Exponential Integer Arithmetic".
//!
//! # A first problem
//!
//! A [`Solver`] makes terms, takes assertions and decides them. For which n is 3ⁿ = 243?
//!
//! ```
//! use expsmt::{Answer, Operator, Solver, Sort};
//!
//! fn main() -> Result<(), expsmt::Error> {
//!     let mut solver = Solver::new();
//!     let n = solver.variable("n", Sort::INT);
//!     let (three, target) = (solver.int(3), solver.int(243));
//!     let power = solver.apply(Operator::Pow, &[three, n])?;
//!     let equation = solver.apply(Operator::Eq, &[power, target])?;
//!     solver.assert(equation)?;
//!
//!     assert_eq!(solver.check(), Answer::Sat);
//!     assert_eq!(solver.value(n)?.to_i64(), Some(5));
//!     Ok(())
//! }
//! ```
//!
//! [`Operator::Pow`] is SMT-LIB's `**`, and [`Operator::Exp`] is the paper's b^|n|. A mistake,
//! such as a wrong sort or a term of another solver, gives an [`Error`].
//!
//! # Several questions
//!
//! [`pop`](Solver::pop) retracts what was asserted since [`push`](Solver::push). To prove a
//! claim, show that its negation has no model. Here the claim is 2^|n| > 0.
//!
//! ```
//! use expsmt::{Answer, Operator, Preset, Solver, Sort};
//!
//! let mut solver = Solver::with_config(Preset::Paper);
//! let n = solver.variable("n", Sort::INT);
//! let (zero, two) = (solver.int(0), solver.int(2));
//! let power = solver.apply(Operator::Exp, &[two, n])?;
//! let negated_claim = solver.apply(Operator::Le, &[power, zero])?;
//!
//! solver.push();
//! solver.assert(negated_claim)?;
//! assert_eq!(solver.check(), Answer::Unsat);
//! println!("lemmas by kind: {:?}", solver.statistics().lemmas);
//!
//! solver.pop()?;
//! assert_eq!(solver.check(), Answer::Sat);
//! # Ok::<(), expsmt::Error>(())
//! ```
//!
//! # Giving up
//!
//! The logic is undecidable, so a check may never end. Give it a deadline, or cancel it from
//! another thread. Either way the solver stays usable. Here the question is whether
//! xⁿ + yⁿ = zⁿ has a solution in which all four exceed 2.
//!
//! ```
//! use expsmt::{Answer, Operator, Reason, Solver, Sort};
//! use std::time::{Duration, Instant};
//!
//! let mut solver = Solver::new();
//! let two = solver.int(2);
//! let [x, y, z, n] = ["x", "y", "z", "n"].map(|name| solver.variable(name, Sort::INT));
//! for variable in [x, y, z, n] {
//!     let is_large = solver.apply(Operator::Gt, &[variable, two])?;
//!     solver.assert(is_large)?;
//! }
//! let [xn, yn, zn] = [x, y, z].map(|base| solver.apply(Operator::Pow, &[base, n]));
//! let sum = solver.apply(Operator::Add, &[xn?, yn?])?;
//! let equation = solver.apply(Operator::Eq, &[sum, zn?])?;
//! solver.assert(equation)?;
//!
//! let deadline = Instant::now() + Duration::from_millis(50);
//! assert_eq!(solver.check_until(deadline), Answer::Unknown(Reason::Timeout));
//!
//! let canceller = solver.canceller();
//! std::thread::spawn(move || canceller.cancel());
//! assert_eq!(solver.check(), Answer::Unknown(Reason::Cancelled));
//! # Ok::<(), expsmt::Error>(())
//! ```
//!
//! # SMT-LIB text
//!
//! [`run_script`] takes a script and returns the replies. [`Script`] serves any reader and
//! writer, with all options of the `expsmt` program.
//!
//! # Beyond arithmetic
//!
//! [`Solver::forall`], [`Solver::define_recursive`] and [`Solver::datatype`] state what a
//! verifier's prelude does, and [`Solver::builtin`] reaches bit-vectors. A function that axioms or
//! recursion make a power is recognised as one. [`Solver::unsat_core`] tells which assumptions a
//! proof needs, and [`Solver::proof`] gives a proof that another program can check.
//!
//! # Z3
//!
//! Problems that the presolver does not decide go to Z3, which is loaded on first need. The
//! build gets it through `pip`. If it cannot be loaded, a check answers
//! [`Reason::BackendUnavailable`]. The variable `EXPSMT_Z3_LIBRARY` names another `libz3.so`.

mod algebra;
mod api;
mod backend;
mod bitwise;
mod certify;
mod check;
mod combine;
mod config;
mod confirm;
mod congruence;
mod conjecture;
mod definitions;
mod engine;
mod incremental;
mod language;
mod lemmas;
mod limits;
mod linear;
mod number;
mod portfolio;
mod preprocess;
mod presolve;
mod print;
mod quantifiers;
mod recheck;
mod search;
mod simplify;
mod smtlib;
mod term;
#[cfg(test)]
mod testing;

pub use api::{Answer, Constructor, Datatype, Function, Integer, Proof, Solver, Sort, Term, Value};
pub use check::{Stage, Statistics};
pub use config::{Config, Preset, Technique, UnknownName};
pub use language::{Error, Operator};
pub use limits::{Canceller, Reason};
pub use smtlib::{Script, Summary, run_script};

/// What the programs need beyond the library. It is not part of the stable interface.
#[doc(hidden)]
pub mod program {
    pub use crate::backend::library::{before_loading_z3, description as z3_description};
    pub use crate::backend::release::{
        built_version as z3_version, executable as z3_executable, select as select_z3,
    };
    pub use crate::limits::memory::DEFAULT_BYTES as DEFAULT_MEMORY;
    pub use crate::limits::worker::exit_without_cleanup;
    pub use crate::smtlib::assist;
}
