//! New questions of old runs.

use crate::folder::{Folder, Run, report, rows, run};
use crate::{Reply, bench};
use std::ffi::OsStr;

fn runs() -> Folder {
    let timed = |suite, config, wall_s| Run {
        suite,
        cpu_s: wall_s / 2.0,
        ..run("p", config, "sat", wall_s)
    };
    Folder::new(&[
        timed("/a/s", "a", 1.0),
        timed("/a/s", "b1", 4.0),
        timed("/a/s", "b2", 8.0),
        timed("/b/t", "a", 1.0),
    ])
}

/// The reply, and the folder with the report.
fn ask(folder: &Folder, flags: &str) -> (Reply, Folder) {
    let out = Folder::empty();
    let (paths, flags) = ([folder.path(), out.path()], Vec::from_iter(flags.split(' ')));
    let mut args: Vec<&dyn AsRef<OsStr>> = vec![&"report", &paths[0], &"--out", &paths[1]];
    args.extend(flags.iter().map(|flag| flag as &dyn AsRef<OsStr>));
    (bench(&args), out)
}

fn column(folder: &Folder, index: usize) -> Vec<String> {
    rows(folder, "scores-s")
        .iter()
        .map(|row| row.split(',').nth(index).unwrap().to_owned())
        .collect()
}

#[test]
fn a_subset_is_reported_elsewhere_and_the_folder_stays_as_it_is() {
    let folder = runs();
    let (reply, out) = ask(&folder, "--suite s --config b*");
    assert!(
        reply.says("Shown are 1 of 2 suites and 2 of 3 configurations.")
            && !reply.says("INCOMPLETE")
    );
    assert_eq!(rows(&out, "overview"), ["b1,b1,1", "b2,b2,1"]);
    assert_eq!(folder.path().read_dir().unwrap().count(), 2);
}

#[test]
fn no_question_changes_the_compact_form() {
    let folder = runs();
    report(&folder);
    let whole = folder.read("compact.csv");
    for flag in ["--config=a", "--timeout=2", "--cpu-time"] {
        assert_eq!(bench(&[&"report", &folder.path(), &flag]).code, 0);
        assert_eq!(folder.read("compact.csv"), whole);
    }
}

#[test]
fn a_lower_timeout_turns_slow_runs_into_timeouts_but_hides_no_wrong_answer() {
    let (reply, out) = ask(&runs(), "--timeout 5");
    assert!(reply.says("Answers on 1 problem at 5 s."));
    assert_eq!(column(&out, 4), ["1.00", "4.00", "10.0", "1.00"]);
    assert_eq!(ask(&Folder::new(&[run("p", "a", "unsat", 9.0)]), "--timeout 5").0.code, 1);
}

#[test]
fn the_baseline_and_the_clock_can_be_chosen() {
    let (reply, out) = ask(&runs(), "--baseline b1 --cpu-time");
    assert!(reply.says("The ratio of the totals is to b1."));
    assert_eq!(column(&out, 6), ["0.500", "2.00", "4.00", "0.500"]);
    assert_eq!(column(&out, 7), ["0.250", "1", "2.00", "0.250"]);
    assert!(out.read("plots/cactus-s.svg").contains("CPU time per problem"));
}

#[test]
fn a_question_that_the_runs_cannot_answer_is_refused() {
    let folder = runs();
    report(&folder);
    folder.remove("runs.csv");
    for (flags, cause) in [
        ("--suite u", "unknown suite `u`; the choices are s, t"),
        ("--suite t --config b1", "no chosen config has a run"),
        ("--config b* --baseline a", "--baseline: unknown configuration `a`"),
        ("--timeout 11", "the runs had at most 10 s"),
        ("--cpu-time", "compact.csv, which holds none"),
    ] {
        let reply = ask(&folder, flags).0;
        assert!(reply.code == 2 && reply.err.contains(cause), "{}", reply.err);
    }
    let reply = bench(&[&"report", &folder.path(), &"--out", &runs().path()]);
    assert!(reply.code == 2 && reply.err.contains("holds other results"), "{}", reply.err);
}
