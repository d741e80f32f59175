//! Lets searches take turns, with twice the effort in each round, until one decides.

use super::context::{Context, Turns};
use crate::check::Verdict;
use crate::limits::Reason;
use crate::term::Model;

/// What a model must pass to end the search.
pub type Gate<'g, M> = &'g dyn Fn(&Context, &Model) -> Result<M, Reason>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// Why it gives up is why the answer is `unknown`.
    General,
    /// It ends by itself, and may outlast the general searches.
    Specialist,
    /// It runs only beside another search.
    Aside,
}

pub struct Entry<'s, 'a> {
    search: Box<dyn Turns<'a> + 's>,
    /// Its turns, in quarters of the round's effort.
    quarters: u64,
    role: Role,
    /// The effort by which it has overrun its turns.
    debt: u64,
}

impl<'s, 'a> Entry<'s, 'a> {
    pub fn new(search: impl Turns<'a> + 's, quarters: u64, role: Role) -> Self {
        Self { search: Box::new(search), quarters, role, debt: 0 }
    }
}

/// One turn of `search`, whose model has to pass `gate`.
pub fn gated_turn<'a, M>(
    context: &mut Context<'a>,
    search: &mut dyn Turns<'a>,
    effort: u64,
    gate: Gate<M>,
) -> Result<Option<Verdict<M>>, Reason> {
    match search.turn(context, effort)? {
        Some(Verdict::Sat(model)) => match gate(context, &model) {
            Ok(passed) => Ok(Some(Verdict::Sat(passed))),
            Err(reason) if !reason.is_limit() && search.moves_on(context) => Ok(None),
            Err(reason) => Err(reason),
        },
        Some(Verdict::Unsat) => Ok(Some(Verdict::Unsat)),
        Some(Verdict::Unknown(reason)) => Ok(Some(Verdict::Unknown(reason))),
        None => Ok(None),
    }
}

/// One of `entries` is general.
pub fn take_turns<'a, M>(
    context: &mut Context<'a>,
    mut entries: Vec<Entry<'_, 'a>>,
    mut effort: u64,
    gate: Gate<M>,
) -> Result<Verdict<M>, Reason> {
    let mut failures = Vec::new();
    while entries.iter().any(|entry| entry.role != Role::Aside) {
        for mut entry in std::mem::take(&mut entries) {
            let (start, share) = (context.effort(), (effort / 4).saturating_mul(entry.quarters));
            let turn = match share.checked_sub(entry.debt).filter(|&left| left > 0) {
                Some(left) => gated_turn(context, &mut *entry.search, left, gate),
                None => Ok(None),
            };
            entry.debt = (entry.debt + (context.effort() - start)).saturating_sub(share);
            match turn {
                Ok(Some(verdict)) => return Ok(verdict),
                Ok(None) => entries.push(entry),
                Err(reason) if reason.is_limit() => return Err(reason),
                Err(reason) => failures.extend((entry.role == Role::General).then_some(reason)),
            }
        }
        effort = if entries.len() > 1 { effort.saturating_mul(2) } else { u64::MAX };
    }
    // Our own reasons say more than that Z3 gave up.
    failures.sort_by_key(|reason| matches!(reason, Reason::Incomplete(_)));
    Err(failures.swap_remove(0))
}
