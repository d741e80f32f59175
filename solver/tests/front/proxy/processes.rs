//! What happens when Z3, our solver, the client or the program itself dies or hangs.

use super::helped::{NAMED, NAMED_GOAL};
use super::*;
use crate::{FERMAT, PATIENCE};
use std::os::unix::process::ExitStatusExt;
use std::time::{Duration, Instant};

fn eventually<T>(what: &str, look: impl Fn() -> Option<T>) -> T {
    let started = Instant::now();
    loop {
        if let Some(found) = look() {
            return found;
        }
        assert!(started.elapsed() < PATIENCE, "{what} did not happen");
        std::thread::sleep(Duration::from_millis(10));
    }
}

/// The parent of a process that is still running.
fn parent(process: u32) -> Option<u32> {
    let status = fs::read_to_string(format!("/proc/{process}/stat")).ok()?;
    let mut fields = status.rsplit_once(") ")?.1.split(' ');
    fields.next().filter(|&state| state != "Z")?;
    fields.next()?.parse().ok()
}

fn descendants(root: u32) -> Vec<u32> {
    let entries = fs::read_dir("/proc").unwrap().flatten();
    let processes = entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok());
    let ancestors = |process| std::iter::successors(parent(process), |&it| parent(it));
    processes.filter(|&process| ancestors(process).any(|it| it == root)).collect()
}

/// Waits for a process below the program whose command line has `word`.
fn process_with(dialogue: &Dialogue, word: &str) -> u32 {
    let has_word = |process: &u32| {
        fs::read_to_string(format!("/proc/{process}/cmdline")).is_ok_and(|it| it.contains(word))
    };
    eventually(word, || descendants(dialogue.child.id()).into_iter().find(has_word))
}

fn helper(dialogue: &Dialogue) -> u32 {
    process_with(dialogue, "--be-the-helper")
}

fn signal(process: u32, signal: i32) {
    // SAFETY: this touches no memory.
    assert_eq!(unsafe { libc::kill(process as i32, signal) }, 0);
}

fn await_end(processes: &[u32]) {
    eventually("the end", || processes.iter().all(|&it| parent(it).is_none()).then_some(()));
}

/// It echoes the marks, and runs the shell's `action` in place of each check.
fn on_check(action: &str) -> PathBuf {
    mock_z3(&format!(
        r#"while read -r line; do
             case $line in '(echo "'*) line=${{line#*\"}}; echo "${{line%%\"*}}" ;; esac
             case $line in *'(check-sat'*) {action} ;; esac
           done"#
    ))
}

#[test]
fn nothing_outlives_the_program_or_its_client() {
    let wrapper = mock_z3("\"$Z3\" \"$@\"; exit");
    for z3 in [bundled_z3(&[]), wrapper, on_check("trap '' INT TERM HUP; sleep 600")] {
        for cause in [Some(libc::SIGKILL), Some(libc::SIGTERM), None] {
            let mut dialogue = Dialogue::new(&mut proxy(&z3));
            dialogue.tell(&format!("{FERMAT}\n(check-sat)"));
            helper(&dialogue);
            let mut processes = descendants(dialogue.child.id());
            assert!(processes.len() >= 2);
            processes.push(dialogue.child.id());
            match cause {
                Some(cause) => signal(dialogue.child.id(), cause),
                None => (dialogue.child.stdin, dialogue.replies) = (None, None),
            }
            await_end(&processes);
        }
    }
}

#[test]
fn a_z3_that_dies_takes_the_program_with_it() {
    for (action, reply, code, cause) in [
        (
            "echo '(error \"out of memory\")'; exit 101",
            "(error \"out of memory\")",
            Some(101),
            None,
        ),
        ("printf half; kill -s SEGV $$", "half", None, Some(libc::SIGSEGV)),
    ] {
        let mut dialogue = Dialogue::new(&mut proxy(&on_check(action)));
        assert_eq!(dialogue.ask(&format!("{FERMAT}\n(check-sat)")), reply);
        let pipe = dialogue.child.stdin.take();
        let status = dialogue.child.wait().unwrap();
        assert_eq!((status.code(), status.signal()), (code, cause));
        drop(pipe);
    }
}

#[test]
fn a_z3_that_hangs_is_replaced() {
    let mut dialogue = Dialogue::new(&mut proxy(&on_check("trap '' INT TERM; sleep 600")));
    dialogue.tell(&format!("{AXIOMS}{GOAL}\n(echo \"ready\")"));
    assert_eq!(dialogue.hear(), "ready");
    let first = descendants(dialogue.child.id());
    assert_eq!(dialogue.ask("(check-sat)"), "unsat");
    await_end(&first);
    assert_eq!(dialogue.ask("(echo \"ready again\")"), "ready again");
}

#[test]
fn the_client_gets_z3s_answer_if_our_solver_dies_or_hangs() {
    for (cause, patience) in [(libc::SIGKILL, "600"), (libc::SIGSTOP, "4")] {
        let mut command = proxy(&on_check("echo unknown"));
        let mut dialogue = Dialogue::new(command.env("EXPSMT_Z3_PATIENCE", patience));
        dialogue.tell(&format!("{FERMAT}\n(check-sat)\n(echo \"next\")"));
        let helper = helper(&dialogue);
        signal(helper, cause);
        assert_eq!([dialogue.hear(), dialogue.hear()], ["unknown", "next"]);
        await_end(&[helper]);
    }
}

#[test]
fn our_unsat_has_a_core_even_if_our_solver_dies() {
    let mut dialogue = Dialogue::new(&mut proxy(&bundled_z3(&[])));
    assert_eq!(dialogue.ask(&format!("{GIVING_UP}{NAMED}{AXIOMS}{NAMED_GOAL}")), "unsat");
    signal(helper(&dialogue), libc::SIGKILL);
    assert_eq!(dialogue.ask("(get-unsat-core)"), "(|is natural| idle multiple a b)");
    assert_eq!(dialogue.ask("(get-unsat-assumptions)"), "(a b)");
}

#[test]
fn ctrl_c_ends_the_check_and_not_the_session() {
    let busy = on_check("trap 'echo unknown' INT; sleep 600 & wait");
    for (z3, process) in [(busy, "sleep"), (on_check("echo unknown"), "--be-the-helper")] {
        let mut dialogue = Dialogue::new(&mut proxy(&z3));
        dialogue.tell(&format!("{FERMAT}\n(check-sat)"));
        process_with(&dialogue, process);
        signal(dialogue.child.id(), libc::SIGINT);
        assert_eq!(dialogue.hear(), "unknown");
        assert_eq!(dialogue.ask("(echo \"next\")"), "next");
    }
}

#[test]
fn ctrl_c_waits_for_a_new_z3_to_catch_up() {
    // The second Z3 starts to read only once `sleep` is killed.
    let z3 = mock_z3(
        "if [ -e \"$0.ran\" ]; then sleep 600; fi 2>&-; touch \"$0.ran\"; exec \"$Z3\" \"$@\"",
    );
    let mut dialogue = Dialogue::new(&mut proxy(&z3));
    let goals = format!("(push){AXIOMS}{GOAL}(check-sat)(pop){FERMAT}(check-sat)");
    assert_eq!(dialogue.ask(&goals), "unsat");
    let sleep = process_with(&dialogue, "sleep");
    signal(dialogue.child.id(), libc::SIGINT);
    signal(sleep, libc::SIGKILL);
    assert_eq!(dialogue.hear(), "unknown");
    assert_eq!(dialogue.ask("(echo \"next\")"), "next");
}
