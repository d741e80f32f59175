//! Seeds stay one configuration, with a median and a range.

use crate::folder::{CHC_23, Folder, Run, cells, compare, pattern, report, rows};

/// A [`pattern`] for each of the seeds from 1.
pub fn seeded(config: &str, seeds: &[&str]) -> Vec<Run> {
    let under = |(seed, solves): (u32, &&str)| {
        pattern(config, solves).into_iter().map(move |run| Run { seed: Some(seed), ..run })
    };
    (1..).zip(seeds).flat_map(under).collect()
}

/// Each seed of `paper` misses other problems, so the median run of each problem would solve all.
fn study() -> Vec<Run> {
    let paper = seeded("paper", &["-+++++", "+--+++", "+++---"]);
    let lucky = seeded("paper-a", &["-+++++", "++-+++", "++++--"]);
    [paper, lucky, seeded("paper-b", &["-+----", "+-----", "++----"])].concat()
}

#[test]
fn each_figure_is_the_median_of_the_seeds_with_their_range_in_both_forms() {
    let folder = Folder::new(&study());
    for form in ["runs.csv", "compact.csv"] {
        let reply = report(&folder);
        assert!(
            reply.says("paper 4 (3–5)") && !reply.says("INCOMPLETE") && !reply.says("Repetitions"),
            "{}",
            reply.out
        );
        let solved = ["4,3,5", "5,4,5", "1,1,2"];
        assert_eq!(cells(&folder, "overview", "s s_min s_max"), solved);
        assert_eq!(cells(&folder, "counts-s", "sat sat_min sat_max"), solved);
        assert_eq!(cells(&folder, "scores-s", "solved solved_min solved_max")[..3], solved);
        let keys = "config lost lost_min lost_max gained within_range";
        assert_eq!(
            cells(&folder, "differences-s", keys),
            ["paper-b,3,1,4,0,no", "paper-a,0,0,0,1,yes"]
        );
        assert!(
            rows(&folder, "lost-and-gained")
                .contains(&"s,p1,paper-a,paper,2,gained,sat,timeout".into())
        );
        assert!(folder.read("plots/cactus-s.svg").contains("paper: 4 (3–5)"));
        let chart = folder.read("plots/differences-s.svg");
        assert!(
            chart.contains("paper-a *")
                && !chart.contains("paper-b *")
                && chart.contains("3 (1–4)")
        );
        // `paper` reaches the best median too, so that is not bold.
        assert!(folder.read("summary.md").contains("| paper-a | 5 (4–5) |\n"));
        assert!(folder.read("summary.md").contains("| p0 | 1.00 (2/3) |"));
        folder.remove(form);
    }
}

#[test]
fn a_scatter_plot_counts_what_the_differences_do() {
    let (a, b) = (seeded("a", &["-++", "+-+", "++-"]), seeded("b", &["---", "+--", "---"]));
    let folder = Folder::new(&[a, b].concat());
    report(&folder);
    assert_eq!(cells(&folder, "differences-s", "lost lost_min lost_max"), ["2,1,2"]);
    let plot = folder.read("plots/scatter-s-a-vs-b.svg");
    assert!(plot.contains("2 on this edge") && plot.contains("\nsat: 2\n"), "{plot}");
}

#[test]
fn a_missing_seed_is_marked_and_no_median_hides_a_wrong_answer_or_an_error() {
    let mut runs = seeded("a", &["++", "++", "++"]);
    (runs[0].status, runs[1].status) = ("unsat", "error");
    runs.pop();
    let folder = Folder::new(&runs);
    let reply = report(&folder);
    assert!(
        reply.code == 1
            && reply.says("unsat under seed 1")
            && reply.says("1 of 6 runs are missing")
    );
    assert_eq!(cells(&folder, "overview", "wrong errors"), ["1,1"]);
}

#[test]
fn suites_may_have_different_seeds() {
    let other = pattern("a", "++").into_iter().map(|run| Run { suite: "/t", ..run });
    let folder = Folder::new(&Vec::from_iter(seeded("a", &["+-", "++"]).into_iter().chain(other)));
    report(&folder);
    assert_eq!(cells(&folder, "overview", "s t total total_min total_max"), ["1.5,2,3.5,3,4"]);
}

#[test]
fn the_reproduction_says_whether_a_published_count_lies_within_our_range() {
    let failing = |count: usize| "-".repeat(count) + &"+".repeat(158 - count);
    let on = |config, counts: [usize; 2]| {
        let runs = seeded(config, &[&failing(counts[0]), &failing(counts[1])]);
        Vec::from_iter(runs.into_iter().map(|run| Run { suite: CHC_23, ..run }))
    };
    let folder =
        Folder::new(&[on("paper-bounding", [6, 10]), on("paper-interpolation", [50, 52])].concat());
    assert!(report(&folder).says("unsolved on"));
    let lines = [
        "no-bounding,paper-bounding,8,8,6,10,yes",
        "no-interpolation,paper-interpolation,49,51,50,52,no",
    ];
    assert_eq!(rows(&folder, "reproduction"), lines);
}

#[test]
fn compare_loses_a_single_problem_only_under_all_seeds_but_crashes_under_any() {
    let base = Folder::new(&seeded("a", &["+", "+", "+"]));
    let mut crashing = seeded("a", &["+", "+", "+"]);
    crashing[1].status = "error";
    for (new, title, code) in [
        (seeded("a", &["-", "-", "-"]), "Lost", 1),
        (seeded("a", &["-", "+", "-"]), "Unstable", 0),
        (crashing, "Crashed", 1),
    ] {
        let reply = compare(&base, &Folder::new(&new), &[]);
        assert!(reply.code == code && reply.says(&format!("{title} ---")), "{}", reply.out);
    }
}

#[test]
fn compare_fails_where_every_seed_solves_fewer_than_any_of_the_base() {
    let base = Folder::new(&seeded("a", &["+++-", "++++", "++++"]));
    for (new, title, code) in
        [(["+--+", "-+--", "--+-"], "Lost", 1), (["-+++", "+-++", "++--"], "Unstable", 0)]
    {
        let reply = compare(&base, &Folder::new(&seeded("a", &new)), &[]);
        assert!(reply.code == code && reply.says(&format!("{title} ---")), "{}", reply.out);
    }
    // Each problem is still solved under most seeds.
    let [whole, new] = [["+++"; 3], ["-++", "+-+", "++-"]].map(|it| Folder::new(&seeded("a", &it)));
    let reply = compare(&whole, &new, &[]);
    assert!(reply.code == 1 && reply.says("s a 3 3 2 0 0 3 0 0"), "{}", reply.out);
    let near_limit = base.edit("runs.csv", "1.000000", "9.000000");
    let new = Folder::new(&seeded("a", &["+---", "-+--", "--+-"]));
    assert_eq!(compare(&near_limit, &new, &[]).code, 0);
}
