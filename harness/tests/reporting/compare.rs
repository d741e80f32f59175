use crate::folder::{self, Folder, Run, run};
use crate::{Reply, bench};

fn compare_folders(base: &Folder, new: &Folder) -> Reply {
    folder::compare(base, new, &[])
}

fn compare(base: &[Run], new: &[Run]) -> Reply {
    compare_folders(&Folder::new(base), &Folder::new(new))
}

/// One build's runs on a noisy machine: each run varies, each experiment drifts as a whole, and
/// other load comes and goes. The last problem takes about as long as the limit.
fn noisy(seed: u64, slowdown: f64) -> Vec<Run> {
    let mut random = fastrand::Rng::with_seed(seed);
    let (drift, mut busy) = (0.96 + 0.08 * random.f64(), random.bool());
    let problem = |n: i32| {
        busy ^= random.f64() < 0.03;
        let work = if n == 200 { 9.0 } else { 0.003 * 1.025f64.powi(n) };
        let cpu_s = work * slowdown * drift * (0.8 + 0.4 * random.f64());
        let wall_s =
            cpu_s * if busy && random.f64() < 0.7 { 1.0 + 3.0 * random.f64() } else { 1.0 };
        let status = if wall_s > 10.0 { "timeout" } else { "sat" };
        Run { wall_s: wall_s.min(10.0), ..run(format!("p{n}"), "a", status, cpu_s) }
    };
    (1..=200).map(problem).collect()
}

#[test]
fn twenty_comparisons_of_a_build_with_itself_raise_no_alarm() {
    for seed in 0..20 {
        let reply = compare(&noisy(seed, 1.0), &noisy(100 + seed, 1.0));
        assert_eq!(reply.code, 0, "seed {seed}: {}", reply.out);
    }
}

#[test]
fn a_slowdown_of_thirty_percent_is_caught_every_time() {
    for seed in 0..20 {
        let reply = compare(&noisy(seed, 1.0), &noisy(100 + seed, 1.3));
        assert!(reply.code == 1 && reply.says("SLOWER"), "seed {seed}: {}", reply.out);
    }
    assert!(compare(&noisy(0, 1.3), &noisy(1, 1.0)).says("faster"));
}

#[test]
fn one_lost_problem_is_caught_in_the_noise() {
    let mut new = noisy(1, 1.0);
    new[16] = run("p17", "a", "timeout", 10.0);
    let reply = compare(&noisy(0, 1.0), &new);
    assert!(
        reply.code == 1 && reply.says("no longer. suite config instance expected base new s a p17")
    );
}

#[test]
fn a_slowdown_that_only_waits_is_caught() {
    let runs = |factor: f64| -> Vec<_> {
        (0..20).map(|n| Run { wall_s: factor, ..run(n, "a", "sat", 0.9) }).collect()
    };
    assert!(compare(&runs(1.0), &runs(1.3)).says("SLOWER"));
}

#[test]
fn uneven_waiting_is_put_down_to_a_busy_machine() {
    let runs = |wall: fn(u8) -> f64| -> Vec<_> {
        (0..60).map(|n| Run { wall_s: wall(n), ..run(n, "a", "sat", 1.0) }).collect()
    };
    let reply = compare(&runs(|_| 1.0), &runs(|n| 1.5 + f64::from(n % 3)));
    assert!(reply.code == 0 && reply.says("busy machine?"), "{}", reply.out);
}

#[test]
fn a_floor_tells_a_slower_machine_from_a_slower_solver() {
    let runs = |solver: f64, machine: f64| -> Vec<_> {
        let both =
            |n| [run(n, "a", "sat", solver * machine), run(n, "cat", "unknown", 0.001 * machine)];
        (0..20).flat_map(both).collect()
    };
    assert_eq!(compare(&runs(1.0, 1.0), &runs(1.0, 1.4)).code, 0);
    assert_eq!(compare(&runs(1.0, 1.4), &runs(1.3, 1.0)).code, 1);
}

#[test]
fn more_memory_and_one_much_slower_problem_are_regressions() {
    let base: Vec<_> = (0..50).map(|n| run(n, "a", "sat", 0.1)).collect();
    let hungry: Vec<_> = base.iter().map(|run| Run { peak_mib: 60.0, ..run.clone() }).collect();
    let mut stuck = base.clone();
    stuck[0] = run(0, "a", "sat", 5.0);
    for (new, words) in [(hungry, "MORE MEMORY"), (stuck, "Much slower")] {
        let reply = compare(&base, &new);
        assert!(reply.code == 1 && reply.says(words), "{}", reply.out);
    }
}

#[test]
fn each_change_of_an_answer_gets_its_verdict() {
    let cases = [
        (("sat", 1.0), ("unsat", 1.0), "sat", "Wrong", 1),
        (("sat", 1.0), ("unsat", 1.0), "", "Flipped", 1),
        (("sat", 1.0), ("timeout", 10.0), "sat", "Lost", 1),
        (("sat", 1.0), ("memout", 1.0), "sat", "Lost", 1),
        (("sat", 9.0), ("error", 0.1), "sat", "Lost", 1),
        (("unknown", 1.0), ("error", 1.0), "sat", "Crashed", 1),
        (("timeout", 10.0), ("error", 1.0), "", "Crashed", 1),
        (("sat", 9.0), ("error", 9.0), "sat", "Crashed", 1),
        (("error", 1.0), ("error", 1.0), "sat", "Answers", 0),
        (("unknown", 1.0), ("memout", 1.0), "sat", "Unstable", 0),
        (("sat", 9.0), ("timeout", 10.0), "sat", "Unstable", 0),
        (("timeout", 10.0), ("sat", 9.0), "sat", "Unstable", 0),
        (("unknown", 1.0), ("sat", 1.0), "sat", "Gained", 0),
        (("unsat", 1.0), ("sat", 1.0), "sat", "Gained", 0),
    ];
    for (base, new, expected, title, code) in cases {
        let [base, new] = [base, new].map(|it| [Run { expected, ..run("p", "a", it.0, it.1) }]);
        let reply = compare(&base, &new);
        assert!(
            reply.code == code && reply.says(&format!("{title} ---")),
            "{title}: {}",
            reply.out
        );
    }
}

#[test]
fn a_problem_is_lost_only_if_all_repetitions_agree() {
    let repeated = |statuses: [&'static str; 3]| -> Vec<_> {
        let runs = (1..).zip(statuses);
        runs.map(|(repetition, status)| Run { repetition, ..run("p", "a", status, 1.0) }).collect()
    };
    assert_eq!(compare(&repeated(["sat"; 3]), &repeated(["error"; 3])).code, 1);
    let flaky = compare(&repeated(["sat"; 3]), &repeated(["error", "sat", "error"]));
    assert!(flaky.code == 0 && flaky.says("answered 1 of 3"), "{}", flaky.out);
}

#[test]
fn other_machines_and_limits_are_named() {
    let base = Folder::new(&noisy(0, 1.0));
    let elsewhere = Folder::new(&noisy(1, 2.0)).edit("manifest.toml", "'one'", "'two'");
    let reply = compare_folders(&base, &elsewhere);
    assert!(reply.code == 0 && reply.says("different machines (one with"), "{}", reply.out);

    let shorter =
        Folder::new(&[run("p", "a", "timeout", 1.0)]).edit("manifest.toml", "10.0", "1.0");
    let reply = compare_folders(&Folder::new(&[run("p", "a", "sat", 2.0)]), &shorter);
    assert!(reply.code == 0 && reply.says("limits on s differ: 10 s"), "{}", reply.out);
}

#[test]
fn a_sample_is_checked_against_a_compact_baseline() {
    let base = Folder::new(&noisy(0, 1.0));
    bench(&[&"report", &base.path()]);
    base.remove("runs.csv");
    let check = |sample: &[Run]| {
        let new = Folder::new(sample).edit("manifest.toml", "jobs = 1", "sample = 20");
        bench(&[&"compare", &base.path(), &new.path(), &"--answers-only", &"--format=markdown"])
    };
    let mut sample = noisy(1, 3.0)[..20].to_vec();
    assert_eq!(check(&sample).code, 0);
    sample[0].status = "unknown";
    let reply = check(&sample);
    assert!(reply.code == 1 && reply.says("| s | a | p1 | sat | sat in"), "{}", reply.out);
}

#[test]
fn runs_that_the_new_folder_lacks_fail_it_unless_that_is_allowed() {
    let runs = folder::pattern("a", "++++");
    let planning = |sample| {
        let folder =
            Folder::new(&runs[..1]).edit("manifest.toml", "instances = 1", "instances = 3");
        folder.edit("manifest.toml", "jobs = 1", sample)
    };
    let unstarted = "[[suite]]\nname = 't'\ninstances = 2\nconfigs = ['a']\n[machine]";
    for (new, words) in [
        (Folder::new(&runs[..1]), "s a p3 sat sat in 1.00 s not run"),
        (planning("jobs = 1"), "INCOMPLETE: 2 of 3 runs are missing."),
        (planning("sample = 3"), "NO VERDICT"),
        (Folder::new(&runs).edit("manifest.toml", "[machine]", unstarted), "2 of 6 runs"),
    ] {
        let reply = compare_folders(&Folder::new(&runs), &new);
        assert!(reply.code == 1 && reply.says(words), "{}", reply.out);
        assert_eq!(folder::compare(&Folder::new(&runs), &new, &["--allow-missing"]).code, 0);
    }
    let reply = compare(&[runs.clone(), folder::pattern("b", "++++")].concat(), &runs);
    assert!(reply.code == 0 && reply.says("The new experiment leaves out b."), "{}", reply.out);
}

#[test]
fn a_packed_copy_that_an_earlier_release_ran_is_not_missing() {
    let runs = ["p.smt2", "p.smt2.gz", "q.smt2.gz"].map(|name| run(name, "a", "sat", 1.0));
    assert_eq!(compare(&runs[..2], &runs[..1]).code, 0);
    assert_eq!(compare(&runs, &runs[..1]).code, 1);
}

#[test]
fn an_edited_problem_is_not_compared_but_can_be_wrong() {
    let on = |fingerprint, status, expected| {
        [Run { fingerprint, expected, ..run("p", "a", status, 1.0) }]
    };
    let base = Folder::new(&on("x00000001", "sat", ""));
    folder::report(&base);
    base.remove("runs.csv");
    for (new, title, code) in [
        (on("x00000002", "unknown", ""), "Edited", 0),
        (on("x00000002", "unsat", ""), "Edited", 0),
        (on("x00000002", "unsat", "sat"), "Wrong", 1),
        (on("x00000001", "unknown", ""), "Lost", 1),
        (on("", "unknown", ""), "Lost", 1),
    ] {
        let reply = compare_folders(&base, &Folder::new(&new));
        assert!(reply.code == code && reply.says(&format!("{title} ---")), "{}", reply.out);
    }
}

#[test]
fn an_interval_that_rules_out_nothing_is_left_out() {
    let runs = |times: [f64; 3]| Vec::from_iter((0..3).map(|n| run(n, "a", "sat", times[n])));
    let reply = compare(&runs([0.01; 3]), &runs([0.0001, 0.01, 1.0]));
    assert!(reply.says("1.01 1.00 1.00 1.00 (1.00–1.00) unclear"), "{}", reply.out);
}

#[test]
fn folders_with_nothing_in_common_cannot_be_compared() {
    let reply = compare(&[run("p", "a", "sat", 1.0)], &[run("p", "b", "sat", 1.0)]);
    assert!(reply.code == 2 && reply.err.contains("no run in common"), "{}", reply.err);
}
