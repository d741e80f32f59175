//! Parts that cover for each other: what is lost only when both are left out.

use super::baselines;
use super::grid::Set;
use super::seeds::{self, Spread};
use crate::store::ConfigInfo;
use std::collections::HashMap;

/// The pairs of one baseline.
pub struct Interactions<'a> {
    pub baseline: &'a ConfigInfo,
    /// Each part that is in a pair, with what is lost without it alone, if that ran.
    pub parts: Vec<(&'a str, Option<Spread>)>,
    pub pairs: Vec<Pair<'a>>,
}

pub struct Pair<'a> {
    pub config: &'a ConfigInfo,
    /// Places among the parts.
    pub parts: [usize; 2],
    pub lost: Spread,
    /// Those of the lost that neither part loses alone under the same seed, if both ran alone.
    pub extra: Option<Spread>,
}

/// One entry for each baseline that has pairs on `set`.
pub fn all<'a>(set: &Set<'a>) -> Vec<Interactions<'a>> {
    let solvers = set.solvers();
    let ablations = solvers.iter().filter(|config| !config.without.is_empty());
    let ablations =
        Vec::from_iter(ablations.filter_map(|&it| Some((baselines::own(set, it)?, it))));
    let of = |&baseline: &&'a ConfigInfo| {
        let own = ablations.iter().filter(|it| it.0.name == baseline.name).map(|it| it.1);
        Interactions::of(set, baseline, &Vec::from_iter(own))
    };
    let has_pairs = |baseline: &&&ConfigInfo| {
        ablations.iter().any(|it| it.0.name == baseline.name && it.1.without.len() == 2)
    };
    solvers.iter().filter(has_pairs).map(of).collect()
}

impl<'a> Interactions<'a> {
    fn of(set: &Set<'a>, baseline: &'a ConfigInfo, ablations: &[&'a ConfigInfo]) -> Self {
        let lacking = |count| ablations.iter().copied().filter(move |it| it.without.len() == count);
        let alone = |part: &str| lacking(1).find(|it| it.without[0] == part);
        let with_singles = |pair: &'a ConfigInfo| {
            Some([baseline, alone(&pair.without[0])?, alone(&pair.without[1])?, pair])
        };
        let losses = count(set, lacking(1).chain(lacking(2)).map(|it| [baseline, it]));
        let extras = count(set, lacking(2).filter_map(with_singles));
        let lost = |config: &ConfigInfo| losses[&*config.name];
        let mut parts: Vec<(&str, _)> = Vec::new();
        for part in lacking(1).chain(lacking(2)).flat_map(|it| &it.without) {
            if lacking(2).any(|it| it.without.contains(part)) && parts.iter().all(|it| it.0 != part)
            {
                parts.push((part, alone(part).map(lost)));
            }
        }
        let pair = |config: &'a ConfigInfo| {
            let names = [0, 1].map(|at| config.without[at].as_str());
            let extra = extras.get(&*config.name).copied();
            let place = |name| parts.iter().position(|it| it.0 == name).expect("it was added");
            Pair { config, parts: names.map(place), lost: lost(config), extra }
        };
        Self { baseline, pairs: lacking(2).map(pair).collect(), parts }
    }
}

/// For each group, by the name of its last member: the problems that only that one does not solve.
fn count<'a, const N: usize>(
    set: &Set,
    groups: impl Iterator<Item = [&'a ConfigInfo; N]>,
) -> HashMap<&'a str, Spread> {
    let groups = Vec::from_iter(groups);
    let counts = seeds::fold(set, &groups, |count: &mut usize, _, outcomes| {
        let first_failure = outcomes.into_iter().position(|it| !it.solved());
        *count += usize::from(first_failure == Some(N - 1));
    });
    let names = groups.iter().map(|group| group[N - 1].name.as_str());
    names.zip(counts.iter().map(|seeds| Spread::counting(seeds, |count| *count))).collect()
}
