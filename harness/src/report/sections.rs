//! Which tables and plots a report has, and in which order.

use super::plots::{self, Styles};
use super::tables::{self, confirmations::Confirmations};
use super::{Question, notes};
use crate::analysis::{baselines, differences::Difference, grid::Set, interactions};
use crate::analysis::{scores::Common, times::Times};
use crate::export::{Plot, Section, Table};
use crate::store::{ConfigInfo, Results};
use crate::text::slug;
use anyhow::Result;
use std::collections::HashSet;

/// All sections, and the shorter ones for the terminal.
pub struct Sections {
    pub all: Vec<Section>,
    pub printed: Vec<Section>,
    /// What a reader must know, in a line.
    pub verdict: String,
    pub has_wrong_answers: bool,
}

/// What a report is about.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub results: &'a Results,
    pub suites: &'a [Set<'a>],
    /// The pools, and then the suites.
    pub sets: &'a [&'a Set<'a>],
    /// All suites together, and why the figures on them may mislead.
    pub total: (&'a Set<'a>, Option<&'a str>),
    pub styles: Styles<'a>,
}

struct Builder<'a> {
    subject: Subject<'a>,
    baseline: Option<&'a ConfigInfo>,
    scatter: Vec<[&'a ConfigInfo; 2]>,
    /// The name of the time for readers, and in CSV.
    time: [&'a str; 2],
    /// The stems of the files so far.
    ids: HashSet<String>,
}

/// The sections about one set.
struct Chapter {
    /// Whether a larger set holds this one.
    is_pooled: bool,
    comparisons: Vec<Section>,
    printed_comparisons: Vec<Section>,
    details: Section,
}

pub fn build(subject: Subject, question: &Question) -> Result<Sections> {
    let Subject {
        results: Results { manifest, .. }, suites, sets, total: (total, warning), ..
    } = subject;
    let mut builder = Builder {
        subject,
        baseline: question.baseline(manifest)?,
        scatter: question.scatter(manifest)?,
        time: if question.cpu_time { ["CPU time", "cpu_s"] } else { ["wall time", "wall_s"] },
        ids: HashSet::new(),
    };
    let chapters: Vec<_> = (0..sets.len()).map(|place| builder.chapter(place)).collect();
    let outermost = || sets.iter().zip(&chapters).filter(|(_, chapter)| !chapter.is_pooled);

    let section =
        |title, table| Section::of(title, Table { warning: warning.map(String::from), ..table });
    let mut overview = section("Overview", tables::overview::table(manifest, suites, total));
    let largest = sets.iter().zip(&chapters).rev().max_by_key(|(set, _)| set.size());
    overview.plots.extend(largest.and_then(|(_, chapter)| chapter.details.plots.first().cloned()));
    let reproduction =
        tables::reproduction::table(manifest, &Vec::from_iter(outermost().map(|it| *it.0)));
    let reproduction =
        reproduction.map(|table| section("Beside the paper", table)).unwrap_or_default();
    let confirmations = Confirmations::of(manifest, suites);
    let (unconfirmed, confirmations) =
        (confirmations.unconfirmed(), section("Confirmation", confirmations.table()));

    let (wrong, unsteady) =
        (tables::faults::wrong_answers(suites), tables::faults::unsteady(suites));
    let verdict = notes::verdict(wrong.rows.len(), unconfirmed, unsteady.rows.len());
    let has_wrong_answers = !wrong.rows.is_empty();
    let mut doubts = vec![unsteady, tables::faults::unchecked_models(suites)];
    doubts.retain(|table| !table.rows.is_empty());
    let doubts = Section { title: "Runs to look at".into(), tables: doubts, ..Section::default() };
    let mut wrong = Section::of("Wrong answers", wrong);
    let rejected = tables::faults::rejected_certificates(suites);
    wrong.tables.extend((!rejected.rows.is_empty()).then_some(rejected));

    // On a terminal the end stays in view, so the overview comes last there.
    let mut printed = vec![wrong.clone()];
    printed.extend(outermost().flat_map(|(_, chapter)| chapter.printed_comparisons.clone()));
    printed.push(doubts.clone());
    printed.extend(chapters.iter().map(|Chapter { is_pooled, details, .. }| {
        // The counts and, unless they are part of a pool's, the scores.
        let tables = details.tables[..if *is_pooled { 1 } else { 2 }].to_vec();
        Section { title: details.title.clone(), tables, ..Section::default() }
    }));
    printed.extend((unconfirmed[0] > 0).then(|| confirmations.clone()));
    printed.extend([reproduction.clone(), overview.clone()]);

    let mut all = vec![wrong];
    all.extend(outermost().flat_map(|(_, chapter)| chapter.comparisons.clone()));
    all.extend([overview, reproduction, confirmations, doubts]);
    for Chapter { is_pooled, comparisons, details, .. } in chapters {
        all.extend(comparisons.into_iter().filter(|_| is_pooled).chain([details]));
    }
    all.push(Section::of("Configurations", tables::configurations(manifest)));
    Ok(Sections { all, printed, verdict, has_wrong_answers })
}

impl<'a> Builder<'a> {
    fn chapter(&mut self, place: usize) -> Chapter {
        let Subject { results, suites, sets, styles, .. } = self.subject;
        let set = sets[place];
        let is_pooled =
            set.suites.len() == 1 && sets.iter().any(|it| it.suites.len() > 1 && it.covers(set));
        let (id, warning) = (self.unique(slug(&set.name)), notes::warning(results, set, suites));
        let pairs = baselines::all(set, self.baseline);
        // Scatter plots are large, so one that nobody asked for is not repeated for a pool's parts.
        let usual = pairs.first().copied().filter(|it| !is_pooled && !self.scatter.contains(it));
        let details = self.details(set, &id, &pairs, usual);

        let time = self.time[0];
        let mut section = |title: String, (mut tables, mut plots): (Vec<Table>, Vec<Plot>)| {
            tables.iter_mut().for_each(|table| table.warning.clone_from(&warning));
            for plot in &mut plots {
                plot.id = self.unique(plot.id.clone());
                plot.warning.clone_from(&warning);
            }
            Section { title, set: Some(place), tables, plots }
        };
        let (mut comparisons, mut printed_comparisons) = (Vec::new(), Vec::new());
        let mut differences = Difference::all(set, &pairs);
        differences.sort_by(|a, b| b.net_loss().total_cmp(&a.net_loss()));
        if !differences.is_empty() {
            let table = tables::differences::table(set, &id, &differences, time);
            let plot = plots::differences::plot(set, &id, &differences, styles);
            let section =
                section(format!("Differences on {}", set.label), (vec![table], vec![plot]));
            let table = tables::differences::with_bars(&section.tables[0], &differences);
            printed_comparisons.push(Section::of(&section.title, table));
            comparisons.push(section);
        }
        let interactions = interactions::all(set);
        if !interactions.is_empty() {
            let plots = interactions.iter().enumerate().map(|(index, it)| {
                let whose = if index == 0 { "" } else { &it.baseline.name };
                plots::pairs::plot(set, slug(&format!("pairs-{id} {whose}")), it)
            });
            let contents = (vec![tables::pairs::table(set, &id, &interactions)], plots.collect());
            let section = section(format!("Pairs of parts on {}", set.label), contents);
            printed_comparisons.push(section.clone());
            comparisons.push(section);
        }
        Chapter {
            is_pooled,
            comparisons,
            printed_comparisons,
            details: section(set.label.clone(), details),
        }
    }

    fn details(
        &self,
        set: &Set<'a>,
        id: &str,
        baselines: &[[&ConfigInfo; 2]],
        scatter: Option<[&ConfigInfo; 2]>,
    ) -> (Vec<Table>, Vec<Plot>) {
        let ([time, time_key], times) = (self.time, Times::of(set));
        let common = Common::of(set, &times, self.baseline);
        let mut tables = vec![
            tables::counts::table(set, id),
            tables::scores::table(set, id, (&times, &common), self.baseline, time),
        ];
        tables.extend(tables::numbers::table(set, id));
        tables.extend(tables::instances::table(set, id, time_key));
        let cactus =
            plots::cactus::Cactus { set, times: &times, styles: self.subject.styles, time };
        let mut plots = cactus.plots(id, baselines);
        let pairs = self.scatter.iter().copied().chain(scatter);
        plots.extend(pairs.filter_map(|pair| plots::scatter::plot(set, id, pair, time)));
        (tables, plots)
    }

    fn unique(&mut self, wanted: String) -> String {
        let mut candidates =
            [wanted.clone()].into_iter().chain((2..).map(|n| format!("{wanted}-{n}")));
        candidates
            .find(|candidate| self.ids.insert(candidate.clone()))
            .expect("there are endless ones")
    }
}
