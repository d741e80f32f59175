use crate::folder::{Folder, Run, report, rows, run};
use crate::{Reply, bench};

fn merge(first: &Folder, second: &Folder) -> (Reply, Folder) {
    let out = Folder::empty();
    (bench(&[&"merge", &first.path(), &second.path(), &"--out", &out.path()]), out)
}

fn one_run(instance: &str, config: &str) -> Folder {
    Folder::new(&[run(instance, config, "sat", 1.0)])
}

#[test]
fn the_halves_of_an_experiment_give_the_whole_and_a_shared_row_counts_once() {
    let runs = ["p", "q", "r"].map(|instance| run(instance, "a", "sat", 1.0));
    let (reply, merged) = merge(&Folder::new(&runs[..2]), &Folder::new(&runs[1..]));
    assert!(reply.code == 0 && !reply.says("INCOMPLETE") && !reply.says("differ"), "{}", reply.out);
    let whole = Folder::new(&runs);
    report(&whole);
    assert_eq!(merged.read("compact.csv"), whole.read("compact.csv"));
    assert_eq!(rows(&merged, "scores-s"), rows(&whole, "scores-s"));
}

#[test]
fn the_report_says_where_machines_and_limits_differ_after_a_further_merge_too() {
    let peer = one_run("p", "b").edit("manifest.toml", "'one'", "'two'").edit(
        "manifest.toml",
        "10.0",
        "20.0",
    );
    let (_, merged) = merge(&one_run("p", "a"), &peer);
    let (reply, merged) = merge(&merged, &one_run("p", "c"));
    for words in [
        "b on s, started on two",
        "The machines or their loads differ",
        "The limits on s differ: 10 s and 1000 MiB in",
        "MIXED machines and limits.",
    ] {
        assert!(reply.says(words), "{words}: {}", reply.out);
    }
    let level = bench(&[&"report", &merged.path(), &"--timeout=10"]);
    assert!(level.says("MIXED machines.") && !level.says("limits on s differ"), "{}", level.out);
}

#[test]
fn a_committed_peer_joins_runs_that_were_repeated() {
    let repeated = [1, 2].map(|repetition| Run { repetition, ..run("p", "a", "sat", 1.0) });
    let ours = Folder::new(&repeated).edit("manifest.toml", "jobs", "repetitions = 2\njobs");
    let peer = one_run("p", "b");
    report(&peer);
    peer.remove("runs.csv");
    let (reply, merged) = merge(&ours, &peer);
    assert!(reply.code == 0 && !reply.says("INCOMPLETE"), "{}", reply.out);
    assert_eq!(bench(&[&"report", &merged.path(), &"--cpu-time"]).code, 2);
}

#[test]
fn folders_that_conflict_are_refused_and_nothing_is_written() {
    let with_ledger = |folder: Folder, digest| {
        std::fs::write(
            folder.path().join("inputs.csv"),
            format!("suite,instance,digest\ns,p,{digest}\n"),
        )
        .unwrap();
        folder
    };
    let first = with_ledger(one_run("p", "a"), 1);
    for (second, cause) in [
        (Folder::new(&[run("p", "a", "sat", 2.0)]), "both have a run of `a` on s/p"),
        (
            one_run("q", "a").edit("manifest.toml", "floor", "digest = '2'\nfloor"),
            "config `a` has another program",
        ),
        (
            Folder::new(&[Run { expected: "unsat", ..run("p", "b", "unsat", 1.0) }]),
            "s/p is expected to be sat in one",
        ),
        (with_ledger(one_run("p", "b"), 2), "s/p has other contents"),
    ] {
        let (reply, out) = merge(&first, &second);
        assert!(reply.code == 2 && reply.err.contains(cause), "{}", reply.err);
        assert_eq!(out.path().read_dir().unwrap().count(), 0);
    }
    let onto_itself = bench(&[&"merge", &first.path(), &"--out", &first.path()]);
    assert!(onto_itself.code == 2 && onto_itself.err.contains("holds results already"));
}

#[test]
fn a_configuration_is_renamed_together_with_those_that_it_is_the_baseline_of() {
    let runs = |seconds| ["paper", "paper-prime"].map(|config| run("p", config, "sat", seconds));
    let (old, new) = (Folder::new(&runs(1.0)), Folder::new(&runs(2.0)));
    let renamed = |dir: &Folder, from: &str, to: &str| {
        let (out, dir) = (Folder::empty(), dir.path());
        let (old, new) = (old.path(), new.path());
        (bench(&[&"merge", &old, &new, &"--rename", &dir, &from, &to, &"--out", &out.path()]), out)
    };
    let (reply, merged) = renamed(&old, "paper*", "old*");
    assert!(reply.code == 0 && !reply.says("INCOMPLETE"), "{}", reply.err);
    assert!(merged.read("compact.csv").contains("1 old,2 old-prime,3 paper,4 paper-prime"));
    assert!(merged.read("manifest.toml").contains("baseline = \"old\""));
    for ((reply, _), cause) in [
        (renamed(&old, "papr", "old"), "the choices are paper, paper-prime"),
        (renamed(&old, "paper*", "old"), "two configs would be named `old`"),
        (renamed(&merged, "paper", "old"), "not among the folders"),
    ] {
        assert!(reply.code == 2 && reply.err.contains(cause), "{}", reply.err);
    }
}
