//! The lists that name problems. They may be far too long for readers, and are written as CSV alone.

use crate::analysis::{baselines, grid::Set, problem::Outcome, seeds};
use crate::export::Listing;
use crate::store::{ConfigInfo, table::or_empty};

/// The problems behind the differences on all `sets`. `chosen` is the baseline of all, if any.
pub fn lost_and_gained(
    suites: &[Set],
    sets: &[&Set],
    chosen: Option<&ConfigInfo>,
    warning: Option<&str>,
) -> Listing {
    let keys =
        ["suite", "instance", "config", "baseline", "seed", "change", "status", "baseline_status"];
    let mut listing = Listing::new("lost-and-gained", &keys, warning);
    for suite in suites {
        let mut pairs = Vec::new();
        for pair in
            sets.iter().filter(|set| set.covers(suite)).flat_map(|set| baselines::all(set, chosen))
        {
            pairs.extend((!pairs.contains(&pair)).then_some(pair));
        }
        seeds::fold(suite, &pairs, |(): &mut (), [pair, _], [base, own]| {
            if base.solved() != own.solved() {
                let (run, change) = (own.typical, if base.solved() { "lost" } else { "gained" });
                let (seed, baseline) = (or_empty(run.seed), &pairs[pair][0].name);
                let names = [&*run.suite, &run.instance, &run.config, baseline, &seed];
                listing.push(names.into_iter().chain([change, own.ending(), base.ending()]));
            }
        });
    }
    listing
}

pub fn unconfirmed_answers(suites: &[Set], warning: Option<&str>) -> Listing {
    let mut listing =
        Listing::new("unconfirmed-answers", &["suite", "instance", "config", "answer"], warning);
    for (problem, config, outcome) in
        suites.iter().flat_map(Set::cells).filter(|it| it.2.is_unconfirmed())
    {
        let answer = outcome.seeds().iter().find(|it| it.solved()).map_or("", Outcome::ending);
        listing.push([&problem.suite.name, problem.name, &config.name, answer]);
    }
    listing
}
