//! `compare` on counts of effort.

use crate::folder::{Folder, Run, compare, pattern, report, run};

fn counting(efforts: &[u32]) -> Folder {
    let problem = |(n, ticks)| Run {
        numbers: format!("ticks={ticks}"),
        ..run(format!("p{n}"), "a", "sat", 1.0)
    };
    Folder::new(&Vec::from_iter(efforts.iter().enumerate().map(problem)))
}

#[test]
fn more_effort_fails_against_a_compact_folder_from_another_machine() {
    let base = counting(&[0, 100, 100, 100, 100, 100, 100, 10_000]).edit(
        "manifest.toml",
        "'one'",
        "'two'",
    );
    report(&base);
    base.remove("runs.csv");
    for (efforts, verdict, code) in [
        ([0, 100, 100, 100, 100, 100, 100, 10_000], "identical", 0),
        ([0, 105, 105, 105, 105, 105, 105, 10_500], "same", 0),
        ([0, 50, 50, 50, 50, 50, 50, 5_000], "less effort", 0),
        // On the many easy problems, and on the one hard one.
        ([0, 130, 130, 130, 130, 130, 130, 10_000], "MORE EFFORT", 1),
        ([0, 100, 100, 100, 100, 100, 100, 13_000], "s a p7 10000 13000", 1),
    ] {
        let new = counting(&efforts);
        for flags in [&[][..], &["--no-time"]] {
            let reply = compare(&base, &new, flags);
            assert!(reply.code == code && reply.says(verdict), "{}", reply.out);
        }
        for flag in ["--answers-only", "--tolerance=40"] {
            assert_eq!(compare(&base, &new, &[flag]).code, 0, "{flag}");
        }
    }
}

#[test]
fn time_is_left_alone_on_request() {
    let slower = counting(&[5, 5, 5]).edit("runs.csv", "1.000000", "2.000000");
    let codes =
        [&[][..], &["--no-time"]].map(|flags| compare(&counting(&[5, 5, 5]), &slower, flags).code);
    assert_eq!(codes, [1, 0]);
}

#[test]
fn effort_that_cannot_be_compared_is_named() {
    let renamed =
        counting(&[1]).edit("manifest.toml", "ticks", "steps").edit("runs.csv", "ticks", "steps");
    for base in [Folder::new(&pattern("a", "+")), renamed] {
        let reply = compare(&base, &counting(&[1000]), &[]);
        assert!(reply.code == 0 && reply.says("EFFORT IS NOT JUDGED for a"), "{}", reply.out);
    }
}

#[test]
fn a_solver_that_stops_counting_does_not_pass_where_only_effort_guards_the_speed() {
    let base = counting(&[7, 8]);
    let silent = counting(&[9, 9]).edit("runs.csv", "ticks=9", "");
    let reply = compare(&base, &silent, &["--no-time"]);
    assert!(reply.code == 1 && reply.says("NO VERDICT"), "{}", reply.out);
    assert_eq!(compare(&base, &silent, &["--answers-only"]).code, 0);
    assert_eq!(compare(&silent, &base, &["--no-time"]).code, 0);

    let reply = compare(&base, &counting(&[7, 9]).edit("runs.csv", "ticks=9", ""), &["--no-time"]);
    assert!(reply.says("EFFORT IS NOT JUDGED on 1 run"), "{}", reply.out);
}
