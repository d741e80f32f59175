use crate::bench;
use crate::folder::{CHC_23, Folder, Run, TERMINATION, report, rows, run};

fn awkward() -> Folder {
    Folder::with(
        include_str!("../awkward-names/manifest.toml"),
        include_str!("../awkward-names/runs.csv"),
    )
}

#[test]
fn a_wrong_answer_comes_first_and_is_never_solved() {
    let disputed = |config, status| Run { expected: "", ..run("q", config, status, 1.0) };
    let folder = Folder::new(&[
        run("p", "a", "unsat", 1.0),
        run("p", "b", "sat", 1.0),
        disputed("a", "sat"),
        disputed("b", "unsat"),
    ]);
    let reply = report(&folder);
    assert_eq!(reply.code, 1);
    assert!(reply.out.find("expected sat").unwrap() < reply.out.find("Answers on").unwrap());
    let wrong = ["s,p,a,unsat,expected sat", "s,q,a,sat,unsat from b", "s,q,b,unsat,sat from a"];
    assert_eq!(rows(&folder, "wrong-answers"), wrong);
    assert_eq!(rows(&folder, "counts-s"), ["a,a,0,0,0,2,0,0,0", "b,b,1,0,0,1,0,0,0"]);
    assert!(folder.read("plots/cactus-s.svg").contains("a: 0"));
}

#[test]
fn the_median_repetition_counts_unless_one_is_wrong() {
    let repeated = |config, runs: [(&'static str, f64); 3]| {
        (1..).zip(runs).map(move |(repetition, (status, seconds))| Run {
            repetition,
            ..run("p", config, status, seconds)
        })
    };
    let a = repeated("a", [("sat", 3.0), ("timeout", 10.0), ("sat", 1.0)]);
    let b = repeated("b", [("sat", 1.0), ("sat", 2.0), ("unsat", 3.0)]);
    let folder = Folder::new(&a.chain(b).collect::<Vec<_>>());
    assert_eq!(report(&folder).code, 1);
    assert_eq!(rows(&folder, "instances-s"), ["p,sat,sat,3,wrong,3"]);
}

#[test]
fn scores_cover_sibling_suites_together_and_a_floor_is_no_solver() {
    let on = |suite, instance, [a, b]: [(&'static str, f64); 2]| {
        [("a", a), ("b", b), ("cat", ("unknown", 0.5))]
            .map(|(config, (status, time))| Run { suite, ..run(instance, config, status, time) })
    };
    let runs = [
        on(CHC_23, "p", [("sat", 1.0), ("sat", 8.0)]),
        on(TERMINATION, "q", [("sat", 3.0), ("sat", 2.0)]),
        on(TERMINATION, "r", [("sat", 2.0), ("timeout", 10.0)]),
    ];
    let folder = Folder::new(&runs.concat());
    assert_eq!(report(&folder).code, 0);
    let scores = [
        "a,a,3,1,2.00,2,4.00,1,2000,40,40,,",
        "b,b,2,0,10.0,2,10.0,2.50,5000,40,40,,",
        "cat,cat,,,,2,1.00,0.250,500,40,40,,",
        ",virtual best,3,,1.67,2,3.00,0.750,1500,,,,",
    ];
    assert_eq!(rows(&folder, "scores-all-loat"), scores);
    assert_eq!(rows(&folder, "counts-all-loat").len(), 2);
}

#[test]
fn published_figures_stand_only_beside_the_papers_suites() {
    let on = |suite, instance, config| Run { suite, ..run(instance, config, "sat", 1.0) };
    let runs = [
        on(CHC_23, "p", "paper-bounding"),
        on("/QF_EIA/PURRS", "purrs07.smt2", "paper-induction"),
        on("/mine", "p", "paper-bounding"),
    ];
    let folder = Folder::new(&runs).edit("manifest.toml", "jobs = 1", "sample = 1");
    assert!(report(&folder).says("SAMPLE of 1 problem per suite."));
    let sample = "SAMPLE of 1 problem per suite.";
    assert_eq!(
        rows(&folder, "counts-chc-comp-23-lia-lin"),
        [format!("paper-bounding,paper-bounding,1,0,0,79,71,8,0,0,0,0,{sample}")]
    );
    assert_eq!(
        rows(&folder, "instances-purrs"),
        [format!("purrs07.smt2,sat,sat,1,unknown,26.7,{sample}")]
    );
    assert!(folder.read("summary.md").contains("| solved | 1 | 3 |"));
    assert!(!folder.read("tables/counts-mine.csv").contains("published"));
    for file in ["plots/cactus-purrs.svg", "latex/counts-purrs.tex", "latex/cactus-purrs.tex"] {
        assert!(folder.read(file).contains(sample), "{file}");
    }
}

#[test]
fn an_interrupted_experiment_is_marked() {
    let runs = [run("p", "a", "sat", 1.0), run("p", "b", "sat", 1.0), run("q", "a", "sat", 1.0)];
    assert!(report(&Folder::new(&runs)).says("INCOMPLETE: 1 of 4 runs are missing."));

    let other = "[[config]]\nname = 'c'\n[[suite]]\nname = 't'\n[machine]";
    for (from, to, words) in [
        ("jobs = 1", "repetitions = 3", "INCOMPLETE: 4 of 6 runs are missing."),
        ("timeout_s", "configs = ['a', 'b', 'c']\ntimeout_s", "INCOMPLETE: 1 of 3 runs"),
        ("jobs = 1", "jobs = 2", "INCOMPLETE: there is no run on t."),
    ] {
        let folder = Folder::new(&runs[..2]).edit("manifest.toml", "[machine]", other);
        let reply = report(&folder.edit("manifest.toml", from, to));
        assert!(reply.says(words), "{}", reply.out);
    }
}

#[test]
fn an_empty_title_or_note_is_none() {
    let folder = Folder::new(&[run("p", "a", "sat", 1.0)]);
    let folder = folder.edit("manifest.toml", "jobs = 1", "title = ''\nnote = ' '");
    report(&folder);
    let summary = folder.read("summary.md");
    assert!(summary.starts_with("# Results\n") && !summary.contains("**"), "{summary}");
}

#[test]
fn many_configurations_are_plotted_by_preset() {
    let names = (0..8).flat_map(|n| [format!("default-{n}"), format!("paper-{n}")]);
    let runs: Vec<_> = names.map(|config| run("p", &config, "sat", 1.0)).collect();
    let folder = Folder::new(&runs);
    report(&folder);
    let plot = folder.read("plots/cactus-s-paper.svg");
    assert_eq!((plot.matches("paper-").count(), plot.matches("default-").count()), (8, 1));
    assert!(plot.contains("default-0"), "the baseline is in each plot");
}

#[test]
fn the_compact_form_gives_the_same_report() {
    let mut random = fastrand::Rng::with_seed(1);
    let runs = (0..300).map(|n| {
        let status = ["sat", "sat", "sat", "unsat", "timeout", "error"][random.usize(..6)];
        let seconds = 10f64.powf(random.f64() * 5.0 - 4.0);
        Run { peak_mib: random.f64() * 30.0, ..run(n / 3, ["a", "A", "b"][n % 3], status, seconds) }
    });
    let folder = Folder::new(&runs.collect::<Vec<_>>());
    let files = ["summary.md", "tables/scores-s.csv", "plots/cactus-s.svg", "latex/cactus-s.dat"];
    report(&folder);
    let full = files.map(|file| folder.read(file));
    files.iter().chain(&["runs.csv"]).for_each(|file| folder.remove(file));
    report(&folder);
    assert_eq!(files.map(|file| folder.read(file)), full);

    let broken = report(&folder.edit("compact.csv", "\ns,1,sat,", "\ns,1,sat,fast "));
    assert!(broken.code == 2 && broken.err.contains("compact.csv: line 3"), "{}", broken.err);
}

#[test]
fn names_stay_text_in_every_format() {
    let folder = awkward();
    bench(&[&"report", &folder.path(), &"--scatter", &"=1+1", &"suite"]);
    let expected = [
        ("tables/wrong-answers.csv", r#"../a b,"'@x,y.smt2",'=1+1,sat"#),
        ("summary.md", r#"| \[a\|b\] --c\_d, "e" \\f % |"#),
        ("summary.md", r"**1. Not a list, \#1 or \*bold\*.**"),
        ("summary.md", r"| two\\nlines |"),
        ("latex/counts-a-b.tex", r#"{[}a\textbar{}b{]} {-}{-}c\_d, "e" \textbackslash{}f \% &"#),
        ("latex/all.tex", r"100\%\textless{}/b\textgreater{} of \$x\_1\textasciicircum{}2\$"),
        ("plots/scatter-a-b-1-1-vs-suite.svg", "é 中 &lt;i&gt;{~}"),
        ("report.html", "R&amp;D &lt;b&gt;100%"),
        // Two suites have the same file name.
        ("tables/counts-a-b-2.csv", "'=1+1,'=1+1,0,0,1,0,1,0,0"),
    ];
    for (file, text) in expected {
        assert!(folder.read(file).contains(text), "{file} lacks {text}");
    }
    assert!(!folder.read("report.html").contains("<img"));

    let summary = folder.read("summary.md");
    folder.remove("runs.csv");
    bench(&[&"report", &folder.path(), &"--scatter", &"=1+1", &"suite"]);
    assert_eq!(folder.read("summary.md"), summary);
}

#[test]
fn what_cannot_be_reported_is_refused_with_its_cause() {
    let typo = bench(&[&"report", &awkward().path(), &"--scatter", &"suite", &"nope"]);
    assert!(typo.code == 2 && typo.err.contains("`nope`; the choices are =1+1, suite"));
    let empty = report(&Folder::new(&[]));
    assert!(empty.code == 2 && empty.err.contains("no finished run"), "{}", empty.err);
}

/// The same runs in a folder with only `runs.csv`, and in one with only `compact.csv`.
fn in_both_forms(runs: &[Run]) -> [(Folder, &'static str); 2] {
    let compact = Folder::new(runs);
    report(&compact);
    compact.remove("runs.csv");
    [(Folder::new(runs), "runs.csv"), (compact, "compact.csv")]
}

#[test]
fn blanks_are_layout_only_where_the_header_has_them_too() {
    for (folder, file) in in_both_forms(&[run(" p", "a", "sat", 1.0)]) {
        assert_eq!(report(&folder).code, 0);
        assert_eq!(rows(&folder, "instances-s"), [" p,sat,sat,1"], "{file}");
        let folder = folder.edit(file, ",", " , ");
        assert_eq!(report(&folder).code, 0);
        assert_eq!(rows(&folder, "instances-s"), ["p,sat,sat,1"], "{file}");
    }
}

#[test]
fn a_row_that_does_not_fit_is_refused_with_its_line() {
    for (row, cause) in [("t,q,", "suite `t` is not in"), ("s,p,", "`a` on `s/p` occurs twice")] {
        for (folder, file) in in_both_forms(&["p", "q"].map(|name| run(name, "a", "sat", 1.0))) {
            let reply = report(&folder.edit(file, "s,q,", row));
            let message = format!("{file}: line 3: {cause}");
            assert!(reply.code == 2 && reply.err.contains(&message), "{}", reply.err);
        }
    }
}
