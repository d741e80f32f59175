//! Which tables and plots a report has, and in which order.

use super::{Question, notes, plots, tables};
use crate::analysis::{
    grid::{self, Set},
    scores::Common,
    times::Times,
};
use crate::export::{Section, Table};
use crate::store::{ConfigInfo, Results};
use crate::text::slug;
use anyhow::Result;
use std::collections::HashSet;

/// All sections, and the shorter ones for the terminal.
pub struct Sections {
    pub all: Vec<Section>,
    pub printed: Vec<Section>,
    pub wrong_answers: usize,
    /// The number of problems and configurations whose repetitions ended differently.
    pub unsteady: usize,
}

struct Builder<'a> {
    results: &'a Results,
    suites: &'a [Set<'a>],
    baseline: Option<&'a ConfigInfo>,
    scatter: Vec<[&'a ConfigInfo; 2]>,
    /// The name of the time for readers, and in CSV.
    time: [&'a str; 2],
    /// The stems of the files so far.
    ids: HashSet<String>,
}

pub fn build<'a>(
    results: &'a Results,
    suites: &'a [Set<'a>],
    question: &Question,
) -> Result<Sections> {
    let mut builder = Builder {
        results,
        suites,
        baseline: question.baseline(&results.manifest)?,
        scatter: question.scatter(&results.manifest)?,
        time: if question.cpu_time { ["CPU time", "cpu_s"] } else { ["wall time", "wall_s"] },
        ids: HashSet::new(),
    };
    let pools = grid::pools(suites);
    let is_pooled = |set: &Set| set.suites.len() == 1 && pools.iter().any(|pool| pool.covers(set));
    let sets: Vec<_> = pools.iter().chain(suites).collect();
    let details: Vec<_> = sets.iter().map(|set| builder.section(set, is_pooled(set))).collect();

    let outermost: Vec<_> = sets.iter().copied().filter(|set| !is_pooled(set)).collect();
    let [mut overview, reproduction] = builder.summaries(&outermost);
    let largest = sets.iter().zip(&details).rev().max_by_key(|(set, _)| set.size());
    overview.plots.extend(largest.and_then(|(_, section)| section.plots.first().cloned()));

    let (wrong, unsteady) =
        (tables::faults::wrong_answers(suites), tables::faults::unsteady(suites));
    let (wrong_answers, unsteady_count) = (wrong.rows.len(), unsteady.rows.len());
    let mut doubts = vec![unsteady, tables::faults::unchecked_models(suites)];
    doubts.retain(|table| !table.rows.is_empty());
    let doubts = Section { title: "Runs to look at".into(), tables: doubts, plots: Vec::new() };
    let wrong = Section::of("Wrong answers", wrong);

    // On a terminal the end stays in view, so the overview comes last there.
    let mut printed = vec![wrong.clone(), doubts.clone()];
    printed.extend(sets.iter().zip(&details).map(|(set, section)| {
        // The counts and, unless they are part of a pool's, the scores.
        let tables = section.tables[..if is_pooled(set) { 1 } else { 2 }].to_vec();
        Section { title: section.title.clone(), tables, plots: Vec::new() }
    }));
    printed.extend([reproduction.clone(), overview.clone()]);
    let configurations = Section::of("Configurations", tables::configurations(&results.manifest));
    let all = [wrong, overview, reproduction, doubts]
        .into_iter()
        .chain(details)
        .chain([configurations])
        .collect();
    Ok(Sections { all, printed, wrong_answers, unsteady: unsteady_count })
}

impl<'a> Builder<'a> {
    /// The overview, and the comparison with the paper.
    fn summaries(&self, outermost: &[&Set]) -> [Section; 2] {
        let manifest = &self.results.manifest;
        let all = Set::union("total".into(), "total".into(), &Vec::from_iter(self.suites));
        let warning = notes::warning(self.results, &all, self.suites);
        let section =
            |title, table| Section::of(title, Table { warning: warning.clone(), ..table });
        let reproduction = tables::reproduction::table(manifest, outermost);
        [
            section("Overview", tables::overview::table(manifest, self.suites, &all)),
            reproduction.map(|table| section("Beside the paper", table)).unwrap_or_default(),
        ]
    }

    fn section(&mut self, set: &Set<'a>, is_pooled: bool) -> Section {
        let (id, [time, time_key]) = (self.unique(slug(&set.name)), self.time);
        let times = Times::of(set);
        let common = Common::of(set, &times, self.baseline);
        let mut tables = vec![
            tables::counts::table(set, &id),
            tables::scores::table(set, &id, (&times, &common), self.baseline, time),
        ];
        tables.extend(tables::numbers::table(set, &id, &common));
        tables.extend(tables::instances::table(set, &id, time_key));

        // Scatter plots are large, so one that nobody asked for is not repeated for a pool's parts.
        let usual = set
            .solvers()
            .first_chunk()
            .copied()
            .filter(|it| !is_pooled && !self.scatter.contains(it));
        let pairs = self.scatter.iter().copied().chain(usual);
        let mut plots = plots::cactus(set, &times, &id, time);
        plots.extend(pairs.filter_map(|pair| plots::scatter(set, &id, pair, time)));

        let warning = notes::warning(self.results, set, self.suites);
        tables.iter_mut().for_each(|table| table.warning.clone_from(&warning));
        for plot in &mut plots {
            plot.id = self.unique(plot.id.clone());
            plot.warning.clone_from(&warning);
        }
        Section { title: set.label.clone(), tables, plots }
    }

    fn unique(&mut self, wanted: String) -> String {
        let mut candidates =
            [wanted.clone()].into_iter().chain((2..).map(|n| format!("{wanted}-{n}")));
        candidates
            .find(|candidate| self.ids.insert(candidate.clone()))
            .expect("there are endless ones")
    }
}
