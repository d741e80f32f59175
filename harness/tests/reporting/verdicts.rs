//! What a report may claim of its answers and of its conditions.

use crate::bench;
use crate::folder::{Folder, Run, cells, compare, pattern, report, rows, run};

fn open(problem: &str, config: &str, status: &'static str) -> Run {
    Run { expected: "", ..run(problem, config, status, 1.0) }
}

/// Two configurations of one program, and another program.
fn answers() -> Folder {
    let runs = [
        run("expected", "paper", "sat", 1.0),
        open("twice", "paper", "unsat"),
        open("twice", "paper-a", "unsat"),
        open("twice", "swine", "timeout"),
        open("peer", "paper", "unsat"),
        open("peer", "swine", "unsat"),
        open("model", "paper", "sat"),
        Run { peak_mib: 7.0, ..open("model", "paper-a", "sat") },
    ];
    Folder::new(&runs).edit("runs.csv", "7.0,1,,", "7.0,1,,valid")
}

#[test]
fn an_answer_is_unconfirmed_without_a_status_a_model_or_another_program() {
    let folder = answers();
    for form in ["runs.csv", "compact.csv"] {
        let reply = report(&folder);
        let verdict = "Answers that are unconfirmed: 2 of 7.";
        assert!(reply.code == 0 && reply.says(verdict) && !reply.says("No wrong answer."));
        for file in ["summary.md", "report.html", "latex/all.tex"] {
            assert!(folder.read(file).contains(verdict), "{file}");
        }
        let keys = "by_expected by_model by_program unconfirmed";
        assert_eq!(cells(&folder, "confirmations", keys), ["1,1,1,1", "0,1,0,1", "0,0,1,0"]);
        assert_eq!(cells(&folder, "counts-s", "unconfirmed"), ["1", "1", "0"]);
        assert_eq!(
            cells(&folder, "unconfirmed-answers", "instance config"),
            ["twice,paper", "twice,paper-a"]
        );
        assert!(compare(&folder, &folder, &[]).says("unconfirmed: 2."));
        folder.remove(form);
    }
}

#[test]
fn each_check_needs_its_confirmation_and_a_run_that_failed_gives_none() {
    let manifest =
        Folder::new(&[open("p", "paper", "sat"), open("p", "swine", "sat")]).read("manifest.toml");
    let header = "suite,instance,config,status,expected,wall_s,cpu_s,peak_mib,repetition,detail,answers,expected_answers";
    for (status, answers, unconfirmed) in
        [("sat", "su", "0"), ("unknown", "s?", "1"), ("error", "su", "1")]
    {
        let rows = format!(
            "{header}\ns,p,paper,sat,sat,1,1,1,1,,su,s?\ns,p,swine,{status},sat,1,1,1,1,,{answers},s?\n"
        );
        let folder = Folder::with(&manifest, &rows);
        report(&folder);
        assert_eq!(cells(&folder, "confirmations", "unconfirmed")[0], unconfirmed, "{status}");
    }
}

#[test]
fn configurations_that_are_not_shown_still_contradict_and_confirm() {
    let folder = Folder::new(&[open("p", "a", "sat"), open("p", "b", "unsat")]);
    assert_eq!(bench(&[&"report", &folder.path(), &"--config=a"]).code, 1);
    assert_eq!(rows(&folder, "wrong-answers"), ["s,p,a,sat,unsat from b"]);
    let reply = bench(&[&"report", &answers().path(), &"--config=paper"]);
    assert!(reply.says("unconfirmed: 1 of 4.") && !reply.says("swine"), "{}", reply.out);
}

#[test]
fn nodes_with_different_cpus_mark_every_table_and_plot_and_leave_times_unjudged() {
    let runs = [pattern("a", "+++"), pattern("b", "++-")].concat();
    let mixed = Folder::new(&runs).edit(
        "manifest.toml",
        "cpu = 'one'",
        "cpu = 'one'\nother_cpus = ['two']",
    );
    assert!(report(&mixed).says("nodes with two"));
    let files = [
        "tables/overview.csv",
        "tables/differences-s.csv",
        "tables/lost-and-gained.csv",
        "plots/differences-s.svg",
        "latex/cactus-s.tex",
    ];
    for file in files {
        assert!(mixed.read(file).contains("MIXED machines."), "{file}");
    }
    let faster = Folder::new(&runs).edit("runs.csv", "1.000000", "0.500000");
    let reply = compare(&faster, &mixed, &[]);
    assert!(reply.code == 0 && reply.says("MIXED machines"), "{}", reply.out);
}
