//! What each search gets of a round, and how long it lasts.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// Why it gives up is why the answer is `unknown`.
    General,
    /// It ends by itself, and may outlast the general searches.
    Specialist,
    /// It runs only beside another search.
    Aside,
}

#[derive(Clone, Copy)]
pub struct Share {
    /// Its turns, in quarters of the round's effort.
    pub quarters: u64,
    pub role: Role,
    /// It keeps nothing from turn to turn, so once it is alone it is not interrupted.
    pub starts_over: bool,
}

const fn share(quarters: u64, role: Role) -> Share {
    Share { quarters, role, starts_over: false }
}

pub const REFINEMENT: Share = share(4, Role::General);
pub const PLAIN_Z3: Share = Share { starts_over: true, ..share(4, Role::General) };
/// Without a power, Z3 is left alone until it gives up.
pub const PLAIN_Z3_FIRST: Share = Share { quarters: 1 << 32, ..PLAIN_Z3 };
/// It decides its kind of problem in the end, and Z3 seldom does.
pub const LINEAR_POWERS: Share = share(16, Role::Specialist);
pub const WORDS: Share = share(6, Role::Specialist);
/// These two learn nothing from a failed case.
pub const SPECIALIST_ON_MANY_CASES: Share = share(2, Role::Specialist);
pub const GUESS: Share = share(1, Role::Aside);
pub const BIT_BY_BIT: Share = share(4, Role::Specialist);
pub const NARROW_WORDS: Share = share(1, Role::Aside);
pub const INDUCTION: Share = share(1, Role::Aside);
pub const CASES: Share = share(4, Role::Aside);
/// Among axioms, what is missing is more often an instance than an argument.
pub const CASES_AMONG_AXIOMS: Share = share(20, Role::Aside);
pub const RELAXATION: Share = share(4, Role::Specialist);
/// With patterns alone, a verifier waits for `unknown`.
pub const RELAXATION_UNDER_PATTERNS: Share = share(4, Role::Aside);
