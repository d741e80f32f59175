//! Checks a certificate of `expsmt` against the SMT-LIB script that it is about.
//!
//! It shares no code with the solver, and does no search. `docs/certificates.md` in the
//! repository describes the format, the rules and the laws.
//!
//! ```
//! use expsmt_check::{Answer, check};
//!
//! let problem = "(declare-const n Int) (assert (< (exp 2 n) 0)) (check-sat)";
//! let certificate = "(certificate 1 (check 1) unsat
//!     (step 1 (> 0 (exp 2 n)) input)
//!     (step 2 (>= (exp 2 n) 0) law (order-of-bases 2 2 n))
//!     (step 3 false sum (1 1) (1 2)))";
//! assert_eq!(check(problem.as_bytes(), certificate.as_bytes()), Ok(vec![(1, Answer::Unsat)]));
//! ```

#![forbid(unsafe_code)]

mod arithmetic;
mod failure;
mod laws;
mod limits;
mod model;
mod operators;
mod polynomial;
mod problem;
mod proof;
mod reader;
mod replace;
mod rules;
mod sexpr;
mod terms;

pub use failure::Failure;
pub use limits::MAX_BYTES;

use failure::{rejected, unreadable};
use limits::{Budget, STACK_BYTES};
use problem::Problem;
use reader::Reader;
use sexpr::Sexpr::{List, Word};
use sexpr::{Parser, decode};
use terms::Terms;

/// What a certificate has shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// The assertions have a model.
    Sat,
    /// They have none.
    Unsat,
}

/// The answers that `certificates` show, each with the number of its check in `problem`. Checks
/// count from 1.
///
/// # Errors
///
/// If there is no certificate, or if any of them fails.
pub fn check(problem: &[u8], certificates: &[u8]) -> Result<Vec<(usize, Answer)>, Failure> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
        match thread.spawn_scoped(scope, || check_all(problem, certificates)) {
            Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(error) => unreadable(format_args!("no thread could be started: {error}")),
        }
    })
}

fn check_all(problem: &[u8], certificates: &[u8]) -> failure::Result<Vec<(usize, Answer)>> {
    let in_problem = |failure: Failure| failure.within("the problem");
    let in_certificate = |failure: Failure| failure.within("the certificate");
    let script = decode(problem).map_err(in_problem)?;
    let text = decode(certificates).map_err(in_certificate)?;
    let terms = &mut Terms::new(Budget::for_input(problem.len() + certificates.len()))?;
    let laws = laws::all(terms)?;
    let (mut problem, mut parser) = (Problem::new(&script), Parser::new(&text));
    let (mut shown, mut passed) = (Vec::new(), 0);
    while let Some((certificate, _)) = parser.next().map_err(in_certificate)? {
        let (number, answer, items) = header(&certificate).map_err(in_certificate)?;
        let mut assertions = None;
        while passed < number {
            passed += 1;
            assertions = problem.next_check(terms).map_err(in_problem)?;
            if assertions.is_none() {
                return rejected(format_args!("the problem has no check {number}"));
            }
        }
        let Some(assertions) = assertions else {
            return unreadable("the certificate: the numbers of the checks must rise, from 1 on");
        };
        let scope = &mut problem.scope;
        match answer {
            Answer::Sat => model::check(terms, scope, &assertions, items),
            Answer::Unsat => {
                proof::check(Reader::for_proof(terms, scope), &laws, &assertions, items)
            }
        }
        .map_err(|failure| failure.within(format_args!("check {number}")))?;
        shown.push((number, answer));
    }
    if shown.is_empty() { unreadable("the certificate: it is empty") } else { Ok(shown) }
}

fn header<'e, 'a>(
    certificate: &'e sexpr::Sexpr<'a>,
) -> failure::Result<(usize, Answer, &'e [sexpr::Sexpr<'a>])> {
    match certificate.list()? {
        [Word("certificate"), Word("1"), List(check), Word(answer), items @ ..] => {
            match (&check[..], *answer) {
                ([Word("check"), number], "sat") => Ok((number.count()?, Answer::Sat, items)),
                ([Word("check"), number], "unsat") => Ok((number.count()?, Answer::Unsat, items)),
                _ => unreadable("expected `(check N)`, and then `sat` or `unsat`"),
            }
        }
        [Word("certificate"), version, ..] if version.count()? > 1 => {
            unreadable(format_args!("its format {version} needs a later release of expsmt-check"))
        }
        _ => certificate.expected("`(certificate 1 (check N) ANSWER …)`"),
    }
}
