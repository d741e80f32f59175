//! Solvers that hang, fork, eat memory, crash, flood and lie.

use crate::sandbox::{
    EXPERIMENT, HARNESS, LOGGING_MOCK, Row, Sandbox, assert_has, await_that, finish, printed,
    signal,
};
use nix::{
    sys::signal::{Signal, kill},
    unistd::Pid,
};
use std::{thread, time::Duration};

/// `tail` keeps a whole line in memory.
const HOLD_40_MIB: &str = "{ head -c 40M /dev/zero; sleep 600; } | tail -n 1";

fn only_row(mock: &str, flags: &str) -> Row {
    let sandbox = Sandbox::new(1, mock);
    sandbox.run(flags, 0);
    sandbox.rows().remove(0)
}

fn number(row: &Row, column: &str) -> f64 {
    row[column].parse().unwrap()
}

#[test]
fn each_way_to_end_has_its_status_and_keeps_its_words() {
    for (mock, status, detail) in [
        ("printf 'c banner\\r\\nsat\\r\\n'", "sat", ""),
        ("printf sat; exit 10", "sat", ""),
        ("echo sat; echo '(error \"no core\")'; exit 1", "sat", ""),
        ("echo unknown; echo incomplete >&2", "unknown", "incomplete"),
        ("echo timeout", "timeout", ""),
        ("echo 'sat (under int)'", "sat", ""),
        ("echo 'unknown (INCOMPLETE)'", "unknown", ""),
        ("echo unknown option", "error", "no answer: unknown option"),
        (
            "echo cvc5 interrupted by timeout. >&2; kill -ABRT $$",
            "timeout",
            "killed by SIGABRT: cvc5 interrupted by timeout.",
        ),
        ("echo satisfiable", "error", "no answer: satisfiable"),
        ("echo a >&2; echo b >&2; exit 3", "error", "exit code 3: a | b"),
        ("echo sat; kill -SEGV $$", "error", "killed by SIGSEGV: sat"),
        ("echo '(error \"x\")'; echo unsat", "error", "exit code 0: (error \"x\") | unsat"),
        ("echo std::bad_alloc >&2; exit 1", "memout", "exit code 1: std::bad_alloc"),
        ("kill 0", "error", "killed by SIGTERM"),
        ("cat; echo sat", "sat", ""),
    ] {
        let row = only_row(mock, "");
        assert_eq!((&*row["status"], &*row["detail"]), (status, detail), "{mock}");
    }
}

#[test]
fn a_program_that_cannot_start_is_an_error() {
    let sandbox = Sandbox::new(1, "");
    sandbox.write("mock", "#!/no/such/interpreter\n");
    assert_has(&sandbox.run("", 0), &["First error of mock", "cannot start"]);
    assert_eq!(sandbox.column("status"), ["error"]);
}

#[test]
fn a_solver_that_hangs_or_floods_for_ever_times_out() {
    for mock in ["trap '' TERM INT; sleep 600", "exec >&- 2>&-; sleep 600", "yes", "yes >&2"] {
        let row = only_row(mock, "--timeout 0.2");
        assert_eq!(row["status"], "timeout", "{mock}");
        assert!(number(&row, "wall_s") >= 0.2);
    }
}

#[test]
fn an_answer_after_a_flood_is_found_and_an_error_is_cut_short() {
    let flood = "head -c 3M /dev/zero | tr '\\0' x; echo; yes | head -c 3M >&2";
    assert_eq!(only_row(&format!("{flood}; echo sat"), "")["status"], "sat");
    let detail = &only_row(&format!("{flood}; echo last words >&2; exit 1"), "")["detail"];
    assert!(detail.len() < 5000 && detail.ends_with("last words"), "{detail}");
}

#[test]
fn nothing_outlives_its_run() {
    let daemons = "sleep 600 & echo $! > pids; (setsid sleep 600 & echo $! >> pids)";
    for (ending, status) in [("echo sat", "sat"), ("tail /dev/zero", "memout")] {
        let sandbox = Sandbox::new(1, &format!("{daemons}; {ending}"));
        sandbox.run("--memory 32MiB", 0);
        assert_eq!(sandbox.column("status"), [status]);
        assert!(!sandbox.has_survivors());
    }
}

#[test]
fn the_memory_cap_covers_the_sum_of_the_tree_and_its_orphans() {
    let orphan = format!("(setsid sh -c '{HOLD_40_MIB}' &)");
    let row = only_row(&format!("{orphan}; {orphan}; {HOLD_40_MIB}"), "--memory 100MiB");
    assert_eq!(row["status"], "memout");
    assert!(number(&row, "peak_mib") > 100.0);
}

#[test]
fn the_peak_is_that_of_the_run_alone() {
    let mock =
        r#"case "$1" in *p0.smt2) head -c 40M /dev/zero | tail -n 1 >/dev/null; esac; echo sat"#;
    let sandbox = Sandbox::new(2, mock);
    // Reading this makes the harness itself large.
    sandbox.write("suite/p1.smt2", vec![b' '; 12 << 20]);
    sandbox.run("--jobs 1", 0);
    let rows = sandbox.rows();
    assert!(number(&rows[0], "peak_mib") >= 40.0 && number(&rows[0], "cpu_s") > 0.0);
    assert!(number(&rows[1], "peak_mib") < 6.0, "{rows:?}");
}

#[test]
fn a_lie_fails_the_run_and_fails_it_again_on_resuming() {
    let sandbox = Sandbox::new(1, "echo unsat");
    assert_has(&sandbox.run("", 1), &["WRONG: mock says unsat on s/p0.smt2"]);
    assert_has(&sandbox.run("", 1), &["WRONG"]);
    assert_eq!(sandbox.column("expected"), ["sat"]);
}

#[test]
fn configurations_that_disagree_fail_the_run() {
    let sandbox = Sandbox::new(0, "echo unsat");
    sandbox.write("suite/open.smt2", "(check-sat)");
    let other = "[[config]]\nname = 'other'\ncommand = ['sh', '-c', 'echo sat', '{file}']";
    sandbox.write("e.toml", format!("{EXPERIMENT}{other}"));
    assert_has(&sandbox.run("", 1), &["WRONG", "open.smt2"]);
}

#[test]
fn a_floor_gives_no_answer_whatever_it_prints() {
    let sandbox = Sandbox::new(1, "echo unsat; echo '(error)'");
    sandbox.write("e.toml", format!("{EXPERIMENT}floor = true"));
    sandbox.run("", 0);
    assert_eq!(sandbox.column("status"), ["unknown"]);
}

#[test]
fn promising_more_memory_than_there_is_gets_a_warning() {
    let sandbox = Sandbox::new(2, "echo sat");
    assert_has(&sandbox.run("--jobs 2 --memory 900TiB", 0), &["warning: 2 jobs ×"]);
    assert!(!sandbox.run("--jobs 2 --memory 64MiB --fresh", 0).contains("warning"));
}

#[test]
fn the_memory_cap_sees_a_process_with_any_name_or_with_no_main_thread() {
    let sandbox = Sandbox::new(1, "");
    let source = "#include <pthread.h>\n#include <stdlib.h>\n#include <string.h>\n#include <sys/prctl.h>\n\
        #include <unistd.h>\n\
        void *eat(void *p) { usleep(20000); p = memset(malloc(80 << 20), 1, 80 << 20); pause(); return p; }\n\
        int main(int argc, char **argv) { pthread_t t; pthread_create(&t, 0, eat, 0);\
          if (argc > 1) pthread_exit(0); prctl(PR_SET_NAME, \"\\xff\\n)\"); pause(); }";
    sandbox.write("eater.c", source);
    printed(sandbox.command("cc", "-pthread eater.c -o eater").output().unwrap(), 0);
    for arguments in ["", "without-main-thread"] {
        sandbox.script("mock", &format!("exec ./eater {arguments}"));
        sandbox.run("--fresh --memory 50MiB --timeout 20", 0);
        // The peak is known at the end too, but then the limit would not have ended the run.
        assert_eq!(sandbox.column("status"), ["memout"]);
        assert!(number(&sandbox.rows()[0], "wall_s") < 20.0, "{arguments}");
    }
}

#[test]
fn a_run_that_was_suspended_is_repeated() {
    for of_supervisor in [false, true] {
        let sandbox = Sandbox::new(1, LOGGING_MOCK);
        let harness = sandbox.start_until_hanging("", "p0");
        let mut pid = sandbox.read("pids").split(' ').next().unwrap().to_owned();
        if of_supervisor {
            pid = sandbox.read(&format!("/proc/{pid}/stat")).split(' ').nth(3).unwrap().to_owned();
        }
        let pid = Pid::from_raw(pid.parse().unwrap());
        kill(pid, Signal::SIGSTOP).unwrap();
        thread::sleep(Duration::from_millis(300));
        kill(pid, Signal::SIGCONT).unwrap();
        finish(harness, 0);
        assert_eq!(sandbox.calls(), "p0 p0");
        sandbox.assert_each_solved_once(1);
    }
}

#[test]
fn a_solver_that_always_stops_itself_is_not_repeated_for_ever() {
    assert_eq!(only_row("kill -STOP $$", "--timeout 1")["detail"], "suspended in every attempt");
}

#[test]
fn a_run_goes_on_undisturbed_while_the_harness_alone_is_suspended() {
    let sandbox = Sandbox::new(
        1,
        "touch started; until [ -e go ]; do sleep 0.01; done; echo >> calls; echo sat",
    );
    let harness = sandbox.start("");
    await_that("the mock runs", || sandbox.path("started").exists());
    signal(&harness, Signal::SIGSTOP);
    sandbox.write("go", "");
    await_that("the mock ends", || sandbox.path("calls").exists());
    signal(&harness, Signal::SIGCONT);
    finish(harness, 0);
    assert_eq!(sandbox.read("calls"), "\n");
    sandbox.assert_each_solved_once(1);
}

#[test]
fn a_harness_that_inherits_an_ignored_sigchld_works() {
    let sandbox = Sandbox::new(2, "echo sat");
    let mut harness = sandbox.command("env", "--ignore-signal=CHLD");
    printed(
        harness
            .arg(HARNESS)
            .args(["run", "e.toml", "--out", "out", "--timeout", "20"])
            .output()
            .unwrap(),
        0,
    );
    sandbox.assert_each_solved_once(2);
}
