//! What each configuration is compared with.

use super::{grid::Set, published};
use crate::store::ConfigInfo;

/// Its own baseline, if that ran on `set`.
pub fn own<'a>(set: &Set<'a>, config: &ConfigInfo) -> Option<&'a ConfigInfo> {
    let is_whole_original = |it: &ConfigInfo| {
        published::is_original(it) && published::row(it).as_deref() == Some("paper")
    };
    set.solvers().into_iter().filter(|it| it.name != config.name).find(|it| {
        match &config.baseline {
            Some(name) => it.name == *name,
            None => {
                published::is_original(config)
                    && !is_whole_original(config)
                    && is_whole_original(it)
            }
        }
    })
}

/// Each solver with its baseline: `chosen` if that ran on `set`, else its own, else the first
/// solver that has none of its own. That one, or the chosen one, has no entry.
pub fn all<'a>(set: &Set<'a>, chosen: Option<&ConfigInfo>) -> Vec<[&'a ConfigInfo; 2]> {
    let solvers = set.solvers();
    let chosen = solvers.iter().copied().find(|&it| Some(it) == chosen);
    let first = solvers.iter().copied().find(|it| own(set, it).is_none());
    let entry = |&config: &&'a ConfigInfo| {
        let baseline = chosen.or_else(|| own(set, config)).or(first)?;
        (baseline.name != config.name).then_some([baseline, config])
    };
    solvers.iter().filter_map(entry).collect()
}
