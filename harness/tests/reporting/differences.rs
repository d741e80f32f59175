//! Each configuration against its baseline, and pairs of parts.

use crate::bench;
use crate::folder::{Folder, Run, cells, pattern, report, rows, run};

/// `paper-b` fails on the one hard problem, on which `paper-a` is slow.
fn study() -> Folder {
    let solving = |problem, config, seconds: f64, lemmas: u32| Run {
        numbers: format!("lemmas={lemmas} ticks={}", 10 * lemmas * lemmas),
        ..run(problem, config, "sat", seconds)
    };
    Folder::new(&[
        solving("easy", "paper", 1.0, 1),
        solving("easy", "paper-a", 1.0, 1),
        solving("easy", "paper-b", 1.0, 1),
        solving("hard", "paper", 2.0, 2),
        solving("hard", "paper-a", 8.0, 5),
        run("hard", "paper-b", "timeout", 10.0),
        run("odd", "paper", "unknown", 1.0),
        solving("odd", "paper-a", 1.0, 9),
        run("odd", "paper-b", "unknown", 1.0),
    ])
}

#[test]
fn costs_are_those_on_what_the_two_solve_and_not_on_what_all_do() {
    let folder = study();
    for form in ["runs.csv", "compact.csv"] {
        let reply = report(&folder);
        let keys = "config baseline lost gained common time_ratio effort_ratio lemmas_ratio";
        let expected = ["paper-b,paper,1,0,1,1.00,1.00,1.00", "paper-a,paper,0,1,2,3.00,5.20,2.00"];
        assert_eq!(cells(&folder, "differences-s", keys), expected);
        assert_eq!(cells(&folder, "numbers-s", "lemmas"), ["3", "15", "1"]);
        assert!(!reply.says("The ratio of the totals is to"), "{}", reply.out);
        let named =
            ["s,hard,paper-b,paper,,lost,timeout,sat", "s,odd,paper-a,paper,,gained,sat,unknown"];
        assert_eq!(rows(&folder, "lost-and-gained"), named);
        folder.remove(form);
    }
}

#[test]
fn the_differences_and_their_chart_open_every_form_of_the_report() {
    let folder = study();
    let reply = report(&folder);
    let first = reply.out.split("\n-").next().unwrap();
    assert!(first.ends_with("Differences on s") && reply.says("2.00 +|"), "{}", reply.out);
    let summary = folder.read("summary.md");
    let first = summary.split("\n## ").nth(1).unwrap();
    assert!(
        first.starts_with("Differences") && first.contains("plots/differences-s.svg"),
        "{first}"
    );
    assert!(folder.read("report.html").split("<h2>").nth(1).unwrap().starts_with("Differences"));
    assert!(folder.read("latex/differences-s--table.tex").contains("tabular"));
    assert!(folder.read("latex/differences-s.tex").contains("tikzpicture"));
}

#[test]
fn a_baseline_is_the_chosen_one_or_its_own_or_the_first() {
    let configs = ["a", "default", "default-x", "paper-y", "swine", "swine--no-prime", "z"];
    let folder = Folder::new(&configs.map(|config| run("p", config, "sat", 1.0)));
    let folder = folder.edit("manifest.toml", "name = 'z'", "name = 'z'\nbaseline = 'swine'");
    report(&folder);
    assert_eq!(
        cells(&folder, "differences-s", "baseline"),
        ["a", "default", "a", "a", "swine", "swine"]
    );
    bench(&[&"report", &folder.path(), &"--baseline=z"]);
    assert_eq!(cells(&folder, "differences-s", "baseline"), ["z"; 6]);
    assert!(folder.path().join("plots/scatter-s-z-vs-a.svg").exists());
}

#[test]
fn a_pair_loses_extra_what_neither_part_loses_alone_under_that_seed() {
    let seeds = [
        ("paper", ["++++-", "+++++", "+++++"]),
        ("paper-a", ["-+++-", "+++++", "+++++"]),
        ("paper-b", ["+-+++", "++-++", "+++++"]),
        ("paper-a-b", ["---+-", "---++", "++++-"]),
        ("paper-a-c", ["+++++", "-++++", "--+++"]),
    ];
    let folder =
        Folder::new(&seeds.map(|(config, seeds)| crate::seeds::seeded(config, &seeds)).concat());
    report(&folder);
    let keys = "first second lost lost_min lost_max extra extra_min extra_max";
    assert_eq!(cells(&folder, "pairs-s", keys), ["a,b,3,1,3,1,1,2", "a,c,1,0,2,,,"]);
    for file in ["plots/pairs-s.svg", "latex/pairs-s.tex"] {
        assert!(folder.read(file).contains("+1"), "{file}");
    }
}

#[test]
fn one_configuration_has_no_differences() {
    let folder = Folder::new(&pattern("a", "+-"));
    assert!(!report(&folder).says("Differences") && rows(&folder, "lost-and-gained").is_empty());
}
