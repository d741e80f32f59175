//! What makes tables and plots fit for a paper. `make test-latex` checks that they fit its page.

use crate::folder::{CHC_23, Folder, Run, TERMINATION, pattern, report, rows, run};
use std::fs;

/// `config` solves the first `solved` of 100 problems.
fn solving(config: &str, solved: usize, seconds: f64) -> Vec<Run> {
    let status = |n| if n < solved { "sat" } else { "timeout" };
    (0..100).map(|n| run(n, config, status(n), seconds * (1.0 + (n % 7) as f64 / 10.0))).collect()
}

#[test]
fn the_overview_has_solved_by_suite_the_errors_and_the_main_plot() {
    let on = |suite, config, status| Run { suite, ..run("p", config, status, 1.0) };
    let runs = [
        on(CHC_23, "a", "sat"),
        on(CHC_23, "b", "error"),
        on(CHC_23, "c", "sat"),
        on(TERMINATION, "a", "sat"),
        on(TERMINATION, "b", "sat"),
    ];
    let folder = Folder::new(&runs);
    report(&folder);
    assert_eq!(rows(&folder, "overview"), ["a,a,1,1,2,0", "b,b,0,1,1,1", "c,c,1,,,0"]);
    let summary = folder.read("summary.md");
    let first = summary.split("\n## ").find(|it| it.starts_with("Overview")).unwrap();
    assert!(first.contains("| solved total | errors |"), "{first}");
    // What most have in common is not bold.
    assert!(
        first.contains("| a | 1 | 1 | **2** | 0 |") && first.contains("plots/cactus-all-loat.svg"),
        "{first}"
    );
}

#[test]
fn the_axis_starts_where_the_curves_part_and_says_so() {
    let folder = Folder::new(&[solving("a", 100, 1.0), solving("b", 95, 1.0)].concat());
    report(&folder);
    assert!(folder.read("plots/cactus-s.svg").contains("problems solved (axis starts at 90)"));
    assert!(folder.read("latex/cactus-s.tex").contains("ymin=90,"));
    assert!(folder.read("plots/cactus-s.svg").contains("stroke-dasharray"));
}

#[test]
fn one_configuration_that_solves_next_to_nothing_leaves_the_others_their_times() {
    let runs =
        [solving("a", 0, 1.0), solving("b", 100, 1.0), solving("c", 90, 2.0), solving("d", 2, 1.0)];
    let folder = Folder::new(&runs.concat());
    let reply = report(&folder);
    assert!(reply.says("90 problems that all solve, leaving out those that solve too few (a, d)"));
    assert!(reply.says("ratio of the totals is to b."));
    assert_eq!(rows(&folder, "scores-s")[2], "c,c,90,0,4.33,90,233,2.00,2600,40,40,2.00,2.00");
}

#[test]
fn a_ratio_has_its_interval_and_no_figure_more_digits_than_were_kept() {
    let pair = |n: i32| [run(n, "a", "sat", 12.3456), run(n, "b", "sat", 1.23456 * f64::from(n))];
    let folder = Folder::new(&(1..=5).flat_map(pair).collect::<Vec<_>>());
    assert!(report(&folder).says("0.30 0.16–0.58"), "{}", report(&folder).out);
    folder.remove("runs.csv");
    report(&folder);
    assert_eq!(rows(&folder, "instances-s")[0], "1,sat,sat,12.3,sat,1.23");
    let summary = folder.read("summary.md");
    assert!(
        summary.contains("| 1 | 12.3 | **1.23** |") && summary.contains("| 12300 | 40 | 40 |"),
        "{summary}"
    );
}

#[test]
fn latex_sets_the_best_in_bold_aligns_points_and_drops_zeros() {
    let folder = Folder::new(&[solving("a", 100, 0.1), solving("b", 95, 2.0)].concat());
    report(&folder);
    let (counts, scores) = (folder.read("latex/counts-s.tex"), folder.read("latex/scores-s.tex"));
    assert!(counts.contains("configuration & sat & unknown & timeout \\\\\n"), "{counts}");
    assert!(counts.contains(r"a & \textbf{100} & \textbf{0} & 0") && counts.contains("Fits 85 mm"));
    assert!(
        scores.contains(r"\textbf{0\makebox[19.0pt][l]{.130}}")
            && scores.contains(r"3\makebox[19.0pt][l]{.46}"),
        "{scores}"
    );
}

#[test]
fn published_figures_go_to_the_original_and_a_table_has_all_three() {
    let on = |config, status| Run { suite: CHC_23, ..run("p", config, status, 1.0) };
    let folder = Folder::new(&[
        on("paper", "sat"),
        on("paper-bounding", "sat"),
        on("paper-symmetry", "sat"),
        on("swine", "sat"),
        on("swine--no-bounding", "timeout"),
    ]);
    report(&folder);
    let published = rows(&folder, "counts-chc-comp-23-lia-lin").into_iter();
    let published: Vec<_> =
        published.map(|row| row.split(',').nth(5).unwrap().to_owned()).collect();
    assert_eq!(published, ["", "", "87", "87", "79"]);
    let sides = [
        "paper,paper,0,0,0",
        "no-bounding,paper-bounding,8,1,0",
        "no-symmetry,paper-symmetry,0,,0",
    ];
    assert_eq!(rows(&folder, "reproduction"), sides);
}

#[test]
fn many_solvers_are_plotted_in_parts() {
    let folder =
        Folder::new(&Vec::from_iter((0..13).map(|n| run("p", &format!("c{n}"), "sat", 1.0))));
    report(&folder);
    assert!(folder.read("plots/cactus-s-part-2-of-2.svg").contains("s: 1 problem (part 2 of 2)"));
    assert!(legend(&folder, "cactus-s-part-2-of-2").iter().any(|(words, _)| words == "c0: 1"));
}

/// Each entry of a plot's legend: its words, and the colour of its line.
fn legend(folder: &Folder, plot: &str) -> Vec<(String, String)> {
    let svg = folder.read(&format!("plots/{plot}.svg"));
    let entry = |key: &str| {
        let words = key.split("</text>").next().unwrap().rsplit('>').next().unwrap();
        (
            words.trim().to_owned(),
            key.split("stroke=").nth(1).unwrap_or_default().chars().take(9).collect(),
        )
    };
    svg.split(r#"class="key""#).skip(1).map(entry).collect()
}

#[test]
fn a_legend_is_in_rank_order_and_a_configuration_keeps_its_look() {
    let elsewhere = Run { suite: "/t/t", ..run("p", "c", "sat", 1.0) };
    let runs =
        [solving("a", 80, 1.0), solving("b", 90, 2.0), solving("c", 90, 1.0), vec![elsewhere]];
    let folder = Folder::new(&runs.concat());
    report(&folder);
    let (words, colours): (Vec<_>, Vec<_>) = legend(&folder, "cactus-s").into_iter().unzip();
    assert_eq!(words, ["virtual best: 90", "c: 90", "b: 90", "a: 80"]);
    assert_ne!(colours[1], colours[3]);
    assert_eq!(legend(&folder, "cactus-t")[0].1, colours[1]);
    crate::bench(&[&"report", &folder.path(), &"--config=c"]);
    assert_eq!(legend(&folder, "cactus-s")[0].1, colours[1]);
}

#[test]
fn a_scatter_plot_counts_each_side_and_each_limit_and_names_its_points() {
    let (mut a, mut b) = (pattern("a", "++++++++---"), pattern("b", "++++---+++-"));
    (0..3).for_each(|n| b[n].wall_s = 2.0);
    a[3].wall_s = 2.0;
    let folder = Folder::new(&[a, b].concat());
    report(&folder);
    let counts = [
        "3 above, 3 on this edge",
        "1 below, 2 on this edge",
        "equal time: 1",
        "neither solves: 1",
    ];
    for file in ["plots/scatter-s-a-vs-b.svg", "latex/scatter-s-a-vs-b.tex"] {
        assert!(counts.iter().all(|count| folder.read(file).contains(count)), "{file}");
    }
    let svg = folder.read("plots/scatter-s-a-vs-b.svg");
    assert!(svg.contains("<title>p3</title>") && svg.contains("p0 (and 2 more)"), "{svg}");
}

#[test]
fn files_of_what_is_gone_are_removed_and_the_users_stay() {
    for has_list in [true, false] {
        let folder = Folder::new(&[run("p", "a", "sat", 1.0), run("p", "b", "sat", 1.0)]);
        report(&folder);
        let mine = if has_list { "plots/cactus-mine.svg" } else { "plots/mine.svg" };
        fs::write(folder.path().join(mine), "").unwrap();
        if !has_list {
            folder.remove(".report-files");
        }
        let folder = folder.edit("runs.csv", ",b,", ",c,").edit("manifest.toml", "'b'", "'c'");
        report(&folder);
        let files = [
            mine,
            "plots/scatter-s-a-vs-c.svg",
            "plots/scatter-s-a-vs-b.svg",
            "latex/scatter-s-a-vs-b.dat",
        ];
        assert_eq!(files.map(|it| folder.path().join(it).exists()), [true, true, false, false]);
    }
}

#[test]
fn a_crash_in_one_repetition_shows_in_both_forms() {
    let runs = (1..)
        .zip(["sat", "error", "sat"])
        .map(|(repetition, status)| Run { repetition, ..run("p", "a", status, 1.0) });
    let folder = Folder::new(&Vec::from_iter(runs));
    for file in ["runs.csv", "compact.csv"] {
        assert!(report(&folder).says("Repetitions that ended differently: 1."));
        assert_eq!(rows(&folder, "unsteady-runs"), ["s,p,a,\"2 sat, 1 error\""]);
        assert_eq!(rows(&folder, "counts-s"), ["a,a,1,0,0,0,0,0,0,1"]);
        folder.remove(file);
    }
}

#[test]
fn a_combined_set_names_each_limit_and_counts_a_shared_problem_once() {
    let on = |suite, instance| Run { suite, ..run(instance, "a", "sat", 1.0) };
    let folder = Folder::new(&[on("/all/s", "p"), on("/all/s", "q"), on("/all/t", "q")]);
    let folder = folder.edit(
        "manifest.toml",
        "/all/t'\ninstances = 1\ntimeout_s = 10",
        "/all/s'\ninstances = 1\ntimeout_s = 3",
    );
    let reply = report(&folder);
    assert!(
        reply.says("Answers on 2 problems at 10 s (s) and 3 s (t).") && !reply.says("INCOMPLETE"),
        "{}",
        reply.out
    );
    assert_eq!(rows(&folder, "overview"), ["a,a,2,1,2"]);
}
