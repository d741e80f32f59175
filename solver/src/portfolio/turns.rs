//! Lets searches take turns, each with its share of the effort, until one decides.

use super::context::{Context, Turns};
use super::shares::{Role, Share};
use crate::check::Verdict;
use crate::limits::Reason;
use std::collections::VecDeque;

struct Entry<'a> {
    search: Box<dyn Turns<'a> + 'a>,
    share: Share,
    /// The effort by which it has overrun its turns.
    debt: u64,
}

impl Entry<'_> {
    fn quarters(&self) -> u64 {
        self.search.quarters().unwrap_or(self.share.quarters)
    }
}

#[derive(Default)]
pub struct Rotation<'a> {
    /// The last one had the last turn.
    entries: VecDeque<Entry<'a>>,
    failure: Option<Reason>,
}

impl<'a> Rotation<'a> {
    pub fn add(&mut self, share: Share, search: impl Turns<'a> + 'a) {
        self.add_at(self.entries.len(), share, search);
    }

    pub fn add_at(&mut self, place: usize, share: Share, search: impl Turns<'a> + 'a) {
        self.entries.insert(place, Entry { search: Box::new(search), share, debt: 0 });
    }

    /// Ends the search that had the last turn, and with it all if the others are no use alone.
    fn drop_last(&mut self, reason: Reason) -> Result<(), Reason> {
        let role = self.entries.pop_back().map(|entry| entry.share.role);
        // Our own reasons say more than that Z3 gave up.
        let is_vague = |reason: &Reason| matches!(reason, Reason::Incomplete(_));
        if role == Some(Role::General)
            && self.failure.as_ref().is_none_or(|first| is_vague(first) && !is_vague(&reason))
        {
            self.failure = Some(reason.clone());
        }
        match self.entries.iter().any(|entry| entry.share.role != Role::Aside) {
            true => Ok(()),
            false => Err(self.failure.clone().unwrap_or(reason)),
        }
    }
}

impl<'a> Turns<'a> for Rotation<'a> {
    fn turn(&mut self, context: &mut Context<'a>, effort: u64) -> Result<Option<Verdict>, Reason> {
        let quarter = effort.div_ceil(self.entries.iter().map(Entry::quarters).sum::<u64>().max(1));
        for _ in 0..self.entries.len() {
            self.entries.rotate_left(1);
            let is_alone = self.entries.len() == 1;
            let entry = self.entries.back_mut().expect("there are entries");
            let (start, mut share) = (context.effort(), quarter.saturating_mul(entry.quarters()));
            if is_alone && entry.share.starts_over && effort > 0 {
                share = u64::MAX;
            }
            let turn = match share.saturating_sub(entry.debt) {
                0 if effort > 0 => Ok(None),
                left => entry.search.turn(context, left),
            };
            if effort > 0 {
                // The count starts anew if the check has been left behind.
                let spent = context.effort().saturating_sub(start);
                entry.debt = (entry.debt + spent).saturating_sub(share);
            }
            match turn {
                Ok(None) => {}
                Err(reason) if !reason.is_limit() => self.drop_last(reason)?,
                ended => return ended,
            }
        }
        Ok(None)
    }

    fn moves_on(&mut self, context: &mut Context<'a>, why: Reason) -> Result<(), Reason> {
        let entry = self.entries.back_mut().expect("one has proposed a model");
        entry.search.moves_on(context, why).or_else(|reason| self.drop_last(reason))
    }

    fn quarters(&self) -> Option<u64> {
        Some(self.entries.iter().map(Entry::quarters).sum())
    }
}
